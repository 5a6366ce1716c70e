"""The glossary: every term, narrowed by typing, with the selected one's meaning under the list."""

from functools import partial
from typing import Final

from floor.coaching.glossary import Term, glossary
from floor.seats.readings import Reading
from screens.text import Line, padded, wrap
from screens.workspace.dialogs.menu import Menu, Option
from screens.workspace.dialogs.why import WhyReader
from screens.workspace.state import ScreenState
from screens.workspace.widgets.columns import label_cell

_LINES_FOR_THE_MEANING: Final = 3


class GlossaryMenu(Menu):
    def __init__(self, state: ScreenState) -> None:
        options = [
            Option([(label_cell(term.name, 22), ""), (", ".join(term.also), "dim")], partial(self._read, term))
            for term in glossary()
        ]
        super().__init__(state, "Glossary", options)
        self._meanings = {self.identity(option): term.means for option, term in zip(options, glossary(), strict=True)}

    def _read(self, term: Term) -> None:
        self.state.open(WhyReader(self.state, Reading(term.name, [term.means], [])))

    def lines(self, width: int, height: int) -> list[Line]:
        room = height - _LINES_FOR_THE_MEANING - 1
        listed = padded(super().lines(width, room), room)
        means = self._meanings[self.identity(self.selected)] if self.selected else ""
        return [*listed, [("─" * width, "faint")], *wrap(means, width - 1, indent=1)]
