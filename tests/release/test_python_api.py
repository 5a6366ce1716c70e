"""A program written against the release's `floor.api` keeps working."""

import json
import runpy
from uuid import UUID

import pytest

from floor import api
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import to_line
from floor.simulation.market.sending import CallersIds
from tests.release import FIXTURES, NEWER_KEYWORDS, VENUES

NAMES = {
    "Cancel", "Event", "Floor", "InputError", "LiveFloor", "NewOrder", "Quote", "Rejected", "Replace", "Top", "Trade",
    "Violation", "explain", "format_price", "parse_price", "to_record",
}  # fmt: skip
DOLLAR = 10_000


@pytest.fixture
def open_floor():
    floor = api.Floor(venue="plain")
    floor.send("list XYZ\nmember A broker\nmember M maker\nopen")
    return floor


def test_every_name_is_still_public():
    assert set(api.__all__) >= NAMES


@pytest.mark.parametrize("release", ["", "0.2"])
@pytest.mark.parametrize(("program", "printed"), [("first_trade.py", "10.00"), ("trading_bot.py", "in five minutes")])
def test_a_program_from_the_manual_runs(release, program, printed, capsys):
    runpy.run_path(str(FIXTURES / release / "programs" / program))

    assert printed in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "arguments"),
    [
        (api.NewOrder, {"member": "A", "side": "buy", "qty": 5, "series": "XYZ", "price": DOLLAR, "id": "a1"}),
        (api.Quote, {"member": "M", "series": "XYZ", "bid": DOLLAR, "bid_size": 1, "ask": 2 * DOLLAR, "ask_size": 2}),
        (api.Cancel, {"member": "A", "order": "a1"}),
        (api.Replace, {"member": "A", "order": "a1", "qty": 3, "price": DOLLAR}),
    ],
)
def test_a_command_keeps_the_names_and_the_order_of_its_arguments(command, arguments):
    by_position = command(*arguments.values())

    assert by_position == command(**arguments)
    assert {name: getattr(by_position, name) for name in arguments} == arguments


def test_commands_move_the_market(open_floor):
    open_floor.send(command=api.Quote("M", "XYZ", ask=12 * DOLLAR, ask_size=7))
    open_floor.send(api.NewOrder("A", "buy", 5, "XYZ", 10 * DOLLAR, "a1"))
    open_floor.send(api.Replace("A", "a1", 3))

    top = open_floor.market(series="xyz")
    assert isinstance(top, api.Top)
    assert (top.bid, top.bid_size, top.ask, top.ask_size, top.mid) == (10 * DOLLAR, 3, 12 * DOLLAR, 7, 11 * DOLLAR)

    open_floor.send(api.Cancel("A", "a1"))
    open_floor.send(api.Quote("M", "XYZ"))

    top = open_floor.market("XYZ")
    assert (top.bid, top.ask, top.mid) == (None, None, None)


def test_a_floor_tells_its_series_and_its_time(open_floor):
    open_floor.send("wait 2s")

    assert (open_floor.series, open_floor.now) == (["XYZ"], 34_202_000)


def test_a_command_that_cannot_be_acted_on_is_rejected(open_floor):
    (event,) = open_floor.send(api.Cancel("A", "missing"))

    assert isinstance(event, api.Rejected)
    assert event.member == "A"


def test_text_that_cannot_be_read_raises_and_none_of_it_is_sent(open_floor):
    with pytest.raises(api.InputError, match="byu"):
        open_floor.send("A buy 1 XYZ @ 1.00\nA byu 1 XYZ")

    assert open_floor.market("XYZ").bid is None


def test_prices_are_ten_thousandths_of_a_dollar():
    assert api.parse_price(text="10.05") == 100_500
    assert api.format_price(price=100_500) == "10.05"


def test_an_event_has_the_fields_that_the_command_line_prints(floor_command):
    script = FIXTURES / "every-event.floor"
    records = [json.loads(line) for line in floor_command("run", script, "--json").splitlines()]

    events = api.Floor().send(script.read_text(encoding="utf-8"))

    for event, record in zip(events, records, strict=True):
        del record["line"]
        assert isinstance(event, api.Event)
        assert api.to_record(event=event) == record
        assert api.explain(event=event)
        assert (event.kind, event.rule) == (record.pop("event"), record.get("rule"))
        assert [name for name in record if not hasattr(event, name)] == []


