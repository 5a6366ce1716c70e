"""Bringing a floor back from its journal and its input log, when either may be damaged or missing."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Final, NamedTuple

from floor.basics.commands import Command, WaitUntil
from floor.basics.errors import InputError
from floor.basics.times import MINUTE, START_OF_DAY
from floor.exchange.language import statements as s
from floor.exchange.language.script import Script, parse_script, read_script
from floor.hosting.classroom.floor_files import FloorFiles, RecordedMarket
from floor.hosting.classroom.input_log import SavedInputs, read_inputs
from floor.simulation.market.controls import GoLive, ScriptPosition, StandIn
from floor.teaching.playback.player import NOT_PLAYED, ScriptPlayer
from floor.teaching.playback.starting import replay_into

REBUILT: Final = "the journal was missing or damaged, and has been rebuilt from the log of what people sent."
UNCHECKED: Final = f"{REBUILT} If you have upgraded Floor since, the crowd may have traded differently."
CUT_SHORT: Final = "the files were damaged, so only the trading before the damage has come back."
NEW_CROWD: Final = "trading is back as the journal has it, but the crowd has started afresh."
DIFFERS: Final = "a rule or the journal has changed, so some orders came out differently from what people saw."
LOST: Final = "neither the journal nor the log of what people sent can be read, so the trading is lost."


class Recovered(NamedTuple):
    market: RecordedMarket | None
    """None if neither file was of any use."""
    same_crowd: bool
    """False if only the journal could be used, so that the crowd has started afresh from where it ends."""
    journal_was_whole: bool
    notices: list[str]
    """What the trainer should be told about this floor."""


def looks_whole(journal: Path) -> bool:
    """Whether a journal is there and shows no sign of a power cut. This is quick, as it replays nothing."""
    data = _bytes_of(journal)
    return data.endswith(b"\n") and b"\0" not in data


def recover(files: FloorFiles, drill: Script | None, trainee: str, on_progress: Callable[[float], None]) -> Recovered:
    """The market as it stood. The journal is the authority: the inputs count only if they lead to the same lines.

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
    """A missing file counts as empty. One that is there but cannot be opened stops the resume, as it may be whole."""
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
        while market.exchange.now < time:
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
    timed: list[tuple[int, s.Statement]] = []
    time = START_OF_DAY
    for _, statement in journal.lines:
        if isinstance(statement, WaitUntil):
            time = statement.time
        elif not isinstance(statement, (*NOT_PLAYED, s.Result)):
            timed.append((time, statement))
    return timed
