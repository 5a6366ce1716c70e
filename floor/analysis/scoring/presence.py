"""Whether a member is making a market that customers can use."""

from collections.abc import Sequence
from typing import Final

from floor.analysis.valuation.marks import Marks
from floor.basics.prices import Price
from floor.exchange.engine.book import BookSide
from floor.exchange.engine.exchange import Exchange

SERIES_WATCHED: Final = 6
COMPETITIVE_WITHIN: Final = 4
"""How far from the mark a quote may be, in increments."""
LEAST_SIZE: Final = 5
"""The smallest size that counts, in lots."""


def presence(exchange: Exchange, marks: Marks, member: str, busiest: Sequence[str]) -> float:
    """The share of the busiest series in which a member now quotes competitively."""
    competitive = sum(_is_competitive(exchange, marks, member, name) for name in busiest)
    return competitive / len(busiest) if busiest else 0.0


def _is_competitive(exchange: Exchange, marks: Marks, member: str, series: str) -> bool:
    """Whether both sides are near the mark in some size. An option worth little needs no bid."""
    book, mark = exchange.listing.books[series], marks.of(exchange, series)
    reach = COMPETITIVE_WITHIN * mark.increment
    for side in book.sides:
        if member not in side.quotes and side.side == "buy" and mark.price <= reach:
            continue
        if _size_near(exchange, side, member, mark.price, reach) < LEAST_SIZE * book.series.lot:
            return False
    return True


def _size_near(exchange: Exchange, side: BookSide, member: str, mark: Price, reach: float) -> int:
    """A member's size near the mark. Displayed orders count too, since a bot written for RIT cannot quote."""
    quote = side.quotes.get(member)
    size = quote.qty if quote and abs(mark - quote.limit) <= reach else 0
    for level in side:
        distance = (mark - level.price) * side.sign
        if distance > reach:
            break
        size += sum(exchange.matcher.shown_size(order) for order in level.orders if order.member.name == member)
    return size
