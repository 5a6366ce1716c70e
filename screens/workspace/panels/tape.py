"""The panels that list what has happened, newest first: the tape and the violations."""

from collections.abc import Sequence
from typing import Final

from floor.basics.events import ClearingEvent, Event, Notice, PhaseChanged, Routed, Trade, Violation
from floor.basics.orders import STOCK_MARKET
from floor.basics.prices import format_money, format_price
from floor.basics.times import format_briefly
from floor.exchange.language.descriptions import describe, title
from floor.exchange.language.explanations import clause_of
from screens.text import Line, Span, width_of, wrap
from screens.workspace.widgets.list_panel import ListPanel, NewestFirst

_ROLES: Final = {"rejected": "bad", "routed": "warn", "blocked": "warn", "package": "good"}


class TapePanel(ListPanel[Event]):
    """The trades, and the floor's other decisions."""

    name = "tape"
    title = "Tape"
    empty = "Nothing has traded yet."

    def items(self) -> Sequence[Event]:
        return NewestFirst(self.view.events.tape)

    def row(self, item: Event, width: int) -> list[Line]:
        time = (f"{format_briefly(item.at, self.view.now)} ", "dim")
        if isinstance(item, Trade):
            return [self._trade(item, [time], width)]
        if isinstance(item, ClearingEvent):
            return [[time, (describe(item, self.state.name), "mine" if item.member == self.view.member else "dim")]]
        if isinstance(item, PhaseChanged | Notice):
            return [[time, (describe(item), "accent")]]
        text = f"{item.order}: {title(item)}" if isinstance(item, Routed) else describe(item, self.state.name)
        return [[time, (f"{item.kind} ", _ROLES.get(item.kind, "accent")), (text, "dim")]]

    def _trade(self, trade: Trade, line: Line, width: int) -> Line:
        mark, role = {"buy": ("▲", "bid"), "sell": ("▼", "ask"), None: ("◆", "accent")}[trade.taker]
        is_hedge = STOCK_MARKET in (trade.buyer, trade.seller)
        series = f"{self.state.name(trade.series)} " if len(self.state.ladders.series) > 1 or is_hedge else ""
        line += [(f"{mark}{trade.qty} ", role), (series, ""), (format_price(trade.price), "strong")]
        buyer, seller = (
            (order or member or "·", "mine" if member == self.view.member else "")
            for order, member in ((trade.buy, trade.buyer), (trade.sell, trade.seller))
        )
        if trade.buyer or trade.seller:  # else it is anonymous
            line += [(" ", ""), *_sides(buyer, seller, width - width_of(line) - 1)]
        with_its_rule: Line = [*line, (f" {title(trade)}", "dim")]
        return with_its_rule if width_of(with_its_rule) <= width else line

    def choose(self, item: Event) -> None:
        self.state.perform("why")

    def subject(self) -> Event | None:
        return self.selected


def _sides(buyer: Span, seller: Span, width: int) -> Line:
    """The buyer and the seller, both in view. A short name is left whole, and gives the other its room."""
    room = width - 1
    for_buyer = max(room // 2, room - len(seller[0]))
    buyer = _ending(buyer, for_buyer)
    return [buyer, ("←", "dim"), _ending(seller, room - len(buyer[0]))]


def _ending(name: Span, width: int) -> Span:
    """A name cut to `width` from the front, because ids differ at their ends."""
    text, role = name
    return name if len(text) <= width else ("…" + text[len(text) - width + 1 :], role)


class ViolationsPanel(ListPanel[Violation]):
    """Each breach of a rule: when, who, which rule, the fine, and one sentence on what went wrong."""

    name = "violations"

    def heading(self) -> Line:
        count = len(self.view.events.violations)
        fines = self.view.own.account.fines
        return [
            ("Violations", "strong"),
            (f" ({count})" if count else "", "bad"),
            (f" you owe {format_money(fines)}" if fines else "", "dim"),
        ]

    def lines(self, width: int, height: int) -> list[Line]:
        self.empty = "None. Fined for a risk limit." if self.view.own.account.fines else "None so far."
        return super().lines(width, height)

    def items(self) -> Sequence[Violation]:
        return NewestFirst(self.view.events.violations)

    def row(self, item: Violation, width: int) -> list[Line]:
        clause = clause_of(item)
        head: Line = [
            (f"{format_briefly(item.at, self.view.now)} ", "dim"),
            (f"{item.member} ", "mine" if item.member == self.view.member else "strong"),
            (f"${item.fine:,} " if item.fine else "", "bad"),
            (clause.cited if clause else "", "warn"),
        ]
        reason = f"{item.reason} Referred to Enforcement." if item.referred else item.reason
        return [*wrap(head, width), *wrap(reason, width, indent=2)]

    def foot(self, width: int) -> Line:
        return self.selection_hints(width, ("why", "why"), ("rewind", "rewind and try again")) if self.items() else []

    def choose(self, item: Violation) -> None:
        self.state.perform("why")

    def subject(self) -> Violation | None:
        return self.selected
