"""The journal: everything sent to the floor, as a script that plays the day again."""

import contextlib
import datetime
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import ClassVar, Final, NamedTuple

from msgspec import structs

from floor import __version__
from floor.analysis.scoring.method import SCORING_METHOD
from floor.basics.commands import Command, Venue, WaitUntil
from floor.basics.errors import InputError
from floor.basics.events import Event
from floor.basics.files.folders import data_folder, unused_name, write_atomically
from floor.basics.files.text import reason
from floor.basics.prices import MAX_DIGITS
from floor.basics.settings import SETTINGS
from floor.basics.times import START_OF_DAY
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import spelt_out, to_line
from floor.exchange.language.seals import SEALED, first_seal, seal_after, seal_after_task
from floor.exchange.language.statements import (
    JOURNAL_VERSION,
    Digest,
    JournalMark,
    Parent,
    Release,
    Result,
    Seal,
    Statement,
    Task,
    Trainee,
)
from floor.simulation.crowd import CROWD_VERSION
from floor.simulation.market.digest import digest_after, short_digest

THIS_RELEASE: Final = Release(__version__, SCORING_METHOD, CROWD_VERSION)

_LONG_NUMBER = re.compile(f"[0-9]{{{MAX_DIGITS + 1}}}")
_CHUNK: Final = 1 << 18
_MOST_COMMANDS_IN_A_DIGEST: Final = 64
_NEW_FILE_ONLY: Final = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


class Bookmark(NamedTuple):
    """A place in a journal from which a rewind can branch."""

    length: int
    clock: int
    digest: int
    seal: int
    last_written: Statement | None


def journal_folder() -> Path:
    return data_folder() / "journals"


def _note_of_latest_elsewhere() -> Path:
    return data_folder() / "latest-journal.txt"


def latest_journal() -> Path:
    """The journal that was last written, in the user's data folder or wherever --journal put it."""
    journals = list(journal_folder().glob("*.floor"))
    with contextlib.suppress(OSError):
        journals.append(Path(os.fsdecode(_note_of_latest_elsewhere().read_bytes())))
    journals = list(filter(os.path.isfile, journals))
    if not journals:
        raise InputError(f"there is no journal in {journal_folder()}", "Name one, or start a day with: floor")
    return max(journals, key=lambda path: (path.stat().st_mtime_ns, path.name))


