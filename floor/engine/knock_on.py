"""What follows every command and timer: markets are published, and what has become possible is done."""

from floor.engine import entry
from floor.engine.book import Book
from floor.engine.exchange import Exchange
from floor.engine.order import by_time
from floor.engine.refusals import Refusal
from floor.market.events import Bbo, Elected


def settle(floor: Exchange) -> None:
    """Resting all-or-none orders, then complex orders, then the oldest elected stop; after each, from the top."""
    with_aons: dict[Book, None] = {}
    touched, points = floor.touched, floor.points
    while True:
        while touched:
            for book in list(touched):
                del touched[book]
                for rule in points.book_changed:
                    rule.book_changed(book)
                if book not in touched:  # else a rule has traded, and the book goes round again
                    _publish(floor, book)
                if book.aons:
                    with_aons[book] = None
        if with_aons and _fill_an_aon(floor, with_aons):
            continue
        if points.knock_on and any(rule.knock_on() for rule in points.knock_on):
            continue
        if not floor.elected:
            return
        _bring_in_a_stop(floor)


def _publish(floor: Exchange, book: Book) -> None:
    top = book.top()
    for rule in floor.points.display:
        top = rule.display(book) or top
    if top != book.shown:
        book.shown = top
        floor.events.append(Bbo(floor.now, book.name, top.bid, top.bid_size, top.ask, top.ask_size))
    if book.stops and book.series.right and floor.phase == "trading":
        for own, cause in ((book.bids, "The displayed bid"), (book.asks, "The displayed offer")):
            price = top.of(own.side)
            floor.elect(book.stops_reached(price, own), cause, price)


def _fill_an_aon(floor: Exchange, books: dict[Book, None]) -> bool:
    if floor.phase == "trading" and floor.matcher.fills_aon:
        for order in sorted((order for book in books if not floor.outage(book) for order in book.aons), key=by_time):
            if fills := entry.feasible_plan(floor, order):
                floor.fill(order, fills)
                return True
    books.clear()
    return False


def _bring_in_a_stop(floor: Exchange) -> None:
    order = min(floor.elected, key=by_time)
    floor.elected.remove(order)
    floor.emit(Elected(floor.now, order.name, order.member.name), order.why)
    order.qty, order.received, order.why = order.open, floor.now, None
    floor.renew_priority(order)
    try:
        diverted = entry.admit(floor, order)
    except Refusal as refusal:
        floor.cancel(order, refusal.why)
        if refusal.violation:
            floor.violation(refusal.why, order.member.name, order.id)
        return
    if diverted and not entry.marketable(order):
        floor.route(order, diverted)
    else:
        entry.arrive(floor, order)
