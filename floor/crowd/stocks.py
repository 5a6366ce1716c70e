"""The underlying stocks: a walk, with now and then a jump."""

import math
from typing import Final

from floor.crowd.model import Stock
from floor.crowd.turn import Moves, Turn
from floor.engine.book import Book
from floor.market.commands import Underlying
from floor.market.prices import PENNY, Price
from floor.market.times import SECOND

QUIET_START: Final = 30 * SECOND
JUMP: Final = (40, 65)
"""In strides: enough to carry an option at the money past the far side of a slow maker's quote."""
TETHER: Final = 250
"""This many strides from where it started, a stock's next jump is sure to be back towards there."""


class Stocks:
    def __init__(self, turn: Turn) -> None:
        self.wake = turn.now
        self._jump_at = turn.after(turn.pace.jump_gap / 2) + QUIET_START
        self._published = {symbol: market.mid for symbol, market in turn.floor.underlyings.items()}
        self._steps = 0

    def act(self, turn: Turn) -> Moves:
        leaders = _leaders(turn)
        self.wake = turn.after(SECOND / min(len(leaders), 2))
        for book in leaders:
            self._heed_the_script(turn, book.underlying)
        if turn.floor.phase == "halted":
            return
        book = leaders[0 if turn.common.news else self._steps % len(leaders)]
        self._steps += 1
        stock = turn.common.model.stocks[book.underlying]
        stock.spot = max(5.0 * PENNY, stock.spot + self._move(turn, book, stock))
        yield from self._publish(turn, book.underlying, int(stock.spot) // PENNY * PENNY)

    def _heed_the_script(self, turn: Turn, symbol: str) -> None:
        """An `underlying` line from anyone else moves the stock, and the walk goes on from there."""
        market = turn.floor.underlyings.get(symbol)
        if market and market.mid and market.mid != self._published.get(symbol):
            self._published[symbol] = turn.common.model.stocks[symbol].spot = market.mid

    def _move(self, turn: Turn, book: Book, stock: Stock) -> float:
        stride = _stride(turn, book, stock.spot)
        if turn.now < self._jump_at and not turn.common.news:
            return turn.dice.gauss(0, stride * turn.pace.restlessness)
        self._jump_at, turn.common.news = turn.after(turn.pace.jump_gap), False
        strayed = (stock.spot - stock.found_at) / (stride * TETHER)
        size = stride * turn.dice.uniform(*JUMP) * (1 if book.series.right else 0.4)
        return math.copysign(size, turn.dice.uniform(-1, 1) - strayed)

    def _publish(self, turn: Turn, symbol: str, bid: Price) -> Moves:
        if self._published.get(symbol) != bid + PENNY // 2:
            self._published[symbol] = bid + PENNY // 2
            yield Underlying(symbol, bid, bid + PENNY)


def _leaders(turn: Turn) -> list[Book]:
    """The busiest series of each stock that is in play."""
    books = turn.floor.listing.books
    if len(turn.common.model.stocks) == 1:
        return [books[turn.focus.active[0]]]
    leaders: dict[str, Book] = {}
    for name in turn.focus.active:
        leaders.setdefault(books[name].underlying, books[name])
    return list(leaders.values())


def _stride(turn: Turn, book: Book, spot: float) -> float:
    """A typical step. It goes by the busiest series' notch, so that any listing moves at a pace one can follow."""
    _, notch = turn.worth(book)
    return min(max(notch * (0.2 if book.series.right else 0.5), spot / 100_000), spot / 4_000)
