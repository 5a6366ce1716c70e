"""A chain's carry: the forward price that put-call parity gives each expiry, and the interest rate behind them."""

import datetime
import math
from collections.abc import Callable, Mapping
from functools import partial
from statistics import median
from typing import Final, NamedTuple

from floor.analysis.chains.checks import ON_FUTURES
from floor.analysis.chains.entries import ChainEntry
from floor.analysis.chains.implied import PAIRS_FOR_PARITY, by_expiry, by_underlying, call_and_put_pairs
from floor.analysis.chains.notes import ImportNotes, some_of
from floor.analysis.valuation.carry import Carry
from floor.basics import commands as c
from floor.basics.house import INTEREST_RATE, WHOLE_RATE
from floor.basics.prices import DOLLAR, PENNY, Price

EUROPEAN: Final = frozenset({"SPX", "XSP", "XEO", "NDX", "XND", "RUT", "MRUT", "DJX", "VIX"})
"""The indexes whose options are European and settle in cash."""
FAR: Final = 60 / 365
"""The years from which an expiry's forward is too far from its underlying's price to stand for it."""
_SHORTEST_SPAN: Final = 25 / 365  # over less, the rounding of prices hides the interest in them
_HIGHEST_RATE: Final = 0.15
_MOST_CARRY: Final = (0.03, 0.5)  # at once, and in a year: a forward that is further from the price is not believed
_MOST_FOR_A_FUTURE: Final = 1.2
_REFINEMENTS: Final = 3


class Pair(NamedTuple):
    """The midpoints of the call and the put at one strike, in dollars."""

    strike: float
    call: float
    put: float
    doubt: float
    """How far the call less the put may be out, given the width of their markets."""


