"""Amex Rule 154, Commentary .03: a specialist may not accept a not-held order."""

from typing import Final

from floor.basics.clauses import AMEX_DISPLAY, Clause
from floor.basics.flags import ANY_ORDER, Flag
from floor.exchange.engine.book import Order
from floor.exchange.engine.refusals import Refusal
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.strategies import ComplexOrder

NOT_HELD: Final = Clause(
    "amex-154",
    "Not-held order",
    AMEX_DISPLAY.describing("Rule 154, Commentary .03"),
    says="A not-held order leaves its price or timing to the agent's discretion. A specialist may not accept one.",
    avoid="Send the order without not-held.",
    house="It is rejected on every venue.",
)
NOT_HELD_FLAG: Final = Flag("not-held", "It leaves price and timing to the agent.", on=ANY_ORDER, any_venue=True)


class NotHeld(Rule):
    name = "amex-154-not-held"
    clauses = (NOT_HELD,)
    flags = (NOT_HELD_FLAG,)

    def admit_flagged(self, order: Order | ComplexOrder) -> None:
        if order.terms.has(NOT_HELD_FLAG):
            raise Refusal(
                NOT_HELD.because("{order} is marked not-held, which a specialist may not accept.", order=order)
            )

    def admit_complex(self, order: ComplexOrder) -> None:
        self.admit_flagged(order)
