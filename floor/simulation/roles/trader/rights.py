"""What a trader may do: send orders for their own account, which every rule treats as a broker's `firm` orders."""

from typing import Final

from floor.basics.roles import RoleRights

RIGHTS: Final = RoleRights(sees_the_complex_book=True)
