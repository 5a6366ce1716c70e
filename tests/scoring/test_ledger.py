"""Where a maker's money came from, and how much of it the score counts.

The call is marked at 2.10 and its increment is 0.05, so an increment on one contract is $5.
"""

import pytest

from floor.basics.prices import DOLLAR, format_whole_dollars
from floor.basics.times import SECOND
from floor.simulation.seats.seat import Seat
from tests.crowd.days import scripted
from tests.scoring.floors import CALL, POST, ScoredFloor

NO_FEES = "set take-fee 0\nset make-rebate 0\n"
QUOTING = "MM1 quote 50C 50 @ 2.05 / 50 @ 2.15\n"
STOCK = "list KLM\nunderlying KLM 20.00 / 20.02\n"


def maker(lines=QUOTING, venue="ise"):
    return ScoredFloor("MM1", NO_FEES + lines, venue)


def stock_maker():
    """Bids 20.00 and offers 20.02 in a listed stock, whose mark is simply its midpoint of 20.01."""
    return maker(STOCK + "MM1 quote KLM 1000 @ 20.00 / 1000 @ 20.02\n", "plain")


def split(floor):
    """Spread, adverse selection and delta, in dollars."""
    profit = floor.day.profit
    assert profit.total == floor.view.own.account.net
    return profit.spread / DOLLAR, profit.adverse_selection / DOLLAR, profit.delta / DOLLAR


def result_rows(floor):
    record = floor.run_for(1).market.state.judge.record_of(floor.view.member)
    return {row.name: row.amount for row in record.result_rows()}


def earned(floor):
    return format_whole_dollars(result_rows(floor)["Prices, fees and fines"])


def result_note(market):
    return Seat.solo(market).view.own.score.parts[0].note


@pytest.mark.parametrize(("quote", "delta"), [("20.50 / 20.52", -500), ("19.50 / 19.52", 500)])
def test_a_move_just_after_a_trade_is_delta_and_is_left_out_win_or_lose(quote, delta):
    floor = stock_maker().then("BOLT buy 1000 KLM").then(f"underlying KLM {quote}")
    assert (split(floor), earned(floor)) == ((10, 0, delta), "$10")
    assert result_note(floor.market).startswith("Your result is $10,")


def test_a_change_of_volatility_has_a_row_of_its_own():
    floor = maker().then("BOLT sell 10 50C @ 2.05").run_for(16)
    floor.level += 10
    assert earned(floor) == "$50"
    assert floor.day.profit.vega == pytest.approx(690 * DOLLAR, rel=0.02)
    assert result_rows(floor)["Volatility, at the marks"] == pytest.approx(690 * DOLLAR, rel=0.02)


def test_a_trade_that_the_maker_chose_is_never_adverse_selection():
    floor = maker(STOCK + "SPEC quote KLM 1000 @ 19.95 / 1000 @ 20.06\n", "plain")
    floor.type("buy 1000 KLM")
    assert split(floor.then("underlying KLM 19.00 / 19.02")) == (-50, 0, -1_000)


def test_a_hedge_costs_half_the_stocks_spread_and_the_rest_is_delta():
    floor = maker()
    floor.type("buy 1000 XYZ")
    assert split(floor.then("underlying XYZ 49.00 / 49.02")) == (-10, 0, -1_000)
    assert floor.day.moments[0].what == "XYZ fell while you were long 1,000 shares, which cost you $1,000."


def test_a_quote_taken_through_the_mark_is_adverse_selection():
    floor = maker("").then("MM1 quote 50C 50 @ 2.15 / 50 @ 2.25\nBOLT sell 20 50C @ 2.15")
    assert split(floor) == (0, -100, 0)
    (moment,) = floor.day.moments
    assert moment.what == "You bought 20 50C at 2.15 when the mark was 2.10. In all, being picked off cost you $100."
    assert moment.better.startswith("Lower your bid in 50C")


def test_a_trade_is_measured_from_the_mark_of_its_own_moment():
    floor = stock_maker().then("BOLT sell 100 KLM\nBOLT buy 100 KLM").run_for(16)
    floor.then("underlying KLM 20.05 / 20.07\nBOLT sell 100 KLM")
    assert split(floor) == (1 + 1 + 6, 0, 0)


