"""Everything about a market that a rewind must bring back. It is plain data, and is copied whole."""

from collections import deque
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Final

from floor.analytics.positions import Positions
from floor.crowd.crowd import Crowd
from floor.engine.engine import Engine
from floor.language import statements as s
from floor.market.news import NewsItem
from floor.market.seat_state import FIRST_SEAT, RecordedScore, SeatState
from floor.scoring.drill import Drill
from floor.scoring.scorekeeper import Scorekeeper
from floor.scoring.seat_record import SeatRecord
from floor.scoring.standing import seat_figure
from floor.venues.loader import DEFAULT_VENUE, load_venue
from floor.vocabulary.commands import Bell, Command, Ship, Underlying
from floor.vocabulary.events import Accepted, Event, PhaseChanged
from floor.vocabulary.prices import Price
from floor.vocabulary.times import MIDNIGHT
from floor.vocabulary.volatility import Volatility

RECENT_PRICES_KEPT: Final = 600
NEWS_KEPT: Final = 100


class Control(s.Directive, frozen=True):
    """A step in running a market that is no part of its script, and stays out of its journal."""


class ScriptPosition(Control, frozen=True):
    """How far a script has been played."""

    index: int = 0
    until: int | None = None
    """When the wait that is being played ends."""
    taken_over: bool = False
    since: int = 0
    """When that wait began."""


class GoLive(Control, frozen=True):
    """From here the crowd acts for itself; until here its commands came from a journal."""


class RestartCrowd(Control, frozen=True):
    """Start the crowd afresh from the market as it stands, as a resume does."""


class StandIn(Control, frozen=True):
    """Have a simulated member play a seat, or hand it back."""

    on: bool
    seat: str | None = None


@dataclass(frozen=True)
class Narration:
    """What a script has last said and pointed at. Every seat is shown the same."""

    title: str = ""
    text: str = ""
    compared_with: str = ""
    """The venue whose outcome is shown beside this one's, under the text."""
    pointer: s.Point = field(default_factory=lambda: s.Point("off"))
    pointed_in_book: s.Point | None = None
    """The last order or series pointed at. Its ladder stays in view when the pointer moves on to a panel."""


