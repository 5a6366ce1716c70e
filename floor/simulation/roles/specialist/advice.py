"""Advice for the specialist: quote as a market maker does, and deal with each order in the inbox."""

from collections.abc import Iterator
from typing import Final

from floor.basics.commands import Announce, Display, Execute, OrderCommand, Ship
from floor.basics.flags import NO_DISPLAY
from floor.basics.orders import OPPOSITE, SIGN
from floor.basics.prices import Price, round_down
from floor.basics.times import SECOND
from floor.simulation.seats.quoting_advice import LARGE_AT, advise_on_quoting
from floor.simulation.seats.skills import Skill
from floor.simulation.seats.snapshots import Advice, OrderView, WaitingOrder
from floor.simulation.seats.view import SeatView

URGENT_AFTER: Final = 8 * SECOND
LAST_CHANCE: Final = 5 * SECOND
"""How long before an order's clock runs out it becomes the most pressing thing to do."""
MOST_CONSIDERED: Final = 50
MOST_TAKEN: Final = 50
"""The most contracts, or hundreds of shares, that the specialist takes as principal."""


def advise(view: SeatView, skill: Skill) -> list[Advice]:
    return advise_on_quoting(view, skill, _about_the_inbox(view))


def _about_the_inbox(view: SeatView) -> Iterator[Advice]:
    inbox = view.orders.inbox()
    # A class can fill an inbox with thousands of orders, so it is read only once.
    sides_waiting = {(waiting.order.series, waiting.order.side) for waiting in inbox}
    for waiting in inbox[:MOST_CONSIDERED]:
        order = waiting.order
        is_opposed = (order.series, OPPOSITE[order.side]) in sides_waiting
        if decision := _decide(view, waiting, is_opposed):
            command, action, why = decision
            last_chance = waiting.deadline is not None and waiting.deadline - view.now <= LAST_CHANCE
            is_urgent = last_chance or view.now - order.received >= URGENT_AFTER
            text = f"{action.capitalize()} {order.id} with {{{action}}}."
            yield Advice(f"order {order.id}", text, (command,), is_urgent, order.series, last_chance, why)


def _decide(view: SeatView, waiting: WaitingOrder, is_opposed: bool) -> tuple[OrderCommand, str, str] | None:
    """What to send, the action whose key sends it, and why. It `is_opposed` if the other side is in the inbox."""
    order, member, order_id = waiting.order, view.sender, waiting.order.id or ""
    if waiting.handling == "announce":
        return Announce(member, order_id), "announce", "Its customer asked for it not to be displayed."
    if view.phase != "trading" and waiting.deadline is None:
        return None
    if view.orders.is_barred(order_id):
        return Ship(member, order_id), "ship", "It cannot trade here without breaking a rule."
    execution = view.orders.execution_of(order_id) if view.phase == "trading" else None
    if execution and execution.price is None:
        return execution, "execute", "It can trade with the book."
    if _can_rest(view, order):
        if order.terms.has(NO_DISPLAY):
            return None
        return Display(member, order_id), "display", "It cannot trade yet, so the market must be shown its price."
    if execution and not is_opposed and _is_worth_taking(view, order, execution):
        return execution, "execute", "It pays more than the value, and no other order is ahead of you."
    return Ship(member, order_id), "ship", "It cannot be filled well here."


def _can_rest(view: SeatView, order: OrderView) -> bool:
    """Whether the order can be displayed without locking another exchange's market."""
    market = view.books.market(order.series)
    if order.price is None or order.terms.aon or round_down(order.price, market.ticks) != order.price:
        return False
    away = market.away.facing(order.side)
    return away is None or (away - order.price) * SIGN[order.side] > 0


def _is_worth_taking(view: SeatView, order: OrderView, execution: Execute) -> bool:
    assert execution.price is not None
    lot = view.books.market(order.series).series.lot
    gain = (execution.price - view.world.mark(order.series).price) * SIGN[order.side]
    has_room = order.open <= MOST_TAKEN * lot and not _leaves_a_large_position(view, order)
    return gain > 0 and has_room and not _an_order_is_ahead(view, order, execution.price)


def _leaves_a_large_position(view: SeatView, order: OrderView) -> bool:
    """Whether taking the order would leave a large position that is also larger than before."""
    held = view.own.position(order.series)
    after = held - SIGN[order.side] * order.open
    return view.own.risk is not None and abs(after) > max(abs(held), LARGE_AT * view.own.risk.position.limit)


def _an_order_is_ahead(view: SeatView, order: OrderView, price: Price) -> bool:
    """Whether taking the order as principal at this price would trade ahead of an order on the book."""
    for level in view.books.levels(order.series, OPPOSITE[order.side]):
        if (price - level.price) * SIGN[order.side] < 0:
            return False
        if any(other.id for other in level.queue):
            return True
    return False
