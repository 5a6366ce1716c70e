"""Advice for anyone who trades their own account: what delta to hold, and how to get out of a large position."""

from collections.abc import Iterator
from typing import Final

from floor.analysis.scoring.risk import Risk
from floor.basics.commands import Cancel, NewOrder
from floor.basics.orders import NO_TERMS, SIGN, Side, Terms, round_for
from floor.basics.prices import PENNY, format_price, round_down, round_up
from floor.basics.series import ROUND_LOT
from floor.simulation.crowd.headlines import to_cents
from floor.simulation.seats.judgment import NewsView, news_view
from floor.simulation.seats.skills import Skill
from floor.simulation.seats.snapshots import Advice, OrderView
from floor.simulation.seats.view import SeatView

AT_ONCE: Final = Terms(ioc=True)
OFFER_STOCK_AT: Final = 0.25
"""The share of the limit at which to work off a stock. Auto-quoting leans against options, but not stocks."""
OFFER_IS_STALE_AT: Final = 2 * PENNY
MOST_LOTS_AT_ONCE: Final = 50
PAYS_FOR_NEWS: Final = 0.6
"""The share of a headline's expected move that it is worth paying to get a position."""
LIMITS_COST: Final = "Time beyond a limit is fined, and caps your score."
PAYS_IN_A_STOCK: Final = 2 * PENNY
LEAST_HEDGE: Final = 1_000
NEAR_ENOUGH: Final = 0.15
"""The share of the limit by which a bet on a headline may fall short without being topped up."""


def about_delta(view: SeatView, skill: Skill, risk: Risk) -> Iterator[Advice]:
    """Bet on an open headline, and otherwise hedge, beginning with the largest delta."""
    bet = news_view(view, skill)
    if bet and bet.reading.symbol in risk.underlyings:
        yield from _bet_on_news(view, skill, risk, bet)
    in_play = bet.reading.symbol if bet else None
    deltas = [one.delta for symbol, one in risk.underlyings.items() if one.delta and symbol != in_play]
    delta = max((one for one in deltas if view.books.can_hedge(one.underlying)), key=lambda one: one.used, default=None)
    if (
        delta
        and delta.used >= skill.hedges_at
        and abs(delta.value) >= min(LEAST_HEDGE, delta.limit / 3)
        and (shares := _round_lots(delta.value))
    ):
        side: Side = "sell" if delta.value > 0 else "buy"
        yield Advice(
            "hedge",
            f"Your {delta.label} is {delta.value:+,}. Press {{hedge}} to {side} the stock against it.",
            (NewOrder(view.sender, side, shares, delta.underlying),),
            urgent=delta.state != "ok",
            why="You have no view on the stock now, so this delta is risk that earns nothing.",
        )


def _bet_on_news(view: SeatView, skill: Skill, risk: Risk, bet: NewsView) -> Iterator[Advice]:
    symbol, sign = bet.reading.symbol, 1 if bet.expected > 0 else -1
    limit = risk.underlyings[symbol].delta
    held, most = (limit.value, limit.limit) if limit else (view.own.position(symbol), risk.position.limit)
    short_by, reading = skill.news_size * most - sign * held, bet.reading
    is_being_worked = any(isinstance(order, OrderView) and order.series == symbol for order in view.orders.own())
    if limit and limit.state == "over" and short_by < 0:
        trim = NewOrder(view.sender, "sell" if sign > 0 else "buy", _round_lots(short_by), symbol)
        text = f"Your {limit.label} is too large. Press {{{trim.side}}} to {trim.side} {trim.qty:,} {symbol}."
        yield Advice("trim", text, (trim,), urgent=True, series=symbol, why=LIMITS_COST)
    if symbol not in view.books or is_being_worked or short_by < NEAR_ENOUGH * most:
        return
    side: Side = "buy" if sign > 0 else "sell"
    mark, shares = view.world.mark(symbol).price, _round_lots(short_by)
    if limit:
        price, terms = round_for(side, mark + PAYS_FOR_NEWS * bet.expected, "penny"), AT_ONCE
    else:  # a stock that is listed here has a wider spread, inside which an order can wait
        price, terms = round_for(side, mark + sign * PAYS_IN_A_STOCK, "penny"), NO_TERMS
    best = view.books.market(symbol).shown.facing(side)
    is_within_reach = best is not None and (price - best) * sign >= 0
    if (limit and not is_within_reach) or (is_within_reach and view.books.own_quote(symbol).facing(side) == best):
        return
    why = (
        f"This source is right {reading.reliability:.0%} of the time, and the stock has moved "
        f"{format_price(abs(reading.moved))} of the {format_price(abs(reading.claim))}. "
        f"Expect it to {'rise' if sign > 0 else 'fall'} about {format_price(to_cents(abs(bet.expected)))}."
    )
    text = f"Trade the headline: {side} {shares:,} {symbol} at {format_price(price)} with {{{side}}}."
    order = NewOrder(view.sender, side, shares, symbol, price, None, terms)
    yield Advice(f"news {symbol}", text, (order,), urgent=True, series=symbol, why=why)


