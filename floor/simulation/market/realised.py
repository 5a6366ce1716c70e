"""Realised volatility: how much a stock has moved, worked out from its public quotes on the options' clock."""

import datetime
import math
import statistics
from dataclasses import dataclass
from typing import Final, NamedTuple

from msgspec import Struct

from floor.basics.house import RANDOM_NEWS
from floor.basics.prices import PENNY, Price
from floor.basics.times import CLOSING_TIME, SECOND
from floor.basics.volatility import JUMP_SHARE, POINT
from floor.exchange.engine.exchange import Exchange

LEAST_SECONDS: Final = 20
"""How long the stock must be watched before there are any figures."""
MEMORY: Final = 150
"""The seconds in which a move's weight in `lately` falls to about a third."""
JUMP: Final = 4.5
"""A single move of more than this many usual deviations is a jump."""
MEDIAN_SQUARE: Final = 0.455
"""The median square of a normal move, as a share of its mean square."""


class Realised(Struct, frozen=True):
    """A stock's realised volatility, in hundredths of a point. Both figures can be set beside an implied volatility."""

    so_far: int
    """From every move since the first opening, with jumps and overnight gaps."""
    lately: int
    """From the ordinary moves of the last few minutes, raised by the usual allowance for jumps."""


class _Quoted(NamedTuple):
    """The moment of a quote, and its midpoint."""

    mid: Price
    at: int
    date: datetime.date
    years_to_the_close: float


@dataclass(slots=True)
class _Moves:
    """The squares of some moves' log returns, and the time that the moves took on each clock."""

    squares: float = 0.0
    years: float = 0.0
    seconds: float = 0.0

    def add(self, other: "_Moves", kept: float = 1.0) -> None:
        """Add other moves to these, of whose weight the share `kept` remains."""
        self.squares = self.squares * kept + other.squares
        self.years = self.years * kept + other.years
        self.seconds = self.seconds * kept + other.seconds

    def without_rounding(self, cent: float) -> float:
        """What the squares would add up to if quotes, made once a second, were not rounded to `cent`."""
        return _before_rounding(self.squares / self.seconds / cent**2) * cent**2 * self.seconds


class RealisedMeter:
    """Measures one stock's realised volatility as its quotes arrive."""

    def __init__(self) -> None:
        self._last: _Quoted | None = None
        self._has_opened = False
        self._was_interrupted = False
        self._in_trading = _Moves()
        self._gaps = _Moves()
        """The moves across nights and halts."""
        self._ordinary = _Moves()
        """The moves in trading that were not jumps, with the latest weighing most."""
        self._unsorted: list[_Moves] = []
        """The first moves, which wait until there are enough of them to tell a jump from the rest."""
        self._figures: Realised | None = None
        self._jump_share = JUMP_SHARE

    def note_bell(self, exchange: Exchange) -> None:
        """Start measuring at the first opening, and treat the move across any later stop in trading as a gap."""
        if exchange.phase != "trading":
            self._was_interrupted = self._has_opened
        elif not self._has_opened and self._last:
            self._start(self._last.mid, exchange)

    def note_price(self, mid: Price, exchange: Exchange) -> None:
        last = self._last
        if last is None or not self._has_opened:
            self._start(mid, exchange)
            return
        self._last, self._figures = _quoted(mid, exchange), None
        self._jump_share = JUMP_SHARE if exchange.settings[RANDOM_NEWS] and exchange.options_clock.day_length else 0
        clock, millis = exchange.options_clock, exchange.now - last.at
        move = _Moves(math.log(mid / last.mid) ** 2, millis * clock.years_a_millisecond, millis / SECOND)
        is_overnight = exchange.date != last.date
        if is_overnight:
            move.years = max(0.0, last.years_to_the_close - clock.years_until(last.date, CLOSING_TIME, exchange.now))
        if is_overnight or self._was_interrupted:
            self._gaps.add(move)
        else:
            self._in_trading.add(move)
            self._sort(move, PENNY / mid)
        self._was_interrupted = exchange.phase != "trading"

    @property
    def figures(self) -> Realised | None:
        """The figures as of the last quote, or None while there is too little to go on."""
        if self._figures is None and self._last and self._ordinary.years:
            cent, traded, ordinary = PENNY / self._last.mid, self._in_trading, self._ordinary
            so_far = (traded.without_rounding(cent) + self._gaps.squares) / (traded.years + self._gaps.years)
            lately = ordinary.without_rounding(cent) / ordinary.years / (1 - self._jump_share)
            self._figures = Realised(_in_hundredths(so_far), _in_hundredths(lately))
        return self._figures

    def _start(self, mid: Price, exchange: Exchange) -> None:
        self._last = _quoted(mid, exchange)
        self._has_opened = exchange.phase == "trading"

    def _sort(self, move: _Moves, cent: float) -> None:
        """Count a move as ordinary, unless it is a jump."""
        self._unsorted.append(move)
        if self._in_trading.seconds < LEAST_SECONDS:
            return
        if self._ordinary.years:
            usual = self._ordinary.squares / self._ordinary.years
        else:
            usual = statistics.median(one.squares / one.years for one in self._unsorted if one.years) / MEDIAN_SQUARE
        a_second = self._in_trading.years / self._in_trading.seconds
        for one in self._unsorted:
            # However quiet the stock is, a move of a cent or two is no jump.
            if one.squares <= JUMP**2 * max(usual * max(one.years, a_second), (cent / 2) ** 2):
                self._ordinary.add(one, kept=math.exp(-one.seconds / MEMORY))
        self._unsorted.clear()


def _quoted(mid: Price, exchange: Exchange) -> _Quoted:
    now, today = exchange.now, exchange.date
    return _Quoted(mid, now, today, exchange.options_clock.years_until(today, CLOSING_TIME, now))


def _in_hundredths(variance: float) -> int:
    return round(math.sqrt(variance) * 100 * POINT)


def _after_rounding(variance: float) -> float:
    """The mean square of a price's steps once the price is rounded to a whole number, if they have this variance.

    Rounding adds a sixth to large steps. It adds less to small ones, since two errors in a row are then alike.
    """
    alike = sum(math.exp(-2 * (math.pi * k) ** 2 * variance) / (math.pi * k) ** 2 for k in range(1, 13))
    return variance + 1 / 6 - alike


def _before_rounding(mean_square: float) -> float:
    """The inverse of `_after_rounding`."""
    if mean_square > 1:
        return mean_square - 1 / 6
    low, high = 0.0, mean_square
    for _ in range(16):
        middle = (low + high) / 2
        low, high = (middle, high) if _after_rounding(middle) < mean_square else (low, middle)
    return low
