"""Phlx Rule 1080(c)(iii): Book Sweep. A quote that locks or crosses booked orders trades with them."""

from itertools import takewhile
from typing import Final

from floor.basics.clauses import PHLX_BOOK_SWEEP, Clause
from floor.basics.commands import MemberCommand, Suggestion
from floor.basics.prices import Price
from floor.basics.settings import SWITCH, Setting
from floor.basics.syntax import Syntax
from floor.exchange.engine.allocation import in_turn
from floor.exchange.engine.book import Book, BookSide, Order, by_time
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import Fill
from floor.exchange.engine.refusals import Refusal, not_trading, refuse
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Handlers, Rule

SWEEP_REFRESH: Final = Setting(
    "sweep-refresh", SWITCH, False, "house", "After a sweep the exchange refreshes the quote, and it may sweep again."
)
MOST_SWEEPS: Final = 10_000
"""The most sweeps in one go, which keeps a tiny quote against a huge order from holding up the floor."""

SWEEP: Final = Clause(
    "phlx-1080-sweep",
    "Book Sweep",
    PHLX_BOOK_SWEEP.at("Rule 1080(c)(iii)"),
    says="When the specialist's quote locks or crosses a booked limit order, the order is executed automatically, up "
    "to the size of the quote. The quote is then refreshed, and sweeps again if it still locks. Book Sweep is off "
    "whenever AUTO-X is, and the specialist may then start it by hand.",
    avoid="A quote that stops short of the booked price does not sweep.",
    house="Makers' quotes sweep too. They trade at the orders' prices, and stop where another member's quote is "
    "better. The refreshed quote is the member's next one, unless sweep-refresh is on: then that side returns at once "
    "to the size that was quoted, at the same price and with a new time. Any sweep, by hand too, stops short of "
    "a price that is worse for either side than the away market, which is our reading of the notice's footnote 12, "
    "(A) and (F). The market then stays locked until the next quote or sweep.",
    settings=(SWEEP_REFRESH,),
)


class Sweep(MemberCommand, frozen=True):
    series: str


class BookSweep(Rule):
    name = "phlx-1080-sweep"
    clauses = (SWEEP,)
    commands = (Syntax(Sweep, "sweep SERIES", "Starts Book Sweep by hand.", roles=("specialist",)),)
    feature = "Book Sweep"

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._quoted_size: dict[tuple[str, BookSide], int] = {}
        exchange.facilities.sweep_by_hand = Sweep

    def handlers(self) -> Handlers:
        return {Sweep: self._by_hand}

    def suggestions(self, member: Member, book: Book | None) -> list[Suggestion]:
        if member.role != "specialist" or book is None:
            return []
        return [Suggestion("sweep", f"Book Sweep by hand in {book.series.label}", Sweep(member.name, book.name))]

    def quoted(self, member: Member, book: Book) -> None:
        for own in book.sides:
            if quote := own.quotes.get(member.name):
                self._quoted_size[member.name, own] = quote.open

    def keeps_quotes_off(self, resting: BookSide, price: Price) -> bool:
        return any(side.trades_through_away(price) for side in resting.book.sides)

    def quote_arrived(self, quote: Order) -> None:
        if quote.own.book.locked or quote.own.opposite.held.best:
            self._sweep(quote, by_hand=False)

    def _by_hand(self, command: Sweep) -> None:
        exchange = self.exchange
        book = exchange.listing.find(command.series)
        if exchange.phase != "trading":
            raise not_trading(exchange.phase)
        quotes = [quote for own in book.sides for quote in own.quotes_in_priority()]
        if not any(self._plan(quote, "") for quote in quotes):
            raise self._nothing_to_sweep(book, quotes)
        for quote in quotes:
            self._sweep(quote, by_hand=True)

    def _nothing_to_sweep(self, book: Book, quotes: list[Order]) -> Refusal:
        reached = next((order for quote in quotes for order in self._reached(quote)), None)
        if reached is None:
            return refuse("No quote locks or crosses a booked order in {series}.", series=book.name)
        story = "A sweep at {price:price} would trade through the away market, {bid:price} / {ask:price}."
        return refuse(story, price=reached.price, bid=book.away.bid, ask=book.away.ask)

    def _sweep(self, quote: Order, *, by_hand: bool) -> None:
        exchange = self.exchange
        how = "when the specialist swept by hand" if by_hand else "automatically"
        for _ in range(MOST_SWEEPS):
            fills = self._plan(quote, how)
            if not fills or (not by_hand and exchange.outage(quote.own.book)):
                return
            exchange.fill(quote, fills)
            if not exchange.settings[SWEEP_REFRESH]:
                return
            quote = self._refreshed(quote)

    def _refreshed(self, old: Order) -> Order:
        exchange, member, own = self.exchange, old.member, old.own
        if old.open:
            exchange.finish(old, "cancelled")
        new = exchange.principal_interest(member, own, self._quoted_size[member.name, own], old.limit)
        new.terms = old.terms
        own.quotes[member.name] = new
        exchange.book(new)
        return new

    def _reached(self, quote: Order) -> list[Order]:
        """The booked orders that a quote locks or crosses, in priority, as far as a better quote of another member."""
        facing = quote.own.opposite
        rival = facing.best_quoted()
        booked = [
            order for order in facing.reached_by(quote) if not order.is_quote and not facing.better(rival, order.price)
        ]
        queue = self.exchange.matcher.in_priority(sorted(booked, key=by_time))
        return sorted(queue, key=lambda order: -order.limit * facing.sign)

    def _plan(self, quote: Order, how: str) -> list[Fill]:
        booked = takewhile(lambda order: not self.keeps_quotes_off(order.own, order.limit), self._reached(quote))
        story = "{quote} reached the booked order {order}, and {qty} traded {how}."
        return [
            Fill(order, qty, order.limit, SWEEP.because(story, quote=quote, order=order, qty=qty, how=how))
            for order, qty in in_turn(booked, quote.open).shares
        ]
