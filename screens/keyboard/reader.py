"""Cutting a terminal's input into keys, pastes and clicks.

Neither Textual's parser nor prompt_toolkit's will do. Both keep all of a paste, however long, and both turn a sequence
that they do not know into its letters, which on a trading screen are orders.
"""

import re
from collections.abc import Callable
from typing import Final

from screens.keyboard.decoding import keys_in, with_alt
from screens.keyboard.gestures import LONGEST_PASTE, Clicked, Gesture, KeyPressed, pasted

ESCAPE_WAIT_SECONDS: Final = 0.1
"""How long Escape waits to see whether it begins a sequence."""
SEQUENCE_WAIT_SECONDS: Final = 0.5
"""How long a sequence that has begun waits for its end, which a slow link may send later."""

_ESCAPE: Final = "\x1b"
_PASTE_BEGINS: Final = "\x1b[200~"
_PASTE_ENDS: Final = "\x1b[201~"
_SEQUENCE: Final = re.compile(
    r"\x1b(?:\[M[^\x1b]{3}|\[\[[A-E]|\[[0-9]{1,2}\$|\[[0-?]{0,256}[ -/]?[@-Z\\-~]|O[0-9;]{0,4}[@-~])"
)
_UNFINISHED: Final = re.compile(
    r"\x1b\x1b?(?:\[M[^\x1b]{0,2}|\[\[|\[(?![0-9]{1,2}\$)[0-?]{0,256}[ -/]?|O[0-9;]{0,4})?\Z"
)
_EDITING_KEYS: Final = ("left", "right", "home", "end", "delete")
"""The keys for which some terminals send Alt as Escape and then the key's own sequence."""
_MOUSE: Final = re.compile(r"\x1b\[<([0-9]{1,3});([0-9]{1,4});([0-9]{1,4})M")
_SCROLLS: Final = {64: "up", 65: "down"}
_LEFT_BUTTON: Final = 0


def clicks_in(sequence: str) -> list[Gesture]:
    """The click or the turn of the wheel that a sequence reports, if it does."""
    if mouse := _MOUSE.fullmatch(sequence):
        button, column, row = map(int, mouse.groups())
        if button == _LEFT_BUTTON or button in _SCROLLS:
            return [Clicked(column - 1, row - 1, _SCROLLS.get(button, ""))]
    return []


class KeyboardReader:
    """Reads one terminal's input, however it is cut up. It never holds more than one paste.

    `read_other` is given each sequence that is not a key, such as a report of the mouse or of the window's size.
    """

    def __init__(self, read_other: Callable[[str], list[Gesture]] = clicks_in) -> None:
        self.characters_pasted = 0
        """How many characters have been read between the marks of a paste, in all."""
        self._read_other = read_other
        self._held = ""
        self._paste: str | None = None
        self._gave_up_on_escape = False
        self._follows_a_return = False

    @property
    def is_waiting(self) -> bool:
        """Whether Escape or the start of a sequence is held. Call `flush` if nothing more comes in `wait_seconds`."""
        return bool(self._held) and self._paste is None

    @property
    def wait_seconds(self) -> float:
        return SEQUENCE_WAIT_SECONDS if self._held.strip(_ESCAPE) else ESCAPE_WAIT_SECONDS

    def feed(self, characters: str) -> list[Gesture]:
        if characters and self._gave_up_on_escape:
            self._gave_up_on_escape = False
            if _is_the_rest_of_a_sequence(characters):
                characters = _ESCAPE + characters
        text, self._held = self._held + characters, ""
        gestures: list[Gesture] = []
        start = 0
        while start < len(text):
            if self._paste is not None:
                start = self._read_paste(text, start, gestures)
            elif _UNFINISHED.match(text, start):
                self._held = text[start:]
                break
            else:
                start = self._read_key(text, start, gestures)
        return gestures

    def flush(self) -> list[Gesture]:
        if not self.is_waiting:
            return []
        held, self._held = self._held, ""
        if held.strip(_ESCAPE):
            return [with_alt(KeyPressed(held[1]))] if len(held) == 2 else []
        self._gave_up_on_escape = True
        return [KeyPressed("escape")] * len(held)

    def _read_key(self, text: str, start: int, gestures: list[Gesture]) -> int:
        sequence = _sequence_at(text, start)
        follows_a_return, self._follows_a_return = self._follows_a_return, sequence == "\r"
        if sequence == _PASTE_BEGINS:
            self._paste = ""
        elif sequence == _ESCAPE:
            return self._read_after_escape(text, start + 1, gestures)
        elif keys := keys_in(sequence):
            gestures += [] if sequence == "\n" and follows_a_return else keys  # one line's end is one Enter
        elif len(sequence) > 1:
            gestures += self._read_other(sequence)
        return start + len(sequence)

    def _read_after_escape(self, text: str, start: int, gestures: list[Gesture]) -> int:
        """Read the key after Escape as Alt with that key. A colon is not, since Esc and `:` are often typed fast."""
        sequence = _sequence_at(text, start)
        keys = keys_in(sequence)
        is_a_character = len(sequence) == 1 and sequence not in (_ESCAPE, ":", "\x03")
        if is_a_character or (keys and keys[0].name in _EDITING_KEYS):
            gestures += map(with_alt, keys)
            return start + len(sequence)
        gestures.append(KeyPressed("escape"))
        return start

    def _read_paste(self, text: str, start: int, gestures: list[Gesture]) -> int:
        end = text.find(_PASTE_ENDS, start)
        read_to = end if end >= 0 else max(start, len(text) - len(_PASTE_ENDS))  # the rest may begin the end mark
        self.characters_pasted += read_to - start
        self._paste = f"{self._paste}{text[start:read_to]}"[: LONGEST_PASTE + 1]
        if end < 0:
            self._held = text[read_to:]
            return len(text)
        gestures.append(pasted(self._paste))
        self._paste = None
        return end + len(_PASTE_ENDS)


def _sequence_at(text: str, start: int) -> str:
    match = _SEQUENCE.match(text, start)
    return match[0] if match else text[start]


def _is_the_rest_of_a_sequence(characters: str) -> bool:
    """Whether a slow link has parted these characters from their Escape. Alone, an arrow's `[A` would be two keys."""
    sequence = _sequence_at(_ESCAPE + characters, 0)
    return len(sequence) > 3 or (len(sequence) == 3 and sequence[-1].isupper() and bool(keys_in(sequence)))
