"""An underlying's own market, in the same shapes as a listed series', so that it can have a ladder."""

from collections.abc import Iterator
from itertools import islice
from typing import Final

from floor.basics.orders import NO_MARKET, OPPOSITE, SIGN, Side, Top
from floor.basics.prices import Price
from floor.basics.series import stock
from floor.exchange.engine.custody import KeptSimpleOrder
from floor.exchange.rules.underlying import UnderlyingMarket
from floor.simulation.seats.snapshots import OrderView, PriceLevel, SeriesView
from floor.simulation.seats.visibility import Visibility

PRICES_LISTED: Final = 5
"""How many of a stock's prices are listed. Its depth goes on in the same way for thousands more."""


def kept_order_view(order: KeptSimpleOrder) -> OrderView:
    return OrderView(
        id=order.id,
        member=order.member.name,
        side=order.side,
        series=order.series,
        open=order.open,
        price=order.price,
        terms=order.terms,
        place="kept",
        received=order.received,
        sequence=order.seq,
        why=None,
    )


class StockView:
    """One stock's depth and the orders that wait in it. `BookView` passes on to it what is asked of a stock."""

    def __init__(self, rule: UnderlyingMarket, symbol: str, visibility: Visibility) -> None:
        self._rule = rule
        self._symbol = symbol
        self._visibility = visibility

    def market(self) -> SeriesView:
        quote = self._rule.exchange.underlyings.get(self._symbol, NO_MARKET)
        spot = quote.price
        return SeriesView(stock(self._symbol), self.best_prices(), NO_MARKET, None, "penny", spot)

    def best_prices(self) -> Top:
        """The quote, less what has been taken from it."""
        bid, ask = (next(self._rule.depth(self._symbol, taker).levels(), (None, 0)) for taker in ("sell", "buy"))
        return Top(bid[0], bid[1], ask[0], ask[1])

    def waiting(self) -> list[OrderView]:
        orders = self._rule.waiting(self._symbol)
        return [kept_order_view(order) for order in orders if self._visibility.sees_hedges_of(order.member.name)]

    def level(self, side: Side, price: Price) -> PriceLevel | None:
        shares = 0
        for level in self._rule.depth(self._symbol, OPPOSITE[side]).levels():
            if (level.price - price) * SIGN[side] <= 0:
                shares = level.shares if level.price == price else 0
                break
        queue = tuple(order for order in self.waiting() if (order.side, order.price) == (side, price))
        if not (shares or queue):
            return None
        own = sum(order.open for order in queue if order.member == self._visibility.member)
        return PriceLevel(price, shares, sum(order.open for order in queue), 0, own, queue)

    def levels(self, side: Side) -> Iterator[PriceLevel]:
        for depth in islice(self._rule.depth(self._symbol, OPPOSITE[side]).levels(), PRICES_LISTED):
            if level := self.level(side, depth.price):
                yield level
