"""Contracts that are not for 100 shares: minis, and those adjusted for a split or a merger."""

import datetime
from collections.abc import Iterable, Mapping
from typing import Final

from floor.analysis.chains.checks import fits_the_options
from floor.analysis.chains.entries import ChainEntry
from floor.analysis.chains.implied import by_expiry, by_underlying, call_and_put_pairs, implied_price, price_by_parity
from floor.analysis.chains.notes import ImportNotes
from floor.analysis.chains.table import TRUTH
from floor.basics.errors import InputError
from floor.basics.prices import Price
from floor.basics.series import CONTRACT_SIZE, MINI_SIZE, Series

_STANDARD_FLAGS: Final = ("", "0", "0.0", "false", "no", "n", "e")  # OptionMetrics' E is only an unusual expiry


def is_marked(entry: ChainEntry) -> bool:
    """Whether the file says that an option under a plain root is not standard."""
    if not entry.title.is_adjusted and entry.cell("non-standard").lower() in _STANDARD_FLAGS:
        return False
    return bool(entry.series.right) and not (entry.series.is_mini or entry.series.is_adjusted)


def without_marked(entries: list[ChainEntry], notes: ImportNotes) -> list[ChainEntry]:
    """Drop the series marked as not standard. A wholly marked expiry may stay, since some vendors mark all weeklies."""

    def may_be_standard(entry: ChainEntry) -> bool:
        # A full symbol would have a digit in its root if the contract were adjusted. A bare ticker shows nothing.
        is_doubtful = not entry.title.is_adjusted and (_is_a_code(entry) or bool(entry.cell("symbol")))
        return is_doubtful and (entry.series.root, entry.series.expiry) not in unmarked

    marked = list(filter(is_marked, entries))
    unmarked = {(one.series.root, one.series.expiry) for one in entries if marked and not is_marked(one)}
    return _without([entry for entry in marked if not may_be_standard(entry)], entries, notes)


def without_marked_misfits(
    options: list[ChainEntry], stated: Mapping[str, Price], day: datetime.date, notes: ImportNotes
) -> list[ChainEntry]:
    """Drop each marked expiry whose prices do not fit the underlying's. One that fits is standard after all."""
    misfits = []
    for symbol, marked in by_underlying(list(filter(is_marked, options))).items():
        others = [entry for entry in options if entry.series.underlying == symbol and not is_marked(entry)]
        spot = stated.get(symbol) or (implied_price(others)[0] if others else price_by_parity(marked))
        for expiry in by_expiry(marked):
            priced = [entry for entry in expiry if entry.ask]
            can_be_checked = call_and_put_pairs(priced) or any(map(_is_a_code, priced))
            if spot and can_be_checked and fits_the_options(spot, priced, day):
                notes.count("Expiries marked as not standard, kept as their prices fit", str(expiry[0].series.expiry))
            else:
                misfits += expiry
    return _without(misfits, options, notes)


def _is_a_code(entry: ChainEntry) -> bool:
    """Whether the mark is something other than a plain yes."""
    return entry.cell("non-standard").lower().removesuffix(".0") not in TRUTH


def _without(marked: list[ChainEntry], entries: list[ChainEntry], notes: ImportNotes) -> list[ChainEntry]:
    for entry in marked:
        notes.count("Contracts marked as not standard, whose deliverable is unknown, left out", entry.series.name)
    dropped = set(map(id, marked))
    kept = [entry for entry in entries if id(entry) not in dropped]
    if not any(entry.series.right for entry in kept):
        mend = "Fetch the standard series."
        if not marked[0].title.is_adjusted:
            mend += " If the mark means something else, add --column non-standard=none."
        raise InputError("every series is marked as not standard", mend, line=marked[0].row.line)
    return kept


def note_unusual_roots(listed: Iterable[Series], notes: ImportNotes) -> None:
    for series in listed:
        if series.is_mini:
            notes.count(f"Minis, counted as {MINI_SIZE} shares each", series.name)
        elif series.is_adjusted:
            kind = f"Adjusted contracts, whose deliverable is unknown: they are valued as if for {CONTRACT_SIZE} shares"
            notes.count(kind, series.name)