class Journal:
    """A journal, kept whole in memory and copied to a file as it grows. If the file fails, the day goes on."""

    records_results: ClassVar = True
    """Whether its market writes each task's verdict and each seat's score in it."""

    def __init__(self, trainee: str = "", parent: Path | None = None) -> None:
        self.trainee = trainee
        self.path: Path | None = None
        self.trouble: str | None = None
        """Why the file is not up to date, in words for the user."""
        self.clock = START_OF_DAY  # the time that the lines so far lead to
        header: list[Statement] = [JournalMark(JOURNAL_VERSION), THIS_RELEASE]
        if trainee:
            header.append(Trainee(trainee))
        if parent:
            header.append(Parent(parent.name))
        self._text = bytearray("".join(f"{to_line(line)}\n" for line in header).encode())
        self._header_length = len(self._text)
        self._file: int | None = None
        self._on_disk = 0
        self._family: Path | None = None  # the name from which its branches take theirs
        self._digest = 0  # of every outcome so far
        self._digests_due: list[int] = []  # what it was after each command since the last digest line
        self._seal = first_seal(trainee, THIS_RELEASE)
        self._last_written: Statement | None = None
        self._in_one_go = False

    def keep_at(self, path: Path | None = None, *, or_beside: bool = False, note_as_latest: bool = True) -> "Journal":
        """Start a new file at `path`, or in the user's data folder. An existing file is never touched."""
        if path is None:
            path, or_beside = journal_folder() / f"{datetime.datetime.now():%Y-%m-%d-%H%M%S}.floor", True
        self._family = path
        try:
            with contextlib.suppress(FileExistsError):  # a file in the folder's place is reported just below
                path.parent.mkdir(parents=True, exist_ok=True)
            self.path, self._file = _create(path, or_beside)
        except (OSError, ValueError) as error:
            self.trouble = f"No journal is being kept: {path} cannot be written ({reason(error)})."
        if self.path and self.path.parent != journal_folder() and note_as_latest:
            with contextlib.suppress(OSError):
                write_atomically(_note_of_latest_elsewhere(), os.fsencode(self.path.absolute()))
        self.flush()
        return self

    def write(self, now: int, statement: Statement) -> None:
        """Add a statement. If it could not be read back, this raises InputError and writes nothing."""
        line = journal_text_of(statement)
        if _LONG_NUMBER.search(line):  # keys, or a crowd in an absurd market, can step past the language's limits
            for part in line.split("\n"):
                parse_line(part)
        self.write_time(now)
        if isinstance(statement, Command):
            self._write_command(line)
        else:
            self._write_directive(line, statement)
        self._last_written = statement

    def _write_directive(self, line: str, statement: Statement) -> None:
        if isinstance(statement, Result):
            self._write_digest()  # which its seal covers
        self._text += f"{line}\n".encode()
        if isinstance(statement, Task):
            self._seal = seal_after_task(self._seal, statement)
        elif isinstance(statement, SEALED):
            self._seal = seal_after(self._seal, self.clock, statement, self._last_written, short_digest(self._digest))
            self._text += f"{to_line(Seal(self._seal))}\n".encode()

    def write_time(self, now: int) -> None:
        if now != self.clock:
            self.clock = now
            self._write_command(to_line(WaitUntil(now)))

    def add_outcomes(self, events: list[Event]) -> None:
        """Note what came of the command, or the passing of time, that was last written."""
        if events:
            self._digest = self._digests_due[-1] = digest_after(self._digest, events)

    def _write_command(self, line: str) -> None:
        if len(self._digests_due) >= _MOST_COMMANDS_IN_A_DIGEST:
            self._write_digest()
        self._text += f"{line}\n".encode()
        self._digests_due.append(self._digest)

    def _write_digest(self) -> None:
        if self._digests_due:
            digits = "".join(map(short_digest, self._digests_due))
            self._text += f"{to_line(Digest(digits))}\n".encode()
            self._digests_due.clear()

    @contextlib.contextmanager
    def in_one_go(self) -> Iterator[None]:
        """Flush only at the end, for lines that nobody sees one by one. They then share their digest lines."""
        self._in_one_go = True
        try:
            yield
        finally:
            self._in_one_go = False
            self.flush()

    def flush(self) -> None:
        """Hand what is new to the system, so that it outlives this process. After a failure it tries again."""
        if self._in_one_go:
            return
        self._write_digest()
        if self._file is None:
            return
        try:
            while self._on_disk < len(self._text):
                self._on_disk += os.write(self._file, self._text[self._on_disk : self._on_disk + _CHUNK])
            self.trouble = None
        except OSError as error:
            self.trouble = f"The journal {self.path} cannot be written ({reason(error)}). It catches up when it can."

    def close(self) -> None:
        self.flush()
        if self._file is not None:
            with contextlib.suppress(OSError):
                os.close(self._file)
            self._file = None

    @property
    def text(self) -> str:
        self._write_digest()
        return self._text.decode()

    def bookmark(self) -> Bookmark:
        self._write_digest()
        return Bookmark(len(self._text) - self._header_length, self.clock, self._digest, self._seal, self._last_written)

    def branch(self, bookmark: Bookmark) -> "Journal":
        """End this journal, and begin one that names it and holds its lines up to `bookmark`."""
        self.close()
        child = Journal(self.trainee, self.path)
        child._text += memoryview(self._text)[self._header_length : self._header_length + bookmark.length]
        child.clock, child._digest, child._seal = bookmark.clock, bookmark.digest, bookmark.seal
        child._last_written = bookmark.last_written
        return child.keep_at(self._family, or_beside=True) if self._family else child


def _create(path: Path, or_beside: bool) -> tuple[Path, int]:
    while True:
        name = unused_name(path) if or_beside else path
        try:
            return name, os.open(name, _NEW_FILE_ONLY, 0o666)
        except FileExistsError:  # with or_beside, another floor took the name this instant
            if not or_beside:
                raise InputError(
                    "it already exists, and a journal never overwrites a file",
                    f"Choose another name, or carry on from it with: floor resume {path}",
                    file=str(path),
                ) from None


def journal_text_of(statement: Statement) -> str:
    return _frozen(statement) if isinstance(statement, Venue) else to_line(statement)


def _frozen(venue: Venue) -> str:
    """A venue with every setting written out, so that no file and no later default can change the replay."""
    settings = {name: setting.default for name, setting in SETTINGS.items()} | dict(venue.settings)
    return spelt_out(structs.replace(venue, settings=tuple(sorted(settings.items()))))
