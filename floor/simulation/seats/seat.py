"""A seat: all that a front end holds of a market."""

from pathlib import Path
from typing import Final

from floor.analysis.coaching.move_words import answer_in_words
from floor.analysis.reports.catalogue import REPORTS
from floor.analysis.reports.day import Day
from floor.analysis.reports.model import Report
from floor.basics.advice_levels import AdviceLevel, levels_up_to
from floor.basics.commands import Wait, WaitUntil
from floor.basics.errors import InputError
from floor.basics.events import Event
from floor.basics.orders import Scope
from floor.exchange.language import statements as s
from floor.simulation.market.controls import LONGEST_TICK
from floor.simulation.market.history import Moment
from floor.simulation.market.market import Market
from floor.simulation.market.rights import CLASSMATE, SOLO, SOLO_AS_ONE_MEMBER, Rights
from floor.simulation.market.seating import FIRST_SEAT
from floor.simulation.seats.debrief import Debrief, debrief
from floor.simulation.seats.playback_view import solution_of
from floor.simulation.seats.view import SeatView
from floor.simulation.seats.viewpoint import Viewpoint

SOLO_RIGHTS: Final = {"whole": SOLO, "own": SOLO_AS_ONE_MEMBER}


class Seat:
    """One person's way into a market (`submit`) and out of it (`view`). Each front end holds one."""

    def __init__(self, market: Market, number: int, rights: Rights, scope: Scope) -> None:
        self._at = Viewpoint(market, number, scope, rights.runs_the_market)
        self.view = SeatView(self._at)
        self._market = market
        self._rights = rights
        self.most_advice_allowed: AdviceLevel = "coach"
        """The most help that the person may choose. In a class, the round sets it."""
        self._answers_read: set[int] = set()  # by task; a rewind does not make the person forget one
        self._answers_paid_for: set[int] = set()

    @classmethod
    def solo(cls, market: Market, scope: Scope = "whole") -> "Seat":
        """The seat of someone who is alone in the market."""
        return cls(market, FIRST_SEAT, SOLO_RIGHTS[scope], scope)

    @classmethod
    def in_class(cls, market: Market, member: str, trainee: str = "") -> "Seat":
        """A seat among others, as a member who has joined the exchange. It is added if it does not exist yet."""
        if member not in market.exchange.members:
            raise InputError(f"{member} is not a member")
        if member not in market.state.occupied:
            market.submit(s.AddSeat(member, trainee))
        number = market.state.seating.number_of(member)
        assert number is not None
        return cls(market, number, CLASSMATE, "own")

    @property
    def _name_in_journal(self) -> str | None:
        return self._market.state.seating.name_in_journal(self._at.seat)

    def submit(self, statement: s.Statement) -> list[Event]:
        """Send what the person typed or pressed, and return what they see of the outcome. May raise InputError."""
        if isinstance(statement, s.SetAdvice):
            if statement.seat not in (None, self.view.member):
                raise InputError("you can change only your own advice", "Leave seat= out.")
            self.set_advice(statement.level)
            return []
        if self._at.seat.in_exam and isinstance(statement, Wait | WaitUntil):
            self._refuse_in_exam("skipping ahead")
        if self.view.playback.under_exam_rules and self._rights.runs_the_market:
            self._market.clock.paused = False  # a resumed exam starts with the first command
        return self.view.seen(self._market.submit(statement, self._rights, self._at.seat_number))

    def set_advice(self, level: AdviceLevel) -> None:
        """Change how much help the seat has. The journal keeps the most that was used."""
        if not self.view.has_advice:
            raise InputError("only a live day that is under way has advice")
        if level not in levels_up_to(self.most_advice_allowed):
            allowed = " or ".join(levels_up_to(self.most_advice_allowed))
            raise InputError(f"the trainer allows only advice {allowed} in this round")
        if level != self.view.advice_level:
            self._market.submit(s.SetAdvice(level, seat=self._name_in_journal))

    # The drill

    def _refuse_in_exam(self, aid: str) -> None:
        if self.view.playback.under_exam_rules:
            raise InputError(f"there is no {aid} in an exam")

    def hint(self) -> str | None:
        """The open task's next hint. Reading the last one again is free."""
        self._refuse_in_exam("hint")
        attempt = self._at.seat.drill.current
        if attempt is None or not attempt.task.hints or not self.view.playback.graded:
            return None
        if attempt.hints_shown < len(attempt.task.hints):
            self._market.submit(s.Used("hint", seat=self._name_in_journal))
        return attempt.task.hints[: attempt.hints_shown][-1].text

    def give_up(self) -> None:
        if self.view.playback.graded and self._at.seat.drill.current:
            self._market.answer_script(s.GiveUp(seat=self._name_in_journal))

    def has_model_answer(self, number: int) -> bool:
        """Whether a task's answer may be shown: only after a failure, and never in an exam or a class."""
        has_failed = any(one.number == number and one.passed is False for one in self._at.seat.drill.attempts)
        is_practice = self._at.visibility.sees_behind_the_scenes and not self.view.playback.in_exam
        return has_failed and is_practice and bool(solution_of(self._market, number))

    def model_answer(self, number: int) -> list[str]:
        """The steps of a task's answer, as they are typed. Reading costs nothing until the task is tried again."""
        if not self.has_model_answer(number):
            raise InputError("there is no model answer to show")
        self._answers_read.add(number)
        return answer_in_words(solution_of(self._market, number), self.view.books.short_name)

    def retry(self, number: int) -> None:
        """Set a task again, on the market as it then stood. This counts as a rewind."""
        self.rewind(self._own_market().start_of_task(number))
        if self._at.seat.drill.current is None:
            self._market.step()
        self.set_paused(False)

    # Looking back

    def _day(self) -> Day:
        """What the seat's reports and debrief are worked out from."""
        return self._at.visibility.day(self._market.log, lambda: self.view.events.all, self._market.state.positions)

    def reports(self, only: str | None = None) -> list[Report]:
        """Every report on the day so far, or the one of that name."""
        day = self._day()
        return [build(day) for name, build in REPORTS.items() if only in (None, name)]

    def debrief(self) -> Debrief:
        return debrief(
            self._day(),
            self._at.seat,
            self.view.playback.narration.title,
            self._at.record,
            self.view.world.difficulty,
            is_over=self._at.seat.is_over(self._market.state.is_over),
            awaits_rivals=self._market.awaits_rivals,
        )

    def collect_rivals(self, *, wait: bool = False) -> None:
        """Make the score final, if the day is over and the rivals have finished theirs. `wait` waits for them."""
        self._market.collect_rivals(wait=wait)

    @property
    def rivals_opening(self) -> str | None:
        """The script of the rivals' day, once their results are in. It holds the seed, so a class is not given it."""
        rivals = self._market.rivals
        return rivals.opening if rivals and self._at.seat.has_rivals and self._rights.runs_the_market else None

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
            task = self._at.seat.drill.current
            while wall_millis > LONGEST_TICK and task and task.deadline and task is self._at.seat.drill.current:
                events += market.tick(LONGEST_TICK)
                wall_millis -= LONGEST_TICK
            wall_millis = min(wall_millis, LONGEST_TICK)
        return self.view.seen(events + market.tick(wall_millis))

    def step(self) -> list[Event]:
        if not self.view.playback.watching:  # narration may be read at any speed
            self._refuse_in_exam("skipping ahead")
        return self.view.seen(self._own_market().step())

    def go_on(self) -> list[Event]:
        """Leave a close for the next opening, or after the last day for its clearing."""
        return self.view.seen(self._own_market().go_on())

    def set_paused(self, paused: bool) -> None:
        """Stop or start the clock, at no cost to the score. An exam's clock does not stop."""
        self._own_market().clock.paused = paused and not self.view.playback.under_exam_rules

    def toggle_pause(self) -> None:
        """Pause or play on. A pause is counted, unless it only interrupts a script's narration."""
        market = self._own_market()
        if not market.clock.paused:  # a resumed exam waits for the person to start it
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
            if self._at.seat.operator != "person":
                self._market.submit(s.PlayedBy("person", seat=self._name_in_journal))

    def rewind(self, moment: Moment) -> None:
        if self._at.seat.in_exam:
            raise InputError("there is no rewind in an exam")
        self._own_market().rewind(moment)
        ended = {attempt.number for attempt in self._at.seat.drill.attempts if attempt.passed is not None}
        for number in self._answers_read - self._answers_paid_for - ended:
            self._answers_paid_for.add(number)
            self._market.submit(s.Used("answer", seat=self._name_in_journal))

    def inputs(self) -> list[s.Statement]:
        """All that people and scripts have sent so far."""
        statements = (sent.statement for sent in self._own_market().history.inputs)
        return [statement for statement in statements if not isinstance(statement, s.Sent | s.Resumed | s.Result)]

    def journal_text(self) -> str:
        market = self._own_market()
        assert market.journal
        market.journal.write_time(market.exchange.now)
        return market.journal.text

    @property
    def journal_path(self) -> Path | None:
        """Where the journal is kept, if this seat may know about the host's files."""
        journal = self._market.journal
        return journal.path if journal and self._at.visibility.sees_behind_the_scenes else None

    @property
    def journal_trouble(self) -> str | None:
        journal = self._market.journal
        return journal.trouble if journal and self._at.visibility.sees_behind_the_scenes else None

    def close_market(self) -> None:
        self._own_market().close()
