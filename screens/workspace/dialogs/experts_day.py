"""Watching a moment of the expert's day. It is played in a market of its own, so the person's day is not touched."""

from typing import Final

from floor.basics.times import SECOND, format_moment
from floor.simulation.rivals.playing import RivalsMarket
from screens.text import Line, cells, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.state import RUNNING_THE_CLOCK, ScreenState, WholeScreen
from screens.workspace.widgets.drawable import Box

LEAD_IN: Final = 6 * SECOND
SKIPPED_IN_A_FRAME: Final = 30 * SECOND
"""How much of the day one frame plays on the way to the moment. Keys are heard between frames."""


class ExpertsDay(Dialog):
    """The expert's whole screen, from shortly before a moment. Closing it shows the debrief again."""

    boxed = False

    def __init__(self, state: ScreenState, opening: str, moment: int) -> None:
        super().__init__(state)
        self._played = RivalsMarket(opening, "expert")
        self._moment = moment
        self._screen: WholeScreen | None = None  # until the day has been played as far as the moment

    @property
    def is_moving(self) -> bool:
        return self._screen is None or self._screen.running

    @property
    def ticking(self) -> bool:
        return True

    def place(self, room: Box, screen: Box) -> Box:
        return screen

    def let_pass(self, millis: float) -> None:
        if self._screen is None:
            self._skip_ahead()
        else:
            self._screen.tick(millis / self.state.playback.speed)
            self._screen.state.dialogs.clear()  # the expert does not stop to read of the nights
            self._screen.state.message = None  # which would cover what the expert is doing

    def _skip_ahead(self) -> None:
        start = self._moment - LEAD_IN
        if self._played.play_towards(start, SKIPPED_IN_A_FRAME):
            watched = ScreenState(self._played.seat, self.state.keymap, theme=self.state.theme)
            watched.is_only_watched = True
            self._screen = self.state.screen_for(watched)

    def lines(self, width: int, height: int) -> list[Line]:
        moment = format_moment(self._moment, self.view.now)
        if self._screen is None:
            now = format_moment(self._played.seat.view.now, self.view.now)
            rows = wrap(f"Playing the expert's day as far as {moment}. It has reached {now}.", width - 1, indent=1)
            rows = [[]] * (height // 2 - 1) + rows + [[]] * height
        else:
            self._screen.screen = Box(0, 0, width, height)
            rows = self._screen.lines()
        label: Line = [(f" THE EXPERT AT {moment} ", "badge"), (" ", "")]
        keys = self.hints(
            width - cells(label[0][0]) - 1,
            ("Esc", "debrief"),
            ("pause", "pause"),
            ("slower faster", "speed"),
            ("step", "step"),
        )
        return [*rows[: height - 1], [*label, *keys]]

    def act(self, action: str) -> bool:
        if action in RUNNING_THE_CLOCK and self._screen:
            self._screen.perform(action)
        elif action in ("select", "quit"):
            self.close()
        else:
            return False
        return True
