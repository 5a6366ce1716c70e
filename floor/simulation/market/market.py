"""A market: the engine with its crowd, its clock, its journal and its past."""

import contextlib
from collections.abc import Iterable
from typing import Final

from floor.basics.commands import Bell, Clear, Command, NextDay, Venue, Wait, WaitUntil
from floor.basics.errors import InputError
from floor.basics.events import Bbo, Event, Quoted
from floor.basics.times import MIDNIGHT, NEVER, SECOND, START_OF_DAY, midnight_before, time_of_day
from floor.exchange.engine.engine import Engine
from floor.exchange.language.statements import Begin, Intervened, PlayedBy, Resumed, Sent, SetAdvice, Statement, Used
from floor.simulation.market.controls import Control, GoLive, MarketClock, Playback, Rivals, StandIn
from floor.simulation.market.field_checks import well_formed
from floor.simulation.market.history import History, Input, Moment
from floor.simulation.market.journal import Journal
from floor.simulation.market.rights import PROGRAM, SCRIPT, Rights, addressed, check_rights, is_intervention
from floor.simulation.market.seating import FIRST_SEAT, SeatState
from floor.simulation.market.state import MarketState, dispatch

LEAD_IN: Final = 10 * SECOND
"""How long before a missed deadline a rewind lands."""


