"""The model on a market whose options age on a clock of their own."""

import math

import pytest

from floor.analysis.valuation import pricing
from floor.basics.errors import InputError
from floor.basics.prices import DOLLAR
from floor.basics.volatility import POINT, Volatility
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import to_line
from tests.crowd.days import scripted

NEAR, MIDDLE, FAR = "XYZ040903C50", "XYZ041015C50", "XYZ050916C50"
FLOOR = f"""
venue ise
set day-length 10m
list {NEAR} {MIDDLE} {FAR} XYZ041015P50 XYZ041015C40 XYZ041015P40 XYZ041015C55 XYZ041015P55
member SPEC specialist
underlying XYZ 49.99 / 50.01
SPEC quote {NEAR} 9 @ 0.80 / 9 @ 0.90
SPEC quote {MIDDLE} 9 @ 2.00 / 9 @ 2.20
SPEC quote {FAR} 9 @ 5.00 / 9 @ 5.40
SPEC quote XYZ041015P50 9 @ 2.10 / 9 @ 2.30
SPEC quote XYZ041015C40 9 @ 9.90 / 9 @ 10.80
SPEC quote XYZ041015P40 9 @ 0.10 / 9 @ 0.20
SPEC quote XYZ041015C55 9 @ 0.45 / 9 @ 0.55
open
marks 30
"""


class Timed:
    def __init__(self, lines="", floor=FLOOR):
        self.market = scripted(floor + lines)
        self.exchange, self.marks = self.market.exchange, self.market.state.positions.marks
        self.opening = self.marks.model.lead.volatility

    def value(self, name, spot=50, rise=0):
        volatility = Volatility(self.opening.level + rise * POINT)
        return self.marks.value_at(self.exchange, name, spot * DOLLAR, volatility, self.exchange.now) / DOLLAR

    def years(self, name):
        return self.exchange.years_left(self.exchange.listing.books[name].series)

    def implied(self, name, price=None, **moved):
        series = self.exchange.listing.books[name].series
        price = price or self.value(name, **moved)
        return pricing.implied_volatility(series.right, price, 50, series.strike / DOLLAR, self.years(name))


@pytest.mark.parametrize("strike", [40, 50, 55])
@pytest.mark.parametrize("spot", [30, 50, 61.5])
def test_calls_and_puts_obey_parity_at_any_stock_price(strike, spot):
    floor = Timed()
    call, put = (floor.value(f"XYZ041015{right}{strike}", spot, rise=4) for right in "CP")
    assert call - put == pytest.approx(spot - strike)


def test_two_markets_that_are_as_narrow_count_alike():
    assert Timed().value(MIDDLE) == pytest.approx(2.15, abs=0.001)


def test_a_market_with_no_time_value_in_its_bid_is_not_believed():
    assert Timed().value("XYZ041015P40") == pytest.approx(0.15)


def test_a_series_listed_later_takes_its_neighbours_volatility_wherever_the_market_has_gone():
    floor = Timed("underlying XYZ 57.99 / 58.01\nmarks 45\nwait 1m\nlist XYZ041015C52.5 XYZ041022P50\nmarks 45")
    between = (floor.implied(MIDDLE, rise=5) + floor.implied("XYZ041015C55", rise=5)) / 2
    assert floor.implied("XYZ041015C52.5", rise=5) == pytest.approx(between)
    assert floor.implied("XYZ041022P50") == pytest.approx(floor.implied(MIDDLE))


def test_the_level_is_read_six_weeks_out():
    floor = Timed()
    assert floor.opening.level == round(floor.implied(MIDDLE) * 1_000) * 10


@pytest.mark.parametrize("name", [NEAR, MIDDLE, FAR])
def test_a_change_of_level_moves_far_expiries_less(name):
    floor = Timed()
    share = min(1, math.sqrt(0.14 / floor.years(name)))
    assert floor.implied(name, rise=10) - floor.implied(name) == pytest.approx(0.10 * share)
    mark = floor.marks.of(floor.exchange, name)
    assert mark.level_vega == pytest.approx(mark.vega * share)


@pytest.mark.parametrize(
    ("when", "inflated"),
    [
        ("due=09:32:00", {NEAR, MIDDLE}),
        ("on=2004-09-03", {NEAR, MIDDLE}),
        ("on=2004-09-04", {MIDDLE}),
        ("on=2004-09-03 due=16:30:00", {MIDDLE}),
        ("on=2004-08-31", set()),
        ("due=09:32:00 symbol=ABC", set()),
    ],
)
def test_an_announcement_adds_variance_to_the_options_that_span_it(when, inflated):
    before, after = Timed(), Timed(f'news {when} move=4% "Earnings"')
    for name in (NEAR, MIDDLE):
        added = (after.implied(name) ** 2 - before.implied(name) ** 2) * after.years(name)
        assert added == pytest.approx(0.04**2 * (name in inflated), abs=1e-8)


def test_the_marks_rise_with_the_notice_and_collapse_with_the_announcement():
    notice, later = 'news due=09:32:00 move=4% "Earnings"\n', "wait 2m\nunderlying XYZ 49.99 / 50.01\n"
    plain, noticed, aged, over = floors = [Timed(lines) for lines in ("", notice, later, notice + later)]
    assert noticed.marks.of(noticed.exchange, NEAR).price > plain.marks.of(plain.exchange, NEAR).price
    assert over.marks.of(over.exchange, NEAR) == aged.marks.of(aged.exchange, NEAR)
    assert [len(one.marks.model.announcements_due("XYZ", one.exchange.now)) for one in floors] == [0, 1, 0, 0]


def test_level_vega_allows_for_an_announcement():
    floor = Timed(f'news due=09:32:00 move=4% "Earnings"\nmarks {Timed().opening.level / POINT}')
    slope = (floor.value(NEAR, rise=1) - floor.value(NEAR, rise=-1)) / 2
    assert floor.marks.of(floor.exchange, NEAR).level_vega / DOLLAR == pytest.approx(slope, rel=0.001)


def test_an_announcement_leaves_an_untimed_market_alone():
    untimed = FLOOR.replace("set day-length 10m", "")
    assert Timed('news due=09:32:00 move=4% "Earnings"', untimed).value(NEAR) == pytest.approx(0.85)


@pytest.mark.parametrize("words", ["due=09:32:00.000 move=2.5%", "on=2004-09-03 move=4.0% symbol=XYZ"])
def test_a_notice_is_written_as_it_was_read(words):
    assert to_line(parse_line(f'news {words} "Earnings"')) == f'news {words} "Earnings"'


@pytest.mark.parametrize(
    "words", ["move=4%", "due=09:32:00 move=-1%", "due=09:32:00 move=big", "on=2004-09-03 move=51"]
)
def test_a_notice_needs_a_time_and_a_sensible_size(words):
    with pytest.raises(InputError, match="move"):
        parse_line(f'news {words} "Earnings"')
