"""Where a seat's view is taken from. Every part of the view shares one `Viewpoint`."""

from collections.abc import Callable
from typing import Any, TypeVar

from floor.analysis.scoring.seat_record import SeatRecord
from floor.basics.orders import Scope
from floor.basics.roles import RoleRights
from floor.exchange.engine.engine import Engine
from floor.exchange.engine.register import Member
from floor.simulation.market.market import Market
from floor.simulation.market.seating import SeatState
from floor.simulation.seats.visibility import Visibility

T = TypeVar("T")


class Viewpoint:
    """One seat in one market. A rewind replaces the market's state, so everything is looked up when it is needed."""

    def __init__(self, market: Market, seat_number: int, scope: Scope, runs_the_market: bool) -> None:
        self.market = market
        self.seat_number = seat_number
        self.scope = scope
        self.runs_the_market = runs_the_market
        self._cached_at = market.changes
        self._cache: dict[str, Any] = {}

    def cached(self, name: str, work_out: Callable[[], T]) -> T:
        """The value of that name, which is worked out again only after the market has changed."""
        if self._cached_at != self.market.changes:
            self._cached_at, self._cache = self.market.changes, {}
        if name not in self._cache:
            self._cache[name] = work_out()
        value: T = self._cache[name]
        return value

    @property
    def exchange(self) -> Engine:
        return self.market.state.exchange

    @property
    def seat(self) -> SeatState:
        return self.market.state.seating.seats[self.seat_number]

    @property
    def member(self) -> str | None:
        if member := self.seat.member:
            return member
        exchange = self.exchange
        return exchange.specialist.name if exchange.specialist else next(iter(exchange.members), None)

    @property
    def membership(self) -> Member | None:
        """The exchange's record of the member, if they have joined."""
        return self.exchange.members.get(self.member or "")

    @property
    def rights(self) -> RoleRights:
        return member.rights if (member := self.membership) else RoleRights()

    @property
    def record(self) -> SeatRecord | None:
        """What the seat's day is scored from. A day without marks has none."""
        return self.market.state.judge.record_of(self.seat.member)

    @property
    def score_is_final(self) -> bool:
        """Whether the seat's day or drill is over, and its score no longer waits for the rivals."""
        return self.seat.is_over(self.market.state.is_over) and not self.market.awaits_rivals

    @property
    def visibility(self) -> Visibility:
        return self.cached(
            "visibility", lambda: Visibility(self.exchange, self.member, self.scope, self.runs_the_market)
        )


class ViewPart:
    """A part of a seat's view that stays valid across a rewind."""

    def __init__(self, viewpoint: Viewpoint) -> None:
        self._at = viewpoint
