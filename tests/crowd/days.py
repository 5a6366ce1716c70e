"""Playing simulated days, and looking at what happened."""

from msgspec import structs

from floor.basics.events import Rejected, Violation
from floor.basics.times import SECOND
from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import SetCrowd
from floor.exchange.venues.loader import load_venue
from floor.simulation.crowd.day import opening_statements
from floor.simulation.crowd.wake_up import WakeUp
from floor.simulation.market.controls import StandIn
from floor.simulation.market.market import Market

ONE_CALL = """
list XYZ041015C50
member SPEC specialist
member MM1 maker
member MM2 maker
member ACME broker
member BOLT broker
"""
CALL = "XYZ041015C50"
FIXED_STEPS = "set day-length off"
"""Gives a built-in day the world of a trainer's script, whose stock moves by fixed steps."""


class Recorded(Market):
    """A market that remembers what was sent, the crowd's statements included."""

    def __init__(self, journal=None):
        self.sent = []
        super().__init__(journal)

    def _apply(self, statement):
        self.sent.append(statement)
        return super()._apply(statement)


def day(venue, role, difficulty="normal", seed=1, *, stand_in=False, slips=(), then="", journal=None, **options):
    """A built-in day at its opening. `then` is more script, which comes before the crowd starts."""
    market = Recorded(journal)
    *set_up, crowd = opening_statements(load_venue(venue), role, difficulty, seed, **options)
    assert isinstance(crowd, SetCrowd)
    for statement in (*set_up, *lines(then), structs.replace(crowd, slips=slips), StandIn(stand_in)):
        market.submit(statement)
    return market


def lines(text):
    return [statement for _, statement in parse_script(text).lines] if text else []


def scripted(text, market=None):
    market = market or Recorded()
    for statement in lines(text):
        market.submit(statement)
    return market


def play(market, seconds):
    return market.advance_to(market.exchange.now + int(seconds * SECOND))


def each_second(market, seconds):
    for _ in range(seconds):
        play(market, 1)
        yield market.exchange


def logged(market, kind):
    return [event for event in market.log if isinstance(event, kind)]


def sent(market, kind, member=None):
    return [line for line in market.sent if isinstance(line, kind) and (member is None or line.member == member)]


def faults(market):
    return [(event.member, event.rule, event.reason) for event in logged(market, Rejected | Violation)]


def value(market, series):
    return WakeUp(market.state.crowd.running.state, market.state).worth(market.exchange.listing.books[series])[0]


def story(events):
    """Events in a form that can be compared between markets."""
    return [
        [type(event).__name__, *(getattr(event, name) for name in event.__struct_fields__ if name != "why")]
        for event in events
    ]
