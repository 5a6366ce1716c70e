"""Advice for a broker: cross when waiting costs more than the spread, and otherwise rest as far away as time allows."""

import math
from collections.abc import Iterator
from typing import Final, Literal, NamedTuple

from msgspec import structs

from floor.analysis.scoring.instructions import InstructionProgress, in_size, unit_legs
from floor.analysis.ticket.naming import Part
from floor.basics.commands import Cancel, NewOrder, Replace
from floor.basics.orders import SIGN
from floor.basics.prices import (
    Price,
    Ticks,
    format_price,
    format_whole_dollars,
    net_in_words,
    round_down,
    round_up,
    tick_at,
)
from floor.basics.times import SECOND
from floor.exchange.language.statements import Decline, Instruct, Statement
from floor.simulation.seats.judgment import news_view, open_headline
from floor.simulation.seats.skills import Skill
from floor.simulation.seats.snapshots import Advice, ComplexOrderView, OrderView
from floor.simulation.seats.view import SeatView

SLICE: Final = 20
"""The size of one slice of an instruction, in contracts or hundreds of shares."""
TIME_TO_CROSS: Final = 7 * SECOND
TIME_FOR_A_SLICE: Final = 4 * SECOND
TIME_TO_AUCTION: Final = (9 * SECOND, 13 * SECOND)
"""The least and the most time left at which to auction the rest, which takes longer than crossing."""
WORTH_WAITING_FOR: Final = 0.4
"""The increments that a headline must promise for an order to be held back."""
PLENTY_OF_TIME: Final = 55 * SECOND
"""The time for each slice with which a broker can afford to hold out for their best price."""
JUMP_TO_AVOID: Final = 2
"""The increments that a headline must claim for the expert to leave the book."""
LEFT_FOR: Final = 5 * SECOND
"""How long a resting order is left before it is moved, so that a person at the keys can keep up."""
OUT_OF_PLACE: Final = 0.9
"""How many increments a resting order may be from where it belongs."""


class Style(NamedTuple):
    """How a broker of one skill works an order that can wait. Prices are shares of the way from mark to far side."""

    with_time: float
    """Where they rest with plenty of time. It is negative on the customer's own side of the mark."""
    without_time: float
    hides_size: bool
    minds_jumps: bool
    """Whether they keep out of the book while any headline is open, since the price will jump one way or the other."""


STYLES: Final = {
    "novice": Style(0.1, 0.3, hides_size=False, minds_jumps=False),
    "competent": Style(-0.3, 0.3, hides_size=True, minds_jumps=False),
    "expert": Style(-1.0, 0.15, hides_size=True, minds_jumps=True),
}


class Prices(NamedTuple):
    """The market for one unit of an instruction, in what its customer would pay. A seller's prices are negative."""

    sign: int
    mark: Price
    far: Price
    """The price that can be had at once, or the limit if that is nearer."""
    increment: Price
    tick: Price
    ticks: Ticks | None
    """The series' price grid. A spread has none, and may be priced at or below zero."""
    delta: float
    symbol: str
    lot: int


class NextStep(NamedTuple):
    """What to do with one instruction now, and the price at which to do it."""

    action: Literal["cross", "rest", "hold back"]
    reason: str
    """A few words for the advice line."""
    why: str
    price: Price = 0


def advise(view: SeatView, skill: Skill) -> list[Advice]:
    pieces = sorted(_about_instructions(view, skill), key=lambda advice: (not advice.urgent, not advice.commands))
    why = "An order that rests is filled when somebody wants the other side."
    return [*pieces, Advice("wait", "Nothing to send now. Watch your working orders.", why=why)]


def _about_instructions(view: SeatView, skill: Skill) -> Iterator[Advice]:
    if view.phase != "trading":
        return
    for progress in sorted(view.work.instruction_progress, key=lambda progress: progress.until):
        if advice := _work(view, skill, progress):
            yield advice
    for instruction in view.work.instructions:
        if instruction.until is None:
            yield _answer(view, instruction)


def _answer(view: SeatView, instruction: Instruct) -> Advice:
    """Send or decline an instruction that leaves the broker no discretion."""
    order, name = instruction.order, instruction.order.id or ""
    if order.terms.firm:
        harm = "too soon" if view.orders.why_too_early(order) else "for no gain to them"
        text = f"{name} would take your own customer {harm}. Decline it with {{cancel}}."
        return Advice(name, text, (Decline(name),), why="Others must have the chance to give your customer more.")
    return Advice(name, f"Send {name} with {{execute}}.", (order,), why="It leaves you no choice of price or time.")


# Deciding


def _prices(view: SeatView, progress: InstructionProgress) -> Prices:
    order = progress.instruction.order
    _, legs = unit_legs(order)
    markets = [view.books.market(leg.series) for leg in legs]
    marks = [(leg.qty * SIGN[leg.side], view.world.mark(leg.series)) for leg in legs]
    mark, first = sum(qty * one.price for qty, one in marks), markets[0]
    increment = sum(abs(qty) * one.increment for qty, one in marks)
    if isinstance(order, NewOrder):
        sign, tick = SIGN[order.side], tick_at(abs(mark), first.ticks)
        bounds = [first.shown.facing(order.side), first.away.facing(order.side), order.price]
    else:
        sign, tick = 1, tick_at(0, first.ticks)
        parts = [Part(market.series, qty) for market, (qty, _) in zip(markets, marks, strict=True)]
        bounds = [view.ticket.net_market(parts).ask, order.net]
    far = min((sign * price for price in bounds if price is not None), default=mark - mark % tick + 3 * tick)
    delta = sum(qty * one.delta for qty, one in marks)
    ticks = first.ticks if isinstance(order, NewOrder) else None
    return Prices(sign, mark, far, increment, tick, ticks, delta, first.series.root, first.series.lot)