@dataclass
class MarketState:
    """The exchange, the crowd and the seats. Only `Market` changes it, through `apply`."""

    live: bool
    exchange: Engine = field(default_factory=lambda: Engine(load_venue(DEFAULT_VENUE)))
    positions: Positions = field(default_factory=Positions)
    seats: list[SeatState] = field(default_factory=lambda: [SeatState()])
    occupied: dict[str, SeatState] = field(default_factory=dict)
    """The seats that a person is in, by member. The crowd plays every other member."""
    crowd: Crowd | None = None
    crowd_config: s.SetCrowd = field(default_factory=lambda: s.SetCrowd(None))
    crowd_started: int = 0
    scorekeeper: Scorekeeper | None = None
    """None until marks have been published."""
    news: tuple[NewsItem, ...] = ()
    """The latest, oldest first."""
    closes_at: int = MIDNIGHT  # which the clock never reaches
    narration: Narration = field(default_factory=Narration)
    script_position: ScriptPosition = field(default_factory=ScriptPosition)
    venue_written: bool = False
    """Whether the journal has its venue line yet."""
    scores_recorded: bool = False
    """Whether the journal has had a score since the last command."""
    recent_prices: dict[str, deque[Price]] = field(default_factory=dict)
    """The latest midpoints of each underlying, oldest first."""
    recent_price_times: dict[str, deque[int]] = field(default_factory=dict)
    opening_prices: dict[str, Price] = field(default_factory=dict)

    @property
    def first_seat(self) -> SeatState:
        return self.seats[FIRST_SEAT]

    def seat_of(self, member: str | None) -> SeatState:
        """That member's seat. A line that names no seated member concerns the first."""
        return self.occupied.get(member or "", self.first_seat)

    def seat_number(self, member: str) -> int | None:
        """The seat that a member has, or had until it was removed."""
        for number, seat in enumerate(self.seats):
            if seat.member == member:
                return number
        return None

    def open_tasks(self) -> int:
        """How many seats are in the middle of a task."""
        if not self.first_seat.drill.tasks:
            return 0
        return sum(seat.drill.current is not None for seat in self.seats)

    def apply(self, statement: s.Statement) -> list[Event]:
        if isinstance(statement, Command):
            return self._send(statement)
        self._direct_market(statement)
        self._direct_world(statement)
        self._direct_narration(statement)
        self._direct_seats(statement)
        self._direct_scoring(statement)
        self._direct_results(statement)
        return []

    def has_final_score(self, seat: SeatState) -> bool:
        return seat.drill.finished if seat.drill.tasks else self.exchange.phase == "closed"

    def _direct_results(self, directive: s.Directive) -> None:
        if not isinstance(directive, s.SeatDirective):
            return
        seat = self.seats[self.seat_number(directive.seat or "") or FIRST_SEAT]
        match directive:
            case s.Judged(number, passed):
                seat.drill.record(number, passed)
            case s.Scored():
                seat.recorded_score, self.scores_recorded = RecordedScore(directive), True
            case s.ScoredFor() if recorded := seat.recorded_score:
                seat.recorded_score = RecordedScore(recorded.total, (*recorded.parts, directive))
            case s.Intervened() | s.GiveUp() | s.Used("hint" | "rewind" | "answer"):
                seat.recorded_score = None

    def _forget_scores_so_far(self) -> None:
        """Play has gone on, so only the final scores still stand."""
        self.scores_recorded = False
        for seat in self.seats:
            if not self.has_final_score(seat):
                seat.recorded_score = None

    def _send(self, command: Command) -> list[Event]:
        if self.scores_recorded:
            self._forget_scores_so_far()
        if isinstance(command, Bell) and command.signal == "close":
            self.positions.fix_marks(self.exchange)
            if self.scorekeeper and self.exchange.phase != "closed":
                self.scorekeeper.look(self.exchange, self.positions)  # while the quotes still stand
        shipped = self.exchange.orders.get(command.order) if isinstance(command, Ship) else None
        shipped_size = shipped.open if shipped else 0
        events = self.exchange.send(command)
        self.positions.record(events)
        if events and isinstance(events[0], Accepted):
            seat = self.seat_of(events[0].member)
            seat.instructions.pop(events[0].order, None)
            seat.orders_sent += events[0].member == seat.member
        if isinstance(command, Underlying) and command.bid and command.ask:
            self._note_price(self.exchange.listing.underlying(command.symbol))
        if self.scorekeeper and (events or isinstance(command, Underlying)):
            self._keep_score(self.scorekeeper, command, events, shipped_size)
        if self.first_seat.drill.tasks:
            self._judge_tasks(command, events)
        return events

    def _keep_score(self, scorekeeper: Scorekeeper, command: Command, events: list[Event], shipped_size: int) -> None:
        exchange, positions = self.exchange, self.positions
        if isinstance(command, Underlying) and exchange.phase != "closed":
            positions.marks.follow_the_stock(exchange)
            scorekeeper.revalue("delta", exchange, positions)
        scorekeeper.observe(events, shipped_size, exchange, positions)
        if isinstance(command, Bell) and any(isinstance(event, PhaseChanged) for event in events):
            scorekeeper.look(exchange, positions)

    def _judge_tasks(self, command: Command, events: list[Event]) -> None:
        for seat in self.seats:
            if attempt := seat.drill.current:
                attempt.observe(events, self.exchange, seat.member, partial(self.figure_of, seat))
                if seat.sent_by_hand(command):
                    attempt.note_move(command, events)

    def figure_of(self, seat: SeatState, figure: s.SeatFigure) -> int | None:
        record = self.record_of(seat.member)
        return seat_figure(figure, seat.member or "", self.exchange, self.positions, record, seat.volatility)

    def _note_price(self, symbol: str) -> None:
        quote = self.exchange.underlyings.get(symbol)
        if quote and quote.mid:
            self.recent_prices.setdefault(symbol, deque(maxlen=RECENT_PRICES_KEPT)).append(quote.mid)
            self.recent_price_times.setdefault(symbol, deque(maxlen=RECENT_PRICES_KEPT)).append(self.exchange.now)
            self.opening_prices.setdefault(symbol, quote.mid)

    def _direct_market(self, directive: s.Directive) -> None:
        match directive:
            case ScriptPosition():
                self.script_position = directive
            case s.SetCrowd():
                if directive.difficulty:
                    self.positions.marks.model.survey(self.exchange)
                self.crowd_config, self.crowd_started = directive, self.exchange.now
                self._start_crowd()
            case GoLive() if not self.live:
                self.live = True
                self._start_crowd()
            case RestartCrowd():
                self._start_crowd()
            case s.ClosesAt(time):
                self.closes_at = time

    def _start_crowd(self) -> None:
        wanted = self.live and self.crowd_config.difficulty
        self.crowd = Crowd(self.crowd_config, self, self.crowd_started) if wanted else None

    def _direct_world(self, directive: s.Directive) -> None:
        match directive:
            case s.News(headline, due):
                number = self.news[-1].number + 1 if self.news else 1
                self.news = (*self.news, NewsItem(self.exchange.now, headline, due, number))[-NEWS_KEPT:]
            case s.Move() if self.crowd:
                self.crowd.move(directive, self.exchange.now)
            case s.PublishMarks(volatility) if self.exchange.phase != "closed":
                self._publish_marks(volatility)

    def _publish_marks(self, volatility: Volatility) -> None:
        exchange, positions = self.exchange, self.positions
        positions.marks.publish(exchange, volatility)
        self.scorekeeper = scorekeeper = self.scorekeeper or Scorekeeper()
        scorekeeper.revalue("vega", exchange, positions)
        self._follow_the_seating()
        scorekeeper.look(exchange, positions)

    def _follow_the_seating(self) -> None:
        """Everyone who is seated has a record and a volatility, and a record counts only while he is."""
        if self.scorekeeper is None:
            return
        for member, seat in self.occupied.items():
            seat.volatility = seat.volatility or self.positions.marks.volatility
            self.scorekeeper.seat(member, seat, self.exchange, self.positions)
        for member, record in self.scorekeeper.records.items():
            if record.is_seated != (member in self.occupied):
                record.count_earnings(self.positions)
                record.is_seated = not record.is_seated

    def record_of(self, member: str | None) -> SeatRecord | None:
        return self.scorekeeper.records.get(member or "") if self.scorekeeper else None

    def _direct_narration(self, directive: s.Directive) -> None:
        match directive:
            case s.Title(text):
                self.narration = replace(self.narration, title=text)
            case s.Say(text, venue):
                self.narration = replace(self.narration, text=text, compared_with=venue)
            case s.Point(name=""):
                self.narration = replace(self.narration, pointer=directive)
            case s.Point():
                self.narration = replace(self.narration, pointer=directive, pointed_in_book=directive)
            case s.Begin():
                self.narration = replace(self.narration, text="", compared_with="")

    def _direct_seats(self, directive: s.Directive) -> None:
        match directive:
            case s.TakeSeat(member):
                self._take_first_seat(member)
            case s.AddSeat(member, trainee):
                self._add_seat(member, trainee)
            case s.RemoveSeat(member):
                self.occupied.pop(member, None)
            case StandIn(on, member):
                self.seat_of(member).stand_in = on
            case s.AutoQuote():
                self.seat_of(directive.seat).auto_quote = directive
            case s.Instruct(order):
                self.seat_of(order.member).instructions[order.id or ""] = directive
            case s.Decline(order_id):
                for seat in self.seats:
                    seat.instructions.pop(order_id, None)
            case s.Task():
                for seat in self.seats:
                    seat.drill.tasks.append(directive)
            case s.Begin(number):
                for seat in self.seats:
                    if seat is self.first_seat or seat.member in self.occupied:
                        seat.drill.begin(number, self.exchange.now)
            case s.Exam():
                self.first_seat.in_exam = True
            case s.GiveUp():
                self.seat_of(directive.seat).drill.give_up()
            case s.Used(aid):
                self.seat_of(directive.seat).drill.use(aid)

    def _direct_scoring(self, directive: s.Directive) -> None:
        exchange, marks = self.exchange, self.positions.marks
        match directive:
            case s.TakeSeat() | s.AddSeat() | s.RemoveSeat():
                self._follow_the_seating()
            case s.SetVolatility(volatility):
                self.seat_of(directive.seat).volatility = volatility
            case s.PlayedBy(operator):
                self._hand_over(self.seat_of(directive.seat), operator)
            case s.Intervened():
                self.seat_of(directive.seat).intervened = True
            case s.Instruct(order) if record := self.record_of(order.member):
                record.instructions.give(directive, exchange, marks)
            case s.Decline(order_id) if self.scorekeeper:
                for record in self.scorekeeper.records.values():
                    record.instructions.decline(order_id, exchange, counts=record.is_played)

    def _hand_over(self, seat: SeatState, operator: s.Operator) -> None:
        if record := self.record_of(seat.member):
            record.count_earnings(self.positions)
        seat.operator = operator
        seat.stand_in = operator == "stand-in"
        seat.autopilot_has_played |= operator == "autopilot"

    def _take_first_seat(self, member: str) -> None:
        self.occupied.pop(self.first_seat.member or "", None)
        self.first_seat.member = member
        self.occupied[member] = self.first_seat

    def _add_seat(self, member: str, trainee: str) -> None:
        """A member who has had a seat before gets the same one back."""
        number = self.seat_number(member)
        if number is None:
            number = len(self.seats)
            self.seats.append(SeatState(member, drill=Drill(list(self.first_seat.drill.tasks))))
        seat = self.occupied[member] = self.seats[number]
        seat.trainee = trainee or seat.trainee
