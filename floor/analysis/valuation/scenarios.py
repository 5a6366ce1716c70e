"""What a position in one underlying would make at other prices, volatilities and times. Amounts are in price units."""

import datetime
from collections.abc import Iterable, Sequence
from typing import Final, NamedTuple

from floor.analysis.valuation import greeks, pricing
from floor.analysis.valuation.announcements import Announcement
from floor.analysis.valuation.carry import Carry
from floor.analysis.valuation.conditions import Conditions
from floor.analysis.valuation.curves import spot_of
from floor.analysis.valuation.marks import Marks
from floor.analysis.valuation.positions import Account
from floor.basics.prices import Price
from floor.basics.series import Series
from floor.basics.times import CLOSING_TIME, midnight_before, weekday_after, weekdays_after
from floor.exchange.engine.options_clock import SHORTEST_LIFE
from floor.exchange.engine.state import ExchangeState

STOCK_MOVES: Final = ((0.5, 1, 2), (1, 2, 5), (2, 5, 10), (5, 10, 20), (10, 25, 50))
"""The sizes of the grid's moves each way, in per cent, from the narrowest reach to the widest."""
USUAL_REACH: Final = 2
VOLATILITY_CHANGES: Final = (5, 2, 0, -2, -5)
"""The grid's changes of every option's volatility, in points."""


class Horizon(NamedTuple):
    """A moment from now on. Its day is None if it is now."""

    day: datetime.date | None = None
    years: float = 0.0


NOW: Final = Horizon()


class Case(NamedTuple):
    """One cell of the grid."""

    change: int
    """What the position gains, from its value now."""
    move: float
    points: int


class _Option(NamedTuple):
    series: Series
    shares: int
    volatility: float
    years: float
    carry: Carry
    announcements: Sequence[Announcement]
    basis: float = 0.0
    """The part of its mark that the model does not explain. It fades away by the expiry."""

    def values(self, spots: Sequence[float], horizon: Horizon, points: float) -> list[float]:
        right, strike, years = self.series.right, self.series.strike, self.years - horizon.years
        assert right
        if horizon.day and years <= SHORTEST_LIFE:
            return [max(0.0, spot - strike if right == "C" else strike - spot) for spot in spots]
        volatility = max(pricing.LEAST_VOLATILITY, self._volatility_at(horizon) + points / 100)
        # A dividend that goes ex on the next morning is still in the stock's price at a close.
        carry = self.carry.after(horizon.years - SHORTEST_LIFE) if horizon.years else self.carry
        value, basis = pricing.value if carry.is_free else carry.value, self.basis * years / self.years
        return [max(0.0, value(right, spot, strike, years, volatility) + basis) for spot in spots]

    def _volatility_at(self, horizon: Horizon) -> float:
        """An announcement adds to the volatility more and more as the expiry nears, and not at all once it is past."""
        if not (self.announcements and horizon.day):
            return self.volatility
        between_jumps = self.volatility**2 - sum(one.move**2 for one in self.announcements) / self.years
        to_come = sum(one.move**2 for one in self.announcements if one.day > horizon.day)
        return float((max(0.0, between_jumps) + to_come / (self.years - horizon.years)) ** 0.5)


