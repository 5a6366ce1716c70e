"""The events that one member has learnt of, sorted for the front ends as the market's log grows."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from operator import attrgetter
from typing import Final, overload

from floor.basics import events as e
from floor.basics.events import Event
from floor.basics.times import day_number
from floor.simulation.market.market import Market
from floor.simulation.seats.visibility import Visibility


class Selection(Sequence[Event]):
    """Chosen events of a list that grows. `EventLists` has one for the tape and one for the decisions.

    It keeps only where each unbroken run begins. Nearly all that a seat in a class learns of is trades, which are in
    both, so sixty seats do not each list every trade three times.
    """

    def __init__(self, events: list[Event]) -> None:
        self._events = events
        self._length = 0
        self._run_starts: list[int] = []  # counted in the selection
        self._passed_over: list[int] = []  # the events before each run that were not chosen

    def add_newest(self) -> None:
        passed_over = len(self._events) - 1 - self._length
        if not self._passed_over or passed_over != self._passed_over[-1]:
            self._run_starts.append(self._length)
            self._passed_over.append(passed_over)
        self._length += 1

    def keep_first(self, count: int) -> None:
        runs = bisect_left(self._run_starts, count)
        del self._run_starts[runs:], self._passed_over[runs:]
        self._length = count

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, index: int) -> Event: ...

    @overload
    def __getitem__(self, index: slice) -> list[Event]: ...

    def __getitem__(self, index: int | slice) -> Event | list[Event]:
        if isinstance(index, slice):
            return [self[place] for place in range(self._length)[index]]
        place = range(self._length)[index]
        run = bisect_right(self._run_starts, place) - 1
        return self._events[place + self._passed_over[run]]


_when: Final = attrgetter("at")


class EventLists:
    """The part of a seat's view that the tape, the violations and `why` read. Each list is oldest first."""

    def __init__(self, market: Market) -> None:
        self._market = market
        self._rewinds_heeded = len(market.replayed_from)
        self._events_read = 0
        self.all: list[Event] = []
        self.tape = Selection(self.all)
        self.violations: list[e.Violation] = []
        self.decisions = Selection(self.all)
        """The events that `why` can explain."""
        self.own: list[e.Trade | e.Rejected] = []
        """The member's fills and rejections."""
        self._last_trades: dict[str, e.Trade] = {}
        self._volumes: Counter[tuple[int, str]] = Counter()

    def volume(self, series: str, time: int) -> int:
        """How much of a series has traded on the day in which a time falls."""
        return self._volumes[day_number(time), series]

    def last_trade(self, series: str) -> e.Trade | None:
        return self._last_trades.get(series)

    def catch_up(self, visibility: Visibility) -> None:
        if unheeded := self._market.replayed_from[self._rewinds_heeded :]:
            self._rewinds_heeded += len(unheeded)
            self._forget_from(min(unheeded))
        log = self._market.log
        for index in range(self._events_read, len(log)):
            if event := self._as_seen(index, visibility):
                self._file(event, visibility.member)
        self._events_read = len(log)

    def _as_seen(self, index: int, visibility: Visibility) -> Event | None:
        event, shared = self._market.log[index], self._market.anonymous_trades
        if not visibility.sees_neither_side_of(event):
            return visibility.event(event)
        if index not in shared:
            shared[index] = visibility.event(event)
        return shared[index]

    def _file(self, event: Event, member: str | None) -> None:
        self.all.append(event)
        if event.on_tape or (isinstance(event, e.Cancelled) and event.rule):
            self.tape.add_newest()
        if event.rule and not event.record_only:
            self.decisions.add_newest()
        if isinstance(event, e.Violation):
            self.violations.append(event)
        elif isinstance(event, e.Trade):
            self._count(event)
            if member in (event.buyer, event.seller):
                self.own.append(event)
        elif isinstance(event, e.Rejected) and event.member == member:
            self.own.append(event)

    def _count(self, trade: e.Trade) -> None:
        self._last_trades[trade.series] = trade
        self._volumes[day_number(trade.at), trade.series] += trade.qty

    def _forget_from(self, time: int) -> None:
        """Drop the events from `time` on, because a rewind has played that part of the day again."""
        for selection in (self.tape, self.decisions):
            selection.keep_first(bisect_left(selection, time, key=_when))
        for events in (self.all, self.violations, self.own):
            del events[bisect_left(events, time, key=_when) :]
        self._last_trades, self._volumes = {}, Counter()
        for event in self.tape:
            if isinstance(event, e.Trade):
                self._count(event)
        self._events_read = min(self._events_read, bisect_left(self._market.log, time, key=_when))
