"""The parts of a seat's view that say how the day is being played, and where it can go back to."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from msgspec import structs

from floor.analysis.coaching.coach import Coach, Coaching
from floor.analysis.reports.comparison import compare
from floor.analysis.scoring.drill import GIVEN_UP, Attempt
from floor.basics.commands import Command, WaitUntil
from floor.basics.events import Violation
from floor.basics.times import START_OF_DAY, time_of_day
from floor.exchange.language.statements import Say, Sent, Solution
from floor.exchange.venues.loader import load_venue
from floor.simulation.market.bulletin import Narration
from floor.simulation.market.history import Input, Moment
from floor.simulation.market.market import Market
from floor.simulation.seats.snapshots import TaskView
from floor.simulation.seats.viewpoint import ViewPart
from floor.simulation.seats.visibility import may_compare_peoples_commands


class SideBySide(NamedTuple):
    """What `say compare=VENUE` shows: the script's latest outcome as it was here, and as it would have been there."""

    outcomes: tuple[tuple[str, tuple[str, ...]], ...]
    """Each venue's name, with what happened there. The other venue comes first."""


def _side_by_side(market: Market, other: str, inputs: Sequence[Input]) -> SideBySide | None:
    """Play a market's inputs again, here and on the other venue, and give the last command's outcomes."""
    here = market.exchange.venue
    if other == here.name:
        return None
    commands = _commands(inputs, with_peoples=may_compare_peoples_commands(len(market.state.seating.seats)))
    comparison = compare(enumerate(commands), {other: load_venue(other), here.name: here})
    if not comparison.moments:
        return None
    words = [tuple(outcome.words.shown for outcome in outcomes) for outcomes in comparison.moments[-1].outcomes]
    return SideBySide(tuple(zip(comparison.venues, words, strict=True)))


def _commands(inputs: Sequence[Input], *, with_peoples: bool) -> Iterator[Command]:
    """The commands among the inputs, with the waits between them, which the history keeps only as times."""
    now = START_OF_DAY
    for sent, following in zip_longest(inputs, inputs[1:]):
        if sent.time > now:
            now = sent.time
            yield WaitUntil(time_of_day(now))
        is_a_persons = following is not None and isinstance(following.statement, Sent)
        if isinstance(sent.statement, Command) and (with_peoples or not is_a_persons):
            yield sent.statement


