"""What a person can do at a terminal: press a key, paste, or use the mouse."""

from typing import Final, NamedTuple, TypeAlias

LONGEST_PASTE: Final = 4_000


class KeyPressed(NamedTuple):
    name: str
    """The key as a keymap names it: the character that it types, or a name such as `space` or `alt+b`."""
    base: str = ""
    """For a letter of another alphabet, what the same key types on a US keyboard, if the terminal has said."""
    is_certain: bool = False
    """Whether the terminal reported a key press, which cannot be part of a paste."""


class PastedText(NamedTuple):
    text: str
    too_long: bool = False
    unmarked: bool = False
    """Whether the terminal left the paste unmarked, so that it was known only by arriving at once as text."""


class Clicked(NamedTuple):
    """A click at `x` and `y`, or with `scroll` a turn of the wheel."""

    x: int
    y: int
    scroll: str = ""


Gesture: TypeAlias = KeyPressed | PastedText | Clicked


def pasted(text: str, *, unmarked: bool = False) -> PastedText:
    """A paste of this text. One that is too long keeps none of it, so that no part is taken for the whole."""
    return PastedText("", too_long=True) if len(text) > LONGEST_PASTE else PastedText(text, unmarked=unmarked)
