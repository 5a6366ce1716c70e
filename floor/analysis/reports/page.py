"""Reports as one HTML page that needs no other file and runs no script."""

from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from typing import Final

from floor.analysis.reports.model import Cell, FileReports, Histogram, Report, Table

_HEAD: Final = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title} · Floor</title>
<style>
{style}</style>
</head>
<body>"""
_UNBROKEN: Final = 12
"""A cell of more characters than this may wrap."""


def to_html(reports_by_file: Sequence[FileReports]) -> str:
    style = files("floor.analysis.reports").joinpath("page.css").read_text(encoding="utf-8")
    parts = [_HEAD.format(title=escape(reports_by_file[0].title), style=style)]
    anchored = {f"part{number}": file_reports for number, file_reports in enumerate(reports_by_file, 1)}
    titles = {anchor: file_reports.title for anchor, file_reports in anchored.items() if file_reports.file is not None}
    for anchor, file_reports in anchored.items():
        if len(anchored) > 1 and anchor == next(iter(titles), None):  # what concerns the whole class comes first
            parts.append(_links(titles))
        parts += _article(file_reports, anchor)
    return "\n".join([*parts, "</body>", "</html>", ""])


def _links(titles: dict[str, str]) -> str:
    return "<nav>" + "".join(f'<a href="#{anchor}">{escape(title)}</a>' for anchor, title in titles.items()) + "</nav>"


def _article(file_reports: FileReports, anchor: str) -> Iterator[str]:
    yield f'<article id="{anchor}">'
    yield f'<header><p class="brand">Floor report</p><h1>{escape(file_reports.title)}</h1>'
    yield f'<p class="file">{escape(file_reports.file or "")}</p></header>'
    if len(file_reports.reports) > 1:
        yield _links({f"{anchor}-{report.name}": report.title for report in file_reports.reports})
    for report in file_reports.reports:
        yield f'<section id="{anchor}-{report.name}" class="{report.name}">'
        if report.title != file_reports.title:
            yield f"<h2>{escape(report.title)}</h2>"
        yield from _report(report)
        yield "</section>"
    yield "</article>"


def _report(report: Report) -> Iterator[str]:
    for finding in report.findings:
        yield f'<p class="finding {finding.tone}">{escape(finding.shown)}</p>'
    if figures := {label: cell for label, cell in report.figures.items() if cell.shown}:
        yield "<dl>"
        for label, cell in figures.items():
            yield f'<div><dt>{escape(label)}</dt><dd class="{cell.tone}">{escape(cell.shown)}</dd></div>'
        yield "</dl>"
    if report.histogram:
        yield from _histogram(report.histogram)
    for table in report.tables:
        if table.rows:
            yield "" if table.title == report.title else f"<h3>{escape(table.title)}</h3>"
            yield from _table(table)
    for note in report.notes:
        yield f'<p class="note">{escape(note)}</p>'


def _histogram(histogram: Histogram) -> Iterator[str]:
    yield f'<h3>{escape(histogram.title)}</h3><ol class="histogram">'
    for label, cell, share in histogram.shares():
        yield (
            f'<li class="{cell.tone}"><b>{cell.shown}</b><i style="height:{7 * share:.2f}rem"></i>'
            f"<span>{escape(label)}</span></li>"
        )
    yield "</ol>"


def _table(table: Table) -> Iterator[str]:
    columns: dict[int, str] = {}  # each with its CSS class
    asides = []
    for column in table.filled(table.rows):
        if table.headings[column] in table.asides:
            asides.append(column)
        else:
            columns[column] = "number" if table.is_numeric(column) else "words"
    headings = (f'<th class="{kind}">{escape(table.headings[column])}</th>' for column, kind in columns.items())
    yield f'<div class="scroll"><table><thead><tr>{"".join(headings)}</tr></thead><tbody>'
    for row in table.rows:
        yield f"<tr>{''.join(_cell(row[column], kind) for column, kind in columns.items())}</tr>"
        for aside in (row[column] for column in asides if row[column].shown):
            yield f'<tr class="aside"><td colspan="{len(columns)}" class="{aside.tone}">{escape(aside.shown)}</td></tr>'
    yield "</tbody></table></div>"


def _cell(cell: Cell, kind: str) -> str:
    classes = [kind]
    if len(cell.shown) > _UNBROKEN and not cell.is_number:
        classes.append("wraps")
    if cell.tone != "plain":
        classes.append(cell.tone)
    shown = f'<a href="{escape(cell.link)}">{escape(cell.shown)}</a>' if cell.link else escape(cell.shown)
    return f'<td class="{" ".join(classes)}">{shown}</td>'
