"""Choosing a moment to go back to."""

from functools import partial
from typing import Final

from floor.basics.errors import InputError
from floor.basics.prices import parse_size
from floor.basics.times import (
    MIDNIGHT,
    MINUTE,
    SECOND,
    START_OF_DAY,
    format_moment,
    midnight_before,
    parse_duration,
    parse_time,
)
from floor.simulation.market.history import Moment
from screens.workspace.dialogs.menu import Menu, Option
from screens.workspace.state import ScreenState

RECENT_VIOLATIONS: Final = 5
_STEPS: Final = {"10 seconds": 10 * SECOND, "30 seconds": 30 * SECOND, "a minute": MINUTE, "five minutes": 5 * MINUTE}


class Rewind(Menu):
    empty = "That is no time before now. Write it as 09:31:15, or as 45s for so long ago."
    prompt = "or type a time, such as 09:31:15 or 45s"

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state, "Rewind", [])
        if not state.view.runs_the_market:
            raise InputError("a class cannot be rewound", "Everyone shares one clock.")
        history, days = state.view.history, state.view.days
        own = [
            violation
            for violation in state.view.events.violations
            if violation.member == state.view.member or state.playback.watching
        ]
        for violation in reversed(own[-RECENT_VIOLATIONS:]):
            self.options.append(self._to(f"Before: {violation.reason}", history.before(violation)))
        for attempt in reversed(state.playback.tasks_set()):
            self.options.append(
                self._to(f"To the start of task {attempt.number}", history.start_of_task(attempt.number))
            )
        for words, millis in _STEPS.items():
            if days.ago(millis) > history.start.time:
                self.options.append(self._to(f"Back {words}", history.moment_at(days.ago(millis))))
        if days.number > 1:
            morning = midnight_before(state.view.now) + START_OF_DAY
            self.options.append(self._to("To this morning's opening", history.moment_at(morning)))
            last_moment = days.ago(state.view.now - morning + 1)
            self.options.append(self._to("To before last night's clearing", history.moment_at(last_moment)))
        self.options.append(self._to("To the start", history.start))

    def _to(self, words: str, moment: Moment) -> Option:
        moment = max(moment, self.view.history.start)
        return Option(
            [(words, "")], partial(self.state.rewind, moment), [(format_moment(moment.time, self.view.now), "dim")]
        )

    def items(self) -> list[Option]:
        text, now = self.typed.text.strip().lower(), self.view.now
        try:
            time = _time_named(text, now) if ":" in text else self.view.days.ago(parse_duration(text))
        except InputError:
            return super().items()
        return [self._to("To that time", self.view.history.moment_at(time))] if time <= now else []


def _time_named(text: str, now: int) -> int:
    """The time that `09:31:15` names today, or that `day 1 09:31:15` names."""
    day, _, time = text.removeprefix("day").strip().rpartition(" ")
    return ((parse_size(day) - 1) * MIDNIGHT if day else midnight_before(now)) + parse_time(time)
