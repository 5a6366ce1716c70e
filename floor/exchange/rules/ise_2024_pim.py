"""ISE's Price Improvement Mechanism: a broker guarantees a customer's order a price, and others may better it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Final

from msgspec import structs

from floor.basics.clauses import ISE_SPECIFICATIONS, Clause
from floor.basics.commands import (
    Alert,
    AuctionAlert,
    MemberCommand,
    NewOrder,
    Replace,
    Respond,
    StartAuction,
    Suggestion,
)
from floor.basics.events import Accepted, Event, PriceField
from floor.basics.flags import ID, Flag
from floor.basics.orders import NO_TERMS, Phase, Side
from floor.basics.prices import PENNY, Price, format_price, step
from floor.basics.roles import Role
from floor.basics.settings import DURATION, PERCENT, Setting
from floor.basics.syntax import Syntax
from floor.basics.times import SECOND
from floor.basics.why import Why, say
from floor.exchange.engine import entry
from floor.exchange.engine.book import Book, BookSide, Order
from floor.exchange.engine.custody import KeptOrder, KeptSimpleOrder
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.refusals import Refusal, check_above_zero, market_closed, refuse
from floor.exchange.engine.register import Member
from floor.exchange.engine.rule import Handlers, Rule
from floor.exchange.engine.timers import Timer, TimerKind
from floor.exchange.rules.ise_2024_pim_allocation import AuctionTerms

AUCTION_TIMER: Final = Setting(
    "auction-timer", DURATION, 100, "exchange", "How long an auction takes responses.", least=1, most=30 * SECOND
)
PIM_SHARE: Final = Setting(
    "pim-share", PERCENT, 40, "exchange", "The broker's share at the stop price. 40% is the most he may ask.", most=40
)

PIM: Final = Clause(
    "ise-2024-pim",
    "Price Improvement Mechanism",
    ISE_SPECIFICATIONS,
    says="A broker sends a customer's order with his promise to fill all of it at a stop price: in pennies, at or "
    "inside the national best, and at least 0.01 better than the displayed best on the customer's side. It cannot be "
    "cancelled or replaced, and a series has one auction at a time. For 100 ms other members may send hidden "
    "responses, in pennies, at the stop price or better. A later response replaces a member's earlier one, and may be "
    "no worse and no smaller. The broker may ask for up to 40% at the stop price, and with auto-match he also matches "
    "better prices in size.",
    house="Only a broker starts one, during trading, and a trainer may allow up to 30 s. A response is the member's "
    "own, counts for no more than the order's size, and may not cross the national best. A halt or the close ends the "
    "auction at once. So does a limit order or a quote on the customer's side that is priced better than the stop "
    "price, before it can trade or rest. The order then trades with responses and the book, best price first, ignoring "
    "away markets. A response that is through the displayed best on the customer's side counts as priced there. At a "
    "price Priority Customers fill by time, and others share by size. At the stop price the broker follows the "
    "Priority Customers, and takes whatever the others leave. With auto-match, the first price where twice the "
    "interest covers what is left is treated as the stop price.",
    settings=(AUCTION_TIMER, PIM_SHARE),
)
AUTO_MATCH: Final = Flag("auto-match", "Match better prices too, as far as this one.", "PRICE", value_optional=True)
KIND: Final = "auction"


class AuctionStarted(Event):
    """An auction has begun. Other members know it by its `name`, since an order's id can give its sender away."""

    kind = "auction"
    on_tape = True
    is_outcome = True
    order: str
    member: str
    name: str
    series: str
    side: Side
    qty: int
    price: PriceField

    def in_words(self, name: Callable[[str], str]) -> str:
        sender = f", from {self.member} {self.order}" if self.member else ""
        return f"{self.name}: {self.side} {self.qty} {name(self.series)} @ {format_price(self.price)}{sender}"

    def for_other_members(self) -> Event:
        return structs.replace(self, order=self.name, member="")


class Responded(Event):
    """A response has been taken. Only its sender learns of it."""

    kind = "responded"
    is_outcome = True
    member: str
    name: str
    qty: int
    price: PriceField

    def in_words(self, name: Callable[[str], str]) -> str:
        return f"{self.member} to {self.name}: {self.qty} @ {format_price(self.price)}"


