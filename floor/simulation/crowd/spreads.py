"""Customers' complex orders."""

from typing import Final

from floor.basics.commands import NewComplex
from floor.basics.orders import OPPOSITE, SIGN, Leg
from floor.basics.prices import Price, tick_at
from floor.exchange.engine.book import Book, BookSide
from floor.exchange.engine.strategies import ComplexOrder
from floor.simulation.crowd.wake_up import WakeUp

UNITS: Final = (1, 2, 5, 5, 10)
MEETS_A_RESTING_ONE: Final = 0.3
IS_A_RATIO: Final = 0.25
NEAREST_PARTNERS: Final = 5
MOST_OVERPAID: Final = 5
"""The most increments over its value that a customer bids for a spread."""


def spread(wake_up: WakeUp, sender: str, own: BookSide) -> NewComplex | None:
    """A vertical, ratio, calendar or straddle, or the other side of one that is resting."""
    exchange = wake_up.exchange
    if exchange.strategies.orders and wake_up.chance(MEETS_A_RESTING_ONE):
        return other_side_of_spread(wake_up, sender, wake_up.dice.choice(list(exchange.strategies.orders.values())))
    return new_spread(wake_up, sender, own)


def new_spread(wake_up: WakeUp, sender: str, own: BookSide) -> NewComplex | None:
    """A new spread with one leg on this side, and the other in a busy series that goes with it."""
    if not wake_up.exchange.offers(NewComplex):
        return None
    books = (wake_up.exchange.listing.books[name] for name in wake_up.series.active)
    partners = [book for book in books if _pairs_with(own.book, book)]
    return _two_legs(wake_up, sender, own, wake_up.dice.choice(partners[:NEAREST_PARTNERS])) if partners else None


def other_side_of_spread(wake_up: WakeUp, sender: str, resting: ComplexOrder) -> NewComplex | None:
    """The order that would take a resting spread, if its price is near enough to its value."""
    if resting.stock:
        return None  # it trades only with the leg markets
    legs = tuple(Leg(leg.own.opposite.side, ratio * resting.open, leg.own.book.name) for leg, ratio in resting.parts())
    _, increment = wake_up.worth(resting.legs[0].own.book)
    if -resting.net > spread_value(wake_up, legs, resting.open) + increment:
        return None
    return NewComplex(sender, legs, -resting.net)


def _pairs_with(one: Book, other: Book) -> bool:
    """Whether two series are options on one stock that differ in exactly one respect."""
    a, b = one.series, other.series
    differences = (a.expiry != b.expiry) + (a.strike != b.strike) + (a.right != b.right)
    return a.root == b.root and a.right is not None and b.right is not None and differences == 1


def _two_legs(wake_up: WakeUp, sender: str, own: BookSide, other: Book) -> NewComplex:
    units, book = wake_up.dice.choice(UNITS), own.book
    side = own.side if other.series.right != book.series.right else OPPOSITE[own.side]
    ratio = 2 if other.series.strike != book.series.strike and wake_up.chance(IS_A_RATIO) else 1
    legs = Leg(own.side, units, book.name), Leg(side, units * ratio, other.name)
    return NewComplex(sender, legs, net_price(wake_up, legs, wake_up.dice.uniform(0, MOST_OVERPAID)))


def net_price(wake_up: WakeUp, legs: tuple[Leg, ...], over: float) -> Price:
    """The price on a tick that is so many increments over a spread's value. The first leg's size is the units."""
    book = wake_up.exchange.listing.books[legs[0].series]
    tick, (_, increment) = tick_at(0, wake_up.exchange.ticks(book)), wake_up.worth(book)
    return round((spread_value(wake_up, legs, legs[0].qty) + increment * over) / tick) * tick


def spread_value(wake_up: WakeUp, legs: tuple[Leg, ...], units: int) -> float:
    books = wake_up.exchange.listing.books
    return sum(SIGN[leg.side] * leg.qty * wake_up.worth(books[leg.series])[0] for leg in legs) / units
