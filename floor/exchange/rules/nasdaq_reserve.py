"""Nasdaq's reserve orders: which part of each is displayed, and since when."""

from typing import NamedTuple

from floor.basics.flags import Flag
from floor.exchange.engine.book import Order


class DisplayedPart(NamedTuple):
    """Shares of one order that were displayed together, and so have one time priority."""

    seq: int
    size: int


class DisplayedParts:
    """The displayed parts of the reserve orders that have traded. The Nasdaq rule keeps it up, and plans from it."""

    def __init__(self, show: Flag) -> None:
        self._show = show
        self._parts: dict[Order, list[DisplayedPart]] = {}

    def size_to_show(self, order: Order) -> int | None:
        size = order.terms.value(self._show)
        return size if isinstance(size, int) else None

    def of(self, order: Order) -> list[DisplayedPart]:
        """Oldest first. An order that has been made smaller loses its reserve, and then its newest part."""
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
        """What is still displayed keeps its time. Only the shares that come out of reserve get `seq`."""
        added = (self.size_to_show(order) or 0) - self.showing(order)
        if added > 0:
            self._parts[order].append(DisplayedPart(seq, added))

    def forget(self, order: Order) -> None:
        self._parts.pop(order, None)
