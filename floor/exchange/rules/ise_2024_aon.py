"""ISE in 2024: an all-or-none order never rests."""

from typing import Final

from floor.basics.clauses import ISE_SPECIFICATIONS, Clause
from floor.basics.why import Why
from floor.exchange.engine.book import Order
from floor.exchange.engine.refusals import refuse
from floor.exchange.engine.rule import Rule

ALL_OR_NONE: Final = Clause(
    "ise-2024-aon",
    "All-or-none never rests",
    ISE_SPECIFICATIONS,
    says="An all-or-none order fills whole as it arrives, or is cancelled.",
    avoid="An order without aon takes what there is, and the rest can wait.",
    house="It is treated as fill-or-kill in every way, so it cannot be for the opening or the close.",
)


class AllOrNoneAtOnce(Rule):
    name = "ise-2024-aon"
    clauses = (ALL_OR_NONE,)

    def admit_flagged(self, order: Order) -> None:
        terms = order.terms
        if terms.aon and (terms.on_open or terms.on_close):
            raise refuse("An aon order never waits on this venue, so it cannot be on-open or on-close.")

    def cancels(self, order: Order) -> Why | None:
        if not order.terms.aon:
            return None
        if self.exchange.phase != "trading":
            story = "{order} had to fill whole and at once, but the market was not trading ({phase})."
            return ALL_OR_NONE.because(story, order=order, phase=self.exchange.phase)
        story = "{order} had to fill whole and at once, and there was not that much at the prices open to it."
        return ALL_OR_NONE.because(story, order=order)
