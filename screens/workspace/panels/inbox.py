"""What waits for the person: a specialist's held and routed orders, or a broker's instructions."""

from collections.abc import Hashable, Sequence

from floor.analysis.scoring.instructions import InstructionProgress
from floor.basics.commands import Cancel, NewOrder
from floor.basics.errors import InputError
from floor.basics.prices import format_money, format_price, net_in_words
from floor.basics.times import MINUTE, SECOND
from floor.basics.why import Why
from floor.exchange.language.printer import flag_words, member_words
from floor.exchange.language.statements import Decline, Instruct
from floor.simulation.seats.snapshots import ComplexOrderView, OrderView, WaitingOrder
from screens.text import Line, fit, spread, spread_or_wrapped, width_of, wrap
from screens.workspace.alerts import advice_shown
from screens.workspace.panels.timers import urgency_role
from screens.workspace.state import ScreenState
from screens.workspace.widgets.list_panel import ListPanel


def order_line(state: ScreenState, order: OrderView) -> Line:
    """An order in one line, such as `c17 buy 10 Oct 50C 2.10 aon`."""
    price = "mkt" if order.price is None else format_price(order.price)
    flags = "".join(f" {flag}" for flag in flag_words(order.terms))
    pointer = state.playback.narration.pointer
    return [
        (f"{order.id} ", "pointed" if (pointer.target, pointer.name) == ("order", order.id) else "strong"),
        (f"{order.side} {order.open} ", "bid" if order.side == "buy" else "ask"),
        (f"{state.name(order.series)} {price}", ""),
        (flags, "dim"),
    ]


def _age(millis: int) -> str:
    return f"{millis // SECOND}s" if millis < 2 * MINUTE else f"{millis // MINUTE}m"


