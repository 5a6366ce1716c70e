"""How a market is run from outside: the controls that stay out of its journal, and the script that is playing."""

from typing import Protocol

from floor.language.script import Script
from floor.language.statements import Directive
from floor.vocabulary.events import Event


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
