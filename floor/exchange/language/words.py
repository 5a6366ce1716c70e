"""Reading the parts of a line: names, switches, `key=value` pairs and quoted text."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import Final, TypeVar

from floor.basics.errors import InputError, printable, quoted, unknown
from floor.basics.series import parse_spelling

W = TypeVar("W", bound=str)

LONGEST_NAME: Final = 40
LONGEST_ID: Final = 60  # more than a name, because the exchange makes ids out of names
MOST_WORDS_IN_A_SERIES: Final = 9
_SPACED_DATE = re.compile(r"(?<= )([0-9]{1,2}) / ([0-9]{1,2}) / ([0-9]{2,4})(?= [cp][a-z]*[0-9.])")
_CLOSING_QUOTE = re.compile(r'"[ \t]*(?:#|$)')


def marks_in(text: str) -> str:
    """The accents and vowel signs in `text`, for a pattern to allow in a word. `\\w` matches none of them."""
    if text.isascii():
        return ""
    return "".join(sorted({character for character in text if unicodedata.category(character) in ("Mn", "Mc")}))


def _name(text: str, what: str, longest: int, also: str = "") -> str:
    if len(text) > longest or not (text.isalnum() or re.fullmatch(rf"[\w{also}][\w{also}{marks_in(text)}.:-]*", text)):
        raise InputError(f"{quoted(text)} cannot be {what}", f"Use up to {longest} letters, digits and hyphens.")
    return text


@lru_cache(maxsize=1_024)
def member_name(text: str) -> str:
    name = text.upper()
    if marks_in(name):  # a letter with an accent is the same letter, whether it is typed as one character or two
        name = unicodedata.normalize("NFC", name)
    return _name(name, "a member's name", LONGEST_NAME)


def order_id(text: str) -> str:
    """Read an order's id, in lower case. It may hold escapes such as `%40`, and in a class begins with `MEMBER:`."""
    longest = LONGEST_ID + (LONGEST_NAME + 1 if ":" in text else 0)
    return _name(text.lower(), "an order id", longest, also="%")


@lru_cache(maxsize=16_384)
def series_text(text: str) -> str:
    """The canonical name if the text gives a whole series; otherwise the short form, for the floor to look up."""
    whole = parse_spelling(text).whole()
    return whole.name if whole else text.upper()


def spaced(words: list[str]) -> list[str]:
    """Words in lower case, with each `@` and `/` standing alone, except in the date of `XYZ 10/15/04 C50`."""
    text = " ".join(words).lower().replace("@", " @ ").replace("/", " / ")
    return _SPACED_DATE.sub(r"\1/\2/\3", text).split()


def one_of(word: str, choices: Collection[W], what: str) -> W:
    for choice in choices:
        if choice == word.lower():
            return choice
    raise unknown(what, word, choices)


def switch(word: str) -> bool:
    return one_of(word, ("on", "off"), "switch") == "on"


def options(words: Sequence[str], names: Collection[str]) -> dict[str, str]:
    """Read `name=value` words."""
    found: dict[str, str] = {}
    for word in words:
        name, _, value = word.partition("=")
        name = one_of(name, names, "option")
        if not value:
            raise InputError(f"{name} needs a value", f"Write {name}=VALUE, with no spaces.")
        if name in found:
            raise InputError(f"{name} is given twice", "Give it once.")
        found[name] = value
    return found


def seat_named(given: dict[str, str]) -> str | None:
    """The member in a line's `seat=` option, if it has one."""
    return member_name(given["seat"]) if "seat" in given else None


def only_seat(words: Sequence[str]) -> str | None:
    """The member in `seat=`, on a line that takes no other option."""
    return seat_named(options(words, ("seat",)))


def split_line(line: str) -> tuple[list[str], str | None]:
    """A line's words, and the quoted text that ends it if there is any. The comment is dropped."""
    head, quote, tail = line.partition('"')
    if "#" in head or not quote:
        return head.partition("#")[0].split(), None
    closing = _CLOSING_QUOTE.search(tail)
    if closing is None:
        if '"' in tail:
            raise InputError("there is more after the quoted text", "The text comes last on its line.")
        raise InputError("the quoted text is not closed", 'End it with ".')
    return head.split(), tidy_text(tail[: closing.start()])


def tidy_text(text: str) -> str:
    """Text as a script can hold it: on one line, harmless to a terminal, and with no quote that would end it early."""
    return re.sub(r'"(?= ?#)', "'", printable(" ".join(text.split())))


def in_quotes(text: str) -> str:
    return f'"{tidy_text(text)}"'
