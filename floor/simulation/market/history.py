"""What a rewind needs: copies of the state, and the inputs between them."""

import pickle
from bisect import bisect_right
from typing import Final, NamedTuple

from floor.exchange.language.statements import Statement
from floor.simulation.market.journal import Bookmark
from floor.simulation.market.state import MarketState

COMMANDS_BETWEEN_CHECKPOINTS: Final = 1_000
COMMANDS_PER_SERIES: Final = 8
"""The commands between checkpoints for each listed series, since a floor with many costs more to copy."""
MOST_CHECKPOINTS: Final = 64


class Moment(NamedTuple):
    """A point in a market's day. Much can happen at one time, so it also counts the inputs."""

    time: int
    inputs: int


class Input(NamedTuple):
    """Something that a person or a script sent. What the crowd sends follows from these."""

    time: int
    statement: Statement
    logged: range
    """Where its events are in the market's log."""


class Checkpoint(NamedTuple):
    """A copy of a market's state, with how far its log and its journal had got."""

    moment: Moment
    logged: int
    bookmark: Bookmark
    pickled: bytes

    def restore(self) -> MarketState:
        state: MarketState = pickle.loads(self.pickled)  # our own bytes, which never leave memory
        return state


class History:
    """The inputs and the checkpoints of one market, from which any earlier moment can be rebuilt."""

    def __init__(self) -> None:
        self.inputs: list[Input] = []
        self.checkpoints: list[Checkpoint] = []
        self.commands_since_checkpoint = 0

    def add(self, sent: Input) -> None:
        self.inputs.append(sent)

    def is_due(self, state: MarketState) -> bool:
        spacing = max(COMMANDS_BETWEEN_CHECKPOINTS, COMMANDS_PER_SERIES * len(state.exchange.listing))
        return self.commands_since_checkpoint >= spacing

    def keep(self, state: MarketState, logged: int, bookmark: Bookmark) -> None:
        moment = Moment(state.exchange.now, len(self.inputs))
        self.checkpoints.append(Checkpoint(moment, logged, bookmark, pickle.dumps(state, pickle.HIGHEST_PROTOCOL)))
        self.commands_since_checkpoint = 0
        if len(self.checkpoints) > MOST_CHECKPOINTS:
            self._thin()

    def _thin(self) -> None:
        """Drop the older checkpoint that is closest to its neighbours. The newer half stays dense."""
        times = [checkpoint.moment.time for checkpoint in self.checkpoints]
        del self.checkpoints[min(range(1, MOST_CHECKPOINTS // 2), key=lambda i: times[i + 1] - times[i - 1])]

    def moment_at(self, time: int) -> Moment:
        return Moment(time, bisect_right(self.inputs, time, key=lambda sent: sent.time))

    def cause_of(self, index: int) -> Moment | None:
        """The moment before the input that caused the logged event at `index`, if an input did."""
        count = bisect_right(self.inputs, index, key=lambda sent: sent.logged.start) - 1
        return Moment(self.inputs[count].time, count) if count >= 0 and index in self.inputs[count].logged else None

    def back_to(self, moment: Moment) -> tuple[Checkpoint, list[Input]]:
        """Forget all after the last checkpoint before `moment`. Return it, and the inputs that lead on from it."""
        while self.checkpoints[-1].moment.time > moment.time or self.checkpoints[-1].moment.inputs > moment.inputs:
            self.checkpoints.pop()
        checkpoint = self.checkpoints[-1]
        again = self.inputs[checkpoint.moment.inputs : moment.inputs]
        del self.inputs[checkpoint.moment.inputs :]
        self.commands_since_checkpoint = 0
        return checkpoint, again
