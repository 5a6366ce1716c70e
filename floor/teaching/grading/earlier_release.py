"""Checking a journal against the trainer's drill when today's Floor cannot play that drill the same way again.

The drill's lines must all be there, in order, and every other line must be one that the trainee or a crowd may send.
What the crowd did, and when the drill's lines came, have to be taken on trust.
"""

from bisect import bisect_right
from collections import deque
from collections.abc import Callable
from operator import itemgetter
from typing import Final

from floor.basics import commands as c
from floor.basics.errors import quoted
from floor.exchange.language import statements as s
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import Script
from floor.simulation.market.market import Market
from floor.simulation.market.rights import is_intervention
from floor.teaching.grading.lockstep import (
    NOT_COMPARED,
    DoesNotFollow,
    began_in_format_1,
    is_same_line,
    venue_difference,
)
from floor.teaching.grading.regrade import gives_up_every_task, lines_to_play, withdraws
from floor.teaching.playback.runner import Run

_NOT_CHECKED: Final = (*NOT_COMPARED, s.Task, s.Resumed, s.Used, s.GiveUp, c.Wait, c.WaitUntil)
_SENT_BY_A_CROWD: Final = (
    c.MemberCommand, c.Underlying, c.Away, c.Bell, c.Fast, c.SwitchAutoEx, s.News, s.PublishMarks, s.Instruct,
    s.Decline, s.Truth,
)  # fmt: skip


def check_line_by_line(journal: Script, drill: Script, on_progress: Callable[[float], None]) -> None:
    """Raise DoesNotFollow at the first line of the journal that the drill cannot have led to."""
    _LineCheck(journal, drill).run(on_progress)


class _LineCheck:
    """One journal's replay, with the lines of the drill that it has yet to reach."""

    def __init__(self, journal: Script, drill: Script) -> None:
        self._journal = journal
        self._format_1 = began_in_format_1(journal)
        self._senders_known_from = journal.senders_known_from
        self._replay = Run(journal, market=Market(live=False))
        self._state = self._replay.market.state
        self._wanted = deque(line for line in lines_to_play(drill) if not isinstance(line, _NOT_CHECKED))

    def run(self, on_progress: Callable[[float], None]) -> None:
        drill, in_task = self._state.seating.first.drill, False
        for line, statement, _ in self._replay:
            if not (isinstance(statement, _NOT_CHECKED) or self._is_allowed(line, statement, in_task)):
                if self._rest_is_forfeited(line):
                    return
                raise DoesNotFollow(self._fault(line, statement))
            if drill.tasks and drill.finished:
                return
            in_task = drill.current is not None
            on_progress(self._replay.share_done(line))

    def _is_allowed(self, line: int, statement: s.Statement, in_task: bool) -> bool:
        state, seat = self._state, self._state.seating.first
        is_sent = line in self._journal.sent_from
        if self._wanted and not is_sent and is_same_line(statement, self._wanted[0], format_1=self._format_1):
            self._wanted.popleft()
            return True
        is_the_seats = not (is_intervention(statement, seat, state) or isinstance(statement, c.Bell))
        if is_the_seats and (is_sent or self._may_be_unmarked(line)) and (in_task or not seat.drill.tasks):
            return True
        if is_the_seats and withdraws(statement):
            return True
        if statement == c.Bell("close"):
            return not seat.drill.tasks or state.exchange.now >= state.closes_at
        if is_sent or not state.crowd.config.difficulty:
            return False
        if isinstance(statement, c.MemberCommand) and statement.member == seat.member:
            return isinstance(statement, c.Quote) and seat.auto_quote.on
        return isinstance(statement, _SENT_BY_A_CROWD)

    def _may_be_unmarked(self, line: int) -> bool:
        """Whether a trainee's line may lack its `sent` mark. Format 1 has none, and a crash can lose one."""
        if self._senders_known_from is None or line < self._senders_known_from:
            return True
        lines = self._journal.lines
        following = bisect_right(lines, line, key=itemgetter(0))
        return following == len(lines) or isinstance(lines[following][1], s.Resumed)

    def _rest_is_forfeited(self, line: int) -> bool:
        rest = [statement for number, statement in self._journal.lines if number >= line]
        rest = [statement for statement in rest if not isinstance(statement, NOT_COMPARED)]
        return isinstance(rest[0], s.Begin) and gives_up_every_task(rest)

    def _fault(self, line: int, statement: s.Statement) -> str:
        wanted = self._wanted[0] if self._wanted else None
        if isinstance(statement, c.Venue) and isinstance(wanted, c.Venue):
            return f"{venue_difference(statement, wanted, format_1=self._format_1)}"
        fault = f"its line {line}, {quoted(to_line(statement))}, is neither the drill's nor sent from the seat"
        return f"{fault}; the drill's next line is {quoted(to_line(wanted))}" if wanted else fault
