"""A volatility for every option: the market's curve, or a member's own, which may differ in each expiry."""

import datetime
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import Final, NamedTuple, TypeAlias

from floor.analysis.valuation import greeks, pricing
from floor.analysis.valuation.conditions import Conditions
from floor.analysis.valuation.marks import Marks
from floor.analysis.valuation.model import Model, skew_share
from floor.basics.errors import InputError
from floor.basics.series import MONTHS, Series
from floor.basics.volatility import MOST_LEVEL, POINT, Volatility
from floor.exchange.engine.book import Book
from floor.exchange.engine.state import ExchangeState

HUNDREDTHS_IN_ONE: Final = 100 * POINT
_NO_SHIFT: Final = Volatility(0)
_NAMED_IN_AN_ERROR: Final = 6


class Expiry(NamedTuple):
    """The options on one underlying that expire on one day."""

    symbol: str
    day: datetime.date


Shifts: TypeAlias = Mapping[Expiry, Volatility]
"""What a member adds to their level and skew in each expiry that they have set by itself."""


class Worth(NamedTuple):
    value: float
    """The value of one share, in price units."""
    volatility: float
    """The option's volatility, as a fraction."""


class VolatilityCurve(NamedTuple):
    """A level and a skew for the lead underlying, and a shift for any expiry.

    With marks, the curve has the shape of the market's smile. Without them it is flat, apart from its skew.
    """

    volatility: Volatility
    shifts: Shifts

    def shift_of(self, expiry: Expiry) -> Volatility:
        return self.shifts.get(expiry, _NO_SHIFT)

    def for_the_model(self, model: Model, series: Series) -> Volatility:
        """The level and skew at which the model values a series on this curve."""
        return self._shifted(model.in_step(series.underlying, self.volatility), series)

    def _shifted(self, volatility: Volatility, series: Series) -> Volatility:
        shift = self.shifts and series.expiry and self.shifts.get(Expiry(series.underlying, series.expiry))
        return Volatility(volatility.level + shift.level, volatility.skew + shift.skew) if shift else volatility

    def worth(self, exchange: ExchangeState, marks: Marks, book: Book) -> Worth | None:
        """An option's value on this curve. None for a stock, or while the underlying has no price."""
        series, spot = book.series, spot_of(exchange, marks, book.underlying)
        if series.right is None or spot is None:
            return None
        if book.name in marks.model:
            now = marks.as_of if marks.volatility else exchange.now
            found = marks.model.valuation(exchange, book, spot, self.for_the_model(marks.model, series), now)
            return Worth(found.value, found.volatility)
        own = self._shifted(self.volatility, series)
        hundredths = own.level + own.skew * skew_share(spot, series.strike)
        volatility = max(pricing.LEAST_VOLATILITY, hundredths / HUNDREDTHS_IN_ONE)
        return Worth(Conditions.of(exchange).value(series, spot, volatility), volatility)

    def at_the_money(self, exchange: ExchangeState, marks: Marks, books: Sequence[Book]) -> int | None:
        """The volatility at the stock's price, in hundredths of a point, among one expiry's `options_by_expiry`."""
        spot = spot_of(exchange, marks, books[0].underlying)
        if books[0].name not in marks.model:
            return self._shifted(self.volatility, books[0].series).level
        if spot is None:
            return None
        either_side = around(books, spot)
        points = [(book.series.strike, self.worth(exchange, marks, book)) for book in either_side]
        return round(HUNDREDTHS_IN_ONE * between([(x, one.volatility) for x, one in points if one], spot))

    def with_expiry(self, exchange: ExchangeState, marks: Marks, expiry: Expiry, wanted: Volatility) -> Shifts:
        """The shifts that give one expiry this skew and this volatility at the money, and leave the others alone."""
        books = options_by_expiry(exchange, expiry.symbol)[expiry.day]

        def shifted(level: int) -> Shifts:
            return {**self.shifts, expiry: Volatility(level, wanted.skew - self.volatility.skew)}

        def reached(level: int) -> int:
            return self._replace(shifts=shifted(level)).at_the_money(exchange, marks, books) or 0

        # A far expiry follows only part of the level, and an announcement adds to it, so the shift is searched for.
        levels = range(-8 * MOST_LEVEL, 8 * MOST_LEVEL)
        least = reached(levels[0]) + 1
        return shifted(levels[0] + bisect_left(levels, max(wanted.level, least), key=reached))


def markets_volatility(marks: Marks) -> Volatility | None:
    """The lead underlying's published volatility or, in the moment before a crowd publishes one, what it found."""
    return marks.volatility or (marks.model.lead.volatility if marks.model.underlyings else None)


def spot_of(exchange: ExchangeState, marks: Marks, symbol: str) -> float | None:
    """An underlying's price: the one that the marks use or, without marks, the one on display."""
    if marks.volatility and symbol in marks.model.underlyings:
        return marks.spot(symbol)
    return greeks.price_of(exchange, symbol)


def around(books: Sequence[Book], spot: float) -> Sequence[Book]:
    """Of options in order of strike, the nearest on each side of a price."""
    place = bisect_left(books, spot, key=lambda book: book.series.strike)
    return books[max(0, place - 1) : place + 1]


def between(points: Sequence[tuple[float, float]], x: float) -> float:
    """The height at `x` of straight lines through some points, which stay level beyond the first and the last."""
    place = bisect_left(points, x, key=lambda point: point[0])
    if place in (0, len(points)):
        return points[min(place, len(points) - 1)][1]
    (left, low), (right, high) = points[place - 1], points[place]
    return low + (high - low) * (x - left) / (right - left)


def options_by_expiry(exchange: ExchangeState, symbol: str) -> dict[datetime.date, list[Book]]:
    """An underlying's options for each expiry, soonest first and in order of strike. Adjusted ones are left out."""
    by_expiry: dict[datetime.date, list[Book]] = {}
    for book in exchange.listing:
        if book.underlying == symbol and book.series.expiry and not book.series.is_adjusted:
            by_expiry.setdefault(book.series.expiry, []).append(book)
    return {day: sorted(by_expiry[day], key=lambda book: book.series.strike) for day in sorted(by_expiry)}


def find_expiry(exchange: ExchangeState, text: str, symbol: str | None) -> Expiry:
    """The one listed expiry that a date or a month names. With no symbol, it is the first underlying's with options."""
    with_options = dict.fromkeys(book.underlying for book in exchange.listing if book.series.expiry)
    if not with_options:
        raise InputError("no options are listed, so there is no expiry to set")
    symbol = symbol or next(iter(with_options))
    if symbol not in with_options:
        raise InputError(f"no options on {symbol} are listed", f"There are options on {', '.join(with_options)}.")
    listed = list(options_by_expiry(exchange, symbol))
    fits = [day for day in listed if text in (day.isoformat(), MONTHS[day.month - 1])]
    if len(fits) == 1:
        return Expiry(symbol, fits[0])
    choices = fits or listed
    dates = ", ".join(map(str, choices[:_NAMED_IN_AN_ERROR])) + (" and more" if choices[_NAMED_IN_AN_ERROR:] else "")
    cause = f"{symbol} has {len(fits)} expiries in {text}" if fits else f"{symbol} has no {text} expiry"
    raise InputError(cause, f"Choose from {dates}.")
