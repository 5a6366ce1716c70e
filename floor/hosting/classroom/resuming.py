"""Bringing back a class that was stopped."""

from collections import defaultdict
from collections.abc import Callable
from typing import Final

from floor.hosting.classroom.class_floor import ClassFloor
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.recovery import DIFFERS, NEW_CROWD, looks_whole, recover
from floor.hosting.classroom.seating import Place, SeatingPlan
from floor.hosting.classroom.standings import result_of

_MOST_FLOORS_NAMED: Final = 5


def restore_floors(classroom: Classroom, on_progress: Callable[[float], None] = lambda share: None) -> list[str]:
    """Bring back the floors of this round, paused, and mend the journals of earlier ones.

    It returns what the trainer should be told.
    """
    folder, this_round = classroom.folder, classroom.record.round_index
    wanted = [
        (index, number)
        for index in range(this_round + 1)
        for number in folder.floors_of(index)
        if index == this_round or not looks_whole(folder.files_of(index, number).journal)
    ]
    floors_by_notice: defaultdict[tuple[int, str], list[int]] = defaultdict(list)
    for done, (index, number) in enumerate(wanted):

        def report(share: float, done: int = done) -> None:
            on_progress((done + share) / len(wanted))

        class_floor, notices = _restore_floor(classroom, index, number, report)
        if class_floor and index == this_round:
            classroom.floors[number] = class_floor
        elif class_floor:
            class_floor.market.close()
            notices += filter(None, [class_floor.market.trouble])
        for notice in notices:
            floors_by_notice[index, notice].append(number)
    classroom.pause()
    if classroom.stage == "over":
        _note_who_is_rescored(classroom)
    elif classroom.stage == "paused" and classroom.floors.all_over:  # it was stopped before it could say so
        classroom.end_round()
    said = [
        f"Round {index + 1}, {_in_words(numbers)}: {notice}" for (index, notice), numbers in floors_by_notice.items()
    ]
    if classroom.rescored:
        said.append(
            f"Round {this_round + 1} keeps the grades that it was given. This release of Floor would give some people "
            "other results, and their screens tell them so."
        )
    return said


def _restore_floor(
    classroom: Classroom, index: int, number: int, on_progress: Callable[[float], None]
) -> tuple[ClassFloor | None, list[str]]:
    record, files = classroom.record, classroom.folder.files_of(index, number)
    played, is_finished = record.rounds[index], index < len(record.results)
    places = record.places
    if index < record.round_index:
        places = {member: Place(one.floor_number, one.role) for member, one in record.results[index].items()}
    plan = SeatingPlan(places, played, record.per_floor)
    seated = (one.name for one in record.people if one.member in places and places[one.member].floor_number == number)
    trainee = next(seated, "") if plan.per_floor == 1 else ""

    recovered = recover(files, played.script if played.has_tasks else None, trainee, on_progress)
    if recovered.market is None:
        return None, recovered.notices
    class_floor = ClassFloor(recovered.market, played, plan.book_keeper_of(number))
    if is_finished:
        if recovered.same_crowd and not played.has_tasks:  # the closing bell is not among the inputs
            class_floor.run_until(recovered.market.state.closes_at)
        class_floor.end()
    if not (is_finished and recovered.journal_was_whole):  # a finished round's journal stays as it was written
        recovered.market.keep_in(files)
    return class_floor, [one for one in recovered.notices if not (is_finished and one in (NEW_CROWD, DIFFERS))]


def _note_who_is_rescored(classroom: Classroom) -> None:
    for person in classroom.people:
        recorded, seat = classroom.result_so_far(person), classroom.floors.seat_if_taken(person)
        if recorded and seat:
            today = result_of(seat.view, classroom.record.places[person.member])
            if (today.score, today.profit, today.violations) != (recorded.score, recorded.profit, recorded.violations):
                classroom.rescored.add(person)


def _in_words(numbers: list[int]) -> str:
    if len(numbers) > _MOST_FLOORS_NAMED:
        return f"{len(numbers)} floors"
    return f"floor{'s' if numbers[1:] else ''} {', '.join(map(str, numbers))}"
