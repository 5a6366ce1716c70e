"""The gauges, the positions and the hedge key, on a floor with options on two stocks."""

import re

import pytest

from screens.console import descriptions
from screens.day_words import LimitWatch
from tests.crowd.days import scripted
from tests.scoring.floors import POST, SECOND_STOCK
from tests.screens.driver import Screen, staged_state

FLOOR = POST.format(venue="ise", member="MM1").replace("seat MM1", "") + SECOND_STOCK + "marks 30.6\n"
SIZES = [(80, 24), (120, 36), (200, 50)]
OPPOSED = "MM1 buy 4000 XYZ\nMM1 sell 5800 ABC"


def two_stocks(lines, size=(120, 36)):
    return Screen(staged_state(lines, post=FLOOR, seat="MM1"), size)


@pytest.mark.parametrize("size", SIZES)
def test_the_gauges_show_both_breaches_and_the_score(size):
    gauges = two_stocks(OPPOSED, size).panel("gauges")
    assert "ABC delta -5,800/3,000" in gauges
    assert "XYZ delta +4,000/3,000" in gauges
    assert (gauges.count("OVER"), "score" in gauges) == (2, True)


def test_the_positions_add_up_greeks_for_each_underlying_and_never_across_them():
    screen = two_stocks("MM1 buy 10 XYZ041015C50\nMM1 buy 4000 XYZ\nMM1 sell 5800 ABC").keys("8", "z")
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


MORE_STRIKES = "list ABC041015C35 ABC041015P35 ABC041119C35 XYZ041015C55"


def strikes_by_stock(chain):
    """Each strike in view, with the stock that the heading or the last divider above it names."""
    stock = None
    for line in chain.splitlines():
        if named := re.search(r"(ABC|XYZ) \d+ [A-Z][a-z]{2} 04", line):
            stock = named[1]
        elif "vega" not in line and "delta" not in line and (strike := re.search(r" (35|55) ", line)):
            yield stock, strike[1]


@pytest.mark.parametrize("size", SIZES)
def test_every_strike_in_the_chain_is_under_its_own_stock(size):
    screen = two_stocks(MORE_STRIKES, size)
    screen.perform("chain")
    seen = set()
    for key in ["up"] * 6 + ["down"] * 6:
        seen.update(strikes_by_stock(screen.keys(key).panel("chain")))
    assert seen == {("ABC", "35"), ("XYZ", "55")}


@pytest.mark.parametrize("size", SIZES)
def test_a_ladder_and_the_quote_editor_name_the_stock(size):
    screen = two_stocks(MORE_STRIKES, size)
    screen.state.ladders.open("ABC041015P35")
    assert "ABC Oct 35 Put" in screen.text()
    screen.perform("quote")
    assert "Quote ABC Oct 35 Put" in screen.text()


def test_every_short_name_gives_the_stock_and_can_be_typed():
    state = two_stocks(MORE_STRIKES).state
    for series in state.view.books.listed():
        assert state.name(series.name).count(series.root) == 1
        assert state.view.books.find(state.name(series.name)) == series
    assert (state.name("ABC041015C35"), state.name("ABC")) == ("ABC Oct 35C", "ABC")
    assert descriptions.market(state.view, "ABC041015P35").startswith("ABC 35P ")


def test_a_mini_is_not_a_second_stock():
    screen = Screen(staged_state("list XYZ7041015C35"))
    assert screen.state.name("XYZ7041015C35") == "35C"
