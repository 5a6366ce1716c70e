"""Interest, dividends and forwards in the marks, the displayed figures and the choice of exercising."""

import math

import pytest

from floor.analysis.valuation.conditions import Conditions
from floor.analysis.valuation.early_exercise import early_exercise, pays_to_exercise
from floor.analysis.valuation.greeks import share_figures
from floor.api import Floor
from floor.basics.events import Rejected
from floor.basics.prices import DOLLAR, PENNY
from tests.analytics.test_american import reference
from tests.crowd.days import scripted

SERIES = [f"XYZ041015{right}{strike}" for strike in (80, 100, 130) for right in "CP"]
DEEP_CALL, _, CALL, PUT, _, DEEP_PUT = SERIES
FLOOR = """
venue ise
set tick penny
{terms}
list {series}
member SPEC specialist
underlying XYZ 99.99 / 100.01
{declared}
SPEC quote 100C 9 @ 4.00 / 9 @ 4.20
SPEC quote 100P 9 @ 4.00 / 9 @ 4.20
open
"""
TIMED = "set day-length 10m\nset night-share 20"
TOMORROW = "dividend XYZ 1.00 2004-09-02"


def text(terms="", declared=""):
    return FLOOR.format(terms=terms, declared=declared, series=" ".join(SERIES))


class Marked:
    def __init__(self, terms=TIMED, declared="", lines=""):
        self.market = scripted(text(terms, declared) + "marks 30\n" + lines)
        self.exchange, self.marks = self.market.exchange, self.market.state.positions.marks
        self.books = self.exchange.listing.books

    def price(self, name):
        return self.marks.of(self.exchange, name).price

    def pays(self, name):
        return pays_to_exercise(self.exchange, self.marks, self.books[name].series)


@pytest.mark.parametrize("name", [CALL, PUT])
@pytest.mark.parametrize("is_american", [True, False])
def test_the_displayed_volatility_gives_the_price_in_quantlib(name, is_american):
    declared = "dividend XYZ 1.50 2004-09-22\n" + ("" if is_american else "cash-settled XYZ")
    exchange = scripted(text("set interest-rate 6", declared) + "wait 6.5h").exchange
    implied, greeks = share_figures(exchange, exchange.listing.books[name])
    theirs = reference(name[9], 100, 44, implied, 0.06, 0.0, [(20, 1.5)], is_american)
    assert (theirs.NPV(), theirs.delta()) == pytest.approx((4.10, greeks.delta), abs=0.003)


def test_theta_is_for_a_trading_day_on_a_timed_market():
    floor = Floor("ise")
    floor.send(text(TIMED).replace("venue ise", ""))
    assert floor.greeks(CALL).theta == pytest.approx(-4.10 / 2 / 33, rel=0.01)


def test_a_price_that_implies_no_volatility_shows_none_and_takes_its_greeks_from_the_option_opposite():
    floor = Marked(lines="SPEC quote 80C 9 @ 19.80 / 9 @ 20.20\nSPEC quote 80P 9 @ 0.40 / 9 @ 0.50")
    (implied, call), (_, put) = (share_figures(floor.exchange, floor.books[name]) for name in SERIES[:2])
    assert implied is None
    assert call.delta == pytest.approx(1 + put.delta)


@pytest.mark.parametrize("line", [TOMORROW, "set interest-rate 9", "forward XYZ 98 2004-10-15"])
def test_a_change_of_carry_moves_the_marks_whether_or_not_they_had_been_asked_for(line):
    asked = Marked()
    before = asked.price(PUT)
    scripted(line, asked.market)
    assert before != asked.price(PUT) == Marked(lines=line).price(PUT)


def test_values_are_continuous_through_an_ex_date():
    at_the_close = Marked(
        "set day-length 10m\nset interest-rate 3", TOMORROW, "wait 10m\nunderlying XYZ 99.99 / 100.01"
    )
    before = {name: at_the_close.price(name) for name in SERIES if name != DEEP_CALL}
    scripted("next-day\nunderlying XYZ 98.99 / 99.01", at_the_close.market)
    exchange, marks = at_the_close.market.exchange, at_the_close.marks
    assert {name: marks.of(exchange, name).price for name in before} == pytest.approx(before, abs=PENNY / 2)


def test_a_dividend_after_the_expiry_changes_nothing():
    assert Marked(lines="dividend XYZ 1.00 2004-10-18").price(CALL) == Marked().price(CALL)


def test_european_marks_obey_parity_at_a_stated_forward():
    floor = Marked(TIMED + "\nset interest-rate 5", "cash-settled XYZ\nforward XYZ 101.50 2004-10-15")
    series = floor.books[CALL].series
    parity = 1.50 * DOLLAR * math.exp(-0.05 * floor.exchange.years_left(series))
    assert floor.price(CALL) - floor.price(PUT) == pytest.approx(parity, abs=1)


@pytest.mark.parametrize("declared", ["", TOMORROW, "forward XYZ 103 2004-10-15", "forward XYZ 97 2004-10-15"])
def test_american_marks_stay_within_the_bounds_of_parity(declared):
    floor = Marked(TIMED + "\nset interest-rate 5", declared)
    for call, put in zip(SERIES[::2], SERIES[1::2], strict=True):
        series = floor.books[call].series
        carry, years = Conditions.of(floor.exchange).carry(series), floor.exchange.years_left(series)
        grown = math.exp(-carry.stock_yield * years)
        least = carry.prepaid(100 * DOLLAR, years) / max(1, grown) - series.strike
        most = 100 * DOLLAR * max(1, grown) - series.strike * math.exp(-carry.rate * years)
        assert least - 1 <= floor.price(call) - floor.price(put) <= most + 1


@pytest.mark.parametrize(
    ("terms", "declared", "exercised"),
    [
        ("", "", []),
        ("", TOMORROW, [DEEP_CALL]),
        ("", "dividend XYZ 1.00 2004-09-03", []),
        ("", TOMORROW + "\ncash-settled XYZ", []),
        ("set interest-rate 8", "", [DEEP_PUT]),
        ("set interest-rate 8", TOMORROW, []),
        ("date 2004-10-15", "", [DEEP_CALL, DEEP_PUT]),
    ],
)
def test_when_it_pays_to_exercise_tonight(terms, declared, exercised):
    floor = Marked(f"{TIMED}\n{terms}", declared.replace("1.00", "0.50"))
    assert [name for name in SERIES if floor.pays(name)] == exercised


def test_a_call_exercised_for_a_dividend_gains_the_dividend_less_the_put():
    floor = Marked("set day-length 10m", TOMORROW, "wait 10m\nunderlying XYZ 99.99 / 100.01")
    choice = early_exercise(floor.exchange, floor.marks, floor.books[DEEP_CALL].series)
    assert choice.gain - choice.given_up == pytest.approx(DOLLAR - floor.price(SERIES[1]), abs=PENNY / 5)


@pytest.mark.parametrize(
    "line", ["forward XYZ 0 2004-10-15", "forward XYZ 900 2004-10-15", "forward XYZ 99 2004-08-02"]
)
def test_a_forward_that_makes_no_sense_is_rejected(line):
    floor = Floor("ise")
    floor.send(text().replace("venue ise", ""))
    assert [type(event) for event in floor.send(line)] == [Rejected]
