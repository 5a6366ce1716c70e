"""Running a script to its end with no screen and no pauses."""

from collections.abc import Iterator
from typing import Final, TypeAlias

from floor.basics.commands import Command, MemberCommand, Wait, WaitUntil
from floor.basics.errors import printable
from floor.basics.events import Event
from floor.basics.times import MINUTE, SECOND, START_OF_DAY
from floor.exchange.engine.engine import Engine
from floor.exchange.language import statements as s
from floor.exchange.language.patterns import failure
from floor.exchange.language.script import Script
from floor.simulation.market.controls import StandIn
from floor.simulation.market.market import Market
from floor.teaching.playback.differences import ReplayCheck, ReplayDifference
from floor.teaching.playback.earlier_verdicts import EarlierVerdicts
from floor.teaching.playback.player import NOT_PLAYED, announce_tasks

PlayedLine: TypeAlias = tuple[int, s.Statement, list[Event]]
"""A line's number, what it said, and what came of it. A long wait may take several steps."""

PATIENCE: Final = 5 * MINUTE
"""How long a task with no deadline is given."""


class Run:
    """One run of a script, which plays as you iterate over it. A task is done by its solution, or left alone."""

    def __init__(self, script: Script, *, solve: bool = True, market: Market | None = None) -> None:
        self.script = script
        self.solve = solve
        self.market = market or Market(engine_only=not script.acts_by_itself)
        self._engine_only = market is None and not script.acts_by_itself
        self.failures: list[str] = []
        """The expectations that did not hold, each with its file and line."""
        self.difference: ReplayDifference | None = None
        """For a journal, the first line so far whose outcome is not what the trainee saw."""

    def __iter__(self) -> Iterator[PlayedLine]:
        played = self._commands_only() if self._engine_only else self._every_line(self.market)
        return self._checked(played) if self.script.is_journal else played

    def _checked(self, played: Iterator[PlayedLine]) -> Iterator[PlayedLine]:
        check, verdicts = ReplayCheck(self.script), EarlierVerdicts(self.script, self.market)
        for line, statement, events in played:
            check.observe(line, statement, events)
            self.difference = check.difference
            verdicts.observe(line, statement, replay_differs=bool(check.difference))
            yield line, statement, events
        verdicts.finish()

    def share_done(self, line: int) -> float:
        """The share of the run done at a line. With a crowd it goes by the clock, as the work is in the waits."""
        script = self.script
        if self.market.state.crowd.running and script.ends_at > START_OF_DAY:
            return min(1, (self.market.exchange.now - START_OF_DAY) / (script.ends_at - START_OF_DAY))
        return line / script.lines[-1][0]

    def finish(self) -> "Run":
        for _ in self:
            pass
        return self

    def _commands_only(self) -> Iterator[PlayedLine]:
        submit, exchange = self.market.submit, self.market.exchange
        events: list[Event] = []
        for line, statement in self.script.lines:
            if isinstance(statement, Command):
                events = submit(statement)
                yield line, statement, events
            else:
                self._expect(line, statement, events, exchange)
                yield line, statement, []

    def _every_line(self, market: Market) -> Iterator[PlayedLine]:
        announce_tasks(market, self.script)
        expects = any(isinstance(line, s.Expect) for line in self.script.directives)
        events: list[Event] = []
        for line, statement in self.script.lines:
            self._expect(line, statement, events, market.exchange)
            if isinstance(statement, s.Task) and not self.script.is_journal:
                events = self._attempt(market, line, statement)
                yield line, statement, events
            elif isinstance(statement, Wait | WaitUntil) and market.state.crowd.running:
                events = []
                for happened in _minute_by_minute(market, statement):
                    if expects:  # else a whole day would be kept for nothing
                        events += happened
                    yield line, statement, happened
            elif isinstance(statement, Command):
                events = market.submit(statement)
                yield line, statement, events
            else:
                if not isinstance(statement, NOT_PLAYED):
                    market.submit(statement)
                yield line, statement, []

    def _expect(self, line: int, statement: s.Statement, events: list[Event], exchange: Engine) -> None:
        if isinstance(statement, s.Expect) and (fault := failure(statement, events, exchange)):
            self._fail(line, fault)

    def _fail(self, line: int, fault: str) -> None:
        self.failures.append(printable(f"{self.script.name}:{line}: {fault}"))

    def _attempt(self, market: Market, line: int, task: s.Task) -> list[Event]:
        seat = market.state.seating.first
        market.submit(s.Begin(len(seat.drill.attempts) + 1))
        attempt = seat.drill.attempts[-1]
        events: list[Event] = []
        for step in task.solution if self.solve else ():
            if isinstance(step.command, MemberCommand) and step.command.member != seat.member:
                self._fail(line, f"the solution acts for {step.command.member}, but the seat is {seat.member}")
            elif attempt.passed is None:
                events += market.submit(step.command or StandIn(True))
        end = attempt.started + PATIENCE if attempt.deadline is None else attempt.deadline + 1
        for time in range(market.exchange.now + SECOND, end + SECOND, SECOND):
            if attempt.passed is None:
                events += market.advance_to(min(time, end))
        if attempt.passed is None:
            market.submit(s.GiveUp())
        market.submit(StandIn(False))
        return events


def _minute_by_minute(market: Market, wait: Wait | WaitUntil) -> Iterator[list[Event]]:
    """The events of a wait, a minute at a time, since a crowd makes a long wait slow to run."""
    until = market.state.end_of(wait)
    while market.exchange.now + MINUTE < min(until, market.state.last_midnight):
        yield market.advance_to(market.exchange.now + MINUTE)
    yield market.advance_to(until)


def replay(script: Script) -> Market:
    """The market that a script or a journal leaves behind."""
    return replay_in_full(script).market


def replay_in_full(script: Script) -> Run:
    """The finished run, with its `market` and any `difference`."""
    return Run(script, market=Market(live=not script.is_journal)).finish()
