"""Whether a member's own volatility has strayed so far that their auto-quotes reach the marks, and get taken."""

from collections.abc import Iterator
from typing import NamedTuple

from floor.basics.house import LEAST_INCREMENT
from floor.basics.orders import SIGN, Side
from floor.basics.prices import tick_at
from floor.basics.volatility import POINT
from floor.simulation.crowd.quotes import nearest
from floor.simulation.seats.view import SeatView


class _Stray(NamedTuple):
    through_by: float
    side: Side
    series: str
    points: float
    """How far the member's volatility for the series is from the market's."""


def stray_volatility(view: SeatView) -> str | None:
    """A sentence on which side of the auto-quotes is at or through the marks, if the volatility puts it there."""
    volatility = view.own.volatility
    if volatility is None or not (view.own.auto_quote.on and view.phase == "trading"):
        return None
    worst = max(_strays(view), default=None)
    if worst is None:
        return None
    way, quotes = ("above", "bids") if worst.side == "buy" else ("below", "offers")
    level_apart = (volatility.own.level - volatility.market.level) * SIGN[worst.side]
    if level_apart >= volatility.unit / 2:
        what, points = "Your volatility", level_apart / POINT
    else:  # the cause is the skew, or an expiry that was set by itself
        what, points = f"Your volatility in {view.books.short_name(worst.series)}", worst.points
    return f"{what} is {points:.1f} points {way} the market's, so your {quotes} are at or through the mark."


def _strays(view: SeatView) -> Iterator[_Stray]:
    """Each quote that auto-quoting would put at or through its mark. The quotes that stand may lag the stock."""
    asked, books = view.own.auto_quote, view.books
    for series in books.quoted_series():
        mark, value, ticks = view.world.mark(series), view.own.theoretical(series), books.market(series).ticks
        if value is None or mark.vega <= 0:
            continue
        unit = mark.increment if view.exchange.settings[LEAST_INCREMENT] else tick_at(value, ticks)
        side: Side = "buy" if value > mark.price else "sell"
        price = nearest(value + unit * (asked.lean - SIGN[side] * asked.width / 2), ticks)
        apart, through_by = abs(value - mark.price), (price - mark.price) * SIGN[side]
        if through_by >= 0 and apart >= unit / 2:
            yield _Stray(through_by, side, series, apart / mark.vega)
