"""Black-Scholes, in dollars and years. It is exact with no interest or dividend, and `carry` builds on it."""

import math
from collections.abc import Callable
from typing import Final, NamedTuple

from floor.basics.series import Right

DEFAULT_VOLATILITY: Final = 0.30
LEAST_VOLATILITY: Final = 0.005
MOST_VOLATILITY: Final = 20.0
_DAYS_IN_A_YEAR: Final = 365
_ROOT_TWO: Final = math.sqrt(2)
_ROOT_TWO_PI: Final = math.sqrt(2 * math.pi)


class ShareGreeks(NamedTuple):
    """The Greeks of one share. Vega is for a point of volatility, and theta is for a day on the options' clock."""

    delta: float = 0.0
    gamma: float = 0.0
    vega: float = 0.0
    theta: float = 0.0


def _below(x: float) -> float:
    return 0.5 * math.erfc(-x / _ROOT_TWO)


def _d1(spot: float, strike: float, years: float, volatility: float, rate: float) -> float:
    return (math.log(spot / strike) + (rate + volatility**2 / 2) * years) / (volatility * math.sqrt(years))


def value(right: Right, spot: float, strike: float, years: float, volatility: float, rate: float = 0.0) -> float:
    sign = 1 if right == "C" else -1
    discounted = strike * math.exp(-rate * years)
    if spot <= 0 or years <= 0:
        return max(0.0, sign * (spot - discounted))
    d1 = _d1(spot, strike, years, volatility, rate)
    d2 = d1 - volatility * math.sqrt(years)
    return sign * (spot * _below(sign * d1) - discounted * _below(sign * d2))


def greeks(
    right: Right,
    spot: float,
    strike: float,
    years: float,
    volatility: float,
    rate: float = 0.0,
    days_in_a_year: int = _DAYS_IN_A_YEAR,
) -> ShareGreeks:
    sign, root = 1 if right == "C" else -1, math.sqrt(years)
    d1 = _d1(spot, strike, years, volatility, rate)
    density = math.exp(-d1 * d1 / 2) / _ROOT_TWO_PI
    carry = sign * rate * strike * math.exp(-rate * years) * _below(sign * (d1 - volatility * root))
    return ShareGreeks(
        delta=sign * _below(sign * d1),
        gamma=density / (spot * volatility * root),
        vega=spot * density * root / 100,
        theta=(-spot * density * volatility / (2 * root) - carry) / days_in_a_year,
    )


def value_delta_vega(
    right: Right, spot: float, strike: float, years: float, volatility: float
) -> tuple[float, float, float]:
    """An option's value, delta and vega, with no interest. A live day needs them for every series, every second."""
    sign = 1 if right == "C" else -1
    root = math.sqrt(years)
    deviation = volatility * root
    d1 = math.log(spot / strike) / deviation + deviation / 2
    delta = sign * 0.5 * math.erfc(-sign * d1 / _ROOT_TWO)
    chance_of_exercise = 0.5 * math.erfc(-sign * (d1 - deviation) / _ROOT_TWO)
    density = math.exp(-d1 * d1 / 2) / _ROOT_TWO_PI
    return spot * delta - sign * strike * chance_of_exercise, delta, spot * density * root / 100


def implied_volatility(right: Right, price: float, spot: float, strike: float, years: float) -> float | None:
    """The volatility at which the model gives `price`, if any does."""
    low, high = LEAST_VOLATILITY, MOST_VOLATILITY
    if not value(right, spot, strike, years, low) + 1e-9 < price < value(right, spot, strike, years, high):
        return None

    def value_and_vega(guess: float) -> tuple[float, float]:
        return value(right, spot, strike, years, guess), greeks(right, spot, strike, years, guess).vega

    return solve_for_volatility(value_and_vega, price, DEFAULT_VOLATILITY)


def solve_for_volatility(value_and_vega: Callable[[float], tuple[float, float]], price: float, guess: float) -> float:
    """The volatility whose value is nearest to `price`, by Newton's method kept inside a shrinking bracket."""
    low, high = LEAST_VOLATILITY, MOST_VOLATILITY
    for _ in range(60):
        worth, vega = value_and_vega(guess)
        error, slope = worth - price, 100 * vega
        if abs(error) < 1e-8:
            break
        low, high = (low, guess) if error > 0 else (guess, high)
        newton = guess - error / slope if slope > 1e-12 else low
        guess = newton if low < newton < high else math.sqrt(low * high)
    return guess
