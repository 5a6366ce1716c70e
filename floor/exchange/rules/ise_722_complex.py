"""ISE Rule 722: complex orders come in, trade or rest, and are looked at again when a leg's market moves."""

from typing import ClassVar, Final

from msgspec import structs

from floor.basics.clauses import ISE_RATIOS, Clause
from floor.basics.commands import NewComplex, Replace
from floor.basics.events import Accepted, Blocked, Package, Replaced
from floor.basics.orders import Leg
from floor.basics.prices import PENNY, net_in_words, tick_at
from floor.basics.series import CONTRACT_SIZE
from floor.basics.settings import COUNT, Setting
from floor.basics.why import Why
from floor.exchange.engine import entry
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.custody import KeptOrder, SharesAt
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.facilities import USUAL
from floor.exchange.engine.refusals import ORDER_TYPES, TICK, Refusal, market_closed, refuse
from floor.exchange.engine.rule import Handlers, Rule
from floor.exchange.engine.strategies import ComplexOrder, LegOrder, Strategy
from floor.exchange.rules.ise_722_matching import BOOK, LEGS, Plan, Step, arithmetic, plan, with_stock_price
from floor.exchange.rules.underlying import stock_trade

MAX_LEGS: Final = Setting("max-legs", COUNT, 4, "house", "The most legs in one complex order.", least=2, most=16)
USUAL.most_legs = MAX_LEGS

COMPLEX: Final = Clause(
    "ise-722",
    "Complex orders",
    ISE_RATIOS.describing("Rule 722(a)"),
    says="A complex order, such as a spread, a straddle or a combination, is one order for one account in several "
    "series.",
    house="Its legs are different series on one underlying, and its net price is for one unit of the ratio in lowest "
    "terms. It is never displayed, and rests in a book for its strategy, by net price and then time.",
    settings=(MAX_LEGS,),
)


