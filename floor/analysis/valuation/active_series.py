"""The series that get the most business, which are mostly near the money in the nearest expiry."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from itertools import accumulate
from typing import Final

from floor.exchange.engine.book import Book
from floor.exchange.engine.state import ExchangeState

HOT: Final = 10
ACTIVE: Final = 48


class ActiveSeries:
    """The listed series, ranked by how much business they get. The crowd trades by it, and quoting is scored by it."""

    def __init__(self, exchange: ExchangeState, spot_of: Callable[[str], float]) -> None:
        ranked = sorted(_weights(exchange, spot_of), key=lambda pair: -pair[1])[:ACTIVE]
        self.active = [name for name, _ in ranked]
        """The series that get orders, and whose quotes follow the stock closely. The busiest is first."""
        self.hot = self.active[:HOT]
        """The series in which the makers and other exchanges quote beside the specialist."""
        self._odds = list(accumulate(weight for _, weight in ranked))

    def pick(self, dice: random.Random) -> str:
        return dice.choices(self.active, cum_weights=self._odds)[0]


def _weights(exchange: ExchangeState, spot_of: Callable[[str], float]) -> Iterator[tuple[str, float]]:
    classes: defaultdict[str, defaultdict[tuple[date, int], list[Book]]] = defaultdict(lambda: defaultdict(list))
    for book in exchange.listing:
        classes[book.underlying][book.series.expires_at].append(book)
    for place, (symbol, by_expiry) in enumerate(classes.items(), 1):
        expiries = sorted(by_expiry, key=lambda expiry: (expiry[0] < exchange.date, expiry))
        for month, expiry in enumerate(expiries, 1):
            for name, weight in _by_strike(by_expiry[expiry], spot_of(symbol)):
                yield name, weight / (place**0.5 * month**4)


def _by_strike(books: list[Book], spot: float) -> Iterator[tuple[str, float]]:
    strikes = sorted({book.series.strike for book in books}, key=lambda strike: (abs(strike - spot), strike))
    rank = {strike: place for place, strike in enumerate(strikes)}
    for book in books:
        at_the_money = 0.65 if book.series.right == "P" else 1.0
        strikes_away = rank[book.series.strike] / 2
        yield book.name, at_the_money / (1 + strikes_away**3)
