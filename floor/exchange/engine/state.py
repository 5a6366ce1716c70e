"""The state of an exchange, and the questions that can be asked of it without changing it."""

import datetime
from collections.abc import Callable, Iterable
from copy import copy
from typing import Any, cast

from floor.basics.commands import Alert, Command, Suggestion, Venue
from floor.basics.events import Event
from floor.basics.flags import Flag
from floor.basics.orders import AutoEx, Phase, Top
from floor.basics.prices import PENNY, Price, Ticks, round_down, round_up, tick_at
from floor.basics.roles import Role
from floor.basics.series import Series
from floor.basics.settings import Settings
from floor.basics.times import START_OF_DAY
from floor.basics.why import UNSTAMPED, Why
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.custody import KeptOrder
from floor.exchange.engine.facilities import Facilities
from floor.exchange.engine.hooks import Fill, Hooks, MatcherHooks, RulesByHook, TradeKind
from floor.exchange.engine.listing import Listing
from floor.exchange.engine.options_clock import OptionsClock
from floor.exchange.engine.refusals import ORDER_ENTRY, TICK, TICK_SIZE, Refusal, check_above_zero, refuse, wrong_role
from floor.exchange.engine.register import Member, Register
from floor.exchange.engine.strategies import StrategyBooks
from floor.exchange.engine.timers import Timers


