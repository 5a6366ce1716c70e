"""Help and the glossary."""

from functools import partial
from itertools import accumulate, groupby
from typing import Final

from floor.analysis.coaching.glossary import Term, glossary
from floor.exchange.language.grammar import COMPLEX_USAGE, ORDER_FLAGS, VERBS
from floor.exchange.language.narration import actions_named
from floor.simulation.seats.readings import Reading
from keymaps.actions import ACTIONS, BY_HAND
from screens.text import Line, abreast, label_cell, padded, wrap
from screens.workspace.dialogs.menu import Menu, Option
from screens.workspace.dialogs.reader import Reader
from screens.workspace.dialogs.why import WhyReader
from screens.workspace.state import ScreenState, is_on_venue

_WHY: Final = "Press {why} on anything to have it explained, and {glossary} for the glossary."
_COURSE: Final = "{demos} opens a course that starts from nothing."
_LADDER: Final = (
    "Bids are to the left of the prices and offers to the right; click either column to buy or sell there. Your own "
    "size is under mine. (10) is held or otherwise not displayed, ◂5 is the last trade, ◇ marks the away market, and "
    "⋮ stands for empty prices."
)
_LIVE_DAY: Final = (
    "{advice} changes the level of help. With coach, the line marked ▸ says what a good member would do now, and why. "
    "With alerts, the line marked ! says only what needs attention. The second line has your score, which {score} "
    "explains, and {news} opens the news."
)
_COLUMN: Final = 55


class Help(Reader):
    title = "Help"
    closed_by = "help"
    widest = 2 * _COLUMN + 4

    def write(self, width: int) -> list[Line]:
        state = self.state
        of_no_use = state.view.screen.unused_actions
        offered = (name for name in ACTIONS if state.offers(name) and name not in of_no_use and self._on_venue(name))
        groups = [self._keys(group, list(names)) for group, names in groupby(offered, self._group_of)]
        course = _COURSE if state.offers("demos") else ""
        keys = [line for group in groups for line in group]
        if width >= 2 * _COLUMN:
            ends_of_groups = accumulate(map(len, groups))
            half = min(ends_of_groups, key=lambda end: abs(2 * end - len(keys)))
            keys = abreast(keys[:half], _COLUMN - 1, keys[half:], gap=" ")
        return [
            *wrap(state.keyed(f"{self._about_the_seat()} {_WHY} {course}"), width),
            *([[], *wrap(state.keyed(_LIVE_DAY), width)] if state.view.own.score else []),
            [],
            [("Reading a ladder", "accent")],
            *wrap(_LADDER, width, indent=2),
            *keys,
            [],
            state.keyed("Commands, typed after {command}", "accent"),
            *self._commands(width),
        ]

    def _on_venue(self, action: str) -> bool:
        return is_on_venue(self.view, action)

    def _about_the_seat(self) -> str:
        passages = self.view.screen.help
        return " ".join(passage for passage in passages if all(map(self._on_venue, actions_named(passage))))

    def _commands(self, width: int) -> list[Line]:
        view = self.view
        usages = [usage for verb, usage in VERBS.items() if view.exchange.has_command(verb)]
        if view.exchange.has_complex_orders:
            usages.append(COMPLEX_USAGE)
        flags = (flag.usage for name, flag in ORDER_FLAGS.items() if view.exchange.has_flag(name))
        return [
            *(line for usage in usages for line in wrap(usage, width, indent=2)),
            *wrap(f"Flags: {' '.join(flags)}", width, 2, "dim"),
        ]

    def _group_of(self, name: str) -> str:
        """An action's heading in help. A broker shares one key with the specialist, and finds it under Trading."""
        group = ACTIONS[name].group
        return "Trading" if group == BY_HAND and self.view.rights.has_customers else group

    def _keys(self, group: str, names: list[str]) -> list[Line]:
        rows = ([(f"  {self.state.keymap.label(name):<9} ", "key"), (ACTIONS[name].does, "")] for name in names)
        return [[], [(group, "accent")], *rows]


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
