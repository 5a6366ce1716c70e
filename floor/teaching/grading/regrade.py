"""Playing the trainer's drill again, with nothing from a trainee's journal but their own commands.

The drill and its crowd send their lines as they did on the day, and each must be the journal's next. What is left over
must be the trainee's, sent when they were free to send it.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Final

from floor.basics.commands import Bell, Clear, Command, Exercise, ListSeries, NextDay, Quote, Venue, Wait, WaitUntil
from floor.basics.errors import quoted
from floor.basics.times import START_OF_DAY
from floor.exchange.language import statements as s
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import Script
from floor.exchange.venues.loader import DEFAULT_VENUE, load_venue
from floor.simulation.market.controls import LONGEST_TICK, SPEEDS, RestartCrowd
from floor.simulation.market.history import History
from floor.simulation.market.market import Market
from floor.simulation.market.rights import is_intervention
from floor.simulation.market.state import MarketState
from floor.teaching.grading.lockstep import NOT_COMPARED, DoesNotFollow, Lockstep, TimedLine
from floor.teaching.playback.player import announce_tasks

LONGEST_FRAME: Final = int(LONGEST_TICK * max(SPEEDS))
"""The longest frame. When a task ends in the middle of a frame, the drill goes on only at that frame's end."""


def regrade(journal: Script, drill: Script, on_progress: Callable[[float], None] = lambda share: None) -> Market:
    """The market at the end of the drill, or of the journal if that is sooner. Raises DoesNotFollow."""
    return _Regrade(journal, drill).run(on_progress)


class _NoCheckpoints(History):
    def is_due(self, state: MarketState) -> bool:
        return False


