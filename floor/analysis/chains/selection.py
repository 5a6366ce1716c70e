"""Narrowing a file's entries to one quote for each series that is wanted."""

import datetime
from collections import Counter

from floor.analysis.chains import dates
from floor.analysis.chains.entries import ChainEntry
from floor.analysis.chains.implied import grouped
from floor.analysis.chains.notes import ImportNotes, some_of
from floor.basics.errors import InputError


def of_symbol(entries: list[ChainEntry], symbol: str | None) -> list[ChainEntry]:
    """The entries on one underlying, or under one root."""
    kept = [entry for entry in entries if symbol in (None, entry.series.underlying, entry.series.root)]
    if not any(entry.series.right for entry in kept):
        found = sorted({entry.series.underlying for entry in entries if entry.series.right})
        raise InputError(f"there are no options on {symbol}", f"The file's underlyings: {some_of(found)}.")
    return kept


def of_expiry(entries: list[ChainEntry], expiry: datetime.date | None) -> list[ChainEntry]:
    if expiry is None:
        return entries
    found = sorted({entry.series.expiry for entry in entries if entry.series.expiry})
    if expiry not in found:
        nearest = min(found, key=lambda other: abs(other - expiry))
        raise InputError(f"no series expires on {expiry}", f"The nearest expiry is {nearest}.")
    return [entry for entry in entries if entry.series.expiry in (expiry, None)]


def at_the_last_time(entries: list[ChainEntry], notes: ImportNotes) -> list[ChainEntry]:
    """The entries of the day's last snapshot, or for a stream of quotes, the last of each series."""
    by_series = grouped(entries, lambda entry: entry.series.name)
    if len(by_series) == len(entries):
        return entries
    times_of = {name: set(map(time_of, rows)) for name, rows in by_series.items()}
    if all(len(times) == 1 for times in times_of.values()):
        return entries
    options = {entry.series.name for entry in entries if entry.series.right}
    superseded = Counter(sorted(times_of[name])[-2] for name in options if len(times_of[name]) > 1)
    # A time at which several options were all quoted is a snapshot. Whatever is no newer is from an earlier market.
    earlier_snapshot = max((time for time, count in superseded.items() if count > 1), default=-1)
    kept = [entry for entry in entries if earlier_snapshot < time_of(entry) == max(times_of[entry.series.name])]
    dropped = len(entries) - len(kept)
    notes.say(f"The file quotes its series at several times of day. The last is read. Earlier quotes: {dropped:,}.")
    # The latest comes first, since the underlying's price is taken from the first row that has one.
    return sorted(kept, key=time_of, reverse=True) if earlier_snapshot < 0 else kept


def time_of(entry: ChainEntry) -> float:
    """The seconds since midnight at which an entry was quoted, or zero if the file does not say."""
    title = entry.title.date.text if entry.title.date else ""
    return next(filter(None, map(dates.time_of_day, (entry.cell("time"), entry.cell("date"), title))), 0)


def unexpired(entries: list[ChainEntry], day: datetime.date, notes: ImportNotes) -> list[ChainEntry]:
    """Drop the series that have expired. If most have, the day must be wrong, so the chain is refused."""
    expiries = {entry.series.name: entry.series.expiry for entry in entries if entry.series.expiry}
    expired = {name: expiry for name, expiry in expiries.items() if expiry < day}
    if 2 * len(expired) > len(expiries):
        mend = f"Give the day of the quotes with --date, which is {min(expired.values())} at the latest."
        if len(expired) == len(expiries):
            raise InputError(f"every series expired before {day}", mend)
        live = min(expiry for expiry in expiries.values() if expiry >= day)
        cause = f"{len(expired):,} of {len(expiries):,} series expired before {day}"
        raise InputError(cause, f"{mend} If the day is right, choose an expiry that is left, as in --expiry {live}.")
    for name in expired:
        notes.count(f"Series that expired before {day}, left out", name)
    return [entry for entry in entries if entry.series.name not in expired]
