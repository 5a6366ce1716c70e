"""What a program's `send` does alike on a local floor and on a hosted one."""

import re
from collections.abc import Collection
from hashlib import sha256
from typing import Final

from msgspec import structs

from floor.basics.commands import Command
from floor.basics.errors import InputError, as_sentence
from floor.basics.events import Event, Rejected
from floor.exchange.engine.refusals import refuse
from floor.exchange.language.parser import parse_line
from floor.exchange.language.words import LONGEST_ID, order_id

ORDER_FIELDS: Final = ("order", "buy", "sell")
"""The fields of events that hold an order's id."""
_NEEDS_ESCAPING: Final = re.compile(r"^[.:-]|[^a-z0-9_.:-]")
_HASH_DIGITS: Final = 16


class CallersIds:
    """Lets a program give its orders any id at all, such as `7` or `bid@1.05`, and gives the same ids back.

    The floor, its screens and its journal see each one as a word of the language: `7` and `bid%401.05`.
    """

    def __init__(self) -> None:
        self._by_word: dict[str, object] = {}
        """The ids that had to be spelt another way."""

    def as_words(self, command: Command) -> Command:
        """The command as the floor can take it."""
        field = "id" if hasattr(command, "id") else "order"
        given = getattr(command, field, None)
        if given is None or given == "":
            return command
        # Most ids are only letters and digits, and the full check would slow every order.
        if isinstance(given, str) and len(given) <= LONGEST_ID and (given.isalnum() or _is_a_word(given)):
            self._by_word.pop(given, None)
            return command
        word = _escaped(str(given))
        self._by_word[word] = given
        return structs.replace(command, **{field: word})

    def as_given(self, events: list[Event]) -> list[Event]:
        return list(map(self._with_given_ids, events)) if self._by_word else events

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


def commands_in(text: str, seat: str | None, members: Collection[str] = ()) -> list[Command]:
    """The commands in some lines of text. All are read before any is sent, so a fault in one stops them all."""
    commands = []
    for number, line in enumerate(text.splitlines(), 1):
        try:
            statement = parse_line(line, seat=seat, members=members)
            if isinstance(statement, Command):
                commands.append(statement)
            elif statement is not None:
                raise InputError("this line is not a command", "Narration, tasks and expectations belong in a script.")
        except InputError as error:
            raise error.within("text", number) from None
    return commands


def rejection(command: Command, error: InputError, now: int) -> Rejected:
    why = refuse("{cause}", cause=as_sentence(str(error))).why
    member = getattr(command, "member", None)
    return Rejected(now, why.sentence, member if isinstance(member, str) else None, rule=why.rule, why=why)
