"""The seat's events in order, from any point, for a program that must miss none."""

import re
import time
from typing import Final

from floor.basics.errors import InputError, quoted
from floor.basics.events import Event
from floor.basics.times import format_time, parse_time
from floor.exchange.language.explanations import explain
from floor.exchange.language.records import to_record
from floor.hosting.bots.bot_seat import BotSeat, Steps
from floor.hosting.bots.floor_replies import EventReply, EventsReply

EVENTS_IN_A_REPLY: Final = 200
LONGEST_WAIT_SECONDS: Final = 10
LOOK_EVERY_SECONDS: Final = 0.05

_CURSOR = re.compile(r"([0-9]{1,9}\.[0-9]{1,9})\.([0-9]{1,12})")


def cursor_after(bot: BotSeat, count: int) -> str:
    """It counts only the events that he sees, so it says nothing of the rest, and holds after a resume."""
    return f"{bot.stream}.{count}"


def event_reply(event: Event, cursor: str | None) -> EventReply:
    record = to_record(event)
    del record["line"]
    return EventReply(cursor=cursor, record=record, explanation=str(explain(event)))


def _events_before(bot: BotSeat, cursor: str | None) -> int:
    """A cursor from another round or floor leads to the first event of this one."""
    if cursor is None:
        return 0
    parts = _CURSOR.fullmatch(cursor)
    if parts is None:
        raise InputError(f"{quoted(cursor)} is not a cursor", "Give one from an earlier reply, or none.")
    return min(int(parts[2]), len(bot.view.events.all)) if parts[1] == bot.stream else 0


def get_events(bot: BotSeat, after: str | None = None, wait: float = 0, until: str | None = None) -> Steps[EventsReply]:
    """For up to `wait` seconds it waits: for the market's clock to reach `until`, or else for any event."""
    view, first = bot.view, _events_before(bot, after)
    time_wanted = parse_time(until) if until else None

    def has_come() -> bool:
        if time_wanted is None:
            return len(view.events.all) > first
        return view.now >= time_wanted or view.playback.over

    gives_up_at = time.monotonic() + min(wait, LONGEST_WAIT_SECONDS)
    while not has_come() and time.monotonic() < gives_up_at:
        yield LOOK_EVERY_SECONDS

    now, status, so_far = view.now, bot.status, len(view.events.all)
    last = min(so_far, first + EVENTS_IN_A_REPLY)
    events = []
    for count, event in enumerate(view.events.all[first:last], first + 1):
        events.append(event_reply(event, cursor_after(bot, count)))
        yield 0
    return EventsReply(
        events=events,
        cursor=cursor_after(bot, last),
        more=last < so_far,
        round=bot.round_number,
        status=status,
        now=format_time(now),
    )


def get_violations(bot: BotSeat) -> Steps[list[EventReply]]:
    own = [violation for violation in bot.view.events.violations if violation.member == bot.member]
    replies = []
    for violation in own[-EVENTS_IN_A_REPLY:]:
        replies.append(event_reply(violation, None))
        yield 0
    return replies
