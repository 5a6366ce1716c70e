"""A book ladder: bids to the left of the prices, offers to the right."""

from math import ceil
from typing import Final, NamedTuple

from floor.basics.commands import NewOrder
from floor.basics.errors import InputError
from floor.basics.orders import Side, Top
from floor.basics.prices import Price, format_price
from floor.simulation.seats.snapshots import OrderView, PriceLevel, SeriesView
from screens.text import Line, Span, clip, figure_within, fit, tinted, width_of
from screens.workspace.panels.price_column import PriceColumn
from screens.workspace.state import ScreenState
from screens.workspace.widgets.panel import Panel

_MINE: Final = 4
_WIDEST_SIZE: Final = 8
_NARROWEST_QUEUE: Final = 9
_MOVES: Final = {"up": 1, "down": -1, "page-up": 10, "page-down": -10}


class LadderColumns(NamedTuple):
    """The widths of a ladder's columns. `queue`, on a wide ladder, names who is at each price."""

    queue: int
    size: int
    price: int

    @classmethod
    def within(cls, width: int, price: int) -> "LadderColumns":
        each_side = (width - _MINE - price - 2) // 2
        queue = each_side - _WIDEST_SIZE
        return cls(queue, _WIDEST_SIZE, price) if queue >= _NARROWEST_QUEUE else cls(0, each_side, price)


class LadderRow(NamedTuple):
    price: Price
    bid: PriceLevel | None
    ask: PriceLevel | None

    @property
    def levels(self) -> list[PriceLevel]:
        return [level for level in (self.bid, self.ask) if level]


class LadderPanel(Panel):
    name = "ladder"
    keeps_its_rows = True

    def __init__(self, state: ScreenState, slot: int) -> None:
        super().__init__(state)
        self.slot = slot
        self.column = PriceColumn()
        self._column_is_for: str | None = None
        self._width = 0
        self._aimed_at: Price | None = None  # where the cursor is to go when the ladder is next drawn
        self._columns = LadderColumns(0, 0, 0)

    @property
    def market(self) -> SeriesView | None:
        return self.state.market_in(self.slot)

    @property
    def series(self) -> str | None:
        market = self.market
        return market.name if market else None

    @property
    def active(self) -> bool:
        return self.state.ladders.active == self.slot

    @property
    def focused(self) -> bool:
        return self.state.focus == "ladder" and self.active

    # The frame

    def frame_role(self) -> str:
        if not self.active:
            return "frame"
        playback = self.state.playback
        if playback.scripted and playback.narration.pointer.target in ("ladder", "series", "order"):
            return "pointed"
        return super().frame_role()

    def heading(self) -> Line:
        market = self.market
        if market is None:
            return [("Ladder", "strong")]
        series, short_name = market.series, self.view.books.short_name(market.name)
        several_that_month = short_name[0].isdigit() and " " in short_name
        day = str(series.expiry.day) if series.expiry and several_that_month else ""
        return [(self.state.label(series, day), "strong")]

    def corner(self) -> Line:
        spread = self.view.books.best_prices(self.series).spread if self.series else None
        if spread is not None and spread <= 0:
            return [("CROSSED" if spread else "LOCKED", "badge")]
        if not self.active:
            return []
        size = f"size {self.state.size}"
        fits = width_of(self.heading()) + len(size) + 5 <= self._width
        return [(size if fits else f"×{self.state.size}", "dim")]

    def foot(self, width: int) -> Line:
        """Who is at the cursor's price, or else what the marks mean."""
        if self.series is None or not self.active:
            return []
        row = self._row_at(self.series, self.column.cursor)
        here = self._queue(row.bid) + self._queue(row.ask)
        if (market := self.market) and not (here or market.series.right):
            return [("you hold ", "dim"), (f"{self.view.own.position(market.name):,}", "mine")]
        if self._columns.queue or not here:
            return [("(held) ", "warn"), ("◂last ◇away", "dim")]
        (first, role), *rest = here
        return [(first.lstrip(), role), *rest]

    # The rows

    def lines(self, width: int, height: int) -> list[Line]:
        market, self._width = self.market, width
        if market is None:
            return [[(" Nothing is listed.", "dim")]]
        if self._column_is_for != market.name:
            self._column_is_for, self.column = market.name, PriceColumn()
        self.column.follow(self.view.books, market, height - 1)
        if self._aimed_at is not None:
            self.column.move_cursor_to(self._aimed_at)
            self.column.keep_the_cursor_above(self.rows_cut)
            self._aimed_at = None
        price_width = max(5, len(format_price(self.column.prices[0])))
        columns = self._columns = LadderColumns.within(width, price_width)

        rows = [None if price is None else self._row_at(market.name, price) for price in self.column.rows()]
        deepest = max((level.displayed for row in rows if row for level in row.levels), default=0)
        best = self.view.books.best_prices(market.name)
        side = columns.queue + columns.size
        lines: list[Line] = [[(f"{'mine':>{_MINE}}{'bid':>{side}} {'price':>{columns.price}} {'ask':<{side}}", "dim")]]
        for row in rows:
            if row is None:
                lines.append([(" " * (_MINE + side + 1) + "⋮".rjust(columns.price - 2), "dim")])
                continue
            line = fit(self._line(market, row, best, max(1, deepest)), width)
            if self.active and row.price == self.column.cursor:
                line = tinted(line, "selected" if self.focused else "strip")
            lines.append(line)
        return lines

    def _row_at(self, series: str, price: Price) -> LadderRow:
        books = self.view.books
        return LadderRow(price, books.level(series, "buy", price), books.level(series, "sell", price))

    def _line(self, market: SeriesView, row: LadderRow, best: Top, deepest: int) -> Line:
        columns = self._columns
        mine = _mine(row)
        has_a_neighbour = bool(columns.queue) or not mine[0].endswith(" ")
        bid = _size(row.bid, "bid", columns.size, deepest, columns.size - has_a_neighbour)[::-1]
        ask = _size(row.ask, "ask", columns.size, deepest, columns.size)
        if row.price == market.last:
            trade = self.view.events.last_trade(market.name)
            qty = _short(trade.qty) if trade else ""
            if not ask:
                ask = [(f"◂{qty}", "accent")]
            elif not bid:
                bid = [(f"{qty}▸".rjust(columns.size), "accent")]
        bid_queue = clip(self._queue(row.bid), columns.queue - 1) if columns.queue else []
        ask_queue = clip(self._queue(row.ask), columns.queue - 1) if columns.queue else []
        return [
            mine,
            (" " * (columns.queue - width_of(bid_queue)), ""),
            *bid_queue,
            *fit(bid, columns.size),
            ("◇" if row.price == market.away.bid else " ", "warn"),
            (format_price(row.price).rjust(columns.price), _price_role(best, row.price)),
            ("◇" if row.price == market.away.ask else " ", "warn"),
            *fit(ask, columns.size),
            *ask_queue,
        ]

    def _queue(self, level: PriceLevel | None) -> Line:
        pointer = self.state.playback.narration.pointer
        line: Line = []
        for order in level.queue if level else ():
            role = "dim" if order.place == "booked" else "warn"
            if (pointer.target, pointer.name) == ("order", order.id):
                role = "pointed"
            line.append((f" {order.id or order.member}:{order.open}", role))
        return line

    # Keys and clicks

    def order(self) -> OrderView | None:
        """The person's own order at the cursor, or else their latest in this series."""
        own = [order for order in self.view.orders.own() if isinstance(order, OrderView)]
        here = [order for order in own if order.series == self.series]
        return max(here, key=lambda order: (order.price == self.column.cursor, order.sequence), default=None)

    def trade(self, side: Side) -> None:
        if self.series != self._column_is_for or self.state.ladders.are_hidden:
            raise InputError("nothing was sent, because that ladder is not in view", "Press Esc to see it.")
        if self.series and self.view.member:
            self.state.send(NewOrder(self.view.member, side, self.state.size, self.series, self.column.cursor))

    def aim_at(self, price: Price) -> None:
        self._aimed_at = price

    def recentre(self) -> None:
        if market := self.market:
            self.column.recentre(self.view.books, market)

    def act(self, action: str) -> bool:
        if action in _MOVES:
            self.column.move_cursor(_MOVES[action])
            self.column.keep_the_cursor_above(self.rows_cut)
        return action in _MOVES

    def click(self, x: int, y: int) -> None:
        """Move the cursor to the row clicked. In the bid column also buy there, and in the ask column sell."""
        rows, columns = self.column.rows(), self._columns
        if not 1 <= y <= len(rows) or (price := rows[y - 1]) is None:
            return
        self.column.cursor = price
        bids_start = _MINE + columns.queue
        asks_start = bids_start + columns.size + columns.price + 2
        if bids_start <= x < bids_start + columns.size:
            self.trade("buy")
        elif asks_start <= x < asks_start + columns.size:
            self.trade("sell")


