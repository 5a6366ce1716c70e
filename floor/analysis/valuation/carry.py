"""Options on a stock that costs interest to hold and may pay dividends: American or European, in any unit of price.

A value is Black-Scholes on the stock without its dividends, plus a premium for what that leaves out, which is mostly
early exercise. A lattice gives the premium at fixed volatilities and times, and it is interpolated between them. So a
value depends on its inputs alone, though the slow work is seldom done.
"""

import math
from functools import lru_cache
from typing import Final, NamedTuple, TypeAlias

from floor.analysis.valuation import pricing
from floor.analysis.valuation.lattice import Lattice, ValueCurve, pays_to_exercise_early
from floor.analysis.valuation.pricing import ShareGreeks
from floor.basics.series import Right

Dividends: TypeAlias = tuple[tuple[float, float], ...]

VOLATILITY_STEP: Final = 0.06
"""How far apart the lattices' volatilities are, as a logarithm."""
TIME_STEP: Final = 0.06
TIME_SCALE: Final = 0.02
"""The lattices' times are evenly spaced in their square root below about this many years, and in ratio above it."""
MOST_DEVIATION: Final = 3.0
"""The standard deviation over an option's life beyond which its premium is taken to stay as it is."""
_LEAST_SHARE: Final = 1e-9  # of the strike: what a stock is worth when its dividends come to more than its price
_PREMIUM_ERROR: Final = 1e-3  # as a share of the premium. Less time value than this is none.


