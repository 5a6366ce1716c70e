"""Choosing which of a table's columns serves for what, and which side of a row holds the calls."""

import calendar
import datetime
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Final, NamedTuple

from floor.analysis.chains import dates, headings
from floor.analysis.chains.contents import TIME_WORD, sample_of, with_contents
from floor.analysis.chains.headings import CHOSEN_RANK, NUMBER_KEY, ROLES, ChainColumn, ColumnChoice, letters
from floor.analysis.chains.numbers import read_number
from floor.analysis.chains.symbols import read_option, read_right
from floor.analysis.chains.table import ChainTable, TableRow, is_blank
from floor.basics.errors import InputError, printable, quoted
from floor.basics.series import Right

_PER_SERIES_ROLES: Final = ("symbol", "bid", "ask", "last", "type", "in-the-money")
_MOST_HEADINGS_SHOWN: Final = 40
_SIDE_NAMES: Final = {"C": "call", "P": "put"}


class SeriesColumns(NamedTuple):
    """The columns of one series, by role. A row holds two series where calls and puts stand side by side."""

    side: Right | None
    columns: dict[str, ChainColumn]
    """The columns by role, including those that describe the whole row."""
    is_side_assumed: bool = False
    unused: Sequence[ChainColumn] = ()
    """The columns whose headings meant nothing. One may still hold the underlying's price."""

    def cell(self, role: str, row: TableRow) -> str:
        """The row's cell in this role. It is empty if the column is missing or the cell stands for nothing."""
        column = self.columns.get(role)
        if column is None:
            return ""
        text = row.cells[column.place]
        return "" if is_blank(text) else text

    def days_left(self, row: TableRow) -> int | None:
        """The days to expiry, if the row gives a whole number of them, or years that come to one."""
        if days := self.cell("days", row):
            return dates.whole_days(days, 1)
        return dates.whole_days(self.cell("years", row), 365)


@dataclass(frozen=True)
class ChainLayout:
    """A table, and how to read each of its rows. The entry reader follows it, and the summary shows it to the user."""

    table: ChainTable
    series: list[SeriesColumns]

    def has(self, role: str) -> bool:
        return role in self.series[0].columns

    def describe(self) -> list[str]:
        """A line for each role, such as `bid   'Bid' (column 5) for calls, 'Bid' (column 16) for puts`."""
        uses = {role: use for role in ROLES if (use := self._use(role))}
        width = max(map(len, uses))
        return [f"{role:{width}}  {use}" for role, use in uses.items()]

    def _use(self, role: str) -> str:
        names = {one.side: self._name(one.columns[role]) for one in self.series if role in one.columns}
        if len(names) == len(self.series) and len(set(names.values())) == 1:
            return names[self.series[0].side]
        return ", ".join(f"{name} for {_SIDE_NAMES[side]}s" for side, name in names.items() if side)

    def _name(self, column: ChainColumn) -> str:
        is_repeated = self.table.header.cells.count(column.heading) > 1
        return quoted(column.heading) + (f" (column {column.place + 1})" if is_repeated else "")


def find_layout(table: ChainTable, choices: Sequence[ColumnChoice], expiry: datetime.date | None = None) -> ChainLayout:
    rows = table.rows
    columns = with_contents(headings.read_headings(table.header.cells, choices), rows)
    _check_needed(columns, table)
    shared = _shared_columns(columns, rows, expiry)
    bids = _best(columns, "bid") or _best(columns, "last")
    if any(column.side for column in bids):
        series = _by_headings(columns, rows)
    elif len(bids) == 2 and _has_two_sides(columns, bids):
        series = _by_position(columns, table)
    else:
        series = [SeriesColumns(None, _best_of_each(columns))]
    for one in series:
        one.columns.update(shared)
        if "symbol" in one.columns and one.side is None:
            one.columns.pop("type", None)
        _settle_quote(one, columns, table.header)
    spoken_for = {column.place for column in columns if column.role or column.rank == CHOSEN_RANK}
    unused = [column for column in columns if column.place not in spoken_for]
    return ChainLayout(table, [one._replace(unused=unused) for one in series])


def missing_column(cause: str, header: TableRow, mend: str) -> InputError:
    """A refusal that shows the headings that were found, and the option that would mend it."""
    found = [printable(heading[:40]) for heading in header.cells if heading]
    shown = ", ".join(found[:_MOST_HEADINGS_SHOWN]) + (", …" if len(found) > _MOST_HEADINGS_SHOWN else "")
    return InputError(cause, f"The headings are: {shown}. {mend}", line=header.line)


def _best(columns: Sequence[ChainColumn], role: str) -> list[ChainColumn]:
    """The columns of one role that rank first, from left to right. One named for a side beats one that is not."""
    found = [column for column in columns if column.role == role]
    chosen = [column for column in found if column.rank == CHOSEN_RANK]
    if chosen and not any(column.side for column in chosen):
        return chosen
    found = [column for column in found if column.side] or found
    best = [one for one in found if one.rank == min(other.rank for other in found if other.side == one.side)]
    return sorted(best, key=lambda column: column.place)


