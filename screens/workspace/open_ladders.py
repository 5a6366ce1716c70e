"""Which series have a ladder, in what order, and which of them the keys act on."""

import heapq
from typing import Final

from floor.basics.series import Series
from floor.simulation.seats.view import SeatView

MOST_LADDERS: Final = 6


class OpenLadders:
    def __init__(self) -> None:
        self.series: list[str] = []
        """The ladders' series, from left to right. There may be more than the screen has room for."""
        self.active = 0
        self.are_hidden = False
        """Whether another panel is zoomed over the ladders."""
        self._room = 1
        self._before_the_stock = ""

    @property
    def in_view(self) -> list[str]:
        return self.series[: self._room]

    def choose(self, view: SeatView) -> None:
        """Start afresh, with the series nearest the money. Once every series has expired, the stocks are left."""
        self.series = [series.name for series in _most_watched(view)] or view.books.stocks_elsewhere()[:MOST_LADDERS]
        self.active, self._before_the_stock = 0, ""

    def open(self, series: str) -> None:
        """Go to a series' ladder if it is in view. Otherwise the series takes the active ladder's place."""
        self.series = self.series or [series]  # once every option has expired, only the stock can be traded
        if series in self.in_view:
            self.active = self.series.index(series)
            return
        if series in self.series:
            self.series[self.series.index(series)] = self.series[self.active]
        self.series[self.active : self.active + 1] = [series]  # which also fills an empty row

    def toggle_stock(self, symbol: str) -> None:
        """Go to the stock's ladder, which comes in as the last in view. From there, go back."""
        self.series = self.series or [symbol]
        if self.series[self.active] == symbol:
            self.open(self._before_the_stock or self.series[0])
            return
        self._before_the_stock = self.series[self.active]
        if symbol not in self.in_view:
            others = [name for name in self.series if name != symbol][: MOST_LADDERS - 1]
            self.active = min(self._room - 1, len(others))
            self.series = [*others[: self.active], symbol, *others[self.active :]]
        self.open(symbol)

    def move(self, step: int) -> None:
        """Go to the next or previous ladder. Past the last one in view, another series comes in."""
        if 0 <= self.active + step < len(self.in_view):
            self.active += step
        else:
            self.series = self.series[step:] + self.series[:step]

    def fit(self, room: int) -> None:
        """Set how many ladders the screen has room for, and keep the active one in view."""
        self.are_hidden = not room
        self._room = room = room or self._room
        if self.active >= room:
            self.series.insert(room - 1, self.series.pop(self.active))
            self.active = room - 1


def _most_watched(view: SeatView) -> list[Series]:
    """The nearest expiry's strikes closest to the money, two calls and then their puts."""
    listed = view.books.listed()
    price = view.books.market(listed[0].name).spot if listed else None
    if price is None or not all(series.expiry for series in listed):
        return listed[:MOST_LADDERS]
    unexpired = [series for series in listed if series.expiry and series.expiry >= view.exchange.date]
    nearest = heapq.nsmallest(
        MOST_LADDERS, unexpired or listed, key=lambda series: (series.expiry, abs(series.strike - price))
    )
    return _calls_first(nearest[:4]) + _calls_first(nearest[4:])


def _calls_first(listed: list[Series]) -> list[Series]:
    return sorted(listed, key=lambda series: series.right == "P")
