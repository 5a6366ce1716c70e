"""What a market maker may do."""

from typing import Final

from floor.basics.roles import RoleRights

RIGHTS: Final = RoleRights(quotes=True)
