"""Each breach of a rule: when, who, which rule, the fine, and one sentence on what went wrong."""

from collections.abc import Sequence

from floor.basics.events import Violation
from floor.basics.prices import format_money
from floor.basics.times import format_clock
from floor.exchange.language.explanations import clause_of
from screens.text import Line, wrap
from screens.workspace.widgets.list_panel import ListPanel, NewestFirst


class ViolationsPanel(ListPanel[Violation]):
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
        self.empty = "None so far."
        if self.view.own.account.fines:
            self.empty += " The fines are for time beyond a risk limit."
        return super().lines(width, height)

    def items(self) -> Sequence[Violation]:
        return NewestFirst(self.view.events.violations)

    def row(self, item: Violation, width: int) -> list[Line]:
        clause = clause_of(item)
        head: Line = [
            (f"{format_clock(item.at)} ", "dim"),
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
