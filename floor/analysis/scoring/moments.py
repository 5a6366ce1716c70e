"""The moments of a seat's day that cost most, and what would have been better."""

from dataclasses import dataclass
from typing import Final, Literal, TypeAlias

from msgspec import Struct

from floor.basics.prices import DOLLAR, format_whole_dollars
from floor.basics.times import SECOND

Cause: TypeAlias = Literal["picked off", "delta", "vega", "limit", "violation", "poor fill", "unfilled"]

SHOWN: Final = 3
EPISODE: Final = 20 * SECOND
"""Losses of one kind within this time of the first are one moment."""
LEAD_IN: Final = 20 * SECOND
"""How far before a loss a rewind lands, which is before the headline or the trade that led to it."""
WORTH_TELLING: Final = 25 * DOLLAR
WEIGHT_OF_A_VIOLATION: Final = 1_000 * DOLLAR
"""A violation caps the score, so it ranks as if it had cost this much beyond its fine."""

_WORDS: Final[dict[Cause, tuple[str, str]]] = {
    "picked off": (
        "Traders who knew better took your prices{detail}, for {cost}.",
        "Keep your volatility with the market's, and pull or widen your quotes when news is coming.",
    ),
    "delta": (
        "The stock moved against your delta{detail}, for {cost}.",
        "Hedge in the stock when delta builds up, and before news.",
    ),
    "vega": (
        "Volatility moved against your vega{detail}, for {cost}.",
        "Set your volatility a little below the market's when you are long vega, and above it when short.",
    ),
    "limit": ("You were beyond your {detail} limit, and were fined {cost}.", "Act on the warning, before the limit."),
    "violation": ("{detail}", "Open the violation, and ask why."),
    "poor fill": (
        "{detail} cost its customer {cost} more than trading at the mark.",
        "Rest a small order just past the mark, and cross the spread only when time is short.",
    ),
    "unfilled": (
        "{detail} was not finished in time. Crossing the spread for the rest would have cost about {cost}.",
        "Start each instruction at once, and take the market's price for what is left near its end.",
    ),
}


class CostlyMoment(Struct, frozen=True):
    """A loss that the debrief explains."""

    at: int
    rewind_to: int
    """A time from which it could still be avoided."""
    cause: Cause
    cost: int
    """The loss in price units, which is zero for a violation with no fine."""
    what: str
    better: str


@dataclass(slots=True)
class _Episode:
    cause: Cause
    began: int
    at: int
    """The time of its largest single loss."""
    rewind_to: int
    cost: int = 0
    largest: int = 0
    detail: str = ""
    better: str = ""

    @property
    def weight(self) -> int:
        return self.cost + (WEIGHT_OF_A_VIOLATION if self.cause == "violation" else 0)


class CostlyMoments:
    """Gathers one seat's losses as they come, and keeps only the worst."""

    def __init__(self) -> None:
        self._running: dict[Cause, _Episode] = {}
        self._worst: list[_Episode] = []

    def add(self, cause: Cause, now: int, cost: int, detail: str = "") -> None:
        """Add to a loss that builds up. A gain is a negative cost, and offsets it."""
        episode = self._running.get(cause)
        if episode and now - episode.began > EPISODE:
            self._keep(self._running.pop(cause))
            episode = None
        if episode is None:
            if cost <= 0:
                return
            episode = self._running[cause] = _Episode(cause, now, now, now - LEAD_IN)
        episode.cost += cost
        if cost > episode.largest:
            episode.largest, episode.detail = cost, detail
            episode.at, episode.rewind_to = now, now - LEAD_IN

    def add_whole(self, cause: Cause, now: int, began: int, cost: int, detail: str, better: str = "") -> None:
        """Add a loss that is complete in itself."""
        self._keep(_Episode(cause, began, now, began, cost, cost, detail, better))

    def _keep(self, episode: _Episode) -> None:
        self._worst = _costliest([*self._worst, episode])

    def costliest(self) -> tuple[CostlyMoment, ...]:
        return tuple(map(_told, _costliest([*self._worst, *self._running.values()])))


def _costliest(episodes: list[_Episode]) -> list[_Episode]:
    worth_telling = [episode for episode in episodes if episode.weight >= WORTH_TELLING]
    return sorted(worth_telling, key=lambda episode: -episode.weight)[:SHOWN]


def _told(episode: _Episode) -> CostlyMoment:
    what, better = _WORDS[episode.cause]
    what = what.format(detail=episode.detail, cost=format_whole_dollars(episode.cost))
    return CostlyMoment(episode.at, episode.rewind_to, episode.cause, episode.cost, what, episode.better or better)
