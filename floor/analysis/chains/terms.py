"""Reading a series that is given as a separate underlying, expiry, strike and type."""

import datetime
from collections.abc import Sequence
from functools import cached_property
from itertools import product
from statistics import median_high
from typing import Final

from floor.analysis.chains import dates
from floor.analysis.chains.headings import is_optionmetrics
from floor.analysis.chains.layout import ChainLayout, SeriesColumns, missing_column
from floor.analysis.chains.notes import ImportNotes
from floor.analysis.chains.numbers import PRICE_LIMIT, is_number, read_number, read_price
from floor.analysis.chains.options import ImportOptions
from floor.analysis.chains.symbols import read_right, read_ticker, read_type
from floor.analysis.chains.table import ChainCell, TableRow
from floor.analysis.chains.titles import SectionTitle
from floor.basics.errors import InputError, quoted
from floor.basics.prices import DOLLAR, Price, format_price
from floor.basics.series import AFTERNOON_ROOTS, STRIKES_BELOW, Right, Series, parse_series, underlying_of

STRIKE_SCALE: Final = 1_000
STRIKE_LIMIT: Final = f"Floor lists only strikes below {STRIKES_BELOW // DOLLAR:,}"
_SETTLES_AT_THE_CLOSE: Final = ("0", "0.0", "false", "p", "pm")  # a column may ask "is it a.m.?", or give A or P
_TELL_ROWS_APART: Final = ("root", "underlying", "expiry", "days", "years", "strike", "date", "time")
_LAST_YEAR_OF_OLD_ROOTS: Final = 2012
"""The last expiry year of the three-letter roots, several to a class, that were in use until 2010."""


