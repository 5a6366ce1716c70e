"""Auctions and purges at the screen and in the console, solo and in a class."""

import pytest

from floor.basics.prices import parse_price
from floor.exchange.language.script import parse_script
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.starting import start_day
from screens.console import descriptions
from screens.console.console import Console
from tests.screens.driver import Screen, class_state, lesson_state, staged_state

POST = """
venue ise-2024
date 2024-01-16
set auction-timer 10s
list XYZ240216C50 XYZ240216P50
member SPEC specialist
member MM1 maker
member ACME broker
member BOLT broker
underlying XYZ 50.00 / 50.01
SPEC quote 50C 400 @ 1.76 / 400 @ 1.86
SPEC quote 50P 20 @ 1.56 / 20 @ 1.66
open
"""
AUCTION = "BOLT pim buy 10 50C @ 1.85 id=c1"
PURGE = "BOLT buy 301 50C"
INSTRUCTION = 'marks 30.1\ninstruct ACME buy 30 50P @ 1.70 id=k1 until=09:31:00 "Do better if you can"'


def solo(more, seat):
    return Screen(staged_state(more, seat=seat, post=POST), (80, 24))


def hosted(more, seat):
    market = start_day([statement for _, statement in parse_script(POST).lines], Journal())
    state = class_state(seat, market)
    for _, statement in parse_script(more).lines:
        market.submit(statement)
    return Screen(state, (80, 23))  # the class has the last row


either_way = pytest.mark.parametrize("sit", [solo, hosted])


@either_way
def test_an_auction_counts_down_and_each_press_responds_a_cent_better(sit):
    screen = sit(AUCTION, "MM1")
    assert "pim-1 buy 10 @ 1.85" in screen.panel("timers")
    assert "10.0s" in screen.panel("timers")
    assert "Y to sell 10 @ 1.85 in pim-1" in screen.panel("coach")
    screen.keys("Y", "Y")
    assert [event.price for event in screen.events("responded")] == [parse_price("1.85"), parse_price("1.84")]


def test_in_timers_the_key_answers_the_selected_auction():
    screen = solo(f"{AUCTION}\nBOLT pim sell 5 50P @ 1.57", "MM1").keys("2", "down", "Y")
    assert [event.name for event in screen.events("responded")] == ["pim-2"]


@either_way
def test_a_purge_stays_on_screen_whatever_is_pressed_until_he_re_enters(sit):
    screen = sit(PURGE, "SPEC")
    for key in ("]", "6", "Y", "escape"):
        assert "Your quotes in XYZ were purged" in screen.keys(key).text()
    assert "Press U to re-enter" in " ".join(screen.text().split())
    assert "purged:" not in screen.keys("U").panel("coach")
    assert len(screen.events("re-entered")) == 1


@either_way
def test_a_broker_auctions_what_is_left_in_place_of_his_working_slice(sit):
    screen = sit(INSTRUCTION, "ACME").command("buy 20 50P @ 1.58")
    assert "C to auction it, and guarantee 1.65" in screen.panel("inbox")
    screen.keys("C", "C")
    assert [event.qty for event in screen.events("cancelled")] == [20]
    assert [(event.qty, event.price) for event in screen.events("auction")] == [(30, parse_price("1.65"))]


@pytest.mark.parametrize(
    ("key", "answer"), [("Y", "nothing to respond to"), ("U", "Nothing is keeping you out"), ("C", "No instruction")]
)
def test_a_key_with_nothing_to_answer_says_so(key, answer):
    assert answer in solo("", "MM1").keys(key).text()


def test_the_primary_market_maker_has_no_inbox():
    screen = solo("", "SPEC")
    assert "PMM" in screen.panel("status")
    assert "SPEC Primary Market Maker" in Screen(screen.state).panel("status")
    assert "Inbox" not in screen.text()


def test_a_lesson_shows_what_both_venues_did():
    screen = Screen(lesson_state("twenty-years-on"), (80, 24))
    while "A second later" not in screen.text():
        screen.keys("enter")
    then, now = (row.strip("│ ").split(maxsplit=1) for row in screen.panel("narration").split("\n")[2:4])
    assert then == ["ise", "trade: 10 52.5C @ 0.90, MM2 from MM1"]
    assert now == ["ise-2024", "nothing"]


def seat_of(more, seat):
    statements = [statement for _, statement in parse_script(f"{POST}\nseat {seat}\n{more}").lines]
    return Seat.solo(start_day(statements, Journal()), "own")


def view_of(more, seat):
    return seat_of(more, seat).view


def test_the_console_announces_an_auction_once():
    console = Console(seat_of(AUCTION, "MM1"), lambda text, colour: text, live=False, attended=True)
    said = [reply.text for _ in range(2) for reply in console.enter(b"wait 1s\n")]
    assert ["Type: MM1 respond pim-1" in text for text in said] == [True, False]


def test_the_console_gives_the_line_that_answers():
    assert list(descriptions.timers(view_of(AUCTION, "MM1")))[-1].endswith("Type: MM1 respond pim-1 10 @ 1.85")
    assert "type re-enter" in descriptions.status(view_of(PURGE, "SPEC"), None, paused=False)
    assert descriptions.inbox(view_of(INSTRUCTION, "ACME"))[-1].endswith("type: ACME pim buy 30 XYZ240216P50 @ 1.65")
