"""What became of each marketable customer order, for the scorecard."""

from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from floor.analysis.reports.day import Day
from floor.basics import events as e
from floor.basics.orders import SIGN, Side, Top
from floor.basics.prices import Price
from floor.exchange.engine.book import Book


class Execution(NamedTuple):
    """One fill of a marketable customer order, and how many milliseconds it took."""

    qty: int
    price: Price
    side: Side
    quote: Top
    """The best of the displayed and away markets when the order was received."""
    took: int


class Unserved(NamedTuple):
    """Size that waited for the specialist and did not trade: it was cancelled, or is waiting still."""

    qty: int
    waited: int


@dataclass
class Outcomes:
    """What became of a day's marketable customer orders. The scorecard is worked out from it."""

    orders: int = 0
    executions: list[Execution] = field(default_factory=list)
    unserved: list[Unserved] = field(default_factory=list)


@dataclass
class _Order:
    """A marketable customer order that is still being tracked."""

    side: Side
    open: int
    quote: Top
    received: int
    routed: bool = False


def outcomes_of(day: Day) -> Outcomes:
    tracker = _OrderTracker(day)
    log = day.specialists_log or ()
    events = [event for event in log if not (event.record_only or isinstance(event, e.Violation | e.Notice))]
    for event, following in zip_longest(events, events[1:]):
        tracker.see(event, following)
    for order_id, order in list(tracker.live.items()):
        tracker.withdraw(order_id, order.open, day.exchange.now)
    return tracker.outcomes


def best_of(displayed: Top, away: Top) -> Top:
    bids, asks = filter(None, (displayed.bid, away.bid)), filter(None, (displayed.ask, away.ask))
    return Top(bid=max(bids, default=None), ask=min(asks, default=None))


class _OrderTracker:
    """Follows each order from receipt until it ends or comes to rest, after which another may take its id."""

    def __init__(self, day: Day) -> None:
        self.exchange = day.exchange
        self.ever_listed = day.ever_listed
        self.outcomes = Outcomes()
        self.live: dict[str, _Order] = {}
        self.trading = False

    def see(self, event: e.Event, following: e.Event | None) -> None:
        match event:
            case e.PhaseChanged():
                self.trading = event.phase == "trading"
            case e.Accepted():
                self._receive(event, following)
            case e.Trade():
                self._trade(event.buy, event)
                self._trade(event.sell, event)
            case e.Routed() if event.order in self.live:
                self.live[event.order].routed = True
            case e.Displayed() | e.Shipped():
                self.live.pop(event.order, None)
            case e.Cancelled() if event.order in self.live:
                self.withdraw(event.order, event.qty, event.at)
            case e.Replaced() if event.order in self.live:
                arrives_anew = isinstance(following, e.Accepted) and following.order == event.order
                kept = 0 if arrives_anew else event.qty
                self.withdraw(event.order, self.live[event.order].open - kept, event.at)

    def withdraw(self, order_id: str, qty: int, now: int) -> None:
        order = self.live[order_id]
        if order.routed:
            self.outcomes.unserved.append(Unserved(qty, now - order.received))
        self._reduce(order_id, qty)

    def _receive(self, order: e.Accepted, following: e.Event | None) -> None:
        self.live.pop(order.order, None)
        if order.series not in self.ever_listed:
            return  # a complex order, or one sent to the stock's own market
        special = order.terms.whole or order.terms.waits
        if order.side and order.customer and self.trading and not special and self._marketable(order, following):
            self.outcomes.orders += 1
            self.live[order.order] = _Order(order.side, order.qty, best_of(order.market, order.away), order.at)

    def _marketable(self, order: e.Accepted, following: e.Event | None) -> bool:
        assert order.side
        assert order.series
        facing = order.market.facing(order.side)
        if order.price is None or (facing is not None and (order.price - facing) * SIGN[order.side] >= 0):
            return True
        # It may have reached a held order, which no displayed market shows. Then it traded or was routed at once.
        if isinstance(following, e.Routed) and following.order == order.order:
            return self.exchange.on_tick(Book(self.ever_listed[order.series]), order.price)
        by_hand = self.exchange.facilities.by_hand
        return (
            isinstance(following, e.Trade)
            and (following.at, following.taker) == (order.at, order.side)
            and order.order in (following.buy, following.sell)
            and not (by_hand and following.rule == by_hand.trades_under.id)
        )

    def _trade(self, order_id: str | None, trade: e.Trade) -> None:
        if order_id is None or order_id not in self.live:
            return
        order = self.live[order_id]
        if order.routed or trade.taker == order.side:  # else it was resting, and waited on nobody
            took = trade.at - order.received
            self.outcomes.executions.append(Execution(trade.qty, trade.price, order.side, order.quote, took))
        self._reduce(order_id, trade.qty)

    def _reduce(self, order_id: str, qty: int) -> None:
        self.live[order_id].open -= qty
        if self.live[order_id].open <= 0:
            del self.live[order_id]
