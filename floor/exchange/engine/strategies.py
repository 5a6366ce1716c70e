"""Complex orders, and the book that each strategy has."""

from bisect import insort
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from floor.basics.orders import SIGN, ComplexFacts, Leg, Terms, lowest_terms
from floor.basics.prices import Price
from floor.basics.series import CONTRACT_SIZE
from floor.exchange.engine.book import Order
from floor.exchange.engine.custody import KeptOrder
from floor.exchange.engine.register import Member

Shape: TypeAlias = tuple[tuple[str, int], ...]
"""A strategy's series and signed ratios, with the first positive, so it is the same however the legs were written."""


class LegOrder(Order):
    """One leg of a complex order. It carries that order's id, and never rests in a book."""

    __slots__ = ()


class ComplexOrder(KeptOrder):
    """One order in several series. Each of `legs` is a `LegOrder`.

    A leg in the underlying is kept apart, as `stock`. Where there is a price for each leg, the stock's comes last.
    """

    noun = "a complex order"

    def __init__(
        self, order_id: str, member: Member, legs: list[Order], stock: Leg | None, net: Price, terms: Terms, seq: int
    ) -> None:
        self.id = order_id
        self.member = member
        self.net = net  # the most that the sender pays for a unit, or if negative the least that they receive
        self.terms = terms
        self.seq = seq
        self.was_blocked = False

        options = tuple(Leg(leg.own.side, leg.qty, leg.own.book.name) for leg in legs)
        self.written = (stock, *options) if stock else options
        self.legs = sorted(legs, key=lambda leg: leg.own.book.name)
        self.stock = stock
        hundreds = stock.qty // CONTRACT_SIZE if stock else 0
        self.open, ratios = lowest_terms([*(leg.qty for leg in self.legs), hundreds])
        self.ratios = ratios[:-1]
        self.stock_ratio = ratios[-1]  # hundreds of shares in one unit

        self.weights = [(leg.own.book.name, ratio * leg.own.sign) for leg, ratio in self.parts()]
        """Every leg's name, the stock's too, with its ratio: negative if it is sold."""
        if stock:
            self.weights.append((stock.series, self.stock_ratio * SIGN[stock.side]))
        self.sign = self.legs[0].own.sign  # 1 buys the strategy and -1 sells it
        self.shape: Shape = tuple((name, weight * self.sign) for name, weight in self.weights)

    def parts(self) -> Iterator[tuple[Order, int]]:
        """Each option leg with its ratio."""
        return zip(self.legs, self.ratios, strict=True)

    def legs_for(self, units: int) -> tuple[Leg, ...]:
        """The legs of the same strategy in another size."""
        options = tuple(Leg(leg.own.side, units * ratio, leg.own.book.name) for leg, ratio in self.parts())
        if self.stock is None:
            return options
        return Leg(self.stock.side, units * self.stock_ratio * CONTRACT_SIZE, self.stock.series), *options

    def cost(self, prices: Sequence[Price]) -> Price:
        """What the sender pays for one unit at these leg prices."""
        return sum(price * weight for (_, weight), price in zip(self.weights, prices, strict=True))

    def facts(self) -> ComplexFacts:
        return ComplexFacts(self.id, self.member.name, self.open, self.net)


@dataclass(eq=False)
class Strategy:
    """The resting complex orders that have the same legs in the same ratio."""

    shape: Shape
    queues: dict[int, list[ComplexOrder]] = field(default_factory=lambda: {1: [], -1: []})
    """The buyers (at 1) and the sellers (at -1), each in order of net price and then time."""


class StrategyBooks:
    """Every resting complex order, by id and by strategy. The complex-order rule keeps it up to date."""

    def __init__(self) -> None:
        self.orders: dict[str, ComplexOrder] = {}
        self.by_shape: dict[Shape, Strategy] = {}
        self._by_series: dict[str, dict[Strategy, None]] = {}

    def with_a_leg_in(self, name: str) -> Iterable[Strategy]:
        """The strategies that have a leg in a series or an underlying."""
        return self._by_series.get(name, ())

    def facing(self, order: ComplexOrder) -> list[ComplexOrder]:
        strategy = self.by_shape.get(order.shape)
        return strategy.queues[-order.sign] if strategy else []

    def add(self, order: ComplexOrder) -> None:
        self.orders[order.id] = order
        strategy = self.by_shape.setdefault(order.shape, Strategy(order.shape))
        for name, _ in order.shape:
            self._by_series.setdefault(name, {})[strategy] = None
        insort(strategy.queues[order.sign], order, key=lambda one: (-one.net, one.seq))

    def remove(self, order: ComplexOrder) -> None:
        if self.orders.pop(order.id, None) is None:
            return
        strategy = self.by_shape[order.shape]
        strategy.queues[order.sign].remove(order)
        if not any(strategy.queues.values()):
            del self.by_shape[order.shape]
            for name, _ in order.shape:
                del self._by_series[name][strategy]
