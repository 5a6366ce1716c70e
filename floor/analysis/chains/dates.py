"""Dates as exchanges, pandas and spreadsheets write them."""

import calendar
import datetime
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Final, Literal, TypeAlias

from floor.analysis.chains.numbers import read_number
from floor.analysis.chains.table import ChainCell
from floor.basics.errors import InputError, quoted
from floor.basics.series import MONTHS

Order: TypeAlias = Literal["month first", "day first"]
ORDERS: Final[tuple[Order, ...]] = ("month first", "day first")

_MONTH = rf"(?P<month>{'|'.join(MONTHS)})[A-Z]{{0,6}}\.?"
_DAY = r"(?P<day>[0-9]{1,2})(?:ST|ND|RD|TH|\.)?"
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})(?![0-9:])"
_SPELLINGS: Final = [
    re.compile(rf"(?<![0-9A-Z.]){pattern}")
    for pattern in (
        r"(?P<year>[0-9]{4})[-/.](?P<month>[0-9]{1,2})[-/.](?P<day>[0-9]{1,2})(?![0-9])",
        rf"(?P<day>[0-9]{{1,2}})\.(?P<month>[0-9]{{1,2}})\.{_YEAR}",
        rf"(?P<first>[0-9]{{1,2}})[-/](?P<second>[0-9]{{1,2}})[-/]{_YEAR}",
        rf"{_MONTH}[-/ ]+{_DAY}[-/, ]+{_YEAR}",
        rf"{_DAY}[-/ ]*{_MONTH}[-/, ]*{_YEAR}",
        rf"(?P<year>[0-9]{{4}})[-/ ]{_MONTH}[-/ ]{_DAY}",
        r"^(?P<year>20[0-9]{2})(?P<month>[0-9]{2})(?P<day>[0-9]{2})(?![0-9]|\.[0-9]*[1-9])",
    )
]
_ZONED = re.compile(r"[0-9-]{10}[ T][0-9:.]{5,18}[+-][0-9:]{2,5}")
_SPREADSHEET_DAYS = re.compile(r"([3-7][0-9]{4})(?:[.,][0-9]+)?")
_SPREADSHEET_EPOCH: Final = datetime.date(1899, 12, 30)
_UNIX_SECONDS = re.compile(r"([0-9]{10})(?:[0-9]{3}){0,3}(?:\.[0-9]+)?")
_CLOCK = re.compile(r"(?<![0-9:+-])([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:\.[0-9]+)?))? ?([AP]M)?")
_ONLY_A_CLOCK = re.compile(rf"{_CLOCK.pattern}(?: ?[A-Z]{{1,3}})?")
_BARE_COUNT = re.compile("[0-9]{1,9}")
_SECONDS_IN_A_DAY: Final = 86_400
_MOST_DAYS: Final = 10_000
_ROUNDING: Final = 0.02  # of a day, as years written to four decimals have


@lru_cache(maxsize=4_096)
def has_date(text: str) -> bool:
    return _spelt(text) is not None


def _spelt(text: str) -> re.Match[str] | None:
    upper = text[:200].upper()
    for spelling in _SPELLINGS:
        if match := spelling.search(upper):
            return match
    return None


def is_only_a_time(text: str) -> bool:
    """A time of day with no date: `15:59 ET`, or a bare count such as 1559 or milliseconds since midnight."""
    if _BARE_COUNT.fullmatch(text):
        return read_date(text, ORDERS[0]) is None
    return _ONLY_A_CLOCK.fullmatch(text.upper()) is not None


@lru_cache(maxsize=4_096)
def time_of_day(text: str) -> float:
    """The time of day in `text`, or zero. It only puts one file's quotes in order, so a bare count stays as it is."""
    with suppress(ValueError, OverflowError):
        if _ZONED.fullmatch(text):
            return datetime.datetime.fromisoformat(text).timestamp() % _SECONDS_IN_A_DAY
    if seconds := _UNIX_SECONDS.fullmatch(text):
        return int(seconds[1]) % _SECONDS_IN_A_DAY
    if _SPREADSHEET_DAYS.fullmatch(text):
        return float(text.replace(",", ".")) % 1 * _SECONDS_IN_A_DAY
    if _BARE_COUNT.fullmatch(text) and is_only_a_time(text):
        return int(text)
    clock = _CLOCK.search(text[:200].upper())
    if clock is None:
        return 0
    hours = int(clock[1])
    if clock[4]:
        hours = hours % 12 + (12 if clock[4] == "PM" else 0)
    return 3600 * hours + 60 * int(clock[2]) + float(clock[3] or 0)


