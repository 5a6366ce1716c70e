"""The brokers' order flow: what is sent and when, and when a customer gives up waiting."""

from collections.abc import Iterator
from typing import Final, TypeAlias

from msgspec import structs

from floor.crowd import tickets
from floor.crowd.foresight import needs_hands, would_be_accepted
from floor.crowd.spreads import spread
from floor.crowd.tickets import FIRM, Ticket
from floor.crowd.turn import Moves, Turn
from floor.engine.book import BookSide
from floor.engine.order import Order
from floor.market.commands import Cancel, Execute, NewComplex, NewOrder, Replace
from floor.market.times import MINUTE, SECOND
from floor.rules import amex_933_exposure
from floor.rules.amex_958a_display import DISPLAY_LIMIT, LimitOrderDisplay

Mix: TypeAlias = dict[Ticket, float]

ROUTINE: Final[Mix] = {
    tickets.behind: 36, tickets.taking: 42, tickets.improving: 8, tickets.immediate: 4, spread: 4,
    tickets.all_or_none: 1.5, tickets.stop: 1.5, tickets.firm_against_the_book: 1.5, tickets.oversize: 1,
    tickets.block: 0.5,
    tickets.for_an_auction: 0.5, tickets.off_tick: 0.3, tickets.clearing_out: 0.2,
}  # fmt: skip
BURST: Final[Mix] = {tickets.taking: 8, tickets.immediate: 1, tickets.behind: 1}
OUTSIDE_TRADING: Final[Mix] = {tickets.behind: 3, tickets.improving: 1, tickets.taking: 1, tickets.for_an_auction: 1}
TO_DISPLAY: Final[Mix] = {
    tickets.improving: 75, tickets.undisplayed: 6, tickets.block: 6, tickets.oversize: 7, tickets.for_the_away_price: 6,
}  # fmt: skip
TO_ROUTE: Final[Mix] = {tickets.oversize: 2, tickets.for_the_away_price: 2, tickets.block: 1}

FULL_INBOX: Final = 15
OPENING_DEPTH: Final = 4
"""Price levels on each side of the hot series."""
RESTING_FOR: Final = 180
"""How long an order rests, in gaps between orders, so that the books are as deep at any pace."""
STRANGERS_WAIT: Final = 3 * MINUTE
"""For an order that the crowd did not send. It is long, because a script may have plans for it."""


