"""A program's view of a seat, to JSON and back. Prices and times travel as text, as in `floor run --json`."""

from collections.abc import Callable, Mapping
from typing import Any, Final, TypeVar

import msgspec

from floor.basics.prices import format_price, parse_price
from floor.basics.times import format_time, parse_time

Kind = TypeVar("Kind")

_PRICES: Final = ("price", "average_price", "arrival_price", "waiting_cost")
_TIMES: Final = ("at", "due", "deadline", "until")
_WRITERS: Final = dict.fromkeys(_PRICES, format_price) | dict.fromkeys(_TIMES, format_time)
_READERS: Final = dict.fromkeys(_PRICES, parse_price) | dict.fromkeys(_TIMES, parse_time)


def as_reply(kind: type[Kind], value: msgspec.Struct, **more: object) -> Kind:
    """The reply of this kind that holds a value's fields, and any others that are given."""
    return msgspec.convert(_converted(msgspec.to_builtins(value), _WRITERS) | more, kind)


def from_reply(kind: type[Kind], reply: dict[str, Any]) -> Kind:
    """The value that a decoded reply holds. Fields that this kind does not have are passed over."""
    return msgspec.convert(_converted(reply, _READERS), kind)


def _converted(fields: dict[str, Any], ways: Mapping[str, Callable[[Any], Any]]) -> dict[str, Any]:
    return {name: ways[name](value) if name in ways and value is not None else value for name, value in fields.items()}
