"""Dialogs of text that scrolls: their base class, a file's notices, and the day's reports."""

from collections.abc import Sequence
from typing import Final

from floor.analysis.reports.catalogue import REPORTS
from floor.basics.errors import printable
from screens.report_text import report_lines
from screens.text import Line, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box


class Reader(Dialog):
    closed_by: str = ""
    """The action that opens this dialog, and so also closes it."""

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._top = self._height = 0
        self._page: tuple[int, list[Line]] | None = None

    def write(self, width: int) -> list[Line]:
        raise NotImplementedError

    def more_keys(self) -> list[tuple[str, str]]:
        return []

    def turn_page(self) -> None:
        """Write the text again and show it from the top, after it has changed."""
        self._page, self._top = None, 0

    def _text(self, width: int) -> list[Line]:
        if self._page is None or self._page[0] != width:
            self._page = width, [[(" ", ""), *line] for line in self.write(width - 2)]
        return self._page[1]

    def wanted_height(self, width: int) -> int:
        return len(self._text(width))

    def lines(self, width: int, height: int) -> list[Line]:
        text, self._height = self._text(width), height
        self._top = max(0, min(self._top, len(text) - height))
        return text[self._top : self._top + height]

    def foot(self, width: int) -> Line:
        below = len(self._page[1]) - self._top - self._height if self._page else 0
        keys = self.more_keys()
        if below > 0:
            keys = [("up down", f"{below} more below"), *keys]
        elif self._top:
            keys = [("up down", "scroll"), *keys]
        return self.hints(width, *keys)

    def act(self, action: str) -> bool:
        page = max(1, self._height - 1)
        steps = {"up": -1, "down": 1, "page-up": -page, "page-down": page, "recentre": page}
        if action in steps:
            self._top += steps[action]
        elif action in ("select", "quit", self.closed_by):
            self.close()
        return True


class Notices(Reader):
    """Shows every notice in full, which the message line has no room for."""

    title = "About this file"
    widest = 76
    stays_on_top = True

    def __init__(self, state: ScreenState, notices: Sequence[str]) -> None:
        super().__init__(state)
        self._notices = notices

    def write(self, width: int) -> list[Line]:
        return [line for notice in self._notices for line in ([], *wrap(printable(notice), width))][1:]


MOST_ROWS: Final = 200
_ROLES: Final = {"title": "heading", "heading": "accent", "plain": "", "bar": "accent"}


class Reports(Reader):
    closed_by = "reports"

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._names = list(REPORTS)
        self._shown = 0

    def place(self, room: Box, screen: Box) -> Box:
        return Box(0, 1, screen.width, screen.height - 2)

    def heading(self) -> Line:
        return [(f" {name} ", "caret" if index == self._shown else "dim") for index, name in enumerate(self._names)]

    def write(self, width: int) -> list[Line]:
        seat = self.state.seat
        report = seat.reports(self._names[self._shown])[0]
        lines = [
            [(text, _ROLES.get(role, role)) for text, role in line]
            for line in report_lines(report, width, most_rows=MOST_ROWS)
        ]
        if seat.journal_path:
            lines += [[], *wrap(f"For CSV, JSON or HTML: floor report {seat.journal_path}", width, role="dim")]
        return lines

    def more_keys(self) -> list[tuple[str, str]]:
        return [("left right", "other reports")]

    def act(self, action: str) -> bool:
        steps = {"left": -1, "previous-panel": -1, "right": 1, "next-panel": 1}
        if action not in steps:
            return super().act(action)
        self._shown = (self._shown + steps[action]) % len(self._names)
        self.turn_page()
        return True
