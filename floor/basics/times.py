"""Times and durations, in integer milliseconds. A time counts from the midnight before the first day."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Final

from floor.basics.errors import InputError, quoted

SECOND: Final = 1_000
MINUTE: Final = 60 * SECOND
HOUR: Final = 60 * MINUTE

START_OF_DAY: Final = 9 * HOUR + 30 * MINUTE
CLOSING_TIME: Final = 16 * HOUR
MIDNIGHT: Final = 24 * HOUR
"""The length of a day. No wait reaches its end. Only `next-day` crosses it, and a weekend counts as one night."""
NEVER: Final = 1_000_000 * MIDNIGHT
"""A time that the clock does not reach on any day."""

DEFAULT_DATE: Final = datetime.date(2004, 9, 1)

_FRIDAY: Final = 4
_UNITS: Final = {"h": HOUR, "m": MINUTE, "s": SECOND, "ms": 1}
_DURATION = re.compile(r"([0-9]{0,9})(?:\.([0-9]{0,9}))? ?(ms|s|m|h)")
_TIME = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:\.([0-9]{1,3}))?)?")
_DATE = re.compile(r"([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})")


@lru_cache(maxsize=4_096)
def parse_duration(text: str) -> int:
    if text.startswith("-"):
        raise InputError(f"{quoted(text)} is negative", "Time only moves forward.")
    match = _DURATION.fullmatch(text.lower())
    if match is None or not (match[1] or match[2]):
        raise InputError(f"{quoted(text)} is not a length of time", "Write a number and ms, s, m or h, such as 30s.")
    decimals = match[2] or ""
    millis, fraction = divmod(int(match[1] + decimals) * _UNITS[match[3]], 10 ** len(decimals))
    if fraction:
        raise InputError(f"{quoted(text)} is finer than the clock", "It counts whole milliseconds.")
    if millis >= MIDNIGHT:
        raise InputError(f"{quoted(text)} is a day or more", "The clock stops at midnight.")
    return int(millis)


def parse_time(text: str) -> int:
    match = _TIME.fullmatch(text)
    if match is None:
        raise InputError(f"{quoted(text)} is not a time of day", "Write it as 09:45:00 or 09:45:00.250.")
    hours, minutes, seconds, millis = match.groups("0")
    return int(hours) * HOUR + int(minutes) * MINUTE + int(seconds) * SECOND + int(millis.ljust(3, "0"))


def parse_date(text: str) -> datetime.date:
    match = _DATE.fullmatch(text)
    if match is None:
        raise InputError(f"{quoted(text)} is not a date", "Write it as 2004-09-01.")
    return calendar_date(int(match[1]), int(match[2]), int(match[3]), text)


def calendar_date(year: int, month: int, day: int, spelling: str) -> datetime.date:
    try:
        return datetime.date(year, month, day)
    except ValueError:
        raise InputError(f"{quoted(spelling)} names a day that is not in the calendar", "Check its month.") from None


def midnight_before(time: int) -> int:
    """The start of the day in which a time falls."""
    return time - time % MIDNIGHT


def time_of_day(time: int) -> int:
    return time % MIDNIGHT


def day_number(time: int) -> int:
    """The day in which a time falls, where the first is 1."""
    return time // MIDNIGHT + 1


def next_morning(time: int) -> int:
    """The time at which the day after this one starts."""
    return midnight_before(time) + MIDNIGHT + START_OF_DAY


def played_by(time: int, evenings: Sequence[int]) -> int:
    """How long the clock had run by some time, without the nights. `evenings` are the times at which days ended."""
    return sum(time_of_day(one) - START_OF_DAY for one in (*evenings[: day_number(time) - 1], time))


def time_at(played: int, evenings: Sequence[int]) -> int:
    """The time by which the clock had run for so long. It is the inverse of `played_by`."""
    for evening in evenings:
        if played < (length := time_of_day(evening) - START_OF_DAY):
            return midnight_before(evening) + START_OF_DAY + played
        played -= length
    return len(evenings) * MIDNIGHT + START_OF_DAY + played


def next_weekday(day: datetime.date) -> datetime.date:
    return day + datetime.timedelta(1 if day.weekday() < _FRIDAY else 7 - day.weekday())


def last_weekday(day: datetime.date) -> datetime.date:
    """The last weekday on or before a date."""
    return day - datetime.timedelta(max(0, day.weekday() - _FRIDAY))


def weekdays_after(first: datetime.date, last: datetime.date) -> int:
    """How many weekdays come after `first`, up to and including `last`. It is negative if `last` is the earlier."""

    def since_year_one(day: datetime.date) -> int:
        return (day.toordinal() - 1) // 7 * 5 + min(day.weekday() + 1, 5)

    return since_year_one(last) - since_year_one(first)


def weekday_after(day: datetime.date, count: int = 1) -> datetime.date:
    """The weekday that comes so many weekdays after a day."""
    for _ in range(count):
        day = next_weekday(day)
    return day


@lru_cache(maxsize=256)
def format_time(time: int) -> str:
    """The time of day, such as `09:30:30.000`."""
    return f"{time // HOUR % 24:02}:{time // MINUTE % 60:02}:{time // SECOND % 60:02}.{time % SECOND:03}"


def format_clock(time: int) -> str:
    """A time to the second, such as `09:30:30`."""
    return format_time(time)[:8]


def day_before_time(time: int, now: int) -> str:
    """What goes before a time, such as `day 2 `, once there has been more than one day."""
    return f"day {day_number(time)} " if max(time, now) >= MIDNIGHT else ""


def format_moment(time: int, now: int) -> str:
    """A time to the second, with its day if there has been more than one: `day 2 09:30:30`."""
    return day_before_time(time, now) + format_clock(time)


def format_briefly(time: int, now: int) -> str:
    """A time in eight characters: `09:30:30` if it is today's, and otherwise such as `d1 09:30`."""
    if day_number(time) == day_number(now):
        return format_clock(time)
    return f"d{day_number(time)} {format_clock(time)}"[:8]


def format_duration(millis: int) -> str:
    """A duration as the language writes it, such as `30s` or `0.25s`."""
    seconds, fraction = divmod(millis, SECOND)
    return f"{seconds}.{fraction:03}".rstrip("0").rstrip(".") + "s"
