"""All the tables of a file, read into entries."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass

from floor.analysis.chains import dates
from floor.analysis.chains.entries import ChainEntry, EntryReader, note_passed_over
from floor.analysis.chains.headings import NO_COLUMN, places_of
from floor.analysis.chains.layout import ChainLayout, find_layout, missing_column
from floor.analysis.chains.notes import ImportNotes
from floor.analysis.chains.options import ImportOptions
from floor.analysis.chains.table import ChainTable, TableRow
from floor.analysis.chains.titles import SectionTitle, read_titles, title_text
from floor.basics.errors import InputError, quoted
from floor.basics.files.sheets import naming_sheet


@dataclass(frozen=True)
class ChainFile:
    """Everything that a file says, before the importer chooses a day and an underlying from it."""

    entries: list[ChainEntry]
    """The file's entries, of which at least one is an option."""
    layouts: list[ChainLayout]
    titles: list[TableRow]
    likely_orders: Sequence[dates.Order]
    """Whether its dates put the month or the day first, as far as any of them shows."""


def read_entries(tables: list[ChainTable], options: ImportOptions, notes: ImportNotes) -> ChainFile:
    for choice in options.columns:
        if choice.heading.lower() != NO_COLUMN and not any(places_of(choice, table.header.cells) for table in tables):
            cause = f"no column is headed {quoted(choice.heading)}"
            raise missing_column(cause, tables[0].header, "Give --column one of them, or a column's number.")
    layouts = [find_layout(table, options.columns, options.expiry) for table in tables]
    titles = [title for table in tables for section in table.sections for title in section.titles]
    likely_orders = _likely_orders(layouts, titles, options)

    entries: list[ChainEntry] = []
    title = SectionTitle()
    for layout in layouts:
        with naming_sheet(layout.table.sheet):
            reader = EntryReader(layout, likely_orders, options, notes)
            for section in layout.table.sections:
                title = read_titles(section.titles, title)
                for row in title.unread:
                    if row.line > tables[0].header.line:
                        note_passed_over(row, notes)
                for row in section.rows:
                    entries += reader.read(row, title)
    if not any(entry.series.right for entry in entries):
        raise _no_options(layouts[0], notes)
    if any(columns.is_side_assumed for layout in layouts for columns in layout.series):
        notes.say("Nothing says which side is which, so calls are taken to be on the left, as is usual.")
    return ChainFile(entries, layouts, titles, likely_orders)


def _likely_orders(layouts: list[ChainLayout], titles: list[TableRow], options: ImportOptions) -> Sequence[dates.Order]:
    """Whether the file puts the month or the day first. One clear date settles it, as does a matching `--date`."""
    cells: dict[str, set[str]] = {role: set() for role in ("date", "time", "expiry", "last-trade")}
    for layout in layouts:
        for role in filter(layout.has, cells):
            cells[role].update(layout.series[0].cell(role, row) for row in layout.table.rows)
    days = cells["date"] | cells["time"] | {title_text(title) for title in titles}
    orders = dates.orders_shown_by(days | cells["expiry"] | cells["last-trade"])
    if options.date:
        orders = dates.narrowed(orders, lambda order: any(dates.read_date(day, order) == options.date for day in days))
    return dates.narrowed(orders, lambda order: _fits_the_calendar(cells["date"], cells["expiry"], order))


def _fits_the_calendar(days: set[str], expiries: set[str], order: dates.Order) -> bool:
    """Whether `order` makes sense of the dates: a run of trading days has no weekend, and no expiry is a Sunday."""

    traded, expiring = ({dates.read_date(text, order) for text in texts} for texts in (days, expiries))
    weekdays = [day.weekday() for day in traded if day]
    has_a_weekend = len(weekdays) > 1 and max(weekdays) > calendar.FRIDAY
    return not has_a_weekend and not any(day.weekday() == calendar.SUNDAY for day in expiring if day)


def _no_options(layout: ChainLayout, notes: ImportNotes) -> InputError:
    table, columns = layout.table, layout.series[0]
    if not table.rows:
        return InputError("there are no series under the header", "Fetch the chain again.", line=table.header.line)
    first = table.rows[0]
    if layout.has("strike") or layout.has("symbol"):
        reasons = notes.sentences()
        if size := columns.columns.get("multiplier"):
            reasons.append(f"If {quoted(size.heading)} means something else, add --column multiplier={NO_COLUMN}.")
        return InputError("no row holds a series that can be listed", " ".join(reasons), line=first.line)
    symbol = columns.cell("unread-symbol", first) or columns.cell("underlying", first)
    cause = f"the symbol column names no option: it begins with {quoted(symbol)}"
    mend = "Name the right one with --column symbol=HEADING, or the strikes with --column strike=HEADING."
    return missing_column(cause, table.header._replace(line=first.line), mend)
