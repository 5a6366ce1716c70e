"""Order entry: an order is admitted or refused, and then traded, routed or left to rest. Also cancel and replace."""

from msgspec import structs

from floor.basics.commands import Cancel, NewOrder, OrderCommand, Replace
from floor.basics.events import Accepted, Cancelled, Replaced
from floor.basics.flags import Flagged
from floor.basics.orders import NO_TERMS, Terms
from floor.basics.why import Why
from floor.exchange.engine.allocation import total
from floor.exchange.engine.book import Order
from floor.exchange.engine.by_hand import plan_representing
from floor.exchange.engine.custody import KeptOrder
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import Fill, TradeKind
from floor.exchange.engine.refusals import ORDER_TYPES, Refusal, check_above_zero, market_closed, refuse
from floor.exchange.engine.register import Member
from floor.exchange.engine.state import ExchangeState
from floor.exchange.engine.walk import plan_and_clear_the_way


def enter(exchange: Exchange, command: NewOrder) -> None:
    """Take a new order. Most are ordinary: priced on a tick, with no flags, and sent during trading.

    This is the engine's busiest path, so an ordinary order skips the steps of `admit` and `accept` that cannot apply.
    """
    member = exchange.members.get(command.member) or exchange.member(command.member)
    book = exchange.listing.books.get(command.series)
    if book is None:
        if any(rule.enter_unlisted(command) for rule in exchange.hooks.enter_unlisted):
            return
        book = exchange.listing.find(command.series)
    order_id = command.id
    if order_id is None or order_id in exchange.orders or order_id in exchange.kept:
        order_id = claim_id(exchange, member, order_id)
    side, qty, price = command.side, command.qty, command.price
    if side == "buy":
        own = book.bids
    elif side == "sell":
        own = book.asks
    else:
        raise refuse("A side is buy or sell, not {side}.", side=side)
    order = Order(order_id, member, own, qty, price, command.terms, exchange.now, exchange.seq + 1)

    if (  # an ordinary order
        command.terms is NO_TERMS
        and exchange.phase == "trading"
        and qty > 0
        and price is not None
        and price > 0
        and exchange.on_tick(book, price)
    ):
        hooks = exchange.hooks
        if hooks.admit:
            for rule in hooks.admit:
                rule.admit(order)
        if hooks.entering:
            tell_of_entry(exchange, order)
        exchange.seq = order.seq
        exchange.orders[order_id] = order
        accepted = Accepted(
            exchange.now, order_id, member.name, book.name, side, qty, price, order.customer, NO_TERMS, book.shown,
            book.away,
        )  # fmt: skip
        exchange.events.append(accepted)
        if hooks.watch_resting or book.aons:
            arrive(exchange, order)
        else:  # nothing can be held or unseen, so the order meets the displayed book or joins it
            facing = own.opposite
            if facing.best is not None and facing.best.rank >= price * facing.sign:
                _match(exchange, order)
            if order.place == "arriving":
                exchange.book(order)
    else:
        diverted = admit(exchange, order)
        tell_of_entry(exchange, order)
        accept(exchange, order, order_id, diverted)
    if command.id is None:
        exchange.unnamed += 1


def trial_order(exchange: ExchangeState, command: NewOrder, name: str = "") -> Order:
    """The order that a command describes, for asking the rules about it. The exchange keeps no record of it."""
    member, own = exchange.member(command.member), exchange.listing.find(command.series).side(command.side)
    order_id = command.id or name
    return Order(order_id, member, own, command.qty, command.price, command.terms, exchange.now, exchange.seq + 1)


def claim_id(exchange: Exchange, member: Member, wanted: str | None) -> str:
    """The id that a new order would get, or a Refusal if the one that it wants is taken."""
    if wanted is not None:
        if exchange.is_live(wanted):
            raise refuse("The id {id} belongs to a live order.", id=wanted)
        return wanted
    number = exchange.unnamed + 1
    prefix = member.name.lower()
    while exchange.is_live(f"{prefix}-{number}"):
        number += 1
    return f"{prefix}-{number}"


def admit(exchange: ExchangeState, order: Order) -> Why | None:
    """Refuse an order that cannot be taken. Return the reason if it is taken only for the specialist's inbox."""
    if exchange.phase == "closed":
        raise market_closed()
    check_above_zero(size=order.qty)
    price = order.price
    diverted = None
    if price is not None and (price <= 0 or not exchange.on_tick(order.own.book, price)):
        if price > 0:
            diverted = exchange.first_reason(rule.off_tick(order) for rule in exchange.hooks.off_tick)
        if diverted is None:  # no rule sends it to the specialist
            exchange.check_price(order.own.book, price)
    if order.terms is not NO_TERMS:
        _admit_flags(exchange, order)
        if _why_cancelled_on_arrival(exchange, order):
            return None
    for rule in exchange.hooks.admit:
        rule.admit(order)
    return diverted


