"""One module decides what a member sees, a front end holds only a seat, and a role brings its own advice and keys."""

import gc
import re
from types import FunctionType, ModuleType

import pytest

from floor.basics.roles import ROLES, part_of
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language.narration import actions_named
from floor.hosting.classroom.classroom import Classroom
from floor.simulation.market.market import Market
from floor.simulation.market.state import MarketState
from floor.simulation.seats import viewpoint
from floor.simulation.seats.seat import Seat
from floor.simulation.seats.view import SeatView
from floor.simulation.seats.visibility import Visibility
from keymaps.actions import ACTIONS
from tests.screens.driver import Screen, class_state, lesson_state, live_state
from tests.seats.classroom import CALL, market_after, send
from tests.seats.test_own_view import UNSEEN

BUSY = f"""{UNSEEN}
CORE buy 2 50C @ 2.20
CORE buy 100 XYZ @ 49.00 firm id=hedge
CORE sell 7 50C @ 2.15 id=on-a-clock
"""


def all_that_is_read(member, scope):
    seat = Seat.solo(market_after(f"seat {member}\n{BUSY}"), scope)
    books, orders = seat.view.books, seat.view.orders
    parts = (
        [list(books.levels(CALL, side)) for side in ("buy", "sell")],
        [books.off_book_orders(name) for name in (CALL, "XYZ")],
        books.best_prices(CALL),
        books.leading_prices(CALL),
        orders.ids(),
        orders.inbox(),
        orders.complex_book(),
        seat.view.work.timers(),
        seat.view.events.all,
        seat.reports(),
    )
    return re.sub(r" at 0x\w+", "", repr(parts))


@pytest.mark.parametrize("member", ["SPEC", "ANN", "BOB"])
@pytest.mark.parametrize(("asked", "given"), [("own", "whole"), ("whole", "own")])
def test_a_seat_shows_whatever_its_visibility_decides(monkeypatch, member, asked, given):
    """Code that looked at the scope for itself would disagree with a `Visibility` of the other scope."""
    expected = all_that_is_read(member, given)
    assert all_that_is_read(member, asked) != expected
    monkeypatch.setattr(
        viewpoint, "Visibility", lambda exchange, name, _, runs: Visibility(exchange, name, given, runs)
    )
    assert all_that_is_read(member, asked) == expected


def held_beside_the_seat(screen):
    """Every object that a screen can reach without going through its seat or the seat's view."""
    found, waiting = {}, [screen]
    while waiting:
        one = waiting.pop()
        if id(one) not in found and not isinstance(one, Seat | SeatView | type | ModuleType):
            found[id(one)] = one
            waiting += (one.__closure__ or ()) if isinstance(one, FunctionType) else gc.get_referents(one)
    return found.values()


@pytest.mark.parametrize("keys", ["", "c", "m", "v", "w", ":"])
@pytest.mark.parametrize(
    "start",
    [
        lambda: live_state("--venue", "ise"),
        lambda: lesson_state("exam-maker"),
        lambda: class_state("ANN", market_after()),
    ],
    ids=["live", "lesson", "class"],
)
def test_a_screen_reaches_its_market_only_through_its_seat(start, keys):
    screen = Screen(start())
    screen.keys(*keys).text()
    held = held_beside_the_seat(screen)
    assert any(one is screen.state for one in held)
    assert [type(one) for one in held if isinstance(one, Market | MarketState | Exchange | Classroom)] == []


@pytest.mark.parametrize("role", ROLES)
def test_a_role_has_advice_and_names_only_real_actions(role):
    screen = part_of(role, "screen").SCREEN
    texts = [*screen.help, screen.prompts.when_idle, screen.prompts.when_auto_quoting]
    named = {action for text in texts for action in actions_named(text)}
    named |= {action for actions, _ in screen.prompts.keys for action in actions.split()}
    assert named | set(screen.unused_actions) <= set(ACTIONS)
    seat = live_state("--seat", role).seat
    send(seat, "wait 5s")
    assert seat.view.all_advice[-1].topic == "wait"
