"""Making a class's record from the options of `floor host`."""

import datetime
import shlex
import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Final

from floor.basics.errors import InputError
from floor.basics.files.folders import data_folder, unused_name
from floor.basics.roles import Role, book_keeping_role
from floor.exchange.venues.loader import load_venue
from floor.hosting.classroom.people import LONGEST_KEY, Person, new_code
from floor.hosting.classroom.record import ClassFolder, ClassRecord, Listening
from floor.hosting.classroom.roster import read_roster
from floor.hosting.classroom.rounds import (
    DEFAULT_ROLE,
    SEEDS,
    Round,
    RoundOptions,
    find_round,
    live_round,
    scripted_round,
)
from floor.teaching.course.lessons import course_files, lesson_name
from screens.cli.launcher import chain_statements
from screens.cli.preferences import preferences
from screens.cli.run import load
from screens.cli.terminal import warn

_SET_UP: Final = (
    "drills", "venue", "seat", "difficulty", "seed", "minutes", "days", "chain", "code", "roster", "per_floor",
    "rounds", "advice",
)  # fmt: skip


def class_folder(arguments: Namespace) -> ClassFolder:
    if arguments.resume and arguments.out and Path(arguments.out).resolve() != Path(arguments.resume).resolve():
        raise InputError("a resumed class stays in its own folder", "Leave --out out.")
    if named := arguments.resume or arguments.out:
        return ClassFolder(Path(named))
    return ClassFolder(unused_name(data_folder() / "classes" / f"{datetime.datetime.now():%Y-%m-%d-%H%M}"))


def resume_command(folder: ClassFolder) -> str:
    """The command line that carries on with this class, quoted for the user's shell."""
    if sys.platform == "win32":  # whose command prompt does not know single quotes
        return f'floor host --resume "{folder.path}"'
    return f"floor host --resume {shlex.quote(str(folder.path))}"


def resumed_record(arguments: Namespace, folder: ClassFolder) -> ClassRecord:
    record = folder.load()
    if any(getattr(arguments, option) not in (None, []) for option in _SET_UP):
        warn("a resumed class keeps the roster and set-up that it began with")
    record.listening = _listening(arguments, record.listening)
    return record


def new_record(arguments: Namespace) -> ClassRecord:
    if arguments.roster and arguments.code is not None:
        raise InputError("a class has a roster or a code, not both", "With a roster, each person has his own key.")
    people = read_roster(arguments.roster) if arguments.roster else []
    rounds = _rounds(arguments, people)
    if arguments.per_floor not in (None, 1) and all(played.has_tasks for played in rounds):
        raise InputError("a drill's tasks are for one person, so each has his own floor", "Leave --per-floor out.")
    if (arguments.minutes or arguments.days or arguments.seat) and any(played.has_tasks for played in rounds):
        warn("a drill with tasks keeps its own length and seat")
    return ClassRecord(
        rounds=rounds,
        people=people,
        code=None if people else _code(arguments.code),
        per_floor=arguments.per_floor,
        listening=_listening(arguments, Listening()),
    )


def _listening(arguments: Namespace, usual: Listening) -> Listening:
    port = usual.port if arguments.port is None else arguments.port
    ssh_port = usual.ssh_port if arguments.ssh_port is None else arguments.ssh_port
    return Listening(arguments.listen or usual.address, port, ssh_port)


def _code(given: str | None) -> str:
    if given is None:
        return new_code()
    if not (given.strip(" -") and given.isprintable() and len(given) <= LONGEST_KEY):
        raise InputError("that code cannot be typed", f"Use a few words, up to {LONGEST_KEY} characters.")
    return given.strip()


def _rounds(arguments: Namespace, people: list[Person]) -> list[Round]:
    if arguments.drills and arguments.chain:
        raise InputError("a drill lists its own series", "Leave --chain out, or the drill.")
    venue = load_venue(arguments.venue) if arguments.venue else None
    options = RoundOptions(
        venue, arguments.seat, arguments.difficulty, arguments.seed, arguments.minutes, arguments.days, arguments.advice
    )
    chain = chain_statements(arguments)
    rounds: list[Round] = []
    for name in (arguments.drills or [None]) * (arguments.rounds or 1):
        if arguments.seed is not None:
            options = replace(options, seed=(arguments.seed + len(rounds)) % SEEDS)
        if name is None:
            preferred = preferences(arguments)
            usual = replace(options, venue=load_venue(preferred.venue), difficulty=preferred.difficulty)
            promised = [person.role for person in people if person.role]
            rounds.append(live_round(usual, _roles_to_deal(arguments), chain, promised))
        else:
            path = find_round(name)
            source = lesson_name(path) if path in course_files() else path.name
            rounds.append(scripted_round(load(path), options, source))
    return rounds


def _roles_to_deal(arguments: Namespace) -> tuple[Role, ...]:
    if arguments.seat:
        return (arguments.seat,)
    return (book_keeping_role(), DEFAULT_ROLE) if arguments.per_floor else (DEFAULT_ROLE,)
