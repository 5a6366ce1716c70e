"""Exactly which events, and which words of a reason, reach each member."""

from types import SimpleNamespace

import pytest

from floor.basics import events as e
from floor.basics.why import Why, say
from floor.exchange.language.explanations import explain
from floor.simulation.seats.visibility import Visibility
from tests.seats.classroom import CALL, POST, market_after

VIEWERS = {"whole": ("ANN", "whole"), "specialist": ("SPEC", "own"), "owner": ("BOB", "own"), "other": ("ANN", "own")}
EVERYONE = set(VIEWERS)


def eyes(viewer, market=None):
    return Visibility((market or market_after()).exchange, *VIEWERS[viewer])


def accepted(series):
    return e.Accepted(0, "b1", "BOB", series, "buy", 5, None, True)


def trade(series, buyer="BOB", seller="CORE", **more):
    return e.Trade(0, series, 21_000, 5, buyer, seller, "buying", "selling", "buy", **more)


@pytest.mark.parametrize(
    ("event", "seen_by"),
    [
        pytest.param(accepted(CALL), {"whole", "specialist", "owner"}, id="an order"),
        pytest.param(accepted(None), {"whole", "specialist", "owner"}, id="a complex order"),
        pytest.param(e.Cancelled(0, "b1", "BOB", 5), {"whole", "specialist", "owner"}, id="its end"),
        pytest.param(accepted("XYZ"), {"whole", "owner"}, id="a hedge"),
        pytest.param(trade("XYZ"), {"whole", "owner"}, id="a hedge's purchase"),
        pytest.param(trade("XYZ", "CORE", "BOB"), {"whole", "owner"}, id="a hedge's sale"),
        pytest.param(trade(CALL), EVERYONE, id="a trade"),
        pytest.param(e.Quoted(0, "BOB", CALL, 1, 1, 2, 1), {"whole", "owner"}, id="a quote"),
        pytest.param(e.Violation(0, "BOB", 500, None, "late"), {"whole", "owner"}, id="a violation"),
        pytest.param(e.Rejected(0, "no", "BOB"), {"whole", "owner"}, id="a member's rejection"),
        pytest.param(e.Rejected(0, "no", None), EVERYONE, id="nobody's rejection"),
        pytest.param(e.Notice(0, "sign-on", "off", "BOB"), {"whole", "owner"}, id="a member's notice"),
        pytest.param(e.Notice(0, "fast", "on"), EVERYONE, id="a public notice"),
    ],
)
def test_who_learns_of_each_event(event, seen_by):
    assert {viewer for viewer in VIEWERS if eyes(viewer).event(event)} == seen_by
    assert {viewer for viewer in VIEWERS if eyes(viewer).events([event])} == seen_by


def test_who_sees_a_members_orders_and_hedges():
    assert {viewer for viewer in VIEWERS if eyes(viewer).sees_orders_of("BOB")} == {"whole", "specialist", "owner"}
    assert {viewer for viewer in VIEWERS if eyes(viewer).sees_hedges_of("BOB")} == {"whole", "owner"}


def test_a_specialist_who_handles_no_orders_does_not_see_the_book():
    post = POST.replace("venue amex\nset broker-dealer-match on", "venue plain")
    assert not eyes("specialist", market_after(post=post)).sees_orders_of("BOB")


def test_a_trade_names_only_the_members_own_side_and_the_original_is_unchanged():
    def parties(seen):
        return seen.buyer, seen.buy, seen.seller, seen.sell

    bought, sold = trade(CALL), trade(CALL, "CORE", "BOB")
    assert parties(eyes("owner").event(bought)) == ("BOB", "buying", "", None)
    assert parties(eyes("owner").event(sold)) == ("", None, "BOB", "selling")
    assert parties(eyes("specialist").event(bought)) == ("", None, "", None)
    assert parties(eyes("whole").event(bought)) == ("BOB", "buying", "CORE", "selling")


def test_only_a_trade_between_others_looks_the_same_to_all_of_them():
    for between in (trade(CALL), trade(CALL, "CORE", "BOB")):
        assert {viewer for viewer in VIEWERS if eyes(viewer).sees_neither_side_of(between)} == {"specialist", "other"}
    assert not eyes("other").sees_neither_side_of(accepted(CALL))


def test_a_trades_reason_keeps_its_rule_and_settings_but_not_who_else_was_there():
    market = market_after("set auto-ex-size 17\nBOB buy 5 50C")
    (traded,) = (event for event in market.log if event.kind == "trade")
    why = eyes("owner", market).event(traded).why
    assert why.tell() == "5 traded at 2.20. Your view does not show who else was at that price, or for how much."
    assert (why.rule, why.settings, why.fill(why.avoid), why.working) == (traded.rule, traded.why.settings, "", ())
    assert why.avoid
    assert "SPEC" not in str(explain(eyes("owner", market).event(traded)))
    assert eyes("owner").event(trade(CALL)).why is None


THEIRS = SimpleNamespace(id="secret", member="CORE", side="buy", series=CALL, noun="order", facing="offer", open=37)
OURS = SimpleNamespace(id="b1", member="BOB", open=5)


@pytest.mark.parametrize(
    ("phrase", "words"),
    [
        (say("{a} {a.id} {a.name}", a=THEIRS), "another member's order another order another order"),
        (say("{a.member} {a.open} {a.price:price}", a=THEIRS), "another member (not shown) (not shown)"),
        (say("{a.side} {a.series} {a.noun} {a.facing}", a=THEIRS), f"buy {CALL} order offer"),
        (say("{a.side}", a=SimpleNamespace(member="CORE")), "(not shown)"),
        (say("{b.id} {b.open} {qty}", b=OURS, qty=9), "b1 5 9"),
        (say("{first}, {second}", a=THEIRS, b=OURS, first="secret", second="b1"), "another order, b1"),
        (say("{who}", who="CORE, BOB and SPEC."), "another member, BOB and another member."),
        (say("{inner}", inner=say("{who} {a.open}", who="CORE", a=THEIRS)), "another member (not shown)"),
    ],
)
def test_a_reason_withholds_other_members_and_their_orders_in_its_story_and_its_working(phrase, words):
    why = eyes("owner").reason(Why("rule", phrase, working=(phrase,)))
    assert (why.tell(), why.tell(why.working[0])) == (words, words)


def test_whoever_sees_the_book_gets_the_whole_reason():
    assert eyes("specialist").reason(Why("rule", say("{a.id} {a.open}", a=THEIRS))).tell() == "secret 37"


def test_an_events_own_words_are_withheld_with_its_reason():
    why = Why("rule", say("{who} was first.", who="CORE"))
    for event in (e.Rejected(0, why.sentence, "BOB", why=why), e.Violation(0, "BOB", 0, None, why.sentence, why=why)):
        seen = eyes("owner").event(event)
        assert seen.reason == seen.why.tell() == "another member was first."
    assert eyes("owner").event(e.Held(0, "b1", "BOB", why=why)).why.tell() == "another member was first."


def test_an_event_that_names_no_member_reaches_everyone_only_if_it_is_public():
    assert eyes("other").event(e.Bbo(0, CALL, 1, 1, 2, 1))
    assert eyes("other").event(e.Event(0)) is None


def test_a_name_with_vowel_signs_is_withheld_whole():
    reason = Why("rule", say("{who} was first.", who="प्रिया"))
    assert eyes("owner", market_after("member प्रिया maker")).reason(reason).tell() == "another member was first."
