"""ISE Rule 722: complex orders come in, trade or rest, and are looked at again when a leg's market moves."""

from typing import Final

from msgspec import structs

from floor.engine import entry
from floor.engine.book import Book
from floor.engine.exchange import Exchange
from floor.engine.order import Order
from floor.engine.order_types import ORDER_TYPES
from floor.engine.refusals import TICK, Refusal, market_closed, refuse
from floor.engine.rule import Handlers, Rule
from floor.engine.strategies import ComplexOrder, Strategy, net_in_words
from floor.market.clauses import Clause
from floor.market.commands import Cancel, NewComplex, OrderCommand, Replace
from floor.market.events import Accepted, Blocked, Cancelled, Package, Replaced
from floor.market.notices import ISE_RATIOS
from floor.market.orders import Leg, Terms
from floor.market.prices import tick_at
from floor.market.settings import COUNT, Setting
from floor.market.why import Why
from floor.rules.ise_722_matching import BOOK, LEGS, Plan, Step, arithmetic, plan

MAX_LEGS: Final = Setting("max-legs", COUNT, 4, "house", "The most legs in one complex order.", least=2, most=16)

COMPLEX: Final = Clause(
    "ise-722",
    "Complex orders",
    ISE_RATIOS,
    says="A complex order, such as a spread, a straddle or a combination, is one order for one account in several "
    "series.",
    house="Its legs are different series on one underlying, and its net price is for one unit of the ratio in lowest "
    "terms. It is never displayed, and rests in a book for its strategy, by net price and then time.",
    settings=(MAX_LEGS,),
)


