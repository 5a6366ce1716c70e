"""All the panels of the floor, by name."""

from collections.abc import Callable
from typing import Final, TypeAlias

from screens.workspace.open_ladders import MOST_LADDERS
from screens.workspace.panels.advice_keys import AdviceKeys
from screens.workspace.panels.blotter import BlotterPanel, StrategiesPanel
from screens.workspace.panels.chain import ChainPanel
from screens.workspace.panels.chart import ChartPanel
from screens.workspace.panels.coach import CoachPanel
from screens.workspace.panels.footer import FooterPanel
from screens.workspace.panels.gauges import GaugesPanel
from screens.workspace.panels.inbox import InboxPanel
from screens.workspace.panels.ladder import LadderPanel
from screens.workspace.panels.narration import NarrationPanel
from screens.workspace.panels.news import HeadlinePanel, NewsPanel
from screens.workspace.panels.positions import PositionsPanel
from screens.workspace.panels.risk import RiskPanel
from screens.workspace.panels.score import ScorePanel
from screens.workspace.panels.status import StatusPanel
from screens.workspace.panels.tape import TapePanel, ViolationsPanel
from screens.workspace.panels.timers import TimersPanel
from screens.workspace.panels.volatility import VolatilityPanel
from screens.workspace.state import ScreenState
from screens.workspace.ticket.panel import ComplexPanel
from screens.workspace.widgets.panel import Panel

_ONLY_DRAWN: Final = (
    ViolationsPanel, TapePanel, ChartPanel, ComplexPanel, ScorePanel, StatusPanel,
    GaugesPanel, HeadlinePanel,
)  # fmt: skip


class PanelSet:
    def __init__(self, state: ScreenState) -> None:
        self.state = state
        self.ladders = [LadderPanel(state, slot) for slot in range(MOST_LADDERS)]
        self.inbox = InboxPanel(state)
        self.timers = TimersPanel(state, self.inbox.order)
        self.chain = ChainPanel(state)
        self.blotter = BlotterPanel(state)
        self.positions = PositionsPanel(state)
        self.strategies = StrategiesPanel(state)
        self.news = NewsPanel(state)
        self.risk = RiskPanel(state)
        self.volatility = VolatilityPanel(state)
        self.narration = NarrationPanel(state)
        self.advice_keys = AdviceKeys(state, self.inbox, self.timers, self.ladders)
        self.coach = CoachPanel(state, self.inbox, self.advice_keys)
        self.by_name: dict[str, Panel] = {f"ladder-{ladder.slot}": ladder for ladder in self.ladders}
        acted_on = (self.timers, self.inbox, self.chain, self.blotter, self.strategies, self.narration, self.coach)
        others = (self.news, self.risk, self.volatility, *(kind(state) for kind in _ONLY_DRAWN))
        self.by_name |= {
            panel.name: panel for panel in (*acted_on, self.positions, FooterPanel(state, self.inbox), *others)
        }

    @property
    def ladder(self) -> LadderPanel:
        """The ladder that the keys act on."""
        return self.ladders[self.state.ladders.active]

    @property
    def focused(self) -> Panel:
        return self.ladder if self.state.focus == "ladder" else self.by_name[self.state.focus]


Handlers: TypeAlias = dict[str, Callable[[ScreenState, PanelSet], object]]
"""The function that carries out each action, by the action's name."""
