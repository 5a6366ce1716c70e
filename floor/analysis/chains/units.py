"""A file's units: strikes in thousandths of a dollar, prices in billionths, and contracts not for 100 shares."""

from collections.abc import Collection, Mapping, Sequence
from statistics import median_high
from typing import Final

from floor.analysis.chains.headings import letters
from floor.analysis.chains.notes import ImportNotes
from floor.analysis.chains.numbers import is_number
from floor.basics.errors import quoted
from floor.basics.prices import DOLLAR, Price
from floor.basics.series import CONTRACT_SIZE, MINI_DIGIT, MINI_SIZE, STRIKES_BELOW, Right, Series, option

STRIKE_SCALE: Final = 1_000
STRIKE_LIMIT: Final = f"Floor lists only strikes below {STRIKES_BELOW // DOLLAR:,}"
_SIZE_WORDS: Final = {"regular": CONTRACT_SIZE, "standard": CONTRACT_SIZE, "mini": MINI_SIZE}
_NO_PRICE: Final = str(2**63 - 1)  # among prices in billionths


def is_optionmetrics(headings: Sequence[str]) -> bool:
    return {letters(heading) for heading in headings} >= {"exdate", "strikeprice"}


def could_be_thousandths(strikes: Collection[Price]) -> bool:
    """In thousandths, nearly all strikes are multiples of an eighth of a dollar."""
    on_grid = [strike for strike in strikes if strike >= 500 * DOLLAR and strike % (125 * DOLLAR) == 0]
    return 2 * len(on_grid) > len(strikes)


def are_too_high(strikes: Collection[Price], asks: Mapping[Right | None, list[Price]], *, is_index: bool) -> bool:
    """Whether strikes cannot be in dollars: no symbol holds them, or they dwarf every price on a stock."""
    highest = max(strikes)
    for right, prices in asks.items():
        # No put is worth more than the highest strike, and no two calls differ by more.
        if median_high(prices) - (0 if right == "P" else min(prices)) > 2 * highest // STRIKE_SCALE:
            return False
    if highest >= STRIKES_BELOW:
        return len(strikes) > 1
    is_enough_to_tell = len(strikes) > 2 or highest >= 10_000 * DOLLAR
    return not is_index and is_enough_to_tell and 100 * max(map(max, asks.values()), default=0) < highest


def are_billionths(prices: Collection[str]) -> bool:
    """In billionths, every price is a whole number that ends in many zeros."""
    given = [text for text in prices if text not in ("", "0", _NO_PRICE)]
    return len(given) > 1 and all(text.isdigit() and text.endswith("000000") for text in given)


def from_billionths(text: str) -> str:
    return "" if text in ("", _NO_PRICE) else f"{text}e-9"


def sized_series(series: Series, size: str, notes: ImportNotes) -> Series | None:
    """The series to list, given what the file says of its size. None if it would pass for a contract that it is not."""
    if series.expiry is None or series.right is None or series.is_mini or series.is_adjusted:
        return series
    shares = _shares(size)
    if shares == MINI_SIZE:
        return option(series.root + MINI_DIGIT, series.expiry, series.right, series.strike)
    if shares != CONTRACT_SIZE:
        notes.count(f"Contracts that are not for {CONTRACT_SIZE} shares, left out", f"{series.name} ({quoted(size)})")
        return None
    return series


def _shares(size: str) -> int | None:
    # Vendors write zero or a negative number for a size that they do not know.
    if size in ("", "0") or (size.startswith("-") and is_number(size)):
        return CONTRACT_SIZE
    whole, _, decimals = size.lower().removesuffix(" shares").replace(",", ".").partition(".")
    if whole in (str(CONTRACT_SIZE), str(MINI_SIZE)) and not decimals.strip("0"):
        return int(whole)
    return _SIZE_WORDS.get(size.lower())
