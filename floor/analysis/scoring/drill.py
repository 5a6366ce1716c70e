"""A drill's tasks, and the score that they come to."""

from collections import Counter, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Final, NamedTuple, TypeAlias, cast

from floor.basics.commands import MemberCommand
from floor.basics.events import Event, Trade, Violation
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language.descriptions import describe
from floor.exchange.language.patterns import figure_holds, markets, matches, total_holds
from floor.exchange.language.printer import pattern_words
from floor.exchange.language.statements import AIDS, SEAT, SEAT_FIGURES, Aid, Goal, Pattern, SeatFigure, Task

FULL_MARKS: Final = 100
POINTS_OFF: Final = {"violation": 10, "hint": 5, "rewind": 5, "pause": 0}
ANSWER_COSTS: Final = 0.5
"""The share of a task's points that it costs to go back to it after reading its model answer."""
GIVEN_UP: Final = "given up"
MOVES_KEPT: Final = 20

FigureOf: TypeAlias = Callable[[SeatFigure], int | None]
"""Gives one of the seat's figures as it stands."""


class HandMove(NamedTuple):
    """A command that the trainee sent during a task, and what came of it. The coach reads these."""

    command: MemberCommand
    events: tuple[Event, ...]
    met_before: frozenset[Goal]


@dataclass
class Attempt:
    """One seat's go at one task. It judges the goals as events come, and keeps what the coach will need."""

    task: Task
    number: int
    started: int
    hints_shown: int = 0
    breaches: list[Violation] = field(default_factory=list)
    """The seat's own violations while the task was open."""
    passed: bool | None = None
    """Whether the task was done, or None while it is open."""
    verdict: str = ""
    is_recorded: bool = False
    """Whether the journal has its `judged` line."""
    is_overruled: bool = False
    """Whether today's rules and scoring would judge it the other way than the journal does."""
    moves: deque[HandMove] = field(default_factory=lambda: deque(maxlen=MOVES_KEPT))
    met: frozenset[Goal] = frozenset()
    """The goals that ask for something, and that held when the task was last judged."""
    broken: Pattern | None = None
    """The forbidden thing that ended the task, if one did."""
    figures: dict[SeatFigure, int | None] = field(default_factory=dict)
    """The seat's figures that the goals name, as they stood when the task was last judged."""
    last: dict[Pattern, Event] = field(default_factory=dict)
    """The latest event to fit each pattern of a goal or a foreseen mistake."""
    traded: Counter[Pattern] = field(default_factory=Counter)
    _counts: Counter[Pattern] = field(default_factory=Counter)
    _met_before: frozenset[Goal] = frozenset()

    @property
    def deadline(self) -> int | None:
        return self.started + self.task.deadline.millis if self.task.deadline else None

    @property
    def passes_today(self) -> bool:
        return bool(self.passed) != self.is_overruled

    @property
    def violations(self) -> int:
        return len(self.breaches)

    @property
    def unmet(self) -> list[Goal]:
        return [goal for goal in self.task.goals if not goal.absent and goal not in self.met]

    def end(self, passed: bool, verdict: str) -> None:
        self.passed, self.verdict = passed, verdict

    def record(self, passed: bool) -> None:
        """Take the journal's verdict in place of the replay's own."""
        self.is_recorded, self.is_overruled = True, passed != bool(self.passed)
        if passed != self.passed:
            self.end(passed, "done" if passed else "failed when it was played")

    def observe(self, events: Sequence[Event], exchange: Exchange, seat: str | None, figure_of: FigureOf) -> None:
        self._met_before = self.met
        # Judged instant by instant, so that it makes no difference how the waits were cut.
        for at, together in groupby(events, key=lambda event: event.at):
            if self.passed is not None or (self.deadline is not None and at > self.deadline):
                break
            for event in together:
                self._count(event, exchange)
                if isinstance(event, Violation) and event.member == seat:
                    self.breaches.append(event)
            self._take_stock(exchange, figure_of)
            self._judge(exchange)
        if self.passed is None and self.deadline is not None and exchange.now > self.deadline:
            self._take_stock(exchange, figure_of)
            self.end(not self.unmet, "the time ran out" if self.unmet else "done")

    def note_move(self, command: MemberCommand, events: Sequence[Event]) -> None:
        """Note that the events just observed came of the trainee's own command."""
        self.moves.append(HandMove(command, tuple(events), self._met_before))

    def _count(self, event: Event, exchange: Exchange) -> None:
        patterns = [pattern for goal in self.task.goals for pattern in goal.any_of]
        patterns += [pattern for mistake in self.task.mistakes for pattern in mistake.any_of]
        for pattern in dict.fromkeys(patterns):  # two goals may share one
            if matches(pattern, event, exchange):
                self._counts[pattern] += 1
                self.last[pattern] = event
                self.traded[pattern] += event.qty if isinstance(event, Trade) else 0

    def _take_stock(self, exchange: Exchange, figure_of: FigureOf) -> None:
        self.figures = {figure: figure_of(figure) for figure in figures_named(self.task)}
        wanted = (goal for goal in self.task.goals if not goal.absent)
        self.met = frozenset(goal for goal in wanted if any(self._holds(one, exchange) for one in goal.any_of))

    def _judge(self, exchange: Exchange) -> None:
        goals, deadline = self.task.goals, self.task.deadline
        ruled_out = (pattern for goal in goals if goal.absent for pattern in goal.any_of)
        self.broken = next((pattern for pattern in ruled_out if self.happened(pattern, exchange)), None)
        if self.broken:
            self.end(False, f"this should not have happened: {self._in_words(self.broken)}")
        elif not (deadline and deadline.lasts) and not all(goal.absent for goal in goals) and not self.unmet:
            self.end(True, "done")

    def _in_words(self, broken: Pattern) -> str:
        if broken.kind == SEAT:
            return pattern_words(broken)
        event = self.last[broken]
        return f"{event.kind} {describe(event).removesuffix('.')}"

    def _holds(self, pattern: Pattern, exchange: Exchange) -> bool:
        if pattern.kind == "bbo":
            return any(matches(pattern, market, exchange) for market in markets(pattern, exchange))
        return self.happened(pattern, exchange)

    def happened(self, pattern: Pattern, exchange: Exchange) -> bool:
        if pattern.kind == SEAT:
            return all(figure_holds(one, self.figures.get(cast("SeatFigure", one.field))) for one in pattern.conditions)
        return self._counts[pattern] >= pattern.count and total_holds(pattern, self.traded[pattern], exchange)


