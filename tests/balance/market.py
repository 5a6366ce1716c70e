"""Whether the market's prices make sense: three measures, each taken from one seed's day through `floor.api`."""

import itertools
import math
from collections import defaultdict
from statistics import mean
from typing import NamedTuple

from floor.api import LiveFloor, Trade
from floor.basics.prices import DOLLAR, format_price
from floor.basics.series import parse_series
from floor.basics.volatility import Volatility
from tests.balance.bots import busiest, seconds

MARKET_HEADINGS = (
    "| venue | realised over implied | a hedged straddle's result | arbitrage, against a good maker's profit |\n"
    "|---|---|---|---|"
)
NEAR_ZERO = 0.15
FEE_FOR_A_LEG = 30  # a share's part of the fee for taking, in price units


class OneDay(NamedTuple):
    variance: float
    """The sum of the squares of the stock's log returns."""
    years: float
    implied: float
    """The mean implied volatility at the money, in points."""
    locked_in: float
    """The dollars that a bot locked in by taking every arbitrage that it saw."""


def watch_a_day(venue, seed, minutes=10):
    floor = LiveFloor(venue, seat="trader", seed=seed, minutes=minutes)
    at_the_money = busiest(floor)[0].name
    years, prices, implied, locked_in = floor.years_left(at_the_money), [floor.market("XYZ").mid], [], 0.0
    listed = [parse_series(name) for name in floor.series]
    for second in seconds(floor):
        prices.append(floor.market("XYZ").mid)
        if second % 10 == 0 and (volatility := floor.greeks(at_the_money).implied_volatility):
            implied.append(volatility)
        locked_in += _take_the_best_arbitrage(floor, listed)
    variance = sum(math.log(after / before) ** 2 for before, after in itertools.pairwise(prices))
    return OneDay(variance, years - floor.years_left(at_the_money), mean(implied), locked_in)


def _arbitrages(listed):
    """Every conversion, reversal, box and butterfly: its legs, and the least that they are worth at expiry."""
    chains = defaultdict(dict)
    for series in listed:
        chains[series.expiry][series.right, series.strike] = series.name
    for chain in chains.values():
        strikes = sorted({strike for _, strike in chain})
        for way, strike in itertools.product((1, -1), strikes):
            yield {chain["C", strike]: way, chain["P", strike]: -way, "XYZ": -way}, -way * strike
        for long, short in itertools.permutations(strikes, 2):
            yield {chain["C", long]: 1, chain["P", long]: -1, chain["C", short]: -1, chain["P", short]: 1}, short - long
        for right, gap in itertools.product("CP", (1, 2, 3)):
            for low, middle, high in zip(strikes, strikes[gap:], strikes[2 * gap :], strict=False):
                yield {chain[right, low]: 1, chain[right, middle]: -2, chain[right, high]: 1}, 0


def _take_the_best_arbitrage(floor, listed):
    """Send the legs of the best one, and return what the units that were filled whole have locked in."""
    markets = {name: floor.market(name) for name in ("XYZ", *(series.name for series in listed))}
    best, best_legs = 0, None
    for legs, worth in _arbitrages(listed):
        prices = [markets[name].ask if ratio > 0 else markets[name].bid for name, ratio in legs.items()]
        if None not in prices:
            cost = sum(
                ratio * price + abs(ratio) * FEE_FOR_A_LEG for ratio, price in zip(legs.values(), prices, strict=True)
            )
            if worth - cost > best:
                best, best_legs = worth - cost, legs
    if best_legs is None:
        return 0.0
    options = {name: ratio for name, ratio in best_legs.items() if name != "XYZ"}
    units = min((markets[n].ask_size if r > 0 else markets[n].bid_size) // abs(r) for n, r in options.items())
    for name, ratio in best_legs.items() if units else ():
        side, lot = "buy" if ratio > 0 else "sell", 100 if name == "XYZ" else 1
        price = format_price(markets[name].facing(side))
        events = floor.send(f"{side} {abs(ratio) * units * lot} {name} @ {price} ioc")
        units = min(units, sum(event.qty for event in events if isinstance(event, Trade)) // (abs(ratio) * lot))
        if not units:
            break
    return best * units * 100 / DOLLAR


def realised_against_implied(days):
    """The pooled realised volatility, as a share of the mean implied."""
    realised = 100 * math.sqrt(sum(day.variance for day in days) / sum(day.years for day in days))
    return realised / mean(day.implied for day in days)


def hedged_straddle(venue, seed, days=3, minutes=2):
    """What a straddle makes, as a share of its price, if it is bought at the true volatility and hedged to expiry."""
    floor = LiveFloor(venue, seat="trader", seed=seed, minutes=minutes, days=days)
    floor.send("wait 2s")  # by which time any earnings have been announced
    state = floor._view._at.market.state
    exchange, marks = state.exchange, state.positions.marks
    legs = [series for series in busiest(floor) if series.strike == busiest(floor)[0].strike]
    truly = Volatility(round(state.crowd.running.state.world.hidden.true))
    spot, today = floor.market("XYZ").mid, floor.date
    price = sum(marks.value_at(exchange, leg.name, spot, truly, exchange.now) for leg in legs)
    hedge = made = 0.0
    for _ in seconds(floor):
        if exchange.phase == "trading":
            paid = sum(amount for day, amount in state.register.dividends.get("XYZ", ()) if today < day <= floor.date)
            made += hedge * (floor.market("XYZ").mid + paid - spot)
            spot, today = floor.market("XYZ").mid, floor.date
            hedge = -sum(marks.of(exchange, leg.name).delta for leg in legs)
    return (abs(spot - legs[0].strike) + made - price) / price


def market_misses(venue, days, straddles, good_makers_profit):
    """The row of the table for one venue, and a sentence for each target that it misses."""
    ratio, straddle, locked_in = realised_against_implied(days), mean(straddles), mean(day.locked_in for day in days)
    row = f"| {venue} | {ratio:.2f} | {straddle:+.0%} | ${locked_in:,.0f} against ${good_makers_profit:,.0f} |"
    met = {
        "realised volatility is not within a fifth of implied": abs(ratio - 1) <= 1 / 5,
        "a hedged straddle does not break even": abs(straddle) <= NEAR_ZERO,
        "arbitrage pays too well": locked_in < good_makers_profit / 10,
    }
    return row, [f"Missed: on {venue}, {what}." for what, is_met in met.items() if not is_met]
