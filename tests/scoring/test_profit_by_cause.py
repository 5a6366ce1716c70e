"""Gamma, theta, vega and carry in the split of a P&L, and the tips that come from them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floor.basics.prices import DOLLAR
from floor.simulation.seats.seat import Seat
from tests.crowd.days import scripted
from tests.scoring.floors import ScoredFloor

HEDGED_SALE = """
venue ise
list XYZ041015C50
member MM1 maker
member MM2 maker
member ACME broker
underlying XYZ 50.00 / 50.01
MM2 quote 50C 20 @ 2.00 / 20 @ 2.20
open
seat MM1
marks 30.3
MM1 quote 50C {calls} @ 2.00 / {calls} @ 2.15
ACME buy {calls} 50C @ 2.15
MM1 buy {shares} XYZ
wait 2s
underlying XYZ {quote}
marks 30.3
wait 2s
marks 30.3
close
"""
LAST_DAYS = """
venue ise
date 2004-10-14
set day-length 10m
set interest-rate 5
{cash}
list XYZ041015C50 XYZ041015P50 XYZ041119C45
member SPEC specialist
member MM1 maker
underlying XYZ 50.00 / 50.02
dividend XYZ 0.50 2004-10-18
{quotes}
seat MM1
marks 30
"""
QUOTES = """
SPEC quote 50C 500 @ 0.45 / 500 @ 0.60
SPEC quote 50P 500 @ 0.45 / 500 @ 0.60
SPEC quote 45C 500 @ 5.20 / 500 @ 5.50
open
"""


def dollars(floor):
    """Each part of the P&L, which must add up to the account's."""
    profit = floor.day.profit
    assert profit.total == floor.view.own.account.net
    return {name: amount / DOLLAR for name, amount in profit.rows}


def timed(lines=""):
    return ScoredFloor("MM1", "set day-length 10m\nset take-fee 0\n" + lines)


def hedged(side, calls):
    floor = timed()
    floor.type(f"{side} {calls} 50C")
    floor.type(f"{'sell' if side == 'buy' else 'buy'} {abs(floor.view.own.risk.delta.value)} XYZ")
    return floor


@pytest.mark.parametrize(("calls", "shares"), [(20, 1_100), (20, 1_000), (100, 5_300)])
def test_a_hedged_trade_is_judged_alike_whichever_way_the_stock_goes(calls, shares):
    days = [
        Seat.solo(scripted(HEDGED_SALE.format(calls=calls, shares=shares, quote=quote))).debrief().day
        for quote in ("50.50 / 50.51", "49.50 / 49.51")
    ]
    assert [(day.moments, day.profit.adverse_selection) for day in days] == [((), 0), ((), 0)]
    assert days[0].profit.spread == days[1].profit.spread > 0
    assert days[0].score.points == days[1].score.points


def test_half_a_hedge_is_told_what_was_left():
    script = HEDGED_SALE.format(calls=20, shares=500, quote="50.50 / 50.51").replace("wait 2s", "wait 5s", 1)
    day = Seat.solo(scripted(script)).debrief().day
    (moment,) = day.moments
    assert moment.what.startswith("XYZ rose while your delta was -54")
    assert moment.better.startswith("Buying 54")


@pytest.mark.parametrize("quote", ["51.00 / 51.02", "49.00 / 49.02"])
def test_a_hedged_option_makes_gamma_on_a_move_either_way(quote):
    parts = dollars(hedged("buy", 50).then(f"underlying XYZ {quote}"))
    # Half of a gamma of 0.076, on 5,000 shares, times the square of a dollar.
    assert parts["Gamma"] == pytest.approx(190, rel=0.05)
    assert (parts["Delta"], parts["Theta"], parts["Vega"]) == pytest.approx((0, 0, 0), abs=1)


def test_time_is_theta_whichever_line_brings_the_marks_up_to_date():
    by_marks = dollars(hedged("buy", 50).then("wait 5m").run_for(1))
    by_the_stock = dollars(hedged("buy", 50).then("wait 301s\nunderlying XYZ 50.00 / 50.02"))
    assert by_marks == by_the_stock
    assert by_marks["Theta"] < -50
    assert (by_marks["Gamma"], by_marks["Vega"]) == (0, 0)


