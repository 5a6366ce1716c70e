"""Reading a call's parameters as programs really write them."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Final, NamedTuple

from floor.basics.errors import InputError, quoted
from floor.basics.prices import DOLLAR, MAX_DIGITS, Price
from floor.exchange.engine.refusals import TICK

LONGEST_VALUE: Final = 2_000
FLOAT_ERROR: Final = 1e-7
"""How far a price may be from the one that was meant, as a share of it. That allows for single precision."""
LEAST_ERROR: Final = 1e-5
"""The error that is always allowed, in price units or shares, for a sum that should have come to a small number."""

_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_TRUTHS: Final = {"1": True, "1.0": True, "true": True, "0": False, "0.0": False, "false": False}


class ValueType(NamedTuple):
    """How one sort of parameter is read, and how OpenAPI describes it."""

    read: Callable[[str], object]
    schema: dict[str, object]


class QueryParameter(NamedTuple):
    """One parameter of one call. The table of calls holds them."""

    name: str
    type: ValueType
    about: str
    required: bool = False


def read_parameters(parameters: tuple[QueryParameter, ...], given: Mapping[str, str]) -> dict[str, object]:
    """Read the parameters that were given. Unknown ones are passed over, since RIT's versions differ in them."""
    values = {}
    for name, value_type, _, required in parameters:
        text = given.get(name, "").strip()
        if len(text) > LONGEST_VALUE:
            raise InputError(f"{name} is too long", f"The limit is {LONGEST_VALUE:,} characters.")
        if text:
            try:
                values[name] = value_type.read(text)
            except InputError as error:
                raise InputError(f"{name}: {error.cause}", error.suggestion) from None
        elif required:
            raise InputError(f"{name} is missing", "Every parameter goes in the query string, even in a POST.")
    return values


def read_number(text: str) -> float:
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{quoted(text)} is not a number")
    number = float(text)
    if abs(number) >= 10**MAX_DIGITS:
        raise InputError(f"{quoted(text)} is too large", f"The limit is {MAX_DIGITS} digits.")
    return number


def read_whole(text: str) -> int:
    """Read a whole number. `100.0` is one, and so is `99.99999999999999`."""
    number = read_number(text)
    if abs(number - round(number)) > LEAST_ERROR:
        raise InputError(f"{quoted(text)} is not a whole number")
    return round(number)


def read_count(text: str) -> int:
    count = read_whole(text)
    if count < 0:
        raise InputError(f"{quoted(text)} is below zero")
    return count


def read_price(text: str) -> Price:
    """Read a price, taking `24.979999999999997` as 24.98. The exchange says whether that is on the series' tick."""
    units = read_number(text) * DOLLAR
    if not math.isclose(units, round(units), rel_tol=FLOAT_ERROR, abs_tol=LEAST_ERROR):
        raise InputError(f"{quoted(text)} is off tick (rule {TICK.id})", TICK.avoid)
    return round(units)


def _read_truth(text: str) -> bool:
    if text.lower() not in _TRUTHS:
        raise InputError(f"{quoted(text)} is neither 1 nor 0")
    return _TRUTHS[text.lower()]


def _read_ids(text: str) -> list[int]:
    return [read_whole(part.strip()) for part in text.split(",") if part.strip()]


def among(*words: str) -> ValueType:
    """The type of a parameter that is one of these words, in any case."""

    def read(text: str) -> str:
        if text.upper() not in words:
            raise InputError(f"{quoted(text)} is not {' or '.join(words)}")
        return text.upper()

    return ValueType(read, {"type": "string", "enum": list(words)})


TEXT: Final = ValueType(str, {"type": "string"})
WHOLE: Final = ValueType(read_whole, {"type": "integer"})
HOW_MANY: Final = ValueType(read_count, {"type": "integer", "minimum": 0})
SECONDS: Final = ValueType(read_number, {"type": "number"})
DOLLARS: Final = ValueType(read_price, {"type": "number"})
DOLLARS_IF_NEEDED: Final = ValueType(str, DOLLARS.schema)
"""A price that is left as text for the call to read. Bots send anything at all as the price of a market order."""
TRUTH: Final = ValueType(_read_truth, {"type": "integer", "enum": [0, 1]})
IDS: Final = ValueType(_read_ids, {"type": "string"})
