"""How an order is shared out at the end of a Price Improvement auction. Nothing here makes a trade."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from floor.basics.prices import Price
from floor.basics.why import Phrase, say
from floor.exchange.engine.allocation import in_turn, taken
from floor.exchange.engine.book import Order, by_price_then_time
from floor.exchange.rules.ise_713_allocation import by_size


class AuctionLevel(NamedTuple):
    """The trades at one price: the shares of the interest there, and the broker's."""

    price: Price
    shares: list[tuple[Order, int]]
    to_broker: int
    working: tuple[Phrase, ...]


@dataclass(frozen=True)
class AuctionTerms:
    """What the broker has promised and asked for in one auction, which decides how the order is shared out."""

    qty: int
    stop_price: Price
    percent: int
    matches_at: Callable[[Price], bool]
    goes_first: Callable[[Order], bool]

    def allocate(self, interest: list[Order]) -> Iterator[AuctionLevel]:
        """Share the whole order among `interest`, which is all at the stop price or better, and the broker."""
        left = self.qty
        for price, group in groupby(sorted(interest, key=by_price_then_time), key=lambda order: order.limit):
            level = self._at(price, list(group), left)
            yield level
            left -= level.to_broker + sum(qty for _, qty in level.shares)
            if not left:
                return
        nobody = say("Nobody else was at the stop price, so the broker takes {left}.", left=left)
        yield AuctionLevel(self.stop_price, [], left, (nobody,))

    def _at(self, price: Price, interest: list[Order], left: int) -> AuctionLevel:
        if price == self.stop_price:
            return self._with_the_broker(price, interest, left)
        if not self.matches_at(price):
            shares, working = self._share(interest, left)
            return AuctionLevel(price, shares, 0, working)
        size = sum(order.open for order in interest)
        if 2 * size < left:
            matched = say("All {size} at this price fill, and with auto-match the broker trades as many.", size=size)
            return AuctionLevel(price, [(order, order.open) for order in interest], size, (matched,))
        level = self._with_the_broker(price, interest, left)
        story = "With auto-match, twice the {size} at this price covers the {left} left, so it acts as the stop price."
        return level._replace(working=(say(story, size=size, left=left), *level.working))

    def _with_the_broker(self, price: Price, interest: list[Order], left: int) -> AuctionLevel:
        """Share `left` among Priority Customers, the broker and then the others. The broker takes any rest."""
        to_customers = taken(in_turn(filter(self.goes_first, interest), left))
        due = max(1, self.qty * self.percent // 100)
        by_right = min(due, left - to_customers)
        shares, working = self._share(interest, left - by_right)
        to_broker = left - sum(qty for _, qty in shares)
        story = (
            "After the Priority Customers the broker is due {percent}% of {qty}, rounded down but at least one: {due}. "
            "He also takes what the others leave, and gets {gets}."
        )
        brokers = say(story, percent=self.percent, qty=self.qty, due=due, gets=to_broker)
        return AuctionLevel(price, shares, to_broker, (*working, brokers))

    def _share(self, interest: list[Order], qty: int) -> tuple[list[tuple[Order, int]], tuple[Phrase, ...]]:
        """Share `qty` among Priority Customers by time, and then among the others by size."""
        customers = in_turn(filter(self.goes_first, interest), qty)
        story = "Priority Customers go first: {order.name} gets {gets}."
        working = [say(story, order=order, gets=gets) for order, gets in customers.shares]
        others = by_size([order for order in interest if not self.goes_first(order)], qty - taken(customers))
        return customers.shares + others.shares, (*working, *others.working)
