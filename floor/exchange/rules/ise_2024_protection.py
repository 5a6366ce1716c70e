"""ISE in 2024: an order does not trade through another exchange's better price."""

from typing import Final

from floor.basics.clauses import ISE_SPECIFICATIONS, Clause
from floor.basics.flags import ISO
from floor.basics.prices import Price
from floor.basics.why import Why
from floor.exchange.engine.book import Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.rule import Rule

PROTECTION: Final = Clause(
    "ise-2024-protection",
    "Away price protected",
    ISE_SPECIFICATIONS,
    says="An order does not trade at a price worse than the away market, unless it is an intermarket sweep.",
    avoid="A limit short of {away:price} would have rested. A limit order marked iso ignores the away market.",
    house="Floor has no router, so what is left of an order whose limit reaches the away market is cancelled. Quotes "
    "and the opening ignore away markets.",
)


class AwayProtection(Rule):
    name = "ise-2024-protection"
    clauses = (PROTECTION,)
    needs = ("ise-2024-priority",)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        exchange.facilities.heeds_away_markets = True

    def worst_price(self, order: Order) -> Price | None:
        if order.is_quote or order.terms.has(ISO):
            return None
        return order.own.opposite.away

    def cancels(self, order: Order) -> Why | None:
        away = self.worst_price(order)
        if self.exchange.phase != "trading" or not order.reaches(away):
            return None
        story = "{order} reached another exchange's {order.facing} of {away:price}, and could not fill as well here."
        return PROTECTION.because(story, order=order, away=away)
