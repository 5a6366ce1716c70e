"""What a venue offers its members, in the trade's words.

Code outside `floor.exchange.rules` names no rule. It reads `exchange.facilities`, which the venue's rules fill in as
they are made. So any mix of rules works, and a new rule that provides one of these facilities is used at once.
"""

from collections.abc import Callable, Collection, Mapping
from typing import ClassVar, Final, NamedTuple, Protocol

from floor.basics.clauses import Clause
from floor.basics.commands import Command, NewComplex, NewOrder, Respond, Suggestion
from floor.basics.flags import Flag
from floor.basics.orders import Side, Top
from floor.basics.prices import Price
from floor.basics.roles import Role
from floor.basics.settings import Setting
from floor.basics.why import Phrase, Why
from floor.exchange.engine.book import Book, BookSide, Order
from floor.exchange.engine.custody import KeptSimpleOrder, StockDepth, StockOrder
from floor.exchange.engine.hooks import Fill
from floor.exchange.engine.register import Member
from floor.exchange.engine.strategies import ComplexOrder
from floor.exchange.engine.timers import Timer


class HandlingByHand(Protocol):
    """The specialist executes, displays and ships the orders that do not trade automatically."""

    trades_under: ClassVar[Clause]

    def plan(self, order: Order, qty: int) -> list[Fill]: ...
    def displayable(self, order: Order) -> bool: ...
    def is_lawful(self, order: Order) -> bool: ...


class OrderExposure(Protocol):
    """A customer's order must be shown to the market for a time before its own firm may take it."""

    def in_force(self) -> bool: ...
    def bars_by_hand(self, order: Order, fills: list[Fill]) -> Why | None: ...
    def being_exposed(self) -> list[Order]: ...
    def why_too_early(self, command: NewOrder) -> Why | None: ...
    def bans_arrangements(self) -> bool: ...
    def is_arrangement(self, taker: Order, resting: Order) -> bool: ...


class QuoteRevision(Protocol):
    """A member whose quote is used up must quote a new price in time."""

    def running(self) -> list[Timer[tuple[Member, BookSide]]]: ...
    def prices_to_leave(self, member: Member, book: Book) -> dict[Side, Price]: ...


class ComplexBook(Protocol):
    """Orders in several series trade at a net price."""

    legs_trade_under: ClassVar[Clause]

    def check(self, command: NewComplex, order_id: str) -> ComplexOrder: ...
    def waiting(self, order: ComplexOrder) -> Why | None: ...


class StockMarket(Protocol):
    """Members hedge in the underlying's own market."""

    def quote(self, symbol: str) -> Top: ...
    def depth(self, symbol: str, side: Side) -> StockDepth: ...
    def waiting(self, symbol: str) -> list[StockOrder]: ...


class Auction(Protocol):
    """A broker guarantees a customer's order a price, and other members may better it."""

    def under_way(self) -> Mapping[str, KeptSimpleOrder]: ...
    def ways_to_send(self, order: NewOrder) -> list[Suggestion]: ...
    def would_take(self, response: Respond) -> bool: ...


class BusyFlag(NamedTuple):
    """The specialist stops automatic execution in a security by saying that they are busy in it."""

    is_on: Callable[[Book], bool]
    command: Callable[[str, bool, str], Command]


class PairOffs(NamedTuple):
    """After a pause, the specialist trades the buys in the inbox with the sells."""

    due: Collection[Book]
    command: Callable[[str, str], Command]


class FineSchedule(NamedTuple):
    """The amounts of a venue's fines, and the ids of the rules whose breaches carry one."""

    amounts: Setting[tuple[int, ...]]
    for_breaching: tuple[str, ...]


class Evaluation(NamedTuple):
    """The clause under which a specialist's executions are judged, and the threshold for each measure."""

    clause: Clause
    effective_spread: Setting[int | None]
    spread_ratio: Setting[int | None]
    improved: Setting[int | None]
    outside: Setting[int | None]
    average_time: Setting[int | None]
    within_10s: Setting[int | None]
    within_30s: Setting[int | None]


class Facilities:
    """What one venue offers. A facility that it lacks is None, False or empty."""

    # Orders
    order_types: Collection[Flag] = ()
    """The flags that some rule of this venue acts on. It may accept others, and ignore them."""
    heeds_away_markets = False
    auction: Auction | None = None
    exposure: OrderExposure | None = None
    stock_market: StockMarket | None = None
    complex_book: ComplexBook | None = None
    limits_leg_ratio: Clause | None = None
    limits_stock_leg: Clause | None = None

    # Quotes
    widest_quote: Callable[[Book, Price], tuple[Price, Phrase]] | None = None
    """How wide a quote with a given bid may be now, and why."""
    revision: QuoteRevision | None = None
    locked_quotes_trade = False
    signs_on: tuple[Role, ...] = ()
    """The roles whose members take part in automatic trades by signing on."""

    # The specialist's work
    by_hand: HandlingByHand | None = None
    display_clock: Clause | None = None
    customer_owed_priority: Callable[[BookSide, Price], Order | None] | None = None
    """The order in the inbox that must fill before the specialist trades on that side at that price."""
    sweep_by_hand: Callable[[str, str], Command] | None = None
    busy_flag: BusyFlag | None = None
    pauses = False
    pair_offs: PairOffs | None = None
    fines: FineSchedule | None = None

    # Settings that hold a limit. Every venue has these, since the rules' modules put them in `USUAL`.
    time_to_display: Setting[int]
    handling_times: tuple[Setting[int], ...] = ()
    """Every limit on how long the specialist may leave an order."""
    automatic_display_after: Setting[int | None]
    exposure_time: Setting[int]
    block_size: Setting[int]
    automatic_size: Setting[int]
    trading_width: Setting[int]
    most_legs: Setting[int]
    most_leg_ratio: Setting[int]
    evaluation: Evaluation


USUAL: Final = Facilities()
"""What every venue offers before its own rules add to it. Each exchange starts with a copy."""
