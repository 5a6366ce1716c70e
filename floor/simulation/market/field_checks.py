"""Checking the types and ranges in a statement that was built in code, where no parser has vouched for it."""

import operator
import re
from collections.abc import Callable
from functools import cache
from types import NoneType, UnionType
from typing import Any, Final, Literal, TypeVar, Union, get_args, get_origin

from msgspec import Struct, structs

from floor.basics.commands import Cancel, Command, MemberCommand, NewOrder, Quote
from floor.basics.errors import InputError, quoted
from floor.basics.orders import NO_TERMS
from floor.basics.prices import DOLLAR, MAX_DIGITS, PENNY
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import to_line
from floor.exchange.language.statements import Directive, Statement
from floor.exchange.language.words import member_name, order_id, series_text

AnyStruct = TypeVar("AnyStruct", bound=Struct)

SIZES_BELOW: Final = 10**MAX_DIGITS
PRICES_BELOW: Final = SIZES_BELOW * DOLLAR

_PRICE_FIELDS: Final = frozenset({"price", "bid", "ask", "net", "stop"})
_SIZE_FIELDS: Final = frozenset({"qty", "bid_size", "ask_size"})
_SPELLING_OF: Final[dict[str, Callable[[str], str]]] = {"id": order_id, "order": order_id, "series": series_text}
_is_plain_id: Final = re.compile("[a-z0-9][a-z0-9-]{0,59}").fullmatch


def well_formed(statement: Statement, exchange: Exchange) -> Statement:
    """The statement exactly as a journal would give it back, or an InputError that names the field at fault."""
    try:
        # Nearly all that a program sends is a plain order or a cancel, and the full check would halve its speed.
        if type(statement) is NewOrder:
            qty, price, order = statement.qty, statement.price, statement.id
            if (
                type(qty) is type(price) is int
                and 0 < qty < SIZES_BELOW
                and 0 < price < PRICES_BELOW
                and statement.terms is NO_TERMS
                and statement.side in ("buy", "sell")
                and statement.member in exchange.members
                and statement.series in exchange.listing.books
                and (order is None or _is_plain_id(order))
            ):
                return statement
        elif type(statement) is Cancel and statement.member in exchange.members and _is_plain_id(statement.order):
            return statement
    except TypeError:
        pass  # the full check names the field
    return checked_in_full(statement)


def checked_in_full(statement: Statement) -> Statement:
    """What `well_formed` gives, worked out with no short cut and so with no exchange."""
    if not isinstance(statement, Command | Directive):
        raise InputError(f"{shown(statement)} is not a command", "Send a command object, or a line of the language.")
    if isinstance(statement, Quote):
        statement = _without_unpriced_sizes(statement)
    if isinstance(statement, MemberCommand):
        statement = _with_checked_fields(statement)
    line = to_line(statement)
    if parse_line(line) != statement:
        raise InputError(f"{quoted(line)} would not be read back from a journal as the same command")
    return statement


def _without_unpriced_sizes(quote: Quote) -> Quote:
    """The quote with no size on a side that has no price. The engine ignores it, and the language cannot write it."""
    if quote.bid is None:
        quote = structs.replace(quote, bid_size=0)
    if quote.ask is None:
        quote = structs.replace(quote, ask_size=0)
    return quote


@cache
def _field_types(kind: type[Struct]) -> dict[str, tuple[Any, ...]]:
    """For each field, the types that it may hold."""
    types = {}
    for field in structs.fields(kind):
        is_union = get_origin(field.type) in (UnionType, Union)
        types[field.name] = get_args(field.type) if is_union else (field.type,)
    return types


def _with_checked_fields(record: AnyStruct) -> AnyStruct:
    values = {}
    for name, allowed in _field_types(type(record)).items():
        value = getattr(record, name)
        if value is not None or NoneType not in allowed:
            wanted = type(value) if type(value) in allowed else allowed[0]
            values[name] = _checked(name, value, wanted)
    return structs.replace(record, **values)


def _checked(name: str, value: Any, wanted: Any) -> object:
    if wanted is int:
        return _price(value) if name in _PRICE_FIELDS else _whole_number(name, value)
    if get_origin(wanted) is Literal:
        if not (isinstance(value, str) and value in get_args(wanted)):
            raise InputError(f"a {name} is {' or '.join(get_args(wanted))}, not {shown(value)}")
        return value
    if not isinstance(value, get_origin(wanted) or wanted):
        raise InputError(f"the {name} cannot be {shown(value)}", f"It takes a {wanted.__name__}.")
    if name == "member" and member_name(value) != value:
        raise InputError(f"{quoted(value)} is not a member", "A member's name is in upper case.")
    if name == "id" and not value:
        return None  # the exchange makes one up
    if name == "legs":
        return tuple(map(_with_checked_fields, value))
    return _SPELLING_OF[name](value) if name in _SPELLING_OF else value


def as_integer(value: Any) -> int | None:
    """The value as an int, if it is exactly one. `10.0` is, as are numpy's integers; `True` is not."""
    if isinstance(value, bool | str | bytes):
        return None
    try:
        return operator.index(value)
    except TypeError:
        pass
    try:
        return int(value) if value == int(value) else None
    except (TypeError, ValueError, ArithmeticError):
        return None


def _whole_number(name: str, value: object) -> int:
    what = "a size" if name in _SIZE_FIELDS else name
    number = as_integer(value)
    if number is None:
        raise InputError(f"{what} must be a whole number, not {shown(value)}")
    if abs(number) >= SIZES_BELOW:
        raise InputError(f"{what} has at most {MAX_DIGITS} digits")
    return number


def _price(value: object) -> int:
    price = as_integer(value)
    # A float such as 10.0 is whole, but only one that comes to whole cents can have been meant in price units.
    if price is None or (isinstance(value, float) and price % PENNY):
        raise InputError(
            f"a price is an integer count of ten-thousandths of a dollar, not {shown(value)}",
            'Make one with parse_price, as in parse_price("10.05").',
        )
    if abs(price) >= PRICES_BELOW:
        raise InputError(f"a price has at most {MAX_DIGITS} digits before the point")
    return price


def shown(value: object) -> str:
    """A caller's value, as an error's message names it."""
    if isinstance(value, str):
        return f"the text {quoted(value)}"
    if isinstance(value, int) and abs(value) >= PRICES_BELOW:
        return "a huge number"
    return quoted(repr(value)).strip("'")
