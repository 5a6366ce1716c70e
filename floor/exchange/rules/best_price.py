"""The parts shared by the floors that trade automatically at the best price only: the Amex and the Phlx."""

from typing import Final

from floor.basics.clauses import Clause
from floor.basics.settings import SWITCH, Setting
from floor.basics.why import Why
from floor.exchange.engine.allocation import in_turn, orders_then_quotes
from floor.exchange.engine.book import Level, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import Allocation, Fill
from floor.exchange.engine.rule import Matcher

PRICE_MATCH: Final = Setting(
    "price-match", SWITCH, False, "house", "Quotes fill an order at a better away price, instead of it being routed."
)


def best_level(order: Order) -> Level | None:
    """The best displayed level facing an order, if the order reaches it."""
    level = order.own.opposite.best
    return level if level and order.reaches(level.price) else None


def size_at_best(order: Order) -> int:
    level = best_level(order)
    return level.size if level else 0


def booked_at_best(order: Order) -> Order | None:
    """The first booked order (not a quote) at the best price facing `order`, even if that is beyond its limit."""
    level = order.own.opposite.best
    return next((resting for resting in level.queue if not resting.is_quote), None) if level else None


def away_is_better(order: Order) -> bool:
    facing = order.own.opposite
    return facing.better(facing.away, facing.best_price)


def unmatched_away(exchange: Exchange, order: Order, clause: Clause) -> Why | None:
    if not away_is_better(order) or exchange.settings[PRICE_MATCH]:
        return None
    facing = order.own.opposite
    story = "Another exchange had a better {order.facing} for {order}: {away:price}, against {best:price} here."
    return clause.because(story, order=order, away=facing.away, best=facing.best_price)


class BestPriceMatcher(Matcher):
    """A matcher that trades an order at the best price only, and sends the rest to the specialist."""

    needs = ("manual-handling",)
    matches_away_prices = True  # while the `price-match` setting is on

    def stopped(self, order: Order) -> None:
        assert self.remainder
        done = order.qty - order.open
        if done:
            story = "{order.id} was for {order.qty}, and only {done} could trade automatically. That left {order.open}."
        else:
            story = "No {order.facing} could fill {order} automatically."
        self.exchange.route(order, self.remainder.because(story, order=order, done=done))

    def plan(self, order: Order) -> list[Fill]:
        level = best_level(order)
        if level is None:
            return []
        away = order.own.opposite.away if self.matches_away_prices else None
        if away is None or not (away_is_better(order) and self.exchange.settings[PRICE_MATCH]):
            return self.at_best(order, level)
        story = (
            "Another exchange showed {away:price}. With price matching {price-match}, the quotes at {best:price} "
            "filled {order} at that price."
        )
        why = self.trades_under.because(story, order=order, away=away, best=level.price)
        return self.allocate(level.quotes, order.open, order).fills(away, why)

    def at_best(self, order: Order, level: Level) -> list[Fill]:
        story = "{order} traded automatically at the best {order.facing}, {price:price}, which showed a size of {size}."
        why = self.trades_under.because(story, order=order, price=level.price, size=level.size)
        return self.allocate(list(level.queue), order.open, order).fills(level.price, why)

    def allocate(self, resting: list[Order], qty: int, taker: Order) -> Allocation:
        return orders_then_quotes(resting, qty, in_turn)
