"""Amex Rule 933: Auto-Ex against quotes, Auto-Match against booked orders, and Quick Trade for the rest."""

from typing import Final

from floor.basics.clauses import AMEX_AUTO_MATCH, Clause
from floor.basics.settings import SWITCH, Setting
from floor.basics.why import Why
from floor.exchange.engine.allocation import in_turn, orders_then_quotes, total
from floor.exchange.engine.book import Level, Order
from floor.exchange.engine.hooks import Allocation, Fill
from floor.exchange.rules.amex_933_by_pass import SIZE, market_is_locked
from floor.exchange.rules.amex_sharing import SHARING, share_among_quotes
from floor.exchange.rules.best_price import BestPriceMatcher, best_level

QUICK_TRADE_ON: Final = Setting(
    "quick-trade", SWITCH, True, "house", "What Auto-Match leaves goes to the crowd's quotes, not to the specialist."
)

_COMMENTARY: Final = AMEX_AUTO_MATCH.at("Rule 933, Commentary .04")
AUTO_EX: Final = Clause(
    "amex-933-auto-ex",
    "Auto-Ex",
    AMEX_AUTO_MATCH.describing("Rule 933, Auto-Ex"),
    says="An eligible order is executed automatically at the displayed price, with the specialist and the registered "
    "traders as its counterparties.",
    house=f"It trades at the best price only, up to the quoted size. {SHARING}",
)
AUTO_MATCH: Final = Clause(
    "amex-933-auto-match",
    "Auto-Match",
    _COMMENTARY,
    says="When a booked order is the best bid or offer, an eligible order is matched with it automatically, for the "
    "smaller of their two sizes.",
    house="Among booked orders at one price, customers' fill first and then the others, each group in time order. "
    "That holds in every kind of trade. The notice says only that a booked limit order keeps its priority over the "
    "specialist and the registered traders.",
)
QUICK_TRADE: Final = Clause(
    "amex-933-quick-trade",
    "Quick Trade",
    AMEX_AUTO_MATCH.describing("Rule 950(d), Commentary .07"),
    says="What is left after Auto-Match is allocated to the specialist and the registered traders, where Quick Trade "
    "applies.",
    house="It applies if the best quotes are within the order's limit, no booked or held order is left at their "
    f"price or better, no away market is better, and the market was not locked or crossed. {SHARING}",
    settings=(QUICK_TRADE_ON,),
)
REMAINDER: Final = Clause(
    "amex-933-remainder",
    "Left after automatic execution",
    _COMMENTARY,
    says="Contracts that are not executed automatically go to the specialist's Acknowledgement Box.",
    avoid="An order no larger than the size at the best price fills at once.",
    settings=(QUICK_TRADE_ON,),
)


class AmexAutoEx(BestPriceMatcher):
    name = "amex-933-auto-ex"
    clauses = (AUTO_EX, AUTO_MATCH, QUICK_TRADE, REMAINDER)
    trades_under = AUTO_EX
    remainder = REMAINDER

    def route(self, order: Order) -> Why | None:
        if not order.terms.aon:
            return None
        size = total(fill for fill in self.plan(order) if fill.resting.price == order.own.opposite.best_price)
        if size < order.open:
            story = "{order} is all-or-none, and the best price could fill only {size}."
            return SIZE.because(story, avoid="Without aon, {size} would have traded at once.", order=order, size=size)
        return None

    def plan(self, order: Order) -> list[Fill]:
        level = best_level(order)
        if level is None:
            return []
        if (matched := self.matching_away(order, level)) is not None:
            return matched
        booked = level.orders
        if not booked:
            return self.at_best(order, level)
        story = (
            "{order} was matched with the booked orders at the best {order.facing}, {price:price}, ahead of any quote "
            "and with customers first."
        )
        why = AUTO_MATCH.because(story, order=order, price=level.price)
        fills = in_turn(self.in_priority(booked), order.open).fills(level.price, why)
        return fills + self._quick_trade(order, level, order.open - total(fills))

    def allocate(self, resting: list[Order], qty: int, taker: Order) -> Allocation:
        return orders_then_quotes(self.in_priority(resting), qty, share_among_quotes)

    def in_priority(self, resting: list[Order]) -> list[Order]:
        return sorted(resting, key=lambda order: not order.customer)

    def _quick_trade(self, order: Order, matched: Level, left: int) -> list[Fill]:
        facing = order.own.opposite
        quote = facing.best_quote()
        if not (left and self.exchange.settings[QUICK_TRADE_ON]) or market_is_locked(self.exchange, facing.book):
            return []
        if quote is None or quote.level is None or not order.reaches(quote.price):
            return []
        price = quote.level.price
        waiting = (other for other in facing.reached_by(order) if not other.is_quote and other.level is not matched)
        if facing.better(facing.away, price) or any(other.reaches(price) for other in waiting):
            return []
        story = "Auto-Match left {left} of {order}, so Quick Trade went on to the crowd's best quotes at {price:price}."
        why = QUICK_TRADE.because(story, left=left, order=order, price=price)
        return share_among_quotes(quote.level.quotes, left).fills(price, why)
