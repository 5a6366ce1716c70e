"""Floor's public Python API. What `__all__` names here keeps working in later releases; all else is private.

A price is an integer count of ten-thousandths of a dollar, and a time is a time of day in milliseconds.
"""

import datetime
import os
from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, TypeVar

from floor.basics.advice_levels import ADVICE_LEVELS
from floor.basics.commands import Cancel, Command, NewOrder, Quote, Replace, Venue
from floor.basics.errors import InputError
from floor.basics.events import Event, Rejected, Trade, Violation
from floor.basics.orders import SCOPES, Top
from floor.basics.prices import format_price, parse_price
from floor.basics.roles import ROLES
from floor.basics.times import CLOSING_TIME, MIDNIGHT, MINUTE, START_OF_DAY, time_of_day
from floor.exchange.language import explanations, records
from floor.exchange.language.statements import DIFFICULTIES, MOST_DAYS, AutoQuote, SetAdvice, Statement
from floor.exchange.language.words import one_of
from floor.exchange.venues.loader import DEFAULT_VENUE, load_venue
from floor.hosting.remote.events import HostsReason
from floor.simulation.crowd.day import opening_statements
from floor.simulation.market.field_checks import as_integer, shown
from floor.simulation.market.market import Market
from floor.simulation.market.rights import PROGRAM
from floor.simulation.market.sending import CallersIds, at_times_of_day, rejection, series_named, statements_in
from floor.simulation.rivals.entry import enter_rivals
from floor.simulation.seats import program_view
from floor.simulation.seats.program_view import (
    Depth,
    Greeks,
    Headline,
    InboxOrder,
    Instruction,
    Limit,
    RealisedVolatility,
)
from floor.simulation.seats.program_view import ProgramOrder as Order
from floor.simulation.seats.seat import Seat
from floor.simulation.seats.view import SeatView
from floor.teaching.playback.starting import start_day

if TYPE_CHECKING:
    from floor.hosting.remote.remote_floor import RemoteFloor

__all__ = [
    "Cancel", "Depth", "Event", "Floor", "Greeks", "Headline", "InboxOrder", "InputError", "Instruction", "Limit",
    "LiveFloor", "NewOrder", "Order", "Quote", "RealisedVolatility", "Rejected", "RemoteFloor", "Replace", "Top",
    "Trade", "Violation", "explain", "format_price", "parse_price", "to_record",
]  # fmt: skip

_Word = TypeVar("_Word", bound=str)


class Floor:
    """An empty floor on a venue, given by name or as a `.toml` file. Nothing happens on it but what is sent."""

    def __init__(self, venue: str = DEFAULT_VENUE) -> None:
        market = Market(engine_only=True)
        market.submit(load_venue(venue))
        self._sit_at(Seat.solo(market).view, lambda statement: market.submit(statement, PROGRAM))

    def _sit_at(self, view: SeatView, submit: Callable[[Statement], list[Event]]) -> None:
        self._view = view
        self._submit = submit
        self._ids = CallersIds()

    def send(self, command: str | Command) -> list[Event]:
        """Carry out a command, or lines of the language, and return what happened.

        A command that cannot be acted on, or that holds a wrong type, gives a `Rejected` event and changes nothing.
        Text that cannot be read raises `InputError`, and none of it is sent.
        """
        if isinstance(command, Command):
            return self._send(command)
        if not isinstance(command, str):
            raise InputError(f"a {type(command).__name__} cannot be sent", "Send a command, or lines of the language.")
        seat = self._view.seated_as
        statements = statements_in(command, seat, self._view.exchange.members if seat else ())
        return [event for statement in statements for event in self._send(statement)]

    def _send(self, statement: Statement) -> list[Event]:
        try:
            events = self._ids.as_given(self._submit(self._ids.as_words(statement)))
        except InputError as error:
            return [rejection(statement, error, self.now)]
        return list(map(at_times_of_day, events)) if events and events[-1].at >= MIDNIGHT else events

    @property
    def now(self) -> int:
        """The time of day."""
        return time_of_day(self._view.now)

    @property
    def date(self) -> datetime.date:
        """The date on the floor."""
        return self._view.exchange.date

    @property
    def series(self) -> list[str]:
        """The canonical name of each listed series."""
        return [series.name for series in self._view.books.listed()]

    def market(self, series: str) -> Top:
        """The displayed market in a series or an underlying, spelt in any way that the language allows."""
        return self._view.books.market(self._name(series)).shown

    def depth(self, series: str) -> Depth:
        """Each price that is bid or offered in a series, with its displayed size."""
        return program_view.depth(self._view, self._name(series))

    def years_left(self, series: str) -> float:
        """The time until an option expires, in years on the options' clock."""
        return program_view.years_left(self._view, self._name(series))

    def greeks(self, series: str) -> Greeks:
        """A series' implied volatility and its greeks for one share, at the displayed midpoint."""
        return program_view.greeks(self._view, self._name(series))

    def _name(self, series: str) -> str:
        return self._view.books.find(series_named(series)).name


