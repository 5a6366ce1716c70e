"""The charts that the screen and the reports share: the risk graph, the smile, and volatility through the day."""

import datetime
from collections.abc import Sequence
from itertools import pairwise
from typing import Final, NamedTuple

from floor.analysis.reports.chart import Axis, Chart, Curve, Marker, Point, Upright
from floor.analysis.valuation.scenarios import NOW, STOCK_MOVES, USUAL_REACH, Horizon, Scenarios
from floor.analysis.valuation.smiles import Smile
from floor.basics.prices import PENNY, format_price
from floor.basics.series import format_strike
from floor.basics.volatility import POINT

_MOST_STRIKES_RULED: Final = 3
_STEPS_ACROSS: Final = 32
_BEYOND_THE_GRID: Final = 1.5
"""How much further than the grid's largest move the risk graph reaches."""


class Sample(NamedTuple):
    """One underlying's volatilities at one time, in hundredths of a point. Realised is 0 while it is not known."""

    at: int
    implied: int
    realised_lately: int


def day_and_month(day: datetime.date) -> str:
    return f"{day.day} {day:%b}"


def risk_chart(position: Scenarios, horizon: Horizon = NOW, reach: int = USUAL_REACH) -> Chart:
    """P&L against the stock's price, at a horizon and at the first expiry."""
    spots, expiry, curves = _prices_across(position, reach), position.expiry, []
    if position.spot and horizon != expiry:
        label = f"{day_and_month(horizon.day)} close" if horizon.day else "today"
        curves.append(Curve(_line(position, spots, horizon), "bid", label, role_below_zero="ask"))
    if expiry and expiry.day:
        label = f"at expiry, {day_and_month(expiry.day)}"
        curves.append(Curve(_line(position, spots, expiry), "accent", label, dotted=bool(curves)))
    evens = break_evens(curves[-1].points) if curves else []
    markers = [Marker(price, 0, "◆", "warn", "break-even") for price in evens]
    return Chart("price", "money", curves, markers, _price_now(position.spot))


def break_evens(line: Sequence[Point]) -> list[float]:
    """The prices at which a line of P&L crosses zero."""
    crossings = ((one, other) for one, other in pairwise(line) if (one[1] < 0) != (other[1] < 0))
    return [left + (right - left) * before / (before - after) for (left, before), (right, after) in crossings]


def order_chart(before: Scenarios, after: Scenarios) -> Chart:
    """A position's P&L with an order and without it: today or, while the stock has no price, at expiry."""
    spots, horizon = _prices_across(after, USUAL_REACH), NOW if after.spot else after.expiry or NOW
    curves = [
        Curve(_line(after, spots, horizon), "mine", "with it"),
        Curve(_line(before, spots, horizon), "dim", "without", dotted=True),
    ]
    return Chart("price", "money", curves, uprights=_price_now(after.spot))


def _prices_across(position: Scenarios, reach: int) -> list[float]:
    """Evenly spaced prices, with the stock's own and the strikes, where the line at expiry bends."""
    strikes, share = position.strikes, _BEYOND_THE_GRID * STOCK_MOVES[reach][-1] / 100
    around = [position.spot] if position.spot else strikes or [PENNY]
    axis = Axis.around("price", min(around) * (1 - share), max(around) * (1 + share))
    low, high = max(axis.low, PENNY), axis.high
    even = (low + (high - low) * step / _STEPS_ACROSS for step in range(_STEPS_ACROSS + 1))
    return sorted({*even, *(price for price in (*around, *strikes) if low <= price <= high)})


def _line(position: Scenarios, spots: Sequence[float], horizon: Horizon) -> list[Point]:
    return list(zip(spots, position.pnl(spots, horizon), strict=True))


def _price_now(spot: float | None) -> list[Upright]:
    return [Upright(spot, f"▲{format_price(round(spot) // PENNY * PENNY)}", "warn")] if spot else []


def smile_chart(smile: Smile) -> Chart:
    """Volatility against strike. The size of each position is at the top, above its strike."""
    strikes = smile.strikes
    own = [(one.price, one.own) for one in strikes if one.own]
    market = [(one.price, one.market) for one in strikes if one.market]
    quotes = [Marker(one.price, one.bid, "△", "bid", "bid") for one in strikes if one.bid]
    quotes += [Marker(one.price, one.offer, "▽", "ask", "offer") for one in strikes if one.offer]
    heights: list[float] = [y for _, y in (*own, *market)] or [marker.y for marker in quotes]
    if not heights:
        return Chart("price", "volatility", [])

    # A far option's offer of one tick can imply any volatility, and must not flatten the rest.
    nearest = min((one.price for one in strikes), key=lambda strike: abs(strike - smile.spot))
    room = max(2 * POINT, (max(heights) - min(heights)) / 2)
    heights += [one.y for one in quotes if one.x == nearest or min(heights) - room <= one.y <= max(heights) + room]
    low, high = min(heights) - POINT / 4, max(heights) + POINT / 4
    held = [one for one in strikes if one.position]
    top = Axis.around("volatility", low, high + (high - low) / 6 * bool(held)).high
    sizes = [Marker(one.price, top, f"{one.position:+,}", "mine", "held") for one in held]
    ruled = held if len(held) <= _MOST_STRIKES_RULED else []
    uprights = [*_price_now(smile.spot), *(Upright(one.price, format_strike(one.price)) for one in ruled)]
    curves = [Curve(own, "mine", "yours")]
    if not (own and quotes) or any(abs(one.own - one.market) > 2 * POINT for one in strikes if one.own and one.market):
        curves.append(Curve(market, "dim", "market", dotted=True))  # otherwise it would only blur the member's curve
    return Chart("price", "volatility", curves, [*sizes, *quotes], uprights, (low, top))


def volatility_chart(history: Sequence[Sample]) -> Chart:
    """Implied and realised volatility through the day."""
    curves = [
        Curve([(one.at, one.implied) for one in history], "accent", "implied"),
        Curve(
            [(one.at, one.realised_lately) for one in history if one.realised_lately],
            "warn",
            "realised lately",
            dotted=True,
        ),
    ]
    return Chart("time", "volatility", curves)
