"""ISE Rule 722(a)(6): the legs of a complex order may differ in size by no more than one to three."""

from collections.abc import Sequence
from typing import Final

from floor.basics.clauses import ISE_RATIOS, Clause
from floor.basics.orders import lowest_terms
from floor.basics.settings import COUNT, Setting, Settings
from floor.basics.why import Why
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.facilities import USUAL
from floor.exchange.engine.refusals import Refusal
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.strategies import ComplexOrder

MAX_RATIO: Final = Setting(
    "max-ratio",
    COUNT,
    3,
    "notice",
    "The largest leg may be this many times the smallest. Before the notice it was 2.",
    least=1,
)
USUAL.most_leg_ratio = MAX_RATIO

RATIO: Final = Clause(
    "ise-722-ratio",
    "Ratio out of range",
    ISE_RATIOS.at("Rule 722(a)(6)"),
    says="The legs of a ratio order may differ in size by any ratio from one-to-three (.333) to three-to-one (3.00).",
    avoid="With a smallest leg of {smallest}, the largest can be {allowed}. Send the rest as an order of its own.",
    house="We take .333 to mean exactly one third, and compare the largest leg with the smallest.",
    settings=(MAX_RATIO,),
)


def ratio_fault(sizes: Sequence[int], settings: Settings) -> Why | None:
    """Why legs of these sizes cannot be one order, if they cannot."""
    allowed = min(sizes) * settings[MAX_RATIO]
    if max(sizes) <= allowed:
        return None
    return RATIO.because(
        "The legs reduce to {ratio}. The largest, {largest}, is more than {max-ratio} times the smallest, {smallest}.",
        brief="{ratio} is beyond 1:{max-ratio}",
        ratio=":".join(map(str, lowest_terms(sizes)[1])),
        largest=max(sizes),
        smallest=min(sizes),
        allowed=allowed,
    )


class Ratio(Rule):
    name = "ise-722-ratio"
    clauses = (RATIO,)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        exchange.facilities.limits_leg_ratio = RATIO

    def admit_complex(self, order: ComplexOrder) -> None:
        option_sizes = [leg.qty for leg in order.written if leg != order.stock]
        if why := ratio_fault(option_sizes, self.exchange.settings):
            raise Refusal(why)
