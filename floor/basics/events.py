"""Events: what the engine says has happened. An event that only one rule knows is in that rule."""

from collections.abc import Callable
from typing import Annotated, ClassVar, Final, Literal, TypeAlias

from msgspec import Struct

from floor.basics.orders import NO_MARKET, NO_TERMS, Leg, Phase, Side, Terms, Top
from floor.basics.prices import format_money, format_price
from floor.basics.series import parse_series
from floor.basics.times import format_duration
from floor.basics.why import Why

# What a field is for, so that JSON can write it properly or leave it out.
PriceField: TypeAlias = Annotated[int, "price"]
OptionalPrice: TypeAlias = Annotated[int | None, "price"]
TimeField: TypeAlias = Annotated[int, "time"]

KINDS: Final[dict[str, type["Event"]]] = {}
"""Every class of event by its kind. Each adds itself when its module is imported."""


class _RuleFields(Struct, kw_only=True, gc=False):
    """The keyword-only fields of an event."""

    rule: str | None = None
    why: Annotated[Why | None, "private"] = None


class Event(_RuleFields):
    """Any event. `rule` is the id of the rule that decided it, and `why` holds the facts for `explain`."""

    kind: ClassVar[str]
    public: ClassVar[bool] = False
    """Whether everyone on a real floor learns of the event as it is."""
    on_tape: ClassVar[bool] = False
    record_only: ClassVar[bool] = False
    """Whether the event only records how something ended, and is no decision that a trainee could have avoided."""
    is_outcome: ClassVar[bool] = False
    """Whether a comparison of venues shows this rule's event beside trades and rejections."""
    at: TimeField

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            KINDS[cls.kind] = cls

    def in_words(self, name: Callable[[str], str]) -> str:
        """The line that describes an event declared by a rule. `name` shortens a series."""
        raise NotImplementedError

    def for_other_members(self) -> "Event | None":
        """What the rest of the floor learns of one member's event, if anything."""
        return None


class Accepted(Event):
    """An order has been taken. A complex one has `legs`, no series or side, and units for its size."""

    kind = "accepted"
    order: str
    member: str
    series: str | None
    side: Side | None
    qty: int
    price: OptionalPrice
    customer: bool
    terms: Annotated[Terms, "private"] = NO_TERMS
    market: Annotated[Top, "private"] = NO_MARKET
    away: Annotated[Top, "private"] = NO_MARKET
    legs: Annotated[tuple[Leg, ...], "private"] = ()


class Rejected(Event):
    """A command could not be acted on, and changed nothing."""

    kind = "rejected"
    on_tape = True
    reason: str
    member: str | None


class Trade(Event):
    """A trade. A buyer or seller that is the empty string is anonymous."""

    kind = "trade"
    on_tape = True
    series: str
    price: PriceField
    qty: int
    buyer: str
    seller: str
    buy: str | None
    sell: str | None
    taker: Side | None
    """The side whose order took the other's price, or None in an auction."""


class Package(Event):
    """Some units of a complex order traded at one net price. Each leg has a `Trade` too."""

    kind = "package"
    on_tape = True
    order: str
    member: str
    units: int
    net: PriceField


class Bbo(Event):
    """The displayed market in a series has changed."""

    kind = "bbo"
    public = True
    series: str
    bid: OptionalPrice
    bid_size: int
    ask: OptionalPrice
    ask_size: int


class OrderEvent(Event):
    """Any event about one member's order."""

    order: str
    member: str

    def in_words(self, name: Callable[[str], str]) -> str:
        return f"{self.member} {self.order}"


class Held(OrderEvent):
    """An order waits for the specialist, and is not displayed yet."""

    kind = "held"


class Routed(OrderEvent):
    """Some or all of an order went to the specialist, to be handled by hand."""

    kind = "routed"
    on_tape = True
    qty: int


class Displayed(OrderEvent):
    """An order that was waiting for the specialist is now on the book."""

    kind = "displayed"
    on_tape = True


class Announced(OrderEvent):
    """The specialist announced an order to the crowd."""

    kind = "announced"


class Shipped(OrderEvent):
    """An order was sent to the away market."""

    kind = "shipped"
    on_tape = True


class Elected(OrderEvent):
    """The market reached a stop order's price."""

    kind = "elected"
    on_tape = True


class Blocked(OrderEvent):
    """A rule kept an order from making a trade. `why` says which."""

    kind = "blocked"
    on_tape = True


class Replaced(OrderEvent):
    """An order was replaced. `qty` is its new open size."""

    kind = "replaced"
    qty: int


class Cancelled(OrderEvent):
    """Some or all of an order was cancelled, by its member or by a rule."""

    kind = "cancelled"
    order: str | None  # type: ignore[assignment]
    """The order's id, or None for a side of a quote."""
    qty: int


