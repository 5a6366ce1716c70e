"""Delimited text as tables: finding each header, and telling title lines from rows."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Final

from floor.analysis.chains.dates import has_date
from floor.analysis.chains.headings import ColumnChoice, goes_by_last, read_headings
from floor.analysis.chains.layout import find_layout
from floor.analysis.chains.numbers import has_a_number, read_number
from floor.analysis.chains.symbols import read_option, read_right
from floor.analysis.chains.table import MAX_COLUMNS, MAX_ROWS, ChainSection, ChainTable, TableRow
from floor.basics.errors import InputError
from floor.basics.files.text import split_lines

MAX_TITLE_LINES: Final = 50
_DELIMITERS: Final = ",;\t|"
_LOOK_AHEAD: Final = 20
_CELL_TESTS: Final[dict[str, Callable[[str], object]]] = {
    "symbol": read_option,
    "strike": read_number,
    "type": read_right,
    "expiry": has_date,
}
_FIGURE = re.compile(r":\s*[0-9]")


def read_delimited(text: str, choices: Sequence[ColumnChoice]) -> list[ChainTable]:
    if not text.strip():
        raise InputError("the file is empty, so it has no symbol, bid or ask column", "Fetch the chain again.")
    if text.count("\n") > MAX_ROWS:
        raise InputError("the file has too many lines", f"The limit for a chain is {MAX_ROWS:,}.")
    lines = split_lines(text)
    delimiter, header = _first_header(lines, choices)
    if len(header.cells) == 1 and (tabbed := _spaces_as_tabs(lines)):
        lines = tabbed
        delimiter, header = _first_header(lines, choices)
    as_written = _without_trailing_blanks(header.cells)
    header = _aligned(header, lines, delimiter, choices)
    mark = "." if delimiter == "," else None
    start = header.line
    if _is_data(header.cells):  # there is no header, so the columns go by their numbers
        start -= 1
        header = TableRow(header.line, [str(number) for number in range(1, len(header.cells) + 1)])
    above = [TableRow(number, _split(line, delimiter)) for number, line in enumerate(lines[: header.line - 1], 1)]
    titles = [row for row in above if any(row.cells)]

    # A fault in the header is the first thing to mend, so it is reported before any fault in the rows.
    sample = [_fitted(row, header) for row in _rows_after(lines, start, delimiter)]
    if not _is_header(header.cells, sample, choices):
        find_layout(ChainTable(header, [ChainSection(titles, sample)], mark), choices)

    tables = [ChainTable(header, [ChainSection(titles)], mark)]
    for row in _records(lines, start, delimiter):
        table = tables[-1]
        if _is_data(row.cells) and not _is_short_title(row, table.header):
            _check_width(row, table.header, delimiter, is_last=row.line == len(lines))
            table.sections[-1].rows.append(_fitted(row, table.header))
        elif _without_trailing_blanks(row.cells) == as_written:
            continue
        elif _is_header(row.cells, _rows_after(lines, row.line, delimiter), choices):
            is_titled = not table.sections[-1].rows
            as_written, header = _without_trailing_blanks(row.cells), _aligned(row, lines, delimiter, choices)
            tables.append(ChainTable(header, [table.sections.pop() if is_titled else ChainSection()], mark))
        else:
            if table.sections[-1].rows:
                table.sections.append(ChainSection())
            table.sections[-1].titles.append(row)
    return [table for table in tables if table.sections]


def has_a_header(text: str, choices: Sequence[ColumnChoice]) -> bool:
    lines = text.split("\n", MAX_TITLE_LINES + _LOOK_AHEAD)[:-1]
    delimiter, header = _first_header(lines, choices)
    return _is_header(header.cells, _rows_after(lines, header.line, delimiter), choices)


def _spaces_as_tabs(lines: list[str]) -> list[str] | None:
    """The lines of a table that pandas or R has lined up with spaces, with tabs instead. None if in any doubt."""
    tabbed = ["\t".join(line.split()) for line in lines]
    header, *rows = [TableRow(0, line.split("\t")) for line in tabbed if line]
    widths = {len(row.cells) for row in rows}
    # A heading of two words would make room for the row numbers, and put every column under the wrong heading.
    labels = 1 if _are_numbered(rows) else 0
    return tabbed if widths == {len(header.cells) + labels} else None


def _are_numbered(rows: list[TableRow]) -> bool:
    labels = [row.cells[0] for row in rows]
    if len(labels) < 2 or not all(label.isdecimal() and len(label) < 8 for label in labels):
        return False
    return all(int(after) == int(before) + 1 for before, after in pairwise(labels))


def _aligned(header: TableRow, lines: list[str], delimiter: str, choices: Sequence[ColumnChoice]) -> TableRow:
    """The header, moved one column right if each row begins with an unheaded cell, such as a row number or a link."""
    rows = [row for row in _rows_after(lines, header.line, delimiter) if _is_data(row.cells)]
    width = len(_without_trailing_blanks(header.cells))
    overflowing = [row for row in rows if any(row.cells[width:]) or (len(row.cells) > width and not row.cells[0])]
    if not overflowing or _is_data(header.cells):
        return header
    shifted = TableRow(header.line, ["", *header.cells])
    before, after = _sense(header, rows, choices), _sense(shifted, rows, choices)
    is_numbered = _are_numbered(rows) and all(len(row.cells) == len(shifted.cells) for row in rows)
    return shifted if after > before or (after == before and is_numbered) else header


def _sense(header: TableRow, rows: list[TableRow], choices: Sequence[ColumnChoice]) -> Counter[int]:
    """For each column, how many cells hold what its heading promises, such as a bid a little below its ask."""
    columns = read_headings(header.cells, _by_heading(choices))
    bids, asks = ([column.place for column in columns if column.role == role] for role in ("bid", "ask"))
    counts: Counter[int] = Counter()
    for _, cells in (_fitted(row, header) for row in rows):
        fit = [one.place for one in columns if one.role in _CELL_TESTS and _CELL_TESTS[one.role](cells[one.place])]
        for bid_place, ask_place in zip(bids, asks, strict=False):
            bid, ask = read_number(cells[bid_place]) or 0, read_number(cells[ask_place]) or 0
            fit += [bid_place] if bid < ask <= 2 * bid + 1 else []
        counts.update(len(cells) - place for place in fit)  # from the right, where the two headers agree
    return counts


def _by_heading(choices: Sequence[ColumnChoice]) -> list[ColumnChoice]:
    return [choice for choice in choices if not choice.heading.isdigit()]


def _split(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []
    return [cell.strip() for cell in cells[:MAX_COLUMNS]]


def _rows_after(lines: list[str], line: int, delimiter: str) -> Iterator[TableRow]:
    """The next few lines that hold anything."""
    for number, text in enumerate(lines[line : line + _LOOK_AHEAD], line + 1):
        if any(cells := _split(text, delimiter)):
            yield TableRow(number, cells)


def _first_header(lines: list[str], choices: Sequence[ColumnChoice]) -> tuple[str, TableRow]:
    """The delimiter and the first header; or if no line is one, the line that comes nearest."""
    nearest = ",", TableRow(1, [])
    best_score = (-1, False, 0)
    for number, line in enumerate(lines[: MAX_TITLE_LINES + 1], 1):
        for delimiter in _DELIMITERS:
            cells = _split(line, delimiter)
            if _is_header(cells, _rows_after(lines, number, delimiter), choices):
                return delimiter, TableRow(number, cells)
            # Cboe's title lines say Bid and Ask too, but beside numbers.
            is_wordy = not _is_data(cells) and not any(map(_FIGURE.search, cells))
            roles = {column.role for column in read_headings(cells) if column.role and is_wordy}
            score = (len(roles), is_wordy and len(cells) > 2, len(cells))
            if score > best_score:
                nearest, best_score = (delimiter, TableRow(number, cells)), score
    return nearest


def _is_header(cells: list[str], following: Iterable[TableRow], choices: Sequence[ColumnChoice]) -> bool:
    """Whether a line heads options' prices. A stock's own quote has a bid and an ask, but names no series."""
    if len(cells) < 2 or _is_data(cells) or any(map(_FIGURE.search, cells)):
        return False
    columns = read_headings(cells, _by_heading(choices))
    roles = {column.role for column in columns}
    if not (roles >= {"bid", "ask"} or goes_by_last(columns)):
        return False
    rows = (row.cells for row in following if _is_data(row.cells))
    return bool(roles & {"symbol", "strike"}) or _names_an_option(next(rows, []))


def _names_an_option(cells: list[str]) -> bool:
    return any(map(read_option, cells))


def _is_data(cells: list[str]) -> bool:
    return has_a_number(cells) or _names_an_option(cells)


def _is_short_title(row: TableRow, header: TableRow) -> bool:
    """Whether a line with a number in it is too narrow to be a row, as `XYZ (XYZ Corp),50.15,0.10` is."""
    if len(row.cells) >= len(header.cells):
        return False
    return 2 * len(row.cells) < len(_without_trailing_blanks(header.cells)) and not _names_an_option(row.cells)


def _without_trailing_blanks(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def _fitted(row: TableRow, header: TableRow) -> TableRow:
    width = len(header.cells)
    if len(row.cells) == width:
        return row
    return TableRow(row.line, row.cells[:width] + [""] * (width - len(row.cells)))


def _check_width(row: TableRow, header: TableRow, delimiter: str, *, is_last: bool) -> None:
    count, width = len(row.cells), len(header.cells)
    if any(row.cells[width:]):
        cause = f"this row has {count} cells, but the header has {width}"
        mend = f"Put quotes round a cell that holds {delimiter!r}, or add the heading that is missing."
        raise InputError(cause, mend, line=row.line)
    if is_last and count < width and header.cells[count]:
        raise InputError("the last row is cut short", "Fetch the file again, or delete the row.", line=row.line)


def _records(lines: list[str], start: int, delimiter: str) -> Iterator[TableRow]:
    """The records that hold anything, from the line after `start`. A quoted cell may run over several lines."""
    reader = csv.reader((line + "\n" for line in lines[start:]), delimiter=delimiter, skipinitialspace=True)
    number = start + 1
    try:
        for record in reader:
            runs_on = "\n" in "".join(record)
            if runs_on and any(cell.count(delimiter) > 1 for cell in record if "\n" in cell):
                raise csv.Error  # the cell has swallowed the rows after it
            if any(cells := list(map(str.strip, record))):
                yield TableRow(number, cells)
            number = start + reader.line_num + 1
    except csv.Error:
        cause = "a quoted cell is not closed, or is too long"
        raise InputError(cause, 'End it with ", or remove the first.', line=number) from None
