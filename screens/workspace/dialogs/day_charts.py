"""The debrief's two charts: the result beside the rivals', and the P&L with the moments that cost most."""

from bisect import bisect_right
from typing import Final

from floor.analysis.scoring.drill import FULL_MARKS
from floor.basics.prices import format_whole_dollars
from floor.basics.times import played_by
from floor.simulation.seats.debrief import DayReview
from floor.simulation.seats.result_review import PlayersResult
from screens.text import Line, Span, width_of
from screens.workspace.widgets.plot import MoneyAxis, braille_line, dot_row, label_row

_TOO_SHORT: Final[list[Line]] = [[("The day was too short for a chart.", "dim")]]
_COLOURS: Final = {"expert": "good", "competent": "accent", "novice": "dim"}
_OWN_COLOUR: Final = "mine"


def result_chart(day: DayReview, width: int, height: int) -> list[Line]:
    """Each player's result through the day, named where its line ends. The person's own lies on top."""
    players = [player for player in (day.result.own, *reversed(day.result.rivals)) if len(player.curve) > 1]
    if not players or not day.chart:
        return _TOO_SHORT
    rows, amounts = height - 1, [amount for player in players for amount in player.curve]
    axis = MoneyAxis(min(amounts), max(amounts), rows)
    names = _names_by_row(players, axis, rows)
    columns = width - axis.width - max(len(text) for text, _ in names.values())
    steps = max(len(player.curve) for player in players) - 1
    drawn = [
        braille_line(_spread_out(player.curve, steps, 2 * columns), axis.least, axis.most, rows) for player in players
    ]
    lines: list[Line] = []
    for y in range(rows):
        ground: Span = ("┄" if y == axis.zero_row else " ", "faint")
        layers = [(one[y].ljust(columns), _colour(player)) for one, player in zip(drawn, players, strict=True)]
        dots = (next(((row[x], colour) for row, colour in layers if row[x] != " "), ground) for x in range(columns))
        lines.append([*axis.label(y), *dots, names.get(y, ("", ""))])
    own_end = columns * (len(day.result.own.curve) - 1) // steps
    ends = ((0, day.chart[0].at), (own_end, day.chart[-1].at))
    under, _ = label_row([(x, (day.when(time).removesuffix(":00"), "dim")) for x, time in ends], columns)
    return [*lines, [(" " * axis.width, ""), *under]]


def _colour(player: PlayersResult) -> str:
    return _COLOURS.get(player.name, _OWN_COLOUR)


def _spread_out(curve: tuple[int, ...], steps: int, dots: int) -> list[float]:
    """A curve's value at each dot, where so many steps fill the chart. A day that ended early stops short."""
    values = []
    for dot in range(dots):
        step, rest = divmod(dot * steps, dots - 1)
        if step + bool(rest) < len(curve):
            values.append(curve[step] + (curve[step + bool(rest)] - curve[step]) * rest / (dots - 1))
    return values


def _names_by_row(players: list[PlayersResult], axis: MoneyAxis, rows: int) -> dict[int, Span]:
    """Each player's name and result, in order, on a row of its own near the end of their line."""
    names: dict[int, Span] = {}
    row = -1
    for place, player in enumerate(sorted(players, key=lambda player: -player.result)):
        wanted = dot_row(axis.within(player.result), axis.least, axis.most, rows) // 4
        row = min(max(wanted, row + 1), rows - len(players) + place)
        names[row] = f" {player.name} {format_whole_dollars(player.result, signed=True)}", _colour(player)
    return names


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
