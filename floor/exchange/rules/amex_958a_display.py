"""Amex Rule 958A(e): a customer limit order that improves the market must be displayed at once."""

from dataclasses import dataclass
from typing import Final

from floor.basics.clauses import AMEX_DISPLAY, Clause
from floor.basics.events import ClockEnd, ClockStopped
from floor.basics.flags import DISPLAY_ANYWAY, NO_DISPLAY
from floor.basics.orders import Top
from floor.basics.prices import Price
from floor.basics.settings import COUNT, DURATION, Setting
from floor.basics.times import SECOND
from floor.basics.why import Phrase, Why, say
from floor.exchange.engine.book import Book, Ending, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.facilities import USUAL
from floor.exchange.engine.hooks import TradeKind
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.timers import Timer, TimerKind

DISPLAY_LIMIT: Final = Setting(
    "display-limit",
    DURATION,
    30 * SECOND,
    "notice",
    "How long the specialist has to display a customer limit order.",
    least=1,
)
DISPLAY_SIZE: Final = Setting(
    "display-size", COUNT, 100, "notice", "Orders for more contracts than this need not be displayed, unless they ask."
)
USUAL.time_to_display, USUAL.block_size = DISPLAY_LIMIT, DISPLAY_SIZE
USUAL.handling_times += (DISPLAY_LIMIT,)

DISPLAY: Final = Clause(
    "amex-958A",
    "Limit order display",
    AMEX_DISPLAY,
    says="The specialist must publish a customer limit order that improves the displayed price or size as soon as he "
    "can, and in normal conditions within 30 seconds of receipt. Exempt are orders (i) executed on receipt, "
    "(ii) that ask not to be displayed and are announced to the crowd on receipt, (iii) above 100 contracts, unless "
    "they ask, (iv) received before or during the opening rotation, provided they are displayed at once when it ends, "
    "(v) of certain types in Rule 131, and (vi) sent to another exchange.",
    avoid="Display it, execute it in full or ship it within {display-limit}.",
    house="Such an order is held out of the market until he acts. There is no violation if a fast market or a halt "
    "fell within its time, or if by the end the displayed price is better than its own; once that cause has gone, "
    "the order gets a new clock. An announcement counts at any time within the limit, and an order that waited for a "
    "rotation gets the whole limit afterwards. A replace down to 100 starts a clock, and a part fill does not. A "
    "no-display order that arrives behind the market is held with no clock.",
    settings=(DISPLAY_LIMIT, DISPLAY_SIZE),
)
KIND: Final = "display"


_ANNOUNCE_IT: Final = "The customer asked for no display: announce it to the crowd."


class ClockWatcher(Rule):
    """A rule that is told when each display clock starts and stops."""

    needs = ("amex-958A-display",)

    def clock_started(self, clock: Timer[Order]) -> None:
        """Act when an order's display clock has started."""

    def clock_stopped(self, order: Order, record: ClockStopped) -> None:
        """Act when an order's display clock has ended."""


@dataclass
class _Receipt:
    """How things stood when an order's clock started, and any excuse that has arisen since."""

    specialist: str
    market: Top
    standing: Phrase
    late_start: str
    """The words for why the clock started after the order was received, if it did."""
    excuse: str | None = None


