"""One line of the language, as a command or a directive."""

import re
from collections.abc import Callable, Container
from pathlib import Path
from typing import TypeVar

from floor.basics.commands import Cancel, Command, NewOrder
from floor.basics.errors import InputError, nearest, quoted, unknown
from floor.basics.prices import parse_price
from floor.exchange.engine.rule import RULE_COMMANDS
from floor.exchange.language.directives import DIGEST_DIGITS, parse_directive
from floor.exchange.language.grammar import JOURNALS, OFFICIAL, RESERVED, SCRIPTING, SET_UP, USAGE, VERBS
from floor.exchange.language.member_commands import parse_member_command
from floor.exchange.language.official_commands import parse_official_command, parse_venue
from floor.exchange.language.rule_commands import parse_rule_command
from floor.exchange.language.statements import Digest, Statement
from floor.exchange.language.words import member_name, series_text, split_line

# Long files are nearly all plain orders and cancels, as the printer writes them. Those take a short cut.
_MEMBER_AND_VERB = r"([A-Z][A-Z0-9]{0,39}) (?:(buy|sell) ([0-9]{1,9}) ([A-Z][A-Z0-9.]*) @ ([0-9.]+)"
_PLAIN_LINE = re.compile(_MEMBER_AND_VERB + r"(?: id=([a-z0-9]{1,40}))?|cancel ([a-z0-9]{1,40}))")
_RESERVED_IN_CAPITALS = frozenset(word.upper() for word in RESERVED)

Parsed = TypeVar("Parsed")


def parse_line(
    line: str,
    *,
    seat: str | None = None,
    focus: str | None = None,
    members: Container[str] = (),
    folder: Path = Path(),
) -> Statement | None:
    """What a line says, or None if it is blank or a comment.

    At the keyboard `seat` and `focus` are the member and the series to use where the line leaves them out.
    `members` settles whether `pim buy …` begins with a member's name. A venue file is looked for in `folder`.
    """
    if focus is None and (plain := _PLAIN_LINE.fullmatch(line)):
        member, side, qty, series, price, order, cancelled = plain.groups()
        if member not in _RESERVED_IN_CAPITALS:
            if cancelled:
                return Cancel(member, cancelled)
            return NewOrder(member, side, int(qty), series_text(series), parse_price(price), order)  # type: ignore[arg-type]

    if line.startswith("digest ") and DIGEST_DIGITS.fullmatch(line, len("digest ")):  # a journal has many
        return Digest(line.removeprefix("digest "))

    words, text = split_line(line)
    if not words:
        if text is not None:
            raise InputError("quoted text cannot stand alone", 'Narration is written: say "TEXT"')
        return None
    keyword = words[0].lower()
    if keyword == "venue":
        return parse_venue(words[1:], text, folder)

    def by_keyword() -> Statement:
        if keyword in SCRIPTING or keyword in JOURNALS:
            return parse_directive(keyword, words[1:], text, lambda inner: _command(inner, seat, focus, members))
        return _without_text(_keyword_command(words, seat, focus), text)

    def by_member() -> Statement:
        return _without_text(_named_command(words, focus), text)

    return _choose_reading(words, seat, members, by_keyword, by_member)


def _without_text(command: Command, text: str | None) -> Command:
    if text is not None:
        raise InputError("a command takes no quoted text", "A comment begins with #.")
    return command


def _choose_reading(
    words: list[str],
    seat: str | None,
    members: Container[str],
    by_keyword: Callable[[], Parsed],
    by_member: Callable[[], Parsed],
) -> Parsed:
    """Parse a line as beginning with a keyword, or else with a member and a verb.

    Where it could be either and the verb is a rule's, the keyword is tried first. So `crowd busy` sets the crowd,
    `CROWD busy on` is a member's, and a rule that brings a new verb changes the meaning of no line.
    """
    first = words[0].lower()
    second = words[1].lower() if len(words) > 1 else ""
    if first in RESERVED or second not in VERBS:
        return by_keyword()
    if seat and first.upper() not in members and _is_the_seats_own_command(words, seat):
        return by_keyword()
    if first in USAGE and second in RULE_COMMANDS:
        return _first_that_parses(by_keyword, by_member)
    if first in RULE_COMMANDS:  # as in `dividend BUY …`, for a stock that is named like a verb
        return _first_that_parses(by_member, by_keyword)
    return by_member()


def _first_that_parses(likelier: Callable[[], Parsed], other: Callable[[], Parsed]) -> Parsed:
    try:
        return likelier()
    except InputError as error:
        try:
            return other()
        except InputError:
            raise error from None


def _is_the_seats_own_command(words: list[str], seat: str) -> bool:
    """Whether a line such as `pim buy …` is a rule's command. `PIM buy …`, as a journal has it, is a member's order."""
    syntax = RULE_COMMANDS.get(words[0].lower())
    if syntax is None or not syntax.by_member or words[0].upper() == seat:
        return False
    first_slot = syntax.shape.split()[1:2]
    takes_that_word = any(words[1].lower() in slot.split("|") for slot in first_slot)
    as_in_a_journal = words[0].isupper() and words[1].islower()
    return takes_that_word and not as_in_a_journal


def _command(words: list[str], seat: str | None, focus: str | None, members: Container[str]) -> Command:
    """The command inside a `solution` or an `instruct` line."""
    return _choose_reading(
        words, seat, members, lambda: _keyword_command(words, seat, focus), lambda: _named_command(words, focus)
    )


def _named_command(words: list[str], focus: str | None) -> Command:
    return _member_command(member_name(words[0]), words[1].lower(), words[2:], focus)


def _keyword_command(words: list[str], seat: str | None, focus: str | None) -> Command:
    keyword = words[0].lower()
    if keyword in VERBS:
        if seat is None:
            raise InputError(f"nobody is named to {keyword}", f"Begin with the member: MEMBER {VERBS[keyword]}")
        return _member_command(seat, keyword, words[1:], focus)
    if keyword in RULE_COMMANDS:
        return parse_rule_command(RULE_COMMANDS[keyword], None, words[1:], focus)
    if keyword in SET_UP or keyword in OFFICIAL:
        return parse_official_command(keyword, words[1:], focus)
    raise _not_understood(words)


def _member_command(member: str, verb: str, words: list[str], focus: str | None) -> Command:
    if verb in RULE_COMMANDS:
        return parse_rule_command(RULE_COMMANDS[verb], member, words, focus)
    return parse_member_command(member, verb, words, focus)


def _not_understood(words: list[str]) -> InputError:
    """Either the first word is a mistyped keyword, or it is a member and the second is a mistyped verb."""
    keywords = [keyword for keyword in USAGE if keyword not in JOURNALS]
    verb_follows = len(words) > 1 and nearest(words[1], VERBS, cutoff=0.6)
    if verb_follows and not nearest(words[0], keywords, cutoff=0.75):
        return unknown("action", words[1], VERBS)
    if nearest(words[0], keywords, cutoff=0.6):
        return unknown("command", words[0], keywords)
    if len(words) > 1 and words[1].isalpha():
        return unknown("action", words[1], VERBS)
    return InputError(f"unknown command {quoted(words[0])}", f"An order is written: ACME {VERBS['buy']}")
