"""What a seat's view gives out: frozen copies of one moment, with no way back into the engine."""

from typing import Final, Literal, TypeAlias

from msgspec import Struct

from floor.analysis.ticket.naming import Part
from floor.analysis.valuation.pricing import ShareGreeks
from floor.basics.orders import Side, Terms, Top
from floor.basics.prices import Price, Ticks
from floor.basics.series import Series
from floor.basics.volatility import Volatility
from floor.basics.why import Why
from floor.exchange.engine.book import Place
from floor.exchange.language.statements import Statement, Task
from floor.simulation.market.realised import Realised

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
    """The implied volatility, or None if no volatility gives the option's price."""
    greeks: ShareGreeks
    """The greeks of one long contract: delta and gamma in shares, vega and theta in dollars."""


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
    """Where the order is. `kept` means in a rule's own custody, outside the books."""
    received: int
    sequence: int
    """The order's place in time priority: higher is later."""
    why: Why | None
    """Why the order is held or routed."""


class ComplexOrderView(Struct, frozen=True):
    id: str
    member: str
    legs: tuple[Part, ...]
    """The legs of one unit. A stock leg comes last, and is in shares."""
    open: int
    net: Price
    tick: Price
    sequence: int


class PriceLevel(Struct, frozen=True):
    """All that the member can see at one price on one side: half a row of a ladder."""

    price: Price
    displayed: int
    undisplayed: int
    """The size that is held, all-or-none or in reserve."""
    reserve: int
    """The part of `undisplayed` that belongs to booked orders."""
    own: int
    queue: tuple[OrderView, ...]


class WaitingOrder(Struct, frozen=True):
    """An order that waits for the specialist."""

    order: OrderView
    reason: str
    deadline: int | None
    """When the order's clock runs out, if one is running."""
    handling: Handling
    """The usual way to deal with the order."""
    is_announced: bool = False
    """Whether it is a no-display order that has been announced, and so needs nothing more."""


class TimerView(Struct, frozen=True):
    kind: str
    label: str
    why: Why
    started: int
    deadline: int
    is_duty: bool
    """Whether the timer's member is in violation if it runs out."""
    member: str | None
    order: str | None
    series: str | None


class AutomaticExecution(Struct, frozen=True):
    """The venue's own name for automatic execution, and the reason if it is off."""

    name: str
    off_because: str | None


class TaskView(Struct, frozen=True):
    """A task that has been set, and how it stands."""

    task: Task
    number: int
    deadline: int | None
    hint: str | None
    """The last hint that was asked for."""
    passed: bool | None
    """Whether the task was passed, or None while it is open."""
    verdict: str


KEY_STEPS: Final = (1, 2, 5, 10, 20, 25, 50, 100, 200, 500)


class VolatilityView(Struct, frozen=True):
    """The seat's own volatility beside the market's. All are in hundredths of a point."""

    own: Volatility
    market: Volatility
    """The market's volatility as last published, which trails the true one by a few seconds."""
    unit: int
    """The change that moves an option at the money by about one tick, or by a quarter of its usual spread."""
    realised: Realised | None = None
    """The stock's realised volatility, once it is known. It is given only where `day-length` is set."""

    @property
    def step(self) -> int:
        """A round amount for one press of a key."""
        return max(step for step in KEY_STEPS if step <= self.unit)

    @property
    def is_stale(self) -> bool:
        """Whether the seat's volatility is far enough from the market's for its quotes to be picked off."""
        return abs(self.own.level - self.market.level) >= 1.5 * self.unit


class Advice(Struct, frozen=True):
    """One thing to do."""

    topic: str
    """A name that stays the same while the same thing needs doing, though the words and the sizes may change."""
    text: str
    """One line, with `{action}` where a key belongs."""
    commands: tuple[Statement, ...] = ()
    """What following the advice sends. There are none if the advice is to wait."""
    urgent: bool = False
    series: str | None = None
    """The series whose ladder the advice concerns."""
    last_chance: bool = False
    """Whether a clock is about to run out, which puts this advice before any other."""
    why: str = ""
    """The reason for the advice, in a sentence."""
