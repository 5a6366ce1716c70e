"""A few cells of `make balance`, on a seed or two each."""

from statistics import mean

import pytest

from floor.analysis.scoring.day_score import PASS_MARK
from tests.balance.market import OneDay, hedged_straddle, market_misses, realised_against_implied, watch_a_day
from tests.balance.players import TARGETS, play_seed
from tests.balance.table import Day, Outcome, misses, table

CELLS = [
    ("composite", "specialist", ("nothing", "taps-execute")),
    ("ise", "maker", ("copies", "joins", "wrong-view")),
    ("ise-2024", "trader", ("follows-headlines", "wrong-view")),
    ("amex-etf", "maker", ("betters", "tightest")),
    ("amex", "broker", ("habit-walks-away", "habit-crosses")),
]


@pytest.mark.parametrize(("venue", "role", "others"), CELLS)
def test_judgment_pays(venue, role, others):
    outcomes = {day.player: outcome for day, outcome in play_seed(venue, role, 106, others).items()}
    assert 0 < outcomes["novice"].result < outcomes["competent"].result < outcomes["expert"].result
    assert outcomes["novice"].points < PASS_MARK <= outcomes["competent"].points < outcomes["expert"].points < 100
    assert max(outcomes[name].points for name in others) < PASS_MARK


def test_prices_make_sense_and_leave_no_arbitrage():
    days = [watch_a_day("ise", seed, minutes=5) for seed in range(101, 105)]
    assert realised_against_implied(days) == pytest.approx(1, abs=1 / 5)
    assert mean(day.locked_in for day in days) < 100


def test_a_hedged_straddle_bought_at_the_true_volatility_about_breaks_even():
    assert abs(mean(hedged_straddle("ise", seed, days=2, minutes=1) for seed in range(101, 111))) < 0.25


def test_a_target_that_is_missed_is_named():
    points = {"novice": (50, 50), "competent": (78, 40), "expert": (92, 92), "nothing": (10, 70)}
    outcomes = {
        Day("ise", "maker", player, seed): Outcome(score, score)
        for player, scores in points.items()
        for seed, score in enumerate(scores)
    }
    assert misses(outcomes, TARGETS) == [
        "Missed: competent as the maker on ise, with [40, 78].",
        "Missed: nothing as the maker on ise, with [10, 70].",
        "Missed: competent as the maker on ise beat the one below 1 times.",
        "Missed: competent as the maker beat the one below on 50% of all days.",
    ]
    assert table(outcomes).endswith("| maker | expert | 2 · 92 · 2 |\n| maker | nothing | 1 · 40 |")
    _, missed = market_misses("ise", [OneDay(0.0016, 0.01, 30, 500)], [0.2], good_makers_profit=4_000)
    assert len(missed) == 3
