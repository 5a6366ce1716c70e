"""A class as a whole, and its progress from one round to the next."""

from collections import defaultdict
from typing import Literal, TypeAlias

from msgspec import structs

from floor.basics.errors import InputError
from floor.basics.events import Event
from floor.hosting.classroom.class_floor import ClassFloors
from floor.hosting.classroom.enrolment import Enrolment
from floor.hosting.classroom.people import Attendance, Person, member_for
from floor.hosting.classroom.record import ClassFolder, ClassRecord
from floor.hosting.classroom.seating import SeatingPlan
from floor.hosting.classroom.standings import RoundResult, result_of

Stage: TypeAlias = Literal["waiting", "running", "paused", "over"]


class Classroom:
    """The class that a host serves. It opens, pauses and ends each round, and knows who is connected.

    `enrolment` finds and changes its people, and `floors` holds this round's markets and seats.
    """

    def __init__(self, record: ClassRecord, folder: ClassFolder) -> None:
        self.record = record
        self.folder = folder
        self.floors = ClassFloors(record, folder)
        self.enrolment = Enrolment(record, folder, self.floors)
        self.attendance: defaultdict[Person, Attendance] = defaultdict(Attendance)
        self.on_show: Event | None = None
        """The event whose explanation the trainer has put on every screen."""
        self.rescored: set[Person] = set()
        """People whose finished round, played again by this release, gives another result than the recorded one."""

    @staticmethod
    def check(record: ClassRecord, folder: ClassFolder) -> None:
        """Name a new class's members, and raise InputError unless every round can seat them. Nothing is written."""
        folder.check_is_free()
        for person in record.people:
            person.member = person.member or member_for(person.name, record.names_in_use)
        for played in record.rounds:
            SeatingPlan({}, played, record.per_floor).deal(record.people)

    @classmethod
    def begin(cls, record: ClassRecord, folder: ClassFolder) -> "Classroom":
        """Start a new class, which waits for its first round to be opened."""
        cls.check(record, folder)
        record.plan.deal(record.people)
        folder.save_with_keys(record)
        classroom = cls(record, folder)
        classroom._check_files_are_written()
        return classroom

    @property
    def stage(self) -> Stage:
        if self.record.round_is_over:
            return "over"
        if not self.record.opened:
            return "waiting"
        return "paused" if self.floors.paused else "running"

    # Who is here

    @property
    def people(self) -> list[Person]:
        """Everyone in the class who has not been removed."""
        return [person for person in self.record.people if not person.removed]

    def arrive(self, person: Person) -> None:
        """Count one more connected screen or program of this person's, and seat them."""
        self._take_seat(person)
        self.attendance[person].links += 1

    def _take_seat(self, person: Person) -> None:
        self.floors.seat_of(person)
        self.floors.of(person).mark_present(person)
        self.attendance[person].note_activity()

    def depart(self, person: Person) -> None:
        """Count one link fewer. When the last has gone from an open round, the person is marked away."""
        attendance = self.attendance[person]
        attendance.links -= 1
        if not attendance.here and self.record.opened and (class_floor := self.floors.where_seated(person)):
            class_floor.mark_away(person)

    # Rounds

    def open(self) -> None:
        """Start the round's clock, or start it again after a pause."""
        if self.stage == "over":
            raise InputError("the round is over")
        self._check_files_are_written()
        self.record.opened = True
        self.folder.save(self.record)
        if self.record.plan.per_floor is None:  # a shared floor opens on time, whoever has come
            for number in {place.floor_number for place in self.record.places.values()} or {1}:
                self.floors.numbered(number)
        for person in self.people:
            if self.attendance[person].here:
                self._take_seat(person)
            elif class_floor := self.floors.where_seated(person):
                class_floor.mark_away(person)
        self.floors.set_clocks(paused=False)

    def pause(self) -> None:
        self.floors.set_clocks(paused=True)

    def result_so_far(self, person: Person) -> RoundResult | None:
        """A person's result in this round, if they have taken their seat. Once it is over, this is the recorded one."""
        if self.stage == "over":
            return self.record.results[self.record.round_index].get(person.member)
        seat = self.floors.seat_if_taken(person)
        return result_of(seat.view, self.record.places[person.member]) if seat else None

    def results_so_far(self) -> list[dict[str, RoundResult]]:
        """The results of each finished round by member, and then this one's if it is being played."""
        if self.stage in ("waiting", "over"):
            return self.record.results
        results = {}
        for person in self.people:
            if result := self.result_so_far(person):
                debrief = self.floors.seat_of(person).debrief().summary()
                results[person.member] = structs.replace(result, debrief=debrief)
        return [*self.record.results, results]

    def end_round(self) -> None:
        """Close every floor that is still trading, and put the results on record."""
        if self.stage in ("waiting", "over"):
            raise InputError("no round is being played")
        for class_floor in self.floors.values():
            class_floor.end()
            class_floor.market.collect_rivals(wait=True)  # they are still playing only if the round has just begun
        self.record.results = self.results_so_far()
        self.folder.save(self.record)

    def next_round(self) -> None:
        """Seat everyone for the next round, which waits to be opened."""
        record = self.record
        if self.stage != "over":
            raise InputError("this round is not over", "End it first.")
        if record.is_last_round:
            raise InputError("that was the last round")
        plan = SeatingPlan({}, record.rounds[record.round_index + 1], record.per_floor)
        plan.deal(self.people, turn=record.round_index + 1)
        self._check_files_are_written()  # these floors are about to leave memory
        self.close()
        self.floors.clear()
        self.floors.set_clocks(paused=True, speed=1)
        self.on_show, self.rescored = None, set()
        record.round_index += 1
        record.opened, record.places = False, plan.places
        self.folder.save_with_keys(record)

    # Files

    @property
    def trouble(self) -> str | None:
        """Why the class cannot go on, if its record or a floor's files are not reaching the disk."""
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

    def close(self) -> None:
        """Close the floors' files. The class can be resumed from them."""
        for class_floor in self.floors.values():
            class_floor.market.close()
