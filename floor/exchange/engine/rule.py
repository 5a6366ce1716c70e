"""The base class of every rule, and the registries that find a rule by its name."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Final, Self, TypeAlias, TypeVar

from floor.basics.commands import Command, MemberCommand, Replace, Venue
from floor.basics.editions import Edition
from floor.basics.events import Event
from floor.basics.flags import FLAGS, Flag
from floor.basics.roles import Role
from floor.basics.settings import Setting
from floor.basics.syntax import Syntax
from floor.basics.why import Why
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.clearing_clauses import CLEARING_COMMANDS
from floor.exchange.engine.custody import KeptOrder
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import Hooks, MatcherHooks
from floor.exchange.engine.refusals import refuse
from floor.exchange.engine.register import Member
from floor.exchange.engine.timers import Subject, Timer, TimerKind

RULES: Final[dict[str, type["Rule"]]] = {}
"""Every rule by the name that venue files use. Each adds itself when its module is imported."""
RULE_COMMANDS: Final[dict[str, Syntax]] = {syntax.keyword: syntax for syntax in CLEARING_COMMANDS}
"""Every command that a rule or the clearing declares, by keyword."""
FIRST_RELEASE: Final[dict[str, type["Rule"] | None]] = {}
"""The rules that a journal in format 1 can name, each with the form that it had then if it has been corrected since."""

Handlers: TypeAlias = Mapping[type[Command], Callable[[Any], None]]
Declared = TypeVar("Declared")


def _register(registry: dict[str, Declared], name: str, declared: Declared) -> None:
    """Add a declaration to a registry. Two rules may share one, but may not give one word two meanings."""
    if registry.setdefault(name, declared) is not declared:
        raise TypeError(f"{name} is declared twice")


class Rule(Hooks):
    """One rule of an exchange, which declares what it brings to a venue and overrides the hooks that it needs.

    Subclass it with a `name`, and put that name in a venue file. Each exchange makes its own instance, whose
    `__init__` adds to `exchange.facilities` whatever the crowd, the advice and the reports should know of.
    """

    needs: ClassVar[tuple[str, ...]] = ()
    """The names of the rules that a venue must have beside this one."""
    leaves_with_its_needs: ClassVar[bool] = False
    """Whether a venue file that inherits this rule loses it on removing a rule that it needs, and is not refused.

    Set it on a rule that joins a released venue, since users' files were written before they could name it.
    """
    commands: ClassVar[tuple[Syntax, ...]] = ()
    flags: ClassVar[tuple[Flag, ...]] = ()
    events: ClassVar[tuple[type[Event], ...]] = ()
    timers: ClassVar[tuple[TimerKind, ...]] = ()
    edition: ClassVar[Edition | None] = None
    """The edition in whose words the shared rules are explained, on a venue that has this rule."""
    feature: ClassVar[str] = ""
    """What a venue without this rule says it lacks, when it is sent one of the commands."""

    def __init_subclass__(cls) -> None:
        if "name" not in vars(cls):
            return
        _register(RULES, cls.name, cls)
        for syntax in cls.commands:
            _register(RULE_COMMANDS, syntax.keyword, syntax)
        for flag in cls.flags:
            _register(FLAGS, flag.name, flag)

    def __init__(self, exchange: Exchange) -> None:
        self.exchange = exchange

    def handlers(self) -> Handlers:
        """The method that carries out each command that this rule brings to its venue."""
        return {}

    def carry_over(self, yesterday: Self) -> None:
        """Take from yesterday's instance whatever outlasts a day. All else starts afresh."""

    def check_sender(self, command: MemberCommand, roles: tuple[Role, ...]) -> None:
        """Refuse one of this rule's commands from a member who has none of the roles that it declares."""
        self.exchange.member(command.member, *roles)

    def start_timer(
        self,
        kind: str,
        subject: Subject,
        why: Why,
        started: int,
        deadline: int,
        *,
        member: Member | None = None,
        book: Book | None = None,
        label: str = "",
    ) -> Timer[Subject]:
        """Have `expired` called at the deadline. `member` and `book` say whom and where the timer concerns."""
        (declared,) = (one for one in self.timers if one.name == kind)
        timer = Timer(
            kind=kind,
            label=label or kind,
            subject=subject,
            owner=self.name,
            started=started,
            deadline=deadline,
            why=self.exchange.stamped(why),
            inclusive=declared.inclusive,
            public=declared.public,
            duty=declared.duty,
            member=member.name if member else None,
            order=subject.id if isinstance(subject, Order | KeptOrder) else None,
            series=book.name if book else None,
        )
        self.exchange.timers.start(timer)
        return timer

    def stamped_at_start(self, why: Why, timer: Timer[Any], setting: Setting[int]) -> Why:
        """Stamp a reason with the value that `setting` had when the timer started."""
        why.settings = self.exchange.settings.changed({setting.name: timer.why.settings[setting]})
        return why

    def keep(self, order: KeptOrder) -> None:
        """Take an order into this rule's custody."""
        order.keeper = self.name
        self.exchange.kept[order.id] = order

    def cancel_kept(self, order: KeptOrder) -> None:
        self.exchange.withdraw(order)

    def replace_kept(self, order: KeptOrder, command: Replace) -> None:
        raise refuse("{id} is {noun}, which cannot be replaced.", id=order.id, noun=order.noun)


def edition_of(venue: Venue) -> str:
    """The name of the edition that a venue's rules bring, or an empty string."""
    editions = (RULES[name].edition for name in venue.rules)
    return next((edition.name for edition in editions if edition), "")


class Matcher(Rule, MatcherHooks):
    """The rule that makes a venue's automatic trades. A venue has exactly one."""
