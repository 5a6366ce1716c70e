"""Nasdaq Rule 4710(b): price/time with reserve size and odd lots, and the anti-internalization qualifier."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import groupby
from typing import Final

from floor.basics.clauses import NASDAQ_PRICE_TIME, Clause
from floor.basics.flags import AIQ_FLAG, SHOW
from floor.basics.orders import Phase, Top
from floor.basics.prices import Price
from floor.basics.series import ROUND_LOT
from floor.exchange.engine.allocation import in_turn, total
from floor.exchange.engine.auctions import closing_auction, in_the_opening
from floor.exchange.engine.book import Book, BookSide, Ending, Order, by_time
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import Allocation, Fill, TradeKind
from floor.exchange.engine.rule import Matcher
from floor.exchange.engine.walk import walk
from floor.exchange.rules.nasdaq_reserve import DisplayedParts, ShownSizes

PRICE_TIME: Final = Clause(
    "nasdaq-4710",
    "Nasdaq price/time",
    NASDAQ_PRICE_TIME.describing("Rule 4710(b)(1)(B)"),
    says="Orders execute against displayed and reserve size in strict price/time priority. What is left after an "
    "execution keeps its time. Odd lots are not shown but can trade. An order first meets its sender's own interest "
    "at the best price, unless it carries an AIQ flag; with I, it takes everyone in turn, its sender included. The "
    "notice, effective on filing, clarifies the wording of I.",
    house="At a price all displayed size goes before reserve. A displayed part under 100 shares is topped up once the "
    "incoming order has finished, and only the top-up has a new time.",
)
AIQ: Final = Clause(
    "nasdaq-4710-aiq",
    "Only its own left",
    NASDAQ_PRICE_TIME.describing("Rule 4710(b)(1)(B)(ii)a"),
    says="An order flagged AIQ Y trades only with others, whether it is arriving or resting. If only one sender's "
    "interest is left on both sides, nothing goes on to a worse price: the later order is returned.",
    avoid="Cancel your own resting order first, or flag neither order aiq=y.",
    house="At an opening, and among on-close orders, one that reaches an earlier opposite order of its own sender is "
    "returned if either is flagged Y.",
)


def flagged_y(order: Order) -> bool:
    return order.terms.value(AIQ_FLAG) == "y"


def _reach_each_other(one: Order, other: Order) -> bool:
    return one.own is not other.own and (other.price is None or one.reaches(other.price))


class NasdaqPriceTime(Matcher):
    name = "nasdaq-4710"
    clauses = (PRICE_TIME, AIQ)
    flags = (SHOW, replace(AIQ_FLAG, under=AIQ.id))
    trades_under = PRICE_TIME
    fills_aon = True

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._displayed = DisplayedParts()
        self._hit: dict[Order, None] = {}  # since the last top-up
        self._shown = ShownSizes()

    def kept_apart(self, order: Order, resting: Order) -> bool:
        """Whether AIQ Y keeps two orders apart. A flagged one trades "solely against" others, resting or arriving."""
        return order.member is resting.member and (flagged_y(order) or flagged_y(resting))

    def plan(self, order: Order) -> list[Fill]:
        def may_take(resting: Order) -> bool:
            return not self.kept_apart(order, resting)

        def at_one_price(resting: Collection[Order], price: Price, qty: int) -> list[Fill]:
            available = list(filter(may_take, resting))
            if order.terms.has(AIQ_FLAG):
                groups = [(available, "")]
            else:
                own = [other for other in available if other.member is order.member]
                others = [other for other in available if other.member is not order.member]
                groups = [(own, "its sender's own "), (others, "")]
            fills: list[Fill] = []
            for group, whose in groups:
                fills += self._fills(order, group, whose, price, qty - total(fills))
            return fills

        def goes_past(resting: Collection[Order]) -> bool:
            return all(map(may_take, resting))

        return walk(order, order.open, at_one_price, PRICE_TIME, may_take=may_take, goes_past=goes_past)

    def allocate(self, resting: list[Order], qty: int, taker: Order) -> Allocation:
        return in_turn(resting, qty)

    def quote_arrived(self, quote: Order) -> None:
        self.exchange.fill(quote, self.plan(quote))
        if quote.open:
            self.stopped(quote)

    def stopped(self, order: Order) -> None:
        level = order.own.opposite.best
        if level and order.reaches(level.price) and all(self.kept_apart(order, other) for other in level.queue):
            story = (
                "Only {order.member}'s own interest was left for {order} at {price:price}, and AIQ Y kept them apart."
            )
            self.exchange.cancel(order, AIQ.because(story, order=order, price=level.price))

    def phase_ending(self, next_phase: Phase) -> None:
        exchange = self.exchange
        closing = next_phase == "closed" and exchange.phase == "trading"
        for book in exchange.listing:
            if next_phase == "trading":
                self._return_before_auction(in_the_opening(book.bids) + in_the_opening(book.asks), "opening")
            elif closing and (auction := closing_auction(exchange, book)):
                self._return_before_auction(auction.orders, "close")

    def _return_before_auction(self, orders: list[Order], auction: str) -> None:
        senders = {order.member.name for order in orders if flagged_y(order)}
        staying: list[Order] = []
        for order in sorted((order for order in orders if order.member.name in senders), key=by_time):
            met = [other for other in staying if self.kept_apart(order, other) and _reach_each_other(order, other)]
            if met:
                story = "At the {auction}, {order} reached its sender's earlier {earlier}, and AIQ Y kept them apart."
                self.exchange.cancel(order, AIQ.because(story, auction=auction, order=order, earlier=met[0]))
            else:
                staying.append(order)

    def traded(self, taker: Order, resting: Order, qty: int, price: Price, kind: TradeKind) -> None:
        show = self._displayed.size_to_show(resting)
        if show and resting.open and kind == "automatic":
            self._displayed.take(resting, show, qty)
            self._hit[resting] = None

    def finished(self, order: Order, ending: Ending) -> None:
        self._displayed.forget(order)
        self._hit.pop(order, None)
        self._shown.forget(order)

    def book_changed(self, book: Book) -> None:
        hit, self._hit = self._hit, {}
        for order in hit:
            if order.place == "booked" and self._displayed.showing(order) < min(ROUND_LOT, order.open):
                self._shown.forget(order)
                self._top_up(order)

    def _top_up(self, order: Order) -> None:
        self.exchange.seq += 1
        self._displayed.top_up(order, self.exchange.seq)

    def display(self, book: Book) -> Top:
        return Top(*self._best(book.bids), *self._best(book.asks))

    def shown_size(self, order: Order) -> int:
        return self._displayed.showing(order) // ROUND_LOT * ROUND_LOT

    def _best(self, own: BookSide) -> tuple[Price | None, int]:
        for level in own:
            if size := self._shown.at(own, level, self.shown_size):
                return level.price, size
        return None, 0

    def _in_line(self, resting: list[Order]) -> Iterator[tuple[Order, int, str]]:
        """The queue at one price: displayed size by time, and then reserve size by time."""
        parts = [(part, order) for order in resting for part in self._displayed.of(order)]
        parts.sort(key=lambda entry: entry[0].seq)
        for order, together in groupby(parts, key=lambda entry: entry[1]):
            yield order, sum(part.size for part, _ in together), "displayed"
        for order in resting:
            yield order, order.open - self._displayed.showing(order), "reserve"

    def _fills(self, taker: Order, resting: list[Order], whose: str, price: Price, qty: int) -> list[Fill]:
        story = "{taker} met {whose}{order.name} at {price:price}, the next {part} size in line, and took {qty}."
        fills: list[Fill] = []
        for order, available, part in self._in_line(resting):
            if not qty:
                break
            if size := min(available, qty):
                why = PRICE_TIME.because(story, taker=taker, whose=whose, order=order, price=price, part=part, qty=size)
                fills.append(Fill(order, size, price, why))
                qty -= size
        return fills
