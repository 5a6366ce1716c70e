"""The specialist's score: how promptly they deal with their inbox, how well customers do, and what they earn."""

from dataclasses import dataclass
from typing import Final

from floor.analysis.reports.model import counted
from floor.analysis.scoring.day_score import ScorePart, Totals, presence_earned, score_part
from floor.analysis.scoring.instructions import InstructionBook
from floor.analysis.scoring.presence import COMPETITIVE_WITHIN
from floor.analysis.scoring.role_score import RoleScore
from floor.analysis.valuation.marks import Marks
from floor.basics import events as e
from floor.basics.house import HANDLE_WITHIN
from floor.basics.orders import SIGN, Side
from floor.basics.prices import Price
from floor.exchange.engine.exchange import Exchange

FULL_QUALITY: Final = 0.9
LOST_FOR_AN_INCREMENT: Final = 0.2
"""The credit lost for each increment by which an order fills worse than the best price on its arrival."""
SHIPPED_NEEDLESSLY: Final = 0.5
"""The credit for shipping an order that could have had a better price here."""


@dataclass(slots=True)
class Average:
    """A running mean of credits between 0 and 1."""

    total: float = 0.0
    count: int = 0

    def add(self, credit: float) -> None:
        self.total += credit
        self.count += 1

    @property
    def mean(self) -> float | None:
        return self.total / self.count if self.count else None


@dataclass(slots=True)
class _Waiting:
    since: int
    side: Side
    series: str
    best_price: Price | None
    """For a customer's order that could have traded when it came: the best price then, here or away."""


class SpecialistScore(RoleScore):
    """Follows every order that reaches the specialist's inbox, and every trade against their quotes."""

    spread_par = 0.7
    views_par = 0.3

    def __init__(self, member: str) -> None:
        super().__init__(member)
        self.in_time = Average()
        self.by_hand = Average()
        """Customers' marketable orders that came to the inbox."""
        self.automatic = Average()
        """Trades against the specialist's quotes."""
        self._waiting: dict[str, _Waiting] = {}

    def duties(self, totals: Totals, instructions: InstructionBook) -> tuple[ScorePart, ...]:
        quoted = f"quotes {totals.share(totals.present):.0%} of the time."
        handled = f"{self.in_time.total:.0f} of {counted(self.in_time.count, 'order')} in time"
        duties_note = f"{handled}; competitive {quoted}" if self.in_time.count else f"Competitive {quoted}"
        in_time = 1.0 if self.in_time.mean is None else self.in_time.mean
        means = [mean for mean in (self.by_hand.mean, self.automatic.mean) if mean is not None]
        quality = sum(means) / len(means) if means else 0.0
        served = self.by_hand.count + self.automatic.count
        quality_note = f"{quality:.0%} of a fair and prompt price, over {counted(served, 'order')}."
        return (
            score_part("Duties", 20, in_time * presence_earned(totals), duties_note),
            score_part("Execution quality", 10, quality / FULL_QUALITY, quality_note),
        )

    def observe(self, event: e.Event, exchange: Exchange, marks: Marks) -> None:
        if isinstance(event, e.Trade):
            self._trade(event, exchange, marks)
        elif isinstance(event, e.Held | e.Routed):
            self._receive(event, exchange)
        elif isinstance(event, e.Displayed | e.Announced | e.Shipped | e.Cancelled) and event.order in self._waiting:
            self._dealt_with(event, exchange)

    def look(self, exchange: Exchange) -> None:
        """Count as late whatever has waited too long. Time outside trading does not count."""
        for order_id, waiting in list(self._waiting.items()):
            if exchange.orders.get(order_id) not in exchange.inbox:
                del self._waiting[order_id]
            elif exchange.phase != "trading":
                waiting.since = exchange.now
            elif exchange.now - waiting.since > exchange.settings[HANDLE_WITHIN]:
                del self._waiting[order_id]
                self.in_time.add(0)
                if waiting.best_price is not None:
                    self.by_hand.add(0)

    def _receive(self, event: e.Held | e.Routed, exchange: Exchange) -> None:
        order = exchange.orders.get(event.order)
        if order is None or event.order in self._waiting:
            return
        facing, best_price = order.own.opposite, None
        if isinstance(event, e.Routed) and order.customer:
            best_price = facing.national
        self._waiting[event.order] = _Waiting(event.at, order.own.side, facing.book.name, best_price)

    def _dealt_with(self, event: e.OrderEvent, exchange: Exchange) -> None:
        waiting = self._waiting[event.order]
        is_no_answer = isinstance(event, e.Announced) and not _has_had_its_due(event.order, exchange)
        if is_no_answer:
            return
        del self._waiting[event.order]
        if isinstance(event, e.Cancelled):
            return
        self.in_time.add(1)
        if isinstance(event, e.Shipped):
            facing = exchange.listing.books[waiting.series].side(waiting.side).opposite
            is_better_here = facing.better(facing.best_price, facing.away)
            if is_better_here or waiting.best_price is not None:
                self.by_hand.add(SHIPPED_NEEDLESSLY if is_better_here else 1)
        elif waiting.best_price is not None:
            self.by_hand.add(1)

    def _trade(self, trade: e.Trade, exchange: Exchange, marks: Marks) -> None:
        if trade.series not in exchange.listing.books:
            return
        mark = marks.of(exchange, trade.series)
        waited = [self._waiting.pop(order) for order in (trade.buy, trade.sell) if order in self._waiting]
        for waiting in waited:
            self.in_time.add(1)
            if waiting.best_price is not None:
                worse_by = max(0, (trade.price - waiting.best_price) * SIGN[waiting.side]) / mark.increment
                self.by_hand.add(max(0, 1 - LOST_FOR_AN_INCREMENT * worse_by))
        if not waited and trade.taker and self.member == (trade.seller if trade.taker == "buy" else trade.buyer):
            paid = (trade.price - mark.price) * SIGN[trade.taker]
            self.automatic.add(paid <= COMPETITIVE_WITHIN * mark.increment)


def _has_had_its_due(order_id: str, exchange: Exchange) -> bool:
    """Whether announcing has dealt with an order, which it does only if the customer asked for that."""
    order = exchange.orders.get(order_id)
    return order is None or order.clock_ended


SCORE: Final = SpecialistScore
