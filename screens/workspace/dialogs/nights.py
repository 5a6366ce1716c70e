"""The two dialogs between one day and the next: tonight's clearing with its notices, and the morning after."""

from collections.abc import Hashable
from typing import Final

from floor.basics.commands import Exercise
from floor.basics.errors import InputError
from floor.basics.times import SECOND
from floor.simulation.seats.days_view import AtStake, Overnight
from screens import night_words
from screens.text import Line, figure_cell, label_cell, padded, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.dialogs.reader import Reader
from screens.workspace.state import ScreenState
from screens.workspace.widgets.list_panel import ListPanel

_STEPS: Final = {"left": -1, "tick-down": -1, "right": 1, "tick-up": 1}
_PASSED_ON: Final = ("command", "reports", "rewind", "take-controls", "help")
_REASON_ROWS: Final = 2
MORNING_LASTS: Final = 10 * SECOND
"""How long the morning's dialog stays when the market does not wait for it."""


class ClearingDialog(Dialog, ListPanel[AtStake]):
    """What expires or could be assigned tonight. It takes the holder's exercise notices."""

    empty = night_words.NOTHING_AT_STAKE

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        if state.view.days.is_cleared:
            raise InputError("today has been cleared")
        self.stops_the_clock = state.view.phase != "closed"

    @property
    def ticking(self) -> bool:
        return not self.view.runs_the_market

    def heading(self) -> Line:
        what = "The close" if self.view.phase == "closed" else "If the day closed now"
        return [(what, "strong"), (f"  {night_words.today(self.view)}", "dim")]

    def corner(self) -> Line:
        clears_at = self.view.days.clears_at
        if clears_at is None or self._may_go_on:
            return super().corner()
        return [(f"clears in {-((self.view.now - clears_at) // SECOND)}s", "warn")]

    @property
    def _may_go_on(self) -> bool:
        return may_go_on(self.state) and self.view.operator != "autopilot"

    def items(self) -> list[AtStake]:
        return self.view.days.at_stake

    def identity(self, item: AtStake) -> Hashable:
        return item.series.name

    def _name_width(self) -> int:
        return 2 + max(len(night_words.option_name(self.view, one.series)) for one in self.items())

    def header(self, width: int) -> list[Line]:
        stocks = map(night_words.stock_tonight, self.view.days.stocks_tonight)
        lines = [line for sentences in stocks for line in wrap(sentences, width - 1, indent=1)]
        if not self.items():
            return lines
        columns = f" {'':<{self._name_width()}}{'held':>6}  {'the money':<14}{'expires':<9}tonight"
        return [*lines, [], [(columns, "dim")]]

    def row(self, item: AtStake, width: int) -> list[Line]:
        expires = "tonight" if item.expires else f"{item.series.last_day.day} {item.series.last_day:%b}"
        role = "warn" if night_words.needs_thought(item) else "" if item.expected else "dim"
        return [
            [
                (label_cell(night_words.option_name(self.view, item.series), self._name_width()), "strong"),
                (figure_cell(f"{item.held:+,}", 6), "bid" if item.held > 0 else "ask"),
                (f"  {label_cell(night_words.moneyness(item), 14)}", ""),
                (label_cell(expires, 9), "accent" if item.expires else "dim"),
                (night_words.fate(self.view, item), role),
            ]
        ]

    def wanted_height(self, width: int) -> int:
        if not self.items():
            return len(super().lines(width, 0))
        return len(self.header(width)) + len(self.items()) + 1 + _REASON_ROWS

    def lines(self, width: int, height: int) -> list[Line]:
        selected = self.selected
        if selected is None:
            return super().lines(width, height)
        room = height - 1 - _REASON_ROWS
        reason = wrap(night_words.reason(selected), width - 1, indent=1, role="dim")
        return [*padded(super().lines(width, room), room), [("─" * width, "faint")], *reason]

    def foot(self, width: int) -> Line:
        tomorrow, selected, keys = self.view.days.tomorrow, self.selected, []
        if self._may_go_on:
            keys.append(("finish", f"go on to {tomorrow:%A}" if tomorrow else "clear, and see the debrief"))
        if self.unseen():
            keys.append(("down", f"{self.unseen()} more"))
        if selected and selected.held > 0 and self.view.operator != "autopilot":
            keys += [("select", f"exercise {'none' if selected.expected else 'all'}"), ("left right", "fewer, more")]
        return self.hints(width, *keys, ("command", "type a notice"))

    def choose(self, item: AtStake) -> None:
        self._give_notice(item, 0 if item.expected else item.held)

    def _give_notice(self, stake: AtStake, qty: int) -> None:
        if stake.held < 0:
            raise InputError("you are short this series", "Only a holder decides whether to exercise.")
        if self.state.send(Exercise(self.view.sender, max(0, min(qty, stake.held)), stake.series.name)):
            self.state.message = None  # the row says it

    def act(self, action: str) -> bool:
        if action in _STEPS and (selected := self.selected):
            self._give_notice(selected, selected.expected + _STEPS[action])
        elif action in ("finish", "pause") and self._may_go_on:
            go_on(self.state)
        elif action == "exercise":
            self.close()
        elif action in _PASSED_ON or action == "pause":
            self.state.perform(action)
        else:
            return super().act(action)
        return True


def may_go_on(state: ScreenState) -> bool:
    """Whether the floor has closed, and it is for this person to say when the clearing runs."""
    return state.view.days.clears_at is not None and state.view.runs_the_market and not state.playback.scripted


def go_on(state: ScreenState) -> None:
    state.seat.go_on()
    state.seat.set_paused(False)


class MorningDialog(Reader):
    """What the night did: the gap, the member's clearing, and their delta. After the last day it has no gap."""

    widest = 76

    def __init__(self, state: ScreenState, night: Overnight) -> None:
        super().__init__(state)
        view = state.view
        self.title = "The last clearing" if view.days.is_cleared else f"Overnight: {night_words.today(view)}"
        self._night = night
        self._is_waited_for = view.days.is_cleared or (view.runs_the_market and view.operator != "autopilot")
        self.stops_the_clock = self._is_waited_for
        self._millis_left = float(MORNING_LASTS)

    def write(self, width: int) -> list[Line]:
        view, night = self.view, self._night
        gaps = [] if view.days.is_cleared else list(map(night_words.gap, night.stocks))
        clearing = list(night_words.clearing_sentences(view, night))
        groups = [
            [(words, "") for words in gaps],
            [(words, "accent") for words in clearing] or [("The clearing changed none of your positions.", "dim")],
            [*((night_words.delta_change(one), "strong") for one in night.stocks), (night_words.profit(night), "")],
        ]
        blocks = [
            [line for words, role in group if words for line in wrap(words, width, role=role)] for group in groups
        ]
        return [line for block in blocks if block for line in ([], *block)][1:]

    def more_keys(self) -> list[tuple[str, str]]:
        if self.view.days.is_cleared:
            return [("select", "the debrief")]
        return [("select", "start trading" if self._is_waited_for else "close: the market is open")]

    def let_pass(self, millis: float) -> None:
        self._millis_left -= millis
        if self._millis_left <= 0 and not self._is_waited_for:
            self.close()
