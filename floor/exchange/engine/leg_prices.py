"""Splitting a net price among the legs of a trade between two complex orders."""

import heapq
from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

from floor.basics.prices import Price, Ticks, round_down, round_up, tick_at


class LegRange(NamedTuple):
    """The prices at which one leg may trade, for the search that splits a net price among the legs."""

    weight: int
    """The leg's ratio, negative if it is sold."""
    bid: Price
    ask: Price
    ticks: Ticks


def split_net(net: Price, legs: Sequence[LegRange]) -> list[Price] | None:
    """Leg prices, each on tick and within its market, that add up to `net`.

    Where several sets do, each leg in turn takes the price nearest its midpoint, then the lower.
    """
    dead_ends: set[tuple[int, Price]] = set()

    def search(index: int, left: Price) -> list[Price] | None:
        if index == len(legs):
            return None if left else []
        grain = gcd(*(leg.weight * tick_at(leg.bid, leg.ticks) for leg in legs[index:]))
        if left % grain or (index, left) in dead_ends:
            return None
        for price in _choices(legs[index], left, legs[index + 1 :]):
            rest = search(index + 1, left - legs[index].weight * price)
            if rest is not None:
                return [price, *rest]
        dead_ends.add((index, left))
        return None

    return search(0, net) if all(leg.bid <= leg.ask for leg in legs) else None


def _choices(leg: LegRange, left: Price, later: Sequence[LegRange]) -> Iterator[Price]:
    """A leg's prices in order of preference, leaving out those that the later legs could not balance."""
    least = sum(min(other.weight * other.bid, other.weight * other.ask) for other in later)
    most = sum(max(other.weight * other.bid, other.weight * other.ask) for other in later)
    ends = sorted(((left - most) // leg.weight, (left - least) // leg.weight))
    low, high = max(leg.bid, ends[0]), min(leg.ask, ends[1] + 1)
    twice_mid = leg.bid + leg.ask

    def downwards() -> Iterator[Price]:
        price = round_down(min(high, twice_mid // 2), leg.ticks)
        while price >= low:
            yield price
            price = round_down(price - 1, leg.ticks)

    def upwards() -> Iterator[Price]:
        price = round_up(max(low, twice_mid // 2 + 1), leg.ticks)
        while price <= high:
            yield price
            price = round_up(price + 1, leg.ticks)

    return heapq.merge(downwards(), upwards(), key=lambda price: (abs(2 * price - twice_mid), price))
