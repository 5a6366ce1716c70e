"""Every command, flag and event that is declared can be written and read back. The registries drive these tests."""

from datetime import date
from itertools import product

import pytest

from floor.basics import commands as c
from floor.basics import events
from floor.basics.flags import FLAGS
from floor.basics.orders import NO_TERMS, Leg
from floor.exchange.engine.rule import RULE_COMMANDS, RULES
from floor.exchange.language import rulebook
from floor.exchange.language.grammar import USAGE
from floor.exchange.language.parser import parse_line
from floor.exchange.language.printer import to_line
from floor.exchange.language.rule_commands import field_of, slots_of
from tests.language.lines import CALL, LINES

SAMPLES = {
    "SERIES": [CALL, "OCT 50C"],
    "SYMBOL": ["XYZ"],
    "ID": ["c1"],
    "MEMBER": ["B"],
    "QTY": [1, 250],
    "PRICE": [11_000, 3_750],
    "DURATION": [250],
    "DATE": [date(2004, 10, 6)],
    "on|off": [True, False],
    "-": [None],
}


def samples(placeholder):
    if placeholder in SAMPLES:
        return SAMPLES[placeholder]
    return [value for word in placeholder.split("|") for value in SAMPLES.get(word, [word])]


def flag_samples(flag):
    return ([True] if flag.stands_alone else []) + (samples(flag.value) if flag.value else [])


def examples(syntax):
    """The command with every mix of its sample values, and with each optional part there or not."""
    absent = object()
    choices = {"member": ["A"]} if syntax.by_member else {}
    for slot in slots_of(syntax):
        choices[slot.field] = samples(slot.placeholder) + [absent] * slot.optional
    for option in syntax.options:
        choices[field_of(option)] = [*flag_samples(option), absent]
    for values in product(*choices.values()):
        fields = zip(choices, values, strict=True)
        yield syntax.command(**{field: value for field, value in fields if value is not absent})


@pytest.mark.parametrize("keyword", RULE_COMMANDS)
def test_a_rules_command_reads_back(keyword):
    assert USAGE[keyword] == RULE_COMMANDS[keyword].usage
    for command in examples(RULE_COMMANDS[keyword]):
        assert parse_line(to_line(command)) == command


@pytest.mark.parametrize("name", FLAGS)
def test_a_flag_reads_back(name):
    flag, legs = FLAGS[name], (Leg("buy", 1, "50C"), Leg("sell", 1, "55C"))
    for value, on in product(flag_samples(flag), flag.on):
        terms = NO_TERMS.with_flag(flag, value)
        assert terms.flags() == {name: value}
        commands = {
            "order": [c.NewOrder("A", "buy", 1, CALL, price, "c1", terms) for price in (None, 11_000)],
            "complex order": [c.NewComplex("A", legs, -500, None, terms)],
            "quote": [c.Quote("A", CALL, 10_000, 5, *ask, terms) for ask in ((None, 0), (12_000, 5))],
        }
        for command in commands[on]:
            assert parse_line(to_line(command)) == command


def concrete(base):
    for kind in base.__subclasses__():
        yield from concrete(kind) if kind.__subclasses__() else [kind]


def test_no_class_of_command_is_left_out():
    tried = {type(parse_line(line)) for line in LINES} | {syntax.command for syntax in RULE_COMMANDS.values()}
    assert set(concrete(c.Command)) <= tried


def test_every_event_is_the_vocabularys_or_is_declared_by_a_rule():
    elsewhere = {event for event in events.KINDS.values() if event.__module__ != events.__name__}
    read_by_reports = {events.ClockStopped}
    assert elsewhere | read_by_reports == {event for rule in RULES.values() for event in rule.events}


@pytest.mark.parametrize("name", RULES)
def test_the_reference_lists_all_that_a_rule_declares(name):
    rule = RULES[name]
    headings = [heading for clause in rule.clauses for heading, _ in rulebook.entry(clause)]
    declared = {"Command": rule.commands, "Flag": rule.flags, "Event": rule.events, "Timer": rule.timers}
    for heading, things in declared.items():
        assert headings.count(heading) == len(things)
