"""The seats of a market: who is in each, and what is that person's own."""

from dataclasses import dataclass, field
from typing import Final, NamedTuple, TypeGuard

from floor.analysis.scoring.drill import Drill
from floor.analysis.valuation.curves import Shifts
from floor.basics.advice_levels import AdviceLevel, most_help
from floor.basics.commands import Command, MemberCommand, Quote
from floor.basics.events import Accepted
from floor.basics.times import SECOND
from floor.basics.volatility import Volatility
from floor.exchange.language import statements as s
from floor.simulation.market.controls import StandIn

FIRST_SEAT: Final = 0
"""Every market has this seat, even while nobody is in it. A solo market has no other."""


class RecordedScore(NamedTuple):
    """A score as its player was shown it."""

    total: s.Scored
    parts: tuple[s.ScoredFor, ...] = ()


@dataclass
class AdviceUsed:
    """A seat's level of help, and the most that it has had. A journal that names no level was played with `coach`."""

    level: AdviceLevel = "coach"
    _most_before: AdviceLevel = "off"
    _seated_at: int | None = None

    @property
    def most(self) -> AdviceLevel:
        return most_help(self.level, self._most_before)

    def note_seating(self, now: int) -> None:
        if self._seated_at is None:
            self._seated_at = now

    def change(self, directive: s.SetAdvice, now: int) -> None:
        """Change the level. One that is given up within the seat's first second does not count."""
        if self._seated_at is not None and now - self._seated_at >= SECOND:
            self._most_before = self.most
        self.level = directive.level
        self._most_before = most_help(self._most_before, directive.most or "off")


@dataclass
class SeatState:
    """The part of a seat that the journal records and a rewind brings back."""

    member: str | None = None
    trainee: str = ""
    auto_quote: s.AutoQuote = field(default_factory=lambda: s.AutoQuote(False))
    volatility: Volatility | None = None
    """The volatility at which this seat auto-quotes. It starts as the market's."""
    expiry_shifts: Shifts = field(default_factory=dict)
    instructions: dict[str, s.Instruct] = field(default_factory=dict)
    """The customers' instructions that have not been worked yet, by order id."""
    drill: Drill = field(default_factory=Drill)
    stand_in: bool = False
    """Whether a simulated member is playing the seat."""
    operator: s.Operator = "person"
    advice: AdviceUsed = field(default_factory=AdviceUsed)
    autopilot_has_played: bool = False
    autopilot_skill: s.SkillName | None = None
    """The skill at which the autopilot last played, if the journal says."""
    intervened: bool = False
    in_exam: bool = False
    orders_sent: int = 0
    recorded_score: RecordedScore | None = None
    """The journal's last score for this seat, unless play has gone on since."""
    rivals: dict[s.SkillName, s.Rival] = field(default_factory=dict)
    outdone: list[s.Outdone] = field(default_factory=list)

    @property
    def has_rivals(self) -> bool:
        """Whether the journal has the results of all three simulated players."""
        return len(self.rivals) == len(s.SKILL_NAMES)

    def is_over(self, market_is_over: bool) -> bool:
        """Whether the seat's drill has ended, or the last day if it has no drill. Its score is then final."""
        return self.drill.finished if self.drill.tasks else market_is_over

    def sent_by_hand(self, command: Command) -> TypeGuard[MemberCommand]:
        """Whether the person sent a command, and not their auto-quoting or a stand-in."""
        if not isinstance(command, MemberCommand) or command.member != self.member or self.stand_in:
            return False
        return not (self.auto_quote.on and isinstance(command, Quote))


class Seating:
    """Keeps the seats, and carries out the lines that concern them."""

    def __init__(self) -> None:
        self.first = SeatState()
        self.seats = [self.first]
        self.occupied: dict[str, SeatState] = {}
        """The seats that a person is in, by member. The crowd plays every other member."""

    def of(self, member: str | None) -> SeatState:
        """That member's seat. A line that names no seated member concerns the first."""
        return self.occupied.get(member or "", self.first)

    def number_of(self, member: str) -> int | None:
        """The number of the seat that a member has, or had until it was removed."""
        return next((number for number, seat in enumerate(self.seats) if seat.member == member), None)

    def name_in_journal(self, seat: SeatState) -> str | None:
        """The `seat` field of a line about this seat. The first seat's lines leave it out."""
        return None if seat is self.first else seat.member

    def open_tasks(self) -> int:
        """How many seats are in the middle of a task."""
        return sum(seat.drill.current is not None for seat in self.seats) if self.first.drill.tasks else 0

    def start_day(self) -> None:
        """Drop yesterday's instructions, and any score that was recorded as if yesterday had been the last day."""
        for seat in self.seats:
            seat.instructions.clear()
            if not seat.is_over(market_is_over=False):
                seat.recorded_score = None

    def note_order(self, accepted: Accepted) -> None:
        seat = self.of(accepted.member)
        seat.instructions.pop(accepted.order, None)
        seat.orders_sent += accepted.member == seat.member

    def direct(self, directive: s.Directive, now: int) -> None:
        match directive:
            case s.TakeSeat(member):
                self.occupied.pop(self.first.member or "", None)
                self.first.member, self.occupied[member] = member, self.first
                self.first.advice.note_seating(now)
            case s.AddSeat(member, trainee):
                self._add_seat(member, trainee)
                self.of(member).advice.note_seating(now)
            case s.RemoveSeat(member):
                self.occupied.pop(member, None)
            case StandIn(on, member):
                self.of(member).stand_in = on
            case s.PlayedBy(operator, skill):
                seat = self.of(directive.seat)
                seat.operator, seat.stand_in = operator, operator == "stand-in"
                seat.autopilot_has_played |= operator == "autopilot"
                seat.autopilot_skill = skill or seat.autopilot_skill
            case s.SetAdvice():
                self.of(directive.seat).advice.change(directive, now)
            case s.AutoQuote():
                self.of(directive.seat).auto_quote = directive
            case s.SetVolatility(volatility, expiry=None):
                self.of(directive.seat).volatility = volatility
            case s.Instruct(order):
                self.of(order.member).instructions[order.id or ""] = directive
            case s.Decline(order_id):
                for seat in self.seats:
                    seat.instructions.pop(order_id, None)
            case s.Intervened():
                self.of(directive.seat).intervened = True
            case s.Exam():
                self.first.in_exam = True

    def _add_seat(self, member: str, trainee: str) -> None:
        """Seat a member. One who has had a seat before gets the same one back."""
        number = self.number_of(member)
        if number is None:
            number = len(self.seats)
            self.seats.append(SeatState(member, drill=Drill(list(self.first.drill.tasks))))
        seat = self.occupied[member] = self.seats[number]
        seat.trainee = trainee or seat.trainee
