"""A person's seat as their programs use it."""

from collections import Counter, defaultdict
from collections.abc import Generator
from typing import Final, Literal, TypeAlias, TypeVar

from floor.basics.errors import InputError
from floor.basics.events import Event, Trade
from floor.basics.house import API
from floor.basics.series import Series
from floor.basics.times import SECOND
from floor.exchange.language.statements import Statement
from floor.hosting.bots.errors import CallFailed
from floor.hosting.bots.own_orders import OwnOrders
from floor.hosting.bots.tickers import Tickers
from floor.hosting.classroom.class_seat import ClassSeat
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.limits import TooFast
from floor.hosting.classroom.people import REMOVED, Person

Reply = TypeVar("Reply")
Steps: TypeAlias = Generator[float, None, Reply]
"""A call that may take long. It yields wherever others may have a turn, with the seconds that it wants to sleep."""
CaseStatus: TypeAlias = Literal["ACTIVE", "PAUSED", "STOPPED"]

TICKS_FOR_BOOKS_TO_FILL: Final = 3
"""The ticks after which a series that nobody quotes on both sides no longer keeps bots waiting."""


class BotSeat:
    """One seat in one round, with its events sorted as the calls need them. All of it comes from the seat's view."""

    def __init__(self, seat: ClassSeat, person: Person, title: str, round_number: int, floor_number: int) -> None:
        self.seat = seat
        self.view = seat.view
        self.member = seat.view.sender
        self.name = person.name
        self.title = title
        self.round_number = round_number
        self.stream = f"{round_number}.{floor_number}"
        """The start of each cursor, which tells this seat's events from those of another round or floor."""
        self.orders = OwnOrders(self.member)
        self.trades: defaultdict[str, list[Trade]] = defaultdict(list)
        self.volume: Counter[str] = Counter()
        self.tickers = Tickers(seat.view.books)
        self._events_read = 0
        self._caught_up_with = -1
        self._has_begun = False

    def catch_up(self) -> None:
        view = self.view
        if view.changes == self._caught_up_with:
            return
        self._caught_up_with = view.changes
        if not self.tickers.is_current(view.books):
            self.tickers = Tickers(view.books)
        events = view.events.all
        for event in events[self._events_read :]:
            self.orders.observe(event)
            if isinstance(event, Trade):
                self.trades[event.series].append(event)
                self.volume[event.series] += event.qty
        self._events_read = len(events)
        self.orders.finish_those_gone(view.orders)

    def find(self, ticker: str) -> Series:
        return self.tickers.find(ticker, self.view.books)

    @property
    def tick(self) -> int:
        return self.tick_at(self.view.now)

    def tick_at(self, time: int) -> int:
        """RIT's tick at a time: the whole seconds since the round began. They count on from one day to the next."""
        return max(0, self.view.days.played_by(time)) // SECOND

    @property
    def status(self) -> CaseStatus:
        """The case's status. A halt or an empty book leaves it ACTIVE, because bots stop for good when it is not."""
        playback = self.view.playback
        if playback.over:
            return "STOPPED"
        self._has_begun = self._has_begun or self._is_ready_for_bots()
        return "ACTIVE" if self._has_begun and not playback.paused else "PAUSED"

    def _is_ready_for_bots(self) -> bool:
        """Whether the books have filled. Bots take the first entry of a book without checking that there is one."""
        if self.tick < 1 or self.view.phase != "trading" or not self.tickers.series:
            return False
        books = self.view.books
        two_sided = (books.market(series.name).shown.mid is not None for series in self.tickers.series.values())
        return all(two_sided) if self.tick < TICKS_FOR_BOOKS_TO_FILL else any(two_sided)

    def submit(self, statement: Statement) -> list[Event]:
        """Send a statement as the person would. What the seat refuses is raised with a code."""
        try:
            events = self.seat.submit(statement)
        except TooFast:
            raise
        except InputError as error:
            is_paused = self.view.playback.paused and not self.view.playback.over
            raise CallFailed("PAUSED" if is_paused else "REJECTED", error.cause, error.suggestion) from None
        self.catch_up()
        return events


class BotSeats:
    """The seat of each person whose program has called. The server keeps one for its classroom."""

    def __init__(self, classroom: Classroom) -> None:
        self._classroom = classroom
        self._seats: dict[Person, BotSeat] = {}

    def of(self, person: Person) -> BotSeat:
        """A person's seat, brought up to date, if programs may use it. It changes with each round, so ask each time."""
        classroom, record = self._classroom, self._classroom.record
        if person.removed:
            raise CallFailed("UNAUTHORIZED", REMOVED)
        if not record.api_on:
            raise CallFailed("API_OFF", "the trainer has turned the API off")
        seat, bot = classroom.floors.seat_of(person), self._seats.get(person)
        if not seat.view.exchange.settings[API]:
            raise CallFailed("API_OFF", "the API is off in this round")
        if bot is None or bot.seat is not seat:
            floor_number = record.places[person.member].floor_number
            bot = BotSeat(seat, person, record.round.title, record.round_index + 1, floor_number)
            self._seats[person] = bot
        bot.catch_up()
        return bot
