"""An option's value at every stock price, worked back from expiry on a trinomial lattice. The strike is 1.

The stock is lognormal between its ex-dates, and drops by the dividend on each of them.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Final, NamedTuple

from floor.analysis.valuation import pricing
from floor.basics.series import Right

REACH: Final = 4.5
"""How far the lattice goes on either side of the strike, in standard deviations."""
WIDEST_GAP: Final = 0.2
"""The most that neighbouring prices are apart, in standard deviations."""
MOST_PRICES: Final = 240
INTEREST_IN_A_STEP: Final = 0.0006
"""The most interest that builds up in one step. Exercise is tried once a step, so more would cost accuracy."""
MOST_STEPS: Final = 400
FINER: Final = 3
"""How many times closer the prices are when an ex-date is near, since the value then has a corner."""


class ValueCurve(NamedTuple):
    """Values at stock prices whose logarithms are evenly spaced."""

    lowest: float
    """The logarithm of the lowest price."""
    gap: float
    values: list[float]

    def prices(self) -> list[float]:
        return [math.exp(self.lowest + place * self.gap) for place in range(len(self.values))]

    def read(self, log_price: float) -> tuple[float, float] | None:
        """The value at a price and its slope against the logarithm, by a cubic. None beyond either end."""
        lowest, gap, values = self
        position = (log_price - lowest) / gap
        if not 1 <= position < len(values) - 2:
            return None
        place = int(position)
        part = position - place
        before, start, end, after = values[place - 1 : place + 3]
        square = (before + end) / 2 - start
        cube = (after - before) / 6 + (start - end) / 2
        line = end - start - square - cube
        return start + part * (line + part * (square + part * cube)), (
            line + part * (2 * square + 3 * part * cube)
        ) / gap

    def at(self, price: float) -> float:
        """The value at any price. Far from the strike it lies on a straight line."""
        if price > 0 and (found := self.read(math.log(price))):
            return found[0]
        place = 0 if price < math.exp(self.lowest + 2 * self.gap) else len(self.values) - 2
        low = math.exp(self.lowest + place * self.gap)
        start, end = self.values[place : place + 2]
        return start + (end - start) * (max(price, 0.0) - low) / (low * math.expm1(self.gap))


class Lattice(NamedTuple):
    """All that an option's value depends on, apart from the stock's price and the dates."""

    right: Right
    is_american: bool
    volatility: float
    rate: float
    stock_yield: float

    def solve(self, years: float, dividends: Sequence[tuple[float, float]]) -> ValueCurve:
        """The option's values now. Each dividend is the years until the stock drops, and the amount, in order."""
        times = [0.0, *(when for when, _ in dividends), years]
        *earlier, last = [end - start for start, end in pairwise(times)]
        curve = self._near_expiry(years, last, sum(amount for _, amount in dividends))
        for place in reversed(range(len(earlier))):
            is_near = place == 0 and self.volatility**2 * earlier[0] < curve.gap**2
            curve = self._before_dividend(curve, dividends[place][1], FINER if is_near else 1, earlier[place])
            curve = self._back(curve, earlier[place])
        return curve

    def _near_expiry(self, years: float, since_dividends: float, paid: float) -> ValueCurve:
        """The values just after the last ex-date. Black-Scholes takes the first step, to smooth the payoff's corner."""
        deviation = self.volatility * math.sqrt(years)
        drift = (self.rate - self.stock_yield) * years
        steps = min(
            MOST_STEPS, max(3 / WIDEST_GAP**2, max(self.rate, abs(self.stock_yield)) * years / INTEREST_IN_A_STEP)
        )
        lowest = min(0.0, drift) - REACH * deviation - deviation**2 / 2
        highest = max(0.0, drift) + REACH * deviation + math.log1p(paid)
        gap = max(deviation * math.sqrt(3 / steps), (highest - lowest) / MOST_PRICES)
        curve = ValueCurve(lowest - gap, gap, [0.0] * (math.ceil((highest - lowest) / gap) + 3))
        first = min(since_dividends, years / steps)
        kept = math.exp(-self.stock_yield * first)
        held = [
            pricing.value(self.right, price * kept, 1.0, first, self.volatility, self.rate) for price in curve.prices()
        ]
        return self._back(self._or_exercised(curve._replace(values=held)), since_dividends - first)

    def _before_dividend(self, after: ValueCurve, amount: float, finer: int, wait: float) -> ValueCurve:
        """The values just before the stock drops, which will be worked back for `wait` years."""
        held = ValueCurve(after.lowest, after.gap / finer, after.values * finer)
        held = held._replace(values=[after.at(price - amount) for price in held.prices()])
        best = self._or_exercised(held)
        if self.is_american and self.right == "C" and self.volatility**2 * wait > held.gap**2:
            # The corner at which exercise begins falls between two prices. Euler and Maclaurin give what that loses.
            gains = [price - 1 - value for price, value in zip(held.prices(), held.values, strict=True)]
            for place, (below, above) in enumerate(pairwise(gains)):
                if below < 0 <= above:
                    part = below / (below - above)
                    lost = (above - below) * (part * part - part + 1 / 6) / 2
                    best.values[place] += lost * (1 - part)
                    best.values[place + 1] += lost * part
        return best

    def _or_exercised(self, held: ValueCurve) -> ValueCurve:
        if not self.is_american:
            return held
        sign = 1 if self.right == "C" else -1
        values = [max(value, sign * (price - 1)) for value, price in zip(held.values, held.prices(), strict=True)]
        return held._replace(values=values)

    def _back(self, curve: ValueCurve, years: float) -> ValueCurve:
        """The values so many years earlier. The prices slide with the stock's drift, so up and down are as likely."""
        if years <= 0:
            return curve
        lowest, gap, values = curve
        variance = self.volatility**2 * years
        for_interest = min(MOST_STEPS, max(self.rate, abs(self.stock_yield)) * years / INTEREST_IN_A_STEP)
        steps = math.ceil(max(3 * variance / gap**2, for_interest))
        chance = variance / steps / (2 * gap**2)
        slide = (self.rate - self.stock_yield) * years / steps - math.log1p(2 * chance * (math.cosh(gap) - 1))
        discount = math.exp(-self.rate * years / steps)
        aside, ahead, ratio = discount * chance, discount * (1 - 2 * chance), math.exp(gap)
        sign, prices = 1 if self.right == "C" else -1, curve.prices()
        may_exercise = self.is_american and pays_to_exercise_early(self.right, self.rate, self.stock_yield)
        for step in range(1, steps + 1):
            below = [values[0] - (values[1] - values[0]) / ratio, *values]
            above = [*values[1:], values[-1] + (values[-1] - values[-2]) * ratio]
            values = [aside * (down + up) + ahead * same for down, same, up in zip(below, values, above, strict=False)]
            if may_exercise:
                scale = sign * math.exp(-slide * step)
                values = [
                    held if held > (exercised := scale * price - sign) else exercised
                    for held, price in zip(values, prices, strict=True)
                ]
        return ValueCurve(lowest - slide * steps, gap, values)


def pays_to_exercise_early(right: Right, rate: float, stock_yield: float) -> bool:
    """Whether early exercise can ever pay, other than just before an ex-date."""
    return stock_yield > 0 if right == "C" else rate > 0 or stock_yield < 0
