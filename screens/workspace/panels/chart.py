"""The underlying's recent prices."""

from floor.basics.prices import PENNY, format_price
from screens.text import Line
from screens.workspace.widgets.panel import Panel
from screens.workspace.widgets.plot import braille_line


class ChartPanel(Panel):
    name = "chart"

    def heading(self) -> Line:
        market = self.state.active_market
        return [(market.series.underlying if market else "", "strong")]

    def lines(self, width: int, height: int) -> list[Line]:
        market = self.state.active_market
        prices = self.view.world.recent_prices(market.series.underlying) if market else []
        if not prices:
            return []
        label = len(format_price(max(prices) // PENNY * PENNY))
        prices = prices[-2 * (width - label - 1) :]
        low, high = min(prices) // PENNY * PENNY, (max(prices) + PENNY - 1) // PENNY * PENNY
        rows = braille_line(prices, low, high, height)
        labels = {0: format_price(high), height - 1: format_price(low)}
        role = "bid" if prices[-1] >= prices[0] else "ask"
        return [[(f"{labels.get(y, ''):>{label}} ", "dim"), (row, role)] for y, row in enumerate(rows)]
