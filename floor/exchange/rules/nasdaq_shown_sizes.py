"""Nasdaq's displayed size at each price, kept up as orders come and go."""

from collections.abc import Callable
from dataclasses import dataclass

from floor.basics.prices import Price
from floor.exchange.engine.book import BookSide, Level, LevelArrivals, Order


@dataclass(slots=True)
class _Sizes:
    open: int = 0
    shown: int = 0


class ShownSizes:
    """The displayed total at each price. The Nasdaq rule calls `forget` when an order leaves or is topped up."""

    def __init__(self) -> None:
        self._arrivals = LevelArrivals()
        self._counted: dict[Order, _Sizes] = {}
        self._totals: dict[tuple[BookSide, Price | None], _Sizes] = {}

    def at(self, own: BookSide, level: Level, shown_size: Callable[[Order], int]) -> int:
        total = self._totals.setdefault((own, level.price), _Sizes())
        for order in self._arrivals.at(own, level):
            sizes = self._counted[order] = _Sizes(order.open, shown_size(order))
            total.open += sizes.open
            total.shown += sizes.shown
        if total.open != level.size:  # an order has become smaller where it stands
            for order in level.queue:
                if self._counted[order].open != order.open:
                    self.forget(order)
            return self.at(own, level, shown_size)
        return total.shown

    def forget(self, order: Order) -> None:
        self._arrivals.forget(order)
        if sizes := self._counted.pop(order, None):
            total = self._totals[order.own, order.price]
            total.open -= sizes.open
            total.shown -= sizes.shown
            if not total.open:
                del self._totals[order.own, order.price]
