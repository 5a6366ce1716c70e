"""The commands that the engine takes and that front ends send. A command that only one rule knows is in that rule."""

import datetime
from typing import Any, Literal, NamedTuple, TypeAlias

from msgspec import Struct

from floor.basics.orders import NO_TERMS, AutoEx, Leg, Side, Terms
from floor.basics.prices import Price
from floor.basics.roles import Role
from floor.basics.series import Series
from floor.basics.settings import Value
from floor.basics.times import midnight_before
from floor.basics.why import Why

Trades: TypeAlias = Literal["options", "stocks", "anything"]


class Command(Struct, frozen=True, gc=False):
    """Any command. Members and series are in upper case and order ids in lower."""


# Set-up


class DaySetting(Struct, frozen=True, forbid_unknown_fields=True, rename="kebab"):
    """A setting that a built-in day changes to suit people, if the venue has `rule`."""

    rule: str
    setting: str
    value: Any
    news: str = ""
    """A headline that tells the floor of the change."""
    with_customers: bool = False
    """Whether the setting is for a seat with customers, where it always applies. Others yield to the venue's own."""


class BuiltInDay(Struct, frozen=True, forbid_unknown_fields=True):
    """The `[day]` of a venue file: the date, expiries and settings with which Floor sets up a live day."""

    date: datetime.date | None = None
    expiries: tuple[datetime.date, ...] = ()
    settings: tuple[DaySetting, ...] = ()


class Venue(Command, frozen=True):
    """A named set of rules and settings. As a command, it puts them in force."""

    name: str
    trades: Trades
    rules: tuple[str, ...]
    settings: tuple[tuple[str, Value], ...] = ()
    day: BuiltInDay | None = None
    """The `[day]` of a user's own file. It is no part of a journal's venue line, since the lines after that hold it."""


class SetDate(Command, frozen=True):
    """Set the trading day, from which the time to each expiry is counted."""

    date: datetime.date


class Set(Command, frozen=True):
    """Change one setting."""

    name: str
    value: Value


class ListSeries(Command, frozen=True):
    """Make these series available to trade."""

    series: tuple[Series, ...]


class Join(Command, frozen=True):
    """Add a member, as the `member` line does."""

    name: str
    role: Role
    affiliate: str | None = None


class CashSettled(Command, frozen=True):
    """Make the options on one underlying European, and settle them in cash."""

    symbol: str


# The floor official, and the world outside


class Bell(Command, frozen=True):
    """Move the market to another phase."""

    signal: Literal["rotation", "open", "halt", "close"]


class Clear(Command, frozen=True):
    """Close the floor unless it is closed, and run the clearing."""


class NextDay(Command, frozen=True):
    """Run the clearing unless it has been run, and start the next weekday."""


class Forward(Command, frozen=True):
    """State what an underlying is worth for delivery at an expiry, as its quote stands now."""

    symbol: str
    price: Price
    expiry: datetime.date


class Dividend(Command, frozen=True):
    """Declare a dividend: the amount for a share, and the first day on which a buyer does not get it."""

    symbol: str
    amount: Price
    ex_date: datetime.date


class Fast(Command, frozen=True):
    """Declare a fast market, or end one."""

    on: bool


class SwitchAutoEx(Command, frozen=True):
    """Turn automatic execution on or off, or pause it."""

    mode: AutoEx


class Underlying(Command, frozen=True):
    """A stock's own quote. None is a missing side."""

    symbol: str
    bid: Price | None
    ask: Price | None


class Away(Command, frozen=True):
    """The best market in a series on other exchanges. None is a missing side."""

    series: str
    bid: Price | None
    ask: Price | None


class Wait(Command, frozen=True):
    """Move the clock forward by a length of time. Timers fire on the way."""

    millis: int

    def ends(self, start: int) -> int:
        return start + self.millis


class WaitUntil(Command, frozen=True):
    """Move the clock forward to a time of day, as the `at` line does."""

    time: int

    def ends(self, start: int) -> int:
        return midnight_before(start) + self.time


# Members


class MemberCommand(Command, frozen=True):
    """Any command that a member sends."""

    member: str


class NewOrder(MemberCommand, frozen=True):
    """An order in one series. With no price it is a market order, and with no id the exchange gives it one."""

    side: Side
    qty: int
    series: str
    price: Price | None = None
    id: str | None = None
    terms: Terms = NO_TERMS


class NewComplex(MemberCommand, frozen=True):
    """An order whose legs trade together, at one net price."""

    legs: tuple[Leg, ...]
    net: Price
    """The price of one unit. Above zero the sender pays it, and below zero they receive it."""
    id: str | None = None
    terms: Terms = NO_TERMS


class Quote(MemberCommand, frozen=True):
    """A member's bid and offer in one series, in place of their last. With neither, it pulls their quote."""

    series: str
    bid: Price | None = None
    bid_size: int = 0
    ask: Price | None = None
    ask_size: int = 0
    terms: Terms = NO_TERMS


class OrderCommand(MemberCommand, frozen=True):
    """Any command that names an order by its id."""

    order: str


class Cancel(OrderCommand, frozen=True):
    """Cancel what is still open of an order."""


class Replace(OrderCommand, frozen=True):
    """Give an order a new open size, and perhaps a new price."""

    qty: int
    price: Price | None = None
    net: Price | None = None
    """A complex order's new price, where debit, credit or even was said."""


class Display(OrderCommand, frozen=True):
    """The specialist displays an order that is waiting in the inbox."""


class Announce(OrderCommand, frozen=True):
    """The specialist announces to the crowd an order that is not to be displayed."""


class Execute(OrderCommand, frozen=True):
    """The specialist executes an order: with the book, or as principal if they give a price."""

    qty: int | None = None
    price: Price | None = None


class Ship(OrderCommand, frozen=True):
    """The specialist sends an order to the away market."""


class Exercise(MemberCommand, frozen=True):
    """Give notice of how many contracts to exercise tonight, in place of any earlier notice in the series."""

    qty: int
    series: str


class SignOn(MemberCommand, frozen=True):
    """Sign on or off: Auto-Match for a specialist, the Wheel for a maker."""

    on: bool


class StartAuction(MemberCommand, frozen=True):
    """Start an auction for a customer's order, which the broker promises to fill at `price`."""

    side: Side
    qty: int
    series: str
    price: Price
    auto_match: bool | Price = False
    id: str | None = None


class Respond(OrderCommand, frozen=True):
    """Offer to take the other side of an auction."""

    qty: int
    price: Price


class Suggestion(NamedTuple):
    """A command with no key of its own, which a rule offers to a member. The palette lists them."""

    name: str
    does: str
    command: Command


class Alert(Struct, frozen=True):
    """A standing line on a member's screen. A front end shows it and binds a key to it, without knowing the rule."""

    why: Why
    """The reason, whose sentence is the line to show. `explain` gives the rest."""
    answer: Suggestion | None = None
    """The command that one key sends in answer."""
    is_warning: bool = False
    """Whether something is wrong until the member answers. Otherwise it is a chance that they may let pass."""
    series: str | None = None
    deadline: int | None = None


class AuctionAlert(Alert, frozen=True, kw_only=True):
    """An auction's alert, with what the advice needs to weigh its answer."""

    side: Side
    """The side that a response would take."""
    is_answered: bool
