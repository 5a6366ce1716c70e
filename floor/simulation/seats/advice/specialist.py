"""Advice on the specialist's inbox."""

from collections.abc import Iterator
from typing import Final

from floor.basics.commands import Announce, Display, Execute, OrderCommand, Ship
from floor.basics.orders import OPPOSITE, SIGN
from floor.basics.prices import Price, round_down
from floor.basics.times import SECOND
from floor.exchange.rules.amex_958a_display import NO_DISPLAY
from floor.simulation.seats.advice.positions import LARGE_AT
from floor.simulation.seats.advice.situation import Advice, Situation
from floor.simulation.seats.snapshots import InboxOrder, OrderView

URGENT_AFTER: Final = 8 * SECOND
LAST_CHANCE: Final = 5 * SECOND
"""Before the end of an order's clock."""
MOST_CONSIDERED: Final = 50
MOST_TAKEN: Final = 50
"""The most contracts, or hundreds of shares, that he takes for himself."""


def advice(situation: Situation) -> Iterator[Advice]:
    if situation.role != "specialist":
        return
    inbox = situation.orders.inbox()
    # A class can fill an inbox with thousands of orders, so it is read only once.
    sides_waiting = {(waiting.order.series, waiting.order.side) for waiting in inbox}
    for waiting in inbox[:MOST_CONSIDERED]:
        order = waiting.order
        is_opposed = (order.series, OPPOSITE[order.side]) in sides_waiting
        if decision := _decide(situation, waiting, is_opposed):
            command, words = decision
            last_chance = waiting.deadline is not None and waiting.deadline - situation.now <= LAST_CHANCE
            is_urgent = last_chance or situation.now - order.received >= URGENT_AFTER
            yield Advice(f"order {order.id}", f"{order.id} {words}", (command,), is_urgent, order.series, last_chance)


def _decide(situation: Situation, waiting: InboxOrder, is_opposed: bool) -> tuple[OrderCommand, str] | None:
    """What to send, and the words that follow the order's id. It `is_opposed` if the other side waits in the inbox."""
    order, member, order_id = waiting.order, situation.member, waiting.order.id or ""
    if waiting.handling == "announce":
        return Announce(member, order_id), "asks not to be displayed. Announce it with {announce}."
    if situation.phase != "trading" and waiting.deadline is None:
        return None
    if situation.is_barred(order_id):
        return Ship(member, order_id), "cannot trade here without breaking a rule. Ship it with {ship}."
    execution = situation.orders.execution_of(order_id) if situation.phase == "trading" else None
    if execution and execution.price is None:
        return execution, "can trade with the book. Execute it with {execute}."
    if _can_rest(situation, order):
        if order.terms.has(NO_DISPLAY):
            return None
        return Display(member, order_id), "must be shown. Display it with {display}."
    if execution and not is_opposed and _is_worth_taking(situation, order, execution):
        return execution, "pays more than it is worth, and nobody is ahead of you. Take it with {execute}."
    return Ship(member, order_id), "cannot be filled well here. Ship it with {ship}."


def _can_rest(situation: Situation, order: OrderView) -> bool:
    """It can be displayed, and would not lock another exchange's market."""
    market = situation.books.market(order.series)
    if order.price is None or order.terms.aon or round_down(order.price, market.ticks) != order.price:
        return False
    away = market.away.facing(order.side)
    return away is None or (away - order.price) * SIGN[order.side] > 0


def _is_worth_taking(situation: Situation, order: OrderView, execution: Execute) -> bool:
    assert execution.price is not None
    lot = situation.books.market(order.series).series.lot
    gain = (execution.price - situation.mark(order.series).price) * SIGN[order.side]
    has_room = order.open <= MOST_TAKEN * lot and not _leaves_a_large_position(situation, order)
    return gain > 0 and has_room and not _an_order_is_ahead(situation, order, execution.price)


def _leaves_a_large_position(situation: Situation, order: OrderView) -> bool:
    """Taking an order that makes his position smaller is always fine."""
    held = situation.position(order.series)
    after = held - SIGN[order.side] * order.open
    return situation.risk is not None and abs(after) > max(abs(held), LARGE_AT * situation.risk.position.limit)


def _an_order_is_ahead(situation: Situation, order: OrderView, price: Price) -> bool:
    """To take it himself at this price would be to trade ahead of somebody on his book."""
    for level in situation.books.levels(order.series, OPPOSITE[order.side]):
        if (price - level.price) * SIGN[order.side] < 0:
            return False
        if any(other.id for other in level.queue):
            return True
    return False
