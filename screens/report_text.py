"""Reports as lines of text that fit a width. The command line and the app each colour them in their own way."""

from collections.abc import Iterator, Sequence
from typing import Final, Literal, TypeAlias

from rich.cells import cell_len, chop_cells

from floor.reports.model import Cell, Histogram, Report, Table, Tone, counted

Role: TypeAlias = Tone | Literal["title", "heading", "bar"]
Piece: TypeAlias = tuple[str, Role]
Line: TypeAlias = list[Piece]

NARROWEST: Final = 20
LONGEST_BAR: Final = 40


def report_lines(report: Report, width: int, *, most_rows: int | None = None) -> list[Line]:
    """No line is wider than `width`, which is taken as at least NARROWEST. A long table shows `most_rows`."""
    width = max(width, NARROWEST)
    blocks = [
        [line for finding in report.findings for line in paragraph(finding.shown, finding.tone, width)],
        _pairs([(label, cell) for label, cell in report.figures.items() if cell.shown], width),
        list(_histogram(report.histogram, width)) if report.histogram else [],
        *(_titled_table(table, report, width, most_rows) for table in report.tables if table.rows),
        *(paragraph(note, "dim", width) for note in report.notes),
    ]
    lines = [*paragraph(report.title, "title", width), [("─" * width, "dim")]]
    for block in filter(None, blocks):
        lines += [*block, []]
    return lines[:-1]


def paragraph(words: str, role: Role, width: int, indent: int = 0) -> list[Line]:
    return [[(" " * indent + line, role)] for line in wrap(words, width - indent)]


def wrap(words: str, width: int) -> list[str]:
    """Measured in terminal cells, of which some characters take two."""
    lines: list[str] = []
    for part in (part for word in words.split() for part in chop_cells(word, width)):
        if lines and cell_len(lines[-1]) + 1 + cell_len(part) <= width:
            lines[-1] += f" {part}"
        else:
            lines.append(part)
    return lines


def _pairs(pairs: Sequence[tuple[str, Cell]], width: int, indent: int = 0) -> list[Line]:
    """Labelled values, as many to a line as fit."""
    lines: list[Line] = []
    room = 0
    for label, cell in pairs:
        needed = cell_len(f"{label}: {cell.shown}")
        pieces: Line = [(f"{label}: ", "dim"), (cell.shown, cell.tone)]
        if needed + 3 <= room:
            lines[-1] += [("   ", "plain"), *pieces]
            room -= needed + 3
        elif needed <= width - indent:
            lines.append([(" " * indent, "plain"), *pieces])
            room = width - indent - needed
        else:
            lines += paragraph(f"{label}: {cell.shown}", cell.tone, width, indent)
            room = 0
    return lines


def _histogram(histogram: Histogram, width: int) -> Iterator[Line]:
    yield from paragraph(histogram.title, "heading", width)
    labels, counts = max(map(len, histogram.bars)), max(len(cell.shown) for cell in histogram.bars.values())
    room = min(LONGEST_BAR, width - labels - counts - 3)
    for label, cell, share in histogram.shares():
        bar = " " + "█" * max(1, round(share * room)) if share and room > 0 else ""
        tally = (f"{cell.shown:>{counts}}", cell.tone)
        yield [(f"{label:>{labels}}  ", "dim"), tally, (bar, "bad" if cell.tone == "bad" else "bar")]


def _titled_table(table: Table, report: Report, width: int, most_rows: int | None) -> list[Line]:
    title = [] if table.title == report.title else paragraph(table.title, "heading", width)
    hidden = 0 if most_rows is None else max(0, len(table.rows) - most_rows)
    rows = table.rows[hidden:] if table.in_time_order else table.rows[:most_rows]
    left_out = f"… and {counted(hidden, 'earlier row' if table.in_time_order else 'more row')}" if hidden else ""
    return [*title, *table_lines(table, rows, width), *paragraph(left_out, "dim", width)]


def table_lines(table: Table, rows: Sequence[Sequence[Cell]], width: int) -> Iterator[Line]:
    """The columns that fit, in a grid. What a row has in the others goes beneath it."""
    widths = {
        column: max(cell_len(heading), longest)
        for column, heading in enumerate(table.headings)
        if (longest := max((cell_len(row[column].shown) for row in rows), default=0))
    }
    if _needed(widths, 1) > width:
        widths = {column: size for column, size in widths.items() if table.headings[column] not in table.spare}
    beneath: list[int] = []
    while _needed(widths, 1) > width:
        beneath.insert(0, widths.popitem()[0])
    gap = " " * (2 if _needed(widths, 2) <= width else 1)
    numeric = {column for column in widths if table.is_numeric(column)}

    def grid_line(pieces: Sequence[Piece]) -> Line:
        line: Line = []
        for (column, size), (words, role) in zip(widths.items(), pieces, strict=True):
            padding = " " * (size - cell_len(words))
            line.append(((padding + words if column in numeric else words + padding) + gap, role))
        return trimmed(line)

    yield grid_line([(table.headings[column], "dim") for column in widths])
    for row in rows:
        yield grid_line([(row[column].shown, row[column].tone) for column in widths])
        yield from _pairs([(table.headings[column], row[column]) for column in beneath if row[column].shown], width, 2)


def _needed(widths: dict[int, int], gap: int) -> int:
    return sum(widths.values()) + gap * (len(widths) - 1)


def trimmed(line: Line) -> Line:
    while line and not line[-1][0].strip():
        line.pop()
    return [*line[:-1], (line[-1][0].rstrip(), line[-1][1])] if line else []
