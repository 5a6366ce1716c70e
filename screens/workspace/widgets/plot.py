"""A line graph in braille dots, two across and four down in each character, and its axes."""

from collections.abc import Sequence
from typing import Final

from floor.basics.prices import format_whole_dollars
from screens.text import Line, Span

_BLANK: Final = 0x2800
_DOTS: Final = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))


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