class Strip(NamedTuple):
    """The strikes of one expiry at which both options have a bid and an ask, the nearest to the money first."""

    expiry: datetime.date
    years: float
    pairs: list[Pair]

    def forward(self, rate: float, early_exercise: Callable[[float], float] = lambda _: 0.0) -> float:
        """The forward price, given how much of a call less a put is owed to early exercise at each strike."""
        growth, nearest = math.exp(rate * self.years), self.pairs[:PAIRS_FOR_PARITY]
        return median(strike + (call - put - early_exercise(strike)) * growth for strike, call, put, _ in nearest)

    def box_rate(self) -> float | None:
        """The interest rate that a box earns, if one is long and wide enough to show it. Early exercise lowers it."""
        ordered = sorted(self.pairs)
        low, high = ordered[len(ordered) // 4], ordered[-1 - len(ordered) // 4]
        width, price = high.strike - low.strike, (low.call - low.put) - (high.call - high.put)
        if price <= 0 or low.doubt + high.doubt > 0.02 * self.years * width:
            return None
        rate = math.log(width / price) / self.years
        return rate if 0 <= rate <= _HIGHEST_RATE else None


def strips_of(options: list[ChainEntry], day: datetime.date) -> list[Strip]:
    """One underlying's expiries that have pairs, the nearest first. Of two roots on a date, the larger is taken."""
    strips: dict[datetime.date, Strip] = {}
    for entries in by_expiry([entry for entry in options if entry.bid and entry.ask and not entry.series.is_adjusted]):
        pairs = [_pair(call, put) for call, put in call_and_put_pairs(entries)]
        pairs.sort(key=lambda pair: (abs(pair.call - pair.put), pair.strike))
        expiry = entries[0].series.expiry or day
        if len(pairs) > (len(strips[expiry].pairs) if expiry in strips else 0):
            strips[expiry] = Strip(expiry, max((expiry - day).days, 0.25) / 365, pairs)
    return [strip for strip in strips.values() if strip.forward(0.0) > 0]


def _pair(call: ChainEntry, put: ChainEntry) -> Pair:
    widths = sum(abs((entry.ask or 0) - (entry.bid or 0)) for entry in (call, put))
    return Pair(call.series.strike / DOLLAR, call.mid / DOLLAR, put.mid / DOLLAR, max(PENNY, widths / 8) / DOLLAR)


def price_behind(strips: list[Strip]) -> Price | None:
    """Today's price of an underlying whose expiries are all far off, if they show how much carry to take out."""
    first, last = strips[0], strips[-1]
    rate = _growth_between(first, last) if last.years - first.years >= first.years / 4 else first.box_rate()
    if rate is None or abs(rate) > _HIGHEST_RATE:
        return None
    return max(1, round(first.forward(max(rate, 0.0)) * math.exp(-rate * first.years) * DOLLAR / PENNY)) * PENNY


def _growth_between(first: Strip, last: Strip) -> float:
    return math.log(last.forward(0.0) / first.forward(0.0)) / (last.years - first.years)


def carry_statements(
    listed: list[ChainEntry], spots: Mapping[str, Price], day: datetime.date, notes: ImportNotes
) -> list[c.Command]:
    """The lines under which each expiry's calls and puts show one volatility. A chain with no carry needs none."""
    statements: list[c.Command] = [c.CashSettled(symbol) for symbol in spots if symbol in EUROPEAN]
    if statements:
        notes.say(f"Options on {some_of([one for one in spots if one in EUROPEAN])} are European, and settle in cash.")
    carried: dict[str, list[Strip]] = {}
    for symbol, options in sorted(by_underlying(listed).items(), key=lambda pair: -len(pair[1])):
        spot = spots[symbol] / DOLLAR
        strips = [strip for strip in strips_of(options, day) if _is_believable(symbol, spot, strip, strip.forward(0.0))]
        if any(abs(strip.forward(0.0) - spot) > strip.pairs[0].doubt for strip in strips):
            carried[symbol] = strips
    if not carried:
        return statements
    rates = (_rate(one, spots[one] / DOLLAR, strips) for one, strips in carried.items() if one not in ON_FUTURES)
    rate = round(next(rates, 0.0), 4)
    if rate:
        statements.append(c.Set(INTEREST_RATE.name, round(rate * WHOLE_RATE)))
    for symbol, strips in carried.items():
        for strip in strips:
            forward = _forward(symbol, spots[symbol] / DOLLAR, strip, rate)
            statements.append(c.Forward(symbol, max(1, round(forward * DOLLAR / PENNY)) * PENNY, strip.expiry))
    notes.say(f"Put-call parity gives each expiry a forward price{f', and interest of {rate:.2%}' if rate else ''}.")
    return statements


def _is_believable(symbol: str, spot: float, strip: Strip, forward: float) -> bool:
    at_once, a_year = _MOST_CARRY
    most = _MOST_FOR_A_FUTURE if symbol in ON_FUTURES else min(_MOST_FOR_A_FUTURE, at_once + a_year * strip.years)
    return forward > 0 and abs(math.log(forward / spot)) <= most


def _rate(symbol: str, spot: float, strips: list[Strip]) -> float:
    """The rate that boxes earn or, failing that, the rate at which the forwards grow, which is net of dividends."""
    first, last = strips[0], strips[-1]
    if symbol in EUROPEAN and (rate := last.box_rate()) is not None:
        return rate
    if last.years - first.years >= _SHORTEST_SPAN:  # the underlying's quote may be of another time than the options'
        rate = _growth_between(first, last)
    else:
        rate = math.log(last.forward(0.0) / spot) / last.years if last.years >= _SHORTEST_SPAN else 0.0
    return min(max(rate, 0.0), _HIGHEST_RATE)


def _forward(symbol: str, spot: float, strip: Strip, rate: float) -> float:
    """The forward at which the call and the put nearest the money imply one volatility, early exercise included."""
    forward, (strike, call, put, _), years = strip.forward(rate), strip.pairs[0], strip.years
    for _ in range(0 if symbol in EUROPEAN else _REFINEMENTS):
        if not _is_believable(symbol, spot, strip, forward):
            break
        carry = Carry(rate, rate - math.log(forward / spot) / years)
        volatility = carry.implied_volatility("C" if call < put else "P", min(call, put), spot, strike, years)
        if volatility is None:
            break
        forward = strip.forward(rate, partial(_early_exercise, carry, spot, years, volatility))
    return forward if _is_believable(symbol, spot, strip, forward) else strip.forward(0.0)


def _early_exercise(carry: Carry, spot: float, years: float, volatility: float, strike: float) -> float:
    call, put = carry.value("C", spot, strike, years, volatility), carry.value("P", spot, strike, years, volatility)
    return call - put - carry.parity(spot, strike, years)
