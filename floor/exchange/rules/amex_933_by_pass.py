"""Amex Rule 933: the orders that by-pass Auto-Ex and go to the specialist's Acknowledgement Box."""

from typing import Final

from floor.basics.clauses import AMEX_AUTO_MATCH, Clause
from floor.basics.settings import COUNT, SWITCH, Setting
from floor.basics.why import Phrase, Why, say
from floor.exchange.engine.book import Book, Level, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.facilities import USUAL
from floor.exchange.engine.rule import Rule
from floor.exchange.rules import ise_804_timer
from floor.exchange.rules.best_price import PRICE_MATCH, away_is_better, booked_at_best, unmatched_away

AUTO_EX_SIZE: Final = Setting(
    "auto-ex-size", COUNT, 500, "house",
    "The largest order that Auto-Ex takes. The notice's ceiling for a class is 500, and 1,000 for QQQ.", least=1,
)  # fmt: skip
BROKER_DEALER_MATCH: Final = Setting(
    "broker-dealer-match", SWITCH, False, "notice", "Firm orders may trade automatically with orders on the book."
)
USUAL.automatic_size = AUTO_EX_SIZE

_BY_PASS: Final = AMEX_AUTO_MATCH.describing("Rule 933(f)(i)(F)")
SIZE: Final = Clause(
    "amex-933-size",
    "Too large for Auto-Ex",
    AMEX_AUTO_MATCH.describing("Rule 933, Auto-Ex"),
    says="Each class has an Auto-Ex eligible size, of up to 500 contracts (1,000 for QQQ). Larger orders go to the "
    "specialist.",
    avoid="An order for {auto-ex-size} or fewer is eligible.",
    house="Every class has the same size, by default the most that is allowed. An all-or-none order that the best "
    "price cannot fill is routed under this rule too. An ioc or fok order that is too large is represented at once.",
    settings=(AUTO_EX_SIZE,),
)
LOCKED: Final = Clause(
    "amex-933-locked",
    "Market locked or crossed",
    _BY_PASS,
    says="Auto-Ex is by-passed while a locked or crossed market inverts the quote. Under the proposed Commentary "
    ".04, Auto-Match still takes the order if a booked order is at the best price.",
    avoid="Unlock the market: move the quote, or execute the order that it locks.",
    house="A lock that is under the ISE quote timer does not count.",
)
AWAY: Final = Clause(
    "amex-933-away",
    "Better market away",
    _BY_PASS,
    says="Auto-Ex is by-passed when another exchange shows a better price and the order is not eligible for "
    "automatic price matching.",
    avoid="Quote as well as the away market, or turn price-match on.",
    house="An order is not eligible for price matching while a booked order is at the best price.",
    settings=(PRICE_MATCH,),
)
HELD: Final = Clause(
    "amex-933-held",
    "A held order is first",
    None,
    says="Auto-Ex does not trade past an order that the specialist is holding at or ahead of the displayed price. "
    "This is our way to keep the priority that Amex Rule 933 gives to booked customers. An ioc or fok "
    "order is not routed for this: it is represented at once.",
    avoid="Had {held.id} been displayed, Auto-Match could have traded the two.",
)
BROKER_DEALER: Final = Clause(
    "amex-933-broker-dealer",
    "Firm order meets the book",
    AMEX_AUTO_MATCH.at("Rule 933(b)"),
    says="Broker-dealer orders are not executed automatically against orders on the book, unless the Options Floor "
    "Procedure Committee permits it for the class. The notice proposes that exception; the bar itself is older.",
    avoid="A customer's order would have been matched, and so would this one with broker-dealer-match on.",
    house="It binds every order that is not a customer's. A complex order rests if one of its legs would meet a booked "
    "order.",
    settings=(BROKER_DEALER_MATCH,),
)


def market_is_locked(exchange: Exchange, book: Book) -> bool:
    return book.locked and not exchange.timers.get(ise_804_timer.KIND, book)


class ByPass(Rule):
    name = "amex-933-by-pass"
    clauses = (SIZE, LOCKED, AWAY, HELD, BROKER_DEALER)
    needs = ("manual-handling",)

    def route(self, order: Order) -> Why | None:
        return (
            self.too_large(order)
            or self.locked(order)
            or self.better_away(order)
            or self.meets_held(order)
            or self.firm_meets_book(order)
        )

    def represents(self, routed: Why) -> bool:
        return routed.rule in (SIZE.id, HELD.id)

    def keeps_leg_off(self, leg: Order, level: Level) -> Phrase | None:
        if self._must_keep_off_the_book(leg) and level.orders:
            return say("it is not a customer's order, and a booked order is first in {leg.series}", leg=leg)
        return None

    def too_large(self, order: Order) -> Why | None:
        if order.open > self.exchange.settings[AUTO_EX_SIZE]:
            return SIZE.because("{order} is larger than the Auto-Ex size of {auto-ex-size}.", order=order)
        return None

    def locked(self, order: Order) -> Why | None:
        book = order.own.book
        if not market_is_locked(self.exchange, book) or booked_at_best(order):  # Auto-Match takes that by-pass
            return None
        market = book.top()
        state = "crossed" if market.spread else "locked"
        story = "{order} arrived while the market was {state} at {market}, with no booked order at the best price."
        return LOCKED.because(story, order=order, state=state, market=market)

    def better_away(self, order: Order) -> Why | None:
        if why := unmatched_away(self.exchange, order, AWAY):
            return why
        if away_is_better(order) and (booked := booked_at_best(order)):
            return AWAY.because(
                "Another exchange had a better {order.facing} for {order}: {away:price}. The quotes could not match it "
                "ahead of the booked order {booked}.",
                avoid="With only quotes at the best price, they would have matched the away price.",
                order=order,
                away=order.own.opposite.away,
                booked=booked,
            )
        return None

    def meets_held(self, order: Order) -> Why | None:
        held = order.own.opposite.held_in_front()
        if held and order.reaches(held.price):
            return HELD.because(
                "{order} reached {held}, which the specialist was holding undisplayed.", order=order, held=held
            )
        return None

    def firm_meets_book(self, order: Order) -> Why | None:
        booked = booked_at_best(order)
        if booked and self._must_keep_off_the_book(order):
            story = "{order} is not a customer's order, and the booked order {booked} was at the best price."
            return BROKER_DEALER.because(story, order=order, booked=booked)
        return None

    def _must_keep_off_the_book(self, order: Order) -> bool:
        return not order.customer and not self.exchange.settings[BROKER_DEALER_MATCH]
