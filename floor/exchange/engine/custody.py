"""What rules keep outside the books: complex orders, orders in an auction, and the stock's own market."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Final, NamedTuple

from floor.basics.orders import SIGN, ComplexFacts, OrderFacts, Side, Terms
from floor.basics.prices import PENNY, Price
from floor.basics.why import HasFacts
from floor.exchange.engine.register import Member


class KeptOrder(HasFacts):
    """A live order in a rule's custody, from `Rule.keep` until `Exchange.release`.

    Its id is taken, `cancel` and `replace` go to the rule, the close cancels it, and `Exchange.live_orders` lists it.
    """

    noun: ClassVar[str]
    """What a message calls this kind of order, such as `a complex order`."""
    id: str
    member: Member
    open: int
    terms: Terms
    seq: int
    keeper: str
    """The name of the rule that keeps the order."""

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


MOST_STOCK_PRICES: Final = 10_000  # $100 in cents, so that the largest order makes a bounded number of trades


class SharesAt(NamedTuple):
    price: Price
    shares: int


class StockDepth(NamedTuple):
    """A frozen copy of what an order to `side` can still get in the stock's own market."""

    side: Side
    quote: Price | None
    """The offer for a buyer, or the bid for a seller."""
    per_price: int
    taken: int
    """The shares that have gone since the stock was last quoted."""

    def levels(self) -> Iterator[SharesAt]:
        """The shares still to be had at each price, best first."""
        if self.quote is None:
            return
        prices_gone, shares_gone = divmod(self.taken, self.per_price)
        for cents in range(prices_gone, MOST_STOCK_PRICES):
            price = self.quote + cents * PENNY * SIGN[self.side]
            if price < PENNY:
                return
            yield SharesAt(price, self.per_price - shares_gone)
            shares_gone = 0

    def fills(self, qty: int, limit: Price | None = None) -> list[SharesAt]:
        """What an order would get at each price: fewer shares than it asks for if the depth runs out."""
        fills = []
        for price, shares in self.levels():
            if qty <= 0 or not within_limit(self.side, limit, price):
                break
            fills.append(SharesAt(price, min(qty, shares)))
            qty -= shares
        return fills


class StockOrder(KeptSimpleOrder):
    """An order for an underlying. Its `series` is the symbol."""

    noun = "a stock order"


def within_limit(side: Side, limit: Price | None, price: Price) -> bool:
    return limit is None or (limit - price) * SIGN[side] >= 0