def _check_needed(columns: list[ChainColumn], table: ChainTable) -> None:
    roles = {column.role for column in columns}
    missing = []
    if not roles & {"symbol", "strike", "unread-symbol", "underlying"}:
        missing.append("symbol")
    if not headings.goes_by_last(columns):
        missing += [role for role in ("bid", "ask") if role not in roles]
    if not missing:
        return
    names = missing[0] if len(missing) == 1 else f"{', '.join(missing[:-1])} or {missing[-1]}"
    has_two_sides = all(any(letters(one).startswith(side) for one in table.header.cells) for side in ("call", "put"))
    choices = []
    for role in missing:
        if role == "symbol":
            choices.append(f"strike={NUMBER_KEY}" if NUMBER_KEY in table.header.cells else "symbol=HEADING")
        elif has_two_sides:
            choices += [f"call-{role}=HEADING", f"put-{role}=HEADING"]
        else:  # an unused heading may be short for the role, as `b` is for bid
            short = (one.heading for one in columns if not one.role and role.startswith(one.heading.lower() or "?"))
            choices.append(f"{role}={next(short, 'HEADING')}")
    mend = "Say which to use with " + " ".join(f"--column {shlex.quote(choice)}" for choice in choices) + "."
    if "symbol=HEADING" in choices:
        mend += " Columns for strike, expiry and type will do in place of a symbol."
    elif has_two_sides:
        mend += " To quote round single prices, use --column call-last=HEADING --column put-last=HEADING."
    elif "symbol" not in missing:
        mend += " To quote round a single price, use --column last=HEADING."
    if table.rows and all(map(str.isdigit, table.header.cells)):
        raise _no_header(table.rows[0], missing)
    raise missing_column(f"there is no {names} column", table.header, mend)


def _no_header(first: TableRow, missing: list[str]) -> InputError:
    cells = [f"{number}: {printable(cell[:40])}" for number, cell in enumerate(first.cells[:_MOST_HEADINGS_SHOWN], 1)]
    options = " ".join(f"--column {role}=NUMBER" for role in missing)
    mend = f"The first row's columns are {', '.join(cells)}. Say which to use with {options}."
    return InputError("there is no header line to name the columns", mend, line=first.line)


def _shared_columns(
    columns: list[ChainColumn], rows: list[TableRow], expiry: datetime.date | None
) -> dict[str, ChainColumn]:
    """The columns that describe the whole row, by role. A column that is empty throughout is passed over."""
    whole_row = [column for column in columns if column.role and column.role not in (*_PER_SERIES_ROLES, "other-date")]
    filled = [one for one in whole_row if not rows or any(not is_blank(row.cells[one.place]) for row in rows)]
    shared = _best_of_each(filled, (*ROLES, "unread-symbol"))
    has_symbols = any(column.role == "symbol" for column in columns)
    for column in _best(columns, "other-date"):
        # On the day of expiry, the time of a quote has the expiry's date too.
        is_a_time = (has_symbols or "expiry" in shared) and TIME_WORD.search(letters(column.heading))
        if not is_a_time and _holds_expiries(column, columns, rows, expiry):
            if not has_symbols:
                shared.setdefault("expiry", column)
        elif "date" not in shared:
            shared.setdefault("time", column)
    return shared


def _holds_expiries(
    column: ChainColumn, columns: list[ChainColumn], rows: list[TableRow], given: datetime.date | None
) -> bool:
    """Whether dates under an unknown heading repeat the rows' expiries, or failing those, could be them."""
    symbols, days, expiries = _best(columns, "symbol"), _best(columns, "date"), _best(columns, "expiry")
    is_needed = not any(column.role in ("days", "years") for column in columns)
    is_needed &= given is None or any(dates.only_reading(row.cells[column.place]) == given for row in rows)
    for row in sample_of(rows):
        text = row.cells[column.place]
        readings = dates.readings(text)
        series = read_option(row.cells[symbols[0].place]) if symbols else None
        if not readings or (symbols and series is None):
            continue
        if series:
            fits = series.expiry in readings
        elif expiries:
            fits = not dates.time_of_day(text) and dates.only_reading(row.cells[expiries[0].place]) in readings
        elif days:
            fits = any(day < max(readings) for day in dates.readings(row.cells[days[0].place]))
        else:
            fits = column.heading == headings.DATE_KEY and (is_needed or max(readings).weekday() == calendar.FRIDAY)
        if not fits:
            return False
    return True


def _best_of_each(columns: list[ChainColumn], roles: Sequence[str] = _PER_SERIES_ROLES) -> dict[str, ChainColumn]:
    return {role: found[0] for role in roles if (found := _best(columns, role))}


