"""The hooks: every question that the engine asks a rule, and everything that it tells one."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple, TypeAlias

from msgspec import Struct

from floor.basics.clauses import Clause
from floor.basics.commands import Alert, NewOrder, Replace, Suggestion
from floor.basics.orders import Phase, Top
from floor.basics.prices import Price
from floor.basics.why import Phrase, Why
from floor.exchange.engine.book import Book, BookSide, Ending, Level, Order
from floor.exchange.engine.custody import KeptOrder
from floor.exchange.engine.register import Member
from floor.exchange.engine.strategies import ComplexOrder
from floor.exchange.engine.timers import Timer

TradeKind: TypeAlias = Literal[
    "automatic",
    "manual",  # the specialist executed an order against the book
    "represented",  # an order that could not wait for the specialist was executed against the book as it arrived
    "principal",  # the specialist took the other side for their own account
    "auction",  # many orders at once, with no taker
    "complex",  # one leg of a trade between two complex orders
]
AtBest: TypeAlias = Mapping[BookSide, list[Order]]
"""The interest at the best price on each side of each leg, once the trades planned so far are made."""


class Fill(Struct, gc=False):
    """A trade with a resting order or quote that is planned but not yet made."""

    resting: Order
    qty: int
    price: Price
    why: Why | None = None


class Allocation(Struct):
    """How a quantity is shared at one price, with the arithmetic."""

    shares: list[tuple[Order, int]]
    working: tuple[Phrase, ...] = ()

    def fills(self, price: Price, why: Why) -> list[Fill]:
        why.working += self.working
        return [Fill(resting, qty, price, why) for resting, qty in self.shares if qty]


class Repricing(NamedTuple):
    """The price at which a rule has an order enter, in place of its sender's."""

    price: Price
    why: Why


class Fine(NamedTuple):
    """What a violation costs: whole dollars, or a referral to Enforcement."""

    dollars: int | None = None
    referred: bool = False


class EntryHooks:
    """What order entry asks before it takes an order or a quote."""

    def admit(self, order: Order) -> None:
        """Raise a Refusal to reject an order."""

    def admit_flagged(self, order: Order) -> None:
        """Raise a Refusal to reject an order that has flags. This is called before `admit`."""

    def reprices(self, order: Order) -> Repricing | None:
        """Another limit for an order that has flags. This is asked after `admit_flagged` and before `admit`."""

    def cancels_on_arrival(self, order: Order) -> Why | None:
        """Why an order that has flags is accepted and cancelled at once. `admit` is then not asked about it."""

    def off_tick(self, order: Order) -> Why | None:
        """A reason to route an order that would otherwise be rejected for its tick."""

    def defer(self, order: Order) -> Why | None:
        """Why an order that arrives outside trading waits."""

    def enter_unlisted(self, command: NewOrder) -> bool:
        """Take an order for something that is not a listed series, and say whether this rule did."""
        return False

    def admit_quote(self, member: Member, book: Book) -> None:
        """Raise a Refusal to reject a member's quote."""

    def in_crowd(self, member: Member) -> bool:
        """Whether this member's quotes are voiced in the crowd and not published."""
        return False


class RoutingHooks:
    """What the engine asks to decide where an order goes: to matching, the specialist, the book, or nowhere."""

    def outage(self, book: Book) -> Why | None:
        """Why automatic execution is off in this series, if it is."""

    def route(self, order: Order) -> Why | None:
        """Why a marketable order goes to the specialist and not to automatic matching."""

    def represents(self, routed: Why) -> bool:
        """Whether an `ioc` or `fok` order that this rule routes for this reason is represented, and not cancelled."""
        return False

    def cancels(self, order: Order) -> Why | None:
        """Why what is left of an order is cancelled, where it would otherwise rest."""

    def hold(self, order: Order) -> Why | None:
        """Why a limit order that comes to rest is not displayed."""

    def display(self, book: Book) -> Top | None:
        """The displayed market, where that is not simply the best levels."""


class TradingHooks:
    """What a matcher or the specialist asks about who may trade with whom, and at what price."""

    def protects(self, resting: Order, taker: Order) -> bool:
        """Whether `taker` must keep off a resting order."""
        return False

    def breaches(self, taker: Order, resting: Order, price: Price, kind: TradeKind) -> bool:
        """Whether a trade that has not been made yet would stand, but be a violation of this rule."""
        return False

    def worst_price(self, order: Order) -> Price | None:
        """A price beyond which an order may not trade, whatever its limit."""

    def denies_priority(self, order: Order) -> bool:
        """Whether a customer's order ranks as a firm's does."""
        return False

    def gives_way(self, resting: Order, taker: Order) -> Why | None:
        """Why resting interest is cancelled, and not traded, if `taker` comes to its price."""

    def keeps_quotes_off(self, resting: BookSide, price: Price) -> bool:
        """Whether a quote that reaches the orders at this price must leave them untraded, and the market locked."""
        return False

    def quote_arrived(self, quote: Order) -> None:
        """Trade a quote, already on the book, with whatever it may."""

    def assign(self, quote: Order, qty: int) -> list[tuple[Member, int, Phrase]] | None:
        """Who takes an automatic trade against a quote, if not just its owner."""

    def fine(self, member: str, why: Why) -> Fine | None:
        """What a violation costs."""


