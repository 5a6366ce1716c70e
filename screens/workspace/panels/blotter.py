"""The panels that list working orders: the blotter and the complex book."""

from collections.abc import Hashable, Sequence
from typing import Final, TypeAlias

from floor.analysis.ticket.naming import strategy_name
from floor.basics.events import Event, Rejected, Trade
from floor.basics.prices import format_price, net_in_words
from floor.basics.times import format_briefly, format_clock
from floor.basics.why import Why
from floor.exchange.language.descriptions import title
from floor.simulation.seats.snapshots import ComplexOrderView, OrderView
from screens.day_words import spread_value
from screens.text import Line, spread_or_wrapped, width_of, wrap
from screens.workspace.panels.inbox import order_line
from screens.workspace.state import ScreenState
from screens.workspace.widgets.list_panel import ListPanel, NewestFirst

BlotterRow: TypeAlias = OrderView | ComplexOrderView | Trade | Rejected
_PLACES: Final = {"booked": "working", "aon": "resting unseen", "stop": "not elected", "kept": "working"}


class BlotterPanel(ListPanel[BlotterRow]):
    """The seat's own working orders, and below them its fills."""

    name = "blotter"
    title = "Blotter"
    empty = "You have no orders or fills. {buy} buys, {sell} sells."

    def items(self) -> Sequence[BlotterRow]:
        working = sorted(self.view.orders.own(), key=lambda order: -order.sequence)
        return NewestFirst[BlotterRow](self.view.events.own, first=working)

    def identity(self, item: BlotterRow) -> Hashable:
        return item.id if isinstance(item, OrderView | ComplexOrderView) else id(item)

    def row(self, item: BlotterRow, width: int) -> list[Line]:
        if isinstance(item, OrderView):
            order = [(f"{format_clock(item.received)} ", "dim"), *order_line(self.state, item)]
            return spread_or_wrapped(order, [(_PLACES.get(item.place, item.place), "warn")], width)
        if isinstance(item, ComplexOrderView):
            return spread_or_wrapped(complex_line(self.state, item), [("working", "warn")], width)
        time = (f"{format_briefly(item.at, self.view.now)} ", "dim")
        if isinstance(item, Rejected):
            return [[time, ("rejected ", "bad"), (item.reason, "dim")]]
        bought = item.buyer == self.view.member
        did = "bought" if bought else "sold"
        if item.buyer == item.seller:
            did = "crossed"
        fill: Line = [
            time,
            (f"{(item.buy if bought else item.sell) or 'own'} ", "dim"),
            (f"{did} {item.qty} ", "bid" if bought else "ask"),
            (f"{self.state.name(item.series)} {format_price(item.price)}", ""),
        ]
        return spread_or_wrapped(fill, [(title(item), "dim")], width)

    def foot(self, width: int) -> Line:
        if not isinstance(self.selected, OrderView | ComplexOrderView):
            return []
        return self.selection_hints(
            width, ("cancel", "cancel"), ("cancel-all", "all"), ("tick-up tick-down", "move a tick")
        )

    def choose(self, item: BlotterRow) -> None:
        if isinstance(item, OrderView):
            self.state.ladders.open(item.series)
        else:
            self.state.perform("why")

    def subject(self) -> Event | Why | None:
        item = self.selected
        if isinstance(item, OrderView):
            return item.why
        return self.view.orders.why_it_waits(item.id) if isinstance(item, ComplexOrderView) else item


def complex_line(state: ScreenState, order: ComplexOrderView) -> Line:
    """A complex order in one line, such as `x1 10 × +1 50C -2 55C @ 1.10 debit`."""
    legs = [(f"{leg.qty:+} {state.name(leg.series.name)} ", "bid" if leg.qty > 0 else "ask") for leg in order.legs]
    own = order.member == state.view.member
    return [
        (f"{order.id} " if order.id else "", "mine" if own else "strong"),
        (f"{order.open} × ", ""),
        *legs,
        (f"@ {net_in_words(order.net)}", ""),
    ]


class StrategiesPanel(ListPanel[ComplexOrderView]):
    """The complex book: each resting order, its value, the market in its legs, and why it waits."""

    name = "strategies"
    title = "Complex book"
    empty = "None is resting. {complex} opens the ticket."

    def items(self) -> list[ComplexOrderView]:
        return self.view.orders.complex_book()

    def identity(self, item: ComplexOrderView) -> Hashable:
        return item.id or item.sequence

    def row(self, item: ComplexOrderView, width: int) -> list[Line]:
        order = spread_or_wrapped(complex_line(self.state, item), [(item.member, "dim")], width)
        value: list[Line] = [[(f"  {worth}", "")]] if (worth := spread_value(self.view, item)) else []
        if value and self.view.screen.takes_views and item.member != self.view.member:
            return order + value
        natural = self.view.ticket.net_market(item.legs).ask
        why = self.view.orders.why_it_waits(item.id)
        legs = "no market in the legs" if natural is None else f"legs at {net_in_words(natural)}"
        reason = (why.sentence if why else "", "warn")
        about: Line = [(f"{strategy_name(item.legs)}; {legs}{': ' if why else ''}", "dim"), reason]
        parts = [about] if width_of(about) + 2 <= width else [[span] for span in about if span[0]]
        return [*order, *value, *(line for part in parts for line in wrap(part, width, indent=2))]

    def foot(self, width: int) -> Line:
        order = self.selected
        if order is None:
            return []
        if order.member != self.view.member and self.view.screen.takes_views:
            return self.hints(width, ("take-spread", f"take one of {len(self.items())}"))
        keys = [("why", "why it waits")] if order.id else []
        if order.member == self.view.member:
            keys += [("cancel", "cancel"), ("tick-up tick-down", "move a tick")]
        return self.selection_hints(width, *keys)

    def choose(self, item: ComplexOrderView) -> None:
        self.state.perform("why")

    def subject(self) -> Why | None:
        return self.view.orders.why_it_waits(self.selected.id) if self.selected else None