class Scenarios:
    """A member's whole position in one underlying, as it stood at one moment, and perhaps with an order added.

    At the price and the time of that moment, its P&L is what the account shows for that underlying.
    """

    def __init__(self, exchange: ExchangeState, marks: Marks, account: Account, symbol: str) -> None:
        is_marked_today = marks.volatility and marks.as_of >= midnight_before(exchange.now)
        self._conditions = Conditions.of(exchange, marks.as_of if is_marked_today else None)
        holdings = [held for held in account.holdings if held.series.underlying == symbol]
        stock = next((held for held in holdings if held.series.right is None), None)
        self.symbol = symbol
        self.spot = (stock and stock.qty and stock.mark) or spot_of(exchange, marks, symbol)
        """The underlying's price. Without one, only the P&L at expiry is known."""
        self.made = sum(held.realised + held.open for held in holdings)
        """The P&L so far, before fees, fines, interest and dividends."""
        self._cash = self.made - sum(held.qty * held.series.multiplier * held.mark for held in holdings)
        self._shares = 0
        self._options: list[_Option] = []
        for held in holdings:
            self._add(exchange, marks, held.series, held.qty, held.mark)

    def add_order(self, exchange: ExchangeState, marks: Marks, legs: Iterable[tuple[Series, int]], cost: int) -> None:
        """Add an order's legs, as if it had traded whole for `cost`."""
        self._cash -= cost
        for series, qty in legs:
            self._add(exchange, marks, series, qty, marks.of(exchange, series.name).price)

    def _add(self, exchange: ExchangeState, marks: Marks, series: Series, qty: int, mark: Price) -> None:
        book, conditions, spot = exchange.listing.books.get(series.name), self._conditions, self.spot
        if series.right is None:
            self._shares += qty
        elif qty and book:
            marked_at = marks.of(exchange, series.name).volatility
            volatility = marked_at or pricing.DEFAULT_VOLATILITY
            if spot and not marked_at:
                volatility = conditions.implied(series, spot, mark) or greeks.volatility(exchange, book, round(spot))
            due = marks.model.announcements_due(self.symbol, conditions.now) if marked_at else []
            terms = conditions.years_left(series), conditions.carry(series), [a for a in due if a.is_within(series)]
            option = _Option(series, qty * series.multiplier, volatility, *terms)
            if spot and (mark or marked_at):
                option = option._replace(basis=mark - option.values([spot], NOW, 0)[0])
            self._options.append(option)

    def __len__(self) -> int:
        """How many things are held: each option, and the stock."""
        return len(self._options) + bool(self._shares)

    @property
    def strikes(self) -> list[Price]:
        return sorted({option.series.strike for option in self._options})

    @property
    def expiry(self) -> Horizon | None:
        """When the first of the options expires, if any are held."""
        first = min(self._options, key=lambda option: option.series.expires_at, default=None)
        return Horizon(first.series.expiry, first.years) if first else None

    @property
    def most_steps(self) -> int:
        """How many closes there are from today's to that of the first expiry."""
        day = self.expiry.day if self.expiry else None
        return max(0, weekdays_after(self._conditions.clock.today, day)) + 1 if day else 0

    def horizon(self, steps: int) -> Horizon:
        """Now, today's close, and then each trading day's close, as far as the first expiry."""
        clock, expiry = self._conditions.clock, self.expiry
        if steps <= 0 or expiry is None:
            return NOW
        if steps >= self.most_steps:
            return expiry
        day = weekday_after(clock.today, steps - 1) if steps > 1 else clock.today
        return Horizon(day, max(0.0, clock.years_until(day, CLOSING_TIME, self._conditions.now)))

    def pnl(self, spots: Sequence[float], horizon: Horizon = NOW, points: float = 0) -> list[int]:
        """The P&L at each of some prices, at a later time and with every volatility higher by so many points."""
        totals = [self._cash + self._shares * spot for spot in spots]
        for option in self._options:
            values = option.values(spots, horizon, points)
            totals = [total + option.shares * value for total, value in zip(totals, values, strict=True)]
        return list(map(round, totals))

    def grid(self, horizon: Horizon = NOW, reach: int = USUAL_REACH) -> list[list[Case]]:
        """A row for each change of volatility, and a case for each move. It is empty while the stock has no price."""
        if not self.spot:
            return []
        sizes = STOCK_MOVES[reach]
        moves = (*(-size for size in reversed(sizes)), 0, *sizes)
        spots = [self.spot * (1 + move / 100) for move in moves]
        return [
            [
                Case(pnl - self.made, move, points)
                for move, pnl in zip(moves, self.pnl(spots, horizon, points), strict=True)
            ]
            for points in (VOLATILITY_CHANGES if self._options else (0,))
        ]


def worst(grid: Sequence[Sequence[Case]]) -> Case:
    """The case that loses most. Of those that lose alike, it is the one nearest to no change."""
    return min((case for row in grid for case in row), key=lambda one: (one.change, abs(one.move), abs(one.points)))
