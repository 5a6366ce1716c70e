"""Playing a script at a pace that a person can follow."""

from contextlib import nullcontext
from typing import Final

from msgspec import structs

from floor.basics.commands import Bell, MemberCommand, Wait, WaitUntil
from floor.basics.events import Event
from floor.basics.times import SECOND
from floor.exchange.language import statements as s
from floor.exchange.language.script import Script
from floor.simulation.market.controls import GoLive, ScriptPosition
from floor.simulation.market.market import Market

PAUSE_AFTER_A_COMMAND: Final = 900
PAUSE_AFTER_A_TASK: Final = 2_000
LONGEST_WAIT: Final = 6 * SECOND
"""The longest that a scripted wait takes to watch."""

# A new journal has a header of its own, and an expectation would not survive the lines written around it.
NOT_PLAYED: Final = (s.JournalMark, s.Release, s.Trainee, s.Parent, s.Expect)
# These speak of the journal that is being played back, and not of the playback's own.
_NOT_PLAYED_BACK: Final = (*NOT_PLAYED, s.PlaybackOf, s.Resumed, s.Sent, s.Started, s.Exam)


def reading_time(text: str) -> int:
    return 1_500 + 280 * len(text.split())


def announce_tasks(market: Market, script: Script) -> None:
    """Put all of a drill's tasks on record before it starts, so that an unfinished one is graded out of the whole."""
    if not script.is_journal:
        for task in script.tasks:
            market.submit(structs.replace(task, solution=()))


class ScriptPlayer:
    """Plays a script on a market. Its place in the script is part of the market's state, so a rewind moves it."""

    def __init__(self, market: Market, script: Script) -> None:
        self.market = market
        self.script = script
        self._lines = [statement for _, statement in script.lines if not isinstance(statement, _NOT_PLAYED_BACK)]
        self._reading_pause = 0.0  # milliseconds for which the market stands still, so that a person can read

    @property
    def position(self) -> ScriptPosition:
        return self.market.state.script_position

    @property
    def in_task(self) -> bool:
        return (
            self.market.state.seating.open_tasks() > 0 and not self.script.is_journal and not self.position.taken_over
        )

    @property
    def finished(self) -> bool:
        """Whether nothing of the script is left to play."""
        at_end = self.position.index >= len(self._lines) and self.position.until is None and not self.in_task
        return self.position.taken_over or (at_end and self._reading_pause <= 0)

    @property
    def progress(self) -> float:
        return self.position.index / max(1, len(self._lines))

    def start(self) -> None:
        """Play the set-up, as far as the first thing worth watching."""
        asks_for_an_exam = s.Exam() in self.script.directives and not self.script.is_journal
        if asks_for_an_exam and not self.market.state.seating.first.in_exam:
            self.market.submit(s.Exam())
        announce_tasks(self.market, self.script)
        while not (self.finished or self._reading_pause > 0 or self.position.until is not None or self.in_task):
            self._next()

    def pick_up(self, ended: int, played: list[tuple[int, s.Statement]]) -> None:
        """Carry on an unfinished drill. `played` holds the lines since the last task `ended`, with their times."""
        drill = self.market.state.seating.first.drill
        if drill.current:
            self.market.submit(ScriptPosition(self._task_edges()[drill.current.number] + 1))
            return
        number = len(drill.attempts)
        last_task, next_task = self._task_edges()[number : number + 2]
        index, since = last_task + 1, ended
        for time, statement in played:
            if statement in self._lines[index:next_task]:
                index, since = self._lines.index(statement, index) + 1, time
        upcoming = self._lines[index]
        self.market.submit(
            self._waiting(index, upcoming, since) if isinstance(upcoming, Wait) else ScriptPosition(index)
        )

    def tick(self, millis: float) -> list[Event]:
        """Play the script for `millis` milliseconds of the viewer's time."""
        journal = self.market.journal
        with journal.in_one_go() if journal else nullcontext():
            return self._play_for(millis)

    def _play_for(self, millis: float) -> list[Event]:
        events: list[Event] = []
        while millis > 0 and not self.finished:
            if self._reading_pause > 0:
                spent = min(millis, self._reading_pause)
                self._reading_pause -= spent
                millis -= spent
            elif self.in_task:
                events += self._run_task(int(millis))
                break
            elif self.position.until is not None:
                millis, passed = self._run_wait(self.position.until, millis)
                events += passed
            else:
                events += self._next()
        return events

    def step(self) -> list[Event]:
        """Skip to the next thing worth watching. In a task, let a second pass."""
        self._reading_pause = 0
        if self.in_task:
            return self._run_task(SECOND)
        events: list[Event] = []
        while not (self.finished or self._reading_pause > 0 or self.in_task):
            if self.position.until is None:
                events += self._next()
            else:
                events += self._run_wait(self.position.until, float("inf"))[1]
                if not self.script.is_journal or any(event.kind not in ("bbo", "quoted") for event in events):
                    break
        return events

    def after_input(self, task_was_open: bool) -> None:
        """End the pause for reading, since the trainee has acted. If that ended a task, pause briefly instead."""
        self._reading_pause = PAUSE_AFTER_A_TASK if task_was_open and not self.in_task else 0

    def take_over(self) -> None:
        """Leave the rest of the script unplayed, and the market to the person."""
        self.market.submit(ScriptPosition(len(self._lines), taken_over=True))
        self.market.submit(GoLive())

    def _waiting(self, index: int, wait: Wait | WaitUntil, since: int) -> ScriptPosition:
        return ScriptPosition(index + 1, self.market.state.end_of(wait, since), since=since)

    def _task_edges(self) -> list[int]:
        """The index of each task among the lines, by its number. Task 0 stands for the start."""
        return [-1, *(index for index, statement in enumerate(self._lines) if isinstance(statement, s.Task))]

    def _run_task(self, millis: int) -> list[Event]:
        target = self.market.exchange.now + millis
        # Every seat was set the task at the same time, so any of them has its deadline.
        attempt = next(seat.drill.current for seat in self.market.state.seating.seats if seat.drill.current)
        events = self.market.advance_to(target if attempt.deadline is None else min(target, attempt.deadline + 1))
        self.after_input(task_was_open=True)
        return events

    def _run_wait(self, until: int, millis: float) -> tuple[float, list[Event]]:
        """Spend up to `millis` of real time on the current wait. Return the time left over, and the events."""
        now = self.market.exchange.now
        length = self.market.state.timetable.time_between(self.position.since, until)
        rate = 1 if self.script.is_journal else max(1, length / LONGEST_WAIT)
        if millis * rate < until - now:
            return 0, self.market.advance_to(now + int(millis * rate))
        events = self.market.advance_to(until)
        self.market.submit(ScriptPosition(self.position.index))
        return millis - max(0, until - now) / rate, events

    def _next(self) -> list[Event]:
        market, index = self.market, self.position.index
        statement = self._lines[index]
        if isinstance(statement, Wait | WaitUntil):
            market.submit(self._waiting(index, statement, market.exchange.now))
            return []
        if isinstance(statement, s.Task) and not self.script.is_journal:
            self._reading_pause = reading_time(statement.instruction)
            statement = s.Begin(len(market.state.seating.first.drill.attempts) + 1)
        elif isinstance(statement, s.Say):
            self._reading_pause = reading_time(statement.text)
        elif isinstance(statement, MemberCommand | Bell) and not self.script.is_journal:
            underway = bool(market.state.bulletin.narration.text) or market.exchange.phase != "pre-open"
            self._reading_pause = PAUSE_AFTER_A_COMMAND if underway else 0
        events = market.submit(statement)
        market.submit(ScriptPosition(index + 1))
        return events
