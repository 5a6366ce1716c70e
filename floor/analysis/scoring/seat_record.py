"""The running record of one seat's day, from which its score and its debrief are read."""

from collections.abc import Sequence
from typing import Final, NamedTuple, Protocol

from msgspec import Struct

from floor.analysis.scoring import day_score
from floor.analysis.scoring.day_score import DayScore, ResultRow, Totals
from floor.analysis.scoring.drill import FULL_MARKS, Drill
from floor.analysis.scoring.edge import Edge, ViewJudged, to_be_had
from floor.analysis.scoring.instructions import InstructionBook
from floor.analysis.scoring.ledger import Ledger
from floor.analysis.scoring.moments import LEAD_IN, CostlyMoment, CostlyMoments
from floor.analysis.scoring.presence import presence
from floor.analysis.scoring.risk import risk_in
from floor.analysis.scoring.role_score import RoleScore
from floor.analysis.scoring.scale import Scale
from floor.analysis.valuation.exposure import exposures
from floor.analysis.valuation.positions import Positions
from floor.basics.clauses import CLAUSES
from floor.basics.events import Trade, Violation
from floor.basics.house import DELTA_LIMIT, FULL_SCORE_AFTER, LIMIT_FINE, SHARE_LIMIT, VEGA_LIMIT
from floor.basics.orders import SIGN, Side
from floor.basics.prices import DOLLAR
from floor.basics.roles import part_of
from floor.basics.times import SECOND
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language.statements import Instruct, Operator, Truth

FIRST_CHART_GAP: Final = 5 * SECOND
LEFT_BY_THE_INFORMED: Final = 0.375
"""The share of the spread paid that counts towards par in a timed world, where informed traders win the rest back."""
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
    """The spread that takers paid in it, for each member who makes markets."""
    busiest: Sequence[str]


