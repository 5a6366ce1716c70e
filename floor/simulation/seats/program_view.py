"""What a seat's screen shows, as plain values for a program. `floor.api` and a host's calls both read it from here.

Prices are ten-thousandths of a dollar, and times are times of day.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from msgspec import Struct, structs

from floor.analysis.scoring.instructions import InstructionProgress, in_size, unit_legs
from floor.basics.commands import NewComplex, NewOrder
from floor.basics.errors import InputError
from floor.basics.orders import Leg, Side
from floor.basics.prices import Price
from floor.basics.times import time_of_day
from floor.basics.volatility import POINT
from floor.exchange.language.printer import flag_words, member_words
from floor.exchange.language.statements import Instruct
from floor.simulation.seats.snapshots import ComplexOrderView, Handling, OrderView
from floor.simulation.seats.view import SeatView


class DepthLevel(NamedTuple):
    """The size that is displayed at one price."""

    price: Price
    size: int


class Depth(NamedTuple):
    """The displayed bids and offers in one series, best first."""

    bids: list[DepthLevel]
    asks: list[DepthLevel]


class Greeks(Struct, frozen=True):
    """What the pricing model makes of a series' displayed midpoint, for one share."""

    implied_volatility: float | None
    """In points, so that 30.0 is 30% a year. It is None for a stock, or if no volatility gives the price."""
    delta: float
    gamma: float
    """The change in delta when the stock rises by a dollar."""
    vega: float
    """In dollars, for a point of volatility."""
    theta: float
    """In dollars, for a day."""


class RealisedVolatility(Struct, frozen=True):
    """How much a stock has moved, in points: since the first opening, and over the last few minutes."""

    so_far: float
    lately: float


class Headline(Struct, frozen=True):
    """One item of news. Nothing here says whether it is true, or whether it matters."""

    at: int
    headline: str
    due: int | None
    """When the announcement comes, if this is notice of one."""


class Limit(Struct, frozen=True):
    """One measure of a member's risk in one underlying, and how far it may go either side of zero."""

    underlying: str
    name: str
    """`delta` in shares, `vega` in dollars for a point, or the largest `position` in one series."""
    value: int
    limit: int


class ProgramOrder(Struct, frozen=True):
    """An order. A complex one has no `series`: it buys `qty` units of its `legs`, and `price` is the net for one."""

    id: str
    side: Side
    qty: int
    series: str | None
    price: Price | None
    legs: tuple[Leg, ...]
    """The legs of one unit of a complex order. A simple order has none."""
    flags: tuple[str, ...]


class InboxOrder(ProgramOrder, frozen=True):
    """An order that waits for the specialist."""

    reason: str
    deadline: int | None
    handling: Handling
    """The command that usually deals with the order."""


class Instruction(ProgramOrder, frozen=True):
    """The whole order that a broker has been asked to fill, and how far they have got. `price` is its limit."""

    note: str
    until: int | None
    filled: int
    working: int
    unsent: int
    orders: tuple[str, ...]
    """The ids of the live orders that count towards it."""
    average_price: Price | None
    arrival_price: Price | None
    """What crossing the spread would have paid when it came."""
    line: str
    """The command that sends all that is unsent, at the limit. It is empty if nothing is."""
    waiting_cost: int = 0
    """What each second costs an urgent customer while all of it is unfilled, in price units. Otherwise it is 0."""


AnyOrder = TypeVar("AnyOrder", bound=ProgramOrder)


def with_ids(order: AnyOrder, respell: Callable[[str], str]) -> AnyOrder:
    """An order or an instruction, with each id in it as the caller spells it."""
    working = {"orders": tuple(map(respell, order.orders))} if isinstance(order, Instruction) else {}
    return structs.replace(order, id=respell(order.id), **working)


def _any_time_of_day(time: int | None) -> int | None:
    return None if time is None else time_of_day(time)


# One series, by its canonical name


def depth(view: SeatView, series: str) -> Depth:
    def displayed(side: Side) -> list[DepthLevel]:
        return [
            DepthLevel(level.price, level.displayed) for level in view.books.levels(series, side) if level.displayed
        ]

    return Depth(displayed("buy"), displayed("sell"))


def years_left(view: SeatView, series: str) -> float:
    option = view.books.market(series).series
    if option.right is None:
        raise InputError(f"{series} is a stock, so it does not expire")
    return view.exchange.years_left(option)


