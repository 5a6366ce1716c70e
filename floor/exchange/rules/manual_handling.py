"""What the specialist does by hand: execute, display, announce and ship."""

from typing import ClassVar, Final

from floor.basics.clauses import Clause
from floor.basics.commands import Announce, Display, Execute, OrderCommand, Ship
from floor.basics.events import Announced, Displayed, Shipped
from floor.basics.prices import Price
from floor.basics.syntax import Syntax
from floor.basics.why import Why, say
from floor.exchange.engine.book import Order
from floor.exchange.engine.by_hand import plan_by_hand, tightest_bound
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.hooks import Fill
from floor.exchange.engine.refusals import Refusal, not_trading, refuse
from floor.exchange.engine.rule import Handlers, Rule

MANUAL: Final = Clause(
    "manual",
    "Handled by hand",
    None,
    says="The specialist can execute a routed or booked order against the book, best price first and orders before "
    "quotes, stopping short of a price worse than the away market. Where the Amex's Auto-Match is in force, "
    "customers' orders fill before the other orders at a price. The specialist can also take the other side, display "
    "the order, or ship it to another exchange.",
)
TRADE_THROUGH: Final = Clause(
    "trade-through",
    "A better price is to be had",
    None,
    says="When the specialist takes the other side himself, his price may not break the order's limit, nor be worse "
    "for it than the displayed market or the away market.",
    avoid="Trade at {best:price} or better for the order.",
)


