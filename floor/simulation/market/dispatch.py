"""The path of one statement through the parts of a market."""

from floor.basics.commands import Command, Underlying
from floor.basics.events import Accepted, Event
from floor.exchange.language import statements as s
from floor.simulation.market.controls import GoLive, RestartCrowd, ScriptPosition
from floor.simulation.market.state import MarketState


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
    state.judge.before_command(command, exchange)
    events = exchange.send(command)
    state.positions.record(events)
    if events and isinstance(events[0], Accepted):
        state.seating.note_order(events[0])
    if isinstance(command, Underlying) and command.bid and command.ask:
        state.bulletin.note_price(exchange.listing.underlying(command.symbol), exchange)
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
