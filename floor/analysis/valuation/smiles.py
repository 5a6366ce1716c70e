"""The smile of one expiry: at each strike, the volatility of the market's bid and offer, and a member's own."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Final, NamedTuple

from floor.analysis.valuation.conditions import Conditions
from floor.analysis.valuation.curves import HUNDREDTHS_IN_ONE, Expiry, VolatilityCurve, between, spot_of
from floor.analysis.valuation.marks import Marks, displayed_price
from floor.basics.prices import Price
from floor.basics.volatility import Volatility
from floor.exchange.engine.book import Book
from floor.exchange.engine.state import ExchangeState

MOST_STRIKES: Final = 21
"""A smile has this many strikes nearest the money, and any other at which the member has a position."""


class Strike(NamedTuple):
    """One strike of a smile. Volatilities are in hundredths of a point, and None where a price implies none."""

    price: Price
    bid: int | None
    offer: int | None
    market: int | None
    """The volatility of the mark or, on a floor without marks, of the displayed midpoint."""
    own: int | None
    position: int
    """The member's calls and puts together, since both gain alike from volatility."""


class Smile(NamedTuple):
    expiry: Expiry
    spot: float
    strikes: Sequence[Strike]
    market: int | None
    """The market's volatility at the money."""
    own: Volatility | None
    """The member's volatility at the money, and their skew."""


def smile(
    exchange: ExchangeState, marks: Marks, books: Sequence[Book], curve: VolatilityCurve | None, held: Mapping[str, int]
) -> Smile | None:
    """The smile of one of `options_by_expiry`, or None while the underlying has no price."""
    symbol, day = books[0].underlying, books[0].series.expiry
    spot = spot_of(exchange, marks, symbol)
    if not (spot and day):
        return None
    conditions = Conditions.of(exchange)
    by_strike = {strike: list(same) for strike, same in groupby(books, lambda book: book.series.strike)}
    nearest = set(sorted(by_strike, key=lambda strike: abs(strike - spot))[:MOST_STRIKES])
    strikes = []
    for strike, same in by_strike.items():
        if strike not in nearest and not any(book.name in held for book in same):
            continue
        # The option that is out of the money has the narrower market, and its price is all time value.
        book = min(
            same, key=lambda one: (not displayed_price(one) and not marks.volatility, one.series.intrinsic(round(spot)))
        )
        bid, offer = (conditions.implied(book.series, spot, price) for price in (book.shown.bid, book.shown.ask))
        market = marks.of(exchange, book.name).volatility or conditions.implied(
            book.series, spot, displayed_price(book) or None
        )
        own = curve.worth(exchange, marks, book) if curve else None
        figures = (
            round(one * HUNDREDTHS_IN_ONE) if one else None for one in (bid, offer, market, own and own.volatility)
        )
        bid_at, offer_at, market_at, own_at = figures
        strikes.append(Strike(strike, bid_at, offer_at, market_at, own_at, sum(held.get(one.name, 0) for one in same)))

    expiry, known = Expiry(symbol, day), [(strike.price, strike.market) for strike in strikes if strike.market]
    level = curve.at_the_money(exchange, marks, books) if curve else None
    own_at_the_money = (
        Volatility(level, curve.volatility.skew + curve.shift_of(expiry).skew) if curve and level else None
    )
    return Smile(expiry, spot, strikes, round(between(known, spot)) if known else None, own_at_the_money)
