"""Customers' complex orders."""

from floor.crowd.turn import Turn
from floor.engine.book import Book, BookSide
from floor.engine.strategies import ComplexOrder
from floor.market.commands import NewComplex
from floor.market.orders import OPPOSITE, SIGN, Leg
from floor.market.prices import tick_at


def spread(turn: Turn, sender: str, own: BookSide) -> NewComplex | None:
    """A vertical, ratio, calendar or straddle, or the other side of one that is resting."""
    floor = turn.floor
    if not floor.offers(NewComplex):
        return None
    if floor.strategies.orders and turn.chance(0.3):
        return _other_side(turn, sender, turn.dice.choice(list(floor.strategies.orders.values())))
    partners = [book for name in turn.focus.active if _pairs_with(own.book, book := floor.listing.books[name])]
    return _two_legs(turn, sender, own, turn.dice.choice(partners[:5])) if partners else None


def _other_side(turn: Turn, sender: str, resting: ComplexOrder) -> NewComplex | None:
    """Only at a price that is near enough to its value."""
    legs = tuple(Leg(leg.own.opposite.side, ratio * resting.open, leg.own.book.name) for leg, ratio in resting.parts())
    _, notch = turn.worth(resting.legs[0].own.book)
    return NewComplex(sender, legs, -resting.net) if -resting.net <= _value(turn, legs, resting.open) + notch else None


def _pairs_with(one: Book, other: Book) -> bool:
    """Options on one stock that differ in exactly one respect."""
    a, b = one.series, other.series
    differences = (a.expiry != b.expiry) + (a.strike != b.strike) + (a.right != b.right)
    return a.root == b.root and a.right is not None and b.right is not None and differences == 1


def _two_legs(turn: Turn, sender: str, own: BookSide, other: Book) -> NewComplex:
    units, book = turn.dice.choice((1, 2, 5, 5, 10)), own.book
    side = own.side if other.series.right != book.series.right else OPPOSITE[own.side]
    ratio = 2 if other.series.strike != book.series.strike and turn.chance(0.25) else 1
    legs = Leg(own.side, units, book.name), Leg(side, units * ratio, other.name)
    tick, (_, notch) = tick_at(0, turn.floor.ticks(book)), turn.worth(book)
    net = _value(turn, legs, units) + notch * turn.dice.uniform(0, 5)
    return NewComplex(sender, legs, round(net / tick) * tick)


def _value(turn: Turn, legs: tuple[Leg, ...], units: int) -> float:
    books = turn.floor.listing.books
    return sum(SIGN[leg.side] * leg.qty * turn.worth(books[leg.series])[0] for leg in legs) / units
