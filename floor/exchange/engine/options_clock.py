"""The clock on which options age. Rule timers never use it: they run in the floor's own seconds."""

import datetime
from typing import Final

from floor.basics.house import DAY_LENGTH, NIGHT_SHARE
from floor.basics.series import Series
from floor.basics.settings import Settings
from floor.basics.times import CLOSING_TIME, MIDNIGHT, MINUTE, START_OF_DAY, midnight_before, weekdays_after

TRADING_DAYS_IN_A_YEAR: Final = 261
"""Every weekday is a trading day, since Floor has no holidays."""
CALENDAR_YEAR: Final = 365 * MIDNIGHT
SHORTEST_LIFE: Final = MINUTE / CALENDAR_YEAR
"""The least time that an option is given, in years, so that the pricing model stays finite."""


class OptionsClock:
    """How long each option has left, at any time of one day under one set of settings.

    With no `day-length`, options age by the calendar. With one, they age by trading days. Each trading day begins
    with the night before it, and its session ends `day-length` after the opening.
    """

    def __init__(self, today: datetime.date, now: int, settings: Settings, session_left: float = 1.0) -> None:
        """Start the clock at `now`, when `session_left` of today's session is still to come."""
        self.today = today
        self.day_length = settings[DAY_LENGTH]
        self.session_share = 1 - settings[NIGHT_SHARE] / 100
        """The share of a trading day that passes while the floor is open."""
        if self.day_length:
            self.years_a_millisecond = self.session_share / self.day_length / TRADING_DAYS_IN_A_YEAR
            self._session_ends = now + session_left * self.day_length
        else:
            self.years_a_millisecond = 1 / CALENDAR_YEAR
            self._session_ends = midnight_before(now) + CLOSING_TIME
        self._year = self.day_length / self.session_share * TRADING_DAYS_IN_A_YEAR if self.day_length else CALENDAR_YEAR
        self._expires_at: dict[str, float] = {}

    def changed(self, today: datetime.date, now: int, settings: Settings) -> "OptionsClock":
        """The clock that goes on from this moment of the session, under another date or other settings."""
        session = self.day_length or CLOSING_TIME - START_OF_DAY
        return OptionsClock(today, now, settings, (self._session_ends - now) / session)

    def years_left(self, series: Series, now: int) -> float:
        """The years until an option's value is fixed, which for an a.m. series is at the opening of its last day."""
        expires_at = self._expires_at.get(series.name)
        if expires_at is None:
            expires_at = self._expires_at[series.name] = self._time_of(*series.expires_at)
        years = (expires_at - now) / self._year
        return years if years > SHORTEST_LIFE else SHORTEST_LIFE

    def years_until(self, day: datetime.date, time_of_day: int, now: int) -> float:
        """The years until the opening or the close of a day. It is negative once that has passed."""
        return (self._time_of(day, time_of_day) - now) / self._year

    def _time_of(self, day: datetime.date, time_of_day: int) -> float:
        """When a moment would come, if today's clock ran on without a break."""
        before_its_close = CLOSING_TIME - time_of_day
        if not self.day_length:
            return self._session_ends + (day - self.today).days * MIDNIGHT - before_its_close
        sessions = before_its_close / (CLOSING_TIME - START_OF_DAY)
        days = weekdays_after(self.today, day) - sessions * self.session_share
        return self._session_ends + days * self.day_length / self.session_share