def figures_named(task: Task) -> list[SeatFigure]:
    """The seat's figures that a task's goals look at."""
    patterns = (pattern for goal in task.goals for pattern in goal.any_of if pattern.kind == SEAT)
    named = {condition.field for pattern in patterns for condition in pattern.conditions}
    return [figure for figure in SEAT_FIGURES if figure in named]


@dataclass(frozen=True)
class Score:
    points: int
    working: list[tuple[str, int]]
    """Each thing that counted, with the points that it gave or took."""


@dataclass
class Drill:
    tasks: list[Task] = field(default_factory=list)
    attempts: list[Attempt] = field(default_factory=list)
    used: Counter[Aid] = field(default_factory=Counter)

    @property
    def current(self) -> Attempt | None:
        return self.attempts[-1] if self.attempts and self.attempts[-1].passed is None else None

    @property
    def finished(self) -> bool:
        return len(self.attempts) >= len(self.tasks) and self.current is None

    def begin(self, number: int, now: int) -> None:
        self.give_up()
        self.attempts.append(Attempt(self.tasks[number - 1], number, now))

    def give_up(self) -> None:
        if self.current:
            self.current.end(False, GIVEN_UP)

    def use(self, aid: Aid) -> None:
        self.used[aid] += 1
        if aid == "hint" and self.current:
            self.current.hints_shown += 1

    def charged(self, violation: Violation) -> bool:
        """Whether a violation counts against the trainee. One that the script staged between tasks does not."""
        breaches = (breach for attempt in self.attempts for breach in attempt.breaches)
        return any((one.at, one.rule, one.order) == (violation.at, violation.rule, violation.order) for one in breaches)

    def record(self, number: int, passed: bool) -> None:
        """Apply a journal's `judged` line."""
        unrecorded = (attempt for attempt in self.attempts if attempt.number == number and not attempt.is_recorded)
        if attempt := next(unrecorded, None):
            attempt.record(passed)

    def score(self, *, as_judged_today: bool = False) -> Score:
        """The score by the journal's verdicts, or by those that the replay came to by itself."""
        passed = len({one.number for one in self.attempts if (one.passes_today if as_judged_today else one.passed)})
        counts: dict[str, int] = {aid: self.used[aid] for aid in AIDS}
        counts["violation"] = sum(attempt.violations for attempt in self.attempts)
        working = [(f"{passed} of {len(self.tasks)} tasks done", FULL_MARKS * passed // max(1, len(self.tasks)))]
        for what, cost in POINTS_OFF.items():
            count = counts[what]
            working.append((f"{count} {what}{'' if count == 1 else 's'}", -cost * count))
        if answers := counts["answer"]:
            cost_of_all = round(ANSWER_COSTS * FULL_MARKS * answers / max(1, len(self.tasks)))
            working.append((f"{answers} retried with the answer", -cost_of_all))
        return Score(max(0, sum(points for _, points in working)), working)
