"""One floor of a class, for one round."""

from collections import deque

from msgspec import structs

from floor.basics.commands import Bell, Cancel, Join, Quote
from floor.basics.roles import Role
from floor.exchange.language import statements as s
from floor.hosting.classroom.class_seat import ClassSeat
from floor.hosting.classroom.floor_files import FloorFiles, RecordedMarket
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.rounds import Round
from floor.simulation.market.controls import GoLive, ScriptPosition, StandIn
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.player import ScriptPlayer
from floor.teaching.playback.starting import give_up_remaining_tasks


class ClassFloor:
    """A market, the round's lines that are still to come, and the seats of its people. The classroom runs each one."""

    def __init__(self, market: RecordedMarket, played: Round, specialist: str | None) -> None:
        self.market = market
        self.overview = Seat.solo(market).view
        """The whole market, for the trainer."""
        self._round = played
        self._seats: dict[str, ClassSeat] = {}
        self._cues = deque([] if played.has_tasks else played.cues(specialist))
        self._skip_cues_already_sent()
        self._player = ScriptPlayer(market, played.script) if played.has_tasks else None
        market.playback, market.source = self._player, played.source

    @classmethod
    def start(cls, played: Round, files: FloorFiles, specialist: Person | None, alone: Person | None) -> "ClassFloor":
        """A floor at its opening. The journal of someone who has it `alone` is like that of a solo day."""
        market = RecordedMarket(alone.name if alone else "")
        market.submit(GoLive())
        new = cls(market, played, specialist.member if specialist else None)
        if new._player:
            market.submit(s.Source(played.source))
            new._player.start()
        else:
            new._send_cues_due()
            if specialist:
                new.seat(specialist, "specialist")
        market.keep_in(files)
        return new

    def _skip_cues_already_sent(self) -> None:
        now = self.market.exchange.now
        sent_just_now = [sent.statement for sent in self.market.history.inputs if sent.time == now]
        while self._cues and self._cues[0].time <= now:
            time, statement = self._cues[0]
            if time == now and statement not in sent_just_now:
                return
            self._cues.popleft()

    # People

    def seat(self, person: Person, role: Role) -> ClassSeat:
        """His seat here, which he is given if he has none. In a drill he plays the drill's own member."""
        member = self._member_of(person)
        if member not in self.market.state.occupied:
            self._add_seat(person, role)
        if member not in self._seats:
            seat = ClassSeat.in_class(self.market, member)
            assert isinstance(seat, ClassSeat)
            self._seats[member] = seat
        return self._seats[member]

    def has_seated(self, person: Person) -> bool:
        return self._member_of(person) in self.market.state.occupied

    def _member_of(self, person: Person) -> str:
        if self._player:
            return self.overview.sender
        return person.member

    def _add_seat(self, person: Person, role: Role) -> None:
        market, member = self.market, self._member_of(person)
        if member not in market.exchange.members:
            market.submit(Join(member, role))
        if market.journal.trainee == person.name:
            market.submit(s.TakeSeat(member))
        else:
            market.submit(s.AddSeat(member, person.name))
        market.submit(structs.replace(self._round.auto_quote, seat=member))

    def mark_away(self, person: Person) -> None:
        """Pull his quotes, which nobody is watching now. The market cannot do without a specialist, so he is played."""
        member = self._member_of(person)
        state = self.market.state.occupied.get(member)
        if state is None or state.stand_in or self.over:
            return
        if state.auto_quote.on:
            self.market.submit(structs.replace(state.auto_quote, on=False, seat=member))
        view = Seat.in_class(self.market, member).view
        for series in view.books.quoted_series():
            self.market.submit(Quote(member, series))
        if view.role == "specialist" and not self._player:
            self.market.submit(StandIn(True, member))

    def mark_present(self, person: Person) -> None:
        member = self._member_of(person)
        if self.market.state.occupied[member].stand_in and not self.over:
            self.market.submit(StandIn(False, member))

    def unseat(self, person: Person) -> None:
        """Take out all that he has in the market, and leave his member to the crowd."""
        if not self.has_seated(person) or self.over:
            return
        if self._player:
            self.end()
            return
        self.mark_away(person)
        self.mark_present(person)  # the crowd plays a member with no seat anyway
        for order in Seat.in_class(self.market, person.member).view.orders.own():
            if order.id:
                self.market.submit(Cancel(person.member, order.id))
        self.market.submit(s.RemoveSeat(person.member))

    # Time

    @property
    def over(self) -> bool:
        return self.overview.playback.over

    @property
    def millis_left(self) -> int | None:
        """Until the close. None in a drill, which ends with its last task."""
        return None if self._player else max(0, self.market.state.closes_at - self.market.exchange.now)

    def tick(self, wall_millis: float) -> None:
        market = self.market
        if self.over or market.clock.paused:
            return
        if self._player:
            market.tick(wall_millis)
        else:
            self.run_until(market.exchange.now + market.clock.market_millis(wall_millis))

    def run_until(self, time: int) -> None:
        """Let market time pass, and send the round's lines as they fall due."""
        market = self.market
        time = min(time, market.state.closes_at)
        while market.exchange.now < time and not self.over:
            market.advance_to(min(time, self._cues[0].time) if self._cues else time)
            self._send_cues_due()

    def _send_cues_due(self) -> None:
        while self._cues and self._cues[0].time <= self.market.exchange.now:
            self.market.submit(self._cues.popleft().statement)

    def end(self) -> None:
        """Ring the closing bell now. A drill's remaining tasks are given up."""
        market = self.market
        if self.over:
            return
        if self._player:
            give_up_remaining_tasks(market)
            market.submit(ScriptPosition(len(self._round.script.lines), taken_over=True))
        market.submit(Bell("close"))