class InboxPanel(ListPanel[WaitingOrder | Instruct]):
    name = "inbox"
    _selected_id: Hashable = None  # that row takes a second line if its reason needs one

    @property
    def ticking(self) -> bool:
        return bool(self.items())

    @property
    def _is_the_seats_own(self) -> bool:
        return self.view.work.takes_instructions or self.view.rights.keeps_the_book

    def heading(self) -> Line:
        count = len(self.items())
        whose = "" if self._is_the_seats_own else " of the specialist"
        return [("Inbox", "strong"), (whose, "dim"), (f" ({count})" if count else "", "warn")]

    def items(self) -> list[WaitingOrder | Instruct]:
        view = self.view
        if not view.work.takes_instructions:
            return [*sorted(view.orders.inbox(), key=lambda waiting: waiting.is_announced)]
        # One that is being worked stays, at its whole size, until it is filled or its time is up.
        urgent_first = sorted(view.work.instruction_progress, key=lambda one: not one.instruction.waiting_cost)
        timed = {progress.instruction.order.id: progress.instruction for progress in urgent_first}
        return [*timed.values(), *(asked for asked in view.work.instructions if asked.order.id not in timed)]

    def usual_row(self, items: Sequence[WaitingOrder | Instruct]) -> int:
        ids = [item.order.id for item in items]
        advised = self.state.advised_among(ids)
        return ids.index(advised) if advised else 0

    def to_decline(self) -> str | None:
        """The instruction that the cancel key would decline now. None if it would cancel an order instead."""
        state, marked = self.state, self.selected
        if not isinstance(marked, Instruct) or state.focus in ("blotter", "strategies"):
            return None
        if self.focused:
            return marked.order.id
        advice = advice_shown(state)
        if advice and isinstance(command := advice.commands[0], Decline | Cancel):
            return command.order if isinstance(command, Decline) else None
        series = state.active_series
        has_an_order = any(isinstance(own, OrderView) and own.series == series for own in self.view.orders.own())
        return marked.order.id if state.focus == "ladder" and not has_an_order else None

    @property
    def _declines_the_marked_row(self) -> bool:
        return self.selected is not None and self.to_decline() == self.selected.order.id

    def how_to_answer(self) -> str:
        """The keys that send and decline the marked instruction, as a sentence that names actions."""
        decline = "{cancel}" if self._declines_the_marked_row else "{inbox}, then {cancel}"
        return f"{{execute}} sends it, {decline} declines it."

    def identity(self, item: WaitingOrder | Instruct) -> Hashable:
        return item.order.id

    def marked(self, item: WaitingOrder | Instruct, is_selected: bool) -> bool:
        return is_selected and self.state.focus != "timers" and self._is_the_seats_own

    def lines(self, width: int, height: int) -> list[Line]:
        self.empty = "No customer is waiting." if self.view.work.takes_instructions else "Nothing is held or routed."
        self._selected_id = self.identity(item) if (item := self.selected) else None
        return super().lines(width, height)

    def row(self, item: WaitingOrder | Instruct, width: int) -> list[Line]:
        if isinstance(item, Instruct):
            return self._instruction(item, width)
        order, now = item.order, self.view.now
        left = order_line(self.state, order)
        if width_of(left) >= width:  # a long id
            return wrap([*left, (f" {item.reason}", "warn")], width)
        left = fit(left, max(width_of(left) + 1, width * 2 // 5))
        place = f"{order.place}: " if width > 56 or order.place == "held" else ""
        waited = _age(now - order.received).rjust(4)
        role = "dim" if item.deadline is None else urgency_role(item.deadline - now)
        said: Line = [(place, "dim" if item.is_announced else "warn"), (item.reason, "dim" if place else "warn")]
        if width_of(left + said) + len(waited) >= width and self.identity(item) == self._selected_id:
            return [spread(left, [(waited, role)], width), [("  ", ""), *said]]
        return [spread(left + said, [(waited, role)], width)]

    def _instruction(self, item: Instruct, width: int) -> list[Line]:
        order = item.order
        words = " ".join(map(self.state.name, member_words(order).removesuffix(f" id={order.id}").split()))
        asked: Line = [(f"{order.id} ", "strong"), (f"{words} ", "")]
        note: Line = [(item.note, "warn" if order.terms.firm and self.view.is_coached else "dim")]
        progress = self.view.work.progress_of(item.order.id)
        is_selected = self.identity(item) == self._selected_id
        if progress is None:
            return wrap(asked + note, width) + (self._other_way(item, width) if is_selected else [])
        left = self.view.work.due_at(progress) - self.view.now
        standing: Line = [(f"{format_money(item.waiting_cost)}/s ", "warn")] if item.waiting_cost else []
        standing.append((f"{progress.filled:,}/{progress.size:,} ", "good" if progress.filled else "dim"))
        lines = spread_or_wrapped(asked, [*standing, (_age(max(0, left)), urgency_role(left // 2))], width)
        if progress.working:
            lines += wrap(self._working(progress), width, indent=2)
        return lines + self._other_way(item, width) + wrap(note, width, indent=2) if is_selected else lines

    def _working(self, progress: InstructionProgress) -> Line:
        """The size that is working, with its price beside the mark, so that a move of the market can be seen."""
        first = self.view.orders.get(progress.orders[0])
        price = first.net if isinstance(first, ComplexOrderView) else first.price if first else None
        in_words = format_price if isinstance(progress.instruction.order, NewOrder) else net_in_words
        at = "" if price is None or len(progress.orders) > 1 else f" at {in_words(price)}"
        mark = round(self.view.work.mark_of(progress.instruction.order), -2)
        return [(f"{progress.working:,} working{at}", "mine"), (f", mark {in_words(mark)}", "dim")]

    def _other_way(self, item: Instruct, width: int) -> list[Line]:
        finish = self.view.work.finish_of(item)
        if finish is None or self.state.dialogs:
            return []
        return wrap([*self.state.keyed("{auction} to "), (finish.way.does, "")], width, indent=2)

    def foot(self, width: int) -> Line:
        item = self.selected
        if isinstance(item, Instruct):
            work = [("work", "work it")] if self.view.work.progress_of(item.order.id) else []
            auction = [("auction", "auction")] if self.view.work.finish_of(item) else []
            more = [("down", "more") if self.focused else ("inbox", "more")] if self.unseen() else []
            decline = [("cancel", "decline")] if self._declines_the_marked_row else []
            return self.hints(width, *work, ("execute", "send it"), *auction, *more, *decline)
        if self.view.work.takes_instructions or not self.view.rights.keeps_the_book or self.state.focus == "timers":
            return []
        return self.hints(
            width, ("display", "display"), ("execute", "execute"), ("announce", "announce"), ("ship", "ship")
        )

    def choose(self, item: WaitingOrder | Instruct) -> None:
        if self.view.work.progress_of(item.order.id):
            self.state.perform("work")
        else:
            self.show_its_ladder(item)

    def show_its_ladder(self, item: WaitingOrder | Instruct) -> None:
        order = item.order
        if isinstance(order, OrderView | NewOrder) and order.series in self.view.books:
            self.state.ladders.open(order.series)

    def order(self) -> OrderView | None:
        item = self.selected
        return item.order if isinstance(item, WaitingOrder) else None

    def subject(self) -> Why | None:
        item = self.selected
        if not isinstance(item, Instruct):
            return item.order.why if item else None
        if why := self.view.orders.why_too_early(item.order):
            return why
        raise InputError(f"{item.order.id} is only an instruction so far, and no exposure period stands in its way")
