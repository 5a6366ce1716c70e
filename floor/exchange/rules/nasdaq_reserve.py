"""Nasdaq's reserve orders: which part of each is displayed and since when, and the size shown at each price."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from floor.basics.flags import SHOW
from floor.basics.prices import Price
from floor.exchange.engine.book import BookSide, Level, LevelArrivals, Order


class DisplayedPart(NamedTuple):
    """Shares of one order that were displayed together, and so have one time priority."""

    seq: int
    size: int


class DisplayedParts:
    """The displayed parts of each reserve order that has traded, from which the Nasdaq rule plans its fills."""

    def __init__(self) -> None:
        self._parts: dict[Order, list[DisplayedPart]] = {}

    def size_to_show(self, order: Order) -> int | None:
        size = order.terms.value(SHOW)
        return size if isinstance(size, int) else None

    def of(self, order: Order) -> list[DisplayedPart]:
        """An order's displayed parts, oldest first. A reduced order loses its reserve, and then its newest part."""
        if order not in self._parts:
            return [DisplayedPart(order.seq, self.showing(order))]
        parts, left = [], order.open
        for seq, size in self._parts[order]:
            if left > 0:
                parts.append(DisplayedPart(seq, min(size, left)))
            left -= size
        return parts

    def showing(self, order: Order) -> int:
        """How much of an order is not in reserve."""
        if order in self._parts:
            return min(order.open, sum(part.size for part in self._parts[order]))
        return min(order.open, self.size_to_show(order) or order.open)

    def take(self, order: Order, show: int, qty: int) -> None:
        """Note a trade, which comes out of the oldest part first."""
        kept = []
        for seq, size in self._parts.get(order, [DisplayedPart(order.seq, show)]):
            taken = min(size, qty)
            qty -= taken
            if size > taken:
                kept.append(DisplayedPart(seq, size - taken))
        self._parts[order] = kept

    def top_up(self, order: Order, seq: int) -> None:
        """Refill an order's display from its reserve. Only the added shares get the new time priority `seq`."""
        added = (self.size_to_show(order) or 0) - self.showing(order)
        if added > 0:
            self._parts[order].append(DisplayedPart(seq, added))

    def forget(self, order: Order) -> None:
        self._parts.pop(order, None)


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
