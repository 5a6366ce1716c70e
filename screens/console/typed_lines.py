"""The lines that have been typed in the console and not undone, and saving them."""

import contextlib
import os
from pathlib import Path
from typing import NamedTuple

from floor.basics.commands import Command, Venue
from floor.basics.errors import InputError, quoted
from floor.basics.events import Event
from floor.basics.files.text import reason
from floor.exchange.language.printer import to_line
from floor.exchange.language.statements import Statement
from floor.simulation.market.history import Moment


class TypedLine(NamedTuple):
    before: Moment
    statement: Statement
    events: list[Event]


class TypedLines:
    """The console's lines so far, for `undo`, `expect` and `save`."""

    def __init__(self, opening: list[Statement]) -> None:
        self._opening = opening
        self.lines: list[TypedLine] = []

    def last_events(self) -> list[Event]:
        """The events of the last command, against which an expectation is checked."""
        for line in reversed(self.lines):
            if isinstance(line.statement, Command):
                return line.events
        raise InputError("there is no command for this expectation to check", "Type the command first.")

    def script(self) -> str:
        statements = [*self._opening, *(line.statement for line in self.lines)]
        commands = [index for index, statement in enumerate(statements) if isinstance(statement, Command)]
        if len(self._opening) == 1 and commands[1:] and isinstance(statements[commands[1]], Venue):
            del statements[0]  # the venue that the console began with was never used
        return "".join(f"{to_line(statement)}\n" for statement in statements)


def save_new(name: str, text: str) -> Path:
    """Write a file that does not exist yet: all of it, or nothing."""
    path = Path(os.path.expanduser(name))
    try:
        file = path.open("xb")
    except FileExistsError:
        raise InputError(f"{quoted(name)} already exists", "Nothing is overwritten: choose another name.") from None
    except (OSError, ValueError) as error:
        raise _unwritable(name, error) from None
    try:
        with file:
            file.write(text.encode())
    except OSError as error:
        with contextlib.suppress(OSError):
            path.unlink()
        raise _unwritable(name, error) from None
    return path


def _unwritable(name: str, error: Exception) -> InputError:
    return InputError(f"{quoted(name)} cannot be written: {reason(error)}", "Choose another name or folder.")
