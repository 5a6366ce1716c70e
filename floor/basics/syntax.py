"""How a command that belongs to one rule is written."""

from dataclasses import dataclass

from floor.basics.commands import Command, MemberCommand
from floor.basics.flags import Flag
from floor.basics.roles import ROLES, Role


@dataclass(frozen=True)
class Syntax:
    """A rule's declaration of one command. Parsing, printing, completion and the reference are all made from it.

    `shape` is the keyword and then one slot for each field of the command, in order, leaving out `member`:

    - SERIES, SYMBOL, ID, MEMBER, QTY, PRICE, DURATION or DATE;
    - `on|off`, which is a bool, or other choices such as `buy|sell`;
    - `PRICE|-`, where `-` is None; `@ PRICE`; and any of these in brackets, if it may be left out.

    Each of `options` may end the line, and fills the field of its own name. A `MemberCommand` follows a member's
    name. Any other command is the floor official's.
    """

    command: type[Command]
    shape: str
    does: str
    roles: tuple[Role, ...] = ROLES
    options: tuple[Flag, ...] = ()
    under: str = ""
    """The rule id under which the reference lists the command, if that is not its rule's first clause."""

    @property
    def keyword(self) -> str:
        return self.shape.split()[0]

    @property
    def usage(self) -> str:
        return " ".join([self.shape, *(f"[{option.usage}]" for option in self.options)])

    @property
    def by_member(self) -> bool:
        return issubclass(self.command, MemberCommand)
