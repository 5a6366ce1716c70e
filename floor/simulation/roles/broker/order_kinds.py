"""The kinds of order that customers and firms think of. Each gives None where the market has no room for it."""

from collections.abc import Callable
from itertools import islice
from typing import Final, TypeAlias

from msgspec import structs

from floor.basics.commands import NewComplex, NewOrder
from floor.basics.flags import AIQ_FLAG, DISPLAY_ANYWAY, INSTITUTIONAL, ISO, NO_DISPLAY, POST_ONLY, PROFESSIONAL, SHOW
from floor.basics.orders import NO_TERMS, Terms, round_for
from floor.basics.prices import PENNY, Price, step
from floor.exchange.engine.book import BookSide, Order
from floor.simulation.crowd.wake_up import WakeUp

OrderKind: TypeAlias = Callable[[WakeUp, str, BookSide], NewOrder | NewComplex | None]
"""A function that writes an order with no id yet, from its sender's name and their side of a book."""

SMALL: Final = (1, 1, 2, 2, 3, 4, 5, 5, 5, 10, 10, 10, 15, 20, 25)
ALL_OR_NONE_SIZES: Final = (10, 20, 50)
OVER_THE_BLOCK_SIZE: Final = (10, 25, 50, 100)
DEEPEST_OUTSIZED: Final = 300
OUTSIZED: Final = 25
"""The most of a person's size that sizes a sweep or an outsized order. Showing more must not bring more custom."""
NOT_A_CUSTOMERS: Final = 0.2
OF_THOSE_PROFESSIONAL: Final = 0.6
MARKED_SPECIALLY: Final = 0.3
"""How often an order has the further flag that its kind may have, such as `display` on a block."""
TOO_LARGE_FOR_AUTO_EX: Final = 0.08
FIRM: Final = Terms(firm=True)
FAIR_WITHIN: Final = 6
"""The most increments over the value that anybody pays."""
LARGEST_SWEEP: Final = 120
LEAST_TOLERANCE: Final = 2.5
"""The increments over the value that every customer who has come to trade will pay."""


def _order(sender: str, own: BookSide, qty: int, price: Price | None, terms: Terms = NO_TERMS) -> NewOrder | None:
    if price is not None and price <= 0:
        return None
    return NewOrder(sender, own.side, qty, own.book.name, price, None, terms)


def _small(wake_up: WakeUp, own: BookSide) -> int:
    return wake_up.sized(own.book, wake_up.dice.choice(SMALL))


def _touch(wake_up: WakeUp, own: BookSide) -> Price:
    """The best price on a side, unless there is none or it is far from the value."""
    value, increment = wake_up.worth(own.book)
    best = own.best_price
    if best is not None and 0 <= (value - best) * own.sign <= FAIR_WITHIN * increment:
        return best
    return round_for(own.side, value - own.sign * 2 * increment, wake_up.exchange.ticks(own.book))


def _fair_offer(wake_up: WakeUp, own: BookSide, tolerance: float = FAIR_WITHIN) -> Price | None:
    """The price that faces a side, if it is within so many increments of the value."""
    value, increment = wake_up.worth(own.book)
    price = own.opposite.best_price
    return price if price is not None and (price - value) * own.sign <= tolerance * increment else None


def _inside(wake_up: WakeUp, own: BookSide) -> Price:
    """The price a tick better than the best, or level with it where that would pass the value or trade."""
    touch = _touch(wake_up, own)
    value, _ = wake_up.worth(own.book)
    better = step(touch, own.sign, wake_up.exchange.ticks(own.book))
    facing = (own.opposite.best_price, own.opposite.held.best_price, own.opposite.away)
    has_room = (value - better) * own.sign >= 0 and all(own.better(price, better) for price in facing if price)
    return better if has_room else touch


