"""Chains and rosters in `.xlsx`, `.ods` and `.xls`."""

import csv
import gzip
import subprocess
import sys
from contextlib import suppress
from datetime import date, datetime, time

import pytest

from floor.analysis.chains.importer import read_chain
from floor.analysis.chains.options import parse_options
from floor.basics.errors import InputError
from floor.basics.files.sheets import read_sheets
from floor.exchange.language.printer import to_line
from floor.hosting.classroom.roster import read_roster
from tests.chains.reading import LAYOUTS, SAMPLES
from tests.files.spreadsheets import HIDDEN, SAVED, Percent, locked_xls, ods, xlsx, xlsx_of_xml, zipped

XLS = (SAVED / "chain-and-class.xls").read_bytes()
HEADER = ["ticker", "date", "expiry", "strike", "type", "bid", "ask", "iv"]
CALL = ["XYZ", datetime(2025, 3, 10, 15, 59), date(2025, 4, 3), 50.0, "C", 2.0, 2.1 + 0.1, Percent(0.31)]
PUT = ["XYZ", datetime(2025, 3, 10, 15, 59), date(2025, 4, 3), 50.0, "P", 1.85, 2.05, "#N/A"]
PAIR = ["XYZ250403C50 20 @ 2.00 / 20 @ 2.20", "XYZ250403P50 20 @ 1.85 / 20 @ 2.05"]
each_format = pytest.mark.parametrize("workbook", [xlsx, ods])


@pytest.fixture
def saved(tmp_path):
    def save(data):
        path = tmp_path / "misnamed.csv"
        path.write_bytes(data)
        return path

    return save


def quotes(path, **options):
    lines = map(to_line, read_chain(path, parse_options(**options)).statements)
    return [line.removeprefix("SPEC quote ") for line in lines if line.startswith("SPEC quote")]


def typed(cell):
    with suppress(ValueError):
        return float(cell)
    return cell


@each_format
def test_a_cell_is_read_by_its_value_and_keeps_its_row(workbook):
    row = [date(2025, 4, 3), datetime(2025, 3, 10, 15, 59), time(9, 45), 7.0, 0.1 + 0.2, Percent(0.315), True]
    (sheet,) = read_sheets(workbook({"One": [[], [], ["", *row, 1710446398000, "two\nlines, “quoted”"]]}))
    assert sheet.text.split("\n")[2] == (
        '2025-04-03,2025-03-10 15:59:00,09:45:00,7,0.3,0.315,True,1710446398000,"two lines, ""quoted"""'
    )


@each_format
@pytest.mark.parametrize(
    "path", [SAMPLES / "cboe.csv", SAMPLES / "yfinance.csv", LAYOUTS / "thinkorswim-export.csv"], ids=lambda p: p.name
)
def test_a_chain_reads_as_its_csv_does(workbook, path, saved):
    rows = [list(map(typed, row)) for row in csv.reader(path.read_text(encoding="utf-8").splitlines())]
    assert read_chain(saved(workbook({"Sheet1": rows}))).statements == read_chain(path).statements


@each_format
def test_sheets_with_no_chain_are_passed_over(workbook, saved):
    stale = [HEADER, [*CALL[:5], 9, 9.5]]
    path = saved(workbook({"Notes": [["From my broker"]], HIDDEN: stale, "Empty": [], "Data": [HEADER, CALL, PUT]}))
    assert quotes(path) == PAIR
    assert "Sheets with no chain, passed over: 'Notes'." in read_chain(path).notes


@each_format
def test_a_sheets_name_may_give_the_type_or_the_expiry(workbook, saved):
    header = ["strike", "bid", "ask"]
    sides = workbook({"Calls": [header, [50, 2, 2.2]], "Puts": [header, [50, 1.85, 2.05]]})
    assert quotes(saved(sides), symbol="XYZ", expiry="2025-04-03") == PAIR
    header = ["type", *header]
    months = workbook({"2025-04-03": [header, ["C", 50, 2, 2.2]], "16 May 2025": [header, ["C", 50, 3, 3.2]]})
    assert quotes(saved(months), symbol="XYZ") == [PAIR[0], "XYZ250516C50 20 @ 3.00 / 20 @ 3.20"]


