"""A dialog that offers a list to choose from, narrowed by typing."""

from collections.abc import Callable, Hashable
from typing import Final, NamedTuple

from screens.text import Line, fit, padded, plain, spread, width_of
from screens.workspace.dialogs.dialog import LIST_KEYS, Dialog
from screens.workspace.state import ScreenState
from screens.workspace.widgets.field import Field
from screens.workspace.widgets.list_panel import ListPanel

_KEYS: Final = LIST_KEYS | {"tab": "down", "pageup": "page-up", "pagedown": "page-down"}
"""The action of each key that works a menu. Every other key types, so the keymap does not apply."""


class Option(NamedTuple):
    """One row of a menu, with the function to call when it is chosen."""

    label: Line
    take: Callable[[], object]
    note: Line | None = None
    """Text at the right edge of the row."""
    detail: str = ""
    """Text under the list while the row is selected."""


class Menu(Dialog, ListPanel[Option]):
    empty = "Nothing fits."
    prompt = "type to narrow"
    widest = 72
    takes_text = True

    def __init__(self, state: ScreenState, title: str, options: list[Option]) -> None:
        super().__init__(state)
        self.title = title
        self.options = options
        self.typed = Field()

    def items(self) -> list[Option]:
        words = self.typed.text.lower().split()
        found = [
            option
            for option in self.options
            if all(word in f"{plain(option.label)} {option.detail}".lower() for word in words)
        ]
        return sorted(found, key=lambda option: not plain(option.label).lstrip().lower().startswith(" ".join(words)))

    def identity(self, item: Option) -> Hashable:
        return plain(item.label)

    def header(self, width: int) -> list[Line]:
        return [[(" > ", "accent"), *self.typed.line(width - 3), ("" if self.typed.text else self.prompt, "dim")]]

    def row(self, item: Option, width: int) -> list[Line]:
        return [spread(item.label, [*item.note, (" ", "")] if item.note and width_of(item.note) else [], width)]

    def wanted_height(self, width: int) -> int:
        return 1 + max(1, len(self.options)) + (2 if self._has_details else 0)

    @property
    def _has_details(self) -> bool:
        return any(option.detail for option in self.options)

    def lines(self, width: int, height: int) -> list[Line]:
        if not self._has_details:
            return super().lines(width, height)
        listed = padded(super().lines(width, height - 2), height - 2)
        detail = self.selected.detail if self.selected else ""
        return [*listed, [("─" * width, "faint")], fit([(f" {detail}", "dim")], width)]

    def foot(self, width: int) -> Line:
        return self.hints(width, ("↑ ↓", f"{self.unseen()} more" if self.unseen() else "move"), ("Enter", "choose"))

    def choose(self, item: Option) -> None:
        self.close()
        item.take()

    def press(self, key: str) -> None:
        if key in _KEYS:
            self.act(_KEYS[key])
        elif self.typed.press(key):
            self.select(0)

    def paste(self, text: str) -> None:
        self.typed.paste(" ".join(text.split()))
        self.select(0)

    def click(self, x: int, y: int) -> None:
        if self.select_at(y):
            self.act("select")


def confirm(state: ScreenState, question: str, yes: str, take: Callable[[], object], warning: str = "") -> None:
    """Ask a question, and call `take` only if the answer is yes."""
    state.open(Menu(state, question, [Option([(yes, "")], take, detail=warning), Option([("No", "")], lambda: None)]))
