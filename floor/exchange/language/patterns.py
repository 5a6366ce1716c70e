"""Matching events against the patterns of `expect` and `goal`."""

import operator
from collections.abc import Sequence
from typing import Final

from floor.basics.errors import InputError
from floor.basics.events import Accepted, Bbo, Event, Trade
from floor.basics.series import parse_spelling
from floor.basics.times import time_of_day
from floor.exchange.engine.exchange import Exchange
from floor.exchange.engine.refusals import Refusal
from floor.exchange.language.printer import pattern_words
from floor.exchange.language.records import FIELDS, read_value, to_record
from floor.exchange.language.statements import Condition, Expect, Pattern

_COMPARE: Final = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_EITHER_SIDE: Final = {"member": ("buyer", "seller"), "order": ("buy", "sell")}
_SHOWN_IN_A_FAILURE: Final = 4


def matches(pattern: Pattern, event: Event, exchange: Exchange) -> bool:
    """Whether an event fits. A trade's `qty` is left out: it is a total, which `total_holds` judges."""
    if event.kind != pattern.kind:
        return False
    for condition in pattern.conditions:
        if isinstance(event, Trade) and condition.field == "qty":
            continue
        values = values_in(event, condition.field)
        if not any(condition_holds(pattern.kind, condition, value, exchange) for value in values):
            return False
    return True


def values_in(event: Event, field: str) -> list[object]:
    """The values that a field of a pattern stands for in an event. A condition holds if it does for any of them."""
    if isinstance(event, Accepted) and field == "flag":
        return [*event.terms.flags()] or [None]
    fields = _EITHER_SIDE.get(field, (field,)) if isinstance(event, Trade) else (field,)
    return [getattr(event, name) for name in fields]


def total_holds(pattern: Pattern, qty: int, exchange: Exchange) -> bool:
    """Whether the total size of the matching trades is what a trade pattern asks for."""
    totals = [condition for condition in pattern.conditions if condition.field == "qty" and pattern.kind == "trade"]
    return all(condition_holds("trade", condition, qty, exchange) for condition in totals)


def figure_holds(condition: Condition, figure: int | None) -> bool:
    """Whether a seat's figure meets one condition of a `goal seat` line."""
    compare = _COMPARE.get(condition.comparison, operator.eq)
    return figure is not None and bool(compare(figure, int(condition.values[0])))


def markets(pattern: Pattern, exchange: Exchange) -> list[Bbo]:
    """The displayed markets, as they now stand, that a `bbo` pattern speaks of."""
    named = []
    for condition in pattern.conditions:
        if condition.field == "series":
            named += [full_series_name(value, exchange) for value in condition.values]
    listed = exchange.listing.books
    books = [listed[name] for name in named or listed if name in listed]
    return [
        Bbo(exchange.now, book.name, book.shown.bid, book.shown.bid_size, book.shown.ask, book.shown.ask_size)
        for book in books
    ]


def failure(expect: Expect, events: Sequence[Event], exchange: Exchange) -> str | None:
    """The message for an expectation that fails on the events of one command, or None if it holds."""
    pattern = expect.pattern
    wanted = f"expected {'no ' if expect.absent else ''}{pattern_words(pattern)}"
    if pattern.kind == "bbo" and not expect.absent:
        events = markets(pattern, exchange)
        if len(events) != 1:
            return f"{wanted}, but that does not name one listed series: add series=NAME"
    found = [event for event in events if matches(pattern, event, exchange)]
    traded = sum(event.qty for event in found if isinstance(event, Trade))
    happened = bool(found) and total_holds(pattern, traded, exchange)
    if expect.absent:
        return f"{wanted}, but got {_show(found)}" if happened else None
    if len(found) > 1 and pattern.kind != "trade":  # one order may trade in several fills
        return f"{wanted} once, but got it {len(found)} times"
    if happened:
        return None
    instead = [one for one in events if one.kind == pattern.kind] or [one for one in events if one.kind != "bbo"]
    return f"{wanted}, but got {_show(instead)}"


def condition_holds(kind: str, condition: Condition, actual: object, exchange: Exchange) -> bool:
    if isinstance(actual, int) and FIELDS[kind][condition.field] == "time":
        actual = time_of_day(actual)
    for text in condition.values:
        wanted = read_value(kind, condition.field, text)
        if condition.comparison != "=":
            if isinstance(actual, int) and isinstance(wanted, int) and _COMPARE[condition.comparison](actual, wanted):
                return True
        elif condition.field == "series" and wanted is not None:
            if actual == full_series_name(text, exchange) or _names_an_expired_series(text, actual, exchange):
                return True
        elif wanted == (actual.lower() if isinstance(actual, str) else actual):
            return True
    return False


def _names_an_expired_series(text: str, name: object, exchange: Exchange) -> bool:
    series = exchange.register.expired.get(str(name))
    try:
        return series is not None and parse_spelling(text).fits(series)
    except InputError:
        return False


def full_series_name(text: str, exchange: Exchange) -> str:
    try:
        return exchange.listing.find(text.upper()).name
    except Refusal:
        return text.upper()


def _show(events: Sequence[Event]) -> str:
    shown = [_as_a_pattern(event) for event in events[:_SHOWN_IN_A_FAILURE]]
    if len(events) > len(shown):
        shown.append(f"and {len(events) - len(shown)} more")
    return "; ".join(shown) or "no events"


def _as_a_pattern(event: Event) -> str:
    record, words = to_record(event), [event.kind]
    for name in FIELDS[event.kind]:
        if name in record and name != "at":
            words.append(f"{name}={'-' if record[name] is None else record[name]}")
    return " ".join(words)
