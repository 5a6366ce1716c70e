"""Where each panel goes at a given size of terminal.

A seat's arrangement gives every panel a fixed place. An idle panel lends its spare rows to a picture beside it, and a
panel that is called up covers others. Neither moves the top of a panel that has rows, so nothing jumps under a click.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise, takewhile
from operator import add
from typing import Final

from floor.simulation.seats.role_screen import Arrangement, Column
from screens.workspace.widgets.drawable import Box

SMALLEST: Final = (72, 20)
ONE_LINE: Final = 1
"""The height of a panel that is folded into a rule with its title."""
IDLE_HEIGHT: Final = 3

_MEDIUM: Final = (110, 20)
_LARGE: Final = (176, 34)
"""The least room for panels at which each arrangement is used."""
_LADDER_WIDTH: Final = 25
_WIDEST_SMALL_SIDE: Final = 52
_COLUMN_SHARES: Final = {2: (17, 13), 3: (41, 33, 26)}
_LEAST_PICTURE: Final = 6
_OPEN_FORM: Final = 7
_OPEN_PANEL: Final = 9
_GUEST_HEIGHT: Final = 12
_MOST_SQUEEZE: Final = 0.85
"""A column leaves a panel out rather than give each less than this share of the rows that it asks for."""
_NEVER_COVERED: Final = ("ladder", "timers", "violations")
_IN_PLACE_OF: Final = {"risk": "volatility"}
"""Where there is room for only one of the two, the smile is shown until there is a position to draw."""
_NEVER_STRETCHED: Final = ("timers", "violations", "score")
_LEFT_OUT_FIRST: Final = (
    "score", "volatility", "risk", "chart", "tape", "strategies", "news", "positions", "blotter", "chain", "inbox",
    "complex",
)  # fmt: skip


@dataclass(frozen=True)
class Needs:
    """What decides the layout, apart from the size."""

    arrangement: Arrangement
    absent: frozenset[str]
    """The panels of the arrangement that this market has no use for."""
    focus: str
    ladders: int
    gauges: int
    """How many lines the gauges take."""
    narration: int
    advice: int
    """How many lines are always kept for the advice."""
    idle: frozenset[str]
    """The panels that have had nothing to show for a while."""
    borrowers: frozenset[str]
    """The panels that may use the spare rows of idle ones, because they have no row to keep still."""
    pointed_at: str = ""
    zoomed: str = ""
    beside_zoom: tuple[str, ...] = ()
    """The urgent panels that stay in view above a zoomed one."""


def arrange(screen: Box, needs: Needs) -> dict[str, Box]:
    """The box of each panel, by name. The ladders are `ladder-0`, `ladder-1`…"""
    boxes = {"status": Box(0, 0, screen.width, 1), "footer": Box(0, screen.height - 1, screen.width, 1)}
    if needs.gauges:
        boxes["gauges"] = Box(0, 1, screen.width, needs.gauges)
    if needs.narration:
        usual = 2 if screen.width >= _MEDIUM[0] else 3  # so that the panels do not jump with each sentence
        most = min(screen.height - 17, screen.height // 3)  # what is longer scrolls
        boxes["narration"] = Box(0, 1 + needs.gauges, screen.width, 2 + min(max(usual, needs.narration), most))
    body = room_for_panels(screen, boxes)
    body = body._replace(height=body.height - (needs.advice - 1))
    boxes |= _zoomed(body, needs) if needs.zoomed else _in_columns(body, needs)
    if ladders := boxes.pop("ladder", None):
        count = max(1, min(needs.ladders, ladders.width // _LADDER_WIDTH))
        boxes |= {f"ladder-{slot}": box for slot, box in enumerate(_abreast(ladders, (1,) * count))}
    return boxes


def room_for_panels(screen: Box, boxes: dict[str, Box]) -> Box:
    top = 1 + sum(boxes[name].height for name in ("gauges", "narration") if name in boxes)
    return Box(0, top, screen.width, screen.height - top - 2)


def _zoomed(body: Box, needs: Needs) -> dict[str, Box]:
    height = IDLE_HEIGHT if body.height < _MEDIUM[1] else IDLE_HEIGHT + 2
    urgent = needs.beside_zoom
    strip = _abreast(body._replace(height=height), (1,) * len(urgent))
    rest = body._replace(y=body.y + height, height=body.height - height)
    return dict(zip(urgent, strip, strict=True)) | {needs.zoomed: rest}


def _in_columns(body: Box, needs: Needs) -> dict[str, Box]:
    columns, areas = _columns(body, needs.arrangement)
    heights = [_usual_heights(column, area.height, needs) for column, area in zip(columns, areas, strict=True)]
    has_no_risk = "risk" in needs.idle and needs.focus != "risk"
    if (has_no_risk or needs.focus == "volatility") and not any("volatility" in column for column in heights):
        heights = [{_IN_PLACE_OF.get(name, name): rows for name, rows in column.items()} for column in heights]
    if not any(needs.focus in column for column in heights):
        has_room = (column for column in heights if _rows_to_cover(column) >= _LEAST_PICTURE)
        _make_room_for_the_focus(next(has_room, heights[-1]), needs.focus)
    elif needs.focus not in needs.idle:
        for column in heights:
            _open_downwards(column, needs.focus, _OPEN_FORM if needs.focus == "complex" else _OPEN_PANEL, needs)
    boxes = {}
    for column, area in zip(heights, areas, strict=True):
        if "complex" not in needs.idle:
            _open_downwards(column, "complex", _OPEN_FORM, needs)
        _lend_spare_rows(column, needs)
        for (name, height), y in zip(column.items(), accumulate(column.values(), initial=area.y), strict=False):
            boxes[name] = area._replace(y=y, height=height)
    return boxes


def _columns(body: Box, arrangement: Arrangement) -> tuple[tuple[Column, ...], list[Box]]:
    """The columns for this much room, and the area of each."""
    for (width, height), columns in ((_LARGE, arrangement.large), (_MEDIUM, arrangement.medium)):
        if body.width >= width and body.height >= height:
            return columns, _abreast(body, _COLUMN_SHARES[len(columns)])
    ladders = max(_LADDER_WIDTH + 3, min(body.width - _WIDEST_SMALL_SIDE, body.width // 2))
    return ({"ladder": 1 + IDLE_HEIGHT}, arrangement.small), _abreast(body, (ladders, body.width - ladders))


def _usual_heights(column: Column, room: int, needs: Needs) -> Column:
    """Each panel's height while all are busy, in proportion to what the arrangement asks for."""
    asked = {name: rows for name, rows in column.items() if name not in needs.absent}
    if needs.pointed_at != "ladder" and asked.get(needs.pointed_at, 0) > ONE_LINE:
        asked[needs.pointed_at] += IDLE_HEIGHT
    for name in _LEFT_OUT_FIRST:
        if name != needs.pointed_at and _MOST_SQUEEZE * sum(asked.values()) > room:
            asked.pop(name, None)
    framed = [name for name, rows in asked.items() if rows > ONE_LINE]
    spare = room - (len(asked) - len(framed)) - IDLE_HEIGHT * len(framed)
    wanted = [asked[name] - IDLE_HEIGHT for name in framed]
    stretched = [0 if name in _NEVER_STRETCHED else asked[name] for name in framed]
    if spare > sum(wanted):
        shares = list(map(add, wanted, _shared_out(spare - sum(wanted), stretched)))
    else:
        shares = _shared_out(spare, wanted)
    return asked | {name: IDLE_HEIGHT + share for name, share in zip(framed, shares, strict=True)}


