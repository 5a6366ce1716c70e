"""All the panels of the floor, by name."""

from screens.app.desk import Desk
from screens.app.open_ladders import MOST_LADDERS
from screens.app.panels.blotter import Blotter
from screens.app.panels.chain import Chain
from screens.app.panels.chart import Chart
from screens.app.panels.coach import Coach
from screens.app.panels.footer import Footer
from screens.app.panels.inbox import Inbox
from screens.app.panels.ladder import Ladder
from screens.app.panels.narration import Narration
from screens.app.panels.positions import Positions
from screens.app.panels.status import Status
from screens.app.panels.strategies import Strategies
from screens.app.panels.tape import Tape
from screens.app.panels.timers import Timers
from screens.app.panels.violations import Violations
from screens.app.ticket.panel import ComplexPanel
from screens.app.view import View


class Panels:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.ladders = [Ladder(desk, slot) for slot in range(MOST_LADDERS)]
        self.timers = Timers(desk)
        self.inbox = Inbox(desk)
        self.chain = Chain(desk)
        self.blotter = Blotter(desk)
        self.strategies = Strategies(desk)
        self.narration = Narration(desk)
        self.coach = Coach(desk)
        self.by_name: dict[str, View] = {f"ladder-{ladder.slot}": ladder for ladder in self.ladders}
        acted_on = (self.timers, self.inbox, self.chain, self.blotter, self.strategies, self.narration, self.coach)
        others = (kind(desk) for kind in (Violations, Tape, Chart, Positions, ComplexPanel, Status, Footer))
        self.by_name |= {view.name: view for view in (*acted_on, *others)}

    @property
    def ladder(self) -> Ladder:
        """The one that the keys act on."""
        return self.ladders[self.desk.ladders.active]

    @property
    def focused(self) -> View:
        return self.ladder if self.desk.focus == "ladder" else self.by_name[self.desk.focus]
