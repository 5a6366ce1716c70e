"""The investors of a timed world who want the other side of a seated broker's resting orders."""

import math
from collections import Counter
from itertools import islice
from typing import Final

from msgspec import structs

from floor.basics.commands import NewComplex
from floor.basics.flags import SHOW
from floor.basics.orders import Leg
from floor.basics.times import NEVER, SECOND
from floor.exchange.engine.book import BookSide
from floor.exchange.engine.strategies import ComplexOrder
from floor.simulation.crowd.informed import CUSTOMER_AT_ONCE, fee_to_cover, take
from floor.simulation.crowd.order_checks import would_be_accepted
from floor.simulation.crowd.pace import stream
from floor.simulation.crowd.spreads import spread_value
from floor.simulation.crowd.wake_up import Statements, WakeUp

VISIT_GAP: Final = 2 * SECOND
TRADE_AT_THE_VALUE: Final = 0.22
"""The share of the visitors who will trade at the value."""
KEENER_BY: Final = 1.6
"""How fast that share grows with each increment in their favour, as a logarithm. It shrinks as fast the other way."""
ROUND: Final = 12
"""Each round of so many visitors has the whole range from keen to reluctant, so that luck plays a small part."""
USUAL_SIZE: Final = 20
"""The most lots that a visitor takes, and the most that can be shown without making them wary."""
WARINESS: Final = 2.0
"""The further increments that a visitor wants for each such size shown beyond the first: a block may know something."""
LEVELS_NOTICED: Final = 3


class OtherSide:
    """Visits each seated broker's best prices. The seed fixes when investors come and what they will pay."""

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = wake_up.now if wake_up.state.timed_world else NEVER
        self._visits = wake_up.state.arrivals("other side", VISIT_GAP, wake_up.now, evenly=True)

    def act(self, wake_up: WakeUp) -> Statements:
        exchange = wake_up.exchange
        for visit in wake_up.who_has_come(self._visits):
            brokers = [member for member in visit.seated() if member.rights.has_customers]
            if not brokers or exchange.phase != "trading":
                continue
            orders = [order for order in exchange.orders.values() if order.member in brokers]
            at_the_best = (order for order in orders if order.place == "booked" and order.price == order.own.best_price)
            for side in dict.fromkeys(order.own for order in at_the_best):
                yield from _meet(visit, side)
            for spread in [order for order in exchange.strategies.orders.values() if order.member in brokers]:
                yield from _meet_a_spread(visit, spread)


def wariness(wake_up: WakeUp, side: BookSide) -> float:
    """The further increments that anyone wants for trading with a side on which a seated broker shows a block."""
    shown: Counter[str] = Counter()
    for level in islice(side, LEVELS_NOTICED) if wake_up.state.timed_world else ():
        for order in level.orders:
            if order.member.name in wake_up.seats and order.customer:
                most = order.terms.value(SHOW)
                shown[order.member.name] += min(order.open, most) if isinstance(most, int) else order.open
    usual = wake_up.sized(side.book, USUAL_SIZE)
    return WARINESS * max(0.0, max(shown.values(), default=0) / usual - 1)


def _gain_wanted(visit: WakeUp, side: BookSide) -> float:
    """The increments beyond the value that this visitor wants. It is negative for one who will pay to trade."""
    round_number, turn = divmod(visit.now // VISIT_GAP, ROUND)
    dice = stream(visit.state.seed, f"other side:{side.book.name}:{side.side}:{round_number}")
    reluctance = (dice.sample(range(ROUND), ROUND)[turn] + 1 - dice.random()) / ROUND
    return math.log(reluctance / TRADE_AT_THE_VALUE) / KEENER_BY


def _meet(visit: WakeUp, side: BookSide) -> Statements:
    value, increment = visit.worth(side.book)
    wanted = (_gain_wanted(visit, side) + wariness(visit, side)) * increment + fee_to_cover(visit, side.book)
    if side.best and (side.best.price - value) * side.sign >= wanted:
        qty = min(side.best.size, visit.sized(side.book, USUAL_SIZE))
        yield from take(visit, side, side.best.price, qty, CUSTOMER_AT_ONCE)


def _meet_a_spread(visit: WakeUp, resting: ComplexOrder) -> Statements:
    sender = visit.some_sender()
    if sender is None or resting.stock or not resting.open:
        return
    parts = list(resting.parts())
    legs = tuple(Leg(leg.own.opposite.side, ratio * resting.open, leg.own.book.name) for leg, ratio in parts)
    increments = sum(ratio * visit.worth(leg.own.book)[1] for leg, ratio in parts)
    gain = resting.net + spread_value(visit, legs, resting.open)
    order = NewComplex(sender, legs, -resting.net)
    wanted = _gain_wanted(visit, parts[0][0].own) * increments
    if gain >= wanted and would_be_accepted(visit.exchange, order):
        yield structs.replace(order, id=visit.new_id("x"))
