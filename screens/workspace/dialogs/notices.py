"""What a person should read about a file before they play on from it."""

from collections.abc import Sequence

from floor.vocabulary.errors import printable
from screens.text import Line, wrap
from screens.workspace.dialogs.reader import Reader
from screens.workspace.state import ScreenState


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
