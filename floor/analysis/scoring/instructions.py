"""Customers' instructions, followed as they are worked.

Any customer's order counts towards the oldest instruction for the same thing on the same side. So a broker can work one
from the ladder, in as many slices as they like.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final

from msgspec import Struct, structs

from floor.analysis.scoring.day_score import ResultRow
from floor.analysis.scoring.moments import CostlyMoments
from floor.analysis.valuation.marks import Marks
from floor.basics import events as e
from floor.basics.commands import NewComplex, NewOrder
from floor.basics.orders import SIGN, Leg, Side, lowest_terms
from floor.basics.prices import DOLLAR, Price
from floor.basics.series import CONTRACT_SIZE
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.refusals import Refusal
from floor.exchange.language.statements import Instruct, Truth

CROSSING_COST: Final = (1.5, 3.0)
"""The least and the most that crossing the spread on arrival is taken to cost, in increments."""
SAVING_FOR_FULL_CREDIT: Final = 0.7
CREDIT_RANGE: Final = (-0.5, 1.2)
UNFILLED_CREDIT: Final = -1.0
"""Waiting for a better price is not free: a customer who gets nothing has the worst price of all."""
OWN_FIRM_COST: Final = 0.75
"""A fill by the broker's own firm says nothing of the price, so it costs at least this share of crossing."""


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
    """One instruction. Amounts are what its customer pays, for a multiplier of one."""

    instruction: Instruct
    given_at: int
    until: int
    size: int
    legs: tuple[Leg, ...]
    multiplier: int
    crossing_cost: float
    """What crossing the spread would cost for one unit, beyond the marks."""
    arrival_price: Price
    orders: list[str] = field(default_factory=list)
    filled: int = 0
    paid: int = 0
    cost: float = 0.0
    """What the fills cost beyond the marks of their moment, so that a move of the stock does not count."""

    @property
    def limit(self) -> Price | None:
        """The most that a unit may cost."""
        order = self.instruction.order
        if isinstance(order, NewComplex):
            return order.net
        return None if order.price is None else order.price * SIGN[order.side]


