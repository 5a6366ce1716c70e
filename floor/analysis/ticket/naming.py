"""The name of the strategy that some legs form."""

from collections.abc import Sequence
from typing import NamedTuple

from floor.basics.orders import lowest_terms
from floor.basics.series import CONTRACT_SIZE, Series


class Part(NamedTuple):
    """A leg with its series looked up, as the ticket names, prices and charts it. `qty` is negative if it is sold."""

    series: Series
    qty: int


def lots(part: Part) -> int:
    """A leg's size as a ratio and a net price count it: a hundred shares are one. It keeps its sign."""
    if part.series.right:
        return part.qty
    hundreds = -(-abs(part.qty) // CONTRACT_SIZE)  # an odd lot, which is refused, still counts for something
    return hundreds if part.qty > 0 else -hundreds


def strategy_name(parts: Sequence[Part]) -> str:
    """The name of a strategy, such as `long call butterfly`. Legs that form nothing well known are `custom`."""
    if len(parts) < 2 or not all(part.qty for part in parts):
        return ""
    return _known_name(parts) or f"custom, {len(parts)} legs"


def _known_name(parts: Sequence[Part]) -> str | None:
    options = [part for part in parts if part.series.right]
    stocks = [part for part in parts if not part.series.right]
    if not options or not _are_comparable(parts):
        return None
    units, _ = lowest_terms(abs(part.qty) for part in options)
    legs = [Part(part.series, part.qty // units) for part in options]
    legs.sort(key=lambda leg: leg.series.strike)
    expiries = sorted({leg.series.expires_at for leg in legs})

    if stocks:
        shares = stocks[0].qty
        if len(expiries) > 1 or abs(shares) != units * legs[0].series.multiplier:
            return None
        return _with_stock(shares, legs)
    if len(expiries) == 1:
        return _one_expiry(legs)
    if len(expiries) == 2:
        near = [leg for leg in legs if leg.series.expires_at == expiries[0]]
        far = [leg for leg in legs if leg.series.expires_at == expiries[1]]
        return _two_expiries(near, far)
    return None


def _are_comparable(parts: Sequence[Part]) -> bool:
    """Whether the legs are distinct contracts on one underlying, and the options all deliver the same thing."""
    series = [part.series for part in parts]
    underlyings = {one.underlying for one in series}
    contracts = {(one.expires_at, one.right, one.strike) for one in series}
    deliverables = {one.underlying if one.is_standard else one.root for one in series if one.right}
    return len(underlyings) == 1 and len(contracts) == len(series) and len(deliverables) == 1


def _long_or_short(qty: int) -> str:
    return "long" if qty > 0 else "short"


def _call_or_put(leg: Part) -> str:
    return "call" if leg.series.right == "C" else "put"


def _by_right(legs: list[Part]) -> tuple[list[Part], list[Part]]:
    calls = [leg for leg in legs if leg.series.right == "C"]
    puts = [leg for leg in legs if leg.series.right == "P"]
    return calls, puts


def _strikes(legs: list[Part]) -> list[int]:
    return [leg.series.strike for leg in legs]


def _is_one_for_one(legs: list[Part]) -> bool:
    return all(abs(leg.qty) == 1 for leg in legs)


def _wings(legs: list[Part]) -> str:
    """The word for wings of unequal width, ready to go before a name. `legs` rise by strike."""
    strikes = _strikes(legs)
    return "" if strikes[1] - strikes[0] == strikes[-1] - strikes[-2] else "broken-wing "


def _one_expiry(legs: list[Part]) -> str | None:
    calls, puts = _by_right(legs)
    if not (calls and puts):
        return _spread(*legs) if len(legs) == 2 else _winged(legs)
    if not _is_one_for_one(legs):
        return None
    if len(calls) == len(puts) == 1:
        return _call_and_put(calls[0], puts[0])
    if len(calls) == len(puts) == 2:
        return _two_verticals(calls, puts)
    return None


def _spread(low: Part, high: Part) -> str | None:
    right = _call_or_put(low)
    if low.qty * high.qty > 0:
        return None
    if low.qty == -high.qty:
        return f"{'bull' if low.qty > 0 else 'bear'} {right} vertical"
    # A ratio spread and a backspread both have their extra contracts further out of the money.
    inner, outer = (low, high) if right == "call" else (high, low)
    if abs(outer.qty) < abs(inner.qty):
        return None
    kind = "backspread" if outer.qty > 0 else "ratio spread"
    return f"{abs(inner.qty)}×{abs(outer.qty)} {right} {kind}"


def _winged(legs: list[Part]) -> str | None:
    """The name of a butterfly or condor in calls or in puts, whose wings are opposite and equal to its body."""
    low, *body, high = legs
    if len(body) > 2 or sum(leg.qty for leg in legs) != 0:
        return None
    if low.qty * high.qty < 0 or any(leg.qty * low.qty > 0 for leg in body):
        return None
    is_balanced = low.qty == high.qty and body[0].qty == body[-1].qty
    form = _wings(legs) if is_balanced else "unbalanced "
    kind = "butterfly" if len(body) == 1 else "condor"
    return f"{_long_or_short(low.qty)} {_call_or_put(low)} {form}{kind}"


def _call_and_put(call: Part, put: Part) -> str | None:
    way = _long_or_short(call.qty)
    same_side = call.qty == put.qty
    if call.series.strike == put.series.strike:
        return f"{way} straddle" if same_side else f"{way} synthetic stock"
    if call.series.strike > put.series.strike:
        return f"{way} strangle" if same_side else f"{way} risk reversal"
    return f"{way} guts" if same_side else None


def _two_verticals(calls: list[Part], puts: list[Part]) -> str | None:
    low_call, high_call = calls
    low_put, high_put = puts
    if not low_call.qty == high_put.qty == -high_call.qty == -low_put.qty:
        return None
    way = _long_or_short(low_call.qty)
    if _strikes(calls) == _strikes(puts):
        return f"{way} box"
    body = low_call.series.strike - high_put.series.strike
    if body < 0:
        return None
    return f"{way} {_wings(puts + calls)}iron {'condor' if body else 'butterfly'}"


def _two_expiries(near: list[Part], far: list[Part]) -> str | None:
    if len(near) != len(far) or not _is_one_for_one(near + far):
        return None
    if len(far) == 1:
        return _time_spread(near[0], far[0])
    if len(far) > 2:
        return None
    near_calls, near_puts = _by_right(near)
    far_calls, far_puts = _by_right(far)
    if len(near_calls) != len(far_calls):
        return None
    if near_calls and near_puts:
        return _double_time_spread([*near_puts, *near_calls], [*far_puts, *far_calls])
    # One vertical is closed, and another that leans the same way is opened.
    if far[0].qty == near[1].qty == -far[1].qty == -near[0].qty:
        return f"{_call_or_put(far[0])} vertical roll"
    return None


def _time_spread(near: Part, far: Part) -> str | None:
    if near.series.right != far.series.right or near.qty == far.qty:
        return None
    kind = "calendar" if near.series.strike == far.series.strike else "diagonal"
    return f"{_long_or_short(far.qty)} {_call_or_put(far)} {kind}"


def _double_time_spread(near: list[Part], far: list[Part]) -> str | None:
    """The name of a double calendar or diagonal. Each list holds a put and then a call."""
    if not far[0].qty == far[1].qty == -near[0].qty == -near[1].qty:
        return None
    kind = "calendar" if _strikes(near) == _strikes(far) else "diagonal"
    return f"{_long_or_short(far[0].qty)} double {kind}"


def _with_stock(shares: int, legs: list[Part]) -> str | None:
    """The name of a strategy whose `shares` cover the contracts of one leg exactly."""
    if not _is_one_for_one(legs) or legs[0].series.is_adjusted:
        return None
    calls, puts = _by_right(legs)
    # Against long stock a call is sold and a put is bought. Against short stock it is the reverse.
    if any(call.qty * shares > 0 for call in calls) or any(put.qty * shares < 0 for put in puts):
        return None
    if len(legs) == 1:
        leg = legs[0]
        return f"{'protective' if leg.qty > 0 else 'covered'} {_call_or_put(leg)}"
    if len(calls) != 1 or len(puts) != 1:
        return None
    gap = calls[0].series.strike - puts[0].series.strike
    if gap == 0:
        return "conversion" if shares > 0 else "reversal"
    return f"{_long_or_short(shares)} collar" if gap > 0 else None