class ExchangeState:
    """Today's books, orders and timers, as the crowd and the views read them. `Exchange` adds the moves."""

    # The engine sets these when it adopts a venue.
    venue: Venue
    rules: list[Hooks]
    hooks: RulesByHook
    matcher: MatcherHooks
    facilities: Facilities
    handlers: dict[type[Command], Callable[[Any, Any], None]]  # each takes the engine and the command
    flags: dict[str, Flag]  # those that this venue takes

    def __init__(self, register: Register) -> None:
        self.register = register
        self.settings = Settings()
        self.seq = 0  # the last time priority given out
        self.unnamed = 0  # how many ids the exchange has made up
        # Work in hand, empty between commands.
        self.events: list[Event] = []
        self.touched: dict[Book, None] = {}
        self.elected: list[Order] = []
        self.start_day(START_OF_DAY)

    def start_day(self, now: int) -> None:
        """Set up afresh, from the register, all that lasts only for a day."""
        register = self.register
        self.now = now
        self.options_clock = OptionsClock(register.today, self.now, self.settings)
        self.phase: Phase = "pre-open"
        self.fast = False
        self.auto_ex: AutoEx = "on"
        self.listing = Listing(register.series.values())
        self.underlyings = register.underlyings
        self.members = {name: copy(member) for name, member in register.members.items()}
        self.specialist = next((member for member in self.members.values() if member.rights.keeps_the_book), None)
        self.orders: dict[str, Order] = {}
        self.kept: dict[str, KeptOrder] = {}  # the live orders that are in a rule's custody
        self.strategies = StrategyBooks()
        self.inbox: dict[Order, None] = {}  # held and routed orders, oldest first
        self.timers = Timers()
        self.quotes_at_the_open: dict[str, Top] | None = None  # each underlying's, at the day's first opening
        self.quotes_at_the_close: dict[str, Top] | None = None
        self.notices: dict[tuple[str, str], int] = {}  # the contracts to exercise tonight, by member and series
        self.is_cleared = False

    @property
    def date(self) -> datetime.date:
        return self.register.today

    def years_left(self, series: Series) -> float:
        """The years that an option has left, on the options' clock."""
        return self.options_clock.years_left(series, self.now)

    def reset_options_clock(self) -> None:
        """Make the options' clock follow the date and the settings, after either has changed."""
        self.options_clock = self.options_clock.changed(self.date, self.now, self.settings)

    def offers(self, kind: type[Command]) -> bool:
        """Whether this venue has such a command."""
        return kind in self.handlers

    def suggestions(self, member: Member, book: Book | None) -> list[Suggestion]:
        """The commands with no key of their own that this venue's rules offer a member."""
        return [suggestion for rule in self.hooks.suggestions for suggestion in rule.suggestions(member, book)]

    def alerts(self, member: Member) -> list[Alert]:
        """What this venue's rules keep in front of a member: warnings first, then whatever ends soonest."""
        alerts = [alert for rule in self.hooks.alerts for alert in rule.alerts(member)]
        return sorted(alerts, key=lambda alert: (not alert.is_warning, alert.deadline or 0))

    def member(self, name: str, *roles: Role) -> Member:
        """The member of that name, who must have one of `roles` if any are given."""
        member = self.members.get(name)
        if member is None:
            known = ", ".join(list(self.members)[:8]) or "nobody yet"
            raise refuse("{name} is not a member. The members: {known}.", name=name, known=known)
        if roles and member.role not in roles:
            raise Refusal(Why(ORDER_ENTRY.id, wrong_role(member, roles)))
        return member

    def is_live(self, order_id: str) -> bool:
        return order_id in self.orders or order_id in self.kept

    def live_orders(self) -> list[Order | KeptOrder]:
        """Every live order, in a book or in a rule's custody, oldest first."""
        live: list[Order | KeptOrder] = [*self.orders.values(), *self.kept.values()]
        return sorted(live, key=lambda order: order.seq)

    def is_underlying(self, symbol: str) -> bool:
        """Whether `symbol` is a stock that trades elsewhere: not listed here, but quoted or behind a listed option."""
        if symbol in self.listing.books:
            return False
        return symbol in self.underlyings or symbol in self.listing.underlyings

    def ticks(self, book: Book) -> Ticks:
        return cast("Ticks", self.settings[TICK_SIZE]) if book.series.right else "penny"

    def on_tick(self, book: Book, price: Price) -> bool:
        if book.series.right is None:
            return price % PENNY == 0
        return price % tick_at(price, self.ticks(book)) == 0

    def check_price(self, book: Book, price: Price) -> None:
        check_above_zero(price=price)
        if not self.on_tick(book, price):
            ticks = self.ticks(book)
            raise Refusal(
                TICK.because(
                    "{price:price} is off tick: prices here step by {tick:price}.",
                    avoid="Use {below:price} or {above:price}." if round_down(price, ticks) else "Use {above:price}.",
                    price=price,
                    tick=tick_at(price, ticks),
                    below=round_down(price, ticks),
                    above=round_up(price, ticks),
                )
            )

    def goes_first(self, order: Order) -> bool:
        """Whether an order has a customer's priority at its price."""
        return order.customer and not any(rule.denies_priority(order) for rule in self.hooks.denies_priority)

    def is_protected(self, resting: Order, taker: Order) -> bool:
        """Whether some rule keeps `taker` off a resting order."""
        return any(rule.protects(resting, taker) for rule in self.hooks.protects)

    def would_breach(self, taker: Order, fills: Iterable[Fill], kind: TradeKind) -> bool:
        """Whether making these trades now would be a violation."""
        rules = self.hooks.breaches
        return any(rule.breaches(taker, fill.resting, fill.price, kind) for fill in fills for rule in rules)

    def worst_price(self, order: Order) -> Price | None:
        """The tightest bound that any rule puts on an order's trades."""
        bounds = [price for rule in self.hooks.worst_price if (price := rule.worst_price(order)) is not None]
        return min(bounds, key=lambda price: price * order.own.sign, default=None)

    def outage(self, book: Book) -> Why | None:
        """Why automatic execution is off in a series, if it is."""
        return self.first_reason(rule.outage(book) for rule in self.hooks.outage)

    def first_reason(self, reasons: Iterable[Why | None]) -> Why | None:
        for why in reasons:
            if why:
                return self.stamped(why)
        return None

    def stamped(self, why: Why) -> Why:
        """Give a reason the settings now in force, unless it already has those of its own moment."""
        if why.settings is UNSTAMPED:
            why.settings = self.settings
        return why
