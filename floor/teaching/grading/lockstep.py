"""Comparing a trainee's journal with the trainer's drill, line by line. Only the wording may differ."""

from collections import deque
from typing import Final, NamedTuple

from floor.basics.commands import Bell, Venue, Wait, WaitUntil
from floor.basics.errors import InputError, quoted
from floor.basics.events import Event
from floor.basics.settings import SETTINGS
from floor.basics.times import format_time
from floor.exchange.engine.rule import FIRST_RELEASE
from floor.exchange.language import statements as s
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import Script
from floor.simulation.market.journal import Journal
from floor.teaching.playback.player import NOT_PLAYED


def task_difference(journal: Script, drill: Script) -> str | None:
    if len(journal.tasks) != len(drill.tasks):
        return f"it has {len(journal.tasks)} tasks, and the drill has {len(drill.tasks)}"
    for number, (played, wanted) in enumerate(zip(journal.tasks, drill.tasks, strict=True), 1):
        if played.goals != wanted.goals:
            return f"task {number} has other goals"
        if played.deadline != wanted.deadline:
            return f"task {number} has another deadline"
    return None


def venue_difference(played: Venue, wanted: Venue, *, format_1: bool) -> str | None:
    """How the venue that was played differs from the one wanted, if it does. Its name does not count."""
    rules = [rule for rule in wanted.rules if rule in played.rules or rule in FIRST_RELEASE or not format_1]
    if played.trades != wanted.trades or list(played.rules) != rules:
        return "its venue has other rules"
    wanted_settings = dict(wanted.settings)
    for name, value in played.settings:
        if value != wanted_settings.get(name, SETTINGS[name].default):
            return f"its venue has another {name}"
    return None


def is_same_line(recorded: s.Statement, wanted: s.Statement, *, format_1: bool) -> bool:
    if isinstance(recorded, Venue) and isinstance(wanted, Venue):
        return venue_difference(recorded, wanted, format_1=format_1) is None
    return recorded == wanted or to_line(recorded) == to_line(wanted)


def began_in_format_1(journal: Script) -> bool:
    resumed_from = (line.journal_format for line in journal.directives if isinstance(line, s.Resumed))
    return journal.journal_format == 1 or 1 in resumed_from


NOT_COMPARED: Final = (*NOT_PLAYED, s.Title, s.About, s.Say, s.Point, s.Source, s.Started, s.Exam, s.Sent, s.Result)
"""The lines that change nothing in the market, so a trainer may mend their wording after the class."""


class DoesNotFollow(Exception):
    """A journal is not what the trainer's drill gives. Its message says where, in words for the trainer."""


class TimedLine(NamedTuple):
    line: int
    time: int
    statement: s.Statement | None
    """The line's statement, or None where the journal only notes the time."""


class Lockstep(Journal):
    """Stands in for a market's journal in a regrade, and holds the trainee's lines that are still to be matched."""

    records_results = False

    def __init__(self, journal: Script) -> None:
        super().__init__()
        self.ahead = _timed_lines(journal)
        self._format_1 = began_in_format_1(journal)
        self._ends_at = journal.ends_at

    def write(self, now: int, statement: s.Statement) -> None:
        if isinstance(statement, s.Task):
            return
        if self._stops_at(now):
            if isinstance(statement, Bell):
                return
            raise InputError("the journal stops here")  # so the market leaves out the rest of the crowd's wake-up
        if not self.ahead:
            raise DoesNotFollow(f"it lacks {quoted(to_line(statement))} at {format_time(now)}")
        recorded = self.ahead[0]
        if recorded.time != now or not self.is_next(statement):
            raise DoesNotFollow(self.difference_from(statement, now))
        self.ahead.popleft()

    def _stops_at(self, now: int) -> bool:
        """A crash can cut a journal between two lines of one instant."""
        if not self.ahead or (len(self.ahead) == 1 and self.ahead[0].statement is None):
            return now == self._ends_at
        return self.ahead[0].time == now and isinstance(self.ahead[0].statement, s.Resumed)

    def is_next(self, statement: s.Statement) -> bool:
        recorded = self.ahead[0].statement
        return recorded is not None and is_same_line(recorded, statement, format_1=self._format_1)

    def difference_from(self, statement: s.Statement, time: int) -> str:
        line, _, recorded = self.ahead[0]
        if isinstance(recorded, Venue) and isinstance(statement, Venue):
            return f"{venue_difference(recorded, statement, format_1=self._format_1)}"
        return f"at its line {line}, the drill has {quoted(to_line(statement))} at {format_time(time)}"

    def write_time(self, now: int) -> None:
        pass

    def add_outcomes(self, events: list[Event]) -> None:
        pass


def _timed_lines(journal: Script) -> deque[TimedLine]:
    lines: deque[TimedLine] = deque()
    for line, time, statement in journal.timed():
        if isinstance(statement, Wait | WaitUntil):
            lines.append(TimedLine(line, time, None))
        elif not isinstance(statement, (*NOT_COMPARED, s.Task)):
            while lines and lines[-1].statement is None and lines[-1].time == time:
                lines.pop()
            lines.append(TimedLine(line, time, statement))
    return lines
