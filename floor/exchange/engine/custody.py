"""Orders that a rule keeps itself, outside the books: a complex order, an order in an auction, a stock order."""

from dataclasses import dataclass
from typing import ClassVar

from floor.basics.orders import ComplexFacts, OrderFacts, Side, Terms
from floor.basics.prices import Price
from floor.basics.why import HasFacts
from floor.exchange.engine.register import Member


class KeptOrder(HasFacts):
    """A live order in a rule's custody, from `Rule.keep` until `Exchange.release`.

    Its id is taken, `cancel` and `replace` go to the rule, the close cancels it, and `Exchange.live_orders` lists it.
    """

    noun: ClassVar[str]
    """What a message calls it, such as `a complex order`."""
    id: str
    member: Member
    open: int
    terms: Terms
    seq: int
    keeper: str
    """The name of the rule."""

    def facts(self) -> OrderFacts | ComplexFacts:
        raise NotImplementedError


@dataclass(eq=False, kw_only=True)
class KeptSimpleOrder(KeptOrder):
    """A kept order to buy or sell one thing. A rule subclasses it and gives it a `noun`."""

    id: str
    member: Member
    side: Side
    series: str
    qty: int
    open: int
    price: Price | None
    terms: Terms
    received: int
    seq: int

    @property
    def customer(self) -> bool:
        return self.member.rights.has_customers and not self.terms.firm

    def facts(self) -> OrderFacts:
        return OrderFacts(
            self.id, self.member.name, self.side, self.open, self.qty, self.price, self.series, self.received
        )
