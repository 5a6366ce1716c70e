"""What each of a broker's instructions earns, worked out by hand from docs/score.md.

The call is marked at 2.10 in a market of 2.00 / 2.20, so crossing the spread costs 0.10. Saving 0.07 has full credit.
"""

import pytest

from floor.basics.prices import DOLLAR, PENNY
from tests.scoring.floors import ScoredFloor

SECOND_CALL = "list XYZ041015C55\nSPEC quote 55C 99 @ 0.40 / 99 @ 0.60\n"


def instructed(*orders, lines="", before=""):
    floor = ScoredFloor("ACME", lines).then(before or "wait 0s")
    for number, order in enumerate(orders, 1):
        floor.then(f'instruct ACME {order} id=k{number} until=09:30:10 "Work it"')
    return floor


def fill(floor, side, qty, price):
    """Another broker's customer waits at that price, and this broker takes it."""
    floor.then(f"BOLT {'sell' if side == 'buy' else 'buy'} {qty} 50C @ {price}").type(f"{side} {qty} 50C @ {price}")
    return floor


def book(floor):
    return floor.market.state.judge.record_of("ACME").instructions


def credit(floor):
    return pytest.approx(book(floor).price_credit / book(floor).weight, abs=0.002)


def moments(floor):
    return [(moment.cause, round(moment.cost / DOLLAR)) for moment in floor.day.moments]


@pytest.mark.parametrize(
    ("side", "limit", "price", "expected", "told"),
    [
        ("buy", "2.30", "2.15", 0.5 / 0.7, [("poor fill", 200)]),
        ("sell", "1.90", "2.05", 0.5 / 0.7, [("poor fill", 200)]),
        ("buy", "2.30", "2.20", 0, [("poor fill", 400)]),
        ("buy", "2.30", "2.10", 1.2, []),
        ("sell", "1.90", "2.15", 1.2, []),
    ],
)
def test_credit_is_the_share_of_the_crossing_cost_that_was_saved(side, limit, price, expected, told):
    floor = fill(instructed(f"{side} 40 50C @ {limit}"), side, 40, price)
    assert (credit(floor), moments(floor), book(floor).unauthorised) == (expected, told, 0)


def test_a_bad_price_costs_half_a_credit_at_most():
    floor = instructed("buy 40 50C @ 2.50").then("SPEC quote 50C 99 @ 2.20 / 99 @ 2.40")
    floor.type("buy 40 50C @ 2.40")
    assert credit(floor) == -0.5


@pytest.mark.parametrize(
    ("market", "cents", "arrival"),
    [
        ("SPEC quote 50C 9 @ 2.00 / 9 @ 2.15", 7.5, 215),
        ("SPEC quote 50C 9 @ 2.10 / 9 @ 2.30", 15, 230),
        ("SPEC quote 50C 9 @ 2.00 / -", 15, 210),
        ("away 50C 2.00 / 2.15", 7.5, 215),
    ],
)
def test_crossing_is_taken_to_cost_from_one_and_a_half_to_three_increments(market, cents, arrival):
    floor = instructed("buy 40 50C @ 2.50", before=market)
    assert floor.view.work.instruction_progress[0].arrival_price == arrival * PENNY
    assert moments(floor.run_for(10)) == [("unfilled", 40 * cents)]


def test_what_is_left_unfilled_counts_against_the_price():
    floor = fill(instructed("buy 40 50C @ 2.30"), "buy", 30, "2.10")
    assert book(floor.run_for(9)).ended == 0
    floor.run_for(1)
    assert (credit(floor), book(floor).completed) == (0.75 * 1.2 - 0.25, 0.75)
    (moment,) = floor.day.moments
    assert (moment.what[:3], moment.cost, moment.at - moment.rewind_to) == ("k1 ", 100 * DOLLAR, 10_000)


