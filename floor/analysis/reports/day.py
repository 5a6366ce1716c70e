"""The record of a day or of several, from which the reports are worked out."""

from collections.abc import Sequence
from typing import TypeVar

from floor.analysis.reports.model import Cell, text
from floor.analysis.valuation.positions import Positions
from floor.basics.events import Event
from floor.basics.times import day_before_time, format_time
from floor.exchange.engine.exchange import Exchange

E = TypeVar("E", bound=Event)


class Day:
    """The exchange, events and positions that reports are made from. `only_for` limits them to one member's view."""

    def __init__(
        self, log: Sequence[Event], exchange: Exchange, positions: Positions, *, only_for: str | None = None
    ) -> None:
        self.log = log
        self.exchange = exchange
        self.positions = positions
        self.members = [only_for] if only_for else list(exchange.members)
        """The members whose accounts may be shown."""
        self.specialists_log = None if only_for else log
        """Every event, from which the specialist's own reports are worked out. None if they may not be shown."""
        self.ever_listed = exchange.register.expired | exchange.register.series
        self._series: dict[str, Cell] = {}

    def events(self, kind: type[E]) -> list[E]:
        return [event for event in self.log if isinstance(event, kind)]

    def series(self, name: str) -> Cell:
        """A series, shown by its shortest name."""
        if name not in self._series:
            self._series[name] = Cell(name, self.exchange.listing.short_name(name))
        return self._series[name]

    def moment(self, time: int) -> Cell:
        """A time, with its day if there have been several."""
        return text(day_before_time(time, self.exchange.now) + format_time(time))
