"""Amex Rule 933, Commentary .04: a firm must expose its customer's order for thirty seconds before taking it."""

from typing import ClassVar, Final

from floor.basics.clauses import AMEX_AUTO_MATCH, Clause
from floor.basics.commands import NewOrder
from floor.basics.flags import ANY_ORDER, Flag
from floor.basics.prices import Price
from floor.basics.settings import DURATION, Setting
from floor.basics.times import SECOND
from floor.basics.why import Why, say
from floor.exchange.engine.book import Book, Ending, LevelArrivals, Order, by_price_then_time, is_customers
from floor.exchange.engine.entry import trial_order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.facilities import USUAL
from floor.exchange.engine.hooks import Fill, TradeKind
from floor.exchange.engine.refusals import Refusal
from floor.exchange.engine.rule import Rule
from floor.exchange.engine.timers import Timer, TimerKind
from floor.exchange.rules.amex_933_by_pass import BROKER_DEALER_MATCH

EXPOSURE_TIME: Final = Setting(
    "exposure",
    DURATION,
    30 * SECOND,
    "notice",
    "How long a customer's order is displayed before its own firm may take it.",
)
USUAL.exposure_time = EXPOSURE_TIME

EXPOSURE: Final = Clause(
    "amex-933-exposure",
    "Thirty seconds' exposure",
    AMEX_AUTO_MATCH.at("Rule 933, Commentary .04"),
    says="Where broker-dealer orders may trade automatically with the book, the firm that sent a customer's order, "
    "its affiliates and those it has solicited may not trade with that order until it has been exposed for 30 seconds.",
    avoid="Wait until the customer's order has been displayed for {exposure}. Until then it is for others to take.",
    house="The time runs from when the order is first displayed as the best. An order that reaches it early is "
    "rejected whole, and the attempt is a violation. An execute or a display that would make such a trade is rejected "
    "with no violation. So is one that would trade a routed customer order with its firm's order before that has been "
    "displayed for as long. At the close, a firm's on-close order passes over an order that is protected from it, with "
    "no violation. The rule is not applied at an opening, or between two complex orders.",
    settings=(EXPOSURE_TIME, BROKER_DEALER_MATCH),
    broken_by_haste=True,
)
ARRANGEMENT: Final = Clause(
    "amex-933-arrangement",
    "Getting round the exposure",
    EXPOSURE.source,
    says="It is a violation to be party to any arrangement designed to get round the exposure rule, by giving someone "
    "the chance to trade at once with an agency order.",
    avoid="Leave the firm's order on display for {exposure} before sending a customer's order that meets it.",
    house="Floor cannot know a design, so it knows two arrangements. In one, a customer's order trades automatically "
    "with an order of its own firm or an affiliate that has been displayed for less than the exposure time. In the "
    "other, it trades automatically with an order that its broker solicited, a firm's or a customer's, and whichever "
    "was booked first has been displayed for less than that time. An ioc or fok order that is represented at once "
    "counts as automatic. The trade stands, and it is one violation for each customer order, by its broker.",
    settings=(EXPOSURE_TIME, BROKER_DEALER_MATCH),
)
SOLICITED_BY: Final = Flag(
    "solicited-by", "That broker asked for this order, to meet his customer's.", "MEMBER", on=ANY_ORDER, any_venue=True
)
KIND: Final = "exposure"


