"""Reading, replaying and grading one file."""

import os
import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Final

from floor.analysis.reports.catalogue import REPORTS
from floor.analysis.reports.model import FileReports
from floor.basics.errors import InputError, printable
from floor.basics.files.access import no_file_access
from floor.basics.files.text import STANDARD_INPUT, decode
from floor.exchange.language import statements as s
from floor.exchange.language.script import Script, parse_script, read_script
from floor.simulation.market.market import Market
from floor.simulation.market.rights import SOLO
from floor.simulation.seats.report_pictures import pictures_of
from floor.simulation.seats.seat import Seat
from floor.teaching.grading.against_drill import Graded, grade_against
from floor.teaching.grading.handed_in import HandedIn
from floor.teaching.grading.lockstep import DoesNotFollow
from floor.teaching.grading.provenance import OwnCommands, lineage_of, why_not_their_own
from floor.teaching.grading.results import LONGEST_NAME, FileResult, PersonResult, clipped, person_result
from floor.teaching.grading.session import session_report
from floor.teaching.playback.runner import Run
from floor.teaching.playback.stored_score import StoredScore, stored_score

_JOURNAL_MARK: Final = re.compile(r"(?:[ \t]*+(?:#.*)?+\n)*+[ \t]*journal[ \t]+[0-9]", re.IGNORECASE)
_DRILL_LINE: Final = re.compile(r'^[ \t]*(?:task[ \t]+"|seat[ \t]+\S+[ \t]*$)', re.IGNORECASE | re.MULTILINE)
_WORK: Final = re.compile(r"\.(floor(\.txt)?|zip)$", re.IGNORECASE)
_TRAINEE_LINE: Final = re.compile(r'^trainee "(.*)"', re.MULTILINE)


@dataclass(frozen=True)
class Grading:
    """What is asked of every file. Each process that grades is sent one."""

    keys: Mapping[str, str]
    """For the keys that tasks name."""
    only: str | None = None
    drill: Script | None = None
    exam_only: bool = False
    """A journal that was not sat as an exam gets no score."""

    @property
    def wants_reports(self) -> bool:
        """Each file's own, as against only those that draw on all the files."""
        return self.only in (None, *REPORTS)


def grade_file(
    file: HandedIn, grading: Grading, on_progress: Callable[[float], None] = lambda share: None, no_score: str = ""
) -> FileResult:
    """It raises nothing, unless a file that was named by itself is bad and there is no class to grade."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = _grade_or_say_why(file, grading, on_progress, no_score)
    remarks = dict.fromkeys(str(warning.message) for warning in caught or ())
    return replace(result, notices=[*remarks, *result.notices])


def _grade_or_say_why(
    file: HandedIn, grading: Grading, on_progress: Callable[[float], None], no_score: str
) -> FileResult:
    text, must_be_good = "", not (file.within or grading.drill)
    try:
        text = decode(file.read(), file=file.name)
        result = _grade(_script_in(text, file, grading), file, grading, on_progress, no_score)
        return replace(result, checksum=sha256("".join(text.split()).encode()).digest())
    except InputError as error:
        if must_be_good:
            raise error.within(file.name) from None
        why = f"line {error.line}: {error.cause}" if error.line and text else error.cause
    except Exception as error:  # one file must not cost the rest of the class its grades
        if must_be_good or os.environ.get("FLOOR_DEBUG"):
            raise
        why = f"internal error: {error!r}"
    return FileResult(file, _claimants(text), clipped(why), is_unreadable=_should_have_been_read(file, text))


def _should_have_been_read(file: HandedIn, text: str) -> bool:
    """Whether it looks like someone's work. A folder may also hold notes, pictures and the drill itself."""
    if _JOURNAL_MARK.match(text):
        return True
    return not (file.is_the_drill or _DRILL_LINE.search(text)) and bool(file.fault or _WORK.search(file.name))


def _script_in(text: str, file: HandedIn, grading: Grading) -> Script:
    if not _JOURNAL_MARK.match(text):
        if grading.drill and _DRILL_LINE.search(text):
            raise InputError("it is a drill file, not a journal")
        if grading.drill or (file.within and not file.name.lower().endswith(".floor")):
            raise InputError("it is not a journal" if text.strip() else "it is empty")
        if not file.entries and os.path.isfile(file.path):
            return read_script(file.path)  # a script's venue file may lie beside it
    if file.path == STANDARD_INPUT or not (file.within or grading.drill):
        return parse_script(text, file.name)
    with no_file_access():
        return parse_script(text, file.name)