class TermsReader:
    """Builds the series of one table's rows from their terms, for the entry reader where there is no symbol.

    A term that has no column comes from the section's title, or else from the user's options.
    """

    def __init__(
        self, layout: ChainLayout, mark: str, orders: Sequence[dates.Order], options: ImportOptions, notes: ImportNotes
    ) -> None:
        self._layout = layout
        self._columns = layout.series[0]
        self._rows = [row for row in layout.table.rows if is_number(self._columns.cell("strike", row))]
        self._mark = mark
        self._likely_orders = orders
        self._options = options
        self._notes = notes
        self._strike_scale: int | None = None

    def series(self, row: TableRow, columns: SeriesColumns, title: SectionTitle, ticker: str = "") -> Series:
        """The series that a row's terms describe. `ticker` is a stock's symbol given in place of an option's."""
        root = columns.cell("root", row).partition(" ")[0] or ticker or columns.cell("underlying", row)
        if not (self._layout.has("root") or self._layout.has("underlying") or ticker):
            root = title.ticker or self._options.symbol or ""
        expiry = self._expiry(row, title)
        right = columns.side or self._type(row, columns, title)
        if not (root and expiry and right):
            raise self._missing({"ticker": root, "expiry": expiry, "type": right}, row, columns)

        symbol = read_ticker(root)
        if symbol is None:
            role = "root" if columns.cell("root", row) else "underlying"
            raise InputError(f"{quoted(root)} is not a ticker", f"Name the right column with --column {role}=HEADING.")
        if read_right(right) is None:
            raise InputError(f"{quoted(right)} is neither a call nor a put", "Write call or put, or C or P.")
        if expiry.year <= _LAST_YEAR_OF_OLD_ROOTS and len(symbol) <= 3 and symbol.isalpha():
            symbol = read_ticker(columns.cell("underlying", row)) or symbol
        if title.is_afternoon or self._columns.cell("settlement", row).lower() in _SETTLES_AT_THE_CLOSE:
            symbol = AFTERNOON_ROOTS.get(symbol, symbol)
        return parse_series(f"{symbol} {expiry} {format_price(self._strike(row, symbol, title))} {read_right(right)}")

    def _type(self, row: TableRow, columns: SeriesColumns, title: SectionTitle) -> str:
        if "type" not in columns.columns:
            return title.right or ""
        text = columns.cell("type", row)
        return read_type(text, columns.columns["type"].heading) or text

    def _missing(self, terms: dict[str, object], row: TableRow, columns: SeriesColumns) -> InputError:
        missing = [name for name, value in terms.items() if not value]
        for name in missing:
            roles = ("root", "underlying") if name == "ticker" else (name,)
            if any(role in columns.columns for role in roles):
                return InputError(f"this row has prices but no {name}", "Give it one, or delete the row.")
        if len(missing) == 1:
            cause = f"only the {missing[0]} is missing"
        else:
            cause = f"the {', the '.join(missing[:-1])} and the {missing[-1]} are missing"
        return missing_column(cause, self._layout.table.header, " ".join(map(self._mend_for, missing)))

    def _mend_for(self, term: str) -> str:
        """Advice on supplying a missing term. It offers one value for the whole table only if the rows allow that."""
        if term == "ticker":
            return "Name the underlying with --symbol."
        mend = f"Add a column for the {term}, or name it with --column {term}=HEADING."
        if term == "expiry":
            return mend + (" If all rows have one expiry, give it with --expiry." if len(self._times_left) <= 1 else "")
        rows = self._layout.table.sections[0].rows
        if len({tuple(self._columns.cell(role, row) for role in _TELL_ROWS_APART) for row in rows}) < len(rows):
            return mend
        return f"{mend} If all rows are calls, use --column call-bid=HEADING --column call-ask=HEADING."

    def _expiry(self, row: TableRow, title: SectionTitle) -> datetime.date | None:
        if text := self._columns.cell("expiry", row):
            return _with_year_of(text, title.other_date) or dates.read_date(text, self._expiry_order)
        if self._layout.has("expiry"):
            return None
        if title.expiry:
            return dates.read_date(title.expiry.text, self._order_of([title.expiry]))
        if self._options.expiry and len(self._times_left) <= 1:
            return self._options.expiry
        expiry = self._expiry_by_days_left(row)
        if expiry is None and self._options.expiry:
            cause = "the rows differ in their time to expiry, so one --expiry cannot serve for all"
            raise InputError(cause, "Add a column of expiries, or keep the rows of one.")
        return expiry

    def _expiry_by_days_left(self, row: TableRow) -> datetime.date | None:
        days_left = self._columns.days_left(row)
        days = {dates.read_date(self._columns.cell("date", row), order) for order in self._likely_orders}
        day = days.pop() if len(days) == 1 else None
        if day is None or days_left is None:
            return None
        self._notes.say("The file gives no expiry, so each is counted from the date in calendar days.")
        return day + datetime.timedelta(days_left)

    @cached_property
    def _times_left(self) -> set[str]:
        """The days or years to expiry, among the rows of the first row's date."""
        cell = self._columns.cell
        rows = [row for row in self._rows if cell("date", row) == cell("date", self._rows[0])]
        return {cell("days", row) or cell("years", row) for row in rows}

    @cached_property
    def _expiry_order(self) -> dates.Order:
        first_lines = {self._columns.cell("expiry", row): row.line for row in reversed(self._rows)}
        return self._order_of(sorted(ChainCell(line, text) for text, line in first_lines.items() if text))

    def _order_of(self, expiries: list[ChainCell]) -> dates.Order:
        orders = dates.orders_that_fit(expiries, "Write expiries as 2004-10-15.")
        orders = dates.narrowed(orders, lambda order: order in self._likely_orders)
        if chosen := self._options.expiry:
            orders = dates.narrowed(orders, lambda order: chosen in {dates.read_date(c.text, order) for c in expiries})
        mend = "Write expiries as 2004-10-15" + ("." if chosen else ", or pick one with --expiry.")
        return dates.settled_order(expiries, orders, mend)

    def _strike(self, row: TableRow, root: str, title: SectionTitle) -> Price:
        text = self._columns.cell("strike", row)
        strike = read_price(text, self._mark)
        if not strike:
            raise InputError("this row has prices but no strike", "Give it one, or delete the row.")
        if self._strike_scale is None:
            self._strike_scale = STRIKE_SCALE if self._are_thousandths(root, title) else 1
            if self._strike_scale > 1:
                self._notes.say("Strikes are taken to be in thousandths of a dollar, as some vendors write them.")
        if strike // self._strike_scale >= STRIKES_BELOW:
            raise InputError(f"the strike {quoted(text)} is too high", f"{STRIKE_LIMIT}. Delete the other rows.")
        return strike // self._strike_scale

    def _are_thousandths(self, root: str, title: SectionTitle) -> bool:
        """Whether the strikes are in thousandths of a dollar: they make sense so, and make none in dollars."""
        strikes = {_rough_price(self._columns.cell("strike", row)) for row in self._rows}
        # In thousandths, nearly all strikes are multiples of an eighth of a dollar.
        if 2 * sum(strike >= 500 * DOLLAR and strike % (125 * DOLLAR) == 0 for strike in strikes) <= len(strikes):
            return False
        if is_optionmetrics(self._layout.table.header.cells):
            return True
        stated = [self._columns.cell("underlying-price", self._rows[0]), *(cell.text for cell in title.prices.values())]
        if 10 * (self._options.underlying or max(map(_rough_price, stated))) > max(strikes):
            return False
        asks: dict[Right | None, list[Price]] = {}
        for row, one in product(self._rows, self._layout.series):
            if ask := _rough_price(one.cell("ask", row) or one.cell("last", row)):
                asks.setdefault(one.side or read_right(self._type(row, one, title)), []).append(ask)
        return _are_too_high(strikes, asks, is_index=underlying_of(root) in AFTERNOON_ROOTS)


def _are_too_high(strikes: set[Price], asks: dict[Right | None, list[Price]], *, is_index: bool) -> bool:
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


def _with_year_of(text: str, title: str) -> datetime.date | None:
    """The expiry that a cell such as `Apr 19` stands for, under a title that gives it in full."""
    in_full = dates.read_date(title, dates.ORDERS[0])
    if in_full is None or dates.has_date(text):
        return None
    return in_full if dates.read_date(f"{text} {in_full.year}", dates.ORDERS[0]) == in_full else None


def _rough_price(text: str) -> Price:
    dollars: float = min(abs(read_number(text) or 0), PRICE_LIMIT)
    return round(dollars * DOLLAR)