def greeks(view: SeatView, series: str) -> Greeks:
    option = view.books.market(series).series
    if option.right is None:
        return Greeks(None, delta=1.0, gamma=0.0, vega=0.0, theta=0.0)
    figures = view.books.figures(series)
    if figures is None:
        symbol = option.underlying
        raise InputError(
            f"{symbol} has no price, so its options have no greeks", f"Send: underlying {symbol} BID / ASK"
        )
    points = None if figures.volatility is None else figures.volatility * 100
    return Greeks(points, *(greek / option.multiplier for greek in figures.greeks))


# The seat


def news(view: SeatView) -> list[Headline]:
    return [Headline(time_of_day(item.at), item.headline, _any_time_of_day(item.due)) for item in view.world.news]


def realised_volatility(view: SeatView, series: str) -> RealisedVolatility | None:
    figures = view.world.realised(view.books.market(series).series.underlying)
    return None if figures is None else RealisedVolatility(figures.so_far / POINT, figures.lately / POINT)


def positions(view: SeatView) -> dict[str, int]:
    return {held.series.name: held.qty for held in view.own.account.holdings if held.qty}


def risk(view: SeatView) -> list[Limit]:
    by_underlying = view.own.risk.underlyings.values() if view.own.risk else ()
    limits = (limit for one in by_underlying for limit in one.limits)
    return [Limit(limit.underlying, limit.name, limit.value, limit.limit) for limit in limits]


def orders(view: SeatView) -> list[ProgramOrder]:
    return list(map(order, view.orders.own()))


def complex_book(view: SeatView) -> list[ProgramOrder]:
    return list(map(order, view.orders.complex_book()))


def order(live: OrderView | ComplexOrderView) -> ProgramOrder:
    return ProgramOrder(*_fields_of(live))


def _fields_of(
    live: OrderView | ComplexOrderView,
) -> tuple[str, Side, int, str | None, Price | None, tuple[Leg, ...], tuple[str, ...]]:
    if isinstance(live, OrderView):
        return live.id or "", live.side, live.open, live.series, live.price, (), tuple(flag_words(live.terms))
    legs = tuple(Leg("buy" if part.qty > 0 else "sell", abs(part.qty), part.series.name) for part in live.legs)
    return live.id, "buy", live.open, None, live.net, legs, ()


def inbox(view: SeatView) -> list[InboxOrder]:
    return [
        InboxOrder(
            *_fields_of(one.order), reason=one.reason, deadline=_any_time_of_day(one.deadline), handling=one.handling
        )
        for one in view.orders.inbox()
    ]


def instructions(view: SeatView) -> list[Instruction]:
    """The open instructions, including those that are wholly sent but not yet filled."""
    followed = {one.instruction.order.id: one for one in view.work.instruction_progress}
    others = [one for one in view.work.instructions if one.order.id not in followed]
    return [
        *(_instruction(one.instruction, one) for one in followed.values()),
        *(_instruction(one, None) for one in others),
    ]


def _instruction(given: Instruct, progress: InstructionProgress | None) -> Instruction:
    whole = given.order
    size, legs = unit_legs(whole)
    unsent = progress.unsent if progress else size
    return Instruction(
        id=whole.id or "",
        side=whole.side if isinstance(whole, NewOrder) else "buy",
        qty=size,
        series=whole.series if isinstance(whole, NewOrder) else None,
        price=whole.price if isinstance(whole, NewOrder) else whole.net,
        legs=() if isinstance(whole, NewOrder) else legs,
        flags=tuple(flag_words(whole.terms)),
        note=given.note,
        until=_any_time_of_day(given.until),
        filled=progress.filled if progress else 0,
        working=progress.working if progress else 0,
        unsent=unsent,
        orders=progress.orders if progress else (),
        average_price=progress.average_price if progress else None,
        arrival_price=progress.arrival_price if progress else None,
        line=_line(whole, unsent, progress),
        waiting_cost=given.waiting_cost,
    )


def _line(whole: NewOrder | NewComplex, unsent: int, progress: InstructionProgress | None) -> str:
    if not unsent:
        return ""
    rest = in_size(whole, unsent)
    id_is_in_use = progress is not None and whole.id in progress.orders
    return member_words(structs.replace(rest, id=None) if id_is_in_use else rest)
