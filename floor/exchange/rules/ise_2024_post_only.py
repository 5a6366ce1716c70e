"""ISE in 2024: Add Liquidity Only, an order that never trades as it arrives."""

from typing import Final

from floor.basics.clauses import ISE_SPECIFICATIONS, Clause
from floor.basics.flags import ISO, POST_ONLY
from floor.basics.prices import step
from floor.basics.why import Why
from floor.exchange.engine.book import Order
from floor.exchange.engine.hooks import Repricing
from floor.exchange.engine.refusals import Refusal
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.strategies import ComplexOrder

ADD_LIQUIDITY_ONLY: Final = Clause(
    "ise-2024-post-only",
    "Post-only",
    ISE_SPECIFICATIONS,
    says="An Add Liquidity Only order that would lock or cross the national best is booked at the nearest valid price "
    "short of it, or is cancelled if there is none or its sender prefers. It is a limit order in one series, is taken "
    "only during trading, and cannot be an intermarket sweep or of a special type.",
    avoid="Send the order without post-only.",
    house="A replacement that arrives as a new order is tested again.",
)
_WOULD_LOCK: Final = "{order} would have locked or crossed the national best {order.facing} of {best:price}"
_STAY_SHORT: Final = "Price it short of {best:price}. Without post-only, it could trade."


class PostOnly(Rule):
    name = "ise-2024-post-only"
    clauses = (ADD_LIQUIDITY_ONLY,)
    flags = (POST_ONLY,)

    def admit_flagged(self, order: Order) -> None:
        terms = order.terms
        if not terms.has(POST_ONLY):
            return
        if self.exchange.phase != "trading":
            raise _cannot_be("sent outside trading")
        if order.price is None:
            raise _cannot_be("a market order")
        if terms.has(ISO):
            raise _cannot_be("an intermarket sweep")
        if terms.special:
            raise _cannot_be("ioc, fok, aon, a stop, on-open or on-close")

    def admit_complex(self, order: ComplexOrder) -> None:
        if order.terms.has(POST_ONLY):
            raise _cannot_be("a complex order")

    def reprices(self, order: Order) -> Repricing | None:
        best = order.own.opposite.national
        if order.terms.value(POST_ONLY) is not True or best is None or not order.reaches(best):
            return None
        price = step(best, -order.own.sign, self.exchange.ticks(order.own.book))
        if price <= 0:
            return None
        story = _WOULD_LOCK + ", so it was booked at {price:price}."
        why = ADD_LIQUIDITY_ONLY.because(story, avoid=_STAY_SHORT, order=order, best=best, price=price)
        return Repricing(price, why)

    def cancels_on_arrival(self, order: Order) -> Why | None:
        """Why a post-only order is cancelled: it still reaches the national best after any repricing."""
        best = order.own.opposite.national
        if not (order.terms.has(POST_ONLY) and order.reaches(best)):
            return None
        if order.terms.value(POST_ONLY) == "cancel":
            story = _WOULD_LOCK + ", and was marked to be cancelled if so."
            return ADD_LIQUIDITY_ONLY.because(story, avoid=_STAY_SHORT, order=order, best=best)
        story = _WOULD_LOCK + ", and there is no price short of that."
        return ADD_LIQUIDITY_ONLY.because(story, order=order, best=best)


def _cannot_be(what: str) -> Refusal:
    return Refusal(ADD_LIQUIDITY_ONLY.because("A post-only order cannot be {what}.", what=what))
