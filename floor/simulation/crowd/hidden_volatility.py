"""A stock's true volatility, which nobody on the floor knows, and the estimates that the crowd makes of it.

Levels are in hundredths of a point, and times are in trading days.
"""

import math
import random
from typing import Final

from floor.basics.volatility import LEAST_LEVEL, MOST_LEVEL

USUAL_ERROR: Final = 0.06
"""How far the market's opening estimate is from the truth on most days, as a share of it."""
IS_FAR_OUT: Final = 0.36
"""The share of days on which the opening estimate is badly wrong."""
LARGE_ERROR: Final = (0.13, 0.22)
RISK_PREMIUM: Final = 0.01
"""How much more than the truth the market asks on average, as real markets do."""
WANDER: Final = 0.04
"""How far the truth drifts in a day, as a share of itself."""
RANGE: Final = 0.45
"""How far from its opening, as a share, the truth's next change is sure to be back towards there."""
CROWD_REMEMBERS: Final = 0.5
"""How much of the past the crowd's estimate averages over, which is what makes it slow to learn."""
FUNDS_REMEMBER: Final = 0.2
FEWEST_MOVES: Final = 300
"""The fewest moves that are taken to make up a day, so that a very short day does not make the estimates jumpy."""
REPRICES_IN: Final = 45
"""About how many moves the market's prices take to follow a change in its estimate."""


class HiddenVolatility:
    """The truth, and two estimates that are made only from the stock's moves: the crowd's, and a quicker one."""

    def __init__(self, implied: float, dice: random.Random) -> None:
        error = dice.gauss(0, USUAL_ERROR)
        if dice.random() < IS_FAR_OUT:
            error = math.copysign(dice.uniform(*LARGE_ERROR), error)
        self.true = implied * (1 + error - RISK_PREMIUM)
        self.implied = implied
        """The level at which the crowd prices options."""
        self.funds_estimate = implied
        self._opening = self._crowds_estimate = implied

    @property
    def strayed(self) -> float:
        """How far the truth is from the opening, where 1 or -1 is as far as news takes it."""
        return math.log(self.true / self._opening) / RANGE

    def pass_time(self, days: float, draw: float, dice: random.Random) -> None:
        """Let the stock make one move, which is `draw` standard deviations. The estimates learn a little from it."""
        seen, weight = (self.true * draw) ** 2, min(days, 1 / FEWEST_MOVES)
        self._crowds_estimate = _nudged(self._crowds_estimate, seen, weight / CROWD_REMEMBERS)
        self.funds_estimate = _nudged(self.funds_estimate, seen, weight / FUNDS_REMEMBER)
        self.implied += (self._crowds_estimate - self.implied) / REPRICES_IN
        self.true = _in_range(self.true * math.exp(dice.gauss(0, WANDER * math.sqrt(days))))

    def change(self, truly: float, as_believed: float) -> None:
        """Change the truth by one share of itself, and the estimates by another."""
        self.true = _in_range(self.true * math.exp(truly))
        self._crowds_estimate = _in_range(self._crowds_estimate * math.exp(as_believed))
        self.funds_estimate = _in_range(self.funds_estimate * math.exp(as_believed))

    def shift(self, by: float) -> None:
        """Move the truth and every estimate alike, at once."""
        self.true, self.implied = _in_range(self.true + by), _in_range(self.implied + by)
        self._crowds_estimate = _in_range(self._crowds_estimate + by)
        self.funds_estimate = _in_range(self.funds_estimate + by)


def _nudged(estimate: float, variance_seen: float, weight: float) -> float:
    return _in_range(math.sqrt(estimate**2 + (variance_seen - estimate**2) * weight))


def _in_range(level: float) -> float:
    return max(LEAST_LEVEL, min(MOST_LEVEL, level))
