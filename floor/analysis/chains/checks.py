"""Checking an imported chain against itself. A misread column or day shows as prices that no market would hold."""

import datetime
from collections.abc import Container, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Final, TypeAlias

from floor.analysis.chains import dates
from floor.analysis.chains.entries import ChainEntry
from floor.analysis.chains.implied import by_expiry, call_and_put_pairs, implied_price
from floor.analysis.chains.notes import ImportNotes
from floor.analysis.chains.numbers import is_number, read_number, read_price
from floor.analysis.chains.terms import STRIKE_LIMIT, STRIKE_SCALE
from floor.basics.errors import InputError
from floor.basics.prices import DIME, DOLLAR, PENNY, Price, format_price

CheckResults: TypeAlias = Iterator[tuple[ChainEntry, bool]]
"""Each entry that a check could be made on, and whether it passed."""

_TOLERATED_SHARE: Final = 0.25
"""The share of quotes that may fail a check without a warning, since real chains hold some stale ones."""
_DRIFT: Final = 0.02
"""How far the underlying may have moved between its quote and the options', or may fall by a dividend."""
_CARRY_A_YEAR: Final = 0.08
_FAR_OFF: Final = 0.1
"""How much further the underlying's price must be from the options' for the chain to be refused."""
_MANY: Final = 5
"""The fewest odd quotes that prove a misreading, unless they contradict a stated price of the underlying."""
ON_FUTURES: Final = ("VIX",)  # each expiry follows its own future, and not the index
_WRONG_WAY: Final = "prices rise or fall the wrong way with the strike"
_PARITY: Final = "strikes break put-call parity"
_BOUNDS: Final = "options are below intrinsic value or impossibly dear"


def sound_classes(
    classes: dict[str, list[ChainEntry]],
    spots: dict[str, Price],
    stated: Container[str],
    typed: Price | None,
    day: datetime.date,
    notes: ImportNotes,
) -> set[str]:
    """The underlyings whose options can be believed. If the rest hold half of the series, the chain is refused."""
    faults = {}
    for symbol, options in classes.items():
        # The user may be trying another price on purpose, so options are never refused for disagreeing with it.
        spot = spots[symbol] if symbol in stated and spots[symbol] != typed else None
        warnings = _warnings(options, spots[symbol], day)
        if warnings and (fault := _gross_fault(options, spot, day)):
            faults[symbol] = fault
            notes.count("Warning: underlyings whose prices make no sense, left out", f"{symbol} ({fault})")
        else:
            for warning in warnings:
                notes.say(warning)
    if 2 * sum(len(classes[symbol]) for symbol in faults) < sum(map(len, classes.values())):
        return classes.keys() - faults

    symbol = max(faults, key=lambda symbol: len(classes[symbol]))
    mend = "If a column was misread, name the right one, as in --column call-bid=HEADING."
    if not _gross_fault(classes[symbol], None, day):
        implied = format_price(implied_price(classes[symbol])[0])
        mend = f"To go by the options' own prices, add --symbol {symbol} --underlying {implied}."
    elif _is_rescaled(classes[symbol][0]):
        mend = f"The strikes were read as thousandths. {STRIKE_LIMIT}. Write strikes and prices in dollars."
    raise InputError(f"the prices make no sense: {faults[symbol]}", mend)


def _gross_fault(options: list[ChainEntry], stated: Price | None, day: datetime.date) -> str:
    """In words, a check that most of one underlying's options fail by far. Empty if there is none."""
    priced, spot = _priced(options), stated or implied_price(options)[0]
    is_a_guess = not stated and _is_rescaled(options[0])  # a guess at the strikes' unit gets no leeway
    crossed = ((entry, (entry.bid or 0) <= 2 * (entry.ask or 0) + DOLLAR) for entry in priced)
    checks = [(crossed, "bids are far above their asks", _MANY), (_prices_against_strikes(priced), _WRONG_WAY, _MANY)]
    if (symbol := options[0].series.underlying) not in ON_FUTURES:
        at_spot, margin = f"with {symbol} at {format_price(spot)}", 0 if is_a_guess else _FAR_OFF
        if pairs := list(_parity(priced, spot, day, margin)):
            checks.append((iter(pairs), f"{_PARITY} {at_spot}", 1))
        else:
            checks.append((_bounds(priced, spot, day, margin), f"{_BOUNDS} {at_spot}", 1 if stated else _MANY))
    return next(filter(None, (_finding(*check, tolerated=0.5) for check in checks)), "")


def _warnings(options: list[ChainEntry], spot: Price, day: datetime.date) -> list[str]:
    """A sentence for each check that too many of one underlying's options fail."""
    priced = _priced(options)
    findings = [
        _finding(_symbols_against_columns(options), "symbols disagree with their strike or expiry"),
        _finding(((one, one.bid <= one.ask) for one in priced if one.bid and one.ask), "bids are above their asks"),
        _finding(_prices_against_strikes(priced), _WRONG_WAY),
    ]
    warnings = [
        f"Warning: {finding}. Check the columns, and mend them with --column." for finding in findings if finding
    ]
    if (symbol := options[0].series.underlying) not in ON_FUTURES:
        for check, what in ((_parity, _PARITY), (_bounds, _BOUNDS)):
            if finding := _finding(check(priced, spot, day), f"{what} with {symbol} at {format_price(spot)}"):
                warnings.append(f"Warning: {finding}. Check the underlying's price, the day and the columns.")
    return warnings


