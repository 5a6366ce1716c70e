"""Advice for a broker: rest small orders just past the mark, follow the market, and cross when time is short."""

import math
from collections.abc import Iterator
from typing import Final

from msgspec import structs

from floor.analysis.scoring.instructions import InstructionProgress, in_size, unit_legs
from floor.basics.commands import NewComplex, NewOrder, Replace
from floor.basics.orders import SIGN
from floor.basics.prices import Price, format_price, round_down, round_up, tick_at
from floor.basics.times import SECOND
from floor.exchange.language.statements import Decline, Instruct
from floor.simulation.seats.advice.situation import Advice, Situation
from floor.simulation.seats.finishing import finish_the_rest
from floor.simulation.seats.snapshots import ComplexOrderView, OrderView

SLICE: Final = 20
"""In contracts, or hundreds of shares."""
CONCESSION: Final = 0.1
"""In increments past the mark: enough to tempt somebody."""
TOO_GENEROUS: Final = 1.4
TIME_TO_CROSS: Final = 12 * SECOND
TIME_FOR_A_SLICE: Final = 4 * SECOND


def advice(situation: Situation) -> Iterator[Advice]:
    if situation.phase != "trading":
        return
    for progress in sorted(situation.progress, key=lambda progress: progress.until):
        order = progress.instruction.order
        if isinstance(order, NewOrder):
            yield from _work_an_order(situation, progress, order)
        else:
            yield from _work_a_spread(situation, progress, order)
    for instruction in situation.inbox:
        if instruction.until is None:
            yield _answer(situation, instruction)


def _answer(situation: Situation, instruction: Instruct) -> Advice:
    """For one that is to be sent as it stands, or not at all."""
    order, name = instruction.order, instruction.order.id or ""
    if order.terms.firm:
        harm = "too soon" if situation.orders.why_too_early(order) else "for no gain to them"
        return Advice(
            name, f"{name} would take your own customer {harm}. Decline it with {{cancel}}.", (Decline(name),)
        )
    return Advice(name, f"Send {name} with {{execute}}.", (order,))


def _time_is_short(situation: Situation, progress: InstructionProgress, slice_size: int) -> bool:
    slices_left = math.ceil((progress.size - progress.filled) / slice_size)
    return progress.until - situation.now <= TIME_TO_CROSS + slices_left * TIME_FOR_A_SLICE


def _work_an_order(situation: Situation, progress: InstructionProgress, order: NewOrder) -> Iterator[Advice]:
    market, sign = situation.books.market(order.series), SIGN[order.side]
    slice_size = SLICE * market.series.lot
    hurry = _time_is_short(situation, progress, slice_size)
    price = _price_for(situation, order, hurry=hurry)
    name, at = order.id or "", format_price(price)
    if hurry and (finish := finish_the_rest(progress, situation.ways_to_send)):
        text = f"{name}: time is short. Press {{auction}} to {finish.way.does}."
        yield Advice(f"{name} auction", text, finish.commands, True, order.series)
        return
    why = "time is short, so take the market" if hurry else "try just past the mark"
    if not progress.orders:
        qty = min(progress.unsent, slice_size)
        child = NewOrder(order.member, order.side, qty, order.series, price, None, order.terms)
        yield Advice(name, f"{name}: {why}. Press {{work}}, and send {qty} at {at}.", (child,), hurry, order.series)
        return
    working = situation.orders.get(progress.orders[0])
    if not isinstance(working, OrderView) or working.price in (None, price) or working.place in ("routed", "kept"):
        return
    mark = situation.mark(order.series)
    past_the_mark = ((working.price or 0) - mark.price) * sign / mark.increment
    is_behind = (price - (working.price or 0)) * sign > 0
    if (is_behind and (hurry or past_the_mark < 0)) or (not hurry and past_the_mark > TOO_GENEROUS):
        why = why if hurry else "the market has moved"
        move = Replace(order.member, progress.orders[0], working.open, price)
        text = f"{name}: {why}. Press {{work}}, and move it to {at}."
        yield Advice(f"{name} move", text, (move,), hurry, order.series)


def _price_for(situation: Situation, order: NewOrder, *, hurry: bool) -> Price:
    """Never beyond the best price here or away, nor beyond the customer's limit."""
    market, mark, sign = situation.books.market(order.series), situation.mark(order.series), SIGN[order.side]
    to_be_had = [price for price in (market.shown.facing(order.side), market.away.facing(order.side)) if price]
    bounds = [*to_be_had, *([order.price] if order.price else [])]
    if not (hurry and bounds):
        onto_tick = round_up if order.side == "buy" else round_down
        bounds.append(onto_tick(round(mark.price + sign * CONCESSION * mark.increment), market.ticks))
    best = min(bounds) if order.side == "buy" else max(bounds)
    return max(best, tick_at(0, market.ticks))


def _work_a_spread(situation: Situation, progress: InstructionProgress, order: NewComplex) -> Iterator[Advice]:
    _, legs = unit_legs(order)
    mark = sum(leg.qty * SIGN[leg.side] * situation.mark(leg.series).price for leg in legs)
    increment = situation.mark(legs[0].series).increment
    tick = tick_at(0, situation.books.market(legs[0].series).ticks)
    hurry = _time_is_short(situation, progress, progress.size)
    net = order.net if hurry else min(order.net, math.ceil((mark + CONCESSION * increment) / tick) * tick)
    name = order.id or ""
    why = "time is short, so go to the limit" if hurry else "keep the spread near its mark"
    if not progress.orders:
        child = structs.replace(in_size(order, progress.unsent), net=net, id=None)
        yield Advice(name, f"{name}: {why}. Press {{work}}, and send it at {format_price(net)}.", (child,), hurry)
        return
    working = situation.orders.get(progress.orders[0])
    if not isinstance(working, ComplexOrderView) or working.net == net:
        return
    if hurry or not 0 <= working.net - mark <= 2 * TOO_GENEROUS * increment:
        text = f"{name}: {why}. Press {{work}}, and move it to {format_price(net)}."
        yield Advice(f"{name} move", text, (Replace(order.member, working.id, working.open, net=net),), hurry)
