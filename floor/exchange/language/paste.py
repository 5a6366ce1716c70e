"""Orders and fill reports as thinkorswim copies them."""

import re
from dataclasses import dataclass
from typing import Final, NamedTuple

from floor.basics.errors import InputError, quoted
from floor.basics.files.text import plain_punctuation
from floor.basics.prices import Price, parse_price, parse_size
from floor.basics.series import (
    AFTERNOON_ROOTS,
    CONTRACT_SIZE,
    MINI_DIGIT,
    MINI_SIZE,
    MONTHS,
    Series,
    option,
    parse_series,
    stock,
)
from floor.exchange.engine.listing import Listing
from floor.exchange.engine.refusals import Refusal
from floor.exchange.language.paste_endings import OrderEnding, parse_ending

# The legs of one unit when the order is a BUY, in the order that the text gives their strikes or dates.
_BOUGHT: Final[dict[str, tuple[int, ...]]] = {
    "": (1,),
    "VERTICAL": (1, -1),
    "BACKRATIO": (-1, 2),
    "CALENDAR": (1, -1),
    "DIAGONAL": (1, -1),
    "STRADDLE": (1, 1),
    "STRANGLE": (1, 1),
    "COMBO": (1, -1),
    "BUTTERFLY": (1, -2, 1),
    "CONDOR": (1, -1, -1, 1),
    "IRON CONDOR": (1, -1, 1, -1),
    "DBL DIAG": (1, 1, -1, -1),
    "VERT ROLL": (1, -1, -1, 1),
}
# The shapes that buy stock, and the rights of the options that may go with it.
_WITH_STOCK: Final = {"COVERED": ("CALL", "PUT"), "COLLAR": ("CALL/PUT", "PUT/CALL")}
# The shapes that give one date for their first two legs and one for their last two.
_DATED_IN_PAIRS: Final = ("DBL DIAG", "VERT ROLL")

_MONTH = rf"(?:{'|'.join(MONTHS)})"
_SYMBOL = r"[A-Z][A-Z0-9]*(?:[./][A-Z])?"
_DATE = rf"[0-9]{{1,2}} {_MONTH} [0-9]{{2}}"
_CYCLE = r"\([A-Z0-9 ]+\)"
# A date may leave its month and year to the next one: 18/16 JUN 26.
_ONE_DATE = rf"(?:{_CYCLE} )?[0-9]{{1,2}}(?: {_MONTH}(?: [0-9]{{2}})?)?(?: {_CYCLE})?(?: \[[AP]M\])?"
_LAST_DATE = rf"(?:{_CYCLE} )?{_DATE}(?: {_CYCLE})?(?: \[[AP]M\])?"
_DATE_PARTS = re.compile(rf"(?:{_CYCLE} )?([0-9]+)(?: ({_MONTH}))?(?: ([0-9]+))?")
# An alert runs the market's figures on to the price, as in @.72MARK=49.67, and a statement runs on its next cell.
_AFTER_A_PRICE = r"$| |, |[A-Z]{3,4}=|(?<=\.[0-9]{2}),"
_PRICE = rf" @ ?(?P<price>\S+?)(?: ?(?P<paid>CR|DB|CREDIT|DEBIT))?(?={_AFTER_A_PRICE})"
_PRICE_AND_REST = rf"(?:{_PRICE})?(?P<rest>(?:[ ,]|[A-Z]{{3,4}}=).*)?"

_HEAD = re.compile(r"(?<![^ ,])(?P<verb>BUY|SELL|BOT|SOLD) (?P<sign>[+-]?)(?P<units>[0-9,]+) ")
_OPTIONS = re.compile(
    r"(?:(?P<ratios>-?[0-9]+(?:/-?[0-9]+)+) )?(?:(?P<shape>[A-Z~][A-Z ~]*) )?"
    rf"\$?(?P<symbol>{_SYMBOL}) (?:(?P<multiplier>[0-9]+(?:/[0-9]+)??) )??"
    rf"(?P<dates>(?:{_ONE_DATE}/)*{_LAST_DATE}) (?P<strikes>[0-9.]+(?:/[0-9.]+)*) "
    rf"(?P<rights>(?:CALL|PUT)(?:/(?:CALL|PUT))*)(?:/(?P<stock>{_SYMBOL}))?{_PRICE_AND_REST}"
)
_SHARES = re.compile(rf"(?P<symbol>{_SYMBOL})(?= @| MKT| STP| TRSTP| MOC){_PRICE_AND_REST}")
_FUTURE = re.compile(r"(?:^| )(/[A-Z][A-Z0-9:]*)")
_WITH_MULTIPLIER = re.compile(rf"[A-Z0-9] [0-9]+ (?:{_CYCLE} )?(?:[0-9]+/)*{_DATE}")
_OWN_WORDS = re.compile(rf"\b(?:LMT|MKT|STP|STPLMT|CUSTOM|{'|'.join(filter(None, [*_BOUGHT, *_WITH_STOCK]))})\b")
_LONGEST: Final = 400
_COPY_AGAIN: Final = "Copy the whole order again."