def _rows_to_cover(column: Column) -> int:
    return sum(column[name] for name in takewhile(lambda name: name not in _NEVER_COVERED, reversed(column)))


def _make_room_for_the_focus(column: Column, focus: str) -> None:
    """Put a panel that has no place at the foot of a column, over as many panels as it needs."""
    height = 0
    while height < _GUEST_HEIGHT and (last := next(reversed(column))) not in _NEVER_COVERED:
        height += column.pop(last)
    for name in reversed(column):  # on a short screen, Timers and Violations give up what they can
        if name != "ladder" and (taken := min(column[name] - IDLE_HEIGHT, _OPEN_PANEL - height)) > 0:
            column[name] -= taken
            height += taken
    column[focus] = height


def _open_downwards(column: Column, name: str, height: int, needs: Needs) -> None:
    """Let a panel grow over those beneath it. A picture gives up only the rows that are needed, if it can."""
    names = list(column)
    for below in names[names.index(name) + 1 :] if name in column and name != "ladder" else ():
        lacking = height - column[name]
        if lacking <= 0 or below in (*_NEVER_COVERED, needs.focus) or column[below] == ONE_LINE:
            return
        if below in needs.borrowers and column[below] - lacking >= _LEAST_PICTURE:
            column[name], column[below] = height, column[below] - lacking
        else:
            column[name] += column.pop(below)


def _lend_spare_rows(column: Column, needs: Needs) -> None:
    """Shrink each idle panel whose rows a borrower can take without passing a panel that is in use."""
    for can_move, group in groupby(list(column), key=lambda name: name in needs.idle or name in needs.borrowers):
        run = list(group)
        borrowers = [name for name in run if name not in needs.idle]
        if can_move and borrowers:
            lent = {name: max(0, column[name] - IDLE_HEIGHT) for name in run if name in needs.idle}
            for name, rows in lent.items():
                column[name] -= rows
            for name, rows in zip(borrowers, _shared_out(sum(lent.values()), [1] * len(borrowers)), strict=True):
                column[name] += rows


def _abreast(box: Box, weights: tuple[int, ...]) -> list[Box]:
    widths = _shared_out(box.width, weights)
    return [box._replace(x=x, width=w) for x, w in zip(accumulate(widths, initial=box.x), widths, strict=False)]


def _shared_out(total: int, weights: Sequence[int]) -> list[int]:
    """Whole numbers that add up to `total`, in proportion to the weights, or equally if all are 0."""
    weights = weights if any(weights) else [1] * len(weights)
    edges = [round(total * counted / sum(weights)) for counted in accumulate(weights, initial=0)]
    return [after - before for before, after in pairwise(edges)]
