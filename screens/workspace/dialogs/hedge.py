"""The order that would flatten the delta in one underlying, with its cost. It follows the market until it is sent."""

from typing import Final

from floor.basics.errors import InputError, as_sentence
from floor.simulation.seats.hedging import HedgeProposal, propose_hedge, stocks_to_hedge
from screens.text import Line, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.state import ScreenState

_STEPS: Final = {"left": -1, "right": 1}


class HedgeDialog(Dialog):
    title = "Hedge"
    stops_the_clock = False
    widest = 62

    def __init__(self, state: ScreenState, in_view: str) -> None:
        super().__init__(state)
        self._symbols = stocks_to_hedge(state.view, in_view)
        self._symbol = self._symbols[0]
        self._shown: HedgeProposal | None = None
        if len(self._symbols) == 1:
            self._shown = propose_hedge(state.view, self._symbol)  # with nothing to propose, it does not open

    def wanted_height(self, width: int) -> int:
        return 4

    def lines(self, width: int, height: int) -> list[Line]:
        try:
            proposal = self._shown = propose_hedge(self.view, self._symbol)
        except InputError as error:
            self._shown = None
            return wrap(as_sentence(str(error)), width - 1, indent=1, role="dim")
        role = "bid" if proposal.order.side == "buy" else "ask"
        return [
            [(f" {proposal.terms_in_words()}", f"{role} strong")],
            [
                (f" {self._symbol} delta " if len(self._symbols) > 1 else " Delta ", "dim"),
                (f"{proposal.delta:+,}", "warn"),
                (" → ", "dim"),
                (f"{proposal.delta_after:,}", "good"),
            ],
            *wrap(proposal.cost_in_words(), width - 1, indent=1),
        ]

    def foot(self, width: int) -> Line:
        if len(self._symbols) == 1:
            return self.hints(width, ("Enter", "send"))
        return self.hints(width, ("Enter", "send"), ("→", f"hedge {self._neighbour(1)} instead"))

    def _neighbour(self, step: int) -> str:
        return self._symbols[(self._symbols.index(self._symbol) + step) % len(self._symbols)]

    def act(self, action: str) -> bool:
        if action in _STEPS and len(self._symbols) > 1:
            self._symbol, self._shown = self._neighbour(_STEPS[action]), None
            return True
        if action != "select":
            return False
        self.close()
        as_it_stands = propose_hedge(self.view, self._symbol)  # it may have become needless since it was drawn
        self.state.send((self._shown or as_it_stands).order)
        return True
