"""What the cases cannot show of ise-2024: its sources, what each seat sees, and what a screen is offered."""

import pytest

from floor.analysis.reports.comparison import compare
from floor.exchange.engine.quoting import may_quote
from floor.exchange.language import rulebook
from floor.exchange.language.descriptions import describe
from floor.exchange.language.explanations import clause_of, explain
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import to_line
from floor.exchange.language.records import to_record
from floor.exchange.venues.loader import load_venue
from floor.simulation.seats.seat import Seat
from tests.engine.explained import OF_2004
from tests.seats.classroom import market_after

DAY = """
venue ise-2024
set auction-timer 10s
list XYZ240216C50
member SPEC specialist
member MM1 maker
member MM2 maker
member ACME broker
underlying XYZ 50.00 / 50.05
SPEC quote 50C 400 @ 1.00 / 400 @ 1.20
open
"""


def run(market, text):
    return [event for line in text.strip().splitlines() for event in market.submit(parse_line(line))]


@pytest.fixture
def market():
    return market_after(post=DAY)


@pytest.fixture
def seats(market):
    return {name: Seat.in_class(market, name) for name in list(market.exchange.members)}


def test_no_rule_of_the_venue_cites_2004():
    for clause in rulebook.look_up("ise-2024"):
        if clause.id != "clearing-exercise":  # which cites the clearing house, and speaks of exercise notices
            assert not OF_2004.search(str(list(rulebook.entry(clause)))), clause.id


@pytest.mark.parametrize(
    ("line", "cited", "number"),
    [
        ("MM1 quote 50C 1 @ 1.00 / 1 @ 7.00", "House rule", "max-width 5.00: a house setting, not an exchange's"),
        ("ACME buy 1 50C @ 3.01", "Nasdaq ISE specifications", "tick penny-program: the exchange's own"),
        ("ACME buy 1 50C @ 1.10\nACME sell 1 50C firm", "ISE order exposure", "exposure 1s: the exchange's own"),
        (
            "ACME pim buy 1 50C @ 1.10",
            "Nasdaq ISE specifications",
            "auction-timer 10s: set for this floor; the exchange's own is 0.1s",
        ),
    ],
)
def test_an_explanation_says_whose_rule_and_number_it_is(market, line, cited, number):
    event = [event for event in run(market, line) if event.rule][-1]
    assert clause_of(event).cited == cited
    assert number in map(str, explain(event).numbers)


def test_others_see_an_auction_without_its_sender_or_its_responses(market, seats):
    seats["ACME"].submit(parse_line("ACME pim buy 10 50C @ 1.15 auto-match=1.10"))
    seats["MM2"].submit(parse_line("MM2 respond pim-1 7 @ 1.13"))
    for name in ("SPEC", "MM1"):
        view = seats[name].view
        (timer,), (alert,), auction = view.work.timers(), view.work.alerts(), view.events.tape[-1]
        assert timer.why.sentence == "pim-1 buy 10 @ 1.15"
        assert describe(auction) == "pim-1: buy 10 XYZ240216C50 @ 1.15"
        assert [one.text for one in view.exchange.complete("respond ", name).candidates] == ["pim-1"]
        shown = str([timer, alert, str(explain(auction)), *map(to_record, view.events.all)]).lower()
        assert not any(secret in shown for secret in ("acme", "mm2", "1.13", "11300", "11000"))
    assert "responded" not in [event.kind for event in seats["ACME"].view.events.all]
    assert seats["ACME"].view.work.alerts() == []
    assert seats["MM2"].view.events.all[-1].kind == "responded"


