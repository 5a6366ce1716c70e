"""An order's way in: admitted or refused, then traded, routed or left to rest. Also cancel and replace."""

from msgspec import structs

from floor.engine.exchange import Exchange
from floor.engine.order import Member, Order
from floor.engine.order_types import ORDER_TYPES, check_terms
from floor.engine.refusals import market_closed, refuse
from floor.engine.rule import Fill
from floor.market.commands import Cancel, NewOrder, OrderCommand, Replace
from floor.market.events import Accepted, Cancelled, Replaced
from floor.market.orders import NO_TERMS, Terms
from floor.market.why import Why


def enter(floor: Exchange, command: NewOrder) -> None:
    member = floor.members.get(command.member) or floor.member(command.member)
    book = floor.listing.books.get(command.series) or floor.listing.find(command.series)
    order_id = claim_id(floor, member, command.id)
    own = book.bids if command.side == "buy" else book.asks
    if own.side != command.side:
        raise refuse("A side is buy or sell, not {side}.", side=command.side)
    order = Order(order_id, member, own, command.qty, command.price, command.terms, floor.now, floor.seq + 1)
    diverted = admit(floor, order)
    if command.id is None:
        floor.unnamed += 1
    accept(floor, order, order_id, diverted)


def claim_id(floor: Exchange, member: Member, wanted: str | None) -> str:
    """The id that a new order would get."""
    if wanted is not None:
        if wanted in floor.orders or wanted in floor.strategies.orders:
            raise refuse("The id {id} belongs to a live order.", id=wanted)
        return wanted
    number = floor.unnamed + 1
    while (made_up := f"{member.name.lower()}-{number}") in floor.orders or made_up in floor.strategies.orders:
        number += 1
    return made_up


def admit(floor: Exchange, order: Order) -> Why | None:
    """Refuse an order that cannot be taken. Return a reason if it is taken, but only for the specialist's inbox."""
    if floor.phase == "closed":
        raise market_closed()
    if order.qty <= 0:
        raise refuse("A size must be above zero, not {qty}.", qty=order.qty)
    book, price, terms = order.own.book, order.price, order.terms
    diverted = None
    if price is not None and (price <= 0 or not floor.on_tick(book, price)):
        diverted = floor.first(rule.off_tick(order) for rule in floor.points.off_tick) if price > 0 else None
        if diverted is None:
            floor.check_price(book, price)
    if terms is not NO_TERMS:
        check_terms(terms)
        if terms.stop is not None:
            floor.check_price(book, terms.stop)
        if terms.solicited_by is not None:
            floor.member(terms.solicited_by)
    for rule in floor.points.admit:
        rule.admit(order)
    return diverted


def accept(floor: Exchange, order: Order, order_id: str, diverted: Why | None) -> None:
    own, terms = order.own, order.terms
    book = own.book
    floor.seq = order.seq
    floor.orders[order_id] = order
    accepted = Accepted(
        floor.now, order_id, order.member.name, book.name, own.side, order.qty, order.price, order.customer,
        terms, book.shown, book.away,
    )  # fmt: skip
    if floor.phase == "trading" or diverted:
        floor.events.append(accepted)
    else:
        floor.emit(accepted, floor.first(rule.defer(order) for rule in floor.points.defer))

    if terms.stop is not None:
        floor.park_stop(order)
    elif diverted and (floor.phase != "trading" or terms.on_open or terms.on_close or not marketable(order)):
        floor.route(order, diverted)
    elif terms.on_open or terms.on_close:
        floor.park(order, "waiting", book.waiting)
    else:
        arrive(floor, order)


def marketable(order: Order) -> bool:
    price, facing = order.price, order.own.opposite
    if price is None:
        return True
    best, held, sign = facing.best, facing.held.best, facing.sign
    return (best is not None and (best.price - price) * sign >= 0) or (
        held is not None and (held.price - price) * sign >= 0
    )


def arrive(floor: Exchange, order: Order) -> None:
    """Handle an order that is live now: a new one, a replacement, or an elected stop."""
    if floor.phase == "trading":
        if marketable(order):
            _match(floor, order)
        elif order.own.book.aons and floor.matcher.fills_aon and not floor.outage(order.own.book):
            floor.fill(order, feasible_plan(floor, order))
    if order.place == "arriving":
        leave(floor, order)


