"""Advice for anyone who quotes: stand aside for news, keep the volatility right, and keep the risk small."""

from collections.abc import Iterable, Iterator
from typing import Final

from msgspec import structs

from floor.analysis.scoring.presence import LEAST_SIZE
from floor.analysis.scoring.risk import Risk
from floor.basics.commands import AuctionAlert, Quote, Respond, SignOn
from floor.basics.orders import SIGN
from floor.basics.prices import PENNY, format_price, tick_at
from floor.basics.series import ROUND_LOT
from floor.basics.times import SECOND
from floor.basics.volatility import LEAST_LEVEL, MOST_LEVEL, POINT, Volatility, format_points
from floor.exchange.language.directives import MOST_TICKS
from floor.exchange.language.statements import SetVolatility
from floor.simulation.crowd.stories import warns_of_a_jump
from floor.simulation.seats.judgment import open_headline, volatility_view
from floor.simulation.seats.risk_advice import OFFER_STOCK_AT, about_delta, about_positions
from floor.simulation.seats.skills import Skill
from floor.simulation.seats.snapshots import Advice
from floor.simulation.seats.vega_advice import about_vega
from floor.simulation.seats.view import SeatView

STAND_ASIDE_BEFORE: Final = 8 * SECOND
"""How long before a scheduled announcement quotes should be pulled."""
SETTLES_IN: Final = SECOND
LATEST_NEWS_READ: Final = 5
LEVEL_TOLERANCE: Final = 0.7
"""How far the member's volatility may stray before advice to move it. This and the next three are in its `unit`."""
SKEW_TOLERANCE: Final = 1.2
STALE_AT: Final = 1.5
MOST_SHADE: Final = 1.0
"""How far from the market's volatility to quote, in order to buy or sell vega quickly."""
FULL_SHADE_AT: Final = 0.6
"""The share of the limit by which vega must differ from what is wanted, to call for that much."""
NARROW: Final = 3
NARROW_IN_EVERY_SERIES: Final = 4
WIDE: Final = 6
"""The widths that an expert chooses between, in increments."""
WORTH_TRADING_OUTRIGHT: Final = 2.5 * POINT
"""How much a view must be worth beyond its cost, for someone who could also act on it by leaning their quotes."""
DANGEROUS_MOVE: Final = 3 * PENNY
JUMPS_COST: Final = "Quick firms take any quote that a jump leaves on the wrong side of the value."
LEAST_EDGE: Final = 0.7
"""The least edge worth a response to an auction, in increments. It must pay for standing through the auction."""
LARGE_AT: Final = 0.5
"""The share of the limit from which a position should grow as little as possible."""
SMALLEST_QUOTE: Final = LEAST_SIZE * ROUND_LOT
"""The smallest quote that still counts as competitive, in shares."""
USUAL_QUOTE: Final = 0.25
"""The usual size of a quote, as a share of the limit."""


def advise_on_quoting(view: SeatView, skill: Skill, other_duties: Iterable[Advice] = ()) -> list[Advice]:
    """All the advice for a member who quotes, most pressing first. The last piece says how to wait."""
    jump_is_near = _jump_is_near(view)
    pieces = [*_things_to_do(view, skill, jump_is_near), *other_duties]
    pieces.sort(key=lambda piece: (not piece.last_chance, not piece.urgent))
    if jump_is_near:
        return [*pieces, Advice("wait", "Stay out until the stock has moved.", why=JUMPS_COST)]
    why = "Your quotes earn the spread for as long as they are near the value."
    return [*pieces, Advice("wait", "All is well. Watch the news and your risk.", why=why)]


def _things_to_do(view: SeatView, skill: Skill, jump_is_near: bool) -> Iterator[Advice]:
    risk = view.own.risk
    if view.phase != "trading" or risk is None:
        return
    yield from _about_warnings(view)
    yield from _about_standing_aside(view, jump_is_near)
    yield from about_delta(view, skill, risk)
    yield from _about_volatility(view, skill, risk)
    if skill.varies_width and view.world.is_timed and not jump_is_near:
        yield from _about_width(view)
    if skill.works_orders and not jump_is_near:
        yield from about_vega(view, skill, risk, margin=WORTH_TRADING_OUTRIGHT)
    yield from about_positions(view, skill, risk)
    if risk.delta is None:
        yield from _about_quote_size(view, risk)
    if not jump_is_near:
        yield from _about_auctions(view)
    for offer in () if view.own.signed_on else view.work.suggestions(None):
        if offer.command == SignOn(view.sender, True):
            why = "Only members who are signed on get a share of the automatic trades."
            yield Advice("sign-on", f"Press {{palette}} and {offer.does}.", (offer.command,), why=why)


def _jump_is_near(view: SeatView) -> bool:
    """Whether the stock may be about to jump past the member's quotes."""
    if any(item.due and -SETTLES_IN <= item.due - view.now <= STAND_ASIDE_BEFORE for item in view.world.news):
        return True
    if view.world.is_timed:  # where a headline's jump is large only against a stock's own narrow spread
        reading = open_headline(view) if view.venue.trades == "stocks" else None
        return reading is not None and abs(reading.still_to_come) >= DANGEROUS_MOVE
    recent = (item for item in view.world.news[-LATEST_NEWS_READ:] if item.due is None)
    warning = view.world.news_warning + SETTLES_IN
    return any(view.now <= item.at + warning and warns_of_a_jump(item.headline) for item in recent)


