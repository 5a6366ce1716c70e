"""Rounds: what each floor of a class plays, from a live day's options or from a script."""

import os
import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import resources
from pathlib import Path
from typing import Final, NamedTuple

from msgspec import Struct, structs

from floor.basics.advice_levels import AdviceLevel
from floor.basics.commands import Join, ListSeries, MemberCommand, NextDay, Venue, Wait, WaitUntil
from floor.basics.errors import InputError, nearest
from floor.basics.roles import Role, rights_of
from floor.basics.times import CLOSING_TIME, MINUTE, START_OF_DAY
from floor.exchange.language import statements as s
from floor.exchange.language.printer import spelt_out, to_line
from floor.exchange.language.script import Script, parse_script
from floor.exchange.venues.loader import DEFAULT_VENUE, load_venue
from floor.simulation.crowd.day import USUAL_MINUTES, opening_statements
from floor.teaching.course.lessons import course_files, find_script, lesson_name
from floor.teaching.playback.player import NOT_PLAYED

DEFAULT_ROLE: Final[Role] = "maker"
"""The seat of someone for whom neither the roster, the trainer nor the round has chosen one."""
DEFAULT_ADVICE: Final[AdviceLevel] = "alerts"
"""The most help in a ranked round, unless the trainer or the round's file says otherwise."""
SEEDS: Final = 1_000_000_000
"""The number of seeds, which is too many for a student to find the day's by trying them."""
_UNSEEDED: Final = s.SetCrowd(None).seed
_ANYONE: Final = "PLAYER"
_SEATING: Final = (s.TakeSeat, s.AddSeat, s.RemoveSeat)


class Cue(NamedTuple):
    """A line of a round, and the time at which it is sent."""

    time: int
    statement: s.Statement


class Round(Struct, frozen=True, dict=True):
    """One round as a script that needs no other file. The class's record holds it, and each floor plays it."""

    title: str
    text: str
    roles: tuple[Role, ...]
    """The roles that are dealt to people who have none of their own."""
    source: str = ""

    @cached_property
    def script(self) -> Script:
        return parse_script(self.text, self.title)

    @cached_property
    def has_tasks(self) -> bool:
        """Whether this is a drill, which each person sits on a floor of their own."""
        return bool(self.script.tasks)

    @cached_property
    def names_in_use(self) -> set[str]:
        """The names of the round's own members and stocks, which no person may take."""
        names = set()
        for _, statement in self.script.lines:
            if isinstance(statement, Join):
                names.add(statement.name)
            elif isinstance(statement, ListSeries):
                names |= {series.root for series in statement.series}
        return names

    @property
    def auto_quote(self) -> s.AutoQuote:
        """The auto-quote width and size that suit the round's market, switched off."""
        written = (line for line in self.script.directives if isinstance(line, s.AutoQuote))
        return structs.replace(next(written, s.AutoQuote(False)), on=False)

    @property
    def advice(self) -> AdviceLevel:
        """The help that everyone starts with, and the most that they may have. Release 0.2's rounds were coached."""
        return _advice_in(self.script.directives) or "coach"

    def cues(self, book_keeper: str | None) -> list[Cue]:
        """The round's lines without its own seating. `book_keeper` replaces the member who keeps its book."""
        statements = [statement for _, statement in self.script.lines]
        joins = (one for one in statements if isinstance(one, Join))
        replaced = next((one.name for one in joins if rights_of(one.role).keeps_the_book), None)
        cues = []
        for _, time, statement in self.script.timed():
            if not isinstance(statement, (Wait, WaitUntil, *_SEATING, s.SeatDirective)):
                if book_keeper and replaced:
                    statement = _renamed(statement, replaced, book_keeper)
                cues.append(Cue(time, statement))
        return cues

    def opening_for_one(self, role: Role) -> list[s.Statement]:
        """The round's lines with one seat in this role. It names no person, so every floor has the same lines."""
        lines = [cue.statement for cue in self.cues(None)]
        keepers = (one.name for one in lines if isinstance(one, Join) and rights_of(one.role).keeps_the_book)
        keeper = next(keepers, None) if rights_of(role).keeps_the_book else None
        joining = [] if keeper else [Join(_ANYONE, role)]
        return [*lines, *joining, s.TakeSeat(keeper or _ANYONE), self.auto_quote]


def _advice_in(statements: Iterable[s.Statement]) -> AdviceLevel | None:
    return next((line.level for line in statements if isinstance(line, s.SetAdvice)), None)


def _renamed(statement: s.Statement, old: str, new: str) -> s.Statement:
    match statement:
        case Join() if statement.name == old:
            return structs.replace(statement, name=new)
        case Join() if statement.affiliate == old:
            return structs.replace(statement, affiliate=new)
        case MemberCommand() if statement.member == old:
            return structs.replace(statement, member=new)
    return statement


@dataclass(frozen=True)
class RoundOptions:
    """What the command line asks of a round. None leaves it to the script, or to the default."""

    venue: Venue | None = None
    role: Role | None = None
    difficulty: s.Difficulty | None = None
    seed: int | None = None
    minutes: int | None = None
    days: int | None = None
    advice: AdviceLevel | None = None


