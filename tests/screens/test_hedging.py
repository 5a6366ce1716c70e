"""The stock's ladder, the hedge key, and stock orders in every panel."""

import re

import pytest

from floor.analysis.reports.catalogue import REPORTS
from floor.exchange.language.parser import parse_line
from floor.simulation.seats.seat import Seat
from tests.screens.driver import POST, Screen, class_state, staged_state

LONG_CALLS = "venue ise\n" + POST.replace("20 @ 2.00 / 20 @ 2.20", "400 @ 2.00 / 400 @ 2.20") + "MM1 buy 200 OCT 50C"


@pytest.fixture
def screen():
    return Screen(staged_state(post=LONG_CALLS, seat="MM1"), (80, 24))


def shares(screen):
    return screen.state.view.own.position("XYZ")


def test_the_stock_has_a_ladder_and_trades_by_the_same_keys(screen):
    assert "50.05 5000" in screen.keys("0").panel("ladder-0")
    assert "50.05 4800" in screen.keys("up", "up", "up", "b").panel("ladder-0")
    assert shares(screen) == 200
    screen.keys(*["down"] * 7, "b", "+")
    assert [(order.series, order.price) for order in screen.state.view.orders.own()] == [("XYZ", 499_900)]
    assert "buy 200 XYZ 49.99" in screen.keys("7").panel("blotter")
    assert "bought 200 XYZ 50.05" in screen.panel("blotter")
    assert screen.keys("k").state.view.orders.own() == []
    assert "Oct 50 Call" in screen.keys("0").panel("ladder-0")


def test_the_hedge_key_shows_the_order_and_its_cost_before_it_sends(screen):
    delta = round(screen.state.view.own.greeks()[0].delta)
    assert 10_000 < delta < 15_000
    cost = 5_000 * 0.025 + 5_000 * 0.035 + (delta - 10_000) * 0.045
    dialog = screen.keys("F").panel("dialog")
    assert f"Sell {delta:,} XYZ at 50.00 to 49.98" in dialog
    assert f"It costs ${int(cost)}" in dialog
    assert shares(screen) == 0
    assert shares(screen.keys("enter")) == -delta
    assert "Your delta in XYZ is flat" in screen.keys("F").text()


def test_a_hedge_never_trades_worse_than_it_was_shown(screen):
    screen.keys("F")
    screen.state.seat.submit(parse_line("underlying XYZ 49.00 / 49.05"))
    screen.press("enter")
    assert shares(screen) == 0


def test_on_a_stock_venue_the_hedge_key_closes_the_position():
    post = "venue plain\nlist ABC\nmember A maker\nmember B maker\nopen"
    screen = Screen(staged_state("B quote ABC 500 @ 9.99 / 500 @ 10.01\nA buy 300 ABC", post=post, seat="A")).keys("F")
    assert "Sell 300 ABC at 9.99" in screen.panel("dialog")
    assert screen.keys("enter").state.view.own.position("ABC") == 0


@pytest.mark.parametrize("key", "0F")
def test_a_venue_without_hedging_says_so(key, tmp_path):
    venue = tmp_path / "bare.toml"
    venue.write_text('rules = ["price-time"]\n')
    screen = Screen(staged_state(post=f'venue "{venue}"\n{POST}')).keys(key)
    assert "XYZ cannot be traded on the bare venue" in screen.text()


@pytest.mark.parametrize("size", [(80, 24), (200, 50)])
def test_every_panel_and_report_takes_stock_orders_and_stock_legs(size):
    more = "MM1 sell 300 XYZ\nMM1 buy 100 XYZ @ 49 id=w\nMM1 buy 200 XYZ and sell 2 55C @ 49.01 debit id=x"
    screen = Screen(staged_state(more, seat="MM1"), size)
    assert "▼300 XYZ 50.00" in screen.keys("5").panel("tape")
    assert "-300" in screen.keys("8").panel("positions")
    assert screen.keys("enter").state.active_market.name == "XYZ"
    assert "2 × -1 55C +100 XYZ @ 49.01 debit" in screen.keys("9").panel("strategies")
    assert "covered call; legs at 49.60 debit" in screen.panel("strategies")
    assert "49.02 debit" in screen.keys("+").panel("strategies")
    for key in "wom?c":
        assert screen.keys(key).state.dialogs
        screen.keys("escape")
    screen.keys("v", *["right"] * len(REPORTS))
    assert screen.state.dialogs


def test_not_even_the_specialist_sees_another_members_hedges():
    market = Screen(staged_state("MM1 sell 300 XYZ\nMM1 buy 100 XYZ @ 50.01 id=w")).market
    view = Screen(class_state("SPEC", market)).state.view
    assert view.orders.get("w") is None
    assert view.books.level("XYZ", "buy", 500_100) is None
    assert [event for event in view.events.all if getattr(event, "series", None) == "XYZ"] == []
    assert Seat.in_class(market, "MM1").view.books.level("XYZ", "buy", 500_100).own == 100


def test_the_chain_and_the_ticket_show_volatility_and_greeks_before_any_trade():
    screen = Screen(staged_state(), (80, 24))
    assert re.search(r"0.55 +29.1%.*55C delta 19", screen.keys("6", "down").panel("chain"), re.DOTALL)
    ticket = screen.keys("escape", "c").panel("dialog")
    assert "iv 29.1%" in ticket
    bought, sold = (screen.state.view.books.figures(f"XYZ041015C{strike}").greeks.delta for strike in (50, 55))
    assert f"it adds delta {10 * (bought - sold):.0f} " in ticket
