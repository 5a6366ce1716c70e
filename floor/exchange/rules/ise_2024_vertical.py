"""The house rule that checks a vertical spread's price against what it can ever be worth."""

from typing import Final

from floor.basics.clauses import Clause
from floor.basics.prices import DIME, net_in_words
from floor.basics.settings import PRICE, Setting
from floor.exchange.engine.refusals import Refusal
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.strategies import ComplexOrder

SPREAD_BUFFER: Final = Setting(
    "spread-buffer", PRICE, DIME, "house", "How far a vertical may be priced outside what it can be worth."
)

VERTICAL: Final = Clause(
    "ise-2024-vertical",
    "Vertical mispriced",
    None,
    says="A one-to-one vertical is worth between nothing and the gap between its strikes. One that is priced more than "
    "a buffer outside that range, bought or sold, is rejected.",
    avoid="Check debit against credit, and price it from {least} to {most}.",
    settings=(SPREAD_BUFFER,),
)


class VerticalCheck(Rule):
    name = "ise-2024-vertical"
    clauses = (VERTICAL,)
    needs = ("ise-722-complex",)

    def admit_complex(self, order: ComplexOrder) -> None:
        if not _is_vertical(order):
            return
        low, high = sorted(order.legs, key=lambda leg: leg.own.book.series.strike)
        dearer = low if low.own.book.series.right == "C" else high
        sign = dearer.own.sign  # whoever buys the dearer leg buys the spread
        gap = high.own.book.series.strike - low.own.book.series.strike
        buffer = self.exchange.settings[SPREAD_BUFFER]
        if -buffer <= order.net * sign <= gap + buffer:
            return
        why = VERTICAL.because(
            "This {side}s a vertical that is worth between nothing and {gap:price}, and {net} is more than "
            "{spread-buffer} outside that.",
            side=dearer.own.side,
            gap=gap,
            net=net_in_words(order.net),
            least=net_in_words(-buffer * sign),
            most=net_in_words((gap + buffer) * sign),
        )
        raise Refusal(why)


def _is_vertical(order: ComplexOrder) -> bool:
    """Whether an order buys one option and sells another that differs only in strike."""
    if order.stock or order.ratios != (1, 1):
        return False
    first, second = order.legs
    one, other = first.own.book.series, second.own.book.series
    alike = (one.root, one.expiry, one.right) == (other.root, other.expiry, other.right)
    return alike and first.own.side != second.own.side
