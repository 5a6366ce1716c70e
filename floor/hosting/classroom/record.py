"""What a class must remember from one run of its host to the next, and the folder that holds it."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Final

import msgspec

from floor.analysis.reports.exports import defused
from floor.analysis.reports.model import Cell, count, text
from floor.basics.errors import InputError
from floor.basics.files.folders import write_atomically
from floor.basics.files.text import reason
from floor.hosting.classroom.floor_files import FloorFiles
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.rounds import Round
from floor.hosting.classroom.seating import Place, SeatingPlan
from floor.hosting.classroom.standings import RoundResult

RECORD_VERSION: Final = 1


class Listening(msgspec.Struct, frozen=True):
    """The address and ports on which the host listens."""

    address: str = "127.0.0.1"
    port: int = 9999
    ssh_port: int = 2222


class ClassRecord(msgspec.Struct, kw_only=True):
    """All of a class that is not in its floors' own files. The classroom changes it, and saves it each time."""

    version: int = RECORD_VERSION
    rounds: list[Round]
    people: list[Person] = []
    code: str | None = None
    """The code that lets a newcomer join, or None if the class has a roster."""
    per_floor: int | None = None
    listening: Listening = Listening()
    api_on: bool = True
    """Whether programs may trade, in any round that does not itself forbid them."""
    round_index: int = 0
    opened: bool = False
    """Whether this round's clock has been started."""
    places: dict[str, Place] = {}
    results: list[dict[str, RoundResult]] = []
    """The results of each finished round, by member."""

    @property
    def round(self) -> Round:
        return self.rounds[self.round_index]

    @property
    def is_last_round(self) -> bool:
        return self.round_index == len(self.rounds) - 1

    @property
    def round_is_over(self) -> bool:
        return len(self.results) > self.round_index

    @property
    def plan(self) -> SeatingPlan:
        """This round's seating plan, which reads and changes `places`."""
        return SeatingPlan(self.places, self.round, self.per_floor)

    @property
    def names_in_use(self) -> set[str]:
        """The names that a new member may not take."""
        return {person.member for person in self.people}.union(*(played.names_in_use for played in self.rounds))


class ClassFolder:
    """Says where each of a class's files goes, and writes them. What holds a secret is readable only by its owner.

    A file that cannot be written is kept in memory until `catch_up` succeeds, so a full disk never stops the host.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.record = path / "resume" / "class.json"
        self.keys = path / "keys.csv"
        self.grades = path / "grades.csv"
        self.page = path / "class.html"
        self.journals = path / "journals"
        self.debriefs = path / "debriefs"
        self.reports = path / "reports"
        self.troubles: dict[Path, str] = {}
        """For each file that is waiting to be written, a sentence that says why."""
        self._unwritten: dict[Path, bytes] = {}

    def files_of(self, round_index: int, floor_number: int) -> FloorFiles:
        name = f"round-{round_index + 1}-floor-{floor_number}"
        return FloorFiles(self.journals / f"{name}.floor", self.record.with_name(f"{name}.jsonl"))

    def floors_of(self, round_index: int) -> list[int]:
        """The numbers of the round's floors that have a journal or an input log."""
        name = f"round-{round_index + 1}-floor-*"
        paths = [*self.journals.glob(f"{name}.floor"), *self.record.parent.glob(f"{name}.jsonl")]
        endings = (path.stem.split("-", 3)[-1] for path in paths)
        return sorted({int(ending) for ending in endings if ending.isdecimal()})

    def check_is_free(self) -> None:
        if self.record.exists():
            advice = f"Carry on with --resume {self.path}, or choose another folder."
            raise InputError("there is a class in this folder already", advice, file=str(self.path))
        for ours in (self.keys, self.grades, self.page, self.journals, self.debriefs, self.reports):
            if ours.exists():
                raise InputError("the class would overwrite this", "Choose another folder.", file=str(ours))

    def save(self, record: ClassRecord) -> None:
        self.write(self.record, msgspec.json.format(msgspec.json.encode(record)))

    def load(self) -> ClassRecord:
        try:
            record = msgspec.json.decode(self.record.read_bytes(), type=ClassRecord)
        except (FileNotFoundError, NotADirectoryError):
            advice = "Name the folder that floor host printed, or that --out gave."
            raise InputError("there is no class in this folder", advice, file=str(self.path)) from None
        except ValueError as error:
            raise InputError(f"it is damaged: {error}", file=str(self.record)) from None
        if record.version > RECORD_VERSION:
            raise InputError(f"this class is in format {record.version}", "Open it with a newer Floor.")
        return record

    def save_with_keys(self, record: ClassRecord) -> None:
        """Save the record, and the list of seats and keys that the trainer hands out."""
        self.save(record)
        rows = []
        for person in record.people:
            if place := record.places.get(person.member):
                names = [text(person.name), text(person.member)]
                rows.append([*names, text(place.role), count(place.floor_number), text(person.key)])
        self.write_table(self.keys, ("name", "member", "seat", "floor", "key"), rows)

    def write_table(self, path: Path, headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
        out = io.StringIO()
        csv.writer(out).writerows([headings, *(map(defused, row) for row in rows)])
        # Excel reads accents properly only after a byte-order mark, which a plain file is better without.
        self.write(path, out.getvalue().encode("utf-8" if out.getvalue().isascii() else "utf-8-sig"))

    def write(self, path: Path, data: bytes) -> None:
        try:
            write_atomically(path, data)
        except OSError as error:
            self._unwritten[path] = data
            self.troubles[path] = f"{path} cannot be written ({reason(error)})."
        else:
            self._unwritten.pop(path, None)
            self.troubles.pop(path, None)

    def catch_up(self) -> None:
        """Try again to write each file that is waiting."""
        for path, data in list(self._unwritten.items()):
            self.write(path, data)
