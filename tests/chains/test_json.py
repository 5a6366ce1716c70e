import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floor.basics.errors import InputError
from tests.chains.reading import after, imported, quotes, refusal

CALL = {"symbol": "XYZ041015C00050000", "bid": 2.0, "ask": 2.2}
PUT = {"symbol": "XYZ041015P00050000", "bid": 1.85, "ask": 2.05}
CALL_QUOTE, PUT_QUOTE = {"bid": 2.0, "ask": 2.2}, {"bid": 1.85, "ask": 2.05}
EXPECTED = ["XYZ041015C50 2.00/2.20", "XYZ041015P50 1.85/2.05"]
SHAPES = {
    "a list": [CALL, PUT],
    "nested lists": {"result": [{"options": [{"calls": [CALL], "puts": [PUT]}]}]},
    "maps by expiry and strike": {
        "callExpDateMap": {"2004-10-15:3": {"50.0": [CALL]}},
        "putExpDateMap": {"2004-10-15:3": {"50.0": [PUT]}},
    },
    "a map by symbol": {
        "snapshots": {one["symbol"]: {"latestQuote": {"bp": one["bid"], "ap": one["ask"]}} for one in (CALL, PUT)}
    },
    "nested fields": [
        {"details": {"ticker": f"O:{one['symbol']}"}, "last_quote": {"bid": one["bid"], "ask": one["ask"]}}
        for one in (CALL, PUT)
    ],
    "terms from outside": {
        "ticker": "XYZ",
        "expiry": "2004-10-15",
        "calls": [{"strike": 50, **CALL_QUOTE}],
        "puts": [{"strike": 50, **PUT_QUOTE}],
    },
    "both sides in a record": {"symbol": "XYZ", "2004-10-15": [{"strike": 50, "call": CALL_QUOTE, "put": PUT_QUOTE}]},
    "columns as lists": {"s": "ok"} | {name: [CALL[name], PUT[name]] for name in CALL},
    "columns as maps": {name: {"0": CALL[name], "1": PUT[name]} for name in CALL},
    "columns and data": {"columns": list(CALL), "data": [list(CALL.values()), list(PUT.values())]},
}


@pytest.mark.parametrize("shape", SHAPES)
def test_records_are_found_wherever_they_are(shape):
    assert quotes(json.dumps(SHAPES[shape])) == EXPECTED


def test_a_record_on_each_line():
    assert quotes(f"{json.dumps(CALL)}\n{json.dumps(PUT)}\n") == EXPECTED


def test_json_copied_from_a_page_with_its_fence_and_a_comment():
    assert quotes(f"```json\n// a reply\n{json.dumps([CALL, PUT])}\n```\n") == EXPECTED


def test_a_reply_on_one_very_long_line():
    assert quotes(json.dumps({"padding": "x" * 300_000, "options": [CALL, PUT]})) == EXPECTED


def test_a_quote_outside_the_records_is_the_underlyings():
    reply = {"timestamp": "2004-09-01 15:00:00", "data": {"symbol": "XYZ", "bid": 50.1, "ask": 50.2, "options": [CALL]}}
    assert after("underlying", json.dumps(reply)) == ["XYZ 50.10 / 50.20"]
    assert after("date", json.dumps(reply)) == ["2004-09-01"]


def test_a_sentence_outside_the_records_is_a_title():
    text = json.dumps({"lastTrade": "LAST TRADE: $50.25 (AS OF SEP 1, 2004)", "rows": [CALL]})
    assert (after("date", text), after("underlying", text)) == (["2004-09-01"], ["XYZ 50.24 / 50.26"])


def test_a_trade_date_in_milliseconds_is_the_last_trade_and_drops_nothing():
    assert quotes(json.dumps([CALL | {"trade_date": 1094050800000}, PUT | {"trade_date": 1093964400000}])) == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps([CALL])[:-3], "chain:1: this JSON is damaged or cut short"),
        ("[]", "holds no records"),
        ('{"error": "no such symbol"}', "there is no symbol, bid or ask column. The headings are: error."),
        ("[" * 5_000 + "]" * 5_000, "nested too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, message):
    assert message in refusal(text)


KEYS = st.sampled_from(
    ["symbol", "bid", "ask", "strike", "calls", "columns", "data", "date", "0", "2004-10-15", "\ud800"]
)
SCALARS = st.sampled_from([None, True, 0, -1, 2.5, 1e300, "", "XYZ", "XYZ041015C50", "2004-10-15", "call", "\x1b"])
ANY_JSON = st.recursive(SCALARS, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner))


@settings(max_examples=300)
@given(st.dictionaries(KEYS, ANY_JSON), st.dictionaries(KEYS, ANY_JSON, max_size=2))
def test_any_json_is_read_or_refused(outside, inside):
    try:
        chain = imported(json.dumps(outside | {"options": [CALL | inside]}))
        said = chain.summary + chain.notes
    except InputError as error:
        said = [str(error)]
    assert all(sentence.isprintable() for sentence in said)
