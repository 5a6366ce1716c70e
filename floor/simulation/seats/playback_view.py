"""The clock, the script that is being played and the seat's drill, as a front end reads them."""

from msgspec import structs

from floor.analysis.coaching.coach import Coach, Coaching
from floor.analysis.scoring.drill import GIVEN_UP, Attempt
from floor.basics.events import Violation
from floor.exchange.language.statements import Solution
from floor.simulation.market.bulletin import Narration
from floor.simulation.market.history import Moment
from floor.simulation.market.market import Market
from floor.simulation.market.seating import SeatState
from floor.simulation.seats.side_by_side import SideBySide, SideBySides
from floor.simulation.seats.snapshots import TaskView


class PlaybackView:
    """The part of a seat's view that narration, the status line and the rewind menu read."""

    def __init__(self, market: Market, seat_number: int, *, in_class: bool) -> None:
        self._in_class = in_class
        self._market = market
        self._seat_number = seat_number
        self._side_by_sides = SideBySides(market)

    @property
    def _seat(self) -> SeatState:
        return self._market.state.seating.seats[self._seat_number]

    # The clock

    @property
    def paused(self) -> bool:
        return self._market.clock.paused

    @property
    def speed(self) -> float:
        return self._market.clock.speed

    @property
    def running(self) -> bool:
        return self._market.running

    # The script

    @property
    def source(self) -> str:
        """The name or path of the script."""
        return self._market.source

    @property
    def has_script(self) -> bool:
        return self._market.playback is not None

    @property
    def scripted(self) -> bool:
        """It has lines left to play."""
        return self._market.scripted

    @property
    def script_has_ended(self) -> bool:
        return self._market.script_has_ended

    @property
    def taken_over(self) -> bool:
        """The person has stopped it, to trade for himself."""
        return self._market.state.script_position.taken_over

    @property
    def watching(self) -> bool:
        """It is doing the acting, and no task is open."""
        playback = self._market.playback
        return playback is not None and self.scripted and not playback.in_task

    @property
    def counts_for_the_course(self) -> bool:
        """It is a lesson that is being played through: no journal, and not taken over."""
        playback = self._market.playback
        return bool(playback and self.source and not playback.script.is_journal and not self.taken_over)

    @property
    def progress(self) -> float | None:
        playback = self._market.playback
        return playback.progress if playback else None

    @property
    def narration(self) -> Narration:
        return self._market.state.bulletin.narration

    @property
    def side_by_side(self) -> SideBySide | None:
        """What the narration shows of another venue, if it names one."""
        return self._side_by_sides.latest() if self.narration.compared_with else None

    # The drill

    @property
    def graded(self) -> bool:
        return self._market.is_graded(self._seat)

    @property
    def in_exam(self) -> bool:
        """It is sat as an exam. There is no rewind even once it is over."""
        return self._seat.in_exam

    @property
    def under_exam_rules(self) -> bool:
        """An exam is under way: no hints, and the clock runs at its own pace."""
        return self.in_exam and not self.over

    @property
    def task_count(self) -> int:
        return len(self._seat.drill.tasks)

    def tasks_set(self) -> list[TaskView]:
        return list(map(task_view, self._seat.drill.attempts))

    @property
    def open_task(self) -> TaskView | None:
        attempt = self._seat.drill.current
        return task_view(attempt) if attempt else None

    def coaching(self, number: int) -> Coaching | None:
        """What went wrong in a task that has been set: with his last move while it is open, or with the whole."""
        attempt = next((one for one in reversed(self._seat.drill.attempts) if one.number == number), None)
        if attempt is None or (attempt.passed is None and self.in_exam):  # there it would be a hint
            return None
        model_steps = [step.command for step in solution_of(self._market, number)]
        coach = Coach(attempt, self._seat.member or "", self._market.exchange, self._short_name, model_steps)
        coaching = coach.coaching()
        if coaching and attempt.passed is None and self._in_class:  # a wrong move must not buy him the answer
            return structs.replace(coaching, needed="", advice="")
        return coaching

    @property
    def acted_in_last_task(self) -> bool:
        """He sent something, or gave it up."""
        attempts = self._seat.drill.attempts
        return bool(attempts and (attempts[-1].moves or attempts[-1].verdict == GIVEN_UP))

    def _short_name(self, word: str) -> str:
        listing = self._market.exchange.listing
        return listing.short_name(word) if word in listing.books else word

    @property
    def drill_points(self) -> int | None:
        drill = self._seat.drill
        return drill.score().points if drill.tasks else None

    @property
    def over(self) -> bool:
        """There is a debrief to give."""
        if self.scripted:
            return False
        drill = self._seat.drill
        return drill.finished if drill.tasks else self._market.exchange.phase == "closed"

    # The journal, and moments to go back to

    @property
    def is_journaled(self) -> bool:
        return self._market.journal is not None

    @property
    def rewinds(self) -> int:
        return len(self._market.replayed_from)

    @property
    def moment(self) -> Moment:
        return self._market.moment

    @property
    def start(self) -> Moment:
        return self._market.start

    def moment_at(self, time: int) -> Moment:
        return self._market.history.moment_at(time)

    def start_of_task(self, number: int) -> Moment:
        return self._market.start_of_task(number)

    def before(self, violation: Violation) -> Moment:
        """The moment from which it could still be avoided."""
        log = self._market.log
        if not any(event is violation for event in reversed(log)):  # the view gave out a copy
            violation = next(event for event in log if isinstance(event, Violation) and _same(event, violation))
        return self._market.before(violation)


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
