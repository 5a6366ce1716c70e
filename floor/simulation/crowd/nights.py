"""The crowd from one day to the next: its exercise notices, the series that it lists, and the opening."""

import datetime
from collections.abc import Iterator
from typing import Final, get_args

from floor.analysis.valuation.early_exercise import pays_to_exercise
from floor.basics.commands import Exercise, ListSeries, SetDate, Underlying
from floor.basics.series import AFTERNOON_ROOTS, Right, Series, option
from floor.basics.times import DEFAULT_DATE, NEVER, day_number, last_weekday, next_weekday, weekday_after
from floor.exchange.engine import clearing
from floor.exchange.engine.listing import MAX_SERIES
from floor.exchange.engine.quoting import may_quote
from floor.exchange.engine.state import ExchangeState
from floor.exchange.language.statements import Statement
from floor.simulation.crowd import quotes
from floor.simulation.crowd.players import player_of
from floor.simulation.crowd.wake_up import Statements, WakeUp

STRIKES_ON_THE_LAST_DAY: Final = 7
WEEK: Final = datetime.timedelta(weeks=1)
LAST_EXPIRY: Final = datetime.date(2099, 12, 31)
"""The last date that a series' name can hold."""


def notices(wake_up: WakeUp) -> Statements:
    """The notices of the simulated members who would do better than by giving none."""
    exchange, marks = wake_up.exchange, wake_up.positions.marks
    for member in filter(wake_up.plays, exchange.members.values()):
        for name, held in wake_up.positions.open_positions(member.name).items():
            series = exchange.register.series_named(name)
            if series.right and held > 0 and (member.name, name) not in exchange.notices:
                wanted = held if pays_to_exercise(exchange, marks, series) else 0
                if wanted != clearing.to_be_exercised(exchange, member.name, series, held):
                    yield Exercise(member.name, wanted, name)


def new_series(exchange: ExchangeState) -> Statements:
    """The line that lists as many series as expire tonight, so that there is always a near expiry to trade."""
    expiring = [book.series for book in exchange.listing if clearing.expires_tonight(exchange, book.series)]
    new = tuple(_a_week_on(exchange, expiring))[: max(0, MAX_SERIES - len(exchange.listing))]
    if new:
        yield ListSeries(new)


def _a_week_on(exchange: ExchangeState, expiring: list[Series]) -> Iterator[Series]:
    """The same options, in the first week to come in which their root has no expiry yet."""
    taken = {(book.series.root, book.series.last_day) for book in exchange.listing}
    tomorrow = next_weekday(exchange.date)
    for series in expiring:
        expiry = series.last_day
        while expiry < tomorrow or (series.root, expiry) in taken:
            expiry += WEEK
        if series.right and expiry <= LAST_EXPIRY:
            yield option(series.root, expiry, series.right, series.strike)


def last_days_series(chain: list[Statement], days: int) -> Statements:
    """The line that gives a chain options on its first underlying which expire on the last day, if it has none."""
    listed = [one for line in chain if isinstance(line, ListSeries) for one in line.series if one.is_standard]
    today = next((line.date for line in chain if isinstance(line, SetDate)), DEFAULT_DATE)
    last_day = weekday_after(today, days - 1)
    alike = [series for series in listed if series.right and series.underlying == listed[0].underlying]
    if not alike or last_day > LAST_EXPIRY or any(series.last_day == last_weekday(last_day) for series in alike):
        return
    symbol, strikes = alike[0].underlying, sorted({series.strike for series in alike})
    quoted = (line.bid for line in chain if isinstance(line, Underlying) and line.symbol == symbol)
    spot = next(quoted, None) or strikes[len(strikes) // 2]
    nearest = sorted(sorted(strikes, key=lambda strike: abs(strike - spot))[:STRIKES_ON_THE_LAST_DAY])
    root = AFTERNOON_ROOTS.get(symbol, alike[0].root)
    yield ListSeries(tuple(option(root, last_day, right, strike) for strike in nearest for right in get_args(Right)))


class Opening:
    """Has a quote put up in every series before each morning's opening, which the makers alone would be slow to do."""

    def __init__(self, wake_up: WakeUp) -> None:
        is_a_morning = day_number(wake_up.now) > 1 and wake_up.exchange.phase == "pre-open"
        self.wake = wake_up.now if is_a_morning else NEVER

    def act(self, wake_up: WakeUp) -> Statements:
        self.wake = NEVER
        exchange, specialist = wake_up.exchange, wake_up.exchange.specialist
        style = player_of(specialist.role).quoting if specialist else None
        if not (specialist and style and (wake_up.plays(specialist) or wake_up.auto_quotes(specialist.name))):
            return
        for book in exchange.listing:
            if specialist.name not in book.asks.quotes and may_quote(exchange, specialist, book):
                if wake_up.plays(specialist):
                    target = quotes.crowd_target(wake_up, specialist, book, style)
                else:
                    target = quotes.auto_quote_target(wake_up, specialist, book)
                unlocked = quotes.without_locking(wake_up, specialist, book, target)
                yield quotes.lawful_quote(wake_up, specialist, book, unlocked)
