"""How the ticket's order would change the risk of the whole position."""

from typing import NamedTuple

from floor.analysis.reports.chart import Chart
from floor.analysis.reports.pictures import order_chart
from floor.analysis.ticket.review import Review
from floor.analysis.valuation.scenarios import Case, worst
from floor.basics.prices import format_whole_dollars
from screens.text import Line, most_important
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Memo
from screens.workspace.widgets.picture_panel import Pacer
from screens.workspace.widgets.plot import legend, plot


class _Change(NamedTuple):
    symbol: str
    before: Case | None
    after: Case | None
    chart: Chart | None
    """The position with and without the order, if anything is held already."""


class RiskWithTheOrder:
    """The worst case and the risk graph, as they are and as they would be once the order had traded."""

    def __init__(self, state: ScreenState) -> None:
        self._state = state
        self._pacer = Pacer(state)
        self._reviewed = Review()
        self._worked_out = Memo(self._work_out)

    def _change(self, reviewed: Review) -> _Change | None:
        self._reviewed = reviewed
        return self._worked_out.given(self._pacer.moment(), reviewed.parts, reviewed.cost)

    def _work_out(self) -> _Change | None:
        pictures = self._state.view.pictures
        if (after := pictures.with_order(self._reviewed)) is None:
            return None
        before = pictures.scenarios(after.symbol)
        was, would_be = (worst(one.grid()) if one.spot else None for one in (before, after))
        return _Change(after.symbol, was, would_be, order_chart(before, after) if before else None)

    def worst_cases(self, reviewed: Review, width: int) -> Line:
        change = self._change(reviewed)
        if not (change and change.before and change.after):
            return []
        was, would_be = (format_whole_dollars(min(0, case.change)) for case in (change.before, change.after))
        role = "bid" if change.after.change >= change.before.change else "ask"
        figures = [
            (f"Worst case in {change.symbol}: ", "accent"),
            (was, ""),
            (" now, ", "dim"),
            (would_be, role),
            (" with this order", "dim"),
        ]
        case = f"(at {change.after.move:+g}%, vol {change.after.points:+})"
        return most_important([(0, figures), (1, [(case, "dim")] if change.after.change < 0 else [])], (" ", ""), width)

    def chart(self, reviewed: Review, width: int, height: int) -> list[Line]:
        change = self._change(reviewed)
        if not (change and change.chart):
            return []
        title = [(0, [(f"All {change.symbol}", "accent")]), (0, legend(change.chart, width))]
        return [most_important(title, (" ", ""), width), *plot(change.chart, width, height - 1)]
