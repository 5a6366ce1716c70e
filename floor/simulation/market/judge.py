"""Judging the seats as a market runs: each one's tasks and score, and the results that the journal records."""

from collections.abc import Iterator
from functools import partial

from floor.analysis.scoring.method import SCORING_METHOD
from floor.analysis.scoring.scorekeeper import Scorekeeper
from floor.analysis.scoring.seat_record import SeatRecord
from floor.analysis.valuation.exposure import exposures
from floor.analysis.valuation.positions import Positions
from floor.basics.commands import Bell, Clear, Command, NextDay, Ship, Underlying
from floor.basics.events import Event, PhaseChanged
from floor.basics.volatility import POINT
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language import statements as s
from floor.exchange.language.timetable import Timetable
from floor.simulation.crowd.headlines import read_headline
from floor.simulation.crowd.pace import PACES, Pace
from floor.simulation.market.seating import FIRST_SEAT, RecordedScore, Seating, SeatState


class Judge:
    """Watches every statement, before and after it is carried out. It changes nothing on the exchange."""

    def __init__(self, seating: Seating, positions: Positions, timetable: Timetable) -> None:
        self._seating = seating
        self._timetable = timetable
        self._positions = positions
        self._scorekeeper: Scorekeeper | None = None  # until marks have been published
        self._pace: Pace | None = None  # while there is a crowd
        self._shipped_size = 0  # what was open of the order that the command in hand ships
        self._has_new_scores = False  # whether the journal has had a score since the last command

    def record_of(self, member: str | None) -> SeatRecord | None:
        return self._scorekeeper.records.get(member or "") if self._scorekeeper else None

    @property
    def busiest_series(self) -> list[str]:
        return list(self._scorekeeper.busiest) if self._scorekeeper else []

    def not_yet_told(self, truths: list[s.Truth]) -> list[s.Truth]:
        """Those of the world's `truth` lines that the score still lacks."""
        if self._scorekeeper is None:
            return []
        told = self._scorekeeper.truths
        return [truth for truth in truths if not told or truth.since > told[-1].since]

    def figure_of(self, seat: SeatState, exchange: Exchange, figure: s.SeatFigure) -> int | None:
        """A figure that a goal can name, or None if the day has no such figure.

        Delta and vega are those of the underlying in which they are furthest from zero.
        """
        if figure == "score":
            record = self.record_of(seat.member)
            return record.score(exchange).points if record else None
        if figure == "volatility":
            return round(seat.volatility.level / POINT) if seat.volatility else None
        each = exposures(exchange, self._positions, seat.member or "").values()
        return max((round(one.delta if figure == "delta" else one.vega) for one in each), key=abs, default=0)

    # Commands

    def before_command(self, command: Command, exchange: Exchange) -> None:
        if self._has_new_scores:  # play goes on, so only the final scores still stand
            self._has_new_scores = False
            for seat in self._seating.seats:
                if not seat.is_over(self._timetable.is_over(exchange)):
                    seat.recorded_score = None
        if isinstance(command, Ship):
            order = exchange.orders.get(command.order)
            self._shipped_size = order.open if order else 0
        elif isinstance(command, Bell) and command.signal == "close":
            self._positions.fix_marks(exchange)
            if self._scorekeeper and exchange.phase != "closed":
                self._scorekeeper.look(exchange, self._positions)  # while the quotes still stand
                if (record := self.record_of(self._seating.first.member)) and self._timetable.bell is not None:
                    record.totals.left_early += max(0, self._timetable.closes_at(exchange.now) - exchange.now)

    def after_command(self, command: Command, events: list[Event], exchange: Exchange) -> None:
        scorekeeper, positions = self._scorekeeper, self._positions
        if scorekeeper and isinstance(command, Clear | NextDay):
            scorekeeper.clear(exchange, positions)
        if scorekeeper and isinstance(command, Underlying) and exchange.phase != "closed":
            positions.marks.follow_the_stock(exchange)
            scorekeeper.revalue(exchange, positions)
        elif scorekeeper and positions.marks.take_terms(exchange, command):
            scorekeeper.revalue(exchange, positions)
        if scorekeeper and events:
            scorekeeper.observe(events, self._shipped_size, exchange, positions)
            if isinstance(command, Bell) and any(isinstance(event, PhaseChanged) for event in events):
                scorekeeper.look(exchange, positions)
        self._shipped_size = 0
        for seat in self._seating.seats if self._seating.first.drill.tasks else ():
            if attempt := seat.drill.current:
                attempt.observe(events, exchange, seat.member, partial(self.figure_of, seat, exchange))
                if seat.sent_by_hand(command):
                    attempt.note_move(command, events)

    # Directives

    def before_directive(self, directive: s.Directive) -> None:
        if isinstance(directive, s.PlayedBy) and (record := self.record_of(self._seating.of(directive.seat).member)):
            record.count_earnings(self._positions)  # for whoever had the seat until now

    def after_directive(self, directive: s.Directive, exchange: Exchange) -> None:
        self._keep_score(directive, exchange)
        self._set_tasks(directive, exchange.now)
        if isinstance(directive, s.SeatDirective):
            self._take_result(directive)

    def _keep_score(self, directive: s.Directive, exchange: Exchange) -> None:
        positions = self._positions
        match directive:
            case s.PublishMarks(volatility, symbol) if exchange.phase != "closed":
                positions.marks.publish(exchange, volatility, symbol)
                self._scorekeeper = scorekeeper = self._scorekeeper or Scorekeeper()
                if self._pace and exchange.options_clock.day_length:
                    scorekeeper.headlines.begin()
                scorekeeper.revalue(exchange, positions)
                self._follow_the_seating(scorekeeper, exchange)
                scorekeeper.look(exchange, positions)
            case s.Truth() if self._scorekeeper and exchange.phase == "closed":
                self._scorekeeper.truths.append(directive)
            case s.SetCrowd(difficulty):
                self._pace = PACES[difficulty] if difficulty else None
            case s.News(headline):
                if self._scorekeeper:
                    self._hear(headline, self._scorekeeper, exchange)
                if positions.marks.take_notice(exchange, directive) and self._scorekeeper:
                    self._scorekeeper.revalue(exchange, positions)
            case s.TakeSeat() | s.AddSeat() | s.RemoveSeat() if self._scorekeeper:
                self._follow_the_seating(self._scorekeeper, exchange)
            case s.Instruct(order) if record := self.record_of(order.member):
                record.instructions.give(directive, exchange, positions.marks)
            case s.Decline(order_id) if self._scorekeeper:
                for record in self._scorekeeper.records.values():
                    record.instructions.decline(order_id, exchange, counts=record.is_played)

    def _hear(self, headline: str, scorekeeper: Scorekeeper, exchange: Exchange) -> None:
        """Pass a headline on. In a timed world, its own words say what move is to be expected from it."""
        now, reading = exchange.now, read_headline(headline)
        scorekeeper.hear(headline, now)
        if reading and reading.claim and self._pace and exchange.options_clock.day_length:
            expected = s.Truth(now, 0, round(reading.still_to_come), reading.symbol)
            scorekeeper.headlines.hear(expected, now + self._pace.headline_settles)

    def _follow_the_seating(self, scorekeeper: Scorekeeper, exchange: Exchange) -> None:
        """Give everyone who is seated a record and a volatility. A record counts only while its member is seated."""
        occupied, positions = self._seating.occupied, self._positions
        for member, seat in occupied.items():
            seat.volatility = seat.volatility or positions.marks.volatility
            scorekeeper.seat(member, seat, exchange, positions)
        for member, record in scorekeeper.records.items():
            if record.is_seated != (member in occupied):
                record.count_earnings(positions)
                record.is_seated = not record.is_seated

    def _set_tasks(self, directive: s.Directive, now: int) -> None:
        seating = self._seating
        match directive:
            case s.Task():
                for seat in seating.seats:
                    seat.drill.tasks.append(directive)
            case s.Begin(number):
                for seat in seating.seats:
                    if seat is seating.first or seat.member in seating.occupied:
                        seat.drill.begin(number, now)
            case s.GiveUp():
                seating.of(directive.seat).drill.give_up()
            case s.Used(aid):
                seating.of(directive.seat).drill.use(aid)

    # Results, which the journal records so that no later release changes them

    def _take_result(self, directive: s.SeatDirective) -> None:
        seat = self._seating.seats[self._seating.number_of(directive.seat or "") or FIRST_SEAT]
        match directive:
            case s.Judged(number, passed):
                seat.drill.record(number, passed)
            case s.Scored():
                seat.recorded_score, self._has_new_scores = RecordedScore(directive), True
            case s.ScoredFor() if recorded := seat.recorded_score:
                seat.recorded_score = RecordedScore(recorded.total, (*recorded.parts, directive))
            case s.Rival(skill):
                seat.rivals[skill], seat.outdone, seat.recorded_score = directive, [], None
                if seat.has_rivals and (record := self.record_of(seat.member)):
                    record.rivals = tuple(seat.rivals[name].result for name in s.SKILL_NAMES)
            case s.Outdone():
                seat.outdone.append(directive)
            case s.Intervened() | s.GiveUp() | s.Used("hint" | "rewind" | "answer"):
                seat.recorded_score = None

    def results_due(self, exchange: Exchange, *, leaving: bool, awaits_rivals: bool) -> Iterator[s.Result]:
        """The results that the journal still lacks. A score is due when it is final, or when the journal is left."""
        is_over = self._timetable.is_over(exchange) and not awaits_rivals
        if not (leaving or self._seating.first.drill.tasks or is_over):
            return
        for seat in self._seating.seats:
            member = self._seating.name_in_journal(seat)
            for attempt in seat.drill.attempts:
                if attempt.passed is not None and not attempt.is_recorded:
                    yield s.Judged(attempt.number, attempt.passed, seat=member)
            recorded, is_final = seat.recorded_score, seat.is_over(is_over)
            if (recorded is None and (leaving or is_final)) or (recorded and recorded.total.provisional and is_final):
                yield from self._score_lines(seat, member, exchange, is_final=is_over)

    def _score_lines(
        self, seat: SeatState, member: str | None, exchange: Exchange, *, is_final: bool
    ) -> Iterator[s.Result]:
        if seat.drill.tasks:
            score = seat.drill.score()
            yield s.Scored(score.points, SCORING_METHOD, seat=member)
            for what, points in score.working:
                yield s.ScoredFor(points, None, what, seat=member)
        elif record := self.record_of(seat.member):
            day = record.score(exchange)
            yield s.Scored(day.points, SCORING_METHOD, day.cap_in_words, not is_final, seat=member)
            for part in day.parts:
                yield s.ScoredFor(part.points, part.maximum, f"{part.name}: {part.note}", seat=member)
