import pytest

import floor.api
from floor.api import Cancel, Floor, InputError, LiveFloor, NewOrder, Rejected, Replace, parse_price, to_record


@pytest.fixture
def plain():
    plain = Floor("plain")
    plain.send("list XYZ\nmember A broker\nopen")
    return plain


def test_the_public_names():
    assert set(floor.api.__all__) >= {
        "Cancel", "Event", "Floor", "InputError", "LiveFloor", "NewOrder", "Quote", "Rejected", "Replace", "Top",
        "Trade", "Violation", "explain", "format_price", "parse_price", "to_record",
    }  # fmt: skip


def test_commands_as_objects(plain):
    plain.send(NewOrder("A", "buy", 5, "XYZ", parse_price("10"), "a"))
    plain.send(Replace("A", "a", 3))
    assert (plain.market("xyz").bid, plain.market("XYZ").bid_size) == (100_000, 3)
    cancelled = {"at": "09:30:00.000", "event": "cancelled", "order": "a", "member": "A", "qty": 3}
    assert to_record(plain.send(Cancel("A", "a"))[0]) == cancelled


@pytest.mark.parametrize(
    "order", [NewOrder("A", "BUY", 5, "XYZ"), NewOrder("B", "buy", 5, "XYZ"), NewOrder("A", "buy", 0, "XYZ")]
)
def test_an_order_that_makes_no_sense_is_rejected(plain, order):
    assert [type(event) for event in plain.send(order)] == [Rejected]


def test_none_of_an_unreadable_text_is_sent(plain):
    with pytest.raises(InputError, match="text:2: unknown action 'byu'"):
        plain.send("A buy 1 XYZ @ 1\nA byu 1 XYZ")
    assert plain.market("XYZ").bid is None


def test_an_unlisted_series_has_no_market(plain):
    with pytest.raises(InputError, match="ABC is not listed"):
        plain.market("ABC")


def test_a_live_floor_takes_lines_in_the_callers_name_and_keeps_his_position():
    live = LiveFloor("ise", seat="broker")
    live.send("buy 2 OCT 50C\nwait 1s")
    assert (live.member, live.position("OCT 50C"), live.now) == ("ACME", 2, 34_201_000)


@pytest.mark.parametrize("make", [Floor, LiveFloor])
@pytest.mark.parametrize(("line", "reason"), [("at 09:00:00", "only moves forward"), ("wait 15h", "stops at midnight")])
def test_a_wait_that_cannot_be_made_is_rejected(make, line, reason):
    made = make("plain")
    events = made.send(line)
    assert ([type(event) for event in events], made.now) == ([Rejected], 34_200_000)
    assert reason in events[0].reason
