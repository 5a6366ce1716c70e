"""Putting keys into narration, which names actions as in `Press {display}`."""

import re
from collections.abc import Iterator, Mapping

_ACTION = re.compile(r"\{([a-z][a-z0-9-]*)\}")


def actions_named(text: str) -> list[str]:
    return _ACTION.findall(text)


def with_keys(text: str, keys: Mapping[str, str]) -> Iterator[tuple[str, bool]]:
    """The text in pieces, each marked as a key or not. Braces round anything else stay as they are."""
    for index, piece in enumerate(_ACTION.split(text)):
        if index % 2 == 0:  # split gives text and names in turn
            yield piece, False
        elif piece in keys:
            yield keys[piece], True
        else:
            yield f"{{{piece}}}", False


def plain_narration(text: str, keys: Mapping[str, str]) -> str:
    """The text with its keys in place, for output that has no styles."""
    return "".join(piece for piece, _ in with_keys(text, keys))
