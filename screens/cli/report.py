"""`floor report` and `floor compare`."""

import shutil
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Final

from floor.language import statements as s
from floor.language.script import Script
from floor.market.commands import Command, Venue, Wait, WaitUntil
from floor.market.errors import InputError, printable
from floor.market.times import MINUTE, START_OF_DAY
from floor.reports import comparison
from floor.reports.exports import to_csv, to_json
from floor.reports.model import Dossier
from floor.reports.page import to_html
from floor.training.journal import Journal
from floor.training.roster import dossiers
from floor.training.runner import Run
from floor.training.session import Session
from floor.venues.loader import load_venue
from keymaps.loader import load_keymap
from screens.cli.run import load
from screens.cli.status import OK
from screens.cli.terminal import Ink, Meter
from screens.report_text import Line, comparison_lines, dossier_lines

PIPE_WIDTH: Final = 80
WIDEST: Final = 140
_WRITERS: Final[dict[str, Callable[[Sequence[Dossier]], str]]] = {"csv": to_csv, "json": to_json, "html": to_html}
_COLOURS: Final = {"title": "bold", "heading": "bold", "dim": "dim", "good": "green", "bad": "red", "bar": "cyan"}


def report(arguments: Namespace) -> int:
    scripts = [_in_minutes(load(file)) for file in dict.fromkeys(arguments.files)]
    with Meter("replaying", sum(len(script.lines) for script in scripts)) as meter:
        written = dossiers(_replayed(scripts, meter), load_keymap("default").labels(), arguments.only)
    if arguments.format == "text":
        _print(line for dossier in written for line in dossier_lines(dossier, _width()))
    else:
        sys.stdout.buffer.write(_WRITERS[arguments.format](written).encode())
    return OK


def _replayed(scripts: list[Script], meter: Meter) -> Iterator[tuple[Script, Session]]:
    done = 0
    for script in scripts:
        session = Session(live=not script.is_journal)
        for _ in Run(script, session=session):
            done += 1
            meter.reach(done)
        yield script, session


def _in_minutes(script: Script) -> Script:
    """The script with a crowd's long waits cut up, so that the meter moves during them."""
    if script.is_journal or not any(isinstance(line, s.SetCrowd) for line in script.directives):
        return script
    lines: list[tuple[int, s.Statement]] = []
    clock = START_OF_DAY
    for line, statement in script.lines:
        pieces = [statement]
        if isinstance(statement, Wait):
            pieces = [*[Wait(MINUTE)] * (statement.millis // MINUTE), Wait(statement.millis % MINUTE)]
            clock += statement.millis
        elif isinstance(statement, WaitUntil):
            pieces = [*map(WaitUntil, range(clock, statement.time, MINUTE)), statement]
            clock = statement.time
        lines += [(line, piece) for piece in pieces]
    return replace(script, lines=lines)


def compare(arguments: Namespace) -> int:
    venues = _venues(arguments.venues)
    script = _in_minutes(load(arguments.file))
    with Meter("comparing", len(script.lines)) as meter:
        result = comparison.compare(_metered(_commands(script), meter), venues)
    _print(comparison_lines(result, _width()))
    return OK


def _venues(listed: str) -> dict[str, Venue]:
    """By name. Two files of one name are told apart by their paths."""
    loaded = {word: load_venue(word) for word in map(str.strip, listed.split(",")) if word}
    venues: dict[str, Venue] = {}
    for word, venue in loaded.items():
        if venues.get(venue.name) != venue:
            venues[printable(word) if venue.name in venues else venue.name] = venue
    if len(venues) < 2:
        raise InputError("a comparison needs two different venues or more", "Write them as --venues amex,ise.")
    return venues


class _Recorder(Journal):
    """Collects the commands that a session sends, the crowd's among them."""

    def __init__(self) -> None:
        super().__init__()
        self.commands: list[Command] = []

    def write(self, now: int, statement: s.Statement) -> None:
        self.write_time(now)
        if isinstance(statement, Command):
            self.commands.append(statement)

    def write_time(self, now: int) -> None:
        if now != self.clock:
            self.clock = now
            self.commands.append(WaitUntil(now))


def _commands(script: Script) -> Iterator[tuple[int, list[Command]]]:
    """Those of each line. Where a crowd or a task makes commands of its own, the script is played to learn them."""
    if script.is_journal or not any(isinstance(line, s.Task | s.SetCrowd | s.ClosesAt) for line in script.directives):
        yield from ((line, [said] if isinstance(said, Command) else []) for line, said in script.lines)
        return
    recorder = _Recorder()
    session = Session(recorder)
    for line, _, _ in Run(script, session=session):
        recorder.write_time(session.floor.now)
        yield line, recorder.commands
        recorder.commands = []


def _metered(steps: Iterable[tuple[int, list[Command]]], meter: Meter) -> Iterator[tuple[int, Command]]:
    for done, (line, commands) in enumerate(steps):
        meter.reach(done)
        yield from ((line, command) for command in commands)


def _width() -> int:
    return min(shutil.get_terminal_size().columns, WIDEST) if sys.stdout.isatty() else PIPE_WIDTH


def _print(lines: Iterable[Line]) -> None:
    ink = Ink(sys.stdout)
    sys.stdout.writelines("".join(ink(words, _COLOURS.get(role, "")) for words, role in line) + "\n" for line in lines)
