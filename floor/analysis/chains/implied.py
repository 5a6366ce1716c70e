"""The price of an underlying as its options imply it. Interest and dividends are ignored."""

from collections.abc import Callable, Iterable
from statistics import median_high, median_low
from typing import Final, TypeVar

from floor.analysis.chains.entries import ChainEntry
from floor.analysis.chains.table import TRUTH
from floor.basics.prices import PENNY, Price

Key = TypeVar("Key")
PAIRS_FOR_PARITY: Final = 5


def implied_price(options: list[ChainEntry]) -> tuple[Price, str]:
    """The underlying's price and what it was inferred from. Near expiries come first, as they carry least interest."""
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


def grouped(entries: Iterable[ChainEntry], key: Callable[[ChainEntry], Key]) -> dict[Key, list[ChainEntry]]:
    groups: dict[Key, list[ChainEntry]] = {}
    for entry in entries:
        groups.setdefault(key(entry), []).append(entry)
    return groups


def by_underlying(options: list[ChainEntry]) -> dict[str, list[ChainEntry]]:
    return grouped(options, lambda entry: entry.series.underlying)


def by_expiry(options: list[ChainEntry]) -> list[list[ChainEntry]]:
    """The options of each expiry and root, the nearest first."""
    groups = grouped(options, lambda entry: (entry.series.expiry, entry.series.root))
    return [groups[key] for key in sorted(groups)]


def call_and_put_pairs(options: list[ChainEntry]) -> list[tuple[ChainEntry, ChainEntry]]:
    """The call and the put at each strike of one expiry that has both."""
    puts = {entry.series.strike: entry for entry in options if entry.series.right == "P"}
    calls = [entry for entry in options if entry.series.right == "C"]
    return [(call, puts[call.series.strike]) for call in calls if call.series.strike in puts]


def price_by_parity(options: list[ChainEntry]) -> Price | None:
    """The underlying's price as strike + call - put, near the money in the nearest expiry that has pairs."""
    for pairs in map(call_and_put_pairs, by_expiry(options)):
        pairs.sort(key=lambda pair: (abs(pair[0].mid - pair[1].mid), pair[0].series.strike))
        prices = [call.series.strike + call.mid - put.mid for call, put in pairs[:PAIRS_FOR_PARITY]]
        if prices and _median(prices) > 0:
            return _median(prices)
    return None


def _by_intrinsic_value(options: list[ChainEntry]) -> Price:
    """The underlying's price from the dearest quarter of the options, which are worth little more than exercise."""
    deepest = sorted(options, key=lambda entry: entry.mid, reverse=True)[: max(1, len(options) // 4)]
    return _median([one.series.strike + (one.mid if one.series.right == "C" else -one.mid) for one in deepest])


def _flagged_bounds(options: list[ChainEntry]) -> tuple[Price, Price]:
    """The strikes that an inTheMoney column puts just below and just above the underlying, or zero."""
    flags = [(entry.series, TRUTH.get(entry.cell("in-the-money").lower())) for entry in options]
    low = max((series.strike for series, is_in in flags if is_in == (series.right == "C")), default=0)
    high = min((series.strike for series, is_in in flags if is_in == (series.right != "C")), default=0)
    return (0, 0) if 0 < high < low else (low, high)


def _median(prices: list[Price]) -> Price:
    return (median_low(prices) + median_high(prices)) // 2


def _in_cents(price: Price) -> Price:
    return max(1, round(price / PENNY)) * PENNY
