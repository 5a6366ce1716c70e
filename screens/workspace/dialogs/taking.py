"""Dialogs for acting on a view in two keys: trading the stock, trading a straddle, and taking a resting spread.

The market runs on behind each, and its prices follow.
"""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import Final

from floor.analysis.ticket.draft import Draft
from floor.analysis.ticket.naming import Part
from floor.basics.commands import NewOrder
from floor.basics.errors import InputError, as_sentence
from floor.basics.orders import SIGN, Side
from floor.basics.prices import format_price, net_in_words
from floor.simulation.seats import taking
from floor.simulation.seats.snapshots import ComplexOrderView
from screens import day_words
from screens.text import Line, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.panels.blotter import complex_line
from screens.workspace.panels.news import breaking_news, headline_words
from screens.workspace.state import OPTION_SIZES, ScreenState
from screens.workspace.widgets.list_panel import ListPanel

SHARE_SIZES: Final = (50, 100, 200, 500, 1_000, 1_500, 2_000, 2_500, 3_000, 4_000, 5_000, 7_500, 10_000)
_FIRST_SIZE: Final = 2
_SIDES: Final[dict[str, Side]] = {"buy": "buy", "sell": "sell"}
_ROLES: Final = {"buy": "bid strong", "sell": "ask strong"}
_SIZE_STEPS: Final = {"smaller": -1, "bigger": 1}
_ACROSS: Final = {"left": -1, "right": 1}
_DOWN: Final = {"up": -1, "down": 1}
_SIZE_KEYS: Final = ("smaller bigger", "size")


class TakingDialog(Dialog):
    """What the three dialogs share: a size of their own, and the words for what an order would add to the risk."""

    stops_the_clock = False
    ticking = True
    widest = 72
    sizes: Sequence[int] = OPTION_SIZES

    @property
    def size(self) -> int:
        return self.state.dialog_sizes.get(type(self), self.sizes[_FIRST_SIZE])

    def act(self, action: str) -> bool:
        if action not in _SIZE_STEPS:
            return super().act(action)
        index = self.sizes.index(self.size) + _SIZE_STEPS[action]
        self.state.dialog_sizes[type(self)] = self.sizes[max(0, min(len(self.sizes) - 1, index))]
        return True

    def _both_sides(self, terms: Callable[[Side], Line], width: int) -> list[Line]:
        """The terms for buying and for selling, each with its key, or else why that side cannot be had."""
        lines = []
        for side in SIGN:
            try:
                lines += wrap([*self.state.keyed(f"{{{side}}} "), *terms(side)], width - 1, indent=1)
            except InputError as error:
                lines += wrap(as_sentence(str(error)), width - 1, indent=1, role="dim")
        return lines

    def _risk_of(self, legs: Sequence[Part], units: int) -> str:
        greeks = self.view.ticket.greeks([Part(series, qty * units) for series, qty in legs])
        return ", ".join(f"{name} {round(value):+,}" for name, value in greeks._asdict().items()) if greeks else ""


