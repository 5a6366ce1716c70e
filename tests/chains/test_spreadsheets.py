"""A chain reads the same after a trip through a spreadsheet, or is refused with the cause."""

import csv
import io
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floor.basics.errors import InputError
from tests.chains.reading import LAYOUTS, SAMPLES, after, imported, layout, notes, plain, refusal, sample, script

NAMES = sorted(path.name for path in SAMPLES.iterdir())
UNDAMAGED = [*map(sample, NAMES), *(layout(path.name) for path in sorted(LAYOUTS.iterdir()))]


def rewritten(text, cell=str, row=list, **dialect):
    output = io.StringIO()
    csv.writer(output, **dialect).writerows(row(map(cell, cells)) for cells in csv.reader(text.splitlines()))
    return output.getvalue()


def numbers(write):
    return lambda cell: write(float(cell)) if re.fullmatch(r"[+-]?\d+\.\d+", cell) else cell


def continental(number):
    return f"{number:,.2f}".translate(str.maketrans(",.", ".,"))


TRIPS = {
    "semicolons": lambda text: rewritten(text, delimiter=";"),
    "decimal commas": lambda text: rewritten(text, numbers(lambda n: str(n).replace(".", ",")), delimiter=";"),
    "points for thousands": lambda text: rewritten(text, numbers(continental), delimiter=";"),
    "quoted decimal commas": lambda text: rewritten(text, numbers(continental)),
    "dollars": lambda text: rewritten(text, numbers("${:,.2f}".format)),
    "tabs": lambda text: rewritten(text, delimiter="\t"),
    "all quoted": lambda text: rewritten(text, quoting=csv.QUOTE_ALL),
    "padded cells": lambda text: rewritten(text, " {} ".format),
    "trailing cells": lambda text: rewritten(text, row=lambda cells: [*cells, "", ""]),
    "upper case": str.upper,
    "lower case": str.lower,
    "empty rows": lambda text: text.replace("\n", "\n,,,\n\n"),
    "separator line": lambda text: "sep=;\n" + rewritten(text, delimiter=";"),
    "no final line end": str.rstrip,
    "a footnote": lambda text: text + "Prices are delayed, by 15 minutes\n",
}


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("trip", TRIPS)
def test_a_trip_changes_nothing(name, trip):
    assert script(TRIPS[trip](sample(name))) == script(sample(name))


def test_columns_back_to_front():
    lines = sample("cboe.csv").splitlines(keepends=True)
    turned = "".join(lines[:3]) + rewritten("".join(lines[3:]), row=lambda cells: list(cells)[::-1])
    assert script(turned) == script(sample("cboe.csv"))


@pytest.mark.parametrize("row", ["Total,,3,4", ",Totals:,3,4", ",Grand Total,3,4"])
def test_a_row_of_totals_is_passed_over(row):
    text = f"note,symbol,bid,ask\n,XYZ041015C50,1,2\n{row}\n"
    assert after("list", text) == ["XYZ041015C50"]
    assert "passed over: line 3" in notes(text)


def test_other_prices_settle_a_doubtful_one():
    assert after("SPEC quote", "symbol;bid;ask\nXYZ041015C50;1.250;1.251,5\n") == [
        "XYZ041015C50 20 @ 1250.00 / 20 @ 1251.50"
    ]
    assert after("SPEC quote", "symbol;bid;ask\nXYZ041015C50;1,250;1,3\n") == ["XYZ041015C50 20 @ 1.25 / 20 @ 1.30"]