class ComplexHooks:
    """What the complex book asks about a complex order."""

    def too_many_legs(self, count: int) -> Why | None:
        """This rule's own reason for rejecting a complex order that has more legs than the venue's limit."""

    def admit_complex(self, order: ComplexOrder) -> None:
        """Raise a Refusal to reject a complex order."""

    def keeps_off_legs(self, order: ComplexOrder) -> Phrase | None:
        """Why a complex order may not trade with the leg markets, as the end of a sentence."""

    def keeps_leg_off(self, leg: Order, level: Level) -> Phrase | None:
        """Why one leg of a complex order may not trade with what is at this price, as the end of a sentence."""

    def blocks(self, first: ComplexOrder, second: ComplexOrder, prices: list[Price], best: AtBest) -> Why | None:
        """Why two complex orders may not trade with each other at these leg prices."""


class ObserverHooks:
    """What the engine tells a rule as it happens."""

    def entering(self, own: BookSide, price: Price) -> None:
        """A limit order or a side of a quote has passed the checks on entry, and nothing has come of it yet.

        A stop limit enters when it is elected. An order that waits for the opening or the close never does.
        """

    def quoted(self, member: Member, book: Book) -> None:
        """A member has sent a quote, which has not traded yet."""

    def traded(self, taker: Order, resting: Order, qty: int, price: Price, kind: TradeKind) -> None:
        """A trade has been made. Both orders are already smaller by `qty`."""

    def handed_over(self, order: Order) -> None:
        """An order has been held or routed."""

    def displayed(self, order: Order) -> None:
        """A held or routed order has been displayed."""

    def announced(self, order: Order) -> None:
        """The specialist has told the crowd of an order."""

    def finished(self, order: Order, ending: Ending) -> None:
        """An order or a quote has left the floor."""

    def signed(self, member: Member) -> None:
        """A member has signed on or off."""

    def underlying_quoted(self, symbol: str) -> None:
        """A stock has a new quote in its own market."""

    def phase_ending(self, next_phase: Phase) -> None:
        """The phase is about to change, and nothing has followed from that yet."""

    def opened(self) -> None:
        """A rotation has ended."""

    def conditions_changed(self) -> None:
        """The phase, a switch or a setting has changed."""

    def book_changed(self, book: Book) -> None:
        """A book may have changed in any way, and its market is about to be published."""

    def knock_on(self) -> bool:
        """Make one trade that has become possible, and say whether there was one."""
        return False


class MemberHooks:
    """What a member's screen, or a simulated member, asks of the rules."""

    def suggestions(self, member: Member, book: Book | None) -> list[Suggestion]:
        """This rule's commands that a member may want now. `book` is the series that they are looking at."""
        return []

    def ways_to_send(self, order: NewOrder) -> list[Suggestion]:
        """This rule's commands that would work an order that has not been sent, in place of sending it as it is."""
        return []

    def alerts(self, member: Member) -> list[Alert]:
        """What must stand on a member's screen now. It may hold only what they are allowed to know."""
        return []


class Hooks(EntryHooks, RoutingHooks, TradingHooks, ComplexHooks, ObserverHooks, MemberHooks):
    """A rule as the exchange sees it: every group of hooks, and the calls about its own timers and orders.

    A hook does nothing until a rule overrides it. Where a hook returns a reason, the venue's rules are asked in order
    and the first reason decides.
    """

    name: ClassVar[str]
    clauses: ClassVar[tuple[Clause, ...]] = ()

    def expired(self, timer: Timer[Any]) -> None:
        """One of this rule's timers has fired."""

    def cancel_kept(self, order: KeptOrder) -> None:
        """Cancel an order that this rule keeps, for its owner or at the close."""

    def replace_kept(self, order: KeptOrder, command: Replace) -> None:
        """Replace an order that this rule keeps, for its owner."""


class MatcherHooks(Hooks):
    """The further hooks of the one rule that makes a venue's automatic trades."""

    trades_under: ClassVar[Clause]
    remainder: ClassVar[Clause | None] = None
    """The clause under which the rest of a market order is routed. If there is none, the rest is cancelled."""
    fills_aon: ClassVar[bool] = False
    """Whether resting all-or-none orders trade automatically."""

    def plan(self, order: Order) -> list[Fill]:
        """The trades that `order` would make now. Planning changes nothing."""
        raise NotImplementedError

    def allocate(self, resting: list[Order], qty: int, taker: Order) -> Allocation:
        """Share up to `qty` among interest at one price, which is given in time order."""
        raise NotImplementedError

    def in_priority(self, resting: list[Order]) -> list[Order]:
        """Put the booked orders at one price, given by time, in the order in which they fill by hand or in a sweep."""
        return resting

    def shown_size(self, order: Order) -> int:
        """How much of a booked order the market can see."""
        return order.open

    def stopped(self, order: Order) -> None:
        """A marketable order has traded all it can. Route or cancel the rest, or leave it to its terms."""


class RulesByHook:
    """For each hook, the rules of a venue that override it, as an attribute of the hook's name.

    On its busiest paths the engine tests a list before it loops over it, since even an empty loop costs an iterator.
    """

    def __init__(self, rules: Sequence[Hooks]) -> None:
        for group in Hooks.__bases__:
            for name, hook in vars(group).items():
                if callable(hook):
                    setattr(self, name, [rule for rule in rules if getattr(type(rule), name) is not hook])
        self.watch_depth = bool(self.book_changed or self.display)
        """Whether a change behind the best price may matter to some rule."""
        self.watch_resting = bool(self.cancels or self.hold)
        """Whether some rule has a say in whether an order rests in the displayed book."""

    if TYPE_CHECKING:  # at run time, having `__getattr__` at all would slow every look-up

        def __getattr__(self, hook: str) -> list[Hooks]: ...
