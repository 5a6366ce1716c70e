"""What would become of an order, asked of the venue's own rules before it is sent."""

from floor.engine import entry
from floor.engine.allocation import total
from floor.engine.engine import Engine
from floor.engine.order import Order
from floor.engine.refusals import Refusal
from floor.market.commands import Execute, NewComplex, NewOrder
from floor.rules.amex_958a_display import LimitOrderDisplay
from floor.rules.ise_722_complex import ComplexOrders


def would_be_accepted(floor: Engine, command: NewOrder | NewComplex) -> bool:
    try:
        if isinstance(command, NewOrder):
            entry.admit(floor, _as_order(floor, command))
        elif rule := floor.rule(ComplexOrders):
            rule.check(command, command.id or "")
        else:
            return False
    except Refusal:
        return False
    return True


def needs_hands(floor: Engine, command: NewOrder) -> bool:
    """Whether some of it would be held or routed on arrival."""
    terms = command.terms
    if not floor.offers(Execute) or terms.immediate or terms.stop or terms.on_open or terms.on_close:
        return False
    order = _as_order(floor, command)
    holds = floor.rule(LimitOrderDisplay) is not None and not terms.aon
    if floor.phase != "trading":
        return holds
    if entry.marketable(order):
        return any(rule.route(order) for rule in floor.points.route) or total(floor.matcher.plan(order)) < order.qty
    off_tick = order.price is not None and not floor.on_tick(order.own.book, order.price)
    return off_tick or (holds and not order.own.better(order.own.best_price, order.price))


def _as_order(floor: Engine, command: NewOrder) -> Order:
    """An order that the floor never hears of."""
    member, own = floor.member(command.member), floor.listing.find(command.series).side(command.side)
    return Order(command.id or "", member, own, command.qty, command.price, command.terms, floor.now, floor.seq + 1)
