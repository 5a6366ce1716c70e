"""Parsing what a member can say on every venue: orders, quotes, cancel, replace and signing on."""

from typing import Final

from floor.basics import commands as c
from floor.basics.errors import InputError, nearest, quoted, unknown
from floor.basics.orders import NO_TERMS, Leg, Side, Terms, terms_from
from floor.basics.prices import Price, parse_price, parse_size
from floor.exchange.language.grammar import COMPLEX_USAGE, ORDER_FLAGS, PLAIN_FLAGS, QUOTE_FLAGS, VALUE_FLAGS, misshapen
from floor.exchange.language.values import read_flags, take_flags
from floor.exchange.language.words import MOST_WORDS_IN_A_SERIES, order_id, series_text, spaced

_SENSES: Final = {"debit": 1, "credit": -1}
_ENDS_A_SERIES: Final = frozenset({"@", "at", "and", *PLAIN_FLAGS})


def parse_member_command(member: str, verb: str, words: list[str], focus: str | None) -> c.MemberCommand:
    """Parse the `words` after a member's verb. `focus` is the series to use where the line names none."""
    words = spaced(words)
    match verb, words:
        case "buy" | "sell", _:
            return _order(member, "buy" if verb == "buy" else "sell", words, focus)
        case "quote", _:
            return _quote(member, words, focus)
        case "cancel", [order]:
            return c.Cancel(member, order_id(order))
        case "replace", [order, qty]:
            return c.Replace(member, order_id(order), parse_size(qty))
        case "replace", [order, qty, "@" | "at", price] if price != "even":
            return c.Replace(member, order_id(order), parse_size(qty), parse_price(price))
        case "replace", [order, qty, "@" | "at", *price] if len(price) in (1, 2):
            return c.Replace(member, order_id(order), parse_size(qty), net=_net_price(price)[0])
        case "sign-on" | "sign-off", []:
            return c.SignOn(member, verb == "sign-on")
    raise misshapen(verb)


def series_or_focus(words: list[str], focus: str | None, keyword: str) -> str:
    if words:
        return series_text(" ".join(words))
    if focus is None:
        raise misshapen(keyword, "the series is missing")
    return focus


def _order(member: str, side: Side, words: list[str], focus: str | None) -> c.NewOrder | c.NewComplex:
    leg, rest = _leg(side, words, focus)
    legs = [leg]
    while rest[:1] == ["and"]:
        if rest[1:2] not in (["buy"], ["sell"]):
            raise InputError("a leg begins with buy or sell", f"Write: {COMPLEX_USAGE}")
        leg, rest = _leg("buy" if rest[1] == "buy" else "sell", rest[2:], None)
        legs.append(leg)
    priced = rest[:1] in (["@"], ["at"])
    if len(legs) > 1:
        net, flags = _net_price(rest[1:] if priced else [])
        return c.NewComplex(member, tuple(legs), net, *_flags(flags))
    if not priced:
        return c.NewOrder(member, side, leg.qty, leg.series, None, *_flags(rest))
    if len(rest) == 1:
        raise misshapen(side, "the price is missing")
    return c.NewOrder(member, side, leg.qty, leg.series, parse_price(rest[1]), *_flags(rest[2:]))


def _leg(side: Side, words: list[str], focus: str | None) -> tuple[Leg, list[str]]:
    """The size and series that begin `words`, and the words after them."""
    if not words:
        raise misshapen(side, "the size is missing")
    qty = parse_size(words[0])
    # In a script the word after the size is always the series, so that a stock may be called AT or IOC.
    end = 1 if focus or words[1:2] == ["@"] else 2
    while end < len(words) and words[end] not in _ENDS_A_SERIES and "=" not in words[end]:
        end += 1
    try:
        return Leg(side, qty, series_or_focus(words[1:end], focus, side)), words[end:]
    except InputError as error:
        raise _stray_word(words[1:end]) or error from None


def _stray_word(words: list[str]) -> InputError | None:
    """A clearer error for a good series that is followed by a mistyped flag, or by a price with no `@`."""
    for end in range(min(len(words) - 1, MOST_WORDS_IN_A_SERIES), 0, -1):
        try:
            series_text(" ".join(words[:end]))
        except InputError:
            continue
        stray = words[end]
        if stray in VALUE_FLAGS:
            return InputError(f"{stray} needs a value", f"Write {stray}=VALUE, with no spaces.")
        if nearest(stray, PLAIN_FLAGS, cutoff=0.6):
            return unknown("flag", stray, PLAIN_FLAGS)
        if end == len(words) - 1 and stray.lstrip("$").replace(".", "").isdecimal():
            return InputError(f"{quoted(stray)} follows the series", f"A price needs an @ before it: @ {stray[:12]}")
    return None


def _net_price(words: list[str]) -> tuple[Price, list[str]]:
    match words:
        case ["even", *rest]:
            return 0, rest
        case [price, "debit" | "credit" as sense, *rest]:
            if parse_price(price) < 0:
                raise InputError("a net price is never negative", "Say which way it goes with debit or credit.")
            return parse_price(price) * _SENSES[sense], rest
    raise InputError("a complex order needs a net price", "End it with @ 1.10 debit, @ 0.70 credit or @ even.")


def _flags(words: list[str]) -> tuple[str | None, Terms]:
    """An order's id and terms."""
    if not words:
        return None, NO_TERMS
    flags = read_flags(words, ORDER_FLAGS)
    if flags.pop("customer", False) and "firm" in flags:
        raise InputError("an order cannot be both customer and firm", "Keep one of the two.")
    order = flags.pop("id", None)
    return order if isinstance(order, str) else None, terms_from(flags)


def _quote(member: str, words: list[str], focus: str | None) -> c.Quote:
    if words.count("/") != 1:
        raise misshapen("quote", "a quote has a bid and an offer, with / between them")
    slash = words.index("/")
    left = words[:slash]
    right, flags = take_flags(words[slash + 1 :], QUOTE_FLAGS)
    # The series may take several words, so the bid is counted from the right: `-`, or `20 @ 1.00`.
    bid_starts = -1 if left[-1:] == ["-"] else -3
    bid, ask = _quote_side(left[bid_starts:]), _quote_side(right)
    series = series_or_focus(left[:bid_starts], focus, "quote")
    return c.Quote(member, series, *bid, *ask, terms_from(flags) if flags else NO_TERMS)


def _quote_side(words: list[str]) -> tuple[Price | None, int]:
    match words:
        case ["-"]:
            return None, 0
        case [size, "@" | "at", price]:
            return parse_price(price), parse_size(size)
    raise misshapen("quote", "each side of a quote is a size, @ and a price, or - for none")