class Carry(NamedTuple):
    """What it costs and earns to hold a stock until one expiry, and whether the option can be exercised sooner."""

    rate: float = 0.0
    stock_yield: float = 0.0
    """What the stock earns in a year beyond its declared dividends, as a stated forward price implies."""
    dividends: Dividends = ()
    """For each dividend before the expiry, in order, the years until the stock drops by it, and the amount."""
    is_american: bool = True

    @property
    def is_free(self) -> bool:
        """Whether there is no carry at all, so that plain Black-Scholes is exact."""
        return not (self.rate or self.stock_yield or self.dividends)

    def after(self, years: float) -> "Carry":
        """The carry that is left once so many years have passed."""
        return self._replace(dividends=tuple((when - years, amount) for when, amount in self.dividends if when > years))

    def prepaid(self, spot: float, years: float) -> float:
        """What it is worth today to be given the stock in so many years, without what it pays until then."""
        for when, amount in self.dividends:
            if when <= years:
                spot -= amount * math.exp((self.stock_yield - self.rate) * when)
        return spot * math.exp(-self.stock_yield * years)

    def parity(self, spot: float, strike: float, years: float) -> float:
        """What a call less a put is worth if neither is exercised early."""
        return self.prepaid(spot, years) - strike * math.exp(-self.rate * years)

    def value(self, right: Right, spot: float, strike: float, years: float, volatility: float) -> float:
        if self.is_free:
            return pricing.value(right, spot, strike, years, volatility)
        if years <= 0:
            return pricing.value(right, spot, strike, 0.0, volatility)
        return self.value_delta_vega(right, max(spot, _LEAST_SHARE * strike), strike, years, volatility)[0]

    def value_delta_vega(
        self, right: Right, spot: float, strike: float, years: float, volatility: float
    ) -> tuple[float, float, float]:
        """An option's value, delta and vega."""
        value, delta, vega = self._black_scholes(right, spot, strike, years, volatility)
        if not (self.dividends or (self.is_american and pays_to_exercise_early(right, self.rate, self.stock_yield))):
            return value, delta, vega
        premium, by_log_price, by_volatility = self._premium(right, spot, strike, years, volatility)
        value += strike * premium
        least, least_delta = self._without_volatility(right, spot, strike, years)
        if value <= least + _PREMIUM_ERROR * strike * premium * (least > 0):
            return least, least_delta, 0.0
        delta += strike * by_log_price / spot
        most = max(1.0, math.exp(-self.stock_yield * years))
        delta = min(most, max(0.0, delta)) if right == "C" else max(-most, min(0.0, delta))
        return value, delta, max(0.0, vega + strike * by_volatility / 100)

    def greeks(
        self, right: Right, spot: float, strike: float, years: float, volatility: float, days_in_a_year: int
    ) -> ShareGreeks:
        """An option's Greeks. Theta is for one of `days_in_a_year`."""
        if self.is_free:
            return pricing.greeks(right, spot, strike, years, volatility, days_in_a_year=days_in_a_year)
        value, delta, vega = self.value_delta_vega(right, spot, strike, years, volatility)
        if self.is_american and vega == 0 and value == pricing.value(right, spot, strike, 0.0, volatility):
            return ShareGreeks(delta)
        nudge = spot * min(0.03 * volatility * math.sqrt(years), 0.1)
        down, up = (self.value_delta_vega(right, spot + by, strike, years, volatility)[1] for by in (-nudge, nudge))
        gamma = max(0.0, (up - down) / (2 * nudge))
        # While an option is held, its decay pays for its gamma and for the financing of its hedge.
        decay = self.rate * value - (self.rate - self.stock_yield) * spot * delta - gamma * (volatility * spot) ** 2 / 2
        return ShareGreeks(delta, gamma, vega, decay / days_in_a_year)

    def implied_volatility(self, right: Right, price: float, spot: float, strike: float, years: float) -> float | None:
        """The volatility at which the model gives `price`, if any does. Prices here are in dollars."""
        if self.is_free:
            return pricing.implied_volatility(right, price, spot, strike, years)
        if price <= self._without_volatility(right, spot, strike, years)[0] + 1e-9:
            return None
        prepaid = max(self.prepaid(spot, years), _LEAST_SHARE * strike)
        european = pricing.implied_volatility(right, price, prepaid, strike * math.exp(-self.rate * years), years)

        def value_and_vega(volatility: float) -> tuple[float, float]:
            return self.value_delta_vega(right, spot, strike, years, volatility)[::2]

        found = pricing.solve_for_volatility(value_and_vega, price, european or pricing.DEFAULT_VOLATILITY)
        return found if abs(value_and_vega(found)[0] - price) < _PREMIUM_ERROR * price else None

    def _black_scholes(
        self, right: Right, spot: float, strike: float, years: float, volatility: float
    ) -> tuple[float, float, float]:
        prepaid = max(self.prepaid(spot, years), _LEAST_SHARE * strike)
        discounted = strike * math.exp(-self.rate * years)
        value, delta, vega = pricing.value_delta_vega(right, prepaid, discounted, years, volatility)
        return value, delta * math.exp(-self.stock_yield * years), vega

    def _without_volatility(self, right: Right, spot: float, strike: float, years: float) -> tuple[float, float]:
        """The value and delta of exercising on the best date that could be fixed today. No option is worth less."""
        sign = 1 if right == "C" else -1
        best = sign * (max(0.0, self.prepaid(spot, years)) - strike * math.exp(-self.rate * years))
        best_in = years
        if self.is_american:
            if sign * (spot - strike) >= best:
                best, best_in = sign * (spot - strike), 0.0
            for when, amount in self.dividends:  # a call is exercised just before the drop, and a put just after
                kept = amount * math.exp(-self.rate * when) if right == "C" else 0.0
                worth = sign * (max(0.0, self.prepaid(spot, when) + kept) - strike * math.exp(-self.rate * when))
                if worth > best:
                    best, best_in = worth, when
        return (best, sign * math.exp(-self.stock_yield * best_in)) if best > 0 else (0.0, 0.0)

    def _premium(
        self, right: Right, spot: float, strike: float, years: float, volatility: float
    ) -> tuple[float, float, float]:
        """The premium for a strike of 1, and its slopes against the price's logarithm and against the volatility."""
        rate, stock_yield, dividends, is_american = self
        first, life = years, 0.0
        if dividends:  # Counted from the first of them, the dates stay the same as time passes.
            first = dividends[0][0]
            life = round(years - first, 8)
            dividends = tuple((round(when - first, 8), round(amount / strike, 10)) for when, amount in dividends)
        premiums = _premiums(right, is_american, rate, stock_yield, dividends, life)
        return premiums.at(math.log(spot / strike), max(0.0, first), min(volatility, MOST_DEVIATION / math.sqrt(years)))


