"""What `say compare=VENUE` shows: the script's latest outcome, as it was here and as it would have been there."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from floor.analysis.reports.comparison import compare
from floor.basics.commands import Command, WaitUntil
from floor.basics.times import START_OF_DAY
from floor.exchange.language.statements import Say, Sent
from floor.exchange.venues.loader import load_venue
from floor.simulation.market.history import Input
from floor.simulation.market.market import Market
from floor.simulation.seats.visibility import may_compare_peoples_commands


class SideBySide(NamedTuple):
    """One command's outcomes in words, for the narration panel."""

    outcomes: tuple[tuple[str, tuple[str, ...]], ...]
    """Each venue's name, with what happened there. The other venue comes first."""


class SideBySides:
    """Plays a market's inputs again on two venues, once for each line that asks. A `PlaybackView` keeps one."""

    def __init__(self, market: Market) -> None:
        self._market = market
        self._worked_out: tuple[Input, SideBySide | None] | None = None

    def latest(self) -> SideBySide | None:
        inputs = self._market.history.inputs
        for place in reversed(range(len(inputs))):
            sent = inputs[place]
            if isinstance(sent.statement, Say):
                if self._worked_out is None or self._worked_out[0] is not sent:
                    self._worked_out = sent, self._work_out(sent.statement.compare, inputs[: place + 1])
                return self._worked_out[1]
        return None

    def _work_out(self, other: str, inputs: Sequence[Input]) -> SideBySide | None:
        here = self._market.exchange.venue
        if other == here.name:
            return None
        commands = _commands(inputs, with_peoples=may_compare_peoples_commands(len(self._market.state.seating.seats)))
        comparison = compare(enumerate(commands), {other: load_venue(other), here.name: here})
        if not comparison.moments:
            return None
        words = [tuple(outcome.words.shown for outcome in outcomes) for outcomes in comparison.moments[-1].outcomes]
        return SideBySide(tuple(zip(comparison.venues, words, strict=True)))


def _commands(inputs: Sequence[Input], *, with_peoples: bool) -> Iterator[Command]:
    """The commands among the inputs, with the waits between them, which the history keeps only as times."""
    now = START_OF_DAY
    for sent, following in zip_longest(inputs, inputs[1:]):
        if sent.time > now:
            now = sent.time
            yield WaitUntil(now)
        is_a_persons = following is not None and isinstance(following.statement, Sent)
        if isinstance(sent.statement, Command) and (with_peoples or not is_a_persons):
            yield sent.statement