class ChartPoint(Struct, frozen=True):
    """The day at one moment."""

    at: int
    profit: int
    """In price units."""
    score: int
    result: int = 0
    """The result so far, without the views, which are judged later."""
    implied: int = 0
    """The market's published volatility, in hundredths of a point."""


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
        self.instructions = InstructionBook(member)
        self.edge = Edge()
        self.truths: Sequence[Truth] = ()
        """How wrong the marks were through the day. There are none before the close, or without a timed world."""
        self.settled: Sequence[Truth] = ()
        """The part of the truth that is public before the close, which is that of the settled headlines."""
        self.rivals: tuple[int, ...] = ()
        """The results of the three simulated players on the same day, once they are known."""
        self._views_judged: list[ViewJudged] = []
        self._judged_by = 0, 0  # how many truths there were then, and how many settled ones
        self.chart: list[ChartPoint] = []
        self._chart_gap = FIRST_CHART_GAP
        self._earned = self._vega = 0  # as they stood when last counted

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

    def trade(self, trade: Trade, side: Side, exchange: Exchange, positions: Positions) -> None:
        """Take in a trade for the member's own account."""
        earned_before = self.ledger.spread - self.ledger.gifts
        self.ledger.trade(trade, side, exchange, positions)
        if not self.is_played:
            return
        if trade.taker != side and not self.scorer.earns_the_spread:
            self.totals.earned -= max(0, self.ledger.spread - self.ledger.gifts - earned_before)
        book, mark = exchange.listing.books.get(trade.series), positions.marks.of(exchange, trade.series)
        shares = SIGN[side] * trade.qty * (book.series.multiplier if book else 1)
        self.edge.trade(trade.at, book.underlying if book else trade.series, shares, mark, _limits(exchange))

    def look(self, interval: Interval, exchange: Exchange, positions: Positions) -> None:
        """Count the time since the last look as spent the way that the seat stands now."""
        if self.rights.has_customers:
            self.instructions.settle(self.seat.instructions, exchange, positions.marks, counts=self.is_played)
        else:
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
        earned = split.spread - self.ledger.gifts + split.adverse_selection + split.fees + split.fines
        if self.is_played:
            self.totals.earned += earned - self._earned
            self.totals.vega += split.vega - self._vega
        self._earned, self._vega = earned, split.vega

    @property
    def known(self) -> Sequence[Truth]:
        """As much of the truth as may be counted yet."""
        return self.truths or self.settled

    @property
    def views_judged(self) -> list[ViewJudged]:
        """What each trade gained from a headline and from volatility, as far as that is known."""
        if self._judged_by != (told := (len(self.truths), len(self.settled))):
            self._judged_by, self._views_judged = told, list(self.edge.judged(self.known))
        return self._views_judged

    def costliest_moments(self) -> tuple[CostlyMoment, ...]:
        return self.moments.costliest(self.instructions.mistakes(self.known), self.known, self.views_judged)

    def result_rows(self) -> tuple[ResultRow, ...]:
        """Where the seat's result came from. Without the truth, what volatility has made stands in for views on it."""
        if self.rights.has_customers:
            return self.instructions.result_rows(self.known)
        judged = self.views_judged
        views = [ResultRow("Views on news", round(sum(view.on_news for view in judged)))] if self.known else []
        if self.truths:
            views.append(ResultRow("Views on volatility", round(sum(view.on_volatility for view in judged))))
        else:
            views.append(ResultRow("Volatility, at the marks", self.totals.vega))
        trading = ResultRow("Prices, fees and fines", self.totals.earned)
        return trading, *views, ResultRow("Charge for risk", -self.edge.risk_charge)

    @property
    def result(self) -> int:
        return sum(row.amount for row in self.result_rows())

    def par(self, exchange: Exchange) -> float:
        """What a competent member usually makes from the business, and the market's mistakes, counted so far."""
        if self.rights.has_customers:
            return self.instructions.par(self.known)
        scorer, business = self.scorer, self.totals.business
        if scorer.earns_the_spread and not self.known and not exchange.options_clock.day_length:
            return scorer.spread_par * business  # without a timed world, the market makes no mistakes to find
        views = to_be_had(self.known, exchange.now, *_limits(exchange)) if self.known else business
        if not (self.truths or scorer.earns_the_spread):
            views = max(views, business)  # or else any gain before the first headline would be full marks
        return scorer.spread_par * business + scorer.views_par * views

    def score(self, exchange: Exchange) -> DayScore:
        totals, seat = self.totals, self.seat
        par, duties = self.par(exchange), self.scorer.duties(totals, self.instructions)
        scale = Scale.from_rivals(self.rivals, par) if self.rivals else Scale.from_par(par)
        maximum = FULL_MARKS - sum(part.maximum for part in duties)
        parts = day_score.result_part(self.scorer.result_name, maximum, self.result, scale), *duties
        caps = day_score.caps(
            totals,
            full_score_after=exchange.settings[FULL_SCORE_AFTER],
            rewinds=seat.drill.used["rewind"],
            intervened=seat.intervened,
        )
        return day_score.combine(parts, totals, caps, by_autopilot=seat.autopilot_has_played)

    def _look_at_own_account(self, interval: Interval, exchange: Exchange, positions: Positions) -> None:
        totals, millis = self.totals, interval.millis
        held, split = exposures(exchange, positions, self.member), self.ledger.split(positions)
        by_positions = split.total - split.spread - split.adverse_selection - split.fees - split.fines
        self.edge.look(exchange.now, held, by_positions, counts=self.is_played)
        if not self.is_played:
            return
        nearest = risk_in(held, exchange).worst
        totals.business += interval.business * (LEFT_BY_THE_INFORMED if exchange.options_clock.day_length else 1)
        if self.rights.quotes:
            totals.present += millis * presence(exchange, positions.marks, self.member, interval.busiest)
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
        if self.rights.has_customers:
            result = sum(row.amount for row in self.instructions.result_rows(()))
        else:
            result = self.totals.earned - self.edge.risk_charge
        implied = positions.marks.volatility.level if positions.marks.volatility else 0
        self.chart.append(ChartPoint(exchange.now, profit, points, result, implied))


def _limits(exchange: Exchange) -> tuple[int, int]:
    """The limits on delta and on vega. A venue for stocks limits the shares held, and has no vega."""
    if exchange.venue.trades == "stocks":
        return exchange.settings[SHARE_LIMIT], 0
    return exchange.settings[DELTA_LIMIT], exchange.settings[VEGA_LIMIT]
