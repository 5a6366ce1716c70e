"""An option chain, as the commands that list its series and open the market at its prices."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Final

from floor.analysis.chains import selection
from floor.analysis.chains.checks import sound_classes
from floor.analysis.chains.closing import just_expired, live_opening, without_expired
from floor.analysis.chains.contracts import note_unusual_roots, without_marked, without_marked_misfits
from floor.analysis.chains.dates import only_reading
from floor.analysis.chains.day import DayChooser
from floor.analysis.chains.delimited import has_a_header, read_delimited
from floor.analysis.chains.entries import ChainEntry
from floor.analysis.chains.forwards import carry_statements
from floor.analysis.chains.headings import ColumnChoice
from floor.analysis.chains.implied import by_underlying
from floor.analysis.chains.json_records import read_json
from floor.analysis.chains.notes import ImportNotes, some_of
from floor.analysis.chains.options import ImportOptions, parse_options
from floor.analysis.chains.quotes import SPECIALIST, around_last_prices, opening_quotes, ticks_for
from floor.analysis.chains.reading import ChainFile, read_entries
from floor.analysis.chains.repeats import Repeats
from floor.analysis.chains.table import ChainTable, TableRow
from floor.analysis.chains.underlying import UnderlyingQuote, stated_quotes, underlying_quotes
from floor.basics import commands as c
from floor.basics.errors import InputError, quoted
from floor.basics.files.sheets import naming_sheet, read_sheets
from floor.basics.files.text import display_name, read_bytes
from floor.basics.prices import format_price
from floor.basics.roles import book_keeping_role
from floor.basics.times import CLOSING_TIME
from floor.exchange.engine.refusals import TICK_SIZE

_SERIES_ON_A_LINE: Final = 6
_NO_OPTIONS: Final = parse_options()


@dataclass(frozen=True)
class ImportedChain:
    """The result of an import: commands for `floor import` to print or `--chain` to run, and words for the user."""

    statements: list[c.Command]
    summary: list[str]
    """Lines on what was understood: the day, the underlyings, the series and the columns."""
    notes: list[str]
    """Sentences on what was inferred, mended or left out, and warnings."""


def read_chain(path: str | Path, options: ImportOptions = _NO_OPTIONS, *, live: bool = False) -> ImportedChain:
    """Import the chain in a file, or on standard input for `-`. With `live`, it is for a live day to open on."""
    try:
        return import_chain(read_bytes(path), options, display_name(path), live=live)
    except InputError as error:
        raise error.within(display_name(path)) from None


def import_chain(data: bytes, options: ImportOptions, file_name: str = "", *, live: bool = False) -> ImportedChain:
    notes = ImportNotes()
    file = read_entries(read_tables(data, options.columns, file_name, notes), options, notes)
    entries = without_marked(selection.of_symbol(file.entries, options.symbol), notes)
    day, entries = DayChooser(entries, file, file_name, options, notes).choose()
    listed, stated = _settled(selection.of_expiry(entries, options.expiry), file, day, options, notes)
    telling = listed
    if options.expiry and not stated:  # a far expiry implies the forward price, so the others are asked
        unexpired = [entry for entry in entries if day <= (entry.series.expiry or day)]
        with suppress(InputError):
            telling, _ = _settled(unexpired, file, day, options, ImportNotes())
    underlyings = underlying_quotes(listed, stated, telling, day, notes)

    spots = {symbol: quote.mid for symbol, quote in underlyings.items()}
    sound = sound_classes(by_underlying(listed), spots, stated, options.underlying, day, notes)
    listed = [entry for entry in listed if entry.series.underlying in sound]
    expired = just_expired(listed, spots, day)
    is_closed = any(entry.series.settlement_time == CLOSING_TIME for entry in listed if entry.series.name in expired)
    listed = without_expired(listed, expired, notes)
    spots = {symbol: spots[symbol] for symbol in by_underlying(listed)}
    underlyings = {symbol: quote for symbol, quote in underlyings.items() if symbol in spots}
    note_unusual_roots((entry.series for entry in listed), notes)
    opens = live_opening(listed, day, notes, is_closed=is_closed, is_chosen=options.date is not None) if live else day
    statements = _statements(opens, listed, underlyings, carry_statements(listed, spots, day, notes), notes)
    return ImportedChain(statements, _summary(file, day, listed, underlyings), notes.sentences())


def _settled(
    entries: list[ChainEntry], file: ChainFile, day: datetime.date, options: ImportOptions, notes: ImportNotes
) -> tuple[list[ChainEntry], dict[str, UnderlyingQuote]]:
    """One entry for each option that can be listed, and the underlyings' quotes that the file or the user gives."""
    entries = selection.unexpired(selection.at_the_last_time(entries, notes), day, notes)
    repeats = Repeats(around_last_prices(entries, notes), file.likely_orders[0], day)
    stated = stated_quotes(repeats.surest_first(), options.underlying, notes)
    spots = {symbol: quote.mid for symbol, quote in stated.items()}
    return without_marked_misfits(repeats.options(spots, notes), spots, day, notes), stated


