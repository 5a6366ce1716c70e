"""A file's rows as series with their prices."""

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from typing import Final

from msgspec import Struct

from floor.analysis.chains import dates
from floor.analysis.chains.contents import sample_of
from floor.analysis.chains.layout import ChainLayout, SeriesColumns, missing_column
from floor.analysis.chains.notes import ImportNotes
from floor.analysis.chains.numbers import decimal_mark, is_number, read_price
from floor.analysis.chains.options import ImportOptions
from floor.analysis.chains.symbols import read_symbol, read_ticker
from floor.analysis.chains.table import ChainCell, TableRow
from floor.analysis.chains.terms import TermsReader
from floor.analysis.chains.titles import SectionTitle, title_text
from floor.basics.errors import InputError, quoted
from floor.basics.prices import Price
from floor.basics.series import CONTRACT_SIZE, MINI_DIGIT, MINI_SIZE, Series, option, stock

_NO_QUOTE: Final = "-1.0"  # as Interactive Brokers writes it
_NO_PRICE: Final = str(2**63 - 1)  # among prices in billionths
_SIZE_WORDS: Final = {"regular": CONTRACT_SIZE, "standard": CONTRACT_SIZE, "mini": MINI_SIZE}
_QUOTE: Final = ("bid", "ask")
_PRICE_ROLES: Final = ("bid", "ask", "last", "underlying-price", "strike")


class ChainEntry(Struct, frozen=True, gc=False):
    """What one row says of one series, for the later steps to choose among, check and quote."""

    series: Series
    bid: Price | None
    ask: Price | None
    last: Price | None
    """The last price, which is read only for a stock or for an option with no quote."""
    row: TableRow
    columns: SeriesColumns
    title: SectionTitle
    mark: str
    """The decimal mark of its table."""

    @property
    def is_quoted(self) -> bool:
        return bool(self.bid or self.ask)

    @property
    def mid(self) -> Price:
        """The midpoint, or the one side that there is, or zero."""
        if self.bid and self.ask:
            return (self.bid + self.ask) // 2
        return self.bid or self.ask or 0

    def cell(self, role: str) -> str:
        return self.columns.cell(role, self.row)


