"""The pricing model, applied to a floor as it stands."""

from collections import defaultdict
from collections.abc import Sequence

from floor.analysis.valuation import pricing
from floor.analysis.valuation.conditions import Conditions
from floor.analysis.valuation.marks import Marks, displayed_price
from floor.analysis.valuation.positions import Account
from floor.analysis.valuation.pricing import ShareGreeks
from floor.basics.prices import DOLLAR, Price
from floor.basics.series import Series, option
from floor.exchange.engine.book import Book
from floor.exchange.engine.state import ExchangeState


def spot(exchange: ExchangeState, book: Book) -> Price | None:
    """The price of a series' underlying."""
    return price_of(exchange, book.underlying)


def price_of(exchange: ExchangeState, symbol: str) -> Price | None:
    """An underlying's price: its own quote's midpoint, or the stock's mark if it trades here."""
    quote = exchange.underlyings.get(symbol)
    if quote and (price := quote.price):
        return price
    stock = exchange.listing.books.get(symbol)
    return (displayed_price(stock) or None) if stock else None


def volatility(exchange: ExchangeState, book: Book, underlying: Price) -> float:
    """The volatility that an option's displayed price implies, or a stand-in if it implies none."""
    conditions = Conditions.of(exchange)
    implied = conditions.implied(book.series, underlying, displayed_price(book))
    return implied or _stand_in(exchange, conditions, book.series, underlying)


def _stand_in(exchange: ExchangeState, conditions: Conditions, series: Series, underlying: Price) -> float:
    """With carry or on a timed market, what the call or put opposite an option implies. Otherwise, the default."""
    if series.expiry and (conditions.clock.day_length or not conditions.carry(series).is_free):
        opposite = option(series.root, series.expiry, "P" if series.right == "C" else "C", series.strike)
        book = exchange.listing.books.get(opposite.name)
        if book and (implied := conditions.implied(opposite, underlying, displayed_price(book))):
            return implied
    return pricing.DEFAULT_VOLATILITY


def share_figures(exchange: ExchangeState, book: Book) -> tuple[float | None, ShareGreeks] | None:
    """An option's implied volatility, if it has one, and its Greeks for one share, at the displayed midpoint.

    None for a stock, or while the underlying has no price.
    """
    series, underlying, conditions = book.series, spot(exchange, book), Conditions.of(exchange)
    if series.right is None or underlying is None:
        return None
    implied = conditions.implied(series, underlying, displayed_price(book))
    used = implied or _stand_in(exchange, conditions, series, underlying)
    terms = series.right, underlying / DOLLAR, series.strike / DOLLAR, conditions.years_left(series), used
    return implied, conditions.carry(series, DOLLAR).greeks(*terms, conditions.days_in_a_year)


def position_greeks(exchange: ExchangeState, book: Book, qty: int) -> ShareGreeks | None:
    """A position's Greeks (delta and gamma in shares, vega and theta in dollars), or None with no stock price."""
    if book.series.right is None:
        return ShareGreeks(delta=qty)
    figures = share_figures(exchange, book)
    return ShareGreeks(*(greek * qty * book.series.multiplier for greek in figures[1])) if figures else None


def account_greeks(exchange: ExchangeState, account: Account, marks: Marks | None = None) -> list[ShareGreeks | None]:
    """The Greeks of each holding. Where there are marks, delta and vega are theirs, as they are for the limits."""
    all_greeks = []
    for held in account.holdings:
        book = exchange.listing.books.get(held.series.name)
        greeks = position_greeks(exchange, book, held.qty) if book else ShareGreeks(delta=held.qty)
        if greeks and marks and marks.volatility:
            mark, shares = marks.of(exchange, held.series.name), held.qty * held.series.multiplier
            greeks = greeks._replace(delta=shares * mark.delta, vega=shares * mark.vega / DOLLAR)
        all_greeks.append(greeks)
    return all_greeks


def greeks_by_underlying(account: Account, each: Sequence[ShareGreeks | None]) -> dict[str, ShareGreeks | None]:
    """Add up the result of `account_greeks` for each underlying. A total is None if any part of it is unknown."""
    parts: defaultdict[str, list[ShareGreeks | None]] = defaultdict(list)
    for held, greeks in zip(account.holdings, each, strict=True):
        parts[held.series.underlying].append(greeks)
    return {symbol: _total(parts[symbol]) for symbol in sorted(parts)}


def _total(parts: list[ShareGreeks | None]) -> ShareGreeks | None:
    known = [greeks for greeks in parts if greeks]
    return ShareGreeks(*map(sum, zip(*known, strict=True))) if len(known) == len(parts) else None