def test_a_sale_counts_for_three_increments_at_most_and_so_does_a_purchase():
    floor = maker(STOCK + "MM1 quote KLM 1000 @ 19.91 / 1000 @ 20.11\n", "plain").run_for(1)
    increment = floor.view.world.mark("KLM").increment / DOLLAR
    floor.then("BOLT buy 100 KLM\nBOLT sell 100 KLM")
    assert (increment, split(floor), earned(floor)) == (0.05, (20, 0, 0), "$20")
    floor.then("MM1 quote KLM 1000 @ 19.01 / 1000 @ 21.01\nBOLT buy 100 KLM\nBOLT sell 200 KLM")
    assert (split(floor), earned(floor)) == ((320, 0, 0), "$65")


def test_fees_and_fines_come_off_the_result():
    floor = maker(QUOTING + "set make-rebate 0.50\nset take-fee 2\nset delta-limit 100\nset limit-fine 7\n")
    floor.then("BOLT sell 10 50C @ 2.05").type("sell 100 XYZ")
    assert earned(floor) == f"${50 + 5 - 1 - 2 - 7}"


@pytest.mark.parametrize(("member", "par"), [("MM1", "$270"), ("SPEC", "$420")])
def test_par_is_for_an_equal_share_of_the_volume_among_those_who_quote(member, par):
    """180 contracts among three is 60 each, at a spread of $10. Hedges and trades with oneself add nothing."""
    floor = ScoredFloor(member).then("BOLT buy 100 50C\nBOLT buy 500 XYZ").run_for(1)
    floor.then("ACME buy 30 50C @ 2.10\nACME sell 30 50C @ 2.10\nBOLT sell 80 50C").run_for(2)
    assert f"against a fixed par of {par}." in floor.part("Result for the risk").note


@pytest.mark.parametrize(("day_length", "par"), [("off", "$450"), ("10m", "$281")])
def test_par_allows_for_views_and_informed_traders_only_in_a_timed_world(day_length, par):
    floor = ScoredFloor("MM1", f"set day-length {day_length}\n").then("BOLT buy 300 50C").run_for(1)
    assert result_note(floor.market).endswith(f"against a fixed par of {par}.")


def test_presence_is_averaged_over_the_time_played():
    floor = maker().run_for(6)
    floor.then("MM1 quote 50C - / -").run_for(4)
    assert floor.part("Presence").note == "You were competitive in the busiest series for 60% of the time."


def test_only_trading_time_with_marks_at_most_five_seconds_apart_is_played():
    floor = maker("set full-score-after 100s\n")
    marks = f"marks {floor.level}"
    assert floor.then(f"wait 5s\n{marks}\nwait 6s\n{marks}").view.own.score.cap.points == 5
    assert floor.then("halt").run_for(3).then("open").run_for(2).view.own.score.cap.points == 7


def test_the_chart_has_a_point_every_five_seconds_and_one_at_the_close():
    floor = maker().run_for(3).then("BOLT sell 10 50C @ 2.05").run_for(9).then("close")
    start, *_ = chart = floor.day.chart
    assert [((point.at - start.at) / SECOND, round(point.profit / DOLLAR)) for point in chart][:3] == [
        (0, 0),
        (5, 50),
        (10, 50),
    ]
    assert (chart[-1].at - start.at, chart[-1].score) == (12 * SECOND, floor.view.own.score.points)


def test_a_long_days_chart_is_thinned_evenly():
    floor = maker()
    chart = floor.then(f"wait 5s\nmarks {floor.level}\n" * 410).day.chart
    assert [point.at - chart[0].at for point in chart] == list(range(0, 2_051 * SECOND, 10 * SECOND))


