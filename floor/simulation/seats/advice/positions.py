"""Advice on a position that has grown too large in one series."""

from collections.abc import Iterator
from typing import Final

from msgspec import structs

from floor.analysis.scoring.presence import LEAST_SIZE
from floor.analysis.scoring.risk import Risk
from floor.basics.commands import Cancel, NewOrder
from floor.basics.orders import SIGN, Side, Terms
from floor.basics.prices import PENNY, format_price, round_down, round_up
from floor.basics.series import ROUND_LOT
from floor.simulation.seats.advice.situation import Advice, Situation
from floor.simulation.seats.snapshots import OrderView

OFFER_STOCK_AT: Final = 0.25
"""The share of the limit. Auto-quoting leans against a position in an option, but a stock is left to him."""
OFFER_IS_STALE_AT: Final = 2 * PENNY
MOST_LOTS_AT_ONCE: Final = 50
LARGE_AT: Final = 0.5
"""The share of the limit from which he should take on as little more as he can."""
SMALLEST_QUOTE: Final = LEAST_SIZE * ROUND_LOT
"""In shares. Any less would not count as competitive."""
USUAL_QUOTE: Final = 0.25
"""As a share of the limit."""


def advice(situation: Situation, risk: Risk) -> Iterator[Advice]:
    if risk.position_in and risk.position.state != "ok":
        yield from _cross_the_spread(situation, risk, risk.position_in)
    if risk.delta is None:
        yield from _about_quote_size(situation, risk)
        for series in situation.books.listed():
            yield from _work_off_stock(situation, series.name, risk.position.limit)


def _cross_the_spread(situation: Situation, risk: Risk, series: str) -> Iterator[Advice]:
    """Unless the price that he would take is his own."""
    held = risk.position.value
    side: Side = "sell" if held > 0 else "buy"
    market = situation.books.market(series)
    price = market.shown.facing(side)
    if price is None or situation.books.own_quote(series).facing(side) == price:
        return
    shown = market.shown.bid_size if side == "sell" else market.shown.ask_size
    lot = market.series.lot
    qty = max(1, min(shown, MOST_LOTS_AT_ONCE * lot, abs(held) // 2))
    name = situation.books.short_name(series)
    text = f"You hold {held:+,} {name}. Trade some away at {format_price(price)} with {{{side}}}."
    order = NewOrder(situation.member, side, qty, series, price, None, Terms(ioc=True))
    yield Advice("position", text, (order,), urgent=risk.position.state == "over", series=series)


def _about_quote_size(situation: Situation, risk: Risk) -> Iterator[Advice]:
    """A stock cannot be hedged, so smaller quotes are what keeps a large position from growing."""
    auto_quote, position = situation.auto_quote, risk.position
    if not auto_quote.on:
        return
    usual = int(USUAL_QUOTE * position.limit) // ROUND_LOT * ROUND_LOT
    if position.used >= LARGE_AT and auto_quote.size > SMALLEST_QUOTE:
        size, reason = SMALLEST_QUOTE, f"You hold {position.value:+,} {risk.position_in}"
    elif position.used < OFFER_STOCK_AT and auto_quote.size <= SMALLEST_QUOTE < usual:
        size, reason = usual, "You have room again"
    else:
        return
    text = f"{reason}. Press {{quote}}, and auto-quote a size of {size}."
    yield Advice("quote size", text, (structs.replace(auto_quote, size=size),), urgent=size < auto_quote.size)


def _work_off_stock(situation: Situation, stock: str, limit: int) -> Iterator[Advice]:
    """With an order at the first price past the mark, which customers will take before any quote."""
    held, mark = situation.position(stock), situation.mark(stock).price
    for order in situation.orders.own():
        if isinstance(order, OrderView) and order.series == stock and order.id and order.price:
            adds_to_it = held * SIGN[order.side] >= 0
            if adds_to_it or abs(order.price - mark) > OFFER_IS_STALE_AT:
                text = f"{order.id} no longer helps. Cancel it with {{cancel}}."
                yield Advice(f"cancel {stock}", text, (Cancel(situation.member, order.id),), series=stock)
            return
    if abs(held) >= max(ROUND_LOT, OFFER_STOCK_AT * limit):
        side: Side = "sell" if held > 0 else "buy"
        price = max(PENNY, round_up(mark, "penny") if side == "sell" else round_down(mark, "penny"))
        qty = abs(held) // ROUND_LOT * ROUND_LOT
        text = f"You hold {held:+,} {stock}. Work it off at {format_price(price)} with {{{side}}}."
        yield Advice(f"work {stock}", text, (NewOrder(situation.member, side, qty, stock, price),), series=stock)
