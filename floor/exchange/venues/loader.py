"""Reading a venue file, built in or a trainer's own."""

import os
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, Final, get_args

from msgspec import ValidationError, convert, structs

from floor.basics.commands import BuiltInDay, DaySetting, Trades, Venue
from floor.basics.errors import InputError, printable, quoted, unknown
from floor.basics.files.access import check_file_access
from floor.basics.files.toml import Document
from floor.basics.settings import AMOUNTS, SETTINGS, SWITCH, Setting, Settings, Value, setting_named
from floor.exchange.engine.rule import RULES, Matcher, edition_of

DEFAULT_VENUE: Final = "composite"
BUILT_IN: Final = ("composite", "amex", "ise", "ise-2024", "phlx", "nasdaq", "amex-etf", "plain")
_FOLDER: Final = Path(__file__).parent
_KEYS: Final = ("about", "extends", "trades", "rules", "add", "remove", "settings", "day")


def load_venue(name: str, folder: Path = Path()) -> Venue:
    """A built-in venue by name, or a `.toml` file, which is looked for in `folder` first."""
    if name.lower() in BUILT_IN:
        return _built_in(name.lower())
    check_file_access()
    if not name.lower().endswith(".toml"):
        if os.path.exists(folder / f"{name}.toml"):
            raise unknown("venue", name, [f"{name}.toml"])
        error = unknown("venue", name, BUILT_IN)
        raise InputError(error.cause, f"{error.suggestion} A venue of your own is a .toml file.")
    beside = folder / name
    return venue_from(Document.read(beside if os.path.exists(beside) else name))


@cache
def _built_in(name: str) -> Venue:
    return structs.replace(_as_written(name), day=None)


@cache
def _as_written(name: str) -> Venue:
    return venue_from(Document.read(_FOLDER / f"{name}.toml"))


def day_of(venue: Venue) -> BuiltInDay:
    """How a live day is set up on a venue. What its own file leaves out comes from the built-in venues' files.

    The calendar is that of the built-in venue of the same year, and each setting goes wherever its rule does.
    """
    own, built_in = venue.day or BuiltInDay(), [_as_written(name) for name in BUILT_IN]
    same_year = (other.day for other in built_in if edition_of(other) == edition_of(venue))
    calendar = next(day for day in (own, *same_year, *(other.day for other in built_in)) if day and day.date)
    changes = {change.setting: change for change in (*built_in_changes(), *own.settings)}
    return structs.replace(calendar, settings=tuple(one for one in changes.values() if one.rule in venue.rules))


def built_in_changes() -> list[DaySetting]:
    """Every setting that the `[day]` of some built-in venue changes."""
    return [change for name in BUILT_IN if (day := _as_written(name).day) for change in day.settings]


def about(name: str) -> str:
    """The one-line description of a built-in venue."""
    return Document.read(_FOLDER / f"{name}.toml").get("about", str, "")


def venue_from(document: Document) -> Venue:
    if stray := next((key for key in document.table if key in SETTINGS), None):
        raise document.at(stray, InputError(f"{quoted(stray)} is a setting", "Put it under a [settings] line."))
    document.allow_only(_KEYS)
    document.get("about", str, "")
    base = Venue("", "anything", ())
    if parent := document.get("extends", str, ""):
        if parent.lower() not in BUILT_IN:
            raise document.at("extends", _under("extends", unknown("built-in venue", parent, BUILT_IN)))
        base = _built_in(parent.lower())
    try:
        trades = read_trades(document.get("trades", str, base.trades))
    except InputError as error:
        raise document.at("trades", _under("trades", error)) from None
    settings = dict(base.settings) | _settings(document)
    if fault := Settings(settings).first_fault():
        raise document.at(fault.setting, InputError(fault.message, "Choose a value in range."))
    rules = _rules(document, base.rules)
    try:
        venue = build_venue(Path(document.file).stem, trades, rules, settings)
    except InputError as error:
        key = next((key for key in ("remove", "add", "rules") if key in document.table), "")
        raise document.at(key, error) from None
    return structs.replace(venue, day=_day(document, settings)) if "day" in document.table else venue


