"""What each series is worth at any stock price and volatility, fitted to the markets as they were first found."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import Final, NamedTuple

from msgspec import Struct

from floor.analysis.valuation import fitting, pricing
from floor.analysis.valuation.announcements import Announcement
from floor.analysis.valuation.conditions import Conditions
from floor.analysis.valuation.surface import Expiry, Surface, level_share
from floor.basics.house import INTEREST_RATE, LEAST_INCREMENT
from floor.basics.orders import Top
from floor.basics.prices import DOLLAR, WIDER_TICKS_FROM, Price, tick_at
from floor.basics.series import Series
from floor.basics.settings import Settings
from floor.basics.volatility import LEAST_LEVEL, MOST_LEVEL, POINT, Volatility
from floor.exchange.engine.book import Book
from floor.exchange.engine.state import ExchangeState

INCREMENTS_IN_A_SPREAD: Final = 4
INCREMENTS_IN_A_VALUE: Final = 10
SKEW_REACH: Final = 2.0
"""The distance from the money, in tenths of the stock's price, beyond which skew stops growing."""
LEVEL_READ_AT: Final = 6 / 52
"""On a timed market, an underlying's level is read from the expiry that is nearest to this many years away."""
_HUNDREDTHS_IN_ONE: Final = 100 * POINT
_DEFAULT_VOLATILITY: Final = Volatility(round(pricing.DEFAULT_VOLATILITY * _HUNDREDTHS_IN_ONE))


class Valuation(Struct, frozen=True, gc=False):
    """The model's value, delta and vega of a series, for one share."""

    value: float
    """The value, in price units."""
    delta: float
    vega: float
    """The vega, in price units for a point of volatility."""
    increment: Price
    """The step in which traders think of the price: a tick, or several where its market was found wide."""
    level_vega: float = 0.0
    """The change of value for a point of the underlying's level. On a timed market it can be less than the vega."""
    volatility: float = 0.0
    """The option's own volatility, as a fraction."""


class Fit(NamedTuple):
    volatility: float
    basis: float
    """What the model cannot explain of the price that was found, such as a dividend that has not been declared."""
    skew_share: float
    """How much of a change in skew falls on this strike."""
    level_share: float = 1.0
    """How much of a change in the underlying's level falls on this expiry."""


@dataclass
class FoundUnderlying:
    """One underlying as the model first found it. Its options are valued by how far it has moved since."""

    spot: float
    volatility: Volatility = _DEFAULT_VOLATILITY
    """The volatility of the option nearest the money: in the nearest expiry, or six weeks away on a timed market."""
    volatility_unit: int = POINT
    """The change of volatility that moves an option at the money by one increment."""
    by_expiry: dict[date | None, list[fitting.Found]] = field(default_factory=dict)
    surface: Surface | None = None
    """Its options' volatilities, if they were found on a timed market. Otherwise each is fitted to its own price."""
    level_shares: dict[Expiry, float] = field(default_factory=dict)


