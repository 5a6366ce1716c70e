"""The quote of each underlying in a chain: what the user or the file says, or else what its options imply."""

import datetime
import re
from typing import Final, NamedTuple

from floor.analysis.chains.checks import ON_FUTURES, fits_the_options
from floor.analysis.chains.entries import ChainEntry
from floor.analysis.chains.forwards import FAR, price_behind, strips_of
from floor.analysis.chains.headings import letters
from floor.analysis.chains.implied import by_underlying, implied_price
from floor.analysis.chains.notes import ImportNotes
from floor.analysis.chains.numbers import decimal_mark, is_number, read_number, read_price
from floor.analysis.chains.table import ChainCell, on_line
from floor.basics.errors import InputError, quoted
from floor.basics.prices import DOLLAR, PENNY, Price, format_price

_COLUMN_ROLES: Final = {"bid": "underlying-bid", "ask": "underlying-ask", "last": "underlying-price"}
_OTHER_FIGURE = re.compile("vol|int|size|rate|yield|day|time|id$|forward|fwd|prev|open|high|low|strike|avg|^f$")
_NEAR: Final = 0.1
"""How far from the options' own estimate a column may be, and still be taken for the underlying's price."""


class UnderlyingQuote(NamedTuple):
    """The market that an underlying opens with. The importer prints it and checks the options against it."""

    bid: Price
    ask: Price

    @property
    def mid(self) -> Price:
        return (self.bid + self.ask) // 2


def stated_quotes(entries: list[ChainEntry], given: Price | None, notes: ImportNotes) -> dict[str, UnderlyingQuote]:
    """The underlyings' quotes that the file or the user gives. A price with no ticker goes to the largest class."""
    classes = by_underlying([entry for entry in entries if entry.series.right])
    in_stock_rows = {}
    for entry in entries:
        if entry.series.name in classes:
            in_stock_rows[entry.series.name] = _stated(entry.bid, entry.ask, entry.last)
        elif not entry.series.right:
            notes.count("Stocks with no options in the file, left out", on_line(entry.series.name, entry.row.line))
    largest = max(classes, key=lambda symbol: len(classes[symbol]))

    quotes = {}
    for symbol, options in classes.items():
        ticker = options[0].title.ticker
        is_named = ticker == symbol and not (given and symbol == largest)
        takes_unnamed = symbol == largest and not is_named
        quote = None
        if takes_unnamed and given:
            quote = _around(given)
        elif is_named or (takes_unnamed and ticker not in classes):
            quote = _in_cells(options[0].title.prices, options[0], own_marks=True)
        if takes_unnamed and quote and len(classes) > 1:
            notes.say(f"There are options on {len(classes):,} underlyings. The price given is taken as {symbol}'s.")
        if quote := quote or in_stock_rows.get(symbol) or _in_columns(options):
            quotes[symbol] = quote
    return quotes


def underlying_quotes(
    listed: list[ChainEntry],
    stated: dict[str, UnderlyingQuote],
    telling: list[ChainEntry],
    day: datetime.date,
    notes: ImportNotes,
) -> dict[str, UnderlyingQuote]:
    """A quote for every underlying. One that is not stated is inferred from `telling`, which may hold more expiries."""
    classes = by_underlying(listed)
    largest = max(classes, key=lambda symbol: len(classes[symbol]))
    evidence = classes | {symbol: some for symbol, some in by_underlying(telling).items() if symbol not in ON_FUTURES}
    return {name: stated.get(name) or _inferred(name, evidence[name], day, name == largest, notes) for name in classes}


def _around(price: Price) -> UnderlyingQuote:
    """A quote whose midpoint is `price`."""
    half = PENNY if price > PENNY else 0
    return UnderlyingQuote(price - half, price + half)


def _stated(bid: Price | None, ask: Price | None, last: Price | None) -> UnderlyingQuote | None:
    """A quote from these prices. The last price is used if the quote is empty or over 1% wide, as it is after hours."""
    if bid and ask and bid < ask and (not last or ask - bid <= last // 100):
        return UnderlyingQuote(bid, ask)
    price = last or bid or ask
    return _around(price) if price else None


def _in_columns(options: list[ChainEntry]) -> UnderlyingQuote | None:
    for entry in options:
        cells = {kind: ChainCell(entry.row.line, entry.cell(role)) for kind, role in _COLUMN_ROLES.items()}
        if quote := _in_cells(cells, entry, own_marks=False):
            return quote
    return None


def _in_cells(cells: dict[str, ChainCell], entry: ChainEntry, *, own_marks: bool) -> UnderlyingQuote | None:
    """The quote in these cells. With `own_marks` each shows its own decimal mark, as a spreadsheet leaves titles be."""
    prices = {}
    for kind, cell in cells.items():
        try:
            prices[kind] = read_price(cell.text, decimal_mark([cell], entry.mark) if own_marks else entry.mark)
        except InputError as error:
            mend = f"Mend it, or give the price with --symbol {entry.series.underlying} --underlying PRICE."
            raise InputError(error.cause, mend, line=cell.line) from None
    return _stated(prices.get("bid"), prices.get("ask"), prices.get("last"))


def _inferred(
    symbol: str, options: list[ChainEntry], day: datetime.date, is_largest: bool, notes: ImportNotes
) -> UnderlyingQuote:
    price, basis = implied_price(options)
    for steady, heading in _steady_numbers(options, near=price):
        if fits_the_options(steady, options, day):
            notes.count("Underlying prices taken from a column that fits the options", f"{symbol} from {heading}")
            return _around(steady)
    strips = [] if symbol in ON_FUTURES else strips_of(options, day)
    if strips and strips[0].years >= FAR:
        behind = price_behind(strips)
        price = behind or price
        basis += (
            " in a far expiry, less as much of the carry as it shows"
            if behind
            else " in a far expiry, which gives the forward price"
        )
    finding = f"{symbol} at {format_price(price)} from {basis}"
    if is_largest:
        notes.say(f"The file gives no underlying price: inferred {finding}. Change it with --underlying.")
    else:
        notes.count("Other underlying prices inferred", finding)
    return _around(price)


def _steady_numbers(options: list[ChainEntry], near: Price) -> list[tuple[Price, str]]:
    """The numbers that an unused column repeats, gaps apart, each with its heading. The nearest comes first."""
    unused = options[0].columns.unused
    # A call and its put may share a row, which shows nothing to be steady.
    rows = {id(entry.row): entry.row for entry in options if entry.columns.unused is unused}.values()
    found = []
    for column in unused:
        if _OTHER_FIGURE.search(letters(column.heading)):
            continue
        numbers = [text for row in rows if is_number(text := row.cells[column.place])]
        if len(numbers) < 2 or len(set(numbers)) > 1:
            continue
        price = (read_number(numbers[0]) or 0) * DOLLAR
        if abs(price - near) <= _NEAR * near:
            found.append((round(price), quoted(column.heading)))
    return sorted(found, key=lambda one: abs(one[0] - near))
