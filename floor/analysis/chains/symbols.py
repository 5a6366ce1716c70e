"""The series, ticker or right that a cell of a chain names."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import Final

from floor.analysis.chains.dates import year_month_day
from floor.analysis.chains.headings import letters
from floor.analysis.chains.table import TRUTH
from floor.basics.errors import InputError, quoted
from floor.basics.prices import DOLLAR, Price
from floor.basics.series import MONTHS, Right, Series, UnknownSpellingError, format_strike, parse_series, stock
from floor.basics.times import calendar_date

_OCC = re.compile(r"([A-Z][A-Z0-9]{0,5} *[0-9]{6}[CP])([0-9]{8})")
# As in `04 Oct 50.00 (XYZ0415J50-E)`: year, day, a letter for the month and right, strike, and perhaps an exchange.
_OLD_CBOE = re.compile(r"(?:.*\()?([A-Z]{1,6}[0-9]?)([0-9]{2})([0-9]{2})([A-X])([0-9.]+)(?:-[A-Z0-9])?\)?")
_MONTH_LETTERS: Final = {"C": "ABCDEFGHIJKL", "P": "MNOPQRSTUVWX"}

_ROOT = r"[$^]?(?P<root>[A-Z][A-Z0-9]{0,5}(?:\.[A-Z])?)"
_STRIKE = r"\$?(?P<strike>[0-9][0-9,]*(?:\.[0-9]+)?)"
_RIGHT = r"(?P<right>CALL|PUT|C|P)"
_MONTH = rf"(?P<month>{'|'.join(MONTHS)})[A-Z]*"
_DIGITS = r"(?P<month>[0-9]{2})(?P<day>[0-9]{2})"
# Spellings that turn up in files but that nobody types, so the language does not read them.
_VENDOR_SPELLINGS: Final = [
    re.compile(pattern)
    for pattern in (
        # OCC's, padded with something else, and perhaps ending a link: .../xyz---041015c00050000
        rf"(?:.*/)?{_ROOT}[-_]+(?P<year>[0-9]{{2}}){_DIGITS}{_RIGHT}(?P<mills>[0-9]{{8}})",
        # XYZ|20041015|50.00C
        rf"{_ROOT}[| ](?P<year>20[0-9]{{2}}){_DIGITS}[| ]{_STRIKE} ?W?{_RIGHT}",
        # XYZ 10/15/2004 50.00 C
        rf"{_ROOT} (?P<month>[0-9]{{1,2}})/(?P<day>[0-9]{{1,2}})/(?P<year>[0-9]{{2,4}}) {_STRIKE} ?{_RIGHT}",
        # XYZ Oct 15 '04 $50 Call
        rf"{_ROOT} {_MONTH} ?(?P<day>[0-9]{{1,2}})(?:,? '?|')(?P<year>[0-9]{{2,4}}) {_STRIKE} {_RIGHT}",
        # XYZ 15OCT04 50 C
        rf"{_ROOT} (?P<day>[0-9]{{1,2}}){_MONTH}(?P<year>[0-9]{{2}}) {_STRIKE} {_RIGHT}",
    )
]
_TICKER = re.compile(r"[$^._]?([A-Z][A-Z0-9]{0,9}?)(?:\.X|[./-]([A-Z]))?(?: US)?(?: EQUITY| INDEX)?")
_RIGHTS: Final[dict[str, Right]] = {
    "c": "C", "call": "C", "calls": "C", "ce": "C",
    "p": "P", "put": "P", "puts": "P", "pe": "P",
}  # fmt: skip


def read_symbol(text: str) -> Series:
    """The option or stock that `text` names, in any full spelling of Floor's language or of a vendor."""
    if series := _from_occ(text) or _from_old_cboe(text) or _from_vendor(text):
        return series
    with suppress(UnknownSpellingError):
        return parse_series(text.lstrip("^$"))
    if ticker := read_ticker(text):
        return stock(ticker)
    # The language's own suggestion offers short forms, which a chain cannot use.
    raise InputError(f"{quoted(text)} is not an option symbol", "Write XYZ041015C00050000.")


def read_option(text: str) -> Series | None:
    """The option that `text` names, if it names one."""
    if not 8 <= len(text) <= 200:
        return None
    try:
        series = read_symbol(text)
    except InputError:
        return None
    return series if series.right else None


@lru_cache(maxsize=1_024)
def read_ticker(text: str) -> str | None:
    """The plain ticker in `text`: `SPX` from `^SPX`, `$SPX.X` or `SPX Index`, and `BRK.B` from `BRK/B`."""
    match = _TICKER.fullmatch(text[:40].upper())
    if match is None:
        return None
    symbol, share_class = match.groups()
    return f"{symbol}.{share_class}" if share_class else symbol


def read_right(text: str) -> Right | None:
    return _RIGHTS.get(text.lower())


def read_type(text: str, heading: str) -> Right | None:
    """The right in a cell of the type column, which may be a yes or no under a heading such as `isCall`."""
    if right := read_right(text):
        return right
    asked, answer = read_right(letters(heading).removeprefix("is")), TRUTH.get(text.lower())
    if asked is None or answer is None:
        return None
    return "C" if answer == (asked == "C") else "P"


def _from_occ(text: str) -> Series | None:
    """Read an OCC symbol quickly, using the fact that thousands of series share a few roots and expiries."""
    occ = _OCC.fullmatch(text)
    if occ is None:
        return None
    sibling = _struck_at_one(occ[1])
    strike, spelling = _occ_strike(occ[2])
    if sibling is None or strike == 0:
        return None
    name = sibling.name.removesuffix("1") + spelling
    return Series(name, sibling.root, sibling.expiry, sibling.right, strike)


@lru_cache(maxsize=4_096)
def _occ_strike(digits: str) -> tuple[Price, str]:
    strike = int(digits) * DOLLAR // 1000
    return strike, format_strike(strike)


@lru_cache(maxsize=1_024)
def _struck_at_one(head: str) -> Series | None:
    with suppress(InputError):
        return parse_series(f"{head}1")
    return None


def _from_old_cboe(text: str) -> Series | None:
    old = _OLD_CBOE.fullmatch(text[-100:].upper())
    if old is None:
        return None
    root, year, day, letter, strike = old.groups()
    if len(strike) == 8 and strike.isdigit():  # an OCC symbol with digits missing from its date
        return None
    right = "C" if letter in _MONTH_LETTERS["C"] else "P"
    month = _MONTH_LETTERS[right].index(letter) + 1
    return parse_series(f"{root}{year}{month:02}{day}{right}{strike}")


def _from_vendor(text: str) -> Series | None:
    tidy = " ".join(text[-200:].upper().split())
    for spelling in _VENDOR_SPELLINGS:
        if match := spelling.fullmatch(tidy):
            parts = match.groupdict()
            expiry = calendar_date(*year_month_day(parts), text)
            strike = _occ_strike(parts["mills"])[1] if "mills" in parts else parts["strike"]
            return parse_series(f"{parts['root']} {expiry} {strike} {parts['right']}")
    return None
