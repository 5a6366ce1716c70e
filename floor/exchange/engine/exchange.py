"""The moves that the engine and the rules make on an exchange: booking, routing, cancelling and trading."""

from collections.abc import Iterable
from typing import TypeVar

from msgspec.structs import replace

from floor.basics.events import Cancelled, Event, Held, Routed, Trade, Violation
from floor.basics.orders import NO_TERMS
from floor.basics.prices import Price
from floor.basics.why import Why
from floor.exchange.engine.book import BookSide, Ending, Order, Place
from floor.exchange.engine.custody import KeptOrder
from floor.exchange.engine.hooks import Fill, Fine, Hooks, TradeKind
from floor.exchange.engine.refusals import ORDER_TYPES
from floor.exchange.engine.register import Member
from floor.exchange.engine.state import ExchangeState

R = TypeVar("R", bound=Hooks)


class Exchange(ExchangeState):
    """An exchange as the engine and the rules hold it, with the moves that change it."""

    def rule(self, kind: type[R]) -> R | None:
        """The venue's rule of one class, for another rule that works with it. Other code asks `facilities`."""
        return next((rule for rule in self.rules if isinstance(rule, kind)), None)

    def rule_named(self, name: str) -> Hooks:
        return next(rule for rule in self.rules if rule.name == name)

    # Saying what happened

    def emit(self, event: Event, why: Why | None = None) -> None:
        if why:
            event.rule, event.why = why.rule, self.stamped(why)
        self.events.append(event)

    def violation(self, why: Why, member: str, order_id: str | None = None) -> int | None:
        """Record a breach, and return its fine."""
        fines = (rule.fine(member, why) for rule in self.hooks.fine)
        fine = next(filter(None, fines), Fine())
        reason = self.stamped(why).sentence
        self.emit(Violation(self.now, member, fine.dollars, order_id, reason, fine.referred), why)
        return fine.dollars

    def touch_all(self) -> None:
        """Have every book looked at again once the command has finished."""
        self.touched.update(dict.fromkeys(self.listing))

    # Moving orders

    def principal_interest(self, member: Member, own: BookSide, qty: int, price: Price) -> Order:
        """A member's own interest with no id: one side of a quote, or the specialist's side of a trade."""
        self.seq += 1
        return Order(None, member, own, qty, price, NO_TERMS, self.now, self.seq)

    def book(self, order: Order) -> None:
        """Put an order in the displayed book, behind the others at its price."""
        order.place = "booked"
        own = order.own
        # Most orders rest behind the best, where nothing follows from them unless a rule or a resting aon is watching.
        if own.add(order) is own.best or self.hooks.watch_depth or own.book.aons:
            self.touched[own.book] = None

    def display(self, order: Order) -> None:
        """Move a held or routed order to the displayed book, where it keeps its time of receipt."""
        self.lift(order)
        self.book(order)
        assert order.level
        order.level.restore_time_order()

    def hold(self, order: Order, why: Why) -> None:
        order.own.held.add(order)
        self._hand_over(order, "held", why, Held(self.now, order.name, order.member.name))

    def route(self, order: Order, why: Why) -> None:
        """Send an order to the specialist. An order that must trade at once is cancelled instead."""
        if order.terms.immediate:
            story = "{cause} An order that must trade at once cannot wait for the specialist, so it was cancelled."
            avoid = "An order without ioc or fok would have gone to the specialist."
            self.cancel(order, ORDER_TYPES.because(story, avoid=avoid, cause=why.story))
        else:
            self._hand_over(order, "routed", why, Routed(self.now, order.name, order.member.name, order.open))

    def _hand_over(self, order: Order, place: Place, why: Why, event: Event) -> None:
        order.place, order.why = place, why
        self.inbox[order] = None
        self.touched[order.own.book] = None
        self.emit(event, why)
        for rule in self.hooks.handed_over:
            rule.handed_over(order)

    def park(self, order: Order, place: Place, among: dict[Order, None]) -> None:
        """Leave an order undisplayed among a book's all-or-none or waiting orders."""
        order.place = place
        among[order] = None
        self.touched[order.own.book] = None

    def lift(self, order: Order) -> None:
        """Take an order from wherever it is."""
        own, level = order.own, order.level
        book = own.book
        if level is None or level is own.best or self.hooks.watch_depth or book.aons:
            self.touched[book] = None
        if level is not None and order.place == "booked":
            own.remove(order, level)
        elif order.place == "stop":
            book.remove_stop(order)
        else:
            if level is not None:
                own.held.remove(order, level)
            for among in (self.inbox, book.aons, book.waiting):
                among.pop(order, None)
            order.clock_ended = False
        order.place = "arriving"

    def finish(self, order: Order, ending: Ending) -> None:
        """Take an order off the floor for good."""
        if order.place != "arriving":
            self.lift(order)
        order.place = "done"
        if order.id is not None:
            self.orders.pop(order.id, None)
        elif order.own.quotes.get(order.member.name) is order:
            del order.own.quotes[order.member.name]
        if self.hooks.finished:
            for rule in self.hooks.finished:
                rule.finished(order, ending)

    def cancel(self, order: Order, why: Why | None = None) -> None:
        self.emit(Cancelled(self.now, order.id, order.member.name, order.open), why)
        self.finish(order, "cancelled")

    def release(self, order: KeptOrder) -> None:
        """End a rule's custody of an order, if it had begun. The id is free again."""
        self.kept.pop(order.id, None)

    def withdraw(self, order: KeptOrder, why: Why | None = None) -> None:
        """Cancel what is left of a kept order."""
        self.release(order)
        self.emit(Cancelled(self.now, order.id, order.member.name, order.open), why)

    def reduce(self, order: Order, qty: int) -> None:
        """Make an order smaller where it stands."""
        order.open -= qty
        if order.level is not None:
            order.level.size -= qty
        if not order.open:
            self.finish(order, "executed")

    # Trading

    def fill(self, taker: Order, fills: Iterable[Fill], kind: TradeKind = "automatic") -> None:
        for fill in fills:
            self.trade(taker, fill.resting, fill.qty, fill.price, fill.why, kind)

    def trade(self, taker: Order, resting: Order, qty: int, price: Price, why: Why | None, kind: TradeKind) -> None:
        """Make one trade. If it has no `why`, it carries the rule id of the venue's matcher."""
        own = taker.own
        book = own.book
        if own is book.bids:
            buy, sell = taker, resting
        else:
            buy, sell = resting, taker
        trade = Trade(self.now, book.name, price, qty, buy.member.name, sell.member.name, buy.id, sell.id, own.side)
        if why is None:
            trade.rule = self.matcher.trades_under.id
        else:
            trade.rule, trade.why = why.rule, self.stamped(why)
            if kind == "auction":
                trade.taker = None
        hooks = self.hooks
        if hooks.assign and kind == "automatic":
            self.events += _assigned(self, trade, buy, sell)
        else:
            self.events.append(trade)
        book.last = price
        self.touched[book] = None
        self.reduce(taker, qty)
        self.reduce(resting, qty)
        if hooks.traded:
            for rule in hooks.traded:
                rule.traded(taker, resting, qty, price, kind)
        if book.stops:
            elect(self, book.stops_reached(price, *book.sides), "A trade", price)


def elect(exchange: Exchange, stops: list[Order], cause: str, price: Price | None) -> None:
    """Queue stops to arrive once the order in hand has finished."""
    for stop in stops:
        exchange.lift(stop)
        stop.elected = True
        stop.why = ORDER_TYPES.because(
            "{cause} at {price:price} reached the stop price of {stop:price}, so {order} arrived as a new order.",
            cause=cause,
            price=price,
            stop=stop.terms.stop,
            order=stop,
        )
        exchange.elected.append(stop)


def _assigned(exchange: Exchange, trade: Trade, buy: Order, sell: Order) -> list[Trade]:
    """The trade as it prints, once a quote's side of it has been given to whoever's turn it is."""
    quote, field = (buy, "buyer") if buy.is_quote else (sell, "seller")
    why = trade.why
    for rule in exchange.hooks.assign:
        if quote.is_quote and (lots := rule.assign(quote, trade.qty)):
            return [
                replace(trade, qty=qty, why=why and replace(why, working=(*why.working, note)), **{field: member.name})
                for member, qty, note in lots
            ]
    return [trade]
