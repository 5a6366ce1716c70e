"""Amex Auto-Ex for ETFs and Nasdaq stocks: the published quote, and trading at it."""

from typing import Final

from floor.basics.clauses import AMEX_ETF, Clause
from floor.exchange.engine.register import Member
from floor.exchange.rules.best_price import BestPriceMatcher

AUTO_EX: Final = Clause(
    "amex-etf-auto-ex",
    "ETF Auto-Ex",
    AMEX_ETF,
    says="Eligible orders are executed automatically unless one of a list of conditions holds. Our excerpt of the "
    "notice begins inside condition (v).",
    house="The published quote is the specialist's together with booked orders, which fill first. Other members' "
    "quotes are bids and offers in the crowd, and never trade automatically.",
)
REMAINDER: Final = Clause(
    "amex-etf-remainder",
    "Beyond the published size",
    AMEX_ETF,
    says="Eligible orders that are not executed automatically are routed to the specialist.",
    avoid="An order no larger than the published size fills at once.",
    house="Auto-Ex trades at the best price only.",
)


class EtfAutoEx(BestPriceMatcher):
    name = "amex-etf-auto-ex"
    clauses = (AUTO_EX, REMAINDER)
    trades_under = AUTO_EX
    remainder = REMAINDER
    matches_away_prices = False

    def in_crowd(self, member: Member) -> bool:
        return member.role in ("maker", "broker")