class StockDialog(TakingDialog):
    """Buys or sells a stock at its market. It opens on the stock that a fresh headline names, or the one in view."""

    sizes = SHARE_SIZES

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        books = self.view.books
        symbols = dict.fromkeys(series.underlying for series in books.listed())
        self._symbols = [symbol for symbol in symbols if symbol in books]
        if not self._symbols:
            raise InputError(f"{state.underlying} cannot be traded on the {self.view.venue.name} venue")
        fresh = breaking_news(self.view)
        wanted = [*(re.findall(r"\w+", fresh.headline) if fresh else ()), state.underlying]
        self._symbol = next((word for word in wanted if word in self._symbols), self._symbols[0])

    def heading(self) -> Line:
        return [(f"Trade {self._symbol}", "strong")]

    def lines(self, width: int, height: int) -> list[Line]:
        view = self.view
        item = breaking_news(view) or next(reversed(view.world.news), None)
        news: Line = [("Latest: ", "dim"), (headline_words(view, item), "")] if item else []
        return [
            *self._both_sides(self._terms, width),
            [(f" You hold {view.own.position(self._symbol):,} shares.", "dim")],
            *(wrap(news, width - 1, indent=1) if news else ()),
        ]

    def _terms(self, side: Side) -> Line:
        fills = taking.fills_from_others(self.view, self._symbol, side, self.size)
        shares, (limit, _) = sum(size for _, size in fills), fills[-1]
        terms = f"{side} {shares:,} {self._symbol} at {format_price(limit)}"
        return [(terms, _ROLES[side]), *self._risk_after(SIGN[side] * shares)]

    def _risk_after(self, shares: int) -> Line:
        """The delta that these shares would leave, or on a venue for stocks the position, against its limit."""
        risk = self.view.own.risk
        in_the_stock = risk.underlyings.get(self._symbol) if risk else None
        if in_the_stock is None:
            return []
        limit = in_the_stock.delta or in_the_stock.position
        after = limit.value + shares
        line: Line = [(f", {limit.name} then ", "dim"), (f"{after:+,}", "")]
        return [*line, (f": over the limit of {limit.limit:,}", "bad")] if abs(after) > limit.limit else line

    def foot(self, width: int) -> Line:
        return self.hints(width, _SIZE_KEYS, *([("← →", "another stock")] if len(self._symbols) > 1 else []))

    def act(self, action: str) -> bool:
        if action in _ACROSS:
            self._symbol = self._symbols[(self._symbols.index(self._symbol) + _ACROSS[action]) % len(self._symbols)]
        elif action in _SIDES:
            order = taking.take_market(self.view, self._symbol, _SIDES[action], self.size)
            self.close()
            self.state.send(order)
        else:
            return super().act(action)
        return True


class StraddleDialog(TakingDialog):
    """Buys or sells a call and a put together. It opens at the money, in the expiry of the ladder in view."""

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        in_view = state.active_option
        self._pairs = taking.straddles(self.view, in_view.underlying) if in_view else []
        if in_view is None or not self._pairs:
            raise InputError("a straddle needs a call and a put with the same strike and expiry, and none is listed")
        spot = self.view.books.market(in_view.name).spot or in_view.strike
        self._pair = min(self._pairs, key=lambda pair: (pair[0].expiry != in_view.expiry, abs(pair[0].strike - spot)))

    def heading(self) -> Line:
        return [(f"Straddle: {' and '.join(self.state.name(series.name) for series in self._pair)}", "strong")]

    def lines(self, width: int, height: int) -> list[Line]:
        view, units = self.view, self.size
        legs = [Part(series, 1) for series in self._pair]
        said = [*self._worth(legs), f"Buying adds {risk}." if (risk := self._risk_of(legs, units)) else ""]
        if not view.exchange.has_complex_orders:
            said.append("This venue has no complex orders, so the legs go one after the other.")
        return [
            *self._both_sides(self._terms, width),
            *(line for words in said if words for line in wrap(words, width - 1, indent=1)),
        ]

    def _terms(self, side: Side) -> Line:
        orders = taking.take_straddle(self.view, self._pair, side, self.size)
        price = sum((one.price or 0) if isinstance(one, NewOrder) else abs(one.net) for one in orders)
        units = orders[0].qty if isinstance(orders[0], NewOrder) else self.size
        return [(f"{side} {units} at {format_price(price)}", _ROLES[side])]

    def _worth(self, legs: Sequence[Part]) -> list[str]:
        view, call = self.view, self._pair[0]
        value = view.world.value_at_the_marks(legs)
        each = [one.volatility for leg in legs if (one := view.books.figures(leg.series.name)) and one.volatility]
        realised = view.world.realised(call.underlying) if view.exchange.day_length else None
        return [
            f"It is worth {format_price(value)} at the marks." if value is not None else "",
            f"Its price implies a volatility of {100 * sum(each) / len(each):.1f}." if each else "",
            day_words.realised(realised) if realised else "",
        ]

    def foot(self, width: int) -> Line:
        ticket = [("complex", "name a price")] if self.view.exchange.has_complex_orders else []
        return self.hints(width, _SIZE_KEYS, ("↑ ↓", "strike"), ("← →", "expiry"), *ticket)

    def act(self, action: str) -> bool:
        state = self.state
        if action in _DOWN:
            in_expiry = [pair for pair in self._pairs if pair[0].expiry == self._pair[0].expiry]
            self._pair = in_expiry[max(0, min(len(in_expiry) - 1, in_expiry.index(self._pair) - _DOWN[action]))]
        elif action in _ACROSS:
            self._go_to_expiry(_ACROSS[action])
        elif action in _SIDES:
            orders = taking.take_straddle(self.view, self._pair, _SIDES[action], self.size)
            self.close()
            state.send_each(orders)
        elif action == "complex" and self.view.exchange.has_complex_orders:
            self.close()
            state.draft = Draft()
            for series in self._pair:
                self.view.ticket.add_leg(state.draft, Part(series, self.size))
            state.perform("complex")
        else:
            return super().act(action)
        return True

    def _go_to_expiry(self, step: int) -> None:
        call = self._pair[0]
        expiries = list(dict.fromkeys(pair[0].expiry for pair in self._pairs))
        expiry = expiries[(expiries.index(call.expiry) + step) % len(expiries)]
        self._pair = min(self._pairs, key=lambda pair: (pair[0].expiry != expiry, abs(pair[0].strike - call.strike)))


