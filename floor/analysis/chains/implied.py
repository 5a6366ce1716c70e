"""The price of an underlying as its options imply it. Interest and dividends are ignored."""

from statistics import median_high, median_low
from typing import Final

from floor.analysis.chains.entries import ChainEntry
from floor.basics.prices import PENNY, Price

_PAIRS_FOR_PARITY: Final = 5


def implied_price(options: list[ChainEntry]) -> tuple[Price, str]:
    """A price, and what it was inferred from. Near expiries come first, since they carry least interest."""
    options = [entry for entry in options if not entry.series.root[-1].isdigit()] or options
    priced = [entry for entry in options if entry.bid and entry.ask] or [entry for entry in options if entry.mid]
    if price := price_by_parity(priced):
        return _in_cents(price), "put-call parity"

    expiries = by_expiry(priced)
    low, high = _flagged_bounds(options)
    price = _by_intrinsic_value(max(expiries[:3], key=len)) if expiries else 0
    if price > 0 and low <= price <= (high or price):
        return _in_cents(price), "the options deepest in the money"
    if low or high:
        bounds = [bound for bound in (low, high) if bound]
        return _in_cents(_median(bounds)), "the strikes marked as in the money"
    strikes = [entry.series.strike for entry in options]
    return _in_cents(_median(strikes)), "the middle strike, for want of prices"


def by_underlying(options: list[ChainEntry]) -> dict[str, list[ChainEntry]]:
    classes: dict[str, list[ChainEntry]] = {}
    for entry in options:
        classes.setdefault(entry.series.underlying, []).append(entry)
    return classes


def by_expiry(options: list[ChainEntry]) -> list[list[ChainEntry]]:
    """The options of each expiry and root, the nearest first."""
    groups: dict[tuple[object, str], list[ChainEntry]] = {}
    for entry in options:
        groups.setdefault((entry.series.expiry, entry.series.root), []).append(entry)
    return [groups[key] for key in sorted(groups)]


def call_and_put_pairs(options: list[ChainEntry]) -> list[tuple[ChainEntry, ChainEntry]]:
    """The call and the put at each strike of one expiry that has both."""
    puts = {entry.series.strike: entry for entry in options if entry.series.right == "P"}
    calls = [entry for entry in options if entry.series.right == "C"]
    return [(call, puts[call.series.strike]) for call in calls if call.series.strike in puts]


def price_by_parity(options: list[ChainEntry]) -> Price | None:
    """Underlying = strike + call - put, at the strikes nearest the money in the nearest expiry that has pairs."""
    for pairs in map(call_and_put_pairs, by_expiry(options)):
        pairs.sort(key=lambda pair: (abs(pair[0].mid - pair[1].mid), pair[0].series.strike))
        prices = [call.series.strike + call.mid - put.mid for call, put in pairs[:_PAIRS_FOR_PARITY]]
        if prices and _median(prices) > 0:
            return _median(prices)
    return None


def _by_intrinsic_value(options: list[ChainEntry]) -> Price:
    """Deep in the money an option is worth little more than its exercise. The dearest quarter are the deepest."""
    dearest_first = sorted(options, key=lambda entry: entry.mid, reverse=True)
    prices = []
    for entry in dearest_first[: max(1, len(options) // 4)]:
        sign = 1 if entry.series.right == "C" else -1
        prices.append(entry.series.strike + sign * entry.mid)
    return _median(prices)


def _flagged_bounds(options: list[ChainEntry]) -> tuple[Price, Price]:
    """The strikes that an inTheMoney column puts just below and just above the underlying, or zero."""
    below: list[Price] = []
    above: list[Price] = []
    for entry in options:
        if entry.in_the_money is None:
            continue
        if entry.in_the_money == (entry.series.right == "C"):
            below.append(entry.series.strike)
        else:
            above.append(entry.series.strike)
    low, high = max(below, default=0), min(above, default=0)
    return (0, 0) if 0 < high < low else (low, high)


def _median(prices: list[Price]) -> Price:
    return (median_low(prices) + median_high(prices)) // 2


def _in_cents(price: Price) -> Price:
    return max(1, round(price / PENNY)) * PENNY
