"""The ticket as it is seen, and sending it."""

from collections.abc import Callable
from functools import partial
from typing import Final

from floor.analysis.ticket.draft import Draft
from floor.analysis.ticket.payoff import Payoff
from floor.analysis.ticket.review import Review
from floor.analysis.ticket.templates import TEMPLATES
from floor.basics.commands import NewComplex
from floor.basics.errors import InputError
from floor.basics.prices import format_price
from floor.exchange.language.paste import looks_pasted
from screens.day_words import percent
from screens.text import Line, abreast, fit, joined, label_cell, padded, width_of, wrap
from screens.workspace.dialogs.command_bar import CommandBar
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.dialogs.menu import Menu, Option
from screens.workspace.panels.gauges import lines_of_gauges
from screens.workspace.state import ScreenState
from screens.workspace.ticket import summary
from screens.workspace.ticket.editor import OF_A_LEG, TYPED, Editor, TicketCell
from screens.workspace.ticket.risk import RiskWithTheOrder
from screens.workspace.widgets.drawable import Box

_WIDTHS: Final = {
    "strategy": 16, "units": 7, "side": 5, "qty": 7, "series": 10, "price": 9, "sense": 8, "lasts": 5, "account": 10,
}  # fmt: skip
_WIDEST_SERIES: Final = 18
_LONGEST_IN_A_CELL: Final = 100
_FIXED_ROWS: Final = 4  # the strategy, the price, the rule and the buttons
_FEWEST_LEGS_SHOWN: Final = 2
_TALLEST_CHART: Final = 14
_MOVES: Final = ("up", "down", "tab", "shift+tab")
_LEAST_CHART: Final = 3
_LEAST_HEIGHT: Final = 16
_FIGURES_BY_IMPORTANCE: Final = ("money", "market", "outcomes", "risk", "greeks")
_HOW_TO_CHANGE: Final = {
    "strategy": (("← →", "or a letter: another strategy"), ("0-9", "quantity")),
    "units": (("[ ]", "fewer, more of the whole order"),),
    "qty": (("[ ]", "less, more"),),
    "series": (("[ ]", "lower, higher strike"),),
    "price": (("[ ]", "a tick"), ("d c", "debit, credit")),
}
_BUTTONS: Final = (
    ("ticket-template", "strategies"), ("ticket-add", "add leg"), ("ticket-remove", "remove"),
    ("ticket-flip", "reverse"), ("ticket-mid", "mid"), ("ticket-clear", "clear"),
)  # fmt: skip


