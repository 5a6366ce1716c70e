"""Every remedy that a refusal suggests is followed here, from the command line, and leads to the right quote."""

import ast
import gzip
import inspect
import json
import re
import shlex
import traceback
from pathlib import Path
from typing import NamedTuple

import pytest

import floor.analysis.chains
import floor.basics.files.sheets
from floor.basics.errors import InputError
from screens.cli.main import main
from tests.chains.reading import layout
from tests.files.spreadsheets import HIDDEN, SAVED, xlsx, xlsx_of_xml, zipped

SOURCES = [*Path(floor.analysis.chains.__file__).parent.glob("*.py"), Path(floor.basics.files.sheets.__file__)]
C, P = "XYZ250417C50", "XYZ250417P50"
CALL, PUT = f"{C} 20 @ 2.00 / 20 @ 2.20", f"{P} 20 @ 1.85 / 20 @ 2.05"
GOOD = f"symbol,bid,ask\n{C},2.00,2.20\n"
TERMS = "ticker,expiry,type,strike,bid,ask\nXYZ,2025-04-17,C,50,2.00,2.20\n"
SHEET = [["symbol", "bid", "ask"], [C, 2, 2.2]]
JSON = json.dumps([{"symbol": C, "bid": 2, "ask": 2.2}])
NAMED = "--symbol XYZ --expiry 2025-04-17"
SIDES = "5.40,5.60,45,0.30,0.40\n2.00,2.20,50,1.85,2.05\n0.45,0.55,55,5.20,5.50\n"
FAR_CELL = b'<row><c r="A1"><v>1</v></c></row><row><c r="%b"><v>1</v></c></row>'


class Remedy(NamedTuple):
    """`words` are the suggestion's. To follow them is to add options, or to change the file."""

    words: str
    options: str = ""
    change: tuple[str, str] | None = None
    file: str | bytes | None = None
    result: tuple[str, ...] = (CALL,)


def add(options, *, result=(CALL,)):
    """For options that the refusal spells out in full."""
    return Remedy(options, options, result=result)


def edit(words, old, new):
    return Remedy(words, change=(old, new))


def replace(words, file=GOOD):
    return Remedy(words, file=file)


class Refusal(NamedTuple):
    cause: str
    file: str | bytes
    remedies: list[Remedy]
    options: str = ""
    patch: tuple[str, object] | None = None
    """A limit that is lowered, so that a small file can pass it."""


def bad_row(cause, row, cell, mended, words="Give it one", file=GOOD):
    """A row that can be mended or deleted."""
    return Refusal(cause, file + row, [edit(words, cell, mended), edit("delete the row", row, "")])


def bad_bid(cause, cell, *ways):
    return Refusal(cause, f"{GOOD}{P},{cell},2.05\n", [edit(words, cell, mended) for words, mended in ways])


def bad_option(cause, wrong, words, right, file=GOOD):
    return Refusal(cause, file, [Remedy(words, right)], wrong)


