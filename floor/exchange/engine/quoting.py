"""A member's two-sided quote."""

from typing import Final

from floor.basics.clauses import ISE_TIMER, Subclause
from floor.basics.commands import Quote
from floor.basics.events import Quoted
from floor.basics.orders import NO_TERMS
from floor.basics.prices import Price
from floor.basics.roles import quoting_roles
from floor.exchange.engine.book import Book, BookSide, Order
from floor.exchange.engine.entry import check_flags
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.refusals import ORDER_ENTRY, Refusal, check_above_zero, market_closed, refuse, wrong_role
from floor.exchange.engine.register import Member
from floor.exchange.engine.state import ExchangeState

ONLY_MAKERS_QUOTE: Final = Subclause(
    ORDER_ENTRY.id,
    "Only market makers quote",
    ISE_TIMER.describing("Rule 804(a)"),
    says="Only market makers may enter quotations. All members may enter orders.",
    avoid="Send a limit order instead.",
    house="Floor applies it to published quotes on every venue.",
)


def quote(exchange: Exchange, command: Quote) -> None:
    member = exchange.member(command.member)
    in_crowd = any(rule.in_crowd(member) for rule in exchange.hooks.in_crowd)
    if not in_crowd and not member.rights.quotes:
        raise Refusal(ONLY_MAKERS_QUOTE.reason(wrong_role(member, quoting_roles())))
    book = exchange.listing.find(command.series)
    _check(exchange, book, command)
    for rule in exchange.hooks.admit_quote:
        rule.admit_quote(member, book)
    for rule in exchange.hooks.entering:
        for own, price in ((book.bids, command.bid), (book.asks, command.ask)):
            if price is not None:
                rule.entering(own, price)

    exchange.emit(
        Quoted(exchange.now, member.name, book.name, command.bid, command.bid_size, command.ask, command.ask_size)
    )
    # Both sides move before either trades, so that the new bid cannot meet the old offer.
    bid = _move(exchange, member, book.bids, command.bid, command.bid_size, in_crowd)
    ask = _move(exchange, member, book.asks, command.ask, command.ask_size, in_crowd)
    sides = [side for side in (bid, ask) if side]
    for side in sides:
        side.terms = command.terms
    for rule in exchange.hooks.quoted:
        rule.quoted(member, book)
    for side in sides:
        match_quote(exchange, side)


def may_quote(exchange: ExchangeState, member: Member, book: Book) -> bool:
    """Whether the venue's rules would take any quote from this member in this series now."""
    try:
        for rule in exchange.hooks.admit_quote:
            rule.admit_quote(member, book)
    except Refusal:
        return False
    return True


def match_quote(exchange: Exchange, quote: Order) -> None:
    """Let one side of a quote trade with whatever the venue allows."""
    for rule in exchange.hooks.quote_arrived:
        if exchange.phase == "trading" and quote.place == "booked":
            rule.quote_arrived(quote)


def match_quotes(exchange: Exchange, book: Book) -> None:
    for own in book.sides:
        for side in own.quotes_in_priority():
            match_quote(exchange, side)


def _check(exchange: Exchange, book: Book, command: Quote) -> None:
    if exchange.phase == "closed":
        raise market_closed()
    for price, size in ((command.bid, command.bid_size), (command.ask, command.ask_size)):
        if price is not None:
            check_above_zero(size=size)
            exchange.check_price(book, price)
    if command.bid is not None and command.ask is not None and command.bid >= command.ask:
        raise refuse("The bid, {bid:price}, must be below the offer, {ask:price}.", bid=command.bid, ask=command.ask)
    if command.terms is not NO_TERMS:
        check_flags(exchange, command.terms, "quote")


def _move(
    exchange: Exchange, member: Member, own: BookSide, price: Price | None, size: int, crowd: bool
) -> Order | None:
    old = own.quotes.get(member.name)
    if old:
        if (old.price, old.open) == (price, size):
            return old  # and so keeps its time
        exchange.finish(old, "cancelled")
    if price is None:
        return None
    new = own.quotes[member.name] = exchange.principal_interest(member, own, size, price)
    if crowd:
        new.place = "crowd"
    else:
        exchange.book(new)
    return new
