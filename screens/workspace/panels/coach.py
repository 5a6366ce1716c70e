"""The row above the footer: what just happened, and as much about what needs doing as the level of help allows."""

import re
from typing import Final

from floor.basics.commands import Display, OrderCommand
from floor.basics.errors import printable
from floor.simulation.seats.attention import Concern, concerns
from floor.simulation.seats.snapshots import Advice, WaitingOrder
from floor.simulation.seats.view import SeatView
from screens.text import Line, fit, most_important, shortened, wrap
from screens.workspace.alerts import (
    action_named,
    advice_shown,
    chance_line,
    chances,
    warning_line,
    warnings,
    with_keys_before,
)
from screens.workspace.dialogs.work import WorkDialog
from screens.workspace.panels.advice_keys import AdviceKeys
from screens.workspace.panels.inbox import InboxPanel
from screens.workspace.panels.timers import seconds, urgency_role
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box
from screens.workspace.widgets.panel import Panel

_PRESS_TO = re.compile(r"Press \{[a-z-]+\},? (?:and|to) (\w)")
_ROOM_FOR_TWO_LINES: Final = 24
_WIDE_ENOUGH_FOR_TWO: Final = 100


def lines_for_advice(view: SeatView, screen: Box) -> int:
    """How many lines the layout always keeps for this panel. The coach gets more, for its reasons."""
    is_a_day = view.world.difficulty is not None and not view.playback.scripted
    if not (is_a_day and view.is_coached and screen.height >= _ROOM_FOR_TWO_LINES):
        return 1
    return 3 if screen.width < _WIDE_ENOUGH_FOR_TWO else 2


