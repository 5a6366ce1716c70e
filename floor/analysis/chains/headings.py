"""What a column's heading says of it: its role, and whether it is for calls or puts."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Final, NamedTuple

from floor.basics.errors import InputError, quoted, unknown
from floor.basics.series import Right

OUTER: Final = "../"
"""The prefix of a JSON field that stands outside the records, and so describes all of them."""
DATE_KEY: Final = "(date key)"
"""The heading of the dates under which a JSON reply groups its records."""
NUMBER_KEY: Final = "(number key)"

NO_COLUMN: Final = "none"
"""The word that `--column` takes in place of a heading, to say that no column has the role."""

_STOCK = "(?:underlying|underlier|under|undl?|ul|stock|stk|spot|share|equity|index|asset|base)(?:asset|stock)?"
_PRICE = "(?:price|px|prc)"
_QUOTED = "(?:option|opt|best|nbbo|market|quote|quoted|px|price|closing|close|eod)*"
_CLOSING = "(?:eod|close)?"
_WHEN = "(?:date|day|dt|datetime|time|timestamp)"

# Patterns for a heading in lower case with letters only. Of several columns in one role, the earliest pattern wins.
_PATTERNS: Final = {
    "symbol": (
        "(?:contract|option|occ|osi|opra)(?:symbol|name|id|code|ticker)",
        "contract|series|option|opra",
        "symbol|ticker",
    ),
    "bid": (f"bid{_PRICE}?", f"{_QUOTED}bid{_PRICE}?{_CLOSING}|bp", "bidxsize"),
    "ask": (f"ask{_PRICE}?", f"{_QUOTED}(?:ask|offer){_PRICE}?{_CLOSING}|ap", "askxsize"),
    "last": (f"last(?:sale|{_PRICE})", f"last|latest|lasttraded?{_PRICE}|ltp"),
    "strike": (f"(?:option)?(?:strike|exercise){_PRICE}|(?:option)?strikes?", "k"),
    "expiry": (
        f"(?:option|contract)?(?:expiration|expiry|expire|expires|expir|exp|maturity){_WHEN}?",
        "exdate|expirations|.*contractmonth",
    ),
    "type": (
        "(?:option|opt|contract)(?:type|right)|(?:callput|putcall|cp|pc)(?:flag|type)?|right",
        "type|kind|side|iscall|isput",
    ),
    "root": ("(?:option)?root(?:symbol)?",),
    "underlying": (f"{_STOCK}(?:symbol|ticker|sym)?|(?:act|base)symbol|sym",),
    "underlying-price": (
        f"(?:current|active)?{_STOCK}(?:last|mid|mark|current)?{_PRICE}|{_STOCK}(?:last|spot)|priceof{_STOCK}",
        f"{_STOCK}{_PRICE}?(?:close|closing|last|mid|mark|value|level){_PRICE}?|(?:un)?adjusted{_STOCK}close{_PRICE}?",
        f"{_STOCK}{_PRICE}foriv|unadjustedclose",
    ),
    "underlying-bid": (f"{_STOCK}bid{_PRICE}?", f"{_STOCK}bid{_PRICE}?{_CLOSING}"),
    "underlying-ask": (f"{_STOCK}ask{_PRICE}?", f"{_STOCK}ask{_PRICE}?{_CLOSING}"),
    "date": (
        "(?:quote|data|trade|trading|snapshot|snap|pricing|price|valuation|asof|effective|obs|business)(?:date|day)|quotedatetime",
        "date|asof|datetime|snapshot(?:time|timestamp)?",
    ),
    "time": (
        "(?:quote|snapshot|snap)(?:read|unix)?(?:time|timestamp|ts)(?:inlong|utc|et)?",
        "(?:time|timestamp|ts)(?:utc|et)?|.*msofday|(?:last)?updated?(?:at|time)?|(?:fetch|download|captur|observ|retriev).*",
    ),
    "last-trade": (f"last(?:trade|traded|sale)?{_WHEN}|lasttrade|lastdaytraded|tradetime(?:inlong)?",),
    "days": ("dte|days|daysto(?:expiration|expiry|exp|maturity)",),
    "years": ("t|tau|tt[em]|yte|(?:time|years)to(?:expiration|expiry|exp|maturity)(?:years)?",),
    "in-the-money": ("inthemoney|itm",),
    "multiplier": ("multiplier|contract(?:size|multiplier)|sharespercontract",),
    "non-standard": ("(?:is)?non(?:standard|std)|ssflag|deliverycode",),
    "settlement": ("amsettlement|amsettled|settlementtype",),
}
ROLES: Final = tuple(_PATTERNS)
_COMPILED: Final = [
    (role, rank, re.compile(pattern)) for role, patterns in _PATTERNS.items() for rank, pattern in enumerate(patterns)
]
# Outside the records of a JSON reply, a symbol or a price is the underlying's.
_OUTER_ROLES: Final = {
    "symbol": "underlying",
    "bid": "underlying-bid",
    "ask": "underlying-ask",
    "last": "underlying-price",
}
_OUTER_PRICE = re.compile("(?:current|regularmarket|market)?price")
_SIDED_ROLES: Final = ("symbol", "bid", "ask", "last", "in-the-money")
_SIDE_PATTERNS: Final = [
    re.compile(pattern)
    for pattern in (
        "(?P<side>call|put)s?(?P<name>.*)",
        "(?P<name>.+)(?P<side>call|put)s?",
        "(?P<side>[cp])e?(?P<name>.+)",
        "(?P<name>.+)(?P<side>[cp])",
    )
]
_UNITS = re.compile(r"\((?!(?:calls?|puts?|c|p)\)).*?\)")
_MERGE_SUFFIX = re.compile(r"_[xy]$")  # pandas adds it to a name that two joined tables share
_NOT_LETTERS = re.compile(r"[\W\d_]")
_OTHER_SUBJECT = re.compile(f"^{_STOCK}$|size|vol|greek|^iv$|prev|change|div|earn|day|bar")
_NESTED_RANK: Final = 10
CHOSEN_RANK: Final = -1


class ChainColumn(NamedTuple):
    """One column and what it is thought to hold. The layout is chosen from these."""

    place: int
    heading: str
    role: str = ""
    side: Right | None = None
    rank: int = 0
    """Of several columns in one role, the lowest rank is used."""


class ColumnChoice(NamedTuple):
    """One `--column ROLE=HEADING`. A number in place of the heading counts columns from 1."""

    role: str
    side: Right | None
    heading: str


def parse_column_choice(text: str) -> ColumnChoice:
    name, _, heading = (part.strip() for part in text.partition("="))
    if not heading:
        raise InputError(f"{quoted(text)} is not ROLE=HEADING", "For example: --column bid=Buy")
    name = name.lower().replace("_", "-")
    if name in ROLES:
        return ColumnChoice(name, None, heading)
    sided = [f"{side}-{role}" for side in ("call", "put") for role in _SIDED_ROLES]
    if name not in sided:
        raise unknown("role", name, [*ROLES, *sided])
    side, _, role = name.partition("-")
    return ColumnChoice(role, _right(side), heading)


def read_headings(headings: Sequence[str], choices: Sequence[ColumnChoice] = ()) -> list[ChainColumn]:
    """A column for each heading, then one more for each of the user's choices that names one of them."""
    columns = [ChainColumn(place, heading, *_meaning(heading[:100])) for place, heading in enumerate(headings)]
    chosen = []
    for choice in choices:
        if choice.heading.lower() == NO_COLUMN:
            chosen += [one._replace(role="", rank=CHOSEN_RANK) for one in columns if one.role == choice.role]
            columns = [one._replace(role="") if one.role == choice.role else one for one in columns]
        for place in places_of(choice, headings):
            columns[place] = ChainColumn(place, headings[place])
            chosen.append(ChainColumn(place, headings[place], choice.role, choice.side, CHOSEN_RANK))
    return columns + chosen


