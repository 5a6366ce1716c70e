"""The limits and sizes of a live day on an imported chain, whose contracts may be far larger than the built-in ones."""

import math
from typing import Final

from floor.basics.commands import ListSeries, Set, SetDate, Underlying, Venue
from floor.basics.house import CROWD_SIZE, DELTA_LIMIT, LIMIT_FINE, POSITION_LIMIT, VEGA_LIMIT
from floor.basics.prices import DOLLAR
from floor.basics.times import DEFAULT_DATE
from floor.exchange.language.statements import Statement

USUAL_PRICE: Final = 50 * DOLLAR
USUAL_DAYS: Final = 44
"""The house's limits suit an option with this long to run, on a stock at the usual price."""
FEWEST_DAYS: Final = 21
"""The least life that is counted, since later expiries trade too."""
CROWD_SIZES: Final = ((40, 25), (8, 50))
"""From so many times the usual vega in a contract, the percentage of their usual sizes that people trade."""


def suited_to_the_chain(venue: Venue, chain: list[Statement]) -> list[Set]:
    """The settings under which a chain is as hard as the built-in market. Those that the venue sets are left alone."""
    scale = _vega_scale(chain)
    if 1 / 1.5 < scale < 1.5:
        return []
    percent = next((percent for least, percent in CROWD_SIZES if scale >= least), 100)
    size = percent / 100
    factors = {
        CROWD_SIZE: size,
        DELTA_LIMIT: size,
        POSITION_LIMIT: size,
        VEGA_LIMIT: size * scale,
        LIMIT_FINE: size * scale,
    }
    return [
        Set(setting.name, max(1, int(float(f"{setting.default * factor:.2g}"))))
        for setting, factor in factors.items()
        if factor != 1 and setting.name not in dict(venue.settings)
    ]


def _vega_scale(chain: list[Statement]) -> float:
    """How many times the usual vega a contract has, at the money in the nearest expiry of the dearest underlying."""
    today = next((line.date for line in chain if isinstance(line, SetDate)), DEFAULT_DATE)
    spots = {line.symbol: line.bid for line in chain if isinstance(line, Underlying)}
    listed = (series for line in chain if isinstance(line, ListSeries) for series in line.series)
    days: dict[str, int] = {}
    for series in listed:
        if series.expiry:
            left = max(FEWEST_DAYS, (series.expiry - today).days)
            days[series.underlying] = min(left, days.get(series.underlying, left))
    return max(
        (
            (spots.get(symbol) or USUAL_PRICE) / USUAL_PRICE * math.sqrt(left / USUAL_DAYS)
            for symbol, left in days.items()
        ),
        default=1.0,
    )