def _claimants(text: str) -> list[PersonResult]:
    """Someone who handed in a damaged journal, or the drill itself, still has a row in the class."""
    if not (_JOURNAL_MARK.match(text) or _DRILL_LINE.search(text)):
        return []
    named = _TRAINEE_LINE.search(text)
    return [PersonResult(clipped(named[1], LONGEST_NAME) if named else "")]


def _grade(
    script: Script, file: HandedIn, grading: Grading, on_progress: Callable[[float], None], no_score: str
) -> FileResult:
    passes = 2 if grading.drill else 1
    run = Run(script, market=Market(live=not script.is_journal))
    own_commands = OwnCommands(script, run.market)
    for line, statement, _ in run:
        own_commands.observe(line, statement)
        on_progress(run.share_done(line) / passes)

    graded = Graded(run.market)
    if script.is_journal:
        no_score = no_score or why_not_their_own(script) or ""
    if grading.drill and not no_score:
        try:
            _check_it_is_one_persons(run.market)
            graded = grade_against(grading.drill, run, lambda share: on_progress((1 + share) / passes))
            if grading.exam_only and not run.market.state.seating.first.in_exam:
                no_score = "it was not sat as an exam"
        except DoesNotFollow as fault:
            no_score = f"it does not follow from the drill: {fault}"
        except InputError as error:
            no_score = error.cause
    differs = run.difference is not None
    result = result_of(
        script, file, run.market, grading, graded=graded.market, no_score=clipped(no_score), replay_differs=differs
    )
    if graded.has_other_tasks:  # which have no columns in the class's table
        result = replace(result, people=[replace(person, tasks=()) for person in result.people])
    notices = [*script.notices, *([str(run.difference)] if run.difference else [])]
    commands = own_commands.found if script.is_journal else []
    return replace(result, commands=commands, differs=differs, notices=notices, unchecked=graded.flag)


def _check_it_is_one_persons(market: Market) -> None:
    seat = market.state.seating.first
    if seat.autopilot_has_played:
        raise InputError("the autopilot played it")
    if seat.intervened and not seat.drill.tasks:
        raise InputError("the trainee acted for the market or for another member")
    if any(other.trainee for other in market.state.seating.seats[1:]):
        raise InputError("it is a hosted floor with several people; report on it without --drill")


def result_of(
    script: Script,
    file: HandedIn,
    market: Market,
    grading: Grading,
    *,
    graded: Market | None = None,
    no_score: str = "",
    replay_differs: bool = False,
) -> FileResult:
    """Reports come from the file's own replay, and scores from the `graded` market if there is one."""
    graded = graded or market
    scores = [stored_score(script, graded, seat, replay_differs=replay_differs) for seat in graded.state.seating.seats]
    if no_score:
        scores = [StoredScore()] * len(scores)
    reports = None
    if grading.wants_reports:
        on_the_day = Seat.solo(market).reports(grading.only)
        if grading.only is None:
            debrief = Seat.solo(graded).debrief()
            on_the_day.insert(0, session_report(script, market, debrief, scores[0], grading.keys, no_score))
        title = ": ".join(dict.fromkeys(filter(None, (script.text_of(s.Trainee), script.title))))
        seats = [Seat(market, number, SOLO, "whole") for number in _names(script, market)]
        pictures = pictures_of(seats) if grading.only is None else []
        reports = FileReports(printable(title), printable(script.name), on_the_day, pictures)
    return FileResult(
        file,
        _people(script, graded, scores),
        no_score,
        played=clipped(script.text_of(s.Title) or script.text_of(s.Source)),
        reports=reports,
        was_replayed=True,
        is_exam=market.state.seating.first.in_exam,
        lineage=lineage_of(script),
    )


def _names(script: Script, market: Market) -> dict[int, str]:
    """The name of the person in each seat, by the seat's number."""
    first, *others = market.state.seating.seats
    is_the_drill_itself = script.tasks and not script.is_journal
    names = {0: "model solution" if is_the_drill_itself else script.text_of(s.Trainee)}
    if others and first.member is None:
        names.clear()  # on a hosted floor nobody has the first seat
    return names | {number: seat.trainee or seat.member or "" for number, seat in enumerate(others, 1)}


def _people(script: Script, market: Market, scores: list[StoredScore]) -> list[PersonResult]:
    return [
        person_result(name, Seat(market, number, SOLO, "whole").debrief(), scores[number])
        for number, name in _names(script, market).items()
    ]
