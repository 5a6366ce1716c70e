"""What a demo says, and what a drill asks. It has a place of its own, so it never covers what it speaks of."""

from typing import Final

from floor.analysis.coaching.coach import Coaching
from floor.simulation.seats.playback_view import SideBySide
from floor.simulation.seats.snapshots import TaskView
from screens.text import Line, bar, cells, fit, wrap
from screens.workspace.dialogs.failed_task import coaching_line
from screens.workspace.panels.timers import seconds, urgency_role
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Memo
from screens.workspace.widgets.panel import Panel

_BESIDE_THE_TITLE: Final = 32  # the task's number, and its countdown


def has_narration(state: ScreenState) -> bool:
    playback = state.playback
    return bool(playback.narration.text or playback.tasks_set()) and not playback.taken_over


def _side_by_side(compared: SideBySide | None, width: int) -> list[Line]:
    """Each venue's name, with its outcomes in a column beside it."""
    if compared is None:
        return []
    indent = 3 + max(cells(venue) for venue, _ in compared.outcomes)
    lines: list[Line] = []
    for venue, outcomes in compared.outcomes:
        first, *rest = wrap("; ".join(outcomes) or "nothing", width - 1, indent, "strong")
        lines += [[*fit([(f" {venue}", "accent")], indent), *first[1:]], *rest]
    return lines


class NarrationPanel(Panel):
    name = "narration"
    ticking = True

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._wrapped: tuple[object, list[Line]] = None, []
        self._top = self._height = 0
        self._title_fits = True
        self._latest_coaching = Memo(self._coach_the_attempt)

    @property
    def _attempt(self) -> TaskView | None:
        """The task that is open, or has just ended with nothing said since."""
        playback = self.state.playback
        tasks = playback.tasks_set()
        if tasks and (tasks[-1].passed is None or not playback.narration.text):
            return tasks[-1]
        return None

    @property
    def _coaching(self) -> Coaching | None:
        return self._latest_coaching.given(self.view.changes)

    def _coach_the_attempt(self) -> Coaching | None:
        attempt = self._attempt
        return self.state.playback.coaching(attempt.number) if attempt else None

    def frame_role(self) -> str:
        return "pointed" if self.state.playback.open_task else "frame"

    def heading(self) -> Line:
        attempt, title = self._attempt, self.state.playback.narration.title or "Demo"
        if not self._title_fits:  # it begins the text instead
            title = "" if attempt else "Demo"
        if attempt is None:
            return [(title, "heading")]
        return [(f"Task {attempt.number} of {self.state.playback.task_count}", "pointed"), (f"  {title}", "dim")]

    def corner(self) -> Line:
        attempt, progress = self._attempt, self.state.playback.progress
        if attempt and attempt.passed is None and attempt.deadline is not None:
            left = attempt.deadline - self.view.now
            return [(f"{seconds(left)} left", urgency_role(left))]
        return [] if progress is None else bar(progress, 10, "accent")

    def foot(self, width: int) -> Line:
        playback, keys = self.state.playback, []
        if self._below:
            keys.append(("page-down", f"{self._below} more below"))
        if self._top:
            keys.append(("page-up", "back"))
        if (attempt := playback.open_task) and playback.graded:
            hint = [("hint", "hint")] if attempt.task.hints else []
            keys += [*hint, ("give-up", "give up"), ("retry", "try again") if self._coaching else ("rewind", "rewind")]
        elif playback.watching and self.view.runs_the_market:
            keys.append(("select", "next"))
        return self.hints(width, *keys)

    def lines(self, width: int, height: int) -> list[Line]:
        text, self._height = self.text(width), height
        self._top = max(0, min(self._top, len(text) - height))
        return text[self._top : self._top + height]

    @property
    def _below(self) -> int:
        return max(0, len(self._wrapped[1]) - self._top - self._height)

    def turn_page(self, action: str) -> bool:
        """Take a key that scrolls a text too long for the panel, and say whether it was one."""
        reads_on = action == "page-down" or (action == "select" and self.state.playback.watching)
        if reads_on and self._below:
            self._top += self._height
        elif action == "page-up" and self._top:
            self._top -= self._height
        else:
            return False
        return True

    def act(self, action: str) -> bool:
        """Scroll by a line, for the mouse wheel."""
        self._top += {"up": -1, "down": 1}.get(action, 0)
        return action in ("up", "down")

    def text(self, width: int) -> list[Line]:
        """All that there is to read. A new text is shown from its start, and a hint or coaching from its own."""
        attempt, narration = self._attempt, self.state.playback.narration
        made_from = width, attempt, narration.title, narration.text, narration.compared_with, self._coaching
        if self._wrapped[0] != made_from:
            self._title_fits = cells(narration.title) <= width - _BESIDE_THE_TITLE
            lines = [] if self._title_fits else wrap(narration.title, width - 1, indent=1, role="heading")
            lines += wrap(self._words(attempt), width - 1, indent=1)
            lines += _side_by_side(self.state.playback.side_by_side, width)
            self._top = 0
            if attempt and attempt.passed is None and attempt.hint:
                self._top = len(lines)
                lines += wrap([("Hint: ", "warn"), *self.state.keyed(attempt.hint)], width - 1, indent=1)
            if attempt and attempt.passed is None and self._coaching:
                self._top = len(lines)
                lines += wrap(coaching_line(self.state, self._coaching), width - 1, indent=1)
            self._wrapped = made_from, lines
        return self._wrapped[1]

    def _words(self, attempt: TaskView | None) -> Line:
        if attempt is None:
            return self.state.keyed(self.state.playback.narration.text)
        if attempt.passed is None:
            return self.state.keyed(attempt.task.instruction, "strong")
        if self._coaching is None:
            return [("✓ Done.", "good")]
        fault = self._coaching.fault
        return [("✗ Not done." if fault == "Not done" else f"✗ Not done: {fault.lower()}.", "bad")]
