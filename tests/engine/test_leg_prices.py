from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from floor.basics.prices import DOLLAR, NICKEL, step
from floor.exchange.engine.leg_prices import LegRange, split_net


@st.composite
def leg_ranges(draw):
    bid = step(3 * DOLLAR, draw(st.integers(-6, 3)), "standard")
    ask = step(bid, draw(st.integers(-1, 5)), "standard")
    return LegRange(draw(st.sampled_from((1, -1, 2, -2, 3, -3))), bid, ask, "standard")


def by_preference(leg):
    prices = [price for count in range(6) if (price := step(leg.bid, count, leg.ticks)) <= leg.ask]
    return sorted(prices, key=lambda price: (abs(2 * price - leg.bid - leg.ask), price))


@given(st.lists(leg_ranges(), min_size=2, max_size=4))
def test_the_split_is_the_first_that_trying_every_set_of_prices_finds(legs):
    first = {}
    for prices in product(*map(by_preference, legs)):
        first.setdefault(sum(leg.weight * price for leg, price in zip(legs, prices, strict=True)), list(prices))
    for net in range(min(first, default=0) - NICKEL, max(first, default=0) + 2 * NICKEL, NICKEL):
        assert split_net(net, legs) == first.get(net)