@lru_cache(maxsize=4_096)
def read_date(text: str, order: Order) -> datetime.date | None:
    """The date in `text`, whatever weekday or time of day goes with it. `order` settles 01/02/2024."""
    with suppress(ValueError, OverflowError):
        if _ZONED.fullmatch(text):  # an American trading day lies within one day of UTC
            return datetime.datetime.fromisoformat(text).astimezone(datetime.UTC).date()
        if days := _SPREADSHEET_DAYS.fullmatch(text):
            return _SPREADSHEET_EPOCH + datetime.timedelta(int(days[1]))
        if seconds := _UNIX_SECONDS.fullmatch(text):
            return datetime.datetime.fromtimestamp(int(seconds[1]), datetime.UTC).date()
        if spelt := _spelt(text):
            return _assemble(spelt.groupdict(), order)
    return None


def only_reading(text: str) -> datetime.date | None:
    """The date in `text`, if it can be read only one way."""
    readings = {day for order in ORDERS if (day := read_date(text, order))}
    return readings.pop() if len(readings) == 1 else None


def _assemble(parts: dict[str, str], order: Order) -> datetime.date:
    if "first" not in parts:
        month, day = parts["month"], parts["day"]
    elif order == "month first":
        month, day = parts["first"], parts["second"]
    else:
        day, month = parts["first"], parts["second"]
    year = int(parts["year"]) + (2000 if len(parts["year"]) == 2 else 0)
    return datetime.date(year, int(month) if month.isdigit() else MONTHS.index(month) + 1, int(day))


def orders_shown_by(texts: Iterable[str]) -> Sequence[Order]:
    """The order that some date allows alone, as 06/18/2011 does. Both, if none does or the dates disagree."""
    shown = set()
    for text in texts:
        possible = [order for order in ORDERS if read_date(text, order)]
        if len(possible) == 1:
            shown.update(possible)
    return list(shown) if len(shown) == 1 else ORDERS


def narrowed(orders: Sequence[Order], keep: Callable[[Order], object]) -> Sequence[Order]:
    """Those of `orders` that pass a test, or all of them if none does."""
    if len(orders) == 1:
        return orders
    return [order for order in orders if keep(order)] or orders


def first_ambiguous(cells: Iterable[ChainCell], orders: Sequence[Order]) -> ChainCell | None:
    for cell in cells:
        if len({read_date(cell.text, order) for order in orders}) > 1:
            return cell
    return None


def orders_that_fit(cells: Iterable[ChainCell], suggestion: str) -> Sequence[Order]:
    """The orders in which every cell is a date. There is at least one."""
    orders: Sequence[Order] = ORDERS
    for line, text in cells:
        orders = [order for order in orders if read_date(text, order)]
        if orders:
            continue
        if any(read_date(text, order) for order in ORDERS):
            cause = "puts day and month in another order than the other dates"
        elif has_date(text):
            cause = "names a day that is not in the calendar"
        else:
            cause = "is not a date"
        raise InputError(f"{quoted(text)} {cause}", suggestion, line=line)
    return orders


def ambiguous(cell: ChainCell, suggestion: str) -> InputError:
    readings = " or ".join(str(read_date(cell.text, order)) for order in ORDERS)
    return InputError(f"{quoted(cell.text)} is ambiguous: it may be {readings}", suggestion, line=cell.line)


@lru_cache(maxsize=1_024)
def whole_days(text: str, days_in_a_unit: int) -> int | None:
    """A count of days or years as days. None if it falls between two, as a count in trading years does."""
    number = read_number(text)
    if number is None or not 0 <= number * days_in_a_unit < _MOST_DAYS:
        return None
    days = number * days_in_a_unit
    return round(days) if abs(days - round(days)) < _ROUNDING else None


def weekday_by(day: datetime.date) -> datetime.date:
    """`day`, or the Friday before it if it falls on a weekend."""
    return day - datetime.timedelta(max(0, day.weekday() - calendar.FRIDAY))