class _Premiums:
    """One option's premium at the fixed volatilities and times. Options without dividends share theirs."""

    def __init__(self, right: Right, carry: Carry, life: float) -> None:
        """The dates in `carry`, and the option's `life`, count from its first ex-date, or else from its expiry."""
        self._right = right
        self._carry = carry
        self._life = life
        self._curves: dict[tuple[int, int], ValueCurve] = {}

    def at(self, log_price: float, wait: float, volatility: float) -> tuple[float, float, float]:
        """The premium and its two slopes, with `wait` years to go until the first ex-date or the expiry."""
        row = int(math.log(volatility) // VOLATILITY_STEP)
        column = int(math.asinh(math.sqrt(wait / TIME_SCALE)) / TIME_STEP)
        sooner, later = _wait_at(column), _wait_at(column + 1)
        part = (wait - sooner) / (later - sooner)
        low, low_slope = self._between_times(row, column, part, log_price)
        high, high_slope = self._between_times(row + 1, column, part, log_price)
        lower = math.exp(row * VOLATILITY_STEP)
        span = lower * math.expm1(VOLATILITY_STEP)
        part = (volatility - lower) / span
        return low + part * (high - low), low_slope + part * (high_slope - low_slope), (high - low) / span

    def _between_times(self, row: int, column: int, part: float, log_price: float) -> tuple[float, float]:
        curves = self._curves
        sooner = curves.get((row, column)) or self._work_out(row, column)
        later = curves.get((row, column + 1)) or self._work_out(row, column + 1)
        start, start_slope = sooner.read(log_price) or self._far_out(column, log_price)
        end, end_slope = later.read(log_price) or self._far_out(column + 1, log_price)
        return start + part * (end - start), start_slope + part * (end_slope - start_slope)

    def _as_at(self, column: int) -> tuple[Carry, float]:
        wait = _wait_at(column)
        dividends = tuple((wait + when, amount) for when, amount in self._carry.dividends)
        return self._carry._replace(dividends=dividends), wait + self._life

    def _work_out(self, row: int, column: int) -> ValueCurve:
        right, volatility = self._right, math.exp(row * VOLATILITY_STEP)
        carry, years = self._as_at(column)
        curve = ValueCurve(0.0, 1.0, [])
        if years > 0:
            curve = Lattice(right, carry.is_american, volatility, carry.rate, carry.stock_yield).solve(
                years, carry.dividends
            )
            plain = (carry._black_scholes(right, price, 1.0, years, volatility)[0] for price in curve.prices())
            curve = curve._replace(values=[whole - part for whole, part in zip(curve.values, plain, strict=True)])
        self._curves[row, column] = curve
        return curve

    def _far_out(self, column: int, log_price: float) -> tuple[float, float]:
        """The premium and its slope so far from the strike that volatility does not matter."""
        (carry, years), price = self._as_at(column), math.exp(log_price)
        best, delta = carry._without_volatility(self._right, price, 1.0, years)
        held, held_delta = carry._replace(is_american=False)._without_volatility(self._right, price, 1.0, years)
        return best - held, price * (delta - held_delta)


@lru_cache(maxsize=512)
def _premiums(
    right: Right, is_american: bool, rate: float, stock_yield: float, dividends: Dividends, life: float
) -> _Premiums:
    return _Premiums(right, Carry(rate, stock_yield, dividends, is_american), life)


@lru_cache(maxsize=256)
def _wait_at(column: int) -> float:
    return TIME_SCALE * math.sinh(column * TIME_STEP) ** 2
