"""A broker's result on one live day: judgment beats habit, and a slow broker loses money for urgent customers."""

from functools import cache

import pytest

from floor.analysis.scoring.day_score import PASS_MARK
from floor.api import LiveFloor
from floor.basics.commands import Wait
from floor.basics.times import MINUTE, SECOND
from floor.exchange.venues.loader import load_venue
from floor.simulation import autopilot
from floor.simulation.crowd.day import opening_statements
from floor.simulation.seats.skills import COMPETENT, SKILLS
from floor.teaching.playback.starting import start_day
from tests.balance.broker_habits import HABITS

VENUE, SEED, MINUTES = "ise", 104, 10


def result_of(skill, seed=SEED):
    market = start_day(opening_statements(load_venue(VENUE), "broker", "normal", seed, minutes=MINUTES), None)
    autopilot.PilotedSeat(market, skill=skill).submit(Wait(MINUTES * MINUTE))
    return market.state.judge.record_of("ACME").result


usual_result_of = cache(result_of)


def test_each_skill_saves_more_than_the_one_below():
    novice, competent, expert = (sum(usual_result_of(skill, SEED + n) for n in range(3)) for skill in SKILLS.values())
    assert 0 < novice < competent < expert


def test_a_competent_broker_who_takes_twelve_seconds_to_react_saves_far_less(monkeypatch):
    quick = usual_result_of(COMPETENT)
    monkeypatch.setattr(autopilot, "REACTION_TIME", 12 * SECOND)
    assert result_of(COMPETENT) < quick / 2


@pytest.mark.parametrize("habit", ["crosses", "walks-away", "near-side", "slices", "auctions"])
def test_one_habit_for_every_order_does_not_pass(habit):
    floor = LiveFloor(VENUE, seat="broker", seed=SEED, minutes=MINUTES)
    HABITS[habit](floor, "broker")
    assert floor.score < PASS_MARK
