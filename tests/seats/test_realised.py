"""Realised volatility, measured on stocks whose true volatility is known."""

import math
import random

import pytest

from floor.basics.commands import Bell, NextDay, Underlying, Wait
from floor.basics.prices import DOLLAR, PENNY
from floor.basics.volatility import JUMP_SHARE
from floor.exchange.engine.options_clock import TRADING_DAYS_IN_A_YEAR
from floor.exchange.language.script import parse_script
from floor.simulation.market.state import MarketState, dispatch

WITH_JUMPS = 1 / math.sqrt(1 - JUMP_SHARE)


class Stock:
    """A stock that is quoted as the crowd quotes one: to the cent, once a second, and only when it changes."""

    def __init__(self, day_length="10m", pre_open="0s", more=""):
        self.state, self.dice = MarketState(live=False), random.Random(1)
        self.spot, self.bid = 50.005 * DOLLAR, 50 * DOLLAR
        listing = "list XYZ041015C50\nunderlying XYZ 50.00 / 50.01"
        text = f"set day-length {day_length}\n{more}\n{listing}\nwait {pre_open}\nopen"
        for _, statement in parse_script(text, "stock").lines:
            self.send(statement)

    def send(self, statement):
        dispatch(statement, self.state)

    def move(self, log_return):
        self.spot *= math.exp(log_return)
        if (bid := int(self.spot // PENNY) * PENNY) != self.bid:
            self.bid = bid
            self.send(Underlying("XYZ", bid, bid + PENNY))

    def walk(self, seconds, volatility):
        step = volatility * math.sqrt(1000 * self.state.exchange.options_clock.years_a_millisecond)
        for _ in range(seconds):
            self.send(Wait(1000))
            self.move(self.dice.gauss(0, step))
        return self.realised

    @property
    def realised(self):
        return self.state.bulletin.trails["XYZ"].realised.figures


@pytest.mark.parametrize("day_length", ["2m", "10m", "390m", "off"])
def test_it_finds_the_true_volatility_even_when_steps_are_under_a_cent(day_length):
    assert Stock(day_length).walk(6000, 0.30).so_far == pytest.approx(3000, rel=0.06)


def test_there_is_no_figure_for_twenty_seconds_and_time_before_the_opening_does_not_count():
    stock = Stock(pre_open="5m")
    assert stock.walk(18, 0.30) is None
    assert stock.walk(100, 0.30).so_far == pytest.approx(3000, rel=0.15)


@pytest.mark.parametrize("before", [5, 200])
def test_a_jump_counts_so_far_but_not_lately(before):
    stock = Stock()
    stock.walk(before, 0.30)
    stock.move(0.03)
    realised = stock.walk(300 - before, 0.30)
    assert realised.so_far > 6000
    assert realised.lately == pytest.approx(3000 * WITH_JUMPS, rel=0.12)


def test_lately_follows_a_change_that_so_far_is_slow_to_show():
    stock = Stock()
    stock.walk(2000, 0.20)
    realised = stock.walk(500, 0.50)
    assert realised.lately == pytest.approx(5000 * WITH_JUMPS, rel=0.12)
    assert realised.so_far < 3200


def test_a_halt_leaves_the_figures_alone_and_the_move_across_it_is_a_gap():
    stock = Stock()
    before = stock.walk(100, 0.30)
    stock.send(Bell("halt"))
    stock.send(Wait(60_000))
    assert stock.realised == before
    stock.send(Bell("open"))
    stock.move(0.02)
    assert stock.realised.lately == pytest.approx(before.lately, abs=2)
    assert stock.realised.so_far > 1.5 * before.so_far


def test_an_overnight_gap_counts_so_far_with_the_nights_share_of_the_time():
    stock = Stock(day_length="100s", more="set night-share 50%\ndays 2\nmember SPEC specialist")
    before = stock.walk(100, 0.30)
    for statement in (Bell("close"), NextDay()):
        stock.send(statement)
    stock.move(0.60 * math.sqrt(0.5 / TRADING_DAYS_IN_A_YEAR))  # a night's move at a volatility of 60
    stock.send(Bell("open"))

    assert stock.realised.so_far == pytest.approx(math.sqrt((before.so_far**2 + 6000**2) / 2), rel=0.02)
    assert stock.realised.lately == pytest.approx(before.lately, abs=5)
