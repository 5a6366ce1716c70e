"""The names by which the trainer's screen imports `screens.keyboard`."""

from screens.keyboard.gestures import LONGEST_PASTE, Clicked, Gesture, KeyPressed, PastedText
from screens.keyboard.reader import KeyboardReader

__all__ = ["LONGEST_PASTE", "Clicked", "Gesture", "KeyPressed", "KeyboardReader", "PastedText"]
