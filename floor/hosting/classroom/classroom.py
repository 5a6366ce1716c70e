"""A class: its people, and the floors of the round that they are playing."""

from collections import defaultdict
from contextlib import suppress
from typing import Literal, TypeAlias

from msgspec import structs

from floor.basics.errors import InputError
from floor.basics.events import Event
from floor.basics.roles import Role
from floor.hosting.classroom.class_floor import ClassFloor
from floor.hosting.classroom.class_seat import ClassSeat
from floor.hosting.classroom.keys import new_key, same_key
from floor.hosting.classroom.limits import MOST_PEOPLE
from floor.hosting.classroom.people import Attendance, Person, member_for, personal_name, same_name
from floor.hosting.classroom.record import ClassFolder, ClassRecord
from floor.hosting.classroom.rounds import Round
from floor.hosting.classroom.seating import Place, SeatingPlan
from floor.hosting.classroom.standings import RoundResult, result_of

Stage: TypeAlias = Literal["waiting", "running", "paused", "over"]


class Classroom:
    """All that the host serves. A link finds its person here, says that he has arrived, and asks for his seat.

    A person's seat changes with each round and when he is moved, so ask `seat_of` each time.
    """

    def __init__(self, record: ClassRecord, folder: ClassFolder) -> None:
        self.record = record
        self.folder = folder
        self.floors: dict[int, ClassFloor] = {}
        self.attendance: defaultdict[Person, Attendance] = defaultdict(Attendance)
        self.paused = True
        self.speed: float = 1
        self.on_show: Event | None = None
        """What the trainer has put on every screen."""
        self.rescored: set[Person] = set()
        """People whose finished round, played again by this release, gives another result than the recorded one."""

    @classmethod
    def check(cls, record: ClassRecord, folder: ClassFolder) -> None:
        """Raise InputError unless a new class can be seated in every round. Nothing is written."""
        folder.check_is_free()
        for person in record.people:
            person.member = person.member or member_for(person.name, cls(record, folder)._names_in_use())
        for played in record.rounds:
            SeatingPlan({}, played, record.per_floor).deal(record.people)

    @classmethod
    def begin(cls, record: ClassRecord, folder: ClassFolder) -> "Classroom":
        """A new class, waiting for its first round to be opened."""
        cls.check(record, folder)
        classroom = cls(record, folder)
        classroom._plan.deal(record.people)
        classroom._save()
        classroom._check_files_are_written()
        return classroom

    @property
    def round(self) -> Round:
        return self.record.rounds[self.record.round_index]

    @property
    def is_last_round(self) -> bool:
        return self.record.round_index == len(self.record.rounds) - 1

    @property
    def stage(self) -> Stage:
        if len(self.record.results) > self.record.round_index:
            return "over"
        if not self.record.opened:
            return "waiting"
        return "paused" if self.paused else "running"

    @property
    def _plan(self) -> SeatingPlan:
        return SeatingPlan(self.record.places, self.round, self.record.per_floor)

    def _save(self) -> None:
        self.folder.save(self.record)
        self.folder.save_keys(self.record)

    # Who is in the class

    @property
    def people(self) -> list[Person]:
        return [person for person in self.record.people if not person.removed]

    def person_named(self, name: str) -> Person | None:
        """By his name or his member's, in any case."""
        by_name = (person for person in self.record.people if same_name(person.name, name))
        by_member = (person for person in self.record.people if same_name(person.member, name))
        return next(by_name, None) or next(by_member, None)

    def holder_of(self, key: str) -> Person | None:
        """Every key is compared, so that the time taken says nothing of which one matched."""
        holders = [person for person in self.people if same_key(key, person.key)]
        return holders[0] if holders else None

    def enrol(self, name: str) -> Person:
        """Add someone to the class, with a new key."""
        name = personal_name(name)
        if self.person_named(name):
            raise InputError(f"{name} has joined already", "Come back with your own key, or choose another name.")
        if len(self.record.people) >= MOST_PEOPLE:
            raise InputError("the class is full", f"It holds {MOST_PEOPLE} people.")
        person = Person(name, new_key(), member_for(name, self._names_in_use()))
        self.record.people.append(person)
        self._place(person)
        return person

    def _names_in_use(self) -> set[str]:
        names = {person.member for person in self.record.people}
        return names.union(*(played.names_in_use for played in self.record.rounds))

    def remove(self, person: Person) -> None:
        """His key stops working, and his name cannot join again."""
        person.removed = True
        self._unseat(person)
        self._save()

    def readmit(self, person: Person) -> None:
        if person.member not in self.record.places:
            self._place(person)  # which may refuse him
        person.removed = False
        self._save()

    def move(self, person: Person, floor_number: int | None, role: Role | None) -> bool:
        """Give him another floor or role. It says whether that is now, or has to wait for the next round."""
        if self.round.has_tasks:
            raise InputError("in a drill everyone has a floor of his own")
        old = self.record.places[person.member]
        new = Place(floor_number or old.floor_number, role or old.role)
        if new.role == "specialist":
            self._make_way_for_specialist(person, new.floor_number)
        if floor_number or new.role == "specialist":
            person.floor_number = new.floor_number
        person.role = role or person.role
        # A member's role is fixed for the day, and a floor keeps the specialist that it opened with.
        keeps_his_role = new.role == old.role and new.role != "specialist"
        at_once = self.stage == "waiting" or (keeps_his_role and self.stage != "over")
        if at_once and new != old:
            self._unseat(person)
            self.record.places[person.member] = new
            if self.stage == "waiting":
                self._discard_floor(new.floor_number)
        self._save()
        return at_once

    def _make_way_for_specialist(self, person: Person, floor_number: int) -> None:
        for other in self.record.people:
            has_the_post = self.record.places.get(other.member) == Place(floor_number, "specialist")
            is_promised_it = other.role == "specialist" and other.floor_number == floor_number
            if other is not person and (has_the_post or is_promised_it):
                other.role = None
                if has_the_post and self.stage == "waiting":
                    self.record.places[other.member] = Place(floor_number, "maker")

    # Seats

    def arrive(self, person: Person) -> None:
        """One more link of his has connected."""
        self.seat_of(person)
        attendance = self.attendance[person]
        attendance.links += 1
        attendance.note_activity()
        self.floor_of(person).mark_present(person)

    def depart(self, person: Person) -> None:
        attendance = self.attendance[person]
        attendance.links -= 1
        if not attendance.here and self.record.opened and (class_floor := self._floor_seating(person)):
            class_floor.mark_away(person)

    def seat_of(self, person: Person) -> ClassSeat:
        if person.removed:
            raise InputError("the trainer has removed you from the class")
        return self.floor_of(person).seat(person, self.record.places[person.member].role)

    def seat_if_taken(self, person: Person) -> ClassSeat | None:
        """For looking at him, which must not seat someone who has never come."""
        return self.seat_of(person) if self._floor_seating(person) and not person.removed else None

    def floor_of(self, person: Person) -> ClassFloor:
        """A floor is set up when the first of its people comes, and has its whole day from then."""
        number = self.record.places[person.member].floor_number
        return self.floors.get(number) or self._set_up_floor(number, person)

    def _floor_seating(self, person: Person) -> ClassFloor | None:
        place = self.record.places.get(person.member)
        class_floor = self.floors.get(place.floor_number) if place else None
        return class_floor if class_floor and class_floor.has_seated(person) else None

    def _place(self, person: Person) -> None:
        place = self._plan.place(person, under_way=self.floors if self.record.opened else ())
        if place.role == "specialist":
            self._discard_floor(place.floor_number)
        self._save()

    def _unseat(self, person: Person) -> None:
        if self.stage == "waiting":
            self._discard_floor(self.record.places.pop(person.member).floor_number)
        elif class_floor := self._floor_seating(person):
            class_floor.unseat(person)

    def _set_up_floor(self, number: int, first_to_come: Person | None) -> ClassFloor:
        plan = self._plan
        specialist = next((one for one in self.people if one.member == plan.specialist_of(number)), None)
        alone = first_to_come if plan.per_floor == 1 else None
        files = self.folder.files_of(self.record.round_index, number)
        class_floor = self.floors[number] = ClassFloor.start(self.round, files, specialist, alone)
        self._set_clocks()
        if self.stage == "over":
            class_floor.end()
        elif specialist and specialist is not first_to_come and self.record.opened:
            class_floor.mark_away(specialist)
        return class_floor

    def _discard_floor(self, number: int) -> None:
        """Before the open nobody has traded, so a floor is simply set up again for its new seating."""
        if class_floor := self.floors.pop(number, None):
            class_floor.market.close()
            for path in self.folder.files_of(self.record.round_index, number):
                with suppress(OSError):  # then the new floor's file takes its place
                    path.unlink()

    # The clock

    def open(self) -> None:
        """Start the round's clock, or start it again."""
        if self.stage == "over":
            raise InputError("the round is over")
        self._check_files_are_written()
        self.record.opened = True
        self.folder.save(self.record)
        if self._plan.per_floor is None:  # a shared floor opens on time, whoever has come
            for number in {place.floor_number for place in self.record.places.values()} or {1}:
                if number not in self.floors:
                    self._set_up_floor(number, None)
        for person in self.people:
            if self.attendance[person].here:
                self.seat_of(person)
                self.floor_of(person).mark_present(person)
                self.attendance[person].note_activity()
            elif seated_on := self._floor_seating(person):
                seated_on.mark_away(person)
        self.paused = False
        self._set_clocks()

    def pause(self) -> None:
        self.paused = True
        self._set_clocks()

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        self._set_clocks()

    def _set_clocks(self) -> None:
        for class_floor in self.floors.values():
            class_floor.market.clock.paused = self.paused
            class_floor.market.clock.speed = self.speed

    @property
    def trouble(self) -> str | None:
        """Why the class cannot go on: its record, or a floor's files, are not reaching the disk."""
        troubles = (self.folder.troubles.get(self.folder.record), *(one.market.trouble for one in self.floors.values()))
        return next(filter(None, troubles), None)

    def catch_up_files(self) -> None:
        """Try again to write whatever could not be written."""
        for class_floor in self.floors.values():
            class_floor.market.catch_up_files()
        self.folder.catch_up()

    def _check_files_are_written(self) -> None:
        self.catch_up_files()
        if self.trouble:
            raise InputError(self.trouble.removesuffix("."), "Free some space or allow writing there, and try again.")

    # Rounds

    @property
    def every_floor_is_over(self) -> bool:
        return bool(self.floors) and all(class_floor.over for class_floor in self.floors.values())

    def result_so_far(self, person: Person) -> RoundResult | None:
        """None if they have not taken their seat in this round. Once it is over, this is the recorded result."""
        if self.stage == "over":
            return self.record.results[self.record.round_index].get(person.member)
        seat = self.seat_if_taken(person)
        if seat is None:
            return None
        return result_of(seat.view, self.record.places[person.member])

    def results_so_far(self) -> list[dict[str, RoundResult]]:
        """The results of each finished round by member, and then this one's if it is being played."""
        if self.stage in ("waiting", "over"):
            return self.record.results
        results = {}
        for person in self.people:
            if result := self.result_so_far(person):
                results[person.member] = structs.replace(result, debrief=self.seat_of(person).debrief().summary())
        return [*self.record.results, results]

    def end_round(self) -> None:
        """Close every floor that is still trading, and put the results on record."""
        if self.stage in ("waiting", "over"):
            raise InputError("no round is being played")
        for class_floor in self.floors.values():
            class_floor.end()
        self.record.results = self.results_so_far()
        self.folder.save(self.record)

    def next_round(self) -> None:
        """Seat everyone for the next round, which waits to be opened."""
        if self.stage != "over":
            raise InputError("this round is not over", "End it first.")
        if self.is_last_round:
            raise InputError("that was the last round")
        record = self.record
        plan = SeatingPlan({}, record.rounds[record.round_index + 1], record.per_floor)
        plan.deal(self.people, turn=record.round_index + 1)
        self._check_files_are_written()  # these floors are about to leave memory
        self.close()
        self.floors, self.on_show, self.rescored = {}, None, set()
        self.paused, self.speed = True, 1
        record.round_index += 1
        record.opened, record.places = False, plan.places
        self._save()

    def close(self) -> None:
        """Let go of the floors' files. The class can be resumed from them."""
        for class_floor in self.floors.values():
            class_floor.market.close()
