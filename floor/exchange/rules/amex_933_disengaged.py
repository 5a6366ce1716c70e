"""Amex Rule 933(f)(i)(A)–(D): Auto-Ex and Auto-Match are disengaged."""

from typing import Final

from floor.basics.clauses import AMEX_AUTO_MATCH, Clause
from floor.exchange.rules.outages import Outage

DISENGAGED: Final = Clause(
    "amex-933-disengaged",
    "Auto-Ex is off",
    AMEX_AUTO_MATCH.describing("Rule 933(f)(i)(A)–(D)"),
    says="Auto-Ex may be disengaged for data delays, unusual markets or malfunctions. The notice proposes, in "
    "Commentary .04, that Auto-Match is then off too.",
    avoid="Once Auto-Ex is on again and the market is not fast, such an order trades automatically.",
    house="A fast market, and switching auto-ex off, stand for those causes.",
)


class Disengaged(Outage):
    name = "amex-933-disengaged"
    clauses = (DISENGAGED,)