class PastedLeg(NamedTuple):
    """One leg as the text gives it, before it is looked up in the listing."""

    qty: int
    """The number of contracts, or of shares for a stock. Negative if the leg is sold."""
    series: Series
    morning: bool = False
    """Whether its date is marked `[AM]`."""


@dataclass(frozen=True)
class Pasted:
    """An order read from thinkorswim's text, for the ticket to decode. A stock leg comes last."""

    legs: list[PastedLeg]
    net: Price | None
    """What the sender pays for one unit of the text's own ratio, by the share; None for a market order."""
    units: int
    ending: OrderEnding


def looks_pasted(text: str) -> bool:
    """Whether `text` is thinkorswim's and not the floor's own language, which also has `buy` and `sell`."""
    tidy = _tidy(text)
    head = _HEAD.search(tidy)
    if head is None:
        return False
    prefix, body = tidy[: head.start()], tidy[head.end() :]
    is_in_quotes = prefix.count('"') % 2 == 1
    if is_in_quotes or (prefix and not head["sign"]):
        return False
    if head["verb"] in ("BOT", "SOLD"):
        return True
    if not (head["sign"] or re.search(_DATE, body)):
        return False
    # The first word may be a stock that happens to be called LMT.
    if _OWN_WORDS.search(body, 1) or (_OWN_WORDS.match(body) and _WITH_MULTIPLIER.search(body)):
        return True
    return bool(head["sign"] and _WITH_MULTIPLIER.search(body))


def parse_paste(text: str) -> Pasted:
    head, order = _match(text)
    units = parse_size(head["units"])
    # SELL reverses the legs and the price, once. The minus on the size only repeats it.
    way = 1 if head["verb"] in ("BUY", "BOT") else -1
    if way == 1 and head["sign"] == "-":
        raise InputError(f"it says {head['verb']}, but its size is negative", _COPY_AGAIN)
    unit = _option_legs(order) if order.re is _OPTIONS else [PastedLeg(1, stock(_symbol(order["symbol"])))]
    legs = [leg._replace(qty=way * units * leg.qty) for leg in unit]
    if not all(leg.qty for leg in legs):
        raise InputError("a size in it is zero", "Every leg needs a size.")

    if head["verb"] in ("BOT", "SOLD"):
        # What follows a fill's price says where it traded, and has no bearing on a new order.
        ending = OrderEnding(notes=["This reports a fill. It is offered as the same order."])
    else:
        ending = parse_ending(order["rest"] or "")
    if len(legs) > 1 and ending.single_leg_type:
        raise InputError(f"it is {ending.single_leg_type}", "Here only a single leg can be one.")
    if ending.is_market == (order["price"] is not None):
        raise InputError("it needs either a price or MKT", "A limit order ends like: @1.25 LMT")
    net = None if ending.is_market else _net(order, way)
    return Pasted(legs, net, units, ending)


def listed_series(leg: PastedLeg, listing: Listing) -> Series:
    """The listed series that a leg means. Without `[AM]`, an index means its afternoon root if that trades here."""
    series = leg.series
    afternoon = AFTERNOON_ROOTS.get(series.root)
    may_be_afternoon = afternoon and not leg.morning and any(book.series.root == afternoon for book in listing)
    if afternoon and may_be_afternoon and series.expiry and series.right:
        series = option(afternoon, series.expiry, series.right, series.strike)
    try:
        return listing.find(series.name).series
    except Refusal as refusal:
        raise InputError(refusal.why.sentence.removesuffix(".")) from None


def _tidy(text: str) -> str:
    words = plain_punctuation(text[:_LONGEST]).upper().split()
    return " ".join(words).replace(" / ", "/")


def _match(text: str) -> tuple[re.Match[str], re.Match[str]]:
    """The side and size, and all that follows them. What comes before, such as an order number, is passed over."""
    tidy = _tidy(text)
    heads = list(_HEAD.finditer(tidy))
    if len(heads) > 1:
        raise InputError(f"this holds {len(heads)} orders", "Paste one at a time.")
    if heads and len(text) <= _LONGEST:
        body = tidy[heads[0].end() :]
        if future := _FUTURE.search(body):
            raise InputError(f"{quoted(future[1])} is a future", "Only stocks, and options on them or an index, trade.")
        if order := _OPTIONS.fullmatch(body) or _SHARES.fullmatch(body):
            return heads[0], order
    raise InputError("this is not one thinkorswim order", "It looks like: BUY +1 XYZ 100 17 JUL 26 50 PUT @1.25 LMT")


