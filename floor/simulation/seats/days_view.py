"""The part of a seat's view about several days: the calendar, tonight's clearing, and what last night did."""

import datetime
from collections import Counter
from typing import Final, Literal, TypeAlias

from msgspec import Struct

from floor.analysis.valuation.early_exercise import ExerciseChoice, early_exercise
from floor.analysis.valuation.exposure import exposures
from floor.basics.commands import Wait, WaitUntil
from floor.basics.events import ClearingEvent
from floor.basics.orders import NO_MARKET
from floor.basics.prices import PENNY, Price
from floor.basics.series import Series, stock
from floor.basics.times import day_number, next_weekday, played_by, time_at
from floor.exchange.engine import clearing
from floor.simulation.market.overnight import AtTheBell
from floor.simulation.seats.viewpoint import ViewPart

PINNED_WITHIN: Final = 0.005
"""A stock this near an expiring strike, as a share of it, leaves a short member unsure of being assigned."""
Assignment: TypeAlias = Literal["expected", "pinned", "possible", "unlikely"]


class AtStake(Struct, frozen=True):
    """One of the member's option positions that tonight's clearing will or could change."""

    series: Series
    held: int
    expires: bool
    is_cash_settled: bool
    in_the_money_by: Price | None
    """At the closing price, or before the close at the stock's quote. None if the stock has no price."""
    notice: int | None
    expected: int
    """The contracts that will be exercised or, for a short position, that are likely to be assigned."""
    early: ExerciseChoice | None
    """What a holder weighs, if there is any reason to exercise before the last day."""

    @property
    def assignment(self) -> Assignment:
        is_near = self.in_the_money_by is not None and abs(self.in_the_money_by) <= PINNED_WITHIN * self.series.strike
        if self.expires and is_near and not self.is_cash_settled:
            return "pinned"
        return "expected" if self.expected else "unlikely" if self.expires else "possible"

    @property
    def shares(self) -> int:
        """The shares that the expected contracts bring, which are negative if the member sells them."""
        buys = (self.series.right == "C") == (self.held > 0)
        return 0 if self.is_cash_settled else self.expected * self.series.multiplier * (1 if buys else -1)


class StockTonight(Struct, frozen=True):
    """What tonight is expected to do to the member's position in one underlying."""

    symbol: str
    price: Price | None
    dividend: Price
    shares_delivered: int
    shares_after: int
    deltas: tuple[int, int] | None
    """The member's delta now and after the clearing, on a floor that has marks."""


class StockOvernight(Struct, frozen=True):
    """One underlying's price, and the member's delta in it, at the close and then at the opening."""

    symbol: str
    prices: tuple[Price | None, Price | None]
    dividend: Price
    deltas: tuple[int, int]


class Overnight(Struct, frozen=True):
    """What the last night did to the member."""

    events: tuple[ClearingEvent, ...]
    stocks: tuple[StockOvernight, ...]
    profit: int


