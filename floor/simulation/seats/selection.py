"""Some of a list's events, without a second list of them."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import overload

from floor.basics.events import Event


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
