"""A decision is judged by its true value, and the result is placed on the rivals' scale."""

import pytest

from floor.analysis.scoring.scale import Scale
from floor.basics.prices import DOLLAR
from tests.scoring.floors import ScoredFloor


def trader(venue="ise"):
    return ScoredFloor("MM2", "member T trader\nseat T\n", venue).run_for(1)


def rows(floor):
    return {row.name: row.amount / DOLLAR for row in floor.market.state.judge.record_of("T").result_rows()}


def test_a_right_view_of_volatility_earns_what_a_wrong_one_costs():
    right, wrong = (trader().then(f"T buy 20 50C\nclose\ntruth 09:30:00 volatility={error}") for error in (5, -5))
    vega = right.view.world.mark("XYZ041015C50").vega * 20 * 100 / DOLLAR
    assert rows(right)["Views on volatility"] == pytest.approx(5 * vega)
    assert rows(wrong)["Views on volatility"] == pytest.approx(-5 * vega)
    assert right.view.own.score.points > wrong.view.own.score.points == 0


def test_a_view_is_judged_by_the_truth_of_its_own_moment():
    truths = (
        "truth 09:30:00 volatility=0\ntruth 09:30:05 volatility=0 stock=0.20 symbol=XYZ\ntruth 09:30:15 volatility=0"
    )
    floor = trader().then(f"T buy 700 XYZ\nwait 5s\nT buy 1000 XYZ\nwait 10s\nT sell 1700 XYZ\nclose\n{truths}")
    assert rows(floor)["Views on news"] == 200


def test_only_the_part_of_a_view_inside_the_limit_counts():
    for to_come, made in (("0.10", 300), ("-0.10", -300)):
        floor = trader().then(f"T buy 9000 XYZ\nclose\ntruth 09:30:00 volatility=0 stock={to_come} symbol=XYZ")
        assert rows(floor)["Views on news"] == made


def test_a_lucky_move_earns_nothing_and_is_charged_as_risk_like_an_unlucky_one():
    up, down = (
        trader().then(f"T buy 1000 XYZ\nunderlying XYZ {quote}").run_for(12).then("close\ntruth 09:30:00 volatility=0")
        for quote in ("51.00 / 51.02", "49.00 / 49.02")
    )
    assert rows(up) == rows(down)
    assert rows(up)["Charge for risk"] == -80
    assert up.view.own.score.points == 0


def test_a_truth_line_before_the_close_is_not_believed():
    assert "Views on news" not in rows(trader().then("T buy 20 50C\ntruth 09:30:00 volatility=9"))


def test_a_trader_saves_the_spread_by_resting_but_does_not_earn_it():
    floor = trader().then("T buy 10 50C @ 2.05\nACME sell 10 50C").run_for(1)
    assert rows(floor)["Prices, fees and fines"] == 1  # the rebate alone


@pytest.mark.parametrize("maximum", [100, 75])
def test_matching_a_rival_with_faultless_duties_gets_that_rivals_score(maximum):
    scale = Scale.from_rivals((1_000, 3_000, 4_000), par=3_000)
    scores = [scale.points(result, maximum) + 100 - maximum for result in (-500, 0, 1_000, 3_000, 4_000, 6_000, 9_000)]
    assert scores == [100 - maximum, 100 - maximum, 50, 78, 92, 100, 100]


@pytest.mark.parametrize("results", [(-900, -500, -100), (10, 20, 30), (5_000, -200, 4_000), (3_000, 3_000, 3_000)])
def test_a_freak_day_for_the_rivals_leaves_a_rising_scale_and_no_cheap_pass(results):
    scale = Scale.from_rivals(results, par=3_000)
    assert 0 < scale.novice < scale.competent < scale.expert
    assert scale.points(1_000, 100) < 70


def test_ringing_the_close_early_caps_the_score_by_the_time_played():
    floor = ScoredFloor("MM1", "closes-at 09:31:40\n").run_for(25).then("close")
    assert (floor.view.own.score.cap.points, floor.view.own.score.cap.why) == (25, "You ended the day before its bell.")
