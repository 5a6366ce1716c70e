"""The simulated brokers: what they send and when, and when a customer gives up waiting."""

from collections.abc import Iterator
from typing import Final, TypeAlias

from msgspec import structs

from floor.basics.commands import Cancel, Execute, NewComplex, NewOrder, Replace
from floor.basics.flags import ISO
from floor.basics.times import MINUTE, SECOND
from floor.exchange.engine.book import BookSide, Order
from floor.simulation.crowd.order_checks import needs_manual_handling, would_be_accepted
from floor.simulation.crowd.players import Player
from floor.simulation.crowd.spreads import spread
from floor.simulation.crowd.wake_up import Statements, WakeUp
from floor.simulation.roles.broker import order_kinds
from floor.simulation.roles.broker.customers import Customers
from floor.simulation.roles.broker.order_kinds import OrderKind, on_exposure, other_side_of
from floor.simulation.roles.broker.other_side import OtherSide, wariness

Mix: TypeAlias = dict[OrderKind, float]

ROUTINE: Final[Mix] = {
    order_kinds.behind: 36,
    order_kinds.taking: 42,
    order_kinds.improving: 8,
    order_kinds.immediate: 4,
    spread: 4,
    order_kinds.all_or_none: 1.5,
    order_kinds.stop: 1.5,
    order_kinds.firm_against_the_book: 1.5,
    order_kinds.oversize: 1,
    order_kinds.block: 0.5,
    order_kinds.for_an_auction: 0.5,
    order_kinds.off_tick: 0.3,
    order_kinds.clearing_out: 0.2,
}
WITH_SWEEPS: Final[Mix] = ROUTINE | {order_kinds.sweep: 3, order_kinds.post_only: 6}
BURST: Final[Mix] = {order_kinds.taking: 8, order_kinds.immediate: 1, order_kinds.behind: 1}
OUTSIDE_TRADING: Final[Mix] = {
    order_kinds.behind: 3,
    order_kinds.improving: 1,
    order_kinds.taking: 1,
    order_kinds.for_an_auction: 1,
}
TO_DISPLAY: Final[Mix] = {
    order_kinds.improving: 75,
    order_kinds.undisplayed: 6,
    order_kinds.block: 6,
    order_kinds.oversize: 7,
    order_kinds.for_the_away_price: 6,
}
TO_ROUTE: Final[Mix] = {order_kinds.oversize: 2, order_kinds.for_the_away_price: 2, order_kinds.block: 1}

BURST_GAP: Final = 0.4
"""The gap between the extra orders of a burst, as a share of the usual gap."""
SHARE_OUTSIDE_TRADING: Final = 0.25
TRIES_FOR_A_MANUAL_ORDER: Final = 6
FULL_INBOX: Final = 15
OPENING_DEPTH: Final = 4
"""How many price levels the brokers fill on each side of a busy series, at the opening."""
RESTING_FOR: Final = 180
"""How long an order rests, in gaps between orders, so that the books are as deep at any pace."""
STRAY_GAPS: Final = {"first": 3, "usual": 3.5, "in a burst": 0.5}
"""The time between routine orders that a seated specialist must handle, in gaps between orders meant for them."""
REVIEW_EVERY: Final = 2 * SECOND
PATIENCE_PAST_THE_CLOCK: Final = 20 * SECOND
PATIENCE_WHEN_OVERTAKEN: Final = 6 * SECOND
MOVES_ITS_ORDER: Final = 0.2
SCARED_OFF_AT: Final = 1.0
"""The wariness, in increments, at which an everyday customer does not trade at all."""
STRANGERS_WAIT: Final = 3 * MINUTE
"""How long an order that the crowd did not send is left. It is long, because a script may have plans for it."""