class EntryReader:
    """Reads the rows of one table by its layout. The importer makes one for each table of a file."""

    def __init__(
        self, layout: ChainLayout, likely_orders: Sequence[dates.Order], options: ImportOptions, notes: ImportNotes
    ) -> None:
        self._layout = layout
        self._rows = layout.table.rows
        self._notes = notes
        places = product(self._rows, layout.series, _PRICE_ROLES)
        prices = (ChainCell(row.line, columns.cell(role, row)) for row, columns, role in places)
        self._mark = decimal_mark(prices, layout.table.usual_decimal_mark)
        quotes = [layout.series[0].cell(role, row) for row in sample_of(self._rows) for role in _QUOTE]
        self._is_in_billionths = _are_billionths(quotes)
        if self._is_in_billionths:
            notes.say("Prices are taken to be in billionths of a dollar, as some feeds write them.")
        self._terms = TermsReader(layout, self._mark, likely_orders, options, notes)

    def read(self, row: TableRow, title: SectionTitle) -> list[ChainEntry]:
        entries = []
        has_a_series = False
        try:
            for columns in () if _is_total(row) else self._layout.series:
                if series := self._series(row, columns, title):
                    has_a_series = True
                    if entry := self._entry(series, row, columns, title):
                        entries.append(entry)
        except InputError as error:
            raise InputError(error.cause, error.suggestion, line=error.line or row.line) from None
        if not has_a_series:
            note_passed_over(row, self._notes)
        return entries

    def _series(self, row: TableRow, columns: SeriesColumns, title: SectionTitle) -> Series | None:
        """The series in a row. None for a footnote, a row that only holds a place, or the empty side of a row."""
        try:
            series = self._named_series(row, columns, title)
        except InputError:
            has_numbers = any(is_number(columns.cell(role, row)) for role in (*_QUOTE, "strike"))
            if has_numbers and (_has_prices(row, columns) or not self._has_any_prices):
                raise
            return None
        if series and series.right:
            return series
        quote = [columns.cell(role, row) for role in _QUOTE]
        if series is None and any(is_number(text) and read_price(text, self._mark) for text in quote):
            raise InputError("this row has prices but no symbol", "Give it one, or delete the row.")
        if series and not any(map(is_number, [*quote, columns.cell("last", row)])):
            return None
        return series

    @cached_property
    def _has_any_prices(self) -> bool:
        return any(_has_prices(row, columns) for row in self._rows for columns in self._layout.series)

    def _named_series(self, row: TableRow, columns: SeriesColumns, title: SectionTitle) -> Series | None:
        if symbol := columns.cell("symbol", row):
            series = read_symbol(symbol)
            if series.expiry and columns.side and series.right != columns.side:
                return self._other_side(series, columns)
            if series.right or not self._has_terms(row, columns):
                return series
            return self._terms.series(row, columns, title, series.root)
        if self._has_terms(row, columns) and "symbol" not in columns.columns:
            return self._terms.series(row, columns, title)
        if unread := columns.cell("unread-symbol", row):
            return read_symbol(unread)
        ticker = read_ticker(columns.cell("underlying", row))
        if ticker and not self._has_terms(row, columns) and not columns.cell("expiry", row):
            return stock(ticker)
        if columns.unused and not columns.columns.keys() & {"symbol", "strike"}:
            mend = "Say which to use with --column symbol=HEADING or --column strike=HEADING."
            raise missing_column("there is no symbol or strike column", self._layout.table.header, mend)
        if "symbol" not in columns.columns:
            raise InputError("this row has prices but no strike", "Give it one, or delete the row.")
        return None

    def _has_terms(self, row: TableRow, columns: SeriesColumns) -> bool:
        """Whether a row gives an option's terms. A stock's row has no strike, or a strike of zero and no expiry."""
        strike = columns.cell("strike", row)
        is_zero = not strike.strip("0.,")
        return bool(strike) and not (is_zero and not columns.cell("expiry", row))

    def _other_side(self, series: Series, columns: SeriesColumns) -> Series:
        """The put that goes with a call's symbol, or the reverse, where one symbol serves the whole row."""
        places = [one.columns["symbol"].place for one in self._layout.series]
        if not (len(places) == 2 and places[0] == places[1] and series.expiry and columns.side):
            cause = f"{series.name} is among the {'calls' if columns.side == 'C' else 'puts'}"
            raise InputError(cause, "Name the columns, as in --column bid=HEADING --column ask=HEADING.")
        return option(series.root, series.expiry, columns.side, series.strike)

    def _entry(self, series: Series, row: TableRow, columns: SeriesColumns, title: SectionTitle) -> ChainEntry | None:
        size = columns.cell("multiplier", row) or title.shares
        sized = _sized_series(series, size, self._notes) if size else series
        if sized is None:
            return None
        bid = self._quoted_price(columns.cell("bid", row))
        ask = self._quoted_price(columns.cell("ask", row))
        last = None
        if series.right is None or not (bid or ask):
            last = read_price(columns.cell("last", row), self._mark)
        return ChainEntry(sized, bid, ask, last, row, columns, title, self._mark)

    def _quoted_price(self, text: str) -> Price | None:
        if text in ("", _NO_QUOTE) or (self._is_in_billionths and text == _NO_PRICE):
            return None
        return read_price(f"{text}e-9" if self._is_in_billionths else text, self._mark)


def note_passed_over(row: TableRow, notes: ImportNotes) -> None:
    words = quoted(title_text(row))
    notes.count("Rows with no series, passed over", f"line {row.line} {words}" if row.line else words)


def _has_prices(row: TableRow, columns: SeriesColumns) -> bool:
    return any(columns.cell(role, row).replace(_NO_QUOTE, "").strip("$0., ") for role in (*_QUOTE, "last"))


def _is_total(row: TableRow) -> bool:
    first = next(filter(None, row.cells), "")
    return first.lower().rstrip(":") in ("total", "totals", "grand total")


def _are_billionths(prices: list[str]) -> bool:
    """Whether prices are in billionths of a dollar, so that each is a whole number that ends in many zeros."""
    given = [text for text in prices if text not in ("", "0", _NO_PRICE)]
    return len(given) > 1 and all(text.isdigit() and text.endswith("000000") for text in given)


def _sized_series(series: Series, size: str, notes: ImportNotes) -> Series | None:
    """The series to list for a contract of this size. None if it is neither standard nor a mini."""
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
    if size == "0" or (size.startswith("-") and is_number(size)):
        return CONTRACT_SIZE
    whole, _, decimals = size.lower().removesuffix(" shares").replace(",", ".").partition(".")
    if whole in (str(CONTRACT_SIZE), str(MINI_SIZE)) and not decimals.strip("0"):
        return int(whole)
    return _SIZE_WORDS.get(size.lower())
