"""What each of a broker's instructions saves its customer, worked out by hand from docs/score.md.

The call is marked at 2.10 in a market of 2.00 / 2.20, so crossing the spread costs $10 a contract.
"""

import pytest

from floor.basics.errors import InputError
from floor.basics.prices import DOLLAR, PENNY
from floor.exchange.language.statements import Truth
from tests.scoring.floors import CALL, ScoredFloor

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


def saved(floor, truths=()):
    """The result in dollars. The mark is a hundredth of a cent or so from 2.10."""
    return pytest.approx(sum(row.amount for row in book(floor).result_rows(truths)) / DOLLAR, abs=1)


def moments(floor):
    return [(moment.cause, round(moment.cost / DOLLAR)) for moment in floor.day.moments]


@pytest.mark.parametrize(
    ("side", "limit", "price", "dollars", "told"),
    [
        ("buy", "2.30", "2.15", 200, []),
        ("sell", "1.90", "2.05", 200, []),
        ("buy", "2.30", "2.20", 0, [("poor fill", 400)]),
        ("buy", "2.30", "2.10", 400, []),
        ("sell", "1.90", "2.15", 600, []),
    ],
)
def test_the_result_is_what_was_saved_against_crossing_the_spread(side, limit, price, dollars, told):
    floor = fill(instructed(f"{side} 40 50C @ {limit}"), side, 40, price)
    assert (saved(floor), moments(floor), book(floor).unauthorised) == (dollars, told, 0)


def test_paying_through_the_book_costs_in_full():
    floor = instructed("buy 40 50C @ 2.50").then("SPEC quote 50C 99 @ 2.20 / 99 @ 2.40")
    floor.type("buy 40 50C @ 2.40")
    assert saved(floor) == -800
    assert floor.day.moments[0].what.startswith("k1 paid more than the best price on its arrival")


def test_a_move_of_the_stock_is_neither_skill_nor_fault():
    floor = instructed("buy 40 50C").then("underlying XYZ 50.10 / 50.12")
    above_the_mark = 2.15 - floor.view.world.mark(CALL).price / DOLLAR
    assert abs(above_the_mark) < 0.02
    assert saved(fill(floor, "buy", 40, "2.15")) == 4_000 * (0.10 - above_the_mark)


def test_a_resting_order_loses_three_increments_at_most_to_a_jump():
    floor = instructed("buy 40 50C")
    floor.type("buy 40 50C @ 2.10")
    floor.then("underlying XYZ 48.00 / 48.02\nBOLT sell 40 50C @ 2.10")
    assert saved(floor) == 400 - 600
    assert "left resting at a price that the market had passed" in floor.day.moments[0].what


@pytest.mark.parametrize(
    ("market", "cents", "arrival"),
    [
        ("SPEC quote 50C 9 @ 2.00 / 9 @ 2.10", 5, 210),
        ("SPEC quote 50C 9 @ 2.10 / 9 @ 2.30", 15, 230),
        ("SPEC quote 50C 9 @ 2.00 / -", 15, 210),
        ("away 50C 2.00 / 2.15", 5, 215),
    ],
)
def test_crossing_is_taken_to_cost_from_one_to_three_increments(market, cents, arrival):
    floor = instructed("buy 40 50C @ 2.50", before=market)
    assert floor.view.work.instruction_progress[0].arrival_price == arrival * PENNY
    assert moments(floor.run_for(10)) == [("unfilled", 3 * 40 * cents)]


def test_what_is_left_unfilled_loses_three_times_the_cost_of_crossing():
    floor = fill(instructed("buy 40 50C @ 2.30"), "buy", 10, "2.10")
    assert (book(floor.run_for(9)).ended, saved(floor)) == (0, 100)
    floor.run_for(1)
    assert (saved(floor), book(floor).completed) == (100 - 900, 0.25)
    (moment,) = floor.day.moments
    assert moment.what == "k1 ended with 30 of 40 unfilled, which cost its customer $900."
    assert moment.at - moment.rewind_to == 10_000


