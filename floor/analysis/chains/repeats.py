"""Choosing among the rows of a series that is given more than once."""

import datetime
from bisect import bisect
from collections.abc import Mapping
from operator import attrgetter

from floor.analysis.chains import dates
from floor.analysis.chains.checks import allowance, fits_the_options, misfit
from floor.analysis.chains.contracts import is_marked
from floor.analysis.chains.entries import ChainEntry
from floor.analysis.chains.implied import by_underlying, grouped, price_by_parity
from floor.analysis.chains.notes import ImportNotes
from floor.analysis.chains.table import on_line
from floor.basics.errors import InputError
from floor.basics.prices import Price, format_price
from floor.exchange.engine.listing import MAX_SERIES

_strike = attrgetter("series.strike")
_ladder = attrgetter("series.root", "series.expiry", "series.right")


class Repeats:
    """Chooses one row for each series, which may be given again for another exchange, download or contract.

    The row with the latest trade is kept, or else the first. Where the rows disagree, their prices decide.
    """

    def __init__(self, entries: list[ChainEntry], order: dates.Order, day: datetime.date) -> None:
        self._order, self._day = order, day
        self._rows: dict[str, list[ChainEntry]] = {}
        for entry in entries:
            self._rows.setdefault(entry.series.name, []).append(entry)
            if len(self._rows) > MAX_SERIES:
                suggestion = f"The limit is {MAX_SERIES:,}. Choose some with --symbol or --expiry."
                raise InputError("the chain has too many series", suggestion, line=entry.row.line)
        repeated = {name: rows for name, rows in self._rows.items() if len(rows) > 1}
        for rows in repeated.values():
            rows.sort(key=lambda entry: (self._last_trade(entry), entry.is_quoted), reverse=True)
        self._unexplained = {name for name, rows in repeated.items() if self._is_unexplained(rows)}
        self._far_apart = {name for name, rows in repeated.items() if any(self._are_far(rows[0], one) for one in rows)}
        at_odds = {name for name in self._unexplained if self._are_at_odds(repeated[name])}
        # Once a file is known to mix contracts, even quotes that overlap may be of two.
        self._disputed = (self._far_apart | self._unexplained) if self._far_apart else at_odds

    def surest_first(self) -> list[ChainEntry]:
        """An entry for each series. The doubtful come last, since they may give another underlying's price."""
        return sorted((rows[0] for rows in self._rows.values()), key=self._is_doubtful)

    def options(self, stated: Mapping[str, Price], notes: ImportNotes) -> list[ChainEntry]:
        """An entry for each option, in the file's order. `stated` holds the underlyings' prices that are known."""
        kept = {name: rows[0] for name, rows in self._rows.items() if rows[0].series.right}
        sure = [entry for entry in kept.values() if self._disputed and entry.ask and not self._is_doubtful(entry)]
        spots = {symbol: price_by_parity(options) for symbol, options in by_underlying(sure).items()} | dict(stated)
        ladders = grouped(sorted(sure, key=_strike), _ladder)

        for name, usual in kept.items():
            rows = self._rows[name]
            if name in self._disputed:
                kept[name] = self._fittest(rows, spots.get(usual.series.underlying), ladders.get(_ladder(usual), []))
            if name in self._disputed and (self._far_apart or kept[name] is not usual):
                notes.count("Repeated series, of which the quote that fits is kept", on_line(name, kept[name].row.line))
            elif len(rows) > 1:
                is_latest = self._last_trade(usual) > self._last_trade(rows[-1])
                kind = f"Repeated series, of which the {'quote with the latest trade' if is_latest else 'first quote'}"
                for line in sorted(entry.row.line for entry in rows)[1:]:
                    notes.count(f"{kind} is kept", on_line(name, line))
        if 2 * len(self._unexplained - self._far_apart) > len(kept):
            notes.say(
                "Warning: most series are given again at other prices, so the file may hold several days, times or "
                "expiries. Name the column that tells them apart, as in --column date=HEADING."
            )
        return list(kept.values())

    def _fittest(self, rows: list[ChainEntry], spot: Price | None, ladder: list[ChainEntry]) -> ChainEntry:
        series = rows[0].series
        place = bisect(ladder, series.strike, key=_strike)
        neighbours = ladder[max(0, place - 1) : place + 1]
        head, _, strike = series.name.rpartition(series.right or "")
        partners = self._rows.get(f"{head}{'P' if series.right == 'C' else 'C'}{strike}", [])
        scored = [(misfit(one, spot, neighbours, partners, self._day), one) for one in rows if one.is_quoted]
        least, best = min(scored, key=lambda pair: (pair[0], not pair[1].bid))
        fits = spot is None or fits_the_options(spot, [best], self._day)
        for score, other in scored:
            is_unsettled = self._are_far(best, other) and self._last_trade(best) == self._last_trade(other)
            if is_unsettled and (score == least or not fits):
                prices = f"{format_price(best.mid)} and {format_price(other.mid)}"
                cause = f"{series.name} is given twice, at {prices}, and nothing shows which is right"
                mend = "Delete the wrong row, or if a column tells days apart, name it with --column date=HEADING."
                mend += "" if spot else " The underlying's price may settle it: give it with --underlying."
                raise InputError(cause, mend, line=other.row.line)
        return best

    def _is_doubtful(self, entry: ChainEntry) -> bool:
        return entry.series.name in self._disputed or is_marked(entry)

    def _is_unexplained(self, rows: list[ChainEntry]) -> bool:
        """Whether the same symbol, with the same last trade, has another price."""
        first, *others = [(entry.mid, entry.cell("symbol"), self._last_trade(entry)) for entry in rows]
        return any(other[0] != first[0] and other[1:] == first[1:] for other in others)

    def _are_at_odds(self, rows: list[ChainEntry]) -> bool:
        """Whether quotes disagree. Midpoints count too, since an offer with no bid overlaps every lower quote."""
        first, leeway = rows[0], allowance(rows[0], rows[0].series.strike, self._day)
        return any(_gap(first, one) or abs(first.mid - one.mid) > leeway for one in rows if one.is_quoted)

    def _are_far(self, one: ChainEntry, other: ChainEntry) -> bool:
        return _gap(one, other) > allowance(one, one.series.strike, self._day)

    def _last_trade(self, entry: ChainEntry) -> tuple[datetime.date, float]:
        text = entry.cell("last-trade")
        return dates.read_date(text, self._order) or datetime.date.min, dates.time_of_day(text)


def _gap(one: ChainEntry, other: ChainEntry) -> Price:
    """How far apart two quotes are. It is zero if they overlap."""
    if not (one.ask and other.ask):
        return 0
    return max(0, min(one.bid or 0, one.ask) - other.ask, min(other.bid or 0, other.ask) - one.ask)