class LimitOrderDisplay(Rule):
    name = "amex-958A-display"
    clauses = (DISPLAY,)
    needs = ("manual-handling",)
    flags = (DISPLAY_ANYWAY, NO_DISPLAY)
    events = (ClockStopped,)
    timers = (TimerKind(KIND, "The specialist's time to deal with a customer's order.", inclusive=True, duty=True),)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._receipts: dict[Order, _Receipt] = {}  # of the orders whose clocks are running
        self._early: dict[Order, None] = {}  # received before or during a rotation
        self._excused: dict[Order, None] = {}  # due a new clock once conditions are normal
        self._large: dict[Order, int] = {}  # exempt under (iii), with the open size that only a replace would lower
        self._cut_to: dict[Order, int] = {}  # once exempt under (iii), and replaced down to this size
        exchange.facilities.display_clock = DISPLAY

    def hold(self, order: Order) -> Why | None:
        if self.exchange.phase != "trading":
            self._early[order] = None
            story = "{order} arrived before the rotation ended, so under exemption (iv) it waits undisplayed."
            return DISPLAY.because(
                story, brief="until the opening", avoid="Nothing is due until the opening.", order=order
            )
        if _is_behind(order):
            return self._hold_behind_the_market(order)
        return self._held(order)

    def handed_over(self, order: Order) -> None:
        if order.place == "held" and order not in self._early and _is_behind(order):
            return
        if self._is_large(order):
            self._large[order] = order.open
        if order not in self._early:
            self._start_clock(order)

    def opened(self) -> None:
        early, self._early = self._early, {}
        for order in early:
            if not order.own.better(order.own.best_quoted(), order.price):
                order.why = self.exchange.stamped(self._held(order))
                self._start_clock(order)
                continue
            self._forget(order)
            if why := self._hold_behind_the_market(order):
                order.why = self.exchange.stamped(why)
            else:
                self.exchange.display(order)

    def displayed(self, order: Order) -> None:
        self.stop_clock(order, "displayed")

    def finished(self, order: Order, ending: Ending) -> None:
        self.stop_clock(order, ending, "sent to another exchange" if ending == "shipped" else None)

    def announced(self, order: Order) -> None:
        if order.terms.has(NO_DISPLAY):
            self.stop_clock(order, "announced", "announced at the customer's request")
            if order.place == "held":
                order.announced, order.why = True, self.exchange.stamped(_announced(order))

    def conditions_changed(self) -> None:
        if excuse := self._abnormal():
            for order in self._receipts:
                self._excuse(order, excuse)

    def traded(self, taker: Order, resting: Order, qty: int, price: Price, kind: TradeKind) -> None:
        for order in (taker, resting):
            if order in self._large:
                self._large[order] = order.open

    def book_changed(self, book: Book) -> None:
        if self._large:
            self._start_clocks_of_orders_cut_down(book)
        if self._excused and self.exchange.phase == "trading" and not self.exchange.fast:
            self._renew_excused_clocks(book)

    def expired(self, timer: Timer[Order]) -> None:
        order, receipt = timer.subject, self._receipts[timer.subject]
        if _is_behind(order):
            self._excuse(order, "no longer the best price")
        if receipt.excuse:
            self._record(timer, "excused", receipt.excuse)
            return
        waited = f", {receipt.late_start} at {{started:time}}" if timer.started > order.received else ""
        why = DISPLAY.because(
            "{standing} It arrived at {order.received:time}" + waited + " and was still {place} at {deadline:time}.",
            brief="{order.id} was not {due} within {display-limit}.",
            avoid="Announce it to the crowd within {display-limit}." if order.terms.has(NO_DISPLAY) else "",
            standing=receipt.standing,
            order=order,
            place="held" if order.place == "held" else "in the inbox",
            started=timer.started,
            deadline=timer.deadline,
            due="announced" if order.terms.has(NO_DISPLAY) else "displayed",
        )
        fine = self.exchange.violation(self.stamped_at_start(why, timer, DISPLAY_LIMIT), receipt.specialist, order.id)
        self._record(timer, "late", fine=fine)

    def stop_clock(self, order: Order, outcome: ClockEnd, exemption: str | None = None) -> None:
        if timer := self.exchange.timers.stop(KIND, order):
            self._record(timer, outcome, exemption)
        self._forget(order)

    def _forget(self, order: Order) -> None:
        """Forget an order, so that no clock starts for it again."""
        for orders in (self._early, self._excused, self._large, self._cut_to):
            orders.pop(order, None)

    def _hold_behind_the_market(self, order: Order) -> Why | None:
        """Why a no-display order behind the market is held. Any other is booked, and shows when it becomes best."""
        if not (order.customer and order.terms.has(NO_DISPLAY)):
            return None
        return DISPLAY.because(
            "{order} is marked no-display, so it is held. It came in behind the market, so no clock runs.",
            brief="no clock",
            avoid="Nothing is due. It shows only if the specialist displays it.",
            order=order,
        )

    def _excuse(self, order: Order, excuse: str) -> None:
        receipt = self._receipts[order]
        receipt.excuse = receipt.excuse or excuse
        self._excused[order] = None

    def _renew_excused_clocks(self, book: Book) -> None:
        """Restart each clock whose excuse has ended, since the limit binds "under normal market conditions"."""
        for order in [order for order in self._excused if order.own.book is book and not _is_behind(order)]:
            del self._excused[order]
            if old_clock := self.exchange.timers.stop(KIND, order):
                self._record(old_clock, "excused", self._receipts[order].excuse)
            self._start_clock(order, "got a new clock when its excuse ended")

    def _start_clocks_of_orders_cut_down(self, book: Book) -> None:
        replaced = [order for order, size in self._large.items() if order.own.book is book and order.open < size]
        for order in replaced:
            self._large[order] = order.open
            if order.open > self.exchange.settings[DISPLAY_SIZE]:
                continue
            self._cut_to[order] = self._large.pop(order)
            if order in self._early:
                continue
            if order.place == "held":
                order.why = self.exchange.stamped(self._held(order))
            self._start_clock(order, "was cut down in size")

    def _size(self, order: Order) -> int:
        return self._cut_to.get(order, order.qty)

    def _is_large(self, order: Order) -> bool:
        return self._size(order) > self.exchange.settings[DISPLAY_SIZE] and not order.terms.has(DISPLAY_ANYWAY)

    def _exemption(self, order: Order) -> str | None:
        """Why no clock runs for an order, as a template, or None if one does."""
        if not order.customer:
            return "it is not a customer's order"
        if order.price is None:
            return "it is not a limit order"
        if order.terms.special:
            return "its order type is exempt under (v)"
        if self._is_large(order):
            return "it is for more than {display-size} contracts, and exempt under (iii)"
        return None

    def _abnormal(self) -> str | None:
        if self.exchange.fast:
            return "fast market"
        return "halt" if self.exchange.phase == "halted" else None

    def _held(self, order: Order) -> Why:
        story, standing = "{standing} It is held until the specialist displays it.", _standing(order)
        if order.terms.has(NO_DISPLAY):
            story = "{standing} It is held, because its customer asked for it to be announced and not displayed."
        if exemption := self._exemption(order):
            avoid = "Nothing is due, but it stays out of the market until it is displayed."
            story += f" No clock runs: {exemption}."
            return DISPLAY.because(story, brief="no clock", avoid=avoid, standing=standing)
        if order.terms.has(NO_DISPLAY):
            return DISPLAY.because(story, brief="to announce", avoid=_ANNOUNCE_IT, standing=standing)
        return DISPLAY.because(story, brief="to display", standing=standing)

    def _start_clock(self, order: Order, late_start: str = "waited for the opening") -> None:
        exchange = self.exchange
        if exchange.specialist is None or order in self._receipts or self._exemption(order):
            return
        receipt = _Receipt(exchange.specialist.name, order.own.book.top(), _standing(order), late_start)
        self._receipts[order] = receipt
        if excuse := self._abnormal():
            self._excuse(order, excuse)
        deadline = exchange.now + exchange.settings[DISPLAY_LIMIT]
        why = DISPLAY.because(
            "{standing} Its clock started at {started:time} and runs out at {deadline:time}.",
            brief="{order.id} {order.terms}",
            avoid=_ANNOUNCE_IT if order.terms.has(NO_DISPLAY) else "",
            standing=receipt.standing,
            order=order,
            started=exchange.now,
            deadline=deadline,
        )
        label = "announce" if order.terms.has(NO_DISPLAY) else "display"
        clock = self.start_timer(
            KIND, order, why, exchange.now, deadline, member=exchange.specialist, book=order.own.book, label=label
        )
        order.clock_ended = False
        for watcher in self._watchers():
            watcher.clock_started(clock)

    def _record(
        self, timer: Timer[Order], outcome: ClockEnd, exemption: str | None = None, fine: int | None = None
    ) -> None:
        exchange, order = self.exchange, timer.subject
        receipt = self._receipts.pop(order)
        order.clock_ended = order in exchange.inbox
        record = ClockStopped(
            at=exchange.now,
            order=order.name,
            member=receipt.specialist,
            series=order.own.book.name,
            side=order.own.side,
            qty=self._size(order),
            price=order.price,
            started=timer.started,
            bid=receipt.market.bid,
            ask=receipt.market.ask,
            outcome=outcome,
            exemption=exemption,
            fine=fine,
        )
        story = "{standing} Its clock ended after {ran:span}: {outcome}" + (" ({exemption})." if exemption else ".")
        ran = exchange.now - timer.started
        exchange.emit(
            record, DISPLAY.because(story, standing=receipt.standing, ran=ran, outcome=outcome, exemption=exemption)
        )
        for watcher in self._watchers():
            watcher.clock_stopped(order, record)

    def _watchers(self) -> list[ClockWatcher]:
        return [rule for rule in self.exchange.rules if isinstance(rule, ClockWatcher)]


def _announced(order: Order) -> Why:
    return DISPLAY.because(
        "{order} has been announced, as its customer asked. It stays held until it trades or is cancelled.",
        brief="announced, nothing due",
        avoid="It needs nothing more.",
        order=order,
    )


def _is_behind(order: Order) -> bool:
    """Whether the displayed price on an order's side is better than the order's own."""
    return order.own.better(order.own.best_price, order.price)


def _standing(order: Order) -> Phrase:
    """A sentence that compares an order's price with the displayed market."""
    best = order.own.best_price
    if best is None:
        comparison = "when no {order.noun} was displayed"
    elif best == order.price:
        comparison = "adding size at the displayed {best:price}"
    elif order.own.better(order.price, best):
        comparison = "better than the displayed {best:price}"
    else:
        comparison = "behind the displayed {best:price}"
    verb = "bid" if order.own.side == "buy" else "offered"
    return say(f"{{order.id}} {verb} {{order.price:price}} for {{order.open}}, {comparison}.", order=order, best=best)
