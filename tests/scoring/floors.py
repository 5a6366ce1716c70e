"""A small scored floor with no crowd, on which a test says all that happens."""

from floor.exchange.language.parser import parse_line
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from tests.crowd.days import Recorded, scripted

CALL = "XYZ041015C50"
POST = """
venue {venue}
set full-score-after 1s
list XYZ041015C50
member SPEC specialist
member MM1 maker
member MM2 maker
member ACME broker
member BOLT broker
underlying XYZ 50.00 / 50.02
SPEC quote 50C 500 @ 2.00 / 500 @ 2.20
open
seat {member}
"""
SECOND_STOCK = """
list ABC041015C50
underlying ABC 50.00 / 50.02
SPEC quote ABC041015C50 500 @ 2.00 / 500 @ 2.20
"""


class ScoredFloor:
    """The call is marked at 2.10 until the test moves the stock or the volatility."""

    def __init__(self, member, lines="", venue="ise"):
        self.market = scripted(POST.format(venue=venue, member=member) + lines, Recorded(Journal()))
        marks = self.market.state.positions.marks
        marks.survey(self.market.exchange)
        self.level = marks.model.lead.volatility.level / 100
        self.seat = Seat.solo(self.market)
        self.view = self.seat.view
        self.then(f"marks {self.level}")

    def then(self, lines):
        scripted(lines, self.market)
        return self

    def run_for(self, seconds):
        return self.then(f"wait 1s\nmarks {self.level}\n" * seconds)

    def type(self, line):
        return self.seat.submit(parse_line(line, seat=self.view.member))

    @property
    def day(self):
        return self.seat.debrief().day

    def part(self, name):
        return next(part for part in self.view.own.score.parts if part.name == name)
