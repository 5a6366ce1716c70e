"""A file of closing prices: the series in it that have just expired, and the day on which a live floor opens."""

import datetime
from collections.abc import Mapping
from typing import Final

from floor.analysis.chains.entries import ChainEntry
from floor.analysis.chains.implied import by_expiry, by_underlying, price_by_parity
from floor.analysis.chains.notes import ImportNotes
from floor.analysis.chains.selection import time_of
from floor.analysis.valuation import pricing
from floor.basics.prices import DOLLAR, Price
from floor.basics.times import CLOSING_TIME, SECOND, START_OF_DAY, last_weekday, next_weekday, weekdays_after
from floor.exchange.engine.options_clock import TRADING_DAYS_IN_A_YEAR

LEAST_LIFE: Final = 0.1
"""The share of a day's variance that today's expiry must still have in its prices, or else it is over."""
FEW_DAYS: Final = 10
"""The trading days to expiry within which one more of them changes an implied volatility by over a twentieth."""
_MIDSESSION: Final = (START_OF_DAY + CLOSING_TIME) // 2


def just_expired(listed: list[ChainEntry], spots: Mapping[str, Price], day: datetime.date) -> set[str]:
    """The series whose last day this is, if they settled at the opening or their prices show that it is over."""
    expired: set[str] = set()
    for symbol, options in by_underlying(listed).items():
        expiries = by_expiry(options)
        todays = [entries for entries in expiries if entries[0].series.last_day <= day]
        if not todays:
            continue
        variances = (
            _variance(entries, spots[symbol]) / max(1, weekdays_after(day, entries[0].series.last_day))
            for entries in expiries[len(todays) :]
        )
        a_day = next(filter(None, variances), pricing.DEFAULT_VOLATILITY**2 / 4 / TRADING_DAYS_IN_A_YEAR)
        at_the_close = [entries for entries in todays if entries[0].series.settlement_time == CLOSING_TIME]
        is_over = all(_variance(entries, spots[symbol]) < LEAST_LIFE * a_day for entries in at_the_close)
        expiring = (entry.series for entries in todays for entry in entries)
        expired.update(series.name for series in expiring if is_over or series.settlement_time != CLOSING_TIME)
    return expired


def _variance(entries: list[ChainEntry], spot: Price) -> float:
    """The variance left in an expiry, by the bid of the nearest option that is out of the money and has one."""
    forward = price_by_parity([entry for entry in entries if entry.bid and entry.ask]) or spot
    outside = [entry for entry in entries if entry.bid and not entry.series.intrinsic(forward)]
    nearest = min(outside or entries, key=lambda entry: abs(entry.series.strike - forward))
    right, strike = nearest.series.right or "C", nearest.series.strike / DOLLAR
    years = 1 / TRADING_DAYS_IN_A_YEAR  # any will do, so long as the volatility is within the model's range
    volatility = pricing.implied_volatility(right, (nearest.bid or 0) / DOLLAR, forward / DOLLAR, strike, years)
    return (volatility or 0.0) ** 2 * years


def without_expired(listed: list[ChainEntry], expired: set[str], notes: ImportNotes) -> list[ChainEntry]:
    """Leave out the series that have just expired, unless there would be nothing left to list."""
    if len(expired) == len(listed):
        notes.say("Warning: every series has just expired, so none has any time value. Choose a later expiry.")
        return listed
    for entry in listed:
        if entry.series.name in expired:
            notes.count("Series that had just expired when the file was made, left out", entry.series.name)
    return [entry for entry in listed if entry.series.name not in expired]


def live_opening(
    listed: list[ChainEntry], day: datetime.date, notes: ImportNotes, *, is_closed: bool, is_chosen: bool
) -> datetime.date:
    """The day on which a live floor opens. It starts in the morning, so closing prices belong to the next one.

    Unless the day `is_closed` for certain, it is kept if the user chose it, or if the difference would not show.
    """
    days_left = weekdays_after(day, min(entry.series.last_day for entry in listed))
    is_morning = START_OF_DAY <= max(map(time_of, listed)) * SECOND < _MIDSESSION
    is_closed = is_closed or last_weekday(day) < day
    if days_left <= 0 or not (is_closed or (days_left <= FEW_DAYS and not (is_morning or is_chosen))):
        return day
    notes.say(f"The prices are taken as the last of {day}, so the floor opens on {next_weekday(day)}.")
    return next_weekday(day)
