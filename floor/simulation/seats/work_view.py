"""The part of a seat's view that says what waits for its member, and what the venue offers them."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec import structs

from floor.analysis.scoring.instructions import InstructionProgress, in_size, unit_legs
from floor.basics.commands import Alert, Cancel, Command, NewComplex, NewOrder, Suggestion
from floor.basics.orders import SIGN
from floor.basics.prices import Price
from floor.exchange.language.statements import Instruct
from floor.simulation.seats.order_view import OrdersView
from floor.simulation.seats.snapshots import TimerView
from floor.simulation.seats.viewpoint import ViewPart


class Finish(NamedTuple):
    """The commands that finish an instruction in a way that the venue offers, such as an auction."""

    way: Suggestion
    commands: tuple[Command, ...]
    """A cancel for each working slice, which would otherwise fill the instruction twice, and then the way's command."""


class WorkView(ViewPart):
    """The member's instructions, clocks and alerts."""

    @property
    def instructions(self) -> list[Instruct]:
        return list(self._at.seat.instructions.values())

    @property
    def instruction_progress(self) -> tuple[InstructionProgress, ...]:
        """The open instructions that have a deadline, oldest first. `instructions` has their unsent parts."""
        record = self._at.record
        return record.instructions.progress(self._at.exchange) if record else ()

    def progress_of(self, instruction_id: str | None) -> InstructionProgress | None:
        return next((one for one in self.instruction_progress if one.instruction.order.id == instruction_id), None)

    def due_at(self, progress: InstructionProgress) -> int:
        """When an instruction's time really ends, which is at the close if that comes first."""
        return min(progress.until, self._at.market.state.closes_at)

    def mark_of(self, order: NewOrder | NewComplex) -> Price:
        """The mark of an order's series, or the net mark of one unit of a spread."""
        marks, exchange = self._at.market.state.positions.marks, self._at.exchange
        if isinstance(order, NewOrder):
            return marks.of(exchange, order.series).price
        return sum(leg.qty * SIGN[leg.side] * marks.of(exchange, leg.series).price for leg in unit_legs(order)[1])

    @property
    def takes_instructions(self) -> bool:
        """Whether this seat's inbox holds customers' instructions rather than routed orders."""
        at = self._at
        has_a_crowd = at.market.state.crowd.config.difficulty
        return at.rights.has_customers and bool(at.seat.instructions or has_a_crowd or self.instruction_progress)

    def finish_of(self, instruction: Instruct) -> Finish | None:
        """How the venue could finish all that is unfilled of an instruction, if it offers a way."""
        order = instruction.order
        working: Sequence[str] = ()
        if progress := self.progress_of(order.id):
            rest = in_size(progress.instruction.order, progress.size - progress.filled)
            order, working = structs.replace(rest, id=None), progress.orders
        if not isinstance(order, NewOrder) or order.member != self._at.member:
            return None
        way = next((way for rule in self._at.exchange.hooks.ways_to_send for way in rule.ways_to_send(order)), None)
        return way and Finish(way, (*(Cancel(order.member, name) for name in working), way.command))

    def timers(self) -> list[TimerView]:
        """The running timers, most urgent first. Other firms' clocks are left out where they would bury a broker's."""
        timers = OrdersView(self._at.exchange, self._at.visibility).timers()
        if self.takes_instructions:
            return [timer for timer in timers if timer.is_duty or timer.member in (None, self._at.member)]
        return timers

    def suggestions(self, series: str | None) -> list[Suggestion]:
        """The commands with no key of their own that the venue's rules offer this member."""
        exchange, member = self._at.exchange, self._at.membership
        return exchange.suggestions(member, exchange.listing.books.get(series or "")) if member else []

    def alerts(self) -> list[Alert]:
        """What the venue's rules keep in front of this member: warnings first, then whatever ends soonest."""
        return self._at.exchange.alerts(member) if (member := self._at.membership) else []
