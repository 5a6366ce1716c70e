"""Dialogs for acting on a view in two keys: trading the stock, trading a straddle, and taking a resting spread.

The market runs on behind each, and its prices follow.
"""

import re
from collections.abc import Hashable, Sequence
from typing import Final

from floor.analysis.ticket.draft import Draft
from floor.analysis.ticket.naming import Part
from floor.basics.errors import InputError
from floor.basics.orders import Side, Top
from floor.basics.prices import format_price, net_in_words
from floor.simulation.seats import taking
from floor.simulation.seats.snapshots import ComplexOrderView
from screens import day_words
from screens.text import Line, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.panels.blotter import complex_line
from screens.workspace.panels.news import breaking_news, headline_words
from screens.workspace.state import STOCK_SIZES, ScreenState
from screens.workspace.widgets.list_panel import ListPanel

_SIDES: Final[dict[str, Side]] = {"buy": "buy", "sell": "sell"}
_SIZE_STEPS: Final = {"smaller": -1, "bigger": 1}
_ACROSS: Final = {"left": -1, "right": 1}
_DOWN: Final = {"up": -1, "down": 1}
_SIZE_KEYS: Final = ("smaller bigger", "size")


class TakingDialog(Dialog):
    """What the three dialogs share: the size keys, and the words for what an order would add to the risk."""

    stops_the_clock = False
    ticking = True
    widest = 72

    def act(self, action: str) -> bool:
        if action not in _SIZE_STEPS:
            return super().act(action)
        self.state.resize(_SIZE_STEPS[action])
        return True

    def _both_sides(self, what: str, market: Top) -> list[Line]:
        """A line for buying and one for selling, each with its key."""
        prices = (("buy", market.ask, "bid"), ("sell", market.bid, "ask"))
        return [
            [*self.state.keyed(f" {{{side}}} "), (f"{side} {what} at {format_price(price)}", f"{role} strong")]
            for side, price, role in prices
        ]

    def _risk_of(self, legs: Sequence[Part], units: int) -> str:
        greeks = self.view.ticket.greeks([Part(series, qty * units) for series, qty in legs])
        return ", ".join(f"{name} {round(value):+,}" for name, value in greeks._asdict().items()) if greeks else ""


class StockDialog(TakingDialog):
    """Buys or sells a stock at its market. It opens on the stock that a fresh headline names, or the one in view."""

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

    @property
    def _shares(self) -> int:
        return STOCK_SIZES[self.state.size_index]

    def heading(self) -> Line:
        return [(f"Trade {self._symbol}", "strong")]

    def lines(self, width: int, height: int) -> list[Line]:
        view, symbol = self.view, self._symbol
        reach = (view.books.sweep(symbol, side, self._shares) for side in ("sell", "buy"))
        bid, ask = (fills[-1][0] if fills else None for fills in reach)
        news = [headline_words(item, view.now) for item in view.world.news[-1:]]
        return [
            *self._both_sides(f"{self._shares:,} {symbol}", Top(bid, 0, ask, 0)),
            [(f" You hold {view.own.position(symbol):,} shares.", "dim")],
            *(line for words in news for line in wrap([("Latest: ", "dim"), (words, "")], width - 1, indent=1)),
        ]

    def foot(self, width: int) -> Line:
        return self.hints(width, _SIZE_KEYS, *([("← →", "another stock")] if len(self._symbols) > 1 else []))

    def act(self, action: str) -> bool:
        if action in _ACROSS:
            self._symbol = self._symbols[(self._symbols.index(self._symbol) + _ACROSS[action]) % len(self._symbols)]
        elif action in _SIDES:
            order = taking.take_market(self.view, self._symbol, _SIDES[action], self._shares)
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
        view, units = self.view, self.state.contracts
        legs = [Part(series, 1) for series in self._pair]
        said = [*self._worth(legs), f"Buying adds {risk}." if (risk := self._risk_of(legs, units)) else ""]
        if not view.exchange.has_complex_orders:
            said.append("This venue has no complex orders, so the legs go one after the other.")
        return [
            *self._both_sides(str(units), view.ticket.net_market(legs)),
            *(line for words in said if words for line in wrap(words, width - 1, indent=1)),
        ]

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
            orders = taking.take_straddle(self.view, self._pair, _SIDES[action], state.contracts)
            self.close()
            state.send_each(orders)
        elif action == "complex" and self.view.exchange.has_complex_orders:
            self.close()
            state.draft = Draft()
            for series in self._pair:
                self.view.ticket.add_leg(state.draft, Part(series, state.contracts))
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
            legs, units = taking.other_side_of(item), min(item.open, self.state.contracts)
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
        self.close()
        self.state.send(taking.take_spread(self.view, item, self.state.contracts))
