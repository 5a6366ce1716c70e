"""How a finished day went over time: a seat's result, and the market's error in volatility."""

from bisect import bisect_right
from itertools import accumulate
from typing import NamedTuple

from floor.analysis.scoring.edge import LONGEST_ERROR
from floor.analysis.scoring.seat_record import SeatRecord
from floor.basics.times import MIDNIGHT, START_OF_DAY, day_number, time_of_day
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language.statements import Truth


def trading_time(time: int, exchange: Exchange) -> int:
    """How long the floor had been open by a time, without the nights."""
    session = exchange.options_clock.day_length or MIDNIGHT
    return (day_number(time) - 1) * session + min(session, time_of_day(time) - START_OF_DAY)


def time_after_trading(millis: int, exchange: Exchange) -> int:
    """The time by which the floor had been open for so long. A whole day gives its close, not the next morning."""
    session = exchange.options_clock.day_length or MIDNIGHT
    nights = max(0, millis - 1) // session
    return nights * MIDNIGHT + START_OF_DAY + millis - nights * session


def result_curve(record: SeatRecord, exchange: Exchange, every: int) -> tuple[int, ...]:
    """A seat's result at the opening, and after each `every` milliseconds of trading. It ends on the final result."""
    if not record.chart:
        return ()
    plotted_at = [trading_time(point.at, exchange) for point in record.chart]
    plotted = [0, *(point.result for point in record.chart)]
    gains = _judged_later(record)
    judged_at = [trading_time(at, exchange) for at, _ in gains]
    judged = [0, *accumulate(gain for _, gain in gains)]
    before_the_end = (
        plotted[bisect_right(plotted_at, time)] + round(judged[bisect_right(judged_at, time)])
        for time in range(0, plotted_at[-1], every)
    )
    return *before_the_end, record.result


def _judged_later(record: SeatRecord) -> list[tuple[int, float]]:
    """What the truth added to the result, each amount with the time of its trade or its instruction."""
    if record.rights.has_customers:
        pairs = zip(record.instructions.results(record.known), record.instructions.results(()), strict=True)
        return [(judged.given_at, judged.amount - unjudged.amount) for judged, unjudged in pairs]
    return [(view.at, view.on_news + view.on_volatility) for view in record.views_judged]


class TruthSpan(NamedTuple):
    """One `truth` line, with the time until which it held."""

    truth: Truth
    until: int

    @property
    def weight(self) -> int:
        """How much it counts towards an average. A night counts for no more than a few minutes."""
        return min(self.until - self.truth.since, LONGEST_ERROR)


def truth_spans(record: SeatRecord) -> list[TruthSpan]:
    """The `truth` lines of the time for which the seat's day ran."""
    ended = record.chart[-1].at if record.chart else 0
    truths = [truth for truth in record.truths if truth.since < ended]
    ends = [*(truth.since for truth in truths[1:]), ended]
    return [TruthSpan(truth, end) for truth, end in zip(truths, ends, strict=False)]


def mean_error(spans: list[TruthSpan]) -> float:
    """By how much the true volatility was above the market's on average, in hundredths of a point."""
    return sum(span.truth.volatility * span.weight for span in spans) / max(1, sum(span.weight for span in spans))
