"""Paints a `Chart` in braille dots, two across and four down in each character, with its axes and its legend."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Final

from floor.analysis.reports.chart import Axis, Chart, Curve
from floor.basics.prices import format_whole_dollars
from screens.text import Line, Span, figure_within, joined

_BLANK: Final = 0x2800
_DOTS: Final = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))
_COLUMNS_FOR_A_LABEL: Final = 9
_COLUMNS_FOR_A_TIME: Final = 13
_TOGETHER: Final = {"△▽": "◇", "▽△": "◇"}
"""What two markers become when they fall in one cell."""
_ROWS_FOR_A_RULED_AXIS: Final = 10
_NARROW: Final = 40


def plot(chart: Chart, width: int, height: int) -> list[Line]:
    """A chart with labelled axes, in exactly `height` lines. There are none if it has no points, or no room."""
    if not chart.points or height < 2 or width < 12:
        return []
    across, up = chart.axes()
    is_ruled = height >= _ROWS_FOR_A_RULED_AXIS
    rows = rows_within(height)
    edge = _left_edge(up, rows, 5 if width < _NARROW else 11)
    indent = len(edge[0][0][0])
    canvas = _Canvas(across, up, width - indent - 1, rows)

    uprights = [one for one in (*chart.uprights, *across.breaks()) if 0 <= across.share(one.x) <= 1]
    if chart.y_unit == "money":
        canvas.rule_across(0)
    for upright in reversed(uprights):
        canvas.rule_down(upright.x, upright.role)
    for curve in reversed(chart.curves):
        canvas.trace(curve)
    for marker in reversed(chart.markers):
        canvas.put(marker.x, marker.y, (marker.symbol, marker.role))

    ticks = across.ticks(canvas.columns // (_COLUMNS_FOR_A_TIME if chart.x_unit == "time" else _COLUMNS_FOR_A_LABEL))
    named = [(one.x, one.label, "dim" if one.role == "faint" else one.role) for one in uprights if one.label]
    named += [(x, label, "dim") for x, label in ticks]
    labels = [(max(0, canvas.column(x) - len(text) // 2), (text, role)) for x, text, role in named]
    lines = [[*left, *row] for left, row in zip(edge, canvas.lines(), strict=True)]
    under, left_out = label_row(labels, canvas.columns)
    if is_ruled:
        ticked = {canvas.column(x) for (x, _, _), label in zip(named, labels, strict=True) if label not in left_out}
        rule = "".join("┬" if column in ticked else "─" for column in range(canvas.columns))
        lines.append([(" " * indent, ""), (f"└{rule}", "faint")])
    return [*lines, [(" " * (indent + 1), ""), *under]]


def rows_within(height: int) -> int:
    """How many of a chart's lines lie above its horizontal axis."""
    return height - 1 - (height >= _ROWS_FOR_A_RULED_AXIS)


def legend(chart: Chart, width: int) -> Line:
    """What each labelled curve and marker stands for, as many as fit. A label can lose what follows its comma."""
    keys = {curve.label: ("···" if curve.dotted else "──", curve.role) for curve in chart.curves if curve.points}
    keys |= {marker.label: (marker.symbol, marker.role) for marker in chart.labelled_markers}
    keys.pop("", None)
    is_tight = sum(len(symbol) + len(label) + 3 for label, (symbol, _) in keys.items()) - 2 > width
    labels = (label.partition(",")[0] if is_tight else label for label in keys)
    return joined(
        ([key, (f" {label}", "dim")] for label, key in zip(labels, keys.values(), strict=True)), ("  ", ""), width
    )