class Violation(Event):
    """A member broke a rule. Reports and scores count these."""

    kind = "violation"
    member: str
    fine: int | None
    """The fine, in whole dollars."""
    order: str | None
    reason: str
    referred: Annotated[bool, "private"] = False
    """Whether the breach is past the schedule of fines, and goes to Enforcement."""


class Quoted(Event):
    """A member's quote, as it now stands."""

    kind = "quoted"
    member: str
    series: str
    bid: OptionalPrice
    bid_size: int
    ask: OptionalPrice
    ask_size: int


class PhaseChanged(Event):
    """The market has moved to another phase, such as trading or a halt."""

    kind = "phase"
    public = True
    on_tape = True
    phase: Phase


class Notice(Event):
    """A switch, a setting or a member's standing has changed."""

    kind = "notice"
    public = True
    on_tape = True
    subject: str
    value: str
    member: str | None = None


ClockEnd: TypeAlias = Literal[
    "displayed", "assisted", "executed", "announced", "shipped", "cancelled", "late", "excused"
]


class ClockStopped(Event):
    """A display clock has ended: one line of the Specialist Limit Order Display Report."""

    kind = "clock"
    record_only = True
    order: str
    member: str
    series: str
    side: Side
    qty: int
    price: OptionalPrice
    started: TimeField
    bid: OptionalPrice
    ask: OptionalPrice
    outcome: ClockEnd
    exemption: str | None
    fine: int | None

    def in_words(self, name: Callable[[str], str]) -> str:
        note = f" ({self.exemption})" if self.exemption else ""
        return f"{self.order}: {self.outcome} after {format_duration(self.at - self.started)}{note}"


# The clearing. Each of these but `DayBegun` is one member's business, and the rest of the floor does not learn of it.


class ExerciseNotice(Event):
    """A holder has said how many contracts to exercise tonight. Zero lets them all lapse."""

    kind = "exercise-notice"
    on_tape = True
    member: str
    series: str
    qty: int

    def in_words(self, name: Callable[[str], str]) -> str:
        return f"{self.member} will exercise {f'{self.qty:,}' if self.qty else 'no'} {name(self.series)} tonight"


class ClearingEvent(Event):
    """Any change that the clearing makes to one member's account."""

    on_tape = True
    record_only = True
    member: str


class Exercised(ClearingEvent):
    """A holder exercised so many contracts."""

    kind = "exercised"
    series: str
    qty: int

    def in_words(self, name: Callable[[str], str]) -> str:
        return f"{self.member} exercised {self.qty:,} {name(self.series)}"


class Assigned(ClearingEvent):
    """A member who was short was assigned so many of the contracts that were exercised."""

    kind = "assigned"
    series: str
    qty: int

    def in_words(self, name: Callable[[str], str]) -> str:
        return f"{self.member} was assigned {self.qty:,} {name(self.series)}"


class Expired(ClearingEvent):
    """What was left of a position lapsed. `qty` is negative if it was short."""

    kind = "expired"
    series: str
    qty: int

    def in_words(self, name: Callable[[str], str]) -> str:
        return f"{self.member}'s {'long' if self.qty > 0 else 'short'} {abs(self.qty):,} {name(self.series)} lapsed"


class Delivered(ClearingEvent):
    """Shares changed hands at a strike. `series` is the stock, and `qty` is negative if the member sold."""

    kind = "delivered"
    series: str
    qty: int
    price: PriceField

    def in_words(self, name: Callable[[str], str]) -> str:
        verb = "bought" if self.qty > 0 else "sold"
        return f"{self.member} {verb} {abs(self.qty):,} {self.series} @ {format_price(self.price)}"


class Paid(ClearingEvent):
    """A member was paid, or paid if `amount` is negative.

    `series` is the option for a settlement in cash, the stock for a dividend, and None for interest.
    """

    kind = "paid"
    amount: PriceField
    series: str | None = None

    @property
    def is_settlement(self) -> bool:
        """Whether this is what a cash-settled option was worth."""
        return self.series is not None and parse_series(self.series).right is not None

    def in_words(self, name: Callable[[str], str]) -> str:
        cause = "in interest"
        if self.series:
            cause = f"on {name(self.series)}" if self.is_settlement else f"in dividends on {self.series}"
        return f"{self.member} {'received' if self.amount > 0 else 'paid'} {format_money(abs(self.amount))} {cause}"


class DayBegun(Event):
    """The next day has begun. `date` is written as 2004-10-18."""

    kind = "day"
    public = True
    on_tape = True
    date: str

    def in_words(self, name: Callable[[str], str]) -> str:
        return self.date
