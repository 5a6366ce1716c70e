"""Prices, sizes and ticks. A price is an integer count of ten-thousandths of a dollar."""

import re
from functools import lru_cache
from typing import Final, Literal, TypeAlias

from floor.basics.errors import InputError, quoted

Price: TypeAlias = int
Ticks: TypeAlias = Literal["standard", "penny", "penny-program"]

DOLLAR: Final = 10_000
PENNY: Final = 100
NICKEL: Final = 500
DIME: Final = 1_000
WIDER_TICKS_FROM: Final = 3 * DOLLAR

MAX_DIGITS: Final = 9
"""The most digits before the point, in a price or a size."""

_WHOLE = r"[0-9]{1,3}(?:,[0-9]{3})+|[0-9]*"
_NUMBER = re.compile(rf"([+-]?)\$?({_WHOLE})(?:\.([0-9]*))?")
_DECIMAL_COMMA = re.compile(r"[+-]?\$?[0-9]*,[0-9]+")


def _read_number(text: str, what: str, example: str, *, has_decimals: bool) -> int:
    """Read a number as a count of ten-thousandths."""
    match = _NUMBER.fullmatch(text)
    if match is None or not (match[2] or match[3]):
        if _DECIMAL_COMMA.fullmatch(text) and has_decimals:
            raise InputError(f"{quoted(text)} has a decimal comma", f"Write {quoted(text.replace(',', '.'))}.")
        raise InputError(f"{quoted(text)} is not a {what}", f"Write a number such as {example}.")
    whole, decimals = match[2].replace(",", ""), (match[3] or "").rstrip("0")
    if len(whole) > MAX_DIGITS:
        raise InputError(f"{quoted(text)} is too large for a {what}", f"The limit is {MAX_DIGITS} digits.")
    if len(decimals) > 4:
        raise InputError(f"{quoted(text)} has too many decimals", "The limit is four.")
    value = int(whole or "0") * DOLLAR + int(decimals.ljust(4, "0"))
    return -value if match[1] == "-" else value


@lru_cache(maxsize=16_384)
def parse_price(text: str) -> Price:
    """Read `1.10`, `$1.1`, `.85` or `1,000`. Zero and less are read too: refusing them is the engine's job."""
    return _read_number(text, "price", "1.10", has_decimals=True)


@lru_cache(maxsize=4_096)
def parse_size(text: str) -> int:
    size, fraction = divmod(_read_number(text, "size", "10", has_decimals=False), DOLLAR)
    if fraction or "$" in text:
        raise InputError(f"{quoted(text)} is not a size", "Sizes are whole numbers.")
    return size


@lru_cache(maxsize=16_384)
def format_price(price: Price | None) -> str:
    """Write a price with two decimals, or more where it has them. No price is written as `-`."""
    if price is None:
        return "-"
    dollars, fraction = divmod(abs(price), DOLLAR)
    decimals = f"{fraction:04}".rstrip("0").ljust(2, "0")
    return f"{'-' if price < 0 else ''}{dollars}.{decimals}"


def format_money(amount: int, *, signed: bool = False) -> str:
    """Write an amount in price units as `$1,100` or `-$12.50`."""
    dollars, cents = divmod((abs(amount) + PENNY // 2) // PENNY, 100)
    if not (dollars or cents):
        return "$0"
    plus = "+" if signed else ""
    sign = "-" if amount < 0 else plus
    return f"{sign}${dollars:,}" + (f".{cents:02}" if cents else "")


def net_in_words(net: Price) -> str:
    """A complex order's net price: `1.10 debit`, `0.70 credit` or `even`."""
    if net == 0:
        return "even"
    sense = "debit" if net > 0 else "credit"
    return f"{format_price(abs(net))} {sense}"


def tick_at(price: Price, ticks: Ticks) -> Price:
    """The step between prices from `price` upwards."""
    if ticks == "penny":
        return PENNY
    if ticks == "penny-program":
        return PENNY if price < WIDER_TICKS_FROM else NICKEL
    return NICKEL if price < WIDER_TICKS_FROM else DIME


def complex_ticks(ticks: Ticks) -> Ticks:
    """The ticks on which the legs of a trade between two complex orders are priced."""
    return "penny" if ticks == "penny-program" else ticks


def round_down(price: Price, ticks: Ticks) -> Price:
    return price - price % tick_at(price, ticks)


def round_up(price: Price, ticks: Ticks) -> Price:
    return price + -price % tick_at(price, ticks)


def step(price: Price, count: int, ticks: Ticks) -> Price:
    """The price `count` ticks above `price`, or below it if `count` is negative."""
    for _ in range(abs(count)):
        price = round_up(price + 1, ticks) if count > 0 else round_down(price - 1, ticks)
    return price


def format_whole_dollars(amount: float, *, signed: bool = False) -> str:
    return format_money(round(amount / DOLLAR) * DOLLAR, signed=signed)
