"""Advice for anyone who quotes: stand aside for news, keep the volatility right, and keep the risk small."""

from collections.abc import Iterable, Iterator
from typing import Final

from msgspec import structs

from floor.analysis.scoring.presence import LEAST_SIZE
from floor.analysis.scoring.risk import Risk, most_used
from floor.basics.commands import AuctionAlert, Cancel, NewOrder, Quote, Respond, SignOn
from floor.basics.orders import SIGN, Side, Terms
from floor.basics.prices import PENNY, format_price, round_down, round_up
from floor.basics.series import ROUND_LOT
from floor.basics.times import SECOND
from floor.basics.volatility import LEAST_LEVEL, MOST_LEVEL, Volatility, format_points
from floor.exchange.language.statements import SetVolatility
from floor.simulation.crowd.stories import warns_of_a_jump
from floor.simulation.seats.snapshots import Advice, OrderView
from floor.simulation.seats.view import SeatView

STAND_ASIDE_BEFORE: Final = 8 * SECOND
"""How long before a scheduled announcement quotes should be pulled."""
SETTLES_IN: Final = SECOND
LATEST_NEWS_READ: Final = 5
HEDGE_AT: Final = 0.4
"""The share of the delta limit at which to hedge."""
LEVEL_TOLERANCE: Final = 0.7
"""How far the member's volatility may stray before advice to move it. This and the next two are in its `unit`."""
SKEW_TOLERANCE: Final = 1.2
SHADE_AT_THE_LIMIT: Final = 1.2
"""How far below the market's volatility to quote when vega is long to its limit, in order to sell."""
LEAST_EDGE: Final = 0.7
"""The least edge worth a response to an auction, in increments. It must pay for standing through the auction."""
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


def advise_on_quoting(view: SeatView, other_duties: Iterable[Advice] = ()) -> list[Advice]:
    """All the advice for a member who quotes, most pressing first. The last piece says how to wait."""
    pieces = [*_things_to_do(view), *other_duties]
    pieces.sort(key=lambda piece: (not piece.last_chance, not piece.urgent))
    if _jump_is_near(view):
        return [*pieces, Advice("wait", "Stay out until the stock has moved.")]
    return [*pieces, Advice("wait", "All is well. Watch the news and your risk.")]


def _things_to_do(view: SeatView) -> Iterator[Advice]:
    if view.phase != "trading" or view.own.risk is None:
        return
    yield from _about_warnings(view)
    yield from _about_news(view)
    yield from _about_volatility(view, view.own.risk)
    yield from _about_delta(view, view.own.risk)
    yield from _about_positions(view, view.own.risk)
    if not _jump_is_near(view):
        yield from _about_auctions(view)
    for offer in () if view.own.signed_on else view.work.suggestions(None):
        if offer.command == SignOn(view.sender, True):
            text = f"Press {{palette}} and {offer.does}, to get your share of the business."
            yield Advice("sign-on", text, (offer.command,))


def _jump_is_near(view: SeatView) -> bool:
    for item in view.world.news[-LATEST_NEWS_READ:]:
        if item.due is not None:
            begins, ends = item.due - STAND_ASIDE_BEFORE, item.due
        else:
            begins, ends = item.at, item.at + view.world.news_warning
        if begins <= view.now <= ends + SETTLES_IN and (item.due or warns_of_a_jump(item.headline)):
            return True
    return False


def _about_news(view: SeatView) -> Iterator[Advice]:
    auto_quote, jump_is_near = view.own.auto_quote, _jump_is_near(view)
    if auto_quote.on and not jump_is_near:
        return
    quoted = view.books.quoted_series()
    if jump_is_near and (auto_quote.on or quoted):
        pulls = (Quote(view.sender, series) for series in quoted)
        text = "The stock may jump on this news. Pull your quotes with {pull-quotes}."
        yield Advice("pull", text, (structs.replace(auto_quote, on=False), *pulls), urgent=True)
    elif not (jump_is_near or quoted):
        text = "You have no quotes, so you earn nothing. Quote with {auto-quote}."
        yield Advice("quote", text, (structs.replace(auto_quote, on=True),), urgent=True)


