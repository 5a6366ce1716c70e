"""The customers of a broker in the seat, and the firm's own desk, who give that broker orders to work."""

from collections.abc import Callable
from functools import partial
from typing import Final, NamedTuple

from msgspec import structs

from floor.basics.commands import Execute, NewComplex, NewOrder
from floor.basics.orders import round_for
from floor.basics.prices import tick_at
from floor.basics.times import SECOND
from floor.exchange.engine.book import BookSide
from floor.exchange.engine.register import Member
from floor.exchange.language.statements import Decline, Instruct
from floor.simulation.crowd.order_checks import would_be_accepted
from floor.simulation.crowd.pace import Arrivals
from floor.simulation.crowd.quotes import away_market
from floor.simulation.crowd.spreads import net_price, new_spread
from floor.simulation.crowd.wake_up import OccupiedSeat, Statements, WakeUp
from floor.simulation.roles.broker.callers import Callers
from floor.simulation.roles.broker.order_kinds import on_exposure, other_side_of

SMALL_SIZES: Final = (5, 10, 10, 20)
BLOCK_SIZES: Final = (60, 80, 100)
DISCRETION: Final = 4
"""How many increments beyond the value a customer lets their broker go, for each leg."""
BLOCK_DISCRETION: Final = 6


def _limit_order(sizes: tuple[int, ...], discretion: int, customer: WakeUp, broker: str, own: BookSide) -> NewOrder:
    qty = customer.sized(own.book, customer.dice.choice(sizes))
    value, increment = customer.worth(own.book)
    ticks = customer.exchange.ticks(own.book)
    limit = round_for(own.opposite.side, value + own.sign * discretion * increment, ticks)
    return NewOrder(broker, own.side, qty, own.book.name, max(limit, tick_at(0, ticks)))


_with_discretion: Final = partial(_limit_order, SMALL_SIZES, DISCRETION)
_block: Final = partial(_limit_order, BLOCK_SIZES, BLOCK_DISCRETION)


def _spread(customer: WakeUp, broker: str, own: BookSide) -> NewComplex | None:
    order = new_spread(customer, broker, own)
    if order is None:
        return None
    legs_in_a_unit = sum(leg.qty for leg in order.legs) // order.legs[0].qty
    return structs.replace(order, net=net_price(customer, order.legs, DISCRETION * legs_in_a_unit))


class InstructionKind(NamedTuple):
    """One kind of instruction: how often it comes, how it is written, and how long the customer waits."""

    write: Callable[[WakeUp, str, BookSide], NewOrder | NewComplex | None]
    note: str
    weight: int
    seconds: int


LIMIT: Final = InstructionKind(_with_discretion, "That is my limit: do better if you can", weight=50, seconds=60)
BLOCK: Final = InstructionKind(_block, "A block: work it in slices, and do not show its size", weight=20, seconds=120)
SPREAD: Final = InstructionKind(
    _spread, "A spread: that net is my limit, so start near the middle", weight=15, seconds=75
)
BETTER_AWAY: Final = InstructionKind(
    _with_discretion, "Another exchange may have a better price", weight=15, seconds=60
)
INSTRUCTION_KINDS: Final = (LIMIT, BLOCK, SPREAD, BETTER_AWAY)


def make_instruction(customer: WakeUp, broker: str) -> Statements:
    """Give one instruction in a stepped world. A kind that the venue has no room for becomes a plain limit."""
    exchange = customer.exchange
    kind = customer.dice.choices(INSTRUCTION_KINDS, [kind.weight for kind in INSTRUCTION_KINDS])[0]
    own = customer.some_side()
    order = kind.write(customer, broker, own)
    has_no_away_market = kind is BETTER_AWAY and not exchange.offers(Execute)
    if order is None or has_no_away_market:
        kind, order = LIMIT, _with_discretion(customer, broker, own)
    if not would_be_accepted(exchange, order):
        return
    if kind is BETTER_AWAY:
        yield away_market(customer, own.book, better_on=own.opposite.side)
    yield Instruct(structs.replace(order, id=customer.new_id("k")), kind.note, customer.now + kind.seconds * SECOND)


