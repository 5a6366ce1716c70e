"""Which of a row's two sides holds the calls, where the headings do not say."""

from itertools import pairwise

from floor.analysis.chains.headings import ChainColumn, letters
from floor.analysis.chains.numbers import read_number
from floor.analysis.chains.symbols import read_option, read_right
from floor.analysis.chains.table import ChainTable, TableRow
from floor.basics.series import Right


def side_shown_by(column: ChainColumn, rows: list[TableRow]) -> Right | None:
    """The right of the first option or type in a column."""
    for row in rows:
        text = row.cells[column.place]
        series = read_option(text)
        right = series.right if series else read_right(text)
        if right:
            return right
    return column.side


def side_named_first(table: ChainTable) -> Right | None:
    """The side on the left, if a line above the header says `Calls` and `Puts`."""
    for title in table.sections[0].titles:
        sides = [right for cell in title.cells if len(cell) > 1 and (right := read_right(letters(cell)))]
        if len(set(sides)) == 2:
            return sides[0]
    return None


def side_by_prices(strike: ChainColumn, left: ChainColumn, right: ChainColumn, rows: list[TableRow]) -> Right | None:
    """The side on the left. As the strike rises, a call loses value against its put."""
    points = []
    for row in rows:
        at, left_price, right_price = (read_number(row.cells[column.place]) for column in (strike, left, right))
        if at and left_price and right_price:
            points.append((at, left_price - right_price))
    slopes = [(at - earlier_at) * (gap - earlier_gap) for (earlier_at, earlier_gap), (at, gap) in pairwise(points)]
    falling = sum(slope < 0 for slope in slopes)
    rising = sum(slope > 0 for slope in slopes)
    if falling == rising:
        return None
    return "C" if falling > rising else "P"
