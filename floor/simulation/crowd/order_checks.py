"""What would become of an order, asked of the venue's own rules before it is sent."""

from itertools import islice

from floor.basics.commands import Execute, NewComplex, NewOrder
from floor.basics.flags import NO_DISPLAY
from floor.exchange.engine import entry
from floor.exchange.engine.allocation import total
from floor.exchange.engine.book import BookSide, Order
from floor.exchange.engine.refusals import Refusal
from floor.exchange.engine.state import ExchangeState


def would_be_accepted(exchange: ExchangeState, command: NewOrder | NewComplex) -> bool:
    """Whether the venue would take an order, with no violation coming of it."""
    try:
        if isinstance(command, NewOrder):
            entry.admit(exchange, entry.trial_order(exchange, command))
        elif complex_book := exchange.facilities.complex_book:
            complex_book.check(command, command.id or "")
        else:
            return False
    except Refusal:
        return False
    if exchange.hooks.breaches and isinstance(command, NewOrder) and not command.terms.waits:
        order = entry.trial_order(exchange, command)
        if exchange.would_breach(order, *entry.plan_on_arrival(exchange, order)):
            return False
    return not _could_become_an_arrangement(exchange, command)


def _could_become_an_arrangement(exchange: ExchangeState, command: NewOrder | NewComplex) -> bool:
    """Whether a customer's order could come to take its own firm's, now or later, before that has been exposed."""
    exposure = exchange.facilities.exposure
    if exposure is None or not exposure.bans_arrangements():
        return False
    # Stops and complex orders trade when the market comes to them. Any other order meets only the best price, now.
    trades_later = isinstance(command, NewComplex) or command.terms.stop is not None
    for new in _simple_orders(exchange, command):
        facing = new.own.opposite
        if new.customer:
            levels = facing if trades_later else (level for level in islice(facing, 1) if new.reaches(level.price))
            if any(exposure.is_arrangement(new, order) for level in levels for order in level.queue):
                return True
        elif _could_rest(exchange, command, new) and any(
            exposure.is_arrangement(order, new) for order in _waiting(exchange, facing)
        ):
            return True
    return False


def _could_rest(exchange: ExchangeState, command: NewOrder | NewComplex, order: Order) -> bool:
    if order.price is None or order.terms.immediate:
        return False
    if isinstance(command, NewOrder) and needs_manual_handling(exchange, command):
        return True  # the specialist may display it
    return total(exchange.matcher.plan(order)) < order.qty


def _waiting(exchange: ExchangeState, own: BookSide) -> list[Order]:
    """The stops, and the legs of complex orders, on one side of a book."""
    legs = [leg for order in exchange.strategies.orders.values() for leg in order.legs]
    return [order for order in [*own.book.stops, *legs] if order.own is own]


def _simple_orders(exchange: ExchangeState, command: NewOrder | NewComplex) -> list[Order]:
    """The order itself, or its legs in listed series."""
    if isinstance(command, NewOrder):
        return [entry.trial_order(exchange, command)]
    return [
        entry.trial_order(exchange, NewOrder(command.member, leg.side, leg.qty, leg.series, None, None, command.terms))
        for leg in command.legs
        if not exchange.is_underlying(leg.series)
    ]


def needs_manual_handling(exchange: ExchangeState, command: NewOrder) -> bool:
    """Whether some of an order would be held or routed on arrival."""
    terms = command.terms
    if not exchange.offers(Execute) or terms.immediate or terms.waits:
        return False
    order = entry.trial_order(exchange, command)
    holds = exchange.facilities.display_clock is not None and not terms.aon
    if exchange.phase != "trading":
        return holds
    if entry.marketable(order):
        is_routed = any(rule.route(order) for rule in exchange.hooks.route)
        return is_routed or total(exchange.matcher.plan(order)) < order.qty
    off_tick = order.price is not None and not exchange.on_tick(order.own.book, order.price)
    behind = order.own.better(order.own.best_price, order.price)
    kept_hidden = order.customer and terms.has(NO_DISPLAY)
    return off_tick or (holds and (kept_hidden or not behind))