class CoachPanel(Panel):
    name = "coach"
    boxed = False
    ticking = True

    def __init__(self, state: ScreenState, inbox: InboxPanel, advice_keys: AdviceKeys) -> None:
        super().__init__(state)
        self._inbox = inbox
        self._keys = advice_keys

    def lines(self, width: int, height: int) -> list[Line]:
        """The warnings, then the latest message, then what needs doing. A message never hides the advice."""
        is_silent = self.view.advice_level == "off"
        banner = [] if is_silent else self._banner(width)
        message = self.state.message
        to_do = [] if is_silent else self._to_do() or self._concerns(width - 1) or self._chance()
        said = [with_keys_before(self._keys.to_leave_dialogs(), message.line)] if message else []
        if to_do or not (message or banner):
            said.append(to_do or self._advice(width - 1))
        lines = [line for words in said for line in wrap(words, width - 1, indent=1)]
        return shortened(banner + lines, width, height)

    def _banner(self, width: int) -> list[Line]:
        """Each warning right across the screen, for as long as it stands."""
        first = self._keys.to_leave_dialogs()
        warned = (with_keys_before(first, warning_line(self.state, alert)) for alert in warnings(self.state))
        lines = (line for words in warned for line in wrap(words, width - 1, indent=1))
        return [[(text, "alarm") for text, _ in fit(line, width)] for line in lines]

    def _chance(self) -> Line:
        offered = [] if self.state.dialogs else chances(self.state)
        return with_keys_before(self._keys.before_responding(), chance_line(self.state, offered[0])) if offered else []

    def _concerns(self, width: int) -> Line:
        """At the `alerts` level, as much of what needs attention as fits on a line, and whatever cannot wait."""
        state = self.state
        if self.view.is_coached or state.reading or state.playback.paused:
            return []
        found = concerns(self.view)
        each = [(0, self._concern(concern)) for concern in found if not concern.cannot_wait]
        line = most_important(each, ("  ", ""), width - 3) if each else []
        for concern in found:
            if concern.cannot_wait:
                line = [*line, ("  " if line else "", ""), *self._concern(concern)]
        return [("! ", "pointed"), *line] if line else []

    def _concern(self, concern: Concern) -> Line:
        line: Line = [(printable(concern.text), "warn")]
        if concern.deadline is not None:
            left = concern.deadline - self.view.now
            line.append((f" {seconds(left)}", urgency_role(left)))
        return line

    def _to_do(self) -> Line:
        """The day's own advice, if it is to do something."""
        state = self.state
        advice = None if state.reading else advice_shown(state)
        if advice is None:
            return []
        if self.view.operator == "autopilot":
            return [(f"Autopilot, {self.view.autopilot}: ", "accent"), *state.keyed(advice.text), *self._why(advice)]
        line = [("▸ ", "pointed" if advice.urgent else "accent"), *self._in_words(advice), *self._why(advice)]
        if state.playback.paused:
            can_play_on = state.offers("pause") and not state.dialogs
            line += state.keyed(" Paused: {pause} plays on." if can_play_on else " Paused.", "warn")
        return line

    def _why(self, advice: Advice) -> Line:
        return self.state.keyed(f" {advice.why}", "dim") if advice.why else []

    def _in_words(self, advice: Advice) -> Line:
        """The advice, with any keys that must come first, and the time that is left for an order on a clock."""
        state, command, role = self.state, advice.commands[0], "warn" if advice.urgent else ""
        if self._has_its_dialog_open(advice):
            return state.keyed(_PRESS_TO.sub(lambda words: words[1].upper(), advice.text), role)
        line = state.keyed(advice.text, role)
        if self.view.rights.keeps_the_book and isinstance(command, OrderCommand):
            for waiting in self.view.orders.inbox():
                if waiting.order.id == command.order and waiting.deadline is not None:
                    if isinstance(command, Display) and waiting.handling == "display":
                        line = self._for_order(waiting)
                        break
                    left = waiting.deadline - self.view.now
                    line.append((f" {seconds(left)}", urgency_role(left)))
        return with_keys_before(self._keys.before(advice), line)

    def _has_its_dialog_open(self, advice: Advice) -> bool:
        """Whether the person has already pressed the key that the advice names."""
        dialogs = self.state.dialogs
        if not dialogs or self.state.opened_by != (action_named(advice), dialogs[-1]):
            return False
        return not isinstance(dialogs[-1], WorkDialog) or dialogs[-1].instruction_id in advice.topic.split()

    def _advice(self, width: int) -> Line:
        state = self.state
        playback = state.playback
        if state.dialogs:
            return self._while_in_a_dialog()
        if state.view.days.clears_at and not playback.scripted:
            then = ", and {finish} goes on." if state.offers("finish") else "."
            return state.keyed("The floor has closed. {exercise} shows tonight's clearing" + then, "warn")
        if not state.view.runs_the_market and (standing := self._waiting_for_the_trainer()):
            return state.keyed(standing, "warn")
        if state.view.phase == "closed" and not playback.scripted:
            return state.keyed(
                "The market has closed. {score} debrief, {reports} reports, {rewind} rewinds, {new-day} a new day.",
                "dim",
            )
        if playback.paused:
            return state.keyed("Paused. {pause} plays on, {step} takes one step.", "warn")
        if playback.script_has_ended:
            return state.keyed("The end. {demos} opens the course, {take-controls} lets you trade on from here.", "dim")
        if playback.scripted:
            return []
        if self.view.operator == "autopilot":
            offer = " {take-controls} takes over." if state.offers("take-controls") else ""
            return state.keyed(f"The {self.view.autopilot} autopilot is playing your seat.{offer}", "dim")
        if advice := self.view.advice:
            line = [*state.keyed(advice.text, "dim"), *self._why(advice)]
            with_more = [*line, *state.keyed(self._what_else(), "dim")]
            return with_more if len(wrap(with_more, width, indent=1)) <= 2 else line
        if not self.view.is_coached:
            return [] if self.view.advice_level == "off" else [("Nothing needs your attention.", "dim")]
        if state.view.rights.keeps_the_book and isinstance(waiting := self._inbox.selected, WaitingOrder):
            return with_keys_before(["Esc"] if state.focus == "timers" else [], self._for_order(waiting))
        if state.view.rights.has_customers and state.view.work.instructions:
            return state.keyed(f"An instruction is waiting in the Inbox: {self._inbox.how_to_answer()}")
        prompts = self.view.screen.prompts
        idle = (self.view.own.auto_quote.on and prompts.when_auto_quoting) or prompts.when_idle
        return state.keyed(idle + self._the_course(), "dim")

    def _what_else(self) -> str:
        score = self.view.own.score
        if score and score.passed and self.state.offers("finish"):
            return " {finish} ends the day with a pass."
        return self._the_course()

    def _the_course(self) -> str:
        return " New here? {demos} opens the course." if self.state.offers("demos") else ""

    def _waiting_for_the_trainer(self) -> str:
        playback = self.state.playback
        if self.view.phase == "closed":
            return "The market has closed. {score} shows your debrief, and {reports} your reports."
        if playback.paused:
            return "The trainer has stopped the clock."
        return "The end. The trainer chooses what comes next." if playback.script_has_ended else ""

    def _while_in_a_dialog(self) -> Line:
        state = self.state
        own_duties = (timer for timer in self.view.work.timers() if timer.is_duty and timer.member == self.view.member)
        timer = next(own_duties, None)
        if timer is None or state.playback.paused or state.reading or not self.view.is_coached:
            return []
        left = timer.deadline - state.view.now
        return [
            (f"The market runs on: {timer.kind} {timer.why.sentence}, ", "dim"),
            (seconds(left), urgency_role(left)),
        ]

    def _for_order(self, waiting: WaitingOrder) -> Line:
        state = self.state
        name = (f"{waiting.order.id} ", "strong")
        if waiting.is_announced:
            return [name, ("has been announced, and needs nothing more.", "")]
        if waiting.deadline is None and waiting.order.place == "held":
            return [name, *state.keyed("is held: press {display} to display it.")]
        if waiting.deadline is None:
            return [name, *state.keyed("was routed to you: {execute} executes it, {ship} ships it, {why} says why.")]
        left = waiting.deadline - self.view.now
        advice = f"{{{waiting.handling}}} to {waiting.handling} it"
        return [
            ("Customer order ", ""), name, *state.keyed(f"waits for you: press {advice} within "),
            (seconds(left), urgency_role(left)), (".", ""),
        ]  # fmt: skip
