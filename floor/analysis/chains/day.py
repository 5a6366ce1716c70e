"""The trading day of a chain, and the entries that belong to it."""

import calendar
import datetime
import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import PurePath
from typing import Final

from floor.analysis.chains import dates
from floor.analysis.chains.entries import ChainEntry
from floor.analysis.chains.headings import letters
from floor.analysis.chains.notes import ImportNotes
from floor.analysis.chains.options import ImportOptions
from floor.analysis.chains.reading import ChainFile
from floor.analysis.chains.selection import of_expiry
from floor.analysis.chains.table import ChainCell, on_line
from floor.analysis.chains.titles import is_date_line, title_text
from floor.basics.errors import InputError

_LONGEST_LEAD: Final = datetime.timedelta(30)
_SNAPSHOT_HEADING = re.compile("stamp|^ts|snap|fetch|download|captur|observ|retriev")
_OPENING: Final = 9.5 * 3600
_LONG_WEEKEND: Final = datetime.timedelta(4)
_OVERRIDE: Final = "Change it with --date."


class DayChooser:
    """Settles the day of an import from the dates in its entries, its title lines and the user's `--date`."""

    def __init__(
        self, entries: list[ChainEntry], file: ChainFile, file_name: str, options: ImportOptions, notes: ImportNotes
    ) -> None:
        self._entries = entries
        self._options = [entry for entry in entries if entry.series.expiry]
        self._expiries = sorted({entry.series.expiry for entry in entries if entry.series.expiry})
        self._titles = [ChainCell(row.line, title_text(row)) for row in file.titles]
        self._file_name = PurePath(file_name).name
        self._likely_orders = file.likely_orders
        self._wanted = options.date
        self._chosen = [entry for entry in of_expiry(entries, options.expiry) if entry.series.expiry]
        self._notes = notes

    def choose(self) -> tuple[datetime.date, list[ChainEntry]]:
        """The day, and the entries without those of any other day."""
        if any(map(_stated_date, self._options)) and not self._dates_are_expiries():
            return self._one_day(_stated_date)
        if self._times_tell_days_apart():
            day, entries = self._one_day(_dated_time)
            return self._wanted or self._last_session(day, entries), entries
        if self._days_left_tell_days_apart():
            return self._one_day(_date_by_days_left)
        self._note_scattered_times()
        return self._wanted or self._inferred_day(), self._entries

    def _dates_are_expiries(self) -> bool:
        """Whether the `date` column holds expiries. If it were the quotes' day, something would have traded on it."""
        if any(entry.series.expiry not in dates.readings(entry.cell("date")) for entry in self._options):
            return False
        trades = _days(_distinct(self._options, _last_trade), self._likely_orders[0])
        if not trades or max(trades) >= self._expiries[-1]:
            return False
        self._notes.say("The column of dates holds each series' expiry, so it is not taken for the day.")
        return True

    def _note_scattered_times(self) -> None:
        times = _distinct(self._options, _dated_time)
        days = {dates.read_date(cell.text, self._likely_orders[0]) for cell in times}
        if len(days) > 1:
            self._notes.say(
                f"The times in the file fall on {len(days):,} days, and are taken to be each series' last change. "
                "If they are the days of the quotes, say so with --column date=HEADING."
            )

    def _times_tell_days_apart(self) -> bool:
        """Whether the times mark snapshots, as their heading or repeats show, and not each quote's last change."""
        timed = [entry for entry in self._options if _dated_time(entry)]
        if not timed:
            return False
        if _SNAPSHOT_HEADING.search(letters(timed[0].columns.columns["time"].heading)):
            return True
        names = {entry.series.name for entry in timed}
        return len({(entry.series.name, entry.cell("time")) for entry in timed}) > len(names)

    def _days_left_tell_days_apart(self) -> bool:
        """Whether some series is given twice, with different counts of days to expiry."""
        counts = {(entry.series.name, days) for entry in self._options if (days := _days_left(entry)) is not None}
        return len(counts) > len({name for name, _ in counts})

    def _last_session(self, day: datetime.date, entries: list[ChainEntry]) -> datetime.date:
        """The day of the latest trade if the file is stamped before the next opening, as an evening in UTC is."""
        trades = _distinct(entries, _last_trade)
        if not trades or not all(0 < dates.time_of_day(entry.cell("time")) < _OPENING for entry in entries):
            return day
        traded_on = self._last_day(trades)
        if not day - _LONG_WEEKEND <= traded_on < day:
            return day
        self._notes.say(f"The file is stamped early on {day}, so it is read as the close of {traded_on}. {_OVERRIDE}")
        return traded_on

    def _one_day(self, date_of: Callable[[ChainEntry], ChainCell | None]) -> tuple[datetime.date, list[ChainEntry]]:
        cells = _distinct(self._options, date_of)
        if self._wanted and len(cells) == 1:
            return self._wanted, self._entries
        order = self._order_of(cells, is_optional=len(cells) == 1)
        days = sorted(_days(cells, order))
        if len(days) == 1:
            return self._wanted or days[0], self._entries

        days = sorted(_days(_distinct(self._chosen, date_of), order)) or days
        day = self._wanted or days[-1]
        span = f"{len(days):,} days, from {days[0]} to {days[-1]}" if len(days) > 1 else "other expiries on other days"
        if day not in days:
            nearest = min(days, key=lambda other: abs(other - day))
            raise InputError(f"there are no quotes for {day}", f"The file holds {span}. The nearest is {nearest}.")
        self._notes.say(f"The file holds {span}. Only {day} is read. Choose another with --date.")
        kept = []
        for entry in self._entries:
            cell = date_of(entry)
            if cell is None:
                self._notes.count("Series with no date, left out", on_line(entry.series.name, entry.row.line))
            elif dates.read_date(cell.text, order) == day:
                kept.append(entry)
        return day, kept

    def _order_of(
        self, cells: list[ChainCell], *, is_optional: bool = True, only_the_last: bool = False
    ) -> dates.Order:
        """Whether the month or the day comes first in these dates, by everything else that is known.

        `is_optional` says that they need not be read at all if the user gives `--date`.
        """
        write_it = "Write it as 2004-09-01."
        either = write_it if self._wanted else "Write it as 2004-09-01, or give the day with --date."
        orders = dates.orders_that_fit(cells, either if is_optional else write_it)
        if dates.first_ambiguous(cells, orders) is None:
            return orders[0]
        orders = dates.narrowed(orders, lambda order: order in self._likely_orders)
        orders = dates.narrowed(orders, self._expiry_column_fits)
        orders = dates.narrowed(orders, lambda order: max(_days(cells, order)) <= self._expiries[-1])
        if len(orders) > 1:
            for known in (self._wanted, self._day_by_days_left()):
                orders = [order for order in orders if known in _days(cells, order)] or orders
        if only_the_last and len({max(_days(cells, order)) for order in orders}) == 1:
            return orders[0]
        return dates.settled_order(cells, orders, either)

    def _expiry_column_fits(self, order: dates.Order) -> bool:
        """A symbol holds its expiry, so a column of expiries beside it shows which way round dates are written."""
        spellings = {entry.cell("expiry"): entry.series.expiry for entry in self._options}
        return all(dates.read_date(text, order) == expiry for text, expiry in spellings.items())

    def _day_by_days_left(self) -> datetime.date | None:
        """The day that most entries imply by their count of days to expiry."""
        votes = Counter(map(_implied_day, self._options))
        day, count = votes.most_common(1)[0]
        return day if 2 * count > len(self._options) else None

    def _inferred_day(self) -> datetime.date:
        for title in self._titles:
            if is_date_line(title.text):  # a footer, since one above the rows would have been their date
                return self._taken(self._last_day([title]), f"line {title.line}")
        if times := _distinct(self._options, _dated_time):
            return self._said(self._last_day(times), "its latest quote")
        if trades := _distinct(self._options, _last_trade):
            return self._said(self._last_day(trades), "its latest trade")
        if day := self._day_by_days_left():
            return self._said(day, "its days to expiry")
        mentions = [(f"line {line}" if line else "a sheet's name", text) for line, text in self._titles]
        mentions += [("the file's name", part) for part in self._file_name.split("_")]
        for place, text in mentions:  # it may be the day of an export, or an expiry
            day = dates.only_reading(text)
            if day and day < self._expiries[0]:
                return self._taken(day, place)
        # The wait for the first expiry is taken to be like the wait between the first two.
        first, *later = self._expiries
        lead = min(_LONGEST_LEAD, later[0] - first) if later else _LONGEST_LEAD
        day = first - lead
        day -= datetime.timedelta(max(0, day.weekday() - calendar.FRIDAY))  # from a weekend to its Friday
        self._notes.say(f"The file gives no date: inferred {day}, shortly before its first expiry. {_OVERRIDE}")
        return day

    def _last_day(self, cells: list[ChainCell]) -> datetime.date:
        return max(_days(cells, self._order_of(cells, only_the_last=True)))

    def _taken(self, day: datetime.date, place: str) -> datetime.date:
        self._notes.say(f"Took the date, {day}, from {place}. {_OVERRIDE}")
        return day

    def _said(self, day: datetime.date, basis: str) -> datetime.date:
        self._notes.say(f"The file gives no date: inferred {day} from {basis}. {_OVERRIDE}")
        return day


