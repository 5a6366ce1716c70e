"""Working a customer's instruction, and what it scores."""

from types import SimpleNamespace

import pytest

from floor.analysis.scoring.day_score import ScorePart, Totals
from floor.simulation.roles.broker.score import BrokerScore
from tests.scoring.floors import CALL, ScoredFloor

BLOCK = 'instruct ACME buy 40 50C @ 2.30 id=k1 until=09:30:30 "Work it"'


def broker(instruction=BLOCK, venue="ise"):
    return ScoredFloor("ACME", venue=venue).then(instruction).run_for(1)


def points(post):
    return [part.points for part in post.view.own.score.parts]


def test_sending_it_at_once_completes_it_at_a_price_that_earns_nothing():
    post = broker()
    post.seat.submit(post.view.work.instructions[0].order)
    assert points(post) == [0, 15, 10]
    assert post.day.moments[0].what == "k1 crossed the spread after 1 s, which cost its customer $400."
    assert post.day.moments[0].better == "k1 still had 29 s. Rest it near the mark, and let others come to you."


def test_slices_from_the_ladder_count_towards_it():
    post = broker()
    post.type("buy 15 50C @ 2.10")
    post.then("BOLT sell 10 50C @ 2.10")
    (progress,) = post.view.work.instruction_progress
    assert (progress.filled, progress.working, progress.unsent) == (10, 5, 25)
    assert post.view.work.instructions[0].order.qty == 25

    post.type(f"cancel {progress.orders[0]}")
    assert post.view.work.instructions[0].order.qty == 30
    post.type("buy 30 50C @ 2.05 id=mine")
    post.type("replace mine 30 @ 2.10")
    assert post.view.work.instructions == []
    post.then("BOLT sell 30 50C @ 2.10")
    assert (post.view.work.instruction_progress, points(post)[1:]) == ((), [15, 10])
    assert post.view.own.score.passed


def test_one_that_runs_out_or_is_declined_earns_nothing():
    ignored, declined = broker().run_for(30), broker()
    declined.type("decline k1")
    for post in (ignored, declined):
        assert (post.view.work.instructions, points(post), post.day.moments[0].cause) == ([], [0, 0, 0], "unfilled")


def test_the_broker_is_not_blamed_when_the_market_runs_past_the_limit():
    post = broker().then("underlying XYZ 51.00 / 51.02").run_for(30)
    assert post.part("Instructions completed").note == "0% of 0 instructions."


def test_trading_beyond_an_instruction_costs_conduct():
    post = broker()
    post.type("buy 41 50C")
    post.type("sell 5 50C")
    assert post.part("Conduct").points == 6


def test_filling_it_from_the_brokers_own_firm_earns_nothing():
    post = broker(venue="phlx")
    post.type("buy 40 50C @ 2.05")
    post.type("sell 40 50C @ 2.05 firm")
    assert post.view.work.instruction_progress == ()
    assert points(post)[0] == 0


def test_a_shipped_order_fills_at_the_away_price():
    post = broker("away 50C 2.00 / 2.10\n" + BLOCK)
    post.type("buy 40 50C @ 2.10 id=mine")
    post.then("SPEC ship mine")
    assert post.view.own.score.passed


def test_a_spread_is_worked_in_units():
    lines = "list XYZ041015C55\nSPEC quote 55C 99 @ 0.40 / 99 @ 0.60\n"
    post = ScoredFloor("ACME", lines).then(
        f'instruct ACME buy 10 {CALL} and sell 10 XYZ041015C55 @ 1.90 debit id=k1 until=09:31:00 "A spread"'
    )
    post.type(f"buy 4 {CALL} and sell 4 XYZ041015C55 @ 1.60 debit")
    post.then("BOLT sell 4 50C and buy 4 55C @ 1.60 credit")
    (progress,) = post.view.work.instruction_progress
    assert (progress.filled, progress.average_price, progress.arrival_price) == (4, 16_000, 18_000)
    assert [leg.qty for leg in post.view.work.instructions[0].order.legs] == [6, 6]


def duties(*, completed=100, unauthorised=0, violations=0):
    book = SimpleNamespace(completed=completed, ended=100, unauthorised=unauthorised)
    return BrokerScore("ACME").duties(Totals(violations=violations), book)


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        ({}, [15, 10]),
        ({"completed": 98, "violations": 1}, [15, 7]),
        ({"completed": 75.2}, [6, 4]),
        ({"completed": 60}, [0, 0]),
        ({"unauthorised": 2}, [15, 6]),
        ({"completed": 20, "unauthorised": 9}, [0, 0]),
    ],
)
def test_the_points_for_completion_and_conduct(day, expected):
    assert [part.points for part in duties(**day)] == expected


def test_each_duty_says_what_its_points_came_from():
    assert duties(completed=98, unauthorised=2, violations=1) == (
        ScorePart("Instructions completed", 15, 15, "98% of 100 instructions."),
        ScorePart("Conduct", 3, 10, "1 violation, 2 fills outside instructions."),
    )
