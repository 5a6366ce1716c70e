"""The `Risk` panel: the whole position's P&L against the stock's price, and a grid of what could happen to it."""

from collections.abc import Iterator, Sequence
from typing import Final, NamedTuple

from floor.analysis.reports.chart import Chart
from floor.analysis.reports.pictures import day_and_month, risk_chart
from floor.analysis.valuation.scenarios import NOW, STOCK_MOVES, USUAL_REACH, Case, Horizon, Scenarios, worst
from floor.basics.prices import DOLLAR, PENNY, format_price, format_whole_dollars
from floor.simulation.seats import picture_words
from floor.simulation.seats.readings import Reading
from screens.text import Line, abreast, figure_within, padded, width_of, wrap
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Memo
from screens.workspace.widgets.picture_panel import PicturePanel
from screens.workspace.widgets.plot import legend, plot

_ROW_LABEL: Final = 7
_NARROWEST_CELL: Final = 7
_NOTES_WIDTH: Final = 46
_WIDEST_CELL: Final = 11
_ABREAST_FROM: Final = 72
_WIDE: Final = 90
_STACKED_FROM: Final = 11
_TALL: Final = 20
_A_WEEK: Final = 5
_HOLDINGS_A_SECOND: Final = 25
"""A position with more holdings than this is worked out less often than once a second."""


class _Figures(NamedTuple):
    position: Scenarios
    horizon: Horizon
    chart: Chart
    grid: list[list[Case]]


