"""The rule reference, for `floor rules` and the manual, made from the rules themselves."""

from collections.abc import Iterator
from typing import Any

from floor.basics.clauses import CLAUSES, Clause
from floor.basics.commands import Venue
from floor.basics.editions import EDITIONS, RestatedClause, clause_in_force
from floor.basics.errors import unknown
from floor.basics.settings import SETTINGS, WHOSE, Setting, Settings
from floor.basics.syntax import Syntax
from floor.exchange.engine.clearing_clauses import CLEARING_COMMANDS
from floor.exchange.engine.rule import RULES, Rule, edition_of
from floor.exchange.language.explanations import rule_sections
from floor.exchange.language.records import FIELDS
from floor.exchange.venues.loader import BUILT_IN, load_venue


def clauses() -> list[Clause]:
    """Every clause: first those that all venues share, then the rest rule by rule."""

    def place(clause: Clause) -> tuple[bool, str, int, str]:
        rule = rule_of(clause)
        within = RULES[rule].clauses.index(clause) if rule else 0
        return len(venues_with(clause)) < len(BUILT_IN), rule or "", within, clause.id

    return sorted(CLAUSES.values(), key=place)


def rule_of(clause: Clause) -> str | None:
    """The name by which a venue file takes this clause, unless it is the engine's own."""
    return next((name for name, rule in RULES.items() if CLAUSES[clause.id] in rule.clauses), None)


def venues_with(clause: Clause) -> list[str]:
    rule = rule_of(clause)
    return [name for name in BUILT_IN if rule is None or rule in load_venue(name).rules]


def as_worded_on(venue: Venue, found: list[Clause]) -> list[Clause]:
    settings = Settings(edition=edition_of(venue))
    return [clause_in_force(clause.id, settings) for clause in found]


def look_up(word: str) -> list[Clause]:
    """The clauses under a rule id, a rule's name in venue files, a setting, a venue, or the start of an id."""
    word = word.lower()
    if word in BUILT_IN and word not in (*CLAUSES, *RULES):
        return as_worded_on(load_venue(word), [clause for clause in clauses() if word in venues_with(clause)])
    tests = (
        lambda clause: clause.id.lower() == word,
        lambda clause: (rule_of(clause) or "").lower() == word,
        lambda clause: any(setting.name == word for setting in clause.settings),
        lambda clause: word in clause.id.lower(),
    )
    for test in tests:
        if found := list(filter(test, clauses())):
            return found
    raise unknown("rule or setting", word, [*CLAUSES, *RULES, *SETTINGS])


def setting_line(setting: Setting[Any]) -> str:
    return f"{setting.name} {setting.kind.write(setting.default)} ({WHOSE[setting.origin]}): {setting.meaning}"


def entry(clause: Clause) -> Iterator[tuple[str, list[str]]]:
    """Headings and paragraphs on one clause."""
    yield from rule_sections(clause)
    if clause.settings:
        yield "Settings", list(map(setting_line, clause.settings))
    venues, rule = venues_with(clause), rule_of(clause)
    yield from (_command(syntax) for syntax in CLEARING_COMMANDS if syntax.under == clause.id)
    if rule:
        yield from _declarations(RULES[rule], clause)
    if isinstance(clause, RestatedClause):
        return  # the other venues have it in other words
    yield from _restatements(clause)
    where = "Every venue." if len(venues) == len(BUILT_IN) else f"{', '.join(venues)}."
    yield "Venues", [f"{where} In a venue file it is {rule}." if rule else where]


def _restatements(clause: Clause) -> Iterator[tuple[str, list[str]]]:
    for edition in EDITIONS.values():
        if restated := edition.clause(clause.id):
            source = f"{restated.source}." if restated.source else "A house rule."
            house = f"House choices: {restated.house}" if restated.house else ""
            paragraphs = [source, restated.says, house, *map(setting_line, restated.settings)]
            yield f"On {edition.name}", list(filter(None, paragraphs))


def _command(syntax: Syntax) -> tuple[str, list[str]]:
    sender = " or ".join(syntax.roles) if syntax.by_member else "floor official"
    return "Command", [f"{syntax.usage} ({sender}): {syntax.does}"]


def _declarations(rule: type[Rule], clause: Clause) -> Iterator[tuple[str, list[str]]]:
    """The commands, flags, events and timers of a rule that are listed under this one of its clauses."""
    first = rule.clauses[0].id
    for syntax in rule.commands:
        if (syntax.under or first) == clause.id:
            yield _command(syntax)
    for flag in rule.flags:
        if (flag.under or first) == clause.id:
            yield "Flag", [f"{flag.usage} ({' or '.join(flag.on)}): {flag.means}"]
    if clause.id != first:
        return
    for event in rule.events:
        fields = ", ".join(name for name in FIELDS[event.kind] if name not in ("at", "rule"))
        summary = (event.__doc__ or "").partition("\n")[0]
        yield "Event", [f"{event.kind} ({fields}): {summary}"]
    for timer in rule.timers:
        yield "Timer", [f"{timer.name}: {timer.means}"]
