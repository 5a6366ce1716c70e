"""The replies of Floor's own calls. Prices and times are text, as in `floor run --json`."""

from typing import Any

from floor.basics.orders import Leg, Phase, Side
from floor.basics.roles import Role
from floor.hosting.bots.bot_seat import CaseStatus
from floor.hosting.bots.rit_replies import JsonReply
from floor.simulation.seats.snapshots import Handling


class SeatReply(JsonReply):
    """The caller's seat. `cursor` is where its events have got to. `day` counts from 1, up to any `days`."""

    member: str
    role: Role | None
    venue: str
    round: int
    status: CaseStatus
    phase: Phase
    now: str
    cursor: str
    date: str
    closes_at: str
    day: int
    days: int | None


class MarketReply(JsonReply):
    """The displayed market in one series, and what the caller holds of it."""

    series: str
    ticker: str
    bid: str | None
    bid_size: int
    ask: str | None
    ask_size: int
    position: int


class QuoteReply(JsonReply):
    """What is left of the caller's quote in one series."""

    bid: str | None
    bid_size: int
    ask: str | None
    ask_size: int


class LevelReply(JsonReply):
    """The size that is displayed at one price."""

    price: str
    size: int


class DepthReply(JsonReply):
    """The displayed bids and offers in one series, best first."""

    bids: list[LevelReply]
    asks: list[LevelReply]


class YearsLeftReply(JsonReply):
    """The time until an option expires, on the options' clock."""

    years_left: float


class GreeksReply(JsonReply):
    """The figures for one share at the displayed midpoint. Volatility is in points, and vega and theta in dollars."""

    implied_volatility: float | None
    delta: float
    gamma: float
    vega: float
    theta: float


class RealisedReply(JsonReply):
    """A stock's realised volatility in points: since the first opening, and over the last few minutes."""

    so_far: float
    lately: float


class HeadlineReply(JsonReply):
    """One item of news. With `due`, it gives notice of an announcement at that time."""

    at: str
    headline: str
    due: str | None


class AccountReply(JsonReply):
    """The caller's profit after fees and fines, in dollars, and every position that they hold."""

    pnl: str
    positions: dict[str, int]


class LimitReply(JsonReply):
    """One measure of the caller's risk in one underlying, and how far it may go either side of zero."""

    underlying: str
    name: str
    value: int
    limit: int


class EventReply(JsonReply):
    """One event as the caller may see it. `bbo` and `quoted` come only with a command, and have no cursor."""

    cursor: str | None
    record: dict[str, Any]
    explanation: str


class OutcomeReply(JsonReply):
    """What a command led to. The exchange's rejection is one of the events."""

    events: list[EventReply]


class EventsReply(JsonReply):
    """The next events, oldest first. Give `cursor` as `after` to go on; with `more`, some are waiting already."""

    events: list[EventReply]
    cursor: str
    more: bool
    round: int
    status: CaseStatus
    now: str
    day: int


class OrderReply(JsonReply):
    """An order, with the id that commands take. A complex one buys `qty` units of its `legs`, at a net `price`."""

    id: str
    side: Side
    qty: int
    series: str | None
    price: str | None
    legs: list[Leg]
    flags: list[str]


class LiveOrderReply(OrderReply, kw_only=True):
    """A live order. `terms` is what is open of it, as the language writes it."""

    member: str
    terms: str


class InboxOrderReply(JsonReply):
    """An order that waits for the specialist, and the command that usually deals with it."""

    order: LiveOrderReply
    reason: str
    deadline: str | None
    handling: Handling


class InstructionReply(JsonReply):
    """What a broker has been asked to do. `line` is the command that would do it."""

    id: str
    line: str
    note: str
    until: str | None


class ProgressReply(OrderReply, kw_only=True):
    """The whole order that a broker has been asked to fill, and how far they have got. `line` sends what is unsent."""

    note: str
    until: str | None
    filled: int
    working: int
    unsent: int
    orders: list[str]
    average_price: str | None
    arrival_price: str | None
    line: str
    waiting_cost: str


class InboxReply(JsonReply):
    """The specialist's orders, most urgent first, or a broker's instructions."""

    orders: list[InboxOrderReply]
    instructions: list[InstructionReply]


class TimerReply(JsonReply):
    """A running timer. `is_yours` with `is_duty` means a violation if it runs out."""

    kind: str
    label: str
    started: str
    deadline: str
    is_duty: bool
    is_yours: bool
    order: str | None
    series: str | None
    explanation: str


class ScorePartReply(JsonReply):
    """One part of a day's score."""

    name: str
    points: int
    maximum: int
    note: str


class ScoreReply(JsonReply):
    """The score so far, from 0 to 100. A drill's has no parts. `cap` says why it is less than their sum.

    It is `provisional` until the round is over.
    """

    points: int
    parts: list[ScorePartReply]
    cap: str | None
    provisional: bool
