"""Customers' priority over trades between complex orders: a house rule modelled on ISE Rule 722(b)."""

from typing import Final

from floor.basics.clauses import Clause
from floor.basics.prices import Price
from floor.basics.why import Why
from floor.exchange.engine.hooks import AtBest
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.strategies import ComplexOrder

PRIORITY: Final = Clause(
    "ise-722-priority",
    "A customer has priority",
    None,
    says="Two complex orders may not trade if either would only join the displayed price on every leg while a "
    "customer order is displayed at any of those prices. This is our own rule, after ISE Rule 722(b).",
    avoid="Better the net price so that one leg improves on its displayed price, or wait for {customer.id} to go.",
)


class CustomerPriority(Rule):
    name = "ise-722-priority"
    clauses = (PRIORITY,)
    needs = ("ise-722-complex",)

    def blocks(self, first: ComplexOrder, second: ComplexOrder, prices: list[Price], best: AtBest) -> Why | None:
        for party in (first, second):
            queues = [best[leg.own] for leg in party.legs]
            only_joins = [queue[0].price for queue in queues] == prices
            customer = next((order for queue in queues for order in queue if self.exchange.goes_first(order)), None)
            if only_joins and customer:
                return PRIORITY.because(
                    "{second} could have traded with {first}. But {party} would only have joined the displayed price "
                    "on every leg, and the customer order {customer} in {customer.series} was there first.",
                    brief="customer {customer.id} has priority",
                    first=first,
                    second=second,
                    party=party.id,
                    customer=customer,
                )
        return None
