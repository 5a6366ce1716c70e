"""The `Volatility` panel: each expiry's smile, where you set your own curve, and volatility through the day."""

import datetime
from typing import Final

from floor.analysis.reports.pictures import day_and_month, smile_chart, volatility_chart
from floor.analysis.valuation.smiles import Smile
from floor.basics.errors import InputError
from floor.basics.volatility import LEAST_LEVEL, MOST_LEVEL, MOST_SKEW, POINT, Volatility, format_points
from floor.exchange.language.statements import SetVolatility
from floor.simulation.seats.picture_words import percent, volatility_reading
from floor.simulation.seats.readings import Reading
from screens.text import Line, abreast, fit, most_important, padded, wrap
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box, Memo
from screens.workspace.widgets.picture_panel import PicturePanel
from screens.workspace.widgets.plot import legend, plot

_LEAST_WIDTH: Final = 34
_ROOMY_WIDTH: Final = 52
_LEAST_HEIGHT: Final = 7
_ROOMY_HEIGHT: Final = 12
_STEP_WITHOUT_MARKS: Final = POINT // 2
_STEERING: Final = {"tick-up": (1, 0), "tick-down": (-1, 0), "bigger": (0, 1), "smaller": (0, -1)}
"""The steps of level and of skew that each action adds to the chosen expiry."""


class VolatilityPanel(PicturePanel):
    name = "volatility"

    def __init__(self, state: ScreenState) -> None:
        super().__init__(state)
        self._picked: tuple[datetime.date | None, datetime.date] | None = None  # the ladder's expiry, and the chosen
        self._size = (0, 0)
        self._shown: dict[datetime.date, Box] = {}
        self._legend: Line = []
        self._expiries = Memo(self._listed_expiries)
        self._painted = Memo(self._paint)

    def _listed_expiries(self) -> dict[str, list[datetime.date]]:
        pictures = self.view.pictures
        return {symbol: days for symbol in pictures.underlyings if (days := pictures.expiries(symbol))}

    @property
    def _by_underlying(self) -> dict[str, list[datetime.date]]:
        return self._expiries.given(self.view.books.listing_version)

    def choices(self) -> list[str]:
        return list(self._by_underlying)

    @property
    def is_empty(self) -> bool:
        return not self._by_underlying

    @property
    def _ladders_expiry(self) -> datetime.date | None:
        return option.expiry if (option := self.state.active_option) else None

    @property
    def _expiry(self) -> datetime.date:
        """The expiry that the keys act on: the one chosen here, or else the active ladder's, or else the first."""
        listed, ladders = self._by_underlying[self.symbol], self._ladders_expiry
        wanted = self._picked[1] if self._picked and self._picked[0] == ladders else ladders
        return wanted if wanted and wanted in listed else listed[0]

    def _smile(self) -> Smile | None:
        return None if self.is_empty else self.view.pictures.smile(self.symbol, self._expiry)

    def heading(self) -> Line:
        return [("Volatility", "strong"), ("" if self.is_empty else f" {self.symbol}", "dim")]

    def foot(self, width: int) -> Line:
        if self.is_empty:
            return []
        keys = [("left right", "expiry")] if len(self._by_underlying[self.symbol]) > 1 else []
        if not self.view.rights.has_customers:
            keys = [("tick-down tick-up", "yours"), *keys, ("smaller bigger", "skew"), ("recentre", "match the market")]
        return self.keys_or_legend(width, self._legend, *keys)

    def lines(self, width: int, height: int) -> list[Line]:
        moment, self._size = self.pacer.moment(), (width, height)
        if self.is_empty:
            return wrap("No options are listed.", width - 1, indent=1, role="dim")
        return self._painted.given(moment, self.symbol, self._expiry, self.view.own.curve, self._size, self.focused)

    def _paint(self) -> list[Line]:
        width, height = self._size
        listed = self._by_underlying[self.symbol]
        has_history = bool(self.view.world.implied(self.symbol))
        smiles, history = _places(width, height, len(listed), has_history=has_history)
        first = listed.index(self._expiry) // len(smiles) * len(smiles)
        self._shown = dict(zip(listed[min(first, len(listed) - len(smiles)) :], smiles, strict=False))
        self._legend = []
        tiles = [(box, self._smile_tile(day, box, listed)) for day, box in self._shown.items()]
        tiles += [(history, self._history_tile(history))] if history else []
        lines: list[Line] = [[] for _ in range(height)]
        for box, tile in sorted(tiles, key=lambda placed: placed[0].x):
            rows = slice(box.y, box.y + box.height)
            lines[rows] = abreast(lines[rows], box.x, padded(tile, box.height))
        return lines

    def _smile_tile(self, day: datetime.date, box: Box, listed: list[datetime.date]) -> list[Line]:
        smile = self.view.pictures.smile(self.symbol, day)
        is_chosen = day == self._expiry and self.focused
        name: Line = [("▸" if is_chosen else " ", "accent"), (day_and_month(day), "heading" if is_chosen else "strong")]
        if smile is None:
            return [name, *wrap(f"{self.symbol} has no price yet.", box.width - 1, indent=1, role="dim")]
        parts = [(0, name)]
        if smile.market:
            parts.append((1, [("market " if box.width >= _LEAST_WIDTH else "", "dim"), (percent(smile.market), "")]))
        if smile.own:
            parts.append((0, [("yours ", "dim"), (percent(smile.own.level), "mine")]))
            parts.append((2, [("skew ", "dim"), (format_points(smile.own.skew), "mine")] if smile.own.skew else []))
        if len(self._shown) < len(listed):
            parts.append((3, [(f"{listed.index(day) + 1} of {len(listed)}", "dim")]))
        chart = smile_chart(smile)
        self._legend = max(self._legend, legend(chart, self._size[0] - 2), key=len)
        picture = plot(chart, box.width - 2, box.height - 1)
        if not chart.points:
            picture = wrap("No price here implies a volatility.", box.width - 1, indent=1, role="dim")
        return [most_important(parts, ("  " if box.width >= _LEAST_WIDTH else " ", ""), box.width), *picture]

    def _history_tile(self, box: Box) -> list[Line]:
        world, symbol = self.view.world, self.symbol
        parts: list[tuple[int, Line]] = [
            (0, [(" ──", "accent"), (" implied ", "dim"), (percent(world.implied(symbol)), "")])
        ]
        if realised := world.realised(symbol) if world.is_timed else None:
            words = " realised lately " if box.width >= _ROOMY_WIDTH else " realised "
            parts.append((1, [("···", "warn"), (words, "dim"), (percent(realised.lately), "")]))
            parts.append((2, [("so far ", "dim"), (percent(realised.so_far), "")]))
        chart = volatility_chart(self.view.pictures.history(symbol))
        return [
            fit(most_important(parts, ("  " if box.width >= _ROOMY_WIDTH else " ", ""), box.width), box.width),
            *plot(chart, box.width - 1, box.height - 1),
        ]

    def act(self, action: str) -> bool:
        if self.is_empty:
            return False
        if action in ("left", "up", "right", "down"):
            listed = self._by_underlying[self.symbol]
            step = -1 if action in ("left", "up") else 1
            self._picked = self._ladders_expiry, listed[(listed.index(self._expiry) + step) % len(listed)]
        elif action in _STEERING or action == "recentre":
            self._steer(action)
        elif action == "select":
            self.next_underlying()
        else:
            return False
        return True

    def _steer(self, action: str) -> None:
        """Move the chosen expiry's volatility by a step, or set it to the market's."""
        smile, both = self._smile(), self.view.own.volatility
        if smile is None or not (level := smile.own.level if smile.own else smile.market):
            raise InputError("there is no volatility to start from", "Type one, such as volatility 30.")
        if action == "recentre":
            level, skew = smile.market or level, both.market.skew if both else 0
        else:
            step, (levels, skews) = both.step if both else _STEP_WITHOUT_MARKS, _STEERING[action]
            level = (round(level / step) + levels) * step if levels else level
            skew = (smile.own.skew if smile.own else 0) + skews * step
        wanted = Volatility(max(LEAST_LEVEL, min(MOST_LEVEL, level)), max(-MOST_SKEW, min(MOST_SKEW, skew)))
        symbol, day = smile.expiry
        if self.state.send(SetVolatility(wanted, day.isoformat(), symbol)) and (after := self._smile()) and after.own:
            own = f"{percent(after.own.level)}, with a skew of {format_points(after.own.skew)}"
            self.state.tell(f"Your volatility for {day_and_month(day)} is {own}.", "good")

    def click(self, x: int, y: int) -> None:
        for day, box in self._shown.items():
            if 0 <= x - box.x < box.width and 0 <= y - box.y < box.height:
                self._picked = self._ladders_expiry, day

    def reading(self) -> Reading:
        return volatility_reading(self.view, self.symbol, self._smile())


