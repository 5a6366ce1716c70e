"""Auctions, on a venue that has them: brokers start them for their customers, and makers respond."""

from typing import Final

from msgspec import structs

from floor.basics.commands import NewOrder, Respond, StartAuction
from floor.basics.orders import round_for
from floor.basics.roles import ROLES
from floor.basics.times import NEVER, SECOND
from floor.exchange.engine.custody import KeptSimpleOrder
from floor.exchange.engine.facilities import Auction
from floor.exchange.engine.register import Member
from floor.simulation.crowd.wake_up import Statements, WakeUp

AUCTION_GAP: Final = 2.0
"""The gap between auctions, as a multiple of the gap between orders for the specialist."""
SIZES: Final = (5, 10, 10, 20, 20, 30)
LEAST_FOR_THE_FIRM: Final = 0.5
"""The increments that a broker's firm must stand to gain before it guarantees a price."""
AUTO_MATCHES: Final = 0.25
RESPONDS: Final = 0.4
RESPONSE_SIZES: Final = (5, 10, 10, 20)
EDGE_WANTED: Final = (0.4, 1.6)
"""The least and the most increments that a maker asks for. A quote asks for more, since anyone may take it."""


class Auctions:
    """Starts auctions at times that the seed fixes, and has each maker look at each auction once."""

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = wake_up.now if wake_up.exchange.facilities.auction else NEVER
        gap = AUCTION_GAP * wake_up.pace.manual_order_gap
        self._customers = wake_up.state.arrivals("auctions", gap, wake_up.now, first_after=5 * SECOND, evenly=True)
        self._looked_at: list[str] = []

    def act(self, wake_up: WakeUp) -> Statements:
        facility = wake_up.exchange.facilities.auction
        if facility is None:
            return
        for customer in wake_up.who_has_come(self._customers):
            yield from _start(customer, facility)
        under_way = facility.under_way()
        unseen = [name for name in under_way if name not in self._looked_at]
        self._looked_at = list(under_way)
        for name in unseen:
            makers = (member for member in wake_up.unseated() if member.rights.quotes)
            for maker in sorted(makers, key=lambda member: ROLES.index(member.role)):
                if wake_up.chance(RESPONDS):
                    yield from _respond(wake_up, facility, maker, name, under_way[name])


def _start(customer: WakeUp, facility: Auction) -> Statements:
    own = customer.some_side()
    qty, auto_match = customer.sized(own.book, customer.dice.choice(SIZES)), customer.chance(AUTO_MATCHES)
    sender = customer.some_sender()
    if sender is None:
        return
    value, increment = customer.worth(own.book)
    for way in facility.ways_to_send(NewOrder(sender, own.side, qty, own.book.name)):
        start = way.command
        if isinstance(start, StartAuction) and (start.price - value) * own.sign >= LEAST_FOR_THE_FIRM * increment:
            yield structs.replace(start, auto_match=auto_match, id=customer.new_id("c"))


def _respond(wake_up: WakeUp, facility: Auction, maker: Member, name: str, order: KeptSimpleOrder) -> Statements:
    """Respond at the price that gives the maker the edge they want, if the stop price allows it."""
    own = wake_up.exchange.listing.books[order.series].side(order.side)
    value, increment = wake_up.worth(own.book)
    wanted = value + own.sign * increment * wake_up.dice.uniform(*EDGE_WANTED)
    qty = min(order.qty, wake_up.dice.choice(RESPONSE_SIZES))
    response = Respond(maker.name, name, qty, round_for(own.opposite.side, wanted, "penny"))
    if facility.would_take(response):
        yield response
