"""A live day's score from 0 to 100: the parts that roles share, and what caps it. Every number here is ours."""

from dataclasses import dataclass
from typing import Final

from msgspec import Struct

from floor.analysis.reports.model import counted
from floor.analysis.scoring.drill import FULL_MARKS, POINTS_OFF
from floor.analysis.scoring.scale import SCORES_OF_RIVALS, Scale
from floor.basics.prices import format_whole_dollars
from floor.basics.times import MINUTE, SECOND, format_duration

PASS_MARK: Final = 70

FULL_PRESENCE: Final = 0.8
"""Quoting for this share of the time earns all the points, which leaves time to stand aside for news."""
CAP_FOR_ONE_VIOLATION: Final = 85
CAP_FOR_ALL_THE_TIME_OVER: Final = -150
"""The cap falls in a line from 100 towards this, with the share of the time spent beyond a limit."""
LOWEST_CAP: Final = 10
WHOLE_DAY: Final = 10 * MINUTE
"""How long a person must have played before they can end a longer day at no cost."""


class ScorePart(Struct, frozen=True):
    name: str
    points: int
    maximum: int
    note: str
    """One line on why it earned these points."""


class ResultRow(Struct, frozen=True):
    """One source of a seat's result, in price units. A cost is negative."""

    name: str
    amount: int


class ScoreCap(Struct, frozen=True):
    points: int
    why: str


class DayScore(Struct, frozen=True):
    """One seat's score so far. `points` is the sum of the parts, or the cap if that is lower."""

    points: int
    parts: tuple[ScorePart, ...]
    cap: ScoreCap | None
    """The lowest cap in force, whether or not the parts reach it."""
    by_autopilot: bool
    """Whether the autopilot played some of the day."""
    pass_mark: int = PASS_MARK
    provisional: bool = False
    """Whether the day is still under way, so that the score may yet change."""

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
    left_early: int = 0
    """The time that was still to run when the person rang the close themselves."""
    present: float = 0.0
    """The time played, weighted by the share of the busiest series quoted competitively."""
    over_a_limit: int = 0
    earned: int = 0
    """What trades made against their marks, less fees and fines."""
    vega: int = 0
    """What changes in the published volatility made."""
    business: float = 0.0
    """The spread that takers paid in the whole market, for each member who makes markets."""
    violations: int = 0

    def share(self, time: float) -> float:
        return time / self.played if self.played else 0.0


def score_part(name: str, maximum: int, share: float, note: str) -> ScorePart:
    """A part that has earned `share` of its points. A share outside 0 to 1 is brought into that range."""
    return ScorePart(name, round(maximum * max(0.0, min(1.0, share))), maximum, note)


def presence_earned(totals: Totals) -> float:
    """The share of the points for presence that a seat has earned."""
    return min(1.0, totals.share(totals.present) / FULL_PRESENCE)


def result_part(name: str, maximum: int, result: int, scale: Scale) -> ScorePart:
    """The part for the day's result, placed on the scale of the simulated players."""
    made, competent, expert = map(format_whole_dollars, (result, scale.competent, scale.expert))
    if scale.is_from_rivals:
        _, good, better = SCORES_OF_RIVALS
        when = "On this day" if maximum == FULL_MARKS else "With the other parts in full"
        note = f"Your result was {made}. {when}, {competent} scores {good} and {expert} scores {better}."
    else:
        note = f"Your result is {made}, against a fixed par of {competent}."
    return ScorePart(name, round(scale.points(result, maximum)), maximum, note)


def cleanness(violations: int) -> float:
    """The share of the points for conduct that is left after so many violations."""
    return max(0.0, 1 - violations / 3)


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
    if totals.left_early and totals.played < WHOLE_DAY:
        share = totals.played / min(WHOLE_DAY, totals.played + totals.left_early)
        found.append(ScoreCap(round(FULL_MARKS * share), "You ended the day before its bell."))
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
