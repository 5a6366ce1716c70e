"""Each journal's own page, and keeping the class's page small."""

import re
from dataclasses import dataclass, replace
from pathlib import Path, PurePath
from typing import Final
from urllib.parse import quote

from floor.analysis.reports.model import FileReports
from floor.analysis.reports.page import to_html
from floor.basics.errors import InputError
from floor.basics.files.text import reason
from floor.exchange.language.words import marks_in
from floor.teaching.grading.results import FileResult

ROOM_FOR_FULL_REPORTS: Final = 1_000_000
"""The bytes of the class's page that full reports may take. The summary may take as many again."""
_LEAST_BYTES_IN_A_CELL: Final = 20
_LONGEST_STEM: Final = 60


@dataclass(frozen=True)
class PagePlan:
    """What to do with each file's full reports, in the process that made them, so that they need not be sent on."""

    folder: Path | None = None
    """The folder in which each file gets a page of its own."""
    address: str = ""
    """The address of `folder`, as the class's page links to it."""
    room: int | None = None
    """The most bytes of the class's page that one file's reports may take. Their charts are the first to go."""

    def carry_out(self, number: int, result: FileResult) -> FileResult:
        if result.reports is None:
            return result
        reports = result.reports
        if self.folder:
            stem = PurePath(result.file.name).stem
            stem = re.sub(rf"(?:[^\w{marks_in(stem)}]|_)+", "-", stem).strip("-")[:_LONGEST_STEM]
            path = self.folder / f"{number:03}-{stem}.html"
            try:
                self.folder.mkdir(parents=True, exist_ok=True)
                path.write_bytes(to_html([reports]).encode())
            except OSError as error:
                raise InputError(
                    f"it cannot be written: {reason(error)}", "Choose another folder.", file=str(path)
                ) from None
            result = replace(result, page=quote(f"{self.address}/{path.name}"))
        if self.room is not None and not _fits(reports, self.room):
            bare = replace(reports, pictures=())
            return replace(result, reports=bare if reports.pictures and _fits(bare, self.room) else None)
        return result


def _fits(file_reports: FileReports, room: int) -> bool:
    cells = sum(len(table.rows) * len(table.headings) for report in file_reports.reports for table in report.tables)
    return cells * _LEAST_BYTES_IN_A_CELL <= room and len(to_html([file_reports]).encode()) <= room
