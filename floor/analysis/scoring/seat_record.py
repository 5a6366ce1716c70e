"""The running record of one seat's day, from which its score and its debrief are read."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Final, NamedTuple, Protocol

from msgspec import Struct

from floor.analysis.scoring import day_score
from floor.analysis.scoring.day_score import DayScore, ScorePart, Totals
from floor.analysis.scoring.drill import Drill
from floor.analysis.scoring.instructions import InstructionBook
from floor.analysis.scoring.ledger import Ledger
from floor.analysis.scoring.moments import LEAD_IN, CostlyMoments
from floor.analysis.scoring.presence import presence
from floor.analysis.scoring.risk import risk_of
from floor.analysis.valuation.marks import Marks
from floor.analysis.valuation.positions import Positions
from floor.basics.clauses import CLAUSES
from floor.basics.events import Event, Violation
from floor.basics.house import FULL_SCORE_AFTER, LIMIT_FINE
from floor.basics.prices import DOLLAR
from floor.basics.roles import part_of
from floor.basics.times import SECOND
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language.statements import Instruct, Operator

FIRST_CHART_GAP: Final = 5 * SECOND
MOST_CHART_POINTS: Final = 400


class ScoredSeat(Protocol):
    """What the record reads of a seat. It keeps `instructions` up to date."""

    instructions: dict[str, Instruct]
    operator: Operator
    autopilot_has_played: bool
    intervened: bool
    drill: Drill


class Interval(NamedTuple):
    """What the whole market did between two publications of marks."""

    millis: int
    """The time spent trading."""
    business: float
    """Its volume, valued at one increment a share, for each member who makes markets."""
    busiest: Sequence[str]


class ChartPoint(Struct, frozen=True):
    """The day at one moment."""

    at: int
    profit: int
    """In price units."""
    score: int


class RoleScore(ABC):
    """How one role's day is scored. Each role's `score.py` names its own subclass as `SCORE`."""

    par: ClassVar[float] = 0.0
    """What a good member earns, in increments, for each contract of an equal share of the market's volume."""

    def __init__(self, member: str) -> None:
        self.member = member

    @abstractmethod
    def parts(self, totals: Totals, instructions: InstructionBook) -> tuple[ScorePart, ...]:
        """The parts of the score so far. Their maximums add up to 100."""

    def observe(self, event: Event, exchange: Exchange, marks: Marks) -> None:  # noqa: B027
        """Take note of an event anywhere on the floor, other than a change of quotes, while the person is playing."""

    def look(self, exchange: Exchange) -> None:  # noqa: B027
        """Take note of how the floor stands, whenever marks are published while the person is playing."""


class SeatRecord:
    """One seat's day so far. It is kept up from the journal's lines alone, so a replay comes to the same score."""

    def __init__(self, member: str, seat: ScoredSeat, exchange: Exchange, positions: Positions) -> None:
        self.member = member
        self.role = exchange.members[member].role
        self.rights = exchange.members[member].rights
        self.scorer: RoleScore = part_of(self.role, "score").SCORE(member)
        self.seat = seat
        self.is_seated = True
        self.totals = Totals()
        self.moments = CostlyMoments()
        self.ledger = Ledger(member, exchange, positions, self.moments)
        self.instructions = InstructionBook(member, self.moments)
        self.chart: list[ChartPoint] = []
        self._chart_gap = FIRST_CHART_GAP
        self._earned = self._adverse_selection = 0  # as they stood when last counted

    @property
    def is_played(self) -> bool:
        """Whether the person or the autopilot has the seat, and not a stand-in or the crowd."""
        return self.is_seated and self.seat.operator != "stand-in"

    def violation(self, violation: Violation) -> None:
        if self.is_played:
            self.totals.violations += 1
            # Its own reason may name another member's order, so only the rule's general words are used.
            why, fine = violation.why, (violation.fine or 0) * DOLLAR
            better = why.fill(CLAUSES[why.rule].avoid) if why else ""
            what = f"You broke a rule: {CLAUSES[why.rule].title}." if why else "You broke a rule."
            self.moments.add_whole("violation", violation.at, violation.at - LEAD_IN, fine, what, better)

    def look(self, interval: Interval, exchange: Exchange, positions: Positions) -> None:
        """Count the time since the last look as spent the way that the seat stands now."""
        if self.rights.has_customers:
            self.instructions.settle(self.seat.instructions, exchange, positions.marks, counts=self.is_played)
        elif self.is_played:
            self._look_at_own_account(interval, exchange, positions)
        if self.is_played:
            self.scorer.look(exchange)
            self.totals.played += interval.millis
        else:
            self.totals.absent += interval.millis
        self.count_earnings(positions)
        is_due = not self.chart or exchange.now - self.chart[-1].at >= self._chart_gap
        if interval.busiest and (is_due or exchange.phase == "closed"):
            self._plot(exchange, positions)

    def count_earnings(self, positions: Positions) -> None:
        """Credit what has been earned since last time, unless somebody else earned it."""
        split = self.ledger.split(positions)
        earned = split.spread - self.ledger.gifts + split.fees + split.fines
        if self.is_played:
            self.totals.earned += earned - self._earned
            self.totals.adverse_selection += split.adverse_selection - self._adverse_selection
        self._earned, self._adverse_selection = earned, split.adverse_selection

    def score(self, exchange: Exchange) -> DayScore:
        totals, seat = self.totals, self.seat
        parts = self.scorer.parts(totals, self.instructions)
        caps = day_score.caps(
            totals,
            full_score_after=exchange.settings[FULL_SCORE_AFTER],
            rewinds=seat.drill.used["rewind"],
            intervened=seat.intervened,
        )
        return day_score.combine(parts, totals, caps, by_autopilot=seat.autopilot_has_played)

    def _look_at_own_account(self, interval: Interval, exchange: Exchange, positions: Positions) -> None:
        totals, millis = self.totals, interval.millis
        nearest = risk_of(exchange, positions, self.member).worst
        totals.par += self.scorer.par * interval.business
        totals.present += millis * presence(exchange, positions.marks, self.member, interval.busiest)
        totals.risk_used += millis * nearest.used
        if nearest.state == "over" and millis:
            fine = round(exchange.settings[LIMIT_FINE] * millis / SECOND) * DOLLAR
            totals.over_a_limit += millis
            positions.fines[self.member] += fine
            self.moments.add("limit", exchange.now, fine, nearest.label)

    def _plot(self, exchange: Exchange, positions: Positions) -> None:
        profit, points = self.ledger.split(positions).total, self.score(exchange).points
        if len(self.chart) >= MOST_CHART_POINTS:
            self.chart = self.chart[::2]
            self._chart_gap *= 2
        self.chart.append(ChartPoint(exchange.now, profit, points))