def test_what_a_member_held_and_paid_before_the_seat_was_taken_is_brought_forward():
    floor = ScoredFloor("ACME", "set take-fee 1\n" + STOCK + "SPEC quote KLM 900 @ 20.00 / 900 @ 20.02\n", "plain")
    floor.then("MM2 buy 500 KLM\nMM2 buy 10 50C\nseat MM2").run_for(1).then("underlying KLM 21.00 / 21.02")
    profit = floor.day.profit
    assert profit.brought_forward == pytest.approx((-5 - 5 - 100 - 10) * DOLLAR, abs=DOLLAR // 2)
    assert (profit.fees, profit.spread, profit.delta) == (0, 0, 500 * DOLLAR)
    assert floor.then("underlying XYZ 51.00 / 51.02").day.profit.total == floor.view.own.account.net
    assert floor.view.own.position(CALL) == 10


def test_the_options_and_the_hedge_in_one_stock_make_one_delta():
    floor = maker("")
    floor.type("buy 10 50C")
    floor.type("sell 300 XYZ")
    assert split(floor.then("underlying XYZ 50.10 / 50.12"))[2] == pytest.approx(52.1 - 30, abs=0.3)


def par_in(market):
    return int(result_note(market).rpartition("$")[2].rstrip("."))


def half_spread_paid(market):
    """What one contract at the offer of 2.20 costs over the mark, in dollars."""
    return 220 - 100 * Seat.solo(market).view.world.mark(CALL).price / DOLLAR


def test_a_lone_market_maker_has_the_whole_volume_in_par():
    lone = "".join(line for line in POST.splitlines(keepends=True) if "maker" not in line)
    market = scripted(lone.format(venue="ise", member="SPEC") + "marks 30.1\nBOLT buy 100 50C\nwait 1s\nmarks 30.1")
    assert par_in(market) == pytest.approx(0.7 * 100 * half_spread_paid(market), abs=1)


def test_presence_moves_to_a_newly_busy_series_when_they_are_next_ranked_after_five_minutes():
    floor = maker().then("list XYZ041015C55\nwait 298s").run_for(1)
    assert floor.market.state.judge._scorekeeper.busiest == [CALL]
    assert floor.run_for(1).market.state.judge._scorekeeper.busiest == [CALL, "XYZ041015C55"]


def test_a_violation_is_a_moment_with_its_fine_and_its_rules_advice():
    floor = ScoredFloor("SPEC", venue="amex").then("ACME buy 5 50C @ 2.05").run_for(31)
    (moment,), (violation,) = floor.day.moments, floor.view.events.violations
    assert (moment.cost, moment.at, moment.at - moment.rewind_to) == (500 * DOLLAR, violation.at, 20 * SECOND)
    assert "30s" in moment.better


def test_each_quote_taken_through_the_mark_adds_to_the_adverse_selection():
    floor = maker("").then("MM1 quote 50C 50 @ 2.15 / 50 @ 2.25\nBOLT sell 20 50C @ 2.15\nBOLT sell 4 50C @ 2.15")
    assert split(floor) == (0, -120, 0)


def test_every_series_is_revalued_whatever_was_closed_or_traded_before_it():
    floor = stock_maker().then("list DEF\nSPEC quote DEF 500 @ 10.00 / 500 @ 10.02").run_for(1)
    floor.type("buy 100 DEF")
    floor.type("sell 100 DEF")
    floor.then("BOLT sell 300 KLM\nMM1 quote 50C 9 @ 2.10 / 9 @ 2.20\nBOLT sell 1 50C\nunderlying KLM 19.00 / 19.02")
    assert split(floor) == (-2 + 3, 0, -300)


def test_vega_adds_up_over_the_day():
    floor = maker("")
    floor.type("buy 10 50C")
    for _ in range(3):
        floor.level += 1
        floor.run_for(1)
    assert floor.day.profit.vega == pytest.approx(3 * 69.4 * DOLLAR, rel=0.01)


def test_every_trade_between_two_marks_counts_towards_par_and_a_floor_needs_no_specialist():
    no_specialist = POST.format(venue="plain", member="MM1").replace("SPEC specialist", "SPEC maker")
    market = scripted(no_specialist + "marks 30.1\nBOLT buy 20 50C\nBOLT buy 40 50C\nwait 1s\nmarks 30.1")
    assert par_in(market) == pytest.approx(0.45 * 60 / 3 * half_spread_paid(market), abs=1)
