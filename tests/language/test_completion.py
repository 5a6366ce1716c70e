import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floor.basics.commands import ListSeries, Underlying
from floor.basics.prices import DOLLAR
from floor.basics.series import option
from floor.basics.settings import SETTINGS
from floor.exchange.language.completion import MOST_CANDIDATES, complete, complete_series
from floor.exchange.language.grammar import COMPLEX_USAGE, USAGE
from floor.exchange.language.parser import parse_line
from floor.exchange.language.script import parse_script
from floor.teaching.playback.runner import replay

SCRIPT = """
venue amex
list XYZ041015C50 XYZ041015C55 XYZ041119C50 XYZ041015P50
member SPEC specialist
member ACME broker
member BETA broker
underlying XYZ 54.00 / 54.10
SPEC quote OCT 50C 20 @ 1.00 / 20 @ 1.20
open
ACME buy 10 OCT 50C @ 1.10 id=held
ACME buy 10 OCT 50C @ 0.50 id=deep
BETA buy 10 OCT 50C @ 1.50 stop=1.50 id=stop
ACME buy 1 OCT 50C and sell 1 55C @ 0.05 debit id=spread
ACME buy 1 OCT 50C @ 0.40 id=gone
ACME cancel gone
"""
FLOOR = replay(parse_script(SCRIPT)).exchange
EXTRA = ("book [SERIES]", "why [ORDER|RULE]", "undo")


def offered(text, seat="SPEC"):
    return [candidate.text for candidate in complete(text, FLOOR, seat=seat, extra=EXTRA).candidates]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ac", ["ACME"]),
        ("un", ["undo", "underlying"]),
        ("dis", ["display"]),
        ("acme ", ["buy", "sell", "cancel", "replace", "exercise"]),
        ("ACME buy ", []),
        ("buy 1 ", ["55C", "Oct 50C", "50P", "Nov 50C", "XYZ"]),
        ("buy 1 50c", ["Oct 50C", "Nov 50C"]),
        ("buy 1 nov 5", ["Nov 50C"]),
        ("buy 1 19 nov", ["Nov 50C"]),
        ("buy 1 xyz0411", ["XYZ041119C50"]),
        ("buy 1 55c a", ["and", "aon", "aiq="]),
        ("buy 1 55c @ ", []),
        ("buy 1 55c@1.10 i", ["ioc", "institutional", "id="]),
        ("buy 1 55c @ 1.10 ioc id=x i", ["institutional"]),
        ("buy 1 55c @ 1.10 solicited-by=b", ["BETA"]),
        ("buy 1 55c and ", ["buy", "sell"]),
        ("buy 1 55c and sell 1 50p", ["50P"]),
        ("buy 1 55c and sell 1 50p ", ["@", "and"]),
        ("buy 1 55c and sell 1 50p @ ", ["even"]),
        ("buy 1 55c and sell 1 50p @ 1.10 ", ["debit", "credit"]),
        ("quote 55", ["55C"]),
        ("quote 55c 20 @ ", []),
        ("display ", ["held"]),
        ("execute ", ["held", "deep"]),
        ("cancel ", []),
        ("ACME cancel ", ["spread", "deep", "held"]),
        ("BETA replace ", ["stop"]),
        ("venue am", ["amex", "amex-etf"]),
        ("member MM1 ", ["specialist", "maker", "broker", "trader"]),
        ("member MM1 maker affiliate=s", ["SPEC"]),
        ("auto-ex ", ["on", "off", "pause"]),
        ("underlying ", ["XYZ"]),
        ("set display-li", ["display-limit"]),
        ("set display-limit ", ["30s"]),
        ("set tick ", ["standard", "penny", "penny-program"]),
        ("crowd busy seed=1 ", ["slips="]),
        ("crowd calm slips=ahead,w", ["width"]),
        ("expect no vi", ["violation"]),
        ("expect violation f", ["fine="]),
        ("expect violation rule=amex-958a-r", ["amex-958A-reliance"]),
        ("expect bbo series=nov", ["XYZ041119C50"]),
        ("point order h", ["held"]),
        ("book 55", ["55C"]),
        ("why he", ["held"]),
        ('say "ac', []),
        ("open # ac", []),
        ("nonsense ", []),
    ],
)
def test_what_is_offered(text, expected):
    assert offered(text) == expected


