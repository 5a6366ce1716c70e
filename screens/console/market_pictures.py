"""The stock's chart and the option chain, as the console prints them."""

from collections.abc import Iterator
from typing import Final

from floor.basics.prices import format_price
from floor.basics.series import Series
from floor.simulation.seats.stock_chart import chart_in_words, stock_chart
from floor.simulation.seats.view import SeatView
from screens.chain_words import chain_columns, model_cells, own_cells
from screens.text import figure_cell, plain
from screens.workspace.widgets.plot import legend, plot

CHART_SIZE: Final = (76, 12)
_PRICE_WIDTH: Final = 8
_NAME_WIDTH: Final = 11
_LEFT_TO_BOOK: Final = ("vega", "gamma", "theta")


def chart(view: SeatView, series: str) -> Iterator[str]:
    """The chart of the stock behind a series, and the same in words."""
    symbol = view.books.market(series).series.underlying
    picture = stock_chart(view, symbol, CHART_SIZE[0])
    lines = (*plot(picture, *CHART_SIZE), legend(picture, CHART_SIZE[0]))
    yield from (plain(line).rstrip() for line in lines if line)
    yield from chart_in_words(view, symbol)


def chain(view: SeatView, series: str) -> Iterator[str]:
    """The options of one series' expiry, calls first. For a stock, those of its nearest expiry."""
    one = view.books.market(series).series
    options = [other for other in view.books.listed() if other.expiry and other.underlying == one.underlying]
    if not options:
        yield f"No options on {one.underlying} are listed."
        return
    expiry = one.expiry or min(option.expiry for option in options if option.expiry)
    columns = {name: width for name, width in chain_columns(view).items() if name not in _LEFT_TO_BOOK}
    columns = {"bid": _PRICE_WIDTH, "ask": _PRICE_WIDTH} | {name: width + 1 for name, width in columns.items()}
    yield f"{one.underlying}, expiring on {expiry.day} {expiry:%b %Y}"
    yield " " * _NAME_WIDTH + "".join(name.rjust(width) for name, width in columns.items())
    for option in sorted((other for other in options if other.expiry == expiry), key=_calls_first):
        top = view.books.market(option.name).shown
        cells = {"bid": format_price(top.bid), "ask": format_price(top.ask)}
        cells |= own_cells(view, option.name) | model_cells(view, option.name)
        figures = "".join(figure_cell(cells.get(name, "-"), width) for name, width in columns.items())
        yield f"{view.books.short_name(option.name):<{_NAME_WIDTH}}{figures}"
    if "edge" in columns:
        yield "theo is the value at your own volatility. An edge marked B is in buying, and one marked S in selling."


def _calls_first(option: Series) -> tuple[str, bool, int]:
    return option.root, option.right == "P", option.strike