class SpreadsDialog(TakingDialog, ListPanel[ComplexOrderView]):
    """Lists other members' resting complex orders, each beside its value, and takes the other side of one."""

    title = "Take a resting spread"
    empty = "You can see no other member's complex order now."
    widest = 76
    _ROWS: Final = 12

    def __init__(self, state: ScreenState, first: ComplexOrderView | None) -> None:
        super().__init__(state)
        orders = self.items()
        advised = state.advised_among([str(order.sequence) for order in orders])
        first = next((order for order in orders if str(order.sequence) == advised), first)
        self.select(orders.index(first) if first in orders else 0)
        self._meant = self._selected_sequence()
        """The order that the person last chose. If it goes, the selection moves to one that they have not read."""

    def _selected_sequence(self) -> int | None:
        return self.selected.sequence if self.selected else None

    def items(self) -> list[ComplexOrderView]:
        return taking.spreads_on_offer(self.view)

    def identity(self, item: ComplexOrderView) -> Hashable:
        return item.sequence

    def wanted_height(self, width: int) -> int:
        return self._ROWS

    def row(self, item: ComplexOrderView, width: int) -> list[Line]:
        lines = [complex_line(self.state, item), [(f"  {day_words.spread_value(self.view, item)}", "dim")]]
        if item.sequence == self._selected_sequence():
            legs, units = taking.other_side_of(item), min(item.open, self.size)
            said = f"Take {units} at {net_in_words(-item.net)}: {self._risk_of(legs, units)}"
            lines += wrap(said.rstrip(": "), width, indent=2, role="accent")
        return lines

    def foot(self, width: int) -> Line:
        more = f"{self.unseen()} more" if self.unseen() else "move"
        return self.hints(width, ("Enter", "take it"), _SIZE_KEYS, ("↑ ↓", more)) if self.selected else []

    def act(self, action: str) -> bool:
        acted = super().act(action)
        self._meant = self._selected_sequence()
        return acted

    def click(self, x: int, y: int) -> None:
        self.select_at(y)
        self._meant = self._selected_sequence()

    def choose(self, item: ComplexOrderView) -> None:
        if item.sequence != self._meant:
            self.state.tell("Nothing was sent, because the list has changed. Read it, and press Enter again.", "warn")
            return
        order = taking.take_spread(self.view, item, self.size)
        self.close()
        self.state.send(order)
