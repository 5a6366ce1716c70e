"""The firms that keep a timed market's prices consistent, and the funds that trade on their own estimates."""

import math
from collections.abc import Iterable
from typing import Final, NamedTuple

from floor.basics.orders import Top
from floor.basics.prices import PENNY
from floor.basics.series import option
from floor.basics.times import SECOND
from floor.basics.volatility import POINT
from floor.exchange.engine.book import Book, BookSide
from floor.simulation.crowd.informed import CUSTOMER_AT_ONCE, FIRM_AT_ONCE, take
from floor.simulation.crowd.wake_up import Statements, WakeUp

LEAST_EDGE: Final = 0.1
"""The increments by which a price must be through the crowd's value before a firm takes it."""
THIN_EDGE: Final = 1.0
"""The edge below which firms do not rush at a person's price, unless it is one leg of a conversion or a reversal."""
THIN_EDGE_GAP: Final = 1_500
THIN_EDGE_LOTS: Final = 25
"""How often each person has such a price taken, in milliseconds, and for how many lots."""
LEFT_TO_BE_WORKED: Final = 2.0
"""The same for the order of a seated broker's customer. Short of that, it is met a slice at a time."""
MOST_AT_ONCE: Final = 6
SMALL_CHAIN: Final = 200
OUTLYING_VISITS: Final = 20
MOST_LOTS: Final = 100
MOST_ORDERS: Final = 10
LOOKS_AFRESH_EVERY: Final = 5 * SECOND
RETRIES_AFTER: Final = SECOND
LEAST_DELTA: Final = 0.2
SAFETY: Final = 0.6
"""The share of its distance from a price that a value may move, with the stock, before the price is checked again."""


class Checked(NamedTuple):
    """A displayed market that offers nothing for as long as the stock stays between two prices."""

    shown: Top
    low: float
    high: float


class Mispricing(NamedTuple):
    """The best price on one side of a book, and how far through the value it is, in increments."""

    edge: float
    side: BookSide
    thin_from: str | None
    """The person whose price it is, if there is no hurry to take it."""


class Arbitrageurs:
    """Takes any price that is through the crowd's value, at every wake-up.

    The crowd's values are free of arbitrage. So every conversion, reversal, box or butterfly that would lock in a
    profit has a leg that is priced through its value, and taking that leg ends it.
    """

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = wake_up.now
        self._checked: dict[str, Checked] = {}
        self._unvisited: list[str] = []
        self._thin_edge_at: dict[str, int] = {}
        self._checked_at_level = self._look_afresh_at = 0

    def act(self, wake_up: WakeUp) -> Statements:
        if wake_up.exchange.phase != "trading":
            return
        self._forget_what_is_out_of_date(wake_up)
        stocks, checked, bargains = wake_up.state.world.stocks, self._checked, []
        for book in self._books_to_watch(wake_up):
            last, stock = checked.get(book.name), stocks.get(book.underlying)
            if stock and not (last and last.shown is book.shown and last.low < stock.spot < last.high):
                bargains += self._check(wake_up, book, stock.spot)
        bargains.sort(key=lambda bargain: -bargain.edge)
        for _, side, thin_from in bargains[:MOST_AT_ONCE]:
            if thin_from and wake_up.now < self._thin_edge_at.get(thin_from, 0):
                continue
            if thin_from:
                self._thin_edge_at[thin_from] = wake_up.after(THIN_EDGE_GAP)
            shown = side.book.shown
            yield from _take_the_best(wake_up, side, 1, THIN_EDGE_LOTS) if thin_from else _take_it_all(wake_up, side)
            if side.book.shown is shown:  # it cannot be had just now, as in a fast market
                checked[side.book.name] = Checked(shown, 0, math.inf)
                self._look_afresh_at = min(self._look_afresh_at, wake_up.now + RETRIES_AFTER)

    def _books_to_watch(self, wake_up: WakeUp) -> Iterable[Book]:
        """Every book or, in a large chain, the active ones, those that people are in, and the next few of the rest."""
        listing = wake_up.exchange.listing
        if len(listing) <= SMALL_CHAIN:
            return listing
        self._unvisited = self._unvisited or list(listing.books)
        visits, self._unvisited = self._unvisited[:OUTLYING_VISITS], self._unvisited[OUTLYING_VISITS:]
        names = dict.fromkeys([*wake_up.series.active, *wake_up.state.followed, *visits])
        return [listing.books[name] for name in names]

    def _forget_what_is_out_of_date(self, wake_up: WakeUp) -> None:
        level, unit = wake_up.state.world.volatility.level, wake_up.positions.marks.model.lead.volatility_unit
        has_jumped = wake_up.now - wake_up.state.world.jumped_at < SECOND
        if wake_up.now >= self._look_afresh_at or abs(level - self._checked_at_level) > unit / 2 or has_jumped:
            self._checked.clear()
            self._checked_at_level, self._look_afresh_at = level, wake_up.now + LOOKS_AFRESH_EVERY

    def _check(self, wake_up: WakeUp, book: Book, spot: float) -> list[Mispricing]:
        """The sides of a book that are worth taking. Simulated makers move their quotes before they are hit."""
        worth, bargains, last = wake_up.valuation(book), [], self._checked.get(book.name)
        is_known = last is not None and last.shown is book.shown and last.low > last.high
        room = worth.value + worth.increment
        for side in book.sides:
            if side.away is not None and (side.away - worth.value) * side.sign > 0:
                wake_up.state.stale[book.name] = None
            if side.best is None:
                continue
            edge = (side.best.price - worth.value) * side.sign
            owners = [order.member for order in side.best.queue]
            is_being_worked = all(owner.rights.has_customers and owner.name in wake_up.seats for owner in owners)
            short_of_a_bargain = (LEFT_TO_BE_WORKED if is_being_worked else LEAST_EDGE) * worth.increment - edge
            room = min(room, short_of_a_bargain)
            if short_of_a_bargain > 0:
                continue
            if side.best.quotes and not is_known:
                wake_up.state.stale[book.name] = None
            person = next((owner.name for owner in owners if not wake_up.plays(owner)), None)
            if person or side.best.orders:
                is_thin = edge < THIN_EDGE * worth.increment and edge + _edge_in_the_twin(wake_up, side) <= PENNY
                bargains.append(Mispricing(edge / worth.increment, side, person if is_thin else None))
        reach = SAFETY * room / max(LEAST_DELTA, abs(worth.delta))
        self._checked[book.name] = Checked(book.shown, spot - reach, spot + reach)
        return bargains


