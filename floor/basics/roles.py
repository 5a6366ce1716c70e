"""The roles that a member can have, and finding each part of one.

A role is a folder in `floor/simulation/roles`, with a module for each of its parts. No other code imports those modules
or compares a role's name: it asks for the part that it needs.
"""

from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Final, Literal, NamedTuple, TypeAlias, get_args

Role: TypeAlias = Literal["specialist", "maker", "broker", "trader"]
ROLES: Final[tuple[Role, ...]] = get_args(Role)


class RoleRights(NamedTuple):
    """What members in one role may do on the exchange."""

    quotes: bool = False
    """Whether they make two-sided markets, and may sign on to a share of automatic trades."""
    has_customers: bool = False
    """Whether their orders are customers' unless marked `firm`. Other members trade for their own account."""
    keeps_the_book: bool = False
    """Whether they handle the orders that are held or routed. A floor has one such member at most."""
    sees_the_complex_book: bool = False
    """Whether they see the terms of other members' resting complex orders, which are otherwise not displayed."""


def part_of(role: Role, part: Literal["rights", "score", "advice", "screen", "player"]) -> ModuleType:
    """One module of a role's folder. Each is loaded when it is first needed, so the engine never loads the crowd."""
    return import_module(f"floor.simulation.roles.{role}.{part}")


@cache
def rights_of(role: Role) -> RoleRights:
    rights: RoleRights = part_of(role, "rights").RIGHTS
    return rights


def book_keeping_role() -> Role:
    """The role of the member who keeps the book, and whose quotes open a day that Floor sets up."""
    return next(role for role in ROLES if rights_of(role).keeps_the_book)


def quoting_roles() -> list[Role]:
    return [role for role in ROLES if rights_of(role).quotes]
