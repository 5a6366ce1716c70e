"""BSE Chapter XV: the measures of a specialist's execution quality, and their thresholds.

This rule decides nothing while the market trades. `floor.analysis.reports.scorecard` works the figures out afterwards.
"""

from typing import Final

from floor.basics.clauses import BSE_EVALUATION, Clause
from floor.basics.settings import DURATION, PERCENT, PRICE, Setting, or_off
from floor.basics.times import SECOND
from floor.exchange.engine.facilities import USUAL, Evaluation

_OFF = " With off, the measure does not count."
MAX_EFFECTIVE_SPREAD: Final = Setting(
    "max-effective-spread", or_off(PRICE), None, "house", "The highest average effective spread." + _OFF
)
MAX_SPREAD_RATIO: Final = Setting(
    "max-spread-ratio", or_off(PERCENT), 110, "house", "The highest effective spread, as a share of the quoted." + _OFF
)
MIN_IMPROVED: Final = Setting(
    "min-improved", or_off(PERCENT), None, "house", "The least size executed better than the quote." + _OFF, most=100
)
MAX_OUTSIDE: Final = Setting(
    "max-outside", or_off(PERCENT), 15, "house", "The most size executed outside the quote." + _OFF, most=100
)
MAX_AVERAGE_TIME: Final = Setting(
    "max-average-time", or_off(DURATION), 10 * SECOND, "house", "The longest average time to execution." + _OFF
)
MIN_WITHIN_10S: Final = Setting(
    "min-within-10s", or_off(PERCENT), 70, "house", "The least size executed within 10 seconds." + _OFF, most=100
)
MIN_WITHIN_30S: Final = Setting(
    "min-within-30s", or_off(PERCENT), 90, "house", "The least size executed within 30 seconds." + _OFF, most=100
)

EVALUATION: Final = Clause(
    "bse-evaluation",
    "The specialist's scorecard",
    BSE_EVALUATION,
    says="Specialists are evaluated on measures taken from SEC Rule 11Ac1-5, against thresholds that the Market "
    "Performance Committee sets. One deficient measure makes the period deficient, and the specialist is given notice.",
    house="The notice names no measure and no threshold: all of these are ours. They are taken over marketable "
    "customer orders, against the best of the displayed and away markets at receipt.",
    settings=(
        MAX_EFFECTIVE_SPREAD, MAX_SPREAD_RATIO, MIN_IMPROVED, MAX_OUTSIDE, MAX_AVERAGE_TIME, MIN_WITHIN_10S,
        MIN_WITHIN_30S,
    ),
)  # fmt: skip
USUAL.evaluation = Evaluation(EVALUATION, *EVALUATION.settings)