def _about_volatility(view: SeatView, risk: Risk) -> Iterator[Advice]:
    """Follow the market's volatility, leaning against whichever underlying's vega is nearest to its limit."""
    volatility, vega = view.own.volatility, risk.vega
    if volatility is None or vega is None:
        return
    own, market, unit = volatility.own, volatility.market, volatility.unit
    vega_used = max(-1.0, min(1.0, vega.value / vega.limit))
    level = round(market.level - vega_used * SHADE_AT_THE_LIMIT * unit)
    level = max(LEAST_LEVEL, min(MOST_LEVEL, level))
    command = SetVolatility(Volatility(level, market.skew))
    if abs(level - own.level) >= max(LEVEL_TOLERANCE * unit, 0.7 * volatility.step):
        verb, action = ("Raise", "volatility-up") if level > own.level else ("Lower", "volatility-down")
        reason = f"The market's is {format_points(market.level)}"
        if abs(market.level - own.level) < LEVEL_TOLERANCE * unit:
            reason = f"You are {'long' if vega_used > 0 else 'short'} {vega.label}"
        presses = round((level - own.level) / volatility.step)
        reachable = format_points(own.level + presses * volatility.step)
        text = f"{reason}. {verb} your volatility to {reachable} with {{{action}}}."
        yield Advice("volatility", text, (command,), urgent=volatility.is_stale)
    elif abs(market.skew - own.skew) >= SKEW_TOLERANCE * unit:
        verb, action = ("Raise", "skew-up") if market.skew > own.skew else ("Lower", "skew-down")
        text = f"The skew has moved. {verb} yours to about {format_points(market.skew)} with {{{action}}}."
        yield Advice("volatility", text, (command,))


def _about_delta(view: SeatView, risk: Risk) -> Iterator[Advice]:
    """Hedge one underlying at a time, beginning with the largest delta. The hedge key goes to the same one."""
    delta = most_used(one.delta for symbol, one in risk.underlyings.items() if view.books.can_hedge(symbol))
    if delta is None or delta.used < HEDGE_AT:
        return
    side: Side = "sell" if delta.value > 0 else "buy"
    if shares := round(abs(delta.value) / ROUND_LOT) * ROUND_LOT:
        text = f"Your {delta.label} is {delta.value:+,}. Press {{hedge}} to {side} the stock against it."
        order = NewOrder(view.sender, side, shares, delta.underlying)
        yield Advice("hedge", text, (order,), urgent=delta.state != "ok")


def _about_warnings(view: SeatView) -> Iterator[Advice]:
    for alert in view.work.alerts():
        if alert.is_warning and alert.answer:
            text = f"{alert.why.sentence} Come back with {{re-enter}}."
            yield Advice("re-enter", text, (alert.answer.command,), urgent=True)


def _about_auctions(view: SeatView) -> Iterator[Advice]:
    """Advise a first response to an auction, and no better one, since rival responses cannot be seen."""
    for alert in view.work.alerts():
        if not isinstance(alert, AuctionAlert) or alert.is_answered or not (alert.answer and alert.series):
            continue
        response = alert.answer.command
        assert isinstance(response, Respond)
        mark = view.world.mark(alert.series)
        edge = (mark.price - response.price) * SIGN[alert.side]
        if edge >= LEAST_EDGE * mark.increment:
            worth = f"{view.books.short_name(alert.series)} is worth {format_price(round(mark.price, -2))}"
            text = f"An auction, and {worth}. Press {{respond}} to {alert.answer.does}."
            yield Advice(f"respond {response.order}", text, (response,), series=alert.series)


def _about_positions(view: SeatView, risk: Risk) -> Iterator[Advice]:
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
