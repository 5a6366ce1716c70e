"""What a floor's options are priced under at one time: its clock, its interest rate and its stocks' dividends."""

import datetime
from collections.abc import Mapping, Sequence, Set
from copy import deepcopy
from typing import Final, NamedTuple

from floor.analysis.valuation.carry import Carry, Dividends
from floor.basics.house import interest_rate
from floor.basics.prices import DOLLAR, Price
from floor.basics.series import Series
from floor.basics.times import CLOSING_TIME, last_weekday
from floor.exchange.engine.options_clock import TRADING_DAYS_IN_A_YEAR, OptionsClock
from floor.exchange.engine.state import ExchangeState

_CALENDAR_DAYS: Final = 365
_A_DAY: Final = datetime.timedelta(days=1)
_MOST_YIELD: Final = 3.0  # over an option's whole life, in case a `date` line has stretched a forward's few days


class Conditions(NamedTuple):
    """All that an option's value depends on at one time, apart from its underlying's price and volatility."""

    clock: OptionsClock
    now: int
    rate: float
    dividends: Mapping[str, Sequence[tuple[datetime.date, Price]]]
    growth: Mapping[str, Mapping[tuple[datetime.date, int], float]]
    cash_settled: Set[str]

    @classmethod
    def of(cls, exchange: ExchangeState, now: int | None = None) -> "Conditions":
        """The conditions on a floor, now or at another time today."""
        register, rate = exchange.register, interest_rate(exchange.settings)
        now = exchange.now if now is None else now
        return cls(exchange.options_clock, now, rate, register.dividends, register.growth, register.cash_settled)

    def kept(self) -> "Conditions":
        """A copy that later changes on the floor leave alone, so that a price can be read days after it was seen."""
        dividends, growth = deepcopy((self.dividends, self.growth))
        return self._replace(dividends=dividends, growth=growth, cash_settled=frozenset(self.cash_settled))

    @property
    def days_in_a_year(self) -> int:
        """The days that theta counts: trading days on a timed market, and otherwise those of the calendar."""
        return TRADING_DAYS_IN_A_YEAR if self.clock.day_length else _CALENDAR_DAYS

    def years_left(self, series: Series) -> float:
        return self.clock.years_left(series, self.now)

    def carry(self, series: Series, unit: Price = 1) -> Carry:
        """An option's carry, with dividends in price units or, if `unit` is DOLLAR, in dollars."""
        symbol = series.underlying
        dividends = self._dividends(series, unit) if symbol in self.dividends else ()
        stock_yield = self._yield(series, self.growth[symbol]) if symbol in self.growth else 0.0
        return Carry(self.rate, stock_yield, dividends, symbol not in self.cash_settled)

    def value(self, series: Series, spot: float, volatility: float) -> float:
        """The value of a series, in price units. A stock is worth its own price."""
        if series.right is None:
            return spot
        return self.carry(series).value(series.right, spot, series.strike, self.years_left(series), volatility)

    def implied(self, series: Series, spot: float, price: Price | None) -> float | None:
        """The volatility that an option's price implies, if it implies any."""
        if series.right is None or price is None:
            return None
        carry, years = self.carry(series, DOLLAR), self.years_left(series)
        return carry.implied_volatility(series.right, price / DOLLAR, spot / DOLLAR, series.strike / DOLLAR, years)

    def _dividends(self, series: Series, unit: Price) -> Dividends:
        """The stock drops just after the last close before an ex-date, which is the last chance to exercise for it."""
        by_time: dict[float, float] = {}
        for ex_date, amount in self.dividends[series.underlying]:
            if self.clock.today < ex_date <= series.last_day:
                years = self.clock.years_until(last_weekday(ex_date - _A_DAY), CLOSING_TIME, self.now)
                by_time[years] = by_time.get(years, 0.0) + amount / unit
        return tuple(by_time.items())

    def _yield(self, series: Series, growth: Mapping[tuple[datetime.date, int], float]) -> float:
        """The yield implied by the forward price of an option's expiry, or else of the next expiry to have one."""
        expiry = series.expires_at
        if expiry not in growth:
            expiry = min((later for later in growth if later > expiry), default=expiry)
        most = _MOST_YIELD / self.years_left(series)
        return max(-most, min(most, self.rate - growth.get(expiry, self.rate)))
