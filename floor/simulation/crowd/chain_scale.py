"""The limits, sizes and widths of a live day on an imported chain, which may be nothing like the built-in market."""

import datetime
import math
from typing import Final

from floor.analysis.valuation import pricing
from floor.basics.commands import ListSeries, Quote, Set, SetDate, Underlying, Venue
from floor.basics.house import CROWD_SIZE, DELTA_LIMIT, LEAST_INCREMENT, LIMIT_FINE, POSITION_LIMIT, VEGA_LIMIT
from floor.basics.prices import DOLLAR, PENNY, Price, format_price
from floor.basics.series import Series
from floor.basics.settings import Settings
from floor.basics.times import DEFAULT_DATE, SECOND, START_OF_DAY
from floor.exchange.engine.facilities import USUAL
from floor.exchange.engine.options_clock import OptionsClock
from floor.exchange.language.statements import News, Statement

USUAL_PRICE: Final = 50 * DOLLAR
USUAL_DAYS: Final = 44
"""The house's limits suit an option with this long to run, on a stock at the usual price."""
FEWEST_DAYS: Final = 21
"""The least life that is counted, since later expiries trade too."""
CROWD_SIZES: Final = ((40, 25), (8, 50))
"""From so many times the usual vega in a contract, the percentage of their usual sizes that people trade."""
MOVES_IN_AN_INCREMENT: Final = 1.2
"""An increment, in the stock's typical moves of one second, as it is in the built-in market."""
INCREMENTS_IN_THE_WIDEST: Final = 12


class ChainScale:
    """The opening lines under which a chain is about as hard to trade as the built-in market."""

    def __init__(self, chain: list[Statement], clock_settings: list[Set]) -> None:
        self._today = next((line.date for line in chain if isinstance(line, SetDate)), DEFAULT_DATE)
        self._clock = OptionsClock(self._today, START_OF_DAY, Settings({one.name: one.value for one in clock_settings}))
        self._spots = {line.symbol: line.bid for line in chain if isinstance(line, Underlying)}
        self._quotes = {line.series: line for line in chain if isinstance(line, Quote)}
        self._options = [one for line in chain if isinstance(line, ListSeries) for one in line.series if one.right]

    def statements(self, venue: Venue) -> list[Statement]:
        """The lines, without any setting that the venue has chosen for itself."""
        values = {**self._limits_and_sizes(), **self._widths()} if self._options else {}
        kept = {name: value for name, value in values.items() if name not in dict(venue.settings)}
        lines: list[Statement] = [Set(name, value) for name, value in kept.items()]
        if step := kept.get(LEAST_INCREMENT.name):
            lines.append(
                News(f"Quotes are wide on this fast day. Auto-quoting counts up to {format_price(step)} as a tick")
            )
        return lines

    def _limits_and_sizes(self) -> dict[str, int]:
        days: dict[str, int] = {}
        for series in self._options:
            left = max(FEWEST_DAYS, self._days_left(series))
            days[series.underlying] = min(left, days.get(series.underlying, left))
        vega = max(self._spot(symbol) / USUAL_PRICE * math.sqrt(left / USUAL_DAYS) for symbol, left in days.items())
        if 1 / 1.5 < vega < 1.5:
            return {}
        size = next((percent for least, percent in CROWD_SIZES if vega >= least), 100) / 100
        factors = dict.fromkeys((CROWD_SIZE, DELTA_LIMIT, POSITION_LIMIT), size)
        factors |= dict.fromkeys((VEGA_LIMIT, LIMIT_FINE), size * vega)
        return {one.name: _roughly(one.default * factor) for one, factor in factors.items() if factor != 1}

    def _widths(self) -> dict[str, int]:
        """Wider quotes, if the chain's own would be stale within a second on the day's clock."""
        symbol = self._options[0].underlying
        spot = self._spot(symbol)
        options = [one for one in self._options if one.underlying == symbol]
        for series in sorted(options, key=lambda one: (abs(self._days_left(one) - USUAL_DAYS), abs(one.strike - spot))):
            quote = self._quotes.get(series.name)
            if quote and quote.bid and quote.ask and series.right:
                price, years = (quote.bid + quote.ask) / 2 / DOLLAR, self._clock.years_left(series, START_OF_DAY)
                volatility = pricing.implied_volatility(
                    series.right, price, spot / DOLLAR, series.strike / DOLLAR, years
                )
                if volatility:
                    move = spot * volatility * math.sqrt(self._clock.years_a_millisecond * SECOND)
                    return _widths_for(PENNY * _roughly(MOVES_IN_AN_INCREMENT * move / PENNY), self._narrow_spread())
        return {}

    def _narrow_spread(self) -> Price:
        spreads = sorted(quote.ask - quote.bid for quote in self._quotes.values() if quote.bid and quote.ask)
        return spreads[len(spreads) // 10]

    def _spot(self, symbol: str) -> Price:
        return self._spots.get(symbol) or USUAL_PRICE

    def _days_left(self, series: Series) -> int:
        return ((series.expiry or datetime.date.max) - self._today).days


def _widths_for(increment: Price, spread: Price) -> dict[str, int]:
    if increment <= max(PENNY, spread * 2 // 3):
        return {}
    widest, limit = INCREMENTS_IN_THE_WIDEST * increment, USUAL.trading_width
    return {LEAST_INCREMENT.name: increment} | ({limit.name: widest} if widest > limit.default else {})


def _roughly(number: float) -> int:
    """A whole number above zero, to two significant figures."""
    return max(1, round(float(f"{number:.2g}")))
