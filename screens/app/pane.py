"""A widget that shows one panel through Textual's line API, and repaints only the lines that have changed."""

from rich.segment import Segment
from textual import events
from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from screens.text import Line
from screens.workspace.themes import Palette
from screens.workspace.widgets.drawable import Box, Drawable


class Pane(Widget):
    ALLOW_SELECT = False
    auto_links = False

    class Pointed(Message):
        """A click at `x` and `y`, or with `scroll` a turn of the wheel."""

        def __init__(self, panel: Drawable, x: int, y: int, scroll: str = "") -> None:
            super().__init__()
            self.panel, self.x, self.y, self.scroll = panel, x, y, scroll

    def __init__(self, name: str) -> None:
        super().__init__(id=name)
        self.panel: Drawable | None = None
        self.box: Box | None = None
        self.was_ticking = False
        """Whether the panel showed the time when last drawn. If so it needs one more frame, to clear that time."""
        self._palette: Palette | None = None
        self._lines: list[Line] = []
        self._strips: list[Strip] = []

    def show(self, panel: Drawable, box: Box, palette: Palette) -> None:
        lines, self.was_ticking = panel.draw(box.width, box.height), panel.ticking
        if (box, panel) != (self.box, self.panel) or palette is not self._palette:
            self.panel, self.box, self._palette, self._lines = panel, box, palette, lines
            self._strips = [_strip(line, box.width, palette) for line in lines]
            self.styles.offset, self.styles.width, self.styles.height = (box.x, box.y), box.width, box.height
            self.display = True
            self.refresh()
            return
        changed = [y for y, line in enumerate(lines) if line != self._lines[y]]
        self._lines = lines
        for y in changed:
            self._strips[y] = _strip(lines[y], box.width, palette)
        if changed:
            self.refresh(*(Region(0, y, box.width, 1) for y in changed))

    def hide(self) -> None:
        if self.panel is not None:
            self.panel, self.display = None, False

    def render_line(self, y: int) -> Strip:
        # For a moment after a resize, Textual's idea of the size is not yet ours.
        strip = self._strips[y] if y < len(self._strips) else Strip([], 0)
        return strip.adjust_cell_length(self.size.width, self._palette[""] if self._palette else None)

    def on_click(self, event: events.Click) -> None:
        self._point(event)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._point(event, "up")

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._point(event, "down")

    def _point(self, event: events.MouseEvent, scroll: str = "") -> None:
        event.stop()
        if self.panel:
            self.post_message(self.Pointed(self.panel, event.x, event.y, scroll))


def _strip(line: Line, width: int, palette: Palette) -> Strip:
    return Strip([Segment(text, palette[role]) for text, role in line if text], width).simplify()