@pytest.mark.parametrize(
    ("order", "then", "completed"),
    [
        ("buy 40 50C @ 2.20", "wait 0s", 0.25),
        ("buy 40 50C @ 2.15", "wait 0s", 1),
        ("sell 40 50C @ 1.95", "wait 0s", 0.25),
        ("sell 40 50C @ 2.05", "wait 0s", 1),
        ("buy 40 50C", "underlying XYZ 55.00 / 55.02", 0.25),
        ("buy 40 50C", "halt", 1),
    ],
)
def test_the_rest_is_excused_only_if_the_market_is_past_the_limit_or_halted(order, then, completed):
    floor = fill(instructed(order), order.split()[0], 10, "2.10").then(then).run_for(10)
    assert (book(floor).ended, book(floor).completed) == (1, completed)


def test_declining_is_never_excused():
    floor = instructed("buy 40 50C @ 2.15")
    floor.type("decline k1")
    assert (book(floor).ended, book(floor).completed, credit(floor)) == (1, 0, -1)


def test_a_block_counts_by_the_square_root_of_its_size():
    floor = fill(fill(instructed("buy 81 50C @ 2.30", "sell 9 50C @ 1.90"), "buy", 81, "2.10"), "sell", 9, "2.00")
    assert (credit(floor), book(floor).ended, book(floor).completed) == (1.2 * 9 / (9 + 3), 2, 2)
    assert book(floor).weight == 12


def test_slices_average_their_prices():
    floor = fill(fill(instructed("sell 50 50C @ 1.90"), "sell", 10, "2.15"), "sell", 30, "2.05")
    (progress,) = floor.view.work.instruction_progress
    assert (progress.filled, progress.average_price, progress.arrival_price) == (40, 20_750, 200 * PENNY)
    assert credit(fill(floor, "sell", 10, "2.00")) == (1 - (-10 * 5 + 30 * 5 + 10 * 10) / 50 / 10) / 0.7


def test_an_order_counts_towards_the_instruction_that_it_names_or_else_the_oldest_with_room():
    floor = instructed("buy 10 50C @ 2.30", "buy 20 50C @ 2.30", "buy 30 50C @ 2.30")
    for order in ("buy 3 50C @ 2.05 id=k3", "buy 10 50C @ 2.05", "buy 2 50C @ 2.05", "buy 7 50C @ 2.05 firm"):
        floor.type(order)
    assert [progress.working for progress in floor.view.work.instruction_progress] == [10, 2, 3]
    assert [asked.order.qty for asked in floor.view.work.instructions] == [18, 27]


@pytest.mark.parametrize(
    ("order", "side", "price"), [("buy 9 50C @ 2.10", "buy", "2.15"), ("sell 9 50C @ 2.10", "sell", "2.05")]
)
def test_each_fill_beyond_the_customers_limit_is_unauthorised(order, side, price):
    floor = fill(instructed(order), side, 1, "2.10")
    assert book(floor).unauthorised == 0
    assert book(fill(fill(floor, side, 1, price), side, 1, price)).unauthorised == 2


def test_each_fill_that_nobody_asked_for_is_unauthorised_but_the_firms_own_is_not():
    floor = instructed()
    for order in ("buy 1 50C", "sell 1 50C", "buy 1 50C firm"):
        floor.type(order)
    assert book(floor).unauthorised == 2


@pytest.mark.parametrize(("side", "other"), [("buy", "sell"), ("sell", "buy")])
def test_a_fill_from_the_brokers_own_firm_saves_a_quarter_at_most(side, other):
    floor = ScoredFloor("ACME", venue="phlx").then(f'instruct ACME {side} 40 50C id=k1 until=09:30:10 "Work it"')
    floor.type(f"{side} 40 50C @ 2.10")
    floor.type(f"{other} 40 50C @ 2.10 firm")
    assert credit(floor) == 0.25 / 0.7


def test_crossing_two_customers_counts_in_full_for_both():
    floor = instructed("buy 40 50C", "sell 40 50C")
    floor.type("buy 40 50C @ 2.10")
    floor.type("sell 40 50C @ 2.10")
    assert (credit(floor), book(floor).ended) == (1.2, 2)


