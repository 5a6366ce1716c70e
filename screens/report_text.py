"""Reports as lines of text that fit a width. The command line and the app each colour them in their own way."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Final, Literal, TypeAlias

from rich.cells import cell_len

from floor.analysis.reports.comparison import ComparedCommand, Comparison
from floor.analysis.reports.model import Cell, FileReports, Histogram, Report, Table, Tone, counted, text
from floor.basics.times import format_time
from screens.text import plain, wrap

Role: TypeAlias = Tone | Literal["title", "heading", "bar"]
Piece: TypeAlias = tuple[str, Role]
Line: TypeAlias = list[Piece]

NARROWEST: Final = 20
LONGEST_BAR: Final = 40
_DIVIDER: Final = " │ "
_NARROW_COLUMN: Final = 18  # the least that an ordinary column is wrapped to
_PROSE: Final = 40  # a column this wide is taken to hold sentences
_PROSE_COLUMN: Final = 28  # the least that such a column is wrapped to


def report_lines(report: Report, width: int, *, most_rows: int | None = None) -> list[Line]:
    """One report as lines no wider than `width`, or NARROWEST if that is more. A long table shows `most_rows`."""
    width = max(width, NARROWEST)
    blocks: list[list[Line]] = [
        [line for finding in report.findings for line in _paragraph(finding.shown, finding.tone, width)],
        _pairs([(label, cell) for label, cell in report.figures.items() if cell.shown], width),
        list(_histogram(report.histogram, width)) if report.histogram else [],
        *(_titled_table(table, report, width, most_rows) for table in report.tables if table.rows),
        *(_paragraph(note, "dim", width) for note in report.notes),
    ]
    lines: list[Line] = [*_paragraph(report.title, "title", width), [("─" * width, "dim")]]
    for block in filter(None, blocks):
        lines += [*block, []]
    return lines[:-1]


def file_report_lines(file_reports: FileReports, width: int) -> Iterator[Line]:
    width = max(width, NARROWEST)
    if file_reports.file is not None:
        yield [("═" * width, "dim")]
        yield from _paragraph(file_reports.title, "title", width)
        yield from _paragraph(file_reports.file, "dim", width)
        yield [("═" * width, "dim")]
        yield []
    for report in file_reports.reports:
        yield from report_lines(report, width)
        yield []


def _paragraph(words: str, role: Role, width: int, indent: int = 0) -> list[Line]:
    return [[(" " * indent + line, role)] for line in _wrap(words, width - indent)]


def _wrap(words: str, width: int) -> list[str]:
    """Break text into lines of `width` terminal cells. Some characters take two cells."""
    if cell_len(words) <= width:
        return [words] if words else []
    return [plain(line) for line in wrap(" ".join(words.split()), width) if plain(line)]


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
            lines += _paragraph(f"{label}: {cell.shown}", cell.tone, width, indent)
            room = 0
    return lines


def _histogram(histogram: Histogram, width: int) -> Iterator[Line]:
    yield from _paragraph(histogram.title, "heading", width)
    label_width = max(map(len, histogram.bars))
    count_width = max(len(cell.shown) for cell in histogram.bars.values())
    room = min(LONGEST_BAR, width - label_width - count_width - 3)
    for label, cell, share in histogram.shares():
        bar = " " + "█" * max(1, round(share * room)) if share and room > 0 else ""
        tally = (f"{cell.shown:>{count_width}}", cell.tone)
        yield [(f"{label:>{label_width}}  ", "dim"), tally, (bar, "bad" if cell.tone == "bad" else "bar")]


def _titled_table(table: Table, report: Report, width: int, most_rows: int | None) -> list[Line]:
    title = [] if table.title == report.title else _paragraph(table.title, "heading", width)
    hidden = 0 if most_rows is None else max(0, len(table.rows) - most_rows)
    rows = table.rows[hidden:] if table.in_time_order else table.rows[:most_rows]
    noun = "earlier row" if table.in_time_order else "more row"
    left_out = f"… and {counted(hidden, noun)}" if hidden else ""
    return [*title, *_table_lines(table, rows, width), *_paragraph(left_out, "dim", width)]


def _table_lines(table: Table, rows: Sequence[Sequence[Cell]], width: int) -> Iterator[Line]:
    """The columns that fit, in a grid. What a row has in the others goes beneath it."""
    widths, beneath = _layout(table, rows, width)
    gap = " " * (2 if _needed(widths, 2) <= width else 1)
    numeric = {column for column in widths if table.is_numeric(column)}

    def grid(row: Sequence[Cell]) -> Iterator[Line]:
        for parts in zip_longest(*(_wrap(row[column].shown, size) for column, size in widths.items()), fillvalue=""):
            line: Line = []
            for (column, size), words in zip(widths.items(), parts, strict=True):
                padding = " " * (size - cell_len(words))
                aligned = padding + words if column in numeric else words + padding
                line.append((aligned + gap, row[column].tone))
            yield _trimmed(line)

    yield from grid([text(heading, "dim") for heading in table.headings])
    for row in rows:
        yield from grid(row)
        yield from _pairs([(table.headings[column], row[column]) for column in beneath if row[column].shown], width, 2)


def _layout(table: Table, rows: Sequence[Sequence[Cell]], width: int) -> tuple[dict[int, int], list[int]]:
    """The width of each column in the grid, and the columns that do not fit. An empty one is left out."""
    wanted = {
        column: max(len(table.headings[column]), *(cell_len(row[column].shown) for row in rows))
        for column in table.filled(rows)
    }
    asides = [column for column in wanted if table.headings[column] in table.asides]
    wanted = {column: size for column, size in wanted.items() if column not in asides}
    if _needed(wanted, 1) > width:
        wanted = {column: size for column, size in wanted.items() if table.headings[column] not in table.spare}
    # Start from each column's least width, and move columns out from the right until the rest fit.
    widths = {column: _least_width(size) for column, size in wanted.items()}
    beneath: list[int] = []
    while _needed(widths, 1) > width:
        beneath.insert(0, widths.popitem()[0])
    gap = 1 if _needed(wanted, 1) <= width or _needed(widths, 2) > width else 2
    # Give out the room that is left, to the narrowest columns first.
    for column in sorted(widths, key=wanted.__getitem__):
        widths[column] = min(wanted[column], widths[column] + width - _needed(widths, gap))
    return widths, [*asides, *beneath]


def _least_width(wanted: int) -> int:
    return _PROSE_COLUMN if wanted >= _PROSE else min(wanted, _NARROW_COLUMN)


def _needed(widths: dict[int, int], gap: int) -> int:
    return sum(widths.values()) + gap * (len(widths) - 1)


def _trimmed(line: Line) -> Line:
    while line and not line[-1][0].strip():
        line.pop()
    if not line:
        return []
    words, role = line[-1]
    return [*line[:-1], (words.rstrip(), role)]


def comparison_lines(comparison: Comparison, width: int) -> Iterator[Line]:
    width = max(width, NARROWEST)
    for moment in comparison.moments:
        yield from _moment(moment, comparison.venues, width)
        yield []
    yield from _table_lines(comparison.totals, comparison.totals.rows, width)
    yield []
    yield from _paragraph(comparison.verdict, "title", width)
    for venue, paragraphs in comparison.reasons.items():
        yield []
        yield from _paragraph(venue, "bar", width)
        for words in paragraphs:
            yield from _paragraph(words.shown, words.tone, width, 2)


def _moment(moment: ComparedCommand, venues: Sequence[str], width: int) -> Iterator[Line]:
    """One command's outcomes on each venue: side by side, or one under another if the columns would be too narrow."""
    sign = "≠" if moment.differs else "="
    heading = f"{sign} line {moment.line}: {moment.command}"
    yield from _paragraph(heading, "heading" if moment.differs else "dim", width)
    room = (width - 2 - len(_DIVIDER) * (len(venues) - 1)) // len(venues)
    if not moment.differs and all(outcomes == moment.outcomes[0] for outcomes in moment.outcomes):
        yield from _indented(_column("every venue", moment, 0, width - 2))
    elif room < NARROWEST:
        for place, venue in enumerate(venues):
            yield from _indented(_column(venue, moment, place, width - 2))
    else:
        columns = [_column(venue, moment, place, room) for place, venue in enumerate(venues)]
        blank: Piece = ("", "plain")
        for pieces in zip_longest(*columns, fillvalue=blank):
            line: Line = [("  ", "plain")]
            for words, role in pieces:
                line += [(words + " " * (room - cell_len(words)), role), (_DIVIDER, "dim")]
            yield _trimmed(line[:-1])


def _column(venue: str, moment: ComparedCommand, place: int, width: int) -> list[Piece]:
    parts: list[Piece] = [(venue, "bar")]
    time = None
    for outcome in moment.outcomes[place]:
        if outcome.at != time:
            time = outcome.at
            parts.append((format_time(time), "dim"))
        parts.append((outcome.words.shown, outcome.words.tone))
    if time is None:
        parts.append(("nothing", "dim"))
    pieces: list[Piece] = []
    for words, role in parts:
        indent = ""
        for line in _wrap(words, width - 1):
            pieces.append((indent + line, role))
            indent = " "
    return pieces


def _indented(pieces: list[Piece]) -> list[Line]:
    return [[(f"  {words}", role)] for words, role in pieces]