def _places(width: int, height: int, expiries: int, *, has_history: bool) -> tuple[list[Box], Box | None]:
    """Boxes for as many smiles as can be read, and one for the day's history, unless there is room for just one."""
    wanted = expiries + has_history
    columns, rows = min(wanted, max(1, width // _ROOMY_WIDTH)), max(1, height // _ROOMY_HEIGHT)
    if columns * rows == 1 and wanted > 1:
        columns, rows = (2, 1) if width >= 2 * _LEAST_WIDTH else (1, 2) if height >= 2 * _LEAST_HEIGHT else (1, 1)
    rows = min(rows, -(-wanted // columns))
    if wanted <= 4 and min(columns, rows) == 1 and columns > 2 and height >= 2 * _ROOMY_HEIGHT:
        columns, rows = 2, 2  # squarer charts
    xs, ys = ([size * part // parts for part in range(parts + 1)] for size, parts in ((width, columns), (height, rows)))
    boxes = [Box(xs[x], ys[y], xs[x + 1] - xs[x], ys[y + 1] - ys[y]) for y in range(rows) for x in range(columns)]
    if not has_history or len(boxes) == 1:
        return boxes[:expiries], None
    smiles = boxes[: min(expiries, len(boxes) - 1)]
    rest = boxes[len(smiles)]
    return smiles, rest._replace(width=width - rest.x)