def _plan(view: SeatView, skill: Skill, progress: InstructionProgress, prices: Prices) -> NextStep:
    style, spread = STYLES[skill.name], max(prices.far - prices.mark, prices.increment)
    if cost := progress.instruction.waiting_cost:
        why = f"Each second costs {format_whole_dollars(cost)}, so resting would lose more than it could save."
        return NextStep("cross", "it is urgent", why, prices.far)
    slices = math.ceil((progress.size - progress.filled) / (SLICE * prices.lot))
    spare = progress.until - view.now - TIME_TO_CROSS - (slices - 1) * TIME_FOR_A_SLICE
    if spare <= 0:
        return NextStep("cross", "time is short", "What is left unfilled costs more than the spread does.", prices.far)
    news = news_view(view, skill)
    move = prices.delta * news.expected if news and news.reading.symbol == prices.symbol else 0.0
    if move > spread:
        why = "The headline is not yet in the price, and is likely to cost more than the spread."
        return NextStep("cross", "the price is running away", why, prices.far)
    if move < -WORTH_WAITING_FOR * prices.increment:
        why = "The headline is likely to bring a better price, and a resting order would be taken first."
        return NextStep("hold back", "the price is coming your way", why)
    if style.minds_jumps and _is_about_to_jump(view, prices):
        return NextStep(
            "hold back", "a jump is near", "A resting order is filled only by the jump that goes against it."
        )
    time = min(1.0, spare / slices / PLENTY_OF_TIME)
    wanted = prices.mark + spread * (style.without_time + time * (style.with_time - style.without_time))
    why = "Resting saves the spread, and the less time there is, the more you must offer to be filled."
    if slices > 1:
        why = "A block that shows its size scares the other side off, and sweeping it pays through the book."
    return NextStep("rest", "there is time", why, round(wanted))


def _is_about_to_jump(view: SeatView, prices: Prices) -> bool:
    """Whether a headline is open that claims enough to move this price past a resting order."""
    reading = open_headline(view)
    if reading is None or reading.symbol != prices.symbol:
        return False
    return abs(reading.claim * prices.delta) > JUMP_TO_AVOID * prices.increment


# Acting


def _work(view: SeatView, skill: Skill, progress: InstructionProgress) -> Advice | None:
    prices = _prices(view, progress)
    plan, order = _plan(view, skill, progress, prices), progress.instruction.order
    name, series = order.id or "", order.series if isinstance(order, NewOrder) else None
    working = view.orders.get(progress.orders[0]) if progress.orders else None
    if isinstance(working, OrderView) and (working.price is None or working.place in ("routed", "kept")):
        return None

    least, most = TIME_TO_AUCTION
    if least < progress.until - view.now <= most and (finish := view.work.finish_of(progress.instruction)):
        text = f"{name}: time is short. Press {{auction}} to {finish.way.does}."
        why = "An auction fills all of it, and others may better the price that your firm guarantees."
        return Advice(f"{name} auction", text, finish.commands, True, series, why=why)

    def advice(topic: str, to_do: str, *commands: Statement) -> Advice:
        text = f"{name}: {plan.reason}. {to_do}"
        return Advice(f"{name} {topic}", text, commands, plan.action != "rest" and bool(commands), series, why=plan.why)

    if plan.action == "hold back":
        if working is None:
            return advice("hold", "Send nothing yet.")
        return advice("hold", "Press {work}, and set the slice to 0.", Cancel(order.member, progress.orders[0]))
    if progress.instruction.waiting_cost and not (working or progress.filled):
        return advice("cross", "Send it with {execute}.", order)
    price = _on_a_tick(plan, prices)
    at = prices.sign * price
    at_in_words = net_in_words(at) if not isinstance(order, NewOrder) and order.net < 0 else format_price(at)
    if working is None:
        qty = min(progress.unsent, SLICE * prices.lot) if STYLES[skill.name].hides_size else progress.unsent
        child = structs.replace(in_size(order, qty), id=None)
        child = structs.replace(child, price=at) if series else structs.replace(child, net=at)
        return advice(plan.action, f"Press {{work}}, and send {qty} at {at_in_words}.", child)
    if not _should_move(view, working, plan, prices, price):
        return None
    move = Replace(order.member, progress.orders[0], working.open, *((at,) if series else ()))
    move = move if series else structs.replace(move, net=at)
    return advice(f"move {plan.action}", f"Press {{work}}, and move it to {at_in_words}.", move)


def _on_a_tick(plan: NextStep, prices: Prices) -> Price:
    """The price to send. One that is meant to rest stops a tick short of the far side."""
    if plan.action == "cross":
        return prices.far
    price = min(round(plan.price / prices.tick), (prices.far - 1) // prices.tick) * prices.tick
    if prices.ticks is None:
        return price
    on_the_grid = round_down(price, prices.ticks) if prices.sign > 0 else round_up(-price, prices.ticks)
    return prices.sign * max(on_the_grid, tick_at(0, prices.ticks))


def _should_move(
    view: SeatView, working: OrderView | ComplexOrderView, plan: NextStep, prices: Prices, price: Price
) -> bool:
    now_at = prices.sign * (working.price or 0) if isinstance(working, OrderView) else working.net
    if plan.action == "cross":
        return now_at < price
    is_fresh = isinstance(working, OrderView) and view.now - working.received < LEFT_FOR
    return not is_fresh and now_at != price and abs(now_at - plan.price) > OUT_OF_PLACE * prices.increment
