"""Dates as exchanges, pandas and spreadsheets write them."""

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
        rf"(?P<either_way>(?P<month>[0-9]{{1,2}})[-/](?P<day>[0-9]{{1,2}}))[-/]{_YEAR}",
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
    return next(filter(None, (spelling.search(upper) for spelling in _SPELLINGS)), None)


def is_only_a_time(text: str) -> bool:
    """Whether `text` is a time of day with no date: `15:59 ET`, or a count such as 1559 or milliseconds of the day."""
    if _BARE_COUNT.fullmatch(text):
        return read_date(text, ORDERS[0]) is None
    return _ONLY_A_CLOCK.fullmatch(text.upper()) is not None


@lru_cache(maxsize=4_096)
def time_of_day(text: str) -> float:
    """The seconds since midnight in `text`, or zero. A bare count is left as it is, since this only sorts quotes."""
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
            parts = spelt.groupdict()
            if "either_way" in parts and order == "day first":
                parts["day"], parts["month"] = parts["month"], parts["day"]
            return datetime.date(*year_month_day(parts))
    return None


def readings(text: str) -> set[datetime.date]:
    """Every date that `text` could mean: none, one, or two for a date such as 01/02/2024."""
    return {day for order in ORDERS if (day := read_date(text, order))}


def only_reading(text: str) -> datetime.date | None:
    """The date in `text`, if it can be read only one way."""
    days = readings(text)
    return days.pop() if len(days) == 1 else None


def year_month_day(parts: dict[str, str]) -> tuple[int, int, int]:
    """The numbers in a matched date, whose year may have two digits and whose month may be a name."""
    year, month = int(parts["year"]) + (2000 if len(parts["year"]) == 2 else 0), parts["month"]
    return year, int(month) if month.isdigit() else MONTHS.index(month) + 1, int(parts["day"])


def orders_shown_by(texts: Iterable[str]) -> Sequence[Order]:
    """The one order that these dates allow, as 06/18/2011 does. Both orders if none shows it, or they disagree."""
    possible = ([order for order in ORDERS if read_date(text, order)] for text in texts)
    shown = {orders[0] for orders in possible if len(orders) == 1}
    return list(shown) if len(shown) == 1 else ORDERS


def narrowed(orders: Sequence[Order], keep: Callable[[Order], object]) -> Sequence[Order]:
    """The orders that pass a test, or all of them if none does."""
    if len(orders) == 1:
        return orders
    return [order for order in orders if keep(order)] or orders


def first_ambiguous(cells: Iterable[ChainCell], orders: Sequence[Order]) -> ChainCell | None:
    return next((cell for cell in cells if len({read_date(cell.text, order) for order in orders}) > 1), None)


def orders_that_fit(cells: Iterable[ChainCell], suggestion: str) -> Sequence[Order]:
    """The orders in which every cell is a date. Raises InputError if there is none."""
    orders: Sequence[Order] = ORDERS
    for line, text in cells:
        orders = [order for order in orders if read_date(text, order)]
        if orders:
            continue
        if readings(text):
            cause = "puts day and month in another order than the other dates"
        elif has_date(text):
            cause = "names a day that is not in the calendar"
        else:
            cause = "is not a date"
        raise InputError(f"{quoted(text)} {cause}", suggestion, line=line)
    return orders


def settled_order(cells: Iterable[ChainCell], orders: Sequence[Order], suggestion: str) -> Order:
    """The order in which to read these dates. Raises InputError if `orders` leaves one of them with two meanings."""
    if cell := first_ambiguous(cells, orders):
        meanings = " or ".join(str(read_date(cell.text, order)) for order in ORDERS)
        raise InputError(f"{quoted(cell.text)} is ambiguous: it may be {meanings}", suggestion, line=cell.line)
    return orders[0]


@lru_cache(maxsize=1_024)
def whole_days(text: str, days_in_a_unit: int) -> int | None:
    """A count of days or years, in days. None if that is not a whole number, as with a count in trading years."""
    number = read_number(text)
    if number is None or not 0 <= number * days_in_a_unit < _MOST_DAYS:
        return None
    days = number * days_in_a_unit
    return round(days) if abs(days - round(days)) < _ROUNDING else None