class Market:
    """An exchange with its accounts and any number of seats. Everything that is sent to it goes through `submit`.

    With a journal it can be rewound. Unless it is `live`, the crowd's commands are expected from outside, as in a
    replay. An `engine_only` market has no crowd and keeps no log, positions or scores, which makes it twice as fast.
    """

    def __init__(
        self,
        journal: Journal | None = None,
        *,
        live: bool = True,
        engine_only: bool = False,
        history: History | None = None,
    ) -> None:
        self.state = MarketState(live=live and not engine_only)
        self.clock = MarketClock()
        self.journal = journal
        self.history = history or History()
        self.log: list[Event] = []
        """Every event so far, except changes of quotes and of displayed markets."""
        self.anonymous_trades: dict[int, Event | None] = {}
        """Each trade as those who were not in it see it, by its place in the log. The seats share one copy."""
        self.replayed_from: list[int] = []
        """For each rewind, the time from which the log was written afresh."""
        self.changes = 0
        """A count of the statements so far, from which a screen can tell when there is nothing new but the time."""
        self.playback: Playback | None = None
        self.rivals: Rivals | None = None
        self.source = ""
        """The name or path of the script being played."""
        self.start = self.moment
        """The earliest moment that a rewind can go back to."""
        self._engine_only = engine_only
        self._checkpoint()

    @property
    def exchange(self) -> Engine:
        return self.state.exchange

    @property
    def moment(self) -> Moment:
        return Moment(self.exchange.now, len(self.history.inputs))

    # The one way in

    def submit(self, statement: Statement, rights: Rights = SCRIPT, seat: int = FIRST_SEAT) -> list[Event]:
        """Check a statement and carry it out. It is in the journal's file by the time this returns.

        One with a wrong type, a value out of range, or no right to be sent raises InputError and changes nothing.
        """
        if rights is not SCRIPT:
            statement = well_formed(statement, self.state.exchange)
            if rights is not PROGRAM:
                return self._submit_from_seat(statement, rights, self.state.seating.seats[seat])
        if self._engine_only and isinstance(statement, Command):
            return self.state.exchange.send(statement)
        return self._carry_out(statement)

    def _submit_from_seat(self, statement: Statement, rights: Rights, seat: SeatState) -> list[Event]:
        graded = self.is_graded(seat)
        check_rights(statement, rights, seat, self.state, graded=graded)
        statement = addressed(statement, rights, seat, self.state)
        if rights.runs_the_market and not graded:
            self.take_controls()
        if isinstance(statement, NextDay) and self.state.timetable.has_a_tomorrow(self.exchange.now):
            closing = [] if self.exchange.phase == "closed" else self._submit_from_seat(Bell("close"), rights, seat)
            return closing + self.go_on()
        is_scored = self.state.judge.record_of(seat.member) is not None
        if is_scored and not seat.intervened and is_intervention(statement, seat, self.state):
            self._carry_out(Intervened(seat=self.state.seating.name_in_journal(seat)))
        return self.answer_script(statement, Sent(seat=seat.member))

    def answer_script(self, statement: Statement, sent: Sent | None = None) -> list[Event]:
        """Carry out a checked statement from a person, and let a script that was waiting for them go on."""
        task_was_open = self.playback is not None and self.playback.in_task
        events = self._carry_out(statement, sent)
        if self.playback:
            self.playback.after_input(task_was_open)
        return events

    def _carry_out(self, statement: Statement, sent: Sent | None = None) -> list[Event]:
        if isinstance(statement, Wait | WaitUntil):
            return self.advance_to(self.state.end_of(statement))
        try:
            events = self._take_input(statement)
            if sent and self.journal:
                self._take_input(sent)
            return events
        finally:
            self._flush()

    def _take_input(self, statement: Statement) -> list[Event]:
        logged, sent_at = len(self.log), self.exchange.now
        events = self._apply(statement)
        if self.journal:
            self.history.add(Input(sent_at, statement, range(logged, len(self.log))))
            self._checkpoint_if_due()
        return events

    # The script being played

    @property
    def scripted(self) -> bool:
        """Whether a script has lines left to play."""
        return self.playback is not None and not self.playback.finished

    @property
    def script_has_ended(self) -> bool:
        """Whether a script's last line has been played, with nobody at the controls and no crowd to go on."""
        if self.playback is None or self.scripted:
            return False
        return not (self.state.script_position.taken_over or self.state.crowd.running)

    def is_graded(self, seat: SeatState) -> bool:
        """Whether a drill is under way, so that only the seat's own commands are taken."""
        if self.playback and self.playback.script.is_journal and not self.state.script_position.taken_over:
            return False  # it is only being watched
        return not seat.drill.finished or (bool(seat.drill.tasks) and self.scripted)

    def take_controls(self) -> None:
        """Leave the rest of the script unplayed."""
        if self.playback and not self.state.script_position.taken_over:
            self.playback.take_over()

    # Time

    @property
    def running(self) -> bool:
        """Whether real time is moving the market. After each close it waits for the person, but not the autopilot."""
        state = self.state
        if self.exchange.phase == "closed" and not self.scripted:
            return not (self.clock.paused or state.is_over) and state.seating.first.operator == "autopilot"
        return not (self.clock.paused or self.script_has_ended)

    def tick(self, wall_millis: float) -> list[Event]:
        """Let so much real time pass."""
        if not self.running:
            return []
        millis = self.clock.market_millis(wall_millis)
        if self.playback and self.scripted:
            return self.playback.tick(millis)
        if self.clock.paused:
            return []
        return self.advance_to(min(self.exchange.now + millis, self.state.next_stop))

    def go_on(self) -> list[Event]:
        """Skip what is left of the time for notices: to the next opening, or after the last day to its clearing."""
        if self.exchange.phase != "closed" or self.state.is_over:
            raise InputError("the floor is not between two days")
        return self.advance_to(self.state.next_stop)

    def step(self) -> list[Event]:
        """Move on to the script's next step, or by one second."""
        if self.playback and self.scripted:
            return self.playback.step()
        return self.advance_to(self.exchange.now + SECOND)

    def advance_to(self, time: int) -> list[Event]:
        """Let market time pass, with the crowd waking on the way. A time in a night stands for the next morning."""
        events: list[Event] = []
        try:
            while (wake := self._next_wake()) <= self._reachable(time):
                events += self._pass_time(wake)
                events += self._wake()
                self._checkpoint_if_due()
            events += self._pass_time(self._reachable(time))
            return events
        finally:
            self._flush()

    def _reachable(self, time: int) -> int:
        now = self.exchange.now
        return min(max(time, now), midnight_before(now) + MIDNIGHT - 1)

    def _next_wake(self) -> int:
        state, now = self.state, self.exchange.now
        if not state.crowd.live or state.is_over:
            return NEVER
        if state.opens_by_itself:
            return now
        if state.crowd.running and self.exchange.phase != "closed":
            return max(now, min(state.crowd.running.next_wake, state.closes_at))
        return max(now, state.next_stop)

    def _wake(self) -> list[Event]:
        """Send whatever is due now: the clearing, a bell, or the crowd's commands."""
        state, now = self.state, self.exchange.now
        if self.exchange.phase == "closed":
            return self._apply(NextDay() if state.timetable.has_a_tomorrow(now) else Clear())
        if now >= state.closes_at:
            return self._apply(Bell("close"))
        events = self._apply_for_the_crowd(state.crowd.running.act(state)) if state.crowd.running else []
        return events + self._apply(Bell("open")) if state.opens_by_itself else events

    def _apply_for_the_crowd(self, statements: Iterable[Statement]) -> list[Event]:
        events: list[Event] = []
        for statement in statements:
            with contextlib.suppress(InputError):  # what the journal cannot hold is not sent
                events += self._apply(statement)
        return events

    def _pass_time(self, time: int) -> list[Event]:
        if time == self.exchange.now:
            return []
        open_tasks = self.state.seating.open_tasks()
        events = self._record(dispatch(WaitUntil(time_of_day(time)), self.state))
        happened = bool(events) or open_tasks != self.state.seating.open_tasks()
        if happened:
            self.changes += 1
        if self.journal and (happened or time - self.journal.clock >= SECOND):
            self.journal.write_time(time)
            self.journal.add_outcomes(events)
        return events

    # The past

    def before(self, event: Event) -> Moment:
        """The moment from which a logged event could still be avoided."""
        index = next(i for i in reversed(range(len(self.log))) if self.log[i] is event)
        that_morning = midnight_before(event.at) + START_OF_DAY
        return self.history.cause_of(index) or self.history.moment_at(max(that_morning, event.at - LEAD_IN))

    def start_of_task(self, number: int) -> Moment:
        """The moment before a task was last set, so that going back there sets it again."""
        inputs = self.history.inputs
        index = next(i for i in reversed(range(len(inputs))) if inputs[i].statement == Begin(number))
        return Moment(inputs[index].time, index)

    def rewind(self, moment: Moment) -> None:
        """Go back to `moment`, in a new journal, and pause there. The old journal stays as it is."""
        assert self.journal, "only a market with a journal keeps its past"
        moment = max(moment, self.start)
        self._leave_journal(self.journal)
        seats_before = self.state.seating.seats
        undone = [later.statement for later in self.history.inputs[moment.inputs :]]
        checkpoint, inputs_since = self.history.back_to(moment)
        self.state = checkpoint.restore()
        self.journal = self.journal.branch(checkpoint.bookmark)
        del self.log[checkpoint.logged :]
        self.anonymous_trades.clear()
        for earlier in inputs_since:
            if not isinstance(earlier.statement, Sent):  # nothing may come between a command and its `sent` line
                self.advance_to(earlier.time)
            self._take_input(earlier.statement)
        self.advance_to(moment.time)
        for statement in undone:
            if isinstance(statement, Resumed):  # the lines that are kept still come from that journal
                self._carry_out(statement)
        for before, seat in zip(seats_before, self.state.seating.seats, strict=False):
            for aid in (before.drill.used - seat.drill.used).elements():  # a hint that was read stays read
                self._carry_out(Used(aid, seat=self.state.seating.name_in_journal(seat)))
            if (before.advice.level, before.advice.most) != (seat.advice.level, seat.advice.most):  # and so does advice
                name = self.state.seating.name_in_journal(seat)
                self._carry_out(SetAdvice(before.advice.level, before.advice.most, seat=name))
        self._carry_out(Used("rewind"))
        self.replayed_from.append(checkpoint.moment.time)
        if self.playback:
            self.playback.after_input(task_was_open=False)
        else:
            self._carry_out(GoLive())
        self.clock.paused = True

    def close(self) -> None:
        """Write the time and the scores reached, and let go of the journal's file."""
        self.collect_rivals()
        if self.rivals:
            self.rivals.close()
        if self.journal:
            self._leave_journal(self.journal)
            self.journal.close()

    def _leave_journal(self, journal: Journal) -> None:
        journal.write_time(self.exchange.now)
        self._record_results(leaving=True)

    # The rivals

    @property
    def awaits_rivals(self) -> bool:
        """Whether the last day has closed, and the score is waiting for the three simulated players' results."""
        return self.rivals is not None and self.state.is_over and self.rivals.are_due

    def collect_rivals(self, *, wait: bool = False) -> None:
        """Record the rivals' results and the final score, if they are awaited and have come. `wait` waits for them."""
        if self.awaits_rivals:
            self._flush(wait_for_rivals=wait)

    def _take_in_rivals(self, *, wait: bool) -> None:
        if self.rivals and self.awaits_rivals and self.state.crowd.live:
            for line in self.rivals.lines(wait=wait):
                self._take_input(line)  # as an input, so that a resumed class need not play them again
            if not self.awaits_rivals:
                self.changes += 1

    # Keeping the record

    def _apply(self, statement: Statement) -> list[Event]:
        if isinstance(statement, StandIn) and statement.on != self.state.seating.of(statement.seat).stand_in:
            # A stand-in's time earns nothing, so the journal has to show it.
            self._apply(PlayedBy("stand-in" if statement.on else "person", seat=statement.seat))
        notices: list[Event] = []
        if isinstance(statement, Clear | NextDay) and (crowd := self.state.crowd.running):
            notices = self._apply_for_the_crowd(crowd.end_day(self.state, goes_on=isinstance(statement, NextDay)))
        if self.journal and not isinstance(statement, Control):
            if isinstance(statement, Command) and not self.state.venue_written:
                self.state.venue_written = True
                if not isinstance(statement, Venue):
                    self.journal.write(self.exchange.now, self.exchange.venue)
            self.journal.write(self.exchange.now, statement)
        self.history.commands_since_checkpoint += 1
        self.changes += 1
        events = dispatch(statement, self.state)
        if self.journal:
            self.journal.add_outcomes(events)
            if isinstance(statement, NextDay):
                self.journal.clock = self.exchange.now
        return notices + self._record(events)

    def _record(self, events: list[Event]) -> list[Event]:
        self.log += [event for event in events if not isinstance(event, Bbo | Quoted)]
        return events

    def _checkpoint_if_due(self) -> None:
        if self.history.is_due(self.state):
            self._checkpoint()

    def _checkpoint(self) -> None:
        if self.journal:
            self.history.keep(self.state, len(self.log), self.journal.bookmark())

    def _flush(self, *, wait_for_rivals: bool = False) -> None:
        if self.state.is_over:
            for truth in self.state.judge.not_yet_told(self.state.crowd.truths):
                self._apply(truth)
            self._take_in_rivals(wait=wait_for_rivals)
        if self.journal:
            self._record_results(leaving=False)
            self.journal.flush()

    def _record_results(self, *, leaving: bool) -> None:
        # A replay takes its results from the journal's own lines.
        if self.state.crowd.live and self.journal and self.journal.records_results:
            for result in self.state.judge.results_due(
                self.exchange, leaving=leaving, awaits_rivals=self.awaits_rivals
            ):
                self._apply(result)
