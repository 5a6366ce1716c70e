"""Everything about a market that a rewind must bring back. It is plain data, and is copied whole."""

from floor.analysis.valuation.positions import Positions
from floor.basics.times import MIDNIGHT
from floor.exchange.engine.engine import Engine
from floor.exchange.engine.register import Register
from floor.exchange.venues.loader import DEFAULT_VENUE, load_venue
from floor.simulation.crowd.crowd import CrowdSwitch
from floor.simulation.market.bulletin import Bulletin
from floor.simulation.market.controls import ScriptPosition
from floor.simulation.market.judge import Judge
from floor.simulation.market.seating import Seating, SeatState


class MarketState:
    """The parts of a market. It only holds them: `Market` hands each statement to the parts that it concerns."""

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
        self.closes_at = MIDNIGHT  # which the clock never reaches
        self.venue_written = False
        """Whether the journal has its venue line yet."""

    @property
    def occupied(self) -> dict[str, SeatState]:
        return self.seating.occupied
