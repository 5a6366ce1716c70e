"""What a specialist may do."""

from typing import Final

from floor.basics.roles import RoleRights

RIGHTS: Final = RoleRights(quotes=True, keeps_the_book=True)