def _left_edge(axis: Axis, rows: int, widest: int) -> list[Line]:
    """The vertical axis. Where two labels fall on one row, the one further from zero is kept."""
    ticks = sorted(axis.ticks(min(2 * rows // 5, 3 + rows // 5)), key=lambda tick: abs(tick[0]))
    labels = {dot_row(value, axis.low, axis.high, rows) // 4: figure_within(text, widest) for value, text in ticks}
    width = max(map(len, labels.values()))
    return [[(labels.get(y, "").rjust(width), "dim"), ("┤" if y in labels else "│", "faint")] for y in range(rows)]


class _Canvas:
    """The characters inside a chart's axes. Each thing that is drawn covers what was there, but dots add up."""

    def __init__(self, across: Axis, up: Axis, columns: int, rows: int) -> None:
        self.columns = columns
        self._across, self._up, self._rows = across, up, rows
        self._cells: list[list[Span]] = [[(" ", "")] * columns for _ in range(rows)]
        self._dots: dict[tuple[int, int], int] = {}

    def column(self, x: float) -> int:
        return self._dot_column(x) // 2

    def _dot_column(self, x: float) -> int:
        return round(self._across.share(x) * (2 * self.columns - 1))

    def _dot_row(self, y: float) -> int:
        return dot_row(y, self._up.low, self._up.high, self._rows)

    def rule_across(self, y: float) -> None:
        self._cells[self._dot_row(y) // 4] = [("┄", "faint")] * self.columns

    def rule_down(self, x: float, role: str) -> None:
        column = self.column(x)
        for row in self._cells:
            row[column] = "┊", role

    def put(self, x: float, y: float, span: Span) -> None:
        """Write some text with its middle at a point."""
        text, role = span
        if self._up.low <= y <= self._up.high and len(text) <= self.columns:
            row = self._cells[self._dot_row(y) // 4]
            start = max(0, min(self.column(x) - len(text) // 2, self.columns - len(text)))
            together = _TOGETHER.get(row[start][0] + text)
            row[start : start + len(text)] = [(together, "")] if together else [(letter, role) for letter in text]

    def trace(self, curve: Curve) -> None:
        zero = self._dot_row(0)
        for count, (x, y) in enumerate(self._path(curve)):
            if 0 <= y < 4 * self._rows and not (curve.dotted and count % 2):
                cell = x // 2, y // 4
                dots = self._dots[cell] = self._dots.get(cell, 0) | _DOTS[x % 2][y % 4]
                role = curve.role_below_zero if curve.role_below_zero and y > zero else curve.role
                self._cells[y // 4][x // 2] = chr(_BLANK + dots), role

    def _path(self, curve: Curve) -> Iterator[tuple[int, int]]:
        """Every dot along a curve, in order."""
        corners = [(self._dot_column(x), self._dot_row(y)) for x, y in curve.points]
        yield from corners[:1]
        for (x, y), (next_x, next_y) in pairwise(corners):
            steps = min(max(abs(next_x - x), abs(next_y - y)), 8 * (self.columns + self._rows))
            for step in range(1, steps + 1):
                yield x + round((next_x - x) * step / steps), y + round((next_y - y) * step / steps)

    def lines(self) -> list[Line]:
        return [
            [("".join(text for text, _ in run), role) for role, run in groupby(row, key=lambda span: span[1])]
            for row in self._cells
        ]


def dot_row(value: float, low: float, high: float, height: int) -> int:
    """How far from the top a value falls, in dots."""
    return round((high - value) / (high - low) * (4 * height - 1)) if high > low else 2 * height


def braille_line(values: Sequence[float], low: float, high: float, height: int) -> list[str]:
    """One dot column for each value, joined up. Empty cells are spaces."""
    grid = [[0] * ((len(values) + 1) // 2) for _ in range(height)]
    rows = [dot_row(value, low, high, height) for value in values]
    for x, row in enumerate(rows):
        before = rows[max(0, x - 1)]
        for y in range(min(row, before + 1), max(row, before - 1) + 1):
            grid[y // 4][x // 2] |= _DOTS[x % 2][y % 4]
    return ["".join(chr(_BLANK + dots) if dots else " " for dots in line) for line in grid]


class MoneyAxis:
    """The left edge of a chart of gain and loss: its highest and lowest amounts, and zero."""

    def __init__(self, least: int, most: int, height: int) -> None:
        self.least, self.most = min(0, least), max(0, most)
        self.zero_row = dot_row(0, self.least, self.most, height) // 4
        amounts = {self.zero_row: 0}
        for row, amount in ((0, self.most), (height - 1, self.least)):
            if amount:
                amounts[row] = amount
        self._labels = {row: format_whole_dollars(amount, signed=True) for row, amount in amounts.items()}
        self.width = max(map(len, self._labels.values())) + 1

    def within(self, amount: int) -> int:
        return max(self.least, min(self.most, amount))

    def label(self, row: int) -> Line:
        text = self._labels.get(row, "")
        return [(text.rjust(self.width - 1), "dim"), ("┤" if text else "│", "faint")]


def label_row(labels: list[tuple[int, Span]], width: int) -> tuple[Line, list[tuple[int, Span]]]:
    """Labels that begin at their columns, the first having first claim, and those that found no room."""
    placed: list[tuple[int, Span]] = []
    left_out = []
    for column, (text, role) in labels:
        start = min(column, width - len(text))
        if start >= 0 and all(start > at + len(other) or at > start + len(text) for at, (other, _) in placed):
            placed.append((start, (text, role)))
        else:
            left_out.append((column, (text, role)))
    line: Line = []
    end = 0
    for start, (text, role) in sorted(placed):
        line += [(" " * (start - end), ""), (text, role)]
        end = start + len(text)
    return line, left_out
