"""Vendors' habits that could pass for something else: units, stand-ins for nothing, and dates in disguise."""

import json

import pytest

from floor.analysis.chains.importer import read_chain
from floor.exchange.language.printer import to_line
from tests.chains.reading import after, imported, notes, plain, quotes, refusal, sample

CALL, PUT = "XYZ240419C00050000", "XYZ240419P00050000"
PAIR = ["XYZ240419C50 2.00/2.20", "XYZ240419P50 1.85/2.05"]
NAMED = {"symbol": "XYZ", "expiry": "2024-04-19"}


def table(*lines):
    return "\n".join([*lines, ""])


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(
            table(
                "root,expiration,strike,right,bid,ask", "XYZ,20240419,50000,C,2,2.2", "XYZ,20240419,50000,P,1.85,2.05"
            ),
            id="strikes in thousandths",
        ),
        pytest.param(
            table("bid_px_00,ask_px_00,symbol", f"2000000000,2200000000,{CALL}", f"1850000000,2050000000,{PUT}"),
            id="prices in billionths",
        ),
        pytest.param(
            table("Symbol,Bid x Size,Ask x Size", f"{CALL},2.00 x 15,2.20 x 40", f"{PUT},1.85 x 5,2.05 x 9"),
            id="sizes beside prices",
        ),
        pytest.param(
            table("Strike,Bid,Ask", f"{CALL},50,2,2.2", f"{PUT},50,1.85,2.05"), id="row names with no heading"
        ),
        pytest.param(
            table("      symbol   bid   ask", f"0  {CALL}  2.00  2.20", f"1  {PUT}  1.85  2.05"),
            id="lined up with spaces",
        ),
        pytest.param(
            table("ticker,expiry,strike,isCall,bid,ask", "XYZ,2024-04-19,50,1,2,2.2", "XYZ,2024-04-19,50,0,1.85,2.05"),
            id="type as yes or no",
        ),
        pytest.param(
            table(
                "ticker,date,days,strike,type,bid,ask",
                "XYZ,2024-03-14,36,50,C,2,2.2",
                "XYZ,2024-03-14,36,50,P,1.85,2.05",
            ),
            id="days in place of an expiry",
        ),
        pytest.param(
            table(
                "Ticker,Exp. Date,Bid,Ask,Strike,Bid,Ask", ',"April 19, 2024",,,,,', "XYZ,Apr 19,2.00,2.20,50,1.85,2.05"
            ),
            id="the year in a title",
        ),
        pytest.param(
            json.dumps(
                {
                    "header": {"format": ["bid_size", "bid", "ask"]},
                    "response": [{"ticks": [[5, 2, 2.2]], "id": CALL}, {"ticks": [[5, 1.85, 2.05]], "id": PUT}],
                }
            ),
            id="rows as bare lists",
        ),
        pytest.param(
            table(
                "symbol,quote_ms_of_day,bid,ask",
                f"{CALL},34260001,3,3.2",
                f"{CALL},57600001,2,2.2",
                f"{PUT},57600002,1.85,2.05",
            ),
            id="times in milliseconds",
        ),
        pytest.param(
            table("symbol,dte,bid,ask", f"{CALL},37,3,3.2", f"{CALL},36,2,2.2", f"{PUT},36,1.85,2.05"),
            id="days told apart by their counts",
        ),
    ],
)
def test_the_same_pair(text):
    assert sorted(quotes(text)) == PAIR


def test_round_strikes_on_an_index_or_a_dear_stock_stay_in_dollars():
    header = "ticker,expiry,strike,type,bid,ask"
    index = table(header, *(f"NDX,2024-04-19,{strike},P,1,1.2" for strike in (10000, 10500, 11000)))
    stock = table(header, *(f"XYZ,2024-04-19,{strike},P,90,92" for strike in (3000, 3500, 4000)))
    assert quotes(index)[0] == "NDX240419P10000 1.00/1.20"
    assert quotes(stock)[0] == "XYZ240419P3000 90.00/92.00"


def test_a_heading_of_two_words_never_shifts_a_table_lined_up_with_spaces():
    text = table("symbol last bid ask open interest", f"0 {CALL} 2.1 2 2.2 7", f"1 {PUT} 1.9 1.85 2.05 7")
    assert "bid or ask column" in refusal(text)


@pytest.mark.parametrize("nothing", ["-1.0", "#N/A N/A", "#VALUE!"])
def test_stand_ins_for_no_bid(nothing):
    assert quotes(plain(f"{CALL},{nothing},0.05")) == ["XYZ240419C50 -/0.05"]


def test_old_roots_belong_to_their_ticker():
    text = table(
        "date,exdate,cp_flag,strike_price,best_bid,best_offer,root,ticker,ss_flag",
        "20070118,20070217,C,50000,2,2.2,XQA,XYZ,0",
        "20070118,20070217,C,55000,0.5,0.6,XQB,XYZ,E",
    )
    assert after("list", text) == ["XYZ070217C50 XYZ070217C55"]


def test_the_text_of_a_link_is_no_ticker():
    text = table("Symbol,Bid,Ask,Strike,Symbol,Bid,Ask", "quote,2.00,2.20,50,quote,1.85,2.05")
    assert "only the ticker is missing" in refusal(text, expiry="2024-04-19")
    assert quotes(text, **NAMED) == PAIR


