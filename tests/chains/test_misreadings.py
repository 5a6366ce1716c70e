"""Files that invite a wrong reading. Each is read rightly by its own prices, or refused."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.chains.reading import after, imported, layout, notes, quotes, refusal, script

NAMED = {"symbol": "XYZ", "expiry": "2025-04-17", "date": "2025-03-10"}
CALLS = {40: "10.10,10.40", 45: "5.45,5.75", 50: "2.00,2.20", 55: "0.45,0.60", 60: "0.05,0.15"}
PUTS = {40: "0.05,0.15", 45: "0.35,0.50", 50: "1.85,2.05", 55: "5.25,5.55", 60: "9.80,10.10"}
ROWS = [f"{right},{strike},{quote}" for right, side in (("C", CALLS), ("P", PUTS)) for strike, quote in side.items()]


def chain(rows, spot=""):
    return "".join(
        f"{row},{value}\n" for row, value in [("type,strike,bid,ask", "spot"), *((row, spot) for row in rows)]
    )


def twins(worth):
    """Every series again, for a contract that delivers something else."""
    values = [
        (right, strike, max(0, (worth - strike) * sign)) for right, sign in (("C", 1), ("P", -1)) for strike in CALLS
    ]
    return [f"{right},{strike},{value},{value + 1.5}" for right, strike, value in values]


def test_of_twin_rows_the_one_that_fits_the_stock_is_kept():
    text = layout("adjusted-twin-rows.csv")
    assert quotes(text)[:2] == ["XYZ250417C50 2.00/2.20", "XYZ250417P50 1.85/2.05"]
    assert "the quote that fits is kept: XYZ250417C50 on line 3, XYZ250417P50 on line 4" in notes(text)


@settings(max_examples=60)
@given(st.sampled_from([12, 30, 70, 112]), st.data())
def test_twins_are_told_apart_in_any_order(worth, data):
    some = data.draw(st.lists(st.sampled_from(twins(worth)), unique=True, min_size=1))
    mixed = data.draw(st.permutations(ROWS + some))
    read, right = quotes(chain(mixed, "50.15"), **NAMED), quotes(chain(ROWS, "50.15"), **NAMED)
    # A twin that is worth next to nothing cannot be told from a standard option that is too.
    wrong = set(right) - set(read)
    assert {quote for quote in wrong if float(quote.rpartition("/")[2]) > 1} == set()


@pytest.mark.parametrize(
    ("rows", "spot"),
    [
        pytest.param(["C,50,61,64", "P,50,0,1.5", *ROWS], "", id="no price of the stock"),
        pytest.param(["P,50,0,4", "C,50,61,64", *ROWS], "50.15", id="a twin so wide that it overlaps"),
        pytest.param(["C,50,,64", *ROWS], "50.15", id="a twin with no bid"),
        pytest.param(["C,50,12,13", *ROWS[:5]], "50.15", id="calls alone"),
        pytest.param(["C,50,12,13", *ROWS[:5]], "", id="calls alone and no price"),
    ],
)
def test_other_twins(rows, spot):
    assert set(quotes(chain(rows, spot), **NAMED)) <= set(quotes(chain(ROWS), **NAMED))


def test_a_twin_does_not_give_the_price_of_the_stock():
    text = chain(["C,50,61,64"], "112") + chain(ROWS, "50.15").partition("\n")[2]
    assert after("underlying", text, **NAMED) == ["XYZ 50.14 / 50.16"]
    assert "XYZ250417C50 2.00/2.20" in quotes(text, **NAMED)


@pytest.mark.parametrize(
    ("rows", "spot"),
    [(twins(112) + ROWS, ""), (["C,50,61,64", "C,50,90,95"], "50.15"), (["C,50,9,9.5", ROWS[2]], "50")],
)
def test_twins_that_nothing_tells_apart_are_refused(rows, spot):
    assert "is given twice" in refusal(chain(rows, spot), **NAMED)


@pytest.mark.parametrize("code", ["104", "W", "1", "true"])
def test_an_expiry_that_is_marked_stays_if_its_prices_fit(code):
    text = layout("weekly-coded-nonstd.csv").replace(",104", f",{code}")
    assert imported(text).summary[0].startswith("Read 7 series in 3 expiries")
    assert script(text) == script(text, columns=["non-standard=none"])


def test_a_marked_expiry_that_does_not_fit_is_left_out():
    text = layout("weekly-coded-nonstd.csv").replace("0.70,0.74", "9.70,9.74")
    assert imported(text).summary[0].startswith("Read 5 series in 2 expiries")
    assert "left out: XYZ250314C50, XYZ250314P50." in notes(text)


@pytest.mark.parametrize(("expiry", "mark"), [("2025-04-17", "104"), ("2025-05-16", "1")])
def test_a_mark_is_believed_beside_standard_series_or_with_no_symbol_to_doubt_it(expiry, mark):
    text = f"ticker,expiry,type,strike,bid,ask,nonstd\nXYZ,2025-04-17,{ROWS[2]},0\nXYZ,{expiry},{ROWS[1]},{mark}\n"
    assert after("list", text) == ["XYZ250417C50"]


COIN = layout("coin-strikes.csv")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        pytest.param(COIN, {}, id="both sides"),
        pytest.param("".join(line for line in COIN.splitlines(True) if ",put," not in line), {}, id="calls"),
        pytest.param("".join(line for line in COIN.splitlines(True) if ",call," not in line), {}, id="puts"),
        pytest.param(chain(["C,90000,0.05,0.06", "C,100000,0.01,0.02"], "95000"), NAMED, id="priced in coins"),
        pytest.param(
            chain([f"{right},{strike},0.05,0.06" for right in "CP" for strike in range(80_000, 120_001, 10_000)]),
            NAMED,
            id="priced in coins, with no price of the coin",
        ),
    ],
)
def test_strikes_beyond_the_limit_are_not_taken_for_thousandths(text, options):
    assert "only strikes below 100,000" in refusal(text, **({"symbol": "XYZ"} | options))


def test_cheap_options_on_a_dear_stock_keep_their_strikes():
    text = chain([f"C,{strike},1,2" for strike in (4000, 4500, 5000)], "3000")
    assert after("list", text, **NAMED) == ["XYZ250417C4000 XYZ250417C4500 XYZ250417C5000"]


def test_an_expiry_inside_a_name_is_not_the_day():
    rows = [f"XYZ-{name}-50-C,C,50,{day},2,2.2\n" for name, day in (("14MAR25", "2025-03-14"), ("27JUN25", "6/27/25"))]
    text = "Instrument,Type,Strike,Expiry,Bid,Ask\n" + "".join(rows)
    assert after("list", text, symbol="XYZ") == ["XYZ250314C50 XYZ250627C50"]


@pytest.mark.parametrize(
    "row",
    ["45,27-Mar-2025,,,,,,,,,CE,", "45,,XYZ,,0,0,0,0,0,,PE,", "45,27-Mar-2025,XYZ,,-,,-,,-,,,", "0,,,,0,0,0,0,0,0,,"],
)
def test_a_row_that_only_holds_a_place_is_passed_over(row):
    text = layout("placeholder-rows.csv") + row + "\n"
    assert quotes(text, symbol="XYZ") == ["XYZ250327C50 2.00/2.20", "XYZ250327P50 1.85/2.05"]
    assert "passed over: line 2" in notes(text, symbol="XYZ")


SHORT = layout("header-one-cell-short.csv")


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(SHORT, id="as it came"),
        pytest.param(SHORT.replace(",\n", "\n"), id="no trailing commas"),
        pytest.param(SHORT.replace("40,\n", "40\n"), id="as wide as the header"),
        pytest.param(SHORT.replace("\n,", "\nChart,"), id="a link in each row"),
        pytest.param(SHORT.replace(",40,\n", ",,\n"), id="nothing in the last column"),
        pytest.param(SHORT.replace('"1,02,950"', "300") + SHORT, id="the header again"),
    ],
)
def test_rows_that_begin_with_a_cell_that_the_header_lacks(text):
    read = quotes(text, **NAMED)
    assert (len(read), read[2:4]) == (6, ["XYZ250417C50 2.00/2.20", "XYZ250417P50 1.85/2.05"])


def test_a_heading_that_is_missing_from_the_middle_is_not_taken_for_the_first():
    text = "bid,ask,strike,bid,ask\n5.45,5.75,300,45,0.35,0.50\n2.00,2.20,300,50,1.85,2.05\n"
    assert "add the heading that is missing" in refusal(text, **NAMED)


def test_a_last_column_with_no_heading_shifts_nothing():
    text = "note,type,strike,bid,ask,\n" + "".join(f",{row},7\n" for row in ROWS)
    assert script(text, **NAMED) == script(chain(ROWS), **NAMED)


@pytest.mark.parametrize("keys", [("c", "p"), ("C", "P"), ("CE", "PE"), ("calls", "puts")])
@pytest.mark.parametrize("side_first", [False, True])
@pytest.mark.parametrize("expiry", [None, "2025-04-17"])
def test_keys_give_the_type_and_the_expiry(keys, side_first, expiry):
    records = [[{"strike": 50, "bid": bid, "ask": ask}] for bid, ask in ((2, 2.2), (1.85, 2.05))]
    sides = dict(zip(keys, records, strict=True))
    reply = {key: {"2025-04-17": rows} for key, rows in sides.items()} if side_first else {"2025-04-17": sides}
    text = json.dumps(reply)
    assert quotes(text, symbol="XYZ", expiry=expiry) == ["XYZ250417C50 2.00/2.20", "XYZ250417P50 1.85/2.05"]
    assert after("date", text, symbol="XYZ", expiry=expiry) == ["2025-03-18"]


def test_a_key_is_the_day_where_the_user_gives_another_expiry():
    text = json.dumps({"2025-03-10": [{"type": "C", "strike": 50, "bid": 2, "ask": 2.2}]})
    assert after("date", text, symbol="XYZ", expiry="2025-04-17") == ["2025-03-10"]


FAR = layout("far-expiry-no-spot.csv")


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(FAR, id="as it came"),
        pytest.param(FAR.replace("2025-03-10,", "").replace("Effective Date,", ""), id="no day"),
        pytest.param(
            FAR + "2025-03-07,2025-03-14,Call,5000,1,2\n2025-03-07,2025-03-14,Put,5000,91,92\n", id="two days"
        ),
    ],
)
def test_choosing_a_far_expiry_changes_neither_the_day_nor_the_underlying(text):
    far = {"symbol": "SPX", "expiry": "2026-03-20"}
    assert after("underlying", text, **far) == ["SPX 5005.99 / 5006.01"]
    assert after("date", text, **far) == after("date", text, symbol="SPX")
    assert len(quotes(text, **far)) == 4


def test_an_expiry_is_read_on_the_last_day_that_quotes_it():
    text = FAR + "2025-03-11,2025-03-21,Call,5000,61,62\n"
    assert after("date", text, symbol="SPX", expiry="2026-03-20") == ["2025-03-10"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (chain(ROWS, "65"), "5 of 5 strikes break put-call parity with XYZ at 65.00"),
        (chain(ROWS[:5], "5015"), "5 of 5 options are below intrinsic value"),
        (chain(ROWS).translate(str.maketrans("CP", "PC")), "8 of 8 prices rise or fall the wrong way"),
        (chain([f"C,{strike},300,2" for strike in CALLS]), "5 of 5 bids are far above their asks"),
    ],
)
def test_prices_that_make_no_sense_are_refused(text, cause):
    assert cause in refusal(text, **NAMED)


def test_a_price_that_the_user_insists_on_draws_only_a_warning():
    assert "Warning: 5 of 5 strikes break" in notes(chain(ROWS), underlying="65", **NAMED)


def test_one_senseless_underlying_among_others_is_left_out():
    text = "ticker,type,strike,bid,ask,spot\n" + "".join(f"XYZ,{row},50.15\n" for row in ROWS) + "ABC,C,50,2,2.2,99\n"
    assert after("underlying", text, expiry="2025-04-17") == ["XYZ 50.14 / 50.16"]
    assert "make no sense, left out: ABC" in notes(text, expiry="2025-04-17")


def test_later_quotes_of_stocks_do_not_make_the_options_stale():
    rows = [f"{time},{name},{bid},51" for time, bid in (("10:00", 49), ("11:00", 50)) for name in ("XYZ", "ABC")]
    text = "\n".join(["time,symbol,bid,ask", "10:00,XYZ250417C50,2,2.2", *rows, ""])
    assert (quotes(text), after("underlying", text)) == (["XYZ250417C50 2.00/2.20"], ["XYZ 50.00 / 51.00"])
