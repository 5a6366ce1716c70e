"""Everyone's round so far, for the trainer: their result, their risk, and whether they need help."""

from collections.abc import Iterable
from typing import Final, Literal, NamedTuple, TypeAlias

from floor.analysis.scoring.risk import RiskLimit
from floor.basics.roles import ROLES, Role
from floor.basics.times import MINUTE
from floor.hosting.classroom.class_seat import ClassSeat
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.seating import Place
from floor.hosting.classroom.standings import RoundResult
from floor.simulation.seats.own_view import EarlyScore

Engagement: TypeAlias = Literal["active", "idle", "stuck", "away"]

IDLE_AFTER_SECONDS: Final = 60
STUCK_AFTER: Final = 3
"""The number of refusals in a row, or of violations in a minute, at which a person counts as stuck."""


class Entrant(NamedTuple):
    """One person's row on the leaderboard."""

    person: Person
    place: Place
    engagement: Engagement
    result: RoundResult | None = None
    """Their result so far, or None until they have taken their seat."""
    nearest_limit: RiskLimit | None = None
    early: EarlyScore | None = None
    """What their own screen shows in a round's first minutes."""

    @property
    def merit(self) -> tuple[int, int]:
        return (self.result.score, self.result.before_caps) if self.result else (-1, 0)


def entrant(classroom: Classroom, person: Person) -> Entrant:
    place, seat = classroom.record.places[person.member], classroom.floors.seat_if_taken(person)
    result = classroom.result_so_far(person)
    if seat is None:
        return Entrant(person, place, "away", result)
    risk = seat.view.own.risk
    early = None if person in classroom.rescored else seat.view.own.early_score
    return Entrant(person, place, _engagement(classroom, person, seat), result, risk.worst if risk else None, early)


def _engagement(classroom: Classroom, person: Person, seat: ClassSeat) -> Engagement:
    attendance, view = classroom.attendance[person], seat.view
    if not attendance.here:
        return "away"
    if classroom.stage != "running" or view.playback.over:
        return "active"
    recent = [one for one in view.events.violations if one.member == view.member and view.now - one.at < MINUTE]
    if max(seat.refused_in_a_row, len(recent)) >= STUCK_AFTER:
        return "stuck"
    return "idle" if attendance.idle_seconds > IDLE_AFTER_SECONDS else "active"


def ranked_by_role(entrants: Iterable[Entrant]) -> dict[Role, list[tuple[int, Entrant]]]:
    """Each role that is being played, with its people and their ranks, best first."""
    by_name = sorted(entrants, key=lambda one: one.person.name.casefold())
    in_order = sorted(by_name, key=lambda one: one.merit, reverse=True)
    ranked = {}
    for role in ROLES:
        if rivals := [one for one in in_order if one.place.role == role]:
            merits = [one.merit for one in rivals]
            ranked[role] = [(merits.index(one.merit) + 1, one) for one in rivals]  # equals share a rank
    return ranked
