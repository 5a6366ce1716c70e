"""Marks, fees, limits, the P&L split and the score of those who quote."""

import pytest
from msgspec import structs

from floor.api import LiveFloor
from floor.basics.commands import Wait
from floor.basics.prices import DOLLAR, PENNY
from floor.basics.roles import ROLES
from floor.basics.times import MINUTE
from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import RemoveSeat
from floor.simulation.autopilot import PilotedSeat
from floor.simulation.market.controls import StandIn
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.grading.handed_in import HandedIn
from floor.teaching.grading.one_file import Grading, result_of
from floor.teaching.grading.trainees import trainees_report
from floor.teaching.playback.runner import replay
from tests.crowd.days import ONE_CALL, day, play, scripted
from tests.scoring.floors import CALL, ScoredFloor

QUOTING = "MM1 quote 50C 50 @ 2.05 / 50 @ 2.15\n"
ROUND_TRIP = "BOLT buy 10 50C @ 2.15\nBOLT sell 10 50C @ 2.05"


@pytest.mark.parametrize("role", ROLES)
def test_a_replay_of_the_journal_comes_to_the_same_debrief(role):
    market = day("composite", role, "fast", minutes=2, journal=Journal())
    seat = PilotedSeat(market)
    seat.submit(Wait(2 * MINUTE))
    script = parse_script(seat.journal_text())
    replayed = replay(script)
    review = seat.debrief().day
    assert replayed.state.crowd.running is None
    assert Seat.solo(replayed).debrief().day == review
    assert review.score.points > 0
    assert review.best_kept_as is None
    assert review.chart[-1].at == market.state.closes_at
    assert role == "broker" or review.profit.total == review.chart[-1].profit == seat.view.own.account.net

    result = result_of(script, HandedIn(script.name, script.name), replayed, Grading({}))
    table = trainees_report([result]).tables[0]
    row = dict(zip(table.headings, table.rows[0], strict=True))
    assert row["Score"].value == review.score.points
    assert "autopilot" in row["Name"].value


def test_a_day_without_marks_has_no_score_and_no_fees():
    market = scripted(f"{ONE_CALL}SPEC quote 50C 9 @ 2.00 / 9 @ 2.20\nopen\nseat SPEC\nACME buy 5 50C")
    view = Seat.solo(market).view
    assert (view.own.score, view.advice, view.own.account.fees, view.own.account.net) == (None, None, 0, 50 * DOLLAR)


def test_a_live_floor_offers_its_score():
    live = LiveFloor("ise", seed=7)
    assert live.score == 0
    for _ in range(30):
        market = live.market(CALL)
        live.send(f"quote {CALL} 10 @ {market.bid / DOLLAR} / 10 @ {market.ask / DOLLAR}\nwait 1s")
    assert 0 < live.score <= 10


def test_nobody_moves_a_mark_with_his_own_quote():
    post = ScoredFloor("SPEC").then("BOLT sell 10 50C")
    before = post.view.own.account.net
    post.then("SPEC quote 50C 1 @ 6.00 / 1 @ 6.20").run_for(1)
    assert abs(post.view.own.account.net - before) < DOLLAR
    assert post.view.world.mark(CALL).price == pytest.approx(210 * PENNY, abs=5)


def test_the_split_puts_each_gain_and_loss_down_to_its_cause():
    post = ScoredFloor("MM1", QUOTING + "set take-fee 1\nset make-rebate 0.25\n").then("BOLT sell 10 50C @ 2.05")
    assert (post.day.profit.spread, post.day.profit.fees) == (50 * DOLLAR, 250 * PENNY)
    post.then("underlying XYZ 49.80 / 49.82")
    assert post.day.profit.delta == pytest.approx(-104 * DOLLAR, rel=0.05)

    post.run_for(20).then("underlying XYZ 49.60 / 49.62")
    assert post.day.profit.delta == pytest.approx(-204 * DOLLAR, rel=0.05)
    post.level += 1
    profit = post.run_for(1).day.profit
    assert profit.vega == pytest.approx(69 * DOLLAR, rel=0.05)
    assert profit.adverse_selection == 0

    post.type("sell 500 XYZ")
    assert post.day.profit.fees == (250 - 500) * PENNY
    assert post.day.profit.total == post.view.own.account.net
    assert [moment.cause for moment in post.day.moments] == ["delta"]


def test_a_lucky_bet_earns_no_points():
    post = ScoredFloor("MM1", "set delta-limit 99999\n")
    post.type("buy 100 50C")
    post.then("underlying XYZ 55.00 / 55.02").run_for(5)
    assert post.view.own.account.net > 30_000 * DOLLAR
    assert post.view.own.score.points == 0