LAST = (f"{C} 20 @ 2.09 / 20 @ 2.11",)
BY_HEADING = "--column call-bid=HEADING"
OF_COLUMNS = [
    Refusal(
        "no bid or ask column",
        f"symbol,Geld,Brief,Kurs\n{C},2,2.2,2.1\n",
        [
            Remedy("--column bid=HEADING --column ask=HEADING", "--column bid=Geld --column ask=Brief"),
            Remedy("--column last=HEADING", "--column last=Kurs", result=LAST),
        ],
    ),
    Refusal(
        "no bid or ask column",
        "strike,call low,call high,call price,put low,put high,put price\n50,2,2.2,2.1,1.85,2.05,1.95\n",
        [
            Remedy(
                BY_HEADING,
                "--column call-bid=2 --column call-ask=3 --column put-bid=5 --column put-ask=6",
                result=(CALL, PUT),
            ),
            Remedy("--column call-last=HEADING", "--column call-last=4 --column put-last=7", result=LAST),
        ],
        NAMED,
    ),
    Refusal(
        "no symbol column",
        "kind,level,bid,ask\nC,50,2,2.2\n",
        [Remedy("strike, expiry and type will do", "--column strike=level")],
        NAMED,
    ),
    Refusal(
        "no symbol column",
        "id,bid,ask\n" + "-,,\n" * 30 + f"{C},2,2.2\n" + "x,,\n" * 30,
        [Remedy("--column symbol=HEADING", "--column symbol=id")],
    ),
    Refusal(
        "no symbol, bid or ask column",
        layout("side-keys.json"),
        [add("--column 'strike=(number key)' --column bid=b --column ask=a", result=(CALL, PUT))],
        "--symbol XYZ",
    ),
    Refusal("no header line", f"{C},2,2.2\n", [Remedy("--column bid=NUMBER", "--column bid=2 --column ask=3")]),
    Refusal(
        "no put-ask column",
        "strike,call bid,call ask,put bid,other\n50,2,2.2,1.85,2.05\n",
        [Remedy("--column put-ask=HEADING", "--column put-ask=other", result=(CALL, PUT))],
        NAMED,
    ),
    Refusal("2 bid columns", f"symbol,bid,bid,ask\n{C},2,1,2.2\n", [add("--column bid=2")]),
    Refusal(
        "2 bid columns",
        "strike,bid,ask,bid,ask\n50,2,2.2,1.85,2.05\n",
        [
            Remedy(
                "name call-bid, call-ask, put-bid and put-ask",
                "--column call-bid=2 --column call-ask=3 --column put-bid=4 --column put-ask=5",
                result=(CALL, PUT),
            )
        ],
        NAMED,
    ),
    Refusal(
        "is among the calls",
        f"symbol,call bid,call ask\n{P},1.85,2.05\n",
        [Remedy("--column bid=HEADING", "--column 'bid=call bid' --column 'ask=call ask'", result=(PUT,))],
    ),
    Refusal(
        "no symbol or strike column",
        f"ticker,expiry,type,level,id,bid,ask\nXYZ,2025-04-17,C,50,{C},2,2.2\n" + "XYZ,,,,XYZ,50.1,50.2\n" * 2,
        [Remedy(f"--column {role}=HEADING", f"--column {role}={to}") for role, to in (("strike", 4), ("symbol", 5))],
    ),
    Refusal(
        "names no option",
        "symbol,type,level,bid,ask\nXYZ,C,50,2,2.2\n",
        [Remedy("--column strike=HEADING", "--column strike=level")],
        NAMED,
    ),
    Refusal(
        "names no option",
        f"symbol,id,bid,ask\nXYZ,{C},2,2.2\nXYZ,XYZ,50.1,50.2\nXYZ,XYZ,50.1,50.2\n",
        [Remedy("--column symbol=HEADING", "--column symbol=id")],
    ),
    *(
        Refusal(
            "is not a ticker",
            f"name,{role},expiry,type,strike,bid,ask\nXYZ,ABC,2025-04-17,C,50,2,2.2\nXYZ,A+B,2025-04-17,C,55,1,2\n",
            [Remedy(f"--column {role}=HEADING", f"--column {role}=name")],
        )
        for role in ("root", "underlying")
    ),
    Refusal(
        "only the ticker is missing",
        "expiry,type,strike,bid,ask\n2025-04-17,C,50,2,2.2\n",
        [Remedy("--symbol", "--symbol XYZ")],
    ),
    Refusal(
        "only the expiry is missing",
        "ticker,end,type,strike,bid,ask\nXYZ,2025-04-17,C,50,2,2.2\n",
        [
            edit("Add a column", "end", "expiry"),
            Remedy("--column expiry=HEADING", "--column expiry=end"),
            Remedy("--expiry", "--expiry 2025-04-17"),
        ],
    ),
    Refusal(
        "only the expiry is missing",
        "ticker,end,T,type,strike,bid,ask\nXYZ,2025-04-17,0.1,C,50,2,2.2\nXYZ,2025-05-16,0.18,C,50,3,3.2\n",
        [Remedy("--column expiry=HEADING", "--column expiry=end")],
    ),
    Refusal(
        "only the type is missing",
        "x,strike,bid,ask\nC,50,2,2.2\n",
        [
            edit("Add a column", "x", "type"),
            Remedy("--column type=HEADING", "--column type=x"),
            Remedy(BY_HEADING, "--column call-bid=bid --column call-ask=ask"),
        ],
        NAMED,
    ),
    Refusal(
        "only the type is missing",
        "x,strike,bid,ask\nKauf,50,2,2.2\nVerkauf,50,1.85,2.05\n",
        [
            Remedy(
                "--column type=HEADING",
                "--column type=x",
                ("Kauf,50,2,2.2\nVerkauf", "C,50,2,2.2\nP"),
                result=(CALL, PUT),
            )
        ],
        NAMED,
    ),
    Refusal(
        "differ in their time to expiry",
        "T,type,strike,bid,ask,x\n0.1,C,50,2,2.2,\n0.5,C,50,4,4.2,\n",
        [
            replace("Add a column of expiries", "T,type,strike,bid,ask,expiry\n0.1,C,50,2,2.2,2025-04-17\n"),
            edit("keep the rows of one", "0.5,C,50,4,4.2,\n", ""),
        ],
        NAMED,
    ),
    Refusal("no row holds a series", f"symbol,bid,ask,multiplier\n{C},2,2.2,1\n", [add("--column multiplier=none")]),
    Refusal(
        "every series is marked",
        f"symbol,bid,ask,nonstd\n{C},2,2.2,104\n",
        [replace("Fetch the standard series"), add("--column non-standard=none")],
    ),
]
OF_CELLS = [
    bad_row("prices but no symbol", ",1.85,2.05\n", ",1.85", f"{P},1.85"),
    bad_row("prices but no strike", "XYZ,2025-04-17,P,,1.85,2.05\n", ",,", ",50,", file=TERMS),
    bad_row("prices but no strike", "XYZ,2025-04-17,P,0,1.85,2.05\n", ",0,", ",50,", file=TERMS),
    bad_row("prices but no expiry", "XYZ,,P,50,1.85,2.05\n", ",,", ",2025-04-17,", file=TERMS),
    bad_row("cut short", f"{P},1.85", "1.85", "1.85,2.05", "Fetch the file again"),
    bad_bid("is not a price", "soon", ("such as 1.10", "1.10"), ("leave it empty", "")),
    bad_bid("negative price", "-3", ("Write 0", "0"), ("leave it empty", "")),
    bad_bid("too large for a price", "1e99", ("below 100,000,000", "1.85")),
    bad_bid("other prices have a decimal point", '"1,85"', ("one decimal mark", "1.85")),
    Refusal("decimals or thousands", f"symbol;bid;ask\n{C};2,000;2,200\n", [edit("two decimals", "0;2,200", ";2,20")]),
    Refusal("not an option symbol", GOOD + "XYZ?,1,2\n", [edit("XYZ041015C00050000", "XYZ?", "XYZ250417P00050000")]),
    Refusal("neither a call nor a put", TERMS + "XYZ,2025-04-17,V,50,1.85,2.05\n", [edit("C or P", ",V,", ",P,")]),
    Refusal(
        "too high",
        layout("coin-strikes.csv"),
        [
            Remedy(
                "Delete the other rows",
                file=re.sub(".*100000.*\n", "", layout("coin-strikes.csv")),
                result=("XYZ250314C90000 ", "XYZ250627P90000 "),
            )
        ],
        "--symbol XYZ",
    ),
    Refusal(
        "is a negative price",
        "symbol,bid,ask,spot\nABC250417C50,2,2.2,50\nABC250417C55,1,2,50\n" + f"{C},2,2.2,-5\n",
        [edit("Mend it", "-5", "50"), Remedy("--symbol XYZ --underlying PRICE", "--symbol XYZ --underlying 50")],
    ),
    Refusal(
        "has 4 cells",
        f"symbol,bid,ask\n{C},2,2.2,late\n",
        [edit("add the heading", "ask", "ask,note")],
    ),
    Refusal("has 5 cells", f"note,symbol,bid,ask\n,{P},1,2\na,b,{C},2,2.2\n", [edit("Put quotes", "a,b", '"a,b"')]),
    Refusal(
        "is not closed",
        f'symbol,bid,ask\n"{P},1.85,2.05\n{C},2,2.2\n',
        [edit("End it", P, f'{P}"'), edit("remove the first", '"', "")],
    ),
]
TWO_DAYS = f"date,symbol,bid,ask\n2025-03-10,{C},2,2.2\n2025-03-12,{C},3,3.2\n"
OF_DATES = [
    Refusal(
        "is not a date",
        f"date,symbol,bid,ask\nsoon,{C},2,2.2\n",
        [edit("Write it as", "soon", "2025-03-10"), Remedy("--date", "--date 2025-03-10")],
    ),
    Refusal("is not a date", TWO_DAYS.replace("2025-03-12", "soon"), [edit("Write it as", "soon", "2025-03-07")]),
    Refusal(
        "is not a date",
        f"symbol,bid,ask,last trade\n{C},2,2.2,soon\n{P},1.85,2.05,2025-03-10\n",
        [Remedy("--date", "--date 2025-03-10")],
    ),
    Refusal("is not a date", TERMS.replace("2025-04-17", "soon"), [edit("Write expiries as", "soon", "2025-04-17")]),
    Refusal(
        "is ambiguous",
        f"date,symbol,bid,ask\n03/04/2025,{C},2,2.2\n",
        [edit("Write it as", "03/04/2025", "2025-03-04"), Remedy("--date", "--date 2025-03-04")],
    ),
    Refusal(
        "is ambiguous",
        TERMS.replace("2025-04-17", "04/03/2025"),
        [
            edit("Write expiries as", "04/03/2025", "2025-04-17"),
            Remedy("--expiry", "--expiry 2025-04-03", result=(CALL.replace("0417", "0403"),)),
        ],
    ),
    Refusal(
        "every series expired",
        f"date,symbol,bid,ask\n2025-05-01,{C},2,2.2\n",
        [Remedy("--date, which is 2025-04-17 at the latest", "--date 2025-04-17")],
    ),
    Refusal(
        "2 of 3 series expired",
        "date,symbol,bid,ask\n" + "".join(f"2025-04-01,{one},2,2.2\n" for one in ("XYZ250321C50", "XYZ250328C50", C)),
        [Remedy("--date, which is 2025-03-21 at the latest", "--date 2025-03-21"), add("--expiry 2025-04-17")],
    ),
]
OF_PRICES = [
    Refusal(
        "is given twice",
        f"symbol,bid,ask,n\n{C},61,64,20250307\n{C},2,2.2,20250310\n",
        [
            edit("Delete the wrong row", f"{C},61,64,20250307\n", ""),
            Remedy("--column date=HEADING", "--column date=n"),
            Remedy("--underlying", "--underlying 50.15"),
        ],
    ),
    Refusal(
        "break put-call parity with XYZ at 80.00",
        f"symbol,bid,ask,spot\n{C},2,2.2,80\n{P},1.85,2.05,80\n",
        [add("--symbol XYZ --underlying 50.15")],
    ),
    Refusal(
        "make no sense",
        "put bid,put ask,strike,call bid,call ask\n" + SIDES,
        [Remedy(BY_HEADING, "--column call-bid=1 --column call-ask=2 --column put-bid=4 --column put-ask=5")],
        NAMED,
    ),
    Refusal(
        "make no sense",
        "type,strike,bid,ask\n" + "".join(f"{right},{k}0000,0.05,0.06\n" for right in "CP" for k in (8, 10, 12)),
        [replace("strikes and prices in dollars", "type,strike,bid,ask\nC,50,2,2.2\n")],
        NAMED,
    ),
]
OF_OPTIONS = [
    bad_option("no options on ABC", "--symbol ABC", "underlyings: XYZ", "--symbol XYZ"),
    bad_option("not a ticker", "--symbol 'X Y'", "such as XYZ", "--symbol XYZ"),
    bad_option("no series expires", "--expiry 2025-04-18", "nearest expiry is 2025-04-17", "--expiry 2025-04-17"),
    bad_option("no quotes for", "--date 2025-03-09", "nearest is 2025-03-10", "--date 2025-03-10", TWO_DAYS),
    bad_option("out of range", "--underlying 0", "above 0", "--underlying 50"),
    bad_option("not ROLE=HEADING", "--column bid", "--column bid=Buy", "--column bid=Buy", GOOD.replace("bid", "Buy")),
    bad_option("unknown role", "--column bud=bid", "Did you mean 'bid'", "--column bid=bid"),
    bad_option("no column is headed", "--column bid=Buy", "one of them", "--column bid=bid"),
    bad_option("no column is headed", "--column bid=Buy", "a column's number", "--column bid=2"),
]
OF_FILES = [
    Refusal("is empty", "", [replace("Fetch the chain again")]),
    Refusal("no series under the header", "symbol,bid,ask\n", [replace("Fetch the chain again")]),
    Refusal("JSON is damaged", JSON[:-2], [replace("Fetch the file again", JSON)]),
    Refusal("holds no records", "[]", [replace("a list of records", JSON)]),
    Refusal("nested too deeply", "[" * 5_000 + JSON + "]" * 5_000, [replace("the list of options alone", JSON)]),
    Refusal(
        "gzip file is damaged", gzip.compress(GOOD.encode())[:-9], [replace("Fetch", gzip.compress(GOOD.encode()))]
    ),
    Refusal("too many lines", GOOD * 3, [replace("is 3")], patch=("floor.analysis.chains.delimited.MAX_ROWS", 3)),
    Refusal(
        "too many records", JSON * 2, [replace("are 1", JSON)], patch=("floor.analysis.chains.json_records.MAX_ROWS", 1)
    ),
    Refusal(
        "too many series",
        GOOD + "ABC250516C50,1,2\n",
        [Remedy("--symbol", "--symbol XYZ"), Remedy("--expiry", "--expiry 2025-04-17")],
        patch=("floor.analysis.chains.repeats.MAX_SERIES", 1),
    ),
    Refusal(
        "too large when unpacked",
        gzip.compress(GOOD.encode() * 9),
        [replace("The limit", gzip.compress(GOOD.encode()))],
        patch=("floor.basics.files.sheets.MAX_FILE_BYTES", 99),
    ),
    Refusal("empty or hidden", xlsx({HIDDEN: SHEET}), [replace("Unhide", xlsx({"Shown": SHEET}))]),
    Refusal("password", (SAVED / "locked.xlsx").read_bytes(), [replace("a copy without", xlsx({"Copy": SHEET}))]),
    Refusal("not a workbook", zipped({"a.csv": GOOD}), [replace("Unpack"), replace("copy", xlsx({"Copy": SHEET}))]),
    Refusal("damaged", xlsx({"A": SHEET})[:-9], [replace("Fetch it again", xlsx({"A": SHEET})), replace("as CSV")]),
    Refusal("too large", xlsx_of_xml({"A": FAR_CELL % b"Z400000"}), [replace("Copy the rows", xlsx({"A": SHEET}))]),
    Refusal("memory", xlsx_of_xml({"A": FAR_CELL % b"XFD1048576"}), [replace("Copy the rows", xlsx({"A": SHEET}))]),
    Refusal("cannot start", xlsx({"A": SHEET}), [replace("as CSV")], patch=("sys.executable", "no-such-python")),
    Refusal("in the sheet 'A'", xlsx({"A": [SHEET[0], [C, "x", 2]]}), [replace("a number", xlsx({"A": SHEET}))]),
]
REFUSALS = [*OF_COLUMNS, *OF_CELLS, *OF_DATES, *OF_PRICES, *OF_OPTIONS, *OF_FILES]


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    def import_(refusal, file, options):
        path = tmp_path / "chain"
        path.write_bytes(file if isinstance(file, bytes) else file.encode())
        with monkeypatch.context() as patched:
            if refusal.patch:
                patched.setattr(*refusal.patch)
            return main(["import", str(path), *shlex.split(options)]), *capsys.readouterr()

    return import_


