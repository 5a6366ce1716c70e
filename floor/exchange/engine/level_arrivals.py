"""Following a price level as it grows, for rules that would otherwise read all of it after every command."""

from itertools import islice

from floor.basics.prices import Price
from floor.exchange.engine.book import BookSide, Level, Order


class LevelArrivals:
    """The orders that a rule has already seen at each price. The rule calls `forget` for each that leaves."""

    def __init__(self) -> None:
        self._seen: dict[tuple[BookSide, Price | None], set[Order]] = {}

    def at(self, own: BookSide, level: Level) -> list[Order]:
        """The orders at this level that no earlier call has returned, in time order."""
        seen = self._seen.setdefault((own, level.price), set())
        # Nearly all join at the back, and the count says when the last has been found.
        unseen = (order for order in reversed(level.queue) if order not in seen)
        latest_first = list(islice(unseen, len(level.queue) - len(seen)))
        seen.update(latest_first)
        return latest_first[::-1]

    def forget(self, order: Order) -> None:
        where = order.own, order.price
        if (seen := self._seen.get(where)) is not None:
            seen.discard(order)
            if not seen:
                del self._seen[where]
