import pytest

from tests.screens.driver import Screen, staged_state


@pytest.fixture
def screen():
    return Screen(staged_state(seat="ACME"), (80, 24))


def test_the_seat_and_the_series_may_be_left_out(screen):
    (accepted,) = screen.command("buy 7 @ 0.05 id=mine").events("accepted")
    assert (accepted.member, accepted.series, accepted.qty, accepted.order) == ("ACME", "XYZ041015C50", 7, "mine")


def test_a_bare_strike_means_the_expiry_of_the_ladder(screen):
    assert [event.series for event in screen.command("buy 1 50c @ 1").events("accepted")] == ["XYZ041015C50"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("byu 10 55C", "Did you mean 'buy'?"),
        ("buy 10 55C @ 1,10", "decimal comma"),
        ("buy 10 57C @ 1", "The nearest: XYZ041015C55"),
        ("buy 10 [bold]x[/", "'[bold]x[ /' is not a series"),
        ("journal 1", "belongs in a script"),
    ],
)
def test_a_mistake_is_named_stays_in_the_bar_and_changes_nothing(screen, line, message):
    text = screen.command(line).text()
    assert message in text
    assert text.endswith(f": {line}")
    assert screen.market.exchange.orders == {}


def test_a_mistake_can_be_mended_where_it_stands(screen):
    screen.command("buy 10 55C @ 0.42").keys("backspace", "0", "enter")
    assert [order.price for order in screen.state.view.orders.own()] == [4_000]
    assert screen.state.dialogs == []


def test_tab_completes_a_live_order(screen):
    screen.command("buy 1 @ 1 id=only").keys(":").type("canc").keys("tab", "tab", "enter")
    assert [event.order for event in screen.events("cancelled")] == ["only"]


def test_history_outlives_the_program(screen):
    screen.command("buy 3 @ 1")
    later = Screen(staged_state(seat="ACME")).keys(":", "up", "enter")
    assert [order.open for order in later.state.view.orders.own()] == [3]


def test_the_name_of_an_action_does_it(screen):
    assert "Reading a ladder" in screen.command("help").panel("dialog")


def test_a_pasted_order_is_shown_before_it_is_sent(screen):
    screen.paste("SELL -2 XYZ 100 15 OCT 04 50 PUT @1.95 LMT GTC")
    assert screen.text().endswith(": sell 2 XYZ041015P50 @ 1.95")
    assert screen.events("accepted") == []
    assert [(event.side, event.qty) for event in screen.keys("enter").events("accepted")] == [("sell", 2)]


@pytest.mark.parametrize(
    ("search", "keys"), [("complete", [":", *"buy", "space", "1", "space"]), ("complete_series", ["c", "*"])]
)
def test_the_listing_is_not_searched_again_for_each_frame(screen, monkeypatch, search, keys):
    shown = screen.keys(*keys).panel("dialog")
    assert "55C" in shown
    monkeypatch.setattr(f"floor.simulation.seats.market_view.{search}", None)
    assert screen.run_for(0.5).panel("dialog") == shown


def test_pasted_lines_are_never_run(screen):
    screen.paste("halt\nclose\n")
    assert screen.market.exchange.phase == "trading"
    assert "Only the first of 2 lines" in screen.text()
