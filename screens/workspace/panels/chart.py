"""The chart of the stock behind the active ladder."""

from typing import Final

from floor.basics.prices import PENNY, format_price
from floor.basics.times import SECOND
from floor.simulation.seats.stock_chart import stock_chart
from screens.text import Line
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Memo
from screens.workspace.widgets.panel import Panel
from screens.workspace.widgets.plot import legend, plot

_REDRAWN_EVERY: Final = SECOND
"""A longer chart is drawn less often than this, because it takes longer for its line to move by a dot."""


class ChartPanel(Panel):
    name = "chart"

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._size = (0, 0)
        self._legend: Line = []
        self._picture = Memo(self._painted)

    @property
    def _symbol(self) -> str:
        market = self.state.active_market
        return market.series.underlying if market else ""

    def heading(self) -> Line:
        market = self.state.active_market
        price = f" {format_price(market.spot // PENNY * PENNY)}" if market and market.spot else ""
        return [("Chart", "strong"), (f" {self._symbol}{price}", "dim")]

    def lines(self, width: int, height: int) -> list[Line]:
        view, self._size = self.view, (width, height)
        pause = max(_REDRAWN_EVERY, min(5 * SECOND, view.days.played_by(view.now) // (2 * width)) // SECOND * SECOND)
        is_flowing = view.world.crowd_is_live and view.playback.running and not self.state.reading
        moment = view.now // pause if is_flowing else (view.now, view.changes)
        marked = len(view.events.own), view.world.news[-1:]
        return self._picture.given(self._symbol, self._size, view.history.rewinds, moment, marked)

    def _painted(self) -> list[Line]:
        width, height = self._size
        chart = stock_chart(self.view, self._symbol, width)
        self._legend = legend(chart, width - 2)
        return plot(chart, width, height) or ([] if chart.curves else [[(" The stock has no price yet.", "dim")]])

    def foot(self, width: int) -> Line:
        return self._legend
