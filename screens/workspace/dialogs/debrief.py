"""The end of a drill, or of a day with no score: the score, how it was reached, and each mistake with its reason."""

from typing import Final, TypeAlias, TypeGuard

from floor.analysis.scoring.drill import FULL_MARKS
from floor.basics.events import Violation
from floor.basics.times import format_briefly
from floor.exchange.language.explanations import explain
from floor.simulation.seats.debrief import Debrief
from floor.simulation.seats.snapshots import TaskView
from floor.teaching.course.progress import PASS_MARK
from screens.text import Line, bar, cells, label_cell, wrap
from screens.workspace.dialogs.course import next_lesson, play_lesson
from screens.workspace.dialogs.day_debrief import PASSED_ON, DayDebrief
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.dialogs.failed_task import answer_lines, coaching_line
from screens.workspace.dialogs.why import WhyReader
from screens.workspace.state import ScreenState
from screens.workspace.widgets.list_panel import ListPanel

Mistake: TypeAlias = Violation | TaskView | str
LONGEST_TITLE: Final = 44


def debrief_dialog(state: ScreenState) -> Dialog:
    """The debrief that suits what was played: a live day, a drill, or a floor with no marks."""
    debrief = state.seat.debrief()
    if debrief.day and not debrief.score:
        return DayDebrief(state, debrief, debrief.day)
    return DebriefDialog(state, debrief)


class DebriefDialog(Dialog, ListPanel[Mistake]):
    widest = 92

    def __init__(self, state: ScreenState, debrief: Debrief) -> None:
        super().__init__(state)
        self._debrief = debrief
        self._answers_shown: set[int] = set()
        self._long_title = self._debrief.title if cells(self._debrief.title) > LONGEST_TITLE else ""
        self.title = "Debrief" if self._long_title else f"Debrief: {self._debrief.title}"
        self.empty = "No mistakes." if self._debrief.score else ""  # a day's summary has said so already

    def items(self) -> list[Mistake]:
        return [*self._debrief.violations, *self._debrief.failed, *filter(None, [self._long_title])]

    def header(self, width: int) -> list[Line]:
        score = self._debrief.score
        if score is None:
            summary = [line for said in self._debrief.summary()[1:] for line in wrap(said, width - 1, indent=1)]
            return [*summary, []]
        role = "good" if score.points >= PASS_MARK else "bad"
        total = (f" Score {score.points} of {FULL_MARKS}  ", f"{role} strong")
        lines = [[total, *bar(score.points / FULL_MARKS, 20, role)]]
        for what, points in score.working:
            signed = f"{points:+}" if points else "0"
            lines.append([(f"   {label_cell(what, 28)}", ""), (f"{signed:>5}", "ask" if points < 0 else "dim")])
        caveat = wrap(self._debrief.caveat, width - 1, indent=1, role="dim") if self._debrief.caveat else []
        return [*lines, *caveat, []]

    def row(self, item: Mistake, width: int) -> list[Line]:
        if isinstance(item, str):
            return wrap(item, width, role="dim")
        return self._failed_task(item, width) if isinstance(item, TaskView) else self._violation(item, width)

    def _failed_task(self, attempt: TaskView, width: int) -> list[Line]:
        state = self.state
        lines = wrap(
            [(f"Task {attempt.number} was not done. ", "bad"), *state.keyed(attempt.task.instruction, "dim")], width
        )
        if coaching := state.playback.coaching(attempt.number):
            lines += wrap(coaching_line(state, coaching), width, indent=2)
        if attempt.number in self._answers_shown:
            lines += [[("  ", ""), *line] for line in answer_lines(state, attempt.number, width - 2)]
        return lines

    def _has_an_answer(self, item: Mistake | None) -> TypeGuard[TaskView]:
        return isinstance(item, TaskView) and self.state.seat.has_model_answer(item.number)

    def _violation(self, item: Violation, width: int) -> list[Line]:
        explanation, fine = explain(item), ""
        if item.fine:
            fine = f", ${item.fine:,}"
        elif item.referred:
            fine = ", referred to Enforcement"
        return [
            [(f"{format_briefly(item.at, self.view.now)} ", "dim"), (f"{explanation.title}{fine}", "bad")],
            *wrap(explanation.happened, width, indent=2),
            *wrap(explanation.avoid, width, indent=2, role="good"),
        ]

    def wanted_height(self, width: int) -> int:
        return len(self.header(width)) + max(1, sum(len(self.row(item, width - 1)) for item in self.items()[:20]))

    def foot(self, width: int) -> Line:
        mistakes = [("rewind", "rewind to it"), ("why", "why")] if self.items() else []
        if self._has_an_answer(self.selected):
            mistakes = [("hint", "answer"), ("rewind", "rewind to it")]
        more = [("down", f"{self.unseen()} more")] if self.unseen() else []
        onward = ("select", "next lesson") if next_lesson(self.state) else ("new-day", "new day")
        return self.hints(width, *more, *mistakes, onward, ("restart", "again"), ("reports", "reports"))

    def act(self, action: str) -> bool:
        state, mistake = self.state, self.selected
        if action == "rewind" and isinstance(mistake, Violation | TaskView) and state.offers("rewind"):
            history = state.view.history
            state.rewind(
                history.before(mistake) if isinstance(mistake, Violation) else history.start_of_task(mistake.number)
            )
        elif action == "hint" and self._has_an_answer(mistake):
            self._answers_shown.add(mistake.number)
        elif action == "why" and isinstance(mistake, Violation):
            state.open(WhyReader(state, mistake))
        elif action == "select" and (lesson := next_lesson(state)):
            play_lesson(state, lesson)
        elif action in PASSED_ON:
            state.perform(action)
        else:
            return super().act(action)
        return True
