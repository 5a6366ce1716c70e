"""The house rule that rejects a limit far through the market. Its figures are the Phlx's."""

from typing import Final

from floor.basics.clauses import Clause
from floor.basics.orders import round_for
from floor.basics.prices import DOLLAR
from floor.exchange.engine.book import Order
from floor.exchange.engine.refusals import Refusal
from floor.exchange.engine.rule import Rule

PRICE_CHECK: Final = Clause(
    "ise-2024-price",
    "Too far through the market",
    None,
    says="During trading, a limit order in one series is rejected if it is through the far side's national best by "
    "more than 100% of that price, where that is 1.00 or less, or by more than 50% where it is higher. A stop limit is "
    "tested when it is elected. The figures are Phlx's, not ISE's.",
    avoid="Check the price for a slip. The furthest limit allowed is {furthest:price}.",
)
CHEAP_UP_TO: Final = DOLLAR
PERCENT_IF_CHEAP: Final = 100
PERCENT_OTHERWISE: Final = 50


class PriceCheck(Rule):
    name = "ise-2024-price"
    clauses = (PRICE_CHECK,)

    def admit(self, order: Order) -> None:
        own, best = order.own, order.own.opposite.national
        awaits_election = order.terms.stop is not None and not order.elected
        if order.price is None or best is None or awaits_election or self.exchange.phase != "trading":
            return
        percent = PERCENT_IF_CHEAP if best <= CHEAP_UP_TO else PERCENT_OTHERWISE
        allowed = best * percent // 100
        through = (order.price - best) * own.sign
        if through <= allowed:
            return
        why = PRICE_CHECK.because(
            "{order} is {through:price} through the national best {order.facing} of {best:price}: more than "
            "{percent}% of it.",
            order=order,
            through=through,
            best=best,
            percent=percent,
            furthest=round_for(own.side, best + allowed * own.sign, self.exchange.ticks(own.book)),
        )
        raise Refusal(why)
