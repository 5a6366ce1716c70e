"""With the own view members see what they would on a real floor, by every path."""

import re

import pytest

from floor.basics.errors import InputError
from floor.exchange.language.descriptions import describe
from floor.exchange.language.explanations import explain
from floor.simulation.seats.seat import Seat
from screens.cli.main import main
from screens.console import descriptions
from tests.console.support import empty_console, type_in
from tests.crowd.days import day, play
from tests.screens.driver import Screen, live_state
from tests.seats.classroom import CALL, POST, market_after, screen_of, send

UNSEEN = """
CORE buy 37 50C @ 2.05 id=secret1
CORE buy 41 50C @ 2.00 aon id=secret2
CORE buy 43 50C stop=2.50 id=secret3
CORE buy 47 50C @ 2.00 no-display id=secret4
CORE buy 53 50C and sell 53 55C @ 1.00 debit id=secret5
CORE buy 900 50C @ 2.20 id=secret6
wait 31s
"""
RESERVE = """
venue nasdaq
list XYZ
member ANN maker
member CORE broker
open
CORE buy 1000 XYZ @ 10.00 show=200 id=iceberg
"""


def everything_shown(screen):
    """Each panel, `why` on it, each report, the ticket, and what the command bar offers."""
    pages = []
    for keys in (*"23456789", "c", "?", "m"):
        pages.append(screen.keys("escape", "escape", keys).text())
        pages.append(screen.keys("w").text() if keys.isdigit() else "")
    screen.keys("escape", "escape", "v")
    pages += [screen.keys("right").text() for _ in range(5)]
    for typed in ("cancel ", "CORE cancel ", "execute ", "point order ", "expect trade buy="):
        pages.append(screen.keys("escape", ":").type(typed).text())
    return "\n".join(pages)


@pytest.mark.parametrize("member", ["ANN", "BOB"])
def test_undisplayed_orders_leave_no_mark_on_anothers_screen(member):
    with_them = everything_shown(screen_of(market_after(UNSEEN), member))
    without = everything_shown(screen_of(market_after("wait 31s"), member))
    assert with_them == without


def test_the_specialist_sees_his_book_and_inbox():
    shown = everything_shown(screen_of(market_after(UNSEEN), "SPEC"))
    assert all(words in shown for words in ("secret1", "secret2", "secret6", "(37)", "not displayed within 30s"))


def test_the_tape_names_only_ones_own_side():
    market = market_after("CORE buy 5 50C id=theirs\nBOB sell 3 50C id=ours")
    theirs, ours = (event for event in Seat.in_class(market, "BOB").view.events.tape if event.kind == "trade")
    assert (theirs.buyer, theirs.buy, theirs.seller, theirs.qty) == ("", None, "", 5)
    assert (ours.buyer, ours.seller, ours.sell) == ("", "BOB", "ours")


def test_a_reason_withholds_the_order_that_caused_it():
    broker = Seat.in_class(market_after("CORE buy 37 50C @ 2.05 id=secret"), "BOB")
    (routed,) = (event for event in send(broker, "sell 1 50C @ 2.00") if event.kind == "routed")
    told = str(explain(routed))
    assert "another member's order" in told
    assert not re.search(r"secret|37|2\.05|CORE", told)


def test_guessing_at_ids_finds_nothing_out():
    broker = Seat.in_class(market_after(UNSEEN), "BOB")
    for order in ("secret1", "secret5", "nothing"):
        with pytest.raises(InputError, match=f"^you have no live order {order}$"):
            send(broker, f"cancel {order}")
    assert send(broker, "buy 1 50C @ 1.00 id=secret1")[0].kind == "accepted"


def test_a_waiting_spread_does_not_reveal_a_held_order():
    broker = Seat.in_class(market_after("CORE sell 5 50C @ 2.15"), "BOB")
    order = send(broker, "buy 1 50C and sell 1 55C @ 1.80 debit")[0].order
    assert "does not show why" in broker.view.orders.why_it_waits(order).tell()


def test_reserve_size_is_never_a_plain_bid():
    market = market_after(post=RESERVE)
    whole, own = Seat.solo(market).view, Seat.in_class(market, "ANN").view
    assert "  bid     200 @ 10.00, and 800 not displayed: CORE iceberg 1000" in descriptions.depth(whole, "XYZ")
    assert "  bid     200 @ 10.00" in descriptions.depth(own, "XYZ")


@pytest.mark.parametrize("venue", ["composite", "ise", "phlx", "nasdaq", "amex-etf"])
@pytest.mark.parametrize(("role", "member"), [("maker", "MM1"), ("broker", "ACME")])
def test_no_event_or_explanation_of_a_live_day_names_another_member_or_his_order(venue, role, member):
    market = day(venue, role, "fast", stand_in=True, slips=("display", "width", "revise"))
    play(market, 90)
    others = set(market.exchange.members) - {member}
    others |= {event.order for event in market.log if event.kind == "accepted" and event.member != member}

    view = Seat.solo(market, "own").view
    reasons = [timer.why for timer in view.work.timers()]
    told = [*map(describe, view.events.all), *(str(explain(one)) for one in (*view.events.decisions, *reasons))]
    assert len(told) > 50
    assert others & set(re.findall(r"[\w-]+", " ".join(told))) == set()


def test_view_own_on_the_solo_floor_keeps_the_clock_but_not_other_members():
    screen = Screen(live_state("--view", "own", "--seat", "maker")).run_for(20).keys("p")
    assert "PAUSED" in screen.panel("status")
    assert not re.search("SPEC|ACME|BOLT|CORE|MM2", screen.text())
    assert "acts only as MM1" in screen.command("ACME buy 1").text()


def test_the_console_and_snapshots_take_the_view(tmp_path, capsys):
    lines = (
        f"list {CALL}\nmember ANN maker\nmember CORE broker\nmember SPEC specialist\nopen\nCORE buy 7 50C @ 1 id=secret"
    )
    script = tmp_path / "day.floor"
    script.write_text(f"{lines}\nseat ANN\n")
    for view, shown in (("whole", True), ("own", False)):
        assert main(["snapshot", str(script), "--view", view]) == 0
        assert ("secret" in capsys.readouterr().out) == shown

    console = empty_console("--view", "own")
    type_in(console, f"list {CALL}\nmember ANN maker\nmember CORE broker\nseat ANN")
    with pytest.raises(InputError, match="acts only as ANN"):
        type_in(console, "CORE buy 7 50C @ 1")


def test_a_hedge_stays_hidden_from_the_specialist_after_its_stock_is_listed(tmp_path):
    (tmp_path / "mine.toml").write_text('extends = "amex"\ntrades = "anything"\n')
    post = POST.replace("venue amex", f'venue "{(tmp_path / "mine.toml").as_posix()}"')
    market = market_after("ANN buy 100 XYZ @ 49.00 id=hedge\nlist XYZ\n", post)
    assert "XYZ" in market.exchange.listing.books
    assert Seat.in_class(market, "ANN").view.orders.ids() == ["hedge"]
    orders = Seat.in_class(market, "SPEC").view.orders
    assert (orders.ids(), orders.get("hedge")) == ([], None)


def test_asking_for_an_unknown_stocks_prices_leaves_the_market_as_it_was():
    market = market_after()
    world = Seat.in_class(market, "ANN").view.world
    assert (world.recent_prices("ABC"), world.recent_price_times("ABC"), world.opening_price("ABC")) == ([], [], None)
    assert list(market.state.bulletin.trails) == ["XYZ"]
