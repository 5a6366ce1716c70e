"""The timers that rules run. They are plain data, so that a floor can be copied in the middle of any of them."""

import heapq
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from floor.basics.why import Why

Subject = TypeVar("Subject", bound=Hashable)


@dataclass(frozen=True)
class TimerKind:
    """A rule's declaration of one kind of timer. The reference lists it, and each timer copies its switches."""

    name: str
    means: str
    inclusive: bool = False
    """Whether acting at the deadline itself is in time. If so, the timer fires only once the clock has passed it."""
    public: bool = False
    """Whether every member would know of such a timer on a real floor."""
    duty: bool = False
    """Whether the timer binds the specialist to act on the order that it times."""


@dataclass(eq=False, slots=True, kw_only=True)
class Timer(Generic[Subject]):
    """One running timer. Its rule starts and stops it, the engine fires it, and the timer panel shows it."""

    kind: str
    label: str
    """The word for the timer in the timer panel."""
    subject: Subject
    """What is being timed. A subject has one timer of each kind."""
    owner: str
    """The name of the rule that started the timer."""
    started: int
    deadline: int
    why: Why
    """The reason for the timer, whose brief follows the label in the timer panel."""
    inclusive: bool = False
    public: bool = False
    duty: bool = False
    member: str | None = None
    order: str | None = None
    series: str | None = None


class Timers:
    """The running timers of one exchange, in the order in which they will fire."""

    def __init__(self) -> None:
        self.running: dict[tuple[str, Hashable], Timer[Any]] = {}
        self._queue: list[tuple[int, bool, int, Timer[Any]]] = []  # a heap; stopped timers linger until they surface
        self._started = 0
        self._duty_kinds: dict[str, None] = {}

    def start(self, timer: Timer[Any]) -> None:
        self.running[timer.kind, timer.subject] = timer
        if timer.duty:
            self._duty_kinds[timer.kind] = None
        self._started += 1
        heapq.heappush(self._queue, (timer.deadline, timer.inclusive, self._started, timer))
        if len(self._queue) > 2 * len(self.running) + 64:
            self._queue = sorted(entry for entry in self._queue if self._is_running(entry[-1]))

    def get(self, kind: str, subject: Subject) -> Timer[Subject] | None:
        return self.running.get((kind, subject))

    def duty_on(self, subject: Subject) -> Timer[Subject] | None:
        """The running clock that binds the specialist to act on an order."""
        for kind in self._duty_kinds:
            if timer := self.get(kind, subject):
                return timer
        return None

    def stop(self, kind: str, subject: Subject) -> Timer[Subject] | None:
        return self.running.pop((kind, subject), None)

    def pop_due(self, time: int) -> Timer[Any] | None:
        """Take the next timer that fires by the time the clock shows `time`."""
        while self._queue and self._queue[0][:2] <= (time, False):
            timer = heapq.heappop(self._queue)[-1]
            if self._is_running(timer):
                return self.stop(timer.kind, timer.subject)
        return None

    def of_kind(self, kind: str) -> list[Timer[Any]]:
        return [timer for timer in self.running.values() if timer.kind == kind]

    def by_urgency(self) -> list[Timer[Any]]:
        return sorted(self.running.values(), key=lambda timer: timer.deadline)

    def _is_running(self, timer: Timer[Any]) -> bool:
        return self.running.get((timer.kind, timer.subject)) is timer
