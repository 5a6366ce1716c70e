"""Paints a `Chart` as inline SVG for a report's page. Its colours are classes in `page.css`."""

from collections.abc import Iterator
from html import escape
from typing import Final

from floor.analysis.reports.chart import Chart, Curve, thinned

WIDTH: Final = 480
HEIGHT: Final = 250
_TOP: Final = 10
_BOTTOM: Final = HEIGHT - 24
_RIGHT: Final = WIDTH - 12
_LETTER: Final = 7  # the width of a digit, near enough
_MOST_POINTS: Final = 240
_MARKER_SIZE: Final = 8


def to_svg(chart: Chart, title: str) -> str:
    """A chart that has at least one point. All text is escaped."""
    painter = _Painter(chart)
    parts = "".join((*painter.axes(), *map(painter.curve, reversed(chart.curves)), *painter.markers()))
    return f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(title)}">{parts}</svg>'


class _Painter:
    def __init__(self, chart: Chart) -> None:
        self._chart = chart
        self._across, self._up = chart.axes()
        self._ticks_up = self._up.ticks(6)
        self._left = 16 + _LETTER * max(len(label) for _, label in self._ticks_up)

    def _x(self, value: float) -> int:
        return round(self._left + self._across.share(value) * (_RIGHT - self._left))

    def _y(self, value: float) -> float:
        return round(_BOTTOM - self._up.share(value) * (_BOTTOM - _TOP), 1)

    def axes(self) -> Iterator[str]:
        left, across = self._left, self._across
        rules = "".join(f"M{left} {self._y(value):g}H{_RIGHT}" for value, _ in self._ticks_up)
        zero = f"M{left} {self._y(0):g}H{_RIGHT}" if self._chart.y_unit == "money" else ""
        yield f'<path class="rules" d="{rules}"/><path class="dim thin" d="M{left} {_TOP}V{_BOTTOM}H{_RIGHT}{zero}"/>'
        yield from (_text(left - 6, self._y(value), label, "dim end") for value, label in self._ticks_up)

        uprights = [one for one in (*self._chart.uprights, *across.breaks()) if 0 <= across.share(one.x) <= 1]
        for one in uprights:
            yield f'<path class="{escape(one.role)} thin dotted" d="M{self._x(one.x)} {_TOP}V{_BOTTOM}"/>'
        taken: list[tuple[float, float]] = []
        for value, label, role in (*uprights, *((value, label, "dim") for value, label in across.ticks(6))):
            half = _LETTER * len(label) / 2
            x = min(self._x(value), WIDTH - half)
            if label and all(abs(x - other) > half + others_half for other, others_half in taken):
                taken.append((x, half))
                yield f'<path class="dim thin" d="M{self._x(value)} {_BOTTOM}v4"/>{_text(x, _BOTTOM + 14, label, role)}'

    def curve(self, curve: Curve) -> str:
        if not curve.points:
            return ""
        points = " ".join(f"{self._x(x)} {self._y(y):g}" for x, y in thinned(curve.points, _MOST_POINTS))
        return f'<path class="{escape(line_class(curve))}" d="M{points}"/>'

    def markers(self) -> Iterator[str]:
        """Of markers that are alike and would overlap, only the first is drawn. That also bounds the page's size."""
        drawn: dict[tuple[int, float, str], str] = {}
        for x, y, symbol, role, _ in self._chart.markers:
            if self._up.low <= y <= self._up.high:
                place = self._x(x) // _MARKER_SIZE, self._y(y) // (2 * _MARKER_SIZE), symbol
                drawn.setdefault(place, _text(self._x(x), self._y(y), symbol, f"{role} marker"))
        return reversed(drawn.values())


def line_class(curve: Curve) -> str:
    """The classes of a curve. A page has no second colour for losses, since its zero line is plain to see."""
    return ("ink" if curve.role_below_zero else curve.role) + (" dotted" if curve.dotted else "")


def _text(x: float, y: float, words: str, role: str) -> str:
    return f'<text x="{x:g}" y="{y + 4:g}" class="{escape(role)}">{escape(words)}</text>'
