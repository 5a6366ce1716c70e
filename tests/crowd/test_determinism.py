"""A seed gives one day, however it is played."""

import os
import pickle
import random
import subprocess
import sys

import pytest

from floor.exchange.language.script import read_script
from floor.simulation.market.controls import GoLive
from floor.simulation.market.journal import Journal
from floor.teaching.playback.runner import replay
from tests.crowd.days import day, faults, play, story

DAYS = [("composite", "broker"), ("ise", "maker"), ("amex-etf", "specialist")]


@pytest.mark.parametrize(("venue", "role"), DAYS)
def test_cutting_the_waits_and_pickling_on_the_way_change_nothing(venue, role):
    whole, cut = (day(venue, role, "fast", 5, stand_in=True, minutes=10) for _ in range(2))
    play(whole, 100)
    dice = random.Random(0)
    while cut.exchange.now < whole.exchange.now:
        cut.advance_to(min(whole.exchange.now, cut.exchange.now + dice.choice((1, 33, 250, 2_000))))
        if dice.random() < 0.05:
            cut.state = pickle.loads(pickle.dumps(cut.state))
    assert cut.sent == whole.sent
    assert story(cut.log) == story(whole.log)


def test_another_seed_gives_another_day():
    one, other = (day("composite", "maker", seed=seed) for seed in (1, 2))
    assert story(play(one, 10)) != story(play(other, 10))


def test_the_order_of_sets_plays_no_part():
    code = "from tests.crowd.days import *; s = day('composite', 'broker', 'fast'); play(s, 30); print(s.sent)"
    outputs = {
        subprocess.run(
            [sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": salt}, capture_output=True, check=True
        ).stdout
        for salt in ("1", "2")
    }
    assert len(outputs) == 1


def test_the_crowd_holds_nothing_of_the_floor():
    market = day("composite", "broker", "fast", stand_in=True)
    play(market, 60)
    frozen = pickle.dumps(market.state.crowd.running)
    assert b"floor.simulation.crowd" in frozen
    assert b"floor.exchange.engine" not in frozen


def test_after_a_rewind_the_same_day_comes_again():
    market = day("composite", "specialist", "busy", journal=Journal())
    play(market, 130)
    moment = market.moment
    first = story(play(market, 60))
    market.rewind(moment)
    assert story(play(market, 60)) == first


@pytest.mark.parametrize(("venue", "role"), DAYS)
def test_the_journal_replays_and_the_crowd_carries_on_from_it(venue, role, tmp_path):
    market = day(venue, role, "fast", stand_in=True, journal=Journal().keep_at(tmp_path / "day.floor"))
    while market.exchange.phase != "halted":
        play(market, 5)
    market.close()
    resumed = replay(read_script(tmp_path / "day.floor"))
    assert story(resumed.log) == story(market.log)

    resumed.submit(GoLive())
    resumed.state.seating.first.stand_in = True
    play(resumed, 50)
    assert (resumed.exchange.phase, faults(resumed)) == ("trading", [])
