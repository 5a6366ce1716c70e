"""The score's arithmetic. Each expected figure is worked out by hand from docs/score.md."""

import pytest

from floor.analysis.scoring import day_score
from floor.analysis.scoring.day_score import ScoreCap, ScorePart, Totals
from floor.basics.prices import DOLLAR
from floor.basics.times import SECOND
from floor.simulation.roles.maker.score import MakerScore
from floor.simulation.roles.specialist.score import Average, SpecialistScore

PLAYED = 100 * SECOND


def totals(*, present=0.0, risk=0.0, earned=0, adverse=0, par=1_000, **others):
    """A day of 100 seconds. `present` and `risk` are shares, and the rest is in dollars."""
    money = {"earned": earned * DOLLAR, "adverse_selection": adverse * DOLLAR, "par": par * DOLLAR}
    return Totals(played=PLAYED, present=present * PLAYED, risk_used=risk * PLAYED, **money, **others)


def maker_parts(day):
    return MakerScore("MM1").parts(day, None)


def specialist_parts(day, score):
    return score.parts(day, None)


def points(parts):
    return [part.points for part in parts]


@pytest.mark.parametrize(
    ("day", "result"),
    [
        pytest.param(totals(earned=1_000), 50, id="par"),
        pytest.param(totals(earned=4_000, risk=0.75), 25, id="more than par does not make up for risk"),
        pytest.param(totals(earned=250), 25, id="a quarter of par earns half"),
        pytest.param(totals(earned=250, risk=0.1), 25, id="little risk is no bonus"),
        pytest.param(totals(earned=1_000, adverse=-640), 30, id="adverse selection counts"),
        pytest.param(totals(earned=250, adverse=750), 25, id="a lucky move does not"),
        pytest.param(totals(earned=-10), 0, id="a loss"),
        pytest.param(totals(earned=1_000, risk=0.5), 50, id="half of the limits is free"),
        pytest.param(totals(earned=1_000, risk=0.9), 10, id="most of the limits"),
        pytest.param(totals(earned=1_000, risk=1.5), 0, id="beyond the limits"),
        pytest.param(totals(earned=1_000, par=0), 0, id="no business"),
    ],
)
def test_a_makers_result_for_the_risk(day, result):
    assert maker_parts(day)[1].points == result


@pytest.mark.parametrize(
    ("present", "violations", "presence", "conduct"),
    [(1.0, 0, 35, 15), (0.8, 0, 35, 15), (0.32, 0, 14, 6), (1.0, 1, 35, 10), (0.32, 2, 14, 2), (1.0, 4, 35, 0)],
)
def test_a_makers_presence_and_conduct(present, violations, presence, conduct):
    assert points(maker_parts(totals(present=present, violations=violations))) == [presence, 0, conduct]


def test_each_part_of_a_makers_score_says_what_it_came_from():
    day = totals(present=0.32, risk=0.6, earned=1_000, adverse=-750, violations=2)
    assert maker_parts(day) == (
        ScorePart("Presence", 14, 35, "Competitive in the busiest series 32% of the time."),
        ScorePart("Result for the risk", 20, 50, "Earned $250 against a par of $1,000, using 60% of your limits."),
        ScorePart("Conduct", 2, 15, "2 violations. It counts only while you are quoting."),
    )


def test_a_day_that_has_not_begun_scores_nothing():
    assert points(maker_parts(Totals())) == [0, 0, 0]


def duties(in_time=(0, 0), by_hand=(0, 0), automatic=(0, 0)):
    """Each is the credit earned, and the number of orders."""
    made = SpecialistScore("SPEC")
    made.in_time, made.by_hand, made.automatic = Average(*in_time), Average(*by_hand), Average(*automatic)
    return made


def test_a_specialists_duties_multiply_and_the_two_kinds_of_execution_weigh_the_same():
    parts = specialist_parts(totals(present=0.4, earned=40), duties((4, 5), (0.8, 4), (14, 20)))
    assert parts[:2] == (
        ScorePart("Duties", 14, 35, "4 of 5 orders in time; competitive quotes 40% of the time."),
        ScorePart("Execution quality", 10, 20, "45% of a fair and prompt price, over 24 orders."),
    )
    assert (parts[2].points, parts[2].maximum) == (9, 45)


def test_a_specialist_with_no_orders_is_judged_on_presence_and_earns_nothing_for_execution():
    parts = specialist_parts(totals(present=0.32), duties())
    assert (points(parts), parts[0].note) == ([14, 0, 0], "Competitive quotes 32% of the time.")


def test_execution_quality_stops_at_its_maximum():
    assert specialist_parts(totals(), duties(automatic=(3, 3)))[1].points == 20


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
