"""Amex quote assist: the system displays an order that the specialist has not."""

from typing import Final

from floor.basics.clauses import AMEX_DISPLAY, Clause
from floor.basics.events import ClockStopped
from floor.basics.flags import NO_DISPLAY
from floor.basics.settings import DURATION, Setting, or_off
from floor.exchange.engine.book import Order
from floor.exchange.engine.facilities import USUAL
from floor.exchange.engine.timers import Timer, TimerKind
from floor.exchange.rules import amex_958a_display as display
from floor.exchange.rules.amex_958a_display import DISPLAY_LIMIT, ClockWatcher, LimitOrderDisplay
from floor.exchange.rules.manual_handling import ManualHandling

QUOTE_ASSIST: Final = Setting(
    "quote-assist", or_off(DURATION), None, "house", "The delay after which the system displays an order itself.",
    most=DISPLAY_LIMIT,
)  # fmt: skip
USUAL.automatic_display_after = QUOTE_ASSIST

ASSIST: Final = Clause(
    "amex-958A-assist",
    "Quote assist",
    AMEX_DISPLAY.describing("quote assist"),
    says="Quote assist displays an eligible order automatically, at or before the end of the 30 seconds. It does not "
    "relieve the specialist of his duty to display orders at once. It came in as a one-year pilot, by SEC Release "
    "34-49797 of 3 June 2004.",
    avoid="Display the order yourself, sooner.",
    house="It is off unless it is set, and it leaves a no-display order alone. Where the exposure rule bars a trade, "
    "it displays the order untraded.",
    settings=(QUOTE_ASSIST,),
)
KIND: Final = "assist"


class QuoteAssist(ClockWatcher):
    name = "amex-958A-assist"
    clauses = (ASSIST,)
    timers = (TimerKind(KIND, "When it ends, the system displays the order."),)

    def clock_started(self, clock: Timer[Order]) -> None:
        exchange, order, delay = self.exchange, clock.subject, self.exchange.settings[QUOTE_ASSIST]
        if delay is None or order.terms.has(NO_DISPLAY) or clock.started + delay < exchange.now:
            exchange.timers.stop(KIND, order)
            return
        deadline = clock.started + delay
        story = "Quote assist will display {order} at {deadline:time}, after {quote-assist}."
        why = ASSIST.because(story, brief="{order.id} {order.terms}", order=order, deadline=deadline)
        self.start_timer(KIND, order, why, clock.started, deadline, book=order.own.book)

    def clock_stopped(self, order: Order, record: ClockStopped) -> None:
        self.exchange.timers.stop(KIND, order)

    def conditions_changed(self) -> None:
        for clock in self.exchange.timers.of_kind(display.KIND):
            self.clock_started(clock)  # the delay may be a new one

    def expired(self, timer: Timer[Order]) -> None:
        exchange, order = self.exchange, timer.subject
        clocks, manual = exchange.rule(LimitOrderDisplay), exchange.rule(ManualHandling)
        assert clocks
        assert manual
        clocks.stop_clock(order, "assisted")
        story = "The specialist had not dealt with {order} after {quote-assist}, so quote assist displayed it."
        manual.show(order, ASSIST.because(story, order=order))
