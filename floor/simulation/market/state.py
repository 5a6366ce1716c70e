"""The parts of a market, and the path of one statement through them."""

from floor.analysis.valuation.positions import Positions
from floor.basics.commands import Bell, Clear, Command, NextDay, Underlying
from floor.basics.events import Accepted, Event
from floor.basics.times import NEVER
from floor.exchange.engine.engine import Engine
from floor.exchange.engine.register import Register
from floor.exchange.language import statements as s
from floor.exchange.venues.loader import DEFAULT_VENUE, load_venue
from floor.simulation.crowd.crowd import CrowdSwitch
from floor.simulation.market.bulletin import Bulletin
from floor.simulation.market.controls import GoLive, RestartCrowd, ScriptPosition
from floor.simulation.market.judge import Judge
from floor.simulation.market.seating import Seating, SeatState


class MarketState:
    """Everything about a market that a rewind must bring back. It is plain data, and is copied whole."""

    def __init__(self, *, live: bool) -> None:
        # These outlive a day.
        self.register = Register()
        self.positions = Positions()
        self.seating = Seating()
        self.judge = Judge(self.seating, self.positions)
        self.bulletin = Bulletin()
        self.script_position = ScriptPosition()
        # These end at the close.
        self.exchange = Engine(load_venue(DEFAULT_VENUE), self.register)
        self.crowd = CrowdSwitch(live=live)
        self.closes_at = NEVER
        self.venue_written = False
        """Whether the journal has its venue line yet."""

    @property
    def occupied(self) -> dict[str, SeatState]:
        return self.seating.occupied


def dispatch(statement: s.Statement, state: MarketState) -> list[Event]:
    """Carry out a statement that has been checked. Only a command, which the exchange takes, has events."""
    if isinstance(statement, Command):
        return _send(statement, state)
    state.judge.before_directive(statement)
    _run_the_day(statement, state)
    state.bulletin.direct(statement, state.exchange.now)
    state.seating.direct(statement)
    state.judge.after_directive(statement, state.exchange)
    return []


def _send(command: Command, state: MarketState) -> list[Event]:
    exchange = state.exchange
    if isinstance(command, Clear | NextDay) and exchange.phase != "closed":
        return _send(Bell("close"), state) + _send(command, state)  # so that the judge sees the close like any other
    state.judge.before_command(command, exchange)
    events = exchange.send(command)
    state.positions.record(events)
    if events and isinstance(events[0], Accepted):
        state.seating.note_order(events[0])
    if isinstance(command, Underlying) and command.bid and command.ask:
        state.bulletin.note_price(exchange.listing.underlying(command.symbol), exchange)
    elif isinstance(command, Bell):
        state.bulletin.note_bell(exchange)
    state.crowd.follow(command, events, state)
    state.judge.after_command(command, events, exchange)
    return events


def _run_the_day(directive: s.Directive, state: MarketState) -> None:
    match directive:
        case ScriptPosition():
            state.script_position = directive
        case s.ClosesAt(time):
            state.closes_at = time
        case s.SetCrowd():
            state.crowd.set(directive, state)
        case GoLive():
            state.crowd.go_live(state)
        case RestartCrowd():
            state.crowd.restart(state)
        case s.Move() if state.crowd.running:
            state.crowd.running.move(directive, state.exchange.now)