class ComplexOrders(Rule):
    name = "ise-722-complex"
    clauses = (COMPLEX, LEGS, BOOK)

    def __init__(self, floor: Exchange) -> None:
        super().__init__(floor)
        self._to_review: dict[Strategy, None] = {}

    def commands(self) -> Handlers:
        return {NewComplex: self._enter, Cancel: self._cancel, Replace: self._replace}

    def check(self, command: NewComplex, order_id: str) -> ComplexOrder:
        """The order that a command describes, or a Refusal. It changes nothing, so a ticket can ask on every key."""
        floor, terms = self.floor, command.terms
        member = floor.member(command.member)
        books = [floor.listing.find(leg.series) for leg in command.legs]
        if floor.phase == "closed":
            raise market_closed()
        if not 2 <= len(books) <= floor.settings[MAX_LEGS]:
            raise refuse("A complex order has from 2 to {max-legs} legs, not {count}.", count=len(books))
        if len(set(books)) < len(books):
            raise refuse("Each leg must be a different series.")
        if not all(book.series.right and book.underlying == books[0].underlying for book in books):
            raise refuse("Every leg must be an option on the same underlying.")
        if any(leg.qty <= 0 for leg in command.legs):
            raise refuse("The size of every leg must be above zero.")
        if terms != Terms(terms.firm, terms.ioc, terms.fok, not_held=terms.not_held, solicited_by=terms.solicited_by):
            raise refuse("A complex order takes only id, customer, firm, ioc, fok and solicited-by.")
        if terms.solicited_by:
            floor.member(terms.solicited_by)
        if command.net % (tick := tick_at(0, floor.ticks(books[0]))):
            story = "A net price of {net} is off tick: net prices step by {tick:price}."
            raise Refusal(TICK.because(story, net=net_in_words(command.net), tick=tick))
        legs = [
            Order(order_id, member, book.side(leg.side), leg.qty, None, terms, floor.now, floor.seq + 1)
            for leg, book in zip(command.legs, books, strict=True)
        ]
        order = ComplexOrder(order_id, member, legs, command.net, terms, floor.seq + 1)
        for rule in floor.points.admit_complex:
            rule.admit_complex(order)
        return order

    def waiting(self, order: ComplexOrder) -> Why | None:
        """Why a resting order is not trading."""
        outlook = plan(self.floor, order)
        return self.floor.first((outlook.blocked, outlook.waiting))

    def book_changed(self, book: Book) -> None:
        for strategy in self.floor.strategies.containing(book):
            self._to_review[strategy] = None

    def conditions_changed(self) -> None:
        if self.floor.phase == "closed":
            for order in list(self.floor.strategies.orders.values()):
                self._withdraw(order)

    def knock_on(self) -> bool:
        ready = []
        for strategy in list(self._to_review):
            found = [first for queue in strategy.queues.values() if (first := self._first_to_trade(queue))]
            if not found:
                del self._to_review[strategy]
            ready += found
        if ready:
            self._carry_out(*min(ready, key=lambda pair: pair[0].seq))
        return bool(ready)

    def _first_to_trade(self, queue: list[ComplexOrder]) -> tuple[ComplexOrder, Plan] | None:
        for order in queue:
            if not self._within_reach(order):
                break  # and the rest of the queue is priced no better
            outlook = plan(self.floor, order)
            if outlook.steps:
                return order, outlook
            self._note_block(order, outlook)
        return None

    def _within_reach(self, order: ComplexOrder) -> bool:
        opposite = self.floor.strategies.facing(order)
        prices = [leg.own.opposite.best.price for leg in order.legs if leg.own.opposite.best]
        if len(prices) < len(order.legs):
            return False
        return order.cost(prices) <= order.net or (bool(opposite) and opposite[0].net + order.net >= 0)

    def _enter(self, command: NewComplex) -> None:
        floor = self.floor
        order = self.check(command, entry.claim_id(floor, floor.member(command.member), command.id))
        if command.id is None:
            floor.unnamed += 1
        self._arrive(order)

    def _arrive(self, order: ComplexOrder) -> None:
        floor, terms = self.floor, order.terms
        floor.seq = order.seq
        accepted = Accepted(
            at=floor.now,
            order=order.id,
            member=order.member.name,
            series=None,
            side=None,
            qty=order.open,
            price=order.net,
            customer=order.legs[0].customer,
            terms=terms,
            legs=order.written,
        )
        floor.emit(accepted)
        outlook = plan(floor, order)
        if not terms.fok or sum(step.units for step in outlook.steps) == order.open:
            self._carry_out(order, outlook)
        if order.open and terms.immediate:
            story = "{order} had to trade {how}, and was cancelled. {cause}"
            cause = outlook.blocked or outlook.waiting
            how = "whole and at once" if terms.fok else "at once"
            self._withdraw(order, ORDER_TYPES.because(story, order=order, how=how, cause=cause.story if cause else ""))
        elif order.open:
            floor.strategies.add(order)

    def _carry_out(self, order: ComplexOrder, outlook: Plan) -> None:
        self._note_block(order, outlook)
        for step in outlook.steps:
            why = _reason(order, step)
            for party in filter(None, (order, step.other)):
                self._package(party, step, why)
            for index, ((leg, ratio), price) in enumerate(zip(order.parts(), step.prices, strict=True)):
                qty = step.units * ratio
                if step.other:
                    self.floor.trade(leg, step.other.legs[index], qty, price, why, "complex")
                elif level := leg.own.opposite.best:
                    allocation = self.floor.matcher.allocate(list(level.queue), qty, leg)
                    self.floor.fill(leg, allocation.fills(price, structs.replace(why)))

    def _package(self, order: ComplexOrder, step: Step, why: Why) -> None:
        floor, net = self.floor, order.cost(step.prices)
        order.open -= step.units
        if not order.open:
            floor.strategies.remove(order)
        packages = (event for event in floor.events if isinstance(event, Package) and event.order == order.id)
        for package in packages:  # one for each net price
            if (package.at, package.net, package.rule) == (floor.now, net, why.rule):
                package.units += step.units
                return
        floor.emit(Package(floor.now, order.id, order.member.name, step.units, net), why)

    def _note_block(self, order: ComplexOrder, outlook: Plan) -> None:
        if outlook.blocked and not order.was_blocked:
            order.was_blocked = True
            self.floor.emit(Blocked(self.floor.now, order.id, order.member.name), outlook.blocked)

    def _withdraw(self, order: ComplexOrder, why: Why | None = None) -> None:
        self.floor.strategies.remove(order)
        self.floor.emit(Cancelled(self.floor.now, order.id, order.member.name, order.open), why)

    def _own(self, command: OrderCommand) -> ComplexOrder | None:
        order = self.floor.strategies.orders.get(command.order)
        if order and order.member is not self.floor.member(command.member):
            raise entry.not_yours(command, order.member)
        return order

    def _cancel(self, command: Cancel) -> None:
        if order := self._own(command):
            self._withdraw(order)
        else:
            entry.cancel(self.floor, command)

    def _replace(self, command: Replace) -> None:
        floor, old = self.floor, self._own(command)
        if old is None:
            entry.replace(floor, command)
            return
        net = old.net if command.net is None else command.net
        if command.price is not None:  # said without debit or credit, it stays whichever it was
            if command.price <= 0 or not old.net:
                raise refuse("Say whether the new price of {id} is a debit, a credit or even.", id=old.id)
            net = command.price if old.net > 0 else -command.price
        replaced = Replaced(floor.now, old.id, old.member.name, command.qty)
        if net == old.net and 0 < command.qty < old.open:
            floor.emit(replaced)
            old.open = command.qty
            for leg, ratio in old.parts():
                leg.open = command.qty * ratio
            return
        legs = tuple(Leg(leg.own.side, command.qty * ratio, leg.own.book.name) for leg, ratio in old.parts())
        new = self.check(NewComplex(command.member, legs, net, old.id, old.terms), old.id)
        floor.emit(replaced)
        floor.strategies.remove(old)
        self._arrive(new)


def _reason(order: ComplexOrder, step: Step) -> Why:
    working = arithmetic(order, step.prices)
    net = net_in_words(order.cost(step.prices))
    if step.other:
        story = "{order} met the opposite order {other}, and {units} traded at that order's price."
        return BOOK.because(story, working=working, order=order, other=step.other, units=step.units)
    story = "The best prices in the legs of {order} came to {net} a unit, and had the size for {units}."
    return LEGS.because(story, working=working, order=order, net=net, units=step.units)