def test_a_friends_gift_counts_no_more_than_a_strangers_trade():
    post = ScoredFloor("SPEC").then("SPEC quote 50C 1 @ 2.00 / 1 @ 6.00\nBOLT buy 1 50C").run_for(1)
    assert post.view.own.account.net > 380 * DOLLAR
    assert post.part("Result for the risk").note.startswith("Your result is $15,")


def test_a_limit_warns_and_then_fines_and_caps():
    post = ScoredFloor("MM1", QUOTING + "set delta-limit 1000\nset limit-fine 7\n").run_for(8)
    states = []
    for shares in (600, 200, 300):
        post.type(f"buy {shares} XYZ")
        states.append(post.view.own.risk.delta.state)
    assert states == ["ok", "near", "over"]
    post.run_for(2)
    assert post.day.profit.fines == -14 * DOLLAR == -post.view.own.account.fines
    assert (post.view.own.score.cap.points, post.view.own.score.cap.why) == (50, "Beyond a limit for 2s.")


@pytest.mark.parametrize(
    ("quote", "points"),
    [
        ("5 @ 2.00 / 5 @ 2.20", 15),
        ("4 @ 2.00 / 5 @ 2.20", 0),
        ("5 @ 1.85 / 5 @ 2.20", 0),
        ("5 @ 2.15 / 5 @ 2.20", 15),
        ("5 @ 2.35 / 5 @ 2.40", 0),
        ("5 @ 2.00 / -", 0),
    ],
)
def test_presence_takes_two_sides_in_some_size_near_the_mark(quote, points):
    assert ScoredFloor("MM1").then(f"MM1 quote 50C {quote}").run_for(3).part("Presence").points == points


@pytest.mark.parametrize(("flag", "points"), [("", 15), ("aon", 0)])
def test_displayed_limit_orders_are_presence_as_a_quote_is(flag, points):
    orders = f"MM1 buy 10 50C @ 2.05 {flag}\nMM1 sell 10 50C @ 2.15 {flag}"
    assert ScoredFloor("MM1").then(orders).run_for(3).part("Presence").points == points


def test_each_violation_lowers_the_cap_and_is_a_moment():
    post = ScoredFloor("MM1")
    caps = []
    for _ in range(3):
        post.run_for(1).type("quote 50C 1 @ 0.05 / 1 @ 9.00")
        caps.append(post.view.own.score.cap.points)
    assert caps == [85, 75, 65]
    assert post.day.moments[0].what == "You broke a rule: Quote too wide."


def test_the_specialist_is_marked_on_what_he_handles_in_time():
    post = ScoredFloor("SPEC", venue="amex").then("ACME buy 5 50C @ 2.05 id=a\nBOLT sell 5 50C @ 2.15 id=b")
    post.type("display a")
    post.type("announce b")  # it did not ask for that
    assert post.run_for(17).part("Duties").note.startswith("1 of 2 orders in time")


def test_acting_for_another_member_makes_the_day_practice_in_the_journal_too():
    post = ScoredFloor("MM1", QUOTING).then(ROUND_TRIP).run_for(3)
    assert post.view.own.score.passed
    post.type("BOLT buy 1 50C")
    assert post.view.own.score.points == 0
    assert Seat.solo(replay(parse_script(post.seat.journal_text()))).view.own.score == post.view.own.score


def test_a_short_day_and_a_rewind_cap_the_score():
    post = ScoredFloor("MM1", QUOTING + "set full-score-after 10s\n").then(ROUND_TRIP).run_for(4)
    assert post.view.own.score.points == 40
    post.run_for(8).seat.rewind(post.market.moment)
    assert post.view.own.score.points == 95


@pytest.mark.parametrize("leaving", [StandIn(True, "MM2"), RemoveSeat("MM2")])
def test_a_latecomer_is_judged_from_when_he_sits_and_his_absence_earns_nothing(leaving):
    post = ScoredFloor("ACME", "MM2 quote 50C 50 @ 2.05 / 50 @ 2.15\n").then(ROUND_TRIP).run_for(30)
    late = Seat.in_class(post.market, "MM2")
    post.then(ROUND_TRIP).run_for(10)
    assert late.view.own.score.points == 100
    assert late.debrief().day.profit.brought_forward > 0

    post.market.submit(leaving)
    post.then(ROUND_TRIP).run_for(10)
    assert late.view.own.score.points == 51  # half, with each part rounded
    assert "Your result is $102," in late.view.own.score.parts[0].note
    assert late.debrief().day.profit.total == late.view.own.account.net
    replayed = replay(parse_script(post.seat.journal_text()))
    score = replayed.state.judge.record_of("MM2").score(replayed.exchange)
    assert structs.replace(score, provisional=True) == late.view.own.score


def test_a_stock_venue_has_only_the_position_limit():
    market = day("nasdaq", "maker")
    play(market, 20)
    view = Seat.solo(market).view
    assert {limit.name for limit in view.own.risk.limits} == {"position"}
    assert (view.own.risk.position.limit, view.own.volatility) == (6_000, None)
