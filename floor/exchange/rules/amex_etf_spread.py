"""Amex ETF Auto-Ex, condition (xiv): the Maximum Spread Value."""

from typing import Final

from floor.basics.clauses import Clause
from floor.basics.prices import PENNY
from floor.basics.settings import PRICE, Setting
from floor.basics.why import Why
from floor.exchange.engine.book import Order
from floor.exchange.engine.rule import Rule
from floor.exchange.rules.amex_etf_conditions import condition

MAX_SPREAD: Final = Setting(
    "max-spread", PRICE, 25 * PENNY, "house", "The widest published quote that Auto-Ex trades at."
)

WIDE: Final = Clause(
    "amex-etf-xiv",
    "Spread too wide",
    condition("xiv"),
    says="Auto-Ex does not occur if the spread exceeds the Maximum Spread Value.",
    avoid="Keep the published quote within {max-spread}.",
    house="Our excerpt of the notice does not give the value.",
    settings=(MAX_SPREAD,),
)


class MaximumSpread(Rule):
    name = "amex-etf-spread"
    clauses = (WIDE,)
    needs = ("manual-handling",)

    def route(self, order: Order) -> Why | None:
        market = order.own.book.top()
        if market.spread is not None and market.spread > self.exchange.settings[MAX_SPREAD]:
            story = (
                "When {order} arrived the published quote was {market}: {market.spread:price} wide, more than "
                "{max-spread}."
            )
            return WIDE.because(story, order=order, market=market)
        return None
