"""Finishing a broker's instruction by a way that the venue offers, such as an auction."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from msgspec import structs

from floor.analysis.scoring.instructions import InstructionProgress, in_size
from floor.basics.commands import Cancel, Command, NewComplex, NewOrder, Suggestion

WaysToSend: TypeAlias = Callable[[NewOrder | NewComplex], list[Suggestion]]


class Finish(NamedTuple):
    """What one key sends for an instruction. The Inbox, the console and the advice all offer the same."""

    way: Suggestion
    cancels: tuple[Cancel, ...] = ()
    """Of the slices that are working, which would otherwise fill it twice."""

    @property
    def commands(self) -> tuple[Command, ...]:
        return (*self.cancels, self.way.command)


def finish_whole(order: NewOrder | NewComplex, ways_to_send: WaysToSend) -> Finish | None:
    """For an instruction that is sent as it stands, or not at all."""
    ways = ways_to_send(order)
    return Finish(ways[0]) if ways else None


def finish_the_rest(progress: InstructionProgress, ways_to_send: WaysToSend) -> Finish | None:
    """For all that is unfilled of one that is being worked."""
    rest = in_size(progress.instruction.order, progress.size - progress.filled)
    ways = ways_to_send(structs.replace(rest, id=None))
    return Finish(ways[0], tuple(Cancel(rest.member, name) for name in progress.orders)) if ways else None
