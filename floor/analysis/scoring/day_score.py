"""A live day's score from 0 to 100: its parts for each seat, and what caps it. Every number here is ours."""

import math
from dataclasses import dataclass
from typing import Final

from msgspec import Struct

from floor.analysis.reports.model import counted
from floor.analysis.scoring.drill import FULL_MARKS, POINTS_OFF
from floor.analysis.scoring.duties import Duties
from floor.analysis.scoring.instructions import InstructionBook
from floor.basics.prices import format_whole_dollars
from floor.basics.times import SECOND, format_duration

PASS_MARK: Final = 70

FULL_PRESENCE: Final = 0.8
"""This much earns all the points, which leaves time to stand aside for news."""
FULL_QUALITY: Final = 0.9
COMPLETION_RANGE: Final = (0.6, 0.98)
"""Completing the first share of his instructions earns a broker nothing for it, and the second earns all."""
FREE_RISK: Final = 0.5
"""Using this share of the limits, on average, costs nothing. Using all of them leaves no points for the result."""
CAP_FOR_ONE_VIOLATION: Final = 85
CAP_FOR_ALL_THE_TIME_OVER: Final = -150
"""The cap falls in a line from 100 towards this, with the share of the time spent beyond a limit."""
LOWEST_CAP: Final = 10
UNAUTHORISED_FILL: Final = 0.2
"""The share of a broker's conduct that each one costs."""


class ScorePart(Struct, frozen=True):
    name: str
    points: int
    maximum: int
    note: str
    """One line on why."""


class ScoreCap(Struct, frozen=True):
    points: int
    why: str


class DayScore(Struct, frozen=True):
    """One seat's score so far. `points` is the sum of the parts, or the cap if that is lower."""

    points: int
    parts: tuple[ScorePart, ...]
    cap: ScoreCap | None
    """The lowest in force, whether or not the parts reach it."""
    by_autopilot: bool
    """The autopilot played some of the day."""
    pass_mark: int = PASS_MARK

    @property
    def passed(self) -> bool:
        return self.points >= self.pass_mark

    @property
    def cap_in_words(self) -> str:
        return f"The score is capped at {self.cap.points}. {self.cap.why}" if self.cap else ""


@dataclass(slots=True)
class Totals:
    """What one seat has done in the time that it was played. Times are in milliseconds of trading."""

    played: int = 0
    absent: int = 0
    present: float = 0.0
    """The time played, weighted by the share of the busiest series quoted competitively."""
    risk_used: float = 0.0
    """The time played, weighted by the share in use of the nearest limit."""
    over_a_limit: int = 0
    earned: int = 0
    """Spread, less fees and fines."""
    adverse_selection: int = 0
    par: float = 0.0
    """What a good member in this seat would have earned from the business that there was."""
    violations: int = 0

    def share(self, time: float) -> float:
        return time / self.played if self.played else 0.0


def _part(name: str, maximum: int, share: float, note: str) -> ScorePart:
    return ScorePart(name, round(maximum * max(0.0, min(1.0, share))), maximum, note)


def _presence(totals: Totals) -> float:
    return min(1.0, totals.share(totals.present) / FULL_PRESENCE)


def _result(totals: Totals, maximum: int) -> ScorePart:
    """Delta and vega are left out, and so is a lucky move after a trade: only the risk that he ran counts."""
    result = totals.earned + min(0, totals.adverse_selection)
    of_par = max(0.0, min(1.0, result / totals.par)) if totals.par else 0.0
    risk_used = totals.share(totals.risk_used)
    kept = max(0.0, min(1.0, (1 - risk_used) / (1 - FREE_RISK)))
    earned, par = format_whole_dollars(result), format_whole_dollars(totals.par)
    note = f"Earned {earned} against a par of {par}, using {risk_used:.0%} of your limits."
    return _part("Result for the risk", maximum, math.sqrt(of_par) * kept, note)


def _cleanness(violations: int) -> float:
    return max(0.0, 1 - violations / 3)


