"""How a complex order trades with the leg markets or an opposite order: a house rule modelled on ISE Rule 722(b)."""

from dataclasses import dataclass, field
from typing import Final

from floor.basics.clauses import Clause
from floor.basics.prices import Price, complex_ticks
from floor.basics.why import Phrase, Why, say
from floor.exchange.engine.book import BookSide, Level, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.leg_prices import LegRange, split_net
from floor.exchange.engine.strategies import ComplexOrder
from floor.exchange.rules.underlying import stock_price

LEGS: Final = Clause(
    "ise-722-legs",
    "Against the leg markets",
    None,
    says="A complex order trades with the displayed markets of its legs, in whole units and in ratio, whenever their "
    "best prices add up to its net price or better. No leg trades while automatic execution is off, past a held "
    "order or a better away market, or with an order under exposure. On the Amex, unless broker-dealer-match is on, "
    "only a customer's leg trades at a price where an order is booked. This is our own rule, after ISE Rule 722(b).",
)
BOOK: Final = Clause(
    "ise-722-book",
    "Against a complex order",
    None,
    says="Opposite complex orders trade at the earlier one's net price, unless the leg markets are as good. Each leg "
    "prints on its own tick within its displayed market, as near the midpoint as the net price allows. This is our "
    "own rule, after ISE Rule 722(b).",
)


@dataclass
class Step:
    """Some units that trade at one net price, with the leg markets or with the opposite order `other`."""

    units: int
    prices: list[Price]
    other: ComplexOrder | None = None


@dataclass
class Plan:
    """The trades that a complex order would make now, and what keeps it from more."""

    steps: list[Step] = field(default_factory=list)
    blocked: Why | None = None
    waiting: Why | None = None
    """Why the leg markets give no more."""


class _LegMarket:
    """The side facing one leg, as the steps planned so far would leave it."""

    def __init__(self, leg: Order, ratio: int) -> None:
        self.leg, self.ratio = leg, ratio
        self._levels = iter(leg.own.opposite)
        self._advance()

    def _advance(self) -> None:
        self.level: Level | None = next(self._levels, None)
        self.size = self.level.size if self.level else 0

    def take(self, units: int) -> None:
        self.size -= units * self.ratio
        if not self.size:
            self._advance()

    def at_best(self, exchange: Exchange) -> dict[BookSide, list[Order]]:
        """The orders and quotes that would be left at the best bid and at the best offer."""
        own, level = self.leg.own, self.level
        assert own.best
        assert level
        gone = dict(exchange.matcher.allocate(list(level.queue), level.size - self.size, self.leg).shares)
        return {own: list(own.best.queue), own.opposite: [one for one in level.queue if gone.get(one) != one.open]}

    def obstacle(self, exchange: Exchange) -> Phrase | None:
        """Why this leg cannot trade even one unit, or None if it can."""
        facing, level = self.leg.own.opposite, self.level
        if level is None:
            return say("{leg.series} has no {leg.facing}", leg=self.leg)
        if self.size < self.ratio:
            return say("the {leg.facing} in {leg.series} is too small for one unit", leg=self.leg)
        if facing.held.best and not facing.better(level.price, facing.held.best_price):
            return say("a held order is first in {leg.series}", leg=self.leg)
        if facing.better(facing.away, level.price):
            return say("the away {leg.facing} in {leg.series} is better", leg=self.leg)
        if exchange.hooks.protects and any(exchange.is_protected(order, self.leg) for order in level.queue):
            return say("an order in {leg.series} is still under exposure", leg=self.leg)
        return next(filter(None, (rule.keeps_leg_off(self.leg, level) for rule in exchange.hooks.keeps_leg_off)), None)


