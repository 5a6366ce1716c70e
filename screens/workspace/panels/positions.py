"""The person's positions: average price, profit and loss, and greeks."""

from collections.abc import Hashable
from itertools import groupby
from typing import Final, NamedTuple

from floor.analysis.valuation.greeks import greeks_by_underlying
from floor.analysis.valuation.positions import Account, Holding
from floor.analysis.valuation.pricing import ShareGreeks
from floor.basics.prices import DOLLAR, PENNY, format_money, format_price
from floor.basics.series import Series, stock
from floor.simulation.seats.view import SeatView
from screens.text import Line, Span, figure_cell, fit
from screens.workspace.state import ScreenState
from screens.workspace.widgets.list_panel import ListPanel

_GREEKS: Final = dict.fromkeys(ShareGreeks._fields, 6)
_LAYOUTS: Final = (
    {"qty": 7, "avg": 7, "realised": 9, "open": 9} | dict.fromkeys(ShareGreeks._fields, 7),
    {"qty": 6, "avg": 7, "realised": 9, "open": 8} | _GREEKS,
    {"qty": 6, "avg": 7, "P&L": 8} | _GREEKS,
    {"qty": 6, "P&L": 8} | _GREEKS,
    {"qty": 6, "P&L": 8, "delta": 6, "vega": 6},
)
"""The columns with their widths, from the widest panel to the narrowest."""
_NAME_WIDTH: Final = 9


def money(amount: int, width: int = 0) -> Span:
    """An amount in whole dollars, with its sign and its colour."""
    dollars = round(amount / DOLLAR) * DOLLAR
    written = format_money(dollars, signed=True)
    return figure_cell(written, width) if width else written, _role_of(dollars)


def profit(view: SeatView) -> Line:
    return [("P&L ", "dim"), money(view.own.account.net)]


def _role_of(signed: int) -> str:
    if signed == 0:
        return "dim"
    return "bid" if signed > 0 else "ask"


class Subtotal(NamedTuple):
    """The row that adds up the holdings in one underlying, where there are holdings in others too."""

    series: Series
    """The underlying itself."""
    realised: int
    open: int


class PositionsPanel(ListPanel[Holding | Subtotal]):
    name = "positions"
    title = "Positions"
    empty = "You have not traded yet."

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._greeks: dict[str, ShareGreeks | None] = {}
        self._columns = _LAYOUTS[0]
        self._totals: dict[str, ShareGreeks | None] = {}

    def items(self) -> list[Holding | Subtotal]:
        holdings = sorted(self.view.own.account.holdings, key=_underlying)
        groups = {symbol: list(group) for symbol, group in groupby(holdings, key=_underlying)}
        rows: list[Holding | Subtotal] = []
        for symbol, group in groups.items():
            if len(groups) > 1 and len(group) > 1:
                realised, still_open = sum(held.realised for held in group), sum(held.open for held in group)
                rows.append(Subtotal(stock(symbol), realised, still_open))
            rows += group
        return rows

    def identity(self, item: Holding | Subtotal) -> Hashable:
        return type(item), item.series.name

    def header(self, width: int) -> list[Line]:
        """The column names and the totals. Greeks do not add up across underlyings, so several have only money."""
        account = self.view.own.account
        if not account.holdings:
            return []
        each = self.view.own.greeks()
        self._greeks = {holding.series.name: greeks for holding, greeks in zip(account.holdings, each, strict=True)}
        self._totals = greeks_by_underlying(account, each)
        total, *others = self._totals.values()
        longest = max(_NAME_WIDTH, *(len(self.state.name(held.series.name)) for held in account.holdings))
        self._columns = next((one for one in _LAYOUTS if longest + sum(one.values()) < width), _LAYOUTS[-1])
        labels = "".join(label.rjust(size) for label, size in self._columns.items())
        totals = self._line(("all", "strong"), account, {} if others else _greek_cells(total), width - 1)
        return [[(labels.rjust(width), "dim")], [(" ", ""), *totals]]

    def row(self, item: Holding | Subtotal, width: int) -> list[Line]:
        name = item.series.name
        if isinstance(item, Subtotal):
            return [self._line((f"all {name}", "strong"), item, _greek_cells(self._totals.get(name)), width)]
        cells = _greek_cells(self._greeks.get(name)) | {
            "qty": (f"{item.qty:+}" if item.qty else "0", _role_of(item.qty)),
            "avg": (format_price(item.average and (item.average + PENNY // 2) // PENNY * PENNY), ""),
        }
        return [self._line((self.state.name(name), ""), item, cells, width)]

    def _line(self, name: Span, of: Account | Holding | Subtotal, cells: dict[str, Span], width: int) -> Line:
        cells = cells | {"realised": money(of.realised), "open": money(of.open), "P&L": money(of.realised + of.open)}
        line = fit([name], max(5, width - sum(self._columns.values())))
        for label, size in self._columns.items():
            text, role = cells.get(label, ("", ""))
            line.append((figure_cell(text, size), role))
        return line

    def foot(self, width: int) -> Line:
        account = self.view.own.account
        return [
            *([(f"+{self.unseen()} more  ", "dim")] if self.unseen() else []),
            ("fines ", "dim"),
            money(-account.fines),
            *([("  dividends and interest ", "dim"), money(account.carry)] if account.carry else []),
            ("  net P&L ", "dim"),
            money(account.net),
            (" (customers' fills included)" if self.view.rights.has_customers else "", "dim"),
        ]

    def choose(self, item: Holding | Subtotal) -> None:
        if item.series.name in self.view.books:
            self.state.ladders.open(item.series.name)


def _underlying(holding: Holding) -> str:
    return holding.series.underlying


def _greek_cells(greeks: ShareGreeks | None) -> dict[str, Span]:
    figures = ["-"] * len(ShareGreeks._fields) if greeks is None else [str(round(greek)) for greek in greeks]
    return {label: (figure, "dim") for label, figure in zip(ShareGreeks._fields, figures, strict=True)}