class ManualHandling(Rule):
    name = "manual-handling"
    clauses = (MANUAL, TRADE_THROUGH)
    commands = (
        Syntax(Display, "display ID", "Trades whatever can trade, and displays the rest.", roles=("specialist",)),
        Syntax(Announce, "announce ID", "Tells the crowd of an order.", roles=("specialist",)),
        Syntax(
            Execute,
            "execute ID [QTY] [@ PRICE]",
            "Trades an order with the book, or at a price takes the other side.",
            roles=("specialist",),
        ),
        Syntax(Ship, "ship ID", "Hands an order to another exchange.", roles=("specialist",)),
    )
    feature = "manual handling"
    trades_under: ClassVar[Clause] = MANUAL

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        exchange.facilities.by_hand = self
        exchange.facilities.heeds_away_markets = True

    def handlers(self) -> Handlers:
        return {Execute: self._execute, Display: self._display, Announce: self._announce, Ship: self._ship}

    def show(self, order: Order, why: Why) -> None:
        """Trade whatever can trade, and display the rest if it can be displayed."""
        exchange = self.exchange
        if not self.barred(order, order.open):
            exchange.fill(order, self.plan(order, order.open), "manual")
        if order.open and self.displayable(order):
            exchange.display(order)
            exchange.emit(Displayed(exchange.now, order.name, order.member.name), why)
            for rule in exchange.hooks.displayed:
                rule.displayed(order)

    def plan(self, order: Order, qty: int) -> list[Fill]:
        """The fills that executing `qty` of an order against the book would make now."""
        if self.exchange.phase != "trading":
            return []
        story = say("The specialist executed {order} against the book", order=order)
        return plan_by_hand(self.exchange, order, qty, MANUAL, story)

    def barred(self, order: Order, qty: int) -> Why | None:
        """Why the exposure rule forbids executing `qty` of an order against the book, if it does."""
        exposure = self.exchange.facilities.exposure
        return exposure.bars_by_hand(order, self.plan(order, qty)) if exposure and exposure.in_force() else None

    def is_lawful(self, order: Order) -> bool:
        """Whether the trades that executing or displaying an order would make are neither refused nor a violation."""
        fills = self.plan(order, order.open)
        return not (self.barred(order, order.open) or self.exchange.would_breach(order, fills, "manual"))

    def _order(self, command: OrderCommand) -> Order:
        if kept := self.exchange.kept.get(command.order):
            raise refuse("{id} is {noun}, which is not in the book.", id=kept.id, noun=kept.noun)
        order = self.exchange.orders.get(command.order)
        if order is None:
            raise refuse("There is no live order {id}.", id=command.order)
        if order.place == "stop":
            raise refuse("{id} is a stop that has not been elected.", id=order.id)
        if order.place == "waiting":
            raise refuse(
                "{id} is waiting for the {when}.", id=order.id, when="close" if order.terms.on_close else "opening"
            )
        return order

    def _execute(self, command: Execute) -> None:
        order = self._order(command)
        qty = order.open if command.qty is None else command.qty
        if self.exchange.phase != "trading":
            raise not_trading(self.exchange.phase)
        if not 0 < qty <= order.open:
            raise refuse("{id} has {open} open, so {qty} cannot be executed.", id=order.id, open=order.open, qty=qty)
        if order.terms.aon and qty < order.open:
            raise refuse("{id} is all-or-none: execute all {open} or nothing.", id=order.id, open=order.open)
        if command.price is not None:
            self._take_other_side(command.member, order, qty, command.price)
        elif why := self.barred(order, qty):
            raise Refusal(why)
        elif fills := self.plan(order, qty):
            self.exchange.fill(order, fills, "manual")
        else:
            raise self._nothing_to_trade(order)

    def _take_other_side(self, specialist: str, order: Order, qty: int, price: Price) -> None:
        exchange, facing = self.exchange, order.own.opposite
        exchange.check_price(facing.book, price)
        name, best = tightest_bound(order)
        if facing.better(best, price):
            story = "A price of {price:price} is worse for {order} than {name}, {best:price}."
            raise Refusal(TRADE_THROUGH.because(story, price=price, order=order, name=name, best=best))
        story = (
            "The specialist took the other side of {order} for his own account at {price:price}. The market was "
            "{market}."
        )
        why = MANUAL.because(story, order=order, price=price, market=facing.book.top())
        other_side = exchange.principal_interest(exchange.members[specialist], facing, qty, price)
        exchange.trade(order, other_side, qty, price, why, "principal")

    def _nothing_to_trade(self, order: Order) -> Refusal:
        facing = order.own.opposite
        if order.reaches(facing.best_price) and facing.better(facing.away, facing.best_price):
            story = (
                "The away {order.facing}, {away:price}, is better for {order} than ours: match it with a price, or "
                "ship the order."
            )
        else:
            story = "Nothing on the book can fill {order}. Give a price to take the other side yourself."
        return refuse(story, order=order, away=facing.away)

    def displayable(self, order: Order) -> bool:
        return order.price is not None and not order.terms.aon and self.exchange.on_tick(order.own.book, order.price)

    def _display(self, command: Display) -> None:
        order = self._order(command)
        if not (self.displayable(order) or self.plan(order, order.open)):
            if order.price is not None:
                self.exchange.check_price(order.own.book, order.price)
            kind = "an all-or-none" if order.terms.aon else "a market"
            raise refuse("{id} cannot trade now, and {kind} order is never displayed.", id=order.id, kind=kind)
        if why := self.barred(order, order.open):
            raise Refusal(why)
        story = "The specialist displayed {order} after {age:span}."
        self.show(order, MANUAL.because(story, order=order, age=self.exchange.now - order.received))

    def _announce(self, command: Announce) -> None:
        exchange, order = self.exchange, self._order(command)
        why = MANUAL.because("The specialist told the crowd of {order}.", order=order)
        exchange.emit(Announced(exchange.now, command.order, order.member.name), why)
        for rule in exchange.hooks.announced:
            rule.announced(order)

    def _ship(self, command: Ship) -> None:
        exchange, order = self.exchange, self._order(command)
        story = "The specialist handed {order} to another exchange. The away {order.facing} was {away:price}."
        exchange.emit(
            Shipped(exchange.now, command.order, order.member.name),
            MANUAL.because(story, order=order, away=order.own.opposite.away),
        )
        exchange.finish(order, "shipped")
