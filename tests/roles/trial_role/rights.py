from floor.basics.roles import RoleRights

RIGHTS = RoleRights()