class Brokers:
    """Sends the brokers' orders. The seed fixes who comes when and what they want, and the market sets the price."""

    def __init__(self, wake_up: WakeUp) -> None:
        state, pace, now = wake_up.state, wake_up.pace, wake_up.now
        self.wake = self._review_at = now
        self._routine_orders = state.arrivals("routine", pace.order_gap, now)
        self._burst_orders = state.arrivals("burst", pace.order_gap * BURST_GAP, now) if pace.eventful else None
        self._manual_orders = state.arrivals("manual", pace.manual_order_gap, now, first_after=SECOND, evenly=True)
        self._stray_at = wake_up.after(STRAY_GAPS["first"] * pace.manual_order_gap)
        self._usual_mix = WITH_SWEEPS if ISO in wake_up.exchange.facilities.order_types else ROUTINE
        self._gives_up: dict[str, int] = {}
        self._filled_the_books = self._sent_a_manual_one = False

    def act(self, wake_up: WakeUp) -> Statements:
        trading = wake_up.exchange.phase == "trading"
        if trading and not self._filled_the_books:
            self._filled_the_books = True
            yield from self._fill_the_books(wake_up)
        for customer in wake_up.who_has_come(self._routine_orders):
            if trading or customer.chance(SHARE_OUTSIDE_TRADING):
                mix = self._usual_mix if trading else OUTSIDE_TRADING
                yield from self._routine(customer, draw(customer, mix), customer.some_side())
        for customer in wake_up.who_has_come(self._burst_orders) if self._burst_orders else ():
            if trading and wake_up.now < wake_up.state.burst_until:
                yield from self._routine(customer, draw(customer, BURST), customer.some_side())
        for customer in wake_up.who_has_come(self._manual_orders):
            if trading and len(wake_up.exchange.inbox) < FULL_INBOX:
                yield from self._for_the_specialist(customer)
        if wake_up.now >= self._review_at:
            self._review_at = wake_up.after(REVIEW_EVERY)
            yield from self._review(wake_up)
            yield from self._cross_too_soon(wake_up)

    def _fill_the_books(self, wake_up: WakeUp) -> Statements:
        for book in wake_up.hot_books():
            for own in book.sides:
                for _ in range(OPENING_DEPTH + 1 - len(list(own))):
                    yield from self._routine(wake_up, order_kinds.behind, own)

    def _routine(self, wake_up: WakeUp, kind: OrderKind, own: BookSide) -> Statements:
        """Send an everyday order. If it would need handling by a seated specialist, it is sent only now and then."""
        order = _write(wake_up, kind, own)
        if isinstance(order, NewOrder) and _is_scared_off(wake_up, order):
            return
        inbox_is_full = len(wake_up.exchange.inbox) >= FULL_INBOX
        rationed = inbox_is_full or wake_up.exchange.specialist in wake_up.seated()
        if rationed and isinstance(order, NewOrder) and needs_manual_handling(wake_up.exchange, order):
            if inbox_is_full or wake_up.now < self._stray_at:
                return
            gaps = STRAY_GAPS["in a burst" if wake_up.now < wake_up.state.burst_until else "usual"]
            self._stray_at = wake_up.after(gaps * wake_up.pace.manual_order_gap)
        if order:
            yield from self._send(wake_up, order)

    def _for_the_specialist(self, customer: WakeUp) -> Statements:
        """Send an order for the specialist to handle. The first is a plain one to display, in the busiest series."""
        exchange = customer.exchange
        mix = TO_DISPLAY if exchange.facilities.display_clock else TO_ROUTE
        for _ in range(TRIES_FOR_A_MANUAL_ORDER):
            if mix is TO_DISPLAY and not self._sent_a_manual_one:
                order = _write(customer, order_kinds.improving, customer.dice.choice(customer.hot_books()[0].sides))
            else:
                order = _write(customer, draw(customer, mix), customer.some_side())
            if isinstance(order, NewOrder) and (needs_manual_handling(exchange, order) or not exchange.offers(Execute)):
                self._sent_a_manual_one = True
                yield from self._send(customer, order)
                return

    def _send(self, wake_up: WakeUp, order: NewOrder | NewComplex) -> Statements:
        exchange = wake_up.exchange
        name = wake_up.new_id(_id_letter(wake_up, order))
        yield structs.replace(order, id=name)
        if exchange.orders.get(name) in exchange.inbox:
            clock = exchange.settings[exchange.facilities.time_to_display]
            self._gives_up[name] = wake_up.after(PATIENCE_PAST_THE_CLOCK) + clock
        else:
            self._gives_up[name] = wake_up.after(RESTING_FOR * wake_up.pace.order_gap)

    def _review(self, wake_up: WakeUp) -> Statements:
        exchange, known = wake_up.exchange, self._gives_up
        owners = {name: order.member for name, order in exchange.orders.items()}
        owners |= {name: order.member for name, order in exchange.strategies.orders.items()}
        self._gives_up = {name: known.get(name) or wake_up.after(STRANGERS_WAIT) for name in owners}
        for name in _overtaken(wake_up):
            self._gives_up[name] = min(self._gives_up[name], wake_up.after(PATIENCE_WHEN_OVERTAKEN))
        due = [name for name, time in self._gives_up.items() if time <= wake_up.now]
        for name in due:
            if not wake_up.plays(owners[name]):
                continue
            if name in exchange.orders:
                yield self._give_up(wake_up, name, exchange.orders[name])
            elif name in exchange.strategies.orders:
                yield Cancel(owners[name].name, name)

    def _give_up(self, wake_up: WakeUp, name: str, order: Order) -> Cancel | Replace:
        """Give up on an order. Most customers cancel, and a few move it up behind the market and wait some more."""
        may_move = order.place == "booked" and order.customer and wake_up.exchange.phase == "trading"
        if may_move and wake_up.chance(MOVES_ITS_ORDER):
            moved = order_kinds.behind(wake_up, order.member.name, order.own)
            if moved and moved.price != order.price and not needs_manual_handling(wake_up.exchange, moved):
                self._gives_up[name] = wake_up.after(RESTING_FOR * wake_up.pace.order_gap)
                return Replace(order.member.name, name, order.open, moved.price)
        return Cancel(order.member.name, name)

    def _cross_too_soon(self, wake_up: WakeUp) -> Statements:
        for order in on_exposure(wake_up):
            if wake_up.slips("exposure", order.member):
                yield from self._send(wake_up, other_side_of(order))


