"""Parsing the commands that no member sends: set-up, the floor official, and the world outside."""

import re
from pathlib import Path
from typing import Final

from msgspec import structs

from floor.basics import commands as c
from floor.basics.errors import InputError, quoted
from floor.basics.orders import AutoEx
from floor.basics.prices import Price, parse_price
from floor.basics.roles import ROLES
from floor.basics.series import Series, parse_series
from floor.basics.settings import SETTINGS, setting_named
from floor.basics.times import parse_date, parse_duration, parse_time
from floor.exchange.language.grammar import RESERVED, misshapen
from floor.exchange.language.member_commands import series_or_focus
from floor.exchange.language.words import MOST_WORDS_IN_A_SERIES, member_name, one_of, options, spaced, switch
from floor.exchange.venues.loader import build_venue, load_venue, read_trades, rule_named

# The word that holds an option's right is its last: 50C, CALL or 041015C00050000, but not SEP.
_HOLDS_THE_RIGHT = re.compile(r"(?:^|[0-9.])(?:CALLS?|PUTS?|C|P)(?![A-Z])", re.IGNORECASE)
_AUTO_EX: Final[tuple[AutoEx, ...]] = ("on", "off", "pause")


def parse_official_command(keyword: str, words: list[str], focus: str | None) -> c.Command:
    match keyword, words:
        case "date", [date]:
            return c.SetDate(parse_date(date))
        case "set", [name, _, *_]:
            setting = setting_named(name)
            return c.Set(setting.name, setting.read(" ".join(words[1:])))
        case "list", [_, *_]:
            return c.ListSeries(_series_list(words))
        case "member", [name, role, *rest]:
            if name.lower() in RESERVED:
                raise InputError(f"{quoted(name)} is a word of the language", "Choose another name for the member.")
            affiliate = options(rest, ("affiliate",)).get("affiliate")
            return c.Join(member_name(name), one_of(role, ROLES, "role"), affiliate and member_name(affiliate))
        case "rotation" | "open" | "halt" | "close" as signal, []:
            return c.Bell(signal)
        case "fast", [state]:
            return c.Fast(switch(state))
        case "auto-ex", [mode]:
            return c.SwitchAutoEx(one_of(mode, _AUTO_EX, "switch"))
        case "wait", [_] | [_, _]:
            return c.Wait(parse_duration(" ".join(words)))
        case "at", [time]:
            return c.WaitUntil(parse_time(time))
    match keyword, spaced(words):
        case "underlying", [symbol, bid, "/", ask]:
            return c.Underlying(parse_series(symbol).root, _side(bid), _side(ask))
        case "away", [*series, bid, "/", ask]:
            return c.Away(series_or_focus(series, focus, keyword), _side(bid), _side(ask))
    raise misshapen(keyword)


def parse_venue(words: list[str], text: str | None, folder: Path) -> c.Venue:
    """A venue by name or file; or, as a journal writes it, spelt out with its rules and settings."""
    if bool(words) == (text is not None):
        raise misshapen("venue")
    if not any("=" in word for word in words[1:]):
        # A file's [day] sets up only a live day, and a journal's line could not hold it.
        return structs.replace(load_venue(text or " ".join(words), folder), day=None)
    values = options(words[1:], ("trades", "rules", *SETTINGS))
    trades = read_trades(values.pop("trades", "anything"))
    rules = [rule_named(name) for name in values.pop("rules", "").split(",") if name]
    settings = {name: SETTINGS[name].read(value.replace("/", " ")) for name, value in values.items()}
    return build_venue(words[0], trades, rules, settings)


def _side(word: str) -> Price | None:
    return None if word == "-" else parse_price(word)


def _series_list(words: list[str]) -> tuple[Series, ...]:
    """Read series that follow one another, each of which may take several words."""
    found, start = [], 0
    while start < len(words):
        series, length = _next_series(words[start : start + MOST_WORDS_IN_A_SERIES])
        found.append(series)
        start += length
    return tuple(found)


def _next_series(words: list[str]) -> tuple[Series, int]:
    first = parse_series(words[0].rstrip(","))
    is_bloomberg = len(words) > 2 and words[1].upper() == "US" and "/" in words[2]
    if first.right or len(words) == 1 or not (words[1][0].isdigit() or is_bloomberg):
        return first, 1
    length = 2  # with no right among the words, the error quotes this many
    for count, word in enumerate(words[1:], 2):
        if _HOLDS_THE_RIGHT.search(word):
            length = count
            break
    if length < len(words) and words[length].rstrip(",").upper() in ("EQUITY", "INDEX"):  # as Bloomberg ends one
        length += 1
    return parse_series(" ".join(words[:length]).rstrip(",")), length
