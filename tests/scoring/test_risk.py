"""Each underlying's risk is measured and limited by itself."""

import pytest

from floor.basics.commands import NewOrder, Wait
from floor.basics.prices import DOLLAR
from floor.basics.times import SECOND
from floor.simulation.autopilot import PilotedSeat
from floor.simulation.crowd.makers import HEDGE_EVERY
from floor.simulation.seats import readings
from floor.simulation.seats.hedging import stocks_to_hedge
from floor.simulation.seats.seat import Seat
from tests.crowd.days import day, play, scripted, sent
from tests.scoring.floors import SECOND_STOCK, ScoredFloor


def two_stocks(*orders, lines="", venue="ise"):
    floor = ScoredFloor("MM1", SECOND_STOCK + lines, venue)
    for order in orders:
        floor.type(order)
    return floor


def standing(risk, name):
    return {limit.underlying: (limit.value, limit.state) for limit in risk.limits if limit.name == name}


def test_long_one_stock_and_short_another_is_beyond_the_limit_in_both():
    floor = two_stocks("buy 5800 XYZ", "sell 5800 ABC").run_for(3)
    assert standing(floor.view.own.risk, "delta") == {"XYZ": (5_800, "over"), "ABC": (-5_800, "over")}
    assert floor.view.own.account.fines == 3 * 10 * DOLLAR
    assert (floor.view.own.score.cap.points, floor.view.own.score.cap.why) == (10, "Beyond a limit for 3s.")


def test_two_positions_that_are_each_within_the_limit_do_not_add_up_to_a_breach():
    floor = two_stocks("buy 1800 XYZ", "buy 2000 ABC").run_for(3)
    assert standing(floor.view.own.risk, "delta") == {"XYZ": (1_800, "ok"), "ABC": (2_000, "ok")}
    assert (floor.view.own.risk.worst.label, floor.view.own.account.fines, floor.view.own.score.cap) == (
        "ABC delta",
        0,
        None,
    )


def test_options_net_only_with_their_own_stock():
    """Both calls are at the money, with a delta of 0.52 and a vega of 6.9 cents a share."""
    floor = two_stocks("buy 240 XYZ041015C50", "sell 240 ABC041015C50", "sell 12500 XYZ")
    xyz, abc = (floor.view.own.risk.underlyings[symbol] for symbol in ("XYZ", "ABC"))
    assert (xyz.delta.value, abc.delta.value) == pytest.approx((0, -12_500), abs=100)
    assert (xyz.vega.value, abc.vega.value) == pytest.approx((1_650, -1_650), abs=30)
    assert (xyz.vega.state, abc.vega.state) == ("over", "over")
    assert (abc.position.value, abc.position.state, abc.position_in) == (-240, "near", "ABC041015C50")


def test_a_mini_belongs_to_the_stock_behind_it():
    mini = "list XYZ7041015C50\nSPEC quote XYZ7041015C50 100 @ 2.00 / 100 @ 2.20\n"
    floor = ScoredFloor("MM1", mini)
    floor.type("buy 100 XYZ7041015C50")
    assert list(floor.view.own.risk.underlyings) == ["XYZ"]
    assert (floor.view.own.risk.delta.label, floor.view.own.risk.delta.value) == ("delta", pytest.approx(520, abs=5))


def test_many_shares_of_one_stock_do_not_hide_too_many_options_on_another():
    listed = "list KLM\nSPEC quote KLM 5000 @ 20.00 / 5000 @ 20.02\n"
    risk = two_stocks("buy 1000 KLM", "buy 251 ABC041015C50", lines=listed, venue="plain").view.own.risk
    assert (risk.position.value, risk.position.limit, risk.position.state) == (251, 250, "over")
    assert (risk.position_in, risk.underlyings["KLM"].position.limit) == ("ABC041015C50", 6_000)


@pytest.mark.parametrize(("shares", "state"), [(2_099, "ok"), (2_100, "near"), (3_000, "near"), (3_001, "over")])
@pytest.mark.parametrize("side", ["buy", "sell"])
def test_the_warning_comes_at_70_percent_and_the_breach_beyond_the_limit(side, shares, state):
    assert two_stocks(f"{side} {shares} ABC").view.own.risk.delta.state == state


