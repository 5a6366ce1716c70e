"""The option chain: calls, strike and puts, expiry by expiry. On a stock venue, the stocks."""

import datetime
from collections.abc import Hashable, Iterable
from itertools import accumulate, pairwise
from typing import Final, NamedTuple

from floor.basics.prices import DOLLAR, Price, format_price
from floor.basics.series import Series, format_strike
from floor.basics.times import SECOND
from screens.chain_words import MODEL_COLUMNS, OWN_COLUMNS, chain_columns, model_cells, own_cells
from screens.text import Line, Span, figure_cell, joined, padded, tinted, width_of
from screens.workspace.panels.narration import has_narration
from screens.workspace.state import ScreenState
from screens.workspace.widgets.list_panel import ListPanel

_STRIKE_WIDTH: Final = 7
_STOCK_PRICE_WIDTH: Final = 10
_LOW_STRIKES: Final = 150 * DOLLAR
"""Below this no option's price needs more than five characters."""
_ROOM_FOR_ONE_ROW: Final = 64
_LEAST_ROWS: Final = 4
_CELL_ROLES: Final = {"theo": "", "edge": "warn strong", "pos": "mine"}


class ChainRow(NamedTuple):
    root: str
    expiry: datetime.date | None
    strike: Price
    call: str | None
    """The call's name, or the stock's name in a stock's row."""
    put: str | None