class ComplexOrders(Rule):
    name = "ise-722-complex"
    clauses = (COMPLEX, LEGS, BOOK)
    legs_trade_under: ClassVar[Clause] = LEGS

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._to_review: dict[Strategy, None] = {}
        exchange.facilities.complex_book = self

    def handlers(self) -> Handlers:
        return {NewComplex: self._enter}

    def check(self, command: NewComplex, order_id: str) -> ComplexOrder:
        """Return the order that a command describes, or raise a Refusal. Nothing changes, so a ticket can ask."""
        exchange, terms = self.exchange, command.terms
        member = exchange.member(command.member)
        options, stock = self._split_legs(command.legs)
        books = [exchange.listing.find(leg.series) for leg in options]
        if exchange.phase == "closed":
            raise market_closed()
        too_many = self._check_leg_count(len(command.legs))
        if len(set(books)) < len(books):
            raise refuse("Each leg must be a different series.")
        if not all(book.series.right and book.underlying == books[0].underlying for book in books):
            raise refuse("Every leg must be an option on the same underlying.")
        if stock and stock.series != books[0].underlying:
            raise refuse("A stock leg must be in the options' own underlying, {symbol}.", symbol=books[0].underlying)
        if any(leg.qty <= 0 for leg in command.legs):
            raise refuse("The size of every leg must be above zero.")
        entry.check_flags(exchange, terms, "complex order")
        tick = PENNY if stock else tick_at(0, exchange.ticks(books[0]))
        if command.net % tick:
            story = "A net price of {net} is off tick: net prices step by {tick:price}."
            raise Refusal(TICK.because(story, net=net_in_words(command.net), tick=tick))
        if too_many:
            raise Refusal(too_many)
        legs: list[Order] = [
            LegOrder(order_id, member, book.side(leg.side), leg.qty, None, terms, exchange.now, exchange.seq + 1)
            for leg, book in zip(options, books, strict=True)
        ]
        order = ComplexOrder(order_id, member, legs, stock, command.net, terms, exchange.seq + 1)
        for rule in exchange.hooks.admit_complex:
            rule.admit_complex(order)
        return order

    def _check_leg_count(self, count: int) -> Why | None:
        """Refuse a count out of range. A rule's own reason is returned instead, to follow the checks of every venue."""
        exchange = self.exchange
        if count > exchange.settings[MAX_LEGS]:
            if why := exchange.first_reason(rule.too_many_legs(count) for rule in exchange.hooks.too_many_legs):
                return why
        elif count >= 2:
            return None
        raise refuse("A complex order has from 2 to {max-legs} legs, not {count}.", count=count)

    def _split_legs(self, legs: tuple[Leg, ...]) -> tuple[list[Leg], Leg | None]:
        """The option legs, and the stock leg if there is one."""
        exchange = self.exchange
        options = [leg for leg in legs if not exchange.is_underlying(leg.series.upper())]
        stocks = [leg for leg in legs if leg not in options]
        if not stocks:
            return options, None
        if exchange.facilities.limits_stock_leg is None:
            raise refuse("The {venue} venue takes no stock leg in a complex order.", venue=exchange.venue.name)
        if len(stocks) > 1:
            raise refuse("A complex order has at most one stock leg.")
        return options, structs.replace(stocks[0], series=stocks[0].series.upper())

    def waiting(self, order: ComplexOrder) -> Why | None:
        """Why a resting order is not trading."""
        outlook = plan(self.exchange, order)
        return self.exchange.first_reason((outlook.blocked, outlook.waiting))

    def book_changed(self, book: Book) -> None:
        for strategy in self.exchange.strategies.with_a_leg_in(book.name):
            self._to_review[strategy] = None

    def underlying_quoted(self, symbol: str) -> None:
        for strategy in self.exchange.strategies.with_a_leg_in(symbol):
            # It is a change in the leg markets, so it has the same knock-on effects as a change in an option leg.
            first_option, _ = strategy.shape[0]
            self.exchange.touched[self.exchange.listing.books[first_option]] = None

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
            outlook = plan(self.exchange, order)
            if outlook.steps:
                return order, outlook
            self._note_block(order, outlook)
        return None

    def _within_reach(self, order: ComplexOrder) -> bool:
        opposite = self.exchange.strategies.facing(order)
        prices = [leg.own.opposite.best.price for leg in order.legs if leg.own.opposite.best]
        prices = with_stock_price(self.exchange, order, prices)
        if len(prices) < len(order.weights):
            return False
        return order.cost(prices) <= order.net or (bool(opposite) and opposite[0].net + order.net >= 0)

    def _enter(self, command: NewComplex) -> None:
        exchange = self.exchange
        order = self.check(command, entry.claim_id(exchange, exchange.member(command.member), command.id))
        if command.id is None:
            exchange.unnamed += 1
        self._arrive(order)

    def _arrive(self, order: ComplexOrder) -> None:
        exchange, terms = self.exchange, order.terms
        exchange.seq = order.seq
        accepted = Accepted(
            at=exchange.now,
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
        exchange.emit(accepted)
        outlook = plan(exchange, order)
        if not terms.fok or sum(step.units for step in outlook.steps) == order.open:
            self._carry_out(order, outlook)
        if order.open and terms.immediate:
            story = "{order} had to trade {how}, and was cancelled. {cause}"
            cause = outlook.blocked or outlook.waiting
            how = "whole and at once" if terms.fok else "at once"
            self._withdraw(order, ORDER_TYPES.because(story, order=order, how=how, cause=cause.story if cause else ""))
        elif order.open:
            self.keep(order)
            exchange.strategies.add(order)

    def _carry_out(self, order: ComplexOrder, outlook: Plan) -> None:
        self._note_block(order, outlook)
        for step in outlook.steps:
            why = _reason(order, step)
            for party in filter(None, (order, step.other)):
                self._package(party, step, why)
            if stock := order.stock:
                fill = SharesAt(step.prices[-1], step.units * order.stock_ratio * CONTRACT_SIZE)
                trade = stock_trade(self.exchange.now, order, stock.side, stock.series, fill, taker=stock.side)
                self.exchange.emit(trade, why)
            for index, (leg, ratio) in enumerate(order.parts()):
                qty, price = step.units * ratio, step.prices[index]
                if step.other:
                    self.exchange.trade(leg, step.other.legs[index], qty, price, why, "complex")
                elif level := leg.own.opposite.best:
                    allocation = self.exchange.matcher.allocate(list(level.queue), qty, leg)
                    self.exchange.fill(leg, allocation.fills(price, structs.replace(why)))

    def _package(self, order: ComplexOrder, step: Step, why: Why) -> None:
        exchange, net = self.exchange, order.cost(step.prices)
        order.open -= step.units
        if not order.open:
            self._remove(order)
        packages = (event for event in exchange.events if isinstance(event, Package) and event.order == order.id)
        for package in packages:  # one for each net price
            if (package.at, package.net, package.rule) == (exchange.now, net, why.rule):
                package.units += step.units
                return
        exchange.emit(Package(exchange.now, order.id, order.member.name, step.units, net), why)

    def _note_block(self, order: ComplexOrder, outlook: Plan) -> None:
        if outlook.blocked and not order.was_blocked:
            order.was_blocked = True
            self.exchange.emit(Blocked(self.exchange.now, order.id, order.member.name), outlook.blocked)

    def _remove(self, order: ComplexOrder) -> None:
        self.exchange.strategies.remove(order)
        self.exchange.release(order)

    def _withdraw(self, order: ComplexOrder, why: Why | None = None) -> None:
        self.exchange.strategies.remove(order)
        self.exchange.withdraw(order, why)

    def cancel_kept(self, order: KeptOrder) -> None:
        self._withdraw(self.exchange.strategies.orders[order.id])

    def replace_kept(self, order: KeptOrder, command: Replace) -> None:
        exchange = self.exchange
        old = exchange.strategies.orders[order.id]
        net = old.net if command.net is None else command.net
        if command.price is not None:  # said without debit or credit, it stays whichever it was
            if command.price <= 0 or not old.net:
                raise refuse("Say whether the new price of {id} is a debit, a credit or even.", id=old.id)
            net = command.price if old.net > 0 else -command.price
        replaced = Replaced(exchange.now, old.id, old.member.name, command.qty)
        if net == old.net and 0 < command.qty < old.open:
            exchange.emit(replaced)
            old.open = command.qty
            for leg, ratio in old.parts():
                leg.open = command.qty * ratio
            return
        legs = old.legs_for(command.qty)
        new = self.check(NewComplex(command.member, legs, net, old.id, old.terms), old.id)
        exchange.emit(replaced)
        self._remove(old)
        self._arrive(new)


def _reason(order: ComplexOrder, step: Step) -> Why:
    working = arithmetic(order, step.prices)
    if step.other:
        story = "{order} met the opposite order {other}, and {units} traded at that order's price."
        return BOOK.because(story, working=working, order=order, other=step.other, units=step.units)
    story = "The best prices in the legs of {order} came to {net} a unit, and had the size for {units}."
    net = net_in_words(order.cost(step.prices))
    return LEGS.because(story, working=working, order=order, net=net, units=step.units)
