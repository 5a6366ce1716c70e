"""The parts from which matchers share a quantity among resting orders and quotes."""

from collections.abc import Callable, Iterable

from floor.basics.prices import Price
from floor.exchange.engine.book import Order
from floor.exchange.engine.hooks import Allocation, Fill


def in_turn(queue: Iterable[Order], qty: int) -> Allocation:
    """Share `qty` among a queue, first come, first served."""
    shares = []
    for resting in queue:
        if not qty:
            break
        share = min(qty, resting.open)
        shares.append((resting, share))
        qty -= share
    return Allocation(shares)


def taken(allocation: Allocation) -> int:
    return sum(qty for _, qty in allocation.shares)


def orders_then_quotes(resting: list[Order], qty: int, share: Callable[[list[Order], int], Allocation]) -> Allocation:
    """Share `qty` among the orders in turn, and then among the quotes as `share` divides what is left."""
    orders = in_turn((order for order in resting if not order.is_quote), qty)
    quotes, left = [order for order in resting if order.is_quote], qty - taken(orders)
    if not (quotes and left):
        return orders
    rest = share(quotes, left)
    return Allocation(orders.shares + rest.shares, rest.working)


def aons_facing(order: Order) -> dict[Price, list[Order]]:
    """The resting all-or-none orders within an order's limit, by price."""
    by_price: dict[Price, list[Order]] = {}
    for aon in order.own.book.aons:
        if aon.own is not order.own and aon.price is not None and order.reaches(aon.price):
            by_price.setdefault(aon.price, []).append(aon)
    return by_price


def whole_only(aons: Iterable[Order], qty: int) -> Allocation:
    """Fill each all-or-none order in turn, if enough of `qty` is left for all of it."""
    shares = []
    for aon in aons:
        if aon.open <= qty:
            shares.append((aon, aon.open))
            qty -= aon.open
    return Allocation(shares)


def total(fills: Iterable[Fill]) -> int:
    return sum(fill.qty for fill in fills)


def ceiling(numerator: int, denominator: int) -> int:
    return -(-numerator // denominator)


def specialists_quote(resting: Iterable[Order]) -> Order | None:
    return next((order for order in resting if order.is_quote and order.member.rights.keeps_the_book), None)
