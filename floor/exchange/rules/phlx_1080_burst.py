"""Phlx Rule 1080(c)(iv)(I): a burst of automatic trades brings thirty seconds of manual handling."""

from collections import defaultdict
from typing import Final

from floor.basics.clauses import Clause
from floor.basics.prices import Price
from floor.basics.settings import COUNT, Setting
from floor.basics.times import SECOND
from floor.basics.why import Why
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import TradeKind
from floor.exchange.engine.timers import Timer, TimerKind
from floor.exchange.rules.outages import Outage, RecentVolume
from floor.exchange.rules.phlx_1080_exceptions import paragraph

DISENGAGE_SIZE: Final = Setting(
    "disengage-size", COUNT, 500, "house", "More contracts than this in fifteen seconds stop automatic execution."
)

BURST: Final = Clause(
    "phlx-1080-i",
    "Burst limit",
    paragraph("I"),
    says="When the contracts executed automatically in an option within 15 seconds exceed its disengagement size, "
    "orders are handled by hand for the next 30 seconds. This was a pilot, due to end on 30 November 2004.",
    avoid="Such an order trades automatically again from {until:time}.",
    house="The notice gives no size. Sweeps, timer trades and complex legs count, and the order that passes the limit "
    "still trades.",
    settings=(DISENGAGE_SIZE,),
)
KIND: Final = "burst limit"
WINDOW: Final = 15 * SECOND
MANUAL_FOR: Final = 30 * SECOND


class BurstLimit(Outage):
    name = "phlx-1080-burst"
    clauses = (BURST,)
    timers = (TimerKind(KIND, "Until it ends, orders in the class are handled by hand.", public=True),)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._windows: defaultdict[str, RecentVolume] = defaultdict(RecentVolume)  # by class

    def traded(self, taker: Order, resting: Order, qty: int, price: Price, kind: TradeKind) -> None:
        if kind != "automatic":
            return
        exchange, symbol = self.exchange, taker.own.book.underlying
        window = self._windows[symbol]
        window.add(exchange.now, qty, WINDOW)
        if window.contracts > exchange.settings[DISENGAGE_SIZE]:
            del self._windows[symbol]
            until = exchange.now + MANUAL_FOR
            why = BURST.because(
                "By {now:time}, {contracts} {symbol} contracts had traded automatically within 15s, more than the "
                "limit of {disengage-size}. That makes {symbol} manual until {until:time}.",
                brief="{contracts} in 15s",
                now=exchange.now,
                contracts=window.contracts,
                symbol=symbol,
                until=until,
            )
            self.start_timer(KIND, symbol, why, exchange.now, until)

    def outage(self, book: Book) -> Why | None:
        timer = self.exchange.timers.get(KIND, book.underlying)
        if timer is None:
            return None
        return self.stamped_at_start(Why(BURST.id, timer.why.story, "burst limit"), timer, DISENGAGE_SIZE)

    def expired(self, timer: Timer[str]) -> None:
        self.exchange.touch_all()  # complex orders may have been waiting
