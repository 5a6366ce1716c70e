"""The key that a character or an escape sequence stands for.

Three forms are read: control characters, xterm's sequences with their rxvt and Linux variants, and the reports of the
kitty keyboard protocol. A report is `ESC [ key:shifted:base ; modifiers:event ; text u`, or any part with the key.
"""

import re
import sys
import unicodedata
from typing import Final

from screens.keyboard.gestures import KeyPressed

_REPORT: Final = re.compile(
    r"\x1b[\[O](?P<key>[0-9]*)(?::(?P<shifted>[0-9]*)(?::(?P<base>[0-9]*))?)?"
    r"(?:;(?P<modifiers>[0-9]*)(?::(?P<event>[0-9]*))?(?:;(?P<text>[0-9:]*))?)?(?P<end>[u~^$@A-DFHPQRS])"
)
_SHIFT, _ALT, _CTRL = 1, 2, 4
_MODIFIERS: Final = {"alt": _ALT, "ctrl": _CTRL, "hyper": 16, "meta": 32, "shift": _SHIFT, "super": 8}
_CAPS_LOCK: Final = 64
_LOCKS: Final = _CAPS_LOCK | 128
_RELEASE: Final = "3"
_RXVT_MODIFIERS: Final = {"$": _SHIFT, "^": _CTRL, "@": _CTRL | _SHIFT}
_OTHER_KEY: Final = 27
"""xterm's own report of a modified key is `ESC [ 27 ; modifiers ; key ~`."""

_ARROWS: Final = ("up", "down", "right", "left")
_BY_LETTER: Final = dict(zip("ABCDHFPQRS", (*_ARROWS, "home", "end", "f1", "f2", "f3", "f4"), strict=True))
_BY_NUMBER: Final = {
    **dict(enumerate(("home", "insert", "delete", "end", "pageup", "pagedown", "home", "end"), 1)),
    **{code: f"f{number}" for number, code in enumerate((11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24), 1)},
}
_KEYPAD: Final = (
    *"0123456789./*-+", "enter", "=", ",", "left", "right", "up", "down", "pageup", "pagedown", "home", "end", "insert",
    "delete",
)  # fmt: skip
_BY_CODE: Final[dict[int, str]] = {
    8: "backspace", 9: "tab", 10: "enter", 13: "enter", 27: "escape", 32: "space", 127: "backspace",
    **dict(enumerate(_KEYPAD, 57399)),
}  # fmt: skip
_FIXED: Final = {
    "\x1b[Z": "shift+tab",
    "\x1bOM": "enter",
    **{f"\x1b[[{letter}": f"f{number}" for number, letter in enumerate("ABCDE", 1)},
    **{f"\x1b[{letter}": f"shift+{arrow}" for letter, arrow in zip("abcd", _ARROWS, strict=True)},
    **{f"\x1bO{letter}": f"ctrl+{arrow}" for letter, arrow in zip("abcd", _ARROWS, strict=True)},
    **{f"\x1bO{letter}": typed for letter, typed in zip("jklmnopqrstuvwxyX", "*+,-./0123456789=", strict=True)},
}
_US_SHIFTED: Final = dict(zip("`1234567890-=[]\\;',./", '~!@#$%^&*()_+{}|:"<>?', strict=True))


def keys_in(sequence: str) -> list[KeyPressed]:
    """The key for one character or one whole sequence. There is none for a release, or for what is not a key."""
    if len(sequence) == 1:
        name = _character_name(sequence)
        return [KeyPressed(name)] if name else []
    if sequence in _FIXED:
        return [KeyPressed(_FIXED[sequence])]
    report = _REPORT.fullmatch(sequence)
    if report is None or report["event"] == _RELEASE:
        return []
    number, end = int(report["key"] or 1), report["end"]
    modifiers = max(0, int(report["modifiers"] or 1) - 1) | _RXVT_MODIFIERS.get(end, 0)
    if end == "u":
        codes = (report[part] or "" for part in ("key", "shifted", "base", "text"))
        return _reported_keys(modifiers, *map(_characters, codes))
    if (number, end) == (_OTHER_KEY, "~"):
        return _reported_keys(modifiers, _characters(report["text"] or "")[:1], "", "", "")
    name = _BY_LETTER.get(end) or _BY_NUMBER.get(number)
    return [KeyPressed(_held_with(modifiers, name))] if name else []


def with_alt(key: KeyPressed) -> KeyPressed:
    """The key that a terminal means when it sends Escape just before this one."""
    if len(key.name) == 1 and key.name.isupper():
        return KeyPressed(f"alt+shift+{key.name.lower()}")
    return KeyPressed(key.name if key.name.startswith("alt+") else f"alt+{key.name}")


def is_of_another_alphabet(character: str) -> bool:
    """Whether a character is a letter or a vowel sign of a script other than Latin, such as Greek or Thai."""
    if len(character) != 1 or not unicodedata.category(character).startswith(("Lu", "Ll", "Lo", "M")):
        return False
    return not unicodedata.normalize("NFKD", character)[0].isascii() and "LATIN" not in unicodedata.name(character, "")


def _character_name(character: str) -> str | None:
    code = ord(character)
    if code in _BY_CODE:
        return _BY_CODE[code]
    if 1 <= code <= 26:
        return f"ctrl+{chr(code + 96)}"
    if character.isprintable():
        return character
    return "space" if unicodedata.category(character) == "Zs" else None  # Option+Space types a no-break space


def _characters(codes: str) -> str:
    return "".join(chr(int(code)) for code in codes.split(":") if code and 0 < int(code) <= sys.maxunicode)


def _held_with(modifiers: int, name: str) -> str:
    return "+".join([*(modifier for modifier, bit in _MODIFIERS.items() if modifiers & bit), name])


def _reported_keys(modifiers: int, key: str, shifted: str, base: str, text: str) -> list[KeyPressed]:
    """The keys of one report. It has several where an input method types a whole word at once."""
    held = modifiers & ~_LOCKS
    # A Mac's Option key types characters of its own, which come as text. Alt with the key's usual text is a shortcut.
    types_with_option = held & ~_SHIFT == _ALT and text.lower() not in ("", key, shifted)
    if not text and key.isprintable() and key.strip() and held in (0, _SHIFT):
        text = _typed_by(key, shifted, modifiers)
    if text.strip() and text.isprintable() and (held in (0, _SHIFT) or types_with_option):
        is_placed = base.isascii() and base.isprintable() and base and is_of_another_alphabet(text)
        base = _typed_by(base, "", modifiers) if is_placed and not types_with_option else ""
        return [KeyPressed(_character_name(character) or character, base, is_certain=True) for character in text]
    if base.isascii() and base and key.isprintable() and not key.isascii():
        key = base  # so that Ctrl+C is the same key on every layout
    name = _character_name(key or text[:1] or "\0")
    if name == "space":
        held &= ~_SHIFT  # Shift is often still down after a capital or a symbol
    return [KeyPressed(_held_with(held, name), is_certain=True)] if name else []


def _typed_by(key: str, shifted: str, modifiers: int) -> str:
    """What a key types. A US keyboard is assumed only where the report does not give the shifted key."""
    is_shifted = bool(modifiers & _SHIFT)
    if key.isalpha() and modifiers & _CAPS_LOCK:
        is_shifted = not is_shifted
    return (shifted or _US_SHIFTED.get(key, key.upper())) if is_shifted else key
