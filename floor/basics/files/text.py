"""Reading text files, so that a file reads the same whichever editor saved it."""

import re
import string
import sys
from pathlib import Path
from typing import BinaryIO, Final

from floor.basics.errors import InputError
from floor.basics.files.encodings import SNIFFED_LENGTH, not_text, to_characters

MAX_FILE_BYTES: Final = 256 * 1024 * 1024
MAX_LINE_LENGTH: Final = 200_000
STANDARD_INPUT: Final = "-"
OFFICE_FILES: Final = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""How zip files begin, and the compound files of older Office programs."""

_LOOKALIKES: Final = {
    " ": "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000",
    "-": "\u2010\u2011\u2012\u2013\u2212",
    "": "\u00ad\u200b\u200e\u200f\u2060\ufeff",
    # Full-width forms, as an East Asian keyboard types them.
    **{plain: chr(ord(plain) + 0xFEE0) for plain in string.ascii_letters + string.digits + ".@/="},
}
_CURLY: Final = {'"': "\u201c\u201d\u201e\u201f", "'": "\u2018\u2019\u201a\u201b"}
_PLAIN_BUT_QUOTES: Final = {ord(odd): plain for plain, odds in _LOOKALIKES.items() for odd in odds}
_PLAIN: Final = _PLAIN_BUT_QUOTES | {ord(odd): plain for plain, odds in _CURLY.items() for odd in odds}
_CONTROLS = re.compile(r"[\x01-\x08\x0e-\x1a\x1c-\x1f]")


def display_name(path: str | Path) -> str:
    return "standard input" if path == STANDARD_INPUT else str(path)


def read_text(path: str | Path, *, keep_quotes: bool = False) -> str:
    """The text of a file, or of standard input for `-`, with plain punctuation and `\\n` line ends."""
    try:
        return decode(read_bytes(path), keep_quotes=keep_quotes, file=display_name(path))
    except InputError as error:
        raise error.within(display_name(path)) from None


def read_bytes(path: str | Path) -> bytes:
    try:
        if path == STANDARD_INPUT:
            if sys.stdin is None:
                raise InputError("it is closed", "Name a file instead.")
            return _read_at_most(sys.stdin.buffer)
        if Path(path).is_dir():
            raise InputError("this is a folder", "Name a file inside it.")
        if Path(path).stat().st_size > MAX_FILE_BYTES:
            raise _too_large()
        with Path(path).open("rb") as file:
            return _read_at_most(file)
    except FileNotFoundError:
        raise InputError("there is no such file", "Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"it cannot be read: {reason(error)}", "Check the name and the permissions.") from None


def _read_at_most(file: BinaryIO) -> bytes:
    chunks, size = [], 0
    while chunk := file.read(1 << 20):
        chunks.append(chunk)
        size += len(chunk)
        if size > MAX_FILE_BYTES:
            raise _too_large()
    return b"".join(chunks)


def _too_large() -> InputError:
    return InputError("the file is too large", f"The limit is {MAX_FILE_BYTES >> 20} MB.")


def reason(error: Exception) -> str:
    """What the system said went wrong, without its number."""
    return str(getattr(error, "strerror", None) or error).lower()


def decode(data: bytes, *, keep_quotes: bool = False, long_lines: bool = False, file: str = "") -> str:
    """The text in `data`, as `read_text` gives it. `file` is its name in a warning about its encoding."""
    if data.startswith(OFFICE_FILES):
        cause = "this is not a text file but a workbook, a document or a zip file"
        raise InputError(cause, "Save it as CSV or plain text.", line=1)
    text = to_characters(data, file).removesuffix("\x1a")  # the end-of-file mark of old Windows tools
    head = text[:SNIFFED_LENGTH]
    if "\x00" in text or len(_CONTROLS.findall(head)) > 2 + len(head) // 50:
        raise not_text(text.count("\n", 0, text.find("\x00") + 1) + 1)
    text = plain_punctuation(text, keep_quotes=keep_quotes)
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    if not long_lines:
        split_lines(text)
    return text


def split_lines(text: str) -> list[str]:
    """The lines of `text`. Raises InputError if one is too long."""
    lines = text.split("\n")
    if max(map(len, lines)) > MAX_LINE_LENGTH:
        number = next(number for number, line in enumerate(lines, 1) if len(line) > MAX_LINE_LENGTH)
        raise InputError("the line is too long", f"The limit is {MAX_LINE_LENGTH:,} characters.", line=number)
    return lines


def plain_punctuation(text: str, *, keep_quotes: bool = False) -> str:
    """Undo what a word processor does to spaces, quotes and minus signs."""
    return text if text.isascii() else text.translate(_PLAIN_BUT_QUOTES if keep_quotes else _PLAIN)
