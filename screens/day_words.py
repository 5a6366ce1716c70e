"""A live day's news, risk, score and debrief in plain lines, for the console and for someone who has left the app."""

from collections.abc import Iterator

from floor.market.bulletin import NewsItem
from floor.scoring.day_score import DayScore
from floor.scoring.drill import FULL_MARKS
from floor.scoring.risk import RiskLimit
from floor.seats.day_view import VolatilityView
from floor.seats.debrief import DayReview
from floor.seats.early_score import EarlyScore
from floor.seats.seat import Seat
from floor.vocabulary.errors import printable
from floor.vocabulary.prices import format_whole_dollars
from floor.vocabulary.times import format_clock
from floor.vocabulary.volatility import format_points
from screens.best_score import keep_best_score

_LIMIT_STATES = {"ok": "", "near": ": near it", "over": ": beyond it, and being fined"}


def headline(item: NewsItem) -> str:
    due = "" if item.due is None else f", due at {format_clock(item.due)}"
    return printable(item.headline) + due


def limit(risk: RiskLimit) -> str:
    label = risk.label[0].upper() + risk.label[1:]
    return f"{label} {risk.value:+,} against a limit of {risk.limit:,}{_LIMIT_STATES[risk.state]}."


def volatility(both: VolatilityView) -> str:
    own, market = (f"{format_points(one.level)}, skew {format_points(one.skew)}" for one in (both.own, both.market))
    return f"Your volatility is {own}. The market's is {market}."


def score(as_it_stands: DayScore, early: EarlyScore | None) -> Iterator[str]:
    so_far = early.so_far if early else as_it_stands
    whose = "The autopilot's score" if so_far.by_autopilot else "Score"
    yield f"{whose} {so_far.points} of {FULL_MARKS}; {so_far.pass_mark} passes."
    for part in so_far.parts:
        yield f"  {part.name} {part.points} of {part.maximum}. {part.note}"
    if so_far.cap:
        yield f"  Capped at {so_far.cap.points}. {so_far.cap.why}"
    if early:
        yield f"  {early.when_it_counts} Ending now would score {as_it_stands.points}."


def last_words(seat: Seat, *, best_is_kept: bool = False) -> Iterator[str]:
    """The whole debrief, on leaving. Unless `best_is_kept` already, the day's score is kept now."""
    debrief = seat.debrief()
    yield from debrief.summary()
    if debrief.day and not debrief.score:
        yield from map(printable, _lessons(debrief.day))
        if not best_is_kept:
            best = keep_best_score(seat.view, debrief.day)
            yield from filter(None, (best.words, best.trouble))


def _lessons(day: DayReview) -> Iterator[str]:
    if day.profit:
        parts = (f"{name.lower()} {format_whole_dollars(amount, signed=True)}" for name, amount in day.profit.rows)
        yield f"Where the P&L came from: {', '.join(parts)}."
    for moment in day.moments:
        yield f"At {format_clock(moment.at)}: {moment.what} Better: {moment.better}"
