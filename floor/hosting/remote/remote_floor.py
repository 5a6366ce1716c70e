"""A seat on a hosted floor, with the methods of `LiveFloor`. `floor.api` exports it."""

import datetime
import time
from decimal import Decimal
from typing import Any, Final

from floor.basics.commands import Command, Wait, WaitUntil
from floor.basics.errors import InputError
from floor.basics.events import Event
from floor.basics.orders import Top
from floor.basics.prices import DOLLAR, parse_price
from floor.basics.times import MIDNIGHT, day_number, format_time, parse_time, time_of_day
from floor.exchange.language.printer import to_line
from floor.exchange.language.statements import Statement
from floor.exchange.language.timetable import Timetable
from floor.hosting.bots.wire import from_reply
from floor.hosting.remote.events import event_from, without_prefix
from floor.hosting.remote.link import HostLink, HostRefused
from floor.simulation.market.field_checks import checked_in_full
from floor.simulation.market.rights import check_time
from floor.simulation.market.sending import CallersIds, rejection, series_named, statements_in
from floor.simulation.seats.program_view import (
    AnyOrder,
    Depth,
    DepthLevel,
    Greeks,
    Headline,
    InboxOrder,
    Instruction,
    Limit,
    ProgramOrder,
    RealisedVolatility,
    with_ids,
)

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
        """The time of day."""
        return time_of_day(self._round_and_time(self._get("/seat"))[1])

    @property
    def series(self) -> list[str]:
        """The canonical name of each listed series."""
        return list(self._get("/series"))

    @property
    def date(self) -> datetime.date:
        """The date on the floor."""
        return datetime.date.fromisoformat(self._get("/seat")["date"])

    @property
    def closes_at(self) -> int:
        """The time of today's closing bell."""
        return parse_time(self._get("/seat")["closes_at"])

    @property
    def closed(self) -> bool:
        """Whether the round is over, so that the score is final."""
        return bool(self._get("/seat")["status"] == "STOPPED")

    @property
    def score(self) -> int:
        """The round's score, from 0 to 100. It is provisional until the close."""
        return int(self._get("/score")["points"])

    @property
    def pnl(self) -> int:
        """The caller's profit at the marks, after fees and fines, in ten-thousandths of a dollar."""
        return int(Decimal(self._get("/account")["pnl"]) * DOLLAR)

    def market(self, series: str) -> Top:
        """The displayed market in a series or an underlying, spelt in any way that the language allows."""
        return _top(self._about("/market", series))

    def depth(self, series: str) -> Depth:
        """Each price that is bid or offered in a series, with its displayed size."""
        reply = self._about("/depth", series)
        bids, asks = (
            [DepthLevel(parse_price(one["price"]), one["size"]) for one in reply[side]] for side in Depth._fields
        )
        return Depth(bids, asks)

    def years_left(self, series: str) -> float:
        """The time until an option expires, in years on the options' clock."""
        return float(self._about("/years-left", series)["years_left"])

    def greeks(self, series: str) -> Greeks:
        """A series' implied volatility and its greeks for one share, at the displayed midpoint."""
        return from_reply(Greeks, self._about("/greeks", series))

    def position(self, series: str) -> int:
        """The caller's position in a series, which is negative when it is short."""
        return int(self._about("/market", series)["position"])

    @property
    def positions(self) -> dict[str, int]:
        """Every position that the caller holds, by the name of its series or stock."""
        return dict(self._get("/account")["positions"])

    @property
    def risk(self) -> list[Limit]:
        """The caller's risk in each underlying, against the house's limits. A broker has none."""
        return [from_reply(Limit, reply) for reply in self._get("/risk")]

    @property
    def news(self) -> list[Headline]:
        """The latest headlines, oldest first."""
        return [from_reply(Headline, reply) for reply in self._get("/news")]

    def realised_volatility(self, series: str) -> RealisedVolatility | None:
        """How much a stock, or an option's stock, has moved. It is None until there has been enough trading to tell."""
        reply = self._about("/realised", series)
        return from_reply(RealisedVolatility, reply) if reply else None

    def own_quote(self, series: str) -> Top:
        """What is left of the caller's quote in a series."""
        return _top(self._about("/quotes", series))

    @property
    def orders(self) -> list[ProgramOrder]:
        """The caller's live orders, oldest first, including complex ones."""
        return self._orders(ProgramOrder, self._get("/orders"))

    @property
    def complex_book(self) -> list[ProgramOrder]:
        """The resting complex orders that the caller's view shows."""
        return self._orders(ProgramOrder, self._get("/complex-orders"))

    @property
    def inbox(self) -> list[InboxOrder]:
        """The orders that wait for the specialist, most urgent first."""
        return self._orders(InboxOrder, [one | one["order"] for one in self._get("/inbox")["orders"]])

    @property
    def instructions(self) -> list[Instruction]:
        """What a broker has been asked to fill, and how far they have got with each."""
        return self._orders(Instruction, self._get("/instructions"))

    def _get(self, path: str) -> Any:
        return self._link.request("GET", path)

    def _about(self, path: str, series: str) -> Any:
        return self._link.request("GET", path, series=series_named(series))

    def _orders(self, kind: type[AnyOrder], replies: list[dict[str, Any]]) -> list[AnyOrder]:
        def as_given(word: str) -> Any:
            return self._ids.id_as_given(without_prefix(word, self._member))

        return [with_ids(from_reply(kind, reply), as_given) for reply in replies]

    def send(self, command: str | Command) -> list[Event]:
        """Send a command, as `LiveFloor.send` does. It waits out any pause, and keeps to the seat's rate."""
        if isinstance(command, str):
            return [event for statement in statements_in(command, self._member) for event in self._send(statement)]
        if not isinstance(command, Command):
            raise InputError(f"a {type(command).__name__} cannot be sent", "Send a command, or lines of the language.")
        return self._send(command)

    def _send(self, statement: Statement) -> list[Event]:
        try:
            checked = checked_in_full(self._ids.as_words(statement))
        except InputError as error:
            return [rejection(statement, error, self.now)]
        if isinstance(checked, Wait | WaitUntil):
            return self._wait(checked)
        return self._send_line(statement, to_line(checked))

    def _send_line(self, command: Statement, line: str) -> list[Event]:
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
        seat = self._get("/seat")
        round_number, now = self._round_and_time(seat)
        timetable = Timetable(parse_time(seat["closes_at"]), seat["days"]) if seat.get("days") else Timetable()
        try:
            check_time(wait, now, timetable)
        except InputError as error:
            return [rejection(wait, error, self.now)]
        until, events = timetable.end_of(wait, now), []
        moment: dict[str, Any] = {"until": format_time(until), **({"day": day_number(until)} if timetable.days else {})}
        seconds = SECONDS_IN_ONE_WAIT
        while True:
            page = self._link.request("GET", "/events", after=self._cursor, wait=seconds, **moment)
            self._cursor = page["cursor"]
            events += self._events([one for one in page["events"] if one["cursor"] not in self._given_already])
            is_over = page["status"] == "STOPPED" or page["round"] != round_number
            has_come = is_over or _time_in(page) >= until
            if has_come and not page["more"]:
                break
            seconds = 0 if page["more"] else SECONDS_IN_ONE_WAIT
        self._given_already.clear()
        self._waited_until = round_number, until
        return events

    def _round_and_time(self, seat: dict[str, Any]) -> tuple[int, int]:
        self._member = seat["member"]  # which a drill changes
        return max((seat["round"], _time_in(seat)), self._waited_until)

    def _events(self, replies: list[dict[str, Any]]) -> list[Event]:
        return self._ids.as_given([event for reply in replies if (event := event_from(reply, self._member))])


def _time_in(reply: dict[str, Any]) -> int:
    """A reply's time, counted from the first day. A host of an earlier release has only that day."""
    day: int = reply.get("day", 1)
    return (day - 1) * MIDNIGHT + parse_time(reply["now"])


def _top(reply: dict[str, Any]) -> Top:
    bid, ask = (reply[side] and parse_price(reply[side]) for side in ("bid", "ask"))
    return Top(bid, reply["bid_size"], ask, reply["ask_size"])
