"""The order book of one series, and the orders in it."""

from bisect import bisect_left, bisect_right, insort
from collections import OrderedDict
from collections.abc import Iterator
from itertools import islice
from typing import Literal, TypeAlias

from floor.basics.orders import NO_MARKET, SIGN, OrderFacts, Side, Terms, Top
from floor.basics.prices import Price
from floor.basics.series import Series
from floor.basics.why import HasFacts, Why
from floor.exchange.engine.register import Member

Place: TypeAlias = Literal[
    "arriving",  # being handled right now
    "booked",  # in the displayed book
    "held",  # booked, but not displayed until the specialist says so
    "routed",  # in the specialist's inbox, out of automatic matching
    "aon",  # resting unseen until it can fill whole
    "stop",  # waiting to be elected
    "waiting",  # for the opening or the close
    "crowd",  # a quote that is voiced but not published
    "done",
]
Ending: TypeAlias = Literal["executed", "cancelled", "shipped"]


class Order(HasFacts):
    """A live order. One side of a quote is an order with no id."""

    __slots__ = (
        "announced", "clock_ended", "customer", "elected", "id", "level", "member", "open", "own", "place", "price",
        "qty", "received", "seq", "terms", "why",
    )  # fmt: skip

    def __init__(
        self,
        order_id: str | None,
        member: Member,
        own: "BookSide",
        qty: int,
        price: Price | None,
        terms: Terms,
        received: int,
        seq: int,
    ) -> None:
        self.id = order_id
        self.member = member
        self.own = own  # its own side of the book
        self.qty = self.open = qty
        self.price = price
        self.terms = terms
        self.customer = member.rights.has_customers and order_id is not None and not terms.firm
        self.received = received
        self.seq = seq  # time priority: lower is earlier
        self.place: Place = "arriving"
        self.level: Level | None = None
        self.elected = False
        self.why: Why | None = None  # why it is held or routed; while it arrives, why it was repriced
        self.announced = False  # it is held, and its customer asked only that the crowd be told of it, which is done
        self.clock_ended = False  # it is still in the inbox, though its clock has run out or it has been announced

    @property
    def is_quote(self) -> bool:
        return self.id is None

    @property
    def name(self) -> str:
        """The order's id, or for a quote such words as `SPEC's bid`."""
        return self.id or self.facts().name

    @property
    def limit(self) -> Price:
        """The price of an order that is known to have one, as all on the book do."""
        assert self.price is not None
        return self.price

    def reaches(self, price: Price | None) -> bool:
        """Whether the order's limit allows a trade at `price`."""
        return price is not None and (self.price is None or (self.price - price) * self.own.sign >= 0)

    def facts(self) -> OrderFacts:
        own = self.own
        return OrderFacts(
            self.id, self.member.name, own.side, self.open, self.qty, self.price, own.book.name, self.received
        )


def is_customers(order: Order) -> bool:
    return order.customer


def by_time(order: Order) -> int:
    return order.seq


def by_price_then_time(order: Order) -> tuple[bool, int, int]:
    """The sort key for orders on one side: market orders, then the best price, then the earliest."""
    if order.price is None:
        return False, 0, order.seq
    return True, -order.price * order.own.sign, order.seq


class Level:
    """Everything at one price on one side, in time order."""

    __slots__ = ("price", "queue", "rank", "size")

    def __init__(self, price: Price, rank: int) -> None:
        self.price = price
        self.rank = rank
        self.size = 0
        # Not a plain dict, which gets slow to find its first key as keys are taken from the front.
        self.queue: OrderedDict[Order, None] = OrderedDict()

    @property
    def orders(self) -> list[Order]:
        return [order for order in self.queue if not order.is_quote]

    @property
    def quotes(self) -> list[Order]:
        return [order for order in self.queue if order.is_quote]

    def restore_time_order(self) -> None:
        self.queue = OrderedDict.fromkeys(sorted(self.queue, key=by_time))


class Levels:
    """The price levels of one side. A price times `sign` is its rank, and on either side a higher rank is better."""

    __slots__ = ("_by_price", "_levels", "_ranks", "best", "sign")

    def __init__(self, sign: int) -> None:
        self.sign = sign
        self.best: Level | None = None
        self._by_price: dict[Price, Level] = {}
        self._levels: list[Level] = []  # worst first, so that the busy end is the cheap one to change
        self._ranks: list[int] = []  # of those levels, for a quick search

    def __iter__(self) -> Iterator[Level]:
        """The levels, best first."""
        return reversed(self._levels)

    @property
    def best_price(self) -> Price | None:
        return self.best.price if self.best else None

    def at(self, price: Price) -> Level | None:
        return self._by_price.get(price)

    def better(self, price: Price | None, than: Price | None) -> bool:
        """Whether `price` is strictly the better on this side. Any price is better than none."""
        return price is not None and (than is None or (price - than) * self.sign > 0)

    def add(self, order: Order) -> Level:
        price = order.price
        assert price is not None
        level = self._by_price.get(price)
        if level is None:
            rank = price * self.sign
            level = self._by_price[price] = Level(price, rank)
            place = bisect_left(self._ranks, rank)
            self._ranks.insert(place, rank)
            self._levels.insert(place, level)
            self.best = self._levels[-1]
        level.queue[order] = None
        level.size += order.open
        order.level = level
        return level

    def remove(self, order: Order, level: Level) -> None:
        del level.queue[order]
        level.size -= order.open
        order.level = None
        if not level.queue:
            levels = self._levels
            place = bisect_left(self._ranks, level.rank)
            del self._by_price[level.price], self._ranks[place], levels[place]
            self.best = levels[-1] if levels else None


