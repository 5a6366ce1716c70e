"""The opening and the close, when a series trades all at once at one price."""

from collections import deque
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import Final, NamedTuple

from floor.basics.clauses import Clause
from floor.basics.prices import Price, round_down
from floor.basics.why import Why, say
from floor.exchange.engine.allocation import in_turn
from floor.exchange.engine.book import Book, BookSide, Order, by_price_then_time, is_customers
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import TradeKind
from floor.exchange.engine.refusals import ORDER_TYPES

OPENING: Final = Clause(
    "opening",
    "The opening",
    None,
    says="Each series opens at one price, chosen among the limit and quote prices present: the most volume, then the "
    "least imbalance, then the nearest to the middle of the specialist's quote, then the lower. Market orders fill "
    "first, then by price, customers before others, then by time.",
)
PRICES_IN_THE_WORKING: Final = 5


class OpeningPrice(NamedTuple):
    """A price at which a series could open, and how much each side would trade there."""

    price: Price
    to_buy: int
    to_sell: int

    @property
    def volume(self) -> int:
        return min(self.to_buy, self.to_sell)


def open_series(exchange: Exchange, book: Book) -> None:
    buys, sells = (in_the_opening(own, exchange.goes_first) for own in book.sides)
    if not (buys and sells) or (buys[0].price is not None and not sells[0].reaches(buys[0].price)):
        return
    middle = book.quoted_by(exchange.specialist.name).mid if exchange.specialist else None

    def rank(opening: OpeningPrice) -> tuple[int, int, int, int]:
        imbalance = abs(opening.to_buy - opening.to_sell)
        from_the_middle = 0 if middle is None else abs(opening.price - middle)
        return -opening.volume, imbalance, from_the_middle, opening.price

    ranked = sorted(_candidates(buys, sells), key=rank)
    if not ranked or not ranked[0].volume:
        return
    best = ranked[0]
    why = OPENING.because(
        "{series} opened at {price:price}, the price at which the most could trade: {volume}.",
        working=tuple(
            say("At {c.price:price}: {c.to_buy} to buy and {c.to_sell} to sell, so {c.volume} could trade.", c=c)
            for c in ranked[:PRICES_IN_THE_WORKING]
        ),
        series=book.name,
        price=best.price,
        volume=best.volume,
    )
    pair_off(exchange, buys, sells, best.price, lambda buy, sell: why, "auction")


def in_the_opening(own: BookSide, goes_first: Callable[[Order], bool] = is_customers) -> list[Order]:
    """One side's orders and quotes in the opening: market orders, then by price, customers first, then by time."""
    orders = [order for levels in (own, own.held) for level in levels for order in level.queue]
    orders += [
        order for order in own.book.waiting if order.own is own and not (order.terms.on_close or order.terms.aon)
    ]
    return sorted(orders, key=lambda order: (by_price_then_time(order)[:2], not goes_first(order), order.seq))


def _candidates(buys: list[Order], sells: list[Order]) -> list[OpeningPrice]:
    prices = sorted({order.price for order in buys + sells if order.price is not None})
    to_buy = reversed(_size_within_limit(buys, prices[::-1]))
    to_sell = _size_within_limit(sells, prices)
    return list(map(OpeningPrice, prices, to_buy, to_sell))


def _size_within_limit(orders: list[Order], prices: list[Price]) -> list[int]:
    """How much would trade at each of `prices`, which run from the worst for these orders to the best."""
    size_at = dict.fromkeys([None, *prices], 0)
    for order in orders:
        size_at[order.price] += order.open
    return list(accumulate(size_at.values()))[1:]


class ClosingAuction(NamedTuple):
    """A series' closing price, where it comes from, and the on-close orders that can trade at it."""

    price: Price
    basis: str
    orders: list[Order]


def closing_auction(exchange: Exchange, book: Book) -> ClosingAuction | None:
    if book.last is not None:
        price, basis = book.last, "the last trade"
    elif book.shown.mid is not None:
        price, basis = round_down(book.shown.mid, exchange.ticks(book)), "the displayed midpoint"
    else:
        return None
    # With no specialist to take the imbalance, nothing could promise an all-or-none order its whole size.
    orders = [
        order
        for order in book.waiting
        if order.terms.on_close and order.reaches(price) and (exchange.specialist or not order.terms.aon)
    ]
    return ClosingAuction(price, basis, orders)


def close_series(exchange: Exchange, book: Book, *, customers_first: bool = True) -> None:
    """Trade the on-close orders with each other, then with booked customers, then with the specialist."""
    auction = closing_auction(exchange, book)
    if auction is None:
        return
    price, basis, orders = auction

    def paired(buy: Order, sell: Order) -> Why:
        story = "{buy} and {sell} were on-close orders, paired at the closing price of {price:price}: {basis}."
        return ORDER_TYPES.because(story, buy=buy, sell=sell, price=price, basis=basis)

    buys, sells = ([order for order in orders if order.own is own] for own in book.sides)
    pair_off(exchange, buys, sells, price, paired, "auction")
    if exchange.specialist is None:
        return
    for order in orders:
        if order.open and customers_first:
            _close_with_booked_customers(exchange, order, auction)
        if order.open:
            story = "No other order could meet {order}, so the specialist took it at {price:price}: {basis}."
            why = ORDER_TYPES.because(story, order=order, price=price, basis=basis)
            specialist = exchange.principal_interest(exchange.specialist, order.own.opposite, order.open, price)
            exchange.trade(order, specialist, order.open, price, why, "auction")


def _close_with_booked_customers(exchange: Exchange, order: Order, auction: ClosingAuction) -> None:
    price = auction.price
    booked = order.own.opposite.at_or_better(price)
    customers = [other for other in booked if exchange.goes_first(other) and not exchange.is_protected(other, order)]
    story = (
        "No on-close order was left to meet {order}. The booked customer order {customer} came before the specialist, "
        "at {price:price}: {basis}."
    )
    for customer, qty in in_turn(sorted(customers, key=by_price_then_time), order.open).shares:
        why = ORDER_TYPES.because(story, order=order, customer=customer, price=price, basis=auction.basis)
        exchange.trade(order, customer, qty, price, why, "auction")


def pair_off(
    exchange: Exchange,
    buys: Iterable[Order],
    sells: Iterable[Order],
    price: Price,
    why: Callable[[Order, Order], Why],
    kind: TradeKind,
) -> None:
    """Trade two queues against each other at one price, limits allowing."""
    buying = deque(order for order in buys if order.reaches(price))
    selling = deque(order for order in sells if order.reaches(price))
    while buying and selling:
        buy, sell = buying[0], selling[0]
        exchange.trade(buy, sell, min(buy.open, sell.open), price, why(buy, sell), kind)
        for queue in (buying, selling):
            if not queue[0].open:
                queue.popleft()
