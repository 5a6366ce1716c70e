"""Actions of a scored day: steering volatility, working an instruction, the score, and ending it."""

from functools import partial
from typing import Final

from floor.basics.commands import Bell
from floor.basics.errors import InputError
from floor.basics.volatility import LEAST_LEVEL, MOST_LEVEL, MOST_SKEW, Volatility
from floor.exchange.language.statements import Days, SetVolatility
from screens import day_words
from screens.workspace.actions.advice import cycle_advice
from screens.workspace.dialogs.debrief import debrief_dialog
from screens.workspace.dialogs.menu import Menu, Option, confirm
from screens.workspace.dialogs.nights import ClearingDialog, go_on, may_go_on
from screens.workspace.dialogs.work import WorkDialog
from screens.workspace.panels.panel_set import Handlers, PanelSet
from screens.workspace.state import ScreenState


def _steer(level_steps: int, skew_steps: int, state: ScreenState, panels: PanelSet) -> None:
    before = state.view.own.volatility
    if before is None:
        raise InputError("only someone who quotes options in a live market has a volatility")
    level = max(LEAST_LEVEL, min(MOST_LEVEL, before.own.level + level_steps * before.step))
    skew = max(-MOST_SKEW, min(MOST_SKEW, before.own.skew + skew_steps * before.step))
    if state.send(SetVolatility(Volatility(level, skew))) and (after := state.view.own.volatility):
        state.tell(day_words.volatility(after), "good")


def work(state: ScreenState, panels: PanelSet) -> None:
    item = panels.inbox.selected if state.view.work.takes_instructions else None
    if item is None:
        raise InputError("no instruction is waiting")
    progress = state.view.work.progress_of(item.order.id)
    if progress is None:
        state.tell(f"{item.order.id} leaves you no discretion.", "warn", panels.inbox.how_to_answer())
        return
    panels.inbox.show_its_ladder(item)
    state.open(WorkDialog(state, progress))


def show_the_score(state: ScreenState, panels: PanelSet) -> None:
    if state.playback.over and state.view.seated_as:
        state.open(debrief_dialog(state))
    elif state.view.own.score_to_watch is None:
        raise InputError("only a live day is scored as it goes")
    else:
        state.focus = "ladder" if state.focus == "score" else "score"


def _ring_the_close(state: ScreenState) -> None:
    if state.view.operator == "autopilot":
        state.seat.take_controls()
    state.send(Bell("close"))


def _make_today_the_last(state: ScreenState) -> None:
    _ring_the_close(state)
    state.send(Days(state.view.days.number))


def finish(state: ScreenState, panels: PanelSet) -> None:
    if may_go_on(state):
        go_on(state)
        return
    if state.view.own.score is None or state.view.phase == "closed":
        raise InputError("no live day is under way")
    score, early = state.view.own.score, state.view.own.early_score
    warning = ""
    if early and early.so_far.points > score.points:
        warning = f"Ending at once scores only {score.points}. {early.when_it_counts}"
    if tomorrow := state.view.days.tomorrow:
        options = [
            Option([(f"Yes, and then go on to {tomorrow:%A}", "")], partial(_ring_the_close, state)),
            Option([("Yes, and make it the last day", "")], partial(_make_today_the_last, state), detail=warning),
            Option([("No", "")], lambda: None),
        ]
        state.open(Menu(state, "Ring today's close?", options))
        return
    confirm(state, "End the day, and see the debrief?", "Yes, ring the close", partial(_ring_the_close, state), warning)


LIVE_DAY: Final[Handlers] = {
    "volatility-up": partial(_steer, 1, 0),
    "volatility-down": partial(_steer, -1, 0),
    "skew-up": partial(_steer, 0, 1),
    "skew-down": partial(_steer, 0, -1),
    "work": work,
    "advice": cycle_advice,
    "score": show_the_score,
    "exercise": lambda state, panels: state.open(ClearingDialog(state)),
    "finish": finish,
}
