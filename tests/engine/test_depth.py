"""An order that joins or leaves a deep price level costs no more than at a shallow one. Steps are counted, not time."""

import sys

import pytest

from floor.api import Cancel, Floor, NewOrder
from floor.basics.flags import SHOW
from floor.basics.orders import NO_TERMS, Terms
from floor.basics.prices import DOLLAR


def steps_taken(work):
    """How many lines of Python it runs."""
    steps = 0

    def count(frame, event, argument):
        nonlocal steps
        steps += 1
        return count

    before = sys.gettrace()
    sys.settrace(count)
    try:
        work()
    finally:
        sys.settrace(before)
    return steps


@pytest.mark.parametrize(
    ("venue", "series", "terms"),
    [
        ("nasdaq", "XYZ", NO_TERMS),
        ("nasdaq", "XYZ", NO_TERMS.with_flag(SHOW, 100)),
        ("amex", "XYZ041015C50", NO_TERMS),
        ("plain", "XYZ041015C50", Terms(stop=2 * DOLLAR)),
    ],
)
def test_joining_and_leaving_a_level(venue, series, terms):
    def cost_at(depth):
        floor = Floor(venue)
        floor.send(f"list {series}\nmember A broker\nopen\nA buy 200 {series} @ 1.10 id=front")
        floor.send("member S specialist\nS display front" if venue == "amex" else "")
        for _ in range(depth):
            floor.send(NewOrder("A", "buy", 200, series, DOLLAR, None, terms))
        floor.send("A cancel front")
        commands = NewOrder("A", "buy", 200, series, DOLLAR, "last", terms), Cancel("A", "last")
        assert floor.market(series).bid_size == (0 if terms.stop else depth * (terms.value(SHOW) or 200))
        return steps_taken(lambda: list(map(floor.send, commands)))

    assert cost_at(400) < 1.5 * cost_at(40)
