"""Small markets for the tests to report on."""

from floor.analysis.reports.model import key
from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import parse_script
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.runner import replay
from floor.teaching.playback.starting import start_script
from tests.seating import market_of

OPEN = """\
list XYZ041015C50
member SPEC specialist
member MM maker
member ACME broker
member BOLT broker
SPEC quote 50C 50 @ 1.00 / 50 @ 1.20
open
"""

DRILL = f"""\
title "Show it"
venue amex
{OPEN}
seat SPEC
ACME buy 10 50C @ 1.10 id=c1
task "Press {{display}}."
  goal displayed order=c1
  within 40s
  hint "It is in the inbox."
  solution SPEC display c1
ACME sell 10 50C @ 1.15 id=c2
task "And this one."
  goal displayed order=c2
  within 40s
  solution SPEC display c2
"""


def played(lines, venue="amex"):
    return replay(parse_script(f"venue {venue}\n{OPEN}{lines}\n"))


def report(market, name):
    (found,) = Seat.solo(market).reports(name)
    return found


def rows(report, table=0):
    """A table's values, by heading."""
    found = report.tables[table]
    return [dict(zip(map(key, found.headings), (cell.value for cell in row), strict=True)) for row in found.rows]


def column(report, heading, table=0):
    return [row[heading] for row in rows(report, table)]


def drill_begun(trainee="", path=None):
    """A trainee at the start of the first task of DRILL."""
    journal = Journal(trainee)
    seat = Seat.solo(start_script(parse_script(DRILL), journal.keep_at(path) if path else journal))
    next_task(seat)
    return seat


def next_task(seat):
    while not market_of(seat).playback.in_task:
        seat.step()


def type_in(seat, line):
    seat.submit(parse_line(line))


def dawdle(seat, seconds):
    for _ in range(seconds):
        seat.step()
