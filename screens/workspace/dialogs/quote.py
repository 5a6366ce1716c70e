"""The quote editor: one's own bid and offer in the active series, or auto-quoting everywhere."""

import contextlib

from msgspec import structs

from floor.basics.commands import Quote
from floor.basics.errors import InputError
from floor.basics.prices import Price, format_price, parse_price, parse_size, step
from floor.basics.volatility import format_points, parse_points
from floor.exchange.language.parser import parse_line
from floor.simulation.seats.snapshots import SeriesView, VolatilityView
from screens import day_words
from screens.workspace.dialogs.form import Form, FormEntry
from screens.workspace.state import ScreenState


def stop_auto_quoting(state: ScreenState) -> bool:
    """Turn auto-quoting off, and return whether it is now off. A drill may refuse."""
    if state.view.own.auto_quote.on:
        state.send(structs.replace(state.view.own.auto_quote, on=False))
    return not state.view.own.auto_quote.on


class QuoteEditor(Form):
    stops_the_clock = False

    def __init__(self, state: ScreenState, market: SeriesView, member: str) -> None:
        self._series, self._member = market.name, member
        own, auto = state.view.books.own_quote(market.name), state.view.own.auto_quote
        is_live = state.view.world.crowd_is_live
        size = auto.size if is_live else 2 * (state.contracts if market.series.right else state.size)
        self._by_hand = [
            FormEntry("Bid", format_price(own.bid or market.shown.bid), note="- for no bid"),
            FormEntry("Bid size", str(own.bid_size or size)),
            FormEntry("Offer", format_price(own.ask or market.shown.ask), note="- for no offer"),
            FormEntry("Offer size", str(own.ask_size or size)),
        ]
        self._automatic = [
            FormEntry("Auto-quote", "on" if auto.on else "off", ("on", "off"), "in every series"),
            FormEntry("  width", str(auto.width), note="ticks from bid to offer"),
            FormEntry("  lean", str(auto.lean), note="ticks up, or down with -"),
            FormEntry("  size", str(auto.size), note="on each side"),
        ]
        self._volatility = _volatility_entries(state.view.own.volatility)
        live_entries = [*self._automatic, *self._volatility] if is_live else []
        super().__init__(state, [*self._by_hand, *live_entries])
        self.title = f"Quote {state.label(market.series)}"

    def explanation(self) -> str:
        note = " A quote sent by hand turns auto-quoting off." if self.view.own.auto_quote.on else ""
        return f"The market is {self.view.books.market(self._series).shown}.{note}"

    def nudge(self, entry: FormEntry, step_by: int) -> None:
        with contextlib.suppress(InputError):
            if entry.label in ("Bid", "Offer"):
                ticks = self.view.books.market(self._series).ticks
                entry.typed.set(format_price(step(parse_price(entry.text), step_by, ticks)))
            elif entry in self._volatility and (volatility := self.view.own.volatility):
                entry.typed.set(format_points(parse_points(entry.text) + step_by * volatility.step))
            else:
                entry.typed.set(str(parse_size(entry.text) + step_by))

    def submit(self) -> None:
        """Send what has changed. If the floor refuses it, the form stays open to be corrected."""
        new_volatility = _any_changed(self._volatility)
        if new_volatility and not self._send_volatility():
            return
        if _any_changed(self._by_hand):
            taken = self._send_quote()
        elif _any_changed(self._automatic):
            taken = self._send_auto_quote()
        else:
            taken = new_volatility or self._send_quote()
        if taken:
            self.close()

    def _send_volatility(self) -> bool:
        level, skew = (format_points(parse_points(entry.text)) for entry in self._volatility)
        if not self._send_line(f"volatility {level} skew={skew}"):
            return False
        if volatility := self.view.own.volatility:
            self.state.tell(day_words.volatility(volatility), "good")
        return True

    def _send_auto_quote(self) -> bool:
        state, width, lean, size = (entry.text for entry in self._automatic)
        if not self._send_line(f"auto-quote {state} width={width} lean={lean} size={size}"):
            return False
        self.state.tell(f"Auto-quoting is {state}.", "good")
        return True

    def _send_line(self, line: str) -> bool:
        statement = parse_line(line)  # which checks the range of each figure
        return statement is not None and self.state.send(statement)

    def _send_quote(self) -> bool:
        bid, bid_size, ask, ask_size = (entry.text for entry in self._by_hand)
        quote = Quote(self._member, self._series, *_side(bid, bid_size), *_side(ask, ask_size))
        return self.state.send(quote) and stop_auto_quoting(self.state)


def _volatility_entries(volatility: VolatilityView | None) -> list[FormEntry]:
    if volatility is None:
        return []
    own, market = volatility.own, volatility.market
    return [
        FormEntry("Volatility", format_points(own.level), note=f"the market's is {format_points(market.level)}"),
        FormEntry("  skew", format_points(own.skew), note=f"the market's is {format_points(market.skew)}"),
    ]


def _any_changed(entries: list[FormEntry]) -> bool:
    return any(entry.changed for entry in entries)


def _side(price: str, size: str) -> tuple[Price | None, int]:
    return (None, 0) if price in ("", "-") else (parse_price(price), parse_size(size))
