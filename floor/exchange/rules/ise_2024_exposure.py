"""ISE in 2024: a firm exposes its customer's order for one second before it takes it."""

from typing import Final

from floor.basics.clauses import ISE_EXPOSURE, Clause
from floor.basics.editions import restate_setting
from floor.basics.times import SECOND
from floor.exchange.engine.book import Order
from floor.exchange.engine.entry import feasible_plan
from floor.exchange.rules.amex_933_exposure import EXPOSURE_TIME, Exposure

ONE_SECOND: Final = restate_setting(EXPOSURE_TIME, SECOND, "exchange")

ORDER_EXPOSURE: Final = Clause(
    "ise-2024-exposure",
    "One second's exposure",
    ISE_EXPOSURE,
    says="A customer's order is exposed for one second before the firm that sent it may trade with it.",
    avoid="Wait until the customer's order has been displayed for {exposure}, or send such an order with pim.",
    house="It is always in force, protects Professionals' orders too, and also binds the firm's affiliates and those "
    "it has solicited. The time runs from when the order is first displayed as the best. An order that reaches it "
    "early at the best price, or would trade with it further down, is rejected whole, and the attempt is a violation. "
    "A firm's on-close order passes over it, with no violation.",
    settings=(ONE_SECOND,),
)


class OneSecondExposure(Exposure):
    name = "ise-2024-exposure"
    clauses = (ORDER_EXPOSURE,)

    def in_force(self) -> bool:
        return True

    def within_reach(self, order: Order) -> list[Order]:
        """The orders at the best price, and those further down that `order` would take as it trades on."""
        further = [fill.resting for fill in feasible_plan(self.exchange, order)]
        return super().within_reach(order) + further

    def bans_arrangements(self) -> bool:
        return False  # that part of the Amex rule is not on this venue
