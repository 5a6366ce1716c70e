"""Turning lines of text into a terminal's escape sequences, and sending only what has changed."""

from functools import cache
from typing import Final, Literal, NamedTuple, TypeAlias

from rich.color import ColorSystem

from floor.basics.errors import printable
from screens.text import Line
from screens.workspace.themes import Palette
from screens.workspace.widgets.drawable import Box

ColourDepth: TypeAlias = Literal["basic", "256", "true"]

# The other screen, no cursor, no wrapping, mouse reports in their modern form, and marks round a paste.
TAKE_TERMINAL: Final = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?1000h\x1b[?1006h\x1b[?2004h"
RESTORE_TERMINAL: Final = "\x1b[0m\x1b[?2004l\x1b[?1006l\x1b[?1000l\x1b[?7h\x1b[?25h\x1b[?1049l"

_SYSTEMS: Final = {"basic": ColorSystem.STANDARD, "256": ColorSystem.EIGHT_BIT, "true": ColorSystem.TRUECOLOR}


def colour_depth(terminal_type: str, colour_variable: str = "") -> ColourDepth:
    """The colours that a terminal has, judged from its TERM and COLORTERM."""
    if colour_variable in ("truecolor", "24bit") or terminal_type.endswith(("direct", "kitty", "ghostty", "alacritty")):
        return "true"
    return "256" if "256" in terminal_type else "basic"


class StyleCodes(dict[str, str]):
    """The escape sequence for any roles, such as `bid selected`. Screens with the same colours share one."""

    def __init__(self, theme: str, depth: ColourDepth) -> None:
        super().__init__()
        self._palette = Palette(theme, basic=depth == "basic")
        self._system = _SYSTEMS[depth]

    def __missing__(self, roles: str) -> str:
        style, codes = self._palette[roles], ["0"]
        codes += [code for code, is_on in (("1", style.bold), ("2", style.dim), ("7", style.reverse)) if is_on]
        if style.color:
            codes += style.color.downgrade(self._system).get_ansi_codes()
        if style.bgcolor:
            codes += style.bgcolor.downgrade(self._system).get_ansi_codes(foreground=False)
        sequence = self[roles] = f"\x1b[{';'.join(codes)}m"
        return sequence


@cache
def style_codes(theme: str, depth: ColourDepth) -> StyleCodes:
    return StyleCodes(theme, depth)


class Layer(NamedTuple):
    """One panel as it was last drawn."""

    box: Box
    lines: list[Line]


class Painter:
    """Remembers what one terminal shows. Given the layers of a frame, bottom first, it returns what to send."""

    def __init__(self, codes: StyleCodes) -> None:
        self.codes = codes
        self._shown: dict[str, Layer] = {}
        self._screen: Box | None = None

    def frame(self, screen: Box, layers: dict[str, Layer]) -> str:
        out: list[str] = []
        if screen != self._screen:
            self._screen, self._shown = screen, {}
            out.append(f"{self.codes['']}\x1b[2J")
        # Stretches of each row that have been painted over, so that whatever lies there must be painted again.
        spoilt: dict[int, list[Box]] = {}
        for name, (box, _) in self._shown.items():
            if name not in layers or layers[name].box != box:
                for y in range(box.y, box.y + box.height):
                    out.append(self._encode([(" " * box.width, "")], box.x, y))
                    spoilt.setdefault(y, []).append(box)
        for name, layer in layers.items():
            self._paint(layer, self._shown.get(name), spoilt, out)
        self._shown = dict(layers)
        return "".join(out)

    def _paint(self, layer: Layer, before: Layer | None, spoilt: dict[int, list[Box]], out: list[str]) -> None:
        box = layer.box
        old_lines = before.lines if before and before.box == box else []
        if old_lines is layer.lines and not spoilt:
            return
        for row, line in enumerate(layer.lines):
            y = box.y + row
            is_as_it_was = old_lines is layer.lines or (row < len(old_lines) and old_lines[row] == line)
            if not is_as_it_was or (y in spoilt and _overlaps(box, spoilt[y])):
                out.append(self._encode(line, box.x, y))
                spoilt.setdefault(y, []).append(box)

    def _encode(self, line: Line, x: int, y: int) -> str:
        parts, current = [f"\x1b[{y + 1};{x + 1}H"], None
        for text, roles in line:
            if text:
                if roles != current:
                    parts.append(self.codes[roles])
                    current = roles
                parts.append(printable(text))  # nothing that a person typed can steer another's terminal
        return "".join(parts)


def _overlaps(box: Box, others: list[Box]) -> bool:
    left, right = box.x, box.x + box.width
    for other in others:  # noqa: SIM110  (a generator costs three times as much, on every row of every frame)
        if other.x < right and left < other.x + other.width:
            return True
    return False
