"""Textual's input, read by Floor's own decoder, so that a key means the same here as in a hosted seat."""

import codecs
import re
import sys
import time
from collections.abc import Iterable
from functools import partial
from typing import Final

from textual import events
from textual._xterm_parser import XTermParser
from textual.message import Message

from screens.keyboard.gestures import Gesture
from screens.keyboard.reader import KeyboardReader

_FOR_TEXTUAL: Final = re.compile(r"\x1b\[(?:<[-0-9;]+[Mm]|[IO]|\?[0-9;]+\$y|48;[0-9;:]+t)")
"""Reports of the mouse, the focus, the terminal's modes and its size."""
_DISAMBIGUATE: Final = 1
_REPORT_BASE_KEYS: Final = 4
"""The kitty keyboard protocol's flag that asks which key was pressed, whatever the layout."""


def key_name(event: events.Key) -> str:
    """The name of a key that Textual itself has made, as its test pilot does."""
    if event.is_printable and event.character and event.key != "space" and "+" not in event.key:
        return event.character
    return event.key


class TerminalInput(Message):
    """All the keys and pastes of one read. They travel together, so that a paste's first letter is never seen alone."""

    def __init__(self, gestures: list[Gesture]) -> None:
        super().__init__()
        self.gestures = gestures


class KeyParser(XTermParser):
    """Takes the place of Textual's parser, and leaves it only the reports that are not keys."""

    def __init__(self, debug: bool = False) -> None:
        super().__init__(debug)
        self._reader = KeyboardReader(self._leave_to_textual)
        self._reports: list[Message] = []
        self._last_read_at = 0.0

    def feed(self, data: str) -> Iterable[Message]:
        overdue = self.tick()
        self._last_read_at = time.monotonic()
        gestures = self._reader.feed(data)
        reports, self._reports = self._reports, []
        return [*overdue, *_message_for(gestures), *reports]

    def tick(self) -> Iterable[Message]:
        is_overdue = time.monotonic() - self._last_read_at >= self._reader.wait_seconds
        return _message_for(self._reader.flush()) if is_overdue else []

    def _leave_to_textual(self, sequence: str) -> list[Gesture]:
        if _FOR_TEXTUAL.fullmatch(sequence):
            self._reports += (report for report in super().feed(sequence) if not isinstance(report, events.Key))
        return []


def _message_for(gestures: list[Gesture]) -> list[Message]:
    return [TerminalInput(gestures)] if gestures else []


def adapt_the_driver() -> None:
    """Give Textual our parser, a decoder that outlives bytes that are not UTF-8, and one more kitty flag.

    Textual has no setting for any of them.
    """
    if sys.platform == "win32":
        from textual.drivers import win32

        vars(win32)["XTermParser"] = KeyParser
    else:
        from textual.drivers import linux_driver

        lenient = partial(codecs.getincrementaldecoder("utf-8"), errors="replace")
        vars(linux_driver)["getincrementaldecoder"] = lambda encoding: lenient
        vars(linux_driver)["XTermParser"] = KeyParser
        vars(linux_driver)["KITTY_DISAMBIGUATE_ESCAPE_CODES"] = _DISAMBIGUATE | _REPORT_BASE_KEYS
