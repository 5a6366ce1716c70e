"""Lines of styled text. A style is named by its role, and text is never parsed as markup."""

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Final, TypeAlias

from rich.cells import cell_len, set_cell_size

Span: TypeAlias = tuple[str, str]
"""Text, and the theme's roles for it, separated by spaces."""
Line: TypeAlias = list[Span]

_WORDS = re.compile(r"\S+|\s+")


def cells(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def width_of(line: Line) -> int:
    return sum(cells(text) for text, _ in line)


def plain(line: Line) -> str:
    return "".join(text for text, _ in line)


def clip(line: Line, width: int) -> Line:
    """The line, cut to `width` with an ellipsis if it is longer."""
    if width_of(line) <= width:
        return line
    if width <= 0:
        return []
    clipped: Line = []
    room = width - 1
    for text, role in line:
        if cells(text) > room:
            return [*clipped, (set_cell_size(text, room) + "…", role)]
        clipped.append((text, role))
        room -= cells(text)
    return clipped


def fit(line: Line, width: int) -> Line:
    """The line at exactly `width`."""
    spare = width - width_of(line)
    if spare < 0:
        return clip(line, width)
    return [*line, (" " * spare, "")] if spare else line


def columns(line: Line, start: int, end: int) -> Line:
    """The part of a line from one column up to another."""
    part, column = [], 0
    for text, role in line if start < end else ():
        length = cells(text)
        if start <= column and column + length <= end:
            part.append((text, role))
        elif column < end and column + length > start:
            kept = set_cell_size(text, min(length, end - column))
            part.append((kept[len(set_cell_size(kept, max(0, start - column))) :], role))
        column += length
    return part


def padded(lines: list[Line], height: int) -> list[Line]:
    """The lines, cut or filled with empty ones to exactly `height`."""
    return (lines + [[]] * height)[:height]


def shortened(lines: list[Line], width: int, height: int) -> list[Line]:
    """At most `height` lines, ending in an ellipsis if any are left out."""
    if len(lines) <= height:
        return lines
    return [*lines[: height - 1], clip([*lines[height - 1], (" …", "dim")], width)]


def spread(left: Line, right: Line, width: int) -> Line:
    """A line with one part at each edge. The left part is cut short if both do not fit."""
    if not right:
        return fit(left, width)
    return [*fit(left, width - width_of(right) - 1), (" ", ""), *right]


def spread_or_wrapped(left: Line, right: Line, width: int) -> list[Line]:
    """A line with one part at each edge, or several lines if both parts do not fit on one."""
    if width_of(left) + width_of(right) < width:
        return [spread(left, right, width)]
    return wrap([*left, (" ", ""), *right], width)


def abreast(left: list[Line], left_width: int, right: list[Line], gap: str = "") -> list[Line]:
    """Two blocks of lines side by side."""
    return [[*fit(one, left_width), (gap, ""), *other] for one, other in zip_longest(left, right, fillvalue=[("", "")])]


def joined(parts: Iterable[Line], gap: Span, width: int) -> Line:
    """A line of as many whole parts as fit, with `gap` between them."""
    line: Line = []
    for part in parts:
        longer = [*line, gap, *part] if line else part
        if width_of(longer) > width:
            break
        line = longer
    return line


def most_important(ranked_parts: list[tuple[int, Line]], gap: Span, width: int) -> Line:
    """A line of the parts in order. Parts are dropped until it fits, starting with the last of the highest rank."""
    parts = [(rank, part) for rank, part in ranked_parts if part]
    while len(parts) > 1 and sum(width_of([gap, *part]) for _, part in parts) - len(gap[0]) > width:
        parts.remove(max(reversed(parts), key=lambda ranked: ranked[0]))
    return [span for _, part in parts for span in (gap, *part)][1:]


def tinted(line: Line, role: str) -> Line:
    return [(text, f"{own} {role}") for text, own in line]


def wrap(line: Line | str, width: int, indent: int = 0, role: str = "") -> list[Line]:
    """Break between words, and indent every line."""
    room = max(1, width - indent)
    lines: list[Line] = [[]]
    used, space = 0, ""
    spans = [(line, role)] if isinstance(line, str) else line
    for text, style in spans:
        for word in _WORDS.findall(text):
            if word.isspace():
                space = word
                continue
            sticks = used and not space and used + cells(word) <= room + 1  # punctuation after a key stays with it
            if used and used + len(space) + cells(word) > room and not sticks:
                lines.append([])
                used = 0
            while cells(word) > room:  # a word longer than a line is broken
                head = set_cell_size(word, room).rstrip() or word[0]
                lines[-1:] = [[(head, style)], []]
                word = word[len(head) :]
            if used:
                lines[-1].append((space, "" if "key" in style else style))
                used += len(space)
            lines[-1].append((word, style))
            used += cells(word)
            space = ""
    return [[(" " * indent, ""), *wrapped] for wrapped in lines]


def bar(fraction: float, width: int, role: str) -> Line:
    fraction = max(0.0, min(1.0, fraction))
    whole, half = divmod(round(fraction * width * 2), 2)  # it is drawn in half cells
    return [("━" * whole + "╸" * half, f"{role} strong"), ("·" * (width - whole - half), "faint")]


def framed(lines: list[Line], width: int, height: int, title: Line, corner: Line, foot: Line, role: str) -> list[Line]:
    """A box of exactly this size. `corner` goes at the top right and `foot` at the bottom left, if they fit."""
    heavy = role != "frame"  # so that focus shows without colour
    top_left, top_right, low_left, low_right, across, down = "┏┓┗┛━┃" if heavy else "╭╮╰╯─│"
    inner = width - 2

    def edge(start: str, left: Line, right: Line, end: str) -> Line:
        if left:
            left = [(" ", ""), *clip(left, inner - 2), (" ", "")]
        right_fits = width_of(left) + width_of(right) + 3 <= inner
        right = [(" ", ""), *right, (" ", "")] if right and right_fits else []
        between = across * (inner - width_of(left) - width_of(right))
        return [(start, role), *left, (between, role), *right, (end, role)]

    if height == 1:  # folded into a rule
        return [edge(across, title, corner, across)]
    body = [[(down, role), *fit(line, inner), (down, role)] for line in padded(lines, height - 2)]
    return [edge(top_left, title, corner, top_right), *body, edge(low_left, foot, [], low_right)]


_FIGURE: Final = re.compile(r"(?P<sign>[-+$BS]*)(?P<whole>[0-9,]+)(?P<decimals>\.[0-9]+)?(?P<unit>%?)")
_THOUSANDS: Final = "kMBT"


def label_cell(text: str, width: int) -> str:
    """Text at the left of a column, with a space after it even if it is too long."""
    return text + " " * max(1, width - cells(text))


def figure_cell(text: str, width: int) -> str:
    """A figure at the right of a column, with a space before it."""
    return figure_within(text, width - 1).rjust(width)


def figure_within(text: str, width: int) -> str:
    """A figure in at most `width` cells. It gives up its commas, then its decimals, and then counts in thousands."""
    if len(text) <= width:
        return text
    return next((form for form in _shorter_forms(text) if len(form) <= width), "…"[: max(0, width)])


def _shorter_forms(text: str) -> Iterator[str]:
    figure = _FIGURE.fullmatch(text)
    if figure is None:
        return
    sign, whole, decimals, unit = figure.groups("")
    whole = whole.replace(",", "")
    for length in range(len(decimals), -1, -1):
        yield f"{sign}{whole}{decimals[:length].rstrip('.')}{unit}"
    for power, letter in enumerate(_THOUSANDS, 1):
        if (count := int(whole) / 1_000**power) >= 0.95:
            yield from (f"{sign}{count:.{places}f}{letter}{unit}" for places in (1, 0))