class DaysView(ViewPart):
    """Which day it is, and the member's part in the clearing."""

    # The calendar

    @property
    def number(self) -> int:
        return day_number(self._at.exchange.now)

    @property
    def planned(self) -> int | None:
        """How many days the market plays by itself, or None if it clears none."""
        return self._at.market.state.timetable.days

    @property
    def are_several(self) -> bool:
        return max(self.number, self.planned or 1) > 1

    @property
    def tomorrow(self) -> datetime.date | None:
        """The next day's date, if the market will go on to it by itself."""
        exchange = self._at.exchange
        return next_weekday(exchange.date) if self.number < (self.planned or 0) else None

    @property
    def clears_at(self) -> int | None:
        """When the clearing comes, if the floor has closed and is waiting for it."""
        state = self._at.market.state
        return state.next_stop if self.planned and state.exchange.phase == "closed" and not state.is_over else None

    @property
    def is_cleared(self) -> bool:
        return self._at.exchange.is_cleared

    @property
    def length(self) -> int:
        """How long the clock runs from the first opening to the last bell, without the nights."""
        state = self._at.market.state
        last_midnight = state.timetable.last_midnight(state.exchange.now)
        last_bell = min(last_midnight, state.timetable.closes_at(last_midnight - 1))
        return self.played_by(state.exchange.now) + self.time_until(last_bell)

    @property
    def last_midnight(self) -> int:
        """The time that no wait can reach."""
        return self._at.market.state.last_midnight

    def end_of(self, wait: Wait | WaitUntil) -> int:
        return self._at.market.state.end_of(wait)

    def time_until(self, time: int) -> int:
        """How long the clock will run until some time, without the nights."""
        return self._at.market.state.timetable.time_between(self._at.exchange.now, time)

    def played_by(self, time: int) -> int:
        """How long the clock had run by some time, without the nights."""
        return played_by(time, self._at.exchange.register.evenings)

    def ago(self, millis: int) -> int:
        """The time that the clock showed so long ago, not counting the nights."""
        return time_at(self.played_by(self._at.exchange.now) - millis, self._at.exchange.register.evenings)

    def series_named(self, name: str) -> Series:
        """A series by its canonical name, even if it has expired."""
        return self._at.exchange.register.series_named(name)

    # Tonight

    @property
    def at_stake(self) -> list[AtStake]:
        """The positions that expire tonight, and then those that could be exercised or assigned early."""
        return self._at.cached("at stake", self._find_at_stake)

    def _find_at_stake(self) -> list[AtStake]:
        held = self._at.market.state.positions.open_positions(self._at.member or "")
        options = [(series, qty) for name, qty in held.items() if (series := self.series_named(name)).right]
        found = [] if self.is_cleared else list(filter(None, (self._stake(*one) for one in options)))

        def place(one: AtStake) -> tuple[object, ...]:
            pays_early = bool(one.early and one.early.pays)
            return not one.expires, not pays_early, one.series.expires_at, one.series.right, one.series.strike

        return sorted(found, key=place)

    def _stake(self, series: Series, held: int) -> AtStake | None:
        exchange, price = self._at.exchange, self._settling_price(series)
        money = None if price is None else clearing.in_the_money_by(series, price)
        expires, in_cash = clearing.expires_tonight(exchange, series), clearing.is_cash_settled(exchange, series)
        notice = exchange.notices.get((self._at.member or "", series.name)) if held > 0 else None
        if not expires and (in_cash or not (notice or (money or 0) > 0)):
            return None
        early = None if expires else early_exercise(exchange, self._at.market.state.positions.marks, series)
        is_automatic = clearing.is_exercised_by_exception(exchange, series, price)
        if held < 0:
            expected = -held if is_automatic or (early and early.pays) else 0
        else:
            expected = min(held, notice) if notice is not None else held if is_automatic else 0
        return AtStake(series, held, expires, in_cash, money, notice, expected, early)

    def _settling_price(self, series: Series) -> Price | None:
        exchange = self._at.exchange
        price = clearing.closing_price(exchange, series)
        if price is None and exchange.phase != "closed":
            mid = exchange.underlyings.get(series.underlying, NO_MARKET).mid
            return mid and mid // PENNY * PENNY
        return price

    @property
    def stocks_tonight(self) -> list[StockTonight]:
        """Each underlying in which the member has a position."""
        exchange, positions, member = self._at.exchange, self._at.market.state.positions, self._at.member or ""
        delivered: Counter[str] = Counter()
        delta_leaving: dict[str, float] = {}
        for one in self.at_stake:
            symbol = one.series.underlying
            delivered[symbol] += one.shares
            leaving = one.held if one.expires else one.expected if one.held > 0 else -one.expected
            delta = positions.marks.of(exchange, one.series.name).delta if positions.marks.volatility else 0
            delta_leaving[symbol] = delta_leaving.get(symbol, 0) + leaving * one.series.multiplier * delta
        stocks = []
        for symbol, exposure in sorted(exposures(exchange, positions, member).items()):
            after = exposure.delta - delta_leaving.get(symbol, 0) + delivered[symbol]
            stocks.append(
                StockTonight(
                    symbol,
                    self._settling_price(stock(symbol)),
                    sum(clearing.dividends_due(exchange, symbol, next_weekday(exchange.date))),
                    delivered[symbol],
                    positions.held(member, symbol) + delivered[symbol],
                    (round(exposure.delta), round(after)) if positions.marks.volatility else None,
                )
            )
        return stocks

    # Last night

    @property
    def overnight(self) -> Overnight | None:
        """What has happened since the last close, once that day has been cleared. The next close ends it."""
        state, member = self._at.market.state, self._at.member or ""
        night, exchange = state.night, state.exchange
        if night is None or (exchange.phase == "closed" and not exchange.is_cleared):
            return None
        before = night.at_the_close
        after = night.at_the_opening or AtTheBell.now(exchange, state.positions, [member])
        if member not in before.profits or member not in after.profits:
            return None
        deltas = before.deltas[member], after.deltas[member]
        stocks = tuple(
            StockOvernight(
                symbol,
                (before.prices.get(symbol), after.prices.get(symbol)),
                sum(clearing.dividends_due(exchange, symbol, after.date, since=before.date)),
                (deltas[0].get(symbol, 0), deltas[1].get(symbol, 0)),
            )
            for symbol in dict.fromkeys([*after.prices, *deltas[0], *deltas[1]])
        )
        events = tuple(event for event in night.events if event.member == member)
        return Overnight(events, stocks, after.profits[member] - before.profits[member])
