"""What each series is worth at any stock price and volatility, fitted to the markets as they were first found."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import Final, NamedTuple

from msgspec import Struct

from floor.analysis.valuation import fitting, pricing
from floor.basics.orders import Top
from floor.basics.prices import DOLLAR, WIDER_TICKS_FROM, Price, tick_at
from floor.basics.settings import Settings
from floor.basics.volatility import LEAST_LEVEL, MOST_LEVEL, POINT, Volatility
from floor.exchange.engine.book import Book
from floor.exchange.engine.state import ExchangeState

INCREMENTS_IN_A_SPREAD: Final = 4
SKEW_REACH: Final = 2.0
"""The distance from the money, in tenths of the stock's price, beyond which skew stops growing."""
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


class Fit(NamedTuple):
    volatility: float
    basis: float
    """What the model cannot explain of the price that was found, such as a dividend."""
    skew_share: float
    """How much of a change in skew falls on this strike."""


@dataclass
class FoundUnderlying:
    """One underlying as the model first found it. Its options are valued by how far it has moved since."""

    spot: float
    volatility: Volatility = _DEFAULT_VOLATILITY
    """The volatility of the option nearest the money, in the nearest expiry."""
    volatility_unit: int = POINT
    """The change of volatility that moves an option at the money by one increment."""
    by_expiry: dict[date | None, list[str]] = field(default_factory=dict)


class Model:
    """The one pricing model of a market. The crowd, the marks and auto-quoting each give it their own inputs.

    It notes every market when it first sees it, and fits a series only when asked for its value.
    """

    def __init__(self) -> None:
        self.underlyings: dict[str, FoundUnderlying] = {}
        self.lead = FoundUnderlying(fitting.DEFAULT_SPOT)
        """The first underlying to be listed. A volatility that names no underlying is this one's."""
        self._found: dict[str, Top] = {}
        self._found_at: dict[str, int] = {}
        self._fits: dict[str, Fit] = {}
        self._increments: dict[tuple[str, bool], Price] = {}  # by series, and whether it is at the larger tick
        self._increments_under = Settings()

    def __len__(self) -> int:
        return len(self._found)

    def __contains__(self, series: object) -> bool:
        return series in self._found

    def survey(self, exchange: ExchangeState) -> None:
        """Take in newly listed series."""
        if len(exchange.listing) == len(self._found):
            return
        new: defaultdict[str, list[Book]] = defaultdict(list)
        for book in exchange.listing:
            if book.name not in self._found:
                self._found[book.name] = fitting.found_market(book)
                self._found_at[book.name] = exchange.now
                new[book.underlying].append(book)
        for symbol, books in new.items():
            is_new = symbol not in self.underlyings
            if is_new:
                self.underlyings[symbol] = FoundUnderlying(fitting.found_spot(exchange, symbol, books))
            for book in books:
                self.underlyings[symbol].by_expiry.setdefault(book.series.expiry, []).append(book.name)
            if is_new:
                self._read_the_level(exchange, self.underlyings[symbol], books)
        self.lead = next(iter(self.underlyings.values()))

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
        series = book.series
        if series.right is None:
            return Valuation(spot, 1.0, 0.0, self._increment(exchange, book, spot))
        found_volatility, basis, skew_share = self._fits.get(book.name) or self._fit(exchange, book)
        change = volatility.level - self.underlyings[book.underlying].volatility.level + volatility.skew * skew_share
        own_volatility = max(pricing.LEAST_VOLATILITY, found_volatility + change / _HUNDREDTHS_IN_ONE)
        years = exchange.options_clock.years_left(series, now)
        value, delta, vega = pricing.value_delta_vega(series.right, spot, series.strike, years, own_volatility)
        value = max(0.0, value + basis)
        return Valuation(value, delta, vega, self._increment(exchange, book, value))

    def _increment(self, exchange: ExchangeState, book: Book, value: float) -> Price:
        if exchange.settings is not self._increments_under:
            self._increments_under, self._increments = exchange.settings, {}
        key = book.name, value >= WIDER_TICKS_FROM
        if key not in self._increments:
            tick = tick_at(int(value), exchange.ticks(book))
            spread = self._found[book.name].spread or 0
            self._increments[key] = tick * max(1, spread // (INCREMENTS_IN_A_SPREAD * tick))
        return self._increments[key]

    def _read_the_level(self, exchange: ExchangeState, found: FoundUnderlying, books: list[Book]) -> None:
        def distance(book: Book) -> tuple[bool, date, float]:
            expiry = book.series.expiry or exchange.date
            return expiry < exchange.date, expiry, abs(book.series.strike - found.spot)

        nearest = min((book for book in books if book.series.right), key=distance, default=None)
        if nearest is None:
            return
        tenths = round(self._fit(exchange, nearest).volatility * 1_000)
        found.volatility = Volatility(min(max(tenths * POINT // 10, LEAST_LEVEL), MOST_LEVEL))
        at_the_money = self.valuation(exchange, nearest, found.spot, found.volatility, exchange.now)
        points = at_the_money.increment / max(at_the_money.vega, DOLLAR / 1_000)
        found.volatility_unit = max(1, min(round(points * POINT), found.volatility.level // 30))

    def _fit(self, exchange: ExchangeState, book: Book) -> Fit:
        series, spot, found_at = book.series, self.underlyings[book.underlying].spot, self._found_at[book.name]
        volatility = fitting.found_volatility(exchange, series, spot, found_at, self._found, self._lenders(book))
        years = exchange.options_clock.years_left(series, found_at)
        value = fitting.model_value(series, spot, years, volatility)
        basis = _found_price(self._found[book.name], value) - value
        tenths_below_the_money = 10 * math.log(spot / series.strike)
        skew_share = max(-SKEW_REACH, min(SKEW_REACH, tenths_below_the_money))
        self._fits[book.name] = Fit(volatility, basis, skew_share)
        return self._fits[book.name]

    def _lenders(self, book: Book) -> list[str]:
        """The series that may lend a volatility: those of its own expiry, if any of them has a bid."""
        by_expiry = self.underlyings[book.underlying].by_expiry
        same = by_expiry[book.series.expiry]
        if any(self._found[name].bid for name in same):
            return same
        return [name for names in by_expiry.values() for name in names]


def _found_price(market: Top, value: float) -> float:
    """A market's midpoint or, if it is one-sided, the model's value kept above the bid or well below the offer."""
    if market.mid:
        return market.mid
    if market.ask:
        return min(max(value, 0), 0.75 * market.ask)
    return max(value, market.bid or 0)
