"""The state of an exchange, and the few moves that the engine and the rules make on it."""

import datetime
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

from msgspec.structs import replace

from floor.basics.commands import Alert, Command, Suggestion, Venue
from floor.basics.events import Cancelled, Event, Held, Routed, Trade, Violation
from floor.basics.flags import Flag
from floor.basics.orders import NO_TERMS, AutoEx, Phase
from floor.basics.prices import PENNY, Price, Ticks, round_down, round_up, tick_at
from floor.basics.roles import Role, rights_of
from floor.basics.settings import Setting, Settings
from floor.basics.times import START_OF_DAY
from floor.basics.why import UNSTAMPED, Phrase, Why
from floor.exchange.engine.book import Book, BookSide, Ending, Order, Place
from floor.exchange.engine.custody import KeptOrder
from floor.exchange.engine.facilities import Facilities
from floor.exchange.engine.hooks import Fill, Fine, Hooks, MatcherHooks, RulesByHook, TradeKind
from floor.exchange.engine.listing import Listing
from floor.exchange.engine.order_types import ORDER_TYPES
from floor.exchange.engine.refusals import ORDER_ENTRY, TICK, TICK_SIZE, Refusal, refuse, wrong_role
from floor.exchange.engine.register import Member, Register
from floor.exchange.engine.strategies import StrategyBooks
from floor.exchange.engine.timers import Timer, Timers

R = TypeVar("R", bound=Hooks)


