"""Phlx Rule 1080(c)(iv)(A)–(H): when an order eligible for AUTO-X is handled by hand instead."""

from typing import Final

from floor.basics.clauses import PHLX_BOOK_SWEEP, Citation, Clause
from floor.basics.settings import SWITCH, Setting
from floor.basics.why import Why
from floor.exchange.engine.book import Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.rules.best_price import PRICE_MATCH, away_is_better, booked_at_best, size_at_best, unmatched_away
from floor.exchange.rules.outages import Outage

BOOK_MATCH: Final = Setting(
    "book-match", SWITCH, True, "house", "Incoming orders trade automatically with booked orders."
)


def paragraph(letter: str) -> Citation:
    return PHLX_BOOK_SWEEP.describing(f"Rule 1080(c)(iv)({letter})")


_WAITS: Final = "It is not routed: it waits for the opening."
OFF: Final = Clause(
    "phlx-1080-off", "AUTO-X is off", PHLX_BOOK_SWEEP.describing("Rule 1080(c)"),
    says="While AUTO-X is disengaged, Book Sweep is too, and the specialist handles orders himself.",
    avoid="Once AUTO-X is on again and the market is not fast, such an order trades automatically.",
    house="A fast market disengages it.",
)  # fmt: skip
CROSSED: Final = Clause(
    "phlx-1080-a", "Market crossed", paragraph("A"),
    says="An order is handled by hand when the Exchange's market is crossed, or crosses another exchange's.",
    avoid="Uncross the market. One that is only locked is no obstacle.",
)  # fmt: skip
ORDER_TYPE: Final = Clause(
    "phlx-1080-b", "Order type", paragraph("B"),
    says="Stop, stop limit, market-on-close and market-on-open orders are handled by hand, and so is an all-or-none "
    "order that cannot be executed in full.",
    avoid="An ordinary market or limit order would have been eligible.",
    house="On-open and on-close orders wait for their auction instead.",
)  # fmt: skip
PRE_MARKET: Final = Clause(
    "phlx-1080-c", "Before the open", paragraph("C"),
    says="An order received before the system is open for trading is handled by hand.",
    house=f"{_WAITS} So does one received in a halt.",
)  # fmt: skip
ROTATION: Final = Clause(
    "phlx-1080-d", "In a rotation", paragraph("D"),
    says="An order is handled by hand when the disseminated market comes from a rotation.",
    house=_WAITS,
)  # fmt: skip
BOOKED: Final = Clause(
    "phlx-1080-e", "A booked order is best", paragraph("E"),
    says="An order is handled by hand when the specialist posts a price better than his own, unless it is eligible "
    "for Book Match.",
    avoid="With book-match on, the two orders would have traded automatically.",
    house="We read this as any booked order at the best price. With price-match on it also holds when an away market "
    "is better and only booked orders are at the best price, since only a quote can match the away price.",
    settings=(BOOK_MATCH, PRICE_MATCH),
)  # fmt: skip
AWAY: Final = Clause(
    "phlx-1080-f", "Better market away", paragraph("F"),
    says="An order is handled by hand when the Exchange's price is not the national best and the NBBO Feature is not "
    "engaged.",
    avoid="Quote as well as the away market, or turn price-match on.",
    house="price-match stands for the NBBO Feature.",
    settings=(PRICE_MATCH,),
)  # fmt: skip
OFF_TICK: Final = Clause(
    "phlx-1080-g", "Limit off tick", paragraph("G"),
    says="A limit order that is not priced in the minimum trading increment is handled by hand.",
    avoid="Price the order on a tick.",
)  # fmt: skip
NO_BID: Final = Clause(
    "phlx-1080-h", "No bid", paragraph("H"),
    says="A sell order is handled by hand when the bid is zero.",
    avoid="With any bid displayed it would have traded automatically.",
    house="Only a market order is routed. A limit order to sell cannot trade with no bid, so it is booked.",
)  # fmt: skip


def _market_crossed(order: Order) -> Why | None:
    here, away = order.own.book.top(), order.own.book.away
    for bid, ask, how in (
        (here.bid, here.ask, "the market was crossed at {here}."),
        (here.bid, away.ask, "our bid, {here.bid:price}, crossed the away offer, {away.ask:price}."),
        (away.bid, here.ask, "our offer, {here.ask:price}, crossed the away bid, {away.bid:price}."),
    ):
        if bid is not None and ask is not None and bid > ask:
            return CROSSED.because("{order} arrived while " + how, order=order, here=here, away=away)
    return None


def _stop_or_unfillable_aon(order: Order) -> Why | None:
    if order.elected:
        return ORDER_TYPE.because(
            "{order} is a stop order, which AUTO-X does not take even once it is elected.", order=order
        )
    if order.terms.aon and size_at_best(order) < order.open:
        return ORDER_TYPE.because(
            "{order} is all-or-none, and the best price had only {size}.", order=order, size=size_at_best(order)
        )
    return None


def _booked_order_is_best(exchange: Exchange, order: Order) -> Why | None:
    booked = booked_at_best(order)
    if booked is None or booked.level is None:
        return None
    if not exchange.settings[BOOK_MATCH]:
        return BOOKED.because(
            "{order} met the booked order {booked}, and Book Match was {book-match}.", order=order, booked=booked
        )
    if exchange.settings[PRICE_MATCH] and away_is_better(order) and not booked.level.quotes:
        return BOOKED.because(
            "Another exchange had a better {order.facing} for {order}: {away:price}. Only a quote can match that "
            "price, and the best price here had only booked orders, such as {booked}.",
            avoid="With a quote at the best price, that quote would have filled the order at the away price.",
            order=order,
            away=order.own.opposite.away,
            booked=booked,
        )
    return None


def _no_bid(order: Order) -> Why | None:
    if order.own.side == "sell" and order.own.opposite.best is None:
        return NO_BID.because("{order} arrived when there was no bid.", order=order)
    return None


class ManualExceptions(Outage):
    name = "phlx-1080-exceptions"
    clauses = (OFF, CROSSED, ORDER_TYPE, PRE_MARKET, ROTATION, BOOKED, AWAY, OFF_TICK, NO_BID)

    def route(self, order: Order) -> Why | None:
        return (
            super().route(order)  # AUTO-X is off
            or _market_crossed(order)  # (A)
            or _stop_or_unfillable_aon(order)  # (B)
            or _booked_order_is_best(self.exchange, order)  # (E)
            or unmatched_away(self.exchange, order, AWAY)  # (F)
            or self.off_tick(order)  # (G)
            or _no_bid(order)  # (H)
        )

    def defer(self, order: Order) -> Why | None:
        if self.exchange.phase == "rotation":
            return ROTATION.because("{order} arrived during a rotation, and waits for the opening.", order=order)
        return PRE_MARKET.because(
            "{order} arrived when the market was not open, and waits for the opening.", order=order
        )

    def off_tick(self, order: Order) -> Why | None:
        if order.price is not None and not self.exchange.on_tick(order.own.book, order.price):
            return OFF_TICK.because("The limit of {order} is not on a tick.", order=order)
        return None
