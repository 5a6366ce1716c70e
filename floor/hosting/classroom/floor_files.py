"""A floor's two files, its journal and its input log, and the market that writes them."""

import os
from codecs import BOM_UTF8
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, Final, NamedTuple

import msgspec

from floor.basics.errors import InputError
from floor.basics.events import Event
from floor.basics.files.folders import unused_name, write_atomically
from floor.basics.files.open_files import PLENTY, open_file_limit
from floor.basics.files.text import reason
from floor.basics.times import MIDNIGHT, SECOND, START_OF_DAY
from floor.basics.why import Phrase
from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import Statement
from floor.hosting.classroom.rounds import Cue, as_lines
from floor.simulation.market.controls import Control
from floor.simulation.market.history import History, Input
from floor.simulation.market.journal import Bookmark, Journal
from floor.simulation.market.market import Market
from floor.simulation.market.state import MarketState

EARLIER_FILES: Final = "earlier"
"""The folder, beside the input logs, that keeps each file which a resumed class has replaced."""
_MOST_DAYS_IN_A_LOG: Final = 1_000
_CHUNK: Final = 1 << 18
_FOR_WRITING: Final = os.O_WRONLY | os.O_CREAT | getattr(os, "O_BINARY", 0)


class GrowingFile:
    """Keeps a file up to date with bytes that its owner holds in memory. A write that fails is made up by the next.

    If a file is there already, it is copied to the folder `earlier` before it is replaced, so nothing is lost. Where
    the system allows few open files, this one is opened only for each write.
    """

    def __init__(self, path: Path, earlier: Path) -> None:
        self.trouble: str | None = None
        """Why the file is not up to date, as a sentence for the trainer."""
        self._path = path
        self._earlier = earlier
        self._is_ours = False
        self._on_disk = 0
        self._descriptor: int | None = None
        self._stays_open = open_file_limit() >= PLENTY

    def catch_up(self, content: bytearray) -> None:
        """Write whatever part of `content` the file does not have yet."""
        if self._on_disk == len(content) and not self.trouble:
            return
        try:
            if self._descriptor is None:
                self._descriptor = self._open(content)
            while self._on_disk < len(content):
                self._on_disk += os.write(self._descriptor, content[self._on_disk : self._on_disk + _CHUNK])
            self.trouble = None
        except OSError as error:
            self.trouble = f"{self._path} cannot be written ({reason(error)})."
        if self.trouble or not self._stays_open:
            self.close()

    def _open(self, content: bytearray) -> int:
        self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)  # a floor's files hold its seed
        if not self._is_ours and os.path.lexists(self._path):
            self._replace_earlier_file(content)
        self._is_ours = True
        descriptor = os.open(self._path, _FOR_WRITING, 0o600)
        self._on_disk = os.lseek(descriptor, 0, os.SEEK_END)  # so a file that has gone meanwhile is written whole
        return descriptor

    def _replace_earlier_file(self, content: bytearray) -> None:
        found = self._path.read_bytes()
        if content.startswith(found):
            return
        copies = self._earlier.glob(f"{self._path.stem}*{self._path.suffix}")
        if not any(copy.stat().st_size == len(found) and copy.read_bytes() == found for copy in copies):
            write_atomically(unused_name(self._earlier / self._path.name), found)
        write_atomically(self._path, bytes(content))

    def close(self) -> None:
        if self._descriptor is not None:
            with suppress(OSError):
                os.close(self._descriptor)
            self._descriptor = None


class LoggedInput(msgspec.Struct, omit_defaults=True):
    """One line of an input log: a statement as text, a control by its name and fields, or only the time reached."""

    at: int
    text: str = ""
    control: str = ""
    fields: dict[str, Any] = {}


class InputLog(History):
    """A class floor's history. It writes each input to a file, and keeps no checkpoints, as a class never rewinds.

    A journal says what the crowd did, but not what it was about to do. The crowd is a function of its seed and of the
    inputs, so running those again brings back the stock's path and the news that were still to come.
    """

    def __init__(self) -> None:
        super().__init__()
        self.file: GrowingFile | None = None
        self.trouble: str | None = None
        self._text = bytearray()
        self._time_written = START_OF_DAY

    def add(self, sent: Input) -> None:
        super().add(sent)
        self._write(_logged(sent))

    def note_time(self, now: int) -> None:
        """Write the time once a second, so that this file alone says how far the day got."""
        if now - self._time_written >= SECOND:
            self._write(LoggedInput(now))

    def _write(self, line: LoggedInput) -> None:
        self._text += msgspec.json.encode(line) + b"\n"
        self._time_written = line.at
        self.flush()

    def flush(self) -> None:
        if self.file:
            self.file.catch_up(self._text)
            self.trouble = self.file.trouble

    def close(self, now: int) -> None:
        if now > self._time_written:
            self._write(LoggedInput(now))
        self.flush()
        if self.file:
            self.file.close()
            self.file = None

    def is_due(self, state: MarketState) -> bool:
        return False

    def keep(self, state: MarketState, logged: int, bookmark: Bookmark) -> None:
        pass


