import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floor.basics.prices import format_price
from tests.chains.reading import after, notes, plain, script


@pytest.mark.parametrize(
    ("prices", "quote", "note"),
    [
        ("0,0.05", "- / 20 @ 0.05", "no bid"),
        (",7.00", "- / 20 @ 7.00", "no bid"),
        ("NaN,0.05", "- / 20 @ 0.05", "no bid"),
        ("1.00,0", "20 @ 1.00 / -", "no offer"),
        ("1.00", "20 @ 1.00 / -", "no offer"),
        ("1.20,1.00", "20 @ 1.00 / 20 @ 1.20", "Crossed"),
        ("2.95,2.95", "20 @ 2.95 / 20 @ 3.00", "Locked"),
        ("3.00,3.00", "20 @ 3.00 / 20 @ 3.10", "Locked"),
        ("1.01,1.01", "20 @ 1.01 / 20 @ 1.02", "Locked"),
        ("1.005,1.015", "20 @ 1.00 / 20 @ 1.02", "finer than a cent"),
        ("0.004,0.006", "- / 20 @ 0.01", "finer than a cent"),
        ("10.00,15.01", "20 @ 10.01 / 20 @ 15.01", "more than 5.00 wide"),
        ("100,120", "20 @ 107.50 / 20 @ 112.50", "more than 5.00 wide"),
        ("0.05,5.10", "20 @ 0.10 / 20 @ 5.10", "more than 5.00 wide"),
    ],
)
def test_a_quote_is_mended_and_reported(prices, quote, note):
    text = plain(f"XYZ041015C50,{prices}")
    assert after("SPEC quote", text) == [f"XYZ041015C50 {quote}"]
    assert any(note in line and "XYZ041015C50" in line for line in notes(text).splitlines())


@pytest.mark.parametrize("prices", ["10.00,15.00", "9.99999999,15.00000048", "1.0E+01,1.5e1"])
def test_a_sound_quote_is_left_alone(prices):
    text = plain(f"XYZ041015C50,{prices}")
    assert after("SPEC quote", text) == ["XYZ041015C50 20 @ 10.00 / 20 @ 15.00"]
    assert notes(text, date="2004-09-01", underlying="50") == ""


@pytest.mark.parametrize(("prices", "lines"), [("2.95,3.10", []), ("2.95,3.05", ["penny"]), ("0,0.01", ["penny"])])
def test_penny_ticks_only_where_needed(prices, lines):
    assert after("set tick", plain(f"XYZ041015C50,{prices}")) == lines


def test_a_series_without_prices_is_still_listed():
    text = plain("XYZ041015C50,1,2", "XYZ041015C55,,")
    assert after("list", text) == ["XYZ041015C50 XYZ041015C55"]
    assert len(after("SPEC quote", text)) == 1
    assert "listed without a quote: XYZ041015C55" in notes(text)


def test_last_prices_stand_in_when_nothing_is_quoted():
    text = "symbol,last,bid,ask\nXYZ041015C50,2.10,0,0\n"
    assert after("SPEC quote", text) == ["XYZ041015C50 20 @ 2.09 / 20 @ 2.11"]
    assert "last price" in notes(text)


def test_a_repeated_series_keeps_its_first_quote():
    text = plain("XYZ041015C50,0,0", "XYZ041015C00050000,1,2", "XYZ041015C50,3,4")
    assert after("SPEC quote", text) == ["XYZ041015C50 20 @ 1.00 / 20 @ 2.00"]
    assert "XYZ041015C50 on line 3, XYZ041015C50 on line 4" in notes(text)


def test_expired_series_are_left_out_by_name():
    text = plain("XYZ041014C50,1,2", "XYZ041015C50,1,2")
    assert after("list", text, date="2004-10-15") == ["XYZ041015C50"]
    assert "expired before 2004-10-15, left out: XYZ041014C50" in notes(text, date="2004-10-15")


PRICES = st.none() | st.integers(0, 200_000) | st.integers(0, 100).map(lambda n: n * 500) | st.integers(0, 10**12 - 1)


@settings(max_examples=150)
@given(st.lists(st.tuples(st.sampled_from("CP"), PRICES, PRICES), min_size=1, max_size=5))
def test_any_prices_make_a_script_that_runs_clean(rows):
    names = [f"XYZ041015{right}{50 + number}" for number, (right, _, _) in enumerate(rows)]
    cells = [f"{format_price(bid)},{format_price(ask)}" for _, bid, ask in rows]
    assert f"list {' '.join(names)}" in script(plain(*map(",".join, zip(names, cells, strict=True))))
