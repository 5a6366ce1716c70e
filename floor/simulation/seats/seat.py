"""A seat: all that a front end holds of a market."""

from pathlib import Path

from floor.analysis.coaching.move_words import answer_in_words
from floor.analysis.reports.catalogue import REPORTS
from floor.analysis.reports.day import Day
from floor.analysis.reports.model import Report
from floor.basics.commands import Wait, WaitUntil
from floor.basics.errors import InputError
from floor.basics.events import Event
from floor.basics.orders import Scope
from floor.exchange.language import statements as s
from floor.simulation.market.controls import LONGEST_TICK
from floor.simulation.market.history import Moment
from floor.simulation.market.market import Market
from floor.simulation.market.rights import CLASSMATE, SOLO, SOLO_AS_HIMSELF, Rights
from floor.simulation.market.seating import FIRST_SEAT, SeatState
from floor.simulation.seats.debrief import Debrief, debrief
from floor.simulation.seats.playback_view import solution_of
from floor.simulation.seats.view import SeatView


class Seat:
    """One person's way into a market (`submit`) and out of it (`view`). Each front end holds one."""

    def __init__(self, market: Market, number: int, rights: Rights, scope: Scope) -> None:
        self.view = SeatView(market, number, rights, scope)
        self._market = market
        self._number = number
        self._rights = rights
        self._answers_read: set[int] = set()  # by task; no rewind makes him forget one
        self._answers_paid_for: set[int] = set()

    @classmethod
    def solo(cls, market: Market, scope: Scope = "whole") -> "Seat":
        """The seat of someone who has the market to himself."""
        return cls(market, FIRST_SEAT, SOLO if scope == "whole" else SOLO_AS_HIMSELF, scope)

    @classmethod
    def in_class(cls, market: Market, member: str, trainee: str = "") -> "Seat":
        """A seat among others, as a member who has joined the exchange. It is added unless he has one already."""
        if member not in market.exchange.members:
            raise InputError(f"{member} is not a member")
        if member not in market.state.occupied:
            market.submit(s.AddSeat(member, trainee))
        number = market.state.seating.number_of(member)
        assert number is not None
        return cls(market, number, CLASSMATE, "own")

    @property
    def _state(self) -> SeatState:
        return self._market.state.seating.seats[self._number]

    @property
    def _name_in_journal(self) -> str | None:
        return None if self._number == FIRST_SEAT else self._state.member

    def submit(self, statement: s.Statement) -> list[Event]:
        """Send what the person typed or pressed, and return what he sees of the outcome. It may raise InputError."""
        if self._state.in_exam and isinstance(statement, Wait | WaitUntil):
            self._refuse_in_exam("skipping ahead")
        if self.view.playback.under_exam_rules and self._rights.runs_the_market:
            self._market.clock.paused = False  # a resumed exam starts with his first command
        return self.view.seen(self._market.submit(statement, self._rights, self._number))

    # His drill

    def _refuse_in_exam(self, aid: str) -> None:
        if self.view.playback.under_exam_rules:
            raise InputError(f"there is no {aid} in an exam")

    def hint(self) -> str | None:
        """The open task's next hint. Reading the last one again is free."""
        self._refuse_in_exam("hint")
        attempt = self._state.drill.current
        if attempt is None or not attempt.task.hints or not self.view.playback.graded:
            return None
        if attempt.hints_shown < len(attempt.task.hints):
            self._market.submit(s.Used("hint", seat=self._name_in_journal))
        return attempt.task.hints[: attempt.hints_shown][-1].text

    def give_up(self) -> None:
        if self.view.playback.graded and self._state.drill.current:
            self._market.answer_script(s.GiveUp(seat=self._name_in_journal))

    def has_model_answer(self, number: int) -> bool:
        """It is for a task that he has failed, and never in an exam or a class, where others may still be at it."""
        has_failed = any(one.number == number and one.passed is False for one in self._state.drill.attempts)
        is_practice = self._rights.runs_the_market and not self.view.playback.in_exam
        return has_failed and is_practice and bool(solution_of(self._market, number))

    def model_answer(self, number: int) -> list[str]:
        """Its steps as he would type them. Reading is free, until he goes back to that task."""
        if not self.has_model_answer(number):
            raise InputError("there is no model answer to show")
        self._answers_read.add(number)
        return answer_in_words(solution_of(self._market, number), self.view.books.short_name)

    def retry(self, number: int) -> None:
        """Have a task set again, on the market as it then stood. It counts as a rewind."""
        self.rewind(self._own_market().start_of_task(number))
        if self._state.drill.current is None:
            self._market.step()
        self.set_paused(False)

    # Looking back

    def _day(self) -> Day:
        """What his reports and his debrief are worked out from."""
        market, view = self._market, self.view
        if view.scope == "whole":
            return Day(market.log, market.exchange, market.state.positions)
        day = Day(view.events.all, market.exchange, market.state.positions, only_for=view.member)
        if view.role == "specialist":
            day.specialists_log = market.log
        return day

    def reports(self, only: str | None = None) -> list[Report]:
        """Every report on the day so far, or the one of that name."""
        day = self._day()
        return [build(day) for name, build in REPORTS.items() if only in (None, name)]

    def debrief(self) -> Debrief:
        record = self._market.state.judge.record_of(self._state.member)
        return debrief(self._day(), self._state, self.view.playback.narration.title, record, self.view.difficulty)

    # Running the market, for a seat that may

    def _own_market(self) -> Market:
        if not self._rights.runs_the_market:
            raise InputError("only the trainer can do that", "The whole class shares one clock.")
        return self._market

    def tick(self, wall_millis: float) -> list[Event]:
        market = self._own_market()
        events: list[Event] = []
        if self.view.playback.under_exam_rules:
            # A long gap would pause the clock, so that suspending the program would buy time. It costs the open task.
            task = self._state.drill.current
            while wall_millis > LONGEST_TICK and task and task.deadline and task is self._state.drill.current:
                events += market.tick(LONGEST_TICK)
                wall_millis -= LONGEST_TICK
            wall_millis = min(wall_millis, LONGEST_TICK)
        return self.view.seen(events + market.tick(wall_millis))

    def step(self) -> list[Event]:
        if not self.view.playback.watching:  # he may read as fast as he likes
            self._refuse_in_exam("skipping ahead")
        return self.view.seen(self._own_market().step())

    def set_paused(self, paused: bool) -> None:
        """Stop or start the clock, at no cost to the score. An exam's clock does not stop."""
        self._own_market().clock.paused = paused and not self.view.playback.under_exam_rules

    def toggle_pause(self) -> None:
        """A pause is counted, unless it only interrupts a script's narration."""
        market = self._own_market()
        if not market.clock.paused:  # a resumed exam waits for him to start it
            self._refuse_in_exam("pause")
        market.clock.paused = not market.clock.paused
        if market.clock.paused and (market.playback is None or market.playback.in_task):
            market.submit(s.Used("pause"))

    def change_speed(self, steps: int) -> None:
        self._refuse_in_exam("change of speed")
        self._own_market().clock.change_speed(steps)

    def take_controls(self) -> None:
        """Stop a demo or the autopilot, and trade on from where it is."""
        if not self.view.playback.graded:
            self._own_market().take_controls()
            if self._state.operator != "person":
                self._market.submit(s.PlayedBy("person", seat=self._name_in_journal))

    def rewind(self, moment: Moment) -> None:
        if self._state.in_exam:
            raise InputError("there is no rewind in an exam")
        self._own_market().rewind(moment)
        ended = {attempt.number for attempt in self._state.drill.attempts if attempt.passed is not None}
        for number in self._answers_read - self._answers_paid_for - ended:
            self._answers_paid_for.add(number)
            self._market.submit(s.Used("answer", seat=self._name_in_journal))

    def inputs(self) -> list[s.Statement]:
        """All that people and scripts have sent so far."""
        statements = (sent.statement for sent in self._own_market().history.inputs)
        return [statement for statement in statements if not isinstance(statement, s.Sent | s.Resumed)]

    def journal_text(self) -> str:
        market = self._own_market()
        assert market.journal
        market.journal.write_time(market.exchange.now)
        return market.journal.text

    @property
    def journal_path(self) -> Path | None:
        """A classmate is told nothing of the host's files."""
        journal = self._market.journal
        return journal.path if journal and self._rights.runs_the_market else None

    @property
    def journal_trouble(self) -> str | None:
        journal = self._market.journal
        return journal.trouble if journal and self._rights.runs_the_market else None

    def close_market(self) -> None:
        self._own_market().close()
