"""A volatility as members speak of it: a level and a skew, each a whole number of hundredths of a point."""

from typing import Final

from msgspec import Struct

from floor.basics.errors import InputError, quoted
from floor.basics.prices import DOLLAR, parse_price

POINT: Final = 100
LEAST_LEVEL: Final = POINT
MOST_LEVEL: Final = 2_000 * POINT
MOST_SKEW: Final = 100 * POINT
JUMP_SHARE: Final = 0.35
"""The usual share of a stock's variance that comes in jumps. It is a house number."""


class Volatility(Struct, frozen=True):
    """The market's volatility, or a seat's own. Every option's own volatility moves with it."""

    level: int
    """The volatility at the money, in the nearest expiry (six weeks away on a timed market). 3150 is 31.5%."""
    skew: int = 0
    """What a strike 10% below the stock's opening price has gained since the opening, and one 10% above has lost."""


def parse_points(text: str) -> int:
    """Read points of volatility, such as `31.5`, `31.5%` or `-2`, as hundredths."""
    try:
        hundredths, finer = divmod(parse_price(text.removesuffix("%")), DOLLAR // POINT)
    except InputError:
        raise InputError(f"{quoted(text)} is not a volatility", "Write it in points, such as 31.5.") from None
    if finer:
        raise InputError(f"{quoted(text)} has too many decimals", "A volatility has two at most.")
    return hundredths


def format_points(hundredths: int) -> str:
    """A volatility in points, such as `31.5`, with a second decimal only where there is one."""
    return f"{hundredths / POINT:.2f}".removesuffix("0")