def test_the_answer_to_an_auction_improves_until_it_would_cross(market, seats):
    run(market, "ACME pim sell 10 50C @ 1.17\nMM2 quote 50C 5 @ 1.19 / -")
    assert to_line(seats["MM2"].view.work.alerts()[0].answer.command) == "MM2 respond pim-1 10 @ 1.19"
    seat, prices = seats["MM1"], []
    while answer := seat.view.work.alerts()[0].answer:
        assert seat.view.work.suggestions(None) == [answer]
        (responded,) = seat.submit(answer.command)
        prices.append(to_record(responded)["price"])
    assert prices == ["1.17", "1.18", "1.19", "1.20"]
    run(market, "wait 10s")
    assert seat.view.work.alerts() == []
    assert seat.view.own.position("XYZ240216C50") == 10


@pytest.mark.parametrize(
    ("before", "order", "way"),
    [
        ("", "buy 10 50C", "buy 10 XYZ240216C50 @ 1.19"),
        ("", "sell 10 50C @ 1.10", "sell 10 XYZ240216C50 @ 1.10"),
        ("away 50C 1.15 / 1.15", "buy 10 50C", "buy 10 XYZ240216C50 @ 1.15"),
        ("", "buy 10 50C @ 1.00", None),
        ("", "buy 10 50C firm", None),
        ("", "buy 100 XYZ", None),
        ("halt", "buy 10 50C", None),
    ],
)
def test_an_instruction_can_be_auctioned_within_its_limit(market, seats, before, order, way):
    run(market, f'{before}\ninstruct ACME {order} id=i1 "Work it."')
    seat = seats["ACME"]
    finish = seat.view.work.finish_of(seat.view.work.instructions[0])
    commands = finish.commands if finish else ()
    assert list(map(to_line, commands)) == ([f"ACME pim {way} id=i1"] if way else [])
    if way:
        assert [event.kind for event in seat.submit(commands[0])] == ["accepted", "auction"]
        assert seat.view.work.instructions == []


def test_a_purge_stands_on_its_members_screen_until_he_re_enters(market, seats):
    run(market, "ACME buy 301 50C")
    assert [name for name, seat in seats.items() if seat.view.events.tape[-1].kind == "purged"] == ["SPEC"]
    assert seats["MM1"].view.work.alerts() == []
    (alert,) = seats["SPEC"].view.work.alerts()
    assert alert.is_warning
    assert alert.why.sentence == "Your quotes in XYZ were purged: 301 traded within 5s."
    asked = market.exchange, market.exchange.specialist, market.exchange.listing.find("50C")
    assert not may_quote(*asked)
    seats["SPEC"].submit(alert.answer.command)
    assert may_quote(*asked)
    assert seats["SPEC"].view.work.alerts() == []


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("buy 100 x", ["XYZ", "50C"]), ("buy 100 ", ["50C", "XYZ"]), ("buy 100 xyz a", ["and", "aon"])],
)
def test_completion_offers_the_stock(seats, typed, offered):
    candidates = seats["ACME"].view.exchange.complete(typed, "ACME").candidates
    assert [one.text for one in candidates][:2] == offered


@pytest.mark.parametrize(
    ("typed", "seat", "meant"),
    [
        ("pim buy", "ACME", "ACME pim buy"),
        ("PIM BUY", "ACME", "ACME pim buy"),
        ("PIM buy", "ACME", "PIM buy"),
        ("pim buy", "PIM", "PIM buy"),
        ("pim buy", None, "PIM buy"),
    ],
)
def test_pim_is_a_command_at_the_keyboard_and_still_a_members_name(typed, seat, meant):
    assert to_line(parse_line(f"{typed} 10 50C @ 1.10", seat=seat)) == f"{meant} 10 50C @ 1.10"


def test_a_comparison_shows_the_auction_that_2004_lacks():
    lines = [*DAY.strip().splitlines(), "ACME pim buy 10 50C @ 1.15"]
    venues = {name: load_venue(name) for name in ("ise", "ise-2024")}
    (moment,) = compare(enumerate(map(parse_line, lines)), venues).moments
    (then,), (now,) = moment.outcomes
    assert "has no Price Improvement Mechanism" in str(then.words)
    assert "auction: pim-1" in str(now.words)
