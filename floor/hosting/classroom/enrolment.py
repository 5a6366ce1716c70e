"""Who is in a class: finding, adding, removing and moving its people."""

from floor.basics.errors import InputError
from floor.basics.roles import Role
from floor.hosting.classroom.class_floor import ClassFloors
from floor.hosting.classroom.limits import MOST_PEOPLE
from floor.hosting.classroom.people import Person, member_for, new_key, personal_name, same_key, same_name
from floor.hosting.classroom.record import ClassFolder, ClassRecord
from floor.hosting.classroom.rounds import DEFAULT_ROLE
from floor.hosting.classroom.seating import Place, keeps_the_book


class Enrolment:
    """The class's people, as the gate and the trainer's commands need them. Every change is saved at once."""

    def __init__(self, record: ClassRecord, folder: ClassFolder, floors: ClassFloors) -> None:
        self._record = record
        self._folder = folder
        self._floors = floors

    def person_named(self, name: str) -> Person | None:
        """Find someone by their own name or their member's, in any case, even if they have been removed."""
        by_name = (person for person in self._record.people if same_name(person.name, name))
        by_member = (person for person in self._record.people if same_name(person.member, name))
        return next(by_name, None) or next(by_member, None)

    def holder_of(self, key: str) -> Person | None:
        """Find whose key this is. Every key is compared, so the time taken does not reveal which one matched."""
        holders = [person for person in self._record.people if same_key(key, person.key) and not person.removed]
        return holders[0] if holders else None

    def enrol(self, name: str) -> Person:
        """Add someone to the class, with a new key."""
        name = personal_name(name)
        if self.person_named(name):
            raise InputError(f"{name} has joined already", "Come back with your own key, or choose another name.")
        if len(self._record.people) >= MOST_PEOPLE:
            raise InputError("the class is full", f"It holds {MOST_PEOPLE} people.")
        person = Person(name, new_key(), member_for(name, self._record.names_in_use))
        self._record.people.append(person)
        self._place(person)
        self._folder.save_with_keys(self._record)
        return person

    def remove(self, person: Person) -> None:
        """Put someone out of the class. Their key stops working, and nobody can join again under their name."""
        person.removed = True
        self._unseat(person)
        self._folder.save_with_keys(self._record)

    def readmit(self, person: Person) -> None:
        if person.member not in self._record.places:
            self._place(person)  # first, because it may refuse them
        person.removed = False
        self._folder.save_with_keys(self._record)

    def move(self, person: Person, floor_number: int | None, role: Role | None) -> bool:
        """Give someone another floor or role. Return False if the move has to wait for the next round."""
        record = self._record
        if record.round.has_tasks:
            raise InputError("in a drill everyone has a floor of his own")
        old = record.places[person.member]
        new = Place(floor_number or old.floor_number, role or old.role)
        takes_the_book = keeps_the_book(new.role)
        if takes_the_book:
            self._free_the_book_for(person, new.floor_number)
        if floor_number or takes_the_book:
            person.floor_number = new.floor_number
        person.role = role or person.role
        # Once a round has opened, each member's role is fixed, and so is who keeps each floor's book.
        at_once = not record.opened or (new.role == old.role and not takes_the_book and not record.round_is_over)
        if at_once and new != old:
            self._unseat(person)
            record.places[person.member] = new
            if not record.opened:
                self._floors.discard(new.floor_number)
        self._folder.save_with_keys(record)
        return at_once

    def _free_the_book_for(self, person: Person, floor_number: int) -> None:
        """Take the post from anyone else who holds it on this floor, or who has been promised it."""
        record = self._record
        keeper = record.plan.book_keeper_of(floor_number)
        for other in record.people:
            is_promised_it = keeps_the_book(other.role) and other.floor_number == floor_number
            if other is not person and (other.member == keeper or is_promised_it):
                other.role = None
                if other.member == keeper and not record.opened:
                    record.places[other.member] = Place(floor_number, DEFAULT_ROLE)

    def _place(self, person: Person) -> None:
        place = self._record.plan.place(person, under_way=self._floors if self._record.opened else ())
        if keeps_the_book(place.role):
            self._floors.discard(place.floor_number)

    def _unseat(self, person: Person) -> None:
        if not self._record.opened:
            self._floors.discard(self._record.places.pop(person.member).floor_number)
        elif class_floor := self._floors.where_seated(person):
            class_floor.unseat(person)