def _match(floor: Exchange, order: Order) -> None:
    for rule in floor.points.route:
        if why := rule.route(order):
            floor.route(order, why)
            return
    floor.fill(order, feasible_plan(floor, order))
    if order.open and not order.terms.fok:
        floor.matcher.stopped(order)


def feasible_plan(floor: Exchange, order: Order) -> list[Fill]:
    """The matcher's plan, or nothing if the order must fill whole and would not."""
    fills = floor.matcher.plan(order)
    terms = order.terms
    return [] if (terms.aon or terms.fok) and sum(fill.qty for fill in fills) < order.open else fills


def leave(floor: Exchange, order: Order) -> None:
    """Put what has not traded wherever its terms say."""
    book, terms = order.own.book, order.terms
    if terms.ioc or terms.fok:
        floor.cancel(order, _not_at_once(floor, order))
    elif order.price is None:
        if floor.phase == "trading":
            _give_up(floor, order)
        else:
            floor.park(order, "waiting", book.waiting)
    elif terms.aon:
        floor.park(order, "aon", book.aons)
    else:
        for rule in floor.points.hold:
            if why := rule.hold(order):
                floor.hold(order, why)
                return
        floor.book(order)


def _not_at_once(floor: Exchange, order: Order) -> Why:
    if floor.phase != "trading":
        story = "{order} had to trade at once, but the market was not trading ({phase})."
    elif order.terms.whole:
        story = "{order} had to fill whole and at once. The market, {market}, could not do that within its limit."
    elif order.open == order.qty:
        story = "{order} had to trade at once. The market, {market}, had nothing within its limit."
    else:
        story = "{order.id} had to trade at once. {done} of its {order.qty} did, and the rest was cancelled."
    return ORDER_TYPES.because(
        story,
        avoid="An order without ioc or fok would have waited.",
        order=order,
        phase=floor.phase,
        market=order.own.book.top(),
        done=order.qty - order.open,
    )


def _give_up(floor: Exchange, order: Order) -> None:
    """A market order has no price at which to rest."""
    story = "{order} had no {order.facing} left that could fill it, and a market order cannot rest on the book."
    avoid = "A limit order would have rested."
    if remainder := floor.matcher.remainder:
        floor.route(order, remainder.because(story, avoid=avoid, order=order))
    else:
        floor.cancel(order, floor.matcher.trades_under.because(story, avoid=avoid, order=order))


def own_order(floor: Exchange, command: OrderCommand) -> Order:
    order = floor.orders.get(command.order)
    if order is None or order.member.name != command.member:
        floor.member(command.member)
        raise not_yours(command, floor.live_order(command.order).member)
    return order


def not_yours(command: OrderCommand, owner: Member) -> Exception:
    return refuse("{id} is {owner}'s order, not {sender}'s.", id=command.order, owner=owner.name, sender=command.member)


def cancel(floor: Exchange, command: Cancel) -> None:
    order = own_order(floor, command)
    floor.events.append(Cancelled(floor.now, command.order, command.member, order.open))
    floor.finish(order, "cancelled")


def replace(floor: Exchange, command: Replace) -> None:
    old = own_order(floor, command)
    if command.net is not None:
        raise refuse("{id} is not a complex order, so its price is neither a debit nor a credit.", id=old.id)
    price = old.price if command.price is None else command.price
    replaced = Replaced(floor.now, command.order, command.member, command.qty)
    if price == old.price and 0 < command.qty < old.open:
        floor.emit(replaced)
        floor.reduce(old, old.open - command.qty)
        floor.touched[old.own.book] = None
        return
    terms = _without_stop(old.terms) if old.elected else old.terms
    new = Order(old.id, old.member, old.own, command.qty, price, terms, floor.now, floor.seq + 1)
    diverted = admit(floor, new)
    floor.emit(replaced)
    floor.finish(old, "cancelled")
    accept(floor, new, command.order, diverted)


def _without_stop(terms: Terms) -> Terms:
    return structs.replace(terms, stop=None)
