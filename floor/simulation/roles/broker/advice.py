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
from floor.simulation.seats.skills import Skill
from floor.simulation.seats.snapshots import Advice, ComplexOrderView, OrderView
from floor.simulation.seats.view import SeatView

SLICE: Final = 20
"""The size of one slice of an instruction, in contracts or hundreds of shares."""
CONCESSION: Final = 0.1
"""How far past the mark to rest an order, in increments: just enough to tempt somebody."""
TOO_GENEROUS: Final = 1.4
TIME_TO_CROSS: Final = 12 * SECOND
TIME_FOR_A_SLICE: Final = 4 * SECOND


def advise(view: SeatView, skill: Skill) -> list[Advice]:
    return [*_about_instructions(view), Advice("wait", "Nothing to send now. Watch your working orders.")]


def _about_instructions(view: SeatView) -> Iterator[Advice]:
    if view.phase != "trading":
        return
    for progress in sorted(view.work.instruction_progress, key=lambda progress: progress.until):
        order = progress.instruction.order
        if isinstance(order, NewOrder):
            yield from _work_an_order(view, progress, order)
        else:
            yield from _work_a_spread(view, progress, order)
    for instruction in view.work.instructions:
        if instruction.until is None:
            yield _answer(view, instruction)


def _answer(view: SeatView, instruction: Instruct) -> Advice:
    """Send or decline an instruction that leaves the broker no discretion."""
    order, name = instruction.order, instruction.order.id or ""
    if order.terms.firm:
        harm = "too soon" if view.orders.why_too_early(order) else "for no gain to them"
        return Advice(
            name, f"{name} would take your own customer {harm}. Decline it with {{cancel}}.", (Decline(name),)
        )
    return Advice(name, f"Send {name} with {{execute}}.", (order,))


def _time_is_short(view: SeatView, progress: InstructionProgress, slice_size: int) -> bool:
    slices_left = math.ceil((progress.size - progress.filled) / slice_size)
    return progress.until - view.now <= TIME_TO_CROSS + slices_left * TIME_FOR_A_SLICE


def _work_an_order(view: SeatView, progress: InstructionProgress, order: NewOrder) -> Iterator[Advice]:
    market, sign = view.books.market(order.series), SIGN[order.side]
    slice_size = SLICE * market.series.lot
    hurry = _time_is_short(view, progress, slice_size)
    price = _price_for(view, order, hurry=hurry)
    name, at = order.id or "", format_price(price)
    if hurry and (finish := view.work.finish_of(progress.instruction)):
        text = f"{name}: time is short. Press {{auction}} to {finish.way.does}."
        yield Advice(f"{name} auction", text, finish.commands, True, order.series)
        return
    why = "time is short, so take the market" if hurry else "try just past the mark"
    if not progress.orders:
        qty = min(progress.unsent, slice_size)
        child = NewOrder(order.member, order.side, qty, order.series, price, None, order.terms)
        yield Advice(name, f"{name}: {why}. Press {{work}}, and send {qty} at {at}.", (child,), hurry, order.series)
        return
    working = view.orders.get(progress.orders[0])
    if not isinstance(working, OrderView) or working.price in (None, price) or working.place in ("routed", "kept"):
        return
    mark = view.world.mark(order.series)
    past_the_mark = ((working.price or 0) - mark.price) * sign / mark.increment
    is_behind = (price - (working.price or 0)) * sign > 0
    if (is_behind and (hurry or past_the_mark < 0)) or (not hurry and past_the_mark > TOO_GENEROUS):
        why = why if hurry else "the market has moved"
        move = Replace(order.member, progress.orders[0], working.open, price)
        text = f"{name}: {why}. Press {{work}}, and move it to {at}."
        yield Advice(f"{name} move", text, (move,), hurry, order.series)


def _price_for(view: SeatView, order: NewOrder, *, hurry: bool) -> Price:
    """The price for a slice, which is never beyond the best price here or away, or the customer's limit."""
    market, mark, sign = view.books.market(order.series), view.world.mark(order.series), SIGN[order.side]
    to_be_had = [price for price in (market.shown.facing(order.side), market.away.facing(order.side)) if price]
    bounds = [*to_be_had, *([order.price] if order.price else [])]
    if not (hurry and bounds):
        onto_tick = round_up if order.side == "buy" else round_down
        bounds.append(onto_tick(round(mark.price + sign * CONCESSION * mark.increment), market.ticks))
    best = min(bounds) if order.side == "buy" else max(bounds)
    return max(best, tick_at(0, market.ticks))


def _work_a_spread(view: SeatView, progress: InstructionProgress, order: NewComplex) -> Iterator[Advice]:
    _, legs = unit_legs(order)
    mark = sum(leg.qty * SIGN[leg.side] * view.world.mark(leg.series).price for leg in legs)
    increment = view.world.mark(legs[0].series).increment
    tick = tick_at(0, view.books.market(legs[0].series).ticks)
    hurry = _time_is_short(view, progress, progress.size)
    net = order.net if hurry else min(order.net, math.ceil((mark + CONCESSION * increment) / tick) * tick)
    name = order.id or ""
    why = "time is short, so go to the limit" if hurry else "keep the spread near its mark"
    if not progress.orders:
        child = structs.replace(in_size(order, progress.unsent), net=net, id=None)
        yield Advice(name, f"{name}: {why}. Press {{work}}, and send it at {format_price(net)}.", (child,), hurry)
        return
    working = view.orders.get(progress.orders[0])
    if not isinstance(working, ComplexOrderView) or working.net == net:
        return
    if hurry or not 0 <= working.net - mark <= 2 * TOO_GENEROUS * increment:
        text = f"{name}: {why}. Press {{work}}, and move it to {format_price(net)}."
        yield Advice(f"{name} move", text, (Replace(order.member, working.id, working.open, net=net),), hurry)
