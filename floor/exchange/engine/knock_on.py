"""What follows every command and timer: markets are published, and trades that have become possible are made."""

from floor.basics.events import Bbo, Elected
from floor.exchange.engine import entry
from floor.exchange.engine.book import Book, by_time
from floor.exchange.engine.exchange import Exchange, elect
from floor.exchange.engine.refusals import Refusal


def settle(exchange: Exchange) -> None:
    """Publish the changed markets, then trade a resting all-or-none order, a complex order or an elected stop.

    They are tried in that order, and after each one the list begins again.
    """
    with_aons: dict[Book, None] = {}
    touched, hooks = exchange.touched, exchange.hooks
    while True:
        while touched:
            for book in list(touched):
                del touched[book]
                if hooks.book_changed:
                    for rule in hooks.book_changed:
                        rule.book_changed(book)
                if book not in touched:  # else a rule has traded, and the book goes round again
                    _publish(exchange, book)
                if book.aons:
                    with_aons[book] = None
        if with_aons and _fill_an_aon(exchange, with_aons):
            continue
        if hooks.knock_on and any(rule.knock_on() for rule in hooks.knock_on):
            continue
        if not exchange.elected:
            return
        _bring_in_a_stop(exchange)


def _publish(exchange: Exchange, book: Book) -> None:
    top = book.top()
    if exchange.hooks.display:
        for rule in exchange.hooks.display:
            top = rule.display(book) or top
    if top != book.shown:
        book.shown = top
        exchange.events.append(Bbo(exchange.now, book.name, top.bid, top.bid_size, top.ask, top.ask_size))
    if book.stops and book.series.right and exchange.phase == "trading":
        for own, cause in ((book.bids, "The displayed bid"), (book.asks, "The displayed offer")):
            price = top.of(own.side)
            elect(exchange, book.stops_reached(price, own), cause, price)


def _fill_an_aon(exchange: Exchange, books: dict[Book, None]) -> bool:
    if exchange.phase == "trading" and exchange.matcher.fills_aon:
        aons = [order for book in books if not exchange.outage(book) for order in book.aons]
        for order in sorted(aons, key=by_time):
            if fills := entry.feasible_plan(exchange, order):
                exchange.fill(order, fills)
                return True
    books.clear()
    return False


def _bring_in_a_stop(exchange: Exchange) -> None:
    order = min(exchange.elected, key=by_time)
    exchange.elected.remove(order)
    exchange.emit(Elected(exchange.now, order.name, order.member.name), order.why)
    order.qty, order.received, order.why = order.open, exchange.now, None
    order.seq = exchange.seq = exchange.seq + 1
    try:
        diverted = entry.admit(exchange, order)
    except Refusal as refusal:
        exchange.cancel(order, refusal.why)
        if refusal.violation:
            exchange.violation(refusal.why, order.member.name, order.id)
        return
    entry.tell_of_entry(exchange, order)
    if diverted and not entry.marketable(order):
        exchange.route(order, diverted)
    else:
        entry.arrive(exchange, order)
