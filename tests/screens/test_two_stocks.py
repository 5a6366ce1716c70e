"""The gauges, the positions and the hedge key, on a floor with options on two stocks."""

import pytest

from screens.console import descriptions
from screens.day_words import LimitWatch
from tests.crowd.days import scripted
from tests.scoring.floors import POST, SECOND_STOCK
from tests.screens.driver import Screen, staged_state

FLOOR = POST.format(venue="ise", member="MM1").replace("seat MM1", "") + SECOND_STOCK + "marks 30.6\n"
OPPOSED = "MM1 buy 4000 XYZ\nMM1 sell 5800 ABC"


def two_stocks(lines, size=(120, 36)):
    return Screen(staged_state(lines, post=FLOOR, seat="MM1"), size)


@pytest.mark.parametrize("size", [(80, 24), (120, 36), (200, 50)])
def test_the_gauges_show_both_breaches_and_the_score(size):
    gauges = two_stocks(OPPOSED, size).panel("gauges")
    assert "ABC delta -5,800/3,000" in gauges
    assert "XYZ delta +4,000/3,000" in gauges
    assert (gauges.count("OVER"), "score" in gauges) == (2, True)


def test_the_positions_add_up_greeks_for_each_underlying_and_never_across_them():
    screen = two_stocks("MM1 buy 10 XYZ041015C50\nMM1 buy 4000 XYZ\nMM1 sell 5800 ABC").keys("8")
    rows = [row.strip("│┃▸ ").split() for row in screen.panel("positions").splitlines()]
    everything, xyz = (row for row in rows if row[:1] == ["all"])
    assert len(everything) == len(["all", "realised", "open"])
    assert (xyz[1], int(xyz[4])) == ("XYZ", pytest.approx(4_520, abs=5))
    assert screen.keys("down", "enter").state.active_market.name == "XYZ"


def test_the_hedge_key_goes_to_the_stock_that_the_advice_names_whichever_ladder_is_open():
    screen = two_stocks(OPPOSED)
    screen.state.ladders.open("XYZ041015C50")
    assert "Buy 5,800 ABC" in screen.keys("F").panel("dialog")
    view = screen.keys("enter").state.view
    assert (view.own.position("ABC"), view.own.position("XYZ")) == (0, 4_000)


def test_the_hedge_dialog_moves_on_to_the_other_stock():
    screen = two_stocks(OPPOSED).keys("F")
    assert "hedge XYZ instead" in screen.text()
    assert "Sell 4,000 XYZ" in screen.keys("right").panel("dialog")
    view = screen.keys("enter").state.view
    assert (view.own.position("ABC"), view.own.position("XYZ")) == (-5_800, 0)


def test_the_console_gives_the_risk_and_the_hedge_of_each():
    view = two_stocks(OPPOSED).state.view
    assert [line for line in descriptions.risk(view) if "delta" in line] == [
        "ABC delta -5,800 against a limit of 3,000: beyond it, and being fined.",
        "XYZ delta +4,000 against a limit of 3,000: beyond it, and being fined.",
    ]
    to_type = [line.partition(": ")[2] for line in descriptions.hedge(view, "XYZ041015C50") if "you type" in line]
    assert to_type == ["buy 5800 ABC @ 50.03 ioc", "sell 4000 XYZ @ 50.00 ioc"]


def test_a_warning_about_one_stock_does_not_silence_the_next():
    screen, watch = two_stocks("crowd calm\nMM1 sell 5800 ABC"), LimitWatch()
    assert [limit.label for limit in watch.newly_worse(screen.state.view)] == ["ABC delta"]
    scripted("MM1 buy 4000 XYZ", screen.market)
    assert [limit.label for limit in watch.newly_worse(screen.state.view)] == ["XYZ delta"]
