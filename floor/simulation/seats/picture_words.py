"""The risk graph and the smile in words, for `why`, the console and the reports."""

from collections.abc import Iterator

from floor.analysis.coaching.glossary import terms_named
from floor.analysis.reports.pictures import day_and_month
from floor.analysis.valuation.scenarios import NOW, USUAL_REACH, Case, Horizon, Scenarios, worst
from floor.analysis.valuation.smiles import Smile
from floor.basics.prices import PENNY, format_price, format_whole_dollars
from floor.basics.series import format_strike
from floor.basics.volatility import POINT
from floor.simulation.seats.readings import Reading
from floor.simulation.seats.view import SeatView


def percent(hundredths: int) -> str:
    return f"{hundredths / POINT:.1f}%"


def when(horizon: Horizon) -> str:
    return f"at the close on {day_and_month(horizon.day)}" if horizon.day else "now"


def why_no_risk(view: SeatView, symbol: str) -> str:
    if view.rights.has_customers:
        return "Your trades are your customers', so you have no risk of your own."
    return f"You have no position{f' in {symbol}' if symbol else ''}, so you have no risk."


def worst_case(position: Scenarios, case: Case) -> str:
    """The worst case of the grid as a sentence."""
    if case.change > -PENNY * 50:
        return "No case in the grid loses money."
    stock = f"{'rises' if case.move > 0 else 'falls'} {abs(case.move):g}%" if case.move else "stays where it is"
    volatility = f" and volatility {'rises' if case.points > 0 else 'falls'} {abs(case.points)} points"
    loss = format_whole_dollars(-case.change)
    cause = f"{position.symbol} {stock}{volatility if case.points else ''}"
    return f"The worst case in the grid is a loss of {loss}, if {cause}."


def risk_reading(view: SeatView, symbol: str, steps: int = 0, reach: int = USUAL_REACH) -> Reading:
    position = view.pictures.scenarios(symbol)
    horizon = position.horizon(steps)
    if view.rights.has_customers or not position:
        said = [why_no_risk(view, symbol)]
    else:
        said = list(_risk_now(position, horizon, reach))
    said += [
        "The graph shows your P&L at each price of the stock. The solid line is for today, or for the day that you "
        "have stepped to, and the dotted line is for the first expiry of your options. Time pulls the solid line "
        "towards the dotted one. A line that slopes is delta, and a line that bends is gamma. "
        "◆ marks a price at which you break even at expiry.",
        "The grid shows what you would gain or lose from now on. Each column moves the stock, and each row adds so "
        "many points to the volatility of every option. ▸ marks the worst case. A larger move can lose more.",
        "Options are valued by the model that marks them. Fees, fines, interest and dividends received are left out.",
    ]
    return Reading(f"Your risk in {symbol}", said, terms_named("risk graph", "P&L", "delta", "gamma", "vega", "theta"))


def _risk_now(position: Scenarios, horizon: Horizon, reach: int) -> Iterator[str]:
    if not position.spot:
        yield f"{position.symbol} has no price, so only your P&L at expiry can be worked out."
        return
    price, made = format_price(round(position.spot) // PENNY * PENNY), format_whole_dollars(position.made, signed=True)
    said = f"{position.symbol} is at {price}, and your P&L in it is {made}."
    if (later := horizon if horizon != NOW else position.expiry) is not None:
        then = format_whole_dollars(position.pnl([position.spot], later)[0], signed=True)
        said += f" If it stayed there, your P&L {when(later)} would be {then}."
    yield f"{said} {worst_case(position, worst(position.grid(horizon, reach)))}"


def volatility_reading(view: SeatView, symbol: str, smile: Smile | None) -> Reading:
    said = list(smile_in_words(smile)) if smile else []
    said += [
        "The smile shows a volatility for each strike. △ is the volatility at which the market bids, and ▽ is the one "
        "at which it offers. They come from the put below the stock's price, and from the call above it. "
        "◇ stands for both, where they are too close to draw apart.",
    ]
    if not view.rights.has_customers:
        said += [
            "The solid line is your own volatility. Where it is above ▽, you think the option is cheap. Where it is "
            "below △, you think it is dear. The chain's values and auto-quoting both use it. A number at the top is "
            "your position at that strike, with calls and puts added together."
        ]
    said += [
        "The other chart shows the day so far. If realised volatility stays above implied, the stock is moving more "
        "than option prices allow for, and owning options with a hedge tends to pay. If it stays below, selling does."
    ]
    terms = terms_named("implied volatility", "realised volatility", "skew", "smile")
    return Reading(f"Volatility in {symbol}", said, terms)


def smile_in_words(smile: Smile) -> Iterator[str]:
    expiry = f"the {day_and_month(smile.expiry.day)} expiry"
    if smile.market is None:
        yield f"No price in {expiry} implies a volatility."
        return
    yours = f" Yours is {percent(smile.own.level)}." if smile.own else ""
    yield f"At the money in {expiry}, the market's implied volatility is {percent(smile.market)}.{yours}"
    above = [one.price for one in smile.strikes if one.own and one.offer and one.own > one.offer]
    below = [one.price for one in smile.strikes if one.own and one.bid and one.own < one.bid]
    for strikes, where in ((above, "above the offer"), (below, "below the bid")):
        if strikes:
            yield f"Your volatility is {where} at these strikes: {', '.join(map(format_strike, strikes))}."
