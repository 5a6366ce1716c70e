"""What thinkorswim writes after an order's price: its type, how long it lasts, and its conditions."""

import re
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from floor.basics.errors import InputError, quoted
from floor.basics.prices import Price, parse_price

Lasts: TypeAlias = Literal["day", "ioc", "fok"]

_EFFECT = r"(?:TO OPEN|TO CLOSE|AUTO)"
_MOMENT = r"[0-9/.-]+(?: [0-9:]+)?(?: [AP]M)?"
_EXCHANGES = (
    "BEST|AMEX|ARCA|BATS|BOX|BX|C2|CBOE2?|EDGX|EMERALD|GEMINI|ISE(?: GEMINI| MERCURY)?|MEMX|MERCURY|MIAX|NASDAQ|NYSE|"
    "PEARL|PHLX"
)


def _phrase(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{pattern})(?:,? |,?$)")


# Phrases that change nothing here: the position effect, the route, the account and a comment.
_IGNORED = _phrase(rf"LMT|DAY|FIXED|\[{_EFFECT}(?:/{_EFFECT})*\]|{_EFFECT}|OPEN|CLOSE|{_EXCHANGES}|ACCOUNT .*|#.*")
_MARKET = _phrase("MKT")
_IMMEDIATE = _phrase("IOC|FOK")
_LONG_LIVED = _phrase(rf"GTC_EXT|GTC|EXTO?|GTD(?: {_MOMENT})?")
_CONDITION = _phrase(
    rf"(?:TRG BY(?: OCO)?|OCO)(?: #?[0-9]+)?|(?:CANCEL|SUBMIT) AT {_MOMENT}"
    r"|(?:CANCEL (?:IF|WHEN)|WHEN) .+? AT OR (?:ABOVE|BELOW) [0-9.,-]+|(?:CANCEL IF|WHEN) \S+ STUDY .*"
)
_STOP = _phrase(r"STP(?P<limit>LMT)? (?P<price>[0-9.]+)(?: STD| MARK| BID| ASK)?")
_TIED_STOP = re.compile(r"STP(?:LMT)? ([A-Z]+[+-]\S+)")
_ON_CLOSE = _phrase("MOC|LOC")
_ALL_OR_NONE = _phrase("AON")


@dataclass
class OrderEnding:
    """What the words after the price say, for the reader of pasted orders."""

    is_market: bool = False
    lasts: Lasts = "day"
    stop: Price | None = None
    on_close: bool = False
    all_or_none: bool = False
    notes: list[str] = field(default_factory=list)
    """How the order will differ here, to be shown before it is sent."""

    @property
    def single_leg_type(self) -> str | None:
        """The name of its order type, if that is one which a complex order cannot have."""
        if self.stop is not None:
            return "a stop order"
        if self.on_close:
            return "an on-close order"
        return "an all-or-none order" if self.all_or_none else None


def parse_ending(text: str) -> OrderEnding:
    """Read the words after an order's price. `text` must be in capitals, with single spaces."""
    ending = OrderEnding()
    rest = text.strip(" ,")
    while rest:
        length = _read_phrase(rest, ending)
        rest = rest[length:].lstrip(" ,")
    return ending


def _read_phrase(text: str, ending: OrderEnding) -> int:
    """Apply the phrase that begins `text`, and return its length."""
    if match := _MARKET.match(text):
        ending.is_market = True
    elif match := _STOP.match(text):
        ending.stop = parse_price(match["price"])
        ending.is_market = not match["limit"]
    elif match := _ON_CLOSE.match(text):
        ending.on_close = True
        ending.is_market = text.startswith("MOC")
    elif match := _ALL_OR_NONE.match(text):
        ending.all_or_none = True
    elif match := _IMMEDIATE.match(text):
        ending.lasts = "ioc" if text.startswith("IOC") else "fok"
    elif match := _LONG_LIVED.match(text):
        ending.notes.append(f"{match[0].strip(' ,')} lasts until today's close here.")
    elif match := _CONDITION.match(text):
        ending.notes.append(f"The condition {quoted(match[0].strip(' ,'))} is dropped: the order stands alone, now.")
    else:
        match = _IGNORED.match(text)
    if match:
        return match.end()
    raise _not_understood(text)


def _not_understood(text: str) -> InputError:
    if tied := _TIED_STOP.match(text):
        return InputError(f"its stop, {quoted(tied[1])}, is tied to the market", "Write a number, as in STP 1.25.")
    word = text.split()[0]
    if word in ("STP", "STPLMT"):
        return InputError(f"{quoted(word)} has no stop price after it", "A stop order ends like: STP 1.25")
    if word.startswith(("TRSTP", "TRAILSTOP")):
        return InputError(f"{quoted(word)} makes it a trailing stop", "A stop here has a fixed price.")
    return InputError(f"{quoted(word)} is not understood in a pasted order", "Take it out, and paste again.")
