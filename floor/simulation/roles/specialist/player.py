"""The simulated specialist, who quotes every series and handles orders by hand."""

from typing import Final

from floor.basics.commands import Announce, Display, Execute, Ship, SignOn
from floor.basics.flags import NO_DISPLAY
from floor.basics.prices import Price
from floor.basics.times import SECOND
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.by_hand import price_to_match
from floor.exchange.engine.facilities import HandlingByHand
from floor.exchange.engine.register import Member
from floor.exchange.engine.state import ExchangeState
from floor.simulation.crowd.players import Player, QuotingStyle
from floor.simulation.crowd.wake_up import Statements, WakeUp

HALF_WIDTH: Final = 2.0
THINKS_FOR: Final = 2 * SECOND
LONGEST_WAIT: Final = 60 * SECOND
LATE_BY: Final = 2 * SECOND
SIGNS_OFF_FOR: Final = 15 * SECOND
TAKES_AS_PRINCIPAL: Final = 0.7
LARGE: Final = 50
"""The most lots that the specialist takes as principal. An order this large also keeps them busy."""


class Specialist:
    """Works through the inbox, clears locked books, and keeps the specialist's switches right."""

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = self._chores_at = self._signed_off_until = self._pair_off_at = 0
        self._due: dict[int, int] = {}  # when each order in the inbox will be handled, by its time priority

    def act(self, wake_up: WakeUp) -> Statements:
        exchange, me = wake_up.exchange, wake_up.exchange.specialist
        if me is None or not wake_up.plays(me) or not (exchange.inbox or wake_up.now >= self._chores_at):
            return
        manual = exchange.facilities.by_hand
        if manual is None:
            self._chores_at = wake_up.now + LONGEST_WAIT
            return
        if wake_up.now >= self._chores_at:
            self._chores_at = wake_up.after(THINKS_FOR)
            yield from self._switches(wake_up, me)
            if exchange.phase == "trading":
                yield from self._pair_off(wake_up, me)
                yield from _tidy(wake_up, me, manual)
        self._due = {order.seq: self._due.get(order.seq) or _when(wake_up, me, order) for order in exchange.inbox}
        for order in [order for order in exchange.inbox if self._due[order.seq] <= wake_up.now]:
            if order in exchange.inbox:
                self._due[order.seq] = wake_up.after(THINKS_FOR)
                yield from _handle(wake_up, me, manual, order)

    def _switches(self, wake_up: WakeUp, me: Member) -> Statements:
        exchange = wake_up.exchange
        if me.role in exchange.facilities.signs_on:
            if not me.signed_on and wake_up.now >= self._signed_off_until:
                yield SignOn(me.name, True)
            elif me.signed_on and exchange.phase == "trading" and wake_up.slips("sign-on", me):
                self._signed_off_until = wake_up.after(SIGNS_OFF_FOR)
                yield SignOn(me.name, False)
        if busy := exchange.facilities.busy_flag:
            working_in = {order.own.book for order in exchange.inbox if order.qty >= LARGE * order.own.book.series.lot}
            for book in exchange.listing:
                if (book in working_in) != busy.is_on(book):
                    yield busy.command(me.name, book in working_in, book.name)

    def _pair_off(self, wake_up: WakeUp, me: Member) -> Statements:
        if wake_up.exchange.auto_ex == "pause":
            self._pair_off_at = wake_up.after(3 * THINKS_FOR)
        elif wake_up.now >= self._pair_off_at and (pair_offs := wake_up.exchange.facilities.pair_offs):
            yield from (pair_offs.command(me.name, book.name) for book in list(pair_offs.due) if book.top().mid)


