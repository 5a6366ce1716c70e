"""The people in a class: their names, their members' names, their keys, and who is here."""

import hashlib
import hmac
import re
import secrets
import time
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Final

from msgspec import Struct

from floor.basics.errors import InputError, quoted
from floor.basics.roles import Role
from floor.exchange.language.grammar import RESERVED, USAGE, VERBS
from floor.exchange.language.words import marks_in, tidy_text

LONGEST_PERSONAL_NAME: Final = 60
LONGEST_MEMBER_NAME: Final = 24
REMOVED: Final = "the trainer has removed you from the class"
MESSAGE_LASTS_SECONDS: Final = 60
LONGEST_KEY: Final = 100
_KEY_LETTERS: Final = "abcdefghjkmnpqrstuvwxyz"  # none that is misread as a digit
_CODE_WORDS: Final = """
    acorn amber apple badge basil beach birch brass brick cabin camel cedar chalk cliff cloud coral
    crane daisy delta eagle ember fern field flint frost grape hazel honey ivory jade koala lemon
    lilac lotus mango maple marsh melon mint north oak ocean olive otter panda peach pearl piano
    plum quartz raven river robin sand silk slate stone swan tiger topaz tulip violet wheat zebra
"""
_LEFT_OUT = re.compile("['\ufe00-\ufe0f\U000e0100-\U000e01ef]")  # apostrophes, and unseen marks that choose a glyph


class Person(Struct, eq=False):
    """Someone on the roster, or who has joined with the code. The class's record holds them."""

    name: str
    key: str
    member: str = ""
    role: Role | None = None
    """The role that the roster or the trainer has given them. With none, each round deals them one."""
    floor_number: int | None = None
    removed: bool = False

    def __repr__(self) -> str:
        return f"Person({self.name!r})"  # so that no error message can show a key


def personal_name(text: str) -> str:
    """A name as it is kept and shown."""
    name = unicodedata.normalize("NFC", " ".join(_without_joiners(text).split()))
    if not name:
        raise InputError("the name is missing")
    if len(name) > LONGEST_PERSONAL_NAME:
        raise InputError(f"the name {quoted(name)} is too long", f"The limit is {LONGEST_PERSONAL_NAME} characters.")
    if not name.isprintable():
        raise InputError(f"the name {quoted(name)} holds a character that cannot be shown")
    return tidy_text(name)


def same_name(one: str, other: str) -> bool:
    return _folded(one) == _folded(other)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", " ".join(_without_joiners(name).split())).casefold()


def _without_joiners(text: str) -> str:
    """Text without the invisible marks that shape the letters of some scripts, such as Persian."""
    return "".join(character for character in text if unicodedata.category(character) != "Cf")


def member_for(name: str, taken: Collection[str]) -> str:
    """A member's name for a person: theirs in upper case, as one word that is neither reserved nor taken."""
    # An order's id is its member's name in lower case, so the name must survive being lowered and raised.
    capitals = unicodedata.normalize("NFC", _LEFT_OUT.sub("", name).upper().lower().upper())
    words = re.findall(rf"\w[\w{marks_in(capitals)}]*", capitals.replace("_", " "))
    stem = _shortened("-".join(words)).rstrip("-") or "TRADER"
    member, number = stem, 1
    while member in taken or _is_a_word_of_the_language(member.lower()):
        number += 1
        member = f"{stem}-{number}"
    return member


def _shortened(name: str) -> str:
    """Cut a member's name to length, without parting a letter from its accent or vowel sign."""
    end = LONGEST_MEMBER_NAME
    while marks_in(name[end : end + 1]):
        end -= 1
    return name[:end]


def _is_a_word_of_the_language(word: str) -> bool:
    return word in RESERVED or word in USAGE or word in VERBS or word == "all"  # as in the trainer's `tell all`


@dataclass
class Attendance:
    """One person's presence in this run of the host. The classroom keeps one for each, and screens read it."""

    links: int = 0
    """How many of their screens and programs are connected."""
    last_active: float = field(default_factory=time.monotonic)
    _message: str = ""
    _told_at: float = 0

    @property
    def here(self) -> bool:
        return self.links > 0

    def note_activity(self) -> None:
        self.last_active = time.monotonic()

    @property
    def idle_seconds(self) -> float:
        return time.monotonic() - self.last_active

    def tell(self, message: str) -> None:
        self._message, self._told_at = message, time.monotonic()

    @property
    def message(self) -> str:
        """The trainer's latest message to this person, while it is fresh."""
        return self._message if time.monotonic() - self._told_at < MESSAGE_LASTS_SECONDS else ""


def new_key() -> str:
    """A person's key: twelve letters, in groups that can be copied from a slip of paper."""
    groups = ("".join(secrets.choice(_KEY_LETTERS) for _ in range(4)) for _ in range(3))
    return "-".join(groups)


def new_code() -> str:
    """A class's code: three words that can be read out to a room."""
    words = _CODE_WORDS.split()
    return "-".join(secrets.choice(words) for _ in range(3))


def same_key(given: str, kept: str) -> bool:
    """Compare two keys, in a time that reveals neither where they differ nor the length of the one that is kept."""
    return hmac.compare_digest(_digest(given.strip()), _digest(kept))


def same_code(given: str, kept: str) -> bool:
    """Compare two codes. A code is often only heard, so case and the separators between its words do not count."""
    return same_key(_as_heard(given), _as_heard(kept))


def _as_heard(code: str) -> str:
    return re.sub(r"[\s-]+", " ", code).strip().casefold()


def _digest(secret: str) -> bytes:
    return hashlib.sha256(secret.encode(errors="replace")).digest()
