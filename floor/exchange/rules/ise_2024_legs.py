"""ISE in 2024: ten legs in a complex order, and five for one that trades with the leg markets."""

from typing import Final

from floor.basics.clauses import ISE_SPECIFICATIONS, Clause
from floor.basics.editions import restate_setting
from floor.basics.why import Phrase, Why, say
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.strategies import ComplexOrder
from floor.exchange.rules.ise_722_complex import MAX_LEGS

TEN_LEGS: Final = restate_setting(MAX_LEGS, 10, "exchange")
MOST_FOR_THE_LEG_MARKETS: Final = 5

LEG_LIMITS: Final = Clause(
    "ise-2024-legs",
    "Too many legs",
    ISE_SPECIFICATIONS,
    says="A complex order may have up to ten legs, a stock leg included. One of more than five legs never trades with "
    "the leg markets.",
    avoid="Split it into orders of {max-legs} legs or fewer.",
    settings=(TEN_LEGS,),
)


class LegLimits(Rule):
    name = "ise-2024-legs"
    clauses = (LEG_LIMITS,)
    needs = ("ise-722-complex",)

    def too_many_legs(self, count: int) -> Why:
        return LEG_LIMITS.because("A complex order has at most {max-legs} legs, not {count}.", count=count)

    def keeps_off_legs(self, order: ComplexOrder) -> Phrase | None:
        if len(order.written) <= MOST_FOR_THE_LEG_MARKETS:
            return None
        return say("it has more than {most} legs", most=MOST_FOR_THE_LEG_MARKETS)