def test_verbs_come_first_only_for_someone_in_a_seat():
    assert offered("")[:2] == ["buy", "sell"]
    assert "buy" not in offered("", seat=None)
    assert "display" not in offered("", seat="ACME")


@pytest.mark.parametrize(
    ("text", "kept"),
    [("ac", ""), ("buy 1 oct 5", "buy 1 "), ("expect trade buyer=s", "expect trade buyer="), ("fast ", "fast ")],
)
def test_a_candidate_replaces_all_of_what_it_completes(text, kept):
    assert text[: complete(text, FLOOR, seat="SPEC").start] == kept


@pytest.mark.parametrize(
    ("text", "usage"),
    [
        ("bu", ""),
        ("ACME buy 1", USAGE["buy"]),
        ("sell 1 55c and b", COMPLEX_USAGE),
        ('say "hello', USAGE["say"]),
        ("book ", "book [SERIES]"),
    ],
)
def test_the_shape_of_the_line(text, usage):
    assert complete(text, FLOOR, extra=EXTRA).usage == usage


@pytest.mark.parametrize("text", ["display ", "execute ", "ACME cancel ", "why ", "point order ", "expect held order="])
def test_an_order_that_may_not_be_seen_is_never_offered(text):
    def ids(**options):
        return [one.text for one in complete(text, FLOOR, seat="SPEC", extra=EXTRA, **options).candidates]

    assert "held" in ids()
    assert {"held", "stop", "spread"}.isdisjoint(ids(sees=lambda order: order == "deep"))


def test_only_the_commands_of_this_venue_are_offered():
    assert offered("SPEC s") == ["sell", "ship", "sign-on", "sign-off"]


def test_a_series_alone():
    assert complete_series("50c", FLOOR) == ["Oct 50C", "Nov 50C"]


def test_an_order_is_offered_with_its_terms():
    assert complete("display ", FLOOR, seat="SPEC").candidates[0].help == "ACME buy 10 @ 1.10, Oct 50C, held"


@pytest.mark.parametrize("name", SETTINGS)
def test_every_value_offered_for_a_setting_can_be_read(name):
    values = offered(f"set {name} ")
    assert SETTINGS[name].default in [parse_line(f"set {name} {value}").value for value in values]


def test_a_large_chain_gives_a_few_series_nearest_the_money_and_each_names_just_one():
    exchange = replay(parse_script("venue ise")).exchange
    days = [datetime.date(2004, 10, 1) + datetime.timedelta(weeks=week) for week in range(19)]
    chain = [option("XYZ", day, right, strike * DOLLAR) for day in days for strike in range(1, 101) for right in "CP"]
    exchange.send(ListSeries(tuple(chain)))
    exchange.send(Underlying("XYZ", 70 * DOLLAR, 70 * DOLLAR + 100))
    found = [exchange.listing.find(one.text.upper()).series for one in complete("quote ", exchange).candidates]
    assert len(set(found)) == MOST_CANDIDATES
    assert found[0].name == "XYZ041001C70"


WORDS = [*USAGE, "ACME", "and", "@", "/", "at", "1", "55c", "oct", "no", "trade", "id=", "series=", "order", '"', "#"]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=7).map(" ".join), st.sampled_from(["", " "]))
def test_any_text_can_be_completed(text, ending):
    start, candidates, _ = complete(text + ending, FLOOR, seat="SPEC", extra=EXTRA)
    assert 0 <= start <= len(text + ending)
    assert len(set(candidates)) == len(candidates) <= MOST_CANDIDATES