def specialist_parts(totals: Totals, duties: Duties) -> tuple[ScorePart, ...]:
    in_time = 1.0 if duties.in_time.mean is None else duties.in_time.mean
    handled = f"{duties.in_time.total:.0f} of {counted(duties.in_time.count, 'order')} in time"
    duties_note = f"{handled}; competitive quotes {totals.share(totals.present):.0%} of the time."
    if not duties.in_time.count:  # as on a venue with no inbox
        duties_note = f"Competitive quotes {totals.share(totals.present):.0%} of the time."
    means = [mean for mean in (duties.by_hand.mean, duties.automatic.mean) if mean is not None]
    quality = sum(means) / len(means) if means else 0.0
    served = duties.by_hand.count + duties.automatic.count
    quality_note = f"{quality:.0%} of a fair and prompt price, over {counted(served, 'order')}."
    return (
        _part("Duties", 35, in_time * _presence(totals), duties_note),
        _part("Execution quality", 20, quality / FULL_QUALITY, quality_note),
        _result(totals, 45),
    )


def maker_parts(totals: Totals) -> tuple[ScorePart, ...]:
    """Conduct is earned by taking part, so staying away earns none."""
    presence_note = f"Competitive in the busiest series {totals.share(totals.present):.0%} of the time."
    conduct_note = f"{counted(totals.violations, 'violation')}. It counts only while you are quoting."
    return (
        _part("Presence", 35, _presence(totals), presence_note),
        _result(totals, 50),
        _part("Conduct", 15, _presence(totals) * _cleanness(totals.violations), conduct_note),
    )


def broker_parts(totals: Totals, book: InstructionBook) -> tuple[ScorePart, ...]:
    price = book.price_credit / book.weight if book.weight else 0.0
    completed = book.completed / book.ended if book.ended else 0.0
    least, most = COMPLETION_RANGE
    completion = max(0.0, min(1.0, (completed - least) / (most - least)))
    conduct = _cleanness(totals.violations) - UNAUTHORISED_FILL * book.unauthorised
    breaches = f"{counted(totals.violations, 'violation')}, {counted(book.unauthorised, 'fill')} outside instructions."
    return (
        _part("Customers' prices", 60, price, f"Won {max(0, price):.0%} of the saving to be had on the arrival price."),
        _part("Instructions completed", 25, completion, f"{completed:.0%} of {counted(book.ended, 'instruction')}."),
        _part("Conduct", 15, completion * conduct, breaches),
    )


def caps(totals: Totals, *, full_score_after: int, rewinds: int, intervened: bool) -> list[ScoreCap]:
    found = []
    if intervened:
        found.append(ScoreCap(0, "You acted for the market or for another member, so this day is practice."))
    if totals.violations:
        points = CAP_FOR_ONE_VIOLATION - POINTS_OFF["violation"] * (totals.violations - 1)
        found.append(ScoreCap(max(LOWEST_CAP, points), f"{counted(totals.violations, 'violation')}."))
    if totals.over_a_limit:
        share = totals.share(totals.over_a_limit)
        points = round(FULL_MARKS - share * (FULL_MARKS - CAP_FOR_ALL_THE_TIME_OVER))
        found.append(ScoreCap(max(LOWEST_CAP, points), f"Beyond a limit for {_whole_seconds(totals.over_a_limit)}."))
    if rewinds:
        points = FULL_MARKS - POINTS_OFF["rewind"] * rewinds
        found.append(ScoreCap(max(LOWEST_CAP, points), f"{counted(rewinds, 'rewind')}, which showed you the future."))
    if totals.played < full_score_after:
        why = f"A full score takes {format_duration(full_score_after)} of play."
        found.append(ScoreCap(FULL_MARKS * totals.played // full_score_after, why))
    return found


def _whole_seconds(millis: int) -> str:
    return format_duration(max(SECOND, millis // SECOND * SECOND))


def combine(parts: tuple[ScorePart, ...], totals: Totals, found: list[ScoreCap], *, by_autopilot: bool) -> DayScore:
    if totals.absent:
        attended = totals.played / (totals.played + totals.absent)
        away = f" Away for {1 - attended:.0%} of the time, which earns nothing."
        parts = tuple(ScorePart(p.name, round(p.points * attended), p.maximum, p.note + away) for p in parts)
    cap = min(found, key=lambda cap: cap.points, default=None)
    points = sum(part.points for part in parts)
    return DayScore(min(points, cap.points) if cap else points, parts, cap, by_autopilot)
