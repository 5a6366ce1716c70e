"""The listed series, their books and their underlyings' own markets, as one member may see them."""

import heapq
from collections.abc import Iterator
from itertools import groupby, islice
from typing import Final

from floor.analysis.valuation.greeks import share_figures, spot
from floor.analysis.valuation.pricing import ShareGreeks
from floor.basics.errors import InputError
from floor.basics.orders import NO_MARKET, OPPOSITE, SIGN, Side, Top
from floor.basics.prices import Price
from floor.basics.series import Series, stock
from floor.exchange.engine.book import BookSide, Order
from floor.exchange.engine.custody import KeptSimpleOrder
from floor.exchange.engine.engine import Engine
from floor.exchange.engine.facilities import StockMarket
from floor.exchange.engine.hooks import MatcherHooks
from floor.exchange.engine.refusals import Refusal
from floor.exchange.language.completion import from_the_money
from floor.simulation.seats.snapshots import OptionFigures, OrderView, PriceLevel, SeriesView
from floor.simulation.seats.visibility import Visibility

PRICES_LISTED: Final = 5
"""How many of a stock's prices are listed. Its depth goes on in the same way for thousands more."""


def order_view(order: Order | KeptSimpleOrder, visibility: Visibility) -> OrderView:
    return OrderView(
        id=order.id,
        member=order.member.name,
        side=order.own.side if isinstance(order, Order) else order.side,
        series=order.own.book.name if isinstance(order, Order) else order.series,
        open=order.open,
        price=order.price,
        terms=order.terms,
        place=order.place if isinstance(order, Order) else "kept",
        received=order.received,
        sequence=order.seq,
        why=visibility.reason(order.why) if isinstance(order, Order) and order.why else None,
    )


class StockView:
    """One stock's depth and the orders that wait in it. `BookView` passes on to it what is asked of a stock."""

    def __init__(self, market: StockMarket, symbol: str, visibility: Visibility) -> None:
        self._market = market
        self._symbol = symbol
        self._visibility = visibility

    def market(self) -> SeriesView:
        quote = self._market.quote(self._symbol)
        return SeriesView(stock(self._symbol), self.best_prices(), NO_MARKET, None, "penny", quote.price)

    def best_prices(self) -> Top:
        """The quote, less what has been taken from it."""
        bid, ask = (next(self._market.depth(self._symbol, taker).levels(), (None, 0)) for taker in ("sell", "buy"))
        return Top(bid[0], bid[1], ask[0], ask[1])

    def waiting(self) -> list[OrderView]:
        orders, visibility = self._market.waiting(self._symbol), self._visibility
        return [order_view(order, visibility) for order in orders if visibility.sees_hedges_of(order.member.name)]

    def level(self, side: Side, price: Price) -> PriceLevel | None:
        shares = 0
        for level in self._market.depth(self._symbol, OPPOSITE[side]).levels():
            if (level.price - price) * SIGN[side] <= 0:
                shares = level.shares if level.price == price else 0
                break
        queue = tuple(order for order in self.waiting() if (order.side, order.price) == (side, price))
        if not (shares or queue):
            return None
        own = sum(order.open for order in queue if order.member == self._visibility.member)
        return PriceLevel(price, shares, sum(order.open for order in queue), 0, own, queue)

    def levels(self, side: Side) -> Iterator[PriceLevel]:
        for depth in islice(self._market.depth(self._symbol, OPPOSITE[side]).levels(), PRICES_LISTED):
            if level := self.level(side, depth.price):
                yield level


