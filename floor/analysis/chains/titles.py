"""What the title lines above a chain's rows say of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Final

from floor.analysis.chains import dates
from floor.analysis.chains.headings import letters
from floor.analysis.chains.numbers import is_number
from floor.analysis.chains.symbols import read_right, read_ticker
from floor.analysis.chains.table import ChainCell, TableRow
from floor.basics.series import CONTRACT_SIZE, Right

_LONGEST: Final = 400
_PRICE_LABEL = (
    r"bid|ask|last(?: price| trade| sale)?"
    r"|(?:current |latest |underlying |stock |share |spot |index )+(?:price|last|value)|underlying|spot|price"
)
_LABEL = re.compile(rf"({_PRICE_LABEL})[\s:=]*", re.IGNORECASE)
_LABEL_AND_NUMBER = re.compile(rf"(?:^|[#,;:] *)({_PRICE_LABEL})[\s:=]*(\$?[0-9][0-9.,]*)(?:$|\s)", re.IGNORECASE)
_TICKER_AND_NAME = re.compile(r"(\S+)\s\(.*\)")
_BEFORE_A_TICKER = r"(?i:\b(?:quotes?|chains?|options) for |\b(?:symbol|ticker|underlying) *[:=] *)"
_NAMED_TICKER = re.compile(rf"{_BEFORE_A_TICKER}([$^]?[A-Z][A-Z./]{{0,7}})(?![a-z])\b")
_DATE_LINE = re.compile(r"^(?:quote |trade )?date\b|@ ?[0-9]|\bbid\b|\bas of\b|\bquote for\b", re.IGNORECASE)
_EXPIRY_LINE = re.compile(r"(?:\bexpir\w*|\b(?:calls|puts) for|^(?=.*\([0-9]+ days?\)))(.*)", re.IGNORECASE)
# thinkorswim: `17 NOV 23 (3) 100 (Weeklys)`, with the days left and the shares. TradeStation: `17 Nov 23 (3d)`.
_BROKERS_SECTION = re.compile(r"([0-9]{1,2} [A-Z]{3} [0-9]{2})\s+\((-?[0-9]{1,4})D?\)\s*([0-9][0-9/]*)?(.*)")
_CYCLE = re.compile(r"\([A-Z]+\)|\[[AP]M\]")


@dataclass
class SectionTitle:
    """What is known of a section's rows from the lines above them. The entry reader falls back on it."""

    ticker: str | None = None
    date: ChainCell | None = None
    prices: dict[str, ChainCell] = field(default_factory=dict)
    """The underlying's `bid`, `ask` and `last`."""
    expiry: ChainCell | None = None
    days_left: int | None = None
    other_date: str = ""
    """The last line with a date that nothing explains. It may complete expiries that lack their year."""
    right: Right | None = None
    shares: str = ""
    is_adjusted: bool = False
    is_afternoon: bool = False
    unread: list[TableRow] = field(default_factory=list)
    """The title lines from which nothing was learnt."""


def read_titles(lines: Sequence[TableRow], earlier: SectionTitle) -> SectionTitle:
    """Read a section's title lines. The rest carries over from `earlier`, except prices of another stock or day."""
    title = replace(earlier, prices={}, unread=[])
    for row in lines:
        text = title_text(row)
        is_read = _read_expiry(title, ChainCell(row.line, text))
        if not is_read and is_date_line(text):
            title.date, is_read = ChainCell(row.line, text), True
        is_read |= _read_ticker(title, row)
        is_read |= _read_prices(title, row)
        is_read |= _read_right(title, text)
        if not is_read:
            title.unread.append(row)
            if dates.has_date(text):
                title.other_date = text
    for labels, values in pairwise(lines):
        _read_stacked_prices(title, labels, values)
    if not title.prices and (title.ticker, title.date) == (earlier.ticker, earlier.date):
        title.prices = earlier.prices
    return title


def title_text(row: TableRow) -> str:
    return " ".join(filter(None, row.cells))[:_LONGEST]


def is_date_line(text: str) -> bool:
    """Whether a line states when the quotes were taken. Another date may be that of an export, or an expiry."""
    return dates.has_date(text) and _DATE_LINE.search(text) is not None


def _read_expiry(title: SectionTitle, line: ChainCell) -> bool:
    if section := _BROKERS_SECTION.match(line.text.upper()):
        expiry, days_left, shares, tags = section.groups("")
        title.expiry, title.days_left, title.shares = ChainCell(line.line, expiry), int(days_left), shares
        # After the shares, anything but the cycle and the settlement is a list of what the contract delivers.
        title.is_adjusted = bool(shares) and "(" in _CYCLE.sub("", tags)
        title.is_afternoon = shares == str(CONTRACT_SIZE) and "[AM]" not in tags and _CYCLE.search(tags) is not None
        return True
    labelled = _EXPIRY_LINE.search(line.text)
    if labelled and dates.has_date(labelled[1]) and not is_date_line(line.text):
        title.expiry, title.days_left = ChainCell(line.line, labelled[1]), None
        return True
    return False


def _read_ticker(title: SectionTitle, row: TableRow) -> bool:
    match = _NAMED_TICKER.search(title_text(row))
    if match is None and len(row.cells) > 1 and is_number(row.cells[1]):
        match = _TICKER_AND_NAME.fullmatch(row.cells[0][:_LONGEST])
    ticker = read_ticker(match[1]) if match else None
    title.ticker = ticker or title.ticker
    return ticker is not None


def _read_right(title: SectionTitle, text: str) -> bool:
    """Read a line such as `Calls` or `XYZ put options`, above rows that do not say which they are."""
    words = re.findall(r"[A-Za-z]{3,}", text)
    rights = {right for word in words if (right := read_right(word))}
    if len(rights) != 1 or len(words) > 6:
        return False
    title.right = rights.pop()
    return True


def _read_prices(title: SectionTitle, row: TableRow) -> bool:
    """Read the underlying's prices, as Cboe writes them: `Bid: 50.10`, or formerly `XYZ (Name),50.12,Bid,50.10`."""
    found = []
    for cell, following in pairwise([*row.cells, ""]):
        cell = cell[:_LONGEST]
        found += _LABEL_AND_NUMBER.findall(cell)
        if is_number(following) and (label := _LABEL.fullmatch(cell)):
            found.append((label[1], following))
        elif is_number(following) and _TICKER_AND_NAME.fullmatch(cell):
            found.append(("last", following))
    for label, number in found:
        _note_price(title, label, row.line, number.rstrip(","))
    return bool(found)


def _read_stacked_prices(title: SectionTitle, labels: TableRow, values: TableRow) -> None:
    """Read the underlying's prices as thinkorswim writes them: `LAST,BID,ASK` over `50.15,50.14,50.16`."""
    if any(map(is_number, labels.cells)):
        return
    for label, value in zip(labels.cells, values.cells, strict=False):
        if _LABEL.fullmatch(label[:_LONGEST]):
            _note_price(title, label, values.line, value)


def _note_price(title: SectionTitle, label: str, line: int, text: str) -> None:
    """Keep the first bid, ask and last price that the title lines give."""
    if is_number(text):
        kind = letters(label)
        title.prices.setdefault(kind if kind in ("bid", "ask") else "last", ChainCell(line, text))
