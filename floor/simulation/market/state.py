"""The parts of a market, and the path of one statement through them."""

import contextlib

from msgspec import structs

from floor.analysis.valuation.curves import VolatilityCurve, find_expiry, markets_volatility
from floor.analysis.valuation.positions import Positions
from floor.basics.commands import Bell, Clear, Command, NextDay, Underlying, Wait, WaitUntil
from floor.basics.errors import InputError
from floor.basics.events import Accepted, DayBegun, Event
from floor.basics.times import MIDNIGHT, midnight_before, time_of_day
from floor.exchange.engine.engine import Engine
from floor.exchange.engine.register import Register
from floor.exchange.language import statements as s
from floor.exchange.language.timetable import Timetable
from floor.exchange.venues.loader import DEFAULT_VENUE, load_venue
from floor.simulation.crowd.crowd import CrowdSwitch
from floor.simulation.market.bulletin import Bulletin
from floor.simulation.market.controls import GoLive, RestartCrowd, ScriptPosition
from floor.simulation.market.judge import Judge
from floor.simulation.market.overnight import AtTheBell, Night
from floor.simulation.market.seating import Seating, SeatState


class MarketState:
    """Everything about a market that a rewind must bring back. It is plain data, and is copied whole."""

    def __init__(self, *, live: bool) -> None:
        self.register = Register()
        self.positions = Positions()
        self.seating = Seating()
        self.timetable = Timetable()
        self.judge = Judge(self.seating, self.positions, self.timetable)
        self.bulletin = Bulletin()
        self.night: Night | None = None
        """The latest night, from its close on."""
        self.script_position = ScriptPosition()
        self.exchange = Engine(load_venue(DEFAULT_VENUE), self.register)
        self.crowd = CrowdSwitch(live=live)
        self.venue_written = False
        """Whether the journal has its venue line yet."""

    @property
    def occupied(self) -> dict[str, SeatState]:
        return self.seating.occupied

    @property
    def is_over(self) -> bool:
        """Whether the last day has ended, so that the scores are final. A close with more days to come is not that."""
        return self.timetable.is_over(self.exchange)

    @property
    def closes_at(self) -> int:
        """The time of today's closing bell."""
        return self.timetable.closes_at(self.exchange.now)

    @property
    def next_stop(self) -> int:
        """The time of today's bell or, once the floor has closed, of the clearing."""
        return self.timetable.clears_at(self.exchange.now) if self.exchange.phase == "closed" else self.closes_at

    @property
    def opens_by_itself(self) -> bool:
        """Whether it is a morning after the first, whose opening is still to be rung."""
        return self.exchange.phase == "pre-open" and bool(self.timetable.days and self.register.evenings)

    @property
    def last_midnight(self) -> int:
        """The time that no wait can reach. In a replay only the journal's own lines cross a night."""
        now = self.exchange.now
        return self.timetable.last_midnight(now) if self.crowd.live else midnight_before(now) + MIDNIGHT

    def end_of(self, wait: Wait | WaitUntil, since: int | None = None) -> int:
        """When a wait ends, if it begins now or began at `since`."""
        since = self.exchange.now if since is None else since
        return self.timetable.end_of(wait, since) if self.crowd.live else wait.ends(since)


def dispatch(statement: s.Statement, state: MarketState) -> list[Event]:
    """Carry out a statement that has been checked. Only a command, which the exchange takes, has events."""
    if isinstance(statement, Command):
        return _send(statement, state)
    statement = _on_todays_clock(statement, state.exchange.now)
    state.judge.before_directive(statement)
    _run_the_day(statement, state)
    state.bulletin.direct(statement, state.exchange.now)
    state.seating.direct(statement, state.exchange.now)
    state.judge.after_directive(statement, state.exchange)
    if isinstance(statement, s.PublishMarks) and state.exchange.phase != "closed":
        state.bulletin.note_marks(state.positions.marks, state.exchange)
    return []


def _on_todays_clock(directive: s.Directive, now: int) -> s.Directive:
    """The directive with the time of day that it names, if any, as a time on the market's clock."""
    match directive:
        case s.Instruct(until=int(until)):
            return structs.replace(directive, until=midnight_before(now) + time_of_day(until))
        case s.News(due=int(due), on=None):
            return structs.replace(directive, due=midnight_before(now) + time_of_day(due))
    return directive


def _send(command: Command, state: MarketState) -> list[Event]:
    exchange = state.exchange
    if isinstance(command, Clear | NextDay) and exchange.phase != "closed":
        return _send(Bell("close"), state) + _send(command, state)  # so that the judge sees the close like any other
    state.judge.before_command(command, exchange)
    if isinstance(command, Bell) and command.signal == "close" and exchange.phase != "closed":
        state.night = Night(AtTheBell.now(exchange, state.positions, state.occupied))  # while the quotes still stand
    events = exchange.send(command)
    state.positions.record(events)
    if events and isinstance(events[0], Accepted):
        state.seating.note_order(events[0])
    if isinstance(command, Underlying) and command.bid and command.ask:
        state.bulletin.note_price(exchange.listing.underlying(command.symbol), exchange)
    elif isinstance(command, Bell):
        state.bulletin.note_bell(exchange)
        state.timetable.follow(command, exchange.now)
    state.crowd.follow(command, events, state)
    state.judge.after_command(command, events, exchange)
    if state.night and isinstance(command, Bell | Clear | NextDay):
        _follow_the_night(state.night, events, state)
    return events


def _follow_the_night(night: Night, events: list[Event], state: MarketState) -> None:
    night.note(events)
    if any(isinstance(event, DayBegun) for event in events):
        state.seating.start_day()
        state.bulletin.start_day()
        state.crowd.start_day(state)
    elif state.exchange.phase == "trading" and night.at_the_opening is None:
        night.at_the_opening = AtTheBell.now(state.exchange, state.positions, state.occupied)


def _run_the_day(directive: s.Directive, state: MarketState) -> None:
    match directive:
        case ScriptPosition():
            state.script_position = directive
        case s.ClosesAt() | s.Days():
            state.timetable.follow(directive, state.exchange.now)
        case s.SetCrowd():
            state.crowd.set(directive, state)
        case GoLive():
            state.crowd.go_live(state)
        case RestartCrowd():
            state.crowd.restart(state)
        case s.Move() if state.crowd.running:
            state.crowd.running.move(directive, state.exchange.now)
        case s.SetVolatility(volatility, str(text), symbol):
            seat, exchange = state.seating.of(directive.seat), state.exchange
            with contextlib.suppress(InputError):  # a script may name an expiry that has gone
                expiry = find_expiry(exchange, text, symbol)
                seat.volatility = seat.volatility or markets_volatility(state.positions.marks) or volatility
                curve = VolatilityCurve(seat.volatility, seat.expiry_shifts)
                seat.expiry_shifts = curve.with_expiry(exchange, state.positions.marks, expiry, volatility)
