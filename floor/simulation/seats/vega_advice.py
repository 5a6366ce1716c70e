"""Advice on buying and selling options outright, in order to act on a view of volatility."""

from collections.abc import Iterator
from typing import Final

from floor.analysis.scoring.risk import Risk
from floor.basics.commands import Cancel, NewOrder
from floor.basics.orders import OPPOSITE, SIGN, Side, round_for
from floor.basics.prices import DOLLAR, format_price
from floor.basics.times import SECOND
from floor.basics.volatility import POINT
from floor.simulation.seats.judgment import news_view, volatility_view
from floor.simulation.seats.risk_advice import AT_ONCE
from floor.simulation.seats.skills import Skill
from floor.simulation.seats.snapshots import Advice, OrderView
from floor.simulation.seats.view import SeatView

LEAST_CHANGE: Final = 0.15
"""The share of the vega limit by which the position must differ from what is wanted, to be worth a trade."""
MARGIN_OF_SAFETY: Final = 1.2 * POINT
"""How much more the view must be worth than the trade costs, in hundredths of a point of volatility."""
LARGEST_ORDER: Final = 50
FULL_SERIES: Final = 0.5
"""The share of the position limit from which a series is not added to."""
CONCESSION: Final = 0.25
"""How far past the mark to offer a price, in increments: just enough for a firm to take it."""
PATIENCE: Final = 4 * SECOND


def about_vega(view: SeatView, skill: Skill, risk: Risk, margin: float = MARGIN_OF_SAFETY) -> Iterator[Advice]:
    """Buy options while realised volatility is well above implied, and sell them while it is well below."""
    vega = risk.vega
    if vega is None:
        return
    if resting := next((order for order in view.orders.own() if isinstance(order, OrderView) and order.id), None):
        if view.now - resting.received > PATIENCE:
            text, why = f"Cancel {resting.id} with {{cancel}}.", "The market has moved away from its price."
            yield Advice("vega", text, (Cancel(view.sender, resting.id or ""),), series=resting.series, why=why)
        return
    if news_view(view, skill):
        return  # the options' delta would upset the bet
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
    most = 1 if view.rights.quotes else skill.volatility_size + LEAST_CHANGE / 2  # quotes can shed vega at no cost
    must_cut = vega.used > most and to_buy * vega.value < 0
    if judged.cheap_by * SIGN[side] < cost + margin and not must_cut:
        return
    series = view.books.market(order.series).series
    vega_of_one = view.world.mark(order.series).vega * series.multiplier / DOLLAR
    qty = max(1, min(order.qty, round(abs(to_buy) / vega_of_one)))
    what = f"{qty} {view.books.short_name(order.series)} at {format_price(order.price)}"
    why = f"Your vega of {vega.value:+,} is larger than your view deserves." if must_cut else judged.in_words
    order = NewOrder(order.member, side, qty, order.series, order.price, None, order.terms)
    yield Advice("vega", f"{side.capitalize()} {what} with {{{side}}}.", (order,), series=order.series, why=why)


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