def goes_by_last(columns: Sequence[ChainColumn]) -> bool:
    """Whether the user has named a column of single prices to stand for the bid and the ask."""
    return any(column.role == "last" and column.rank == CHOSEN_RANK for column in columns)


def places_of(choice: ColumnChoice, headings: Sequence[str]) -> list[int]:
    wanted = choice.heading.strip("[]").casefold()
    places = [place for place, heading in enumerate(headings) if heading.strip("[]").casefold() == wanted]
    if not places and re.fullmatch("[0-9]{1,3}", wanted) and 1 <= int(wanted) <= len(headings):
        return [int(wanted) - 1]
    return places


def letters(heading: str) -> str:
    """A heading without its case, units, digits and punctuation."""
    text = _MERGE_SUFFIX.sub("", heading.lower())
    return _NOT_LETTERS.sub("", _UNITS.sub("", text))


def is_optionmetrics(headings: Sequence[str]) -> bool:
    """Whether these are the headings of an OptionMetrics file, which writes its strikes in thousandths."""
    return {letters(heading) for heading in headings} >= {"exdate", "strikeprice"}


def _right(word: str) -> Right:
    return "C" if word.startswith("c") else "P"


@lru_cache(maxsize=4_096)
def _meaning(heading: str) -> tuple[str, Right | None, int]:
    role, side, rank = _meaning_of_path(heading.removeprefix(OUTER))
    if not heading.startswith(OUTER):
        return role, side, rank
    if side:
        return "", None, 0
    if not role and _OUTER_PRICE.fullmatch(letters(heading.rpartition(".")[2])):
        role = "underlying-price"
    return _OUTER_ROLES.get(role, role), None, rank + _NESTED_RANK


def _meaning_of_path(heading: str) -> tuple[str, Right | None, int]:
    """The meaning of a nested field such as `quote.bid`: that of its end, unless its start changes the subject."""
    role, side, rank = _meaning_of_name(letters(heading))
    container, _, rest = heading.partition(".")
    if role or not rest or _OTHER_SUBJECT.search(letters(container)):
        return role, side, rank
    role, side, rank = _meaning_of_path(rest)
    if role in _SIDED_ROLES and letters(container) in ("call", "calls", "put", "puts"):
        side = _right(letters(container))
    return role, side, rank + _NESTED_RANK


def _meaning_of_name(name: str) -> tuple[str, Right | None, int]:
    role, rank = _role(name.removesuffix("raw"))  # Yahoo gives each number raw and formatted
    if role:
        return role, None, rank
    for pattern in _SIDE_PATTERNS:
        if sided := pattern.fullmatch(name):
            role, rank = _role(sided["name"] or "symbol")
            if role in _SIDED_ROLES:
                return role, _right(sided["side"]), rank
    return "", None, 0


def _role(name: str) -> tuple[str, int]:
    return next(((role, rank) for role, rank, pattern in _COMPILED if pattern.fullmatch(name)), ("", 0))