def _day(document: Document, settings: dict[str, Value]) -> BuiltInDay:
    try:
        day = convert(document.table["day"], BuiltInDay)
        if (day.date or day.expiries) and not (day.date and day.expiries and day.date < min(day.expiries)):
            raise InputError("it needs a date, and expiries that are after it", "Give both, or neither.")
        if not all(2000 <= expiry.year <= 2099 for expiry in day.expiries):
            raise InputError("an expiry is out of range", "A series name holds the years 2000 to 2099.")
        changes = []
        for change in day.settings:
            setting = setting_named(change.setting)
            value = setting.read(_as_text(setting, change.value))
            if fault := Settings(settings | {setting.name: value}).first_fault():
                raise InputError(fault.message, "Choose a value in range.")
            changes.append(DaySetting(rule_named(change.rule), setting.name, value, change.news, change.with_customers))
    except ValidationError as error:
        fault_in_form = InputError(f"day: {error}", "The manual's page on venues shows how to write it.")
        raise document.at("day", fault_in_form) from None
    except InputError as error:
        raise document.at("day", _under("day", error)) from None
    return BuiltInDay(day.date, tuple(sorted(set(day.expiries))), tuple(changes))


def _under(key: str, error: InputError) -> InputError:
    return error if error.file else InputError(f"{key}: {error.cause}", error.suggestion)


def read_trades(word: str) -> Trades:
    choices: tuple[Trades, ...] = get_args(Trades)
    for choice in choices:
        if choice == word.lower():
            return choice
    raise unknown("kind of thing to trade", word, choices)


def rule_named(name: str, among: Iterable[str] = RULES) -> str:
    names = {rule.lower(): rule for rule in among}
    if name.lower() not in names:
        for rule in names.values():  # an id that events carry is the likeliest thing to have been written
            if any(clause.id.lower() == name.lower() for clause in RULES[rule].clauses):
                raise unknown("rule", name, [rule])
        raise unknown("rule", name, names.values())
    return names[name.lower()]


def build_venue(name: str, trades: Trades, rules: list[str], settings: Mapping[str, Value]) -> Venue:
    """Make a venue, or raise an InputError if these rules and settings cannot work together."""
    for rule in rules:
        if rules.count(rule) > 1:
            raise InputError(f"the rule '{rule}' is there twice", "Name it once.")
        if missing := [needed for needed in RULES[rule].needs if needed not in rules]:
            raise InputError(f"the rule '{rule}' needs '{missing[0]}'", "Add that one, or leave this one out.")
    matchers = [rule for rule in RULES if issubclass(RULES[rule], Matcher)]
    if sum(rule in matchers for rule in rules) != 1:
        raise InputError("a venue needs exactly one matching rule", f"Choose one of {', '.join(matchers)}.")
    if fault := Settings(settings).first_fault():
        raise InputError(fault.message, "Choose a value in range.")
    return Venue(_as_one_word(name), trades, tuple(rules), tuple(sorted(settings.items())))


def _as_one_word(name: str) -> str:
    """A file's name as a journal's venue line can hold it."""
    harmless = printable(name).lower().replace("#", " ").replace('"', " ")
    return "-".join(harmless.split()) or "own"


def _rules(document: Document, inherited: tuple[str, ...]) -> list[str]:
    rules = [] if "rules" in document.table else list(inherited)
    for key in ("rules", "remove", "add"):
        for entry in document.words(key):
            name, _, anchor = entry.strip().partition(" after ")
            try:
                if key == "remove":
                    rules.remove(rule_named(entry, rules))
                else:
                    place = rules.index(rule_named(anchor.strip(), rules)) + 1 if anchor else len(rules)
                    rules.insert(place, rule_named(name.strip()))
            except InputError as error:
                raise document.at(entry, _under(key, error)) from None
    named = {entry.partition(" after ")[0].strip().lower() for entry in document.words("rules") + document.words("add")}
    optional = {rule for rule in rules if RULES[rule].leaves_with_its_needs and rule.lower() not in named}
    return [rule for rule in rules if rule not in optional or set(RULES[rule].needs) <= set(rules)]


def _settings(document: Document) -> dict[str, Value]:
    values = {}
    for name, value in document.get("settings", dict, {}).items():
        try:
            setting = setting_named(name)
            values[setting.name] = setting.read(_as_text(setting, value))
        except InputError as error:
            raise document.at(name, error) from None
    return values


def _as_text(setting: Setting[Any], value: object) -> str:
    """A TOML value as the language would write it."""
    if isinstance(value, bool):
        if setting.kind is SWITCH or (not value and "off" in setting.kind.words):
            return "on" if value else "off"
    elif isinstance(value, str | float) or (isinstance(value, int) and abs(value) < 10**20):
        return str(value)
    elif isinstance(value, list) and setting.kind is AMOUNTS:
        return " ".join(_as_text(setting, item) for item in value)
    example = quoted(setting.kind.write(setting.default))
    raise InputError(f"{setting.name} has the wrong type", f"It takes a value like {example}.")
