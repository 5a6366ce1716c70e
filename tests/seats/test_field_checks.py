"""Whatever is accepted can be written to the journal and read back. Whatever is not changes nothing."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from floor.api import Cancel, Floor, InputError, LiveFloor, NewOrder, Quote, Rejected, Replace, explain, to_record
from floor.exchange.language.script import parse_script
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.runner import replay
from tests.seats.classroom import CALL, market_after

TEN = 100_000


@pytest.fixture
def plain():
    venue = Floor("plain")
    venue.send("list XYZ\nmember A broker\nmember M maker\nopen\nA sell 5 XYZ @ 10.00 id=a1")
    return venue


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (NewOrder("A", "buy", 1.5, "XYZ", TEN), "size must be a whole number, not 1.5"),
        (NewOrder("A", "buy", "2", "XYZ", TEN), "size must be a whole number, not the text '2'"),
        (NewOrder("A", "buy", True, "XYZ", TEN), "whole number"),
        (NewOrder("A", "buy", None, "XYZ", TEN), "whole number"),
        (NewOrder("A", "buy", float("nan"), "XYZ", TEN), "whole number"),
        (NewOrder("A", "buy", 10**5000, "XYZ", TEN), "at most 9 digits"),
        (NewOrder("A", "buy", 1, "XYZ", 10.05), "parse_price"),
        (NewOrder("A", "buy", 1, "XYZ", 10.0), "parse_price"),
        (NewOrder("A", "buy", 1, "XYZ", "10.05"), "parse_price"),
        (NewOrder("A", "buy", 1, "XYZ", Decimal("10.05")), "parse_price"),
        (NewOrder("A", "hold", 1, "XYZ", TEN), "side is buy or sell"),
        (NewOrder("A", "buy", 1, ["XYZ"], TEN), "series cannot be"),
        (NewOrder(None, "buy", 1, "XYZ", TEN), "member cannot be None"),
        (Quote("M", "XYZ", 9.95, 10), "parse_price"),
        (Quote("M", "XYZ", 99_500, 2.5), "whole number"),
        (Replace("A", "a1", 2.5), "whole number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_type_is_rejected_with_its_cause(plain, command, cause):
    before = plain.market("XYZ")
    (rejected,) = plain.send(command)
    assert isinstance(rejected, Rejected)
    assert cause in rejected.reason
    assert cause in explain(rejected)
    assert to_record(rejected)["rule"] == "order-entry"
    assert plain.market("XYZ") == before


def test_a_live_floor_checks_in_the_same_way():
    live = LiveFloor("ise")
    (rejected,) = live.send(NewOrder(live.member, "buy", 1.5, CALL))
    assert (rejected.kind, live.position(CALL)) == ("rejected", 0)


def test_numbers_that_are_exactly_whole_are_taken_as_integers(plain):
    (trade,) = (event for event in plain.send(NewOrder("M", "buy", 2.0, "xyz", TEN / 1)) if event.kind == "trade")
    assert (trade.qty, type(trade.qty)) == (2, int)


def test_what_is_no_command_raises(plain):
    with pytest.raises(InputError, match="cannot be sent"):
        plain.send(5)


anything = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=6)
members = st.sampled_from(["ANN", "BOB"]) | anything
sizes = st.integers(-1, 30) | anything
prices = st.integers(35, 45).map(lambda ticks: ticks * 500) | anything
series = st.sampled_from([CALL, "50c", "XYZ 15 OCT 04 50 CALL", "AT", "50C @ 1"]) | anything
ids = st.sampled_from(["a", "B", "ioc"]) | anything
commands = st.one_of(
    st.builds(NewOrder, members, st.sampled_from(["buy", "sell", "BUY"]), sizes, series, prices, ids),
    st.builds(Quote, members, series, prices, sizes, prices, sizes),
    st.builds(Cancel, members, ids),
    st.builds(Replace, members, ids, sizes, prices),
)


@given(st.lists(commands, max_size=12))
def test_the_journal_gives_back_whatever_was_accepted(sent):
    market = market_after()
    seat = Seat.solo(market)
    for command in sent:
        before = market.journal.text
        try:
            seat.submit(command)
        except InputError:
            assert market.journal.text == before
    again = replay(parse_script(market.journal.text))
    assert list(map(to_record, again.log)) == list(map(to_record, market.log))
