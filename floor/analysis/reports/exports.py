"""Reports for other programs: JSON and CSV."""

import csv
import io
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, Final

from msgspec import json

from floor.analysis.reports.model import Cell, FileReports, Report, Table, key, text, to_the_cent
from floor.basics.prices import DOLLAR, format_price

_ENCODER: Final = json.Encoder(decimal_format="number")
_STARTS_A_FORMULA: Final = ("=", "+", "-", "@")


def to_json(reports_by_file: Sequence[FileReports]) -> str:
    """Write reports as JSON: those on each file under `files`, and beside that those that draw on all files."""
    document: dict[str, Any] = {"files": []}
    for file_reports in reports_by_file:
        reports = {report.name: _report_record(report) for report in file_reports.reports}
        if file_reports.file is None:
            document |= reports
        else:
            document["files"].append({"file": file_reports.file, "title": file_reports.title, **reports})
    return json.format(_ENCODER.encode(document)).decode() + "\n"


def _report_record(report: Report) -> dict[str, Any]:
    record: dict[str, Any] = {
        "title": report.title,
        "findings": [finding.value for finding in report.findings],
        "figures": {key(label): cell.value for label, cell in report.figures.items()},
        "tables": {key(table.title): _records(table) for table in report.tables},
        "notes": report.notes,
    }
    if report.histogram:
        record["histogram"] = {label: cell.value for label, cell in report.histogram.bars.items()}
    return record


def _records(table: Table) -> list[dict[str, object]]:
    keys = list(map(key, table.headings))
    return [{name: cell.value for name, cell in zip(keys, row, strict=True)} for row in table.rows]


def to_csv(reports_by_file: Sequence[FileReports]) -> str:
    """Write reports as CSV: a block for each table, with a header and every file's rows. Blank lines part them."""
    blocks: dict[str, list[list[object]]] = {}
    for file_reports in reports_by_file:
        file = {} if file_reports.file is None else {"file": defused(text(file_reports.file))}
        for report in file_reports.reports:
            for table in _tables(report):
                name = key(table.title)
                header: list[object] = ["table", *file, *map(key, table.headings)]
                block = blocks.setdefault(name, [header])
                for row in table.rows:
                    block.append([name, *file.values(), *map(defused, row)])
    out = io.StringIO()
    writer = csv.writer(out)
    for number, rows in enumerate(blocks.values()):
        if number:
            writer.writerow([])
        writer.writerows(rows)
    return out.getvalue()


def _tables(report: Report) -> Iterator[Table]:
    """Everything in a report, as tables. A report that is only a list stays one table, even when it is empty."""
    yield from report.tables
    if [table.title for table in report.tables] == [report.title]:
        return
    if histogram := report.histogram:
        yield Table(histogram.title, ("Bar", "Orders"), [[text(label), cell] for label, cell in histogram.bars.items()])
    remarks = [[text("finding"), finding] for finding in report.findings]
    remarks += [[text(key(label)), cell] for label, cell in report.figures.items()]
    remarks += [[text("note"), text(note)] for note in report.notes]
    if remarks:
        yield Table(f"{report.name} summary", ("Item", "Value"), remarks)


def defused(cell: Cell) -> object:
    """The cell's value for a CSV file: money to the cent, and an apostrophe before text that looks like a formula."""
    if cell.is_money and isinstance(cell.value, Decimal):
        return format_price(to_the_cent(int(cell.value * DOLLAR)))
    risky = not cell.is_number and str(cell.value).lstrip().startswith(_STARTS_A_FORMULA)
    return f"'{cell.value}" if risky else cell.value
