"""The part of a seat's view that the risk graph and the smiles are drawn from."""

import datetime

from floor.analysis.reports.pictures import Sample
from floor.analysis.ticket.review import Review
from floor.analysis.valuation.curves import options_by_expiry
from floor.analysis.valuation.exposure import underlyings_of
from floor.analysis.valuation.marks import Marks
from floor.analysis.valuation.scenarios import Scenarios
from floor.analysis.valuation.smiles import Smile, smile
from floor.basics.errors import unknown
from floor.simulation.seats.own_view import OwnView
from floor.simulation.seats.viewpoint import ViewPart, Viewpoint


class PicturesView(ViewPart):
    """The member's risk and the market's volatility. It uses only their own account and public prices."""

    def __init__(self, viewpoint: Viewpoint, own: OwnView) -> None:
        super().__init__(viewpoint)
        self._own = own

    @property
    def _marks(self) -> Marks:
        return self._at.market.state.positions.marks

    @property
    def underlyings(self) -> list[str]:
        return underlyings_of(self._at.exchange)

    def underlying(self, typed: str) -> str:
        """The underlying that someone has typed. May raise InputError."""
        if typed.upper() not in self.underlyings:
            raise unknown("underlying", typed.upper(), self.underlyings)
        return typed.upper()

    @property
    def held_underlyings(self) -> list[str]:
        """The underlyings in which the member has an open position."""
        named = self._at.exchange.register.series_named
        held = self._at.market.state.positions.open_positions(self._at.member or "")
        return sorted({named(name).underlying for name in held})

    def scenarios(self, symbol: str) -> Scenarios:
        return Scenarios(self._at.exchange, self._marks, self._own.account, symbol)

    def with_order(self, reviewed: Review) -> Scenarios | None:
        """The position as it would be if a draft traded whole. None if it is unfinished, or would be a customer's."""
        symbols = {part.series.underlying for part in reviewed.parts}
        if reviewed.cost is None or len(symbols) != 1 or self._at.rights.has_customers:
            return None
        position = self.scenarios(symbols.pop())
        position.add_order(self._at.exchange, self._marks, reviewed.parts, reviewed.cost)
        return position

    def expiries(self, symbol: str) -> list[datetime.date]:
        return list(options_by_expiry(self._at.exchange, symbol))

    def smile(self, symbol: str, expiry: datetime.date) -> Smile | None:
        """The smile of one of `expiries`, or None while the underlying has no price."""
        exchange, is_own = self._at.exchange, not self._at.rights.has_customers
        held = self._at.market.state.positions.open_positions(self._at.member or "") if is_own else {}
        return smile(exchange, self._marks, options_by_expiry(exchange, symbol)[expiry], self._own.curve, held)

    def history(self, symbol: str) -> list[Sample]:
        """An underlying's implied and realised volatility since it was first marked, at even intervals."""
        trail = self._at.market.state.bulletin.trails.get(symbol)
        return list(trail.volatilities.samples) if trail else []
