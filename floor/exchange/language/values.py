"""Reading and writing the values that a rule's commands and flags take, and the flags themselves."""

from collections.abc import Mapping
from datetime import date
from functools import cache
from typing import Any, Final

from floor.basics.errors import InputError, unknown
from floor.basics.flags import Flag, FlagValue
from floor.basics.settings import COUNT, DURATION, PRICE, SWITCH, Kind
from floor.basics.times import parse_date
from floor.exchange.language.words import member_name, one_of, order_id, series_text, switch

_KINDS: Final[dict[str, Kind[Any]]] = {
    "SERIES": Kind(series_text, str),
    "SYMBOL": Kind(series_text, str),
    "ID": Kind(order_id, str),
    "MEMBER": Kind(member_name, str),
    "QTY": COUNT,
    "PRICE": PRICE,
    "DURATION": DURATION,
    "DATE": Kind(parse_date, date.isoformat),
    "on|off": Kind(switch, SWITCH.write, SWITCH.words),
}


@cache
def kind_of(placeholder: str, what: str = "choice") -> Kind[Any]:
    """How to read and write what stands for a placeholder. An error calls a wrong choice `what`."""
    if placeholder.endswith("|-"):
        return _or_none(kind_of(placeholder.removesuffix("|-"), what))
    if placeholder in _KINDS:
        return _KINDS[placeholder]
    if not placeholder.islower():
        raise TypeError(f"{placeholder} is not one of the placeholders: {', '.join(_KINDS)}")
    choices = tuple(placeholder.split("|"))
    return Kind(lambda word: one_of(word, choices, what), str, choices)


def _or_none(kind: Kind[Any]) -> Kind[Any]:
    def read(word: str) -> Any:
        return None if word == "-" else kind.read(word)

    def write(value: Any) -> str:
        return "-" if value is None else kind.write(value)

    return Kind(read, write, (*kind.words, "-"))


def read_flags(words: list[str], allowed: Mapping[str, Flag]) -> dict[str, FlagValue]:
    """Read each word as one of the allowed flags, and return their values by name."""
    found: dict[str, FlagValue] = {}
    for word in words:
        name, equals, text = word.partition("=")
        flag = allowed.get(name)
        if flag is None:
            if equals:
                raise unknown("option", name, [one.name for one in allowed.values() if one.value])
            raise unknown("flag", name, [one.name for one in allowed.values() if one.stands_alone])
        if flag.value and name in found:
            raise InputError(f"{name} is given twice", "Give it once.")
        if equals and not flag.value:
            raise InputError(f"{name} takes no value", f"Write just {name}.")
        if text:
            found[name] = kind_of(flag.value, f"{name} value").read(text)
        elif flag.stands_alone and not equals:
            found[name] = True
        else:
            raise InputError(f"{name} needs a value", f"Write {name}=VALUE, with no spaces.")
    return found


def take_flags(words: list[str], allowed: Mapping[str, Flag]) -> tuple[list[str], dict[str, FlagValue]]:
    """The words before the flags that end a line, and those flags."""
    end = len(words)
    while end and (words[end - 1] in allowed or "=" in words[end - 1]):
        end -= 1
    return words[:end], read_flags(words[end:], allowed)


def flag_word(flag: Flag, value: FlagValue) -> str:
    if value is True and flag.stands_alone:
        return flag.name
    return f"{flag.name}={kind_of(flag.value).write(value)}"