class Ticket(Dialog):
    stops_the_clock = False
    widest = 92

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self.editor = Editor(state)
        self._queried: NewComplex | None = None  # the order about which a question has been asked
        self._targets: list[tuple[int, range, Callable[[], object]]] = []  # for the mouse: row, columns, effect
        self._first_leg = 0  # of those in view
        self._legs_folded = False
        self._risk = RiskWithTheOrder(state)
        if not state.draft.legs:
            self.editor.start_with_a_template()
        else:
            self.editor.go_to(TicketCell("price"))

    @property
    def takes_text(self) -> bool:
        return self.editor.cell.kind in TYPED

    def place(self, room: Box, screen: Box) -> Box:
        """The ticket's box. It keeps to the left, which on a wide screen leaves the timers in view."""
        if room.height < _LEAST_HEIGHT:
            top = max(1, lines_of_gauges(self.view, screen.width))  # of two lines of gauges, the risk stays in view
            room = Box(0, top, screen.width, screen.height - 2 - top)
        width = screen.width if screen.width < 100 else max(79, min(self.widest, screen.width - 58))
        height = min(room.height, 27 + len(self.state.draft.legs))
        return Box(0, room.y + room.height - height, width, height)

    def heading(self) -> Line:
        return [("Complex order", "strong"), (f"  {self.editor.review().name}", "accent")]

    def corner(self) -> Line:
        return [("Esc", "key"), (" keeps the draft", "dim")]

    def foot(self, width: int) -> Line:
        return self.hints(width, ("Tab ↑ ↓", "move"), *_HOW_TO_CHANGE.get(self.editor.cell.kind, [("Space", "change")]))

    def lines(self, width: int, height: int) -> list[Line]:
        """The form, the figures and the chart. The legs get room first, and scroll if they still do not fit."""
        reviewed, self._targets = self.editor.review(), []
        payoff = self.view.ticket.payoff(reviewed)
        verdict = self._verdict(reviewed, width)
        room_for_figures = height - _FIXED_ROWS - len(self.state.draft.legs) - len(verdict)
        figures, some_are_hidden = self._figures(reviewed, payoff, width, room_for_figures)
        said = [*verdict, *figures]
        room_for_legs = 1 if self._legs_folded else max(_FEWEST_LEGS_SHOWN, height - len(said) - _FIXED_ROWS)
        legs = self._legs_in_view(room_for_legs)
        lines = self._form(reviewed, legs)
        room_for_chart = height - len(lines) - len(said) - 2
        hidden = ["chart"] if payoff and room_for_chart < _LEAST_CHART else []
        lines.append(self._rule(legs, width, [*hidden, "more figures"] if some_are_hidden else hidden))
        if reviewed.repair:
            self._targets += [(len(lines) + y, range(width), self.editor.repair) for y in range(len(verdict))]
        lines += said
        if payoff and room_for_chart >= _LEAST_CHART:
            charts = self._charts(reviewed, payoff, width - 3, min(_TALLEST_CHART, room_for_chart))
            lines += [[(" ", ""), *line] for line in charts]
        return [*padded(lines, height - 1), self._buttons(reviewed, width, height - 1)]

    def _charts(self, reviewed: Review, payoff: Payoff, width: int, height: int) -> list[Line]:
        """The order's own payoff and, if there is a position already, the whole position's risk graph beside it."""
        half = width // 2
        whole = self._risk.chart(reviewed, width - half - 2, height) if height > _LEAST_CHART else []
        if not whole:
            return summary.payoff_chart(payoff, width, height)
        alone = [[("This order alone, at expiry", "accent")], *summary.payoff_chart(payoff, half, height - 1)]
        return abreast(alone, half, whole, gap="  ")

    def _figures(self, reviewed: Review, payoff: Payoff | None, width: int, room: int) -> tuple[list[Line], bool]:
        """The lines under the verdict, and whether any were left out to keep every leg in view."""
        parts = {
            "market": _indented(summary.market(reviewed)),
            "money": _indented(summary.money(reviewed)),
            "greeks": _indented(summary.greeks(self.view.ticket.greeks(reviewed.parts))),
            "outcomes": self._outcomes(payoff, width),
            "risk": _indented(self._risk.worst_cases(reviewed, width - 1)),
        }
        left_out = []
        if not self._legs_folded and room >= len(parts["money"]):
            for name in _FIGURES_BY_IMPORTANCE:
                if len(parts[name]) > room:
                    left_out.append(name)
                else:
                    room -= len(parts[name])
        return [line for name, lines in parts.items() if name not in left_out for line in lines], bool(left_out)

    def _legs_in_view(self, room: int) -> range:
        count, cell = len(self.state.draft.legs), self.editor.cell
        if cell.kind in OF_A_LEG:
            self._first_leg = max(min(self._first_leg, cell.leg), cell.leg - room + 1)
        self._first_leg = max(0, min(self._first_leg, count - room))
        return range(self._first_leg, min(count, self._first_leg + room))

    def _rule(self, legs: range, width: int, hidden: list[str]) -> Line:
        """The line under the form, which says what there is no room for."""
        count, notes = len(self.state.draft.legs), []
        if len(legs) < count:
            notes.append(("↑ ↓", f"legs {legs.start + 1}-{legs.stop} of {count}"))
        if hidden or self._legs_folded:
            notes.append(("ticket-chart", "all the legs" if self._legs_folded else " and ".join(hidden)))
        note = [(" ", ""), *self.hints(width, *notes), (" ", "")] if notes else []
        return [("─" * (width - width_of(note) - 1), "faint"), *note, ("─", "faint")]

    def _form(self, reviewed: Review, legs: range) -> list[Line]:
        top, *leg_rows, bottom = self.editor.grid()
        lines = []
        for y, cells in enumerate([top, *leg_rows[legs.start : legs.stop], bottom]):
            first = cells[0]
            label = {"strategy": "Strategy", "price": "Net price"}.get(first.kind, f"Leg {first.leg + 1}")
            faulty = first.kind == "side" and first.leg in reviewed.at_fault
            line: Line = [("✗" if faulty else " ", "bad"), (f"{label:<10}", "bad" if faulty else "dim")]
            for cell in cells:
                if cell.kind == "units":
                    line.append(("Qty ", "dim"))
                start = width_of(line)
                line += self._cell(cell, reviewed)
                self._targets.append((y, range(start, width_of(line)), partial(self._click_cell, cell)))
                line.append((" ", ""))
            lines.append([*line, *self._aside(first, reviewed)])
        return lines

    def _cell(self, cell: TicketCell, reviewed: Review) -> Line:
        editor, width = self.editor, _WIDTHS[cell.kind]
        if cell.kind == "series":
            width = max(width, *(min(len(leg.series) + 2, _WIDEST_SERIES) for leg in self.state.draft.legs))
        text = editor.text_of(cell, reviewed)
        role = {"buy": "bid", "sell": "ask"}.get(text, "") if cell.kind == "side" else ""
        shown: Line = [(text, role)]
        if cell == editor.cell:
            is_being_typed = not editor.typed.fresh and text == editor.typed.text
            shown = editor.typed.line(width - 1) if is_being_typed else [(text or " ", "caret")]
        return [(part, f"strip {style}") for part, style in fit([(" ", ""), *shown], width)]

    def _aside(self, first: TicketCell, reviewed: Review) -> Line:
        draft = self.state.draft
        if first.kind == "strategy":
            return [(TEMPLATES[draft.template].about if draft.template else "", "dim")]
        if first.kind == "price":
            return [("a unit; following the mid" if draft.price is None else "a unit", "dim")]
        market = reviewed.markets[first.leg]
        if market is None:
            return []
        name = market.series.in_full if market.series.right else f"shares of {market.series.name}"
        prices = f"{format_price(market.shown.bid)}/{format_price(market.shown.ask)}"
        line: Line = [(f"{name:<20} ", ""), (f"{prices:<9} ", "dim")]
        if figures := self.view.books.figures(market.series.name):
            line += [("iv ", "dim"), (percent(figures.volatility), "")]
        return line

    def _verdict(self, reviewed: Review, width: int) -> list[Line]:
        lines = wrap(summary.verdict(reviewed), width - 1, indent=1)[:2]
        if reviewed.repair:
            sizes = " and ".join(f"{size:,}" for size in reviewed.repair)
            advice = self.state.keyed(f"Press {{ticket-repair}} for the nearest valid sizes: {sizes}.")
            lines += wrap(advice, width - 1, indent=3)
        if suggestions := self.editor.suggestions():
            lines.append(
                [("   Tab ", "key"), *joined(([(text, "accent")] for text in suggestions), ("  ", ""), width - 8)]
            )
        if reviewed.query:
            if reviewed.command == self._queried:
                lines += wrap(f"{reviewed.query} Press y to send it anyway.", width - 1, indent=1, role="badge")
            else:
                lines += wrap(reviewed.query, width - 1, indent=1, role="warn")
        return lines

    def _outcomes(self, payoff: Payoff | None, width: int) -> list[Line]:
        if payoff is None:
            return []
        extremes, evens = summary.outcomes(payoff)
        figures = [*extremes, ("  ", ""), *evens]
        if not payoff.modelled:
            return wrap([("At expiry: ", "accent"), *figures], width - 1, indent=1)
        day = f"{payoff.expiry.day} {payoff.expiry:%b}"
        when = f"At the first expiry, {day}, with the later leg from the pricing model"
        return [[(f" {when}:", "accent")], *wrap(figures, width - 1, indent=1)]

    def _buttons(self, reviewed: Review, width: int, y: int) -> Line:
        line: Line = [(" Enter send ", "good caret" if reviewed.command else "dim")]
        self._targets.append((y, range(width_of(line)), partial(self._send, confirmed=True)))
        for action, does in _BUTTONS:
            button = [("  ", ""), *self.hints(width, (action, does))]
            self._targets.append((y, range(width_of(line), width_of(line + button)), partial(self.act, action)))
            line += button
        return line

    def press(self, key: str) -> None:
        if key == "enter" or (key == "y" and self._queried):
            self._send(confirmed=key == "y")
            return
        self._queried = None
        if self.act(self.state.keymap.action_for(key, "ticket") or ""):
            return
        chooses_a_strategy = self.editor.cell.kind == "strategy" and key not in _MOVES and not key.isdecimal()
        if chooses_a_strategy and self.editor.built_by_hand:
            self._offer_templates()  # so that no stray key wipes the legs
        else:
            self.editor.press(key)

    def act(self, action: str) -> bool:
        editor, draft = self.editor, self.state.draft
        effects: dict[str, Callable[[], object]] = {
            "ticket-template": self._offer_templates,
            "ticket-add": editor.add_leg,
            "ticket-remove": editor.remove_leg,
            "ticket-repair": editor.repair,
            "ticket-flip": draft.flip,
            "ticket-mid": partial(setattr, draft, "price", None),
            "ticket-chart": partial(setattr, self, "_legs_folded", not self._legs_folded),
            "ticket-clear": self._clear,
        }
        if action in effects:
            effects[action]()
            editor.go_to(editor.cell)
        return action in effects

    def click(self, x: int, y: int) -> None:
        for row, columns, effect in self._targets:
            if row == y and x in columns:
                effect()
                return

    def paste(self, text: str) -> None:
        if looks_pasted(text):
            self._take_pasted(text)
        elif not self.takes_text:
            raise InputError("nothing was pasted, because that is not an order that the ticket can read")
        elif len(words := " ".join(text.split())) > _LONGEST_IN_A_CELL:
            raise InputError("nothing was pasted, because that is too long for this entry")
        else:
            for character in words:
                self.editor.press(character)

    def _take_pasted(self, text: str) -> None:
        state = self.state
        decoded = state.view.ticket.decode(text)
        if len(decoded.parts) == 1:  # no complex order, so it goes to the command bar
            self.close()
            state.open(bar := CommandBar(state))
            bar.paste(text)
        else:
            state.take_draft(decoded)
            self.editor.go_to(TicketCell("price"))

    def _click_cell(self, cell: TicketCell) -> None:
        self.editor.go_to(cell)
        if cell.kind == "strategy":
            self._offer_templates()
        elif cell.kind not in TYPED:
            self.editor.nudge(1)

    def _offer_templates(self) -> None:
        options = [
            Option([(label_cell(name, 16), ""), (template.about, "dim")], partial(self.editor.use_template, name))
            for name, template in TEMPLATES.items()
        ]
        menu = Menu(self.state, "Strategies", options)
        menu.stops_the_clock = False
        self.state.open(menu)

    def _clear(self) -> None:
        self.state.draft = Draft()
        self.editor.add_leg()
        self.editor.add_leg()
        self.editor.go_to(TicketCell("series"))

    def _send(self, *, confirmed: bool) -> None:
        reviewed = self.editor.review()
        if reviewed.command is None:
            self.state.tell(f"Not sent: {reviewed.fault}.", "bad")
        elif self.editor.units_are_unfinished:
            self.state.tell("Not sent: the quantity needs a whole number above zero.", "bad")
        elif reviewed.query and not (confirmed and reviewed.command == self._queried):
            self._queried = reviewed.command
        elif self.state.send(reviewed.command):
            self.state.draft = Draft()
            self.close()


def _indented(line: Line) -> list[Line]:
    return [[(" ", ""), *line]] if line else []
