"""Help and the glossary."""

from functools import partial
from itertools import accumulate, groupby, zip_longest
from typing import Final

from floor.analysis.coaching.glossary import Term, glossary
from floor.exchange.language.grammar import COMPLEX_USAGE, ORDER_FLAGS, VERBS
from floor.exchange.language.narration import actions_named
from floor.simulation.seats.readings import Reading
from keymaps.actions import ACTIONS
from screens.text import Line, fit, padded, wrap
from screens.workspace.actions.on_venue import is_on_venue
from screens.workspace.dialogs.menu import Menu, Option
from screens.workspace.dialogs.reader import Reader
from screens.workspace.dialogs.why import WhyReader
from screens.workspace.state import ScreenState
from screens.workspace.widgets.columns import label_cell

_SEATS: Final = {
    "specialist": (
        "You are the specialist.",
        "Orders that the exchange cannot handle by itself come to your Inbox, and some start a clock in Timers. Press "
        "{display} to display the marked order, {execute} to execute it, or {ship} to ship it, before its clock runs "
        "out.",
        "You quote, as a maker does: {quote} edits your quote.",
        "{hedge} hedges.",
    ),
    "maker": (
        "You are a market maker: you keep a bid and an offer in each series.",
        "Press {quote} to edit your quote, and {pull-quotes} to pull them all when the stock may jump.",
        "Keep your volatility near the market's with {volatility-down} and {volatility-up}, and hedge with {hedge}.",
    ),
    "broker": (
        "You are a broker.",
        "Customers' instructions come to your Inbox, and {work} works the marked one in slices, at prices of your "
        "choosing; {execute} sends it as it stands.",
        "Do not take your own customer's order before it has been exposed.",
    ),
}
"""A passage is left out on a venue that has no use for one of its keys."""
_WHY: Final = "Press {why} on anything to have it explained, and {glossary} for the glossary."
_COURSE: Final = "{demos} opens a course that starts from nothing."
_LADDER: Final = (
    "Bids are to the left of the prices and offers to the right; click either column to buy or sell there. Your own "
    "size is under mine. (10) is held or otherwise not displayed, ◂5 is the last trade, ◇ marks the away market, and "
    "⋮ stands for empty prices."
)
_LIVE_DAY: Final = (
    "The line marked ▸ says what a good member would do now. The second line has your score, which {score} explains, "
    "and {news} opens the news."
)
_FOR_THE_SPECIALIST: Final = ("display", "announce", "ship")
_FOR_A_BROKER: Final = ("work", "auction")
_FOR_THOSE_WHO_QUOTE: Final = (
    "quote", "auto-quote", "pull-quotes", "volatility-up", "volatility-down", "skew-up", "skew-down", "re-enter",
    "hedge",
)  # fmt: skip
_OF_NO_USE_TO: Final = {
    "specialist": _FOR_A_BROKER,
    "maker": (*_FOR_THE_SPECIALIST, "execute", *_FOR_A_BROKER),
    "broker": (*_FOR_THE_SPECIALIST, *_FOR_THOSE_WHO_QUOTE),
}
_COLUMN: Final = 55


class Help(Reader):
    title = "Help"
    closed_by = "help"
    widest = 2 * _COLUMN + 4

    def write(self, width: int) -> list[Line]:
        state = self.state
        of_no_use = _OF_NO_USE_TO.get(state.view.role or "", ())
        offered = (name for name in ACTIONS if state.offers(name) and name not in of_no_use and self._on_venue(name))
        groups = [self._keys(group, list(names)) for group, names in groupby(offered, self._group_of)]
        course = _COURSE if state.offers("demos") else ""
        keys = [line for group in groups for line in group]
        if width >= 2 * _COLUMN:
            ends_of_groups = accumulate(map(len, groups))
            half = min(ends_of_groups, key=lambda end: abs(2 * end - len(keys)))
            keys = [
                [*fit(left, _COLUMN - 1), (" ", ""), *right]
                for left, right in zip_longest(keys[:half], keys[half:], fillvalue=[("", "")])
            ]
        return [
            *wrap(state.keyed(f"{self._about_the_seat()} {_WHY} {course}"), width),
            *([[], *wrap(state.keyed(_LIVE_DAY), width)] if state.view.score else []),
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
        passages = _SEATS.get(self.view.role or "", ())
        return " ".join(passage for passage in passages if all(map(self._on_venue, actions_named(passage))))

    def _commands(self, width: int) -> list[Line]:
        view = self.view
        usages = [usage for verb, usage in VERBS.items() if view.has_command(verb)]
        if view.has_complex_orders:
            usages.append(COMPLEX_USAGE)
        flags = (flag.usage for name, flag in ORDER_FLAGS.items() if view.has_flag(name))
        return [
            *(line for usage in usages for line in wrap(usage, width, indent=2)),
            *wrap(f"Flags: {' '.join(flags)}", width, 2, "dim"),
        ]

    def _group_of(self, name: str) -> str:
        """A broker shares one key with the specialist, and should not find it under that heading."""
        group = ACTIONS[name].group
        return "Trading" if group == "Specialist" and self.view.role == "broker" else group

    def _keys(self, group: str, names: list[str]) -> list[Line]:
        keymap = self.state.keymap
        return [
            [],
            [(group, "accent")],
            *([(f"  {keymap.label(name):<9} ", "key"), (ACTIONS[name].does, "")] for name in names),
        ]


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