GOOD = "XYZ041015C50,1.00,1.20"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "chain: the file is empty"),
        ("name,age\nAnn,30\n", "chain:1: there is no symbol, bid or ask column"),
        ("symbol,bid size,ask\n", "chain:1: there is no bid column"),
        (sample("cboe.csv").replace(",Ask,", ",X,"), "chain:4: there is no ask column"),
        ("symbol,bid,bid,ask\n", "chain:1: there are 2 bid columns"),
        ("strike,call bid,call ask,put bid\n", "chain:1: there is no put-ask column"),
        ("Calls,Call Bid,Call Ask\nXYZ041015P50,1,2\n", "chain:2: XYZ041015P50 is among the calls"),
        ("symbol,expiry,strike,type,bid,ask\nXYZ,2004-10-15,,C,1,2\n", "chain:2: this row has prices but no strike"),
        (
            "symbol,expiry,strike,type,bid,ask\nXYZ,,50,C,1,2\nXYZ,2004-10-15,50,C,1,2\n",
            "chain:2: this row has prices but no expiry",
        ),
        (plain(), "chain:1: there are no series"),
        (plain("XYZ,50,51"), "chain:2: the symbol column names no option"),
        (plain(GOOD, "50C,1,2"), "chain:3: '50C' is only part of a series"),
        (plain(GOOD, "XYZ?,1,2"), "chain:3: 'XYZ?' is not an option symbol"),
        (plain(GOOD, "XYZ040231C00050000,1,2"), "chain:3: 'XYZ040231C00050000' names a day that is not in"),
        (plain(GOOD, "XYZ041015C012525000,1,2"), "chain:3: 'XYZ041015C012525000' has a strike of 100,000 or more"),
        (plain(GOOD, ",1,2"), "chain:3: this row has prices but no symbol"),
        (plain(GOOD, "XYZ041015C55,1,10,1,20"), "chain:3: this row has 5 cells, but the header has 3"),
        (plain(GOOD, 'XYZ041015C55,"1,10",2'), "chain:3: '1,10' is ambiguous, since other prices have a decimal point"),
        ("symbol;bid;ask\nXYZ041015C50;1,250;1,300\n", "chain:2: '1,250' is ambiguous"),
        ("symbol;bid;ask\nXYZ041015C50;1.250;1.300\n", "chain:2: '1.250' is ambiguous"),
        (plain(GOOD, "XYZ041015C55,inf,2"), "chain:3: 'inf' is not a price"),
        (plain(GOOD, "XYZ041015C55,-1,2"), "chain:3: '-1' is a negative price"),
        (plain(GOOD, "XYZ041015C55,1e999,2"), "chain:3: '1e999' is too large"),
        (plain(GOOD, f"XYZ041015C55,{'9' * 9000},2"), "chain:3: '999"),
        (plain('"XYZ041015C55,1,2', GOOD), "chain:2: a quoted cell is not closed"),
        (sample("yfinance.csv").partition(",0.01,0.0,0.01")[0] + ",0.01,0.0,0.0", "chain:5: the last row is cut short"),
        (sample("cboe.csv").replace("March 4", "February 31"), "names a day that is not in the calendar"),
        (sample("yfinance.csv").replace("2024-02-01", "soon"), "chain:5: 'soon 14:50:53+00:00' is not a date"),
        ("symbol,expiry,strike,type,bid,ask\nXYZ,01/02/2024,50,C,1,2\n", "chain:2: '01/02/2024' is ambiguous"),
    ],
    ids=lambda value: value[-30:],
)
def test_refusals_name_the_line_and_the_cause(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"date": "2004-02-31"}, "--date: '2004-02-31' names a day that is not in the calendar"),
        ({"date": "2005-01-01"}, "every series expired before 2005-01-01"),
        ({"underlying": "0"}, "--underlying: '0' is out of range"),
        ({"underlying": "nan"}, "--underlying: 'nan' is not a price"),
        ({"symbol": "X Y"}, "--symbol: 'X Y' is not a ticker"),
        ({"symbol": "ABC"}, "there are no options on ABC. The file's underlyings: XYZ."),
        ({"expiry": "2004-10-16"}, "no series expires on 2004-10-16. The nearest expiry is 2004-10-15."),
        ({"columns": ["bid"]}, "--column: 'bid' is not ROLE=HEADING"),
        ({"columns": ["bud=bid"]}, "--column: unknown role 'bud'. Did you mean 'bid'?"),
        ({"columns": ["bid=Buy"]}, "no column is headed 'Buy'. The headings are: symbol, bid, ask."),
    ],
)
def test_bad_options(options, message):
    assert message in refusal(plain(GOOD), **options)


def test_too_many_series(monkeypatch):
    monkeypatch.setattr("floor.analysis.chains.repeats.MAX_SERIES", 3)
    assert "chain:5: the chain has too many series" in refusal(sample("plain.csv"))


@settings(max_examples=300)
@given(
    st.sampled_from(UNDAMAGED), st.floats(0, 1), st.integers(0, 8), st.text('0123456789,;."-\n\x1b CPe/', max_size=6)
)
def test_a_damaged_chain_runs_clean_or_is_refused(text, where, cut, pasted):
    start = int(where * len(text))
    text = text[:start] + pasted + text[start + cut :]
    try:
        said = imported(text).notes
    except InputError as error:
        said = [str(error)]
    else:
        script(text)
    assert all(sentence.isprintable() for sentence in said)
