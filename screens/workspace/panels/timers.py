"""Every running clock as a draining bar, the most urgent first."""

from collections.abc import Callable, Hashable
from typing import Final

from floor.basics.commands import Alert
from floor.basics.times import MINUTE, SECOND
from floor.basics.why import Why
from floor.simulation.seats.snapshots import OrderView, TimerView
from screens.text import Line, bar, spread, width_of
from screens.workspace.alerts import chances
from screens.workspace.state import ScreenState
from screens.workspace.widgets.list_panel import ListPanel

URGENT: Final = 10 * SECOND
VERY_URGENT: Final = 5 * SECOND
_ROOM_FOR_ONE_LINE: Final = 48


def urgency_role(millis_left: int) -> str:
    if millis_left <= VERY_URGENT:
        return "bad"
    return "warn" if millis_left <= URGENT else "good"


def seconds(millis: int) -> str:
    return f"{max(0, millis) // 100 / 10:.1f}s"


def _time_left(millis: int) -> str:
    """The time left, in five characters at most."""
    if millis < 100 * SECOND:
        return seconds(millis)
    return f"{millis // SECOND}s" if millis < 10 * MINUTE else f"{millis // MINUTE}m"


def _counts_down(timer: TimerView, alert: Alert) -> bool:
    return (timer.series, timer.deadline) == (alert.series, alert.deadline)


class TimersPanel(ListPanel[TimerView]):
    name = "timers"
    title = "Timers"
    empty = "No clock is running."
    _two_lines = False

    def __init__(self, state: ScreenState, marked_in_the_inbox: Callable[[], OrderView | None]) -> None:
        super().__init__(state)
        self._marked_in_the_inbox = marked_in_the_inbox

    @property
    def ticking(self) -> bool:
        return bool(self.items())

    def items(self) -> list[TimerView]:
        return [timer for timer in self.view.work.timers() if not self._only_flickers(timer)]

    def _only_flickers(self, timer: TimerView) -> bool:
        """Whether a timer is the crowd's and too short to read. Listing it would push about the ones that matter."""
        is_anothers = timer.member not in (None, self.view.member) and not timer.is_duty
        return is_anothers and self.view.world.difficulty is not None and timer.deadline - timer.started <= SECOND

    def identity(self, item: TimerView) -> Hashable:
        return item.kind, item.order, item.member, item.series, item.started

    def chance(self) -> Alert | None:
        """The alert that the respond key answers: the selected timer's, or from another panel the most pressing."""
        offered = chances(self.state)
        if self.focused and (timer := self.selected):
            offered = [alert for alert in offered if _counts_down(timer, alert)]
        return next(iter(offered), None)

    def frame_role(self) -> str:
        role = super().frame_role()
        return "accent" if role == "frame" and self.chance() else role

    def marked(self, item: TimerView, is_selected: bool) -> bool:
        if self.focused or self.state.focus == "inbox":
            return is_selected and self.focused
        if alert := self.chance():
            return _counts_down(item, alert)
        order = self._marked_in_the_inbox() if item.is_duty and item.member == self.view.member else None
        return order is not None and item.order == order.id

    def lines(self, width: int, height: int) -> list[Line]:
        self._two_lines = width < _ROOM_FOR_ONE_LINE and 2 * len(self.items()) <= height
        return super().lines(width, height)

    def row(self, item: TimerView, width: int) -> list[Line]:
        left = item.deadline - self.view.now
        role = urgency_role(left) if item.is_duty else "accent"
        label: Line = [(f"{item.label} ", "dim" if item.label == item.kind else "warn"), (item.why.sentence, "")]
        room_for_series = self._two_lines or width >= _ROOM_FOR_ONE_LINE or not item.order
        if item.series and room_for_series and len(self.state.ladders.series) > 1:
            label.append((f" {self.state.name(item.series)}", "dim"))
        length = width - 6 if self._two_lines else max(4, min(12, width - 42, width - width_of(label) - 7))
        drain = [*bar(left / max(1, item.deadline - item.started), length, role), (f" {_time_left(left):>5}", role)]
        return [label, drain] if self._two_lines else [spread(label, drain, width)]

    def foot(self, width: int) -> Line:
        if (alert := self.chance()) and alert.answer:
            more: Line = [(f"  +{self.unseen()} more", "warn")] if self.unseen() else []
            return self.hints(width, ("respond", alert.answer.name)) + more
        if self.unseen():
            return [(f"+{self.unseen()} more", "warn")]
        has_a_marked_order = self.order() if self.focused else any(self.marked(one, False) for one in self.items())
        if has_a_marked_order and self.view.rights.keeps_the_book and self.view.exchange.has_manual_handling:
            return self.hints(width, ("display", "display"), ("execute", "execute"), ("ship", "ship"))
        return []

    def choose(self, item: TimerView) -> None:
        if item.series:
            self.state.ladders.open(item.series)

    def order(self) -> OrderView | None:
        timer = self.selected
        order = self.view.orders.get(timer.order or "") if timer else None
        return order if isinstance(order, OrderView) else None

    def subject(self) -> Why | None:
        return self.selected.why if self.selected else None
