"""The crowd, the advice and the score on `ise-2024`."""

import datetime

import pytest

from floor.basics.commands import NewOrder, Respond, StartAuction, Wait
from floor.basics.events import Trade
from floor.basics.prices import NICKEL, parse_price
from floor.basics.times import MINUTE, SECOND
from floor.exchange.rules.ise_2024_pim import AuctionStarted, Responded
from floor.exchange.rules.ise_2024_risk import Purged, ReEnter, ReEntered
from floor.simulation.autopilot import PilotedSeat
from floor.simulation.seats.seat import Seat
from tests.crowd.days import day, faults, lines, logged, play, scripted, sent

BROKERS_POST = """
venue ise-2024
date 2024-01-16
list XYZ240216C50
member MM1 maker
member ACME broker
seat ACME
underlying XYZ 50.00 / 50.01
MM1 quote 50C 20 @ 1.77 / 20 @ 1.85
open
marks 31
instruct ACME buy 10 50C @ 1.90 id=k1 until=09:31:00 "Do better if you can"
"""


@pytest.fixture(scope="module")
def five_minutes():
    market = day("ise-2024", "maker", seed=3, stand_in=True, minutes=10)
    play(market, 300)
    return market


def test_the_day_is_in_2024_and_opens_in_pennies():
    market = day("ise-2024", "specialist")
    books = list(market.exchange.listing)
    assert market.exchange.date.year == 2024
    assert min(book.series.expiry for book in books) == datetime.date(2024, 2, 16)
    assert any(book.shown.ask % NICKEL for book in books)
    assert faults(market) == []
    assert "The real timer is 100 ms" in market.state.bulletin.news[0].headline
    play(market, 2)
    assert "pull" not in [advice.topic for advice in Seat.solo(market).view.all_advice]  # it is no news of the stock


def test_the_crowd_uses_every_rule_and_breaks_none(five_minutes):
    flags = {flag for order in sent(five_minutes, NewOrder) for flag in order.terms.flags()}
    assert {"professional", "iso", "post-only"} <= flags
    assert len(logged(five_minutes, AuctionStarted)) >= 3
    assert logged(five_minutes, Responded)
    assert len(logged(five_minutes, ReEntered)) == len(logged(five_minutes, Purged)) > 0
    assert faults(five_minutes) == []


def test_the_autopilot_re_enters_and_responds():
    market = day("ise-2024", "maker", seed=3, then="set risk-volume 20", minutes=10)
    PilotedSeat(market).submit(Wait(3 * MINUTE))
    assert sent(market, ReEnter, "MM1")
    assert sent(market, Respond, "MM1")
    assert faults(market) == []


def test_a_broker_who_is_short_of_time_is_advised_to_auction_the_rest():
    market = scripted(f"{BROKERS_POST}\nACME buy 10 50C @ 1.78\nwait 50s")
    cancel, start = Seat.solo(market).view.advice.commands
    assert cancel.order == "acme-1"
    assert start == StartAuction("ACME", "buy", 10, "XYZ240216C50", parse_price("1.84"))


def test_the_better_the_customer_does_the_more_a_broker_scores():
    def points_for_prices(then):
        return Seat.solo(scripted(f"{BROKERS_POST}\n{then}\nwait 1s")).view.own.score.parts[0].points

    crossed = points_for_prices("ACME buy 10 50C @ 1.85")
    guaranteed = points_for_prices("ACME pim buy 10 50C @ 1.84")
    bettered = points_for_prices("ACME pim buy 10 50C @ 1.84\nMM1 respond pim-1 10 @ 1.82")
    assert crossed == guaranteed < bettered
    assert points_for_prices("ACME pim buy 10 50C @ 1.78") == guaranteed  # the firm's gift buys no score


@pytest.mark.parametrize(("offer", "ticks"), [("3.45", "penny-program"), ("3.43", "penny")])
def test_a_chain_trades_at_its_real_prices(offer, ticks):
    chain = lines(f"""
        date 2024-01-16
        set tick penny
        list XYZ240216C50 XYZ240216C47.5
        member SPEC specialist
        underlying XYZ 50.00 / 50.01
        open
        SPEC quote 50C 20 @ 1.78 / 20 @ 1.83
        SPEC quote 47.5C 20 @ 3.30 / 20 @ {offer}
    """)
    market = day("ise-2024", "maker", chain=chain, stand_in=True)
    book = market.exchange.listing.books["XYZ240216C47.5"]
    assert (book.shown.ask, market.exchange.ticks(book)) == (parse_price(offer), ticks)
    market.advance_to(market.exchange.now + 30 * SECOND)
    assert logged(market, Trade)
    assert faults(market) == []


@pytest.mark.parametrize(("venue", "cites_bse"), [("ise", True), ("ise-2024", False)])
def test_the_scorecard_cites_a_notice_of_2004_only_in_2004(venue, cites_bse):
    (scorecard,) = Seat.solo(day(venue, "specialist")).reports("scorecard")
    assert any("BSE" in note for note in scorecard.notes) is cites_bse
