"""Advice for anyone who quotes: stand aside for news, keep the volatility right, and keep the risk small."""

from collections.abc import Iterator
from typing import Final

from msgspec import structs

from floor.analysis.scoring.risk import Risk, most_used
from floor.basics.commands import NewOrder, Quote
from floor.basics.orders import Side
from floor.basics.series import ROUND_LOT
from floor.basics.times import SECOND
from floor.basics.volatility import LEAST_LEVEL, MOST_LEVEL, Volatility, format_points
from floor.exchange.language.statements import SetVolatility
from floor.simulation.crowd.headlines import warns_of_a_jump
from floor.simulation.seats.advice import alerts, positions
from floor.simulation.seats.advice.situation import Advice, Situation

STAND_ASIDE_BEFORE: Final = 8 * SECOND
"""For an announcement whose time is known."""
SETTLES_IN: Final = SECOND
LATEST_NEWS_READ: Final = 5
HEDGE_AT: Final = 0.4
"""The share of the delta limit."""
LEVEL_TOLERANCE: Final = 0.7
"""In units of volatility, as are the next two."""
SKEW_TOLERANCE: Final = 1.2
SHADE_AT_THE_LIMIT: Final = 1.2
"""How far below the market's he sets his volatility when his vega is long to its limit, so that he sells."""


def advice(situation: Situation) -> Iterator[Advice]:
    if situation.phase != "trading" or situation.risk is None:
        return
    yield from alerts.about_warnings(situation)
    yield from _about_news(situation)
    yield from _about_volatility(situation, situation.risk)
    yield from _about_delta(situation, situation.risk)
    yield from positions.advice(situation, situation.risk)
    if not _jump_is_near(situation):
        yield from alerts.about_auctions(situation)
    if situation.sign_on:
        text = f"Press {{palette}} and {situation.sign_on.does}, to get your share of the business."
        yield Advice("sign-on", text, (situation.sign_on.command,))


def while_all_is_well(situation: Situation) -> Advice:
    if _jump_is_near(situation):
        return Advice("wait", "Stay out until the stock has moved.")
    return Advice("wait", "All is well. Watch the news and your risk.")


def _jump_is_near(situation: Situation) -> bool:
    for item in situation.news[-LATEST_NEWS_READ:]:
        if item.due is not None:
            begins, ends = item.due - STAND_ASIDE_BEFORE, item.due
        else:
            begins, ends = item.at, item.at + situation.news_warning
        if begins <= situation.now <= ends + SETTLES_IN and (item.due or warns_of_a_jump(item.headline)):
            return True
    return False


def _about_news(situation: Situation) -> Iterator[Advice]:
    auto_quote, jump_is_near = situation.auto_quote, _jump_is_near(situation)
    if auto_quote.on and not jump_is_near:
        return
    quoted = situation.books.quoted_series()
    if jump_is_near and (auto_quote.on or quoted):
        pulls = (Quote(situation.member, series) for series in quoted)
        text = "The stock may jump on this news. Pull your quotes with {pull-quotes}."
        yield Advice("pull", text, (structs.replace(auto_quote, on=False), *pulls), urgent=True)
    elif not (jump_is_near or quoted):
        text = "You have no quotes, so you earn nothing. Quote with {auto-quote}."
        yield Advice("quote", text, (structs.replace(auto_quote, on=True),), urgent=True)


def _about_volatility(situation: Situation, risk: Risk) -> Iterator[Advice]:
    """One volatility prices every underlying, so it leans against the vega that is nearest to its limit."""
    volatility, vega = situation.volatility, risk.vega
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


def _about_delta(situation: Situation, risk: Risk) -> Iterator[Advice]:
    """Hedge one underlying at a time, beginning with the largest delta. The hedge key goes to the same one."""
    delta = most_used(one.delta for symbol, one in risk.underlyings.items() if situation.can_hedge(symbol))
    if delta is None or delta.used < HEDGE_AT:
        return
    side: Side = "sell" if delta.value > 0 else "buy"
    if shares := round(abs(delta.value) / ROUND_LOT) * ROUND_LOT:
        text = f"Your {delta.label} is {delta.value:+,}. Press {{hedge}} to {side} the stock against it."
        order = NewOrder(situation.member, side, shares, delta.underlying)
        yield Advice("hedge", text, (order,), urgent=delta.state != "ok")