class LiveFloor(Floor):
    """A market that is already trading, with the caller in one seat. The crowd acts whenever a `wait` is sent.

    The arguments mean what the command line's options of the same names do.
    """

    def __init__(
        self,
        venue: str = DEFAULT_VENUE,
        *,
        seat: str = "maker",
        difficulty: str = "normal",
        seed: int = 1,
        minutes: int | None = None,
        days: int | None = None,
        chain: str | os.PathLike[str] | None = None,
        view: str = "whole",
        advice: str = "off",
    ) -> None:
        role, pace = _choice("seat", seat, ROLES), _choice("difficulty", difficulty, DIFFICULTIES)
        scope, rules = _choice("view", view, SCOPES), load_venue(venue)
        help_level = SetAdvice(_choice("level of advice", advice, ADVICE_LEVELS))
        opening = opening_statements(
            rules,
            role,
            pace,
            seed,
            minutes=None if minutes is None else _count("minutes", minutes, (CLOSING_TIME - START_OF_DAY) // MINUTE),
            days=None if days is None else _count("days", days, MOST_DAYS),
            chain=None if chain is None else _chain(chain, rules),
        )
        market = start_day([*opening, AutoQuote(False), help_level], journal=None)
        enter_rivals(market, opening, in_background=False)
        own_seat = self._seat = Seat.solo(market, scope)
        self._sit_at(own_seat.view, own_seat.submit)

    @property
    def member(self) -> str:
        """The caller's name on the floor. A line of text may leave it out."""
        return self._view.seated_as or ""

    @property
    def closes_at(self) -> int:
        """The time of today's closing bell."""
        return time_of_day(self._view.exchange.closes_at)

    @property
    def closed(self) -> bool:
        """Whether the last day is over, so that the score is final."""
        return self._view.playback.over

    @property
    def score(self) -> int:
        """The day's score, from 0 to 100. It is provisional until the close.

        The first reading after the close may take some seconds, while the three simulated players play the same day.
        """
        self._seat.collect_rivals(wait=True)
        score = self._view.own.score
        return score.points if score else 0

    @property
    def pnl(self) -> int:
        """The caller's profit at the marks, after fees and fines, in ten-thousandths of a dollar."""
        return self._view.own.account.net

    def position(self, series: str) -> int:
        """The caller's position in a series, which is negative when it is short."""
        return self._view.own.position(self._name(series))

    @property
    def positions(self) -> dict[str, int]:
        """Every position that the caller holds, by the name of its series or stock."""
        return program_view.positions(self._view)

    @property
    def risk(self) -> list[Limit]:
        """The caller's risk in each underlying, against the house's limits. A broker has none."""
        return program_view.risk(self._view)

    @property
    def news(self) -> list[Headline]:
        """The latest headlines, oldest first."""
        return program_view.news(self._view)

    def realised_volatility(self, series: str) -> RealisedVolatility | None:
        """How much a stock, or an option's stock, has moved. It is None until there has been enough trading to tell."""
        return program_view.realised_volatility(self._view, self._name(series))

    def own_quote(self, series: str) -> Top:
        """What is left of the caller's quote in a series."""
        return self._view.books.own_quote(self._name(series))

    @property
    def orders(self) -> list[Order]:
        """The caller's live orders, oldest first, including complex ones."""
        return self._as_given(program_view.orders(self._view))

    @property
    def complex_book(self) -> list[Order]:
        """The resting complex orders that the caller's view shows."""
        return self._as_given(program_view.complex_book(self._view))

    @property
    def inbox(self) -> list[InboxOrder]:
        """The orders that wait for the specialist, most urgent first."""
        return self._as_given(program_view.inbox(self._view))

    @property
    def instructions(self) -> list[Instruction]:
        """What a broker has been asked to fill, and how far they have got with each."""
        return self._as_given(program_view.instructions(self._view))

    def _as_given(self, orders: list[program_view.AnyOrder]) -> list[program_view.AnyOrder]:
        return [program_view.with_ids(order, self._ids.id_as_given) for order in orders]


def _choice(name: str, value: object, choices: Collection[_Word]) -> _Word:
    return one_of(str(value), choices, name)


def _count(name: str, value: object, most: int) -> int:
    number = as_integer(value)
    if number is None or not 1 <= number <= most:
        raise InputError(f"{name} must be a whole number from 1 to {most}, not {shown(value)}")
    return number


def _chain(path: object, venue: Venue) -> list[Statement]:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"chain must be the path of a file, not {shown(path)}")
    if venue.trades == "stocks":
        raise InputError(f"the {venue.name} venue trades stocks, not a chain of options", "Choose another venue.")
    from floor.analysis.chains.importer import read_chain  # only a day with a chain pays for this import

    return list(read_chain(os.fspath(path), live=True).statements)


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
