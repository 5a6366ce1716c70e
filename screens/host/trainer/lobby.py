"""The page before a round opens: how to join, and who has."""

from typing import Final

from floor.exchange.language.statements import About
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import Person
from screens.host.addresses import Invitation
from screens.host.trainer.page import ListedRow, PeoplePage
from screens.text import Line, fit, framed, wrap

_NAME_COLUMN: Final = 26
_LONGEST_ROLE: Final = 6
"""The longest name of a role that is shown in full."""


class LobbyPage(PeoplePage):
    def __init__(self, classroom: Classroom, invitation: Invitation) -> None:
        super().__init__(classroom)
        self._invitation = invitation

    def lines(self, width: int, height: int) -> list[Line]:
        about = wrap(self.classroom.record.round.script.text_of(About), width - 2, indent=1)
        ways = self._ways_in(width - 2, roomy=height >= 24)
        lines = [*about[:3], *framed(ways, width, len(ways) + 2, [("To join", "heading")], [], [], "frame")]
        people = sorted(self.classroom.people, key=lambda person: person.name.casefold())
        if not people:
            return [*lines, [(" Nobody has joined yet.", "dim")]]
        rows = [ListedRow(person, self._row(person), []) for person in people]
        return [*lines, *self.in_columns(rows, max(1, width // _NAME_COLUMN), width, height - len(lines))]

    def _ways_in(self, width: int, *, roomy: bool) -> list[Line]:
        invitation, code = self._invitation, self.classroom.record.code
        secret: Line = [("your name, and the code  ", ""), (f" {code} ", "badge")]
        ways: list[Line] = [
            [("  In a browser   ", "dim"), (invitation.url, "heading")],
            [("  Or over ssh    ", "dim"), (invitation.ssh_command, "strong")],
            [("  Then give      ", "dim"), *(secret if code else [("your name, and your own key", "")])],
        ]
        if invitation.only_this_machine:
            ways.append([("  Only this machine can join. For the room, start with --listen 0.0.0.0", "warn")])
        if not roomy:
            return ways
        return [line for way in ways for line in ([], way)] + [[]]

    def _row(self, person: Person) -> Line:
        place, is_here = self.classroom.record.places[person.member], self.classroom.attendance[person].here
        has_floors = any(other.floor_number > 1 for other in self.classroom.record.places.values())
        where = f" {place.role}" if len(place.role) <= _LONGEST_ROLE else f" {place.role[:4]}."
        if has_floors:
            where += f" {place.floor_number}"
        name: Line = [("● ", "good"), (person.name, "strong")] if is_here else [(f"○ {person.name}", "dim")]
        return [*fit(name, _NAME_COLUMN - 11), (where, "dim")]
