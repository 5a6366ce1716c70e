"""A day from its opening to its close: the seat's P&L, or for a broker his score."""

from bisect import bisect_right

from floor.analysis.scoring.drill import FULL_MARKS
from floor.basics.times import format_clock
from floor.simulation.seats.debrief import DayReview
from screens.text import Line, Span, width_of
from screens.workspace.widgets.plot import MoneyAxis, braille_line, dot_row, label_row


def day_chart(day: DayReview, width: int, height: int) -> list[Line]:
    """The costly moments are numbered on its last row, among the times."""
    if len(day.chart) < 2:
        return [[("The day was too short for a chart.", "dim")]]
    times, rows = [point.at for point in day.chart], height - 1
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
    values = [figures[bisect_right(times, time) - 1] for time in dot_times]
    lines = []
    for y, row in enumerate(braille_line(values, least, most, rows)):
        line = list(edge[y])
        for x, cell in enumerate(row):
            if cell == " ":
                line.append(("┄" if y == level_row else " ", "faint"))
            else:
                line.append((cell, "bid" if values[2 * x + 1] >= good_from else "ask"))
        lines.append(line)

    labels: list[tuple[int, Span]] = []
    column = columns + 1
    for number, moment in sorted(enumerate(day.moments, 1), key=lambda numbered: -numbered[1].at):
        at_its_time = max(0, moment.at - first) * (columns - 1) // length
        column = max(0, min(at_its_time, column - 2))  # moments that are close together stand side by side
        labels.append((column, (str(number), "badge")))
    labels += [(0, (format_clock(first)[:5], "dim")), (columns, (format_clock(times[-1])[:5], "dim"))]
    under, _ = label_row(labels, columns)
    return [*lines, [(" " * indent, ""), *under]]
