"""What is on a seat's screen, read out in words: the answers to `why` where no rule has decided anything."""

from collections.abc import Iterator
from typing import NamedTuple

from floor.analysis.coaching.glossary import Term, terms_named
from floor.analysis.valuation.greeks import greeks_by_underlying
from floor.analysis.valuation.pricing import ShareGreeks
from floor.basics.errors import printable
from floor.basics.orders import SIGN, Side
from floor.basics.prices import Price, format_money, format_price
from floor.basics.times import CLOSING_TIME, MINUTE, SECOND, START_OF_DAY, format_clock
from floor.basics.volatility import POINT, format_points
from floor.simulation.crowd.headlines import SOURCES, read_headline, to_cents
from floor.simulation.market.bulletin import NewsItem
from floor.simulation.seats.chain_figures import chain_figures, figures_in_words
from floor.simulation.seats.snapshots import OrderView, PriceLevel
from floor.simulation.seats.view import SeatView


class Reading(NamedTuple):
    """One thing explained as it stands now, from the seat's view alone, with the terms that it uses."""

    title: str
    paragraphs: list[str]
    terms: list[Term]


def ladder_row(view: SeatView, series: str, price: Price) -> Reading:
    market, at = view.books.market(series), format_price(price)
    said: list[str] = []
    for side in SIGN:
        if level := view.books.level(series, side, price):
            said += _level(view, level, side)
    said = said or [f"Nobody is bidding or offering at {at}."]
    if price in (market.away.bid, market.away.ask):
        said.append(f"◇ Another exchange {'bids' if price == market.away.bid else 'offers at'} {at}.")
    if price == market.last:
        said.append("◂ The last trade was at this price.")
    bid, ask = market.shown.bid, market.shown.ask
    buy = f"can trade at once, from {format_price(ask)}" if ask is not None and price >= ask else "would wait"
    sell = f"can trade at once, from {format_price(bid)}" if bid is not None and price <= bid else "would wait"
    said.append(f"An order to buy at {at} {buy}. One to sell {sell}.")
    return Reading(f"{at} in {market.series.label}", said, terms_named("bid", "offer", "held", "priority"))


def _level(view: SeatView, level: PriceLevel, side: Side) -> Iterator[str]:
    verb = "bid" if side == "buy" else "offered"
    if level.displayed:
        yield f"{level.displayed:,} are {verb} at {format_price(level.price)}, on show to everyone."
    if level.undisplayed:
        yield f"({level.undisplayed:,}) in brackets are {verb} but not displayed: held, all-or-none or in reserve."
    if level.queue:
        yield f"They are: {'; '.join(_in_the_queue(order, view.member) for order in level.queue)}."


def _in_the_queue(order: OrderView, member: str | None) -> str:
    whose = "your" if order.member == member else f"{order.member or 'someone'}'s"
    what = f"order {order.id}" if order.id else "quote"
    place = "" if order.place == "booked" else f" ({order.place})"
    return f"{whose} {what} for {order.open:,}{place}"


def headline(view: SeatView, item: NewsItem) -> Reading:
    """What anyone may know of headlines and their sources. Only the coach works out what this one is worth."""
    said = [printable(item.headline)]
    reading = read_headline(item.headline) if view.world.is_timed else None
    if reading is None:
        return Reading("A headline", [*said, "Not all news moves the stock."], [])
    said += [f"A {source.lower()} is right {odds:.0%} of the time." for source, odds in SOURCES.items()]
    said.append(
        f"A headline that says what it is worth a share moves the stock at once, and then stays open for "
        f"{view.world.headline_settles // SECOND} seconds. If it proves true the stock completes the move, and if not "
        "it goes back. Other headlines promise larger or smaller swings, and some mean nothing."
    )
    if view.is_coached and view.world.open_for(item):
        claim, moved, to_come = (
            format_price(abs(to_cents(one))) for one in (reading.claim, reading.moved, reading.still_to_come)
        )
        said.append(
            f"Here, {reading.reliability:.0%} of {claim}, less the {moved} that has moved already, means that you can "
            f"expect {reading.symbol} to {'rise' if reading.still_to_come > 0 else 'fall'} about {to_come}."
        )
    return Reading("A headline, and how far to trust its source", said, [])


def quote(view: SeatView, series: str) -> Reading:
    market, own = view.books.market(series), view.books.own_quote(series)
    shown = market.shown
    sell = f"sell {shown.bid_size:,} at the bid, {format_price(shown.bid)}" if shown.bid else "not sell: nobody bids"
    buy = f"buy {shown.ask_size:,} at the offer, {format_price(shown.ask)}" if shown.ask else "not buy: nobody offers"
    said = [f"You can {sell}. You can {buy}."]
    if shown.spread is not None and shown.spread > 0:
        said.append(f"The spread is {format_price(shown.spread)}, which a maker earns by trading on both sides.")
    if market.away.bid or market.away.ask:
        said.append(f"The away market is {format_price(market.away.bid)} / {format_price(market.away.ask)}.")
    if own.bid or own.ask:
        said.append(f"Your own quote is {format_price(own.bid)} / {format_price(own.ask)}.")
    if market.series.right:
        said += figures_in_words(chain_figures(view, series))
    if figures := view.books.figures(series):
        if figures.volatility is not None:
            said.append(f"Its price implies a volatility of {figures.volatility:.1%}.")
        said += ["For one contract that you own:", *_greeks(figures.greeks)]
    return Reading(f"The quote in {market.series.label}", said, terms_named("quote", "spread", "implied volatility"))


