"""The reports on the day so far, one at a time."""

from typing import Final

from floor.analysis.reports.catalogue import REPORTS
from screens.report_text import report_lines
from screens.text import Line, wrap
from screens.workspace.dialogs.reader import Reader
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box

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
