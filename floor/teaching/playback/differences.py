"""Finding the first line of a journal that replays differently, or that was edited after Floor wrote it."""

from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

from floor.basics.commands import Command
from floor.basics.errors import printable
from floor.basics.events import Event
from floor.exchange.engine.engine import Engine
from floor.exchange.language import statements as s
from floor.exchange.language.descriptions import describe
from floor.exchange.language.script import Script
from floor.exchange.language.seals import SEALED, first_seal, seal_after, seal_after_task
from floor.exchange.language.statements import DIGEST_WIDTH, Resumed, Statement
from floor.exchange.venues.loader import DEFAULT_VENUE, load_venue
from floor.simulation.market.digest import digest_after, outcome_of, short_digest
from floor.teaching.playback.first_release import FirstReleaseEngine


@dataclass(frozen=True)
class ReplayDifference:
    """Where a journal stops giving what the trainee saw. Commands print it, and a grader reads its fields."""

    file: str
    line: int
    cause: Literal["corrected rule", "digest", "parent"]
    """Format 1 came to a corrected rule; format 2 left its digest; or it was resumed from a journal that did either."""
    message: str

    def __str__(self) -> str:
        return printable(f"{self.file}:{self.line}: {self.message}")


class ReplayCheck:
    """Holds the first difference in one replay. Whoever replays a script shows it each line, whole and in order."""

    def __init__(self, script: Script) -> None:
        self.difference: ReplayDifference | None = None
        self._script = script
        self._first_release = FirstReleaseEngine(load_venue(DEFAULT_VENUE)) if script.journal_format == 1 else None
        self._digest = 0
        self._digits_read = 0

    def observe(self, line: int, statement: Statement, events: list[Event]) -> None:
        if self.difference:
            return
        if isinstance(statement, Resumed) and statement.differs:
            message = (
                "the lines above come from a journal whose replay differed from what the trainee saw, from its line "
                f"{statement.differs}."
            )
            self.difference = ReplayDifference(self._script.name, line, "parent", message)
        elif isinstance(statement, Command):
            if self._first_release:
                self._compare(line, self._first_release.send(statement), events)
            else:
                self._check_digest(line, events)

    def _check_digest(self, line: int, events: list[Event]) -> None:
        start = self._digits_read
        self._digits_read += DIGEST_WIDTH
        recorded = self._script.digest[start : self._digits_read]
        if not recorded:  # the journal was cut short before its last digest line
            return
        self._digest = digest_after(self._digest, events)
        if short_digest(self._digest) != recorded:
            message = (
                "from this line the replay differs from what the trainee saw. A rule has changed since the journal "
                "was written, or the file has."
            )
            self.difference = ReplayDifference(self._script.name, line, "digest", message)

    def _compare(self, line: int, seen: list[Event], replayed: list[Event]) -> None:
        for then, now in zip_longest(filter(outcome_of, seen), filter(outcome_of, replayed)):
            if then is None or now is None or _decision(then) != _decision(now):
                message = (
                    "a rule has been corrected since this journal was written, so from this line the replay differs "
                    f"from what the trainee saw. Then: {_in_words(then)}. Now: {_in_words(now)}."
                )
                self.difference = ReplayDifference(self._script.name, line, "corrected rule", message)
                return


def _decision(event: Event) -> tuple[object, ...]:
    return event.rule, outcome_of(event)


def _in_words(event: Event | None) -> str:
    if event is None:
        return "nothing more"
    words = f"{event.kind} {describe(event).removesuffix('.')}"
    return f"{words} [{event.rule}]" if event.rule else words


def first_difference(script: Script) -> ReplayDifference | None:
    """Replay a journal only to find this out. A script that is no journal has none."""
    if not script.is_journal:
        return None
    check, engine = ReplayCheck(script), Engine(load_venue(DEFAULT_VENUE))
    for line, statement in script.lines:
        check.observe(line, statement, engine.send(statement) if isinstance(statement, Command) else [])
        if check.difference:
            break
    return check.difference


def first_broken_seal(journal: Script) -> int | None:
    """The first line whose seal is wrong or missing. Format 1 has no seals to break."""
    if journal.journal_format in (None, 1):
        return None
    release = None if journal.journal_format == 2 else journal.release
    seal = first_seal(journal.text_of(s.Trainee), release)
    above, commands = None, 0
    for line, time, statement in journal.timed():
        commands += isinstance(statement, Command)
        if isinstance(statement, s.Task) and release:
            seal = seal_after_task(seal, statement)
        elif isinstance(statement, SEALED):
            seal = seal_after(seal, time, statement, above, _digest_after(commands, journal))
            was_cut_short = line == journal.lines[-1][0] and line not in journal.seals
            if journal.seals.get(line) != seal and not was_cut_short:
                return line
        if line in journal.seals and not isinstance(statement, SEALED):  # the line that it sealed is gone
            return line
        above = statement
    return None


def _digest_after(commands: int, journal: Script) -> str:
    end = commands * s.DIGEST_WIDTH
    return journal.digest[end - s.DIGEST_WIDTH : end] if commands else short_digest(0)
