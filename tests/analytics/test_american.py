"""American options with interest and dividends, against QuantLib. Times are in calendar days, and the strike is 100."""

import math
import random

import pytest
import QuantLib

from floor.analysis.valuation import carry as carry_module
from floor.analysis.valuation.carry import Carry

TODAY = QuantLib.Date(1, 9, 2004)
STRIKE = 100.0


def reference(right, spot, days, volatility, rate, stock_yield=0.0, dividends=(), is_american=True):
    """QuantLib's option, valued by finite differences with the stock dropping on each ex-date."""
    QuantLib.Settings.instance().evaluationDate = TODAY
    count = QuantLib.Actual365Fixed()
    process = QuantLib.BlackScholesMertonProcess(
        QuantLib.QuoteHandle(QuantLib.SimpleQuote(spot)),
        *(QuantLib.YieldTermStructureHandle(QuantLib.FlatForward(TODAY, one, count)) for one in (stock_yield, rate)),
        QuantLib.BlackVolTermStructureHandle(
            QuantLib.BlackConstantVol(TODAY, QuantLib.NullCalendar(), volatility, count)
        ),
    )
    payoff = QuantLib.PlainVanillaPayoff(QuantLib.Option.Call if right == "C" else QuantLib.Option.Put, STRIKE)
    exercise = (
        QuantLib.AmericanExercise(TODAY, TODAY + days) if is_american else QuantLib.EuropeanExercise(TODAY + days)
    )
    option = QuantLib.VanillaOption(payoff, exercise)
    schedule = QuantLib.DividendVector([TODAY + day for day, _ in dividends], [amount for _, amount in dividends])
    option.setPricingEngine(QuantLib.FdBlackScholesVanillaEngine(process, schedule, 600, 400))
    return option


def carry_of(rate, stock_yield=0.0, dividends=(), is_american=True):
    return Carry(rate, stock_yield, tuple((day / 365, amount) for day, amount in dividends), is_american)


def some_case(seed):
    dice = random.Random(seed)
    days, volatility = dice.choice([2, 9, 30, 91, 365, 730]), dice.uniform(0.08, 0.9)
    spot = STRIKE * math.exp(dice.uniform(-2, 2) * min(0.4, volatility * math.sqrt(days / 365)))
    first, amount = dice.choice([1, dice.randint(1, min(days - 1, 91))]), dice.choice([0.2, 1.0, 2.5])
    dividends = [(day, amount) for day in range(first, days, dice.choice([91, 999]))] if seed % 3 else []
    stock_yield = 0.0 if dividends else dice.choice([0.0, -0.02, 0.07])
    rate = dice.choice([0.0, 0.02, 0.05, 0.1])
    return dice.choice("CP"), spot, days, volatility, rate, stock_yield, dividends, seed % 10 > 0


@pytest.mark.parametrize("seed", range(150))
def test_a_value_is_within_two_cents_or_half_a_per_cent(seed):
    right, spot, days, volatility, *terms = case = some_case(seed)
    value = carry_of(*terms).value(right, spot, STRIKE, days / 365, volatility)
    assert value == pytest.approx(reference(*case).NPV(), abs=0.02, rel=0.005), case


CASES = [
    ("P", 95, 182, 0.25, 0.06, 0.0, ()),
    ("C", 104, 45, 0.30, 0.03, 0.0, ((20, 1.5),)),
    ("P", 100, 365, 0.20, 0.05, 0.0, ((30, 1.0), (121, 1.0), (212, 1.0))),
    ("C", 110, 182, 0.25, 0.01, 0.06, ()),
]


@pytest.mark.parametrize("case", CASES)
def test_the_greeks(case):
    right, spot, days, volatility, rate, stock_yield, dividends = case
    greeks = carry_of(*case[4:]).greeks(right, spot, STRIKE, days / 365, volatility, 365)
    theirs = reference(*case)
    up, down = (reference(right, spot, days, volatility + by, *case[4:]).NPV() for by in (0.01, -0.01))
    tomorrow = reference(right, spot, days - 1, volatility, rate, stock_yield, [(d - 1, a) for d, a in dividends])
    assert greeks.delta == pytest.approx(theirs.delta(), abs=0.002)
    assert greeks.gamma == pytest.approx(theirs.gamma(), rel=0.02)
    assert greeks.vega == pytest.approx((up - down) / 2, rel=0.02)
    assert greeks.theta == pytest.approx(tomorrow.NPV() - theirs.NPV(), rel=0.03)


@pytest.mark.parametrize("case", CASES)
def test_the_volatility_is_recovered_from_a_price(case):
    right, spot, days, volatility, *terms = case
    implied = carry_of(*terms).implied_volatility(right, reference(*case).NPV(), spot, STRIKE, days / 365)
    assert implied == pytest.approx(volatility, abs=0.0005)


def test_a_put_that_should_be_exercised_is_worth_just_that_and_implies_nothing():
    carry = Carry(0.08)
    assert carry.value("P", 70, STRIKE, 1.0, 0.2) == 30
    assert carry.greeks("P", 70, STRIKE, 1.0, 0.2, 365) == (-1, 0, 0, 0)
    assert carry.implied_volatility("P", 30, 70, STRIKE, 1.0) is None


def test_a_value_does_not_depend_on_what_was_asked_before():
    carry, terms = carry_of(0.04, 0.0, [(10, 1.0)]), ("P", 97, STRIKE, 0.2)
    carry_module._premiums.cache_clear()
    first = carry.value_delta_vega(*terms, 0.31)
    carry_module._premiums.cache_clear()
    for volatility in (0.2, 0.305, 0.32):
        carry.value(*terms, volatility)
    assert carry.value_delta_vega(*terms, 0.31) == first


@pytest.mark.parametrize("right", "CP")
@pytest.mark.parametrize("spot", [0, 0.5, 100, 1e6])
@pytest.mark.parametrize(("years", "volatility"), [(2e-6, 0.005), (2e-6, 20), (3, 0.005), (90, 20)])
def test_extreme_terms_keep_a_value_within_its_bounds(right, spot, years, volatility):
    value = Carry(0.05, 0.0, ((years / 2, 3.0),)).value(right, spot, STRIKE, years, volatility)
    exercised, most = (spot - STRIKE, spot) if right == "C" else (STRIKE - spot, STRIKE)
    assert max(0, exercised) - 1e-6 <= value <= most * 1.005 + 1e-6
