"""How an ISE trade is shared at one price. This is a house rule, modelled on ISE Rule 713."""

from collections.abc import Callable
from typing import Final

from floor.basics.why import Phrase, say
from floor.exchange.engine.allocation import ceiling, in_turn, specialists_quote, taken
from floor.exchange.engine.book import Order, is_customers
from floor.exchange.engine.hooks import Allocation

ALLOCATION: Final = (
    "At a price, customers fill first, by time. The Primary Market Maker takes orders for 5 or fewer; of larger ones "
    "he gets the greater of his share by size and 60%, 40% or 30% beside one, two or more others. The others share "
    "the rest by size, largest first, each share rounded up."
)
SMALL_ORDER: Final = 5
_PERCENT_BESIDE: Final = {1: 60, 2: 40}
_PERCENT_BESIDE_MORE: Final = 30


def allocate(
    resting: list[Order], qty: int, size_on_arrival: int, goes_first: Callable[[Order], bool] = is_customers
) -> Allocation:
    customers = in_turn((order for order in resting if goes_first(order)), qty)
    shares = customers.shares
    working = [say("Customers go first: {order.name} gets {gets}.", order=order, gets=gets) for order, gets in shares]
    others = [order for order in resting if not goes_first(order)]
    left = min(qty - taken(customers), sum(order.open for order in others))

    primary = specialists_quote(others) or next((order for order in others if order.member.role == "specialist"), None)
    if primary and left:
        others.remove(primary)
        gets, arithmetic = _primary_share(primary, others, left, size_on_arrival)
        shares.append((primary, gets))
        working.append(arithmetic)
        left -= gets

    rest = by_size(others, left)
    working += rest.working
    return Allocation(shares + rest.shares, tuple(working) if len(resting) > 1 else ())


def by_size(others: list[Order], qty: int) -> Allocation:
    """Share up to `qty` by size, largest first and rounding up. Ties keep the time order of `others`."""
    shares, working = [], []
    whole = sum(order.open for order in others)
    pool = left = min(qty, whole)
    for order in sorted(others, key=lambda order: -order.open):
        if not left:
            break
        due = ceiling(pool * order.open, whole)
        gets = min(due, left)
        story = "{order.name}: {order.open}/{whole} of {pool}, rounded up, is {due}"
        story += "." if gets == due else ", but what is left is {gets}."
        working.append(say(story, order=order, whole=whole, pool=pool, due=due, gets=gets))
        shares.append((order, gets))
        left -= gets
    return Allocation(shares, tuple(working))


def _primary_share(primary: Order, others: list[Order], qty: int, size_on_arrival: int) -> tuple[int, Phrase]:
    if not others:
        return qty, say("The Primary Market Maker is the only one left, and gets {qty}.", qty=qty)
    if size_on_arrival <= SMALL_ORDER:
        gets = min(qty, primary.open)
        story = "The order was for {small} or fewer (a house figure), so the Primary Market Maker takes {gets}."
        return gets, say(story, small=SMALL_ORDER, gets=gets)
    percent = _PERCENT_BESIDE.get(len(others), _PERCENT_BESIDE_MORE)
    whole = primary.open + sum(order.open for order in others)
    by_size, by_right = ceiling(qty * primary.open, whole), ceiling(qty * percent, 100)
    gets = min(max(by_size, by_right), primary.open)
    story = (
        "Of {qty}, the Primary Market Maker's share by size is {size}/{whole}: {by_size}. Beside {count} more he "
        "is due {percent}% (a house figure): {by_right}. He gets the greater, up to his size: {gets}."
    )
    return gets, say(
        story, qty=qty, size=primary.open, whole=whole, by_size=by_size, count=len(others), percent=percent,
        by_right=by_right, gets=gets,
    )  # fmt: skip
