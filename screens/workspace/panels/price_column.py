"""The prices that a ladder shows. They stand still while the market moves along them."""

from itertools import islice
from typing import Final

from floor.basics.orders import SIGN
from floor.basics.prices import DOLLAR, Price, Ticks, round_down, step
from floor.simulation.seats.book_view import BookView
from floor.simulation.seats.snapshots import SeriesView

_SMALL_CHANGE: Final = 2
"""The rows that a ladder gains or loses with the level of help."""


class PriceColumn:
    """A ladder's prices, highest first. If the market is wider than the ladder is tall, empty ones are left out."""

    def __init__(self) -> None:
        self.prices: list[Price] = []
        self.cursor: Price = DOLLAR
        self._ticks: Ticks = "standard"
        self._height = 0
        self._wandered = False  # the person has scrolled, so the column no longer follows the market
        self._watched: list[Price] = []

    def rows(self) -> list[Price | None]:
        """The prices, with None for each stretch that is left out."""
        rows: list[Price | None] = []
        for index, price in enumerate(self.prices):
            if index and step(price, 1, self._ticks) < self.prices[index - 1]:
                rows.append(None)
            rows.append(price)
        return rows

    def follow(self, books: BookView, market: SeriesView, height: int) -> None:
        """Recentre the prices, but only if the ladder has changed size or the market has left it."""
        ticks, watched = market.ticks, books.leading_prices(market.name)
        if self.prices and 0 < abs(height - self._height) <= _SMALL_CHANGE:
            self._change_at_the_foot(height, watched)
        lost = watched != self._watched and not self._wandered and not set(watched) <= set(self.prices)
        first = bool(watched) and not self._watched
        if (height, ticks) != (self._height, self._ticks) or lost or first:
            kept = self.cursor if self.prices and not first else None
            self._height, self._ticks = height, ticks
            self.recentre(books, market)
            if kept in self.prices:
                self.cursor = kept
        self._watched = watched or self._watched

    def _change_at_the_foot(self, height: int, watched: list[Price]) -> None:
        """Take a new height without moving any row, unless the cursor or the market would be lost."""
        before, needed = self.prices, {self.cursor, *watched}.intersection(self.prices)
        while len(self.rows()) < height and (below := step(self.prices[-1], -1, self._ticks)) > 0:
            self.prices = [*self.prices, below]
        while len(self.rows()) > max(1, height):
            self.prices = self.prices[:-1]
        if needed <= set(self.prices):
            self._height = height
        else:
            self.prices = before

    def recentre(self, books: BookView, market: SeriesView) -> None:
        self._wandered = False
        ticks, best = self._ticks, books.leading_prices(market.name) or [market.last or DOLLAR]
        middle = max(step(0, 1, ticks), round_down((min(best) + max(best)) // 2, ticks))
        self.prices, self.cursor = [middle], middle
        self._grow()
        if not set(best) <= set(self.prices):
            levels = (islice(books.levels(market.name, side), self._height) for side in SIGN)
            self._condense([level.price for one_side in levels for level in one_side], best, middle)

    def move_cursor(self, ticks: int) -> None:
        """Move the cursor, upwards if `ticks` is positive. At the edge the column scrolls."""
        for _ in range(abs(ticks)):
            self.cursor = max(step(0, 1, self._ticks), step(self.cursor, 1 if ticks > 0 else -1, self._ticks))
            if self.cursor not in self.prices:
                self._wandered = True
                self.prices = sorted([*self.prices, self.cursor], reverse=True)
                while len(self.rows()) > max(1, self._height):
                    self.prices.remove(max(self.prices, key=lambda other: abs(other - self.cursor)))

    def keep_the_cursor_above(self, hidden: int) -> None:
        """Scroll until the cursor is clear of so many rows at the foot, which a message has taken."""
        while hidden and self.cursor in self.rows()[max(1, self._height - hidden) :]:
            below = step(self.prices[-1], -1, self._ticks)
            self.prices = [*self.prices[1:], *([below] if below > 0 else [])]

    def move_cursor_to(self, price: Price) -> None:
        wandered, self.cursor = self._wandered, step(price, 1, self._ticks)
        self.move_cursor(-1)
        self._wandered = wandered

    def _condense(self, occupied: list[Price], best: list[Price], middle: Price) -> None:
        """Keep the prices that matter most, and then their neighbours, for as long as there is room."""
        around = [step(price, ticks, self._ticks) for ticks in (1, -1, 2, -2) for price in best]
        self.prices = []
        for price in (*best, *sorted(occupied, key=lambda other: abs(other - middle)), *around):
            before, self.prices = self.prices, sorted({*self.prices, price}, reverse=True)
            if before and (price <= 0 or len(self.rows()) > self._height):
                self.prices = before
        self.cursor = min(self.prices, key=lambda price: abs(price - middle))
        self._grow()

    def _grow(self) -> None:
        """Add ticks at either end until the ladder is full."""
        for turn in range(self._height - len(self.rows())):
            below = step(self.prices[-1], -1, self._ticks)
            if turn % 2 and below > 0:
                self.prices.append(below)
            else:
                self.prices.insert(0, step(self.prices[0], 1, self._ticks))
