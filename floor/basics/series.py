"""Series: their canonical names, and the other ways that people and programs spell them."""

import calendar
import datetime
import re
from functools import lru_cache
from typing import Final, Literal, TypeAlias

from msgspec import Struct

from floor.basics.errors import InputError, quoted
from floor.basics.prices import DOLLAR, Price, format_price, parse_price
from floor.basics.times import CLOSING_TIME, START_OF_DAY, calendar_date, last_weekday

Right: TypeAlias = Literal["C", "P"]

MONTHS: Final = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
CONTRACT_SIZE: Final = 100
ROUND_LOT: Final = 100
"""The usual unit in which shares are traded."""
MINI_SIZE: Final = 10
MINI_DIGIT: Final = "7"
"""The digit with which OCC ends the root of a mini. Any other digit marks an adjusted contract."""
STRIKES_BELOW: Final = 100_000 * DOLLAR  # an OCC symbol has no room for more

AFTERNOON_ROOTS: Final = {"SPX": "SPXW", "NDX": "NDXP", "RUT": "RUTW"}
"""For an index whose own root settles at the opening, the root that settles at the close."""

# Weekly and p.m.-settled index roots. A rule such as "drop the W" would misread SNOW.
_INDEX_ROOTS: Final = {"SPXW": "SPX", "SPXQ": "SPX", "SPXPM": "SPX", "NDXP": "NDX", "RUTW": "RUT", "VIXW": "VIX"}
_ALWAYS_MORNING: Final = frozenset({"VIX", "VIXW"})
_MORNING_WHEN_MONTHLY: Final = frozenset({*AFTERNOON_ROOTS, "DJX"})

_ROOT = r"(?P<root>[A-Z][A-Z0-9]{0,9}(?:\.[A-Z])?)"
_STRIKE = r"(?P<strike>\$?[0-9][0-9,]{0,11}(?:\.[0-9]{1,6})?|\.[0-9]{1,6})"
_RIGHT = r"(?P<right>CALLS?|PUTS?|C|P)"
_MONTH = rf"(?P<month>{'|'.join(MONTHS)})"
_DAY = r"(?P<day>[0-9]{1,2})"
_YEAR = r"(?P<year>(?:20)?[0-9]{2})"
_YYMMDD = r"(?P<year>[0-9]{2})(?P<month>[0-9]{2})(?P<day>[0-9]{2})"
_MMDDYY = r"(?P<month>[0-9]{2})(?P<day>[0-9]{2})(?P<year>[0-9]{2})"
_SPELLINGS: Final = [
    re.compile(pattern)
    for pattern in (
        rf"{_ROOT} ?{_YYMMDD}{_RIGHT}(?P<mills>[0-9]{{8}})",
        rf"{_ROOT} ?{_YYMMDD}{_RIGHT}{_STRIKE}",
        _ROOT,
        # A stock on one of several markets: CRZY_M. Letters alone follow, so that it is never TD Ameritrade's option.
        r"(?P<root>[A-Z][A-Z0-9]{0,9}_[A-Z]{1,4})",
        rf"(?:{_ROOT} )?(?P<year>[0-9]{{4}})-(?P<month>[0-9]{{2}})-(?P<day>[0-9]{{2}}) {_STRIKE} ?{_RIGHT}",
        rf"(?:{_ROOT} )?{_DAY} ?{_MONTH} (?:{_YEAR} )?{_STRIKE} ?{_RIGHT}",
        rf"(?:{_MONTH} )?{_STRIKE} ?{_RIGHT}",
        rf"{_ROOT} (?:{_MONTH} )?{_STRIKE} ?{_RIGHT}",
        # TD Ameritrade: XYZ_101504C50
        rf"{_ROOT}_{_MMDDYY}{_RIGHT}{_STRIKE}",
        # Bloomberg: XYZ US 10/15/04 C50 Equity
        rf"{_ROOT} (?:US )?(?P<month>[0-9]{{1,2}})/{_DAY}/{_YEAR} {_RIGHT}{_STRIKE}(?: EQUITY| INDEX)?",
        # A thinkorswim position: XYZ 100 (Weeklys) 15 OCT 04 50 CALL
        rf"{_ROOT} (?P<shares>[0-9]{{1,4}}) (?P<cycle>\([A-Z]+\) )?{_DAY} {_MONTH} {_YEAR} "
        rf"(?:\[(?P<settles>[AP]M)\] )?{_STRIKE} {_RIGHT}",
    )
]


