"""The pricing model, applied to a floor as it stands."""

from collections import defaultdict
from collections.abc import Sequence

from floor.analysis.valuation import fitting, pricing
from floor.analysis.valuation.marks import Marks, displayed_price
from floor.analysis.valuation.positions import Account
from floor.analysis.valuation.pricing import Greeks
from floor.basics.prices import DOLLAR, Price
from floor.exchange.engine.book import Book
from floor.exchange.engine.state import ExchangeState


def spot(exchange: ExchangeState, book: Book) -> Price | None:
    """The underlying's price: its own quote's midpoint, or the stock's mark if it trades here."""
    quote = exchange.underlyings.get(book.underlying)
    if quote and (price := quote.price):
        return price
    stock = exchange.listing.books.get(book.underlying)
    return (displayed_price(stock) or None) if stock else None


def volatility(exchange: ExchangeState, book: Book, underlying: Price) -> float:
    """The volatility that an option's displayed price implies, or the default if it implies none."""
    price = displayed_price(book)
    return fitting.Conditions.of(exchange).implied(book.series, underlying, price) or pricing.DEFAULT_VOLATILITY


def position_greeks(exchange: ExchangeState, book: Book, qty: int) -> Greeks | None:
    """A position's Greeks (delta and gamma in shares, vega and theta in dollars), or None with no stock price."""
    series, underlying = book.series, spot(exchange, book)
    if series.right is None or series.expiry is None:
        return Greeks(delta=qty)
    if underlying is None:
        return None
    years = exchange.years_left(series)
    implied = volatility(exchange, book, underlying)
    each = pricing.greeks(series.right, underlying / DOLLAR, series.strike / DOLLAR, years, implied)
    return Greeks(*(greek * qty * series.multiplier for greek in each))


def account_greeks(exchange: ExchangeState, account: Account, marks: Marks | None = None) -> list[Greeks | None]:
    """The Greeks of each holding. Where there are marks, delta and vega are theirs, as they are for the limits."""
    all_greeks = []
    for held in account.holdings:
        book = exchange.listing.books.get(held.series.name)
        greeks = position_greeks(exchange, book, held.qty) if book else Greeks(delta=held.qty)
        if greeks and marks and marks.volatility:
            mark, shares = marks.of(exchange, held.series.name), held.qty * held.series.multiplier
            greeks = greeks._replace(delta=shares * mark.delta, vega=shares * mark.vega / DOLLAR)
        all_greeks.append(greeks)
    return all_greeks


def greeks_by_underlying(account: Account, each: Sequence[Greeks | None]) -> dict[str, Greeks | None]:
    """Add up the result of `account_greeks` for each underlying. A total is None if any part of it is unknown."""
    parts: defaultdict[str, list[Greeks | None]] = defaultdict(list)
    for held, greeks in zip(account.holdings, each, strict=True):
        parts[held.series.underlying].append(greeks)
    return {symbol: _total(parts[symbol]) for symbol in sorted(parts)}


def _total(parts: list[Greeks | None]) -> Greeks | None:
    known = [greeks for greeks in parts if greeks]
    return Greeks(*map(sum, zip(*known, strict=True))) if len(known) == len(parts) else None