def position(view: SeatView, series: str | None) -> Reading:
    """The holding in that series, if there is one, and then the total for each underlying."""
    account, each = view.own.account, view.own.greeks()
    said = []
    for holding, greeks in zip(account.holdings, each, strict=True):
        if holding.series.name == series:
            held = f"{'long' if holding.qty > 0 else 'short'} {abs(holding.qty):,}" if holding.qty else "flat in"
            said.append(
                f"You are {held} {holding.series.label}, marked at {format_price(round(holding.mark, -2))}. "
                f"What you closed made {_dollars(holding.realised)}, and what you hold {_dollars(holding.open)}."
            )
            said += _greeks(greeks) if greeks and holding.qty else []
    if not account.holdings:
        said.append("You have not traded yet, so you have no position and no risk.")
    elif len(account.holdings) > 1 or not said:
        totals = greeks_by_underlying(account, each)
        if len(totals) > 1:
            said.append("Each stock moves by itself, so a position in one does not hedge a position in another.")
        for symbol, total in totals.items():
            where = f" in {symbol}" if len(totals) > 1 else ""
            said += [f"All your positions{where} together:", *_greeks(total)] if total else []
    return Reading("Your position and its greeks", said, terms_named("delta", "gamma", "vega", "theta", "mark"))


def _greeks(greeks: ShareGreeks) -> list[str]:
    delta, gamma, vega, theta = map(round, (greeks.delta, greeks.gamma, greeks.vega, greeks.theta))
    return [
        f"Delta {delta:+,}: if the stock rises a dollar, you {_gain(delta)}.",
        f"Gamma {gamma:+,}: after that rise, delta is about {delta + gamma:+,}.",
        f"Vega {vega:+,}: if volatility rises a point, you {_gain(vega)}.",
        f"Theta {theta:+,}: as a day passes, you {_gain(theta)}.",
    ]


def _gain(dollars: int) -> str:
    return f"{'lose' if dollars < 0 else 'gain'} about ${abs(dollars):,}"


def _dollars(amount: int) -> str:
    return format_money(amount, signed=True)


def status(view: SeatView, series: str | None) -> Reading:
    said = []
    market = view.books.market(series) if series else None
    if market and market.spot:
        spot = format_price(market.spot // 100 * 100)
        said.append(f"{market.series.underlying} is at {spot}. ▲ or ▼ is its change since the opening.")
    phase = "in a fast market" if view.exchange.fast and view.phase == "trading" else view.phase
    said.append(f"The {view.venue.name} venue is {phase}, and its clock shows {format_clock(view.now)}.")
    if view.role:
        said.append(f"You are {view.member}, a {view.role}. Your P&L after costs is {_dollars(view.own.account.net)}.")
    if automatic := view.exchange.automatic_execution(series) if series else None:
        state = f"off: {automatic.off_because}" if automatic.off_because else "on while the floor is trading"
        said.append(f"{automatic.name}, which fills small orders with no help from the specialist, is {state}.")
    if risk := view.own.risk:
        limits = (f"{limit.label} {limit.value:+,} of {limit.limit:,}" for limit in risk.limits)
        said.append(f"Your risk against the house's limits: {', '.join(limits)}.")
    if view.exchange.day_length:
        said.append(f"Options age on their own clock ({pace(view.exchange.day_length)}). Timers run in real seconds.")
    said += _volatility(view)
    if score := view.own.score_to_watch:
        if early := view.own.early_score:
            said.append(f"The day's score is {early.so_far.points} so far. {early.when_it_counts}")
        said.append(f"If the day ended now it would score {score.points}, and {score.pass_mark} passes.")
        said += ["Until the close the score is provisional, and uses only public marks."] if score.provisional else []
        said += filter(None, [view.own.score_caveat])
        said += [f"{part.name}, {part.points} of {part.maximum}: {part.note}" for part in score.parts]
    if view.world.seed is not None:
        said.append(f"The day is {view.world.difficulty}, with seed {view.world.seed}.")
    terms = terms_named("P&L", "delta", "vega", "volatility", "implied volatility", "realised volatility", "seed")
    return Reading("The status line", said, terms)


def pace(day_length: int) -> str:
    """How fast options age, such as `1 day = 10 min`."""
    if day_length == CLOSING_TIME - START_OF_DAY:
        return "real time"
    minutes, rest = divmod(day_length, MINUTE)
    return f"1 day = {day_length / SECOND:g} s" if rest else f"1 day = {minutes} min"


def _volatility(view: SeatView) -> Iterator[str]:
    volatility = view.own.volatility
    if volatility is None:
        return
    own, markets = format_points(volatility.own.level), format_points(volatility.market.level)
    if view.rights.quotes:
        yield f"Auto-quoting prices at your volatility, {own}. The market's is {markets}."
    if view.exchange.day_length or not view.rights.quotes:
        yield (
            f"Implied volatility, {markets}, is the market's estimate of how much the stock will move, and it can be "
            "wrong. An expiry with an announcement before it is priced higher."
        )
    if realised := volatility.realised:
        yield (
            f"Realised so far, {realised.so_far / POINT:.1f}, is how much the stock has moved since the first opening, "
            "with every jump and overnight gap. One jump can lift it a long way."
        )
        yield (
            f"Realised lately, {realised.lately / POINT:.1f}, comes from the ordinary moves of the last few minutes. "
            "It leaves jumps out, and adds the usual allowance for them, so it can be set beside implied volatility. "
            "Both figures are rough in the first minute or two."
        )
