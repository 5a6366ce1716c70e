"""Amex Rule 950(c) and (d): the specialist may not trade ahead of a customer on the book."""

from typing import Final

from floor.basics.clauses import AMEX_AUTO_MATCH, Clause
from floor.basics.prices import Price
from floor.exchange.engine.book import Book, Order, by_price_then_time, is_customers
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import TradeKind
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.strategies import LegOrder

TRADING_AHEAD: Final = Clause(
    "amex-950-trading-ahead",
    "Trading ahead of a customer",
    AMEX_AUTO_MATCH.describing("Rule 950(c), (d)"),
    says="The specialist and the crowd may not trade ahead of customer limit orders on the specialist's book.",
    avoid="Execute {order.id} against the book, so that {customer.id} fills first, or better {customer.id}'s price.",
    house="It is tested on every venue with manual handling, in two cases: when the specialist takes the other side "
    "of an order, and when the specialist's own order in one series takes a price, automatically or by hand. It is a "
    "violation if a customer's order on the specialist's side, other than an all-or-none order, is booked or held at "
    "that price or better. The trade stands.",
)


class TradingAhead(Rule):
    name = "amex-950-trading-ahead"
    clauses = (TRADING_AHEAD,)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._in_breach: Order | None = None  # the order now trading, whose further fills are the same violation

    def breaches(self, taker: Order, resting: Order, price: Price, kind: TradeKind) -> bool:
        return self._passed_over(taker, resting, price, kind) is not None

    def traded(self, taker: Order, resting: Order, qty: int, price: Price, kind: TradeKind) -> None:
        customer = self._passed_over(taker, resting, price, kind)
        if customer is None or taker is self._in_breach:
            return
        if kind == "principal":
            own, how, avoid = resting, "as principal, against {order.id}", ""
        else:
            own, how = taker, "with their own order {order.id}"
            avoid = "Execute {customer.id} first, and only then trade for your own account at that price."
            self._in_breach = taker
        why = TRADING_AHEAD.because(
            "{member} {did} {qty} at {price:price} " + how + ", while the customer order {customer} was on the book at "
            "that price or better.",
            brief="{member} {did} at {price:price} ahead of customer order {customer.id}.",
            avoid=avoid,
            member=own.member.name,
            did="bought" if own.own.side == "buy" else "sold",
            qty=qty,
            price=price,
            order=taker,
            customer=customer,
        )
        self.exchange.violation(why, own.member.name, customer.id)

    def book_changed(self, book: Book) -> None:
        self._in_breach = None

    def _passed_over(self, taker: Order, resting: Order, price: Price, kind: TradeKind) -> Order | None:
        """The first customer's order that the specialist goes ahead of in this trade, if there is one."""
        if kind == "principal":
            own = resting.own
        elif taker.member is self.exchange.specialist and _is_simple_order(taker) and kind != "auction":
            own = taker.own
        else:
            return None
        return min(filter(is_customers, own.at_or_better(price)), key=by_price_then_time, default=None)


def _is_simple_order(order: Order) -> bool:
    return not (order.is_quote or isinstance(order, LegOrder))