INSTRUCTION_GAP: Final = 1.8
"""The gap between instructions, as a multiple of that between orders for the specialist. They are more work."""
TIMED_INSTRUCTION_GAP: Final = 2.0
"""The same in a timed world, where headlines bring further instructions."""
FIRST_COMES_AFTER: Final = 1_500
DESK_IS_TEMPTED: Final = 0.7
STALE_AFTER: Final = 45 * SECOND
"""How long an instruction lasts if it has no time of its own."""
STAND_IN_READS_FOR: Final = 1_500


class Given(NamedTuple):
    """When an instruction was given."""

    at: int
    crosses: str | None = None
    """The id of the customer's order that the instruction would take, if it comes from the firm's desk."""


class Customers:
    """The customers of every seated broker."""

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = wake_up.now
        self._of_broker: dict[str, BrokersCustomers] = {}

    def act(self, wake_up: WakeUp) -> Statements:
        self.wake = wake_up.now + SECOND // 2
        for broker in [member for member in wake_up.seated() if member.role == "broker"]:
            if broker.name not in self._of_broker:
                # By order of seating and not by name, so that the first broker of every floor has the same customers.
                gaps = TIMED_INSTRUCTION_GAP if wake_up.state.timed_world else INSTRUCTION_GAP
                name, gap = f"instructions:{len(self._of_broker)}", gaps * wake_up.pace.manual_order_gap
                arrivals = wake_up.state.arrivals(name, gap, wake_up.now, first_after=FIRST_COMES_AFTER, evenly=True)
                self._of_broker[broker.name] = BrokersCustomers(arrivals, Callers(wake_up, name))
            yield from self._of_broker[broker.name].act(wake_up, broker)


class BrokersCustomers:
    """One broker's customers, and the instructions that they have given."""

    def __init__(self, arrivals: Arrivals, callers: Callers) -> None:
        self._arrivals = arrivals
        self._callers = callers
        self._given: dict[str, Given] = {}
        self._seen_by_the_desk: list[str] = []  # the live orders that it has already made up its mind about

    def act(self, wake_up: WakeUp, broker: Member) -> Statements:
        seat = wake_up.seats[broker.name]
        self._given = {name: self._given.get(name) or Given(wake_up.now) for name in seat.instructions}
        for name, given in list(self._given.items()):
            if name in seat.instructions:
                yield from _follow_up(wake_up, seat, name, given)
        if not any(given.crosses for given in self._given.values()):
            yield from self._tempt(wake_up, broker)
        instruct = self._callers.instruct if wake_up.state.timed_world else make_instruction
        for dice in self._arrivals.until(wake_up.now):
            if wake_up.exchange.phase == "trading":
                yield from instruct(wake_up.with_dice(dice), broker.name)
        yield from self._callers.answer_the_news(wake_up, broker.name)

    def _tempt(self, wake_up: WakeUp, broker: Member) -> Statements:
        self._seen_by_the_desk = [name for name in self._seen_by_the_desk if name in wake_up.exchange.orders]
        for order in on_exposure(wake_up):
            if order.member is broker and order.id and order.id not in self._seen_by_the_desk:
                self._seen_by_the_desk.append(order.id)
                if wake_up.chance(DESK_IS_TEMPTED):
                    name = wake_up.new_id("k")
                    self._given[name] = Given(wake_up.now, order.id)
                    note = f"Your own desk wants the other side of {order.id}, now"
                    yield Instruct(structs.replace(other_side_of(order), id=name), note)
                    return


def _follow_up(wake_up: WakeUp, seat: OccupiedSeat, name: str, given: Given) -> Statements:
    """Withdraw an instruction that has gone stale. A stand-in sends one as soon as it is lawful."""
    exchange, instruction = wake_up.exchange, seat.instructions[name]
    order, age = instruction.order, wake_up.now - given.at
    patience = STALE_AFTER + (exchange.settings[exchange.facilities.exposure_time] if order.terms.firm else 0)
    is_stale = instruction.until is None and age > patience
    if is_stale or (given.crosses and given.crosses not in exchange.orders):
        yield Decline(name)
    elif seat.stand_in and age >= STAND_IN_READS_FOR and would_be_accepted(exchange, order):
        yield Decline(name) if exchange.is_live(name) else order
