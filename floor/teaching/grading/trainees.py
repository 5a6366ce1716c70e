"""The `trainees` report, with a row for each person in each file, and the list of files that have no score."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import Final

from floor.analysis.reports.model import Cell, Report, Table, count, fine, text
from floor.basics.errors import printable
from floor.teaching.grading.attempts import parents
from floor.teaching.grading.copies import copy_flags
from floor.teaching.grading.results import FileResult, PersonResult, clipped

TRAINEES: Final = "trainees"
_HEADINGS: Final = (
    "Name", "Drill", "Seat", "Score", "Violations", "Fines", "Hints", "Pauses", "Rewinds", "Commonest faults", "File",
    "Goes on in", "Score today", "Score note", "Advice",
)  # fmt: skip


def trainees_report(results: Sequence[FileResult], *, with_findings: bool = True) -> Report:
    goes_on_in = {parent: PurePath(results[child].file.name).name for child, parent in parents(results).items()}
    rows = [
        [*_row(person, result), text(goes_on_in.get(place), "dim"), *_about_the_score(person)]
        for place, result in enumerate(results)
        if result.was_replayed
        for person in result.people
    ]
    findings = _findings(results) if with_findings else []
    table = Table("Trainees", _HEADINGS, rows, spare=("File",), asides=("Score note",))
    return Report(TRAINEES, "Trainees", findings, tables=[table])


def _findings(results: Sequence[FileResult]) -> list[Cell]:
    refused = [result for result in results if result.was_replayed and result.no_score]
    remarks = [f"{result.file.name} has no score: {result.no_score}." for result in refused]
    remarks += [f"{results[place].file.name} has {'; '.join(flags)}." for place, flags in copy_flags(results).items()]
    remarks += [f"{result.file.name}: {result.unchecked}." for result in results if result.unchecked]
    return [text(remark, "bad") for remark in remarks]


def name_of(person: PersonResult, result: FileResult) -> str:
    name = person.name or PurePath(result.file.name).stem
    autopilot = f"{person.autopilot_skill} autopilot" if person.autopilot_skill else "autopilot"
    return f"{name} ({autopilot})" if person.by_autopilot else name


def _row(person: PersonResult, result: FileResult) -> list[Cell]:
    return [
        text(name_of(person, result)),
        text(result.played),
        text(person.seat),
        count(person.points),
        count(len(person.rules_broken)),
        fine(person.fines),
        count(person.hints),
        count(person.pauses),
        count(person.rewinds),
        text(person.faults),
        file_cell(result),
    ]


def _about_the_score(person: PersonResult) -> list[Cell]:
    return [count(person.points_today), text(person.score_note), text(person.advice)]


def file_cell(result: FileResult) -> Cell:
    """A file's name without the folder that the whole class shares. On a page it links to the full report."""
    file = result.file
    return Cell(printable(file.name), printable(clipped(file.within or file.name)), tone="dim", link=result.page)


def not_graded_table(results: Sequence[FileResult]) -> Table:
    rows = [[file_cell(result), text(result.no_score)] for result in results if result.no_score]
    return Table("Not graded", ("File", "Why"), rows)