def _when(wake_up: WakeUp, me: Member, order: Order) -> int:
    """When the specialist will turn to an order: soon enough for every limit in force."""
    exchange = wake_up.exchange
    clock = exchange.timers.duty_on(order)
    if clock and wake_up.slips("display", me):
        return clock.deadline + LATE_BY
    limits = (exchange.settings[limit] for limit in exchange.facilities.handling_times)
    shortest = min(*limits, exchange.settings[exchange.facilities.automatic_display_after] or LONGEST_WAIT)
    waited = wake_up.now - (clock.started if clock else order.received)
    return wake_up.after(min(THINKS_FOR, shortest // 4)) - waited


def _tidy(wake_up: WakeUp, me: Member, manual: HandlingByHand) -> Statements:
    """Trade the resting orders that only the specialist can: all-or-none orders, and those in a locked market."""
    exchange, sweep = wake_up.exchange, wake_up.exchange.facilities.sweep_by_hand
    for order in [order for order in exchange.orders.values() if order.place == "aon" or order.own.book.locked]:
        if order.place == "booked" and sweep and _can_sweep(exchange, order.own.book):
            yield sweep(me.name, order.own.book.name)
        if order.place in ("booked", "aon") and _may_execute(manual, order):
            yield Execute(me.name, order.name)
        facing = order.own.opposite
        if order.place == "booked" and order.reaches(facing.best_price) and order.reaches(facing.away):
            yield Ship(me.name, order.name)  # a better price elsewhere keeps it from trading here


def _may_execute(manual: HandlingByHand, order: Order) -> bool:
    return bool(manual.plan(order, order.open)) and manual.is_lawful(order)


def _can_sweep(exchange: ExchangeState, book: Book) -> bool:
    """Whether a quote locks a booked order, and may trade with the first order in line."""
    for own in book.sides:
        if book.locked and own.best and own.best.orders and own.opposite.best and own.opposite.best.quotes:
            first = own.held_in_front() or own.best.orders[0]
            if not any(rule.keeps_quotes_off(own, first.limit) for rule in exchange.hooks.keeps_quotes_off):
                return True
    return False


def _handle(wake_up: WakeUp, me: Member, manual: HandlingByHand, order: Order) -> Statements:
    exchange, name = wake_up.exchange, order.name
    on_the_clock = exchange.timers.duty_on(order)
    if on_the_clock and order.terms.has(NO_DISPLAY):
        yield Announce(me.name, name)
    if exchange.phase != "trading":
        if on_the_clock and not order.terms.has(NO_DISPLAY):
            yield Display(me.name, name) if manual.displayable(order) else Ship(me.name, name)
        return
    pair_offs = exchange.facilities.pair_offs
    if pair_offs and (exchange.auto_ex == "pause" or order.own.book in pair_offs.due):
        return  # it waits to be paired off
    price = price_to_match(exchange, order)
    if price and _customer_ahead(order, price) and wake_up.slips("ahead", me):
        yield Execute(me.name, name, None, price)
    elif _may_execute(manual, order):
        yield Execute(me.name, name)
    if order in exchange.inbox:
        yield from _dispose(wake_up, me, manual, order)


def _dispose(wake_up: WakeUp, me: Member, manual: HandlingByHand, order: Order) -> Statements:
    """Deal with what the book could not fill."""
    name, facing = order.name, order.own.opposite
    if manual.displayable(order) and not order.reaches(facing.away) and manual.is_lawful(order):
        if not order.terms.has(NO_DISPLAY):
            yield Display(me.name, name)
        return
    price = price_to_match(wake_up.exchange, order)
    value, _ = wake_up.worth(facing.book)
    worth_it = price and (price - value) * order.own.sign >= 0 and order.open <= LARGE * facing.book.series.lot
    if price and worth_it and _may_take_as_principal(wake_up, order, price) and wake_up.chance(TAKES_AS_PRINCIPAL):
        yield Execute(me.name, name, None, price)
    else:
        yield Ship(me.name, name)


def _may_take_as_principal(wake_up: WakeUp, order: Order, price: Price) -> bool:
    """Whether the specialist can take an order without passing over a customer on the book or in the inbox."""
    owed_priority = wake_up.exchange.facilities.customer_owed_priority
    if owed_priority and owed_priority(order.own.opposite, price):
        return False
    return not _customer_ahead(order, price)


def _customer_ahead(order: Order, price: Price) -> bool:
    return any(other.customer and other.reaches(price) for other in order.own.opposite.reached_by(order))


PLAYER: Final = Player(
    ("SPEC",),
    QuotingStyle(lambda wake_up, me: HALF_WIDTH, every_series=True),
    before_quotes=(Specialist,),  # an order that is executed late leaves the makers little time to revise
)
