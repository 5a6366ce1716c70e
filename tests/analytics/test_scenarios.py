"""The risk graph's figures, against values worked out here by other means."""

import math
from statistics import NormalDist

import pytest

from floor.analysis.reports.pictures import risk_chart
from floor.analysis.valuation.scenarios import worst
from floor.basics.prices import DOLLAR
from floor.exchange.language.script import parse_script
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.starting import start_day

FLOOR = """
venue ise
date 2004-09-15
{settings}
list XYZ041015C50 XYZ041015C55 XYZ041015P50 XYZ041119C50
member MM maker
member YOU trader
{stock}
MM quote OCT 50C 99 @ 1.90 / 99 @ 2.10
MM quote 55C 99 @ 0.40 / 99 @ 0.50
MM quote 50P 99 @ 1.90 / 99 @ 2.10
MM quote NOV 50C 99 @ 2.80 / 99 @ 3.00
open
seat YOU
"""
OCTOBER, NOVEMBER = ((days + 6.5 / 24) / 365 for days in (30, 65))


def view_after(lines, settings="", stock="underlying XYZ 49.99 / 50.01"):
    script = parse_script(FLOOR.format(settings=settings, stock=stock) + lines)
    return Seat.solo(start_day([statement for _, statement in script.lines], None)).view


def call(spot, strike, years, volatility):
    deviation = volatility * math.sqrt(years)
    d1 = math.log(spot / strike) / deviation + deviation / 2
    return spot * NormalDist().cdf(d1) - strike * NormalDist().cdf(d1 - deviation)


def at_the_money_volatility(price, years):
    return 2 * NormalDist().inv_cdf((price / 50 + 1) / 2) / math.sqrt(years)


def american_put(spot, strike, years, volatility, rate, steps=400):
    up = math.exp(volatility * math.sqrt(years / steps))
    grown = math.exp(rate * years / steps)
    chance = (grown - 1 / up) / (up - 1 / up)
    values = [max(0, strike - spot * up ** (2 * j - steps)) for j in range(steps + 1)]
    for i in reversed(range(steps)):
        held = ((chance * values[j + 1] + (1 - chance) * values[j]) / grown for j in range(i + 1))
        values = [max(value, strike - spot * up ** (2 * j - i)) for j, value in enumerate(held)]
    return values[0]


def dollars(position, prices, *when):
    return [pnl / DOLLAR for pnl in position.pnl([price * DOLLAR for price in prices], *when)]


def test_a_vertical_at_expiry_is_its_intrinsic_value_less_its_cost():
    position = view_after("YOU buy 10 OCT 50C\nYOU sell 10 55C").pictures.scenarios("XYZ")
    assert dollars(position, [40, 50, 52, 55, 70], position.expiry) == [-1_700, -1_700, 300, 3_300, 3_300]
    assert [marker.x / DOLLAR for marker in risk_chart(position).markers] == pytest.approx([51.70])


def test_every_case_of_a_hedged_call_is_black_scholes():
    position = view_after("YOU buy 10 OCT 50C\nYOU sell 500 XYZ").pictures.scenarios("XYZ")
    volatility = at_the_money_volatility(2.00, OCTOBER)
    for steps, years in ((0, OCTOBER), (1, 30 / 365), (4, 25 / 365)):  # now, today's close, and Monday's
        for case in (case for row in position.grid(position.horizon(steps)) for case in row):
            spot = 50 * (1 + case.move / 100)
            by_hand = 1_000 * (call(spot, 50, years, volatility + case.points / 100) - 2.00) - 500 * (spot - 50)
            assert case.change / DOLLAR == pytest.approx(by_hand, abs=0.01)
    assert worst(position.grid())[1:] == (0, -5)


def test_a_calendar_at_the_first_expiry_still_values_the_later_call():
    position = view_after("YOU sell 10 OCT 50C\nYOU buy 10 NOV 50C").pictures.scenarios("XYZ")
    volatility, prices = at_the_money_volatility(2.90, NOVEMBER), [45, 50, 56]
    by_hand = [1_000 * (call(spot, 50, 35 / 365, volatility) - max(0, spot - 50) - 1.10) for spot in prices]
    assert dollars(position, prices, position.expiry) == pytest.approx(by_hand, abs=0.01)
    assert position.horizon(999) == position.expiry


@pytest.mark.parametrize("marks", ["", "marks 35\nunderlying XYZ 50.50 / 50.52"])
def test_at_todays_price_it_is_the_accounts_pnl(marks):
    view = view_after(f"YOU buy 10 OCT 50C\nYOU sell 4 OCT 50C\nYOU sell 7 50P\nYOU buy 300 XYZ\n{marks}")
    position, account = view.pictures.scenarios("XYZ"), view.own.account
    assert account.realised
    assert position.pnl([position.spot]) == [account.realised + account.open]


def test_with_interest_a_put_is_american():
    view = view_after("YOU buy 10 50P\nmarks 35", settings="set interest-rate 8%")
    volatility = view.world.mark("XYZ041015P50").volatility
    by_tree = [1_000 * (american_put(spot, 50, OCTOBER, volatility, 0.08) - 2.10) for spot in (40, 46, 54)]
    assert dollars(view.pictures.scenarios("XYZ"), [40, 46, 54]) == pytest.approx(by_tree, abs=4)


def test_stepping_past_an_announcement_takes_its_volatility_out():
    lines = "YOU buy 10 OCT 50C\nmarks 30\n{}"
    quiet, earnings = (
        view_after(lines.format(news), settings="set day-length 600s").pictures.scenarios("XYZ")
        for news in ("", 'news on=2004-09-17 move=6% "Earnings"')
    )
    before, after = ([dollars(one, [50], one.horizon(steps))[0] for one in (quiet, earnings)] for steps in (2, 3))
    assert before[1] > before[0] + 300
    assert after[1] == pytest.approx(after[0], abs=0.2)


def test_with_no_price_for_the_stock_only_the_expiry_is_known():
    position = view_after("YOU buy 10 OCT 50C", stock="").pictures.scenarios("XYZ")
    assert position.grid() == []
    (curve,) = risk_chart(position).curves
    assert all(y == round(1_000 * (max(0, x - 50 * DOLLAR) - 2.10 * DOLLAR)) for x, y in curve.points)


def test_a_smile_has_the_volatility_of_each_bid_and_offer():
    view = view_after("YOU buy 10 OCT 50C\nYOU sell 4 50P")
    strike = view.pictures.smile("XYZ", view.pictures.expiries("XYZ")[0]).strikes[0]
    by_hand = [10_000 * at_the_money_volatility(price, OCTOBER) for price in (1.90, 2.00, 2.10)]
    assert [strike.bid, strike.market, strike.offer] == pytest.approx(by_hand, abs=1)
    assert (strike.position, strike.own) == (6, None)
