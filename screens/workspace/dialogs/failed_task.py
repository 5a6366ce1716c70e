"""The dialog for a task that has just failed: what went wrong, and keys to try again or see the model answer."""

from typing import Final

from floor.analysis.coaching.coach import Coaching
from floor.analysis.scoring.drill import POINTS_OFF
from screens.text import Line, wrap
from screens.workspace.dialogs.reader import Reader
from screens.workspace.state import ScreenState

WAITS_FOR_THE_ABSENT: Final = 15_000


def coaching_line(state: ScreenState, coaching: Coaching) -> Line:
    """The coaching for a task as one paragraph."""
    what_happened = " ".join(filter(None, (coaching.did, coaching.caused)))
    line: Line = [(f"{coaching.fault}. ", "bad"), (what_happened, "")]
    if coaching.needed:
        line.append((f" {coaching.needed}", "good"))
    return [*line, *state.keyed(f" {coaching.advice}", "warn")] if coaching.advice else line


def answer_lines(state: ScreenState, number: int, width: int) -> list[Line]:
    steps = state.seat.model_answer(number)
    heading = wrap(state.keyed("The model answer, as typed after {command}", "accent"), width)
    return [*heading, *(line for step in steps for line in wrap(step, width, indent=2, role="strong"))]


class FailedTaskDialog(Reader):
    def __init__(self, state: ScreenState, number: int, coaching: Coaching) -> None:
        super().__init__(state)
        self._number = number
        self._coaching = coaching
        self._shows_the_answer = False
        self._millis_left: float | None = None if state.playback.acted_in_last_task else WAITS_FOR_THE_ABSENT

    def let_pass(self, millis: float) -> None:
        """Close after a while if the person has pressed nothing. They may be away, and the drill must still end."""
        if self._millis_left is not None:
            self._millis_left -= millis
            if self._millis_left <= 0:
                self.close()

    def press(self, key: str) -> None:
        self._millis_left = None
        super().press(key)

    def heading(self) -> Line:
        return [(f"Task {self._number} not done: ", "dim"), (self._coaching.fault.lower(), "bad")]

    def write(self, width: int) -> list[Line]:
        coaching = self._coaching
        lines = wrap(" ".join(filter(None, (coaching.did, coaching.caused))), width)
        if coaching.needed:
            lines += wrap(coaching.needed, width, role="good")
        if coaching.advice:
            lines += wrap(self.state.keyed(coaching.advice, "warn"), width)
        if self._shows_the_answer:
            lines += [[], *answer_lines(self.state, self._number, width)]
        return [*lines, [], *wrap(self._price_of_a_retry(), width, role="dim")]

    def _price_of_a_retry(self) -> str:
        price = f"Trying again costs {POINTS_OFF['rewind']} points"
        if self._shows_the_answer:
            return f"{price}, and now half of the task's too."
        if self.state.seat.has_model_answer(self._number):
            return f"{price}, and half of the task's if you read the answer first."
        return f"{price}."

    def more_keys(self) -> list[tuple[str, str]]:
        can_show = self.state.seat.has_model_answer(self._number) and not self._shows_the_answer
        answer = [("hint", "model answer")] if can_show else []
        return [("retry", "try again"), *answer, ("select", "go on"), ("why", "why")]

    def act(self, action: str) -> bool:
        if action == "hint" and self.state.seat.has_model_answer(self._number):
            self._shows_the_answer = True
            self.turn_page()
        elif action in ("retry", "rewind", "why", "restart", "quit"):
            self.state.perform(action)
        else:
            return super().act(action)
        return True
