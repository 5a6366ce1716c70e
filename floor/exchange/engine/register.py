"""What a market keeps from day to day: its calendar, its instruments and its members."""

from dataclasses import dataclass, field
from datetime import date

from floor.basics.orders import Top
from floor.basics.roles import Role, RoleRights
from floor.basics.series import Series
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