class Exposure(Rule):
    name = "amex-933-exposure"
    clauses: ClassVar[tuple[Clause, ...]] = (EXPOSURE, ARRANGEMENT)
    flags = (SOLICITED_BY,)
    timers = (TimerKind(KIND, "Until it ends, a customer's order is closed to its own firm."),)

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._displayed_since: dict[Order, int] = {}
        self._arranged: set[tuple[str, int]] = set()  # by id and time priority, which a complex order's legs share
        self._arrivals = LevelArrivals()
        exchange.facilities.exposure = exchange.facilities.exposure or self

    def in_force(self) -> bool:
        return self.exchange.settings[BROKER_DEALER_MATCH]

    def within_reach(self, order: Order) -> list[Order]:
        """The resting orders that `order` counts as trying to take: those at or ahead of the displayed best."""
        facing = order.own.opposite
        return [other for other in facing.reached_by(order) if not facing.better(facing.best_price, other.price)]

    def admit(self, order: Order) -> None:
        exchange, terms = self.exchange, order.terms
        later = terms.on_open or terms.on_close or (terms.stop is not None and not order.elected)
        if order.customer or later or exchange.phase != "trading" or not self.in_force():
            return
        if protected := [other for other in self.within_reach(order) if self.protects(other, order)]:
            raise Refusal(self._too_soon(order, min(protected, key=by_price_then_time)), violation=True)

    def being_exposed(self) -> list[Order]:
        """The customers' orders that their own firms may not take yet."""
        return [timer.subject for timer in self.exchange.timers.of_kind(KIND)]

    def why_too_early(self, command: NewOrder) -> Why | None:
        """Why an order would come too early if it were sent now, or None if it would not."""
        if command.member not in self.exchange.members:
            return None
        try:
            self.admit(trial_order(self.exchange, command, "it"))
        except Refusal as refusal:
            return self.exchange.stamped(refusal.why)
        return None

    def protects(self, resting: Order, taker: Order) -> bool:
        if not (self.in_force() and resting.customer and not taker.customer):
            return False
        since = self._displayed_since.get(resting)
        exposed = since is not None and self.exchange.now - since >= self.exchange.settings[EXPOSURE_TIME]
        return not exposed and _connection(taker, resting) is not None

    def bars_by_hand(self, order: Order, fills: list[Fill]) -> Why | None:
        """Why the specialist may not make these trades for an order, or None if they may."""
        for other in (fill.resting for fill in fills if not fill.resting.is_quote):
            if self.protects(other, order):
                return self._too_soon(order, other)
            if order.place == "routed":  # it is not on the book, so it is the firm's order that must have been exposed
                unexposed = not other.customer and self.is_arrangement(order, other)
            else:
                unexposed = self.protects(order, other)
            if unexposed:
                return self._too_soon(other, order)
        return None

    def bans_arrangements(self) -> bool:
        return self.in_force()

    def is_arrangement(self, taker: Order, resting: Order) -> bool:
        """Whether an automatic trade between these two orders now would get round the exposure rule."""
        if not (self.bans_arrangements() and _arranged_pairs(taker, resting)):
            return False
        return self._time_on_display(resting) < self.exchange.settings[EXPOSURE_TIME]

    def breaches(self, taker: Order, resting: Order, price: Price, kind: TradeKind) -> bool:
        return kind in ("automatic", "represented") and self.is_arrangement(taker, resting)

    def traded(self, taker: Order, resting: Order, qty: int, price: Price, kind: TradeKind) -> None:
        if self.breaches(taker, resting, price, kind):
            for customer, other in _arranged_pairs(taker, resting):
                self._record_arrangement(customer, other, resting)
        for order in (taker, resting):
            if not order.open:
                self._displayed_since.pop(order, None)

    def book_changed(self, book: Book) -> None:
        for own in book.sides:
            if own.best is None:
                continue
            for order in self._arrivals.at(own, own.best):
                if not order.is_quote:
                    self._displayed_since[order] = self.exchange.now
                if order.customer:
                    self._restart_timer(order)

    def conditions_changed(self) -> None:
        for order in filter(is_customers, self._displayed_since):
            self._restart_timer(order)

    def finished(self, order: Order, ending: Ending) -> None:
        self._arrivals.forget(order)
        if order.customer and order in self._displayed_since:
            self.exchange.timers.stop(KIND, order)
        if ending != "executed":  # `traded` comes after this, and needs the time
            self._displayed_since.pop(order, None)

    def expired(self, timer: Timer[Order]) -> None:
        self.exchange.touched[timer.subject.own.book] = None  # a complex order may have been waiting for this

    def _time_on_display(self, order: Order) -> int:
        now = self.exchange.now
        return now - self._displayed_since.get(order, now)

    def _record_arrangement(self, customer: Order, other: Order, booked: Order) -> None:
        if (customer.name, customer.seq) in self._arranged:
            return
        self._arranged.add((customer.name, customer.seq))
        if _was_solicited(other, customer):
            whose = "which {customer.member} had solicited"
            brief = "{customer.id} met an order that its broker had solicited, with less than {exposure} on display."
            avoid = "Leave the first order on display for {exposure} before the second is sent."
        else:
            whose = "{other.member}'s order for its own account"
            brief = "{customer.id} met its own firm's order before that had been displayed for {exposure}."
            avoid = ""
        why = ARRANGEMENT.because(
            "{customer.member}'s customer order {customer.id} traded with {other.id}, " + whose + ". {booked.id} had "
            "been displayed for only {age:span} of {exposure}.",
            brief=brief,
            avoid=avoid,
            customer=customer,
            other=other,
            booked=booked,
            age=self._time_on_display(booked),
        )
        self.exchange.violation(why, customer.member.name, customer.id)

    def _too_soon(self, order: Order, customer: Order) -> Why:
        since = self._displayed_since.get(customer)
        if since is None:
            exposed = say("That order had not been displayed yet.")
        else:
            exposed = say("It had been displayed for only {age:span} of {exposure}.", age=self.exchange.now - since)
        return self.clauses[0].because(
            "{order} would have taken {customer}, {whose}. {exposed}",
            brief="{order.member} tried to take {customer.id} before it had been displayed for {exposure}.",
            order=order,
            customer=customer,
            whose=_connection(order, customer),
            exposed=exposed,
        )

    def _restart_timer(self, order: Order) -> None:
        exchange, since = self.exchange, self._displayed_since[order]
        deadline = since + exchange.settings[EXPOSURE_TIME]
        if not self.in_force() or deadline <= exchange.now:
            exchange.timers.stop(KIND, order)
            return
        why = self.clauses[0].because(
            "{order} has been displayed since {since:time}. {order.member}, its affiliates and firms it solicits may "
            "take it from {deadline:time}.",
            brief="{order.id} {order.member}",
            order=order,
            since=since,
            deadline=deadline,
        )
        self.start_timer(KIND, order, why, since, deadline, member=order.member, book=order.own.book)


def _was_solicited(order: Order, customer: Order) -> bool:
    """Whether an order is marked as solicited by the broker of a customer's order."""
    return order.terms.value(SOLICITED_BY) == customer.member.name


def _arranged_pairs(taker: Order, resting: Order) -> list[tuple[Order, Order]]:
    """The pairs in a trade of a customer's order and another order that the customer's own broker supplied."""
    if taker.is_quote or resting.is_quote:
        return []
    meets_own_firm = not resting.customer and resting.member.group == taker.member.group
    pairs = []
    if taker.customer and (meets_own_firm or _was_solicited(resting, taker)):
        pairs.append((taker, resting))
    if resting.customer and _was_solicited(taker, resting):
        pairs.append((resting, taker))
    return pairs


def _connection(firm: Order, customer: Order) -> str | None:
    broker = customer.member
    if firm.member is broker:
        return "its own customer's order"
    if firm.member.group == broker.group:
        return f"a customer order of its affiliate {broker.name}"
    if _was_solicited(firm, customer):
        return f"a customer order of {broker.name}, who solicited it"
    return None
