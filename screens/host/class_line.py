"""The last line of a person's screen: where the class is, and what the trainer has said to them."""

from typing import Final

from floor.basics.times import SECOND
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.standings import standings
from screens.text import Line, fit, spread, tinted, wrap

MOST_MESSAGE_ROWS: Final = 3


def class_lines(classroom: Classroom, person: Person, width: int, *, shows_key: bool) -> list[Line]:
    key: Line = [("Your key: ", "dim"), (f"{person.key} ", "key")] if shows_key else []
    lines = [tinted(spread([(" ", ""), *_situation(classroom, person)], key, width), "strip")]
    if message := _message_for(classroom, person):
        said = wrap(message, width - 1, indent=1)[:MOST_MESSAGE_ROWS]
        lines[:0] = [tinted(fit(line, width), "badge") for line in said]
    return lines


def _message_for(classroom: Classroom, person: Person) -> str:
    if message := classroom.attendance[person].message:
        return f"Trainer: {message}"
    if person in classroom.rescored and (recorded := classroom.result_so_far(person)):
        return (
            f"Your grade for this round stays at {recorded.score}. "
            "The figures above differ, because Floor has worked them out again since the round ended."
        )
    return ""


def _situation(classroom: Classroom, person: Person) -> Line:
    heading: Line = [(f"{round_name(classroom)}  ", "strong")]
    match classroom.stage:
        case "waiting":
            return [*heading, ("Waiting for the trainer to open.", "warn")]
        case "paused":
            return [*heading, ("The trainer has paused.", "warn")]
        case "over":
            table = standings(classroom.people, classroom.record.results)
            own = next(standing for standing in table if standing.person is person)
            place = f"{own.rank} of {len(table)}"
            return [*heading, (f"Over. You stand {place}, scoring {own.mean_score:.0f}.", "good")]
    class_floor = classroom.floors.of(person)
    left, until = class_floor.millis_left, "to the clearing" if class_floor.overview.days.clears_at else "left"
    clock: Line = [] if left is None else [(f"{minutes_and_seconds(left)} {until}  ", "accent")]
    return [*heading, *clock, (classroom.record.round.title, "dim")]


def round_name(classroom: Classroom) -> str:
    record = classroom.record
    return f"Round {record.round_index + 1} of {len(record.rounds)}"


def minutes_and_seconds(millis: float) -> str:
    minutes, seconds = divmod(int(millis // SECOND), 60)
    return f"{minutes}:{seconds:02}" if minutes < 60 else f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
