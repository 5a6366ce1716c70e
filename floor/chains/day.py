"""The trading day of a chain: what the file says, or what can be inferred."""

import datetime
from collections.abc import Sequence
from typing import Final

from floor.chains import dates
from floor.chains.entries import Entry
from floor.chains.notes import Notes
from floor.chains.table import Cell, Table

_LONGEST_LEAD: Final = datetime.timedelta(30)
_OVERRIDE: Final = "Change it with --date."


def trading_day(table: Table, options: list[Entry], notes: Notes) -> datetime.date:
    expiries = sorted({entry.series.expiry for entry in options if entry.series.expiry})
    if stated := table.filled("date") or _in_titles(table):
        return _latest(stated, _orders_of_expiries(table, options), expiries)
    if traded := table.filled("traded"):
        day = _latest(traded, dates.ORDERS, expiries)
        notes.say(f"The file gives no date: inferred {day} from its latest trade. {_OVERRIDE}")
        return day
    # The wait for the first expiry is taken to be like the wait between the first two.
    lead = min(_LONGEST_LEAD, expiries[1] - expiries[0]) if len(expiries) > 1 else _LONGEST_LEAD
    day = dates.weekday_by(expiries[0] - lead)
    notes.say(f"The file gives no date: inferred {day}, shortly before its first expiry. {_OVERRIDE}")
    return day


def _in_titles(table: Table) -> list[Cell]:
    """Cboe's line for the date comes last, and a line that says Date is the surest."""
    lines = [Cell(line, " ".join(filter(None, cells))) for line, cells in reversed(table.titles)]
    lines.sort(key=lambda line: not line.text.lower().startswith("date"))
    return [line for line in lines if dates.has_date(line.text)][:1]


def _orders_of_expiries(table: Table, options: list[Entry]) -> Sequence[dates.Order]:
    """A symbol holds its expiry, so a column of expiries shows which way round the file writes dates."""
    place = table.columns.place("expiry")
    spellings = {entry.row.cells[place]: entry.series.expiry for entry in options}
    shown = [
        order
        for order in dates.ORDERS
        if all(dates.read_date(text, order) == expiry for text, expiry in spellings.items())
    ]
    return shown or dates.ORDERS


def _latest(cells: list[Cell], likely: Sequence[dates.Order], expiries: list[datetime.date]) -> datetime.date:
    fitting = dates.orders_that_fit(cells)
    orders = [order for order in fitting if order in likely] or fitting
    readings = [max((day, cell) for cell in cells if (day := dates.read_date(cell.text, order))) for order in orders]
    readings = [(day, cell) for day, cell in readings if day <= expiries[-1]] or readings[:1]
    if len({day for day, _ in readings}) > 1:
        raise dates.ambiguous(readings[0][1], dates.USE_THE_OPTION)
    return readings[0][0]
