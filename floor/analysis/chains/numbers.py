"""Prices as spreadsheets write them, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Final

from floor.analysis.chains.table import ChainCell, is_blank
from floor.basics.errors import InputError, quoted
from floor.basics.prices import DOLLAR, MAX_DIGITS, Price

_MARK_NAMES: Final = {".": "point", ",": "comma"}
_CURRENCY = re.compile(r"^(?:US)?\$ ?|^USD ?| ?(?:\$|USD)$", re.IGNORECASE)
_NUMBER: Final = {
    mark: re.compile(
        rf"(?=.*[0-9])(?P<sign>[+-]?)(?P<whole>[1-9][0-9]{{0,2}}(?:[{group}' ][0-9]{{3}})+|[0-9]*)"
        rf"(?:[{mark}](?P<decimals>[0-9]*))?(?P<exponent>[eE][+-]?[0-9]{{1,3}})?"
    )
    for mark, group in ((".", ","), (",", "."))
}
_LONGEST: Final = 60
_PLAIN = re.compile(r"[0-9]{1,7}(?:\.[0-9]{1,4})?")
_SIZE_AFTER_A_PRICE = re.compile(r" ?x ?[0-9,]+$")  # 2.00 x 15

PRICE_LIMIT: Final = 10 ** (MAX_DIGITS - 1)
"""The limit on a price, in dollars. It leaves room to mend a price within the language's own limit."""


def _value(text: str, mark: str) -> Decimal | None:
    number = _NUMBER[mark].fullmatch(_CURRENCY.sub("", text)) if len(text) <= _LONGEST else None
    if number is None:
        return None
    sign, whole, decimals, exponent = number.groups("")
    if not (whole or decimals):
        return None
    digits = "".join(filter(str.isdigit, whole))
    return Decimal(f"{sign}{digits}.{decimals}0{exponent}")


def decimal_mark(cells: Iterable[ChainCell], default: str | None) -> str:
    """The decimal mark of the first cell that can be read only one way. 1,250 and 1.250 can be read both ways."""
    doubtful = None
    for cell in cells:
        with_point, with_comma = _value(cell.text, "."), _value(cell.text, ",")
        if (with_point is None) != (with_comma is None):
            return "." if with_comma is None else ","
        if with_point != with_comma and not (default and default in cell.text):
            doubtful = doubtful or cell
    if doubtful:
        cause = f"{quoted(doubtful.text)} is ambiguous: its mark may set off decimals or thousands"
        raise InputError(cause, "Write prices with two decimals.", line=doubtful.line)
    return default or "."


@lru_cache(maxsize=16_384)
def is_number(text: str) -> bool:
    return bool(_PLAIN.fullmatch(text)) or any(_value(text, mark) is not None for mark in _MARK_NAMES)


def has_a_number(cells: Sequence[str]) -> bool:
    return any(map(_PLAIN.fullmatch, cells)) or any(map(is_number, cells))


def read_number(text: str) -> float | None:
    """A cell's rough value, for comparing columns before the file's decimal mark is settled."""
    for mark in _MARK_NAMES:
        if (value := _value(text, mark)) is not None:
            return float(value)
    return None


@lru_cache(maxsize=16_384)
def read_price(text: str, mark: str) -> Price | None:
    """The price in a cell, or None if it is empty. Noise in the far decimals, as in 1.2000000476, is rounded away."""
    if mark == "." and _PLAIN.fullmatch(text):  # the quick way for nearly every cell
        return round(float(text) * DOLLAR)
    if is_blank(text):
        return None
    value = _value(_SIZE_AFTER_A_PRICE.sub("", text), mark)
    if value is None and is_number(text):
        cause = f"{quoted(text)} is ambiguous, since other prices have a decimal {_MARK_NAMES[mark]}"
        raise InputError(cause, "Use one decimal mark throughout.")
    if value is None:
        raise InputError(f"{quoted(text)} is not a price", f"Write a number such as 1{mark}10, or leave it empty.")
    if value < 0:
        raise InputError(f"{quoted(text)} is a negative price", "Write 0, or leave it empty.")
    if value >= PRICE_LIMIT:
        raise InputError(f"{quoted(text)} is too large for a price", f"It must be below {PRICE_LIMIT:,}.")
    return round(value * DOLLAR)
