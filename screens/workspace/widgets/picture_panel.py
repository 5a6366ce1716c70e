"""The base of the pictures whose figures are too slow to work out for every frame."""

from floor.basics.times import MINUTE, SECOND
from screens.text import Line, width_of
from screens.workspace.state import ScreenState
from screens.workspace.widgets.panel import Panel


class Pacer:
    """Follows the market at most once a second while time is passing, and at once while it is not."""

    def __init__(self, state: ScreenState) -> None:
        self._state = state
        self._followed: tuple[int, int] | None = None
        self._followed_at = 0

    @property
    def _latest(self) -> tuple[int, int]:
        return self._state.view.changes, self._state.view.now // MINUTE

    @property
    def is_behind(self) -> bool:
        return self._followed != self._latest

    def moment(self, seconds: float = 1) -> object:
        """A value that changes when the figures are due to be worked out again."""
        playback, now = self._state.playback, self._state.view.now
        is_too_soon = 0 <= now - self._followed_at < seconds * SECOND * playback.speed
        if self.is_behind and not (self._followed and is_too_soon and playback.running and not self._state.reading):
            self._followed, self._followed_at = self._latest, now
        return self._followed


class PicturePanel(Panel):
    """A panel that draws one underlying at a time, at the pace of a `Pacer`."""

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self.pacer = Pacer(state)
        self._chosen: tuple[str, str] | None = None  # the active ladder's underlying, and the one chosen in its place

    @property
    def ticking(self) -> bool:
        return self.pacer.is_behind

    def choices(self) -> list[str]:
        """The underlyings that there is something to draw for."""
        raise NotImplementedError

    @property
    def symbol(self) -> str:
        """The underlying chosen here, or else the active ladder's, or else the first with something to draw."""
        choices, active = self.choices(), self._active
        if self._chosen and self._chosen[0] == active and self._chosen[1] in choices:
            return self._chosen[1]
        return active if active in choices or not choices else choices[0]

    @property
    def _active(self) -> str:
        return self.state.underlying if self.state.active_market else ""

    def next_underlying(self) -> None:
        if choices := self.choices():
            self._chosen = self._active, choices[(choices.index(self.symbol) + 1) % len(choices)]

    def keys_or_legend(self, width: int, legend: Line, *pairs: tuple[str, str]) -> Line:
        """The foot: the legend and, once the panel has the focus, its keys, which come first if both do not fit."""
        if not self.focused:
            return legend
        keys = self.hints(width, *pairs, *([("select", "next stock")] if len(self.choices()) > 1 else []))
        return [*keys, ("   ", ""), *legend] if legend and width_of(keys + legend) + 3 <= width else keys or legend
