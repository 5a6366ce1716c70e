"""The dialogs that take a price: what they refuse to send, their own sizes, and what they say came of an order."""

import pytest

from tests.screens.driver import POST, Screen, live_state, staged_state
from tests.screens.test_trader import held, staged, words_of

BETTER_BIDS = "MM1 quote OCT 50C 20 @ 2.05 / 20 @ 2.20\nMM1 quote 50P 6 @ 1.95 / 20 @ 2.10"


def specialist(venue, more=""):
    return Screen(staged_state(more, post=f"venue {venue}\n{POST}\nmarks 30"))


@pytest.mark.parametrize("venue", ["amex", "ise", "phlx", "composite"])
@pytest.mark.parametrize(("key", "own"), [("s", "bid of 2.00"), ("b", "offer of 2.20")])
@pytest.mark.parametrize("others", ["", "MM1 quote OCT 50C 20 @ 2.00 / 20 @ 2.20"], ids=["alone", "joined"])
def test_a_straddle_is_never_sent_to_meet_your_own_quote(venue, key, own, others):
    screen = specialist(venue, others).keys("V")
    assert f"would meet your own {own}" in words_of(screen.panel("dialog"))
    assert f"would meet your own {own}" in words_of(screen.keys(key).panel("coach"))
    assert screen.events("accepted") == []


@pytest.mark.parametrize("venue", ["ise", "phlx"])
def test_a_straddle_takes_the_better_prices_of_others_and_stops_short_of_your_own(venue):
    screen = specialist(venue, BETTER_BIDS).keys("V")
    assert "at 4.00" in screen.panel("dialog")
    assert held(screen.keys("s")) == {"Oct 50C": -6, "50P": -6}
    assert {trade.buyer for trade in screen.events("trade")} == {"MM1"}


@pytest.mark.parametrize("keys", [("u", "s"), ("F",)])
def test_nor_does_a_stock_order_meet_your_own_quote(keys):
    post = "venue nasdaq\nlist XYZ\nmember MM1 maker\nmember MM2 maker\nopen"
    lines = "MM2 sell 500 XYZ @ 50\nMM1 buy 500 XYZ @ 50\nMM1 quote XYZ 500 @ 49.99 / 500 @ 50.05\n"
    screen = Screen(staged_state(lines + "MM2 quote XYZ 500 @ 49.95 / 500 @ 50.05", seat="MM1", post=post))
    assert "would meet your own bid of 49.99" in words_of(screen.keys(*keys).text())
    assert len(screen.events("trade")) == 1


@pytest.mark.parametrize("view", ["whole", "own"])
def test_a_cancelled_straddle_says_why(view):
    screen = staged("ACME buy 5 OCT 50C @ 2.05 id=c1\nSPEC display c1", venue="amex", view=view).keys("V", "s")
    assert "a booked order is first in Oct 50C" in words_of(screen.panel("coach"))
    assert screen.state.message.line[0][1] == "warn"


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("buy 5 OCT 50C @ 2.05 ioc", "had nothing within its limit"),
        ("buy 25 OCT 50C @ 2.20 fok", "had to fill whole"),
        ("buy 100 XYZ @ 49 ioc", "had no more for it"),
    ],
)
def test_any_order_that_is_cancelled_on_arrival_says_why(line, reason):
    assert reason in words_of(staged().command(line).panel("coach"))


def test_an_order_routed_by_the_burst_limit_says_what_that_is():
    post = f"venue phlx\nset disengage-size 5\n{POST}"
    screen = Screen(staged_state("BOLT buy 10 OCT 50C @ 2.20", seat="ACME", post=post)).command("buy 1 OCT 50C @ 2.20")
    assert "10 XYZ contracts had traded automatically within 15s" in words_of(screen.panel("coach"))


@pytest.mark.parametrize("key", ["u", "V", "f"])
def test_a_dialogs_size_is_apart_from_the_ladders(key):
    assert staged().keys(key, "]", "]", "escape").state.size == 10


def test_the_stock_dialog_keeps_its_size_and_has_steps_between_one_and_five_thousand():
    screen = staged().keys("[", "u", *"]]]]", "escape", "u")
    assert "buy 2,000 XYZ" in screen.panel("dialog")
    assert "buy 10 at" in screen.keys("escape", "V").panel("dialog")


@pytest.mark.parametrize("key", ["u", "V"])
def test_a_repeated_key_does_not_fall_through_to_the_ladder(key):
    screen = staged().keys(key, "s", "s").run_for(2).keys("s").run_for(2).keys("s")
    assert len(screen.events("accepted")) == 1
    assert "Traded" in screen.panel("coach")
    assert words_of(screen.panel("coach")).count("sent nothing more") == 1
    assert len(screen.keys("up", "s").events("accepted")) == 2


def test_the_ladders_key_works_again_after_a_moment():
    assert len(staged().keys("u", "s").run_for(4).keys("s").events("accepted")) == 2


def test_the_stock_dialog_shows_the_delta_that_each_side_would_leave():
    screen = staged("set delta-limit 1000\nT buy 900 XYZ").keys("u")
    _, buy, sell, *_ = screen.panel("dialog").split("\n")
    assert "delta then +1,100: over the limit of 1,000" in buy
    assert words_of(sell).endswith("delta then +700")


def test_on_a_venue_for_stocks_it_shows_the_position():
    screen = Screen(live_state("--seat", "trader", "--venue", "nasdaq")).run_for(1)
    assert "position then -200" in screen.keys("u").panel("dialog")