def urgent():
    return ScoredFloor("ACME").then('instruct ACME buy 40 50C id=k1 until=09:30:30 waiting-cost=50 "Now"')


@pytest.mark.parametrize(("seconds", "dollars"), [(1, 0), (6, 0), (12, -300)])
def test_an_urgent_order_pays_for_each_second_after_the_first_six(seconds, dollars):
    floor = urgent().run_for(seconds)
    floor.type("buy 40 50C")
    assert saved(floor.run_for(3)) == dollars
    told = ["k1 was urgent and waited 12 s, which cost its customer $300."] if dollars else []
    assert [moment.what for moment in floor.day.moments] == told


def test_an_urgent_order_that_rests_pays_from_then_on_for_what_is_unfilled():
    floor = urgent().run_for(1)
    floor.type("buy 40 50C @ 2.10")
    floor.run_for(2).then("BOLT sell 20 50C @ 2.10").run_for(4).then("BOLT sell 20 50C @ 2.10")
    assert saved(floor) == 400 - 2 * 50 - 4 * 25


def test_a_halt_stops_an_urgent_orders_clock():
    floor = urgent().run_for(1).then("halt").run_for(20)
    assert saved(floor) == 0


def test_declining_an_urgent_order_costs_as_much_as_ignoring_it():
    floor = urgent()
    floor.type("decline k1")
    assert saved(floor) == saved(urgent().run_for(30)).expected == -1_200 - 24 * 50


@pytest.mark.parametrize("words", ["waiting-cost=5", "until=09:31:00 waiting-cost=-5", "until=09:31:00 waiting-cost=x"])
def test_a_waiting_cost_is_a_sum_of_money_and_needs_a_time(words):
    with pytest.raises(InputError):
        ScoredFloor("ACME").type(f'instruct ACME buy 40 50C id=k1 {words} "Now"')


@pytest.mark.parametrize(("side", "sign"), [("buy", 1), ("sell", -1)])
def test_a_fill_gains_or_loses_the_move_that_a_headline_has_still_to_bring(side, sign):
    floor = fill(instructed(f"{side} 40 50C"), side, 40, "2.10")
    now, delta = floor.view.now, floor.view.world.mark(CALL).delta
    assert saved(floor, [Truth(now, 0, 20 * PENNY, "XYZ")]) == 400 + sign * 4_000 * delta * 0.20
    assert saved(floor, [Truth(now, 0, 5 * DOLLAR, "XYZ")]) == 400 + sign * 4_000 * 0.25
    assert saved(floor, [Truth(now, 0, 20 * PENNY, "ABC")]) == 400
    assert saved(floor, [Truth(now + 1, 0, 20 * PENNY, "XYZ")]) == 400


def test_crossing_early_is_no_mistake_while_the_price_is_running_away():
    floor = instructed("buy 40 50C")
    floor.type("buy 40 50C")
    running, coming = ([Truth(floor.view.now, 0, way * 40 * PENNY, "XYZ")] for way in (1, -1))
    assert book(floor).mistakes(running) == []
    assert book(floor).mistakes(coming) != []


@pytest.mark.parametrize(
    ("settles_in", "waiting_cost", "is_told_to_wait"), [(5, 0, True), (19, 0, False), (5, 10, True), (5, 500, False)]
)
def test_a_broker_is_told_to_wait_out_a_headline_only_if_that_was_possible(settles_in, waiting_cost, is_told_to_wait):
    urgency = f"waiting-cost={waiting_cost}" if waiting_cost else ""
    floor = ScoredFloor("ACME").then(f'instruct ACME buy 40 50C id=k1 until=09:30:14 {urgency} "Work it"')
    floor.type("buy 40 50C")
    now = floor.view.now
    (mistake,) = book(floor).mistakes([Truth(now, 0, -40 * PENNY, "XYZ"), Truth(now + settles_in * 1_000, 0)])
    assert (mistake.better == "Hold k1 back until the market has settled on the headline.") == is_told_to_wait


