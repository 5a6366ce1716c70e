"""Prices, sizes, times and series, as people write them."""

import pytest

from floor.basics.errors import InputError
from floor.basics.prices import format_money, format_price, parse_price, parse_size, step
from floor.basics.series import parse_series
from floor.basics.times import format_duration, format_time, parse_date, parse_duration, parse_time
from tests.language.scripts import events_of

LISTED = "list XYZ041015C50 XYZ041015P50 XYZ041119C50 XYZ041015C52.5\nmember A broker\n"


@pytest.mark.parametrize(
    ("text", "written"),
    [("1.10", "1.10"), ("$1.1", "1.10"), (".85", "0.85"), ("1,000", "1000.00"), ("2.", "2.00"), ("0.375", "0.375"),
     ("1.100000", "1.10"), ("-.40", "-0.40")],
)  # fmt: skip
def test_prices(text, written):
    assert format_price(parse_price(text)) == written


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (parse_price, "1,10", "decimal comma. Write '1.10'"),
        (parse_price, "1e3", "not a price"),
        (parse_price, "nan", "not a price"),
        (parse_price, ".", "not a price"),
        (parse_price, "١٢", "not a price"),
        (parse_price, "1.00001", "too many decimals"),
        (parse_price, "1" * 10, "too large"),
        (parse_size, "1.5", "whole numbers"),
        (parse_size, "$10", "not a size"),
        (parse_duration, "30", "not a length of time"),
        (parse_duration, "-1s", "negative"),
        (parse_duration, "0.5ms", "finer than the clock"),
        (parse_duration, "24h", "a day or more"),
        (parse_time, "24:00", "not a time of day"),
        (parse_time, "09:60:00", "not a time of day"),
        (parse_date, "2004-02-30", "not in the calendar"),
        (parse_date, "9/1/2004", "not a date"),
        (parse_series, "XYZ041315C50", "not in the calendar"),
        (parse_series, "XYZ041015C0", "strike of zero"),
        (parse_series, "XYZ 15 OCT 04 20,052,500 put", "a strike of 100,000 or more"),
        (parse_series, "XYZ 1999-10-15 50 call", "expires in 1999"),
        (parse_series, "OCT 50C", "only part of a series"),
        (parse_series, "X/Y", "not a series"),
    ],
)
def test_a_refusal_names_its_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_the_tick_changes_at_three_dollars():
    assert [format_price(step(parse_price("3"), n, "standard")) for n in (-1, 0, 1)] == ["2.95", "3.00", "3.10"]


def test_money():
    assert [format_money(parse_price(text)) for text in ("1100", "-12.5", "-0.001")] == ["$1,100", "-$12.50", "$0"]


@pytest.mark.parametrize(
    ("text", "written"), [("30s", "30s"), ("250ms", "0.25s"), ("1.5m", "90s"), (".5 H", "1800s"), ("0s", "0s")]
)
def test_durations(text, written):
    assert format_duration(parse_duration(text)) == written


@pytest.mark.parametrize(("text", "written"), [("9:45", "09:45:00.000"), ("09:45:07.25", "09:45:07.250")])
def test_times(text, written):
    assert format_time(parse_time(text)) == written


@pytest.mark.parametrize(
    "text",
    ["XYZ041015C52.5", "xyz041015c52.50", "XYZ   041015C00052500", "XYZ041015C00052500", ".XYZ041015C52.5",
     "-XYZ041015C52.5", "O:XYZ041015C00052500", "XYZ 2004-10-15 52.5 call", "XYZ 15 OCT 04 52.5 CALL",
     "XYZ OCT 52.5C", "OCT 52.5 call", "52.5C"],
)  # fmt: skip
def test_every_spelling_of_a_series(text):
    (accepted,) = events_of(f"{LISTED}A buy 1 {text} @ 1.00", "accepted")
    assert accepted.series == "XYZ041015C52.5"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("50C", "50C fits 2 listed series: XYZ041015C50, XYZ041119C50."),
        ("XYZ041015C55", "XYZ041015C55 is not listed. The nearest: XYZ041015C52.5, XYZ041015C50, XYZ041119C50."),
    ],
)
def test_a_series_that_is_not_just_one_listed_is_rejected_with_the_nearest(text, reason):
    (rejected,) = events_of(f"{LISTED}A buy 1 {text} @ 1.00", "rejected")
    assert (rejected.rule, rejected.reason) == ("order-entry", reason)


@pytest.mark.parametrize(
    ("name", "underlying"),
    [("SPXW260717P6000", "SPX"), ("XYZ1041015C50", "XYZ"), ("SNOW260717C50", "SNOW"), ("BRK.B", "BRK.B")],
)
def test_a_root_is_not_always_its_underlying(name, underlying):
    assert parse_series(name).underlying == underlying