def _admit_flags(exchange: ExchangeState, order: Order) -> None:
    check_flags(exchange, order.terms, "order")
    if order.terms.stop is not None:
        exchange.check_price(order.own.book, order.terms.stop)
    for rule in exchange.hooks.admit_flagged:
        rule.admit_flagged(order)
    for rule in exchange.hooks.reprices:
        if repricing := rule.reprices(order):
            order.price, order.why = repricing


def _why_cancelled_on_arrival(exchange: ExchangeState, order: Order) -> Why | None:
    if order.terms is NO_TERMS or not exchange.hooks.cancels_on_arrival:
        return None
    return exchange.first_reason(rule.cancels_on_arrival(order) for rule in exchange.hooks.cancels_on_arrival)


def tell_of_entry(exchange: Exchange, order: Order) -> None:
    """Let the rules act before an admitted limit order does, unless it is to wait for its stop price or an auction."""
    terms = order.terms
    waits = terms.on_open or terms.on_close or (terms.stop is not None and not order.elected)
    if order.price is not None and not waits:
        for rule in exchange.hooks.entering:
            rule.entering(order.own, order.price)


def accept(exchange: Exchange, order: Order, order_id: str, diverted: Why | None) -> None:
    """Make an admitted order live, and send it on its way."""
    own, terms = order.own, order.terms
    book = own.book
    exchange.seq = order.seq
    exchange.orders[order_id] = order
    accepted = Accepted(
        exchange.now, order_id, order.member.name, book.name, own.side, order.qty, order.price, order.customer,
        terms, book.shown, book.away,
    )  # fmt: skip
    if order.why:
        exchange.emit(accepted, order.why)
        order.why = None
    elif exchange.phase == "trading" or diverted:
        exchange.events.append(accepted)
    else:
        exchange.emit(accepted, exchange.first_reason(rule.defer(order) for rule in exchange.hooks.defer))

    if why := _why_cancelled_on_arrival(exchange, order):
        exchange.cancel(order, why)
    elif terms.stop is not None:
        order.place = "stop"
        book.add_stop(order)
        exchange.touched[book] = None
    elif diverted and (exchange.phase != "trading" or terms.waits or not marketable(order)):
        exchange.route(order, diverted)
    elif terms.on_open or terms.on_close:
        exchange.park(order, "waiting", book.waiting)
    else:
        arrive(exchange, order)


def marketable(order: Order) -> bool:
    price, facing = order.price, order.own.opposite
    if price is None:
        return True
    best = facing.best
    if best is not None and best.rank >= price * facing.sign:
        return True
    held = facing.held.best
    return held is not None and held.rank >= price * facing.sign


def arrive(exchange: Exchange, order: Order) -> None:
    """Handle an order that is live now: a new one, a replacement, or an elected stop."""
    if exchange.phase == "trading":
        if marketable(order):
            _match(exchange, order)
        elif order.own.book.aons and exchange.matcher.fills_aon and not exchange.outage(order.own.book):
            exchange.fill(order, feasible_plan(exchange, order))
    if order.place == "arriving":
        rest(exchange, order)


def _match(exchange: Exchange, order: Order) -> None:
    hooks = exchange.hooks
    if hooks.route:
        for rule in hooks.route:
            if why := rule.route(order):
                if order.terms.immediate and rule.represents(why):
                    _represent(exchange, order, why)
                else:
                    exchange.route(order, why)
                return
    for fill in plan_and_clear_the_way(exchange, order) if hooks.gives_way else feasible_plan(exchange, order):
        exchange.trade(order, fill.resting, fill.qty, fill.price, fill.why, "automatic")
    if order.open and not order.terms.fok:
        exchange.matcher.stopped(order)


def _represent(exchange: Exchange, order: Order, routed: Why) -> None:
    fills, why_cancelled = plan_representing(exchange, order, routed)
    exchange.fill(order, fills, "represented")
    if order.open:
        exchange.cancel(order, why_cancelled)


def plan_on_arrival(exchange: ExchangeState, order: Order) -> tuple[list[Fill], TradeKind]:
    """The trades that an admitted order would make if it arrived now, and their kind. Planning changes nothing."""
    if exchange.phase != "trading" or not marketable(order):
        return [], "automatic"
    for rule in exchange.hooks.route:
        if why := rule.route(order):
            if order.terms.immediate and rule.represents(why):
                return plan_representing(exchange, order, why)[0], "represented"
            return [], "automatic"
    return feasible_plan(exchange, order), "automatic"


