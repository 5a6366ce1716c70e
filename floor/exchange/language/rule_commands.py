"""Parsing and printing the commands that rules declare, from nothing but their `Syntax`."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any, Final, NamedTuple

from floor.basics.commands import Command
from floor.basics.flags import Flag
from floor.basics.syntax import Syntax
from floor.exchange.engine.rule import RULE_COMMANDS
from floor.exchange.language.grammar import misshapen
from floor.exchange.language.values import flag_word, kind_of, take_flags
from floor.exchange.language.words import MOST_WORDS_IN_A_SERIES, spaced

SYNTAX_OF: Final = {syntax.command: syntax for syntax in RULE_COMMANDS.values()}

_SLOT = re.compile(r"\[[^]]+\]|@ \S+|\S+")


class CommandSlot(NamedTuple):
    """One place in a command's shape, and the field that it fills."""

    field: str
    placeholder: str
    optional: bool
    after_at: bool

    @property
    def is_series(self) -> bool:
        return self.placeholder in ("SERIES", "SYMBOL")


@cache
def slots_of(syntax: Syntax) -> tuple[CommandSlot, ...]:
    written = _SLOT.findall(syntax.shape)[1:]
    not_slots = {"member", *map(field_of, syntax.options)}
    fields = [field for field in syntax.command.__struct_fields__ if field not in not_slots]
    slots = []
    for field, text in zip(fields, written, strict=True):
        inner = text.strip("[]")
        slots.append(CommandSlot(field, inner.removeprefix("@ "), optional=inner != text, after_at=inner[0] == "@"))
    return tuple(slots)


def field_of(option: Flag) -> str:
    return option.name.replace("-", "_")


def parse_rule_command(syntax: Syntax, member: str | None, words: list[str], focus: str | None) -> Command:
    """Parse the `words` after a rule's keyword. `focus` is the series to use where the line names none."""
    options = {option.name: option for option in syntax.options}
    words, given = take_flags(spaced(words), options)
    fields: dict[str, Any] = {field_of(options[name]): value for name, value in given.items()}
    slots = slots_of(syntax)
    texts = _share_out(slots, words)
    if texts is None:
        raise misshapen(syntax.keyword)
    for slot, text in zip(slots, texts, strict=True):
        if text:
            fields[slot.field] = kind_of(slot.placeholder).read(text)
        elif not slot.optional:
            if focus is None:
                raise misshapen(syntax.keyword, "the series is missing")
            fields[slot.field] = focus
    if syntax.by_member:
        fields["member"] = member
    return syntax.command(**fields)


def _share_out(slots: Sequence[CommandSlot], words: list[str]) -> list[str] | None:
    """The text of each slot, empty where it is left out; or None if the words do not fit the shape."""
    if not slots:
        return None if words else []
    slot = slots[0]
    for count in _word_counts(slot, words):
        rest = _share_out(slots[1:], words[count:])
        if rest is not None:
            start = 1 if slot.after_at else 0
            return [" ".join(words[start:count]), *rest]
    return None


def _word_counts(slot: CommandSlot, words: list[str]) -> list[int]:
    """How many of the first words a slot could take, most first."""
    if slot.after_at:
        counts = [2] if len(words) >= 2 and words[0] in ("@", "at") else []
    else:
        before_at = words.index("@") if "@" in words else len(words)
        most = MOST_WORDS_IN_A_SERIES if slot.is_series else 1
        counts = list(range(min(most, before_at), 0, -1))
    if slot.optional or slot.is_series:
        counts.append(0)
    return counts


def rule_command_words(command: Command) -> str:
    """The command as it is written, without its member."""
    syntax = SYNTAX_OF[type(command)]
    words = [syntax.keyword]
    for slot in slots_of(syntax):
        value = getattr(command, slot.field)
        if value is None and slot.optional:
            continue
        if slot.after_at:
            words.append("@")
        words.append(kind_of(slot.placeholder).write(value))
    for option in syntax.options:
        value = getattr(command, field_of(option))
        if value is not None and value is not False:
            words.append(flag_word(option, value))
    return " ".join(words)
