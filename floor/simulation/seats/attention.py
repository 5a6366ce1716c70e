"""What needs a member's attention: all that the `alerts` level of help says. None of it says what to do."""

from collections.abc import Iterator
from typing import Final, NamedTuple

from floor.analysis.reports.model import counted
from floor.basics.times import SECOND
from floor.simulation.seats.stray_volatility import stray_volatility
from floor.simulation.seats.view import SeatView

ANNOUNCEMENT_IS_NEAR: Final = 15 * SECOND


class Concern(NamedTuple):
    """One thing that needs attention."""

    topic: str
    """A name that stays the same while the same thing needs attention."""
    text: str
    """One sentence. If there is a deadline, it reads well with the time left after it."""
    deadline: int | None = None
    cannot_wait: bool = False
    """Whether it costs so much each second that it is shown even where there is no room."""


def concerns(view: SeatView) -> list[Concern]:
    """What needs attention on a scored day, with the nearest deadline first. A venue's own alerts are not repeated."""
    if view.advice_level == "off" or view.own.score is None or view.phase == "closed":
        return []
    on_a_clock = sorted([*_clocks(view), *_announcements(view)], key=lambda concern: concern.deadline or 0)
    return [*on_a_clock, *_limits(view), *_volatility(view), *_waiting(view), *_no_quotes(view)]


def _clocks(view: SeatView) -> Iterator[Concern]:
    for timer in view.work.timers():
        if timer.is_duty and timer.member == view.member:
            subject = timer.order or (view.books.short_name(timer.series) if timer.series else "you")
            yield Concern(f"{timer.kind} {subject}", f"A clock is running on {subject}.", timer.deadline)
    for progress in view.work.instruction_progress:
        name, unfilled = progress.instruction.order.id, progress.size - progress.filled
        urgent = " is urgent, and" if progress.instruction.waiting_cost else ""
        text = f"{name}{urgent} has {unfilled:,} unfilled, with {progress.working:,} working."
        yield Concern(f"instruction {name}", text, view.work.due_at(progress))


def _announcements(view: SeatView) -> Iterator[Concern]:
    for item in view.world.news:
        if item.due is not None and 0 < item.due - view.now <= ANNOUNCEMENT_IS_NEAR:
            yield Concern(f"announcement {item.number}", "An announcement is due.", item.due)


def _limits(view: SeatView) -> Iterator[Concern]:
    for limit in view.own.risk.most_used_limits if view.own.risk else ():
        if limit.state != "ok":
            where = "beyond" if limit.state == "over" else "near"
            yield Concern(f"limit {limit.label}", f"Your {limit.label} is {limit.value:+,}, {where} its limit.")


def _volatility(view: SeatView) -> Iterator[Concern]:
    if text := stray_volatility(view):
        yield Concern("volatility", text, cannot_wait=True)


def _waiting(view: SeatView) -> Iterator[Concern]:
    """The orders and instructions that have no clock."""
    orders = view.orders.inbox() if view.rights.keeps_the_book else []
    if count := sum(waiting.deadline is None and not waiting.is_announced for waiting in orders):
        yield Concern("inbox", f"The Inbox has {counted(count, 'order')} waiting.")
    for instruction in view.work.instructions:
        if instruction.until is None:
            yield Concern(f"instruction {instruction.order.id}", f"{instruction.order.id} is waiting in the Inbox.")


def _no_quotes(view: SeatView) -> Iterator[Concern]:
    if view.rights.quotes and view.phase == "trading" and not (view.own.auto_quote.on or view.books.quoted_series()):
        yield Concern("no quotes", "You have no quotes.")