@pytest.mark.parametrize("refusal", REFUSALS, ids=lambda refusal: refusal.cause)
def test_each_remedy_works(refusal, run):
    status, _, message = run(refusal, refusal.file, refusal.options)
    assert status == 2
    assert refusal.cause in message
    for remedy in refusal.remedies:
        assert remedy.words in message
        file = refusal.file.replace(*remedy.change) if remedy.change else remedy.file or refusal.file
        kept = "" if refusal in OF_OPTIONS else refusal.options
        status, script, said = run(refusal, file, f"{kept} {remedy.options}")
        assert status == 0, said
        assert [quote for quote in remedy.result if quote not in script] == []


def options_in(text):
    """Such as `--date` and `--column bid`."""
    return set(re.findall(r"--column [a-z-]+(?==)|--(?!column)[a-z]+", text.replace("'", "")))


def test_no_refusal_and_no_option_that_one_suggests_is_left_untried(run, monkeypatch):
    reached, suggestions = set(), []
    construct = InputError.__init__

    def recording(error, *arguments, **places):
        construct(error, *arguments, **places)
        frames = {
            (Path(frame.f_code.co_filename), line) for frame, line in traceback.walk_stack(inspect.currentframe())
        }
        suggestions.append((error.suggestion, frames))

    monkeypatch.setattr(InputError, "__init__", recording)
    offered, followed = {}, {}
    for refusal in REFUSALS:
        suggestions.clear()
        run(refusal, refusal.file, refusal.options)
        shown = suggestions[-1][0]
        reached.update(*(frames for suggestion, frames in suggestions if suggestion == shown))
        offered.setdefault(refusal.cause, set()).update(options_in(shown))
        followed.setdefault(refusal.cause, set()).update(*(options_in(one.options) for one in refusal.remedies))

    assert {cause: offered[cause] - followed[cause] for cause in offered if offered[cause] - followed[cause]} == {}
    raised = {
        (path, node.lineno)
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("InputError", "missing_column", "unknown")
    }
    assert len(raised) > 50
    assert raised - reached == set()