def _statements(
    day: datetime.date,
    listed: list[ChainEntry],
    underlyings: dict[str, UnderlyingQuote],
    carry: list[c.Command],
    notes: ImportNotes,
) -> list[c.Command]:
    statements: list[c.Command] = [c.SetDate(day)]
    ticks = ticks_for(listed)
    if ticks != TICK_SIZE.default:
        statements.append(c.Set(TICK_SIZE.name, ticks))
    series = tuple(entry.series for entry in listed)
    for start in range(0, len(series), _SERIES_ON_A_LINE):
        statements.append(c.ListSeries(series[start : start + _SERIES_ON_A_LINE]))
    statements.append(c.Join(SPECIALIST, book_keeping_role()))
    for symbol, quote in underlyings.items():
        statements.append(c.Underlying(symbol, quote.bid, quote.ask))
    statements += [*carry, c.Bell("open")]
    statements += opening_quotes(listed, ticks, notes)
    return statements


def _summary(
    file: ChainFile, day: datetime.date, listed: list[ChainEntry], underlyings: dict[str, UnderlyingQuote]
) -> list[str]:
    prices = [f"{symbol} at {format_price(quote.mid)}" for symbol, quote in underlyings.items()]
    expiries = len({entry.series.expires_at for entry in listed})
    counts = f"{len(listed):,} series in {expiries:,} {'expiry' if expiries == 1 else 'expiries'}"
    summary = [f"Read {counts} for {day}. Underlying: {some_of(prices)}."]
    for uses in dict.fromkeys(tuple(layout.describe()) for layout in file.layouts):
        summary += ["Columns used:", *(f"  {use}" for use in uses)]
    return summary


# A bracket alone is not enough: some vendors write their headings as [QUOTE_DATE].
_JSON_START = re.compile(r'\s*(?:\{|\[\s*[\[\]{"])')
_FENCE_OR_COMMENT = re.compile(r"^(?:```|//).*", re.MULTILINE)


def read_tables(data: bytes, choices: Sequence[ColumnChoice], file_name: str, notes: ImportNotes) -> list[ChainTable]:
    sheets = read_sheets(data, file=file_name)
    bare = _FENCE_OR_COMMENT.sub("", sheets[0].text)
    if not sheets[0].name and _JSON_START.match(bare):
        return [read_json(bare, choices)]
    chains = [sheet for sheet in sheets if sheet.name and has_a_header(sheet.text, choices)]
    chains = chains or [max(sheets, key=lambda sheet: len(sheet.text))]
    tables = []
    for sheet in sheets:
        if sheet not in chains:
            notes.count("Sheets with no chain, passed over", quoted(sheet.name))
            continue
        with naming_sheet(sheet.name):
            found = read_delimited(sheet.text, choices)
        if sheet.name:  # it serves as a title: `Calls`, or the expiry of one sheet among several
            title = f"expiry {sheet.name}" if len(chains) > 1 and only_reading(sheet.name) else sheet.name
            found[0].sections[0].titles.insert(0, TableRow(0, [title]))
        tables += [table._replace(sheet=sheet.name) for table in found]
    return tables
