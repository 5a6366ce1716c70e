"""A view turns the desk into lines. It knows nothing of Textual, so a test can read it like a page."""

from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Generic, NamedTuple, TypeVar

from floor.engine.order import Order
from floor.market.events import Event
from floor.market.why import Why
from screens.app.desk import Desk
from screens.app.text import Line, clip, fit, framed, joined, tinted, wrap

Item = TypeVar("Item")
_STEPS = {"up": -1, "down": 1}
_SLIVER = 16  # a dialog that would leave less of the floor beside it takes the whole width
_PAGES = {"page-up": -1, "page-down": 1}


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int


class View:
    name = ""
    title = ""
    boxed = True

    def __init__(self, desk: Desk) -> None:
        self.desk = desk

    @property
    def focused(self) -> bool:
        return self.desk.focus == self.name

    @property
    def ticking(self) -> bool:
        """It changes with the clock alone, so it is drawn on every frame."""
        return False

    def lines(self, width: int, height: int) -> list[Line]:
        """What goes inside the frame."""
        raise NotImplementedError

    def heading(self) -> Line:
        return [(self.title, "strong")]

    def corner(self) -> Line:
        """By default, the key that leads here."""
        return [(self.desk.keymap.label(self.name), "dim")] if self.name in self.desk.keymap.keys else []

    def foot(self, width: int) -> Line:
        return []

    def act(self, action: str) -> bool:
        """Carry out an action that means something here, and say whether it did."""
        return False

    def click(self, x: int, y: int) -> None:
        """A click inside the frame."""

    def order(self) -> Order | None:
        """The order that is selected here."""
        return None

    def subject(self) -> Event | Why | None:
        """What `why` would explain here."""
        return None

    def frame_role(self) -> str:
        pointed = self.desk.sitting.scripted and self.desk.state.pointer.target == self.name
        return "pointed" if pointed else "focus" if self.focused and not self.desk.dialogs else "frame"

    def draw(self, width: int, height: int) -> list[Line]:
        if not self.boxed:
            return [fit(line, width) for line in (self.lines(width, height) + [[]] * height)[:height]]
        lines, role = self.lines(width - 2, height - 2), self.frame_role()
        heading = [("▶ ", role), *self.heading()] if role == "pointed" else self.heading()
        return framed(lines, width, height, heading, self.corner(), self.foot(width - 4), role)

    def hints(self, width: int, *pairs: tuple[str, str]) -> Line:
        """Keys with what they do, as many as fit. The first of a pair is an action, or a key that never changes."""
        keymap = self.desk.keymap
        parts = (
            [
                ("/".join(keymap.label(name) if name in keymap.keys else name for name in action.split()), "key"),
                (f" {does}", "dim"),
            ]
            for action, does in pairs
        )
        return joined(parts, ("  ", ""), width)


