"""A small post to write drills on, and a trainee to sit at it."""

from floor.exchange.language.parser import parse_line
from floor.exchange.language.records import to_record
from floor.exchange.language.script import parse_script, read_script
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.runner import replay
from floor.teaching.playback.starting import start_day, start_script
from tests.seating import market_of

POST = """
venue amex
list XYZ041015C50
member SPEC specialist
member MM1 maker
member ACME broker
seat SPEC
underlying XYZ 50.00 / 50.05
SPEC quote 50C 20 @ 2.00 / 20 @ 2.20
open
"""

TWO_TASKS = """
say "First a bid."
ACME buy 10 50C @ 2.05 id=c1
task "Display c1."
goal displayed order=c1
within 40s
hint "one"
hint "two"
solution SPEC display c1
say "Then an offer."
wait 2s
ACME sell 10 50C @ 2.15 id=c2
task "Display c2."
goal displayed order=c2
within 40s
solution SPEC display c2
say "The end."
"""


def script(lines):
    return parse_script(POST + lines)


def playing(lines):
    return Seat.solo(start_script(script(lines), Journal("Ada").keep_at()))


def live_day(lines=""):
    return Seat.solo(start_day([statement for _, statement in script(lines).lines], Journal("Ada").keep_at()))


def at_task(lines):
    return to_next_task(playing(lines))


def to_next_task(seat):
    while seat.view.playback.scripted and not market_of(seat).playback.in_task:
        seat.step()
    return seat


def enter(seat, *lines):
    for line in lines:
        seat.submit(parse_line(line, seat=market_of(seat).state.seating.first.member))


def let_pass(seat, seconds):
    for _ in range(seconds):
        seat.step()


def outcomes(market):
    return [attempt.passed for attempt in market.state.seating.first.drill.attempts]


def logged(market, kind):
    return [event for event in market.log if event.kind == kind]


def story(market):
    """What happened, in a form that compares equal between a market and its replay."""
    return [to_record(event) for event in market.log]


def replayed(seat):
    market_of(seat).close()
    return replay(read_script(market_of(seat).journal.path))