def plan(exchange: Exchange, order: ComplexOrder) -> Plan:
    """The trades that `order` would make now, best net price first. Planning changes nothing."""
    if exchange.phase != "trading":
        return Plan(waiting=LEGS.because("{order} waits for the opening.", brief="the market is not open", order=order))
    result = Plan()
    markets = [_LegMarket(leg, ratio) for leg, ratio in order.parts()]
    opposite = {
        other: other.open
        for other in exchange.strategies.facing(order)
        if other.seq < order.seq and other.net + order.net >= 0 and order.stock is None
    }
    left = order.open
    while left:
        legs = _from_legs(exchange, order, markets, result)
        step = _from_book(exchange, order, markets, opposite, legs, result) or legs
        if step is None:
            break
        step.units = min(step.units, left)
        if step.other:
            opposite[step.other] -= step.units
        else:
            for market in markets:
                market.take(step.units)
        result.steps.append(step)
        left -= step.units
    return result


def _from_legs(exchange: Exchange, order: ComplexOrder, markets: list[_LegMarket], result: Plan) -> Step | None:
    prices = with_stock_price(exchange, order, [market.level.price for market in markets if market.level])
    all_priced = len(prices) == len(order.weights)
    barred = next(filter(None, (rule.keeps_off_legs(order) for rule in exchange.hooks.keeps_off_legs)), None)
    if barred:
        obstacle: Phrase | None = barred
    elif all_priced and (cost := order.cost(prices)) > order.net:
        obstacle = say("the legs are {gap:price} away", gap=cost - order.net)
    elif exchange.outage(order.legs[0].own.book):
        obstacle = say("automatic execution is off")
    elif order.stock and stock_price(exchange, order.stock.series, order.stock.side) is None:
        obstacle = say("{symbol} is not quoted on the side that it needs", symbol=order.stock.series)
    else:
        obstacle = next(filter(None, (market.obstacle(exchange) for market in markets)), None)
    if obstacle is None:
        return Step(min(market.size // market.ratio for market in markets), prices)
    cannot = "can trade no further" if result.steps else "cannot trade"
    story = "{order} {cannot} with the leg markets: {obstacle}."
    working = arithmetic(order, prices) if all_priced else ()
    result.waiting = LEGS.because(
        story, brief="{obstacle}", working=working, order=order, cannot=cannot, obstacle=obstacle
    )
    return None


def with_stock_price(exchange: Exchange, order: ComplexOrder, option_prices: list[Price]) -> list[Price]:
    """The option legs' prices and then the stock leg's, if there is one and it is quoted."""
    if order.stock is None:
        return option_prices
    price = stock_price(exchange, order.stock.series, order.stock.side)
    return option_prices if price is None else [*option_prices, price]


def arithmetic(order: ComplexOrder, prices: list[Price]) -> tuple[Phrase, ...]:
    """The working that shows what each leg of one unit comes to at these prices."""
    story = "{side} {ratio} × {what} at {price:price} = {amount:price}"
    working = []
    for (name, weight), price in zip(order.weights, prices, strict=True):
        side = "buy" if weight > 0 else "sell"
        what = f"100 {name}" if order.stock and name == order.stock.series else name
        working.append(say(story, side=side, ratio=abs(weight), what=what, price=price, amount=price * weight))
    return tuple(working)


def _from_book(
    exchange: Exchange,
    order: ComplexOrder,
    markets: list[_LegMarket],
    opposite: dict[ComplexOrder, int],
    legs: Step | None,
    result: Plan,
) -> Step | None:
    for other, units in opposite.items():
        if legs and -other.net >= order.cost(legs.prices):
            return None  # at the same net price the leg markets go first
        prices = _leg_prices(exchange, markets, -other.net) if units else None
        if prices is None:
            continue
        best = {side: queue for market in markets for side, queue in market.at_best(exchange).items()}
        if why := exchange.first_reason(rule.blocks(other, order, prices, best) for rule in exchange.hooks.blocks):
            result.blocked = result.blocked or why
            continue
        return Step(units, prices, other)
    return None


def _leg_prices(exchange: Exchange, markets: list[_LegMarket], net: Price) -> list[Price] | None:
    ranges = []
    for market in markets:
        own = market.leg.own
        if own.best is None or market.level is None:
            return None
        near, far = own.best.price, market.level.price
        bid, ask = (near, far) if own.side == "buy" else (far, near)
        ranges.append(LegRange(market.ratio * own.sign, bid, ask, complex_ticks(exchange.ticks(own.book))))
    return split_net(net, ranges)
