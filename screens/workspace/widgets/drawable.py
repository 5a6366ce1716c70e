"""What the workspace asks of anything that it puts on the screen."""

from collections.abc import Callable
from typing import Generic, NamedTuple, Protocol, TypeVar

from screens.text import Line


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int


class Drawable(Protocol):
    """A panel or a dialog, as whatever paints it sees it."""

    name: str
    boxed: bool

    @property
    def ticking(self) -> bool: ...

    def draw(self, width: int, height: int) -> list[Line]: ...

    def act(self, action: str) -> bool: ...

    def click(self, x: int, y: int) -> None: ...


class Overlay(Drawable, Protocol):
    """A dialog, as the screen's state holds it: it lies over the panels and takes every key."""

    stops_the_clock: bool
    stays_on_top: bool
    """Whether the dialog stays until the person closes it, whatever opens by itself meanwhile."""

    def place(self, room: Box, screen: Box) -> Box: ...

    @property
    def takes_text(self) -> bool: ...

    @property
    def is_moving(self) -> bool: ...

    def press(self, key: str) -> None: ...

    def paste(self, text: str) -> None: ...

    def let_pass(self, millis: float) -> None: ...


Answer = TypeVar("Answer")


class Memo(Generic[Answer]):
    """Keeps a function's last answer, so that a slow one is not called for every frame."""

    def __init__(self, work_out: Callable[[], Answer]) -> None:
        self._work_out = work_out
        self._kept: tuple[object, Answer] | None = None

    def given(self, *inputs: object) -> Answer:
        """The kept answer, or a new one if `inputs` differ from the last call's."""
        if self._kept is None or self._kept[0] != inputs:
            self._kept = inputs, self._work_out()
        return self._kept[1]
