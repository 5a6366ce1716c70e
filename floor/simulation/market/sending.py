"""What a program's `send` does alike on a local floor and on a hosted one."""

import re
from collections.abc import Collection
from hashlib import sha256
from typing import Any, Final

from msgspec import structs

from floor.basics.commands import Command
from floor.basics.errors import InputError, as_sentence
from floor.basics.events import Event, Rejected
from floor.basics.times import time_of_day
from floor.exchange.engine.refusals import refuse
from floor.exchange.language.parser import parse_line
from floor.exchange.language.records import FIELDS
from floor.exchange.language.statements import SetAdvice, Statement
from floor.exchange.language.words import LONGEST_ID, order_id
from floor.simulation.market.field_checks import shown
from floor.simulation.market.rights import can_be_typed

ORDER_FIELDS: Final = ("order", "buy", "sell")
"""The fields of events that hold an order's id."""
_NEEDS_ESCAPING: Final = re.compile(r"^[.:-]|[^a-z0-9_.:-]")
_HASH_DIGITS: Final = 16
_BELONGS_ELSEWHERE: Final = {
    True: "Tasks, expectations and marks belong in a script.",
    False: "Narration, tasks and expectations belong in a script, and a seat's own lines need a LiveFloor.",
}


class CallersIds:
    """Lets a program give its orders any id at all, such as `7` or `bid@1.05`, and gives the same ids back.

    The floor, its screens and its journal see each one as a word of the language: `7` and `bid%401.05`.
    """

    def __init__(self) -> None:
        self._by_word: dict[str, object] = {}
        """The ids that had to be spelt another way."""

    def as_words(self, command: Statement) -> Statement:
        """The command as the floor can take it."""
        field = "id" if hasattr(command, "id") else "order"
        given = getattr(command, field, None)
        if given is None or given == "":
            return command
        # Most ids are only letters and digits, and the full check would slow every order.
        if isinstance(given, str) and len(given) <= LONGEST_ID and (given.isalnum() or _is_a_word(given)):
            self._by_word.pop(given, None)
            return command
        if not isinstance(command, Command):  # it was typed, so its id is already a word
            return command
        word = _escaped(str(given))
        self._by_word[word] = given
        return structs.replace(command, **{field: word})

    def as_given(self, events: list[Event]) -> list[Event]:
        return list(map(self._with_given_ids, events)) if self._by_word else events

    def id_as_given(self, word: str) -> Any:
        return self._by_word.get(word, word)

    def _with_given_ids(self, event: Event) -> Event:
        words = {field: getattr(event, field, None) for field in ORDER_FIELDS}
        given = {field: self._by_word[word] for field, word in words.items() if word in self._by_word}
        return structs.replace(event, **given) if given else event


def _is_a_word(text: str) -> bool:
    try:
        order_id(text)
    except InputError:
        return False
    return "%" not in text


def _escaped(text: str) -> str:
    """Text escaped as in a URL, with capitals too. If that is too long, it is cut and ends in its hash."""
    word = _NEEDS_ESCAPING.sub(lambda found: "%" + found[0].encode(errors="surrogatepass").hex("%"), text)
    if len(word) <= LONGEST_ID:
        return word
    return word[: LONGEST_ID - _HASH_DIGITS] + sha256(word.encode()).hexdigest()[:_HASH_DIGITS]


def statements_in(text: str, seat: str | None, members: Collection[str] = ()) -> list[Statement]:
    """What some lines of text say. All are read before any is sent, so a fault in one stops them all.

    A caller who has a seat may send whatever can be typed in one. Without a seat, they may send only commands.
    """
    statements = []
    for number, line in enumerate(text.splitlines(), 1):
        try:
            statement = parse_line(line, seat=seat, members=members)
            if statement is None:
                continue
            if not (_is_for_a_seat(statement) if seat else isinstance(statement, Command)):
                raise InputError("this line is not a command", _BELONGS_ELSEWHERE[seat is not None])
            statements.append(statement)
        except InputError as error:
            raise error.within("text", number) from None
    return statements


def _is_for_a_seat(statement: Statement) -> bool:
    return can_be_typed(statement) or isinstance(statement, SetAdvice)  # which the seat itself carries out


def series_named(value: object) -> str:
    """The text by which a caller names a series."""
    if not isinstance(value, str):
        raise InputError(f"a series is named in text, not by {shown(value)}", 'For example: "OCT 50C".')
    return value


def at_times_of_day(event: Event) -> Event:
    """An event with times of day. Inside Floor, times count from the midnight before the first of several days."""
    times = {name: getattr(event, name) for name, kind in FIELDS[event.kind].items() if kind == "time"}
    return structs.replace(event, **{name: time_of_day(time) for name, time in times.items() if time is not None})


def rejection(command: Statement, error: InputError, now: int) -> Rejected:
    why = refuse("{cause}", cause=as_sentence(str(error))).why
    member = getattr(command, "member", None)
    return Rejected(now, why.sentence, member if isinstance(member, str) else None, rule=why.rule, why=why)
