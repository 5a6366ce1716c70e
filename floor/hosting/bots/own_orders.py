"""A member's orders of the day, under the integers by which RIT's programs know them."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from floor.basics.events import Accepted, Event, Replaced, Trade
from floor.basics.orders import Side
from floor.basics.prices import Price
from floor.simulation.seats.order_view import OrdersView

OrderStatus: TypeAlias = Literal["OPEN", "TRANSACTED", "CANCELLED"]


@dataclass(slots=True)
class NumberedOrder:
    """One simple order, live or done."""

    number: int
    id: str
    at: int
    series: str
    side: Side
    qty: int
    price: Price | None
    filled: int = 0
    amount: int = 0
    """The sum of each fill's price times its size."""
    status: OrderStatus = "OPEN"


class OwnOrders:
    """One member's orders, typed or sent by a program, as the events in their seat's view show them.

    Only their own are counted, so a number says nothing of anyone else's orders, and is the same after a resume.
    """

    def __init__(self, member: str) -> None:
        self._member = member
        self._by_number: list[NumberedOrder] = []
        self.live: dict[str, NumberedOrder] = {}
        """The open orders by their ids in the language, oldest first."""
        self.done: dict[OrderStatus, list[NumberedOrder]] = {"TRANSACTED": [], "CANCELLED": []}

    def numbered(self, number: int) -> NumberedOrder | None:
        return self._by_number[number - 1] if 1 <= number <= len(self._by_number) else None

    def __len__(self) -> int:
        return len(self._by_number)

    def observe(self, event: Event) -> None:
        if isinstance(event, Trade):
            for member, order_id in ((event.buyer, event.buy), (event.seller, event.sell)):
                if member == self._member and (order := self.live.get(order_id or "")):
                    order.filled += event.qty
                    order.amount += event.qty * event.price
        elif isinstance(event, Accepted) and event.member == self._member:
            self._add(event)
        elif isinstance(event, Replaced) and event.member == self._member and (order := self.live.get(event.order)):
            order.qty = order.filled + event.qty

    def _add(self, accepted: Accepted) -> None:
        if accepted.order in self.live:  # it has been replaced, or its id is in use again
            self._finish(accepted.order)
        if accepted.series and accepted.side:
            number = len(self._by_number) + 1
            order = NumberedOrder(
                number, accepted.order, accepted.at, accepted.series, accepted.side, accepted.qty, accepted.price
            )
            self._by_number.append(order)
            self.live[order.id] = order

    def finish_those_gone(self, orders: OrdersView) -> None:
        """Finish the orders that the view no longer has. Each rule ends orders with events of its own."""
        for order_id in [order_id for order_id in self.live if orders.get(order_id) is None]:
            self._finish(order_id)

    def _finish(self, order_id: str) -> None:
        order = self.live.pop(order_id)
        order.status = "TRANSACTED" if order.filled >= order.qty else "CANCELLED"
        self.done[order.status].append(order)