def live_round(
    options: RoundOptions, roles: tuple[Role, ...], chain: list[s.Statement] | None, promised: Iterable[Role]
) -> Round:
    """A live day as a round. If a role `promised` to someone has customers, the day gets the settings for that."""
    venue = options.venue or load_venue(DEFAULT_VENUE)
    if chain and venue.trades == "stocks":
        raise InputError(f"the {venue.name} venue trades stocks, not a chain of options", "Choose another venue.")
    difficulty = options.difficulty or "normal"
    role = next((one for one in promised if rights_of(one).has_customers), roles[0])
    opening = opening_statements(
        venue, role, difficulty, _seed(options), minutes=options.minutes, days=options.days, chain=chain
    )
    opening.append(s.SetAdvice(options.advice or DEFAULT_ADVICE))
    length = f"{options.days} {difficulty} days" if (options.days or 1) > 1 else f"A {difficulty} day"
    return Round(f"{length} on {venue.name}", _as_text(opening), roles)


def scripted_round(script: Script, options: RoundOptions, source: str = "") -> Round:
    if script.is_journal:
        raise InputError("this is a journal, not a round or a drill", "Play it with floor demo.", file=script.name)
    statements = [statement for _, statement in script.lines if not isinstance(statement, NOT_PLAYED)]
    roles = _roles_of_seats(statements) or (DEFAULT_ROLE,)
    if script.tasks:
        statements = [_as_asked(statement, options, options.seed) for statement in statements]
    else:
        roles = (options.role,) if options.role else roles
        advice = s.SetAdvice(options.advice or _advice_in(statements) or DEFAULT_ADVICE)
        others = [one for one in statements if not isinstance(one, s.SetAdvice)]
        statements = [advice, *_for_a_shared_floor(others, options)]
    if options.venue:
        statements = [options.venue, *(one for one in statements if not isinstance(one, Venue))]
    return Round(script.title, _as_text(statements), roles, source)


def _for_a_shared_floor(statements: list[s.Statement], options: RoundOptions) -> list[s.Statement]:
    """Give a script a close, and give its crowd a new seed unless the script has chosen one."""
    seeded = any(isinstance(one, s.SetCrowd) and one.seed != _UNSEEDED for one in statements)
    seed = options.seed if seeded else _seed(options)
    usual = START_OF_DAY + USUAL_MINUTES * MINUTE if options.days else CLOSING_TIME
    closes = next((one.time for one in statements if isinstance(one, s.ClosesAt)), usual)
    if options.minutes:
        closes = START_OF_DAY + options.minutes * MINUTE
    days = options.days or next((one.count for one in statements if isinstance(one, s.Days)), None)
    if not days and (nights := statements.count(NextDay())):  # so that its first close does not end the round
        days = min(nights + 1, s.MOST_DAYS)
    rest = [_as_asked(one, options, seed) for one in statements if not isinstance(one, s.ClosesAt | s.Days)]
    return [s.ClosesAt(closes), *([s.Days(days)] if days else []), *rest]


def _as_asked(statement: s.Statement, options: RoundOptions, seed: int | None) -> s.Statement:
    if not (isinstance(statement, s.SetCrowd) and statement.difficulty):
        return statement
    difficulty = options.difficulty or statement.difficulty
    return structs.replace(statement, difficulty=difficulty, seed=statement.seed if seed is None else seed)


def _roles_of_seats(statements: Sequence[s.Statement]) -> tuple[Role, ...]:
    roles = {one.name: one.role for one in statements if isinstance(one, Join)}
    seated = [one.member for one in statements if isinstance(one, s.TakeSeat | s.AddSeat)]
    return tuple(dict.fromkeys(roles[member] for member in seated if member in roles))


def _seed(options: RoundOptions) -> int:
    return secrets.randbelow(SEEDS) if options.seed is None else options.seed


def as_lines(statement: s.Statement) -> str:
    """A statement as text. A venue is written out in full, so that its file is not needed again."""
    return spelt_out(statement) if isinstance(statement, Venue) else to_line(statement)


def _as_text(statements: Sequence[s.Statement]) -> str:
    return "".join(f"{as_lines(statement)}\n" for statement in statements)


def round_files() -> dict[str, Path]:
    """The rounds that come with Floor, by name."""
    folder = Path(str(resources.files("demo_sessions"))) / "rounds"
    return {path.stem: path for path in sorted(folder.glob("*.floor"))}


def find_round(name: str) -> Path:
    """Find the script that a name means: a file, one of Floor's rounds, or a lesson."""
    rounds = round_files()
    if name.lower() in rounds and not os.path.isfile(name):
        return rounds[name.lower()]
    try:
        return find_script(name)
    except InputError as error:
        lessons = [lesson_name(path) for path in course_files()]
        meant = nearest(name, [*rounds, *lessons])[0]
        raise InputError(error.cause, f"Did you mean {meant}? The class rounds: {', '.join(rounds)}.") from None