def test_the_debrief_names_the_stock():
    floor = two_stocks("buy 500 XYZ", "sell 3500 ABC").run_for(3).then("underlying ABC 51.00 / 51.02")
    assert [moment.what for moment in floor.day.moments] == [
        "ABC rose while you were short 3,500 shares, which cost you $3,500.",
        "You were beyond your ABC delta limit, and were fined $30.",
    ]


def test_a_goal_looks_at_the_underlying_that_is_furthest_from_flat():
    floor = two_stocks("buy 5800 XYZ", "sell 5800 ABC")
    seat = floor.market.state.seating.first
    assert abs(floor.market.state.judge.figure_of(seat, floor.market.exchange, "delta")) == 5_800
    floor.type("sell 5700 XYZ")
    floor.type("buy 5650 ABC")
    assert floor.market.state.judge.figure_of(seat, floor.market.exchange, "delta") == -150


def test_the_advice_hedges_the_stock_that_has_the_delta():
    view = two_stocks("buy 1500 XYZ", "sell 2500 ABC").view
    (advice,) = (piece for piece in view.all_advice if piece.topic == "hedge")
    assert advice.text == "Your ABC delta is -2,500. Press {hedge} to buy the stock against it."
    assert advice.commands == (NewOrder("MM1", "buy", 2_500, "ABC"),)
    assert stocks_to_hedge(view, "XYZ") == ["ABC", "XYZ"]


def test_without_advice_to_hedge_the_stock_in_view_comes_first():
    view = two_stocks("buy 100 XYZ", "sell 200 ABC").view
    assert "hedge" not in [piece.topic for piece in view.all_advice]
    assert (stocks_to_hedge(view, "XYZ"), stocks_to_hedge(view, "ABC")) == (["XYZ", "ABC"], ["ABC", "XYZ"])
    assert stocks_to_hedge(two_stocks("sell 900 ABC").view, "XYZ") == ["ABC"]


def test_the_autopilot_flattens_each_stock_in_turn():
    floor = two_stocks("buy 5800 XYZ", "sell 5800 ABC")
    PilotedSeat(floor.market).submit(Wait(10 * SECOND))
    assert (floor.view.own.position("XYZ"), floor.view.own.position("ABC")) == (0, 0)


def test_the_crowd_hedges_each_stock_by_itself():
    market = day("ise", "broker", "calm", then="underlying ABC 20.00 / 20.02\nMM2 buy 5800 XYZ\nMM2 sell 5800 ABC")
    play(market, 2 * HEDGE_EVERY / SECOND)
    hedges = {order.series: order for order in sent(market, NewOrder, "MM2") if order.id}
    assert (hedges["ABC"].side, hedges["ABC"].qty, hedges["XYZ"].side) == ("buy", 5_800, "sell")


def test_why_explains_each_underlying_by_itself():
    view = two_stocks("buy 5800 XYZ", "sell 5800 ABC").view
    said = readings.position(view, None).paragraphs
    assert said[said.index("All your positions in ABC together:") + 1].startswith("Delta -5,800")
    assert said[said.index("All your positions in XYZ together:") + 1].startswith("Delta +5,800")
    assert "ABC delta -5,800 of 3,000" in " ".join(readings.status(view, None).paragraphs)


def test_the_debrief_names_the_stock_that_lost_wherever_it_comes_in_the_alphabet():
    floor = two_stocks("buy 500 XYZ", "sell 500 ABC").then("underlying XYZ 49.00 / 49.02")
    assert floor.day.moments[0].what == "XYZ fell while you were long 500 shares, which cost you $500."


def test_a_loss_on_options_is_put_down_to_their_stock():
    floor = two_stocks("buy 10 ABC041015C50").then("underlying ABC 49.00 / 49.02")
    assert floor.day.moments[0].what.startswith("ABC fell while your delta was +522 shares")


def test_options_have_their_limits_on_any_venue_that_lists_them():
    risk = two_stocks("buy 10 ABC041015C50", venue="plain").view.own.risk
    assert [(limit.label, limit.limit) for limit in risk.limits] == [
        ("ABC delta", 3_000),
        ("ABC vega", 1_500),
        ("ABC position", 250),
    ]


def test_a_floor_with_nothing_listed_has_no_risk():
    risk = Seat.solo(scripted("venue ise\nmember MM1 maker\nseat MM1")).view.own.risk
    assert [(limit.label, limit.value) for limit in risk.limits] == [("delta", 0), ("vega", 0), ("position", 0)]