@dataclass(eq=False, kw_only=True)
class AuctionOrder(KeptSimpleOrder):
    """The customer's order while its auction runs, with the broker's terms and the responses so far."""

    noun = "an order in an auction"
    name: str
    own: BookSide
    price: Price
    auto_match: bool | Price
    percent: int
    responses: dict[Member, Order] = field(default_factory=dict)

    def allows(self, price: Price) -> bool:
        """Whether a price is the stop price, or better for the customer."""
        return not self.own.better(price, self.price)

    def matches_at(self, price: Price) -> bool:
        if isinstance(self.auto_match, bool):
            return self.auto_match
        return not self.own.opposite.better(price, self.auto_match)


class PriceImprovement(Rule):
    name = "ise-2024-pim"
    clauses = (PIM,)
    commands = (
        Syntax(
            StartAuction,
            "pim buy|sell QTY SERIES @ PRICE",
            "Starts an auction for a customer's order, which you promise to fill at that price.",
            ("broker",),
            options=(AUTO_MATCH, ID),
        ),
        Syntax(Respond, "respond ID QTY @ PRICE", "Offers to take the other side of an auction."),
    )
    events = (AuctionStarted, Responded)
    timers = (TimerKind(KIND, "When it ends, the auction's order trades.", public=True),)
    feature = "Price Improvement Mechanism"

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self.running: dict[Book, AuctionOrder] = {}
        self._started = 0
        exchange.facilities.auction = self

    def handlers(self) -> Handlers:
        return {StartAuction: self._start, Respond: self._respond}

    def check_sender(self, command: MemberCommand, roles: tuple[Role, ...]) -> None:
        """Check only that the sender is a member. `_check_start` checks the role, after every venue's checks."""
        self.exchange.member(command.member)

    # Starting

    def _start(self, command: StartAuction) -> None:
        exchange, now = self.exchange, self.exchange.now
        member, book = exchange.member(command.member), exchange.listing.find(command.series)
        order_id = entry.claim_id(exchange, member, command.id)
        self._check_start(command, book)
        if command.id is None:
            exchange.unnamed += 1
        exchange.seq += 1
        side, qty, price = command.side, command.qty, command.price
        order = self.running[book] = AuctionOrder(
            id=order_id, member=member, side=side, series=book.name, qty=qty, open=qty, price=price, terms=NO_TERMS,
            received=now, seq=exchange.seq, name=self._next_name(), own=book.side(side),
            auto_match=command.auto_match, percent=exchange.settings[PIM_SHARE],
        )  # fmt: skip
        self.keep(order)
        why = PIM.because(
            "A customer's order to {side} {qty} {series} is guaranteed {price:price}. For {auction-timer}, other "
            "members may respond to {name} at that price or better.",
            brief="{name} {side} {qty} @ {price:price}",
            name=order.name, side=side, qty=qty, series=book.name, price=price,
        )  # fmt: skip
        exchange.emit(
            Accepted(now, order_id, member.name, book.name, side, qty, price, True, NO_TERMS, book.shown, book.away)
        )
        exchange.emit(AuctionStarted(now, order_id, member.name, order.name, book.name, side, qty, price), why)
        # Its subject is the book, so that the public timer carries neither the order's id nor its sender.
        self.start_timer(KIND, book, why, now, now + exchange.settings[AUCTION_TIMER], book=book)

    def _next_name(self) -> str:
        self._started += 1
        while self.exchange.is_live(f"pim-{self._started}"):
            self._started += 1
        return f"pim-{self._started}"

    def _check_start(self, command: StartAuction, book: Book) -> None:
        exchange, own, price = self.exchange, book.side(command.side), command.price
        member = exchange.member(command.member)
        if command.id and self._auction_called(command.id):
            raise refuse("The id {id} is the name of a running auction.", id=command.id)
        if not isinstance(command.auto_match, bool):
            check_above_zero(price=command.auto_match)
        self._check_size_and_price(command.qty, price)
        if member.role != "broker":
            raise _refusal(
                "Only a broker starts an auction, and {name} is a {role}.", name=member.name, role=member.role
            )
        if exchange.phase != "trading":
            raise _refusal("An auction starts only during trading ({phase}).", phase=exchange.phase)
        if book in self.running:
            raise _refusal("{series} already has an auction running.", series=book.name)
        bid, ask = book.bids.national, book.asks.national
        if book.bids.better(bid, price) or book.asks.better(ask, price):
            story = "A stop price of {price:price} is outside the national best, {bid:price} / {ask:price}."
            raise _refusal(story, price=price, bid=bid, ask=ask)
        if not own.better(price, own.best_price):
            story = "The stop price must be at least 0.01 better than the displayed {noun} of {best:price}."
            raise _refusal(story, noun=_noun(own), best=own.best_price)

    def _check_size_and_price(self, qty: int, price: Price) -> None:
        if self.exchange.phase == "closed":
            raise market_closed()
        check_above_zero(size=qty, price=price)
        if price % PENNY:
            raise _refusal("An auction's prices are in pennies, and {price:price} is not.", price=price)

    def cancel_kept(self, order: KeptOrder) -> None:
        raise _refusal("{id} is in an auction, and cannot be cancelled.", id=order.id)

    def replace_kept(self, order: KeptOrder, command: Replace) -> None:
        raise _refusal("{id} is in an auction, and cannot be replaced.", id=order.id)

    # Responding

    def _auction_called(self, word: str) -> AuctionOrder | None:
        return next((order for order in self.running.values() if word in (order.id, order.name)), None)

    def _respond(self, command: Respond) -> None:
        exchange, member = self.exchange, self.exchange.member(command.member)
        order = self._check_response(command)
        size = command.qty
        order.responses[member] = exchange.principal_interest(member, order.own.opposite, size, command.price)
        exchange.emit(Responded(exchange.now, member.name, order.name, size, command.price))

    def under_way(self) -> dict[str, AuctionOrder]:
        """The order of each running auction, by the auction's name."""
        return {order.name: order for order in self.running.values()}

    def would_take(self, response: Respond) -> bool:
        try:
            self._check_response(response)
        except Refusal:
            return False
        return True

    def _check_response(self, command: Respond) -> AuctionOrder:
        """Return the auction that a response is for, or raise a Refusal."""
        member, order, price = self.exchange.member(command.member), self._auction_called(command.order), command.price
        self._check_size_and_price(command.qty, price)
        if order is None:
            raise _refusal("No auction called {id} is running.", id=command.order)
        if member is order.member:
            raise _refusal("A broker cannot respond to his own auction. With auto-match, he matches better prices.")
        if not order.allows(price):
            story = "{price:price} is worse for the customer than the stop price of {stop:price}."
            raise _refusal(story, price=price, stop=order.price)
        own, earlier = order.own, order.responses.get(member)
        if own.better(own.national, price):
            story = "{price:price} would cross the national best {noun} of {best:price}."
            raise _refusal(story, price=price, noun=_noun(own), best=own.national)
        if earlier and (command.qty < earlier.qty or own.opposite.better(earlier.price, price)):
            story = "A later response may be no smaller and no worse than the earlier one, {qty} @ {price:price}."
            raise _refusal(story, qty=earlier.qty, price=earlier.price)
        return order

    # Ending

    def expired(self, timer: Timer[Book]) -> None:
        self._end(timer.subject, timer.why, "ran its time")

    def phase_ending(self, next_phase: Phase) -> None:
        for timer in self.exchange.timers.of_kind(KIND):
            self.exchange.timers.stop(KIND, timer.subject)
            self._end(timer.subject, timer.why, "ended early, as trading stopped")

    def entering(self, own: BookSide, price: Price) -> None:
        order = self.running.get(own.book)
        if order and order.own is own and own.better(price, order.price):
            timer = self.exchange.timers.stop(KIND, own.book)
            assert timer
            self._end(own.book, timer.why, f"ended early, as a better {_noun(own)} of {format_price(price)} arrived")

    def _end(self, book: Book, started: Why, how: str) -> None:
        exchange, order = self.exchange, self.running.pop(book)
        exchange.release(order)
        facing = order.own.opposite
        best = order.own.best_price
        through = [response for response in order.responses.values() if order.own.better(best, response.price)]
        for response in through:
            response.price = best
        repriced = say("A response through the displayed {noun} counts as priced there.", noun=_noun(order.own))
        for response in order.responses.values():
            response.open = min(response.open, order.qty)
        resting = [one for level in facing if order.allows(level.price) for one in level.queue]
        terms = AuctionTerms(order.qty, order.price, order.percent, order.matches_at, exchange.goes_first)
        levels = list(terms.allocate([*resting, *order.responses.values()]))

        customer = Order(order.id, order.member, order.own, order.qty, order.price, NO_TERMS, order.received, order.seq)
        for price, shares, to_broker, sharing in levels:
            story = "The auction for {order} {how}. It had {left} left when it came to {price:price}, "
            story += "its stop price." if price == order.price else "which is {gain:price} better than its stop price."
            gain = abs(price - order.price)
            working = (repriced, *sharing) if through and price == best else sharing
            why = PIM.because(story, working=working, order=order, how=how, left=customer.open, price=price, gain=gain)
            why.settings = started.settings
            if to_broker:
                shares.append((exchange.principal_interest(order.member, facing, to_broker, price), to_broker))
            for other, qty in shares:
                exchange.trade(customer, other, qty, price, why, "auction")

    # What a member is offered

    def alerts(self, member: Member) -> list[Alert]:
        alerts: list[Alert] = []
        for timer in self.exchange.timers.of_kind(KIND):
            order = self.running[timer.subject]
            if order.member is not member:
                why = structs.replace(timer.why, brief="Auction {name}: {side} {qty} {series} @ {price:price}")
                alert = AuctionAlert(
                    why, self._next_response(member, order), False, order.series, timer.deadline,
                    side=order.own.opposite.side, is_answered=member in order.responses,
                )  # fmt: skip
                alerts.append(alert)
        return alerts

    def suggestions(self, member: Member, book: Book | None) -> list[Suggestion]:
        return [alert.answer for alert in self.alerts(member) if alert.answer]

    def _next_response(self, member: Member, order: AuctionOrder) -> Suggestion | None:
        """A response for the whole order, at the better of the stop price and the member's quote.

        Each later response is at least a cent better than the one before.
        """
        facing, qty, price = order.own.opposite, order.qty, order.price
        if earlier := order.responses.get(member):
            qty, price = max(qty, earlier.qty), earlier.limit + facing.sign * PENNY
        quote = facing.quotes.get(member.name)
        if quote and facing.better(quote.price, price):
            price = quote.limit
        response = Respond(member.name, order.name, qty, price)
        if not self.would_take(response):
            return None
        return Suggestion("respond", f"{facing.side} {qty} @ {format_price(price)} in {order.name}", response)

    def ways_to_send(self, order: NewOrder) -> list[Suggestion]:
        if order.terms != NO_TERMS:  # an auction is for a customer, and takes no flags
            return []
        try:
            book = self.exchange.listing.find(order.series)
        except Refusal:
            return []
        for price in _stop_prices(book.side(order.side), order.price):
            start = StartAuction(order.member, order.side, order.qty, book.name, price, id=order.id)
            try:
                self._check_start(start, book)
            except Refusal:
                continue
            return [Suggestion("pim", f"auction it, and guarantee {format_price(price)}", start)]
        return []


def _stop_prices(own: BookSide, limit: Price | None) -> list[Price]:
    """The stop prices to try: a cent inside the far side's national best, then at it, but never past the limit."""
    far = own.opposite.national
    if far is None:
        return [] if limit is None else [limit]
    prices = [step(far, -own.sign, "penny"), far]
    return [limit if limit is not None and own.better(price, limit) else price for price in prices]


def _noun(own: BookSide) -> str:
    return "bid" if own.side == "buy" else "offer"


def _refusal(story: str, **facts: object) -> Refusal:
    return Refusal(Why(PIM.id, say(story, **facts)))