def fits_the_options(spot: Price, options: list[ChainEntry], day: datetime.date) -> bool:
    """Whether the options' prices allow the underlying to be at `spot`."""
    return not any(_finding(check(_priced(options), spot, day), "") for check in (_parity, _bounds))


def misfit(
    entry: ChainEntry, spot: Price | None, neighbours: list[ChainEntry], partners: list[ChainEntry], day: datetime.date
) -> tuple[int, float]:
    """How many checks a quote fails, and how far it is from parity with the best of its `partners`."""
    results = [*_prices_against_strikes([entry, *neighbours]), *(_bounds([entry], spot, day) if spot else ())]
    distances = []
    for partner in _priced(partners):
        call, put = (entry, partner) if entry.series.right == "C" else (partner, entry)
        implied = call.series.strike + ((call.bid or 0) + (call.ask or 0) - (put.bid or 0) - (put.ask or 0)) / 2
        distances.append(max(0, abs(implied - spot) - allowance(call, spot, day, -_DRIFT)) if spot else 0)
    return sum(not passed for _, passed in results), min(distances, default=0)


def allowance(entry: ChainEntry, spot: Price, day: datetime.date, margin: float = 0) -> float:
    """The gap in price that interest, dividends and a moving market can explain, plus `margin` times `spot`."""
    years = ((entry.series.expiry or day) - day).days / 365
    return DIME + (_DRIFT + margin) * spot + _CARRY_A_YEAR * years * max(spot, entry.series.strike)


def _priced(options: list[ChainEntry]) -> list[ChainEntry]:
    return [entry for entry in options if entry.ask and not entry.series.is_adjusted]


def _is_rescaled(entry: ChainEntry) -> bool:
    written = read_number(entry.cell("strike")) or 0
    return "symbol" not in entry.columns.columns and round(written * DOLLAR) == STRIKE_SCALE * entry.series.strike


def _finding(results: CheckResults, what: str, fewest: int = 1, tolerated: float = _TOLERATED_SHARE) -> str:
    """How many entries failed a check, in words. Empty if they are few enough to be stale quotes."""
    made = list(results)
    failed = [entry for entry, passed in made if not passed]
    if len(failed) < fewest or len(failed) <= tolerated * len(made):
        return ""
    return f"{len(failed):,} of {len(made):,} {what}, such as {failed[0].series.name}"


def _symbols_against_columns(options: list[ChainEntry]) -> CheckResults:
    for entry in options:
        if "symbol" in entry.columns.columns and entry.series.expiry:
            yield entry, _expiry_fits(entry.cell("expiry"), entry.series.expiry) and _strike_fits(entry)


@lru_cache(maxsize=1_024)
def _expiry_fits(text: str, expiry: datetime.date) -> bool:
    readings = dates.readings(text)
    # Monthly options once expired on Saturdays, and vendors differ on whether to give the Friday.
    return not readings or any(abs(day - expiry).days <= 3 for day in readings)


def _strike_fits(entry: ChainEntry) -> bool:
    text = entry.cell("strike")
    try:
        strike = read_price(text, entry.mark)
    except InputError:
        return not is_number(text)
    # Some vendors write strikes in thousandths, as the symbol does.
    return strike is None or abs(strike - entry.series.strike) <= PENNY or strike == STRIKE_SCALE * entry.series.strike


def _prices_against_strikes(options: list[ChainEntry]) -> CheckResults:
    """Check that, of two neighbouring strikes, the one further out of the money is not bid above the other's offer."""
    for entries in by_expiry(options):
        for right in "CP":
            one_right = [entry for entry in entries if entry.series.right == right]
            one_right.sort(key=lambda entry: entry.series.strike, reverse=right == "P")
            for inner, outer in pairwise(one_right):
                yield outer, (outer.bid or 0) <= (inner.ask or outer.bid or 0)


def _parity(options: list[ChainEntry], spot: Price, day: datetime.date, margin: float = 0) -> CheckResults:
    """Check put-call parity: a call less its put is worth the underlying less the strike."""
    for entries in by_expiry(options):
        for call, put in call_and_put_pairs(entries):
            least = call.series.strike + (call.bid or 0) - (put.ask or 0)
            most = call.series.strike + (call.ask or 0) - (put.bid or 0)
            leeway = allowance(call, spot, day, margin)
            yield call, least - leeway <= spot <= most + leeway


def _bounds(options: list[ChainEntry], spot: Price, day: datetime.date, margin: float = 0) -> CheckResults:
    """Check that each option is worth at least its intrinsic value, and less than the stock (or a put, its strike)."""
    for entry in options:
        series = entry.series
        shortfall = series.intrinsic(spot) - (entry.ask or 0)
        is_too_cheap = shortfall > 0 and shortfall > allowance(entry, spot, day, margin)
        most = spot if series.right == "C" else series.strike
        yield entry, not is_too_cheap and (entry.bid or 0) <= most * (1 + _DRIFT + margin)
