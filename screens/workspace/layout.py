"""Where each panel goes at a given size of terminal."""

from dataclasses import dataclass
from typing import Final

from screens.workspace.widgets.drawable import Box

SMALLEST: Final = (72, 20)
GUESTS: Final = ("complex", "blotter", "positions", "strategies")
"""The panels that share one place when there is not room for all of them."""

_ROOMY: Final = (110, 30)
_LEAST_ROOMY_BODY: Final = 20
_LADDER_WIDTH: Final = 25
_SCORE_HEIGHT: Final = 6
_WHOLE_CHAIN: Final = 99
_TWO_ABREAST: Final = 132


@dataclass(frozen=True)
class Needs:
    """What decides the layout, apart from the size."""

    focus: str
    ladders: int
    inbox: bool
    narration: int
    """How many lines the narration takes."""
    chain: bool
    chart: bool
    complex: bool
    gauges: int
    """How many lines the gauges take."""
    news: bool
    score: bool
    takes_views: bool = False
    """Whether the news, the positions and the complex book come before the rules' clocks."""
    advice: int = 1
    """How many lines are kept for the advice. Any more that it takes lie over the panels."""


def arrange(screen: Box, needs: Needs) -> dict[str, Box]:
    """The box of each panel, by name. The ladders are `ladder-0`, `ladder-1`…"""
    boxes = {"status": Box(0, 0, screen.width, 1), "footer": Box(0, screen.height - 1, screen.width, 1)}
    if needs.gauges:
        boxes["gauges"] = Box(0, 1, screen.width, needs.gauges)
    if needs.narration:
        usual = 2 if screen.width >= _ROOMY[0] else 3  # so that the panels do not jump with each sentence
        most = min(screen.height - 17, screen.height // 3)  # what is longer scrolls
        boxes["narration"] = Box(0, 1 + needs.gauges, screen.width, 2 + min(max(usual, needs.narration), most))
    body = room_for_panels(screen, boxes)
    body = body._replace(height=body.height - (needs.advice - 1))
    roomy = screen.width >= _ROOMY[0] and screen.height >= _ROOMY[1] and body.height >= _LEAST_ROOMY_BODY
    compact = _compact_for_views if needs.takes_views else _compact
    return boxes | (_roomy(body, needs) if roomy else compact(body, needs))


def room_for_panels(screen: Box, boxes: dict[str, Box]) -> Box:
    top = 1 + sum(boxes[name].height for name in ("gauges", "narration") if name in boxes)
    return Box(0, top, screen.width, screen.height - top - 2)


def _compact(body: Box, needs: Needs) -> dict[str, Box]:
    """The layout of a small screen. The ladder, Timers and Violations stay, and any other panel is one key away."""
    boxes = {}
    side = {"timers": 4, "violations": 5, "tape": 7}
    if needs.inbox:
        side = {"timers": 5, "inbox": 5, "violations": 6, "tape": 5}
    if needs.focus in (*GUESTS, "chain", "news", "score"):
        body, boxes[needs.focus] = _cut_bottom(body, max(5, body.height // 2))
        side = {"timers": 4, "violations": 5}
    elif body.height < 4 * len(side):
        del side["inbox" if needs.focus == "tape" and needs.inbox else "tape"]
    if needs.focus in side:
        side[needs.focus] += 12
    left, right = _cut_left(body, max(28, body.width - 52))
    return boxes | _ladders(left, needs) | _stack(right, side)


def _compact_for_views(body: Box, needs: Needs) -> dict[str, Box]:
    """A small screen for someone who takes views: the ladder, the news, the complex book and the positions."""
    in_the_corner = needs.focus if needs.focus in ("timers", "violations", "tape", "inbox") else None
    corner = in_the_corner or ("strategies" if needs.complex else "tape")
    is_called_up = needs.focus in ("complex", "blotter", "positions", "chain", "score")
    body, strip = _cut_bottom(body, max(5, body.height // 2 if is_called_up else body.height // 3 + 1))
    side = {"news": 1, corner: 1}
    if needs.focus in side:
        side[needs.focus] += 12
    left, right = _cut_left(body, max(28, body.width - 52))
    return {needs.focus if is_called_up else "positions": strip} | _ladders(left, needs) | _stack(right, side)


def _roomy(body: Box, needs: Needs) -> dict[str, Box]:
    main, side = _cut_left(body, body.width - max(41, min(58, body.width * 3 // 11)))
    boxes = _side_column(side, needs)
    strip = max(6, min(10, body.height // 5 + 1))
    usual_guest = "complex" if needs.complex else "blotter"
    guest = needs.focus if needs.focus in GUESTS else usual_guest
    if needs.takes_views:
        main, strips = _strips_for_views(main, strip, needs)
        boxes |= strips
    elif main.width >= _TWO_ABREAST:
        main, bottom = _cut_bottom(main, strip)
        usual_neighbour = "complex" if needs.complex else None
        boxes |= _abreast(bottom, guest if guest in ("complex", "strategies") else usual_neighbour, "positions")
        main, above = _cut_bottom(main, strip)
        boxes |= _abreast(above, "inbox" if needs.inbox else None, "blotter")
    else:
        list_in_use = guest == needs.focus and guest != "complex"
        main, boxes[guest] = _cut_bottom(main, strip + 3 if list_in_use else strip)
        if needs.inbox:
            main, boxes["inbox"] = _cut_bottom(main, strip - 1)
        elif guest != "blotter":
            main, boxes["blotter"] = _cut_bottom(main, strip - 1)
    if not (needs.chain or needs.chart or needs.focus == "chain"):
        return boxes | _ladders(main, needs)
    chain_width = 29 if main.width < _TWO_ABREAST else 37
    if needs.focus == "chain":  # it opens out, to show volatility and greeks
        chain_width = min(main.width - _LADDER_WIDTH, _WHOLE_CHAIN)
    left, ladders = _cut_left(main, chain_width)
    if needs.chart and left.height >= 15:
        left, boxes["chart"] = _cut_bottom(left, 6 if left.height < 26 else 9)
    return boxes | {"chain": left} | _ladders(ladders, needs)


def _strips_for_views(main: Box, height: int, needs: Needs) -> tuple[Box, dict[str, Box]]:
    """The positions above the complex book, and what is left of `main`. The blotter and the ticket are one key away."""
    usual = "strategies" if needs.complex else "blotter"
    guest = needs.focus if needs.focus in ("complex", "blotter", "inbox") else usual
    main, bottom = _cut_bottom(main, height)
    main, above = _cut_bottom(main, height + (4 if needs.focus == "positions" else 1))
    beside = "blotter" if main.width >= _TWO_ABREAST and guest != "blotter" else None
    return main, {"positions": above} | _abreast(bottom, beside, guest)


def _side_column(side: Box, needs: Needs) -> dict[str, Box]:
    boxes, weights = {}, {"timers": 3, "violations": 4, "tape": 4}
    if needs.news:
        weights = {"timers": 3, "violations": 2, "news": 3, "tape": 3}
    if needs.news and needs.takes_views:
        weights = {"timers": 0, "violations": 0, "news": 3, "tape": 1}
    if needs.focus == "score":
        weights["score"] = 0
    elif needs.score:
        side, boxes["score"] = _cut_bottom(side, _SCORE_HEIGHT)
    if needs.news and needs.focus in weights:
        weights[needs.focus] += 14
    return boxes | _stack(side, weights)


def _ladders(box: Box, needs: Needs) -> dict[str, Box]:
    count = max(1, min(needs.ladders, box.width // _LADDER_WIDTH))
    edges = [box.x + box.width * index // count for index in range(count + 1)]
    return {f"ladder-{i}": Box(edges[i], box.y, edges[i + 1] - edges[i], box.height) for i in range(count)}


def _abreast(box: Box, left: str | None, right: str) -> dict[str, Box]:
    if left is None:
        return {right: box}
    return dict(zip((left, right), _cut_left(box, box.width * 9 // 20), strict=True))


def _stack(box: Box, weights: dict[str, int]) -> dict[str, Box]:
    """Stack panels in a box. Each gets a frame and one line, and a share of the rest by weight."""
    least = 3
    spare, whole = box.height - least * len(weights), sum(weights.values())
    boxes, y, counted = {}, box.y, 0
    for name, weight in weights.items():
        height = least + spare * (counted + weight) // whole - spare * counted // whole
        boxes[name] = Box(box.x, y, box.width, height)
        y, counted = y + height, counted + weight
    return boxes


def _cut_left(box: Box, width: int) -> tuple[Box, Box]:
    return box._replace(width=width), box._replace(x=box.x + width, width=box.width - width)


def _cut_bottom(box: Box, height: int) -> tuple[Box, Box]:
    return box._replace(height=box.height - height), box._replace(y=box.y + box.height - height, height=height)
