"""When a market closes by itself, and when it goes on to the next day."""

from dataclasses import dataclass
from typing import Final

from floor.basics.commands import Bell, Clear, NextDay, Wait, WaitUntil
from floor.basics.times import MIDNIGHT, NEVER, SECOND, day_number, midnight_before, next_morning
from floor.exchange.engine.state import ExchangeState
from floor.exchange.language.statements import ClosesAt, Days, Statement

TIME_FOR_NOTICES: Final = 20 * SECOND
"""The floor's time between a close and its clearing, on a market with a `days` line."""


@dataclass
class Timetable:
    """What the `closes-at` and `days` lines have asked for. A market runs by one, and a script is checked by one."""

    bell: int | None = None
    """The time of day at which each day closes."""
    days: int | None = None
    """How many days are played and cleared. With None, nothing follows a close unless someone sends it."""
    last_close: int = -NEVER

    def follow(self, statement: Statement, now: int) -> None:
        match statement:
            case ClosesAt(time):
                self.bell = time
            case Days(count):
                self.days = count
            case Bell("close") | Clear() if not self._has_closed(now):
                self.last_close = now

    def _has_closed(self, now: int) -> bool:
        return day_number(self.last_close) == day_number(now)

    def closes_at(self, now: int) -> int:
        """The time of the bell on the day in which `now` falls."""
        return NEVER if self.bell is None else midnight_before(now) + self.bell

    def has_a_tomorrow(self, now: int) -> bool:
        return day_number(now) < (self.days or 0)

    def clears_at(self, now: int) -> int:
        """The time of that day's clearing, after which the next day begins at once if there is one."""
        closes = self.last_close if self._has_closed(now) else self.closes_at(now)
        if self.days is None or closes == NEVER:
            return NEVER
        return min(closes + TIME_FOR_NOTICES, midnight_before(now) + MIDNIGHT - 1)

    def last_midnight(self, now: int) -> int:
        """The end of the last day that the clock reaches by itself."""
        while self.has_a_tomorrow(now) and self.clears_at(now) != NEVER:
            now = next_morning(now)
        return midnight_before(now) + MIDNIGHT

    def is_over(self, exchange: ExchangeState) -> bool:
        """Whether the last day has closed, and been cleared if the market does that by itself."""
        if self.days is None:
            return exchange.phase == "closed"
        return exchange.is_cleared and not self.has_a_tomorrow(exchange.now)

    def end_of(self, wait: Wait | WaitUntil, now: int) -> int:
        """When a wait ends. The nights take none of a `wait`, and an `at` goes no further than the next morning."""
        end = wait.ends(now)
        while self.has_a_tomorrow(now) and end >= (night := max(now, self.clears_at(now))):
            now = next_morning(now)
            end = now + end - night if isinstance(wait, Wait) else now
        return end

    def time_between(self, start: int, end: int) -> int:
        """How long the clock runs from one time to another, without the nights."""
        length = 0
        while day_number(start) < day_number(end):
            length += max(0, min(self.clears_at(start), midnight_before(start) + MIDNIGHT) - start)
            start = next_morning(start)
        return length + end - start

    def time_after(self, statement: Statement, now: int) -> int:
        """Take in a line that comes at `now`, and return where the clock stands after it."""
        if isinstance(statement, Wait | WaitUntil):
            return self.end_of(statement, now)
        self.follow(statement, now)
        return next_morning(now) if isinstance(statement, NextDay) else now
