"""The simulated specialist's hands: the inbox, locked books and his switches. His quotes are with the makers'."""

from typing import Final

from floor.crowd.turn import Moves, Turn, lot
from floor.engine.book import Book
from floor.engine.order import Member, Order
from floor.market.commands import Announce, Busy, Display, Execute, PairOff, Ship, SignOn, Sweep
from floor.market.prices import Price, round_down, round_up
from floor.market.times import SECOND
from floor.rules import amex_933_sign_on, amex_958a_display
from floor.rules.amex_958a_assist import QUOTE_ASSIST
from floor.rules.amex_958a_review import SLOW_AFTER
from floor.rules.amex_etf_conditions import EtfConditions
from floor.rules.amex_etf_pause import PairOffAfterPause
from floor.rules.manual_handling import ManualHandling, tightest_bound

THINKS_FOR: Final = 2 * SECOND
LARGE: Final = 50
"""In lots. He takes no more than this for himself at one go, and on the ETF floor such an order keeps him busy."""


class Specialist:
    def __init__(self) -> None:
        self.wake = self._chores_at = self._signed_off_until = self._pair_off_at = 0
        self._due: dict[int, int] = {}  # when he will turn to each order in the inbox, by its time priority

    def act(self, turn: Turn) -> Moves:
        floor, me = turn.floor, turn.floor.specialist
        if me is None or not turn.plays(me) or not (floor.inbox or turn.now >= self._chores_at):
            return
        hands = floor.rule(ManualHandling)
        if hands is None:
            self._chores_at = turn.now + 60 * SECOND
            return
        if turn.now >= self._chores_at:
            self._chores_at = turn.after(THINKS_FOR)
            yield from self._switches(turn, me)
            if floor.phase == "trading":
                yield from self._pair_off(turn, me)
                yield from _tidy(turn, me, hands)
        self._due = {order.seq: self._due.get(order.seq) or _when(turn, me, order) for order in floor.inbox}
        for order in [order for order in floor.inbox if self._due[order.seq] <= turn.now]:
            if order in floor.inbox:
                self._due[order.seq] = turn.after(THINKS_FOR)
                yield from _handle(turn, me, hands, order)

    def _switches(self, turn: Turn, me: Member) -> Moves:
        floor = turn.floor
        if floor.rule(amex_933_sign_on.SignOn):
            if not me.signed_on and turn.now >= self._signed_off_until:
                yield SignOn(me.name, True)
            elif me.signed_on and floor.phase == "trading" and turn.slips("sign-on", me):
                self._signed_off_until = turn.after(15 * SECOND)
                yield SignOn(me.name, False)
        if etf := floor.rule(EtfConditions):
            busy = any(order.qty >= LARGE * lot(order.own.book) for order in floor.inbox)
            if busy != etf.busy:
                yield Busy(me.name, busy)

    def _pair_off(self, turn: Turn, me: Member) -> Moves:
        if turn.floor.auto_ex == "pause":
            self._pair_off_at = turn.after(3 * THINKS_FOR)
        elif turn.now >= self._pair_off_at and (pause := turn.floor.rule(PairOffAfterPause)):
            yield from (PairOff(me.name, book.name) for book in list(pause.due) if book.top().mid)


def _when(turn: Turn, me: Member, order: Order) -> int:
    """Soon enough for every limit in force, however a trainer has set them."""
    floor = turn.floor
    clock = floor.timers.get(amex_958a_display.KIND, order)
    if clock and turn.slips("display", me):
        return clock.deadline + 2 * SECOND
    limits = (floor.settings[limit] for limit in (amex_958a_display.DISPLAY_LIMIT, SLOW_AFTER))
    shortest = min(*limits, floor.settings[QUOTE_ASSIST] or 60 * SECOND)
    waited = turn.now - (clock.started if clock else order.received)
    return turn.after(min(THINKS_FOR, shortest // 4)) - waited


def _tidy(turn: Turn, me: Member, hands: ManualHandling) -> Moves:
    """Resting orders that only the specialist can set going: all-or-none, or in a locked market."""
    floor = turn.floor
    for order in [order for order in floor.orders.values() if order.place == "aon" or order.own.book.locked]:
        if order.place == "booked" and floor.offers(Sweep) and _quote_locks_an_order(order.own.book):
            yield Sweep(me.name, order.own.book.name)
        if order.place in ("booked", "aon") and hands.plan(order, order.open):
            yield Execute(me.name, order.name)
        facing = order.own.opposite
        if order.place == "booked" and order.reaches(facing.best_price) and order.reaches(facing.away):
            yield Ship(me.name, order.name)  # a better price elsewhere keeps it from trading here


def _quote_locks_an_order(book: Book) -> bool:
    bid, ask = book.bids.best, book.asks.best
    return bool(bid and ask and book.locked and ((bid.orders and ask.quotes) or (ask.orders and bid.quotes)))


def _handle(turn: Turn, me: Member, hands: ManualHandling, order: Order) -> Moves:
    floor, name = turn.floor, order.name
    on_the_clock = floor.timers.get(amex_958a_display.KIND, order)
    if on_the_clock and order.terms.no_display:
        yield Announce(me.name, name)
    if floor.phase != "trading":
        if on_the_clock and not order.terms.no_display:
            yield Display(me.name, name) if hands.displayable(order) else Ship(me.name, name)
        return
    if (pause := floor.rule(PairOffAfterPause)) and (floor.auto_ex == "pause" or order.own.book in pause.due):
        return  # it waits to be paired off
    price = _price_to_match(turn, order)
    if price and _customer_ahead(order, price) and turn.slips("ahead", me):
        yield Execute(me.name, name, None, price)
    elif hands.plan(order, order.open):
        yield Execute(me.name, name)
    if order in floor.inbox:
        yield from _dispose(turn, me, hands, order)


def _dispose(turn: Turn, me: Member, hands: ManualHandling, order: Order) -> Moves:
    """Deal with what the book could not fill."""
    name, facing = order.name, order.own.opposite
    if hands.displayable(order) and not order.reaches(facing.away):
        if not order.terms.no_display:
            yield Display(me.name, name)
        return
    price, (value, _) = _price_to_match(turn, order), turn.worth(facing.book)
    worth_it = price and (price - value) * order.own.sign >= 0 and order.open <= LARGE * lot(facing.book)
    if price and worth_it and not _customer_ahead(order, price) and turn.chance(0.7):
        yield Execute(me.name, name, None, price)
    else:
        yield Ship(me.name, name)


def _price_to_match(turn: Turn, order: Order) -> Price | None:
    """The worst price for an order at which he may take its other side."""
    _, bound = tightest_bound(order)
    if bound is None:
        return None
    ticks = turn.floor.ticks(order.own.book)
    return round_down(bound, ticks) if order.own.side == "buy" else round_up(bound, ticks)


def _customer_ahead(order: Order, price: Price) -> bool:
    return any(other.customer and other.reaches(price) for other in order.own.opposite.reached_by(order))
