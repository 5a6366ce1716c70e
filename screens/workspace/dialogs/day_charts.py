"""The debrief's two charts: the result beside the rivals', and the P&L with the moments that cost most."""

from bisect import bisect_right
from typing import Final

from floor.analysis.scoring.drill import FULL_MARKS
from floor.basics.times import played_by
from floor.simulation.seats.debrief import DayReview
from screens.text import Line, Span, width_of
from screens.workspace.widgets.plot import MoneyAxis, braille_line, dot_row, label_row, plot, rows_within

_TOO_SHORT: Final[list[Line]] = [[("The day was too short for a chart.", "dim")]]


def result_chart(day: DayReview, width: int, height: int) -> list[Line]:
    """The chart of each player's result, with their names in order at the right, near where their lines end."""
    chart, rows = day.result.chart, rows_within(height)
    if len(chart.points) < 2:
        return _TOO_SHORT
    _, up = chart.axes()
    names: dict[int, Span] = {}
    row = -1
    for place, curve in enumerate(sorted(chart.curves, key=lambda curve: -curve.points[-1][1])):
        wanted = dot_row(curve.points[-1][1], up.low, up.high, rows) // 4
        row = min(max(wanted, row + 1), rows - len(chart.curves) + place)
        names[row] = f" {curve.label}", curve.role
    lines = plot(chart, width - max(len(text) for text, _ in names.values()), height)
    return [[*line, names.get(y, ("", ""))] for y, line in enumerate(lines)]


def profit_chart(day: DayReview, width: int, height: int) -> list[Line]:
    """A chart of the day's P&L, or of the score if the seat has no P&L. The last row numbers the costly moments."""
    if len(day.chart) < 2:
        return _TOO_SHORT
    times, rows = [played_by(point.at, day.evenings) for point in day.chart], height - 1
    if day.profit is None:
        figures = [point.score for point in day.chart]
        least, most, good_from = 0, FULL_MARKS, day.score.pass_mark
        level_row = dot_row(good_from, least, most, rows) // 4
        names = {0: f"score {most}", level_row: f"pass {good_from}", rows - 1: "0"}
        edge: list[Line] = [
            [(f"{names.get(y, ''):>9}", "dim"), ("┤" if y in names else "│", "faint")] for y in range(rows)
        ]
    else:
        figures = [point.profit for point in day.chart]
        axis = MoneyAxis(min(figures), max(figures), rows)
        least, most, good_from, level_row = axis.least, axis.most, 0, axis.zero_row
        edge = [axis.label(y) for y in range(rows)]

    indent = width_of(edge[0])
    columns, first, length = width - indent, times[0], max(1, times[-1] - times[0])
    dot_times = (first + length * x // (2 * columns - 1) for x in range(2 * columns))
    nights = {(played_by(evening, day.evenings) - first) * (columns - 1) // length for evening in day.evenings}
    values = [figures[bisect_right(times, time) - 1] for time in dot_times]
    lines = []
    for y, row in enumerate(braille_line(values, least, most, rows)):
        line = list(edge[y])
        for x, cell in enumerate(row):
            if cell == " ":
                line.append(("┊" if x in nights else "┄" if y == level_row else " ", "faint"))
            else:
                line.append((cell, "bid" if values[2 * x + 1] >= good_from else "ask"))
        lines.append(line)

    labels: list[tuple[int, Span]] = []
    column = columns + 1
    for number, moment in sorted(enumerate(day.moments, 1), key=lambda numbered: -numbered[1].at):
        at_its_time = max(0, played_by(moment.at, day.evenings) - first) * (columns - 1) // length
        column = max(0, min(at_its_time, column - 2))  # moments that are close together stand side by side
        labels.append((column, (str(number), "badge")))
    began, ended = day.chart[0].at, day.chart[-1].at
    labels += [(x, (day.when(time)[:-3], "dim")) for x, time in ((0, began), (columns, ended))]
    under, _ = label_row(labels, columns)
    return [*lines, [(" " * indent, ""), *under]]