def _size(level: PriceLevel | None, role: str, width: int, deepest: int, room: int) -> Line:
    """One side of a row, from the price outwards: the displayed size, the rest in brackets, and a depth bar.

    The figures take up to `room` cells, and the bar up to `width`.
    """
    if level is None or not (level.displayed or level.undisplayed):
        return []
    size = figure_within(_short(level.displayed), room) if level.displayed else ""
    unseen = f"({_short(level.undisplayed)})" if level.undisplayed else ""
    if len(size + unseen) > room:
        unseen = next(mark for mark in ("(+)", "+", "") if len(size + mark) <= room)
    spare = max(0, width - len(size + unseen))
    reach = max(0, min(spare, ceil(width * level.displayed / deepest) - len(size + unseen)))
    return [
        (size, f"{role} {role}-depth"),
        (unseen, "warn"),
        (" " * reach, f"{role}-depth"),
        (" " * (spare - reach), ""),
    ]


def _mine(row: LadderRow) -> Span:
    size = sum(level.own for level in row.levels)
    return (_short(size) if size else "").rjust(_MINE - 1).ljust(_MINE), "mine"


def _price_role(best: Top, price: Price) -> str:
    if best.bid is not None and best.ask is not None and best.ask <= price <= best.bid:  # locked or crossed
        return "badge"
    return "strong" if price in (best.bid, best.ask) else "dim"


def _short(size: int) -> str:
    """A size in four characters at most."""
    if size < 10_000:
        return str(size)
    return f"{size // 1_000}k" if size < 1_000_000 else f"{size // 1_000_000}M"
