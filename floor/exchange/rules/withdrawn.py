"""The forms that rules had when journals were in format 1. They have no names, so no venue file can choose them.

This list is frozen: keep it working, and add nothing to it. Any later correction relies on the journal's digest alone,
so it is reported for a journal in format 2, and not for one in format 1.
"""

from typing import Final

from floor.basics.orders import Phase
from floor.basics.prices import Price
from floor.basics.why import Why
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.hooks import Fill, TradeKind
from floor.exchange.engine.rule import FIRST_RELEASE
from floor.exchange.rules.amex_933_by_pass import AWAY, LOCKED, ByPass, market_is_locked
from floor.exchange.rules.amex_933_exposure import Exposure
from floor.exchange.rules.amex_958a_display import LimitOrderDisplay
from floor.exchange.rules.best_price import unmatched_away
from floor.exchange.rules.ise_803_customer_first import CustomerFirst
from floor.exchange.rules.nasdaq_4710 import NasdaqPriceTime, flagged_y

_NAMES: Final = (
    "amex-154-not-held", "amex-590-fines", "amex-933-auto-ex", "amex-933-by-pass", "amex-933-disengaged",
    "amex-933-exposure", "amex-933-sign-on", "amex-950-trading-ahead", "amex-958A-assist", "amex-958A-display",
    "amex-958A-review", "amex-etf-auto-ex", "amex-etf-conditions", "amex-etf-pair-off", "amex-etf-pause",
    "amex-etf-spread", "amex-order-file", "ise-713-matching", "ise-722-complex", "ise-722-priority", "ise-722-ratio",
    "ise-803-customer-first", "ise-803-width", "ise-804-firm", "ise-804-revise", "ise-804-timer", "manual-handling",
    "nasdaq-4710", "phlx-1080-auto-x", "phlx-1080-burst", "phlx-1080-exceptions", "phlx-1080-sweep", "phlx-1080-wheel",
    "price-time",
)  # fmt: skip
"""The rules that a journal in format 1 can name. A built-in venue may have gained others since."""


class _FirstNasdaq(NasdaqPriceTime):
    """Nasdaq matching when only an incoming order's Y flag counted, and a top-up cost the whole order its time."""

    def kept_apart(self, order: Order, resting: Order) -> bool:
        return order.member is resting.member and flagged_y(order)

    def phase_ending(self, next_phase: Phase) -> None:
        pass

    def _top_up(self, order: Order) -> None:
        self._displayed.forget(order)
        self.exchange.lift(order)
        order.seq = self.exchange.seq = self.exchange.seq + 1
        self.exchange.book(order)


class _FirstCustomerFirst(CustomerFirst):
    """The customer-first rule when taking an order as principal did not count."""

    def traded(self, taker: Order, resting: Order, qty: int, price: Price, kind: TradeKind) -> None:
        super().traded(taker, resting, qty, price, "manual" if kind == "principal" else kind)


class _FirstExposure(Exposure):
    """The exposure rule when it did not bind the specialist, and knew no arrangement."""

    def bars_by_hand(self, order: Order, fills: list[Fill]) -> Why | None:
        return None

    def is_arrangement(self, taker: Order, resting: Order) -> bool:
        return False


class _FirstByPass(ByPass):
    """The by-pass when any lock stopped Auto-Match, and price matching went ahead of a booked order."""

    def locked(self, order: Order) -> Why | None:
        if market_is_locked(self.exchange, order.own.book):
            return LOCKED.because("{order} arrived while the market was locked or crossed.", order=order)
        return None

    def better_away(self, order: Order) -> Why | None:
        return unmatched_away(self.exchange, order, AWAY)


class _FirstDisplay(LimitOrderDisplay):
    """The display rule when an order had at most one clock, set on arrival, and none behind the market was held."""

    def book_changed(self, book: Book) -> None:
        pass

    def _hold_behind_the_market(self, order: Order) -> Why | None:
        return None


FIRST_RELEASE.update(dict.fromkeys(_NAMES))
for _form in (_FirstNasdaq, _FirstCustomerFirst, _FirstExposure, _FirstByPass, _FirstDisplay):
    FIRST_RELEASE[_form.name] = _form
