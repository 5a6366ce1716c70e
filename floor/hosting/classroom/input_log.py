"""The file of a floor's inputs, from which its day can be run again with the same crowd.

A journal says what the crowd did, but not what it was about to do. The crowd is a function of its seed and of what
people sent and when, so running those inputs again brings back the stock's path and the news that were still to come.
"""

from codecs import BOM_UTF8
from typing import Any, NamedTuple

import msgspec

from floor.basics.errors import InputError
from floor.basics.times import MIDNIGHT, SECOND, START_OF_DAY
from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import Statement
from floor.hosting.classroom.growing_file import GrowingFile
from floor.hosting.classroom.rounds import Cue, as_lines
from floor.simulation.market.controls import Control
from floor.simulation.market.history import History, Input
from floor.simulation.market.journal import Bookmark
from floor.simulation.market.state import MarketState


class LoggedInput(msgspec.Struct, omit_defaults=True):
    """One line of the file: a statement in the language, a control by its name and fields, or only the time reached."""

    at: int
    text: str = ""
    control: str = ""
    fields: dict[str, Any] = {}


class InputLog(History):
    """A class floor's history. It writes each input to a file, and keeps no checkpoints, as a class never rewinds."""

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
            if not time <= logged.at < MIDNIGHT:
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
