"""What advice is worked out from, and what it is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from msgspec import Struct

from floor.analysis.scoring.instructions import InstructionProgress
from floor.analysis.scoring.risk import Risk
from floor.analysis.valuation.marks import Mark
from floor.basics.commands import Alert, Suggestion
from floor.basics.orders import Phase
from floor.basics.roles import Role
from floor.exchange.language.statements import AutoQuote, Instruct, Statement
from floor.simulation.market.bulletin import NewsItem
from floor.simulation.seats.book_view import BookView
from floor.simulation.seats.day_view import VolatilityView
from floor.simulation.seats.finishing import WaysToSend
from floor.simulation.seats.order_view import OrdersView


class Advice(Struct, frozen=True):
    """One thing to do."""

    topic: str
    """It stays the same while the same thing needs doing, though the words and the sizes may change."""
    text: str
    """One line, with `{action}` where a key belongs."""
    commands: tuple[Statement, ...] = ()
    """What following it sends. There are none if the advice is to wait."""
    urgent: bool = False
    series: str | None = None
    """The ladder that it concerns."""
    last_chance: bool = False
    """A clock is about to run out, so it goes before anything else."""


@dataclass(frozen=True)
class Situation:
    """One moment of a seat, as the `own` view shows it. Do not store it."""

    member: str
    role: Role
    now: int
    phase: Phase
    books: BookView
    orders: OrdersView
    mark: Callable[[str], Mark]
    position: Callable[[str], int]
    is_barred: Callable[[str], bool]
    """Whether a rule forbids the specialist to execute or display this order of his inbox now."""
    risk: Risk | None
    volatility: VolatilityView | None
    auto_quote: AutoQuote
    news: Sequence[NewsItem]
    news_warning: int
    """How long the market takes to react to a headline, at this difficulty."""
    can_hedge: Callable[[str], bool]
    """Whether this underlying's shares can be traded in its own market."""
    sign_on: Suggestion | None
    """The venue's offer to sign on, if he has not."""
    inbox: Sequence[Instruct]
    progress: Sequence[InstructionProgress]
    alerts: Sequence[Alert]
    ways_to_send: WaysToSend