class PlaybackView(ViewPart):
    """The clock, the script that is being played, and the seat's drill."""

    _compared: tuple[Input, SideBySide | None] | None = None

    # The clock

    @property
    def paused(self) -> bool:
        return self._at.market.clock.paused

    @property
    def speed(self) -> float:
        return self._at.market.clock.speed

    @property
    def running(self) -> bool:
        """Whether real time is moving the market. A class's goes on through the time for notices."""
        market = self._at.market
        if self._at.runs_the_market or market.exchange.phase != "closed":
            return market.running
        return market.running or not (market.clock.paused or market.state.is_over)

    # The script

    @property
    def source(self) -> str:
        """The name or path of the script."""
        return self._at.market.source

    @property
    def has_script(self) -> bool:
        return self._at.market.playback is not None

    @property
    def scripted(self) -> bool:
        """Whether the script has lines left to play."""
        return self._at.market.scripted

    @property
    def script_has_ended(self) -> bool:
        return self._at.market.script_has_ended

    @property
    def taken_over(self) -> bool:
        """Whether the person has stopped the script in order to trade."""
        return self._at.market.state.script_position.taken_over

    @property
    def watching(self) -> bool:
        """Whether the script is doing the acting, with no task open."""
        playback = self._at.market.playback
        return playback is not None and self.scripted and not playback.in_task

    @property
    def counts_for_the_course(self) -> bool:
        """Whether a lesson is being played through, rather than a journal or a lesson that was taken over."""
        playback = self._at.market.playback
        return bool(playback and self.source and not playback.script.is_journal and not self.taken_over)

    @property
    def progress(self) -> float | None:
        playback = self._at.market.playback
        return playback.progress if playback else None

    @property
    def narration(self) -> Narration:
        return self._at.market.state.bulletin.narration

    @property
    def side_by_side(self) -> SideBySide | None:
        """What the narration shows of another venue, if it names one."""
        inputs = self._at.market.history.inputs if self.narration.compared_with else []
        for place in reversed(range(len(inputs))):
            sent = inputs[place]
            if isinstance(sent.statement, Say):
                if self._compared is None or self._compared[0] is not sent:
                    self._compared = sent, _side_by_side(self._at.market, sent.statement.compare, inputs[: place + 1])
                return self._compared[1]
        return None

    # The drill

    @property
    def graded(self) -> bool:
        return self._at.market.is_graded(self._at.seat)

    @property
    def in_exam(self) -> bool:
        """Whether the drill is sat as an exam, which cannot be rewound even once it is over."""
        return self._at.seat.in_exam

    @property
    def under_exam_rules(self) -> bool:
        """Whether an exam is under way, so that there are no hints and the clock runs at its own pace."""
        return self.in_exam and not self.over

    @property
    def task_count(self) -> int:
        return len(self._at.seat.drill.tasks)

    def tasks_set(self) -> list[TaskView]:
        return list(map(task_view, self._at.seat.drill.attempts))

    @property
    def open_task(self) -> TaskView | None:
        attempt = self._at.seat.drill.current
        return task_view(attempt) if attempt else None

    def coaching(self, number: int) -> Coaching | None:
        """What went wrong in a task that has been set: with the last move while it is open, or with the whole."""
        attempt = next((one for one in reversed(self._at.seat.drill.attempts) if one.number == number), None)
        if attempt is None or (attempt.passed is None and self.in_exam):  # there it would be a hint
            return None
        model_steps = [step.command for step in solution_of(self._at.market, number)]
        short_name = self._at.exchange.listing.short_name
        coach = Coach(attempt, self._at.seat.member or "", self._at.exchange, short_name, model_steps)
        coaching = coach.coaching()
        if coaching and attempt.passed is None and not self._at.visibility.sees_behind_the_scenes:
            return structs.replace(coaching, needed="", advice="")
        return coaching

    @property
    def acted_in_last_task(self) -> bool:
        """Whether the person sent anything in the latest task, or gave it up."""
        attempts = self._at.seat.drill.attempts
        return bool(attempts and (attempts[-1].moves or attempts[-1].verdict == GIVEN_UP))

    @property
    def drill_points(self) -> int | None:
        drill = self._at.seat.drill
        return drill.score().points if drill.tasks else None

    @property
    def over(self) -> bool:
        """Whether the drill or the day has ended, so that there is a debrief to give."""
        return not self.scripted and self._at.seat.is_over(self._at.market.state.is_over)

    @property
    def awaits_rivals(self) -> bool:
        """Whether the day is over, and its score is provisional until the simulated players have finished theirs."""
        return self._at.market.awaits_rivals


class HistoryView(ViewPart):
    """The journal, and the moments that a rewind can go back to."""

    @property
    def is_journaled(self) -> bool:
        return self._at.market.journal is not None

    @property
    def rewinds(self) -> int:
        return len(self._at.market.replayed_from)

    @property
    def moment(self) -> Moment:
        return self._at.market.moment

    @property
    def start(self) -> Moment:
        return self._at.market.start

    def moment_at(self, time: int) -> Moment:
        return self._at.market.history.moment_at(time)

    def start_of_task(self, number: int) -> Moment:
        return self._at.market.start_of_task(number)

    def before(self, violation: Violation) -> Moment:
        """The moment from which a violation could still be avoided."""
        log = self._at.market.log
        if not any(event is violation for event in reversed(log)):  # the view gave out a copy
            violation = next(event for event in log if isinstance(event, Violation) and _same(event, violation))
        return self._at.market.before(violation)


def solution_of(market: Market, number: int) -> tuple[Solution, ...]:
    """A task's model answer. Only the drill's own file has one: a journal and a handout do not."""
    tasks = market.playback.script.tasks if market.playback else []
    return tasks[number - 1].solution if 0 < number <= len(tasks) else ()


def _same(one: Violation, other: Violation) -> bool:
    return (one.at, one.rule, one.member, one.order) == (other.at, other.rule, other.member, other.order)


def task_view(attempt: Attempt) -> TaskView:
    hints = attempt.task.hints[: attempt.hints_shown]
    hint = hints[-1].text if hints else None
    return TaskView(attempt.task, attempt.number, attempt.deadline, hint, attempt.passed, attempt.verdict)