class BookView:
    """The part of a seat's view that ladders, chains and the console's `book` read.

    Series go by their canonical names. Where members may hedge, `in` also finds an underlying, which is not listed.
    """

    def __init__(self, exchange: Engine, visibility: Visibility) -> None:
        self._exchange = exchange
        self._visibility = visibility
        self._books = exchange.listing.books

    # What is listed

    def __len__(self) -> int:
        return len(self._books)

    @property
    def listing_version(self) -> tuple[int, int]:
        """A value that changes whenever a series is listed or expires."""
        return len(self._books), len(self._exchange.register.expired)

    def __contains__(self, name: object) -> bool:
        return name in self._books or (isinstance(name, str) and self._stock(name) is not None)

    def _stock(self, name: str) -> StockView | None:
        if not self._exchange.is_underlying(name):
            return None
        market = self._exchange.facilities.stock_market
        return StockView(market, name, self._visibility) if market else None

    def can_hedge(self, symbol: str) -> bool:
        """Whether this underlying's shares can be traded in their own market."""
        return symbol in self._exchange.underlyings and self._stock(symbol) is not None

    def stocks_elsewhere(self) -> list[str]:
        """The underlyings whose shares can be traded in their own market."""
        return list(filter(self.can_hedge, self._exchange.underlyings))

    def listed(self) -> list[Series]:
        return [book.series for book in self._books.values()]

    def find(self, text: str) -> Series:
        """The one series that `text` names, in any spelling."""
        if self._stock(text.upper()):
            return stock(text.upper())
        try:
            return self._exchange.listing.find(text.upper()).series
        except Refusal as refusal:
            raise InputError(refusal.why.sentence) from None

    def short_name(self, name: str) -> str:
        """The shortest name that identifies a series here. Any other word stays as it is."""
        return self._exchange.listing.short_name(name)

    def nearest_the_money(self) -> str | None:
        book = min(self._books.values(), key=lambda book: from_the_money(self._exchange, book), default=None)
        return book.name if book else None

    # One series

    def market(self, name: str) -> SeriesView:
        if underlying := self._stock(name):
            return underlying.market()
        book, exchange = self._books[name], self._exchange
        return SeriesView(book.series, book.shown, book.away, book.last, exchange.ticks(book), spot(exchange, book))

    def figures(self, name: str) -> OptionFigures | None:
        """An option's implied volatility and greeks, or None for a stock or while the underlying has no price."""
        book = self._books.get(name)
        figures = share_figures(self._exchange, book) if book else None
        if book is None or figures is None:
            return None
        return OptionFigures(figures[0], ShareGreeks(*(greek * book.series.multiplier for greek in figures[1])))

    def sweep(self, name: str, side: Side, qty: int) -> list[tuple[Price, int]]:
        """The prices and sizes that a market order would get from what is displayed, best first."""
        market = self._exchange.facilities.stock_market
        if market and name not in self._books:
            return list(market.depth(name, side).fills(qty))
        fills = []
        for level in self.levels(name, OPPOSITE[side]):
            own = sum(order.open for order in level.queue if order.member == self._visibility.member)
            if size := min(qty, max(0, level.displayed - own)):  # trading with oneself would change nothing
                fills.append((level.price, size))
                qty -= size
        return fills

    def best_prices(self, name: str) -> Top:
        """The best booked bid and offer that the member can see."""
        if underlying := self._stock(name):
            return underlying.best_prices()
        return self._visibility.best_prices(self._books[name])

    def leading_prices(self, name: str) -> list[Price]:
        """The prices that a ladder must keep in view: the best on each side, booked or held."""
        best = self.best_prices(name)
        prices = [best.bid, best.ask]
        if self._visibility.sees_the_book and name in self._books:
            prices += [own.held.best_price for own in self._books[name].sides]
        return [price for price in prices if price is not None]

    def own_quote(self, name: str) -> Top:
        book = self._books.get(name)
        return book.quoted_by(self._visibility.member or "") if book else NO_MARKET

    def quoted_series(self) -> list[str]:
        """The series in which the member has a quote."""
        member = self._visibility.member
        return [name for name, book in self._books.items() if member in book.bids.quotes or member in book.asks.quotes]

    def level(self, name: str, side: Side, price: Price) -> PriceLevel | None:
        """What the member can see at one price, if anything."""
        if name not in self._books and (underlying := self._stock(name)):
            return underlying.level(side, price)
        own = self._books[name].side(side)
        displayed = undisplayed = reserve = own_size = 0
        queue = []
        for order in _orders_at(own, price, self._exchange.matcher):
            shown = self._exchange.matcher.shown_size(order) if order.place == "booked" else 0
            displayed += shown
            if not self._visibility.sees_orders_of(order.member.name):
                continue
            queue.append(order_view(order, self._visibility))
            if order.place != "crowd":
                undisplayed += order.open - shown
            if order.place == "booked":
                reserve += order.open - shown
            if order.member.name == self._visibility.member:
                own_size += order.open
        if not (displayed or queue):
            return None
        return PriceLevel(price, displayed, undisplayed, reserve, own_size, tuple(queue))

    def levels(self, name: str, side: Side) -> Iterator[PriceLevel]:
        """Each price at which the member can see something booked or held, best first."""
        if underlying := self._stock(name):
            yield from underlying.levels(side)
            return
        own = self._books[name].side(side)
        booked, held = (level.price for level in own), (level.price for level in own.held)
        for price, _ in groupby(heapq.merge(booked, held, reverse=side == "buy")):
            if level := self.level(name, side, price):
                yield level

    def off_book_orders(self, name: str) -> list[OrderView]:
        """The visible orders that wait outside the displayed book: held and routed orders, stops and the like."""
        if underlying := self._stock(name):
            return underlying.waiting()
        book = self._books[name]
        in_the_inbox = [order for order in self._exchange.inbox if order.own.book is book]
        voiced = [quote for own in book.sides for quote in own.quotes.values() if quote.place == "crowd"]
        orders, visibility = [*in_the_inbox, *book.aons, *book.stops, *book.waiting, *voiced], self._visibility
        return [order_view(order, visibility) for order in orders if visibility.sees_orders_of(order.member.name)]


def _orders_at(own: BookSide, price: Price, matcher: MatcherHooks) -> Iterator[Order]:
    for levels in (own, own.held):
        if level := levels.at(price):
            yield from matcher.in_priority(list(level.queue))
    yield from (aon for aon in own.book.aons if aon.own is own and aon.price == price)
    yield from (quote for quote in own.quotes.values() if quote.place == "crowd" and quote.price == price)
