"""Self-trade prevention, a house rule: a market maker's resting interest gives way to their own order or quote."""

from typing import Final

from floor.basics.clauses import Clause
from floor.basics.why import Why
from floor.exchange.engine.book import Order
from floor.exchange.engine.rule import Rule

SELF_TRADE: Final = Clause(
    "ise-2024-self-trade",
    "Self-trade prevention",
    None,
    says="When a market maker's order or quote comes to a price where interest of his own rests on the other side, "
    "that resting interest is cancelled first. A side of a quote just leaves the book. This does not apply at the "
    "opening, in an auction or to complex orders.",
    avoid="Move your resting interest first, or stay short of its price.",
)


class SelfTradePrevention(Rule):
    name = "ise-2024-self-trade"
    clauses = (SELF_TRADE,)
    needs = ("ise-2024-priority",)

    def gives_way(self, resting: Order, taker: Order) -> Why | None:
        if resting.member is not taker.member or not taker.member.rights.quotes:
            return None
        story = "{taker} came to the price of {resting}. Both were {taker.member}'s, so the resting one was cancelled."
        return SELF_TRADE.because(story, taker=taker, resting=resting)
