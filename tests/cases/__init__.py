"""The rulebook's cases, as scripts with expectations, and the running of them."""

from pathlib import Path

from floor.basics.commands import Command
from floor.exchange.engine.engine import Engine
from floor.exchange.language.script import read_script
from floor.exchange.language.statements import Expect
from floor.exchange.venues.loader import DEFAULT_VENUE, load_venue

FOLDER = Path(__file__).parent
CASES = sorted(path.relative_to(FOLDER).as_posix() for path in FOLDER.rglob("*.floor"))


def steps(case):
    """Each command of a case as its line, its events, the expectations under it and the floor that it leaves."""
    commands = []
    for line, statement in read_script(FOLDER / case).lines:
        if isinstance(statement, Command):
            commands.append((line, statement, []))
        elif isinstance(statement, Expect):
            commands[-1][2].append(statement)
    exchange = Engine(load_venue(DEFAULT_VENUE))
    for line, command, expectations in commands:
        yield line, exchange.send(command), expectations, exchange
