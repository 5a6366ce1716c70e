"""The action that changes the level of help."""

from functools import partial

from floor.basics.advice_levels import WHAT_EACH_SAYS, AdviceLevel, less_help_than, levels_up_to, most_help
from screens import day_words
from screens.text import label_cell
from screens.workspace.dialogs.menu import Menu, Option
from screens.workspace.panels.panel_set import PanelSet
from screens.workspace.state import ScreenState


def cycle_advice(state: ScreenState, panels: PanelSet) -> None:
    """Step down to less help, and from none go round again. More help than the day has had so far must be chosen."""
    view, most = state.view, state.seat.most_advice_allowed
    if less := less_help_than(view.advice_level):
        _set(state, less)
    elif most not in levels_up_to(view.most_advice_used):
        options = [_option(state, level) for level in levels_up_to(most)]
        state.open(menu := Menu(state, "How much help?", options))
        menu.stops_the_clock = False
        menu.select(len(options) - 2)
    elif most == "off":
        state.tell("The trainer allows no advice in this round.", "warn")
    else:
        _set(state, most)


def _option(state: ScreenState, level: AdviceLevel) -> Option:
    counts_as = most_help(level, state.view.most_advice_used)
    label = [(label_cell(level, 8), ""), (f"says {WHAT_EACH_SAYS[level]}", "dim")]
    return Option(label, partial(_set, state, level), detail=f"The day will count as played with advice {counts_as}.")


def _set(state: ScreenState, level: AdviceLevel) -> None:
    state.seat.set_advice(level)
    state.tell(day_words.advice_level(state.view), "good")