class ChainPanel(ListPanel[ChainRow]):
    name = "chain"
    empty = "Nothing is listed."

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._rows: list[ChainRow] = []
        self._firsts: set[ChainRow] = set()  # of each expiry after the first
        self._made_for: object = None
        self._on_puts = False
        self._width = 0
        self._strike_width = _STRIKE_WIDTH
        self._symbol_width = self._market_width = 0
        self._columns: dict[str, int] = {}
        self._cells: dict[tuple[str, bool], tuple[object, dict[str, str]]] = {}
        self._circumstances: object = None

    def items(self) -> list[ChainRow]:
        listing = self.view.books.listing_version, self.view.history.rewinds
        if self._made_for != listing:
            self._made_for = listing
            self._rows = _rows(self.view.books.listed())
            self._firsts = {row for above, row in pairwise(self._rows) if above[:2] != row[:2]}
            self._strike_width = max([_STRIKE_WIDTH, *(len(format_strike(row.strike)) + 1 for row in self._rows)])
            self._symbol_width = max([5, *(len(row.root) for row in self._rows if row.expiry is None)])
            self._market_width = 12 if all(row.strike < _LOW_STRIKES for row in self._rows) else 14
            active = self.state.active_series
            self.select(next((i for i, row in enumerate(self._rows) if active in (row.call, row.put)), 0), centre=True)
        return self._rows

    def identity(self, item: ChainRow) -> Hashable:
        return item

    def heading(self) -> Line:
        """The root and expiry of the selected row. With several stocks, of the top row: dividers name the rest."""
        row = self.selected
        if row and self.state.shows_roots:
            row = self._rows[min(self._top, len(self._rows) - 1)]
        if row is None or row.expiry is None:
            return [("Stocks" if row else "Chain", "strong")]
        return [("Chain", "strong"), (f" {row.root} {row.expiry.day} {row.expiry:%b %y}", "dim")]

    def header(self, width: int) -> list[Line]:
        row = self.selected
        self._width, side = width, self._side_width(width - 1)
        if row and row.expiry is None:
            names = (name.rjust(self._stock_price_width(width - 1)) for name in ("bid", "ask", "last"))
            return [[(" " * (1 + self._symbol_width) + "".join(names), "dim")]]
        prices = side - sum(self._columns.values())
        figures = "".join(name.rjust(size) for name, size in self._columns.items())
        calls, puts = (f"{right:>{prices // 2 + 3}}".ljust(prices) + figures for right in ("calls", "puts"))
        return [[(f" {calls} {'strike':^{width - 2 - 2 * side}}{puts}", "dim")]]

    def lines(self, width: int, height: int) -> list[Line]:
        """The rows, and under them those of one series' figures for which its own row has no room."""
        view, columns = self.view, chain_columns(self.view)
        self.items()  # which measures the strikes
        room = (width - 1 - self._strike_width) // 2 - self._market_width
        ends = accumulate(columns.values())
        self._columns = {name: size for (name, size), end in zip(columns.items(), ends, strict=True) if end <= room}
        is_flowing = view.world.crowd_is_live and view.playback.running
        moment = view.now // SECOND if is_flowing else (view.now, view.changes)
        self._circumstances = moment, view.own.curve, view.history.rewinds
        others = [name for name in (*MODEL_COLUMNS, *OWN_COLUMNS) if name in columns and name not in self._columns]
        detail = self._detail(others, width) if others and height > _LEAST_ROWS else []
        return [*padded(super().lines(width, height - len(detail)), height - len(detail)), *detail]

    def _detail(self, labels: list[str], width: int) -> list[Line]:
        option = self.state.active_option
        name = self.series if self.focused or option is None else option.name
        if not (name and self.view.books.market(name).series.right):
            return []
        figures = self._figures(name, labels)
        parts = [[(f"{label} ", "dim"), (figures[label], "")] for label in labels if figures.get(label, "-") != "-"]
        parts.insert(0, [(self.state.name(name), "accent")])
        lines = []
        for _ in range(1 if width >= _ROOM_FOR_ONE_ROW else 2):
            lines.append([(" ", ""), *joined(parts, (" ", ""), width - 1)])
            ends = accumulate(width_of(part) + 1 for part in parts)
            parts = [part for part, end in zip(parts, ends, strict=True) if end > width]
        return lines

    def _figures(self, name: str, labels: Iterable[str]) -> dict[str, str]:
        """A series' figures, which are worked out again only when its market has changed or a second has passed."""
        view = self.view
        figures: dict[str, str] = {}
        market = view.books.market(name)
        given = self._circumstances, market.shown.bid, market.shown.ask, market.spot, view.own.position(name)
        for is_own in {label in OWN_COLUMNS for label in labels}:
            kept = self._cells.get((name, is_own))
            if kept is None or kept[0] != given:
                kept = self._cells[name, is_own] = given, (own_cells if is_own else model_cells)(view, name)
            figures |= kept[1]
        return figures

    def row(self, item: ChainRow, width: int) -> list[Line]:
        side = self._side_width(width)
        if item.expiry is None:
            market = self.view.books.market(item.root)
            prices = ((market.shown.bid, "bid"), (market.shown.ask, "ask"), (market.last, ""))
            figures = ((figure_cell(format_price(one), self._stock_price_width(width)), role) for one, role in prices)
            return [[(item.root.ljust(self._symbol_width), "strong"), *figures]]
        call, put = (self._market(name, side) for name in (item.call, item.put))
        strike = (f" {format_strike(item.strike):^{width - 2 * side - 1}}", "strong")
        line = [*call, strike, *put]
        if item == self.selected and self.focused:
            line = [*call, strike, *tinted(put, "caret")] if self._on_puts else [*tinted(call, "caret"), strike, *put]
        if item not in self._firsts:
            return [line]
        root = f" {item.root}" if self.state.shows_roots else ""
        return [[(f"{f'{root} {item.expiry.day} {item.expiry:%b %y} ':─^{width}}", "dim")], line]

    def _side_width(self, width: int) -> int:
        """The width of the calls, and of the puts."""
        figures = sum(self._columns.values())
        return figures + min(16, (width - self._strike_width) // 2 - figures)

    def _stock_price_width(self, width: int) -> int:
        return min(_STOCK_PRICE_WIDTH, (width - self._symbol_width) // 3)

    def _market(self, name: str | None, width: int) -> Line:
        if name is None:
            return [(" " * width, "")]
        market = self.view.books.market(name)
        shade = " strip" if market.spot and market.series.intrinsic(market.spot) else ""  # in the money
        opened = " strong" if market.name in self.state.ladders.in_view else ""
        figures = self._figures(name, self._columns)
        prices = width - sum(self._columns.values())
        return [
            (figure_cell(format_price(market.shown.bid), prices // 2), f"bid{shade}{opened}"),
            (figure_cell(format_price(market.shown.ask), prices - prices // 2), f"ask{shade}{opened}"),
            *(_cell(label, figures.get(label, "-"), size, shade) for label, size in self._columns.items()),
        ]

    @property
    def series(self) -> str | None:
        row = self.selected
        return row and ((row.put or row.call) if self._on_puts else (row.call or row.put))

    def foot(self, width: int) -> Line:
        """The chain's keys, except those that a script is using."""
        playback = self.state.playback
        keys = [] if playback.watching or playback.script_has_ended else [("select", "ladder")]
        has_expiries = any(row.expiry for row in self._firsts)
        keys += [("page-down", "expiry")] if has_expiries and not has_narration(self.state) else []
        return self.hints(width, *keys) if self.focused else []

    def choose(self, item: ChainRow) -> None:
        if self.series:
            self.state.ladders.open(self.series)
            self.state.focus = "ladder"

    def act(self, action: str) -> bool:
        row = self.selected
        if action in ("left", "right"):
            self._on_puts = action == "right"
        elif action in ("page-up", "page-down") and row and row.expiry:
            self._change_expiry(row, 1 if action == "page-down" else -1)
        else:
            return super().act(action)
        return True

    def _change_expiry(self, row: ChainRow, step: int) -> None:
        groups = list(dict.fromkeys((other.root, other.expiry) for other in self._rows))
        group = groups[(groups.index((row.root, row.expiry)) + step) % len(groups)]
        places = [index for index, other in enumerate(self._rows) if (other.root, other.expiry) == group]
        self.select(min(places, key=lambda index: abs(self._rows[index].strike - row.strike)), centre=True)

    def click(self, x: int, y: int) -> None:
        self._on_puts = x > self._width // 2
        if self.select_at(y) and self.series:
            self.state.ladders.open(self.series)


def _rows(listed: list[Series]) -> list[ChainRow]:
    pairs: dict[tuple[str, datetime.date | None, Price], dict[str | None, str]] = {}
    for series in listed:
        pairs.setdefault((series.root, series.expiry, series.strike), {})[series.right] = series.name
    rows = [ChainRow(*key, names.get("C") or names.get(None), names.get("P")) for key, names in pairs.items()]
    return sorted(rows, key=lambda row: (row.expiry or datetime.date.min, row.root, row.strike))


def _cell(label: str, text: str, width: int, shade: str) -> Span:
    if text == "-":
        return "·".rjust(width), f"faint{shade}"
    return figure_cell(text, width), _CELL_ROLES.get(label, "dim") + shade
