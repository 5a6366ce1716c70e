"""Who sits on which floor, and in what role."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import count

from msgspec import Struct

from floor.basics.errors import InputError
from floor.basics.roles import Role
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.rounds import Round


class Place(Struct, frozen=True):
    """Where one person sits for one round."""

    floor_number: int
    role: Role


class SeatingPlan:
    """Deals the places of one round into `places`, which goes by member. The classroom keeps one."""

    def __init__(self, places: dict[str, Place], played: Round, per_floor: int | None) -> None:
        self.places = places
        self._round = played
        self.per_floor = 1 if played.has_tasks else per_floor

    def deal(self, people: Sequence[Person], turn: int = 0) -> None:
        """Place a whole class. With each `turn` the order moves on by one, so that others get to be specialist."""
        start = turn % max(1, len(people))
        in_turn = [*people[start:], *people[:start]]
        # Those who have been promised something go first, while it is still to be had.
        for person in sorted(in_turn, key=lambda one: (one.role != "specialist", one.floor_number is None)):
            self.place(person)

    def place(self, person: Person, under_way: Collection[int] = ()) -> Place:
        """Find one person a place. A floor that is `under_way` keeps the specialist that it began with."""
        self.places.pop(person.member, None)
        number = self._floor_for(person)
        place = self.places[person.member] = Place(number, self._role_for(person, number, number in under_way))
        return place

    def specialist_of(self, floor_number: int) -> str | None:
        wanted = Place(floor_number, "specialist")
        return next((member for member, place in self.places.items() if place == wanted), None)

    def _floor_for(self, person: Person) -> int:
        if person.floor_number and not self._round.has_tasks:
            return person.floor_number
        if self.per_floor is None:
            return 1
        seated = Counter(place.floor_number for place in self.places.values())
        with_room = (number for number in count(1) if seated[number] < self.per_floor)
        if person.role == "specialist":
            return next(number for number in with_room if self.specialist_of(number) is None)
        return next(with_room)

    def _role_for(self, person: Person, floor_number: int, under_way: bool) -> Role:
        roles, specialist = self._round.roles, self.specialist_of(floor_number)
        if self._round.has_tasks:
            return roles[0]
        if person.role == "specialist" and specialist:
            raise InputError(
                f"{specialist} and {person.member} are both the specialist of floor {floor_number}",
                "A floor has one. Give them floors of their own, or split the class with --per-floor.",
            )
        if person.role in ("maker", "broker"):
            return person.role
        if "specialist" in (person.role, *roles) and not (specialist or under_way):
            return "specialist"
        dealt = Counter(place.role for place in self.places.values() if place.floor_number == floor_number)
        others: list[Role] = [role for role in roles if role != "specialist"]
        return min(others or ["maker"], key=dealt.__getitem__)