def _plain_terms(wake_up: WakeUp) -> Terms:
    if not wake_up.chance(NOT_A_CUSTOMERS):
        return NO_TERMS
    if AIQ_FLAG in wake_up.exchange.facilities.order_types:
        return FIRM.with_flag(AIQ_FLAG, wake_up.dice.choice((None, "y", "i")))
    if PROFESSIONAL in wake_up.exchange.facilities.order_types and wake_up.chance(OF_THOSE_PROFESSIONAL):
        return NO_TERMS.with_flag(PROFESSIONAL)
    return FIRM


# Orders that rest


def behind(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    """An order that adds depth, at the first empty price behind the best or at any price near it."""
    qty = _small(wake_up, own) * wake_up.dice.randint(1, 2)
    terms = _plain_terms(wake_up)
    touch, ticks = _touch(wake_up, own), wake_up.exchange.ticks(own.book)
    prices = [step(touch, -own.sign * depth, ticks) for depth in range(1, 6)]
    price = next((price for price in prices[:4] if own.at(price) is None), None) or wake_up.dice.choice(prices)
    return _order(sender, own, qty, price, terms)


def improving(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    """A customer's limit order that betters or joins the best price."""
    return _order(sender, own, _small(wake_up, own), _inside(wake_up, own))


def post_only(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    """A Professional's post-only order, a little short of the value."""
    value, increment = wake_up.worth(own.book)
    wanted = value - own.sign * increment * wake_up.dice.uniform(0.5, 2.5)
    price = round_for(own.side, wanted, wake_up.exchange.ticks(own.book))
    terms = NO_TERMS.with_flag(PROFESSIONAL).with_flag(
        POST_ONLY, "cancel" if wake_up.chance(MARKED_SPECIALLY) else True
    )
    return _order(sender, own, _small(wake_up, own), price, terms)


def undisplayed(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    return _order(sender, own, _small(wake_up, own), _inside(wake_up, own), NO_TERMS.with_flag(NO_DISPLAY))


def block(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    """An order too large to need displaying. Where the venue has reserve size, most of it is kept in reserve."""
    offered, lot = wake_up.exchange.facilities, own.book.series.lot
    qty = (wake_up.exchange.settings[offered.block_size] + wake_up.dice.choice(OVER_THE_BLOCK_SIZE)) * lot
    if SHOW in offered.order_types:
        terms = NO_TERMS.with_flag(SHOW, 5 * lot)
    else:
        terms = NO_TERMS.with_flag(DISPLAY_ANYWAY, wake_up.chance(MARKED_SPECIALLY))
    return _order(sender, own, qty, _touch(wake_up, own), terms)


def all_or_none(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    price = _fair_offer(wake_up, own) if wake_up.chance(0.4) else _inside(wake_up, own)
    qty = wake_up.sized(own.book, wake_up.dice.choice(ALL_OR_NONE_SIZES))
    return _order(sender, own, qty, price, Terms(aon=True)) if price else None


def stop(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    if not wake_up.exchange.members[sender].rights.has_customers:
        return None  # elected later, a member's own stop might take an order that is still being exposed
    ticks = wake_up.exchange.ticks(own.book)
    trigger = step(_touch(wake_up, own.opposite), own.sign * wake_up.dice.randint(0, 2), ticks)
    limit = step(trigger, 2 * own.sign, ticks) if wake_up.chance(0.5) else None
    return _order(sender, own, _small(wake_up, own), limit, Terms(stop=trigger)) if trigger > 0 else None


def for_an_auction(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    trading = wake_up.exchange.phase == "trading"
    return _order(sender, own, _small(wake_up, own), None, Terms(on_open=not trading, on_close=trading))


def off_tick(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    """An order priced between ticks, which only a venue that routes such orders accepts."""
    return _order(sender, own, _small(wake_up, own), _touch(wake_up, own) + own.sign * PENNY)


# Orders that trade


def taking(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    """An order at the market or at the price shown, from a customer who will not pay far over the value."""
    qty = _small(wake_up, own) * (4 if wake_up.now < wake_up.state.burst_until else 1)
    price = _fair_offer(wake_up, own, wake_up.dice.uniform(LEAST_TOLERANCE, FAIR_WITHIN))
    if price is None:
        return None
    return _order(sender, own, qty, None if wake_up.chance(0.4) else price, _plain_terms(wake_up))


def immediate(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    price, whole = _fair_offer(wake_up, own), wake_up.chance(0.4)
    terms = Terms(firm=wake_up.chance(0.5), ioc=not whole, fok=whole)
    return _order(sender, own, 2 * _small(wake_up, own), price, terms) if price else None


def sweep(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    """A firm's sweep of all that is shown at the best few prices, whatever other exchanges show."""
    value, increment = wake_up.worth(own.book)
    nearest = islice(own.opposite, wake_up.dice.randint(2, 3))
    levels = [level for level in nearest if (level.price - value) * own.sign <= FAIR_WITHIN * increment]
    if not levels:
        return None
    shown = sum(level.size for level in levels)
    if wake_up.state.timed_world:
        people = (order for level in levels for order in level.queue if order.member.name in wake_up.seats)
        shown -= sum(max(0, order.open - wake_up.sized(own.book, OUTSIZED)) for order in people)
    qty = max(1, min(LARGEST_SWEEP, shown))
    return _order(sender, own, qty, levels[-1].price, Terms(firm=True, ioc=True).with_flag(ISO))


def oversize(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    """An order for more than the best price can fill, and once in a while for more than trades automatically."""
    price, level = _fair_offer(wake_up, own), own.opposite.best
    if price is None or level is None or level.size > DEEPEST_OUTSIZED * own.book.series.lot:
        return None
    if wake_up.state.timed_world and any(order.member.name in wake_up.seats for order in level.queue):
        return _order(sender, own, wake_up.sized(own.book, OUTSIZED) + _small(wake_up, own), price)
    if own.book.series.right and wake_up.chance(TOO_LARGE_FOR_AUTO_EX):
        return _order(sender, own, wake_up.exchange.settings[wake_up.exchange.facilities.automatic_size] + 50, price)
    is_institutional = not own.book.series.right and wake_up.chance(MARKED_SPECIALLY)
    terms = NO_TERMS.with_flag(INSTITUTIONAL) if is_institutional else NO_TERMS
    return _order(sender, own, level.size + _small(wake_up, own), None if wake_up.chance(0.6) else price, terms)


def for_the_away_price(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    """An order from a customer who has seen a better price on another exchange."""
    sides = [side for book in wake_up.hot_books() for side in book.sides if side.better(side.away, side.best_price)]
    if not sides:
        return oversize(wake_up, sender, own)
    facing = wake_up.dice.choice(sides)
    return _order(sender, facing.opposite, _small(wake_up, facing), facing.best_price)


def clearing_out(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    """A market order to sell an option that nobody bids for."""
    books = (wake_up.exchange.listing.books[name] for name in wake_up.series.active)
    book = next((book for book in books if book.bids.best is None), None)
    return _order(sender, book.asks, _small(wake_up, book.asks), None) if book else None


def firm_against_the_book(wake_up: WakeUp, sender: str, own: BookSide) -> NewOrder | None:
    """A firm's order for a price at which a customer is displayed."""
    for book in wake_up.hot_books():
        for side in book.sides:
            if side.best and any(order.customer for order in side.best.queue):
                order = taking(wake_up, sender, side.opposite)
                return order and structs.replace(order, terms=FIRM)
    return None


# A firm's own order against its customer's


def on_exposure(wake_up: WakeUp) -> list[Order]:
    """The customers' orders at the best price that their own firms may not take yet."""
    exposure = wake_up.exchange.facilities.exposure
    orders = exposure.being_exposed() if exposure and wake_up.exchange.phase == "trading" else []
    return [order for order in orders if order.price == order.own.best_price]


def other_side_of(order: Order) -> NewOrder:
    """The firm's own order that would take its customer's."""
    own = order.own
    return NewOrder(order.member.name, own.opposite.side, order.open, own.book.name, order.price, None, FIRM)
