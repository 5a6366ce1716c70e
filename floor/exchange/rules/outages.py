"""The parts shared by the rules that stop automatic trading for a time."""

from collections import deque
from dataclasses import dataclass, field

from floor.basics.clauses import Clause
from floor.basics.why import Why, say
from floor.exchange.engine.book import Book, Order
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.rule import Rule


class Outage(Rule):
    """A rule that routes every marketable order for as long as its `outage` gives a reason."""

    needs = ("manual-handling",)

    def outage(self, book: Book) -> Why | None:
        """The reason under the rule's first clause, in a fast market or with automatic execution switched off."""
        return switched_off(self.exchange, self.clauses[0])

    def route(self, order: Order) -> Why | None:
        return while_off(order, self.outage(order.own.book))


def switched_off(exchange: Exchange, clause: Clause) -> Why | None:
    """The reason under `clause`, if the floor official has stopped automatic execution."""
    if exchange.fast:
        return clause.because("A fast market had been declared, which stops automatic execution.", brief="fast market")
    if exchange.auto_ex != "on":
        return clause.because("The floor official had switched automatic execution off.", brief="switched off")
    return None


def while_off(order: Order, outage: Why | None) -> Why | None:
    """Reword an outage, if there is one, as the reason why one order was routed."""
    if outage is None:
        return None
    story = outage.story
    outage.story = say("{order} could not be executed automatically. {cause}", order=order, cause=story)
    outage.story.facts.update(story.facts)
    return outage


@dataclass
class RecentVolume:
    """The contracts traded within a window of time, for the rules that stop trading after a burst."""

    trades: deque[tuple[int, int]] = field(default_factory=deque)  # time and size, oldest first
    contracts: int = 0

    def add(self, now: int, qty: int, window: int) -> None:
        self.trades.append((now, qty))
        self.contracts += qty
        while self.trades[0][0] < now - window:
            self.contracts -= self.trades.popleft()[1]
