"""The volatility of each strike and expiry on a timed market, where a call and a put share one."""

import datetime
import math
from bisect import bisect_left
from collections.abc import Iterable
from typing import Final, TypeAlias

from floor.analysis.valuation import fitting
from floor.analysis.valuation.conditions import Conditions
from floor.basics.orders import Top
from floor.basics.prices import PENNY, Price
from floor.basics.series import Series

Expiry: TypeAlias = tuple[datetime.date, int]

LEVEL_YEARS: Final = 0.14
"""The longest life at which an option follows its underlying's level point for point."""


def level_share(years: float) -> float:
    """How much of a change in the underlying's level falls on an option. Far expiries move less than near ones."""
    return min(1.0, math.sqrt(LEVEL_YEARS / years))


class Surface:
    """One underlying's volatilities as its options were first found. Each is worked out when it is first needed."""

    def __init__(self, spot: float, conditions: Conditions, markets: Iterable[tuple[Series, Top]]) -> None:
        self._spot = spot
        self._moment = conditions
        self._markets: dict[Expiry, dict[Price, list[tuple[Series, Top]]]] = {}
        for series, market in markets:
            if market.bid and market.ask and not series.is_adjusted:
                self._markets.setdefault(series.expires_at, {}).setdefault(series.strike, []).append((series, market))
        self._implied: dict[tuple[Expiry, Price], float | None] = {}

    def volatility(self, series: Series) -> float:
        """The volatility at a series' strike, in its own expiry or else in the nearest one that implies any."""
        day, time = series.expires_at
        for expiry in sorted(self._markets, key=lambda other: (abs(other[0] - day), other[1] != time, other)):
            if volatility := self._at_strike(expiry, series.strike):
                return volatility
        return fitting.smile(self._spot, series.strike)

    def _at_strike(self, expiry: Expiry, strike: Price) -> float | None:
        """What a strike implies, or else a straight line between its neighbours, which is level beyond the last."""
        if strike in self._markets[expiry] and (own := self._implied_at(expiry, strike)):
            return own
        strikes = sorted(self._markets[expiry])
        place = bisect_left(strikes, strike)
        below, above = self._first(expiry, reversed(strikes[:place])), self._first(expiry, strikes[place:])
        if below and above:
            return below[1] + (above[1] - below[1]) * (strike - below[0]) / (above[0] - below[0])
        nearest = below or above
        return nearest[1] if nearest else None

    def _first(self, expiry: Expiry, strikes: Iterable[Price]) -> tuple[Price, float] | None:
        return next(((strike, found) for strike in strikes if (found := self._implied_at(expiry, strike))), None)

    def _implied_at(self, expiry: Expiry, strike: Price) -> float | None:
        """The mean of what the call and the put imply, in which the narrower market counts for more."""
        if (expiry, strike) not in self._implied:
            total = weights = 0.0
            for series, market in self._markets[expiry][strike]:
                # A bid with no time value in it leaves the volatility anywhere from zero upwards.
                is_telling = self._moment.implied(series, self._spot, market.bid)
                if is_telling and (volatility := self._moment.implied(series, self._spot, market.mid)):
                    weight = max(market.spread or 0, PENNY) ** -2
                    total, weights = total + weight * volatility, weights + weight
            self._implied[expiry, strike] = total / weights if weights else None
        return self._implied[expiry, strike]
