"""The Specialist Limit Order Display Report: every display clock, and how long orders waited."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import median
from typing import Final

from floor.analysis.reports.day import Day
from floor.analysis.reports.model import (
    BLANK,
    Cell,
    Histogram,
    Report,
    Table,
    Tone,
    count,
    counted,
    fine,
    price,
    span,
    text,
)
from floor.basics.events import Accepted, ClockStopped, PhaseChanged
from floor.basics.orders import NO_MARKET, Top
from floor.basics.times import format_duration
from floor.exchange.engine.allocation import ceiling

TITLE: Final = "Specialist Limit Order Display Report"
BARS: Final = 6
_HEADINGS: Final = (
    "Received", "Order", "Side", "Size", "Series", "Price", "Bid", "Ask", "Outcome", "Took", "Ended", "Fine",
    "Exemption",
)  # fmt: skip
_TONES: Final[dict[str, Tone]] = {"late": "bad", "displayed": "good", "excused": "dim", "cancelled": "dim"}


@dataclass(frozen=True)
class DisplayTimes:
    """Counts and waits of the display clocks that have ended, for the display report and a day's debrief."""

    ended: int
    late: int
    assisted: int
    waits: list[int]
    """The waits of the orders displayed while their clocks ran, by hand or by quote assist, shortest first."""

    @property
    def median(self) -> Fraction | None:
        return median(map(Fraction, self.waits)) if self.waits else None


def display_times(clocks: Sequence[ClockStopped]) -> DisplayTimes:
    outcomes = Counter(clock.outcome for clock in clocks)
    waits = sorted(clock.at - clock.started for clock in clocks if clock.outcome in ("displayed", "assisted"))
    return DisplayTimes(len(clocks), outcomes["late"], outcomes["assisted"], waits)


def display_report(day: Day) -> Report:
    if day.specialists_log is None:
        return Report("display", TITLE, [text("Only the specialist sees this report.")])
    clocks = sorted(day.events(ClockStopped), key=lambda clock: clock.started)
    running = list(_running_rows(day))
    clause, setting = day.exchange.facilities.display_clock, day.exchange.facilities.time_to_display
    if clause is None or not (clocks or running):
        return Report("display", TITLE, [text(_why_empty(day))])
    times = display_times(clocks)
    limit = day.exchange.settings[setting]
    figures = {
        "Clocks": count(len(clocks) + len(running)),
        "Late": count(times.late, "bad" if times.late else "plain"),
        "Still running": count(len(running)),
        "By quote assist": count(times.assisted),
        "Median to display": span(times.median),
        "Longest to display": span(max(times.waits, default=None)),
    }
    rows = [_ended_row(day, clock) for clock in clocks] + running
    rows.sort(key=lambda row: row[0].shown)  # by the time received
    notes = [
        f"The limit is {format_duration(limit)} ({setting.name}; {clause.cited} gives "
        f"{format_duration(setting.default)}). Bid and ask are the displayed market when the clock started. An "
        "order that waited for the opening counts as received then."
    ]
    table = Table("Display clocks", _HEADINGS, rows, in_time_order=True, spare=("Ended",))
    return Report("display", TITLE, [_finding(times)], figures, _histogram(times, limit), [table], notes)


def _why_empty(day: Day) -> str:
    if day.exchange.facilities.display_clock is None:
        return f"The {day.exchange.venue.name} venue has no display clock."
    if day.exchange.specialist is None:
        return "This floor has no specialist, so no display clock runs."
    return "No order started a display clock."


def _finding(times: DisplayTimes) -> Cell:
    if times.late:
        return text(f"{times.late:,} of {counted(times.ended, 'ended clock')} ran out in violation.", "bad")
    return text("No clock ran out in violation.", "good") if times.ended else text("No clock has ended yet.")


def _histogram(times: DisplayTimes, limit: int) -> Histogram | None:
    """A histogram of the waits. A boundary belongs to the earlier bar, as a wait of exactly the limit is in time."""
    if not (times.waits or times.late):
        return None
    step = ceiling(max([limit, *times.waits]), BARS)  # the limit may have been longer earlier in the day
    sizes = Counter(max(0, wait - 1) // step for wait in times.waits)
    bars = {f"up to {format_duration((bar + 1) * step)}": count(sizes[bar]) for bar in range(BARS)}
    return Histogram("Time to display", bars | {"late": count(times.late, "bad" if times.late else "plain")})


def _ended_row(day: Day, clock: ClockStopped) -> list[Cell]:
    return [
        day.moment(clock.started), text(clock.order), text(clock.side), count(clock.qty), day.series(clock.series),
        price(clock.price), price(clock.bid), price(clock.ask), text(clock.outcome, _TONES.get(clock.outcome, "plain")),
        span(clock.at - clock.started), day.moment(clock.at), fine(clock.fine), text(clock.exemption),
    ]  # fmt: skip


def _running_rows(day: Day) -> Iterator[list[Cell]]:
    timers = [timer for timer in day.exchange.timers.running.values() if timer.duty]
    markets = _markets_at_receipt(day) if timers else {}
    for timer in timers:
        order = timer.subject.facts()
        market = markets[order.id]
        yield [
            day.moment(timer.started), text(order.id), text(order.side), count(order.qty), day.series(order.series),
            price(order.price), price(market.bid), price(market.ask), text("running"),
            span(day.exchange.now - timer.started), BLANK, BLANK, BLANK,
        ]  # fmt: skip


def _markets_at_receipt(day: Day) -> dict[str, Top]:
    """The market that the latest order with each id met on arrival, or no market if that was before the opening."""
    markets, trading = {}, False
    for event in day.log:
        if isinstance(event, PhaseChanged):
            trading = event.phase == "trading"
        elif isinstance(event, Accepted):
            markets[event.order] = event.market if trading else NO_MARKET
    return markets