class UnknownSpellingError(InputError):
    """The error for text that fits no spelling of a series. A chain's reader then tries spellings of its own."""


class Series(Struct, frozen=True):
    """An option, or a stock, which has only a name and a root. The listing keeps a book for each."""

    name: str
    root: str
    expiry: datetime.date | None = None
    right: Right | None = None
    strike: Price = 0

    @property
    def underlying(self) -> str:
        return underlying_of(self.root) if self.right else self.root

    @property
    def is_mini(self) -> bool:
        return self.right is not None and self.root.endswith(MINI_DIGIT)

    @property
    def is_adjusted(self) -> bool:
        """Whether a split or a merger has changed what the option delivers. The symbol does not say how."""
        return self.right is not None and self.root[-1].isdigit() and not self.is_mini

    @property
    def is_standard(self) -> bool:
        return not (self.is_mini or self.is_adjusted)

    @property
    def multiplier(self) -> int:
        """The shares that one contract, or one share, stands for."""
        if self.right is None:
            return 1
        return MINI_SIZE if self.is_mini else CONTRACT_SIZE

    @property
    def lot(self) -> int:
        """The usual unit of trading: one contract, or a round lot of a stock."""
        return 1 if self.right else ROUND_LOT

    @property
    def settlement_time(self) -> int:
        """The time at which an expiring option's value is fixed: the opening for an a.m. series, or the close."""
        if self.root in _ALWAYS_MORNING:
            return START_OF_DAY
        # Some vendors list an index's weeklies under its own root, though they settle at the close.
        if self.root in _MORNING_WHEN_MONTHLY and self.expiry and _is_monthly(self.expiry):
            return START_OF_DAY
        return CLOSING_TIME

    @property
    def expires_at(self) -> tuple[datetime.date, int]:
        """The day and time of expiry, by which series are compared. A stock outlasts every option."""
        return self.expiry or datetime.date.max, self.settlement_time

    @property
    def last_day(self) -> datetime.date:
        """The last weekday on or before the expiry date, after whose clearing an option is gone."""
        return last_weekday(self.expiry or datetime.date.max)

    @property
    def label(self) -> str:
        """The series as a trader says it, such as `Oct 50 Call`."""
        if self.expiry is None:
            return self.name
        month = MONTHS[self.expiry.month - 1].title()
        return f"{month} {format_strike(self.strike)} {'Call' if self.right == 'C' else 'Put'}"

    @property
    def in_full(self) -> str:
        """The whole series as a broker's ticket writes it, such as `XYZ 15 Oct 04 50 C`."""
        if self.expiry is None:
            return self.name
        month, strike, _ = self.label.split()
        return f"{self.root} {self.expiry.day} {month} {self.expiry:%y} {strike} {self.right}"

    def intrinsic(self, spot: Price) -> Price:
        """What the series is worth at expiry with its underlying at `spot`."""
        if self.right is None:
            return spot
        return max(0, spot - self.strike if self.right == "C" else self.strike - spot)


class Spelling(Struct, frozen=True):
    """As much of a series as some text gave, for the listing to look up. What the text left out is None."""

    root: str | None
    year: int | None = None
    month: int | None = None
    day: int | None = None
    right: Right | None = None
    strike: Price = 0

    def whole(self) -> Series | None:
        """The series, if the text left nothing out."""
        if self.root and self.right is None:
            return stock(self.root)
        if self.root and self.right and self.year and self.month and self.day:
            return option(self.root, datetime.date(self.year, self.month, self.day), self.right, self.strike)
        return None

    def fits(self, series: Series) -> bool:
        expiry = series.expiry
        return (
            expiry is not None
            and (self.right, self.strike) == (series.right, series.strike)
            and self.root in (None, series.root)
            and self.year in (None, expiry.year)
            and self.month in (None, expiry.month)
            and self.day in (None, expiry.day)
        )