@each_format
def test_a_fault_is_named_with_its_sheet_and_row(workbook, saved):
    path = saved(workbook({"Calls": [HEADER, CALL], "Puts": [[], HEADER, [*PUT[:5], "soon", 2]]}))
    with pytest.raises(InputError, match=r"csv:3: in the sheet 'Puts', 'soon' is not a price"):
        read_chain(path)


def test_lines_that_a_spreadsheet_did_not_split_and_gzip(saved):
    lines = [["symbol;bid;ask"], ["XYZ250403C50;2,00;2,20"], ["XYZ250403P50;1,85;2,05"]]
    assert quotes(saved(gzip.compress(xlsx({"Sheet1": lines})))) == PAIR


def test_an_xls_holds_a_chain_and_a_roster(saved):
    assert quotes(saved(XLS)) == [quote.replace("0403", "0417") for quote in PAIR]
    zoe, geetha = read_roster(saved(XLS))
    assert (zoe.name, zoe.floor_number, zoe.key, geetha.name) == ("Zoë Ng", 2, "1234", "கீதா")


@each_format
def test_a_roster(workbook, saved):
    rows = [["Monday's class"], ["Name", "Seat", "Floor", "Key"], ['Ng, Zoë "Z"', "maker", 2.0, "007"], ["Bob"]]
    zoe, bob = read_roster(saved(workbook({"Notes": [["Room 4"]], "Class": rows, HIDDEN: [["name"], ["Old"]]})))
    assert (zoe.name, zoe.role, zoe.floor_number, zoe.key, bob.name) == ('Ng, Zoë "Z"', "maker", 2, "007", "Bob")
    assert read_roster(saved(workbook({"Class": [["name"], ["Lee, Ann"]]})))[0].name == "Lee, Ann"
    with pytest.raises(InputError, match=":3: in the sheet 'Class', unknown seat"):
        read_roster(saved(workbook({"Class": [*rows[:2], ["Ann", "brokr"]]})))
    with pytest.raises(InputError, match="the sheets 'Monday' and 'Friday' both have a name column"):
        read_roster(saved(workbook({"Monday": rows, "Friday": rows})))


def corners(far):
    return xlsx_of_xml({"Sheet1": b'<row><c r="A1"><v>1</v></c></row><row><c r="%b"><v>1</v></c></row>' % far})


@pytest.mark.parametrize("read", [read_chain, read_roster])
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        pytest.param(xlsx({"Data": [HEADER, CALL]})[:-40], "damaged or cut short", id="half an xlsx"),
        pytest.param(xlsx_of_xml({"Data": b"<row><c r="}), "damaged or cut short", id="torn XML"),
        pytest.param(XLS[:1500], "damaged", id="half an xls"),
        pytest.param((SAVED / "locked.xlsx").read_bytes(), "protected by a password", id="locked xlsx"),
        pytest.param(locked_xls(), "protected by a password", id="locked xls"),
        pytest.param(ods({}, "<manifest:encryption-data/>"), "protected by a password", id="locked ods"),
        pytest.param(zipped({"word/document.xml": ""}), "not a workbook", id="docx"),
        pytest.param(zipped({"mimetype": "text", "content.xml": ""}), "not a workbook", id="odt"),
        pytest.param(ods({HIDDEN: [HEADER], "Empty": []}), "empty or hidden", id="nothing to see"),
        pytest.param(corners(b"Z400000"), "too large", id="many cells"),
        pytest.param(corners(b"XFD1048576"), "a cell far from the rest", id="the last cell of all"),
    ],
)
def test_a_workbook_that_cannot_be_read(read, data, cause, saved, capfd):
    with pytest.raises(InputError, match=cause):
        read(saved(data))
    assert capfd.readouterr() == ("", "")


def test_text_is_text_whatever_its_name_and_needs_no_library(tmp_path):
    path = tmp_path / "chain.xlsx"
    path.write_bytes((SAMPLES / "plain.csv").read_bytes())
    program = "from floor.analysis.chains.importer import *; import sys; read_chain(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", program, path], capture_output=True, text=True, check=True).stdout
    assert "floor.basics.files.sheets" in modules
    assert "calamine" not in modules
