"""What must be pressed before the key that the advice names will do what the advice says."""

from collections.abc import Sequence
from typing import Final

from msgspec import structs

from floor.basics.commands import NewOrder
from floor.simulation.seats.snapshots import Advice
from screens.workspace.alerts import action_named, chances
from screens.workspace.panels.inbox import InboxPanel
from screens.workspace.panels.ladder import LadderPanel
from screens.workspace.panels.timers import TimersPanel
from screens.workspace.state import ScreenState

_ON_THE_MARKED_ROW: Final = ("display", "execute", "announce", "ship", "work", "auction")


class AdviceKeys:
    """Finds the keys that bring the selection to what the advice is about, since a key acts on what is selected."""

    def __init__(self, state: ScreenState, inbox: InboxPanel, timers: TimersPanel, ladders: Sequence[LadderPanel]):
        self._state = state
        self._inbox = inbox
        self._timers = timers
        self._ladders = ladders

    def to_leave_dialogs(self) -> list[str]:
        return ["Esc"] * len(self._state.dialogs)

    def before(self, advice: Advice) -> list[str]:
        """The labels of the keys to press first, in order. There are none if the advice's own key is enough."""
        state, keys = self._state, self.to_leave_dialogs()
        if self._acts_on_it(advice, state.focus):
            return keys
        if state.focus != "ladder":
            keys.append("Esc")
        return keys if self._acts_on_it(advice, "ladder") else [*keys, state.keymap.label("select")]

    def before_responding(self) -> list[str]:
        return [] if self._timers.chance() == next(iter(chances(self._state)), None) else ["Esc"]

    def go_to(self, advice: Advice) -> None:
        """Open the advice's ladder, and select the row, or the price and the size, that it speaks of."""
        state = self._state
        if advice.series:
            state.ladders.open(advice.series)
        if (row := self._row_of(advice)) is not None:
            self._inbox.select(row)
        if (order := self._order_to_place(advice)) and order.price:
            self._ladders[state.ladders.active].aim_at(order.price)
            state.advised_size = order.series, order.qty

    def _row_of(self, advice: Advice) -> int | None:
        words = advice.topic.split()
        return next((row for row, item in enumerate(self._inbox.items()) if item.order.id in words), None)

    def _acts_on_it(self, advice: Advice, focus: str) -> bool:
        """Whether the advice's key would act on the right thing, if the panel `focus` had the focus."""
        state, action, words = self._state, action_named(advice), advice.topic.split()
        marked = self._inbox.selected
        is_marked = marked is not None and marked.order.id in words
        if action in _ON_THE_MARKED_ROW:
            if focus == "timers" and state.view.rights.keeps_the_book:
                return (timed := self._timers.order()) is not None and timed.id in words
            return is_marked
        if action == "cancel":
            return is_marked if focus == "inbox" else focus not in ("blotter", "strategies")
        if action == "respond":
            alert = self._timers.chance()
            return focus != "timers" or bool(alert and alert.answer and alert.answer.command in advice.commands)
        if order := self._order_to_place(advice):
            ladder = self._ladders[state.ladders.active]
            is_aimed = (ladder.series, ladder.column.cursor) == (order.series, order.price)
            is_in_view = focus == "ladder" or not state.ladders.are_hidden
            return is_in_view and is_aimed and state.size <= max(order.qty, state.sizes[0])
        return True

    def _order_to_place(self, advice: Advice) -> NewOrder | None:
        """The order, if the advice is to send one from the ladder. A market order gets the price that would fill it."""
        order = advice.commands[0]
        if not (isinstance(order, NewOrder) and action_named(advice) == order.side):
            return None
        fills = self._state.view.books.sweep(order.series, order.side, order.qty) if order.price is None else []
        return structs.replace(order, price=fills[-1][0]) if fills else order
