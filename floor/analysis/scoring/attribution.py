"""Why each mark has changed since the marks were last brought up to date."""

from typing import NamedTuple

from floor.analysis.valuation.announcements import Announcement
from floor.analysis.valuation.marks import Mark, Marks
from floor.basics.prices import Price
from floor.basics.volatility import Volatility
from floor.exchange.engine.exchange import Exchange


class MarkChange(NamedTuple):
    """The change in one share's mark, by its cause. The parts are in price units, and add up to the change exactly."""

    delta: float
    gamma: float = 0.0
    theta: Price = 0
    vega: Price = 0


class _Inputs(NamedTuple):
    """What one underlying's options were marked from."""

    spot: float
    volatility: Volatility
    announcements: list[Announcement]


class Attribution:
    """Splits each change of a mark by moving one input at a time: the clock, then the stock, then the volatility.

    What the stock's move makes beyond the delta that was held is gamma. An announcement's share of the price counts as
    vega, both when it is added and when it collapses. All the seats of a market share one of these.
    """

    def __init__(self) -> None:
        self._before: dict[str, _Inputs] = {}
        self._now: dict[str, _Inputs] = {}
        self._as_of = 0
        self._has_time_passed = False
        self._changes: dict[str, MarkChange] = {}

    def follow(self, marks: Marks) -> None:
        """Take in the marks' new inputs. Call it each time that they change."""
        self._before, self._changes = self._now, {}
        self._has_time_passed, self._as_of = marks.as_of != self._as_of, marks.as_of
        self._now = {
            symbol: _Inputs(marks.spot(symbol), volatility, marks.model.announcements_due(symbol, marks.as_of))
            for symbol in marks.model.underlyings
            if (volatility := marks.underlyings[symbol].volatility)
        }

    def change(self, name: str, old: Mark, exchange: Exchange, marks: Marks) -> MarkChange:
        """How a series or a stock has got from its `old` mark to its present one."""
        price = marks.of(exchange, name).price
        book = exchange.listing.books.get(name)
        if book is None or book.series.right is None or name not in marks.model or book.underlying not in self._before:
            return MarkChange(price - old.price)
        if name not in self._changes:
            self._changes[name] = self._split(name, book.underlying, old, price, exchange, marks)
        return self._changes[name]

    def _split(self, name: str, symbol: str, old: Mark, price: Price, exchange: Exchange, marks: Marks) -> MarkChange:
        before, now = self._before[symbol], self._now[symbol]

        def value(spot: float) -> Price:
            if (spot, before.volatility) == (now.spot, now.volatility):
                return price
            return round(marks.value_at(exchange, name, spot, before.volatility, marks.as_of))

        is_announced = before.announcements != now.announcements
        aged = value(before.spot) if self._has_time_passed or is_announced else old.price
        moved = aged if now.spot == before.spot else value(now.spot)
        delta = old.delta * (now.spot - before.spot)
        theta = 0 if is_announced else aged - old.price
        return MarkChange(delta, moved - aged - delta, theta, price - moved + aged - old.price - theta)
