"""What a broker may do."""

from typing import Final

from floor.basics.roles import RoleRights

RIGHTS: Final = RoleRights(has_customers=True)
