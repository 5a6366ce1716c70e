"""Brokers' and vendors' spellings of a series, and what a root says of its contract."""

import datetime

import pytest

from floor.basics.errors import InputError
from floor.basics.series import parse_series
from floor.basics.settings import Settings
from floor.basics.times import START_OF_DAY
from floor.exchange.engine.options_clock import OptionsClock
from floor.exchange.language.parser import parse_line


@pytest.mark.parametrize(
    "spelling",
    [
        "XYZ_101504C50",
        "XYZ 10/15/04 C50",
        "XYZ US 10/15/04 C50 Equity",
        "XYZ 100 15 OCT 04 50 CALL",
        "XYZ 100 (Weeklys) 15 OCT 04 50 CALL",
    ],
)
@pytest.mark.parametrize(
    "line",
    [
        "list ABC {} XYZ041015P50",
        "A buy 1 {} @ 1.25 ioc",
        "A buy 1 {} and sell 1 55C @ 1.00 debit",
        "A quote {} 10 @ 1.00/10 @ 1.20",
        "A sweep {}",
        "away {} 1/2",
    ],
)
def test_a_spelling_is_read_wherever_a_series_is(line, spelling):
    assert parse_line(line.format(spelling)) == parse_line(line.format("XYZ041015C50"))


@pytest.mark.parametrize(
    ("position", "name"),
    [
        ("SPX 100 18 SEP 26 [AM] 7000 PUT", "SPX260918P7000"),
        ("SPX 100 (Weeklys) 18 SEP 26 7000 PUT", "SPXW260918P7000"),
        ("XYZ 10 (Mini) 17 JAN 15 50 CALL", "XYZ7150117C50"),
    ],
)
def test_a_positions_tags_choose_its_root(position, name):
    assert parse_series(position).name == name


def test_a_position_of_another_size_is_refused():
    with pytest.raises(InputError, match="for 150 shares"):
        parse_series("XYZ 150 15 OCT 04 50 CALL")


@pytest.mark.parametrize(("name", "shares"), [("XYZ150117C50", 100), ("XYZ7150117C50", 10), ("XYZ7", 1)])
def test_a_root_that_ends_in_seven_is_a_mini(name, shares):
    assert parse_series(name).multiplier == shares


@pytest.mark.parametrize(
    ("name", "hours"),
    [
        ("SPX260918P7000", 24),
        ("SPXW260918P7000", 30.5),
        ("SPX260618P7000", 24),  # the third Friday is a holiday
        ("SPX260915P7000", 30.5),  # a weekly under the index's own root
        ("VIX260916C20", 24),
        ("XYZ260918P50", 30.5),
    ],
)
def test_hours_from_the_opening_of_the_day_before_expiry(name, hours):
    series = parse_series(name)
    eve = series.expiry - datetime.timedelta(1)
    assert OptionsClock(eve, START_OF_DAY, Settings()).years_left(series, START_OF_DAY) * 365 * 24 == pytest.approx(
        hours
    )
