"""Refusing a command, and the two reasons for it that every venue has."""

from collections.abc import Iterable
from typing import Final

from floor.basics.clauses import Clause
from floor.basics.orders import Phase
from floor.basics.roles import Role
from floor.basics.settings import Setting, choice
from floor.basics.why import Phrase, Why, say
from floor.exchange.engine.register import Member

TICK_SIZE: Final = Setting(
    "tick", choice("standard", "penny", "penny-program"), "standard", "house",
    "Option prices step by 0.05 below 3.00 and by 0.10 from there (standard), by 0.01 (penny), or by 0.01 below "
    "3.00 and by 0.05 from there (penny-program).",
)  # fmt: skip

TICK: Final = Clause(
    "tick",
    "Off tick",
    None,
    says="A price must be a multiple of its tick: 0.05 for options below 3.00, 0.10 from 3.00, and 0.01 for stocks.",
    avoid="Round the price to a tick.",
    settings=(TICK_SIZE,),
)
ORDER_ENTRY: Final = Clause(
    "order-entry",
    "Cannot be acted on",
    None,
    says="A command that cannot be acted on is rejected and changes nothing.",
    avoid="Mend the command and send it again.",
)


class Refusal(Exception):
    """Raised, before anything has changed, to reject the command in hand."""

    def __init__(self, why: Why, *, violation: bool = False) -> None:
        super().__init__(why.rule)
        self.why = why
        self.violation = violation  # the attempt was itself against the rules


def refuse(story: str, **facts: object) -> Refusal:
    return Refusal(Why(ORDER_ENTRY.id, say(story, **facts)))


def market_closed() -> Refusal:
    return refuse("The market has closed.")


def not_trading(phase: Phase) -> Refusal:
    return refuse("Nothing trades while the market is not open ({phase}).", phase=phase)


def wrong_role(member: Member, roles: Iterable[Role]) -> Phrase:
    story = "{name} is a {role}, and only a {wanted} may do that."
    return say(story, name=member.name, role=member.role, wanted=" or a ".join(roles))