def test_prices_show_that_the_puts_are_on_the_left():
    text = table("Bid,Ask,Strike,Bid,Ask", "1.85,2.05,50,2.00,2.20", "5.20,5.40,55,0.40,0.50")
    assert quotes(text, **NAMED)[:2] == PAIR


def test_the_underlying_is_found_under_any_heading_if_it_fits_the_options():
    text = table("symbol,bid,ask,volume,high,upx", f"{CALL},2,2.2,50,50.15,50.20", f"{PUT},1.85,2.05,50,50.15,50.20")
    assert after("underlying", text) == ["XYZ 50.19 / 50.21"]
    assert "XYZ from 'upx'" in notes(text)
    assert after("underlying", text + "XYZ240419C00055000,0.4,0.5,50,50.15,NaN\n") == ["XYZ 50.19 / 50.21"]
    assert after("underlying", text.replace("50.20", "54.00")) == ["XYZ 50.14 / 50.16"]


@pytest.mark.parametrize(
    ("text", "day"),
    [
        pytest.param(table("symbol,bid,ask,T", f"{CALL},2,2.2,0.09863"), "2024-03-14", id="years to expiry"),
        pytest.param(
            table("ts_recv,symbol,bid,ask", f"2024-04-19T19:50:00.000000000Z,{CALL},2,2.2"),
            "2024-04-19",
            id="quoted on the day of expiry",
        ),
        pytest.param(
            table("symbol,bid,ask,lastTradeDate,date", f"{CALL},2,2.2,2024-03-14,2024-04-19"),
            "2024-03-14",
            id="the expiry headed date",
        ),
        pytest.param(
            table("timestamp,symbol,bid,ask,last_trade_time", f"2024-03-15 02:38:45,{CALL},2,2.2,2024-03-14T15:35:51"),
            "2024-03-14",
            id="an evening in UTC",
        ),
        pytest.param(
            json.dumps(
                [{"symbol": CALL, "bid": 2, "ask": 2.2, "greeks": {"updated_at": "2024-03-13"}, "bid_date": 1710446398}]
            ),
            "2024-03-14",
            id="greeks of the day before",
        ),
        pytest.param(
            json.dumps({CALL: {"latestQuote": {"bp": 2, "ap": 2.2, "t": "2024-03-14T15:30:00Z"}}}),
            "2024-03-14",
            id="t as a time",
        ),
        pytest.param(
            table("date,root,expiry,strike,type,bid,ask", *(f"1/{day}/2016,XYZ,1/8/2016,50,C,2,2.2" for day in (5, 6))),
            "2016-01-06",
            id="read the other way, a Sunday",
        ),
    ],
)
def test_the_day(text, day):
    assert after("date", text) == [day]


def test_the_name_of_a_file_gives_the_day_when_nothing_else_does(tmp_path):
    path = tmp_path / "xyz_2024-04-19_14-March-2024.csv"
    path.write_text(plain(f"{CALL},2,2.2"), encoding="utf-8")
    assert to_line(read_chain(path).statements[0]) == "date 2024-03-14"


def test_one_expiry_is_not_given_to_rows_of_several():
    text = table("T,strike,type,bid,ask", "0.1,50,C,2,2.2", "0.5,50,C,4,4.2")
    assert "the rows differ in their time to expiry" in refusal(text, **NAMED)


def test_a_chain_given_twice_at_other_prices_is_warned_of():
    assert "Warning: most series are given again" in notes(plain(f"{CALL},2,2.2", f"{CALL},3,3.2"))


@pytest.mark.parametrize(
    ("text", "advice", "columns", "first"),
    [
        (
            table("strike,call price,put price", "50,2.10,1.95"),
            "call-last=",
            ["call-last=2", "put-last=3"],
            "2.09/2.11",
        ),
        (table("symbol,bid,close", f"{CALL},2,2.10"), "--column last=", ["last=close"], "2.09/2.11"),
        (table(f"XYZ,{CALL},2,2.2"), "no header line", ["bid=3", "ask=4"], "2.00/2.20"),
        (table("symbol,bid,ask,nonstd", f"{CALL},2,2.2,104"), "non-standard=none", ["non-standard=none"], "2.00/2.20"),
    ],
)
def test_the_advice_of_a_refusal_works(text, advice, columns, first):
    assert advice in refusal(text, **NAMED)
    assert quotes(text, columns=columns, **NAMED)[0] == f"XYZ240419C50 {first}"


@pytest.mark.parametrize("spelling", ["3/14/2024", "20240314", "14 Mar 2024"])
def test_a_date_may_be_given_as_the_file_spells_it(spelling):
    assert after("date", plain(f"{CALL},2,2.2"), date=spelling) == ["2024-03-14"]


def test_the_report_has_a_line_for_each_role():
    assert imported(sample("cboe.csv")).summary[1:4] == [
        "Columns used:",
        "  symbol  'Calls' for calls, 'Puts' for puts",
        "  bid     'Bid' (column 5) for calls, 'Bid' (column 16) for puts",
    ]
