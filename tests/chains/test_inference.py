import datetime

import pytest

from floor.analysis.valuation.pricing import value
from floor.basics.prices import DOLLAR, parse_price
from tests.chains.reading import after, notes, plain, refusal, sample


def traded(*days, expiry="241220"):
    rows = (f'XYZ{expiry}C{50 + number},1,2,"{day}"\n' for number, day in enumerate(days))
    return "symbol,bid,ask,lastTradeDate\n" + "".join(rows)


def spot(text):
    bid, ask = after("underlying XYZ", text)[0].split(" / ")
    return (parse_price(bid) + parse_price(ask)) / 2 / DOLLAR


def test_options_override_the_file():
    options = {"date": "2024-03-01", "underlying": "$1,200"}
    assert after("date", sample("cboe.csv"), **options) == ["2024-03-01"]
    assert after("underlying", sample("cboe.csv"), **options) == ["XYZ 1199.99 / 1200.01"]
    assert "inferred" not in notes(sample("yfinance.csv"), **options)


@pytest.mark.parametrize(
    "spelling",
    [
        "2024-03-14",
        "2024-03-14T19:59:57Z",
        "2024-03-15 03:59:57+08:00",
        "2024/3/14 19:59",
        "3/14/2024 7:59 PM",
        "14/03/24",
        "14.03.2024 19:59",
        "14-Mar-24",
        "Thursday, March 14, 2024",
        "20240314",
        "45365.83",
        "1710446397",
    ],
)
def test_the_date_of_the_latest_trade_in_any_spelling(spelling):
    text = traded("2024-01-02", spelling, "")
    assert after("date", text) == ["2024-03-14"]
    assert "inferred 2024-03-14 from its latest trade" in notes(text)


def test_one_date_settles_the_order_of_the_rest():
    assert after("date", traded("03/04/2024", "02/13/2024")) == ["2024-03-04"]
    assert after("date", traded("03/04/2024", "13/02/2024")) == ["2024-04-03"]


def test_a_date_after_every_expiry_is_not_the_one_meant():
    assert after("date", traded("06/03/2024", expiry="240315")) == ["2024-03-06"]


def test_an_ambiguous_date_is_refused_unless_the_day_is_given():
    assert "chain:2: '03/04/2024' is ambiguous: it may be 2024-03-04 or 2024-04-03" in refusal(traded("03/04/2024"))
    assert after("date", traded("03/04/2024"), date="2024-04-03") == ["2024-04-03"]


@pytest.mark.parametrize(("expiry", "day"), [("12/05/2024", "2024-03-04"), ("05/12/2024", "2024-04-03")])
def test_expiries_show_the_order_of_the_title_date(expiry, day):
    assert after("date", f"Date: 03/04/2024\nExpiration,Calls,Bid,Ask\n{expiry},XYZ241205C50,1,2\n") == [day]


def test_a_stray_date_above_the_header_is_a_last_resort():
    assert after("date", "# Exported: 2022-02-02\n" + sample("yfinance.csv")) == ["2024-03-14"]
    assert "2004-10-01, from line 1" in notes("Saved 1 Oct 2004\n" + sample("plain.csv"))
    assert after("date", "Saved 1 Oct 2022\n" + sample("plain.csv")) == ["2004-09-15"]


@pytest.mark.parametrize(
    ("expiries", "day"), [(["041015"], "2004-09-15"), (["041022", "041015"], "2004-10-08"), (["041018"], "2004-09-17")]
)
def test_with_only_expiries_the_day_is_a_weekday_before_the_first(expiries, day):
    text = plain(*(f"XYZ{expiry}C50,1,2" for expiry in expiries))
    assert after("date", text) == [day]
    assert f"inferred {day}" in notes(text)


@pytest.mark.parametrize(("rights", "basis"), [("CP", "parity"), ("C", "deepest"), ("P", "deepest")])
def test_the_underlying_behind_model_prices_is_recovered_despite_a_stale_quote(rights, basis):
    years = datetime.timedelta(30) / datetime.timedelta(365)
    values = {(right, strike): value(right, 50.37, strike, years, 0.3) for right in rights for strike in range(30, 71)}
    values[rights[0], 30 if rights[0] == "C" else 70] += 9
    rows = [f"XYZ041015{r}{k},{max(0, price - 0.05):.2f},{price + 0.05:.2f}" for (r, k), price in values.items()]
    assert spot(plain(*rows)) == pytest.approx(50.37, abs=0.015)
    assert basis in notes(plain(*rows))


def test_a_missing_bid_does_not_drag_the_underlying():
    assert spot(sample("plain.csv").replace("2.00", "")) == 50.15


def test_the_in_the_money_column_overrules_time_value():
    text = "symbol,bid,ask,inTheMoney\nXYZ061215C50,12,13,True\nXYZ061215C55,10,11,False\n"
    assert spot(text) == 52.5
    assert "marked as in the money" in notes(text)


def test_with_no_prices_the_underlying_is_the_middle_strike():
    assert spot(plain("XYZ041015C45,,", "XYZ041015C50,,", "XYZ041015C60,,")) == 50


def test_the_file_may_state_the_underlying_in_a_row_or_a_column():
    assert after("underlying", plain("XYZ,49.00,49.05", "XYZ041015C50,1,2")) == ["XYZ 49.00 / 49.05"]
    assert spot("symbol,bid,ask,underlying_price\nXYZ041015C50,1,2,48.5\n") == 48.5


def test_each_class_gets_its_own_underlying():
    text = sample("plain.csv") + "ABC041015C10,9.9,10.1\nDEF,5,6\n"
    assert after("underlying", text, underlying="51") == ["XYZ 50.99 / 51.01", "ABC 19.99 / 20.01"]
    assert "ABC at 20.00" in notes(text)
    assert "left out: DEF on line 7" in notes(text)
