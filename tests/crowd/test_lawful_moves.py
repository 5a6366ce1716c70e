"""The crowd asks what a move would do, and keeps clear of those that would be refused or be a violation."""

import pytest

from floor.basics.events import Shipped, Trade
from floor.basics.prices import parse_price
from floor.simulation.crowd.order_checks import would_be_accepted
from floor.simulation.crowd.quotes import TargetQuote, without_locking
from floor.simulation.crowd.wake_up import WakeUp
from tests.crowd.days import CALL, ONE_CALL, faults, lines, logged, scripted

OPEN = f"{ONE_CALL}SPEC quote 50C 20 @ 2.00 / 20 @ 2.20\nopen\n"


def is_sent(script, order):
    (command,) = lines(order)
    return would_be_accepted(scripted(script).exchange, command)


@pytest.mark.parametrize(
    ("resting", "is_lawful"),
    [
        ("ACME sell 5 50C @ 2.15 firm", False),
        ("BOLT sell 5 50C @ 2.15 solicited-by=ACME", False),
        ("BOLT sell 5 50C @ 2.15 firm", True),
    ],
)
def test_a_broker_sends_no_ioc_order_that_would_be_represented_into_an_arrangement(resting, is_lawful):
    script = f"venue amex\nset broker-dealer-match on{OPEN}{resting}"

    assert is_sent(script, f"ACME buy 5 {CALL} @ 2.15 ioc") is is_lawful


@pytest.mark.parametrize(("solicitor", "is_lawful"), [("ACME", False), ("BOLT", True)])
def test_a_broker_keeps_a_customer_off_a_solicited_order_that_is_new(solicitor, is_lawful):
    solicited = f"BOLT sell 5 50C @ 2.15 firm solicited-by={solicitor} id=f\nSPEC display f"
    script = f"venue amex\nset broker-dealer-match on{OPEN}{solicited}"

    assert is_sent(script, f"ACME buy 5 {CALL}") is is_lawful


def test_the_specialist_does_not_execute_an_own_order_ahead_of_a_customer():
    market = scripted(
        f"""venue amex{OPEN}
        auto-ex off
        SPEC buy 5 50C @ 2.30 id=routed
        ACME buy 5 50C @ 2.15 no-display id=c
        MM1 quote 50C - / 500 @ 2.15
        seat MM1
        auto-quote off
        crowd calm seed=1
        wait 10s"""
    )

    assert "routed" not in market.exchange.orders
    assert faults(market) == []


@pytest.mark.parametrize("venue", ["phlx", "composite"])
def test_the_specialist_ships_an_order_that_a_sweep_may_not_take(venue):
    market = scripted(
        f"""venue {venue}{OPEN}
        ACME buy 5 50C @ 2.15 id=c
        SPEC display c
        away 50C 1.90 / 2.10
        MM1 quote 50C - / 5 @ 2.15
        seat MM1
        crowd calm seed=1
        wait 100ms"""
    )

    assert faults(market) == []
    assert [event.order for event in logged(market, Shipped)] == ["c"]
    assert not [trade for trade in logged(market, Trade) if trade.buy == "c"]


@pytest.mark.parametrize(("away_offer", "offer"), [("2.05", "2.15"), ("2.10", "2.10")])
def test_a_quote_stops_short_of_an_order_that_it_could_not_sweep(away_offer, offer):
    market = scripted(f"venue phlx{OPEN}seat SPEC\nACME buy 5 50C @ 2.10\naway 50C 1.90 / {away_offer}\ncrowd calm")
    exchange, wake_up = market.exchange, WakeUp(market.state.crowd.running.state, market.state)
    target = TargetQuote(parse_price("1.90"), parse_price("2.10"), 10, 10)

    quote = without_locking(wake_up, exchange.members["MM1"], exchange.listing.books[CALL], target)

    assert quote.ask == parse_price(offer)
