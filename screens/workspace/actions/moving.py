"""Actions that move the focus."""

from functools import partial
from typing import Final

from floor.basics.errors import InputError
from screens.workspace.panels.panel_set import Handlers, PanelSet
from screens.workspace.state import ScreenState, is_on_venue

_IN_TURN: Final = (
    "ladder",
    "timers",
    "inbox",
    "violations",
    "tape",
    "chain",
    "complex",
    "blotter",
    "positions",
    "risk",
    "volatility",
    "strategies",
    "chart",
    "news",
    "score",
)


def has_panel(state: ScreenState, name: str) -> bool:
    """Whether this venue and seat have any use for a panel."""
    if name == "news":
        return state.view.world.difficulty is not None or bool(state.view.world.news)
    if name == "score":
        return state.view.world.difficulty is not None and not state.playback.task_count
    return name in _IN_TURN and is_on_venue(state.view, name)


def beside_the_zoom(state: ScreenState) -> tuple[str, ...]:
    """The urgent panels, which stay in view while another is zoomed. There are at most two."""
    has_an_inbox = "inbox" in state.view.screen.arrangement.panels and has_panel(state, "inbox")
    urgent = ("timers", "inbox", "violations") if has_an_inbox else ("timers", "violations")
    return tuple(name for name in urgent if name != state.zoomed)[:2]


def end_a_zoom_that_lost_the_focus(state: ScreenState) -> None:
    if state.zoomed and state.focus not in (state.zoomed, *beside_the_zoom(state)):
        state.zoomed = ""


def _zoom(state: ScreenState, panels: PanelSet) -> None:
    state.zoomed = "" if state.zoomed else state.focus


def _go_to(name: str, state: ScreenState, panels: PanelSet) -> None:
    """Give a panel the focus. If it has the focus already, go back to the ladder."""
    if name == "news" and not has_panel(state, name):
        raise InputError("there has been no news")
    if name == "volatility" and not has_panel(state, name):
        raise InputError(f"the {state.view.venue.name} venue trades no options")
    if not has_panel(state, name):
        raise InputError(f"the {state.view.venue.name} venue has no {'inbox' if name == 'inbox' else 'complex orders'}")
    state.focus = "ladder" if state.focus == name else name


def _next_panel(step: int, state: ScreenState, panels: PanelSet) -> None:
    names = [name for name in _IN_TURN if has_panel(state, name) or name == state.focus]
    state.focus = names[(names.index(state.focus) + step) % len(names)]


def _next_ladder(step: int, state: ScreenState, panels: PanelSet) -> None:
    if state.ladders.series:
        state.focus = "ladder"
        state.ladders.move(step)


def go_to_the_stock(state: ScreenState, panels: PanelSet) -> None:
    symbol = state.underlying
    if symbol not in state.view.books:
        raise InputError(f"{symbol} cannot be traded on the {state.view.venue.name} venue")
    state.focus = "ladder"
    state.ladders.toggle_stock(symbol)


def recentre(state: ScreenState, panels: PanelSet) -> None:
    for ladder in panels.ladders[: len(state.ladders.in_view)]:
        ladder.recentre()


MOVING: Final[Handlers] = {
    "next-panel": partial(_next_panel, 1),
    "previous-panel": partial(_next_panel, -1),
    "left": partial(_next_ladder, -1),
    "right": partial(_next_ladder, 1),
    "recentre": recentre,
    "zoom": _zoom,
    "stock": go_to_the_stock,
    **{name: partial(_go_to, name) for name in _IN_TURN if name not in ("complex", "score")},
}
