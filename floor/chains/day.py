"""The trading day of a chain: what the file says, or what can be inferred."""

import datetime
import re
from collections.abc import Sequence
from typing import Final

from floor.chains import dates
from floor.chains.entries import Entry
from floor.chains.notes import Notes
from floor.chains.table import Cell, Table

_LONGEST_LEAD: Final = datetime.timedelta(30)
_DATE_LINE = re.compile(r"^date\b|@ ?[0-9]|\bbid\b", re.IGNORECASE)  # as Cboe writes it, now and in the past
_OVERRIDE: Final = "Change it with --date."


def trading_day(table: Table, options: list[Entry], notes: Notes) -> datetime.date:
    expiries = sorted({entry.series.expiry for entry in options if entry.series.expiry})
    rows = [entry.row for entry in options]
    titles = [Cell(line, " ".join(filter(None, cells))) for line, cells in table.titles]
    dated = [title for title in titles if dates.has_date(title.text)]
    if stated := table.filled("date", rows) or [title for title in dated if _DATE_LINE.search(title.text)]:
        return _latest(stated, _orders_of_expiries(table, options), expiries)
    if traded := table.filled("traded", rows):
        day = _latest(traded, dates.ORDERS, expiries)
        notes.say(f"The file gives no date: inferred {day} from its latest trade. {_OVERRIDE}")
        return day
    for line, text in dated:  # it may be the day of an export, or an expiry
        first, second = (dates.read_date(text, order) for order in dates.ORDERS)
        if first and first == second and first < expiries[0]:
            notes.say(f"Took the date, {first}, from line {line}. {_OVERRIDE}")
            return first
    # The wait for the first expiry is taken to be like the wait between the first two.
    lead = min(_LONGEST_LEAD, expiries[1] - expiries[0]) if len(expiries) > 1 else _LONGEST_LEAD
    day = dates.weekday_by(expiries[0] - lead)
    notes.say(f"The file gives no date: inferred {day}, shortly before its first expiry. {_OVERRIDE}")
    return day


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
