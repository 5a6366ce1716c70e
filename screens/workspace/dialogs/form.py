"""A dialog of labelled entries, each either typed or chosen."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from floor.basics.errors import InputError, as_sentence
from screens.text import Line, fit, label_cell, wrap
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.state import ScreenState
from screens.workspace.widgets.field import Field


@dataclass
class FormEntry:
    label: str
    value: str
    choices: Sequence[str] = ()
    note: str = ""
    typed: Field = field(init=False)

    def __post_init__(self) -> None:
        self.typed = Field(self.value, fresh=True)

    @property
    def text(self) -> str:
        return self.typed.text.strip()

    @property
    def changed(self) -> bool:
        return self.text != self.value

    def cycle(self, step: int) -> None:
        self.typed.set(self.choices[(self.choices.index(self.text) + step) % len(self.choices)])


class Form(Dialog):
    widest = 68
    verb = "send"

    def __init__(self, state: ScreenState, entries: list[FormEntry]) -> None:
        super().__init__(state)
        self.entries = entries
        self.current = 0
        self._fault = ""

    @property
    def takes_text(self) -> bool:
        return not self.entries[self.current].choices

    def submit(self) -> None:
        """Act on the entries and close, or raise an InputError."""
        raise NotImplementedError

    def explanation(self) -> str:
        return ""

    def nudge(self, entry: FormEntry, step_by: int) -> None:
        """Step a typed entry's value down or up, for the left or right key."""

    def wanted_height(self, width: int) -> int:
        return len(self.entries) + 3

    def lines(self, width: int, height: int) -> list[Line]:
        lines: list[Line] = []
        for index, entry in enumerate(self.entries):
            active = index == self.current
            value: Line = [(entry.text, "")]
            if entry.choices:
                value = [("‹ ", "dim"), (entry.text, "caret" if active else ""), (" ›", "dim")]
            elif active:
                value = entry.typed.line(14)
            label: Line = [("▸" if active else " ", "accent"), (label_cell(entry.label, 12), "dim")]
            lines.append([*label, *fit(value, 15), (" ", ""), (entry.note, "dim")])
        said = wrap(self._fault, width - 1, 1, "bad") if self._fault else wrap(self.explanation(), width - 1, 1, "dim")
        return [*lines, [], *said]

    def foot(self, width: int) -> Line:
        return self.hints(width, ("Enter", self.verb), ("↑ ↓", "move"), ("← →", "change"))

    def press(self, key: str) -> None:
        entry, self._fault = self.entries[self.current], ""
        if key in ("up", "shift+tab", "down", "tab"):
            self._go_to(self.current + (1 if key in ("down", "tab") else -1))
        elif key == "enter":
            self.attempt(self.submit)
        elif key in ("left", "right") or (key == "space" and entry.choices):
            step = -1 if key == "left" else 1
            if entry.choices:
                entry.cycle(step)
            else:
                self.nudge(entry, step)
                entry.typed.fresh = True
        elif entry.choices:
            after = entry.choices.index(entry.text) + 1
            rotated = [*entry.choices[after:], *entry.choices[:after]]
            entry.typed.set(next((choice for choice in rotated if choice.startswith(key)), entry.text))
        else:
            entry.typed.press(key)

    def attempt(self, effect: Callable[[], None]) -> None:
        """Do something with the entries, and show any fault beneath them."""
        try:
            effect()
        except InputError as error:
            self._fault = as_sentence(str(error))

    def paste(self, text: str) -> None:
        if self.takes_text:
            self.entries[self.current].typed.paste(" ".join(text.split()))
        else:
            super().paste(text)

    def click(self, x: int, y: int) -> None:
        if y == self.current and self.entries[y].choices:
            self.entries[y].cycle(1)
        elif 0 <= y < len(self.entries):
            self._go_to(y)

    def _go_to(self, index: int) -> None:
        self.current = index % len(self.entries)
        self.entries[self.current].typed.fresh = True
