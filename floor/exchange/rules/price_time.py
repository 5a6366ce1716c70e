"""Price, then time: the matching of the plain venue."""

from collections.abc import Collection
from typing import Final

from floor.basics.clauses import Clause
from floor.basics.prices import Price
from floor.exchange.engine.allocation import in_turn
from floor.exchange.engine.book import Order
from floor.exchange.engine.hooks import Allocation, Fill
from floor.exchange.engine.rule import Matcher
from floor.exchange.engine.walk import walk

PRICE_TIME: Final = Clause(
    "price-time",
    "Price, then time",
    None,
    says="The best price trades first, and at one price the earliest. A trade prints at the resting side's price. "
    "A part-filled order keeps its place, and a quote acts as two orders.",
)


class PriceTime(Matcher):
    name = "price-time"
    clauses = (PRICE_TIME,)
    trades_under = PRICE_TIME
    fills_aon = True

    def plan(self, order: Order) -> list[Fill]:
        if order.own.book.aons:
            return walk(order, order.open, self._at_one_price, PRICE_TIME)
        # The same walk with nothing unseen to merge in. It is the engine's hottest path, so it is spelt out.
        fills: list[Fill] = []
        facing, limit, left = order.own.opposite, order.price, order.open
        for level in facing:
            price = level.price
            if limit is not None and (price - limit) * facing.sign < 0:
                break
            for resting in level.queue:
                if resting.open >= left:
                    fills.append(Fill(resting, left, price))
                    return fills
                fills.append(Fill(resting, resting.open, price))
                left -= resting.open
        return fills

    def allocate(self, resting: list[Order], qty: int, taker: Order) -> Allocation:
        return in_turn(resting, qty)

    def quote_arrived(self, quote: Order) -> None:
        self.exchange.fill(quote, self.plan(quote))

    def _at_one_price(self, resting: Collection[Order], price: Price, qty: int) -> list[Fill]:
        return [Fill(order, size, price) for order, size in in_turn(resting, qty).shares]
