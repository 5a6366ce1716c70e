"""The one check of names and keys, for ssh, browsers and programs alike."""

import asyncio
import time
from typing import Final, NamedTuple, TypeAlias

from floor.basics.errors import InputError
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import REMOVED, Person, same_code, same_key

WRONG_TRY_SECONDS: Final = 1.0
LONGEST_QUEUE_SECONDS: Final = 10.0

Guesser: TypeAlias = tuple[str, str]
"""An address, and the member whose key it is trying, if it has named one."""


class NotAdmitted(InputError):
    """The error for a wrong name, key or code. It does not say which of them was wrong."""


class Admitted(NamedTuple):
    person: Person
    is_new: bool
    """Whether they came with the class's code, and have yet to learn their key."""


class Gate:
    """Lets people in, and slows wrong tries. Each way into the host asks it, and raises what it raises.

    After a wrong try, the next from that address for that name waits too, right or wrong, so that guessing in
    parallel gains nothing. Classmates behind the same router are not held up.
    """

    def __init__(self, classroom: Classroom) -> None:
        self._classroom = classroom
        self._barred_until: dict[Guesser, float] = {}
        self._last_address: dict[Person, str] = {}

    async def admit(self, name: str, secret: str, address: str) -> Admitted:
        """Let someone in by their name and either their key or the class's code. Raises InputError."""
        known = self._classroom.enrolment.person_named(name)
        guesser = (address, known.member if known else "")
        await self._wait_for_turn(guesser)
        person, code = self._classroom.enrolment.person_named(name), self._classroom.record.code
        if same_key(secret, person.key if person else "") and person:
            if person.removed:
                raise InputError(REMOVED)
            admitted = Admitted(person, is_new=False)
        elif code and same_code(secret, code):
            admitted = Admitted(self._classroom.enrolment.enrol(name), is_new=True)
        else:
            raise await self._refusal(guesser, "that name and key do not match")
        self._last_address[admitted.person] = address
        return admitted

    async def holder_of(self, key: str, address: str) -> Person:
        """Let someone in by a key alone, as a cookie or a program gives it. Raises NotAdmitted."""
        person = self._classroom.enrolment.holder_of(key)
        if person and self._last_address.get(person) == address:
            return person  # a neighbour's wrong key must not slow each of their requests
        guesser = (address, "")
        await self._wait_for_turn(guesser)
        if person is None:
            raise await self._refusal(guesser, "that is not a key of this class")
        self._last_address[person] = address
        return person

    async def _wait_for_turn(self, guesser: Guesser) -> None:
        gives_up_at = time.monotonic() + LONGEST_QUEUE_SECONDS
        while (wait := self._barred_until.get(guesser, 0) - time.monotonic()) > 0:
            if time.monotonic() > gives_up_at:
                raise NotAdmitted("there have been too many wrong tries", "Wait a moment, and try again.")
            await asyncio.sleep(wait)

    async def _refusal(self, guesser: Guesser, cause: str) -> NotAdmitted:
        now = time.monotonic()
        self._barred_until = {one: until for one, until in self._barred_until.items() if until > now}
        self._barred_until[guesser] = now + WRONG_TRY_SECONDS
        await asyncio.sleep(WRONG_TRY_SECONDS)
        return NotAdmitted(cause)
