"""Turning a file's bytes into characters, and saying so when the encoding had to be assumed."""

import codecs
import io
import locale
import os
import re
import sys
import warnings
from contextlib import suppress
from typing import Final

from floor.basics.errors import InputError, quoted

ENCODING_VARIABLE: Final = "FLOOR_ENCODING"
SNIFFED_LENGTH: Final = 4_096

_WESTERN: Final = "cp1252"
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What the surrogateescape error handler leaves for each byte that is not UTF-8.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_ADVICE: Final = f"Save it as UTF-8, or name its encoding, as in {ENCODING_VARIABLE}=cp1251."


class AssumedEncodingWarning(UnicodeWarning):
    """A warning that a file was read in a code page that may not be its own. The message is fit to show a user."""

    def __init__(self, message: str, file: str = "") -> None:
        super().__init__(message)
        self.file = file


def to_characters(data: bytes, file: str = "") -> str:
    """The text in `data`, without a byte-order mark. `file` is its name in an `AssumedEncodingWarning`."""
    if encoding := _wide_encoding(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(encoding).count("\n") + 1
            raise _unknown_encoding(line, _WESTERN) from None
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        sound_part = data[: error.start]
        if _is_unfinished_character(data[error.start :]) and not sound_part.isascii():
            return sound_part.decode("utf-8") + "\ufffd"  # UTF-8 that was cut short, not another encoding
    return _decode_with_code_page(data, file)


def _is_unfinished_character(tail: bytes) -> bool:
    """Whether `tail` is the start of a UTF-8 character, on which a decoder waits for more instead of failing."""
    try:
        return codecs.getincrementaldecoder("utf-8")().decode(tail, final=False) == ""
    except UnicodeDecodeError:
        return False


def not_text(line: int) -> InputError:
    return InputError("this is not a text file", "Save it as plain text.", line=line)


def _wide_encoding(data: bytes) -> str | None:
    """The name of the encoding, if `data` is in UTF-16 or UTF-32."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, mostly-ASCII text in UTF-16 still has a zero in every other byte.
    head = data[:SNIFFED_LENGTH]
    for encoding, high, low in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if high and high.count(0) > 0.8 * len(high) and low.count(0) < 0.1 * len(low):
            return encoding
    return None


def _decode_with_code_page(data: bytes, file: str) -> str:
    """Decode line by line, so that one line pasted from an older program does not garble the UTF-8 of the rest."""
    named = _named_code_page()
    code_page = named or _likeliest_code_page(data)
    lines = []
    first_assumed = 0  # the number of the first line that is not UTF-8
    for number, line in enumerate(io.BytesIO(data), 1):
        if 0 in line:
            raise not_text(number)
        try:
            lines.append(line.decode("utf-8"))
        except UnicodeDecodeError:
            lines.append(_decode_line(line, number, code_page))
            first_assumed = first_assumed or number
    if not named:
        _warn_of_assumption(code_page, file, first_assumed, lines[first_assumed - 1])
    return "".join(lines)


def _named_code_page() -> str | None:
    name = os.environ.get(ENCODING_VARIABLE)
    if not name:
        return None
    with suppress(LookupError, ValueError):
        # Lines are split before they are decoded, which works only where ASCII is left as it is.
        if b"floor\n".decode(name) == "floor\n":
            return codecs.lookup(name).name
    raise InputError(f"{ENCODING_VARIABLE} is {quoted(name)}, which is not a code page", "Use one like cp1251 or gbk.")


def _likeliest_code_page(data: bytes) -> str:
    """The computer's own code page on Windows, if it fits `data`. Otherwise the Western one."""
    if sys.platform == "win32":
        own = locale.getencoding()
        with suppress(LookupError, UnicodeError):
            data.decode(own)
            return own
    return _WESTERN


def _decode_line(line: bytes, number: int, code_page: str) -> str:
    try:
        if code_page == _WESTERN and _is_mostly_utf8(line):
            return _STRAY_BYTE.sub(_western_character, line.decode("utf-8", "surrogateescape"))
        return line.decode(code_page)
    except UnicodeError:
        raise _unknown_encoding(number, code_page) from None


def _is_mostly_utf8(line: bytes) -> bool:
    """Whether a line is UTF-8 with a few stray bytes. Western text is almost never valid UTF-8 by chance."""
    text = line.decode("utf-8", "surrogateescape")
    stray = len(_STRAY_BYTE.findall(text))
    sound = sum(not character.isascii() for character in text) - stray
    return sound > stray


def _western_character(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode(_WESTERN)


def _warn_of_assumption(code_page: str, file: str, number: int, line: str) -> None:
    """Warn that a code page was assumed, quoting a line so that the user can see whether it is garbled."""
    place = f"{file}:{number}: " if file else ""
    assumption = f"this is not UTF-8, so {_familiar_name(code_page)} was assumed: {quoted(line.strip())}"
    warning = AssumedEncodingWarning(f"{place}{assumption}. Is that wrong? {_ADVICE}", file)
    warnings.warn(warning, stacklevel=1)


def _unknown_encoding(line: int, code_page: str) -> InputError:
    return InputError(f"this is not a text file in UTF-8, UTF-16 or {_familiar_name(code_page)}", _ADVICE, line=line)


def _familiar_name(code_page: str) -> str:
    return re.sub("^cp(?=125)", "Windows-", code_page)
