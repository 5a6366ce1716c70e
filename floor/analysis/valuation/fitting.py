"""Reading a stock's price and each option's volatility from the markets as they are found."""

import math
from collections.abc import Iterable
from itertools import islice
from statistics import median
from typing import Final, NamedTuple

from floor.analysis.valuation import pricing
from floor.analysis.valuation.conditions import Conditions
from floor.basics.orders import Top
from floor.basics.prices import DOLLAR, Price
from floor.basics.series import Series
from floor.exchange.engine.book import Book
from floor.exchange.engine.state import ExchangeState

DEFAULT_SPOT: Final = 50 * DOLLAR
WITNESSES: Final = 15
"""How many quoted options are used to estimate the price of a stock that has no quote."""
NEIGHBOURS: Final = 8


class Found(NamedTuple):
    """A series' market as it was first seen."""

    series: Series
    market: Top
    conditions: Conditions


def smile(spot: float, strike: Price) -> float:
    """The volatility of an option about which nothing is known: higher for low strikes, and in both wings."""
    moneyness = max(-0.5, min(0.5, math.log(strike / spot)))
    return pricing.DEFAULT_VOLATILITY - 0.25 * moneyness + 0.8 * moneyness**2


def model_value(series: Series, spot: float, years: float, volatility: float) -> float:
    """The model's value of a series with no carry, in price units. A stock is worth its own price."""
    return pricing.value(series.right, spot, series.strike, years, volatility) if series.right else spot


def found_market(book: Book) -> Top:
    """A series' two-sided quote of median width, or else its best prices. Orders come and go inside a quote."""
    quotes = [book.quoted_by(name) for name in book.asks.quotes if name in book.bids.quotes]
    return sorted(quotes, key=lambda quote: quote.spread or 0)[(len(quotes) - 1) // 2] if quotes else book.top()


def found_spot(exchange: ExchangeState, symbol: str, books: list[Book]) -> float:
    """A stock's price: from its own quote, or failing that from what its options suggest."""
    stock = exchange.listing.books.get(symbol)
    for market in (exchange.underlyings.get(symbol), stock and stock.top()):
        if market and (price := market.price):
            return price
    options = [book for book in books if book.series.right]
    suggested = (_spot_that_gives(exchange, book.series, mid) for book in options if (mid := book.top().mid))
    guesses = list(islice(suggested, WITNESSES)) or [book.series.strike for book in options]
    if guesses:
        return median(guesses)
    return stock.last if stock and stock.last else DEFAULT_SPOT


def _spot_that_gives(exchange: ExchangeState, series: Series, price: Price) -> float:
    low, high = series.strike / 100, 2.0 * (series.strike + price)
    conditions = Conditions.of(exchange)
    for _ in range(30):
        spot = (low + high) / 2
        too_dear = conditions.value(series, spot, smile(spot, series.strike)) > price
        low, high = (low, spot) if too_dear == (series.right == "C") else (spot, high)
    return low


def found_volatility(found: Found, spot: float, lenders: Iterable[Found]) -> float:
    """The volatility that a series' own market implies, or else that of the nearest of `lenders` to imply one."""
    series, market, conditions = found
    if own := conditions.implied(series, spot, market.mid):
        return own

    def distance(other: Found) -> tuple[int, int]:
        days = ((other.series.expiry or conditions.clock.today) - (series.expiry or conditions.clock.today)).days
        return abs(days), abs(other.series.strike - series.strike)

    neighbours = sorted((other for other in lenders if other.market.bid), key=distance)[:NEIGHBOURS]
    borrowed = (conditions.implied(other.series, spot, other.market.mid) for other in neighbours)
    return next(filter(None, borrowed), None) or smile(spot, series.strike)