def _logged(sent: Input) -> LoggedInput:
    statement = sent.statement
    if isinstance(statement, Control):
        return LoggedInput(sent.time, control=type(statement).__name__, fields=msgspec.to_builtins(statement))
    return LoggedInput(sent.time, as_lines(statement))


class SavedInputs(NamedTuple):
    cues: list[Cue]
    ends_at: int
    is_damaged: bool


def read_inputs(data: bytes) -> SavedInputs:
    """The inputs in a file's bytes, up to the first line that is damaged."""
    cues, time = [], START_OF_DAY
    *whole_lines, end = data.removeprefix(BOM_UTF8).split(b"\n")  # nobody saw the result of a line that was cut short
    try:
        for line in filter(bytes.strip, whole_lines):
            logged = msgspec.json.decode(line, type=LoggedInput)
            if not time <= logged.at < _MOST_DAYS_IN_A_LOG * MIDNIGHT:
                raise ValueError("time only moves forward")
            if logged.text or logged.control:
                cues.append(Cue(logged.at, _statement(logged)))
            time = logged.at
    except (ValueError, InputError):
        return SavedInputs(cues, time, is_damaged=True)
    return SavedInputs(cues, time, is_damaged=b"\0" in end)


def _statement(logged: LoggedInput) -> Statement:
    for kind in Control.__subclasses__():
        if kind.__name__ == logged.control:
            return msgspec.convert(logged.fields, kind)
    if "\n" in logged.text:  # a task with its goals, which only a whole script can gather
        return parse_script(f"journal 1\n{logged.text}\n").lines[-1][1]
    statement = parse_line(logged.text)
    if statement is None:
        raise ValueError("an input is empty")
    return statement


class FloorFiles(NamedTuple):
    journal: Path
    inputs: Path


class ClassJournal(Journal):
    """The journal of a class's floor, which is written through a `GrowingFile`."""

    def __init__(self, trainee: str) -> None:
        super().__init__(trainee)
        self.file: GrowingFile | None = None

    def flush(self) -> None:
        super().flush()
        if self.file and not self._in_one_go:
            self.file.catch_up(self._text)
            self.trouble = self.file.trouble

    def close(self) -> None:
        super().close()
        if self.file:
            self.file.close()
            self.file = None


class RecordedMarket(Market):
    """A market that writes its inputs beside its journal. Each floor of a class has one."""

    journal: ClassJournal
    history: InputLog

    def __init__(self, trainee: str) -> None:
        # Going live is an input like any other, so that a replayed journal can come before it.
        super().__init__(ClassJournal(trainee), live=False, history=InputLog())

    def keep_in(self, files: FloorFiles) -> None:
        """Write what there is so far, and go on writing. If that fails, `trouble` says why."""
        earlier = files.inputs.with_name(EARLIER_FILES)
        self.history.file = GrowingFile(files.inputs, earlier)
        self.journal.file, self.journal.path = GrowingFile(files.journal, earlier), files.journal
        self.catch_up_files()

    @property
    def trouble(self) -> str | None:
        """Why the files are not up to date."""
        return self.journal.trouble or self.history.trouble

    def catch_up_files(self) -> None:
        self.history.flush()
        self.journal.flush()

    def advance_to(self, time: int) -> list[Event]:
        events = super().advance_to(time)
        self.history.note_time(self.exchange.now)
        return events

    def close(self) -> None:
        super().close()
        self.history.close(self.exchange.now)

    def _record(self, events: list[Event]) -> list[Event]:
        for event in events:
            if event.why and event.why.working:
                event.why.working = tuple(map(_shared, event.why.working))
        return super()._record(events)


def _shared(phrase: Phrase) -> Phrase:
    """One copy of a phrase for all the events that have it, which saves memory in a large class."""
    for fact in phrase.facts.values():
        if type(fact) not in (str, int):
            return phrase
    return _phrase_of(phrase.template, tuple(phrase.facts.items()))


@lru_cache(maxsize=16_384)
def _phrase_of(template: str, facts: tuple[tuple[str, object], ...]) -> Phrase:
    return Phrase(template, dict(facts))
