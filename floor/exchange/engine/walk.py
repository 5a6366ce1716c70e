"""Planning an order's trades through successive prices, and cancelling the interest that gives way to it."""

import heapq
from collections.abc import Callable, Collection, Iterator
from itertools import groupby, takewhile
from typing import TypeAlias

from floor.basics.clauses import Clause
from floor.basics.prices import Price
from floor.basics.why import Why
from floor.exchange.engine.allocation import aons_facing, total, whole_only
from floor.exchange.engine.book import Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import Fill
from floor.exchange.engine.refusals import ORDER_TYPES

AtOnePrice: TypeAlias = Callable[[Collection[Order], Price, int], list[Fill]]
"""A function that gives the fills at one price, from the interest there, the price and the order's remainder."""


def walk(
    order: Order,
    qty: int,
    at_one_price: AtOnePrice,
    clause: Clause,
    *,
    worst: Price | None = None,
    may_take: Callable[[Order], bool] = lambda aon: True,
    goes_past: Callable[[Collection[Order]], bool] = lambda resting: True,
) -> list[Fill]:
    """Fills from the best displayed price outwards, as far as the order's limit and `worst` allow.

    At each price, resting all-or-none orders come last, and only if what is left can fill them.
    """
    facing, aons = order.own.opposite, aons_facing(order)
    fills: list[Fill] = []
    for price in _prices(order, aons):
        if not qty or facing.better(worst, price):
            break
        level = facing.at(price)
        resting = level.queue if level else ()
        here = at_one_price(resting, price, qty) if resting else []
        aons_here = [aon for aon in aons.get(price, ()) if may_take(aon)]
        here += aon_fills(order, aons_here, price, qty - total(here), clause)
        fills += here
        qty -= total(here)
        if not goes_past(resting):
            break
    return fills


def aon_fills(order: Order, aons: list[Order], price: Price, qty: int, clause: Clause) -> list[Fill]:
    story = "{order} had enough left to fill {aon} whole. Under {rule} that order rested unseen, last at its price."
    return [
        Fill(aon, size, price, clause.because(story, order=order, aon=aon, rule=ORDER_TYPES.cited))
        for aon, size in whole_only(aons, qty).shares
    ]


def _prices(order: Order, aons: Collection[Price]) -> Iterator[Price]:
    facing = order.own.opposite
    best_is_highest = facing.sign > 0
    displayed = takewhile(order.reaches, (level.price for level in facing))
    merged = heapq.merge(displayed, sorted(aons, reverse=best_is_highest), reverse=best_is_highest)
    return (price for price, _ in groupby(merged))


def why_it_gives_way(exchange: Exchange, resting: Order, taker: Order) -> Why | None:
    return exchange.first_reason(rule.gives_way(resting, taker) for rule in exchange.hooks.gives_way)


def plan_and_clear_the_way(exchange: Exchange, taker: Order) -> list[Fill]:
    """The fills for `taker`, once what gives way to it has been cancelled at each price that it comes to.

    The matcher leaves such interest out of its plan, so the plan still holds afterwards.
    """
    fills, facing = exchange.matcher.plan(taker), taker.own.opposite
    is_filled = total(fills) == taker.open
    if taker.terms.whole and not is_filled:
        return []  # it will be cancelled without coming to any price
    furthest = fills[-1].price if is_filled else exchange.worst_price(taker)
    for level in list(facing):
        if not taker.reaches(level.price) or facing.better(furthest, level.price):
            break
        for resting in list(level.queue):
            why = why_it_gives_way(exchange, resting, taker)
            if why and resting.is_quote:
                exchange.finish(resting, "cancelled")
            elif why:
                exchange.cancel(resting, why)
    return fills
