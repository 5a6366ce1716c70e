"""Floor's public Python API. What `__all__` names here keeps working in later releases; all else is private.

A price is an integer count of ten-thousandths of a dollar, and a time is milliseconds since midnight.
"""

from typing import TYPE_CHECKING

from floor.basics.commands import Cancel, Command, NewOrder, Quote, Replace
from floor.basics.errors import InputError
from floor.basics.events import Event, Rejected, Trade, Violation
from floor.basics.orders import Top
from floor.basics.prices import format_price, parse_price
from floor.basics.roles import ROLES
from floor.exchange.language import explanations, records
from floor.exchange.language.statements import DIFFICULTIES, AutoQuote
from floor.exchange.language.words import one_of
from floor.exchange.venues.loader import DEFAULT_VENUE, load_venue
from floor.hosting.remote.events import HostsReason
from floor.simulation.crowd.day import opening_statements
from floor.simulation.market.market import Market
from floor.simulation.market.rights import PROGRAM, SOLO, Rights
from floor.simulation.market.sending import CallersIds, commands_in, rejection
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.starting import start_day

if TYPE_CHECKING:
    from floor.hosting.remote.remote_floor import RemoteFloor

__all__ = [
    "Cancel", "Event", "Floor", "InputError", "LiveFloor", "NewOrder", "Quote", "Rejected", "RemoteFloor",
    "Replace", "Top", "Trade", "Violation", "explain", "format_price", "parse_price", "to_record",
]  # fmt: skip


class Floor:
    """An empty floor on a venue, given by name or as a `.toml` file. Nothing happens on it but what is sent."""

    def __init__(self, venue: str = DEFAULT_VENUE) -> None:
        market = Market(engine_only=True)
        market.submit(load_venue(venue))
        self._sit_at(market, PROGRAM)

    def _sit_at(self, market: Market, rights: Rights) -> None:
        self._submit = market.submit
        self._rights = rights
        self._ids = CallersIds()
        self._view = Seat.solo(market).view

    def send(self, command: str | Command) -> list[Event]:
        """Carry out a command, or lines of the language, and return what happened.

        A command that cannot be acted on, or that holds a wrong type, gives a `Rejected` event and changes nothing.
        Text that cannot be read raises `InputError`, and none of it is sent.
        """
        if isinstance(command, Command):
            try:
                return self._ids.as_given(self._submit(self._ids.as_words(command), self._rights))
            except InputError as error:
                return [rejection(command, error, self.now)]
        if not isinstance(command, str):
            raise InputError(f"a {type(command).__name__} cannot be sent", "Send a command, or lines of the language.")
        seat = self._view.seated_as
        commands = commands_in(command, seat, self._view.exchange.members if seat else ())
        return [event for one in commands for event in self.send(one)]

    @property
    def now(self) -> int:
        return self._view.now

    @property
    def series(self) -> list[str]:
        """The canonical name of each listed series."""
        return [series.name for series in self._view.books.listed()]

    def market(self, series: str) -> Top:
        """The displayed market in a series, spelt in any way that the language allows."""
        books = self._view.books
        return books.market(books.find(series).name).shown


class LiveFloor(Floor):
    """A market that is already trading, with the caller in one seat. The crowd acts whenever a `wait` is sent."""

    def __init__(
        self, venue: str = DEFAULT_VENUE, *, seat: str = "maker", difficulty: str = "normal", seed: int = 1
    ) -> None:
        role, pace = one_of(seat, ROLES, "seat"), one_of(difficulty, DIFFICULTIES, "difficulty")
        opening = [*opening_statements(load_venue(venue), role, pace, seed), AutoQuote(False)]
        self._sit_at(start_day(opening, journal=None), SOLO)

    @property
    def member(self) -> str:
        """The caller's name on the floor. A line of text may leave it out."""
        return self._view.seated_as or ""

    @property
    def score(self) -> int:
        """The day's score so far, from 0 to 100."""
        score = self._view.own.score
        return score.points if score else 0

    def position(self, series: str) -> int:
        """The caller's position in a series, which is negative when it is short."""
        return self._view.own.position(self._view.books.find(series).name)


def to_record(event: Event) -> dict[str, object]:
    """An event's fields as `floor run --json` writes them, without `line`."""
    record = records.to_record(event)
    del record["line"]
    return record


def explain(event: Event) -> str:
    """Why an event happened, in plain words, with the rule behind it."""
    if isinstance(event.why, HostsReason):
        return event.why.tell()
    return str(explanations.explain(event))


def __getattr__(name: str) -> "type[RemoteFloor]":
    """Import `RemoteFloor` on first use, so that only a program that trades on a host loads an HTTP client."""
    if name != "RemoteFloor":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from floor.hosting.remote.remote_floor import RemoteFloor

    return RemoteFloor
