"""A file of tables as delimited text: each sheet of a workbook, or a text file as it is. Either may be gzipped."""

import csv
import gzip
import io
import json
import re
import subprocess
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final, NamedTuple

from floor.basics.errors import InputError, quoted
from floor.basics.files import sheet_reader
from floor.basics.files.text import MAX_FILE_BYTES, OFFICE_FILES, decode, plain_punctuation, reason

LONGEST_WAIT: Final = 120
"""The most seconds allowed for reading a workbook, since a damaged one can send the reader round in a circle."""

_GZIP_MARK: Final = b"\x1f\x8b"
_OUT_OF_MEMORY = re.compile(b"MemoryError|memory allocation|limit exceeded")  # Python's words, Rust's and calamine's
_FAULTS: Final = {
    "encrypted": ("this workbook is protected by a password", "Save a copy without one."),
    "no workbook": (
        "this is a zip file or a document, not a workbook",
        "Unpack it and name the file inside, or copy its table into a spreadsheet.",
    ),
    "too large": (
        f"this workbook is too large: the limits are {sheet_reader.MOST_CELLS:,} cells, counting the empty ones "
        f"between the rest, and {sheet_reader.MOST_UNPACKED_BYTES >> 20} MB when unpacked",
        "Copy the rows that you need into a new workbook.",
    ),
    "no library": ("workbooks cannot be read without python-calamine", "Install it, or save the sheet as CSV."),
}


class Sheet(NamedTuple):
    """One sheet as delimited text, with a line for each row. The one sheet of a text file has no name."""

    name: str
    text: str


def read_sheets(data: bytes, *, keep_quotes: bool = False, file: str = "") -> list[Sheet]:
    """The sheets that are neither hidden nor empty. The kind of file is judged by `data`, and never by its name."""
    if data.startswith(_GZIP_MARK):
        data = _unpacked(data)
    if not data.startswith(OFFICE_FILES):
        return [Sheet("", decode(data, keep_quotes=keep_quotes, long_lines=True, file=file))]
    sheets = [Sheet(name, _as_delimited(rows)) for name, rows in _cells_of(data).items() if any(map(any, rows))]
    if not sheets:
        raise InputError("every sheet of this workbook is empty or hidden", "Unhide the sheet that you want.")
    return sheets


@contextmanager
def naming_sheet(name: str) -> Iterator[None]:
    """Add the sheet's name to any InputError that is raised inside the block."""
    try:
        yield
    except InputError as error:
        if not name:
            raise
        raise InputError(f"in the sheet {quoted(name)}, {error.cause}", error.suggestion, line=error.line) from None


def _unpacked(data: bytes) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            unpacked = file.read(MAX_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("this gzip file is damaged or cut short", "Fetch it again.") from None
    if len(unpacked) > MAX_FILE_BYTES:
        raise InputError("the file is too large when unpacked", f"The limit is {MAX_FILE_BYTES >> 20} MB.")
    return unpacked


def _cells_of(workbook: bytes) -> dict[str, list[list[str]]]:
    command = [sys.executable, "-P", sheet_reader.__file__]
    try:
        reader = subprocess.run(command, input=workbook, capture_output=True, timeout=LONGEST_WAIT, check=True)
    except subprocess.SubprocessError as error:
        if _OUT_OF_MEMORY.search(getattr(error, "stderr", None) or b""):
            cause = "this workbook needs too much memory: it has a cell far from the rest, or it is damaged"
            raise InputError(cause, _FAULTS["too large"][1]) from None
        cause = "this looks like a workbook, but it is damaged or cut short"
        raise InputError(cause, "Fetch it again, or open it in a spreadsheet and save it as CSV.", line=1) from None
    except OSError as error:
        raise InputError(f"the reader of workbooks cannot start: {reason(error)}", "Save the sheet as CSV.") from None
    reply: dict[str, list[list[str]]] | str = json.loads(reader.stdout)
    if isinstance(reply, str):
        raise InputError(*_FAULTS[reply])
    return reply


def _as_delimited(rows: list[list[str]]) -> str:
    tidy = (list(map(plain_punctuation, row)) for row in rows)
    if len(rows[-1]) == 1:  # a delimited file that a spreadsheet did not split has each whole line in one cell
        return "".join(f"{''.join(row)}\n" for row in tidy)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(tidy)
    return text.getvalue()
