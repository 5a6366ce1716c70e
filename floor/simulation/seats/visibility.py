"""What one member may see. The seat and every part of its view ask here, and no other module decides it."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Final

from msgspec import structs

from floor.analysis.reports.day import Day
from floor.analysis.valuation.positions import Positions
from floor.basics import events as e
from floor.basics.commands import Execute
from floor.basics.orders import Scope, Top
from floor.basics.why import Phrase, Why, say
from floor.exchange.engine.book import Book
from floor.exchange.engine.custody import StockOrder
from floor.exchange.engine.engine import Engine
from floor.exchange.engine.timers import Timer
from floor.exchange.language.words import marks_in

ANONYMOUS: Final = ""
"""The name given in place of a buyer or seller whom the member may not know."""

_NOT_SHOWN: Final = Phrase("(not shown)", {})
_TRADE_STORY: Final = (
    "{qty} traded at {price:price}. Your view does not show who else was at that price, or for how much."
)


@lru_cache(maxsize=8_192)
def _trade_story(qty: int, price: int) -> Phrase:
    """The words for an anonymous trade. They are shared, since a class makes many trades in few sizes and prices."""
    return say(_TRADE_STORY, qty=qty, price=price, advice="")


class Visibility:
    """Decides what a member sees: everything in the `whole` scope, and what a real floor shows in the `own` scope."""

    def __init__(self, exchange: Engine, member: str | None, scope: Scope, runs_the_market: bool = False) -> None:
        self.member = member
        self._sees_everything = scope == "whole"
        specialist = exchange.specialist
        self._keeps_the_book = specialist is not None and specialist.name == member
        self.sees_the_book = self._sees_everything or (self._keeps_the_book and exchange.offers(Execute))
        """Whether the member sees every order, displayed or not, with its sender."""
        membership = exchange.members.get(member or "")
        self.sees_the_complex_book = membership is not None and membership.rights.sees_the_complex_book
        """Whether the member sees the terms of every resting complex order, though not who sent it."""
        self.sees_behind_the_scenes = runs_the_market
        """Whether the seat sees the seed, the host's files and a task's answer, with which a classmate could cheat."""
        self._exchange = exchange

    def sees_orders_of(self, member: str) -> bool:
        return self.sees_the_book or member == self.member

    def sees_hedges_of(self, member: str) -> bool:
        """Whether a member's stock orders are visible. They go to another market, so the specialist cannot see them."""
        return self._sees_everything or member == self.member

    def sees_order(self, order_id: str) -> bool:
        """Whether a live order has this id, and the member may see it."""
        order = self._exchange.orders.get(order_id) or self._exchange.kept.get(order_id)
        if isinstance(order, StockOrder):
            return self.sees_hedges_of(order.member.name)
        return order is not None and self.sees_orders_of(order.member.name)

    def sees_timer(self, timer: Timer[Any]) -> bool:
        if self._sees_everything or timer.public or timer.member == self.member:
            return True
        return self.sees_the_book and timer.member is None

    def best_prices(self, book: Book) -> Top:
        """The best booked bid and offer. In the `whole` scope these may be odd lots, which are not displayed."""
        return book.top() if self._sees_everything else book.shown

    def day(self, log: Sequence[e.Event], seen: Callable[[], Sequence[e.Event]], positions: Positions) -> Day:
        """What the member's reports may be made from, given the whole log and the events that they have `seen`."""
        if self._sees_everything:
            return Day(log, self._exchange, positions)
        day = Day(seen(), self._exchange, positions, only_for=self.member)
        if self._keeps_the_book:
            day.specialists_log = log
        return day

    def sees_neither_side_of(self, event: e.Event) -> bool:
        """Whether the event is a trade between others, which looks the same to every such member."""
        if self._sees_everything or not isinstance(event, e.Trade):
            return False
        return self.member not in (event.buyer, event.seller)

    def event(self, event: e.Event) -> e.Event | None:
        """The event as this member learns of it, or None if they do not."""
        if self._sees_everything:
            return event
        if isinstance(event, e.Trade):
            is_anothers_hedge = self._exchange.is_underlying(event.series) and self.sees_neither_side_of(event)
            return None if is_anothers_hedge else self._trade(event)
        if isinstance(event, e.Accepted) and self._exchange.is_underlying(event.series or ""):
            return event if self.sees_hedges_of(event.member) else None
        member = getattr(event, "member", None)
        is_in_the_book = self.sees_the_book and isinstance(event, e.Accepted | e.OrderEvent)
        is_for_all = member is None and (event.public or isinstance(event, e.Rejected))
        if not (member == self.member or is_in_the_book or is_for_all):
            return event.for_other_members()
        if event.why is None:
            return event
        why = self.reason(event.why)
        if isinstance(event, e.Rejected | e.Violation):
            return structs.replace(event, why=why, reason=why.sentence)
        return structs.replace(event, why=why)

    def events(self, events: list[e.Event]) -> list[e.Event]:
        if self._sees_everything:
            return events
        return [seen for event in events if (seen := self.event(event))]

    def _trade(self, trade: e.Trade) -> e.Trade:
        """A trade with only the member's own side named, and without the allocation, which lists everyone's size."""
        why = None
        if trade.rule:
            # The clause's advice may name facts that are withheld, so it is replaced with nothing.
            why = Why(trade.rule, _trade_story(trade.qty, trade.price), avoid="{advice}")
            if trade.why:
                why.settings = trade.why.settings
        trade = structs.replace(trade, why=why)
        if trade.buyer != self.member:
            trade.buyer, trade.buy = ANONYMOUS, None
        if trade.seller != self.member:
            trade.seller, trade.sell = ANONYMOUS, None
        return trade

    def reason(self, why: Why) -> Why:
        """The same reason, with other members and their orders left unnamed."""
        if self.sees_the_book:
            return why
        return structs.replace(why, story=self._phrase(why.story), working=tuple(map(self._phrase, why.working)))

    def _phrase(self, phrase: Phrase) -> Phrase:
        withheld = {name: fact for name, fact in phrase.facts.items() if self._is_anothers(fact)}
        withheld_ids = {getattr(order, "id", None) for order in withheld.values()}
        facts: dict[str, object] = {}
        for name, fact in phrase.facts.items():
            if name in withheld:
                facts[name] = WithheldOrder(fact)
            elif isinstance(fact, Phrase):
                facts[name] = self._phrase(fact)
            elif isinstance(fact, str):
                facts[name] = "another order" if fact in withheld_ids else self._without_names(fact)
            else:
                facts[name] = fact
        return Phrase(phrase.template, facts)

    def _is_anothers(self, fact: object) -> bool:
        return getattr(fact, "member", self.member) != self.member

    def _without_names(self, text: str) -> str:
        marks = marks_in(text)
        return re.sub(rf"\w(?:[\w{marks}.:-]*[\w{marks}])?", self._member_name, text)

    def _member_name(self, word: re.Match[str]) -> str:
        is_another = word[0] in self._exchange.members and word[0] != self.member
        return "another member" if is_another else word[0]


def may_compare_peoples_commands(seats: int) -> bool:
    """Whether a comparison of venues may replay what people sent. In a class, that would show classmates' orders."""
    return seats <= 1


class WithheldOrder:
    """Stands in a reason for another member's order. It gives away the side and the series, and nothing else."""

    def __init__(self, facts: object) -> None:
        self.id = self.name = "another order"
        self.member = "another member"
        for harmless in ("side", "series", "noun", "facing"):
            setattr(self, harmless, getattr(facts, harmless, _NOT_SHOWN))

    def __getattr__(self, name: str) -> Phrase:
        if name.startswith("_"):
            raise AttributeError(name)
        return _NOT_SHOWN

    def __str__(self) -> str:
        return "another member's order"