def about_positions(view: SeatView, skill: Skill, risk: Risk) -> Iterator[Advice]:
    """Trade away a position that is near its limit, and work off any stock in which there is no view."""
    bet = news_view(view, skill)
    in_play = bet.reading.symbol if bet else None
    if risk.position_in and risk.position.state != "ok" and (risk.position_in != in_play or risk.position.used > 1):
        yield from _cross_the_spread(view, risk, risk.position_in)
    for series in view.books.listed() if risk.delta is None else ():
        expected = bet.expected if bet and series.name == in_play else 0
        yield from _work_off_stock(view, series.name, risk.position.limit, expected)


def _round_lots(shares: float) -> int:
    return round(abs(shares) / ROUND_LOT) * ROUND_LOT


def _cross_the_spread(view: SeatView, risk: Risk, series: str) -> Iterator[Advice]:
    """Trade part of a position away at the market, unless the best price is the member's own."""
    held = risk.position.value
    side: Side = "sell" if held > 0 else "buy"
    market = view.books.market(series)
    price = market.shown.facing(side)
    is_over = risk.position.state == "over"
    if price is None or view.books.own_quote(series).facing(side) == price or not (is_over or market.series.right):
        return
    shown = market.shown.bid_size if side == "sell" else market.shown.ask_size
    qty = max(1, min(shown, MOST_LOTS_AT_ONCE * market.series.lot, abs(held) // 2))
    text = (
        f"You hold {held:+,} {view.books.short_name(series)}. Trade some away at {format_price(price)} with {{{side}}}."
    )
    order = NewOrder(view.sender, side, qty, series, price, None, AT_ONCE)
    yield Advice("position", text, (order,), urgent=is_over, series=series, why=LIMITS_COST)


def _work_off_stock(view: SeatView, stock: str, limit: int, expected: float) -> Iterator[Advice]:
    """Work off a position with an order at the mark, unless the stock is `expected` to move on a headline."""
    held, mark = view.own.position(stock), view.world.mark(stock).price
    for order in view.orders.own():
        if isinstance(order, OrderView) and order.series == stock and order.id and order.price:
            helps = (expected or -held) * SIGN[order.side] > 0
            if not helps or abs(order.price - mark) > OFFER_IS_STALE_AT:
                text = f"{order.id} no longer helps. Cancel it with {{cancel}}."
                why = "The price, your position or the news has changed since you sent it."
                yield Advice(f"cancel {stock}", text, (Cancel(view.sender, order.id),), bool(expected), stock, why=why)
            return
    if not expected and abs(held) >= max(ROUND_LOT, OFFER_STOCK_AT * limit):
        side: Side = "sell" if held > 0 else "buy"
        price = max(PENNY, round_up(mark, "penny") if side == "sell" else round_down(mark, "penny"))
        text = f"You hold {held:+,} {stock}. Work it off at {format_price(price)} with {{{side}}}."
        order_to_send = NewOrder(view.sender, side, abs(held) // ROUND_LOT * ROUND_LOT, stock, price)
        why = "A stock cannot be hedged, so holding it with no view is risk that earns nothing."
        yield Advice(f"work {stock}", text, (order_to_send,), series=stock, why=why)