@pytest.mark.parametrize(("side", "away", "price"), [("buy", "2.00 / 2.15", "2.15"), ("sell", "2.05 / 2.20", "2.05")])
def test_a_shipped_order_costs_what_the_away_price_does(side, away, price):
    floor = fill(instructed(f"{side} 50 50C @ {price}"), side, 10, price).then(f"away 50C {away}")
    floor.type(f"{side} 40 50C @ {price} id=mine")
    floor.then("SPEC ship mine")
    assert (credit(floor), book(floor).completed, book(floor).unauthorised) == (0.5 / 0.7, 1, 0)


def test_a_spread_costs_the_crossing_of_each_leg_in_its_ratio():
    """One unit is marked at 2.10 - 2 × 0.50 = 1.10, and crossing its three contracts costs 0.30."""
    floor = instructed("buy 10 50C and sell 20 55C @ 1.50 debit", lines=SECOND_CALL)
    assert floor.view.work.instruction_progress[0].arrival_price == 140 * PENNY
    floor.type("buy 4 50C and sell 8 55C @ 1.40 debit")
    assert [leg.qty for leg in floor.view.work.instructions[0].order.legs] == [6, 12]
    assert moments(floor.run_for(10)) == [("unfilled", 6 * 30), ("poor fill", 4 * 30)]


def test_an_instruction_with_no_time_is_not_scored():
    floor = ScoredFloor("ACME").then('instruct ACME buy 5 50C id=k1 "When you can"').run_for(2)
    assert (len(floor.view.work.instructions), floor.view.work.instruction_progress) == (1, ())


def test_a_spread_that_is_filled_past_its_limit_is_unauthorised():
    floor = instructed("buy 10 50C and sell 20 55C @ 1.30 debit", lines=SECOND_CALL)
    floor.type("buy 4 50C and sell 8 55C @ 1.40 debit")
    assert [leg.series for leg in floor.view.work.instructions[0].order.legs] == ["XYZ041015C50", "XYZ041015C55"]
    assert (book(floor).unauthorised, floor.view.work.instruction_progress[0].until) == (1, floor.view.now + 10_000)


@pytest.mark.parametrize(("limit", "ended"), [("1.40", 1), ("1.35", 0)])
def test_a_spread_is_excused_when_crossing_all_of_its_legs_would_pass_its_limit(limit, ended):
    floor = instructed(f"buy 10 50C and sell 20 55C @ {limit} debit", lines=SECOND_CALL)
    assert book(floor.run_for(10)).ended == ended


def test_filling_more_than_was_asked_completes_it_only_once():
    floor = fill(instructed("buy 1 50C @ 2.30"), "buy", 3, "2.10")
    assert (book(floor).completed, credit(floor), book(floor).unauthorised) == (1, 1.2, 1)


def test_a_price_with_full_credit_is_no_costly_moment():
    floor = fill(fill(instructed("buy 100 50C @ 2.30"), "buy", 50, "2.10"), "buy", 50, "2.15")
    assert (credit(floor), moments(floor)) == (0.75 / 0.7, [])


def test_an_order_shipped_to_a_price_beyond_the_customers_limit_fills_nothing():
    floor = instructed("buy 40 50C @ 2.10", before="away 50C 2.00 / 2.15")
    floor.type("buy 40 50C @ 2.15 id=mine")
    assert floor.then("SPEC ship mine").view.work.instruction_progress[0].filled == 0


def test_shipping_more_than_was_asked_is_unauthorised():
    floor = instructed("buy 30 50C", before="away 50C 2.00 / 2.15")
    floor.type("buy 40 50C @ 2.15 id=mine")
    assert (book(floor.then("SPEC ship mine")).completed, book(floor).unauthorised) == (1, 1)


def test_a_spread_that_begins_with_a_sale_keeps_its_sides_and_its_net_price():
    floor = instructed("sell 10 55C and buy 10 50C @ 1.90 debit", lines=SECOND_CALL)
    floor.type("sell 4 55C and buy 4 50C @ 1.80 debit")
    assert floor.view.work.instruction_progress[0].average_price == 180 * PENNY
    assert [(leg.side, leg.qty) for leg in floor.view.work.instructions[0].order.legs] == [("sell", 6), ("buy", 6)]
