"""What the rest of Floor makes of the trial rule. It runs in the copy that has the rule."""

import pickle

import pytest

from floor.api import Floor
from floor.exchange.engine.engine import Engine
from floor.exchange.language import rulebook
from floor.exchange.language.completion import complete
from floor.exchange.language.descriptions import describe
from floor.exchange.language.grammar import OFFICIAL, PLAIN_FLAGS, VALUE_FLAGS, VERBS
from floor.exchange.language.parser import parse_line
from floor.exchange.language.records import to_record
from floor.exchange.venues.loader import load_venue

SET_UP = "list XYZ041015C50\nmember MM1 maker\nmember ACME broker\nopen"


@pytest.fixture
def exchange():
    engine = Engine(load_venue("plain"))
    for line in [*SET_UP.splitlines(), "ACME trial-offer buy 10 50C @ 1.10 id=a"]:
        engine.send(parse_line(line))
    return pickle.loads(pickle.dumps(engine))


def test_help():
    assert VERBS["trial-offer"] == "trial-offer buy|sell QTY SERIES @ PRICE [trial-patient[=DURATION]] [id=ID]"
    assert "[trial-at-most=QTY]" in VERBS["quote"]
    assert "trial-bar" in OFFICIAL
    assert "trial-fleeting" in set(PLAIN_FLAGS) & set(VALUE_FLAGS)
    sections = dict(rulebook.entry(*rulebook.look_up("trial")))
    assert sections["Event"] == ["trial-offered (order, series, price): An auction has begun."]


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("ACME trial", ["trial-offer"]),
        ("MM1 trial", ["trial-take"]),
        ("trial", ["trial-bar"]),
        ("trial-bar 5", ["50C"]),
        ("ACME trial-offer ", ["buy", "sell"]),
        ("ACME trial-offer buy 1 oct", ["50C"]),
        ("ACME trial-offer buy 1 oct 50C @ ", []),
        ("ACME trial-offer buy 1 oct 50C @ 1.10 ", ["trial-patient", "trial-patient=", "id="]),
        ("MM1 trial-take ", ["a"]),
        ("ACME cancel ", ["a"]),
        ("ACME buy 1 50C trial", ["trial-fleeting", "trial-fleeting="]),
        ("ACME buy 1 50C trial-fleeting=", ["buy"]),
        ("MM1 quote 50C 1 @ 1.00 / - trial", ["trial-at-most="]),
        ("expect trial", ["trial-offered"]),
        ("expect trial-offered p", ["price="]),
    ],
)
def test_completion(exchange, text, offered):
    assert [candidate.text for candidate in complete(text, exchange).candidates] == offered


def test_json_and_words(exchange):
    (event,) = exchange.events
    assert to_record(event).items() >= {"event": "trial-offered", "price": "1.10", "rule": "trial"}.items()
    assert describe(event, exchange.listing.short_name) == "a in 50C at 1.10"


def test_what_the_screens_are_given(exchange):
    (timer,) = exchange.timers.by_urgency()
    assert (timer.label, timer.public, timer.order) == ("trial", True, "a")
    assert [order.id for order in exchange.live_orders()] == ["a"]
    assert [one.name for one in exchange.suggestions(exchange.members["MM1"], None)] == ["take"]


@pytest.mark.parametrize(
    ("line", "lacking"),
    [("MM1 trial-take a", "trial-take command"), ("MM1 buy 1 50C trial-fleeting", "trial-fleeting flag")],
)
def test_a_venue_without_it_says_so(line, lacking):
    assert Floor("ise").send(f"{SET_UP}\n{line}")[-1].reason == f"The ise venue has no {lacking}."
