"""One line of text being typed."""

import re
from typing import Final

from floor.basics.errors import InputError, printable
from floor.basics.files.text import plain_punctuation
from screens.text import Line, cells

LONGEST: Final = 1_000
_NEXT_WORD: Final = re.compile(r" *[^ ]*")


class Field:
    def __init__(self, text: str = "", *, fresh: bool = False) -> None:
        self.text = text
        self.caret = len(text)
        self.fresh = fresh
        """Whether the next character typed replaces the whole text."""

    def set(self, text: str) -> None:
        self.text, self.caret, self.fresh = text, len(text), False

    def insert(self, text: str) -> None:
        if self.fresh:
            self.set("")
        text = printable(plain_punctuation(text).replace("\t", " "))[: LONGEST - len(self.text)]
        self._splice(self.caret, self.caret, text)

    def paste(self, text: str, *, whole_line: bool = False) -> None:
        """Insert all of the text or none of it, since a price that is cut short is another price."""
        replaces = whole_line or self.fresh
        if len(plain_punctuation(text)) + (0 if replaces else len(self.text)) > LONGEST:
            raise InputError("nothing was pasted: that is too long", f"A line can have up to {LONGEST:,} characters.")
        self.fresh = replaces
        self.insert(text)

    def replace_word(self, start: int, word: str) -> None:
        self._splice(start, self.caret, word)

    def press(self, key: str) -> bool:
        """Type or edit, and say whether the key was for that."""
        caret, end = self.caret, len(self.text)
        word_start = self.text[:caret].rstrip().rfind(" ") + 1
        word_end = caret + len(_NEXT_WORD.findall(self.text, caret)[0])
        moves = {
            "left": caret - 1, "right": caret + 1, "home": 0, "ctrl+a": 0, "end": end, "ctrl+e": end,
            **dict.fromkeys(("ctrl+left", "alt+left", "alt+b"), word_start),
            **dict.fromkeys(("ctrl+right", "alt+right", "alt+f"), word_end),
        }  # fmt: skip
        cuts = {
            "backspace": (max(0, caret - 1), caret), "delete": (caret, caret + 1),
            "ctrl+u": (0, caret), "ctrl+k": (caret, end),
            **dict.fromkeys(("ctrl+w", "alt+backspace", "ctrl+backspace"), (word_start, caret)),
            **dict.fromkeys(("alt+d", "alt+delete", "ctrl+delete"), (caret, word_end)),
        }  # fmt: skip
        if len(key) == 1 or key == "space":
            self.insert(" " if key == "space" else key)
        elif key in moves:
            self.caret, self.fresh = max(0, min(end, moves[key])), False
        elif key in cuts:
            self._splice(*cuts[key], "")
        else:
            return False
        return True

    def _splice(self, start: int, end: int, text: str) -> None:
        self.text, self.caret, self.fresh = self.text[:start] + text + self.text[end:], start + len(text), False

    def line(self, width: int) -> Line:
        """The text with its caret, scrolled so that the caret shows."""
        if self.fresh and self.text:
            return [(self.text, "caret")]
        before = self.text[max(0, self.caret - width) : self.caret]
        while before and cells(before) > width - 2:
            before = before[1:]
        return [
            (before, ""),
            (self.text[self.caret : self.caret + 1] or " ", "caret"),
            (self.text[self.caret + 1 :], ""),
        ]
