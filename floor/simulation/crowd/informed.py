"""The traders of a stepped world who act ahead of news, take stale quotes and meet a seated broker's orders."""

from typing import Final, NamedTuple

from msgspec import structs

from floor.basics.commands import NewOrder
from floor.basics.house import TAKE_FEE
from floor.basics.orders import Terms
from floor.basics.prices import Price
from floor.basics.times import SECOND
from floor.exchange.engine.book import Book, BookSide
from floor.exchange.engine.register import Member
from floor.simulation.crowd.order_checks import would_be_accepted
from floor.simulation.crowd.spreads import other_side_of_spread, spread_value
from floor.simulation.crowd.stepped_world import SteppedWorld
from floor.simulation.crowd.wake_up import Statements, WakeUp

FORESIGHT: Final = 12 * SECOND
"""How long before a jump some customers know of it."""
KNOWS_THE_NEWS: Final = 0.4
TIPSTER_SIZES: Final = (5, 10, 10, 15)
LOOKS_FOR_BARGAINS: Final = 0.5
LEAST_EDGE: Final = 0.2
"""The increments that a firm must gain before it takes a quote."""
MOST_TAKEN: Final = 50
"""The most lots that a firm takes at one go."""
TAKEN_AFTER_A_JUMP: Final = 6
OUTLYING_LOOKED_AT: Final = 3
UNREMARKABLE_SIZE: Final = 25
"""The most lots that a firm takes from a broker at one visit, and the largest order that it takes at any gain."""
WARINESS: Final = 0.02
"""The further increments that a firm wants for each lot beyond that, since a large order may know something."""

FIRM_AT_ONCE: Final = Terms(firm=True, ioc=True)
CUSTOMER_AT_ONCE: Final = Terms(ioc=True)


class Bargain(NamedTuple):
    """The best price on one side of a book, and how far through the value it is, in increments."""

    edge: float
    side: BookSide
    price: Price
    size: int


class InformedTraders:
    """Traders who know what things are worth. The seed fixes when they come, and the quotes what they take."""

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = wake_up.now
        self._visits = wake_up.state.arrivals("informed", wake_up.pace.informed_gap, wake_up.now)
        self._last_jump = wake_up.state.world.jumped_at

    def act(self, wake_up: WakeUp) -> Statements:
        visits = list(self._visits.until(wake_up.now))
        jumped_at = wake_up.state.world.jumped_at
        has_jumped, self._last_jump = jumped_at != self._last_jump, jumped_at
        if wake_up.exchange.phase != "trading":
            return
        is_stepped = wake_up.state.timed_world is None  # in a timed one, the arbitrageurs take what is mispriced
        if has_jumped and is_stepped:  # before any maker has had time to move
            yield from _pick_off(wake_up, wake_up.hot_books(), TAKEN_AFTER_A_JUMP)
        for dice in visits:
            visit = wake_up.with_dice(dice)
            outlying = [visit.some_book() for _ in range(OUTLYING_LOOKED_AT)]
            yield from _trade_ahead_of_news(visit)
            if is_stepped and visit.chance(LOOKS_FOR_BARGAINS):
                yield from _pick_off(visit, [*visit.hot_books(), *outlying], 1)
            if is_stepped and (brokers := [member for member in visit.seated() if member.rights.has_customers]):
                yield from _meet_brokers(visit, brokers)
                yield from _meet_brokers_spreads(visit, brokers)


def _trade_ahead_of_news(visit: WakeUp) -> Statements:
    world = visit.state.world
    book, size, knows = visit.some_book(), visit.dice.choice(TIPSTER_SIZES), visit.chance(KNOWS_THE_NEWS)
    story = world.story if isinstance(world, SteppedWorld) else None
    if not (knows and world.has_news and story and story.jump and story.symbol == book.underlying):
        return
    if story.moves_at - visit.now > FORESIGHT:
        return
    gains_by_the_jump = story.jump * visit.valuation(book).delta > 0
    facing = book.asks if gains_by_the_jump else book.bids
    if facing.best:
        yield from take(visit, facing, facing.best.price, visit.sized(book, size), CUSTOMER_AT_ONCE)


def _pick_off(wake_up: WakeUp, books: list[Book], most: int) -> Statements:
    bargains = [bargain for book in dict.fromkeys(books) for bargain in _bargains(wake_up, book)]
    bargains.sort(key=lambda bargain: -bargain.edge)
    for _, side, price, size in bargains[:most]:
        yield from take(wake_up, side, price, min(size, wake_up.sized(side.book, MOST_TAKEN)), FIRM_AT_ONCE)


def _bargains(wake_up: WakeUp, book: Book) -> list[Bargain]:
    value, increment = wake_up.worth(book)
    found = []
    for side in book.sides:
        if side.best and side.best.quotes:
            edge = (side.best.price - value) * side.sign / increment
            if edge >= LEAST_EDGE:
                found.append(Bargain(edge, side, side.best.price, side.best.size))
    return found


def _meet_brokers(visit: WakeUp, brokers: list[Member]) -> Statements:
    """Take the other side of a seated broker's resting orders, where they pay enough for their size."""
    for order in [order for order in visit.exchange.orders.values() if order.member in brokers]:
        side = order.own
        if order.place != "booked" or order.price != side.best_price:
            continue
        value, increment = visit.worth(side.book)
        lots = order.open / side.book.series.lot
        wanted = WARINESS * max(0, lots - UNREMARKABLE_SIZE) * increment + fee_to_cover(visit, side.book)
        if side.best and (order.limit - value) * side.sign >= wanted:
            qty = min(side.best.size, UNREMARKABLE_SIZE * side.book.series.lot)
            yield from take(visit, side, order.limit, qty, CUSTOMER_AT_ONCE)


def fee_to_cover(visit: WakeUp, book: Book) -> float:
    """The fee for taking one share, in the penny program, where it is a large part of a tick. Elsewhere it is 0."""
    if visit.exchange.ticks(book) != "penny-program":
        return 0.0
    return visit.exchange.settings[TAKE_FEE] / book.series.multiplier


def _meet_brokers_spreads(visit: WakeUp, brokers: list[Member]) -> Statements:
    for resting in [order for order in visit.exchange.strategies.orders.values() if order.member in brokers]:
        sender = visit.some_sender()
        order = other_side_of_spread(visit, sender, resting) if sender and resting.open else None
        gains = order is not None and order.net <= spread_value(visit, order.legs, resting.open)
        if order and gains and would_be_accepted(visit.exchange, order):
            yield structs.replace(order, id=visit.new_id("x"))


def take(wake_up: WakeUp, facing: BookSide, price: Price, qty: int, terms: Terms) -> Statements:
    """Send an order against one side of a book, if the venue would accept it."""
    sender = wake_up.some_sender()
    if sender is None:
        return
    order = NewOrder(sender, facing.opposite.side, qty, facing.book.name, price, None, terms)
    if would_be_accepted(wake_up.exchange, order):
        yield structs.replace(order, id=wake_up.new_id("f" if terms.firm else "c"))
