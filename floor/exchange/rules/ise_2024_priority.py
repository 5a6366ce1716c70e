"""ISE matching in 2024: orders and quotes trade at once, and only Priority Customers go first."""

from collections.abc import Collection
from typing import Final

from floor.basics.clauses import ISE_PROFESSIONALS, Clause
from floor.basics.flags import PROFESSIONAL
from floor.basics.prices import Price
from floor.basics.why import say
from floor.exchange.engine.book import Order
from floor.exchange.engine.hooks import Allocation, Fill
from floor.exchange.engine.rule import Matcher
from floor.exchange.engine.walk import plan_and_clear_the_way, walk, why_it_gives_way
from floor.exchange.rules.ise_713_allocation import allocate

PRIORITY_CUSTOMERS: Final = Clause(
    "ise-2024-priority",
    "ISE matching",
    ISE_PROFESSIONALS,
    says="Only Priority Customers go first at a price. A customer who averages more than 390 orders a day is a "
    "Professional, and ranks as a firm does.",
    house="Orders and quotes match at once through successive prices, quotes with quotes too, and what is left of a "
    "market order is cancelled. Priority Customers fill by time. The Primary Market Maker takes orders for 5 or fewer; "
    "of larger ones he gets the greater of his share by size and 60%, 40% or 30% beside one, two or more others. The "
    "others share the rest by size, largest first, each share rounded up.",
)


class PriorityCustomerMatching(Matcher):
    name = "ise-2024-priority"
    clauses = (PRIORITY_CUSTOMERS,)
    flags = (PROFESSIONAL,)
    trades_under = PRIORITY_CUSTOMERS

    def denies_priority(self, order: Order) -> bool:
        return order.terms.has(PROFESSIONAL)

    def plan(self, order: Order) -> list[Fill]:
        def at_one_price(resting: Collection[Order], price: Price, qty: int) -> list[Fill]:
            staying = [one for one in resting if not why_it_gives_way(self.exchange, one, order)]
            story = "{taker} reached the {taker.facing} of {price:price} with {qty} to {taker.side}."
            why = PRIORITY_CUSTOMERS.because(story, taker=order, price=price, qty=qty)
            return self.allocate(staying, qty, order).fills(price, why)

        return walk(order, order.open, at_one_price, PRIORITY_CUSTOMERS, worst=self.exchange.worst_price(order))

    def allocate(self, resting: list[Order], qty: int, taker: Order) -> Allocation:
        allocation = allocate(resting, qty, taker.qty, self.exchange.goes_first)
        if allocation.working:
            story = "{order.name} is a Professional's, so it ranks as a firm's does."
            notes = [say(story, order=order) for order in resting if self.denies_priority(order)]
            allocation.working = (*notes, *allocation.working)
        return allocation

    def quote_arrived(self, quote: Order) -> None:
        if quote.reaches(quote.own.opposite.best_price):
            self.exchange.fill(quote, plan_and_clear_the_way(self.exchange, quote))
