"""A panel of rows that scroll, with one of them selected."""

from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Generic, TypeVar

from screens.text import Line, clip, fit, tinted, wrap
from screens.workspace.state import ScreenState
from screens.workspace.widgets.panel import Panel

Item = TypeVar("Item")


class ListPanel(Panel, Generic[Item]):
    """Rows with a selection. It stays on the first row until it is moved, and then follows its item."""

    empty = ""

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._chosen: Hashable | None = None
        self._index = self._top = 0
        self._page = self._room = 1
        self._lines_skipped = self._lines_hidden = 0  # above and below, of a selected row taller than the panel
        self._centre = False  # the selection is to be brought to the middle when it is next drawn
        self._rows_drawn: list[int | None] = []

    def items(self) -> Sequence[Item]:
        raise NotImplementedError

    @property
    def is_empty(self) -> bool:
        return not self.items()

    def row(self, item: Item, width: int) -> list[Line]:
        raise NotImplementedError

    def identity(self, item: Item) -> Hashable:
        return id(item)

    def header(self, width: int) -> list[Line]:
        return []

    def choose(self, item: Item) -> None:
        """Open an item, for the select key."""

    def usual_row(self, items: Sequence[Item]) -> int:
        """Where the selection is until it is moved."""
        return 0

    def marked(self, item: Item, is_selected: bool) -> bool:
        """Whether a row carries the pointer that says where the keys will act."""
        return is_selected and self.focused

    @property
    def selected(self) -> Item | None:
        items = self.items()
        return items[self._find(items)] if items else None

    def select(self, index: int, *, centre: bool = False) -> None:
        items, self._centre = self.items(), centre
        self._lines_skipped = self._lines_hidden = 0
        self._index = max(0, min(index, len(items) - 1))
        self._chosen = self.identity(items[self._index]) if items and self._index != self.usual_row(items) else None

    def _find(self, items: Sequence[Item]) -> int:
        """The index of the selected row. If its item has gone, the selection returns to its usual row."""
        if self._chosen is None:
            return self.usual_row(items)
        # Rows arrive at the top, so the item has most likely moved a little way down.
        for index in chain(range(self._index, len(items)), range(min(self._index, len(items)))):
            if self.identity(items[index]) == self._chosen:
                self._index = index
                return index
        self._index, self._chosen = 0, None
        return self.usual_row(items)

    def lines(self, width: int, height: int) -> list[Line]:
        items, lines = self.items(), self.header(width)
        self._rows_drawn = [None] * len(lines)
        if not items:
            return lines + wrap(self.state.keyed(self.empty, "dim"), width - 1, indent=1)
        selected, room = self._find(items), height - len(lines)
        self._scroll_to(items, selected, width, room)
        for index in range(self._top, min(len(items), self._top + room)):
            row = self._row_with_selection(items[index], index == selected, width)
            if index == selected:
                row = self._part_in_view(row, room)
            lines += row
            self._rows_drawn += [index] * len(row)
            if len(lines) > height > 0 and index != selected:  # the last item is cut short
                lines[height - 1] = clip([*lines[height - 1], (" ", "")], width)
            if len(lines) >= height:
                break
        self._page = max(1, len(set(self._rows_drawn) - {None}) - 1)
        return lines

    def _part_in_view(self, row: list[Line], room: int) -> list[Line]:
        self._room = max(1, room)
        too_many = max(0, len(row) - self._room)
        self._lines_skipped = min(self._lines_skipped, too_many)
        self._lines_hidden = too_many - self._lines_skipped
        return row[self._lines_skipped :]

    def _scroll_to(self, items: Sequence[Item], selected: int, width: int, room: int) -> None:
        """Move the top row as little as will show all of the selected one."""

        def lines_needed() -> int:
            return sum(len(self.row(items[index], width - 1)) for index in range(self._top, selected + 1))

        if self._centre:
            self._top, self._centre = max(0, min(selected - room // 2, len(items) - room)), False
        self._top = max(min(self._top, selected), selected - room + 1)
        while self._top < selected and lines_needed() > room:
            self._top += 1

    def _row_with_selection(self, item: Item, is_selected: bool, width: int) -> list[Line]:
        """An item's lines, with the pointer and the tint if it has them."""
        pointer = "▸" if self.marked(item, is_selected) else " "
        lines = [
            [(" " if number else pointer, "accent"), *fit(line, width - 1)]
            for number, line in enumerate(self.row(item, width - 1))
        ]
        return [tinted(line, "selected") for line in lines] if is_selected and self.focused else lines

    def unseen(self) -> int:
        """How many items lie below the last row drawn. One that is too tall to be seen whole counts."""
        last = self._rows_drawn[-1] if self._rows_drawn else None
        return 0 if last is None else len(self.items()) - 1 - last + bool(self._lines_hidden)

    def act(self, action: str) -> bool:
        steps = {"up": -1, "down": 1, "page-up": -self._page, "page-down": self._page}
        if action in ("down", "page-down") and self._lines_hidden:
            self._lines_skipped += 1 if action == "down" else self._room
        elif action in ("up", "page-up") and self._lines_skipped:
            self._lines_skipped = self._lines_skipped - 1 if action == "up" else 0
        elif action in steps:
            index = self._find(self.items())
            if not (self._lines_skipped and index == len(self.items()) - 1):  # else it is read to its end
                self.select(index + steps[action])
        elif action == "select" and (item := self.selected) is not None:
            self.choose(item)
        else:
            return False
        return True

    def select_at(self, y: int) -> bool:
        """Select the row drawn there, if there is one."""
        index = self._rows_drawn[y] if 0 <= y < len(self._rows_drawn) else None
        if index is not None:
            self.select(index)
        return index is not None

    def click(self, x: int, y: int) -> None:
        self.select_at(y)


class NewestFirst(Sequence[Item]):
    """A list seen from its end, without copying it. `first` comes before it, in its own order."""

    def __init__(self, items: Sequence[Item], first: Sequence[Item] = ()) -> None:
        self._items, self._first = items, first

    def __len__(self) -> int:
        return len(self._first) + len(self._items)

    def __getitem__(self, index: int) -> Item:  # type: ignore[override]  # nothing slices it
        return self._first[index] if index < len(self._first) else self._items[len(self._first) - 1 - index]
