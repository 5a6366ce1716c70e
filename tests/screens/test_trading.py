"""What the keys and the mouse do in each seat."""

import pytest

from floor.basics.prices import parse_price
from tests.screens.driver import POST, Screen, live_state, staged_state

HELD = "ACME buy 10 OCT 50C @ 2.10 id=c1\nwait 5s\nBOLT sell 5 55C @ 0.50 id=c2"


def own_orders(screen):
    return [(order.side, order.open, order.price) for order in screen.state.view.orders.own()]


def test_a_new_floor_is_trading_and_says_what_to_do():
    screen = Screen(live_state(), (80, 24)).run_for(5)
    assert "TRADING" in screen.panel("status")
    assert "specialist" in screen.panel("status")
    assert "display c" in screen.panel("timers")
    assert "press d to display it" in screen.panel("coach")
    assert screen.state.dialogs == []


@pytest.mark.parametrize(("key", "outcome"), [("d", "displayed"), ("e", "executed"), ("x", "shipped")])
def test_one_key_deals_with_the_most_urgent_order(key, outcome):
    screen = Screen(staged_state(HELD)).keys(key)
    assert [(clock.order, clock.outcome) for clock in screen.events("clock")] == [("c1", outcome)]


@pytest.mark.parametrize("panel_key", ["2", "4"])
def test_the_key_acts_on_the_order_selected_in_timers_or_the_inbox(panel_key):
    screen = Screen(staged_state(HELD)).keys(panel_key, "down", "d")
    assert [event.order for event in screen.events("displayed")] == ["c2"]


def test_the_selection_follows_its_order_when_another_leaves():
    screen = Screen(staged_state(f"{HELD}\nACME buy 1 50P @ 1.95 id=c3")).keys("2", "down")
    screen.command("ACME cancel c1").keys("d")
    assert [event.order for event in screen.events("displayed")] == ["c2"]


def test_execute_matches_a_better_away_price():
    screen = Screen(staged_state("away 55C 0.45 / 0.50\nACME buy 5 55C id=c1")).keys("e")
    assert [(trade.seller, trade.price) for trade in screen.events("trade")] == [("SPEC", parse_price("0.50"))]


def test_execute_asks_for_a_price_when_there_is_no_market():
    screen = Screen(staged_state("SPEC quote 55C - / -\nACME buy 5 55C id=c1")).keys("e")
    assert ": execute c1 @" in screen.text()
    screen.type("0.60").keys("enter")
    assert [trade.qty for trade in screen.events("trade")] == [5]


def test_a_no_display_order_is_to_be_announced():
    screen = Screen(staged_state("ACME buy 10 55C @ 0.50 no-display id=c1"))
    assert "announce c1" in screen.panel("timers")
    assert [clock.outcome for clock in screen.keys("a").events("clock")] == ["announced"]


def test_a_violation_is_listed_and_explained_from_its_facts():
    screen = Screen(staged_state("ACME buy 10 55C @ 0.50 id=c9")).run_for(31)
    assert "09:30:30 SPEC $500 Amex Rule 958A(e)" in screen.panel("violations")
    why = " ".join(screen.keys("w").panel("dialog").replace("┃", " ").split())
    assert "c9 bid 0.50 for 10, better than the displayed 0.45. It arrived at 09:30:00" in why
    assert "display-limit 30s: the notice's" in why
    assert "34-50188" in why


def test_a_fourth_violation_says_that_it_is_referred():
    late = "".join(f"ACME buy 1 55C @ 0.50 id=c{number}\nwait 31s\n" for number in range(4))
    assert Screen(staged_state(late), (200, 50)).panel("violations").count("Referred") == 1


def test_an_order_is_sent_moved_and_cancelled_from_the_ladder():
    screen = Screen(staged_state(seat="ACME")).keys("down", "]", "b")
    assert own_orders(screen) == [("buy", 20, parse_price("2.05"))]
    assert own_orders(screen.keys("+")) == [("buy", 20, parse_price("2.10"))]
    assert own_orders(screen.keys("k")) == []


def test_cancel_all_takes_complex_orders_too():
    orders = "ACME buy 1 55C @ 0.30\nACME buy 1 55C and sell 1 60C @ 0.05 debit\nBOLT buy 1 55C @ 0.30 id=other"
    exchange = Screen(staged_state(orders, seat="ACME")).keys("K").market.exchange
    assert (list(exchange.orders), exchange.strategies.orders) == (["other"], {})


@pytest.mark.parametrize(("offset", "orders"), [(-4, [("buy", 10, 19_000)]), (0, []), (6, [])])
def test_the_bid_column_buys_and_the_ask_column_sells(offset, orders):
    screen = Screen(staged_state(seat="ACME")).click_on("ladder-0", "1.90", offset)
    assert own_orders(screen) == orders
    assert [trade.seller for trade in screen.events("trade")] == ["ACME"] * (offset > 0)


