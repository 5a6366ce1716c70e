"""Names against legs, both ways: each strategy built by its definition gets its name, and nothing else does."""

import datetime
from itertools import combinations, permutations, product
from math import gcd

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floor.analysis.ticket.naming import Part, strategy_name
from floor.basics.prices import DOLLAR
from floor.basics.series import option, parse_series, stock

STRIKES = (40, 45, 50, 55, 65)
SIZES = (1, 2, 3)
# In order of settlement. The first two are the opening and the close of one day.
EXPIRIES = (
    ("SPX", datetime.date(2026, 9, 18)),
    ("SPXW", datetime.date(2026, 9, 18)),
    ("SPX", datetime.date(2026, 10, 16)),
)
STOCK = stock("SPX")
RIGHTS = {"C": "call", "P": "put"}
WAYS = {1: "long", -1: "short"}


def leg(qty, expiry, right, strike):
    return Part(option(*expiry, right, strike * DOLLAR), qty)


def broken(strikes):
    return "broken-wing " if strikes[1] - strikes[0] != strikes[-1] - strikes[-2] else ""


def of_one_right(expiry, right, way):
    def legs(sizes, strikes):
        return [leg(way * size, expiry, right, strike) for size, strike in zip(sizes, strikes, strict=True)]

    word = RIGHTS[right]
    for strikes in combinations(STRIKES, 2):
        yield f"{'bull' if way > 0 else 'bear'} {word} vertical", legs((1, -1), strikes)
        outwards = strikes if right == "C" else strikes[::-1]
        for few, many in combinations(SIZES, 2):
            yield f"{few}×{many} {word} {'ratio spread' if way > 0 else 'backspread'}", legs((few, -many), outwards)
    for strikes in combinations(STRIKES, 3):
        yield f"{WAYS[way]} {word} {broken(strikes)}butterfly", legs((1, -2, 1), strikes)
        for sizes in ((1, -3, 2), (2, -3, 1)):
            yield f"{WAYS[way]} {word} unbalanced butterfly", legs(sizes, strikes)
    for strikes in combinations(STRIKES, 4):
        yield f"{WAYS[way]} {word} {broken(strikes)}condor", legs((1, -1, -1, 1), strikes)
        for a, b, c, d in product(SIZES, repeat=4):
            if a + d == b + c and len({a, b, c, d}) > 1:
                yield f"{WAYS[way]} {word} unbalanced condor", legs((a, -b, -c, d), strikes)


def of_both_rights(expiry, way):
    def call(size, strike):
        return leg(way * size, expiry, "C", strike)

    def put(size, strike):
        return leg(way * size, expiry, "P", strike)

    word, shares = WAYS[way], Part(STOCK, way * 100)
    for strike in STRIKES:
        yield f"{word} straddle", [call(1, strike), put(1, strike)]
        yield f"{word} synthetic stock", [call(1, strike), put(-1, strike)]
        yield "covered call" if way > 0 else "protective call", [shares, call(-1, strike)]
        yield "protective put" if way > 0 else "covered put", [shares, put(1, strike)]
        yield "conversion" if way > 0 else "reversal", [shares, call(-1, strike), put(1, strike)]
    for low, high in combinations(STRIKES, 2):
        yield f"{word} strangle", [put(1, low), call(1, high)]
        yield f"{word} guts", [call(1, low), put(1, high)]
        yield f"{word} risk reversal", [put(-1, low), call(1, high)]
        yield f"{word} box", [call(1, low), call(-1, high), put(-1, low), put(1, high)]
        yield f"{word} collar", [shares, put(1, low), call(-1, high)]
    for a, b, c in combinations(STRIKES, 3):
        yield f"{word} {broken((a, b, c))}iron butterfly", [put(-1, a), put(1, b), call(1, b), call(-1, c)]
    for a, b, c, d in combinations(STRIKES, 4):
        yield f"{word} {broken((a, b, c, d))}iron condor", [put(-1, a), put(1, b), call(1, c), call(-1, d)]


