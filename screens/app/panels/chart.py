"""The underlying's recent prices."""

from floor.market.prices import Price, format_price
from screens.app.desk import Desk
from screens.app.plot import braille_line
from screens.app.view import View
from screens.text import Line


def trail(desk: Desk) -> list[Price]:
    return list(desk.state.trails.get(desk.book.underlying, ())) if desk.book else []


class Chart(View):
    name = "chart"

    def heading(self) -> Line:
        return [(self.desk.book.underlying if self.desk.book else "", "strong")]

    def lines(self, width: int, height: int) -> list[Line]:
        prices = trail(self.desk)
        if not prices:
            return []
        label = len(format_price(max(prices) // 100 * 100))
        prices = prices[-2 * (width - label - 1) :]
        low, high = min(prices) // 100 * 100, -(-max(prices) // 100) * 100
        rows = braille_line(prices, low, high, height)
        labels = {0: format_price(high), height - 1: format_price(low)}
        role = "bid" if prices[-1] >= prices[0] else "ask"
        return [[(f"{labels.get(y, ''):>{label}} ", "dim"), (row, role)] for y, row in enumerate(rows)]