def feasible_plan(exchange: ExchangeState, order: Order) -> list[Fill]:
    """The matcher's plan, or nothing if the order must fill whole and would not."""
    fills, terms = exchange.matcher.plan(order), order.terms
    return [] if (terms.aon or terms.fok) and total(fills) < order.open else fills


def rest(exchange: Exchange, order: Order) -> None:
    """Put what is left of an order wherever its terms and the rules say."""
    for rule in exchange.hooks.cancels:
        if why := rule.cancels(order):
            exchange.cancel(order, why)
            return
    book, terms = order.own.book, order.terms
    if terms.ioc or terms.fok:
        exchange.cancel(order, _not_at_once(exchange, order))
    elif order.price is None:
        if exchange.phase == "trading":
            _route_or_cancel(exchange, order)
        else:
            exchange.park(order, "waiting", book.waiting)
    elif terms.aon:
        exchange.park(order, "aon", book.aons)
    else:
        for rule in exchange.hooks.hold:
            if why := rule.hold(order):
                exchange.hold(order, why)
                return
        exchange.book(order)


def _not_at_once(exchange: Exchange, order: Order) -> Why:
    if exchange.phase != "trading":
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
        phase=exchange.phase,
        market=order.own.book.top(),
        done=order.qty - order.open,
    )


def _route_or_cancel(exchange: Exchange, order: Order) -> None:
    """Deal with what is left of a market order, which has no price at which to rest."""
    story = "{order} had no {order.facing} left that could fill it, and a market order cannot rest on the book."
    avoid = "A limit order would have rested."
    if remainder := exchange.matcher.remainder:
        exchange.route(order, remainder.because(story, avoid=avoid, order=order))
    else:
        exchange.cancel(order, exchange.matcher.trades_under.because(story, avoid=avoid, order=order))


def _own_order(exchange: Exchange, command: OrderCommand) -> Order | KeptOrder:
    """The live order that a command names, which must be its sender's."""
    order = exchange.orders.get(command.order) or exchange.kept.get(command.order)
    if order is not None and order.member.name == command.member:
        return order
    exchange.member(command.member)
    if order is None:
        raise refuse("There is no live order {id}.", id=command.order)
    story = "{id} is {owner}'s order, not {sender}'s."
    raise refuse(story, id=command.order, owner=order.member.name, sender=command.member)


def cancel(exchange: Exchange, command: Cancel) -> None:
    order = _own_order(exchange, command)
    if not isinstance(order, Order):
        exchange.rule_named(order.keeper).cancel_kept(order)
        return
    exchange.events.append(Cancelled(exchange.now, command.order, command.member, order.open))
    exchange.finish(order, "cancelled")


def replace(exchange: Exchange, command: Replace) -> None:
    old = _own_order(exchange, command)
    if not isinstance(old, Order):
        exchange.rule_named(old.keeper).replace_kept(old, command)
        return
    if command.net is not None:
        raise not_complex(command.order)
    price = old.price if command.price is None else command.price
    replaced = Replaced(exchange.now, command.order, command.member, command.qty)
    if price == old.price and 0 < command.qty < old.open:
        exchange.emit(replaced)
        exchange.reduce(old, old.open - command.qty)
        exchange.touched[old.own.book] = None
        return
    terms = structs.replace(old.terms, stop=None) if old.elected else old.terms
    new = Order(old.id, old.member, old.own, command.qty, price, terms, exchange.now, exchange.seq + 1)
    diverted = admit(exchange, new)
    tell_of_entry(exchange, new)
    exchange.emit(replaced)
    exchange.finish(old, "cancelled")
    accept(exchange, new, command.order, diverted)


def not_complex(order_id: str) -> Refusal:
    return refuse("{id} is not a complex order, so its price is neither a debit nor a credit.", id=order_id)


def check_flags(exchange: ExchangeState, terms: Terms, on: Flagged) -> None:
    """Refuse flags that this venue lacks, that do not belong on such a thing, or that contradict each other."""
    given = terms.flags()
    for name, value in given.items():
        flag = exchange.flags.get(name)
        if flag is None:
            raise refuse("The {venue} venue has no {flag} flag.", venue=exchange.venue.name, flag=name)
        if on not in flag.on:
            raise refuse("No {what} can be marked {flag}.", what=on, flag=name)
        for other in flag.excludes:
            if other in given:
                raise refuse("An order cannot be both {one} and {other}.", one=name, other=other)
        if flag.least is not None and isinstance(value, int) and value < flag.least:
            raise refuse("With {flag}, the least is {least}, not {value}.", flag=name, least=flag.least, value=value)
        if flag.value == "MEMBER" and isinstance(value, str):
            exchange.member(value)