def test_the_prices_stand_still_until_the_ladder_is_recentred():
    screen = Screen(staged_state())
    before = list(screen.panels.ladder.column.prices)
    screen.command("quote 20 @ 2.15 / 20 @ 2.35")
    assert screen.panels.ladder.column.prices == before
    assert screen.keys("space").panels.ladder.column.prices == [price + 1_500 for price in before]


def test_a_market_wider_than_the_ladder_shows_both_sides():
    ladder = Screen(staged_state(), (80, 24)).command("quote 20 @ 1.00 / 30 @ 5.00").panel("ladder-0")
    assert all(text in ladder for text in ("20  1.00", "5.00 30", "⋮"))


def test_the_chain_opens_a_ladder():
    screen = Screen(staged_state(), (80, 24)).keys("6", "up", "right", "enter")
    assert "Oct 45 Put" in screen.panel("ladder-0")


def test_a_quote_by_hand_stops_auto_quoting():
    screen = Screen(live_state("--seat", "maker")).run_for(2).keys("o", "tab", "7", "enter").run_for(3)
    assert screen.state.view.books.own_quote(screen.state.active_market.name).bid_size <= 7
    assert not screen.state.view.own.auto_quote.on


def test_pulled_quotes_stay_pulled():
    screen = Screen(live_state("--seat", "maker")).run_for(2).keys("P").run_for(10)
    assert not any("MM1" in own.quotes for book in screen.market.exchange.listing for own in book.sides)
    assert screen.keys("A").run_for(5).state.view.books.own_quote(screen.state.active_market.name).ask


def test_a_broker_can_ask_why_an_instruction_is_too_early_before_he_sends_it():
    staged = """set broker-dealer-match on
        ACME buy 10 55C @ 0.50 id=c1
        SPEC display c1
        wait 12s
        instruct ACME sell 10 55C @ 0.50 firm id=k1 "The desk wants it"
    """
    screen = Screen(staged_state(staged, seat="ACME")).keys("4", "w")
    assert "displayed for only 12s of 30s" in " ".join(screen.panel("dialog").replace("┃", " ").split())
    assert [violation.rule for violation in screen.keys("escape", "e").events("violation")] == ["amex-933-exposure"]
    assert list(screen.run_for(18).keys("e").market.state.seating.first.instructions) == []


def test_the_palette_has_the_officials_switches_and_the_status_line_says_why():
    screen = Screen(staged_state()).keys("m").type("fast on").keys("enter")
    assert "Auto-Ex off: fast market" in screen.panel("status")


def test_positions_show_profit_net_of_fines():
    staged = "ACME buy 10 OCT 50C\nBOLT sell 4 OCT 50C\nACME buy 1 55C @ 0.50\nwait 31s"
    positions = Screen(staged_state(staged)).keys("8").panel("positions")
    assert "-6   2.20     +$80    +$60" in positions  # sold 10 at 2.20, bought 4 at 2.00, marked at 2.10
    assert "net P&L -$360" in positions


def test_hints_name_the_keys_in_force():
    screen = Screen(staged_state(HELD, "--keymap", "ladder"))
    assert "press f to display it" in screen.panel("coach")
    assert "f display" in screen.panel("footer")
    assert len(screen.keys("f").events("displayed")) == 1


STOP_BEHIND_THE_OFFER = "venue plain\n" + POST + "MM1 sell 7 55C @ 0.60\nBOLT buy 7 55C stop=0.55 id=theirs"


def test_the_confirmation_of_an_order_leaves_out_the_trades_of_a_stop_that_it_elects():
    screen = Screen(staged_state(post=STOP_BEHIND_THE_OFFER, seat="ACME")).command("buy 20 55C id=mine")
    assert [trade.buyer for trade in screen.events("trade")] == ["ACME", "BOLT"]
    assert screen.panel("coach").strip().endswith("Traded 20 55C @ 0.55.")


def test_the_confirmation_of_the_opening_leaves_out_other_members_trades():
    crossed = POST.replace("open", "MM1 sell 7 55C @ 0.50\nBOLT buy 7 55C @ 0.50")
    screen = Screen(staged_state(post=crossed, seat="ACME")).command("open")
    assert screen.events("trade")
    assert "Traded" not in screen.panel("coach")


@pytest.mark.parametrize(
    ("name", "shown"), [("c1", "2.20 c1←SPEC Auto-Ex"), ("a-very-long-order-id-0042", "2.20 …long-order-id-0042←SPEC")]
)
def test_the_tape_keeps_both_sides_of_a_trade_in_view(name, shown):
    screen = Screen(staged_state(f"ACME buy 5 OCT 50C id={name}"), (80, 24)).keys("5")
    assert shown in screen.panel("tape")
