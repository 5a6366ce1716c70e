import datetime
from itertools import product

import pytest
from vollib.black_scholes import black_scholes
from vollib.black_scholes.greeks import analytical
from vollib.black_scholes.implied_volatility import implied_volatility

from floor.analysis.valuation import pricing
from floor.basics.series import parse_series
from floor.basics.settings import Settings
from floor.basics.times import CLOSING_TIME, HOUR
from floor.exchange.engine.options_clock import OptionsClock

SPOT = 50.0


def years_left(name, today, now):
    return OptionsClock(today, now, Settings()).years_left(parse_series(name), now)


STRIKES, YEARS, VOLATILITIES = (30.0, 47.5, 50.0, 55.0, 80.0), (1 / 365, 0.12, 2.0), (0.08, 0.3, 1.5)


@pytest.mark.parametrize("right", ["C", "P"])
@pytest.mark.parametrize("rate", [0.0, 0.04])
def test_values_and_greeks_agree_with_vollib(right, rate):
    for strike, years, volatility in product(STRIKES, YEARS, VOLATILITIES):
        ours, theirs = (
            (right, SPOT, strike, years, volatility, rate),
            (right.lower(), SPOT, strike, years, rate, volatility),
        )
        assert pricing.value(*ours) == pytest.approx(black_scholes(*theirs), abs=1e-9), ours
        for name, greek in pricing.greeks(*ours)._asdict().items():
            assert greek == pytest.approx(getattr(analytical, name)(*theirs), abs=1e-9), (name, ours)


@pytest.mark.parametrize("right", ["C", "P"])
@pytest.mark.parametrize("time_value", [0.05, 1.0, 8.0])
def test_implied_volatility_agrees_with_vollib(right, time_value):
    for strike, years in product(STRIKES, YEARS):
        price = max(0.0, SPOT - strike if right == "C" else strike - SPOT) + time_value
        expected = implied_volatility(price, SPOT, strike, years, 0.0, right.lower())
        found = pricing.implied_volatility(right, price, SPOT, strike, years)
        if pricing.LEAST_VOLATILITY < expected < pricing.MOST_VOLATILITY:
            assert found == pytest.approx(expected, rel=1e-6), (strike, years)
        else:
            assert found is None, (strike, years)


@pytest.mark.parametrize("price", [0.0, 4.95, 5.0, 50.0, 60.0])
def test_no_volatility_explains_a_call_at_or_below_its_intrinsic_value_or_as_dear_as_the_stock(price):
    assert pricing.implied_volatility("C", price, SPOT, 45.0, 0.25) is None


@pytest.mark.parametrize(("right", "spot", "worth"), [("C", 53.0, 3.0), ("C", 47.0, 0.0), ("P", 47.0, 3.0)])
def test_at_expiry_an_option_is_worth_its_intrinsic_value(right, spot, worth):
    assert pricing.value(right, spot, 50.0, 0.0, 0.3) == worth


def test_on_a_worthless_stock_a_put_is_worth_its_strike():
    assert (pricing.value("P", 0.0, 50.0, 1.0, 0.3), pricing.value("C", 0.0, 50.0, 1.0, 0.3)) == (50.0, 0.0)


def test_time_runs_to_the_close_on_the_day_of_expiry_and_never_below_a_minute():
    today, expiry = datetime.date(2004, 9, 1), datetime.date(2004, 10, 15)
    assert years_left("XYZ041015C50", today, CLOSING_TIME - 6 * HOUR) == pytest.approx(44.25 / 365)
    assert years_left("XYZ040901C50", expiry, CLOSING_TIME) == pytest.approx(1 / (365 * 24 * 60))


def test_an_option_that_settles_at_the_opening_has_six_and_a_half_hours_less():
    today = datetime.date(2024, 3, 1)
    monthly, weekly = (f"{root}240315C5000" for root in ("SPX", "SPXW"))
    days = [365 * years_left(series, today, CLOSING_TIME) for series in (monthly, weekly)]
    assert days == pytest.approx([14 - 6.5 / 24, 14])


def test_options_on_a_stock_under_a_dollar_still_have_time_value():
    assert pricing.value("C", 0.5, 0.5, 1.0, 0.8) == pytest.approx(black_scholes("c", 0.5, 0.5, 1.0, 0, 0.8))
