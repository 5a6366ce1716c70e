"""ISE matching: through successive prices, as far as the away market allows."""

from collections.abc import Collection
from functools import partial
from typing import Final

from floor.basics.clauses import ISE_WIDTH, Clause
from floor.basics.prices import Price
from floor.exchange.engine.allocation import total
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.hooks import Allocation, Fill
from floor.exchange.engine.quoting import match_quotes
from floor.exchange.engine.rule import Matcher
from floor.exchange.engine.walk import walk
from floor.exchange.rules.best_price import away_is_better, best_level
from floor.exchange.rules.ise_713_allocation import ALLOCATION, allocate

MATCHING: Final = Clause(
    "ise-713",
    "ISE matching",
    None,
    says=f"Orders and quotes match automatically through successive prices. {ALLOCATION} None of the nine notices "
    "gives this rule: it is our own, after ISE Rule 713.",
)
AWAY: Final = Clause(
    "ise-803-away",
    "Better market away",
    ISE_WIDTH.describing("Rule 803, Supplementary Material .01"),
    says="The Primary Market Maker must handle with due diligence the public customer orders that come to him under "
    "Rule 803(c).",
    avoid="Had this exchange matched the away price, the order would have traded here.",
    house="Matching stops short of a price worse than the away market. A customer order stopped so goes to the "
    "Primary Market Maker; any other order is cancelled.",
)


class IseMatching(Matcher):
    name = "ise-713-matching"
    clauses = (MATCHING, AWAY)
    needs = ("manual-handling",)
    trades_under = remainder = MATCHING
    fills_aon = True

    def plan(self, order: Order) -> list[Fill]:
        return walk(order, order.open, partial(self._fills, order), MATCHING, worst=order.own.opposite.away)

    def allocate(self, resting: list[Order], qty: int, taker: Order) -> Allocation:
        return allocate(resting, qty, taker.qty)

    def stopped(self, order: Order) -> None:
        level = best_level(order)
        if level and away_is_better(order):
            story = "The next {order.facing} here for {order} was {best:price}, and another exchange had {away:price}."
            why = AWAY.because(story, order=order, best=level.price, away=order.own.opposite.away)
            if order.customer:
                self.exchange.route(order, why)
            else:
                self.exchange.cancel(order, why)

    def quote_arrived(self, quote: Order) -> None:
        """Trade a new quote with the orders priced no worse than any quote that it locks. Quotes await the timer."""
        facing = quote.own.opposite
        if self.exchange.outage(facing.book):
            return
        fills: list[Fill] = []
        left = quote.open
        for level in facing:
            stopped = facing.better(facing.best_quoted(), level.price) or facing.better(facing.away, level.price)
            if stopped or not (left and quote.reaches(level.price)):
                break
            here = self._fills(quote, [order for order in level.orders if order.seq < quote.seq], level.price, left)
            fills += here
            left -= total(here)
        self.exchange.fill(quote, fills)

    def book_changed(self, book: Book) -> None:
        if book.locked:  # whatever kept a quote from an order may have gone
            match_quotes(self.exchange, book)

    def _fills(self, taker: Order, resting: Collection[Order], price: Price, qty: int) -> list[Fill]:
        story = "{taker} reached the {taker.facing} of {price:price} with {qty} to {taker.side}."
        why = MATCHING.because(story, taker=taker, price=price, qty=qty)
        return self.allocate(list(resting), qty, taker).fills(price, why)
