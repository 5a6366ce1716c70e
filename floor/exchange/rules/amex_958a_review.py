"""Amex's periodic review of a specialist's display times: reliance on quote assist, and systematic delay."""

from typing import Final

from floor.basics.clauses import AMEX_DISPLAY, Clause
from floor.basics.events import ClockStopped
from floor.basics.settings import COUNT, DURATION, Setting
from floor.basics.times import SECOND
from floor.basics.why import Why, say
from floor.exchange.engine.book import Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.facilities import USUAL
from floor.exchange.rules.amex_958a_display import ClockWatcher

REVIEW_WINDOW: Final = Setting(
    "review-window", COUNT, 10, "house", "How many display clocks one review covers.", least=1
)
SLOW_AFTER: Final = Setting(
    "slow-after", DURATION, 20 * SECOND, "house", "A median display time above this is systematic delay."
)
USUAL.handling_times += (SLOW_AFTER,)

RELIANCE: Final = Clause(
    "amex-958A-reliance",
    "Relying on quote assist",
    AMEX_DISPLAY.describing("review of quote assist"),
    says="A specialist who relies excessively on quote assist could be breaching his duty of due diligence.",
    avoid="Deal with at least half of the orders yourself, before quote assist does.",
    house="Excessive means more than half of the clocks in one review, and we count it as a violation.",
    settings=(REVIEW_WINDOW,),
)
DELAY: Final = Clause(
    "amex-958A-delay",
    "Systematic delay",
    AMEX_DISPLAY.describing("review of display times, footnote 13"),
    says="The Amex reviews display times periodically. Its notice cites NASD Notice to Members 99-99, on the SEC's "
    "display rule for stocks: the 30 seconds are no safe harbour, and any systematic delay, however short, breaks that "
    "rule.",
    avoid="Display each order as it arrives, not as its clock runs down.",
    house="Applying that guidance to options is our choice. Systematic means that the median of the clocks in one "
    "review is too long.",
    settings=(REVIEW_WINDOW, SLOW_AFTER),
)


class DisplayReview(ClockWatcher):
    name = "amex-958A-review"
    clauses = (RELIANCE, DELAY)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._window: list[ClockStopped] = []

    def clock_stopped(self, order: Order, record: ClockStopped) -> None:
        self._window.append(record)
        if len(self._window) >= self.exchange.settings[REVIEW_WINDOW]:
            window, self._window = self._window, []
            if why := self._finding(window):
                self.exchange.violation(why, record.member)

    def _finding(self, window: list[ClockStopped]) -> Why | None:
        count = len(window)
        working = tuple(say("{c.order}: {c.outcome} after {ran:span}.", c=c, ran=c.at - c.started) for c in window)
        assisted = sum(clock.outcome == "assisted" for clock in window)
        if 2 * assisted > count:
            story = "Quote assist ended {assisted} of the {count} display clocks in this review: more than half."
            return RELIANCE.because(story, working=working, assisted=assisted, count=count)
        lengths = sorted(clock.at - clock.started for clock in window)
        twice_median = lengths[(count - 1) // 2] + lengths[count // 2]
        if twice_median > 2 * self.exchange.settings[SLOW_AFTER]:
            story = "The display clocks in this review ran for a median of {median:span}, more than {slow-after}."
            return DELAY.because(story, working=working, median=(twice_median + 1) // 2)
        return None
