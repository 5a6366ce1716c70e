"""The largest order that the Amex Order File carries."""

from typing import Final

from floor.basics.clauses import AMEX_DISPLAY, Clause
from floor.basics.settings import COUNT, Setting
from floor.exchange.engine.book import Order
from floor.exchange.engine.refusals import Refusal
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.strategies import ComplexOrder

MAX_ORDER: Final = Setting("max-order", COUNT, 30_000, "notice", "The largest order, in contracts.", least=1)

TOO_LARGE: Final = Clause(
    "amex-aof",
    "Too large to send",
    AMEX_DISPLAY.describing("Order File"),
    says="Customer limit orders of up to 30,000 contracts can be sent through the Amex Order File.",
    avoid="Send no more than {max-order} contracts in one order.",
    house="The cap binds every order, and each leg of a complex one.",
    settings=(MAX_ORDER,),
)


class OrderFile(Rule):
    name = "amex-order-file"
    clauses = (TOO_LARGE,)

    def admit(self, order: Order) -> None:
        if order.qty > self.exchange.settings[MAX_ORDER]:
            raise Refusal(TOO_LARGE.because("A size of {qty} is more than the limit of {max-order}.", qty=order.qty))

    def admit_complex(self, order: ComplexOrder) -> None:
        for leg in order.legs:
            self.admit(leg)