class Model:
    """The one pricing model of a market. The crowd, the marks and auto-quoting each give it their own inputs.

    It notes every market when it first sees it, and fits a series only when asked for its value.
    """

    def __init__(self) -> None:
        self.underlyings: dict[str, FoundUnderlying] = {}
        self.lead = FoundUnderlying(fitting.DEFAULT_SPOT)
        """The first underlying to be listed. A volatility that names no underlying is this one's."""
        self._found: dict[str, fitting.Found] = {}
        self._surveyed = (date.min, 0)  # the day of the last survey, and how many series were listed
        self._announcements: list[Announcement] = []
        self._last_announcement_at = 0
        self._fits: dict[str, Fit] = {}
        self._increments: dict[tuple[str, bool], Price] = {}  # by series, and whether it is at the larger tick
        self._settings = Settings()  # those that the increments were worked out under
        self._has_interest = False
        self._least_increment = 0

    def __len__(self) -> int:
        """How many series were listed at the last survey."""
        return self._surveyed[1]

    def __contains__(self, series: object) -> bool:
        return series in self._found

    def survey(self, exchange: ExchangeState) -> None:
        """Take in newly listed series."""
        if self._surveyed == (exchange.date, len(exchange.listing)):
            return
        self._surveyed = exchange.date, len(exchange.listing)
        new: defaultdict[str, list[Book]] = defaultdict(list)
        for book in exchange.listing:
            if book.name not in self._found:
                new[book.underlying].append(book)
        for symbol, books in new.items():
            self._take_in(exchange, symbol, books)

    def _take_in(self, exchange: ExchangeState, symbol: str, books: list[Book]) -> None:
        is_new, conditions = symbol not in self.underlyings, Conditions.of(exchange).kept()
        if is_new:
            self.underlyings[symbol] = FoundUnderlying(fitting.found_spot(exchange, symbol, books))
            self.lead = next(iter(self.underlyings.values()))
        underlying = self.underlyings[symbol]
        options = [book for book in books if book.series.right]
        for book in books:
            found = self._found[book.name] = fitting.Found(book.series, fitting.found_market(book), conditions)
            underlying.by_expiry.setdefault(book.series.expiry, []).append(found)
        if options and conditions.clock.day_length and not underlying.level_shares:
            markets = ((book.series, self._found[book.name].market) for book in options)
            underlying.surface = Surface(underlying.spot, conditions, markets)
        for book in options:
            if book.series.expires_at not in underlying.level_shares:
                underlying.level_shares[book.series.expires_at] = level_share(conditions.years_left(book.series))
        if is_new and options:
            self._read_the_level(exchange, underlying, options)

    def announce(self, announcement: Announcement) -> None:
        """Take notice of an announcement. Until it comes, it adds to the variance of the options that span it."""
        self._announcements.append(announcement)
        self._last_announcement_at = max(self._last_announcement_at, announcement.at)

    def announcements_due(self, symbol: str, now: int) -> list[Announcement]:
        """An underlying's announcements that are still to come, in the order in which notice was given."""
        if now >= self._last_announcement_at:
            return []
        names = (symbol, None) if self.underlyings.get(symbol) is self.lead else (symbol,)
        return [one for one in self._announcements if now < one.at and one.symbol in names]

    def in_step(self, symbol: str, leads: Volatility) -> Volatility:
        """An underlying's volatility, if it has moved by as many points as the lead's has."""
        found = self.underlyings[symbol]
        if found is self.lead:
            return leads
        return Volatility(found.volatility.level + leads.level - self.lead.volatility.level, leads.skew)

    def valuation(
        self, exchange: ExchangeState, book: Book, spot: float, volatility: Volatility, now: int
    ) -> Valuation:
        """A series' value at its underlying's price and volatility. The slow work is done once, in the fit."""
        series, register = book.series, exchange.register
        if exchange.settings is not self._settings:
            self._settings, self._increments = exchange.settings, {}
            self._has_interest = exchange.settings[INTEREST_RATE] > 0
            self._least_increment = exchange.settings[LEAST_INCREMENT]
        if series.right is None:
            return Valuation(spot, 1.0, 0.0, self._increment(exchange, book, spot))
        found_volatility, basis, of_skew, share = self._fits.get(book.name) or self._fit(book)
        rise = volatility.level - self.underlyings[book.underlying].volatility.level
        change = rise * share + volatility.skew * of_skew
        own_volatility = max(pricing.LEAST_VOLATILITY, found_volatility + change / _HUNDREDTHS_IN_ONE)
        years = exchange.options_clock.years_left(series, now)
        if now < self._last_announcement_at and (jumps := self._announced_variance(book, now)):
            between_jumps, own_volatility = own_volatility, math.sqrt(own_volatility**2 + jumps / years)
            share *= between_jumps / own_volatility
        has_carry = self._has_interest or register.dividends or register.growth
        price = Conditions.of(exchange, now).carry(series).value_delta_vega if has_carry else pricing.value_delta_vega
        value, delta, vega = price(series.right, spot, series.strike, years, own_volatility)
        value = value + basis if value > -basis else 0.0
        return Valuation(value, delta, vega, self._increment(exchange, book, value), vega * share, own_volatility)

    def _announced_variance(self, book: Book, now: int) -> float:
        return sum(one.move**2 for one in self.announcements_due(book.underlying, now) if one.is_within(book.series))

    def _increment(self, exchange: ExchangeState, book: Book, value: float) -> Price:
        key = book.name, value >= WIDER_TICKS_FROM
        if key not in self._increments:
            tick = tick_at(int(value), exchange.ticks(book))
            spread = self._found[book.name].market.spread or 0
            self._increments[key] = tick * max(1, spread // (INCREMENTS_IN_A_SPREAD * tick))
        increment = self._increments[key]
        if self._least_increment and book.series.right:
            # The setting is for the lead underlying. A cheaper stock, or a cheap option, moves less.
            least = self._least_increment * self.underlyings[book.underlying].spot / self.lead.spot
            tick = tick_at(int(value), exchange.ticks(book))
            return max(increment, tick * round(min(least, value / INCREMENTS_IN_A_VALUE) / tick))
        return increment

    def _read_the_level(self, exchange: ExchangeState, found: FoundUnderlying, options: list[Book]) -> None:
        def distance(book: Book) -> tuple[bool, float, float]:
            expiry = book.series.expiry or exchange.date
            how_far = abs(exchange.years_left(book.series) - LEVEL_READ_AT) if found.surface else expiry.toordinal()
            return expiry < exchange.date, how_far, abs(book.series.strike - found.spot)

        nearest = min(options, key=distance)
        tenths = round(self._fit(nearest).volatility * 1_000)
        found.volatility = Volatility(min(max(tenths * POINT // 10, LEAST_LEVEL), MOST_LEVEL))
        at_the_money = self.valuation(exchange, nearest, found.spot, found.volatility, exchange.now)
        points = at_the_money.increment / max(at_the_money.level_vega, DOLLAR / 1_000)
        found.volatility_unit = max(1, min(round(points * POINT), found.volatility.level // 30))

    def _fit(self, book: Book) -> Fit:
        series, underlying, found = book.series, self.underlyings[book.underlying], self._found[book.name]
        of_skew = skew_share(underlying.spot, series.strike)
        if underlying.surface:
            fit = Fit(underlying.surface.volatility(series), 0.0, of_skew, underlying.level_shares[series.expires_at])
        else:
            volatility = fitting.found_volatility(found, underlying.spot, _lenders(underlying, series))
            value = found.conditions.value(series, underlying.spot, volatility)
            fit = Fit(volatility, _found_price(found.market, value) - value, of_skew)
        self._fits[book.name] = fit
        return fit


def skew_share(spot: float, strike: Price) -> float:
    """How much of a skew falls on a strike: about 1 where it is a tenth below the stock's price, and -1 above."""
    return max(-SKEW_REACH, min(SKEW_REACH, 10 * math.log(spot / strike)))


def _lenders(underlying: FoundUnderlying, series: Series) -> list[fitting.Found]:
    """The series that may lend a volatility: those of its own expiry, if any of them has a bid."""
    same = underlying.by_expiry[series.expiry]
    if any(other.market.bid for other in same):
        return same
    return [other for expiry in underlying.by_expiry.values() for other in expiry]


def _found_price(market: Top, value: float) -> float:
    """A market's midpoint or, if it is one-sided, the model's value kept above the bid or well below the offer."""
    if market.mid:
        return market.mid
    if market.ask:
        return min(max(value, 0), 0.75 * market.ask)
    return max(value, market.bid or 0)