class BookSide(Levels):
    """The displayed levels of one side, and beside them what is not displayed."""

    __slots__ = ("book", "held", "opposite", "quotes", "side")
    opposite: "BookSide"

    def __init__(self, book: "Book", side: Side) -> None:
        super().__init__(SIGN[side])
        self.book = book
        self.side = side
        self.held = Levels(self.sign)
        self.quotes: dict[str, Order] = {}  # by member

    @property
    def away(self) -> Price | None:
        return self.book.away.of(self.side)

    @property
    def national(self) -> Price | None:
        """The national best: the better of the displayed and the away price."""
        return self.away if self.better(self.away, self.best_price) else self.best_price

    def trades_through_away(self, price: Price) -> bool:
        """Whether another exchange would give an order on this side a better price than `price`."""
        return self.opposite.better(self.opposite.away, price)

    def quotes_in_priority(self) -> list[Order]:
        return sorted(self.quotes.values(), key=by_price_then_time)

    def best_quote(self) -> Order | None:
        """The earliest of the published quotes at the best quoted price."""
        published = [quote for quote in self.quotes.values() if quote.place == "booked"]
        return min(published, key=by_price_then_time, default=None)

    def best_quoted(self) -> Price | None:
        quote = self.best_quote()
        return quote.price if quote else None

    def reached_by(self, order: Order) -> Iterator[Order]:
        """The displayed and held interest here that `order` could trade with, in no set order."""
        return self.at_or_better(order.price)

    def at_or_better(self, price: Price | None) -> Iterator[Order]:
        """The displayed and held interest here that is priced at `price` or better, in no set order."""
        for levels in (self, self.held):
            for level in levels:
                if self.better(price, level.price):
                    break
                yield from level.queue

    def held_in_front(self) -> Order | None:
        """The first held order, if it is priced at or ahead of the displayed best."""
        level = self.held.best
        if level is None or self.better(self.best_price, level.price):
            return None
        return next(iter(level.queue))


class Book:
    """Everything that rests in one series, with its displayed and away markets. The rules read it."""

    __slots__ = ("aons", "asks", "away", "bids", "last", "name", "series", "shown", "stops", "underlying", "waiting")

    def __init__(self, series: Series) -> None:
        self.series = series
        self.name = series.name
        self.underlying = series.underlying
        self.bids = BookSide(self, "buy")
        self.asks = BookSide(self, "sell")
        self.bids.opposite, self.asks.opposite = self.asks, self.bids
        # Ordered sets, oldest first.
        self.aons: dict[Order, None] = {}
        self.waiting: dict[Order, None] = {}
        self.stops: list[Order] = []  # each side's together, in the order in which a moving price would reach them
        self.shown = NO_MARKET  # the displayed market as last published
        self.away = NO_MARKET
        self.last: Price | None = None

    @property
    def sides(self) -> tuple[BookSide, BookSide]:
        return self.bids, self.asks

    @property
    def locked(self) -> bool:
        """Whether the best displayed bid is at or above the best displayed offer."""
        bid, ask = self.bids.best, self.asks.best
        return bid is not None and ask is not None and bid.price >= ask.price

    def side(self, side: Side) -> BookSide:
        return self.bids if side == "buy" else self.asks

    def top(self) -> Top:
        """The best levels right now. In the middle of a command this is fresher than `shown`."""
        bid, ask = self.bids.best, self.asks.best
        if bid is not None and ask is not None:
            return Top(bid.price, bid.size, ask.price, ask.size)
        if bid:
            return Top(bid.price, bid.size)
        if ask:
            return Top(None, 0, ask.price, ask.size)
        return NO_MARKET

    def add_stop(self, stop: Order) -> None:
        insort(self.stops, stop, key=_stop_rank)

    def remove_stop(self, stop: Order) -> None:
        first_at_its_price = bisect_left(self.stops, _stop_rank(stop), key=_stop_rank)
        del self.stops[self.stops.index(stop, first_at_its_price)]

    def stops_reached(self, price: Price | None, *sides: BookSide) -> list[Order]:
        """The stops on these sides that a trade or a quote at `price` would elect, oldest first."""
        if price is None:
            return []
        reached: list[Order] = []
        for own in sides:
            start = bisect_left(self.stops, own.sign, key=lambda stop: stop.own.sign)
            end = bisect_right(self.stops, (own.sign, price * own.sign), key=_stop_rank)
            reached += self.stops[start:end]
        return sorted(reached, key=by_time)

    def quoted_by(self, member: str) -> Top:
        bid, ask = self.bids.quotes.get(member), self.asks.quotes.get(member)
        return Top(*_price_and_size(bid), *_price_and_size(ask))


def _price_and_size(quote: Order | None) -> tuple[Price | None, int]:
    return (quote.price, quote.open) if quote else (None, 0)


def _stop_rank(stop: Order) -> tuple[int, int]:
    assert stop.terms.stop is not None
    return stop.own.sign, stop.terms.stop * stop.own.sign


class LevelArrivals:
    """The orders that a rule has already seen at each price. The rule calls `forget` for each that leaves."""

    def __init__(self) -> None:
        self._seen: dict[tuple[BookSide, Price | None], set[Order]] = {}

    def at(self, own: BookSide, level: Level) -> list[Order]:
        """The orders at this level that no earlier call has returned, in time order."""
        seen = self._seen.setdefault((own, level.price), set())
        # Nearly all join at the back, and the count says when the last has been found.
        unseen = (order for order in reversed(level.queue) if order not in seen)
        latest_first = list(islice(unseen, len(level.queue) - len(seen)))
        seen.update(latest_first)
        return latest_first[::-1]

    def forget(self, order: Order) -> None:
        where = order.own, order.price
        if (seen := self._seen.get(where)) is not None:
            seen.discard(order)
            if not seen:
                del self._seen[where]
