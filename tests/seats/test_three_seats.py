"""Three people on one market, each with his own screen, and one journal for them all."""

import pytest

from floor.basics.errors import InputError
from floor.basics.events import Trade
from floor.basics.times import MINUTE, SECOND
from floor.exchange.language.records import to_record
from floor.exchange.language.script import parse_script
from floor.exchange.language.statements import AutoQuote, Begin, RemoveSeat, SetCrowd
from floor.simulation.seats.seat import Seat
from floor.teaching.playback.runner import replay
from tests.seats.classroom import CALL, market_after, screen_of, send

INSTRUCTION = 'instruct BOB buy 10 50C @ 2.10 id=k1 "A customer"\n'


@pytest.fixture
def market():
    return market_after()


@pytest.fixture
def screens(market):
    return [screen_of(market, member) for member in ("SPEC", "ANN", "BOB")]


def play(market, lines):
    for _, statement in parse_script(lines).lines:
        market.submit(statement)


def test_each_has_his_own_inbox_timers_and_positions(market, screens):
    specialist, maker, broker = screens
    play(market, INSTRUCTION)
    assert ["k1" in screen.text() for screen in screens] == [False, False, True]

    broker.keys("e")
    assert "display k1" in specialist.panel("timers")
    assert "k1" not in maker.text()
    assert "No clock is running" in broker.panel("timers")

    specialist.keys("d")
    assert "exposure k1" in broker.panel("timers")
    maker.command("sell 4 50C @ 2.10")
    assert [screen.state.view.own.position(CALL) for screen in screens] == [0, -4, 4]


def test_each_has_his_own_focus_size_and_dialogs(screens):
    specialist, maker, broker = screens
    specialist.keys("2")
    maker.keys("]", "?")
    seen = [(screen.state.focus, screen.state.size, len(screen.state.dialogs)) for screen in screens]
    assert seen == [("timers", 10, 0), ("ladder", 20, 1), ("ladder", 10, 0)]
    assert not maker.state.reading
    assert "PAUSED" not in maker.panel("status") + broker.panel("status")


def test_a_violation_is_told_to_its_own_seat_alone(market, screens):
    screens[2].command("buy 10 50C @ 2.10")
    market.advance_to(market.exchange.now + 31 * SECOND)
    told = ["Violation:" in screen.run_for(0.1).panel("coach") for screen in screens]
    assert told == [True, False, False]


def test_one_journal_replays_all_three_with_a_crowd(market, screens):
    specialist, maker, broker = screens
    market.submit(SetCrowd("busy", 3))
    maker.state.send(AutoQuote(True, width=2, size=7))
    for _ in range(20):
        market.advance_to(market.exchange.now + 3 * SECOND)
        broker.keys("e")
        specialist.keys("d")
    market.close()

    again = replay(parse_script(market.journal.text))
    assert list(map(to_record, again.log)) == list(map(to_record, market.log))
    assert again.state.seating.seats == market.state.seating.seats
    for screen in screens:
        view = screen.state.view
        assert view.own.account.holdings
        assert Seat.in_class(again, view.member).view.own.account == view.own.account
    assert [screen.state.view.own.auto_quote.on for screen in screens] == [False, True, False]


def test_each_is_graded_on_his_own_attempt_at_a_task(market, screens):
    task = parse_script('seat SPEC\ntask "Trade"\ngoal trade\nfor 1m\nhint "Buy"').tasks[0]
    market.submit(task)
    market.submit(Begin(1))
    specialist, maker, broker = (screen.state.seat for screen in screens)
    assert maker.hint() == "Buy"
    specialist.give_up()
    send(broker, "buy 1 50C")
    market.advance_to(market.exchange.now + 2 * MINUTE)
    assert [seat.view.playback.drill_points for seat in (specialist, maker, broker)] == [0, 95, 100]


def test_two_people_may_use_one_id_and_each_cancels_his_own(market):
    maker, broker = Seat.in_class(market, "ANN"), Seat.in_class(market, "BOB")
    for seat in (maker, broker):
        send(seat, "buy 1 50C @ 1.50 id=mine")
    send(maker, "cancel mine")
    assert list(market.exchange.orders) == ["bob:mine"]


def test_ids_do_not_count_other_peoples_orders(market):
    play(market, "CORE buy 1 50C @ 1.00\n" * 5)
    broker = Seat.in_class(market, "BOB")
    assert [send(broker, "buy 1 50C @ 1.50")[0].order for _ in range(2)] == ["bob:1", "bob:2"]


@pytest.mark.parametrize(
    "line",
    [
        "CORE buy 1 50C", "halt", "wait 1s", "set tick penny", "seat SPEC", "add-seat CORE", "remove-seat SPEC",
        "crowd fast", 'say "hello"', "auto-quote on seat=SPEC", "decline k1", "member EVE broker", "give-up",
    ],
)  # fmt: skip
def test_a_classmate_acts_only_as_his_member(market, screens, line):
    play(market, INSTRUCTION)
    journal = market.journal.text
    with pytest.raises(InputError):
        send(screens[1].state.seat, line)
    assert market.journal.text == journal


@pytest.mark.parametrize("key", ["p", ".", ">", "r", "R", "t"])
def test_a_classmate_cannot_touch_the_clock(market, screens, key):
    before = market.exchange.now, market.clock.paused, market.clock.speed, market.journal.text
    maker = screens[1].keys(key, "enter").run_for(1)
    assert (market.exchange.now, market.clock.paused, market.clock.speed, market.journal.text) == before
    assert maker.state.dialogs == []


def test_a_removed_seat_goes_back_to_the_crowd_and_can_be_taken_again(market):
    maker = Seat.in_class(market, "ANN")
    send(maker, "buy 3 50C")
    market.submit(RemoveSeat("ANN"))
    with pytest.raises(InputError, match="removed"):
        send(maker, "buy 1 50C")
    back = Seat.in_class(market, "ANN")
    assert [event.qty for event in back.view.events.own if isinstance(event, Trade)] == [3]
    assert len(market.state.seating.seats) == 2
