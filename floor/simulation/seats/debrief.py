"""The debrief that ends one seat's drill or day."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Final

from msgspec import structs

from floor.analysis.reports.day import Day
from floor.analysis.reports.display import DisplayTimes, display_times
from floor.analysis.reports.model import counted, span
from floor.analysis.reports.scorecard import Scorecard, scorecard
from floor.analysis.reports.violations import commonest, total_fines
from floor.analysis.scoring.day_score import DayScore
from floor.analysis.scoring.drill import FULL_MARKS, Drill, Score, figures_named
from floor.analysis.scoring.ledger import ProfitSplit
from floor.analysis.scoring.moments import CostlyMoment
from floor.analysis.scoring.seat_record import ChartPoint, SeatRecord
from floor.analysis.valuation.positions import Account
from floor.basics.advice_levels import AdviceLevel
from floor.basics.errors import printable
from floor.basics.events import ClockStopped, Trade, Violation
from floor.basics.prices import format_money
from floor.basics.roles import rights_of
from floor.basics.times import MIDNIGHT, format_moment
from floor.exchange.language.statements import Difficulty, SkillName
from floor.simulation.market.seating import SeatState
from floor.simulation.seats.playback_view import task_view
from floor.simulation.seats.result_review import ResultReview, result_review
from floor.simulation.seats.snapshots import TaskView

_IN_A_DRILL: Final = "In a drill, a goal for the day's score is judged by a fixed par and the published marks."


@dataclass(frozen=True)
class TaskResult:
    number: int
    instruction: str
    """The instruction as the script has it, with `{action}` where a key belongs."""
    passed: bool | None
    """Whether the task was passed, or None if it is still open or was never reached."""
    verdict: str


@dataclass(frozen=True)
class Trading:
    """How the seat's own business went."""

    trades: int
    size: int
    stock_trades: int
    shares: int
    """Where options are listed, trades in stock are counted apart, since their shares would swamp the contracts."""
    account: Account | None
    """The member's own account, or None if their trades are their customers'."""
    display: DisplayTimes | None
    """How quickly a specialist displayed orders, once one of their clocks has ended."""
    scorecard: Scorecard | None
    """The specialist's scorecard. No other member has one."""

    def lines(self) -> Iterator[str]:
        traded = f"{counted(self.trades, 'trade')} for a size of {self.size:,}"
        if self.stock_trades:
            in_options = f"{counted(self.trades, 'option trade')} for {counted(self.size, 'contract')}"
            in_stock = f"{counted(self.stock_trades, 'stock trade')} for {counted(self.shares, 'share')}"
            traded = f"{in_options}, and {in_stock}" if self.trades else in_stock
        if self.account:
            costs = "fines and fees" if self.account.fees else "fines"
            yield f"{traded}. P&L net of {costs}: {format_money(self.account.net, signed=True)}."
        else:
            yield f"{traded}."
        if times := self.display:
            median = f" The median time to display was {span(times.median).shown}." if times.waits else ""
            yield f"{counted(times.ended, 'display clock')}, {times.late:,} late.{median}"
        if self.scorecard:
            yield f"Scorecard, on house thresholds. {self.scorecard.verdict.shown}"


@dataclass(frozen=True)
class DayReview:
    """What a day with marks has to teach."""

    score: DayScore
    profit: ProfitSplit | None
    """Where the profit came from, or None if the member's trades are their customers'."""
    chart: tuple[ChartPoint, ...]
    moments: tuple[CostlyMoment, ...]
    """The moments that cost the most, costliest first."""
    evenings: tuple[int, ...]
    """The time at which each day but the last ended, by which a chart leaves out the nights."""
    best_kept_as: str | None
    """The name under which the best score for this seat and difficulty is kept, or None if this day cannot count."""
    advice: AdviceLevel
    """The most help that was used."""
    result: ResultReview
    autopilot_skill: SkillName | None

    @property
    def autopilot(self) -> str:
        """What to call the autopilot if it played any of the day, such as `The expert autopilot`."""
        return " ".join(filter(None, ("The", self.autopilot_skill, "autopilot"))) if self.score.by_autopilot else ""

    def when(self, time: int) -> str:
        """A time, with its day if there were several."""
        return format_moment(time, len(self.evenings) * MIDNIGHT)

    def lines(self) -> Iterator[str]:
        score = self.score
        whose = f"{self.autopilot}'s score" if self.autopilot else "Score"
        verdict = "a pass" if score.passed else f"{score.pass_mark} passes"
        verdict = f"provisional; {score.pass_mark} passes" if score.provisional else verdict
        parts = ", ".join(f"{part.name.lower()} {part.points} of {part.maximum}" for part in score.parts)
        yield f"{whose} {score.points} of {FULL_MARKS} ({verdict}): {parts}."
        if score.cap and score.cap.points == score.points:
            yield f"Capped at {score.cap.points}. {score.cap.why}"
        yield from self.result.caveats