@pytest.mark.parametrize("venue", VENUES)
def test_a_live_floor_seats_the_caller_in_a_trading_market(venue):
    # A seed need not give the same day in a later release, so nothing here depends on the day.
    floor = api.LiveFloor(venue=venue, seat="broker", difficulty="calm", seed=3)
    started = floor.now

    floor.send("wait 1s")

    assert floor.now == started + 1_000
    assert floor.member
    assert floor.position(series=floor.series[0]) == 0


def test_an_empty_id_is_no_id(open_floor):
    accepted, *_ = open_floor.send(api.NewOrder("A", "buy", 5, "XYZ", DOLLAR, ""))

    assert (accepted.kind, accepted.order) == ("accepted", "a-1")


@pytest.mark.parametrize("name", NEWER_KEYWORDS)
def test_a_seated_caller_can_send_for_a_member_whose_name_is_now_a_keyword(name):
    live = api.LiveFloor("plain")
    live.send(f"member {name} broker")

    accepted, *_ = live.send(f"{name} buy 100 {live.series[0]} @ 0.05")

    assert (accepted.kind, accepted.member) == ("accepted", name.upper())


ANY_ID = [
    "bid@1.05",
    "XYZ/buy/1",
    "q#1",
    "a,1",
    "a b",
    "-1",
    "50%",
    '"',
    "\x1b[2J",
    "é ü",
    "x" * 500,
    7,
    0,
    (1, 2),
    UUID(int=3),
]


@pytest.mark.parametrize("order", ANY_ID, ids=lambda order: repr(order)[:20])
def test_any_order_id_is_taken_and_given_back(order, open_floor):
    accepted, *_ = open_floor.send(api.NewOrder("A", "buy", 5, "XYZ", DOLLAR, order))
    replaced, *_ = open_floor.send(api.Replace("A", order, 3, DOLLAR))
    trade = next(event for event in open_floor.send("M sell 1 XYZ") if isinstance(event, api.Trade))
    cancelled, *_ = open_floor.send(api.Cancel("A", order))

    assert [accepted.order, replaced.order, trade.buy, cancelled.order] == [order] * 4
    assert (api.to_record(cancelled)["order"], cancelled.qty) == (order, 2)
    assert api.explain(trade)


def test_unusual_ids_stay_apart_and_a_journal_can_hold_them(open_floor):
    orders = [*ANY_ID, "xyz/buy/1", "x" * 501, "bid%401.05"]
    commands = [api.NewOrder("A", "buy", 5, "XYZ", DOLLAR, order) for order in orders]

    assert [open_floor.send(command)[0].order for command in commands] == orders
    for command in map(CallersIds().as_words, commands):
        assert parse_line(to_line(command)) == command
        assert to_line(command).isascii()


@pytest.mark.parametrize(
    ("sides", "shown"),
    [((None, None, DOLLAR, 5), (None, DOLLAR)), ((DOLLAR, 5, None, None), (DOLLAR, None)), ((None,) * 4, (None, None))],
)
def test_a_missing_side_of_a_quote_needs_no_size(sides, shown, open_floor):
    quoted, *_ = open_floor.send(api.Quote("M", "XYZ", *sides))

    top = open_floor.market("XYZ")
    assert (quoted.kind, (top.bid, top.ask)) == ("quoted", shown)


@pytest.mark.parametrize("order", ["50%", "Q%1", "a:" + "x" * 70, "a-1.5"], ids=lambda order: order[:8])
def test_an_id_means_the_same_order_whatever_was_sent_in_between(order, open_floor):
    open_floor.send(api.NewOrder("A", "buy", 5, "XYZ", DOLLAR, order))
    open_floor.send(api.NewOrder("A", "buy", 5, "XYZ", DOLLAR, 7))

    cancelled, *_ = open_floor.send(api.Cancel("A", order))

    assert (cancelled.kind, cancelled.order) == ("cancelled", order)
