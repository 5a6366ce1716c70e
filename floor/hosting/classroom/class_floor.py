"""The floors of a class's round, and the seats of their people."""

from collections import deque
from contextlib import suppress

from msgspec import structs

from floor.basics.commands import Bell, Cancel, Clear, Join, Quote
from floor.basics.errors import InputError
from floor.basics.roles import Role, book_keeping_role
from floor.basics.times import START_OF_DAY, day_number
from floor.exchange.language import statements as s
from floor.hosting.classroom.class_seat import ClassSeat
from floor.hosting.classroom.floor_files import FloorFiles, RecordedMarket
from floor.hosting.classroom.people import REMOVED, Person
from floor.hosting.classroom.record import ClassFolder, ClassRecord
from floor.hosting.classroom.rounds import Round
from floor.simulation.market.controls import GoLive, ScriptPosition, StandIn
from floor.simulation.rivals.entry import enter_rivals
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.player import ScriptPlayer
from floor.teaching.playback.starting import give_up_remaining_tasks


class ClassFloor:
    """One floor for one round: its market, the round's lines that are still to come, and its people's seats."""

    def __init__(self, market: RecordedMarket, played: Round, book_keeper: str | None) -> None:
        self.market = market
        self.overview = Seat.solo(market).view
        """The whole market, for the trainer."""
        self._round = played
        self._seats: dict[str, ClassSeat] = {}
        self._cues = deque([] if played.has_tasks else played.cues(book_keeper))
        self._skip_cues_already_sent()
        self._player = ScriptPlayer(market, played.script) if played.has_tasks else None
        market.playback, market.source = self._player, played.source
        self._has_ticked = False

    @classmethod
    def start(cls, played: Round, files: FloorFiles, keeper: Person | None, alone: Person | None) -> "ClassFloor":
        """Set up a floor whose book `keeper` keeps. Someone who has it `alone` gets a journal like a solo day's."""
        market = RecordedMarket(alone.name if alone else "")
        market.submit(GoLive())
        new = cls(market, played, keeper.member if keeper else None)
        if new._player:
            market.submit(s.Source(played.source))
            new._player.start()
        else:
            new._send_cues_due()
            if keeper:
                new.seat(keeper, book_keeping_role())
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
        """A person's seat here, which is added if they have none. In a drill they play the drill's own member."""
        member = self._member_of(person)
        if member not in self.market.state.occupied:
            self._add_seat(person, role)
        if member not in self._seats:
            seat = ClassSeat.in_class(self.market, member)
            assert isinstance(seat, ClassSeat)
            seat.most_advice_allowed = self._round.advice
            self._seats[member] = seat
        return self._seats[member]

    def has_seated(self, person: Person) -> bool:
        return self._member_of(person) in self.market.state.occupied

    def _member_of(self, person: Person) -> str:
        return self.overview.sender if self._player else person.member

    def _add_seat(self, person: Person, role: Role) -> None:
        market, member = self.market, self._member_of(person)
        if member not in market.exchange.members:
            market.submit(Join(member, role))
        if market.journal.trainee == person.name:
            market.submit(s.TakeSeat(member))
        else:
            market.submit(s.AddSeat(member, person.name))
        market.submit(structs.replace(self._round.auto_quote, seat=member))
        if not self._player:
            market.submit(s.SetAdvice(self._round.advice, seat=member))

    def mark_away(self, person: Person) -> None:
        """Pull an absent person's quotes. If they keep the book, which the market needs, a stand-in takes over."""
        member = self._member_of(person)
        state = self.market.state.occupied.get(member)
        if state is None or state.stand_in or self.over:
            return
        if state.auto_quote.on:
            self.market.submit(structs.replace(state.auto_quote, on=False, seat=member))
        view = Seat.in_class(self.market, member).view
        for series in view.books.quoted_series():
            self.market.submit(Quote(member, series))
        if view.rights.keeps_the_book and not self._player:
            self.market.submit(StandIn(True, member))

    def mark_present(self, person: Person) -> None:
        member = self._member_of(person)
        if self.market.state.occupied[member].stand_in and not self.over:
            self.market.submit(StandIn(False, member))

    def unseat(self, person: Person) -> None:
        """Withdraw a person's quotes and orders, and leave their member to the crowd."""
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
        """The market time left until the close or, after it, the clearing. It is None in a drill."""
        return None if self._player else max(0, self.market.state.next_stop - self.market.exchange.now)

    def tick(self, wall_millis: float) -> None:
        market = self.market
        if self.over or market.clock.paused:
            market.collect_rivals()
            return
        if not self._has_ticked:
            self._has_ticked = True
            self._enter_rivals()
        if self._player:
            market.tick(wall_millis)
        else:
            self.run_until(market.exchange.now + market.clock.market_millis(wall_millis))

    def _enter_rivals(self) -> None:
        """Enter the rivals, if one person has had this floor to themselves since the opening of a built-in day."""
        market = self.market
        seated_at = [sent.time for sent in market.history.inputs if isinstance(sent.statement, s.TakeSeat | s.AddSeat)]
        if self._round.source or seated_at != [START_OF_DAY] or not market.state.occupied:
            return
        (member,) = market.state.occupied
        opening = self._round.opening_for_one(market.exchange.members[member].role)
        enter_rivals(market, opening, in_background=True)

    def run_until(self, time: int) -> None:
        """Let market time pass, and send the round's lines as they fall due."""
        market = self.market
        while market.exchange.now < time and not self.over:
            market.advance_to(min(time, market.state.next_stop, self._cues[0].time if self._cues else time))
            self._send_cues_due()

    def _send_cues_due(self) -> None:
        while self._cues and self._cues[0].time <= self.market.exchange.now:
            time, statement = self._cues.popleft()
            if day_number(time) == day_number(self.market.exchange.now):  # else its day closed before it was due
                self.market.submit(statement)

    def end(self) -> None:
        """Ring the closing bell now, and make today the last day. A drill's remaining tasks are given up."""
        market = self.market
        if self.over:
            return
        if self._player:
            give_up_remaining_tasks(market)
            market.submit(ScriptPosition(len(self._round.script.lines), taken_over=True))
        if market.state.timetable.days:
            market.submit(s.Days(min(day_number(market.exchange.now), s.MOST_DAYS)))
            market.submit(Clear())
        else:
            market.submit(Bell("close"))


