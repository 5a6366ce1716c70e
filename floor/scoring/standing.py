"""How a seat stands, in the figures that a `goal seat` line can name."""

from floor.analytics.exposure import exposures
from floor.analytics.positions import Positions
from floor.engine.exchange import Exchange
from floor.language.statements import SeatFigure
from floor.scoring.seat_record import SeatRecord
from floor.vocabulary.volatility import POINT, Volatility


def seat_figure(
    figure: SeatFigure,
    member: str,
    exchange: Exchange,
    positions: Positions,
    record: SeatRecord | None,
    volatility: Volatility | None,
) -> int | None:
    """One of a seat's figures, or None where the day has no such figure, which meets no goal.

    Delta and vega are those of the underlying in which they are furthest from zero.
    """
    if figure == "score":
        return record.score(exchange).points if record else None
    if figure == "volatility":
        return round(volatility.level / POINT) if volatility else None
    each = exposures(exchange, positions, member).values()
    return max((round(one.delta if figure == "delta" else one.vega) for one in each), key=abs, default=0)
