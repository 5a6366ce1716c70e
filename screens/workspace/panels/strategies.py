"""The complex book: each resting order, how far it is from the leg markets, and why it waits."""

from collections.abc import Hashable

from floor.analysis.ticket.naming import strategy_name
from floor.basics.prices import net_in_words
from floor.basics.why import Why
from floor.simulation.seats.snapshots import ComplexOrderView
from screens.text import Line, spread_or_wrapped
from screens.workspace.state import ScreenState
from screens.workspace.widgets.list_panel import ListPanel


def complex_line(state: ScreenState, order: ComplexOrderView) -> Line:
    """`x1 10 × +1 50C -2 55C @ 1.10 debit`."""
    legs = [(f"{leg.qty:+} {state.name(leg.series.name)} ", "bid" if leg.qty > 0 else "ask") for leg in order.legs]
    own = order.member == state.view.member
    return [
        (f"{order.id} ", "mine" if own else "strong"),
        (f"{order.open} × ", ""),
        *legs,
        (f"@ {net_in_words(order.net)}", ""),
    ]


class StrategiesPanel(ListPanel[ComplexOrderView]):
    name = "strategies"
    title = "Complex book"
    empty = "No complex order is resting. {complex} opens the ticket."

    def items(self) -> list[ComplexOrderView]:
        return self.view.orders.complex_book()

    def identity(self, item: ComplexOrderView) -> Hashable:
        return item.id

    def row(self, item: ComplexOrderView, width: int) -> list[Line]:
        natural = self.view.ticket.net_market(item.legs).ask
        why = self.view.orders.why_it_waits(item.id)
        legs = "no market in the legs" if natural is None else f"legs at {net_in_words(natural)}"
        reason = (why.sentence if why else "", "warn")
        return [
            *spread_or_wrapped(complex_line(self.state, item), [(item.member, "dim")], width),
            [(f"  {strategy_name(item.legs)}; {legs}: ", "dim"), reason],
        ]

    def foot(self, width: int) -> Line:
        order = self.selected
        if order is None:
            return []
        keys = [("why", "why it waits")]
        if order.member == self.view.member:
            keys += [("cancel", "cancel"), ("tick-up tick-down", "move a tick")]
        return self.selection_hints(width, *keys)

    def choose(self, item: ComplexOrderView) -> None:
        self.state.perform("why")

    def subject(self) -> Why | None:
        return self.view.orders.why_it_waits(self.selected.id) if self.selected else None
