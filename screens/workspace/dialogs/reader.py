"""Dialogs of text that scrolls."""

from collections.abc import Sequence

from floor.basics.errors import printable
from screens.text import Line, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.state import ScreenState


class Reader(Dialog):
    closed_by: str = ""
    """The action that opened it closes it again."""

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._top = self._height = 0
        self._page: tuple[int, list[Line]] | None = None

    def write(self, width: int) -> list[Line]:
        raise NotImplementedError

    def more_keys(self) -> list[tuple[str, str]]:
        return []

    def turn_page(self) -> None:
        """The text has changed."""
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
