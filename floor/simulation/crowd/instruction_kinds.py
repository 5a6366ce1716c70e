"""What a seated broker's customers ask for. Each leaves him room to do better than sending it as it stands."""

from collections.abc import Callable
from typing import Final, NamedTuple

from msgspec import structs

from floor.basics.commands import Execute, NewComplex, NewOrder
from floor.basics.prices import Price, round_down, round_up, tick_at
from floor.basics.times import SECOND
from floor.exchange.engine.book import BookSide
from floor.exchange.language.statements import Instruct
from floor.simulation.crowd.brokers import some_side
from floor.simulation.crowd.order_checks import would_be_accepted
from floor.simulation.crowd.quotes import away_market
from floor.simulation.crowd.spreads import new_spread, spread_value
from floor.simulation.crowd.wake_up import Statements, WakeUp

SMALL_SIZES: Final = (5, 10, 10, 20)
BLOCK_SIZES: Final = (60, 80, 100)
DISCRETION: Final = 4
"""How many increments beyond the value a customer lets his broker go, for each leg."""
BLOCK_DISCRETION: Final = 6


def _limit(customer: WakeUp, own: BookSide, increments: int) -> Price:
    value, increment = customer.worth(own.book)
    ticks = customer.exchange.ticks(own.book)
    if own.side == "buy":
        return round_up(int(value + increments * increment), ticks)
    return max(round_down(int(value - increments * increment), ticks), tick_at(0, ticks))


def _with_discretion(customer: WakeUp, broker: str, own: BookSide) -> NewOrder:
    qty = customer.dice.choice(SMALL_SIZES) * own.book.series.lot
    return NewOrder(broker, own.side, qty, own.book.name, _limit(customer, own, DISCRETION))


def _block(customer: WakeUp, broker: str, own: BookSide) -> NewOrder:
    qty = customer.dice.choice(BLOCK_SIZES) * own.book.series.lot
    return NewOrder(broker, own.side, qty, own.book.name, _limit(customer, own, BLOCK_DISCRETION))


def _spread(customer: WakeUp, broker: str, own: BookSide) -> NewComplex | None:
    order = new_spread(customer, broker, own) if customer.exchange.offers(NewComplex) else None
    if order is None:
        return None
    units = order.legs[0].qty
    _, increment = customer.worth(own.book)
    legs_in_a_unit = sum(leg.qty for leg in order.legs) // units
    net = spread_value(customer, order.legs, units) + DISCRETION * increment * legs_in_a_unit
    tick = tick_at(0, customer.exchange.ticks(own.book))
    return structs.replace(order, net=round(net / tick) * tick)


class InstructionKind(NamedTuple):
    """One kind of instruction: how often it comes, how it is written, and how long the customer waits."""

    weight: int
    write: Callable[[WakeUp, str, BookSide], NewOrder | NewComplex | None]
    note: str
    time_allowed: int


LIMIT: Final = InstructionKind(50, _with_discretion, "That is my limit: do better if you can", 60 * SECOND)
BLOCK: Final = InstructionKind(20, _block, "A block: work it in slices, and do not show its size", 120 * SECOND)
SPREAD: Final = InstructionKind(15, _spread, "A spread: that net is my limit, so start near the middle", 75 * SECOND)
BETTER_AWAY: Final = InstructionKind(15, _with_discretion, "Another exchange may have a better price", 60 * SECOND)
INSTRUCTION_KINDS: Final = (LIMIT, BLOCK, SPREAD, BETTER_AWAY)


def make_instruction(customer: WakeUp, broker: str) -> Statements:
    """Where the venue has no room for the kind that he wanted, he gives a plain limit instead."""
    exchange = customer.exchange
    kind = customer.dice.choices(INSTRUCTION_KINDS, [kind.weight for kind in INSTRUCTION_KINDS])[0]
    own = some_side(customer)
    order = kind.write(customer, broker, own)
    has_no_away_market = kind is BETTER_AWAY and not exchange.offers(Execute)
    if order is None or has_no_away_market:
        kind, order = LIMIT, _with_discretion(customer, broker, own)
    if not would_be_accepted(exchange, order):
        return
    if kind is BETTER_AWAY:
        yield away_market(customer, own.book, better_on=own.opposite.side)
    yield Instruct(structs.replace(order, id=customer.new_id("k")), kind.note, customer.now + kind.time_allowed)