def test_each_instruction_has_its_own_result():
    floor = instructed("buy 40 50C", "sell 10 50C")
    floor.type("buy 40 50C @ 2.05")
    floor.run_for(3).then("BOLT sell 40 50C @ 2.05").run_for(7)
    assert [(one.id, round(one.amount / DOLLAR), one.asked, one.how) for one in book(floor).results(())] == [
        ("k1", 600, f"buy 40 {CALL}", "rested, and filled it 0.05 better than the mark in 3 s"),
        ("k2", -300, f"sell 10 {CALL}", "filled none of it"),
    ]


def test_a_fill_after_the_time_is_up_saves_nothing():
    floor = instructed("buy 40 50C")
    floor.type("buy 40 50C @ 2.05")
    assert saved(floor.run_for(10).then("BOLT sell 40 50C @ 2.05")) == -1_200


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
    assert (book(floor).ended, book(floor).completed, saved(floor)) == (1, 0, -1_200)


def test_slices_average_their_prices():
    floor = fill(fill(instructed("sell 50 50C @ 1.90"), "sell", 10, "2.15"), "sell", 30, "2.05")
    (progress,) = floor.view.work.instruction_progress
    assert (progress.filled, progress.average_price, progress.arrival_price) == (40, 20_750, 200 * PENNY)
    assert saved(fill(floor, "sell", 10, "2.00")) == 10 * 15 + 30 * 5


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
def test_a_fill_from_the_brokers_own_firm_saves_nothing(side, other):
    floor = ScoredFloor("ACME", venue="phlx").then(f'instruct ACME {side} 40 50C id=k1 until=09:30:10 "Work it"')
    floor.type(f"{side} 40 50C @ 2.10")
    floor.type(f"{other} 40 50C @ 2.10 firm")
    assert (saved(floor), book(floor).completed) == (0, 1)


def test_a_fill_from_another_person_saves_a_quarter_at_most():
    floor = instructed("buy 40 50C", lines="add-seat MM1\n")
    floor.type("buy 40 50C @ 2.05")
    assert saved(floor.then("MM1 sell 40 50C @ 2.05")) == 100


def test_what_the_firms_own_orders_lose_is_charged_and_what_they_gain_is_not_counted():
    floor = instructed()
    floor.type("buy 10 50C firm")
    floor.type("sell 10 50C @ 2.15 firm")
    assert saved(floor.then("BOLT buy 10 50C @ 2.15")) == -100


def test_crossing_two_customers_counts_in_full_for_both():
    floor = instructed("buy 40 50C", "sell 40 50C")
    floor.type("buy 40 50C @ 2.10")
    floor.type("sell 40 50C @ 2.10")
    assert (saved(floor), book(floor).ended) == (800, 2)


@pytest.mark.parametrize(("side", "away", "price"), [("buy", "2.00 / 2.15", "2.15"), ("sell", "2.05 / 2.20", "2.05")])
def test_a_shipped_order_costs_what_the_away_price_does(side, away, price):
    floor = fill(instructed(f"{side} 50 50C @ {price}"), side, 10, price).then(f"away 50C {away}")
    floor.type(f"{side} 40 50C @ {price} id=mine")
    floor.then("SPEC ship mine")
    assert (saved(floor), book(floor).completed, book(floor).unauthorised) == (250, 1, 0)


def test_a_spread_costs_the_crossing_of_each_leg_in_its_ratio():
    """One unit is marked at 2.10 - 2 × 0.50 = 1.10, and crossing its three contracts costs 0.30."""
    floor = instructed("buy 10 50C and sell 20 55C @ 1.50 debit", lines=SECOND_CALL)
    assert floor.view.work.instruction_progress[0].arrival_price == 140 * PENNY
    floor.type("buy 4 50C and sell 8 55C @ 1.40 debit")
    assert [leg.qty for leg in floor.view.work.instructions[0].order.legs] == [6, 12]
    assert moments(floor.run_for(10)) == [("unfilled", 3 * 6 * 30)]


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
    assert (book(floor).completed, saved(floor), book(floor).unauthorised) == (1, 10, 1)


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
