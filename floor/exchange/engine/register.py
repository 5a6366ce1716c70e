"""What a market keeps from day to day: its calendar, its instruments, its members and what they hold."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from floor.basics.events import Trade
from floor.basics.orders import Top
from floor.basics.prices import Price
from floor.basics.roles import Role, RoleRights
from floor.basics.series import Series, stock
from floor.basics.times import DEFAULT_DATE


@dataclass(eq=False, slots=True)
class Member:
    """A member of the exchange. Their orders and quotes point to this."""

    name: str
    role: Role
    rights: RoleRights
    group: str  # affiliates share one
    signed_on: bool


@dataclass
class Register:
    """The facts that outlive a day. The market owns it, and each day's exchange starts from it and adds to it."""

    today: date = DEFAULT_DATE
    series: dict[str, Series] = field(default_factory=dict)
    """Every listed series, by canonical name."""
    underlyings: dict[str, Top] = field(default_factory=dict)
    """The latest quote of each stock in its own market."""
    members: dict[str, Member] = field(default_factory=dict)
    """Each member as they start a day. The day's exchange works with a copy."""
    expired: dict[str, Series] = field(default_factory=dict)
    """The series that were listed once, and have been through their last clearing."""
    dividends: dict[str, list[tuple[date, Price]]] = field(default_factory=dict)
    """Each stock's ex-dates in order, past ones too, with the amount for a share."""
    growth: dict[str, dict[tuple[date, int], float]] = field(default_factory=dict)
    """For each underlying, the yearly rate at which its price grows into the forward that was stated for an expiry."""
    cash_settled: set[str] = field(default_factory=set)
    """The underlyings whose options are European, and settle in cash."""
    held: defaultdict[str, defaultdict[str, int]] = field(
        default_factory=lambda: defaultdict(partial(defaultdict, int))
    )
    """For each series, every member's position, which is negative if it is short."""
    cash: defaultdict[str, int] = field(default_factory=lambda: defaultdict(int))
    """Each member's cash from trades, deliveries and payments, without fees and fines."""
    evenings: list[int] = field(default_factory=list)
    """The time at which each earlier day gave way to the next."""

    def series_named(self, name: str) -> Series:
        """The series with a canonical name: one that is listed, one that has expired, or else a stock."""
        return self.series.get(name) or self.expired.get(name) or stock(name)

    def post(self, member: str, series: str, qty: int, cost: int = 0) -> None:
        """Add to a member's position, and take what that cost from their cash."""
        self.held[series][member] += qty
        self.cash[member] -= cost

    def post_trade(self, trade: Trade) -> None:
        """Post both sides of a trade. Every trade comes here, so it is written out for speed."""
        held, cash, qty, listed = self.held[trade.series], self.cash, trade.qty, self.series.get(trade.series)
        cost = qty * trade.price * (listed.multiplier if listed and listed.right else 1)
        held[trade.buyer] += qty
        held[trade.seller] -= qty
        cash[trade.buyer] -= cost
        cash[trade.seller] += cost
