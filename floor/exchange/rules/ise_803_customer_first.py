"""ISE Rule 803, Supplementary Material .01: the Primary Market Maker puts customers' orders before their own."""

from typing import Final

from floor.basics.clauses import Clause
from floor.basics.prices import Price
from floor.exchange.engine.book import BookSide, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import TradeKind
from floor.exchange.engine.rule import Rule
from floor.exchange.rules.ise_713_matching import AWAY

CUSTOMER_FIRST: Final = Clause(
    "ise-803-customer-first",
    "Customer before own order",
    AWAY.source,
    says="The Primary Market Maker must give the public customer orders that he is handling priority over his own "
    "principal orders.",
    avoid="Execute or ship {customer.id} before trading on that side for yourself.",
    house="It is breached when he trades on the same side, at a price that would have filled the customer, by an "
    "order of his own or by taking another order as principal. His quote may still trade.",
)


class CustomerFirst(Rule):
    name = "ise-803-customer-first"
    clauses = (CUSTOMER_FIRST,)
    needs = ("ise-713-matching",)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        exchange.facilities.customer_owed_priority = self.passed_over

    def traded(self, taker: Order, resting: Order, qty: int, price: Price, kind: TradeKind) -> None:
        for own in (taker, resting):
            if own.member is self.exchange.specialist and not own.is_quote:
                self._check(own, qty, price, f"by his own order {own.id}")
        if kind == "principal":
            self._check(resting, qty, price, "as principal")

    def passed_over(self, own: BookSide, price: Price) -> Order | None:
        """A customer's order on this side that the Primary Market Maker is handling, and that `price` would fill."""
        handled = (order for order in self.exchange.inbox if order.why and order.why.rule == AWAY.id)
        return next((order for order in handled if order.own is own and order.reaches(price)), None)

    def _check(self, own: Order, qty: int, price: Price, how: str) -> None:
        if customer := self.passed_over(own.own, price):
            why = CUSTOMER_FIRST.because(
                "{own.member} traded {qty} at {price:price} {how}. He had been handling {customer} since "
                "{customer.received:time}, and that price would have filled it.",
                brief="{own.member} traded for himself ahead of customer order {customer.id}.",
                own=own,
                qty=qty,
                price=price,
                how=how,
                customer=customer,
            )
            self.exchange.violation(why, own.member.name, customer.id)
