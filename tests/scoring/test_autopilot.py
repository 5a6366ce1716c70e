"""The autopilot plays as a person could, and gives way to him."""

from itertools import pairwise

import pytest

from floor.basics.commands import Display, Execute, Ship, Wait
from floor.basics.errors import InputError
from floor.basics.events import Displayed, Held, Rejected, Violation
from floor.basics.roles import ROLES
from floor.basics.times import SECOND
from floor.exchange.language.narration import actions_named
from floor.exchange.language.parser import parse_line
from floor.simulation.autopilot import Autopilot, PilotedSeat
from floor.simulation.market.journal import Journal
from floor.simulation.seats.seat import Seat
from keymaps.actions import ACTIONS
from tests.crowd.days import day, logged, play
from tests.scoring.floors import ScoredFloor
from tests.screens.driver import live_state


def test_it_takes_a_second_to_react_and_acts_at_most_once_a_second():
    market = day("composite", "specialist", "busy", journal=Journal())
    seat = PilotedSeat(market)
    seat.submit(Wait(120 * SECOND))
    times = sorted({sent.time for sent in market.history.inputs if sent.time > market.start.time})
    assert len(times) > 20
    assert all(later - earlier >= SECOND for earlier, later in pairwise(times))
    held_at = {event.order: event.at for event in logged(market, Held)}
    waits = [event.at - held_at[event.order] for event in logged(market, Displayed) if event.order in held_at]
    assert min(waits) >= SECOND
    assert [event for event in logged(market, Violation | Rejected) if event.member == "SPEC"] == []


def test_it_refuses_a_view_of_the_whole_book():
    with pytest.raises(ValueError, match="its own member"):
        Autopilot(Seat.solo(day("ise", "maker")))


def test_the_person_takes_over_and_the_journal_still_says_who_played():
    seat = live_state("--autopilot").seat
    for _ in range(100):
        seat.tick(100)
    assert any(isinstance(statement, Display) for statement in seat.inputs())
    with pytest.raises(InputError, match="the autopilot has this seat"):
        seat.submit(parse_line("auto-quote off"))

    seat.take_controls()
    sent_so_far = len(seat.inputs())
    seat.submit(Wait(30 * SECOND))
    assert len(seat.inputs()) == sent_so_far
    assert (seat.view.operator, seat.view.own.score.by_autopilot) == ("person", True)
    seat.rewind(seat.view.history.start)
    assert "played-by autopilot" in seat.journal_text()


@pytest.mark.parametrize(("venue", "role"), [("phlx", role) for role in ROLES] + [("nasdaq", "maker")])
def test_advice_names_real_keys_and_is_the_same_in_either_view(venue, role):
    market = day(venue, role, "busy")
    whole, own = Seat.solo(market).view, Seat.solo(market, "own").view
    named = set()
    for _ in range(50):
        play(market, 2)
        assert whole.all_advice == own.all_advice
        named |= {action for advice in own.all_advice for action in actions_named(advice.text)}
    assert set() < named <= set(ACTIONS)


def test_an_order_whose_clock_is_nearly_out_goes_before_other_urgent_advice():
    floor = ScoredFloor("SPEC", "ACME buy 5 50C @ 2.05 id=waiting\nSPEC quote 50C - / -", venue="amex")
    assert floor.run_for(24).view.advice.topic == "quote"
    assert floor.run_for(1).view.advice.topic == "order waiting"


@pytest.mark.parametrize(("limit", "advised"), [(250, Execute), (60, Ship)])
def test_a_specialist_is_not_told_to_take_an_order_that_leaves_him_a_large_position(limit, advised):
    lines = f"set position-limit {limit}\naway 50C 2.00 / 2.15\nACME buy 40 50C id=routed"
    floor = ScoredFloor("SPEC", lines, venue="amex").run_for(1)
    (command,) = next(piece for piece in floor.view.all_advice if piece.topic == "order routed").commands
    assert isinstance(command, advised)
