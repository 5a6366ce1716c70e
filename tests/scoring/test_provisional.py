"""Before the close, the score counts each headline once it has settled, and never sooner."""

import pytest

from floor.basics.prices import DOLLAR
from floor.basics.times import SECOND
from floor.simulation.crowd.headlines import read_headline
from floor.simulation.crowd.pace import PACES
from tests.scoring.floors import ScoredFloor

HEADLINE = "Company statement: XYZ wins, worth about 0.26 a share. XYZ is up 0.03 on it."
OPEN_FOR = PACES["calm"].headline_settles // SECOND
TO_COME = read_headline(HEADLINE).still_to_come / DOLLAR


def after_the_headline(member):
    floor = ScoredFloor("MM2", f"set day-length 10m\nmember T trader\nseat {member}\ncrowd calm\n")
    return floor.run_for(1).then(f'news "{HEADLINE}"')


def record(floor):
    return floor.market.state.judge.record_of(floor.view.member)


def rows(floor):
    return {row.name: row.amount / DOLLAR for row in record(floor).result_rows()}


@pytest.mark.parametrize(("side", "sign"), [("buy", 1), ("sell", -1)])
def test_a_view_on_news_counts_from_the_moment_that_its_headline_settles(side, sign):
    floor = after_the_headline("T").then(f"T {side} 1000 XYZ")
    assert rows(floor.run_for(OPEN_FOR - 1))["Views on news"] == 0
    floor.run_for(1).then(f"T {side} 500 XYZ").run_for(1)
    assert rows(floor)["Views on news"] == pytest.approx(sign * 1_000 * TO_COME, abs=0.1)


def test_the_par_is_of_what_has_been_counted():
    floor = after_the_headline("MM1").run_for(OPEN_FOR - 1)
    maker = record(floor)

    def par_for_views():
        return (maker.par(floor.market.exchange) - maker.scorer.spread_par * maker.totals.business) / DOLLAR

    assert par_for_views() == 0
    floor.run_for(1)
    assert par_for_views() == pytest.approx(maker.scorer.views_par * 3_000 * TO_COME, abs=1)


def test_a_brokers_timing_counts_then_too_and_only_once():
    floor = after_the_headline("ACME").then('instruct ACME buy 10 50C id=k1 until=09:30:10 "Work it"')
    floor.type("buy 10 50C")
    assert rows(floor.run_for(OPEN_FOR - 1))["Timing of headlines"] == 0
    assert rows(floor.run_for(11))["Timing of headlines"] > 0
    assert floor.day.result.own.curve[-2] == floor.day.result.own.result


def test_the_score_says_what_it_cannot_count_until_the_truth_is_told():
    floor = after_the_headline("T")
    assert floor.view.own.score_caveat.startswith("Views on volatility are judged at the close. A right one looks")
    assert floor.then("close\ntruth 09:30:00 volatility=0").view.own.score_caveat == ""
    assert ScoredFloor("MM1").run_for(1).view.own.score_caveat == ""
