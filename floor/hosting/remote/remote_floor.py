"""A seat on a hosted floor, with the methods of `LiveFloor`. `floor.api` exports it."""

import time
from typing import Any, Final

from floor.basics.commands import Command, Wait, WaitUntil
from floor.basics.errors import InputError
from floor.basics.events import Event
from floor.basics.orders import Top
from floor.basics.prices import parse_price
from floor.basics.times import format_time, parse_time
from floor.exchange.language.printer import to_line
from floor.hosting.remote.events import event_from
from floor.hosting.remote.link import HostLink, HostRefused
from floor.simulation.market.field_checks import checked_in_full
from floor.simulation.market.rights import check_time
from floor.simulation.market.sending import CallersIds, commands_in, rejection

SECONDS_IN_ONE_WAIT: Final = 5
PAUSE_CHECK_SECONDS: Final = 0.25


class RemoteFloor:
    """The seat of whoever holds `key`, on the host at `address`. It waits until the round has begun.

    The market runs by itself, so what happens between two calls comes with the next `wait`. No event comes twice.
    """

    def __init__(self, address: str, key: str) -> None:
        self._link = HostLink(address, key)
        seat = self._link.request("GET", "/seat")
        self._cursor: str = seat["cursor"]
        while seat["status"] == "PAUSED":
            time.sleep(PAUSE_CHECK_SECONDS)
            seat = self._link.request("GET", "/seat")
        self._member: str = seat["member"]
        self._ids = CallersIds()
        self._given_already: set[str] = set()
        """The cursors of the events that commands have returned, which the next wait leaves out."""
        self._waited_until = (0, 0)
        """The round and time last waited for. The host's clock stops at the close, but a bot's wait must get there."""

    @property
    def member(self) -> str:
        """The caller's name on the floor. A line of text may leave it out."""
        return self._member

    @property
    def now(self) -> int:
        return self._round_and_time()[1]

    @property
    def series(self) -> list[str]:
        """The canonical name of each listed series."""
        return list(self._link.request("GET", "/series"))

    @property
    def score(self) -> int:
        """The round's score so far, from 0 to 100."""
        return int(self._link.request("GET", "/score")["points"])

    def market(self, series: str) -> Top:
        """The displayed market in a series, spelt in any way that the language allows."""
        reply = self._link.request("GET", "/market", series=series)
        bid, ask = (reply[side] and parse_price(reply[side]) for side in ("bid", "ask"))
        return Top(bid, reply["bid_size"], ask, reply["ask_size"])

    def position(self, series: str) -> int:
        """The caller's position in a series, which is below zero if they are short."""
        return int(self._link.request("GET", "/market", series=series)["position"])

    def send(self, command: str | Command) -> list[Event]:
        """Send a command, as `LiveFloor.send` does. It waits out any pause, and keeps to the seat's rate."""
        if isinstance(command, str):
            return [event for one in commands_in(command, self._member) for event in self.send(one)]
        if not isinstance(command, Command):
            raise InputError(f"a {type(command).__name__} cannot be sent", "Send a command, or lines of the language.")
        try:
            checked = checked_in_full(self._ids.as_words(command))
        except InputError as error:
            return [rejection(command, error, self.now)]
        if isinstance(checked, Wait | WaitUntil):
            return self._wait(checked)
        return self._send_line(command, to_line(checked))

    def _send_line(self, command: Command, line: str) -> list[Event]:
        while True:
            try:
                replies = self._link.request("POST", "/commands", line=line)["events"]
            except HostRefused as refusal:
                if refusal.code in ("REJECTED", "BAD_REQUEST"):
                    return [rejection(command, refusal, self.now)]
                if refusal.code not in ("RATE_LIMIT_EXCEEDED", "PAUSED"):
                    raise
                time.sleep(refusal.wait_seconds or PAUSE_CHECK_SECONDS)
            else:
                self._given_already.update(reply["cursor"] for reply in replies if reply["cursor"])
                return self._events(replies)

    def _wait(self, wait: Wait | WaitUntil) -> list[Event]:
        round_number, now = self._round_and_time()
        try:
            check_time(wait, now)
        except InputError as error:
            return [rejection(wait, error, self.now)]
        until, events = wait.ends(now), []
        seconds = SECONDS_IN_ONE_WAIT
        while True:
            page = self._link.request("GET", "/events", after=self._cursor, until=format_time(until), wait=seconds)
            self._cursor = page["cursor"]
            events += self._events([one for one in page["events"] if one["cursor"] not in self._given_already])
            is_over = page["status"] == "STOPPED" or page["round"] != round_number
            has_come = is_over or parse_time(page["now"]) >= until
            if has_come and not page["more"]:
                break
            seconds = 0 if page["more"] else SECONDS_IN_ONE_WAIT
        self._given_already.clear()
        self._waited_until = round_number, until
        return events

    def _round_and_time(self) -> tuple[int, int]:
        seat = self._link.request("GET", "/seat")
        self._member = seat["member"]  # which a drill changes
        return max((seat["round"], parse_time(seat["now"])), self._waited_until)

    def _events(self, replies: list[dict[str, Any]]) -> list[Event]:
        return self._ids.as_given([event for reply in replies if (event := event_from(reply, self._member))])
