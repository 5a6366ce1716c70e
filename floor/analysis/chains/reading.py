"""All the tables of a file, read into entries."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass

from floor.analysis.chains import dates
from floor.analysis.chains.entries import ChainEntry, EntryReader, note_passed_over
from floor.analysis.chains.headings import NO_COLUMN, ColumnChoice, places_of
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
    """At least one is an option."""
    layouts: list[ChainLayout]
    titles: list[TableRow]
    likely_orders: Sequence[dates.Order]
    """Whether its dates put the month or the day first, as far as any of them shows."""


def read_entries(tables: list[ChainTable], options: ImportOptions, notes: ImportNotes) -> ChainFile:
    _check_choices(tables, options.columns)
    layouts = [find_layout(table, options.columns, options.expiry) for table in tables]
    titles = [title for table in tables for section in table.sections for title in section.titles]
    likely_orders = _likely_orders(tables, layouts, titles, options)

    entries: list[ChainEntry] = []
    title = SectionTitle()
    for table, layout in zip(tables, layouts, strict=True):
        with naming_sheet(table.sheet):
            reader = EntryReader(table, layout, likely_orders, options, notes)
            for section in table.sections:
                title = read_titles(section.titles, title)
                for row in title.unread:
                    if row.line > tables[0].header.line:
                        note_passed_over(row, notes)
                for row in section.rows:
                    entries += reader.read(row, title)
    if not any(entry.series.right for entry in entries):
        raise _no_options(tables[0], layouts[0], notes)
    if any(columns.is_side_assumed for layout in layouts for columns in layout.series):
        notes.say("Nothing says which side is which, so calls are taken to be on the left, as is usual.")
    return ChainFile(entries, layouts, titles, likely_orders)


def _check_choices(tables: list[ChainTable], choices: Sequence[ColumnChoice]) -> None:
    for choice in choices:
        if choice.heading.lower() != NO_COLUMN and not any(places_of(choice, table.header.cells) for table in tables):
            cause = f"no column is headed {quoted(choice.heading)}"
            raise missing_column(cause, tables[0].header, "Give --column one of them, or a column's number.")


def _likely_orders(
    tables: list[ChainTable], layouts: list[ChainLayout], titles: list[TableRow], options: ImportOptions
) -> Sequence[dates.Order]:
    """One date that can be read only one way settles the rest. So does a `--date` that one reading matches."""
    cells: dict[str, set[str]] = {role: set() for role in ("date", "time", "expiry", "last-trade")}
    for table, layout in zip(tables, layouts, strict=True):
        for role in filter(layout.has, cells):
            cells[role].update(layout.series[0].cell(role, row) for row in table.rows)
    days = cells["date"] | cells["time"] | {title_text(title) for title in titles}
    orders = dates.orders_shown_by(days | cells["expiry"] | cells["last-trade"])
    if options.date:
        orders = dates.narrowed(orders, lambda order: any(dates.read_date(day, order) == options.date for day in days))
    return dates.narrowed(orders, lambda order: _fits_the_calendar(cells["date"], cells["expiry"], order))


def _fits_the_calendar(days: set[str], expiries: set[str], order: dates.Order) -> bool:
    """A run of trading days has no weekend in it, and nothing expires on a Sunday."""

    def weekdays(texts: set[str]) -> list[int]:
        return [day.weekday() for day in {dates.read_date(text, order) for text in texts} if day]

    traded = weekdays(days)
    has_a_weekend = len(traded) > 1 and max(traded) > calendar.FRIDAY
    return not has_a_weekend and calendar.SUNDAY not in weekdays(expiries)


def _no_options(table: ChainTable, layout: ChainLayout, notes: ImportNotes) -> InputError:
    if not table.rows:
        return InputError("there are no series under the header", "Fetch the chain again.", line=table.header.line)
    first = table.rows[0]
    if layout.has("strike") or layout.has("symbol"):
        reasons = notes.sentences()
        if size := layout.series[0].columns.get("multiplier"):
            reasons.append(f"If {quoted(size.heading)} means something else, add --column multiplier={NO_COLUMN}.")
        return InputError("no row holds a series that can be listed", " ".join(reasons), line=first.line)
    columns = layout.series[0]
    symbol = columns.cell("unread-symbol", first) or columns.cell("underlying", first)
    cause = f"the symbol column names no option: it begins with {quoted(symbol)}"
    mend = "Name the right one with --column symbol=HEADING, or the strikes with --column strike=HEADING."
    return missing_column(cause, table.header._replace(line=first.line), mend)