def _about_standing_aside(view: SeatView, jump_is_near: bool) -> Iterator[Advice]:
    auto_quote = view.own.auto_quote
    if auto_quote.on and not jump_is_near:
        return
    quoted = view.books.quoted_series()
    if jump_is_near and (auto_quote.on or quoted):
        pulls = (Quote(view.sender, series) for series in quoted)
        text = "The stock may jump on this news. Pull your quotes with {pull-quotes}."
        yield Advice("pull", text, (structs.replace(auto_quote, on=False), *pulls), urgent=True, why=JUMPS_COST)
    elif not (jump_is_near or quoted):
        text = "You have no quotes. Press {auto-quote} to turn auto-quoting on."
        why = "Without quotes you earn no spread, and no points for presence."
        yield Advice("quote", text, (structs.replace(auto_quote, on=True),), urgent=True, why=why)


def _about_width(view: SeatView) -> Iterator[Advice]:
    auto_quote, busiest, reading = view.own.auto_quote, view.world.busiest_series, open_headline(view)
    if not (auto_quote.on and busiest):
        return
    mark, ticks = view.world.mark(busiest[0]), view.books.market(busiest[0]).ticks
    is_risky = reading is not None and abs(reading.still_to_come * mark.delta) > mark.increment
    narrow = NARROW_IN_EVERY_SERIES if view.rights.keeps_the_book else NARROW
    increments, why = (WIDE, JUMPS_COST) if is_risky else (narrow, "While all is quiet, a narrow quote wins business.")
    width = min(MOST_TICKS, round(increments * mark.increment / tick_at(mark.price, ticks)))
    if width != auto_quote.width:
        text = f"Press {{quote}}, and auto-quote {width} ticks wide."
        yield Advice("width", text, (structs.replace(auto_quote, width=width),), urgent=is_risky, why=why)


def _about_volatility(view: SeatView, skill: Skill, risk: Risk) -> Iterator[Advice]:
    """Quote a little above the market's volatility to buy vega, and a little below it to sell."""
    volatility, vega = view.own.volatility, risk.vega
    if volatility is None or vega is None:
        return
    own, market, unit = volatility.own, volatility.market, volatility.unit
    judged = volatility_view(view, skill, vega.underlying)
    to_buy = max(-1.0, min(1.0, (judged.vega_wanted - vega.value / vega.limit) / FULL_SHADE_AT))
    level = max(LEAST_LEVEL, min(MOST_LEVEL, round(market.level + to_buy * MOST_SHADE * unit)))
    command = SetVolatility(Volatility(level, market.skew))
    if abs(level - own.level) >= max(LEVEL_TOLERANCE * unit, 0.7 * volatility.step):
        verb, action = ("Raise", "volatility-up") if level > own.level else ("Lower", "volatility-down")
        presses = round((level - own.level) / volatility.step)
        text = f"{verb} your volatility to {format_points(own.level + presses * volatility.step)} with {{{action}}}."
        if abs(level - market.level) < LEVEL_TOLERANCE * unit:
            why = f"The market's implied volatility is {market.level / POINT:.1f}%, and yours is out of line with it."
        elif judged.vega_wanted * to_buy > 0:
            why = f"{judged.in_words} Lean your quotes to {'buy' if to_buy > 0 else 'sell'} them."
        else:
            why = (
                f"Your {vega.label} is {vega.value:+,}. Lean your quotes to {'buy' if to_buy > 0 else 'sell'} options."
            )
        yield Advice("volatility", text, (command,), urgent=abs(level - own.level) >= STALE_AT * unit, why=why)
    elif abs(market.skew - own.skew) >= SKEW_TOLERANCE * unit:
        verb, action = ("Raise", "skew-up") if market.skew > own.skew else ("Lower", "skew-down")
        text = f"{verb} your skew to about {format_points(market.skew)} with {{{action}}}."
        why = "The market's skew has moved, so your quotes far from the money are out of line."
        yield Advice("volatility", text, (command,), why=why)


def _about_warnings(view: SeatView) -> Iterator[Advice]:
    for alert in view.work.alerts():
        if alert.is_warning and alert.answer:
            text = "You cannot quote until you re-enter. Press {re-enter}."
            yield Advice("re-enter", text, (alert.answer.command,), urgent=True, why=alert.why.sentence)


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
            text = f"An auction has begun. Press {{respond}} to {alert.answer.does}."
            why = f"{worth}, so that price leaves you a profit."
            yield Advice(f"respond {response.order}", text, (response,), series=alert.series, why=why)


def _about_quote_size(view: SeatView, risk: Risk) -> Iterator[Advice]:
    """Quote smaller while a position in a stock is large, since a stock cannot be hedged."""
    auto_quote, position = view.own.auto_quote, risk.position
    if not auto_quote.on:
        return
    usual = int(USUAL_QUOTE * position.limit) // ROUND_LOT * ROUND_LOT
    if position.used >= LARGE_AT and auto_quote.size > SMALLEST_QUOTE:
        size, reason = SMALLEST_QUOTE, f"You hold {position.value:+,} {risk.position_in}, which is near your limit."
    elif position.used < OFFER_STOCK_AT and auto_quote.size <= SMALLEST_QUOTE < usual:
        size, reason = usual, "Your positions are small again, so you have room for more business."
    else:
        return
    text, change = f"Press {{quote}}, and auto-quote a size of {size}.", structs.replace(auto_quote, size=size)
    yield Advice("quote size", text, (change,), urgent=size < auto_quote.size, why=reason)
