"""Live orders and running timers, as one member may see them, and what they could do about them."""

from typing import Any, Final

from msgspec import structs

from floor.analysis.ticket.naming import Part
from floor.analysis.ticket.review import net_market
from floor.basics.clauses import CLAUSES
from floor.basics.commands import Execute, NewComplex, NewOrder
from floor.basics.orders import SIGN
from floor.basics.prices import PENNY, tick_at
from floor.basics.series import CONTRACT_SIZE, stock
from floor.basics.why import Why
from floor.exchange.engine.book import Order
from floor.exchange.engine.by_hand import price_to_match
from floor.exchange.engine.custody import KeptOrder, KeptSimpleOrder
from floor.exchange.engine.engine import Engine
from floor.exchange.engine.strategies import ComplexOrder
from floor.exchange.engine.timers import Timer
from floor.simulation.seats.book_view import order_view
from floor.simulation.seats.snapshots import ComplexOrderView, Handling, OrderView, TimerView, WaitingOrder
from floor.simulation.seats.visibility import Visibility

_UNSEEN_OBSTACLE: Final = "The legs of {id} are at its price, but cannot fill it now. Your view does not show why."


class OrdersView:
    """The part of a seat's view that the inbox, the blotter, the complex book and the timers read."""

    def __init__(self, exchange: Engine, visibility: Visibility) -> None:
        self._exchange = exchange
        self._visibility = visibility

    def get(self, order_id: str) -> OrderView | ComplexOrderView | None:
        """The live order with this id, if the member can see it."""
        if not self._visibility.sees_order(order_id):
            return None
        return self._view_of(self._exchange.orders.get(order_id) or self._exchange.kept[order_id])

    def ids(self) -> list[str]:
        """The id of every live order that the member can see."""
        return list(filter(self._visibility.sees_order, (*self._exchange.orders, *self._exchange.kept)))

    def own(self) -> list[OrderView | ComplexOrderView]:
        """The member's live orders, oldest first, with those that a rule keeps, such as complex orders."""
        live = self._exchange.live_orders()
        return [self._view_of(order) for order in live if order.member.name == self._visibility.member]

    def _view_of(self, order: Order | KeptOrder) -> OrderView | ComplexOrderView:
        if isinstance(order, ComplexOrder):
            return self._complex_view(order)
        assert isinstance(order, Order | KeptSimpleOrder)
        return order_view(order, self._visibility)

    # The specialist's inbox

    def inbox(self) -> list[WaitingOrder]:
        """The waiting orders, most urgent first: those on a clock, then routed orders, then held ones."""
        seen = (order for order in self._exchange.inbox if self._visibility.sees_orders_of(order.member.name))
        return sorted(map(self._inbox_order, seen), key=_urgency)

    def _inbox_order(self, order: Order) -> WaitingOrder:
        clock = self._exchange.timers.duty_on(order)
        view = order_view(order, self._visibility)
        handling: Handling = "execute" if order.place == "routed" else "display"
        if clock and clock.label == "announce":
            handling = "announce"
        is_announced = order.announced and order.place == "held" and clock is None
        if view.why is None:
            reason = ""
        elif order.place != "held":
            reason = CLAUSES[view.why.rule].title
        else:
            reason = "clock ended" if order.clock_ended and not is_announced else view.why.sentence
        return WaitingOrder(view, reason, clock.deadline if clock else None, handling, is_announced)

    def execution_of(self, order_id: str) -> Execute | None:
        """What executing an order means now: against the book if it can trade there, or else as principal.

        A principal's price is the best of the order's limit and the markets here and away. With none, this gives None.
        """
        exchange, member = self._exchange, self._visibility.member or ""
        order, manual = exchange.orders.get(order_id), exchange.facilities.by_hand
        against_the_book = Execute(member, order_id)
        if order is None or manual is None or not self._visibility.sees_the_book or exchange.phase != "trading":
            return against_the_book  # the exchange says why not
        if manual.plan(order, order.open):
            return against_the_book
        price = price_to_match(exchange, order)
        return None if price is None else Execute(member, order_id, None, price)

    def is_barred(self, order_id: str) -> bool:
        """Whether a rule forbids the specialist to execute or display this order of the inbox now."""
        order, manual = self._exchange.orders[order_id], self._exchange.facilities.by_hand
        return manual is not None and self._visibility.sees_the_book and not manual.is_lawful(order)

    def why_too_early(self, order: NewOrder | NewComplex) -> Why | None:
        """Why one of the member's instructions would break the exposure rule if it were sent now."""
        exposure = self._exchange.facilities.exposure
        why = exposure.why_too_early(order) if exposure and isinstance(order, NewOrder) else None
        return why and self._visibility.reason(why)

    # The complex book

    def complex_book(self) -> list[ComplexOrderView]:
        """The visible complex orders, strategy by strategy, with each side in order of priority.

        One whose terms the member may see, but not its sender, has an empty id and member.
        """
        strategies = self._exchange.strategies.by_shape.values()
        orders = (order for strategy in strategies for queue in strategy.queues.values() for order in queue)
        sees, sees_all_terms = self._visibility.sees_orders_of, self._visibility.sees_the_complex_book
        views = (self._complex_view(order) for order in orders if sees_all_terms or sees(order.member.name))
        return [view if sees(view.member) else structs.replace(view, id="", member="") for view in views]

    def _complex_view(self, order: ComplexOrder) -> ComplexOrderView:
        legs = tuple(Part(leg.own.book.series, ratio * leg.own.sign) for leg, ratio in order.parts())
        tick = tick_at(0, self._exchange.ticks(order.legs[0].own.book))
        if order.stock:
            shares = order.stock_ratio * CONTRACT_SIZE * SIGN[order.stock.side]
            legs, tick = (*legs, Part(stock(order.stock.series), shares)), PENNY
        return ComplexOrderView(order.id, order.member.name, legs, order.open, order.net, tick, order.seq)

    def why_it_waits(self, order_id: str) -> Why | None:
        """Why a resting complex order is not trading."""
        order, complex_book = self._exchange.strategies.orders.get(order_id), self._exchange.facilities.complex_book
        if order is None or complex_book is None or not self._visibility.sees_orders_of(order.member.name):
            return None
        if not self._visibility.sees_the_book and self._legs_are_within_reach(order):
            return complex_book.legs_trade_under.because(_UNSEEN_OBSTACLE, brief="it cannot trade yet", id=order.id)
        why = complex_book.waiting(order)
        return why and self._visibility.reason(why)

    def _legs_are_within_reach(self, order: ComplexOrder) -> bool:
        """Whether the legs' displayed prices would fill the order, so that an undisplayed one may be in its way."""
        natural = net_market(self._exchange, self._complex_view(order).legs).ask
        return self._exchange.phase == "trading" and natural is not None and natural <= order.net

    # Timers

    def timers(self) -> list[TimerView]:
        """The timers that the member can see, most urgent first."""
        return list(map(self._timer_view, filter(self._visibility.sees_timer, self._exchange.timers.by_urgency())))

    def _timer_view(self, timer: Timer[Any]) -> TimerView:
        return TimerView(
            kind=timer.kind,
            label=timer.label,
            why=self._visibility.reason(timer.why),
            started=timer.started,
            deadline=timer.deadline,
            is_duty=timer.inclusive,
            member=timer.member,
            order=timer.order,
            series=timer.series,
        )


def _urgency(waiting: WaitingOrder) -> tuple[int, int]:
    if waiting.deadline is not None:
        return 0, waiting.deadline
    return 1 if waiting.order.place == "routed" else 2, waiting.order.sequence
