"""Who sits on which floor, and in what role."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import count

from msgspec import Struct

from floor.basics.errors import InputError
from floor.basics.roles import Role, rights_of
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.rounds import DEFAULT_ROLE, Round


class Place(Struct, frozen=True):
    """Where one person sits for one round."""

    floor_number: int
    role: Role


def keeps_the_book(role: Role | None) -> bool:
    """Whether this role holds the post that only one person on a floor can have."""
    return role is not None and rights_of(role).keeps_the_book


class SeatingPlan:
    """Deals the places of one round into `places`, which is keyed by member."""

    def __init__(self, places: dict[str, Place], played: Round, per_floor: int | None) -> None:
        self.places = places
        self._round = played
        self.per_floor = 1 if played.has_tasks else per_floor

    def deal(self, people: Sequence[Person], turn: int = 0) -> None:
        """Place a whole class. With each `turn` the order moves on by one, so that others get to keep the book."""
        start = turn % max(1, len(people))
        in_turn = [*people[start:], *people[:start]]
        # Those who have been promised something go first, while it is still to be had.
        for person in sorted(in_turn, key=lambda one: (not keeps_the_book(one.role), one.floor_number is None)):
            self.place(person)

    def place(self, person: Person, under_way: Collection[int] = ()) -> Place:
        """Find one person a place. On a floor that is `under_way`, the book does not change hands."""
        self.places.pop(person.member, None)
        number = self._floor_for(person)
        place = self.places[person.member] = Place(number, self._role_for(person, number, number in under_way))
        return place

    def book_keeper_of(self, floor_number: int) -> str | None:
        """The member of the person who keeps this floor's book, if a person does."""
        here = (member for member, place in self.places.items() if place.floor_number == floor_number)
        return next((member for member in here if keeps_the_book(self.places[member].role)), None)

    def _floor_for(self, person: Person) -> int:
        if person.floor_number and not self._round.has_tasks:
            return person.floor_number
        if self.per_floor is None:
            return 1
        seated = Counter(place.floor_number for place in self.places.values())
        with_room = (number for number in count(1) if seated[number] < self.per_floor)
        if keeps_the_book(person.role):
            return next(number for number in with_room if self.book_keeper_of(number) is None)
        return next(with_room)

    def _role_for(self, person: Person, floor_number: int, under_way: bool) -> Role:
        roles, keeper = self._round.roles, self.book_keeper_of(floor_number)
        if self._round.has_tasks:
            return roles[0]
        if person.role and not keeps_the_book(person.role):
            return person.role
        if person.role and keeper:
            raise InputError(
                f"{keeper} and {person.member} are both the {person.role} of floor {floor_number}",
                "A floor has one. Give them floors of their own, or split the class with --per-floor.",
            )
        post = person.role or next(filter(keeps_the_book, roles), None)
        if post and not (keeper or under_way):
            return post
        dealt = Counter(place.role for place in self.places.values() if place.floor_number == floor_number)
        return min((role for role in roles if not keeps_the_book(role)), key=dealt.__getitem__, default=DEFAULT_ROLE)
