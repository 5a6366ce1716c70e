"""Resting interest that is cancelled rather than traded when an incoming order or quote comes to its price."""

from floor.basics.prices import Price
from floor.basics.why import Why
from floor.exchange.engine.allocation import total
from floor.exchange.engine.book import Order
from floor.exchange.engine.exchange import Exchange


def why_it_gives_way(exchange: Exchange, resting: Order, taker: Order) -> Why | None:
    return exchange.first_reason(rule.gives_way(resting, taker) for rule in exchange.hooks.gives_way)


def clear_the_way(exchange: Exchange, taker: Order) -> None:
    """Cancel what gives way to `taker`, at each price that it is about to come to."""
    fills, facing = exchange.matcher.plan(taker), taker.own.opposite
    furthest: Price | None
    if total(fills) == taker.open:
        furthest = fills[-1].price
    elif taker.terms.whole:
        return  # it will be cancelled without coming to any price
    else:
        furthest = exchange.worst_price(taker)
    for level in list(facing):
        if not taker.reaches(level.price) or facing.better(furthest, level.price):
            return
        for resting in list(level.queue):
            why = why_it_gives_way(exchange, resting, taker)
            if why and resting.is_quote:
                exchange.finish(resting, "cancelled")
            elif why:
                exchange.cancel(resting, why)