def test_an_announcement_is_vega_as_it_is_priced_and_as_it_collapses():
    floor = hedged("buy", 50).then('news due=09:30:01 move=5% "XYZ reports in a moment"')
    assert dollars(floor)["Vega"] > 1_000
    parts = dollars(floor.run_for(1))
    assert (parts["Vega"], parts["Theta"]) == pytest.approx((0, 0), abs=1)
    (moment,) = floor.day.moments
    assert moment.what.startswith("XYZ's implied volatility fell")
    assert moment.better.startswith("You were long 50 50C.")


def test_a_jump_against_short_options_names_them_and_the_headline_and_does_not_say_to_hedge():
    floor = hedged("sell", 50).then('news "XYZ {is} bought"\nwait 2s\nunderlying XYZ 53.00 / 53.02')
    (moment,) = floor.day.moments
    assert moment.what.startswith("XYZ moved sharply while you were short gamma")
    assert moment.what.endswith('The latest headline was: "XYZ {is} bought"')
    assert moment.better.startswith("You were short 50 50C.")
    assert "hedge" not in moment.better.lower()


def test_an_old_headline_is_not_named():
    floor = hedged("sell", 50).then('news "XYZ is bought"\nwait 20s\nunderlying XYZ 53.00 / 53.02')
    assert "headline" not in floor.day.moments[0].what


def test_decay_on_a_quiet_day_is_a_moment():
    (moment,) = hedged("buy", 200).then("wait 9m").run_for(1).day.moments
    assert moment.what.startswith("XYZ moved too little to pay for your options' time decay")


class LastDays:
    """A floor on the day before an expiry, with a dividend on the Monday after it."""

    def __init__(self, cash=""):
        self.market = scripted(LAST_DAYS.format(cash=cash, quotes=QUOTES))
        self.view = Seat.solo(self.market).view

    def then(self, lines):
        scripted(lines, self.market)
        return self

    @property
    def day(self):
        return Seat.solo(self.market).debrief().day


def test_an_option_that_lapses_loses_all_of_its_mark_to_theta():
    floor = LastDays().then("set take-fee 0\nMM1 buy 10 50P")
    paid_for_time = 1_000 * floor.view.world.mark("XYZ041015P50").price / DOLLAR
    parts = dollars(floor.then("next-day\nopen\nmarks 30\nclear"))
    assert (parts["Theta"], parts["Delta"], parts["Gamma"]) == (-paid_for_time, 0, 0)


def test_a_dividend_and_interest_have_a_row_of_their_own():
    floor = LastDays().then("set interest-rate 0\nMM1 buy 1000 XYZ\nnext-day\nnext-day\nunderlying XYZ 49.50 / 49.52")
    parts = dollars(floor)
    assert (parts["Dividends and interest"], parts["Delta"], parts["Theta"]) == (500, -500, 0)
    assert dollars(floor.then("set interest-rate 5\nnext-day"))["Dividends and interest"] == 500 - 6.78


STEPS = st.sampled_from(
    [
        *(f"MM1 {side} 7 {series}" for side in ("buy", "sell") for series in ("50C", "50P", "45C")),
        *("MM1 buy 300 XYZ", "MM1 sell 500 XYZ", "MM1 exercise 3 45C", "SPEC exercise 2 45C", "MM1 exercise 0 50C"),
        *("underlying XYZ 51.10 / 51.15", "underlying XYZ 48.70 / 48.71", "marks 35", "marks 28", "wait 1m"),
        *("close", "clear", "next-day", "next-day" + QUOTES, 'news on=2004-10-15 move=4% "Earnings"'),
        "set interest-rate 2",
    ]
)


@settings(max_examples=60)
@given(st.sampled_from(["", "cash-settled XYZ"]), st.lists(STEPS, min_size=10, max_size=25))
def test_the_parts_add_up_through_trades_exercises_expiry_and_nights(cash, steps):
    floor = LastDays(cash)
    positions, ledger = floor.market.state.positions, floor.market.state.judge.record_of("MM1").ledger
    for step in steps:
        floor.then(step)
        assert ledger.split(positions).total == positions.account("MM1", floor.market.exchange).net