class Exchange:
    """One day's books, orders and timers. Rules change it, and the crowd and the views read it."""

    # The engine sets these when it adopts a venue.
    venue: Venue
    rules: list[Hooks]
    rules_by_kind: dict[type[Hooks], Hooks | None]  # those that have been asked for so far
    hooks: RulesByHook
    matcher: MatcherHooks
    facilities: Facilities
    handlers: dict[type[Command], Callable[[Any, Any], None]]  # each takes the engine and the command
    flags: dict[str, Flag]  # those that this venue takes

    def __init__(self, register: Register) -> None:
        self.register = register
        self.settings = Settings()
        self.now = START_OF_DAY
        self.phase: Phase = "pre-open"
        self.fast = False
        self.auto_ex: AutoEx = "on"
        self.listing = Listing(register.series.values())
        self.underlyings = register.underlyings
        self.members: dict[str, Member] = {}
        self.specialist: Member | None = None
        for name in register.members:
            self.admit_member(name)
        self.orders: dict[str, Order] = {}
        self.kept: dict[str, KeptOrder] = {}  # the live orders that are in a rule's custody
        self.strategies = StrategyBooks()
        self.inbox: dict[Order, None] = {}  # held and routed orders, oldest first
        self.timers = Timers()
        self.seq = 0  # the last time priority given out
        self.unnamed = 0  # how many ids the exchange has made up
        # Work in hand, empty between commands.
        self.events: list[Event] = []
        self.touched: dict[Book, None] = {}
        self.elected: list[Order] = []

    def admit_member(self, name: str) -> None:
        """Bring a member of the register onto today's floor."""
        role, group = self.register.members[name]
        rights = rights_of(role)
        member = self.members[name] = Member(name, role, rights, group, signed_on=rights.keeps_the_book)
        if rights.keeps_the_book:
            self.specialist = member

    # Looking things up

    @property
    def date(self) -> datetime.date:
        return self.register.today

    def rule(self, kind: type[R]) -> R | None:
        if kind not in self.rules_by_kind:
            self.rules_by_kind[kind] = next((rule for rule in self.rules if isinstance(rule, kind)), None)
        return cast("R | None", self.rules_by_kind[kind])

    def rule_named(self, name: str) -> Hooks:
        return next(rule for rule in self.rules if rule.name == name)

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

    def duty_on(self, order: Order) -> Timer[Order] | None:
        """The running clock that binds the specialist to act on an order."""
        return self.timers.duty_on(order)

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

    def live_order(self, order_id: str) -> Order:
        """The order with that id, which must be in a book."""
        if kept := self.kept.get(order_id):
            raise refuse("{id} is {noun}, which is not in the book.", id=order_id, noun=kept.noun)
        if order_id not in self.orders:
            raise refuse("There is no live order {id}.", id=order_id)
        return self.orders[order_id]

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
        if price <= 0:
            raise refuse("A price must be above zero, not {price:price}.", price=price)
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

    def stamped_at_start(self, why: Why, timer: Timer[Any], setting: Setting[int]) -> Why:
        """Stamp a reason with the value that `setting` had when the timer started."""
        why.settings = self.settings.changed({setting.name: timer.why.settings[setting]})
        return why

    # Saying what happened

    def emit(self, event: Event, why: Why | None = None) -> None:
        if why:
            event.rule, event.why = why.rule, self.stamped(why)
        self.events.append(event)

    def violation(self, why: Why, member: str, order_id: str | None = None) -> int | None:
        """Record a breach, and return its fine."""
        fines = (rule.fine(member, why) for rule in self.hooks.fine)
        fine = next(filter(None, fines), Fine())
        reason = self.stamped(why).sentence
        self.emit(Violation(self.now, member, fine.dollars, order_id, reason, fine.referred), why)
        return fine.dollars

    def touch_all(self) -> None:
        """Have every book looked at again once the command has finished."""
        self.touched.update(dict.fromkeys(self.listing))

    # Moving orders

    def principal_interest(self, member: Member, own: BookSide, qty: int, price: Price) -> Order:
        """A member's own interest with no id: one side of a quote, or the specialist's side of a trade."""
        self.seq += 1
        return Order(None, member, own, qty, price, NO_TERMS, self.now, self.seq)

    def renew_priority(self, order: Order) -> None:
        """Make an order that is off the book the latest in time."""
        self.seq += 1
        order.seq = self.seq

    def book(self, order: Order) -> None:
        """Put an order in the displayed book, behind the others at its price."""
        order.place = "booked"
        own = order.own
        # Most orders rest behind the best, where nothing follows from them unless a rule or a resting aon is watching.
        if own.add(order) is own.best or self.hooks.watch_depth or own.book.aons:
            self.touched[own.book] = None

    def display(self, order: Order) -> None:
        """Move a held or routed order to the displayed book, where it keeps its time of receipt."""
        self.lift(order)
        self.book(order)
        assert order.level
        order.level.restore_time_order()

    def hold(self, order: Order, why: Why) -> None:
        order.own.held.add(order)
        self._hand_over(order, "held", why, Held(self.now, order.name, order.member.name))

    def route(self, order: Order, why: Why) -> None:
        """Send an order to the specialist. One that cannot wait for him is cancelled."""
        if order.terms.immediate:
            story = "{cause} An order that must trade at once cannot wait for the specialist, so it was cancelled."
            avoid = "An order without ioc or fok would have gone to the specialist."
            self.cancel(order, ORDER_TYPES.because(story, avoid=avoid, cause=why.story))
        else:
            self._hand_over(order, "routed", why, Routed(self.now, order.name, order.member.name, order.open))

    def _hand_over(self, order: Order, place: Place, why: Why, event: Event) -> None:
        order.place, order.why = place, why
        self.inbox[order] = None
        self.touched[order.own.book] = None
        self.emit(event, why)
        for rule in self.hooks.handed_over:
            rule.handed_over(order)

    def park(self, order: Order, place: Place, among: dict[Order, None]) -> None:
        """Leave an order undisplayed among a book's all-or-none or waiting orders."""
        order.place = place
        among[order] = None
        self.touched[order.own.book] = None

    def park_stop(self, order: Order) -> None:
        order.place = "stop"
        order.own.book.add_stop(order)
        self.touched[order.own.book] = None

    def lift(self, order: Order) -> None:
        """Take an order from wherever it is."""
        own, level = order.own, order.level
        book = own.book
        if level is None or level is own.best or self.hooks.watch_depth or book.aons:
            self.touched[book] = None
        if level is not None and order.place == "booked":
            own.remove(order, level)
        elif order.place == "stop":
            book.remove_stop(order)
        else:
            if level is not None:
                own.held.remove(order, level)
            for among in (self.inbox, book.aons, book.waiting):
                among.pop(order, None)
            order.clock_ended = False
        order.place = "arriving"

    def finish(self, order: Order, ending: Ending) -> None:
        """Take an order off the floor for good."""
        if order.place != "arriving":
            self.lift(order)
        order.place = "done"
        if order.id is not None:
            self.orders.pop(order.id, None)
        elif order.own.quotes.get(order.member.name) is order:
            del order.own.quotes[order.member.name]
        if self.hooks.finished:
            for rule in self.hooks.finished:
                rule.finished(order, ending)

    def cancel(self, order: Order, why: Why | None = None) -> None:
        self.emit(Cancelled(self.now, order.id, order.member.name, order.open), why)
        self.finish(order, "cancelled")

    def release(self, order: KeptOrder) -> None:
        """End a rule's custody of an order, if it had begun. The id is free again."""
        self.kept.pop(order.id, None)

    def withdraw(self, order: KeptOrder, why: Why | None = None) -> None:
        """Cancel what is left of a kept order."""
        self.release(order)
        self.emit(Cancelled(self.now, order.id, order.member.name, order.open), why)

    def reduce(self, order: Order, qty: int) -> None:
        """Make an order smaller where it stands."""
        order.open -= qty
        if order.level is not None:
            order.level.size -= qty
        if not order.open:
            self.finish(order, "executed")

    # Trading

    def fill(self, taker: Order, fills: Iterable[Fill], kind: TradeKind = "automatic") -> None:
        for fill in fills:
            self.trade(taker, fill.resting, fill.qty, fill.price, fill.why, kind)

    def trade(self, taker: Order, resting: Order, qty: int, price: Price, why: Why | None, kind: TradeKind) -> None:
        """Make one trade. With no `why`, it carries the rule id of the venue's matcher."""
        own = taker.own
        book = own.book
        if own is book.bids:
            buy, sell = taker, resting
        else:
            buy, sell = resting, taker
        trade = Trade(self.now, book.name, price, qty, buy.member.name, sell.member.name, buy.id, sell.id, own.side)
        if why is None:
            trade.rule = self.matcher.trades_under.id
        else:
            trade.rule, trade.why = why.rule, self.stamped(why)
            if kind == "auction":
                trade.taker = None
        hooks = self.hooks
        if hooks.assign and kind == "automatic":
            self.events += self._assigned(trade, buy, sell)
        else:
            self.events.append(trade)
        book.last = price
        self.touched[book] = None
        self.reduce(taker, qty)
        self.reduce(resting, qty)
        if hooks.traded:
            for rule in hooks.traded:
                rule.traded(taker, resting, qty, price, kind)
        if book.stops:
            self.elect(book.stops_reached(price, *book.sides), "A trade", price)

    def _assigned(self, trade: Trade, buy: Order, sell: Order) -> list[Trade]:
        """The trade as it prints, once a quote's side of it has been given to whoever's turn it is."""
        quote, field = (buy, "buyer") if buy.is_quote else (sell, "seller")
        if not quote.is_quote:
            return [trade]
        for rule in self.hooks.assign:
            if lots := rule.assign(quote, trade.qty):
                return [_lot_of(trade, field, member, qty, note) for member, qty, note in lots]
        return [trade]

    def elect(self, stops: list[Order], cause: str, price: Price | None) -> None:
        """Queue stops to arrive once the order in hand has finished."""
        for stop in stops:
            self.lift(stop)
            stop.elected = True
            stop.why = ORDER_TYPES.because(
                "{cause} at {price:price} reached the stop price of {stop:price}, so {order} arrived as a new order.",
                cause=cause,
                price=price,
                stop=stop.terms.stop,
                order=stop,
            )
            self.elected.append(stop)


def _lot_of(trade: Trade, field: str, member: Member, qty: int, note: Phrase) -> Trade:
    """Part of a trade, with `member` as its buyer or seller and `note` added to its working."""
    lot = replace(trade, qty=qty, **{field: member.name})
    if trade.why:
        lot.why = replace(trade.why, working=(*trade.why.working, note))
    return lot
