"""Keeping the passes in a journal of format 1 or 2, which did not record how its tasks ended."""

from typing import Final

from floor.analysis.scoring.drill import Attempt
from floor.analysis.scoring.method import FIRST_METHOD, changes_since
from floor.exchange.language import statements as s
from floor.exchange.language.script import Script
from floor.simulation.market.market import Market

_BY_THE_METHOD: Final = frozenset({"score", "delta", "vega"})


def depends_on_the_method(goal: s.Goal) -> bool:
    """Whether a goal names a figure that the scoring method works out."""
    figures = (condition.field for pattern in goal.any_of if pattern.kind == s.SEAT for condition in pattern.conditions)
    return not _BY_THE_METHOD.isdisjoint(figures)


class EarlierVerdicts:
    """Watches a replay, and passes a task that only a change in Floor stops from passing again.

    The scoring code that judged a goal on the score or on risk is gone. Where the journal does not show how such a
    task ended, a trainee who took part and met its other goals has the benefit of the doubt.
    """

    def __init__(self, journal: Script, market: Market) -> None:
        self._journal = journal
        self._market = market
        self._seat = market.state.seating.first
        self._lacks_verdicts = journal.journal_format in (1, 2)
        self._open: Attempt | None = None
        self._took_part = False

    def observe(self, line: int, statement: s.Statement, *, replay_differs: bool) -> None:
        """Take note of a line that has just been played, and pass its task if that is due."""
        attempt, self._open = self._open, self._seat.drill.current
        if attempt is None or not self._lacks_verdicts:
            self._took_part = False
            return
        self._took_part |= line in self._journal.sent_from or self._seat.auto_quote.on
        if attempt.passed or isinstance(statement, s.GiveUp):
            return
        # A script sends nothing while a task is open, so one of its lines shows that the task had ended early.
        if isinstance(statement, s.Begin) and replay_differs:
            self._pass(attempt)
        elif self._lacks_only_a_figure(attempt):
            script_went_on = isinstance(statement, s.Begin | s.Say | s.Point)
            if script_went_on or (attempt.passed is False and self._took_part and not self._timed_out(attempt)):
                self._pass(attempt)

    def finish(self) -> None:
        """Settle a task that is still open at the journal's end. Do not call this if the trainee will carry on."""
        attempt = self._open
        if attempt and self._took_part and not _lasts(attempt) and self._lacks_only_a_figure(attempt):
            self._pass(attempt)

    def _lacks_only_a_figure(self, attempt: Attempt) -> bool:
        broken = [s.Goal((attempt.broken,))] if attempt.broken else []
        missed = [*attempt.unmet, *broken]
        if not (missed and all(map(depends_on_the_method, missed))):
            return False
        return any(change.affects(self._market.exchange) for change in changes_since(FIRST_METHOD))

    def _timed_out(self, attempt: Attempt) -> bool:
        """Whether the task ran out of time when it was played. The clock then stopped just after the deadline."""
        return not _lasts(attempt) and attempt.deadline == self._market.exchange.now - 1

    def _pass(self, attempt: Attempt) -> None:
        self._market.submit(s.Judged(attempt.number, passed=True))
        self._open = self._seat.drill.current


def _lasts(attempt: Attempt) -> bool:
    return bool(attempt.task.deadline and attempt.task.deadline.lasts)
