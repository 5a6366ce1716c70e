"""When things happen: the pace of each difficulty, and the random streams from which arrivals are drawn.

Every number here is ours, and none is an exchange's.
"""

import random
from collections.abc import Iterator
from typing import Final, NamedTuple

from floor.basics.times import SECOND
from floor.exchange.language.statements import Difficulty


class Pace(NamedTuple):
    """How hard one difficulty is. Gaps are averages, in milliseconds."""

    order_gap: int
    manual_order_gap: int
    """The gap between orders that are meant for the specialist to handle."""
    requote_gap: int
    """The gap between changes of quote that no move of the stock called for."""
    news_gap: int
    """The gap between stories that move the market."""
    news_warning: int
    """The time from an unscheduled headline to the move that it brings."""
    informed_gap: int
    """The gap between the visits of firms that know the true value."""
    move_scale: float
    """How far the stock and its volatility walk, as a multiple of a normal day."""
    quotes_a_second: int
    """The most quotes that the crowd sends in a second, over any long stretch."""
    eventful: bool = False
    """Whether there are bursts, fast markets and halts."""

    @property
    def headline_gap(self) -> int:
        """The gap between headlines of every kind, in a timed world."""
        return self.news_gap // 2

    @property
    def headline_settles(self) -> int:
        """How long the market takes to find out whether a headline is true, in a timed world."""
        return 2 * self.news_warning

    @property
    def volatility_scale(self) -> float:
        """The built-in stock's opening volatility, as a multiple of a normal day's."""
        return float(self.move_scale**0.4)


PACES: Final[dict[Difficulty, Pace]] = {
    "calm": Pace(
        order_gap=1_800, manual_order_gap=25 * SECOND, requote_gap=1_000, news_gap=170 * SECOND,
        news_warning=10 * SECOND, informed_gap=4_000, move_scale=0.7, quotes_a_second=4,
    ),
    "normal": Pace(
        order_gap=850, manual_order_gap=13 * SECOND, requote_gap=600, news_gap=110 * SECOND,
        news_warning=6 * SECOND, informed_gap=2_000, move_scale=1.0, quotes_a_second=6,
    ),
    "busy": Pace(
        order_gap=380, manual_order_gap=6 * SECOND, requote_gap=400, news_gap=90 * SECOND,
        news_warning=5 * SECOND, informed_gap=1_800, move_scale=1.4, quotes_a_second=8,
    ),
    "fast": Pace(
        order_gap=350, manual_order_gap=4 * SECOND, requote_gap=120, news_gap=70 * SECOND,
        news_warning=4 * SECOND, informed_gap=1_200, move_scale=1.8, quotes_a_second=12, eventful=True,
    ),
}  # fmt: skip


def stream(seed: int, name: str) -> random.Random:
    """The random numbers of one part of the world, which nothing that a member does can shift."""
    return random.Random(f"{seed}:{name}")


class Arrivals:
    """The times at which customers of one kind come. Each has their own dice, so one cannot change the next."""

    def __init__(self, seed: int, name: str, first_at: int, gap: float, *, evenly: bool = False) -> None:
        """Start a stream. Its gaps are exponential, or if `evenly` is set, within half of their average."""
        self._seed = seed
        self._name = name
        self._gap = gap
        self._evenly = evenly
        self._gaps = stream(seed, name)
        self._count = 0
        self.next_at = first_at

    def until(self, now: int) -> Iterator[random.Random]:
        """The dice of each customer who has come by now."""
        while self.next_at <= now:
            self._advance()
            yield stream(self._seed, f"{self._name}:{self._count}")

    def skip_to(self, time: int) -> None:
        """Pass over the customers who came before `time`."""
        while self.next_at < time:
            self._advance()

    def _advance(self) -> None:
        share = self._gaps.uniform(0.5, 1.5) if self._evenly else self._gaps.expovariate(1)
        self.next_at += 1 + int(self._gap * share)
        self._count += 1