class ListView(View, Generic[Item]):
    """Rows with a selection. It stays on the first row until it is moved, and then follows its item."""

    empty = ""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._chosen: Hashable | None = None
        self._index = self._top = 0
        self._page = 1
        self._centre = False  # the selection is to be brought to the middle when it is next drawn
        self._rows_drawn: list[int | None] = []

    def items(self) -> Sequence[Item]:
        raise NotImplementedError

    def row(self, item: Item, width: int) -> list[Line]:
        raise NotImplementedError

    def identity(self, item: Item) -> Hashable:
        return id(item)

    def header(self, width: int) -> list[Line]:
        return []

    def choose(self, item: Item) -> None:
        """The item has been opened with the select key."""

    def marked(self, item: Item, is_selected: bool) -> bool:
        """Whether a row carries the pointer that says where the keys will act."""
        return is_selected and self.focused

    @property
    def selected(self) -> Item | None:
        items = self.items()
        return items[self._find(items)] if items else None

    def select(self, index: int, *, centre: bool = False) -> None:
        items, self._centre = self.items(), centre
        self._index = max(0, min(index, len(items) - 1))
        self._chosen = self.identity(items[self._index]) if self._index else None

    def _find(self, items: Sequence[Item]) -> int:
        if self._chosen is not None:
            # Rows arrive at the top, so the item has most likely moved a little way down.
            places = chain(range(self._index, len(items)), range(min(self._index, len(items))))
            found = next((index for index in places if self.identity(items[index]) == self._chosen), None)
            self._index, self._chosen = (0, None) if found is None else (found, self._chosen)
        return self._index if self._chosen is not None else 0

    def lines(self, width: int, height: int) -> list[Line]:
        items, lines = self.items(), self.header(width)
        self._rows_drawn = [None] * len(lines)
        if not items:
            return lines + wrap(self.desk.keyed(self.empty, "dim"), width - 1, indent=1)
        selected, room = self._find(items), height - len(lines)
        if self._centre:
            self._top, self._centre = max(0, min(selected - room // 2, len(items) - room)), False
        self._top = max(min(self._top, selected), selected - room + 1)
        while (
            self._top < selected
            and sum(len(self.row(items[i], width - 1)) for i in range(self._top, selected + 1)) > room
        ):
            self._top += 1
        for index in range(self._top, min(len(items), self._top + room)):
            item = items[index]
            for number, line in enumerate(self.row(item, width - 1)):
                line = [
                    ("▸" if not number and self.marked(item, index == selected) else " ", "accent"),
                    *fit(line, width - 1),
                ]
                lines.append(tinted(line, "selected") if index == selected and self.focused else line)
                self._rows_drawn.append(index)
            if len(lines) > height > 0:  # the last item is cut short
                lines[height - 1] = clip([*lines[height - 1], (" ", "")], width)
            if len(lines) >= height:
                break
        self._page = max(1, len(set(self._rows_drawn) - {None}) - 1)
        return lines

    def unseen(self) -> int:
        """How many items lie below the last row drawn."""
        last = self._rows_drawn[-1] if self._rows_drawn else None
        return 0 if last is None else len(self.items()) - 1 - last

    def act(self, action: str) -> bool:
        if action in _STEPS or action in _PAGES:
            self.select(self._find(self.items()) + _STEPS.get(action, 0) + _PAGES.get(action, 0) * self._page)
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


class Newest(Sequence[Item]):
    """A list seen from its end, without copying it."""

    def __init__(self, items: Sequence[Item], first: Sequence[Item] = ()) -> None:
        self._items, self._first = items, first

    def __len__(self) -> int:
        return len(self._first) + len(self._items)

    def __getitem__(self, index: int) -> Item:  # type: ignore[override]  # nothing slices it
        return self._first[index] if index < len(self._first) else self._items[len(self._first) - 1 - index]


class Dialog(View):
    """It opens over the floor and takes every key. Escape closes it."""

    stops_the_clock = True
    widest = 84

    @property
    def focused(self) -> bool:
        return True

    def frame_role(self) -> str:
        return "focus"

    def corner(self) -> Line:
        return [("Esc", "key"), (" close", "dim")]

    def wanted_height(self, width: int) -> int:
        """How many lines it would like inside its frame."""
        raise NotImplementedError

    def place(self, room: Box, screen: Box) -> Box:
        """Where it goes. `room` leaves the status line, the narration and the last two rows in view."""
        width = self.widest if room.width >= self.widest + _SLIVER else room.width
        height = self.wanted_height(width - 2) + 2
        if height > room.height:
            room = Box(0, 1, screen.width, screen.height - 2) if self.stops_the_clock else room
        height = height if room.height > height + 2 else room.height
        return Box((room.width - width) // 2, room.y + (room.height - height) // 3, width, height)

    def press(self, key: str) -> None:
        """`key` is the character typed, or a name such as `enter`."""
        action = self.desk.keymap.action_for(key)
        fixed = {"up": "up", "down": "down", "left": "left", "right": "right", "enter": "select"}
        self.act(fixed.get(key) or action or "")

    def paste(self, text: str) -> None:
        pass

    def close(self) -> None:
        if self in self.desk.dialogs:
            self.desk.dialogs.remove(self)
