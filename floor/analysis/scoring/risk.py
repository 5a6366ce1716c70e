"""A member's risk against the limits, which apply to each underlying separately."""

from collections.abc import Iterable
from typing import Literal, TypeAlias

from msgspec import Struct

from floor.analysis.valuation.exposure import NetExposure, exposures, underlyings_of
from floor.analysis.valuation.positions import Positions
from floor.basics import house
from floor.basics.settings import Setting
from floor.exchange.engine.exchange import Exchange

LimitName: TypeAlias = Literal["delta", "vega", "position"]
LimitState: TypeAlias = Literal["ok", "near", "over"]


class RiskLimit(Struct, frozen=True):
    """One figure of one underlying, and how far it may go either side of zero."""

    underlying: str
    name: LimitName
    label: str
    """What to call it: "ABC delta", or just "delta" on a floor with one underlying."""
    value: int
    limit: int
    state: LimitState

    @property
    def used(self) -> float:
        """The share of the limit that is in use, which is 1 at the limit."""
        return abs(self.value) / self.limit


class UnderlyingRisk(Struct, frozen=True):
    """A member's risk in one underlying and its options. A venue for stocks has only `position`."""

    delta: RiskLimit | None
    """In shares."""
    vega: RiskLimit | None
    """In dollars, for a point of volatility."""
    position: RiskLimit
    """The position in the one series where it is largest."""
    position_in: str | None

    @property
    def limits(self) -> tuple[RiskLimit, ...]:
        return tuple(limit for limit in (self.delta, self.vega, self.position) if limit)


class Risk(Struct, frozen=True):
    """A member's risk in every underlying, which the gauges show and the score watches.

    It has no totals. Where one figure is wanted, it is that of the underlying which is using most of the limit.
    """

    underlyings: dict[str, UnderlyingRisk]
    """The risk in each underlying, by symbol. There is always at least one."""

    @property
    def delta(self) -> RiskLimit | None:
        return most_used(risk.delta for risk in self.underlyings.values())

    @property
    def vega(self) -> RiskLimit | None:
        return most_used(risk.vega for risk in self.underlyings.values())

    @property
    def position(self) -> RiskLimit:
        return max((risk.position for risk in self.underlyings.values()), key=_used)

    @property
    def position_in(self) -> str | None:
        """The series that `position` is held in."""
        return self.underlyings[self.position.underlying].position_in

    @property
    def most_used_limits(self) -> tuple[RiskLimit, ...]:
        """The most used limit of each kind."""
        return tuple(limit for limit in (self.delta, self.vega, self.position) if limit)

    @property
    def worst(self) -> RiskLimit:
        """The most used limit of any kind."""
        return max(self.most_used_limits, key=_used)

    @property
    def limits(self) -> tuple[RiskLimit, ...]:
        """The limits of each underlying in which there is any risk, by symbol. With no risk, those of the first."""
        each = (risk.limits for _, risk in sorted(self.underlyings.items()))
        in_use = tuple(limit for limits in each if any(one.value for one in limits) for limit in limits)
        return in_use or self.most_used_limits


def most_used(limits: Iterable[RiskLimit | None]) -> RiskLimit | None:
    """The limit that is nearest to being broken, or furthest beyond it."""
    return max(filter(None, limits), key=_used, default=None)


def _used(limit: RiskLimit) -> float:
    return limit.used


def risk_of(exchange: Exchange, positions: Positions, member: str) -> Risk:
    """Measure a member's risk in each underlying as the floor stands now."""
    return risk_in(exposures(exchange, positions, member), exchange)


def risk_in(held: dict[str, NetExposure], exchange: Exchange) -> Risk:
    """Set a member's exposures against the limits."""
    settings, books = exchange.settings, exchange.listing.books
    symbols = list(dict.fromkeys([*held, *underlyings_of(exchange)])) or [""]  # an empty floor has limits too
    has_options = exchange.venue.trades == "options" or any(book.series.right for book in exchange.listing)

    def against(symbol: str, name: LimitName, figure: float, setting: Setting[int]) -> RiskLimit:
        value, limit = round(figure), settings[setting]
        label = f"{symbol} {name}" if len(symbols) > 1 else name
        return RiskLimit(symbol, name, label, value, limit, _state(value, limit, settings[house.LIMIT_WARNING]))

    def one_risk(symbol: str, exposure: NetExposure) -> UnderlyingRisk:
        largest = books.get(exposure.largest_in or symbol) or next(iter(books.values()), None)
        in_shares = largest is not None and largest.series.right is None
        return UnderlyingRisk(
            against(symbol, "delta", exposure.delta, house.DELTA_LIMIT) if has_options else None,
            against(symbol, "vega", exposure.vega, house.VEGA_LIMIT) if has_options else None,
            against(symbol, "position", exposure.largest, house.SHARE_LIMIT if in_shares else house.POSITION_LIMIT),
            exposure.largest_in,
        )

    return Risk({symbol: one_risk(symbol, held.get(symbol, NetExposure())) for symbol in symbols})


def _state(value: int, limit: int, warning_percent: int) -> LimitState:
    if abs(value) > limit:
        return "over"
    return "near" if 100 * abs(value) >= warning_percent * limit else "ok"
