"""What a seat's view gives out: frozen copies of one moment, with no way back into the engine."""

from typing import Literal, TypeAlias

from msgspec import Struct

from floor.analysis.ticket.naming import Part
from floor.analysis.valuation.pricing import Greeks
from floor.basics.orders import Side, Terms, Top
from floor.basics.prices import Price, Ticks
from floor.basics.series import Series
from floor.basics.why import Why
from floor.exchange.engine.book import Place
from floor.exchange.language.statements import Task

Handling: TypeAlias = Literal["display", "announce", "execute"]


class SeriesView(Struct, frozen=True):
    """One series' market."""

    series: Series
    shown: Top
    away: Top
    last: Price | None
    ticks: Ticks
    spot: Price | None
    """The price of its underlying."""

    @property
    def name(self) -> str:
        return self.series.name


class OptionFigures(Struct, frozen=True):
    """What the pricing model makes of an option's market, for the chain, the ticket and the console."""

    volatility: float | None
    """None if no volatility gives its price."""
    greeks: Greeks
    """Of one contract that is held: delta and gamma in shares, vega and theta in dollars."""


class OrderView(Struct, frozen=True):
    """A live order. One side of a quote has no id."""

    id: str | None
    member: str
    side: Side
    series: str
    open: int
    price: Price | None
    terms: Terms
    place: Place | Literal["kept"]
    """`kept` is in a rule's own custody, outside the books."""
    received: int
    sequence: int
    """Higher is later."""
    why: Why | None
    """Why it is held or routed."""


class ComplexOrderView(Struct, frozen=True):
    id: str
    member: str
    legs: tuple[Part, ...]
    """Those of one unit. A stock leg comes last, and is in shares."""
    open: int
    net: Price
    tick: Price
    sequence: int


class PriceLevel(Struct, frozen=True):
    """All that the member can see at one price on one side: half a row of a ladder."""

    price: Price
    displayed: int
    undisplayed: int
    """Held, all-or-none or in reserve."""
    reserve: int
    """The part of `undisplayed` that belongs to booked orders."""
    own: int
    queue: tuple[OrderView, ...]


class InboxOrder(Struct, frozen=True):
    """An order that waits for the specialist."""

    order: OrderView
    reason: str
    deadline: int | None
    """When its clock runs out, if one is running."""
    handling: Handling
    """The usual way to deal with it."""


class TimerView(Struct, frozen=True):
    kind: str
    label: str
    why: Why
    started: int
    deadline: int
    is_duty: bool
    """Its member is in violation if it runs out."""
    member: str | None
    order: str | None
    series: str | None


class AutomaticExecution(Struct, frozen=True):
    """The venue's own name for it, and why it is off if it is."""

    name: str
    off_because: str | None


class TaskView(Struct, frozen=True):
    """A task that has been set, and how it stands."""

    task: Task
    number: int
    deadline: int | None
    hint: str | None
    """The last that was asked for."""
    passed: bool | None
    """None while it is open."""
    verdict: str
