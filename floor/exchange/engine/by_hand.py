"""The trades that the specialist makes by hand, outside automatic matching, and the prices allowed for them."""

from collections import defaultdict

from floor.basics.clauses import Clause
from floor.basics.orders import round_for
from floor.basics.prices import Price
from floor.basics.why import Phrase, Why, say
from floor.exchange.engine.allocation import aons_facing, orders_then_quotes, total
from floor.exchange.engine.book import Order, by_time
from floor.exchange.engine.hooks import Allocation, Fill
from floor.exchange.engine.refusals import ORDER_TYPES
from floor.exchange.engine.state import ExchangeState
from floor.exchange.engine.walk import aon_fills


def plan_by_hand(exchange: ExchangeState, order: Order, qty: int, clause: Clause, story: Phrase) -> list[Fill]:
    """Fills for `qty` of an order against all that rests, held orders too, as far as the away market allows.

    `story` says how the order came to the book, and begins the explanation of each fill.
    """
    facing, aons, matcher = order.own.opposite, aons_facing(order), exchange.matcher
    in_crowd = [quote for quote in facing.quotes.values() if quote.place == "crowd" and order.reaches(quote.price)]
    at: dict[Price, list[Order]] = defaultdict(list)
    for resting in sorted([*facing.reached_by(order), *in_crowd], key=by_time):
        at[resting.limit].append(resting)

    def among_quotes(quotes: list[Order], size: int) -> Allocation:
        return matcher.allocate(quotes, size, order)

    fills: list[Fill] = []
    for price in sorted({*at, *aons}, reverse=facing.sign > 0):
        left = qty - total(fills)
        if not left or order.own.trades_through_away(price):
            break
        allocation = orders_then_quotes(matcher.in_priority(at[price]), left, among_quotes)
        why = clause.because("{how} at {price:price}: orders first, then quotes.", how=story, order=order, price=price)
        fills += allocation.fills(price, why)
        fills += aon_fills(order, matcher.in_priority(aons.get(price, [])), price, qty - total(fills), clause)
    return [] if order.terms.whole and total(fills) < order.open else fills


def plan_representing(exchange: ExchangeState, order: Order, routed: Why) -> tuple[list[Fill], Why]:
    """The fills of an `ioc` or `fok` order that is represented and not routed, and why any rest is cancelled."""
    represented = say("{cause} It could not wait, so it was represented at once", cause=routed.story)
    fills = plan_by_hand(exchange, order, order.open, ORDER_TYPES, say("{how}, and traded", how=represented))
    if any(exchange.is_protected(fill.resting, order) for fill in fills):
        fills = []
        outcome = "It would have taken an order that the exposure rule protects from it, so none of it traded."
    elif order.terms.whole:
        outcome = "The book could not fill all of it, so none of it traded."
    elif fills:
        outcome = "The book could fill {done} of it, and the rest was cancelled."
    else:
        outcome = "The book could fill none of it within its limit and the away market."
    why = ORDER_TYPES.because(
        "{represented}. " + outcome,
        avoid="An order without ioc or fok would have gone to the specialist.",
        represented=represented,
        done=total(fills),
    )
    return fills, why


def tightest_bound(order: Order) -> tuple[str, Price | None]:
    """The worst price for an order at which the specialist may take its other side, and what sets that price."""
    facing = order.own.opposite
    bounds = {"its own limit": order.price, "the displayed market": facing.best_price, "the away market": facing.away}
    tightest = "its own limit"
    for name, price in bounds.items():
        if facing.better(price, bounds[tightest]):
            tightest = name
    return tightest, bounds[tightest]


def price_to_match(exchange: ExchangeState, order: Order) -> Price | None:
    """The price of `tightest_bound`, moved onto a tick in the order's favour."""
    _, bound = tightest_bound(order)
    return None if bound is None else round_for(order.own.side, bound, exchange.ticks(order.own.book))