class Brokers:
    def __init__(self, turn: Turn) -> None:
        self.wake = self._routine_at = self._review_at = turn.now
        self._awkward_at = turn.after(1_200)
        self._stray_at = turn.after(3 * turn.pace.awkward_gap)
        self._gives_up: dict[str, int] = {}
        self._filled_the_books = self._sent_an_awkward_one = False

    def act(self, turn: Turn) -> Moves:
        trading = turn.floor.phase == "trading"
        if trading and not self._filled_the_books:
            self._filled_the_books = True
            yield from self._fill_the_books(turn)
        self._routine_at = max(self._routine_at, turn.now - SECOND)  # no backlog from before anything was listed
        while turn.now >= self._routine_at:
            mix, slowness = _flow(turn, trading)
            self._routine_at += 1 + int(turn.dice.expovariate(1 / (turn.pace.order_gap * slowness)))
            yield from self._routine(turn, draw(turn, mix), some_side(turn))
        if trading and turn.now >= self._awkward_at:
            yield from self._awkward(turn)
        if turn.now >= self._review_at:
            self._review_at = turn.after(2 * SECOND)
            yield from self._review(turn)
            yield from self._cross_too_soon(turn)

    def _fill_the_books(self, turn: Turn) -> Moves:
        for book in turn.hot_books():
            for own in book.sides:
                for _ in range(OPENING_DEPTH + 1 - len(list(own))):
                    yield from self._routine(turn, tickets.behind, own)

    def _routine(self, turn: Turn, ticket: Ticket, own: BookSide) -> Moves:
        """A person in the specialist's seat gets only a few of these, beside the awkward ones."""
        order = _write(turn, ticket, own)
        inbox_is_full = len(turn.floor.inbox) >= FULL_INBOX
        rationed = inbox_is_full or turn.seated("specialist")
        if rationed and isinstance(order, NewOrder) and needs_hands(turn.floor, order):
            if inbox_is_full or turn.now < self._stray_at:
                return
            self._stray_at = turn.after(turn.pace.awkward_gap * (0.5 if turn.now < turn.common.burst_until else 3.5))
        if order:
            yield from self._send(turn, order)

    def _awkward(self, turn: Turn) -> Moves:
        """An order for the specialist's hands. The first is a plain one to display, in the busiest series."""
        floor = turn.floor
        mix = TO_DISPLAY if floor.rule(LimitOrderDisplay) else TO_ROUTE
        if mix is TO_DISPLAY and not self._sent_an_awkward_one:
            order = _write(turn, tickets.improving, turn.dice.choice(turn.hot_books()[0].sides))
        else:
            order = _write(turn, draw(turn, mix), some_side(turn))
        self._awkward_at = turn.now + SECOND // 2  # if this one will not do
        will_do = isinstance(order, NewOrder) and (needs_hands(floor, order) or not floor.offers(Execute))
        if order and will_do and len(floor.inbox) < FULL_INBOX:
            self._awkward_at, self._sent_an_awkward_one = turn.after(turn.pace.awkward_gap), True
            yield from self._send(turn, order)

    def _send(self, turn: Turn, order: NewOrder | NewComplex) -> Moves:
        floor = turn.floor
        name = turn.new_id(_id_letter(turn, order))
        yield structs.replace(order, id=name)
        if floor.orders.get(name) in floor.inbox:  # long enough for a display clock to run out
            self._gives_up[name] = turn.after(20 * SECOND) + floor.settings[DISPLAY_LIMIT]
        else:
            self._gives_up[name] = turn.after(RESTING_FOR * turn.pace.order_gap)

    def _review(self, turn: Turn) -> Moves:
        floor, known = turn.floor, self._gives_up
        owners = {name: order.member for name, order in floor.orders.items()}
        owners |= {name: order.member for name, order in floor.strategies.orders.items()}
        self._gives_up = {name: known.get(name) or turn.after(STRANGERS_WAIT) for name in owners}
        for name in _overtaken(turn):
            self._gives_up[name] = min(self._gives_up[name], turn.after(6 * SECOND))
        for name in [name for name, time in self._gives_up.items() if time <= turn.now and turn.plays(owners[name])]:
            if name in floor.orders:
                yield self._give_up(turn, name, floor.orders[name])
            elif name in floor.strategies.orders:
                yield Cancel(owners[name].name, name)

    def _give_up(self, turn: Turn, name: str, order: Order) -> Cancel | Replace:
        """Most cancel. A few move their order up behind the market, and wait some more."""
        if order.place == "booked" and order.customer and turn.floor.phase == "trading" and turn.chance(0.2):
            moved = tickets.behind(turn, order.member.name, order.own)
            if moved and moved.price != order.price and not needs_hands(turn.floor, moved):
                self._gives_up[name] = turn.after(RESTING_FOR * turn.pace.order_gap)
                return Replace(order.member.name, name, order.open, moved.price)
        return Cancel(order.member.name, name)

    def _cross_too_soon(self, turn: Turn) -> Moves:
        for order in on_exposure(turn):
            if turn.slips("exposure", order.member):
                yield from self._send(turn, other_side_of(order))


def _flow(turn: Turn, trading: bool) -> tuple[Mix, float]:
    """What is being sent now, and how many times the usual gap lies between orders."""
    if not trading:
        return OUTSIDE_TRADING, 4
    return (BURST, 0.3) if turn.now < turn.common.burst_until else (ROUTINE, 1)


def _id_letter(turn: Turn, order: NewOrder | NewComplex) -> str:
    """x for a complex order, f for a firm's own, c for a customer's."""
    if isinstance(order, NewComplex):
        return "x"
    return "f" if order.terms.firm or turn.floor.members[order.member].role != "broker" else "c"


def draw(turn: Turn, mix: Mix) -> Ticket:
    return turn.dice.choices(list(mix), list(mix.values()))[0]


def some_side(turn: Turn) -> BookSide:
    return turn.dice.choice(turn.some_book().sides)


def on_exposure(turn: Turn) -> list[Order]:
    """The customers' orders at the best price that their own firms may not take yet."""
    orders: list[Order] = [timer.subject for timer in turn.floor.timers.of_kind(amex_933_exposure.KIND)]
    return [order for order in orders if order.price == order.own.best_price and turn.floor.phase == "trading"]


def other_side_of(order: Order) -> NewOrder:
    """The firm's own order that would take its customer's."""
    own = order.own
    return NewOrder(order.member.name, own.opposite.side, order.open, own.book.name, order.price, None, FIRM)


def _overtaken(turn: Turn) -> Iterator[str]:
    """The displayed orders that the value has moved well past. Left there, they would pin the market."""
    for book in turn.hot_books():
        value, notch = turn.worth(book)
        for own in book.sides:
            if own.best and (own.best.price - value) * own.sign > notch:
                yield from (order.id for order in own.best.queue if order.id)


def _write(turn: Turn, ticket: Ticket, own: BookSide) -> NewOrder | NewComplex | None:
    """An order that the venue would accept. Where there is no broker to send it, a maker does."""
    senders = turn.others("broker") or turn.others("maker")
    order = ticket(turn, turn.dice.choice(senders).name, own) if senders else None
    return order if order and would_be_accepted(turn.floor, order) else None
