"""The record of the last night: how each seat stood at the close and at the next opening, and what came between."""

import datetime
from collections.abc import Iterable
from typing import NamedTuple

from floor.analysis.valuation.exposure import exposures
from floor.analysis.valuation.positions import Positions
from floor.basics.events import ClearingEvent, Event
from floor.basics.prices import Price
from floor.exchange.engine.state import ExchangeState


class AtTheBell(NamedTuple):
    """The stocks' midpoints, and each seated member's delta in each stock and their P&L."""

    date: datetime.date
    prices: dict[str, Price]
    deltas: dict[str, dict[str, int]]
    profits: dict[str, int]

    @classmethod
    def now(cls, exchange: ExchangeState, positions: Positions, members: Iterable[str]) -> "AtTheBell":
        prices = {symbol: quote.mid for symbol, quote in exchange.underlyings.items() if quote.mid}
        deltas, profits = {}, {}
        for member in members:
            each = exposures(exchange, positions, member)
            deltas[member] = {symbol: round(exposure.delta) for symbol, exposure in each.items()}
            profits[member] = positions.account(member, exchange).net
        return cls(exchange.date, prices, deltas, profits)


class Night:
    """One night. The market begins a new one at each close."""

    def __init__(self, at_the_close: AtTheBell) -> None:
        self.at_the_close = at_the_close
        self.at_the_opening: AtTheBell | None = None
        self.events: list[ClearingEvent] = []

    def note(self, events: list[Event]) -> None:
        self.events += [event for event in events if isinstance(event, ClearingEvent)]