def _is_scared_off(wake_up: WakeUp, order: NewOrder) -> bool:
    """Whether an order would trade with a block that a seated broker is showing. Its sender stays away."""
    facing = wake_up.exchange.listing.books[order.series].side(order.side).opposite
    would_trade = order.price is None or not facing.better(order.price, facing.best_price)
    return would_trade and wariness(wake_up, facing) >= SCARED_OFF_AT


def _id_letter(wake_up: WakeUp, order: NewOrder | NewComplex) -> str:
    """The letter that starts an order's id: x for a complex order, f for a firm's own, and c for a customer's."""
    if isinstance(order, NewComplex):
        return "x"
    return "f" if order.terms.firm or not wake_up.exchange.members[order.member].rights.has_customers else "c"


def draw(wake_up: WakeUp, mix: Mix) -> OrderKind:
    return wake_up.dice.choices(list(mix), list(mix.values()))[0]


def _overtaken(wake_up: WakeUp) -> Iterator[str]:
    """The displayed orders that the value has moved well past. Left there, they would pin the market."""
    for book in wake_up.hot_books():
        value, increment = wake_up.worth(book)
        for own in book.sides:
            if own.best and (own.best.price - value) * own.sign > increment:
                yield from (order.id for order in own.best.queue if order.id)


def _write(wake_up: WakeUp, kind: OrderKind, own: BookSide) -> NewOrder | NewComplex | None:
    """Write an order of one kind, or give None if the venue would not accept it."""
    sender = wake_up.some_sender()
    order = kind(wake_up, sender, own) if sender else None
    return order if order and would_be_accepted(wake_up.exchange, order) else None


PLAYER: Final = Player(("ACME", "BOLT", "CORE"), after_quotes=(Brokers, Customers, OtherSide))
