"""What a member stands to gain or lose in each underlying. One underlying never offsets another."""

from collections import defaultdict
from dataclasses import dataclass

from floor.analysis.valuation.greeks import position_greeks
from floor.analysis.valuation.positions import Positions
from floor.basics.prices import DOLLAR
from floor.exchange.engine.state import ExchangeState


@dataclass(slots=True)
class NetExposure:
    """A member's positions in one underlying and its options, taken together."""

    delta: float = 0.0
    """The net delta, in shares of that underlying."""
    vega: float = 0.0
    """The net vega, in dollars for a point of volatility."""
    level_vega: float = 0.0
    """The same for a point of the underlying's level, which moves far expiries less. It is 0 without marks."""
    largest: int = 0
    """The position in one listed series that is furthest from flat."""
    largest_in: str | None = None


def exposures(exchange: ExchangeState, positions: Positions, member: str) -> dict[str, NetExposure]:
    """A member's exposure to each underlying in which they have an open position, by its symbol.

    It is measured at the marks, or on a floor that has none at what the displayed prices imply.
    """
    marks, books = positions.marks, exchange.listing.books
    by_underlying: defaultdict[str, NetExposure] = defaultdict(NetExposure)
    for name, qty in positions.open_positions(member).items():
        book = books.get(name)
        if book is None:  # shares that were traded in the underlying's own market
            by_underlying[name].delta += qty
            continue
        exposure = by_underlying[book.underlying]
        if marks.volatility is not None:
            mark, shares = marks.of(exchange, name), qty * book.series.multiplier
            exposure.delta += shares * mark.delta
            exposure.vega += shares * mark.vega / DOLLAR
            exposure.level_vega += shares * mark.level_vega / DOLLAR
        elif greeks := position_greeks(exchange, book, qty):
            exposure.delta += greeks.delta
            exposure.vega += greeks.vega
        if abs(qty) > abs(exposure.largest):
            exposure.largest, exposure.largest_in = qty, name
    return dict(by_underlying)


def underlyings_of(exchange: ExchangeState) -> list[str]:
    """Every underlying on a floor: first those of the listed series, and then any that only has a quote."""
    return list(dict.fromkeys([*exchange.listing.underlyings, *exchange.underlyings]))
