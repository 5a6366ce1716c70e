"""What each of the three brokers does with one order. The call is marked at 2.10 in a market of 2.00 / 2.20."""

import pytest

from floor.basics.commands import Cancel
from floor.basics.prices import format_price
from floor.simulation.seats.skills import COMPETENT, EXPERT, NOVICE
from tests.scoring.floors import ScoredFloor

SOURCE = 'news "{}: XYZ has news, {} about 0.80 a share. XYZ has not moved on it."'


def instructed(words):
    return ScoredFloor("ACME").then(f'instruct ACME {words} id=k1 "Work it"')


def sends(floor, skill):
    """The size and the price of the first order advised, or None if the advice is to wait."""
    advice = floor.view.advice_of(skill)[0]
    assert advice.why
    return next(((order.qty, format_price(order.price)) for order in advice.commands), None)


@pytest.mark.parametrize(("skill", "bid", "offer"), [(NOVICE, "2.10", "2.10"), (COMPETENT, "2.05", "2.15")])
def test_a_patient_order_rests_near_the_mark(skill, bid, offer):
    assert sends(instructed("buy 20 50C @ 2.50 until=09:31:20"), skill) == (20, bid)
    assert sends(instructed("sell 20 50C @ 1.50 until=09:31:20"), skill) == (20, offer)


@pytest.mark.parametrize(
    ("until", "price"), [("31:20", "2.00"), ("30:40", "2.05"), ("30:10", "2.10"), ("30:05", "2.20")]
)
def test_the_expert_asks_for_more_the_more_time_there_is(until, price):
    assert sends(instructed(f"buy 20 50C @ 2.50 until=09:{until}"), EXPERT) == (20, price)


@pytest.mark.parametrize(("skill", "size"), [(NOVICE, 60), (COMPETENT, 20), (EXPERT, 20)])
def test_only_the_novice_shows_a_whole_block(skill, size):
    assert sends(instructed("buy 60 50C @ 2.50 until=09:32:20"), skill)[0] == size


@pytest.mark.parametrize("skill", [NOVICE, COMPETENT, EXPERT])
def test_an_urgent_order_is_sent_as_it_stands(skill):
    assert sends(instructed("buy 20 50C @ 2.50 until=09:31:20 waiting-cost=40"), skill) == (20, "2.50")


@pytest.mark.parametrize(
    ("skill", "side", "way", "expected"),
    [
        (COMPETENT, "buy", "worth", (20, "2.20")),
        (COMPETENT, "sell", "costing", (20, "2.00")),
        (COMPETENT, "buy", "costing", None),
    ],
)
def test_a_headline_makes_a_broker_cross_or_hold_back(skill, side, way, expected):
    floor = instructed(f"{side} 20 50C until=09:31:20").then(SOURCE.format("Newswire", way))
    assert sends(floor, skill) == expected


def test_a_resting_order_is_cancelled_when_the_price_is_coming_its_way():
    floor = instructed("buy 20 50C until=09:31:20")
    floor.type("buy 20 50C @ 2.10 id=mine")
    assert floor.then(SOURCE.format("Newswire", "costing")).view.advice.commands == (Cancel("ACME", "mine"),)


def test_no_price_is_advised_beyond_the_customers_limit():
    assert sends(instructed("buy 20 50C @ 2.05 until=09:30:05"), COMPETENT) == (20, "2.05")