def of_two_expiries(near, far, way):
    def time_spread(right, far_strike, near_strike):
        return [leg(way, far, right, far_strike), leg(-way, near, right, near_strike)]

    for right, a, b in product(RIGHTS, STRIKES, STRIKES):
        yield f"{WAYS[way]} {RIGHTS[right]} {'calendar' if a == b else 'diagonal'}", time_spread(right, a, b)
    for a, b, c, d in product(STRIKES, repeat=4):
        kind = "calendar" if (a, c) == (b, d) else "diagonal"
        yield f"{WAYS[way]} double {kind}", time_spread("C", a, b) + time_spread("P", c, d)
    for right, (a, b), (c, d) in product(RIGHTS, combinations(STRIKES, 2), combinations(STRIKES, 2)):
        opened = [leg(way, far, right, a), leg(-way, far, right, b)]
        closed = [leg(-way, near, right, c), leg(way, near, right, d)]
        yield f"{RIGHTS[right]} vertical roll", opened + closed


def definitions():
    for way in WAYS:
        for expiry in EXPIRIES:
            yield from of_one_right(expiry, "C", way)
            yield from of_one_right(expiry, "P", way)
            yield from of_both_rights(expiry, way)
        for near, far in combinations(EXPIRIES, 2):
            yield from of_two_expiries(near, far, way)


def one_unit(parts):
    units = gcd(*(part.qty for part in parts))
    return tuple(sorted((part.series.name, part.qty // units) for part in parts))


DEFINITIONS = list(definitions())
NAME_OF = {one_unit(parts): name for name, parts in DEFINITIONS}
EXAMPLES_OF = {}
for defined_name, defined_parts in DEFINITIONS:
    EXAMPLES_OF.setdefault(defined_name, []).append(defined_parts)

QUANTITIES = st.sampled_from([-3, -2, -1, 1, 2, 3])
OPTION_LEGS = st.builds(leg, QUANTITIES, st.sampled_from(EXPIRIES), st.sampled_from("CP"), st.sampled_from(STRIKES))
ANY_LEG = OPTION_LEGS | QUANTITIES.map(lambda lots: Part(STOCK, 100 * lots))
KNOWN = st.sampled_from(sorted(EXAMPLES_OF)).flatmap(lambda name: st.sampled_from(EXAMPLES_OF[name]))


@st.composite
def near_misses(draw):
    """A known strategy with the size or the series of one leg changed."""
    parts = list(draw(KNOWN))
    place = draw(st.integers(0, len(parts) - 1))
    old, new = parts[place], draw(OPTION_LEGS)
    changes = [Part(old.series, -old.qty)]
    if old.series.right:
        changes += [Part(old.series, new.qty), Part(new.series, old.qty)]
    parts[place] = draw(st.sampled_from(changes))
    return parts


def test_every_definition_gets_its_name():
    assert [(name, parts) for name, parts in DEFINITIONS if strategy_name(parts) != name] == []


@given(KNOWN, st.integers(1, 500))
def test_a_name_depends_on_neither_the_size_nor_the_order_of_the_legs(parts, units):
    scaled = [Part(series, qty * units) for series, qty in parts]
    assert {strategy_name(order) for order in permutations(scaled)} == {NAME_OF[one_unit(parts)]}


@settings(max_examples=1_500)
@given(near_misses() | st.lists(ANY_LEG, min_size=2, max_size=4))
def test_legs_get_a_name_only_if_they_meet_its_definition(parts):
    assert strategy_name(parts) == NAME_OF.get(one_unit(parts), f"custom, {len(parts)} legs")


@pytest.mark.parametrize("other", ["ABC041015C55", "XYZ7041015C55", "XYZ1041015C55", "XYZ041015C50"])
def test_unlike_contracts_make_no_vertical(other):
    assert strategy_name([Part(parse_series("XYZ041015C50"), 1), Part(parse_series(other), -1)]) == "custom, 2 legs"