def option(root: str, expiry: datetime.date, right: Right, strike: Price) -> Series:
    return Series(f"{root}{expiry:%y%m%d}{right}{format_strike(strike)}", root, expiry, right, strike)


def stock(symbol: str) -> Series:
    return Series(symbol, symbol)


def underlying_of(root: str) -> str:
    """The stock or index behind an option root. A final digit marks a mini or an adjusted contract."""
    root = root.rstrip("0123456789")
    return _INDEX_ROOTS.get(root, root)


def format_strike(strike: Price) -> str:
    return format_price(strike).rstrip("0").rstrip(".")


def _is_monthly(expiry: datetime.date) -> bool:
    """Whether a date is the third Friday, the Thursday before (for a holiday) or the Saturday after (an old custom)."""
    days_to_friday = calendar.FRIDAY - expiry.weekday()
    return abs(days_to_friday) <= 1 and 15 <= expiry.day + days_to_friday <= 21


@lru_cache(maxsize=16_384)
def parse_spelling(text: str) -> Spelling:
    """Read a series in any spelling of the language, short forms included."""
    parts = _split(text)
    if not parts.get("right"):
        return Spelling(parts["root"])
    strike = _strike(parts, text)
    year, month, day = _expiry(parts, text)
    right: Right = "C" if parts["right"].startswith("C") else "P"
    root = _root_of_position(parts, text) if parts.get("shares") else parts.get("root")
    return Spelling(root, year, month, day, right, strike)


def _split(text: str) -> dict[str, str]:
    tidy = " ".join(text.upper().split()).removeprefix("O:").removeprefix("-")
    if tidy[:1] == "." and tidy[1:2].isalpha():
        tidy = tidy[1:]
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(tidy):
            return match.groupdict()
    raise UnknownSpellingError(
        f"{quoted(text)} is not a series", "Write XYZ041015C50, XYZ OCT 50C, 50C or a stock symbol."
    )


def _strike(parts: dict[str, str], text: str) -> Price:
    strike = int(parts["mills"]) * DOLLAR // 1000 if parts.get("mills") else parse_price(parts["strike"])
    if strike == 0:
        raise InputError(f"{quoted(text)} has a strike of zero", "A strike is above zero.")
    if strike >= STRIKES_BELOW:
        raise InputError(f"{quoted(text)} has a strike of {STRIKES_BELOW // DOLLAR:,} or more", "Check its digits.")
    return strike


def _expiry(parts: dict[str, str], text: str) -> tuple[int | None, int | None, int | None]:
    year = month = day = None
    if parts.get("year"):
        year = int(parts["year"]) + (2000 if len(parts["year"]) == 2 else 0)
        if not 2000 <= year <= 2099:
            raise InputError(f"{quoted(text)} expires in {year}", "A series name holds the years 2000 to 2099.")
    if parts.get("month"):
        month = int(parts["month"]) if parts["month"].isdigit() else MONTHS.index(parts["month"]) + 1
    if parts.get("day") and month is not None:
        day = calendar_date(year or 2000, month, int(parts["day"]), text).day
    return year, month, day


def _root_of_position(parts: dict[str, str], text: str) -> str:
    """The root of a thinkorswim position, worked out from its underlying, its shares and the tags beside them."""
    root, shares = parts["root"], int(parts["shares"])
    if shares == MINI_SIZE:
        return root.removesuffix(MINI_DIGIT) + MINI_DIGIT
    if shares != CONTRACT_SIZE:
        cause = f"{quoted(text)} is a contract for {shares} shares"
        raise InputError(cause, f"A contract here is for {CONTRACT_SIZE}, or a mini for {MINI_SIZE}.")
    if parts["settles"] == "PM" or (parts["cycle"] and not parts["settles"]):
        return AFTERNOON_ROOTS.get(root, root)
    return root


def parse_series(text: str) -> Series:
    """Read a series that is spelt in full."""
    series = parse_spelling(text).whole()
    if series is None:
        raise InputError(f"{quoted(text)} is only part of a series", "Give root, date and strike: XYZ041015C50.")
    return series
