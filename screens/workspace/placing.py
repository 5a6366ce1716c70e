"""Gathers what the layout depends on, and remembers enough of the past that no panel flickers between sizes."""

from typing import Final

from floor.simulation.seats.role_screen import WITHOUT_A_CROWD
from screens.workspace.actions.moving import beside_the_zoom, has_panel
from screens.workspace.layout import Needs, arrange
from screens.workspace.panels.coach import lines_for_advice
from screens.workspace.panels.gauges import lines_of_gauges
from screens.workspace.panels.narration import has_narration
from screens.workspace.panels.panel_set import PanelSet
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box

FEW_SERIES: Final = 3
"""With this many series or fewer the chain has no place of its own, and the ladders get its room."""
IDLE_AFTER: Final = 60_000
"""How long a panel keeps its size once it is empty, in milliseconds on the wall."""
MESSAGE_ROWS_KEPT: Final = 10_000
"""How long the panels stay clear of the rows that a long message has taken."""
PICTURES: Final = frozenset(("chart", "risk", "volatility"))


class Placing:
    """The boxes of one seat's panels, from frame to frame."""

    def __init__(self, state: ScreenState, panels: PanelSet) -> None:
        self._state, self._panels = state, panels
        self._wall = 0.0
        self._busy_until: dict[str, float] = {}
        self._rows_taken_until: dict[int, float] = {}
        self._draft = ""
        self._last: tuple[Box, Needs, dict[str, Box]] | None = None

    def let_pass(self, wall_millis: float) -> None:
        self._wall += wall_millis

    def boxes(self, screen: Box) -> dict[str, Box]:
        needs = self._needs(screen)
        if self._last is None or self._last[:2] != (screen, needs):
            self._rows_taken_until = self._rows_taken_until if self._last and self._last[0] == screen else {}
            self._last = screen, needs, arrange(screen, needs)
        return self._last[2]

    def rows_for_messages(self, needed: int) -> int:
        """How many rows above the footer the panels must leave: while the market runs, the most needed lately."""
        if not self._state.playback.running:
            self._rows_taken_until = {}
        self._rows_taken_until[needed] = self._wall + MESSAGE_ROWS_KEPT
        return max(rows for rows, until in self._rows_taken_until.items() if until > self._wall)

    def _needs(self, screen: Box) -> Needs:
        state, view = self._state, self._state.view
        has_a_crowd = view.world.difficulty is not None
        arrangement = view.screen.arrangement if has_a_crowd else WITHOUT_A_CROWD
        absent = {name for name in arrangement.panels if not has_panel(state, name)}
        absent |= {"chain"} if len(view.books) <= FEW_SERIES else set()
        absent |= set() if "inbox" in view.screen.arrangement.panels else {"inbox"}
        return Needs(
            arrangement,
            frozenset(absent),
            state.focus,
            len(state.ladders.series),
            gauges=lines_of_gauges(view, screen.width),
            narration=len(self._panels.narration.text(screen.width - 2)) if has_narration(state) else 0,
            advice=lines_for_advice(view, screen),
            idle=frozenset(name for name in arrangement.panels - absent | {"complex"} if self._is_idle(name)),
            borrowers=PICTURES if has_a_crowd else frozenset(["tape"]),
            pointed_at=state.playback.narration.pointer.target if state.playback.scripted else "",
            zoomed=state.zoomed,
            beside_zoom=beside_the_zoom(state) if state.zoomed else (),
        )

    def _is_idle(self, name: str) -> bool:
        """Whether a panel has been empty for a while. The form counts as empty while its draft is left alone."""
        if name == "complex":
            before, self._draft = self._draft, repr(self._state.draft.legs)
            is_busy = self._draft != before or self._state.focus == name
            if not self._state.draft.legs:
                return True
        elif self._busy_until.get(name, 0) > self._wall + IDLE_AFTER - 1_000:
            return False  # it was looked at within the last second
        else:
            is_busy = name == "ladder" or not self._panels.by_name[name].is_empty
        if is_busy:
            self._busy_until[name] = self._wall + IDLE_AFTER
        return self._busy_until.get(name, 0) <= self._wall