@dataclass(frozen=True)
class Debrief:
    """All that is said to a person at the end. Front ends and the `trainees` report read it."""

    title: str
    seat: str | None
    ended: int
    score: Score | None
    """A drill's score. A day without tasks has none."""
    tasks: list[TaskResult]
    hints: int
    pauses: int
    rewinds: int
    violations: list[Violation]
    """The violations of the seat's own member."""
    failed: list[TaskView]
    trading: Trading | None
    """A summary of the seat's trading, or None in a drill or with nobody in the seat."""
    day: DayReview | None = None
    """The review of a day with marks. A drill with a crowd has one too, but what counts there is `score`."""
    caveat: str = ""
    """What stood in for the rivals and the truth, in a drill whose goals name the day's score."""

    @property
    def points(self) -> int | None:
        """The score that counts: a drill's, or else the day's."""
        if self.score:
            return self.score.points
        return self.day.score.points if self.day else None

    def summary(self) -> list[str]:
        """A few plain lines, for someone who has left the screen."""
        seat = f"{self.seat}, " if self.seat else ""
        lines = [f"{self.title}: {seat}to {format_moment(self.ended, self.ended)}."]
        if self.score:
            done = sum(bool(task.passed) for task in self.tasks)
            lines.append(
                f"Score {self.score.points} of {FULL_MARKS}: {done} of {counted(len(self.tasks), 'task')} done."
            )
            lines += filter(None, [self.caveat])
        elif self.day:
            lines += self.day.lines()
        if self.trading:
            lines += self.trading.lines()
        if self.violations:
            tally = f"{counted(len(self.violations), 'violation')} ({commonest(self.violations, 3)})"
            lines.append(f"{tally}, with ${total_fines(self.violations):,} in fines.")
        elif self.seat:
            lines.append("No violations.")
        aids = {"hint": self.hints, "pause": self.pauses, "rewind": self.rewinds}
        if used := [counted(times, aid) for aid, times in aids.items() if times]:
            lines.append(f"Used: {', '.join(used)}.")
        return list(map(printable, lines))


def debrief(
    day: Day,
    state: SeatState,
    title: str,
    record: SeatRecord | None,
    difficulty: Difficulty | None,
    *,
    is_over: bool,
    awaits_rivals: bool,
) -> Debrief:
    drill, seat = state.drill, state.member
    return Debrief(
        title=title or ("The drill" if drill.tasks else f"{_days_played(day)} on {day.exchange.venue.name}"),
        seat=seat,
        ended=day.exchange.now,
        score=drill.score() if drill.tasks else None,
        tasks=list(_task_results(drill)),
        hints=drill.used["hint"],
        pauses=drill.used["pause"],
        rewinds=drill.used["rewind"],
        violations=[
            violation
            for violation in day.events(Violation)
            if violation.member == seat and (not drill.tasks or drill.charged(violation))
        ],
        failed=[task_view(attempt) for attempt in drill.attempts if attempt.passed is False],
        trading=_trading(day, seat) if seat and not drill.tasks else None,
        day=_review(day, state, record, difficulty, is_over, awaits_rivals) if record else None,
        caveat=_IN_A_DRILL if any("score" in figures_named(task) for task in drill.tasks) else "",
    )


def _days_played(day: Day) -> str:
    nights = len(day.exchange.register.evenings)
    return f"{nights + 1} days" if nights else "The day"


def _review(
    day: Day, state: SeatState, record: SeatRecord, difficulty: Difficulty | None, is_over: bool, awaits_rivals: bool
) -> DayReview:
    was_played_unaided = not (state.autopilot_has_played or state.intervened or state.drill.tasks)
    return DayReview(
        score=structs.replace(record.score(day.exchange), provisional=awaits_rivals or not is_over),
        profit=None if rights_of(record.role).has_customers else record.ledger.split(day.positions),
        chart=tuple(record.chart),
        moments=record.costliest_moments(),
        evenings=tuple(day.exchange.register.evenings),
        best_kept_as=f"day: {record.role}, {difficulty}" if difficulty and was_played_unaided else None,
        advice=state.advice.most,
        result=result_review(record, state, day.exchange, is_over=is_over, awaits_rivals=awaits_rivals),
        autopilot_skill=state.autopilot_skill,
    )


def _task_results(drill: Drill) -> Iterator[TaskResult]:
    # Where a task was begun twice, a pass stands, as it does in the score.
    attempts = {attempt.number: attempt for attempt in sorted(drill.attempts, key=lambda one: bool(one.passed))}
    for number, task in enumerate(drill.tasks, 1):
        if attempt := attempts.get(number):
            yield TaskResult(number, task.instruction, attempt.passed, attempt.verdict or "not finished")
        else:
            yield TaskResult(number, task.instruction, None, "not reached")


def _trading(day: Day, seat: str) -> Trading:
    own_trades = [trade for trade in day.events(Trade) if seat in (trade.buyer, trade.seller)]
    stocks = () if day.exchange.venue.trades == "stocks" else day.exchange.underlyings
    sizes = [trade.qty for trade in own_trades if trade.series not in stocks]
    shares = [trade.qty for trade in own_trades if trade.series in stocks]
    member = day.exchange.members.get(seat)
    clocks = [clock for clock in day.events(ClockStopped) if clock.member == seat]
    specialist = day.exchange.specialist
    return Trading(
        len(sizes),
        sum(sizes),
        len(shares),
        sum(shares),
        None if member and member.rights.has_customers else day.positions.account(seat, day.exchange),
        display_times(clocks) if clocks else None,
        scorecard(day) if specialist and specialist.name == seat else None,
    )
