"""Customers' instructions, followed as they are worked.

Any customer's order counts towards the oldest instruction for the same thing on the same side. So a broker can work one
from the ladder, in as many slices as they like.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from typing import Final

from msgspec import Struct, structs

from floor.analysis.scoring.day_score import ResultRow
from floor.analysis.scoring.moments import CostlyMoment
from floor.analysis.scoring.savings import (
    CROSSING_COST,
    Counterparty,
    InstructionAccount,
    InstructionResult,
    LegFill,
    Saving,
)
from floor.analysis.valuation.marks import Marks
from floor.basics import events as e
from floor.basics.commands import NewComplex, NewOrder
from floor.basics.orders import SIGN, Leg, Side, lowest_terms
from floor.basics.prices import Price
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.refusals import Refusal
from floor.exchange.language.statements import Instruct, Truth

PAR_ON_PRICES: Final = 0.85
"""The share of the cost of crossing that a competent broker saves the customers who can wait."""
PAR_ON_NEWS: Final = 0.15
"""The share that a competent broker gains of what headlines offer while instructions are open."""


class InstructionProgress(Struct, frozen=True):
    """How one instruction stands. Sizes are contracts or shares, or units of a spread."""

    instruction: Instruct
    """The instruction as it was given, at its whole size."""
    until: int
    size: int
    filled: int
    working: int
    orders: tuple[str, ...]
    """The ids of the live orders that count towards it."""
    average_price: Price | None
    arrival_price: Price
    """What crossing the spread would have paid when it came. For a spread both prices are net."""

    @property
    def unsent(self) -> int:
        return max(0, self.size - self.filled - self.working)


def unit_legs(order: NewOrder | NewComplex) -> tuple[int, tuple[Leg, ...]]:
    """How many units an order is for, and the legs of one."""
    if isinstance(order, NewOrder):
        return order.qty, (Leg(order.side, 1, order.series),)
    units, ratios = lowest_terms(leg.qty for leg in order.legs)
    return units, tuple(Leg(leg.side, ratio, leg.series) for leg, ratio in zip(order.legs, ratios, strict=True))


def in_size(order: NewOrder | NewComplex, units: int) -> NewOrder | NewComplex:
    if isinstance(order, NewOrder):
        return structs.replace(order, qty=units)
    _, legs = unit_legs(order)
    return structs.replace(order, legs=tuple(Leg(leg.side, leg.qty * units, leg.series) for leg in legs))


@dataclass(eq=False)
class _Job:
    """How one instruction is being worked. Prices are what its customer pays for a unit."""

    instruction: Instruct
    legs: tuple[Leg, ...]
    arrival_price: Price
    account: InstructionAccount
    """Its fills and costs, from the time in which the person had the seat."""
    looked_at: int
    is_within_reach: bool = True
    """Whether it could have been filled when it was last looked at."""
    orders: list[str] = field(default_factory=list)
    filled: int = 0
    paid: int = 0

    def pass_time(self, now: int, *, counts: bool) -> None:
        if counts and self.is_within_reach:
            self.account.wait(self.looked_at, now, self.account.size - self.filled)
        self.looked_at = now

    @property
    def limit(self) -> Price | None:
        """The most that a unit may cost."""
        order = self.instruction.order
        if isinstance(order, NewComplex):
            return order.net
        return None if order.price is None else order.price * SIGN[order.side]


class InstructionBook:
    """Follows one member's instructions, and keeps their inbox to what is still unsent."""

    def __init__(self, member: str) -> None:
        self._member = member
        self.people: Container[str] = ()
        """The members who are played by people."""
        self._open: dict[str, _Job] = {}
        self._job_of: dict[str, _Job | None] = {}  # by order id; None for a customer's order that nobody asked for
        self._closed: list[InstructionAccount] = []
        self._lost_by_the_firm = 0
        self.ended = 0
        self.completed = 0.0
        self.unauthorised = 0
        """Fills that no instruction covered, or that broke a customer's limit."""

    def give(self, instruction: Instruct, exchange: Exchange, marks: Marks) -> None:
        """Start following an instruction. One with no time, or that the venue could never fill, is not scored."""
        until, order = instruction.until, _in_listed_series(instruction.order, exchange)
        if until is None or order is None:
            return
        instruction, books = structs.replace(instruction, order=order), exchange.listing.books
        size, legs = unit_legs(order)
        arrival_marks = {leg.series: marks.of(exchange, leg.series) for leg in legs}
        crossing, arrival_price = {}, 0
        for leg in legs:
            mark, price = arrival_marks[leg.series], books[leg.series].side(leg.side).opposite.national
            least, most = (increments * mark.increment for increments in CROSSING_COST)
            cost = most if price is None else (price - mark.price) * SIGN[leg.side]
            crossing[leg.series] = max(least, min(most, cost))
            arrival_price += leg.qty * SIGN[leg.side] * (price or mark.price)
        name, first = order.id or "", books[legs[0].series]
        account = InstructionAccount(
            name=name,
            given_at=exchange.now,
            until=until,
            size=size,
            legs={leg.series: leg for leg in legs},
            symbol=first.underlying,
            multiplier=first.series.multiplier,
            waiting_cost=instruction.waiting_cost,
            crossing=crossing,
            arrival_marks=arrival_marks,
        )
        self._open[name] = _Job(instruction, legs, arrival_price, account, exchange.now)

    def observe(self, event: e.Event, exchange: Exchange, marks: Marks, *, counts: bool) -> None:
        if isinstance(event, e.Accepted):
            self._link(event, exchange)
        elif isinstance(event, e.Trade):
            for side in SIGN:
                if self._member == (event.buyer if side == "buy" else event.seller):
                    self._trade(event, side, exchange, marks, counts=counts)
        elif isinstance(event, e.Package) and (job := self._job_of.get(event.order)):
            self._fill(job, event.units, event.net, exchange.now, counts=counts)

    def ship(self, order_id: str, qty: int, exchange: Exchange, marks: Marks, *, counts: bool) -> None:
        """Fill an order that has been shipped at the other exchange's price, if the customer's limit allows."""
        job = self._job_of.get(order_id)
        if job is None:
            return
        side, series = job.legs[0].side, job.legs[0].series
        away = exchange.listing.books[series].away.facing(side)
        if away is not None and (job.limit is None or away * SIGN[side] <= job.limit):
            if counts:
                job.account.add(LegFill(exchange.now, series, qty, away, marks.of(exchange, series), False, "crowd"))
            self._fill(job, qty, away * SIGN[side], exchange.now, counts=counts)

    def decline(self, order_id: str, exchange: Exchange, *, counts: bool) -> None:
        if job := self._open.get(order_id):
            job.pass_time(job.account.until, counts=counts)  # or declining would be cheaper than being late
            self._end(order_id, exchange.now, counts=counts, excused=False)

    def settle(self, inbox: dict[str, Instruct], exchange: Exchange, marks: Marks, *, counts: bool) -> None:
        """End the instructions that are filled or out of time, and put what is unsent of the others in the inbox."""
        for name, job in list(self._open.items()):
            job.pass_time(exchange.now, counts=counts)
            job.is_within_reach = _is_within_reach(job, exchange, marks)
            progress = self._progress(job, exchange)
            live = (exchange.orders.get(order_id) for order_id in progress.orders)
            job.account.has_rested |= any(order and order.place == "booked" for order in live)
            unsent = progress.unsent
            if job.filled >= job.account.size or exchange.now >= job.account.until:
                self._end(name, exchange.now, counts=counts, excused=not job.is_within_reach)
                unsent = 0
            if unsent:
                inbox[name] = structs.replace(job.instruction, order=in_size(job.instruction.order, unsent))
            else:
                inbox.pop(name, None)
        self._job_of = {order_id: job for order_id, job in self._job_of.items() if exchange.is_live(order_id)}

    @property
    def _accounts(self) -> list[InstructionAccount]:
        return [*self._closed, *(job.account for job in self._open.values())]

    def result_rows(self, truths: Sequence[Truth]) -> tuple[ResultRow, ...]:
        """Where the broker's result came from. Headlines are judged only once the truth is told."""
        savings = [Saving(), *(account.saving(truths) for account in self._accounts)]
        saved = Saving(*map(sum, zip(*savings, strict=True)))
        return (
            ResultRow("Saved on the spread", round(saved.on_prices)),
            *([ResultRow("Timing of headlines", round(saved.on_news))] if truths else []),
            ResultRow("Urgent orders kept waiting", round(saved.by_waiting)),
            ResultRow("Left unfilled", round(saved.by_not_filling)),
            *([ResultRow("Lost by your own firm", -self._lost_by_the_firm)] if self._lost_by_the_firm else []),
        )

    def par(self, truths: Sequence[Truth]) -> float:
        """What a competent broker usually saves. An instruction that is still open counts as far as it is filled."""
        total = 0.0
        for account in self._accounts:
            if not account.waiting_cost:
                on_prices = PAR_ON_PRICES * account.size * account.unit_crossing * account.multiplier
                share = account.filled_share if account.ended_at is None else 1
                total += share * (on_prices + PAR_ON_NEWS * account.news_to_be_had(truths))
        return total

    def results(self, truths: Sequence[Truth]) -> list[InstructionResult]:
        """What each instruction added to the result, in the order in which they came."""
        return sorted((account.result(truths) for account in self._accounts), key=lambda result: result.given_at)

    def mistakes(self, truths: Sequence[Truth]) -> list[CostlyMoment]:
        """What went wrong with each instruction that saved its customer nothing."""
        return [moment for account in self._closed if (moment := account.mistake(truths))]

    def progress(self, exchange: Exchange) -> tuple[InstructionProgress, ...]:
        return tuple(self._progress(job, exchange) for job in self._open.values())

    def _progress(self, job: _Job, exchange: Exchange) -> InstructionProgress:
        live = tuple(name for name in job.orders if exchange.is_live(name) and self._job_of.get(name) is job)
        working = sum((exchange.orders.get(name) or exchange.kept[name]).open for name in live)
        sign = SIGN[job.legs[0].side] if len(job.legs) == 1 else 1
        average = sign * job.paid // job.filled if job.filled else None
        arrival = sign * job.arrival_price
        until, size = job.account.until, job.account.size
        return InstructionProgress(job.instruction, until, size, job.filled, working, live, average, arrival)

    def _link(self, order: e.Accepted, exchange: Exchange) -> None:
        if not order.customer or order.order in self._job_of:  # a replaced order is accepted again
            return
        if order.side and order.series:
            legs: tuple[Leg, ...] = (Leg(order.side, 1, order.series),)
        else:
            _, legs = unit_legs(NewComplex(order.member, order.legs, 0))
        alike = [job for job in self._open.values() if set(job.legs) == set(legs)]
        named = [job for job in alike if job.instruction.order.id == order.order]
        with_room = [job for job in alike if self._progress(job, exchange).unsent]
        job = self._job_of[order.order] = next(iter(named or with_room or alike), None)
        if job and order.order not in job.orders:
            job.orders.append(order.order)

    def _trade(self, trade: e.Trade, side: Side, exchange: Exchange, marks: Marks, *, counts: bool) -> None:
        own, other = (trade.buy, trade.sell) if side == "buy" else (trade.sell, trade.buy)
        mark, book = marks.of(exchange, trade.series), exchange.listing.books.get(trade.series)
        if own is None or own not in self._job_of:
            if counts and trade.buyer != trade.seller:  # or the firm could push a price about for nothing
                shares = trade.qty * (book.series.multiplier if book else 1)
                self._lost_by_the_firm += max(0, (trade.price - mark.price) * SIGN[side]) * shares
            return
        job = self._job_of[own]
        if job is None:
            self.unauthorised += counts
            return
        if counts:
            counterparty = self._counterparty(trade.seller if side == "buy" else trade.buyer, other)
            has_rested = trade.taker not in (side, None)
            job.account.add(LegFill(trade.at, trade.series, trade.qty, trade.price, mark, has_rested, counterparty))
        if len(job.legs) == 1:
            self._fill(job, trade.qty, trade.price * SIGN[side], trade.at, counts=counts)

    def _counterparty(self, member: str, order_id: str | None) -> Counterparty:
        if member == self._member:
            return "crowd" if self._job_of.get(order_id or "") else "own firm"  # another customer's order is as good
        return "person" if member in self.people else "crowd"

    def _fill(self, job: _Job, units: int, price: Price, now: int, *, counts: bool) -> None:
        job.pass_time(now, counts=counts and job.account.ended_at is None)
        job.filled += units
        job.paid += units * price
        if job.filled > job.account.size or (job.limit is not None and price > job.limit):
            self.unauthorised += counts

    def _end(self, name: str, now: int, *, counts: bool, excused: bool) -> None:
        job = self._open.pop(name)
        account = job.account
        account.ended_at = now
        due = min(job.filled, account.size) if excused else account.size
        if counts and due:
            account.unfilled = max(0, due - job.filled)
            self.ended += 1
            self.completed += 1 - account.unfilled / due
        if counts or account.fills:
            self._closed.append(account)


def _in_listed_series(order: NewOrder | NewComplex, exchange: Exchange) -> NewOrder | NewComplex | None:
    """The order with each series' full name, if all of them are listed, differ and have a size."""
    legs = order.legs if isinstance(order, NewComplex) else (Leg(order.side, order.qty, order.series),)
    try:
        legs = tuple(Leg(leg.side, leg.qty, exchange.listing.find(leg.series).name) for leg in legs)
    except Refusal:
        return None
    if any(leg.qty <= 0 for leg in legs) or len({leg.series for leg in legs}) < len(legs):
        return None
    if isinstance(order, NewComplex):
        return structs.replace(order, legs=legs)
    return structs.replace(order, series=legs[0].series)


def _is_within_reach(job: _Job, exchange: Exchange, marks: Marks) -> bool:
    """Whether the market is trading, and has not run past the customer's limit."""
    middle = sum(leg.qty * SIGN[leg.side] * marks.of(exchange, leg.series).price for leg in job.legs)
    return exchange.phase == "trading" and (job.limit is None or middle + job.account.unit_crossing <= job.limit)
