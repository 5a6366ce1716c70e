"""The `Complex order` panel: the draft as it stands, against the live market."""

from typing import Final

from floor.analysis.ticket.review import Review
from floor.basics.prices import net_in_words
from floor.basics.why import Why
from screens.text import Line, abreast, wrap
from screens.workspace.state import ScreenState
from screens.workspace.ticket import summary
from screens.workspace.widgets.panel import Panel

_WORDS_WIDTH: Final = 38
_NARROWEST_PICTURE: Final = 24


class ComplexPanel(Panel):
    name = "complex"

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._is_folded = False
        self._chart: tuple[object, list[Line]] = None, []

    def _review(self) -> Review:
        return self.view.ticket.review(self.state.draft)

    def draw(self, width: int, height: int) -> list[Line]:
        self._is_folded = height == 1
        return super().draw(width, height)

    def heading(self) -> Line:
        """The title and the draft's name. Folded up with no draft, it says how to begin one."""
        if self.state.draft.legs:
            return [("Complex order", "strong"), (f"  {self._review().name}", "accent")]
        keys = self.hints(24, ("buy-leg sell-leg", "add a leg")) if self._is_folded else []
        return [("Complex order", "strong"), *([("  ", ""), *keys] if keys else [])]

    def foot(self, width: int) -> Line:
        return self.hints(width, ("complex", "edit and send"), ("buy-leg sell-leg", "add a leg from the ladder"))

    def lines(self, width: int, height: int) -> list[Line]:
        draft = self.state.draft
        if not draft.legs:
            return wrap("Several series at one net price. You have not begun one.", width - 1, 1, "dim")
        reviewed = self._review()
        legs: list[Line] = [
            [
                (f" {leg.side:<4} {leg.qty:>3} ", "bid" if leg.side == "buy" else "ask"),
                (f"{self.state.name(market.series.name) if market and self.state.shows_roots else leg.series} ", ""),
                (str(market.shown).replace(" ", "") if market else "", "dim"),
            ]
            for leg, market in zip(draft.legs, reviewed.markets, strict=True)
        ]
        room = max(1, height - 2)  # the verdict and the price stay in view
        if len(legs) > room:
            legs[room - 1 :] = [[(f" and {len(legs) - room + 1} more legs", "dim")]]
        price = [] if reviewed.net is None else [(f"{net_in_words(reviewed.net)}: ", ""), *summary.money(reviewed)[:1]]
        words = [*legs, *wrap(summary.verdict(reviewed), _WORDS_WIDTH, indent=1), [(" ", ""), *price]]
        if width - _WORDS_WIDTH < _NARROWEST_PICTURE:
            return words
        picture = self._picture(reviewed, width - _WORDS_WIDTH - 2, height)
        return abreast(words, _WORDS_WIDTH, picture, gap=" ")

    def _picture(self, reviewed: Review, width: int, height: int) -> list[Line]:
        market = self.state.active_market
        drawn_from = reviewed.parts, reviewed.cost, market and market.spot, width, height
        if self._chart[0] != drawn_from:
            payoff = self.view.ticket.payoff(reviewed)
            self._chart = drawn_from, summary.payoff_chart(payoff, width, height) if payoff else []
        return self._chart[1]

    def act(self, action: str) -> bool:
        if action == "select":
            self.state.perform("complex")
        return action == "select"

    def click(self, x: int, y: int) -> None:
        self.state.perform("complex")

    def subject(self) -> Why | None:
        return self._review().why if self.state.draft.legs else None
