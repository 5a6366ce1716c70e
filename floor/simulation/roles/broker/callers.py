"""The instructions of a timed world, which differ in urgency, size and time, and so call for different play."""

from typing import Final, NamedTuple

from msgspec import structs

from floor.basics.commands import NewComplex, NewOrder
from floor.basics.orders import Side, round_for
from floor.basics.prices import DOLLAR, format_whole_dollars, tick_at
from floor.basics.times import SECOND
from floor.exchange.engine.book import Book, BookSide
from floor.exchange.language.statements import Instruct
from floor.simulation.crowd.order_checks import would_be_accepted
from floor.simulation.crowd.pace import stream
from floor.simulation.crowd.spreads import net_price, new_spread
from floor.simulation.crowd.wake_up import Statements, WakeUp

DISCRETION: Final = 8
"""How many increments beyond the value a customer lets their broker go."""
ROOM_FOR_A_MOVE: Final = 0.004
"""The customer also allows for the stock to move by this share of its price."""
LEAST_VALUE: Final = 6
"""The increments that a series must be worth, so that it has a bid and room below that."""
URGENCY: Final = (0.55, 0.8)
"""The least and the most that a second costs an urgent customer, in increments."""
MORE_URGENT_IN_A_STOCK: Final = 1.5
"""A stock moves by more increments in a second than its options do."""
CALLS_ON_A_HEADLINE: Final = 0.6


class KindOfCall(NamedTuple):
    """One kind of instruction. Its note says what the customer wants, and never how to get it."""

    note: str
    sizes: tuple[int, ...]
    seconds: int


URGENT: Final = KindOfCall("Urgent: each second costs me {cost}", (15, 20, 20, 25), 30)
SOON: Final = KindOfCall("I need it soon, at a fair price", (30, 40, 40), 40)
PATIENT: Final = KindOfCall("No hurry: get me the best price that you can", (10, 10, 15), 80)
BLOCK: Final = KindOfCall("A block, and I do not want the floor to know", (80, 100, 120), 140)
SPREAD: Final = KindOfCall("A spread: get me the best net price that you can", (), 75)
ROUND: Final = (URGENT, URGENT, URGENT, SOON, SOON, PATIENT, PATIENT, BLOCK, BLOCK, SPREAD)
"""Every ten instructions are these, in any order, so that no day is all of one kind."""


class Callers:
    """Gives one broker their instructions. The seed fixes who calls and what they want."""

    def __init__(self, wake_up: WakeUp, name: str) -> None:
        self._name = name
        self._to_come: list[KindOfCall] = []
        self._busy_until: dict[tuple[str, Side], int] = {}  # the deadline of the last order for each series and side
        self._heard_until = wake_up.now  # when the last headline that was heard is settled

    def instruct(self, customer: WakeUp, broker: str) -> Statements:
        self._to_come = self._to_come or customer.dice.sample(ROUND, len(ROUND))
        yield from self._call(customer, broker, self._to_come.pop(), customer.hot_books())

    def answer_the_news(self, wake_up: WakeUp, broker: str) -> Statements:
        """A headline on a stock often makes a customer call, who is as likely to be a buyer as a seller."""
        world = wake_up.state.timed_world
        question = world.question if world else None
        if question is None or question.settles_at <= self._heard_until:
            return
        self._heard_until = question.settles_at
        customer = wake_up.with_dice(stream(wake_up.state.seed, f"{self._name}:news:{question.settles_at}"))
        books = [book for book in wake_up.hot_books() if book.underlying == question.reading.symbol]
        if books and wake_up.exchange.phase == "trading" and customer.chance(CALLS_ON_A_HEADLINE):
            yield from self._call(customer, broker, PATIENT, books)

    def _call(self, customer: WakeUp, broker: str, kind: KindOfCall, books: list[Book]) -> Statements:
        """Give one instruction in one of these series. If the venue has no spreads, a spread is a patient order."""
        own = self._pick_a_side(customer, books)
        if own is None:
            return
        order: NewOrder | NewComplex | None = _spread(customer, broker, own) if kind == SPREAD else None
        waiting_cost = 0
        if order is None:
            kind = PATIENT if kind == SPREAD else kind
            order = _limit_order(customer, broker, own, customer.dice.choice(kind.sizes))
            if kind == URGENT:
                a_share = customer.dice.uniform(*URGENCY) * customer.worth(own.book)[1]
                a_share *= 1 if own.book.series.right else MORE_URGENT_IN_A_STOCK
                waiting_cost = max(1, round(a_share * order.qty * own.book.series.multiplier / DOLLAR)) * DOLLAR
        until = self._busy_until[own.book.name, own.side] = customer.now + kind.seconds * SECOND
        if would_be_accepted(customer.exchange, order):
            note = kind.note.format(cost=format_whole_dollars(waiting_cost))
            yield Instruct(structs.replace(order, id=customer.new_id("k")), note, until, waiting_cost)

    def _pick_a_side(self, customer: WakeUp, books: list[Book]) -> BookSide | None:
        """A side that no other instruction may still be for, so that each order counts towards the one intended."""

        def is_free(side: BookSide) -> bool:
            return self._busy_until.get((side.book.name, side.side), 0) <= customer.now

        worth_trading = [book for book in books if (worth := customer.worth(book))[0] >= LEAST_VALUE * worth[1]]
        free = [side for book in worth_trading or books for side in book.sides if is_free(side)]
        sides = [side for side in free if is_free(side.opposite)] or free
        return customer.dice.choice(sides) if sides else None


def _limit_order(customer: WakeUp, broker: str, own: BookSide, lots: int) -> NewOrder:
    worth, ticks = customer.valuation(own.book), customer.exchange.ticks(own.book)
    room = DISCRETION * worth.increment + ROOM_FOR_A_MOVE * customer.spot(own.book) * abs(worth.delta)
    limit = max(round_for(own.opposite.side, worth.value + own.sign * room, ticks), tick_at(0, ticks))
    return NewOrder(broker, own.side, customer.sized(own.book, lots), own.book.name, limit)


def _spread(customer: WakeUp, broker: str, own: BookSide) -> NewComplex | None:
    order = new_spread(customer, broker, own)
    if order is None:
        return None
    legs_in_a_unit = sum(leg.qty for leg in order.legs) // order.legs[0].qty
    return structs.replace(order, net=net_price(customer, order.legs, DISCRETION * legs_in_a_unit))