def _net(order: re.Match[str], way: int) -> Price:
    """The net price that the sender pays. A `cr` or `db` added to the price settles who pays, whatever the sign."""
    price = _price(order["price"])
    if order["paid"] is None:
        return way * price
    return -abs(price) if order["paid"].startswith("C") else abs(price)


def _price(text: str) -> Price:
    if text[0].isalpha():
        raise InputError(f"its price, {quoted(text)}, is tied to the market", "Write a number, as in @1.25 LMT.")
    return parse_price(text.removesuffix(","))


def _symbol(text: str) -> str:
    return text.replace("/", ".")  # BRK/B


def _option_legs(order: re.Match[str]) -> list[PastedLeg]:
    """The legs of one unit, when it is bought."""
    if order["multiplier"] not in (None, str(CONTRACT_SIZE), str(MINI_SIZE)):
        cause = f"its contracts are for {order['multiplier']} shares"
        raise InputError(cause, f"A contract here is for {CONTRACT_SIZE}, or a mini for {MINI_SIZE}.")
    shape = order["shape"] or ""
    root = symbol = _symbol(order["symbol"])
    if order["multiplier"] == str(MINI_SIZE):
        root = symbol.removesuffix(MINI_DIGIT) + MINI_DIGIT
    ratios = _ratios_beside_stock(order) if shape in _WITH_STOCK else _ratios(shape, order["ratios"])
    if order["stock"] and (shape not in _WITH_STOCK or _symbol(order["stock"]) != symbol):
        raise InputError(f"shares of {order['stock']} do not fit this order", "Only COVERED and COLLAR have stock.")

    count = len(ratios)
    dates = _for_each_leg(_dates(order["dates"]), count, "dates", in_pairs=shape.lstrip("~") in _DATED_IN_PAIRS)
    strikes = _for_each_leg(order["strikes"].split("/"), count, "strikes", in_pairs=False)
    rights = _for_each_leg(order["rights"].split("/"), count, "rights", in_pairs="DBL DIAG" not in shape)
    legs = []
    for ratio, date, strike, right in zip(ratios, dates, strikes, rights, strict=True):
        day = date.removesuffix(" [AM]")
        legs.append(PastedLeg(ratio, parse_series(f"{root} {day} {strike} {right}"), morning=day != date))
    if shape in _WITH_STOCK:
        legs.append(PastedLeg(legs[0].series.multiplier, stock(legs[0].series.underlying)))
    return legs


def _ratios(shape: str, written: str | None) -> list[int]:
    given = [parse_size(size) for size in written.split("/")] if written else []
    if not given and (shape == "CUSTOM" or shape.startswith("~")):
        raise InputError(f"{quoted(shape)} has no ratio before it", _COPY_AGAIN)
    if shape == "CUSTOM":
        return given
    usual = _BOUGHT.get(shape.lstrip("~"))
    if usual is None:
        known = ", ".join(filter(None, [*_BOUGHT, *_WITH_STOCK, "CUSTOM"]))
        raise InputError(f"unknown shape {quoted(shape)}", f"These are known: {known}.")
    if not given:
        return list(usual)
    if len(given) != len(usual) or min(given) < 0:
        raise InputError(f"the ratio {written} does not fit {shape or 'one leg'}", f"It takes {len(usual)} sizes.")
    return [size if like > 0 else -size for size, like in zip(given, usual, strict=True)]


def _ratios_beside_stock(order: re.Match[str]) -> list[int]:
    """The ratios of the options that go with bought stock: a call is sold, and a put is bought."""
    shape, rights = order["shape"], order["rights"]
    if order["ratios"] or rights not in _WITH_STOCK[shape]:
        raise InputError(f"{order['ratios'] or rights} does not fit {shape}", _COPY_AGAIN)
    return [-1 if right == "CALL" else 1 for right in rights.split("/")]


def _dates(text: str) -> list[str]:
    """Each date in full, followed by `[AM]` if it had that mark."""
    dates = []
    month = year = ""
    for written in reversed(text.split("/")):
        day, own_month, own_year = _DATE_PARTS.findall(written)[0]
        month, year = own_month or month, own_year or year
        mark = " [AM]" if "[AM]" in written else ""
        dates.append(f"{day} {month} {year}{mark}")
    return dates[::-1]


def _for_each_leg(values: list[str], legs: int, what: str, *, in_pairs: bool) -> list[str]:
    """A value for each leg. One may serve them all, or with `in_pairs` each may serve two, as in an iron condor."""
    if len(values) in (1, legs) or (in_pairs and legs == 2 * len(values)):
        return [value for value in values for _ in range(legs // len(values))]
    raise InputError(f"it has {len(values)} {what} for {legs} {'leg' if legs == 1 else 'legs'}", _COPY_AGAIN)
