"""ISE Rule 804(d)(2): quotes that lock each other wait one second before they trade."""

from copy import copy
from typing import Final

from floor.basics.clauses import ISE_TIMER, Clause
from floor.basics.flags import Flag
from floor.basics.settings import DURATION, Setting
from floor.basics.times import SECOND
from floor.basics.why import say
from floor.exchange.engine.allocation import taken
from floor.exchange.engine.book import Book, Ending, Order, by_time
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import Allocation
from floor.exchange.engine.quoting import match_quote, match_quotes
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.timers import Timer, TimerKind
from floor.exchange.rules.ise_804_firm import quotes_are_firm

QUOTE_TIMER: Final = Setting(
    "quote-timer", DURATION, SECOND, "notice", "How long locked quotes wait before they trade.", most=SECOND
)

TIMER: Final = Clause(
    "ise-804-timer",
    "The one-second timer",
    ISE_TIMER.at("Rule 804(d)(2)"),
    says="When two market makers' quotes can trade with each other, they do not for up to one second. Meanwhile they "
    "may be updated, and they stay firm for incoming orders. Against another quote, a quote trades its Quotation "
    "Execution Size, which Rule 804(d)(3) names beside the Order Execution Size.",
    avoid="Move either quote out of the lock within {quote-timer}.",
    house="A series has one timer, which updates do not restart. When it ends, the newer quote takes the older at "
    "the older's price, after any order still displayed ahead of it that has no better price on another exchange. "
    "Orders priced behind the locked quote wait for the timer too. "
    "The two sizes are equal unless the quote ends in to-quotes. A side that has traded that many with "
    "quotes is used up, until the next quote.",
    settings=(QUOTE_TIMER,),
)
TO_QUOTES: Final = Flag(
    "to-quotes", "Each side is firm for only this many against other quotes.", "QTY", on=("quote",), least=1,
    any_venue=True,
)  # fmt: skip
KIND: Final = "locked quotes"


def _lock(book: Book) -> list[Order]:
    """The best quoted bid and offer, older first, if they lock or cross."""
    bid, ask = book.bids.best_quote(), book.asks.best_quote()
    if bid and ask and bid.reaches(ask.price):
        return sorted((bid, ask), key=by_time)
    return []


class QuoteTimer(Rule):
    name = "ise-804-timer"
    clauses = (TIMER,)
    timers = (TimerKind(KIND, "When it ends, the quotes that are still locked trade.", public=True),)
    flags = (TO_QUOTES,)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._traded_with_quotes: dict[Order, int] = {}  # for the sides that have a Quotation Execution Size
        exchange.facilities.locked_quotes_trade = True

    def quoted(self, member: Member, book: Book) -> None:
        if self._traded_with_quotes:
            for own in book.sides:
                if quote := own.quotes.get(member.name):
                    self._traded_with_quotes.pop(quote, None)

    def finished(self, order: Order, ending: Ending) -> None:
        self._traded_with_quotes.pop(order, None)

    def book_changed(self, book: Book) -> None:
        exchange = self.exchange
        lock = _lock(book) if book.locked and quotes_are_firm(exchange) else []
        if lock:
            if not exchange.timers.get(KIND, book):
                self._start(book, *lock)
        elif exchange.timers.stop(KIND, book):
            match_quotes(exchange, book)  # orders may have been waiting behind the lock

    def expired(self, timer: Timer[Book]) -> None:
        while lock := _lock(timer.subject):
            older, newer = lock
            self._trade(older, newer, timer)
            match_quote(self.exchange, newer)  # orders may be next, before the next quote
        match_quotes(self.exchange, timer.subject)

    def _trade(self, older: Order, newer: Order, timer: Timer[Book]) -> None:
        """Trade the newer quote at the best price facing it: with the older quotes, or with orders still ahead."""
        exchange, own = self.exchange, older.own
        best = next(level for level in own if level is older.level or not own.trades_through_away(level.price))
        story = "{newer} and {older} were still locked {quote-timer} after the lock began at {since:time}"
        if best is older.level:
            shares = self._share(newer, [quote for quote in best.quotes if quote.seq < newer.seq])
            story += ", so they traded at the older quote's price."
        else:
            shares = exchange.matcher.allocate(best.orders, newer.open, newer)
            story += ". Orders at {price:price} were ahead of the older quote, so they traded first."
        why = TIMER.because(story, newer=newer, older=older, since=timer.started, price=best.price)
        if best is older.level:
            for quote, qty in [(newer, taken(shares)), *shares.shares]:
                self._count_against_its_size(quote, qty)
        exchange.fill(newer, shares.fills(best.price, self.stamped_at_start(why, timer, QUOTE_TIMER)))

    def _share(self, newer: Order, older: list[Order]) -> Allocation:
        """Share a trade among the older quotes as the matcher would, each up to its Quotation Execution Size."""
        taker = self._as_firm_to_quotes(newer)
        quote_of = {self._as_firm_to_quotes(quote): quote for quote in older}
        allocation = self.exchange.matcher.allocate(list(quote_of), taker.open, taker)
        shares = [(quote_of[limited], qty) for limited, qty in allocation.shares]
        limits = tuple(
            say("{quote} was firm for {size} against other quotes.", quote=quote, size=limited.open)
            for limited, quote in [(taker, newer), *quote_of.items()]
            if limited.open < quote.open
        )
        return Allocation(shares, limits + allocation.working)

    def _as_firm_to_quotes(self, quote: Order) -> Order:
        left = self._left_for_quotes(quote)
        if left is None:
            return quote
        limited = copy(quote)
        limited.open, limited.qty = min(quote.open, left), min(quote.qty, left)
        return limited

    def _left_for_quotes(self, quote: Order) -> int | None:
        """What is left of a side's Quotation Execution Size, if it has one."""
        size = quote.terms.value(TO_QUOTES)
        return size - self._traded_with_quotes.get(quote, 0) if isinstance(size, int) else None

    def _count_against_its_size(self, quote: Order, qty: int) -> None:
        left = self._left_for_quotes(quote)
        if left is None:
            return
        self._traded_with_quotes[quote] = self._traded_with_quotes.get(quote, 0) + qty
        if qty == left:  # the rest goes now, so that the trade uses the side up
            self.exchange.reduce(quote, quote.open - qty)

    def _start(self, book: Book, older: Order, newer: Order) -> None:
        exchange = self.exchange
        deadline = exchange.now + exchange.settings[QUOTE_TIMER]
        story = "{newer} locks {older}. They will trade at {deadline:time} unless one of them moves."
        why = TIMER.because(story, brief="{newer.member}×{older.member}", newer=newer, older=older, deadline=deadline)
        self.start_timer(KIND, book, why, exchange.now, deadline, book=book)
