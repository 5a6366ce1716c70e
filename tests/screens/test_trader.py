"""The trader's seat by its keys, and what the screen gives anyone who judges volatility."""

import io

import pytest

from floor.exchange.language.parser import parse_line
from floor.exchange.language.statements import News
from screens.cli.terminal import Colourer
from screens.console.console import Console
from tests.host.classes import arrive, new_class, run_for
from tests.screens.driver import POST, Screen, live_state, staged_state

SIZES = [(80, 24), (120, 36), (200, 50)]
SPREAD = "ACME buy 20 OCT 50C and sell 20 55C @ 1.70 debit id=x1"
HEADLINE = "Company statement: " + "ABC expects to earn much more than it said in the spring, " * 2 + "it says."


def staged(more="", venue="ise", view="whole"):
    post = f"venue {venue}\n{POST}\nmember T trader\nmarks 30"
    return Screen(staged_state(more, seat="T", post=post, view=view))


def held(screen):
    state = screen.state
    return {state.name(one.series.name): one.qty for one in state.view.own.account.holdings if one.qty}


def words_of(text):
    return " ".join(text.translate(dict.fromkeys(map(ord, "│┃"), " ")).split())


@pytest.mark.parametrize("venue", ["ise", "phlx"])
def test_two_keys_buy_or_sell_the_straddle_at_the_money(venue):
    screen = staged(venue=venue)
    assert "buy 10 at 4.30" in screen.keys("V").panel("dialog")
    assert held(screen.keys("b")) == {"Oct 50C": 10, "50P": 10}
    assert held(screen.keys("V", "[", "s")) == {"Oct 50C": 5, "50P": 5}
    assert not screen.state.view.orders.own()


def test_a_straddle_goes_to_the_ticket_for_a_price_of_your_own():
    assert "straddle" in staged().keys("V", "c").panel("dialog").lower()


def test_two_keys_trade_the_stock_and_the_hedge_key_undoes_it():
    screen = staged().keys("u", "]", "s")
    assert held(screen) == {"XYZ": -500}
    assert held(screen.keys("F", "enter")) == {}


def test_on_a_stock_venue_the_key_goes_to_the_stock_in_the_headline():
    screen = Screen(live_state("--seat", "trader", "--venue", "nasdaq"), (80, 24)).run_for(1)
    screen.market.submit(News(HEADLINE))
    assert "straddle" not in screen.panel("footer")
    assert held(screen.keys("u", "b")) == {"ABC": 200}
    assert "needs a call and a put" in screen.keys("V").panel("coach")


@pytest.mark.parametrize("view", ["whole", "own"])
def test_a_resting_spread_is_shown_beside_its_value_and_can_be_taken(view):
    screen = staged(SPREAD, view=view).keys("f")
    (order,) = screen.state.view.orders.complex_book()
    value = screen.state.view.world.value_at_the_marks(order.legs)

    assert f"worth {value / 10_000:.2f} debit: {(order.net - value) / 10_000:.2f} for the taker" in screen.text()
    assert (order.id, order.member) == (("x1", "ACME") if view == "whole" else ("", ""))
    assert held(screen.keys("enter")) == {"Oct 50C": -10, "55C": 10}
    assert screen.events("package")[-1].net in (17_000, -17_000)


def test_a_spread_that_has_gone_is_not_swapped_for_another():
    screen = staged(f"{SPREAD}\nBOLT buy 5 OCT 50C and sell 5 60C @ 1.90 debit id=x2").keys("f")
    screen.market.submit(parse_line("ACME cancel x1"))
    assert held(screen.keys("enter")) == {}
    assert held(screen.keys("enter")) == {"Oct 50C": -5, "60C": 5}


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("seat", ["trader", "specialist"])
def test_every_size_shows_the_pace_both_volatilities_and_a_whole_headline(size, seat):
    screen = Screen(live_state("--seat", seat, "--minutes", "10"), size)
    screen.market.advance_to(screen.state.view.now + 25_000)
    screen.market.submit(News(HEADLINE))
    realised = screen.state.view.world.realised("XYZ")

    assert "1 day = 10 min" in screen.panel("status")
    assert "implied" in screen.panel("gauges")
    assert f"realised {realised.so_far / 100:.1f} so far, {realised.lately / 100:.1f} lately" in screen.panel("gauges")
    assert HEADLINE in words_of(screen.panel("headline"))
    assert HEADLINE in words_of(screen.keys("n").panel("news"))


@pytest.mark.parametrize("size", SIZES)
def test_a_trader_has_the_positions_and_the_news_in_view_and_the_complex_book_where_there_is_room(size):
    in_view = Screen(live_state("--seat", "trader"), size).placed().keys()
    assert {"positions", "news"} <= in_view
    assert ("strategies" in in_view) == (size[0] >= 120)


def test_without_a_day_length_the_status_line_says_nothing_of_the_pace():
    assert "1 day" not in staged().panel("status")


def test_the_console_lists_spreads_with_the_line_that_takes_each():
    screen = staged(SPREAD, view="own")
    console = Console(screen.state.seat, Colourer(io.StringIO()), live=False, attended=False)
    said = "".join(reply.text for reply in console.enter(b"spreads"))
    list(console.enter(said.partition("type: ")[2].encode()))
    assert held(screen) == {"Oct 50C": -20, "55C": 20}


def test_a_class_can_be_all_traders(tmp_path):
    classroom = new_class(tmp_path / "class", "--seat", "trader", roster="name\nAnn\nTrader\n")
    people = arrive(classroom, "Ann", "Trader")
    classroom.open()
    run_for(classroom, 3)
    views = [classroom.floors.seat_of(person).view for person in people]
    assert [(view.role, view.advice_level) for view in views] == [("trader", "alerts")] * 2
    assert len({view.member for view in views}) == 2


def test_an_announcement_stays_in_the_gauges_however_many_headlines_follow():
    screen = staged('news due=09:32:00 "Results are due."\n' + 'news "Nothing much."\n' * 8)
    assert "news at 09:32:00" in screen.panel("gauges")
    screen.market.advance_to(screen.state.view.now + 100_000)
    assert "news in 20s" in screen.panel("gauges")


@pytest.mark.parametrize(("level", "taken"), [("coach", "60C"), ("alerts", "55C")])
def test_only_the_coach_selects_the_spread_worth_taking(level, taken):
    poor, good = "and sell 5 55C @ 1.00 debit", "and sell 5 60C @ 2.10 debit"
    screen = staged(f"ACME buy 5 OCT 50C {poor}\nBOLT buy 5 OCT 50C {good}\nadvice {level}")
    assert f"+1 Oct 50C -1 {taken}" in next(row for row in screen.keys("f").panel("dialog").split("\n") if "▸" in row)