def _edge_in_the_twin(wake_up: WakeUp, side: BookSide) -> float:
    """How far through its value the other option of a conversion or a reversal is. Usually it is well short."""
    series = side.book.series
    if series.right and series.expiry:
        name = option(series.root, series.expiry, "P" if series.right == "C" else "C", series.strike).name
        twin = wake_up.exchange.listing.books.get(name)
        if twin and (price := twin.side(side.side).opposite.best_price):
            return (wake_up.valuation(twin).value - price) * side.sign
    return -math.inf


def _take_it_all(wake_up: WakeUp, side: BookSide) -> Statements:
    """Take the whole of the best price, in orders that are small enough to trade automatically."""
    level = side.best
    for _ in range(MOST_ORDERS):
        size = level.size if level else 0
        yield from _take_the_best(wake_up, side, 1)
        if level is None or side.best is not level or level.size >= size:
            return


def _take_the_best(wake_up: WakeUp, side: BookSide, share: float, most_lots: int = MOST_LOTS) -> Statements:
    """Take a share of the size at the best price. Against an order it goes as a customer, as firms may not."""
    if level := side.best:
        terms = CUSTOMER_AT_ONCE if level.orders else FIRM_AT_ONCE
        lot = side.book.series.lot
        qty = min(level.size, math.ceil(share * level.size / lot) * lot, wake_up.sized(side.book, most_lots))
        yield from take(wake_up, side, level.price, qty, terms)


FUNDS_GAP: Final = 2.0
"""The gap between the visits of funds, as a multiple of that between informed traders."""
FUND_TAKES: Final = (0.2, 0.6)
"""The least and the most of the size shown that a fund takes, so that a larger quote is hit for more."""
TRUSTS_ITS_ESTIMATE: Final = (0.2, 0.9)
"""The least and the most weight that a fund gives to its own estimate of volatility, against the market's."""
FUND_READERS: Final = 2
"""How many funds come each second to trade on a headline that is still open."""


class Funds:
    """Trades on what a careful person could work out: realised volatility, and how much a headline is worth."""

    def __init__(self, wake_up: WakeUp) -> None:
        self.wake = wake_up.now
        self._visits = wake_up.state.arrivals("funds", FUNDS_GAP * wake_up.pace.informed_gap, wake_up.now)
        self._readers = wake_up.state.arrivals("readers", SECOND / FUND_READERS, wake_up.now)

    def act(self, wake_up: WakeUp) -> Statements:
        world = wake_up.state.timed_world
        if world is None or wake_up.exchange.phase != "trading":
            return
        for visit in wake_up.who_has_come(self._visits):
            points = (world.hidden.funds_estimate - world.hidden.implied) / POINT
            book = visit.some_book()
            yield from _trade_on(
                visit, book, visit.valuation(book).level_vega * points * visit.dice.uniform(*TRUSTS_ITS_ESTIMATE)
            )
        if world.question:
            reading = world.question.reading
            books = [book for book in wake_up.hot_books() if book.underlying == reading.symbol]
            for visit in wake_up.who_has_come(self._readers) if books else ():
                book = visit.dice.choice(books)
                yield from _trade_on(visit, book, visit.valuation(book).delta * reading.still_to_come)


def _trade_on(fund: WakeUp, book: Book, mispricing: float) -> Statements:
    """Buy or sell a series that the fund values so much above the crowd, if the best price leaves it a profit."""
    side = book.asks if mispricing > 0 else book.bids
    share = fund.dice.uniform(*FUND_TAKES)
    if side.best and (side.best.price - fund.valuation(book).value - mispricing) * side.sign > 0:
        yield from _take_the_best(fund, side, share)
