"""Cells of a table that never touch their neighbours, however long their contents."""

import re
from collections.abc import Iterator
from typing import Final

from screens.text import cells

_FIGURE: Final = re.compile(r"(?P<sign>[-+$]*)(?P<whole>[0-9,]+)(?P<decimals>\.[0-9]+)?(?P<unit>%?)")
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