class RiskPanel(PicturePanel):
    name = "risk"

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._steps, self._reach = 0, USUAL_REACH
        self._holdings = 0
        self._size = (0, 0)
        self._worked_out = Memo(self._work_out)
        self._painted = Memo(self._paint)

    def choices(self) -> list[str]:
        return [] if self.view.rights.has_customers else self.view.pictures.held_underlyings

    @property
    def is_empty(self) -> bool:
        return not self.choices()

    @property
    def _figures(self) -> _Figures:
        moment = self.pacer.moment(max(1, self._holdings / _HOLDINGS_A_SECOND))
        return self._worked_out.given(moment, self.symbol, self.view.member, self._steps, self._reach)

    def _work_out(self) -> _Figures:
        position = self.view.pictures.scenarios(self.symbol)
        self._holdings, horizon = len(position), position.horizon(self._steps)
        return _Figures(
            position, horizon, risk_chart(position, horizon, self._reach), position.grid(horizon, self._reach)
        )

    def heading(self) -> Line:
        if self.is_empty:
            return [("Risk", "strong")]
        position, horizon, _, _ = self._figures
        later = f" {picture_words.when(horizon)}" if horizon.day else ""
        return [("Risk", "strong"), (f" {position.symbol}", "dim"), (later, "warn")]

    def foot(self, width: int) -> Line:
        if self.is_empty:
            return []
        figures = self._figures
        in_time = [("left right", "step a day")] if figures.position.expiry else []
        back = [("recentre", "now")] if figures.horizon.day else []
        return self.keys_or_legend(width, legend(figures.chart, width), *in_time, *back, ("up down", "range"))

    def lines(self, width: int, height: int) -> list[Line]:
        if self.is_empty:
            self.pacer.moment()
            return wrap(picture_words.why_no_risk(self.view, ""), width - 1, indent=1, role="dim")
        self._size = width, height
        return self._painted.given(self._figures, self._size)

    def _paint(self) -> list[Line]:
        (position, _, chart, grid), (width, height) = self._figures, self._size
        if not grid:
            return [[(f" {position.symbol} has no price yet.", "dim")], *plot(chart, width - 1, height - 1)]
        if 4 <= height < _TALL and width >= (_ABREAST_FROM if height < _STACKED_FROM else _WIDE):
            grid_width = min(width // 2, _ROW_LABEL + 7 * (_NARROWEST_CELL + 1))
            beside = [worst_line(position.symbol, worst(grid), grid_width), *[[]] * (height > 8)]
            beside += grid_lines(grid, grid_width, height - len(beside))
            return abreast(plot(chart, width - grid_width - 1, height), width - grid_width - 1, beside, gap=" ")
        under = [worst_line(position.symbol, worst(grid), width)]
        has_notes = height >= _TALL and width >= _WIDE + _NOTES_WIDTH // 3
        if height >= _STACKED_FROM:
            under += grid_lines(grid, width - (_NOTES_WIDTH if has_notes else 1), 7 if height >= _TALL else 4)
        if has_notes:
            edge = max(map(width_of, under)) + 4
            notes = [[], *(line for note in self._notes() for line in wrap(note, width - edge - 1))]
            under = abreast(under, edge, notes[:8])
        return [*padded(plot(chart, width - 1, height - len(under)), height - len(under)), *under]

    def _notes(self) -> Iterator[Line]:
        """The figures that a large panel has room for beside its grid."""
        position, horizon, chart, _ = self._figures
        for time in dict.fromkeys((NOW, horizon, position.expiry or NOW)):
            pnl = position.pnl([position.spot or 0], time)[0]
            label = f"{day_and_month(time.day)}, if the stock stays here " if time.day else "P&L now "
            yield [(label, "dim"), (format_whole_dollars(pnl, signed=True), "bid" if pnl >= 0 else "ask")]
        if evens := ", ".join(format_price(round(marker.x / PENNY) * PENNY) for marker in chart.markers):
            yield [("◆ ", "warn"), (f"Break-even{' at expiry' if position.expiry else ''} ", "dim"), (evens, "")]

    def act(self, action: str) -> bool:
        days = {"right": 1, "left": -1, "page-down": _A_WEEK, "page-up": -_A_WEEK}
        if action in days:
            most = self._figures.position.most_steps
            self._steps = max(0, min(most, min(most, self._steps) + days[action]))
        elif action in ("up", "down"):
            self._reach = max(0, min(len(STOCK_MOVES) - 1, self._reach + (-1 if action == "up" else 1)))
        elif action == "recentre":
            self._steps, self._reach = 0, USUAL_REACH
        elif action == "select":
            self.next_underlying()
        else:
            return False
        return True

    def reading(self) -> Reading:
        return picture_words.risk_reading(self.view, self.symbol, self._steps, self._reach)


def worst_line(symbol: str, case: Case, width: int) -> Line:
    """The worst case, in the longest form that fits."""
    if round(case.change / DOLLAR) >= 0:
        return [(" No case here loses money.", "good")]
    loss = format_whole_dollars(case.change, signed=True), "bad"
    move = f"{case.move:+g}%" if case.move else "still"
    long, short = (f", volatility {case.points:+}", f" vol {case.points:+}") if case.points else ("", "")
    forms: list[Line] = [
        [(" Worst case ", ""), loss, (f"  {symbol} {move}{long}", "dim")],
        [(" Worst ", ""), loss, (f" {symbol} {move}{short}", "dim")],
        [(" Worst ", ""), loss, (f" at {move}" if case.move else "", "dim")],
    ]
    return next((form for form in forms if width_of(form) <= width), forms[-1])


def grid_lines(grid: Sequence[Sequence[Case]], width: int, height: int) -> list[Line]:
    """The grid under its headings. Where it is too large, it keeps its worst case, its edges and its middle."""
    lowest = worst(grid)
    worst_row = next(y for y, row in enumerate(grid) if lowest in row)
    columns = _kept(len(grid[0]), grid[worst_row].index(lowest), (width - _ROW_LABEL) // _NARROWEST_CELL)
    rows = _kept(len(grid), worst_row, height - 1)
    cell = min(_WIDEST_CELL, (width - _ROW_LABEL) // len(columns))
    moves = "".join((f"{move:+g}%" if (move := grid[0][x].move) else "0%").rjust(cell) for x in columns)
    lines: list[Line] = [[(" stock".ljust(_ROW_LABEL), "dim"), (moves, "strong")]]
    for y in rows:
        points = grid[y][0].points
        line: Line = [
            ((" change" if len(grid) == 1 else f" vol {points:+}" if points else " vol  0").ljust(_ROW_LABEL), "dim")
        ]
        for case in (grid[y][x] for x in columns):
            dollars = round(case.change / DOLLAR)
            figure = figure_within(f"{dollars:+,}" if dollars else "0", cell - 1)
            if case is lowest and dollars < 0:
                line += [(" " * (cell - len(figure) - 1), ""), (f"▸{figure}", "alarm")]
            else:
                line.append((figure.rjust(cell), "bid" if dollars > 0 else "ask" if dollars else "dim"))
        lines.append(line)
    if len(lines) < height:
        lines.append([(" Dollars gained or lost from now on." if width > 36 else " Change in dollars.", "dim")])
    return lines


def _kept(count: int, needed: int, room: int) -> list[int]:
    """Which rows or columns to show: an odd number if it can be, and the same on each side of the middle."""
    middle = count // 2
    distances = dict.fromkeys((0, abs(needed - middle), *range(middle, 0, -1)))
    by_need = dict.fromkeys(middle + sign * distance for distance in distances for sign in (-1, 1))
    return sorted(list(by_need)[: room - 1 + room % 2]) if room >= 3 else [needed]
