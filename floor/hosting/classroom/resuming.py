"""Bringing back a class that was stopped, from journals and input logs that may be damaged or missing."""

from collections import defaultdict, deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Final, NamedTuple

from floor.basics.commands import Command, WaitUntil
from floor.basics.errors import InputError
from floor.basics.times import MINUTE, START_OF_DAY
from floor.exchange.language import statements as s
from floor.exchange.language.script import Script, parse_script, read_script
from floor.hosting.classroom.class_floor import ClassFloor
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.floor_files import FloorFiles, RecordedMarket, SavedInputs, read_inputs
from floor.hosting.classroom.seating import Place, SeatingPlan
from floor.hosting.classroom.standings import result_of
from floor.simulation.market.controls import GoLive, ScriptPosition, StandIn
from floor.teaching.playback.player import NOT_PLAYED, ScriptPlayer
from floor.teaching.playback.starting import replay_into

REBUILT: Final = "the journal was missing or damaged, and has been rebuilt from the log of what people sent."
UNCHECKED: Final = f"{REBUILT} If you have upgraded Floor since, the crowd may have traded differently."
CUT_SHORT: Final = "the files were damaged, so only the trading before the damage has come back."
NEW_CROWD: Final = "trading is back as the journal has it, but the crowd has started afresh."
DIFFERS: Final = "a rule or the journal has changed, so some orders came out differently from what people saw."
LOST: Final = "neither the journal nor the log of what people sent can be read, so the trading is lost."
_MOST_FLOORS_NAMED: Final = 5


def restore_floors(classroom: Classroom, on_progress: Callable[[float], None] = lambda share: None) -> list[str]:
    """Bring back the floors of this round, paused, and mend the journals of earlier ones.

    Return what the trainer should be told.
    """
    folder, this_round = classroom.folder, classroom.record.round_index
    wanted = [
        (index, number)
        for index in range(this_round + 1)
        for number in folder.floors_of(index)
        if index == this_round or not _looks_whole(folder.files_of(index, number).journal)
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

    recovered = _recover(files, played.script if played.has_tasks else None, trainee, on_progress)
    if recovered.market is None:
        return None, recovered.notices
    class_floor = ClassFloor(recovered.market, played, plan.book_keeper_of(number))
    if is_finished:
        if recovered.same_crowd and not played.has_tasks:  # the closing bell is not among the inputs
            class_floor.run_until(recovered.market.state.last_midnight - 1)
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


class Recovered(NamedTuple):
    market: RecordedMarket | None
    """The floor's market, or None if neither file was of any use."""
    same_crowd: bool
    """Whether the crowd carries on as it would have. With only the journal to go on, it starts afresh."""
    journal_was_whole: bool
    notices: list[str]
    """What the trainer should be told about this floor."""


def _looks_whole(journal: Path) -> bool:
    """Whether a journal is there and shows no sign of a power cut. This is quick, as it replays nothing."""
    data = _bytes_of(journal)
    return data.endswith(b"\n") and b"\0" not in data


def _recover(files: FloorFiles, drill: Script | None, trainee: str, on_progress: Callable[[float], None]) -> Recovered:
    """Bring a market back. The journal is the authority: the inputs count only if they lead to the same lines.

    `trainee` is the person who had the floor alone, in case the journal is not there to say so. Nothing is written.
    """
    journal, is_whole = _read_journal(files.journal)
    trainee = journal.text_of(s.Trainee) if journal else trainee
    inputs = read_inputs(_bytes_of(files.inputs))
    from_inputs = None
    with suppress(InputError):
        from_inputs = _run_again(inputs, trainee, journal.ends_at if journal else START_OF_DAY, on_progress)
    if from_inputs and journal:
        again = parse_script(from_inputs.journal.text)
        written, played = _timed_statements(journal), _timed_statements(again)
        if played[: len(written)] == written and _verdicts(journal) <= _verdicts(again):
            notices = [] if is_whole else [CUT_SHORT if inputs.is_damaged else REBUILT]
            return Recovered(from_inputs, True, is_whole and played == written, notices)
    if journal:
        with suppress(InputError):
            market, differs = _replay(journal, drill)
            notices = [NEW_CROWD, *([DIFFERS] if differs else []), *([] if is_whole else [CUT_SHORT])]
            return Recovered(market, False, is_whole, notices)
    if from_inputs is None:
        return Recovered(None, False, False, [LOST])
    return Recovered(from_inputs, True, False, [UNCHECKED, *([CUT_SHORT] if inputs.is_damaged else [])])


def _bytes_of(path: Path) -> bytes:
    """A file's bytes, or none if it is missing. A file that cannot be opened stops the resume, as it may be whole."""
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return b""


def _read_journal(path: Path) -> tuple[Script | None, bool]:
    """The journal up to any damage, and whether that is all of it."""
    with suppress(InputError):
        return _if_usable(read_script(path)), True
    lines = _bytes_of(path).partition(b"\0")[0].decode(errors="replace").split("\n")[:-1]
    while lines:
        try:
            return _if_usable(parse_script("".join(f"{line}\n" for line in lines), str(path))), False
        except InputError as error:
            del lines[min(error.line or 1, len(lines)) - 1 :]
    return None, False


def _if_usable(journal: Script) -> Script | None:
    return journal if journal.is_journal and any(isinstance(one, Command) for _, one in journal.lines) else None


def _run_again(
    inputs: SavedInputs, trainee: str, at_least_until: int, on_progress: Callable[[float], None]
) -> RecordedMarket | None:
    if not any(isinstance(cue.statement, Command) for cue in inputs.cues):
        return None
    market, ends_at = RecordedMarket(trainee), max(inputs.ends_at, at_least_until)

    def run_until(time: int) -> None:
        while market.exchange.now < min(time, market.state.last_midnight - 1):
            market.advance_to(min(time, market.exchange.now + MINUTE))
            on_progress((market.exchange.now - START_OF_DAY) / (ends_at - START_OF_DAY))

    waiting = deque(inputs.cues)
    while waiting:
        time, statement = waiting.popleft()
        run_until(time)
        if waiting and isinstance(sender := waiting[0].statement, s.Sent):  # a journal keeps these two lines together
            waiting.popleft()
            market.answer_script(statement, sender)
        else:
            market.submit(statement)
    run_until(ends_at)
    return market


def _replay(journal: Script, drill: Script | None) -> tuple[RecordedMarket, bool]:
    """The market that the journal's own lines lead to, and whether that differs from what people saw."""
    market = RecordedMarket(journal.text_of(s.Trainee))
    replayed = replay_into(market, journal)
    # A journal has no line for a stand-in's controls or for the place in a drill, so those are worked out.
    for member, seat in market.state.occupied.items():
        if seat.operator == "stand-in":
            market.submit(StandIn(True, member))
    market.submit(GoLive())
    if drill and not market.state.seating.first.drill.finished:
        ScriptPlayer(market, drill).pick_up(replayed.task_ended, replayed.played_since)
    elif drill:
        market.submit(ScriptPosition(len(drill.lines), taken_over=True))
    return market, replayed.difference is not None and replayed.difference.cause != "parent"


def _verdicts(journal: Script) -> set[s.Judged]:
    return {line for line in journal.directives if isinstance(line, s.Judged)}


def _timed_statements(journal: Script) -> list[tuple[int, s.Statement]]:
    """What was sent and when, however the waits in between were cut."""
    untimed = (WaitUntil, *NOT_PLAYED, s.Result)
    return [(time, statement) for _, time, statement in journal.timed() if not isinstance(statement, untimed)]
