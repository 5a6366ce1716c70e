"""A program that takes a workbook on standard input, and prints its sheets as JSON, or the name of its fault.

It has a process to itself because calamine aborts, beyond the reach of any `except`, when a damaged or very sparse
workbook makes it ask for too much memory. It imports nothing of Floor's, so that it starts quickly.
"""

import datetime
import io
import json
import re
import sys
import zipfile
from contextlib import suppress
from typing import Final

MOST_CELLS: Final = 10_000_000
MOST_UNPACKED_BYTES: Final = 512 * 1024 * 1024
_MOST_MEMORY: Final = 2 * 1024 * 1024 * 1024
_EXACT_DIGITS: Final = 15  # a spreadsheet shows no more, and the rest is the noise of binary fractions
_WORKBOOK_PARTS: Final = ("workbook.xml", "workbook.bin", "content.xml")
# In `.xls`, the record for a password follows the opening record, or the one that forbids writing.
_PASSWORD_RECORD = re.compile(rb"\x09\x08\x10\x00.{16}(?:\x86\x00\x00\x00)?\x2f\x00", re.DOTALL)


def _sheets_or_fault(data: bytes) -> dict[str, list[list[str]]] | str:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if fault := _fault_of_zip(data) if data.startswith(b"PK") else _fault_of_compound_file(data):
        return fault
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets, cells = {}, 0
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if cells > MOST_CELLS:
                return "too large"
            # Empty rows at the top stay, so that a row keeps its number. Empty columns at the left do not.
            above: list[list[str]] = [[]] * (sheet.start[0] if sheet.start else 0)
            sheets[about.name] = above + [list(map(_as_text, row)) for row in sheet.to_python()]
    return sheets


def _fault_of_zip(data: bytes) -> str | None:
    """Why a zip file cannot be read as an `.xlsx` or `.ods` workbook, or None if it can."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            return "too large"
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            return "encrypted"
        if "mimetype" in names and b"spreadsheet" not in archive.read("mimetype"):
            return "no workbook"
    return None if any(name.lower().endswith(_WORKBOOK_PARTS) for name in names) else "no workbook"


def _fault_of_compound_file(data: bytes) -> str | None:
    """Why a compound file is not a readable `.xls`, if so. Word documents and locked `.xlsx` files look the same."""
    if "EncryptedPackage".encode("utf-16-le") in data or _PASSWORD_RECORD.search(data):
        return "encrypted"
    is_a_document = "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data
    return "no workbook" if is_a_document else None


def _as_text(cell: object) -> str:
    """A cell's value on one line, whatever format it is shown in. Dates are in ISO's order."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.{_EXACT_DIGITS}g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time.min:
        return str(cell.date())
    return " ".join(str(cell).split())


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))


if __name__ == "__main__":
    _limit_memory()
    try:
        reply = json.dumps(_sheets_or_fault(sys.stdin.buffer.read()))
    except ImportError:
        reply = json.dumps("no library")
    print(reply if len(reply) <= MOST_UNPACKED_BYTES else json.dumps("too large"))
