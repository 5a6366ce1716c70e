"""Phlx Rule 1080(c): AUTO-X."""

from typing import Final

from floor.basics.clauses import PHLX_BOOK_SWEEP, Clause
from floor.exchange.rules.best_price import BestPriceMatcher

AUTO_X: Final = Clause(
    "phlx-1080-auto-x",
    "AUTO-X",
    PHLX_BOOK_SWEEP.describing("Rule 1080(c)"),
    says="Eligible orders, customers' and broker-dealers' alike, are executed automatically at the disseminated "
    "price, up to the disseminated size.",
    house="Booked orders fill first, then quotes, each by time.",
)
REMAINDER: Final = Clause(
    "phlx-1080-remainder",
    "Beyond the displayed size",
    PHLX_BOOK_SWEEP.describing("Rule 1080(c)"),
    says="Automatic execution goes only as far as the disseminated size.",
    avoid="An order no larger than the displayed size fills at once.",
    house="The rest goes to the specialist.",
)


class AutoX(BestPriceMatcher):
    name = "phlx-1080-auto-x"
    clauses = (AUTO_X, REMAINDER)
    trades_under = AUTO_X
    remainder = REMAINDER
