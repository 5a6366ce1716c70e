"""ISE in 2024: the intermarket sweep order. `ise_2024_protection` lets it through."""

from typing import Final

from floor.basics.clauses import ISE_SPECIFICATIONS, Clause
from floor.basics.flags import ISO
from floor.exchange.engine.book import Order
from floor.exchange.engine.refusals import Refusal
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.strategies import ComplexOrder

SWEEP_ORDER: Final = Clause(
    "ise-2024-iso",
    "Intermarket sweep",
    ISE_SPECIFICATIONS,
    says="An intermarket sweep order trades without regard to away markets, and may rest. It cannot be a market, stop "
    "or complex order.",
    avoid="Send a limit order in one series, with no stop, or leave out iso.",
    house="Nothing checks that its sender has taken the better prices elsewhere.",
)


class IntermarketSweep(Rule):
    name = "ise-2024-iso"
    clauses = (SWEEP_ORDER,)
    flags = (ISO,)

    def admit_flagged(self, order: Order) -> None:
        if order.terms.has(ISO) and order.terms.stop is not None:
            raise _cannot_sweep("stop")
        if order.terms.has(ISO) and order.price is None:
            raise _cannot_sweep("market")

    def admit_complex(self, order: ComplexOrder) -> None:
        if order.terms.has(ISO):
            raise _cannot_sweep("complex")


def _cannot_sweep(kind: str) -> Refusal:
    return Refusal(SWEEP_ORDER.because("A {kind} order cannot be an intermarket sweep.", kind=kind))
