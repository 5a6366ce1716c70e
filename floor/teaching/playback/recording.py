"""All the commands that a script comes to, so that they can be sent to other venues."""

from collections.abc import Callable, Iterator

from floor.basics.commands import Command, WaitUntil
from floor.basics.events import Event
from floor.basics.times import time_of_day
from floor.exchange.language.script import Script
from floor.exchange.language.statements import Statement
from floor.simulation.market.journal import Journal
from floor.simulation.market.market import Market
from floor.teaching.playback.runner import Run


class _Recorder(Journal):
    """A journal that keeps commands instead of text."""

    def __init__(self) -> None:
        super().__init__()
        self.commands: list[Command] = []

    def write(self, now: int, statement: Statement) -> None:
        self.write_time(now)
        if isinstance(statement, Command):
            self.commands.append(statement)

    def add_outcomes(self, events: list[Event]) -> None:
        pass

    def write_time(self, now: int) -> None:
        if now != self.clock:
            self.clock = now
            self.commands.append(WaitUntil(time_of_day(now)))


def commands_of(script: Script, on_progress: Callable[[float], None]) -> Iterator[tuple[int, Command]]:
    """A script's commands, each with its line. If a crowd or a task adds some, the script is played to learn them."""
    if not script.acts_by_itself:
        for line, statement in script.lines:
            on_progress(line / script.lines[-1][0])
            if isinstance(statement, Command):
                yield line, statement
        return
    recorder = _Recorder()
    market = Market(recorder)
    run = Run(script, market=market)
    for line, _, _ in run:
        on_progress(run.share_done(line))
        recorder.write_time(market.exchange.now)
        yield from ((line, command) for command in recorder.commands)
        recorder.commands.clear()
