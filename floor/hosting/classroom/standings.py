"""How each person did in a round, and the order that they come in."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec import Struct

from floor.basics.roles import Role
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.seating import Place
from floor.simulation.seats.view import SeatView


class RoundResult(Struct, frozen=True):
    """One person's round, finished or so far."""

    floor_number: int
    role: Role
    score: int
    profit: int
    violations: int
    before_caps: int = 0
    """The score before any cap, which breaks ties on the board. Early in a round, everyone has the same cap."""
    debrief: list[str] = []
    """The debrief in brief, kept so that a later release cannot change it. Release 0.2 kept it only in `debriefs/`."""


def result_of(view: SeatView, place: Place) -> RoundResult:
    day = view.own.score
    score = day.points if day else view.playback.drill_points or 0
    violations = sum(violation.member == view.member for violation in view.events.violations)
    before_caps = sum(part.points for part in day.parts) if day else 0
    return RoundResult(place.floor_number, place.role, score, view.own.account.net, violations, before_caps)


class Standing(NamedTuple):
    """One person's standing over all the rounds."""

    rank: int
    person: Person
    mean_score: float
    rounds: list[RoundResult | None]
    """Their result in each round, with None for one that they missed."""


def standings(people: Sequence[Person], rounds: Sequence[Mapping[str, RoundResult]]) -> list[Standing]:
    """Rank people by mean score. Money does not count and a missed round is a zero, so one good round cannot win."""
    results = {person: [one.get(person.member) for one in rounds] for person in people}
    means = {person: sum(one.score for one in own if one) / max(1, len(rounds)) for person, own in results.items()}
    in_order = sorted(people, key=lambda person: (-means[person], person.name.casefold()))
    best_first = [means[person] for person in in_order]
    # Equal scores share a rank.
    return [Standing(best_first.index(means[one]) + 1, one, means[one], results[one]) for one in in_order]
