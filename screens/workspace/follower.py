"""What the screen does of its own accord: it looks where a script points, reports trouble, and marks the end."""

import contextlib
from typing import Final

from floor.basics.errors import InputError
from floor.basics.events import Accepted, Event, Quoted
from floor.exchange.language.statements import Point
from floor.simulation.seats.snapshots import ComplexOrderView, OrderView
from floor.teaching.course.progress import Progress
from screens import day_words
from screens.day_words import LimitWatch, keep_best_score
from screens.night_words import NightWatch
from screens.workspace.actions.moving import has_panel
from screens.workspace.dialogs.day_debrief import DayDebrief
from screens.workspace.dialogs.debrief import debrief_dialog
from screens.workspace.dialogs.failed_task import FailedTaskDialog, coaching_line
from screens.workspace.dialogs.nights import ClearingDialog, MorningDialog
from screens.workspace.state import Message, ScreenState

COACHING_LASTS: Final = 12_000


class MarketFollower:
    """Keeps one screen's state up with its market. The workspace calls it after every key and every tick."""

    def __init__(self, state: ScreenState) -> None:
        self._state = state
        self._pointer: Point | None = None
        self._pointed_in_book: Point | None = None
        self._ended = self._awaits_rivals = False
        self._journal_trouble: str | None = None
        self._violations_seen = len(state.view.events.violations)
        self._rewinds_seen = state.view.history.rewinds
        self._night_watch = NightWatch(state.view)
        self._limits = LimitWatch()
        self._failures_seen = self._failed_tasks()

    def catch_up(self, events: list[Event]) -> None:
        state = self._state
        state.seat.collect_rivals()
        state.follow_the_listing()
        self._warn_of_limits()
        self._report_violations()
        self._follow_the_script(events)
        self._coach_a_failure()
        self._report_journal_trouble()
        had_ended, had_awaited = self._ended, self._awaits_rivals
        self._awaits_rivals = state.playback.awaits_rivals
        self._ended = state.playback.over or state.playback.script_has_ended
        if self._ended and not had_ended and state.view.history.is_journaled:
            self._mark_the_end()
        elif self._ended and had_awaited and not self._awaits_rivals:
            self._give_the_final_score()
        self._follow_the_nights()

    def _follow_the_nights(self) -> None:
        """Open the closing screen at a close, and what the night did once it is over."""
        state, view = self._state, self._state.view
        stage = self._night_watch.new_stage(view)
        if stage is None:
            return
        state.dialogs[:] = [one for one in state.dialogs if not isinstance(one, ClearingDialog | MorningDialog)]
        if state.playback.scripted or not view.seated_as:
            return
        if stage == "closing":
            state.message = None
            state.open_alone(ClearingDialog(state))
        elif stage == "cleared" and (night := view.days.overnight) and night.events:
            state.open(MorningDialog(state, night))
        elif stage == "morning" and (night := view.days.overnight):
            state.open_alone(MorningDialog(state, night))

    def _warn_of_limits(self) -> None:
        state = self._state
        for limit in self._limits.newly_worse(state.view):
            if not state.playback.watching:
                state.tell(day_words.limit(limit), "bad" if limit.state == "over" else "warn")

    def _report_violations(self) -> None:
        state = self._state
        violations = state.view.events.violations
        is_news = self._rewinds_seen == state.view.history.rewinds and not state.playback.watching
        for violation in violations[self._violations_seen :]:
            if is_news and violation.member == state.view.member:
                fine = f" Fined ${violation.fine:,}." if violation.fine else ""
                keys = "{why} explains, {rewind} rewinds." if state.offers("rewind") else "{why} explains."
                state.tell(f"Violation: {violation.reason}{fine}", "bad", keys)
        self._violations_seen = len(violations)
        self._rewinds_seen = state.view.history.rewinds

    def _failed_tasks(self) -> list[int]:
        return [task.number for task in self._state.playback.tasks_set() if task.passed is False]

    def _coach_a_failure(self) -> None:
        """Coach a task that has just failed: in a dialog if it can be tried again, and otherwise in a message."""
        state, seen = self._state, self._failures_seen
        self._failures_seen = self._failed_tasks()
        number = next((number for number in reversed(self._failures_seen) if number not in seen), None)
        coaching = state.playback.coaching(number) if number and state.playback.graded else None
        if not (number and coaching):
            return
        if state.offers("retry") and state.view.history.is_journaled:
            state.message = None
            state.open_alone(FailedTaskDialog(state, number, coaching))
        else:
            state.message = Message([(f"Task {number}: ", "dim"), *coaching_line(state, coaching)], COACHING_LASTS)

    def _follow_the_script(self, events: list[Event]) -> None:
        """Show what the script points at, or else the series in which it last acted."""
        state = self._state
        narration = state.playback.narration
        if narration.pointed_in_book and narration.pointed_in_book is not self._pointed_in_book:
            self._pointed_in_book = self._pointer = narration.pointed_in_book
            self._look_at(narration.pointed_in_book)
        if narration.pointer is not self._pointer:
            state.last_touched = ""
            self._pointer = narration.pointer
            self._look_at(self._pointer)
        elif state.playback.watching and not state.view.world.difficulty and not narration.pointer.name:
            acted_in = [event.series for event in events if isinstance(event, Accepted | Quoted) and event.series]
            if acted_in:
                state.ladders.open(acted_in[-1])

    def _look_at(self, pointer: Point) -> None:
        state = self._state
        order = state.view.orders.get(pointer.name)
        if pointer.target == "series":
            with contextlib.suppress(InputError):
                state.ladders.open(state.view.books.find(pointer.name).name)
        elif isinstance(order, OrderView):
            state.ladders.open(order.series)
        if isinstance(order, ComplexOrderView):
            state.focus = "strategies"
        else:
            state.focus = pointer.target if has_panel(state, pointer.target) else "ladder"

    def _report_journal_trouble(self) -> None:
        trouble = self._state.seat.journal_trouble
        if trouble and trouble != self._journal_trouble:
            self._state.tell(trouble, "bad")
        self._journal_trouble = trouble

    def _mark_the_end(self) -> None:
        state = self._state
        playback = state.playback
        if playback.counts_for_the_course and state.view.runs_the_market:
            progress = Progress()
            progress.record(playback.source, playback.drill_points)
            if progress.trouble:
                state.tell(progress.trouble, "warn")
        self._keep_the_best()
        if playback.over and (playback.task_count or state.view.seated_as):
            state.open_alone(debrief_dialog(state))

    def _give_the_final_score(self) -> None:
        """Show the debrief afresh, now that the rivals have finished. Any other dialog stays on top of it."""
        state = self._state
        self._keep_the_best()
        state.dialogs[:] = [debrief_dialog(state), *(one for one in state.dialogs if not isinstance(one, DayDebrief))]

    def _keep_the_best(self) -> None:
        state, score = self._state, self._state.view.own.score
        if state.playback.over and score and not (score.provisional or state.best_score.words):
            state.best_score = keep_best_score(state.view, state.seat.debrief().day)
            state.message = None
            if state.best_score.trouble:
                state.tell(state.best_score.trouble, "warn")