class _Regrade:
    """One journal's regrade: the market, and the lines of the drill and of the journal that are still to come."""

    def __init__(self, journal: Script, drill: Script) -> None:
        self._journal = journal
        self._marked_from = journal.senders_known_from
        self._lockstep = Lockstep(journal)
        self._market = Market(self._lockstep, history=_NoCheckpoints())
        self._seat = self._market.state.seating.first
        self._script = deque(lines_to_play(drill))
        self._earliest = self._latest = START_OF_DAY  # when the drill's next line may come
        self._waited = 0  # since its last line
        self._was_resumed = False
        announce_tasks(self._market, drill)
        self._script_goes_on(START_OF_DAY)

    @property
    def _now(self) -> int:
        return self._market.exchange.now

    def run(self, on_progress: Callable[[float], None]) -> Market:
        ahead, drill = self._lockstep.ahead, self._seat.drill
        lines = len(ahead)
        try:
            while ahead and not (drill.tasks and drill.finished):
                self._play(ahead[0])
                on_progress(1 - len(ahead) / lines)
        except DoesNotFollow:
            if not self._rest_is_forfeited():
                raise
        self._market.journal = None
        for later in ahead:
            if isinstance(later.statement, s.Used):
                self._market.submit(later.statement)
        return self._market

    def _rest_is_forfeited(self) -> bool:
        """Whether the journal gives up all remaining tasks, as when a resume cannot find the drill or a round ends."""
        drill = self._seat.drill
        rest = [line.statement for line in self._lockstep.ahead]
        if not drill.tasks or drill.current or not rest or not (self._was_resumed or isinstance(rest[0], s.Begin)):
            return False
        return gives_up_every_task(rest)

    def _play(self, recorded: TimedLine) -> None:
        statement, attempt = recorded.statement, self._seat.drill.current
        latest_end = self._now
        if recorded.time > self._now:
            self._pass_time(recorded.time)
            latest_end = self._now + LONGEST_FRAME
        elif statement is None:
            self._lockstep.ahead.popleft()
        elif isinstance(statement, s.Resumed):
            self._resume()
        elif self._script and not attempt and self._now >= self._earliest and self._is_next(self._script[0]):
            self._market.submit(self._script.popleft())
            self._script_goes_on(self._now)
        elif self._is_trainees(recorded.line, statement):
            self._market.submit(statement)
        else:
            self._wake_crowd(recorded.line, statement)
            latest_end = self._now + LONGEST_FRAME
        if attempt and not self._seat.drill.current:
            self._script_goes_on(latest_end if attempt.deadline is None else min(latest_end, attempt.deadline + 1))

    # The drill's lines

    def _is_next(self, statement: s.Statement) -> bool:
        if isinstance(statement, Clear | NextDay) and self._market.state.crowd.running:  # its notices come first
            return isinstance(self._lockstep.ahead[0].statement, Exercise | ListSeries | Clear | NextDay)
        return self._lockstep.is_next(statement)

    def _script_goes_on(self, latest: int) -> None:
        """Work out when the drill's next line is due, given that the drill goes on between now and `latest`."""
        if self._seat.drill.current:
            return
        self._earliest, self._latest = self._now, latest
        timetable = self._market.state.timetable
        while self._script and isinstance(wait := self._script[0], Wait | WaitUntil):
            self._earliest = max(self._earliest, timetable.end_of(wait, self._earliest))
            self._latest = max(self._latest, timetable.end_of(wait, self._latest))
            self._script.popleft()
        self._waited = self._earliest - self._now

    def _pass_time(self, time: int) -> None:
        attempt = self._seat.drill.current
        if attempt and attempt.deadline is not None:
            time = min(time, attempt.deadline + 1)
        elif not attempt and self._script and time > self._latest:
            raise DoesNotFollow(self._lockstep.difference_from(self._script[0], self._earliest))
        self._market.advance_to(time)

    def _wake_crowd(self, line: int, statement: s.Statement) -> None:
        """Let a newly started crowd send its first lines, or raise DoesNotFollow if it has none to send."""
        lines_left = len(self._lockstep.ahead)
        self._market.advance_to(self._now)
        if len(self._lockstep.ahead) < lines_left:
            return
        if self._script and not self._seat.drill.current:
            raise DoesNotFollow(self._lockstep.difference_from(self._script[0], self._earliest))
        raise DoesNotFollow(
            f"its line {line}, {quoted(to_line(statement))}, is neither the drill's nor sent from the seat"
        )

    def _in_format_1_part(self) -> bool:
        return self._marked_from is None or self._lockstep.ahead[0].line < self._marked_from

    def _resume(self) -> None:
        self._lockstep.ahead.popleft()
        self._market.submit(RestartCrowd())
        self._latest = max(self._latest, self._now + self._waited)  # a wait that was under way may start again
        self._was_resumed = True

    # The trainee's lines

    def _is_trainees(self, line: int, statement: s.Statement) -> bool:
        seat, drill = self._seat, self._seat.drill
        if isinstance(statement, s.Used | s.GiveUp):
            return True
        if is_intervention(statement, seat, self._market.state) or (drill.tasks and isinstance(statement, Bell)):
            return False
        if self._is_sent_from_the_seat(line):
            return drill.current is not None or not drill.tasks or withdraws(statement)
        crowd = self._market.state.crowd.running
        return withdraws(statement) and not (crowd and crowd.next_wake <= self._now)

    def _is_sent_from_the_seat(self, line: int) -> bool:
        """Whether a line is marked as sent from the seat, or could not be: in format 1, or just before a crash."""
        if line in self._journal.sent_from or self._in_format_1_part():
            return True
        ahead = self._lockstep.ahead
        return len(ahead) == 1 or isinstance(ahead[1].statement, s.Resumed)


def gives_up_every_task(lines: Sequence[s.Statement | None]) -> bool:
    after_each_begin = (following for line, following in pairwise([*lines, None]) if isinstance(line, s.Begin))
    return all(isinstance(following, s.GiveUp) for following in after_each_begin)


def withdraws(statement: s.Statement) -> bool:
    """Whether a line only pulls the seat's quotes, as a host does for someone whose link drops."""
    if isinstance(statement, s.AutoQuote):
        return not statement.on
    return isinstance(statement, Quote) and statement.bid is None and statement.ask is None


def lines_to_play(drill: Script) -> Iterator[s.Statement]:
    """A drill's lines as a journal has them: a venue before the first command, and `begin` in place of each task."""
    has_venue, tasks_begun = False, 0
    for _, statement in drill.lines:
        if isinstance(statement, Command) and not (has_venue or isinstance(statement, Wait | WaitUntil)):
            has_venue = True
            if not isinstance(statement, Venue):
                yield load_venue(DEFAULT_VENUE)
        if isinstance(statement, s.Task):
            tasks_begun += 1
            yield s.Begin(tasks_begun)
        elif not isinstance(statement, NOT_COMPARED):
            yield statement
