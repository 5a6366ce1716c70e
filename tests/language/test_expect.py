import pytest

from floor.exchange.language.script import parse_script
from floor.teaching.playback.runner import Run
from tests.language.scripts import on

TWO_TRADES = "MM1 quote 50C - / 20 @ 1.20\nACME buy 30 50C id=c1\n"


def failures(lines):
    return Run(parse_script(on("plain", lines), "day")).finish().failures


@pytest.mark.parametrize(
    "expectation",
    [
        "trade qty=30",
        "trade seller=MM1 qty=10",
        "TRADE Buyer=acme BUY=C1 sell=- price=$1.2 series=50c rule=Price-Time at=09:30",
        "accepted order=c1 price=-",
        "no routed",
        "no trade seller=MM2",
        "bbo bid=1.00 bid_size=20 ask=1.20 ask_size=10",
    ],
)
def test_what_holds(expectation):
    assert failures(f"{TWO_TRADES}expect {expectation}") == []


@pytest.mark.parametrize(
    ("expectation", "got"),
    [
        ("trade qty=20", "qty=10 buyer=ACME seller=MM1"),
        ("trade price=1.25", "price=1.20"),
        ("no trade", "trade series=XYZ041015C50"),
        ("quoted member=mm1", "accepted order=c1"),
        ("bbo ask=-", "ask=1.20"),
    ],
)
def test_a_failure_says_where_it_is_and_what_came_instead(expectation, got):
    (failure,) = failures(f"{TWO_TRADES}expect {expectation}")
    assert failure.startswith(f"day:11: expected {expectation}, but got ")
    assert got in failure


def test_any_event_but_a_trade_must_come_just_once():
    assert failures("ACME buy 1 50C @ 0.50\nACME buy 1 50C @ 0.50\nclose\nexpect cancelled qty=1") == [
        "day:12: expected cancelled qty=1 once, but got it 2 times"
    ]


def test_bbo_is_the_market_as_it_stands_whatever_the_command_did():
    assert failures("wait 1s\nexpect bbo bid=1.00") == []


def test_bbo_needs_its_series_where_several_are_listed():
    (failure,) = failures("list XYZ\nexpect bbo bid=1.00\nexpect bbo series=XYZ bid=- bid_size=0")
    assert failure.endswith("add series=NAME")
