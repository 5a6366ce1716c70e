"""The secrets of a class: each person's key, and the code that lets a newcomer in."""

import hashlib
import hmac
import re
import secrets
from typing import Final

LONGEST_KEY: Final = 100
_KEY_LETTERS: Final = "abcdefghjkmnpqrstuvwxyz"  # none that is misread as a digit
_CODE_WORDS: Final = """
    acorn amber apple badge basil beach birch brass brick cabin camel cedar chalk cliff cloud coral
    crane daisy delta eagle ember fern field flint frost grape hazel honey ivory jade koala lemon
    lilac lotus mango maple marsh melon mint north oak ocean olive otter panda peach pearl piano
    plum quartz raven river robin sand silk slate stone swan tiger topaz tulip violet wheat zebra
"""


def new_key() -> str:
    """Twelve letters, in groups that can be copied from a slip of paper."""
    groups = ("".join(secrets.choice(_KEY_LETTERS) for _ in range(4)) for _ in range(3))
    return "-".join(groups)


def new_code() -> str:
    """Words that can be read out to a room."""
    words = _CODE_WORDS.split()
    return "-".join(secrets.choice(words) for _ in range(3))


def same_key(given: str, kept: str) -> bool:
    """It takes the same time wherever they differ, and whatever the length of the one that is kept."""
    return hmac.compare_digest(_digest(given.strip()), _digest(kept))


def same_code(given: str, kept: str) -> bool:
    """A code is heard as often as it is read, so its case and what parts its words do not count."""
    return same_key(_as_heard(given), _as_heard(kept))


def _as_heard(code: str) -> str:
    return re.sub(r"[\s-]+", " ", code).strip().casefold()


def _digest(secret: str) -> bytes:
    return hashlib.sha256(secret.encode(errors="replace")).digest()
