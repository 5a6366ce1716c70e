"""The options that a user can give when importing a chain."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from floor.analysis.chains import dates
from floor.analysis.chains.headings import ColumnChoice, parse_column_choice
from floor.analysis.chains.numbers import PRICE_LIMIT
from floor.analysis.chains.symbols import read_ticker
from floor.basics.errors import InputError, quoted
from floor.basics.prices import DOLLAR, Price, parse_price
from floor.basics.times import parse_date

T = TypeVar("T")


@dataclass(frozen=True)
class ImportOptions:
    """The options of `floor import` and `--chain`, read and checked. Each step of an import consults them."""

    date: datetime.date | None
    underlying: Price | None
    symbol: str | None
    expiry: datetime.date | None
    columns: tuple[ColumnChoice, ...]


def parse_options(
    *,
    date: str | None = None,
    underlying: str | None = None,
    symbol: str | None = None,
    expiry: str | None = None,
    columns: Sequence[str] = (),
) -> ImportOptions:
    """Read and check the options as the user typed them."""
    return ImportOptions(
        date=None if date is None else _read("--date", _date, date),
        underlying=None if underlying is None else _read("--underlying", _price, underlying),
        symbol=None if symbol is None else _read("--symbol", _ticker, symbol),
        expiry=None if expiry is None else _read("--expiry", _date, expiry),
        columns=tuple(_read("--column", parse_column_choice, text) for text in columns),
    )


def _read(flag: str, parse: Callable[[str], T], text: str) -> T:
    try:
        return parse(text.strip())
    except InputError as error:
        raise error.within(flag) from None


def _date(text: str) -> datetime.date:
    """Read a date in any spelling that has only one meaning, since people copy it from the file."""
    return (dates.has_date(text) and dates.only_reading(text)) or parse_date(text)


def _price(text: str) -> Price:
    price = parse_price(text)
    if not 0 < price < PRICE_LIMIT * DOLLAR:
        raise InputError(f"{quoted(text)} is out of range", f"Give a price above 0 and below {PRICE_LIMIT:,}.")
    return price


def _ticker(text: str) -> str:
    ticker = read_ticker(text)
    if ticker is None:
        raise InputError(f"{quoted(text)} is not a ticker", "Write the underlying's symbol, such as XYZ.")
    return ticker
