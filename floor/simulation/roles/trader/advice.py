"""Advice for a trader: bet on headlines and on volatility, take mispriced spreads, and hedge whatever is left."""

from collections.abc import Iterator
from typing import Final

from floor.analysis.scoring.risk import Risk
from floor.basics.commands import Cancel, NewComplex, NewOrder
from floor.basics.orders import OPPOSITE, SIGN, Leg, Side, round_for
from floor.basics.prices import DOLLAR, format_price, format_whole_dollars, net_in_words
from floor.basics.times import SECOND
from floor.basics.volatility import POINT
from floor.simulation.seats.judgment import volatility_view
from floor.simulation.seats.risk_advice import AT_ONCE, about_delta, about_positions
from floor.simulation.seats.skills import Skill
from floor.simulation.seats.snapshots import Advice, OrderView
from floor.simulation.seats.view import SeatView

LEAST_CHANGE: Final = 0.15
"""The share of the vega limit by which the position must differ from what is wanted, to be worth a trade."""
MARGIN_OF_SAFETY: Final = 0.5 * POINT
"""How much more the view must be worth than the trade costs, in hundredths of a point of volatility."""
LARGEST_ORDER: Final = 50
FULL_SERIES: Final = 0.5
"""The share of the position limit from which a series is not added to."""
CONCESSION: Final = 0.25
"""How far past the mark to offer a price, in increments: just enough for a firm to take it."""
PATIENCE: Final = 4 * SECOND
LEAST_SPREAD_EDGE: Final = 0.7
"""The increments by which a resting spread must be mispriced to be worth taking."""


def advise(view: SeatView, skill: Skill) -> list[Advice]:
    risk = view.own.risk
    if view.phase != "trading" or risk is None:
        return []
    pieces = [
        *about_delta(view, skill, risk),
        *about_positions(view, skill, risk),
        *(_about_spreads(view) if skill.weighs_headlines else ()),
        *_about_volatility(view, skill, risk),
    ]
    why = "Every trade has a cost, so trade only when you have a reason."
    wait = Advice("wait", "Nothing looks mispriced. Watch the news and realised volatility.", why=why)
    return [*sorted(pieces, key=lambda piece: not piece.urgent), wait]


def _about_volatility(view: SeatView, skill: Skill, risk: Risk) -> Iterator[Advice]:
    """Buy options while realised volatility is well above implied, and sell them while it is well below."""
    vega = risk.vega
    if vega is None:
        return
    if resting := next((order for order in view.orders.own() if isinstance(order, OrderView) and order.id), None):
        if view.now - resting.received > PATIENCE:
            text, why = f"Cancel {resting.id} with {{cancel}}.", "The market has moved away from its price."
            yield Advice("volatility", text, (Cancel(view.sender, resting.id or ""),), series=resting.series, why=why)
        return
    judged = volatility_view(view, skill, vega.underlying)
    to_buy = judged.vega_wanted * vega.limit - vega.value
    side: Side = "buy" if to_buy > 0 else "sell"
    offers = [
        _offer(view, skill, name, side) for name in view.world.busiest_series if _has_room(view, risk, name, side)
    ]
    cheapest = min(filter(None, offers), key=lambda offer: offer[0], default=None)
    if cheapest is None or abs(to_buy) < LEAST_CHANGE * vega.limit:
        return
    cost, order = cheapest
    must_cut = vega.used > skill.volatility_size + LEAST_CHANGE / 2 and to_buy * vega.value < 0
    if judged.cheap_by * SIGN[side] < cost + MARGIN_OF_SAFETY and not must_cut:
        return
    series = view.books.market(order.series).series
    vega_of_one = view.world.mark(order.series).vega * series.multiplier / DOLLAR
    qty = max(1, min(order.qty, round(abs(to_buy) / vega_of_one)))
    what = f"{qty} {view.books.short_name(order.series)} at {format_price(order.price)}"
    why = f"Your vega of {vega.value:+,} is larger than your view deserves." if must_cut else judged.in_words
    order = NewOrder(order.member, side, qty, order.series, order.price, None, order.terms)
    yield Advice("volatility", f"{side.capitalize()} {what} with {{{side}}}.", (order,), series=order.series, why=why)


def _has_room(view: SeatView, risk: Risk, series: str, side: Side) -> bool:
    return view.own.position(series) * SIGN[side] < FULL_SERIES * risk.position.limit


def _offer(view: SeatView, skill: Skill, series: str, side: Side) -> tuple[float, NewOrder] | None:
    """The order that would buy or sell an option, and what it costs in hundredths of a point of volatility."""
    market, mark = view.books.market(series), view.world.mark(series)
    price = market.shown.facing(side)
    if price is None or mark.level_vega <= 0:
        return None
    size = market.shown.ask_size if side == "buy" else market.shown.bid_size
    order = NewOrder(view.sender, side, min(size, LARGEST_ORDER), series, price, None, AT_ONCE)
    past_the_mark = round_for(OPPOSITE[side], mark.price + SIGN[side] * CONCESSION * mark.increment, market.ticks)
    if skill.works_orders and past_the_mark > 0 and (price - past_the_mark) * SIGN[side] > 0:
        price, order = past_the_mark, NewOrder(view.sender, side, LARGEST_ORDER, series, past_the_mark)
    return (price - mark.price) * SIGN[side] / mark.level_vega * POINT, order


def _about_spreads(view: SeatView) -> Iterator[Advice]:
    """Take the other side of a customer's spread that pays well over its value."""
    for resting in view.orders.complex_book():
        if resting.member == view.member or any(leg.series.right is None for leg in resting.legs):
            continue
        marks = [view.world.mark(leg.series.name) for leg in resting.legs]
        edge = resting.net - sum(leg.qty * mark.price for leg, mark in zip(resting.legs, marks, strict=True))
        if edge >= LEAST_SPREAD_EDGE * marks[0].increment:
            legs = (Leg("sell" if qty > 0 else "buy", abs(qty) * resting.open, one.name) for one, qty in resting.legs)
            order = NewComplex(view.sender, tuple(legs), -resting.net, terms=AT_ONCE)
            gain = format_whole_dollars(edge * resting.open * resting.legs[0].series.multiplier)
            text = f"A spread is mispriced. Press {{take-spread}} to take its other side at {net_in_words(order.net)}."
            why = f"At the marks, that price gains you {gain}."
            yield Advice(f"spread {resting.sequence}", text, (order,), why=why)
