"""The customers of a broker in the seat, and his firm's own desk: they give him orders to work."""

from typing import Final, NamedTuple

from msgspec import structs

from floor.crowd import tickets
from floor.crowd.brokers import Mix, draw, on_exposure, other_side_of, some_side
from floor.crowd.foresight import would_be_accepted
from floor.crowd.spreads import spread
from floor.crowd.turn import Moves, Turn
from floor.engine.order import Member
from floor.language.statements import Decline, Instruct
from floor.market.commands import NewComplex, NewOrder
from floor.market.orders import NO_TERMS
from floor.market.times import SECOND
from floor.rules.amex_933_exposure import EXPOSURE_TIME

WANTS: Final[Mix] = {tickets.improving: 55, tickets.taking: 25, tickets.behind: 8, spread: 8, tickets.stop: 4}
MOST_OPEN: Final = 4
"""Of the customers' instructions. The firm's own desk may add one more."""
STALE_AFTER: Final = 45 * SECOND
AUTOPILOT_READS_FOR: Final = 1_500


class Given(NamedTuple):
    at: int
    crosses: str | None = None
    """The customer's order whose other side it is."""


class Customers:
    def __init__(self, turn: Turn) -> None:
        self.wake = turn.now
        self._next_at = turn.after(1_500)
        self._given: dict[str, Given] = {}
        self._coveted: list[str] = []  # the live orders that the desk has already made up its mind about

    def act(self, turn: Turn) -> Moves:
        self.wake = turn.now + SECOND // 2
        broker = turn.seated("broker")
        if broker is None:
            return
        instructions = turn.scene.instructions
        self._given = {name: self._given.get(name) or Given(turn.now) for name in instructions}
        for name, given in list(self._given.items()):
            yield from _follow_up(turn, name, given)
        if len(instructions) <= MOST_OPEN:
            yield from self._tempt(turn, broker)
        if turn.now >= self._next_at and len(instructions) < MOST_OPEN and turn.floor.phase == "trading":
            yield from self._instruct(turn, broker)

    def _instruct(self, turn: Turn, broker: Member) -> Moves:
        order = draw(turn, WANTS)(turn, broker.name, some_side(turn))
        if order and order.terms.firm:
            order = structs.replace(order, terms=NO_TERMS)
        if order and would_be_accepted(turn.floor, order):
            self._next_at = turn.after(turn.pace.awkward_gap)
            yield self._give(turn, order, "Customer spread" if isinstance(order, NewComplex) else "Customer order")

    def _tempt(self, turn: Turn, broker: Member) -> Moves:
        self._coveted = [name for name in self._coveted if name in turn.floor.orders]
        for order in on_exposure(turn):
            if order.member is broker and order.id and order.id not in self._coveted:
                self._coveted.append(order.id)
                if turn.chance(0.7):
                    note = f"Your own desk wants the other side of {order.id}, now"
                    yield self._give(turn, other_side_of(order), note, order.id)
                    return

    def _give(self, turn: Turn, order: NewOrder | NewComplex, note: str, crosses: str | None = None) -> Instruct:
        name = turn.new_id("k")
        self._given[name] = Given(turn.now, crosses)
        return Instruct(structs.replace(order, id=name), note)


def _follow_up(turn: Turn, name: str, given: Given) -> Moves:
    """Withdraw an instruction that has gone stale. On autopilot, send one as soon as it is lawful."""
    floor, age, order = turn.floor, turn.now - given.at, turn.scene.instructions[name].order
    patience = STALE_AFTER + (floor.settings[EXPOSURE_TIME] if order.terms.firm else 0)
    if age > patience or (given.crosses and given.crosses not in floor.orders):
        yield Decline(name)
    elif turn.scene.autopilot and age >= AUTOPILOT_READS_FOR and would_be_accepted(floor, order):
        in_use = name in floor.orders or name in floor.strategies.orders
        yield Decline(name) if in_use else order
