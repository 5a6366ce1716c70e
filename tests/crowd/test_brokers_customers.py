"""Who gives a seated broker instructions in a timed world, and who takes the other side of their orders."""

from collections import Counter
from itertools import combinations

from floor.api import LiveFloor, NewOrder, Replace
from floor.basics.prices import PENNY
from floor.basics.times import SECOND


def test_instructions_come_in_rounds_and_never_overlap_in_one_series_and_side():
    floor, given = LiveFloor("nasdaq", seat="broker", seed=3, minutes=5), {}
    while not floor.closed:
        floor.send("wait 1s")
        for instruction in floor.instructions:
            given.setdefault(instruction.id, (floor.now, instruction))
    kinds = Counter(instruction.note.split()[0] for _, instruction in given.values())
    assert kinds["Urgent:"] >= 3
    assert kinds["A"] >= 2
    assert all(bool(one.waiting_cost) == one.note.startswith("Urgent") for _, one in given.values())
    for (_, earlier), (came, later) in combinations(given.values(), 2):
        assert (earlier.series, earlier.side) != (later.series, later.side) or came + SECOND >= earlier.until


def bought_below_the_mark(shares, ticks_short):
    """Keep a customer's bid of one size short of the mark, and count what it buys before the mark passes it."""
    floor, price, held, bought = LiveFloor("nasdaq", seat="broker", seed=3, minutes=5), 0, 0, 0
    for second in range(120):
        floor.send("wait 1s")
        mark = floor._view.world.mark("XYZ").price
        bought += (floor.position("XYZ") - held) * (price < mark)
        price = min((mark // PENNY - ticks_short) * PENNY, floor.market("XYZ").ask - PENNY)
        if not floor.orders:
            floor.send(NewOrder(floor.member, "buy", shares, "XYZ", price, f"b{second}"))
        elif (floor.orders[0].price, floor.orders[0].qty) != (price, shares):
            floor.send(Replace(floor.member, floor.orders[0].id, shares, price))
        held = floor.position("XYZ")
    return bought


def test_a_bid_is_filled_more_slowly_if_it_is_further_from_the_mark_or_shows_a_blocks_size():
    usual = bought_below_the_mark(2_000, 0)
    assert bought_below_the_mark(2_000, 2) < usual / 2
    assert bought_below_the_mark(6_000, 0) < usual / 2
