"""Workbooks, each read as a roster and as a chain."""

import datetime
import tempfile
from contextlib import suppress
from pathlib import Path

from floor.analysis.chains.importer import read_chain
from floor.basics.errors import InputError
from floor.basics.files import sheets
from floor.hosting.classroom.roster import read_roster
from tests.files.spreadsheets import SAVED, Percent, ods, ods_of_xml, ods_rows, xlsx, xlsx_of_xml, xlsx_rows

sheets.LONGEST_WAIT = 4  # twice this is within libFuzzer's patience

_ROWS = [
    ["name", "ticker", "time", "expiry", "strike", "type", "bid", "ask", "iv"],
    ["Zoë", "XYZ", datetime.datetime(2026, 6, 1, 15, 59), datetime.date(2026, 7, 17), 50, "C", 2, 2.2, Percent(0.3)],
    ["Bob", "XYZ", datetime.time(15, 59), datetime.date(2026, 7, 17), 50, "P", 1.8, 1.95, True],
]
WORKBOOKS = [xlsx({"A": _ROWS}), ods({"A": _ROWS}), *(path.read_bytes() for path in sorted(SAVED.iterdir()))]
SHEETS = [xlsx_rows(_ROWS), ods_rows(_ROWS)]


def workbook(data):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book")
        path.write_bytes(data)
        with suppress(InputError):
            read_roster(path)
        read_chain(path)


def sheet(xml):
    """A change to a zip file seldom gets past its checksums, so here the XML is changed, and then zipped."""
    workbook((ods_of_xml if b"table:" in xml else xlsx_of_xml)({"A": xml}))
