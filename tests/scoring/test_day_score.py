"""The score's arithmetic. Each expected figure is worked out by hand from docs/score.md."""

import pytest

from floor.analysis.scoring import day_score
from floor.analysis.scoring.day_score import ScoreCap, ScorePart, Totals
from floor.analysis.scoring.scale import Scale
from floor.basics.prices import DOLLAR
from floor.basics.times import SECOND
from floor.simulation.roles.maker.score import MakerScore
from floor.simulation.roles.specialist.score import Average, SpecialistScore

PLAYED = 100 * SECOND


def totals(*, present=0.0, **others):
    """A day of 100 seconds. `present` is a share of it."""
    return Totals(played=PLAYED, present=present * PLAYED, **others)


def maker_parts(day):
    return MakerScore("MM1").duties(day, None)


def specialist_parts(day, score):
    return score.duties(day, None)


def result_part(dollars, scale=None):
    """A maker's result, by default against a par of $1,000."""
    return day_score.result_part("Result", 75, dollars * DOLLAR, scale or Scale.from_par(1_000 * DOLLAR))


def points(parts):
    return [part.points for part in parts]


@pytest.mark.parametrize(
    ("dollars", "expected"),
    [
        pytest.param(-10, 0, id="a loss"),
        pytest.param(0, 0, id="nothing"),
        pytest.param(300, 15, id="short of the novice"),
        pytest.param(500, 50 - 25, id="half of par is the novice's"),
        pytest.param(750, 39, id="between two players"),
        pytest.param(1_000, 78 - 25, id="par is the competent player's"),
        pytest.param(1_450, 92 - 25, id="the expert's"),
        pytest.param(2_175, 75, id="half as much again"),
        pytest.param(9_000, 75, id="no more for more"),
    ],
)
def test_a_makers_result_against_par(dollars, expected):
    assert result_part(dollars).points == expected


def test_the_result_says_what_it_was_measured_against():
    rivals = Scale.from_rivals((400 * DOLLAR, 900 * DOLLAR, 1_200 * DOLLAR), 1_000 * DOLLAR)
    assert result_part(250).note == "Your result is $250, against a fixed par of $1,000."
    assert result_part(250, rivals).note == (
        "Your result was $250. With the other parts in full, $900 scores 78 and $1,200 scores 92."
    )


@pytest.mark.parametrize(
    ("present", "violations", "presence", "conduct"),
    [(1.0, 0, 15, 10), (0.8, 0, 15, 10), (0.32, 0, 6, 4), (1.0, 1, 15, 7), (0.32, 2, 6, 1), (1.0, 4, 15, 0)],
)
def test_a_makers_presence_and_conduct(present, violations, presence, conduct):
    assert points(maker_parts(totals(present=present, violations=violations))) == [presence, conduct]


def test_each_of_a_makers_duties_says_what_it_came_from():
    assert maker_parts(totals(present=0.32, violations=2)) == (
        ScorePart("Presence", 6, 15, "You were competitive in the busiest series for 32% of the time."),
        ScorePart("Conduct", 1, 10, "2 violations. Conduct counts only while you are quoting."),
    )


def test_a_day_that_has_not_begun_scores_nothing():
    assert points([result_part(0, Scale.from_par(0)), *maker_parts(Totals())]) == [0, 0, 0]


def duties(in_time=(0, 0), by_hand=(0, 0), automatic=(0, 0)):
    """Each is the credit earned, and the number of orders."""
    made = SpecialistScore("SPEC")
    made.in_time, made.by_hand, made.automatic = Average(*in_time), Average(*by_hand), Average(*automatic)
    return made


def test_a_specialists_duties_multiply_and_the_two_kinds_of_execution_weigh_the_same():
    parts = specialist_parts(totals(present=0.4), duties((4, 5), (0.8, 4), (14, 20)))
    assert parts == (
        ScorePart("Duties", 8, 20, "4 of 5 orders in time; competitive quotes 40% of the time."),
        ScorePart("Execution quality", 5, 10, "45% of a fair and prompt price, over 24 orders."),
    )


def test_a_specialist_with_no_orders_is_judged_on_presence_and_earns_nothing_for_execution():
    parts = specialist_parts(totals(present=0.32), duties())
    assert (points(parts), parts[0].note) == ([8, 0], "Competitive quotes 32% of the time.")


def test_execution_quality_stops_at_its_maximum():
    assert specialist_parts(totals(), duties(automatic=(3, 3)))[1].points == 10


def caps(day, full_score_after=PLAYED, rewinds=0, intervened=False):
    found = day_score.caps(day, full_score_after=full_score_after, rewinds=rewinds, intervened=intervened)
    return [(cap.points, cap.why) for cap in found]


def test_each_cap():
    assert caps(totals()) == []
    assert caps(totals(violations=3)) == [(65, "3 violations.")]
    assert caps(totals(over_a_limit=12_400)) == [(69, "Beyond a limit for 12s.")]
    assert caps(totals(over_a_limit=400)) == [(99, "Beyond a limit for 1s.")]
    assert caps(totals(), rewinds=2) == [(90, "2 rewinds, which showed you the future.")]
    assert caps(totals(), full_score_after=300 * SECOND) == [(33, "A full score takes 300s of play.")]
    ((cap, why),) = caps(totals(), intervened=True)
    assert (cap, "practice" in why) == (0, True)


def test_the_caps_for_violations_limits_and_rewinds_stop_at_10():
    assert [cap for cap, _ in caps(totals(violations=20, over_a_limit=PLAYED), rewinds=30)] == [10, 10, 10]


@pytest.mark.parametrize(("found", "score", "cap"), [((), 70, None), ((85, 69), 69, 69), ((95, 85), 70, 85)])
def test_the_score_is_the_sum_of_the_parts_or_the_lowest_cap(found, score, cap):
    parts = (ScorePart("One", 30, 50, ""), ScorePart("Two", 40, 50, ""))
    combined = day_score.combine(parts, totals(), [ScoreCap(points, "") for points in found], by_autopilot=False)
    assert (combined.points, combined.cap and combined.cap.points, combined.passed) == (score, cap, score >= 70)


def test_time_away_cuts_each_part_by_its_share():
    parts = (ScorePart("One", 32, 50, "Fine."),)
    combined = day_score.combine(parts, totals(absent=3 * PLAYED), [], by_autopilot=True)
    assert combined.parts == (ScorePart("One", 8, 50, "Fine. Away for 75% of the time, which earns nothing."),)
    assert (combined.points, combined.by_autopilot) == (8, True)