def _by_headings(columns: list[ChainColumn], rows: list[TableRow]) -> list[SeriesColumns]:
    """The columns of calls and of puts, where headings such as `Call Bid` and `P_BID` name the side."""
    symbols = [column for column in columns if column.role == "symbol"]
    sided = [column for column in columns if column.side and column.role != "symbol"]
    sided += [column._replace(side=_side_shown_by(column, rows)) for column in symbols]
    sides = {column.side for column in sided if column.role in ("bid", "ask", "last") and column.side}
    series = []
    for side in sorted(sides):
        own = _best_of_each([column for column in sided if column.side == side])
        if symbols:  # one symbol may serve for both, giving the root, the expiry and the strike
            own.setdefault("symbol", _best(symbols, "symbol")[0])
        series.append(SeriesColumns(side, own))
    return series


def _has_two_sides(columns: list[ChainColumn], bids: list[ChainColumn]) -> bool:
    """Whether two bids are a call's and a put's, and not two exchanges' or two times'."""
    left, right = bids
    dividers = [column for column in columns if column.role in ("strike", "symbol", "unread-symbol", "type")]
    symbols = [column for column in columns if column.role == "symbol" and column.side]
    return len(symbols) == 2 or any(left.place < column.place < right.place for column in dividers)


def _by_position(columns: list[ChainColumn], table: ChainTable) -> list[SeriesColumns]:
    """The columns of calls and of puts, where both have the same headings and one side is left of the other."""
    rows = table.rows
    left: dict[str, ChainColumn] = {}
    right: dict[str, ChainColumn] = {}
    for role in _PER_SERIES_ROLES:
        found = _best(columns, role)
        if role == "symbol" and len(found) != 2:
            found = [column for column in columns if column.role == role]
        if len(found) == 2:
            left[role], right[role] = found
        elif role == "symbol" and found:
            left[role] = right[role] = found[0]

    left_side = _side_named_first(table)
    for role in ("type", "symbol"):
        if role in left and _side_shown_by(left[role], rows) != _side_shown_by(right[role], rows):
            left_side = _side_shown_by(left[role], rows) or left_side
    strikes = _best(columns, "strike")
    if left_side is None and strikes and "ask" in left:
        left_side = _side_by_prices(strikes[0], left["ask"], right["ask"], rows)
    calls, puts = (right, left) if left_side == "P" else (left, right)
    return [SeriesColumns("C", calls, left_side is None), SeriesColumns("P", puts, left_side is None)]


def _settle_quote(series: SeriesColumns, columns: list[ChainColumn], header: TableRow) -> None:
    """Check that a series has one bid and one ask, unless the user has named a single price to stand for both."""
    last = series.columns.get("last")
    if last and last.rank == CHOSEN_RANK and not series.columns.keys() >= {"bid", "ask"}:
        series.columns.pop("bid", None)
        series.columns.pop("ask", None)
        return
    for role in ("bid", "ask"):
        name = f"{_SIDE_NAMES[series.side]}-{role}" if series.side else role
        if role not in series.columns:
            raise missing_column(f"there is no {name} column", header, f"Say which with --column {name}=HEADING.")
        rivals = [column for column in _best(columns, role) if column.side == series.columns[role].side]
        is_pair = series.side and not series.columns[role].side
        if len(rivals) > (2 if is_pair else 1):
            mend = f"Say which by its heading or number, as in --column {name}={rivals[0].place + 1}."
            if series.side is None:
                mend += " For calls beside puts, name call-bid, call-ask, put-bid and put-ask."
            raise missing_column(f"there are {len(rivals)} {role} columns", header, mend)


def _side_shown_by(column: ChainColumn, rows: list[TableRow]) -> Right | None:
    """Whether the first option or type in a column is a call or a put."""
    for row in rows:
        text = row.cells[column.place]
        series = read_option(text)
        if right := series.right if series else read_right(text):
            return right
    return column.side


def _side_named_first(table: ChainTable) -> Right | None:
    """The side on the left, if a line above the header says `Calls` and `Puts`."""
    for title in table.sections[0].titles:
        sides = [right for cell in title.cells if len(cell) > 1 and (right := read_right(letters(cell)))]
        if len(set(sides)) == 2:
            return sides[0]
    return None


def _side_by_prices(strike: ChainColumn, left: ChainColumn, right: ChainColumn, rows: list[TableRow]) -> Right | None:
    """The side on the left, judged by prices: as the strike rises, a call loses value against its put."""
    points = []
    for row in rows:
        at, left_price, right_price = (read_number(row.cells[column.place]) for column in (strike, left, right))
        if at and left_price and right_price:
            points.append((at, left_price - right_price))
    slopes = [(at - earlier_at) * (gap - earlier_gap) for (earlier_at, earlier_gap), (at, gap) in pairwise(points)]
    falling, rising = sum(slope < 0 for slope in slopes), sum(slope > 0 for slope in slopes)
    if falling == rising:
        return None
    return "C" if falling > rising else "P"