def _dated(entry: ChainEntry, role: str) -> ChainCell | None:
    text = entry.cell(role)
    return ChainCell(entry.row.line, text) if text and not dates.is_only_a_time(text) else None


_dated_time = partial(_dated, role="time")
_last_trade = partial(_dated, role="last-trade")


def _stated_date(entry: ChainEntry) -> ChainCell | None:
    return _dated(entry, "date") if "date" in entry.columns.columns else entry.title.date


def _days_left(entry: ChainEntry) -> int | None:
    days = entry.columns.days_left(entry.row)
    return entry.title.days_left if days is None else days


def _date_by_days_left(entry: ChainEntry) -> ChainCell | None:
    day = _implied_day(entry)
    return ChainCell(entry.row.line, str(day)) if day else None


def _implied_day(entry: ChainEntry) -> datetime.date | None:
    expiry, days_left = entry.series.expiry, _days_left(entry)
    return expiry - datetime.timedelta(days_left) if expiry and days_left is not None else None


def _days(cells: list[ChainCell], order: dates.Order) -> set[datetime.date]:
    return {day for cell in cells if (day := dates.read_date(cell.text, order))}


def _distinct(entries: list[ChainEntry], date_of: Callable[[ChainEntry], ChainCell | None]) -> list[ChainCell]:
    """The entries' dates, with only the first cell of each spelling."""
    first: dict[str, ChainCell] = {}
    for cell in filter(None, map(date_of, entries)):
        first.setdefault(cell.text, cell)
    return list(first.values())
