"""What a member's decisions were worth, without the luck: each trade against its true value, less the cost of risk."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Final, NamedTuple

from floor.analysis.valuation.exposure import NetExposure
from floor.analysis.valuation.marks import Mark
from floor.basics.prices import DOLLAR
from floor.basics.times import MINUTE, SECOND
from floor.basics.volatility import POINT
from floor.exchange.language.statements import Truth

COST_OF_RISK: Final = 0.08
"""The share of every swing in a position's value, up or down, that is charged for carrying it."""
SWING_LASTS: Final = 10 * SECOND
CLEAR_ERROR: Final = POINT // 2
"""The least error in the market's volatility that makes options cheap or dear."""
LONGEST_ERROR: Final = 5 * MINUTE
"""The most time for which one error in volatility counts towards the average, so that a night does not outweigh it."""


class ViewTaken(NamedTuple):
    """One trade, as a view on its underlying: delta in shares, and vega in price units for a point.

    Only the part that is inside the limits counts, so nothing is gained by going beyond them.
    """

    at: int
    symbol: str
    delta: float
    vega: float
    vega_held: tuple[float, float] = (0.0, 0.0)
    """The vega of the whole position in that underlying, before the trade and after it."""


class ViewJudged(NamedTuple):
    """What one trade gained, beyond its mark, from a headline and from the market's error in volatility."""

    at: int
    on_news: float
    on_volatility: float


class Edge:
    """The views that one member takes and the risk that they carry. The views are judged once the truth is told."""

    def __init__(self) -> None:
        self.risk_charge = 0
        self._views: list[ViewTaken] = []
        self._held: dict[str, tuple[float, float]] = {}  # delta and vega, by underlying
        self._swing_began: tuple[int, int] | None = None  # the time, and what positions had made by then

    @property
    def taken(self) -> Sequence[ViewTaken]:
        """Every trade so far, in order of time."""
        return self._views

    def trade(self, at: int, symbol: str, shares: int, mark: Mark, limits: tuple[int, int]) -> None:
        """Note a purchase of so many shares' worth, or a sale if they are negative, against a delta and vega limit."""
        delta, vega = self._held.get(symbol, (0.0, 0.0))
        by_delta, by_vega = shares * mark.delta, shares * mark.level_vega
        self._held[symbol] = delta + by_delta, vega + by_vega
        changes = _change_within(limits[0], delta, by_delta), _change_within(limits[1] * DOLLAR, vega, by_vega)
        self._views.append(ViewTaken(at, symbol, *changes, (vega, vega + by_vega)))

    def look(self, now: int, exposures: dict[str, NetExposure], made_by_positions: int, *, counts: bool) -> None:
        """Bring the exposures up to date, and charge for the swing in the positions' value if it has run its time."""
        self._held = {symbol: (one.delta, one.level_vega * DOLLAR) for symbol, one in exposures.items()}
        began, made_before = self._swing_began or (0, made_by_positions)
        if now - began >= SWING_LASTS:
            self.risk_charge += round(COST_OF_RISK * abs(made_by_positions - made_before)) * counts
            self._swing_began = now, made_by_positions

    def judged(self, truths: Sequence[Truth]) -> Iterator[ViewJudged]:
        """Each trade's gain from how wrong the marks were at that moment, in order of time."""
        for view in self._views:
            if truth := truth_at(truths, view.at):
                on_news = view.delta * truth.stock if truth.symbol == view.symbol else 0.0
                yield ViewJudged(view.at, on_news, view.vega * truth.volatility / POINT)


def truth_at(truths: Sequence[Truth], time: int) -> Truth | None:
    place = bisect_right(truths, time, key=lambda truth: truth.since)
    return truths[place - 1] if place else None


def _change_within(limit: float, before: float, by: float) -> float:
    return max(-limit, min(limit, before + by)) - max(-limit, min(limit, before))


def to_be_had(truths: Sequence[Truth], now: int, delta_limit: int, vega_limit: int) -> float:
    """What the market's mistakes were worth at the limits: each headline, and the average error in volatility."""
    on_news = sum(abs(one.stock) for last, one in pairwise(truths) if one.stock != last.stock)
    ends = [*(truth.since for truth in truths[1:]), now]
    lasted = [min(end - truth.since, LONGEST_ERROR) for truth, end in zip(truths, ends, strict=True)]
    error = sum(abs(truth.volatility) * time for truth, time in zip(truths, lasted, strict=True)) / max(1, sum(lasted))
    return on_news * delta_limit + error / POINT * vega_limit * DOLLAR
