"""How a market is run from outside: its clock, the controls that stay out of its journal, and its script."""

from typing import Final, Protocol

from floor.basics.events import Event
from floor.basics.times import SECOND
from floor.exchange.language.script import Script
from floor.exchange.language.statements import Directive, Result

SPEEDS: Final = (0.25, 0.5, 1, 2, 5, 10, 30, 60)
LONGEST_TICK: Final = 2 * SECOND
"""The longest gap between two ticks. A longer one means that the machine slept or the program was suspended."""


class MarketClock:
    """The pause and the speed of one market, which all of its seats share."""

    def __init__(self) -> None:
        self.paused = False
        self.speed: float = 1
        self._fraction_left = 0.0  # of a millisecond, from the last tick

    def market_millis(self, wall_millis: float) -> int:
        """How far the market moves in so much real time. After a long gap it pauses instead."""
        if wall_millis > LONGEST_TICK:
            self.paused = True
        if self.paused:
            return 0
        millis, self._fraction_left = divmod(wall_millis * self.speed + self._fraction_left, 1)
        return int(millis)

    def change_speed(self, steps: int) -> None:
        index = SPEEDS.index(self.speed) + steps
        self.speed = SPEEDS[max(0, min(len(SPEEDS) - 1, index))]


class Control(Directive, frozen=True):
    """A step in running a market that is no part of its script. A class's input log stores these by class name."""


class ScriptPosition(Control, frozen=True):
    """How far a script has been played."""

    index: int = 0
    until: int | None = None
    """When the wait that is being played ends."""
    taken_over: bool = False
    since: int = 0
    """When that wait began."""


class GoLive(Control, frozen=True):
    """From here the crowd acts for itself. Until here its commands came from a journal."""


class RestartCrowd(Control, frozen=True):
    """Start the crowd afresh from the market as it stands, as a resume does."""


class StandIn(Control, frozen=True):
    """Have a simulated member play a seat, or hand the seat back."""

    on: bool
    seat: str | None = None


class Rivals(Protocol):
    """What a market needs of the three simulated players who play its day too."""

    @property
    def opening(self) -> str:
        """The script that sets up their day."""

    @property
    def are_due(self) -> bool:
        """Whether their lines are still to come. They are not if they could not be played, or the floor is shared."""

    def lines(self, *, wait: bool) -> list[Result]:
        """Their results as lines of the journal. There are none while they are still playing."""

    def close(self) -> None: ...


class Playback(Protocol):
    """What a market needs of the script that is playing on it. While it has lines left, it decides how time passes."""

    script: Script

    @property
    def finished(self) -> bool: ...

    @property
    def in_task(self) -> bool: ...

    @property
    def progress(self) -> float: ...

    def tick(self, millis: float) -> list[Event]: ...

    def step(self) -> list[Event]: ...

    def after_input(self, task_was_open: bool) -> None: ...

    def take_over(self) -> None: ...
