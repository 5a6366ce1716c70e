"""A chart as plain data, and its axes. The screen paints one in braille, and a report as SVG."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Final, Literal, NamedTuple, TypeAlias

from floor.basics.prices import DOLLAR, PENNY, format_price, format_whole_dollars
from floor.basics.times import HOUR, MIDNIGHT, MINUTE, SECOND, day_number, format_clock
from floor.basics.volatility import POINT

Point: TypeAlias = tuple[float, float]
Unit: TypeAlias = Literal["money", "price", "volatility", "time"]
"""What an axis measures. Money and prices are in price units, and volatility is in hundredths of a point."""

_FINEST_STEP: Final = {"money": DOLLAR, "price": PENNY, "volatility": POINT // 10}
_TIME_STEPS: Final = (
    *(seconds * SECOND for seconds in (1, 2, 5, 10, 15, 30)),
    *(minutes * MINUTE for minutes in (1, 2, 5, 10, 15, 30)),
    *(hours * HOUR for hours in (1, 2, 4, 24)),
)


class Curve(NamedTuple):
    """A line through points, from left to right. Its role is a theme's name for a colour."""

    points: Sequence[Point]
    role: str = "accent"
    label: str = ""
    dotted: bool = False
    role_below_zero: str = ""


class Marker(NamedTuple):
    """A symbol, or a few characters, at a point. Markers with the same label share an entry in the legend."""

    x: float
    y: float
    symbol: str
    role: str = ""
    label: str = ""


class Upright(NamedTuple):
    """A vertical line, whose label goes on the horizontal axis."""

    x: float
    label: str = ""
    role: str = "faint"


class Chart(NamedTuple):
    """What to draw. Where two things fall on one place, a marker covers a curve, and the earlier covers the later."""

    x_unit: Unit
    y_unit: Unit
    curves: Sequence[Curve]
    markers: Sequence[Marker] = ()
    uprights: Sequence[Upright] = ()
    y_range: tuple[float, float] | None = None
    """The values to show, if not all of them. Whatever lies outside is left out."""

    @property
    def points(self) -> list[Point]:
        return [point for curve in self.curves for point in curve.points] + [(m.x, m.y) for m in self.markers]

    @property
    def labelled_markers(self) -> list[Marker]:
        """The first marker with each label, for a legend."""
        first: dict[str, Marker] = {}
        for marker in self.markers:
            first.setdefault(marker.label, marker)
        return [marker for label, marker in first.items() if label]

    def axes(self) -> tuple["Axis", "Axis"]:
        """The horizontal and the vertical axis of a chart that has at least one point. Money always shows its zero."""
        xs, ys = zip(*self.points, strict=True)
        low, high = self.y_range or (min(ys), max(ys))
        if self.y_unit == "money":
            low, high = min(low, 0), max(high, 0)
        across = TimeAxis(xs) if self.x_unit == "time" else Axis(self.x_unit, min(xs), max(xs))
        return across, Axis.around(self.y_unit, low, high)


class Axis:
    """Places values between two ends, and chooses round ones to label."""

    def __init__(self, unit: Unit, low: float, high: float) -> None:
        self.unit, self.low, self.high = unit, low, high

    @classmethod
    def around(cls, unit: Unit, low: float, high: float) -> "Axis":
        """An axis whose ends are round numbers, so that it stays still while the values change a little."""
        step = next(step for step in _round_steps(unit) if 16 * step >= high - low)
        low, high = low // step * step, math.ceil(high / step) * step
        return cls(unit, low, high) if low < high else cls(unit, low - step, high + step)

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        return (value - self.low) / (self.high - self.low) if self.high > self.low else 0.0

    def breaks(self) -> list[Upright]:
        """The places where the axis leaves something out."""
        return []

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Up to `most` round values with their labels, or the two ends if too few round values fit."""
        step = next(step for step in _round_steps(self.unit) if step * max(1, most) > self.high - self.low)
        values: list[float] = [*_multiples(step, self.low, self.high)]
        if len(values) < 2 or most <= 2:
            values = [self.low, *([0] if self.low < 0 < self.high else []), self.high]
        return [(value, self._label(value, values)) for value in values]

    def _label(self, value: float, among: list[float]) -> str:
        if self.unit == "money":
            return format_whole_dollars(round(value), signed=True)
        if self.unit == "volatility":
            return f"{value / POINT:.{1 if any(other % POINT for other in among) else 0}f}%"
        price = format_price(round(value / PENNY) * PENNY)
        return price if any(other % DOLLAR for other in among) else price.removesuffix(".00")


class TimeAxis(Axis):
    """An axis of the market's time, without the nights between its days."""

    def __init__(self, times: Iterable[float]) -> None:
        in_order = sorted(times)
        super().__init__("time", in_order[0], in_order[-1])
        ends = {time // MIDNIGHT: time for time in in_order}
        starts = {time // MIDNIGHT: time for time in reversed(in_order)}
        self._days = [(starts[day], end) for day, end in ends.items()]
        self._length = sum(end - start for start, end in self._days)

    def share(self, value: float) -> float:
        if not (self._length and self.low <= value <= self.high):
            return super().share(value) if value >= self.low else -1.0
        return sum(min(value, end) - start for start, end in self._days if start < value) / self._length

    def breaks(self) -> list[Upright]:
        return [Upright(start, f"day {day_number(int(start))}") for start, _ in self._days[1:]]

    def ticks(self, most: int) -> list[tuple[float, str]]:
        step = next((step for step in _TIME_STEPS if step * max(1, most) > self._length), MIDNIGHT)
        times = [time for start, end in self._days for time in _multiples(step, start, end)] or [int(self.low)]
        ticks = [(float(time), format_clock(time)[: 5 if step >= MINUTE else 8]) for time in times]
        return [(self.low, f"day {day_number(int(self.low))}"), *ticks] if len(self._days) > 1 else ticks


def _round_steps(unit: Unit) -> Iterator[int]:
    """1, 2, 5, 10, 20, 50... times a unit's finest step."""
    step = _FINEST_STEP[unit]
    while True:
        yield from (step, 2 * step, 5 * step)
        step *= 10


def _multiples(step: int, low: float, high: float) -> range:
    return range(math.ceil(low / step) * step, int(high // 1) + 1, step)


def thinned(points: Sequence[Point], most: int) -> list[Point]:
    """About `most` of a line's points. It keeps its ends, and the highest and lowest point of each stretch."""
    if len(points) <= most:
        return list(points)
    size = math.ceil(2 * len(points) / most)
    kept = {0, len(points) - 1}
    for start in range(0, len(points), size):
        stretch = sorted(range(start, min(start + size, len(points))), key=lambda index: points[index][1])
        kept |= {stretch[0], stretch[-1]}
    return [points[index] for index in sorted(kept)]
