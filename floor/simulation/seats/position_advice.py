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
from floor.simulation.seats.snapshots import Advice, OrderView
from floor.simulation.seats.view import SeatView

OFFER_STOCK_AT: Final = 0.25
"""The share of the limit at which to work off a stock. Auto-quoting leans against options, but not stocks."""
OFFER_IS_STALE_AT: Final = 2 * PENNY
MOST_LOTS_AT_ONCE: Final = 50
LARGE_AT: Final = 0.5
"""The share of the limit from which a position should grow as little as possible."""
SMALLEST_QUOTE: Final = LEAST_SIZE * ROUND_LOT
"""The smallest quote that still counts as competitive, in shares."""
USUAL_QUOTE: Final = 0.25
"""The usual size of a quote, as a share of the limit."""


def about_positions(view: SeatView, risk: Risk) -> Iterator[Advice]:
    if risk.position_in and risk.position.state != "ok":
        yield from _cross_the_spread(view, risk, risk.position_in)
    if risk.delta is None:
        yield from _about_quote_size(view, risk)
        for series in view.books.listed():
            yield from _work_off_stock(view, series.name, risk.position.limit)


def _cross_the_spread(view: SeatView, risk: Risk, series: str) -> Iterator[Advice]:
    """Trade part of a position away at the market, unless the best price is the member's own."""
    held = risk.position.value
    side: Side = "sell" if held > 0 else "buy"
    market = view.books.market(series)
    price = market.shown.facing(side)
    if price is None or view.books.own_quote(series).facing(side) == price:
        return
    shown = market.shown.bid_size if side == "sell" else market.shown.ask_size
    lot = market.series.lot
    qty = max(1, min(shown, MOST_LOTS_AT_ONCE * lot, abs(held) // 2))
    name = view.books.short_name(series)
    text = f"You hold {held:+,} {name}. Trade some away at {format_price(price)} with {{{side}}}."
    order = NewOrder(view.sender, side, qty, series, price, None, Terms(ioc=True))
    yield Advice("position", text, (order,), urgent=risk.position.state == "over", series=series)


def _about_quote_size(view: SeatView, risk: Risk) -> Iterator[Advice]:
    """Quote smaller while a position in a stock is large, since a stock cannot be hedged."""
    auto_quote, position = view.own.auto_quote, risk.position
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


def _work_off_stock(view: SeatView, stock: str, limit: int) -> Iterator[Advice]:
    """Work off a position with an order just past the mark, which customers will take before any quote."""
    held, mark = view.own.position(stock), view.world.mark(stock).price
    for order in view.orders.own():
        if isinstance(order, OrderView) and order.series == stock and order.id and order.price:
            adds_to_it = held * SIGN[order.side] >= 0
            if adds_to_it or abs(order.price - mark) > OFFER_IS_STALE_AT:
                text = f"{order.id} no longer helps. Cancel it with {{cancel}}."
                yield Advice(f"cancel {stock}", text, (Cancel(view.sender, order.id),), series=stock)
            return
    if abs(held) >= max(ROUND_LOT, OFFER_STOCK_AT * limit):
        side: Side = "sell" if held > 0 else "buy"
        price = max(PENNY, round_up(mark, "penny") if side == "sell" else round_down(mark, "penny"))
        qty = abs(held) // ROUND_LOT * ROUND_LOT
        text = f"You hold {held:+,} {stock}. Work it off at {format_price(price)} with {{{side}}}."
        yield Advice(f"work {stock}", text, (NewOrder(view.sender, side, qty, stock, price),), series=stock)
