"""A small post to write drills on, and a trainee to sit at it."""

from floor.language.parser import parse_line
from floor.language.records import to_record
from floor.language.script import parse_script, read_script
from floor.training.journal import Journal
from floor.training.runner import replay
from floor.training.sitting import Sitting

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
    return Sitting.playing(script(lines), Journal("Ada").keep_at())


def live_day(lines=""):
    return Sitting.live([statement for _, statement in script(lines).lines], Journal("Ada").keep_at())


def at_task(lines):
    return to_next_task(playing(lines))


def to_next_task(sitting):
    while sitting.scripted and not sitting.player.in_task:
        sitting.step()
    return sitting


def enter(sitting, *lines):
    for line in lines:
        sitting.submit(parse_line(line, seat=sitting.session.state.seat))


def let_pass(sitting, seconds):
    for _ in range(seconds):
        sitting.step()


def outcomes(session):
    return [attempt.passed for attempt in session.state.drill.attempts]


def logged(session, kind):
    return [event for event in session.log if event.kind == kind]


def story(session):
    """What happened, in a form that compares equal between a session and its replay."""
    return [to_record(event) for event in session.log]


def replayed(sitting):
    sitting.session.close()
    return replay(read_script(sitting.session.journal.path))