class ClassFloors(dict[int, ClassFloor]):
    """The floors that have been set up in this round, by number. Their clocks run and stop together.

    A person's seat changes with each round and when they are moved, so ask `seat_of` each time.
    """

    def __init__(self, record: ClassRecord, folder: ClassFolder) -> None:
        super().__init__()
        self._record = record
        self._folder = folder
        self.paused = True
        self.speed: float = 1

    def seat_of(self, person: Person) -> ClassSeat:
        """A person's seat, which they are given now if they have not taken it yet."""
        if person.removed:
            raise InputError(REMOVED)
        return self.of(person).seat(person, self._record.places[person.member].role)

    def seat_if_taken(self, person: Person) -> ClassSeat | None:
        """A person's seat, if they have taken it. Looking at someone who has never come must not seat them."""
        return self.seat_of(person) if self.where_seated(person) and not person.removed else None

    def where_seated(self, person: Person) -> ClassFloor | None:
        place = self._record.places.get(person.member)
        class_floor = self.get(place.floor_number) if place else None
        return class_floor if class_floor and class_floor.has_seated(person) else None

    def of(self, person: Person) -> ClassFloor:
        """A person's floor. It is set up when the first of its people comes, and has its whole day from then."""
        return self.numbered(self._record.places[person.member].floor_number, person)

    def numbered(self, number: int, first_to_come: Person | None = None) -> ClassFloor:
        """The floor with this number, which is set up now if it has not been yet."""
        if number in self:
            return self[number]
        record, plan = self._record, self._record.plan
        member = plan.book_keeper_of(number)
        keeper = next((one for one in record.people if one.member == member and not one.removed), None)
        alone = first_to_come if plan.per_floor == 1 else None
        files = self._folder.files_of(record.round_index, number)
        class_floor = self[number] = ClassFloor.start(record.round, files, keeper, alone)
        self.set_clocks()
        if record.round_is_over:
            class_floor.end()
        elif keeper and keeper is not first_to_come and record.opened:
            class_floor.mark_away(keeper)
        return class_floor

    def discard(self, number: int) -> None:
        """Drop a floor and its files before the open, so that it is set up again for its new seating."""
        if class_floor := self.pop(number, None):
            class_floor.market.close()
            for path in self._folder.files_of(self._record.round_index, number):
                with suppress(OSError):  # then the new floor's file takes its place
                    path.unlink()

    def set_clocks(self, *, paused: bool | None = None, speed: float | None = None) -> None:
        """Change the pause or the speed, if either is given, and set every floor's clock to match."""
        self.paused = self.paused if paused is None else paused
        self.speed = speed or self.speed
        for class_floor in self.values():
            class_floor.market.clock.paused = self.paused
            class_floor.market.clock.speed = self.speed

    @property
    def all_over(self) -> bool:
        """Whether every floor has closed, and has its final scores."""
        return bool(self) and all(one.over and not one.market.awaits_rivals for one in self.values())