class InstructionBook:
    """Follows one member's instructions, and keeps their inbox to what is still unsent."""

    def __init__(self, member: str, moments: CostlyMoments) -> None:
        self._member = member
        self._moments = moments
        self._open: dict[str, _Job] = {}
        self._job_of: dict[str, _Job | None] = {}  # by order id; None for a customer's order that nobody asked for
        self.ended = 0
        self.completed = 0.0
        self.weight = self.price_credit = 0.0
        self.unauthorised = 0
        """Fills that no instruction covered, or that broke a customer's limit."""

    def give(self, instruction: Instruct, exchange: Exchange, marks: Marks) -> None:
        """Start following an instruction. One with no time, or that the venue could never fill, is not scored."""
        until, order = instruction.until, _in_listed_series(instruction.order, exchange)
        if until is None or order is None:
            return
        instruction, books = structs.replace(instruction, order=order), exchange.listing.books
        size, legs = unit_legs(order)
        crossing_cost, arrival_price = 0.0, 0
        for leg in legs:
            mark, facing = marks.of(exchange, leg.series), books[leg.series].side(leg.side).opposite
            price = facing.national
            least, most = (increments * mark.increment for increments in CROSSING_COST)
            cost = most if price is None else (price - mark.price) * SIGN[leg.side]
            crossing_cost += leg.qty * max(least, min(most, cost))
            arrival_price += leg.qty * SIGN[leg.side] * (price or mark.price)
        multiplier = books[legs[0].series].series.multiplier
        job = _Job(instruction, exchange.now, until, size, legs, multiplier, crossing_cost, arrival_price)
        self._open[instruction.order.id or ""] = job

    def observe(self, event: e.Event, exchange: Exchange, marks: Marks, *, counts: bool) -> None:
        if isinstance(event, e.Accepted):
            self._link(event, exchange)
        elif isinstance(event, e.Trade):
            for side in SIGN:
                member, order_id = (event.buyer, event.buy) if side == "buy" else (event.seller, event.sell)
                if member == self._member and order_id and order_id in self._job_of:
                    self._trade(event, side, self._job_of[order_id], exchange, marks, counts=counts)
        elif isinstance(event, e.Package) and (job := self._job_of.get(event.order)):
            self._fill(job, event.units, event.net, counts=counts)

    def ship(self, order_id: str, qty: int, exchange: Exchange, marks: Marks, *, counts: bool) -> None:
        """Fill an order that has been shipped at the other exchange's price, if the customer's limit allows."""
        job = self._job_of.get(order_id)
        if job is None:
            return
        side, series = job.legs[0].side, job.legs[0].series
        away = exchange.listing.books[series].away.facing(side)
        if away is not None and (job.limit is None or away * SIGN[side] <= job.limit):
            job.cost += qty * (away - marks.of(exchange, series).price) * SIGN[side]
            self._fill(job, qty, away * SIGN[side], counts=counts)

    def decline(self, order_id: str, exchange: Exchange, *, counts: bool) -> None:
        if order_id in self._open:
            self._end(order_id, exchange.now, counts=counts, excused=False)

    def settle(self, inbox: dict[str, Instruct], exchange: Exchange, marks: Marks, *, counts: bool) -> None:
        """End the instructions that are filled or out of time, and put what is unsent of the others in the inbox."""
        for name, job in list(self._open.items()):
            unsent = self._progress(job, exchange).unsent
            if job.filled >= job.size or exchange.now >= job.until:
                self._end(name, exchange.now, counts=counts, excused=_is_out_of_reach(job, exchange, marks))
                unsent = 0
            if unsent:
                inbox[name] = structs.replace(job.instruction, order=in_size(job.instruction.order, unsent))
            else:
                inbox.pop(name, None)
        self._job_of = {order_id: job for order_id, job in self._job_of.items() if exchange.is_live(order_id)}

    def result_rows(self, truths: Sequence[Truth]) -> tuple[ResultRow, ...]:
        return (ResultRow("Saved for customers", round(self.price_credit * 10 * DOLLAR)),)

    def par(self, truths: Sequence[Truth]) -> float:
        return 0.8 * self.weight * 10 * DOLLAR

    def progress(self, exchange: Exchange) -> tuple[InstructionProgress, ...]:
        return tuple(self._progress(job, exchange) for job in self._open.values())

    def _progress(self, job: _Job, exchange: Exchange) -> InstructionProgress:
        live = tuple(name for name in job.orders if exchange.is_live(name) and self._job_of.get(name) is job)
        working = sum((exchange.orders.get(name) or exchange.kept[name]).open for name in live)
        sign = SIGN[job.legs[0].side] if len(job.legs) == 1 else 1
        average = sign * job.paid // job.filled if job.filled else None
        arrival = sign * job.arrival_price
        return InstructionProgress(job.instruction, job.until, job.size, job.filled, working, live, average, arrival)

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

    def _trade(
        self, trade: e.Trade, side: Side, job: _Job | None, exchange: Exchange, marks: Marks, *, counts: bool
    ) -> None:
        if job is None:
            self.unauthorised += counts
            return
        cost: float = (trade.price - marks.of(exchange, trade.series).price) * SIGN[side]
        other_order = trade.sell if side == "buy" else trade.buy
        if trade.buyer == trade.seller and self._job_of.get(other_order or "") is None:
            cost = max(cost, OWN_FIRM_COST * job.crossing_cost / sum(leg.qty for leg in job.legs))
        job.cost += trade.qty * cost
        if len(job.legs) == 1:
            self._fill(job, trade.qty, trade.price * SIGN[side], counts=counts)

    def _fill(self, job: _Job, units: int, price: Price, *, counts: bool) -> None:
        job.filled += units
        job.paid += units * price
        if job.filled > job.size or (job.limit is not None and price > job.limit):
            self.unauthorised += counts

    def _end(self, name: str, now: int, *, counts: bool, excused: bool) -> None:
        job = self._open.pop(name)
        due = job.filled if excused and job.filled < job.size else job.size
        if not (counts and due):
            return
        done = min(1, job.filled / due)
        weight = math.sqrt(due * job.multiplier / CONTRACT_SIZE)  # a block counts for more, but not for everything
        self.ended += 1
        self.completed += done
        self.weight += weight
        if job.filled:
            saving = 1 - job.cost / job.filled / job.crossing_cost
            least, most = CREDIT_RANGE
            credit = max(least, min(most, saving / SAVING_FOR_FULL_CREDIT))
            self.price_credit += weight * done * credit
            if credit < 1:
                self._moments.add_whole("poor fill", now, job.given_at, round(job.cost * job.multiplier), name)
        if done < 1:
            self.price_credit += weight * (1 - done) * UNFILLED_CREDIT
            cost = round((due - job.filled) * job.crossing_cost * job.multiplier)
            self._moments.add_whole("unfilled", now, job.given_at, cost, name)


def _in_listed_series(order: NewOrder | NewComplex, exchange: Exchange) -> NewOrder | NewComplex | None:
    """The order with each series' full name, if all of them are listed and have a size."""
    legs = order.legs if isinstance(order, NewComplex) else (Leg(order.side, order.qty, order.series),)
    try:
        legs = tuple(Leg(leg.side, leg.qty, exchange.listing.find(leg.series).name) for leg in legs)
    except Refusal:
        return None
    if any(leg.qty <= 0 for leg in legs):
        return None
    if isinstance(order, NewComplex):
        return structs.replace(order, legs=legs)
    return structs.replace(order, series=legs[0].series)


def _is_out_of_reach(job: _Job, exchange: Exchange, marks: Marks) -> bool:
    """Whether the market is not trading, or has run past the customer's limit."""
    if exchange.phase != "trading":
        return True
    middle = sum(leg.qty * SIGN[leg.side] * marks.of(exchange, leg.series).price for leg in job.legs)
    return job.limit is not None and middle + job.crossing_cost > job.limit
