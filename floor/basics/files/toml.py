"""Reading TOML files (venues, keymaps, config) with errors that name the file, the line and the key."""

import re
import tomllib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, Final, TypeVar

from floor.basics.errors import InputError, quoted, unknown
from floor.basics.files.text import plain_punctuation, read_text

T = TypeVar("T")

# Before Python 3.14, tomllib gives the line of a fault only inside its message.
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_ESCAPED = re.compile(r'[\x00-\x1f"\\]')
_TYPE_NAMES: Final[dict[type, str]] = {str: "text in quotes", list: "a list", dict: "a table", bool: "true or false"}


def _load(text: str) -> dict[str, Any]:
    """Parse TOML, taking curly quotes for straight ones unless that would break a string that contains them."""
    try:
        return tomllib.loads(plain_punctuation(text))
    except ValueError:
        with suppress(ValueError):
            return tomllib.loads(text)
        raise


class Document:
    """A TOML file's table and lines. The readers of venues, keymaps and the config use it to place their errors."""

    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self._lines = text.split("\n")
        try:
            self.table: dict[str, Any] = _load(text)
        except (ValueError, RecursionError) as error:
            place = _PLACE.search(str(error))
            line = int(place[1]) if place and place[1] else len(text.rstrip().split("\n"))
            cause = "it is nested too deeply" if isinstance(error, RecursionError) else _PLACE.sub("", str(error))
            suggestion = 'Check its quotes and brackets: a line looks like name = "value".'
            if "\\" in self._lines[line - 1]:
                suggestion = "Put text with a backslash in single quotes: 'C:\\floor\\keys.toml'."
            elif self._lines[line - 1].startswith("```"):
                suggestion = "Remove the ``` lines that were copied with it."
            raise InputError(f"this is not valid TOML: {cause[:100]}", suggestion, file=file, line=line) from None

    @classmethod
    def read(cls, path: str | Path) -> "Document":
        return cls(read_text(path, keep_quotes=True), str(path))

    def at(self, word: str, error: InputError) -> InputError:
        """A copy of `error`, placed on the first line that has `word` outside a comment."""
        as_written = _ESCAPED.split(word[:200])[0]
        mention = re.compile(rf"(?<![\w-]){re.escape(as_written)}(?![\w-])")
        found = (number for number, line in enumerate(self._lines, 1) if mention.search(line.partition("#")[0]))
        return error.within(self.file, next(found, 0))

    def allow_only(self, keys: Iterable[str]) -> None:
        known = list(keys)
        for key in self.table:
            if key not in known:
                raise self.at(key, unknown("key", key, known))

    def get(self, key: str, kind: type[T], default: T) -> T:
        value = self.table.get(key, default)
        if not isinstance(value, kind):
            raise self.at(key, InputError(f"{quoted(key)} has the wrong type", f"It takes {_TYPE_NAMES[kind]}."))
        return value

    def words(self, key: str) -> list[str]:
        """The list of strings under `key`, or an empty list."""
        values = self.get(key, list, [])
        if not all(isinstance(value, str) for value in values):
            raise self.at(key, InputError(f"{quoted(key)} has the wrong type", "It takes a list of names in quotes."))
        return values
