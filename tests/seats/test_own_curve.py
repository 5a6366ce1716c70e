"""A seat's own volatility for each expiry: the line that sets it, its values, and the quotes made from them."""

import math
from statistics import NormalDist

import pytest

from floor.analysis.valuation.curves import options_by_expiry
from floor.api import InputError, LiveFloor, Rejected
from floor.basics.prices import DOLLAR
from floor.exchange.language.parser import parse_line
from floor.simulation.market.market import Market
from floor.simulation.seats.seat import Seat


def at_the_money(floor):
    """The seat's own volatility in each expiry, by its date."""
    state = floor._seat._market.state
    expiries = options_by_expiry(state.exchange, next(iter(state.exchange.listing.underlyings)))
    curve = floor._view.own.curve
    return {day: curve.at_the_money(state.exchange, state.positions.marks, books) for day, books in expiries.items()}


@pytest.fixture
def floor():
    return LiveFloor("ise", seat="maker", seed=3)


def test_one_expiry_is_set_and_the_others_stay(floor):
    before = at_the_money(floor)
    for day in before:
        assert floor.send(f"volatility 47.5 expiry={day}") == []
        before[day] = 4_750
        assert at_the_money(floor) == before


def test_the_line_without_an_expiry_moves_them_all(floor):
    floor.send("wait 1s")
    first = min(at_the_money(floor))
    floor.send(f"volatility 50 expiry={first}")
    before = at_the_money(floor)
    floor.send(f"volatility {floor._view.own.volatility.own.level / 100 + 2}")
    after = at_the_money(floor)
    assert all(50 < after[day] - before[day] <= 200 for day in before)


def test_a_seat_starts_at_the_marks(floor):
    floor.send("wait 0.1s")
    view = floor._view
    options = [series.name for series in view.books.listed() if series.right]
    assert [view.own.theoretical(name) for name in options] == [view.world.mark(name).price for name in options]


def test_auto_quoting_is_centred_on_the_seats_value(floor):
    view = floor._view
    floor.send("set vega-limit 99999\nset position-limit 9999\nauto-quote on\nwait 3s")
    quoted = [one for one in view.books.listed() if one.expiry and floor.own_quote(one.name).bid]
    series = min(quoted, key=lambda one: (-one.expiry.toordinal(), abs(one.strike - view.world.mark(one.root).price)))
    floor.send(f"volatility {at_the_money(floor)[series.expiry] / 100 + 10} expiry={series.expiry}\nwait 2s")
    value, mark = view.own.theoretical(series.name), view.world.mark(series.name).price
    assert value > mark + DOLLAR // 4
    assert floor.own_quote(series.name).ask > value


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("volatility 30 expiry=1999-01-15", "has no 1999-01-15 expiry"),
        ("volatility 30 expiry=OCT symbol=NOPE", "options on NOPE"),
    ],
)
def test_an_expiry_that_is_not_listed_is_refused(floor, line, cause):
    (refusal,) = floor.send(line)
    assert isinstance(refusal, Rejected)
    assert cause in refusal.reason


@pytest.mark.parametrize("line", ["volatility 30 expiry=soon", "volatility 30 expiry=", "volatility 30 symbol=XYZ"])
def test_a_misshapen_line_is_refused(line):
    with pytest.raises(InputError):
        parse_line(line)


def test_a_broker_has_no_volatility_of_their_own():
    floor = LiveFloor("ise", seat="broker", seed=3)
    series = next(one for one in floor._view.books.listed() if one.expiry)
    assert floor._view.own.theoretical(series.name) is None
    assert "broker" in floor.send(f"volatility 30 expiry={series.expiry}")[0].reason


def test_without_marks_the_value_is_black_scholes_at_the_volatility_given():
    market = Market()
    lines = (
        "venue plain\ndate 2004-09-15\nmember MM maker\nlist XYZ041015C50 XYZ041119C50\nunderlying XYZ 49.99 / 50.01"
    )
    for line in f"{lines}\nseat MM".splitlines():
        market.submit(parse_line(line))
    seat = Seat.solo(market)
    assert seat.view.own.theoretical("XYZ041015C50") is None
    seat.submit(parse_line("volatility 20"))
    seat.submit(parse_line("volatility 40 expiry=nov"))
    for name, volatility, days in (("XYZ041015C50", 0.2, 30), ("XYZ041119C50", 0.4, 65)):
        deviation = volatility * math.sqrt((days + 6.5 / 24) / 365)
        by_hand = 50 * (2 * NormalDist().cdf(deviation / 2) - 1)
        assert seat.view.own.theoretical(name) / DOLLAR == pytest.approx(by_hand, abs=2e-4)
