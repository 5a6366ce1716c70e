"""What a market keeps from day to day: its calendar, its instruments and its members."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from floor.basics.orders import Top
from floor.basics.roles import Role, RoleRights, rights_of
from floor.basics.series import Series
from floor.basics.times import DEFAULT_DATE


class Membership(NamedTuple):
    """The terms on which a member has joined."""

    role: Role
    group: str
    """The name of the member's group, which affiliates share."""


@dataclass
class Register:
    """The facts that outlive a day. The market owns it, and each day's exchange starts from it and adds to it."""

    today: date = DEFAULT_DATE
    series: dict[str, Series] = field(default_factory=dict)
    """Every listed series, by canonical name."""
    underlyings: dict[str, Top] = field(default_factory=dict)
    """The latest quote of each stock in its own market."""
    members: dict[str, Membership] = field(default_factory=dict)

    def member(self, name: str) -> "Member":
        """A member as they start a day. Only the specialist starts signed on."""
        role, group = self.members[name]
        return Member(name, role, rights_of(role), group, signed_on=rights_of(role).keeps_the_book)


@dataclass(eq=False, slots=True)
class Member:
    """A member on one day's exchange. Their orders and quotes point to this."""

    name: str
    role: Role
    rights: RoleRights
    group: str
    signed_on: bool
