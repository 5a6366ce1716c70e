"""Putting the reports on a class in order: those that draw on every file, and then each file's own."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from floor.analysis.reports.model import BLANK, FileReports, Report, Table, count, text
from floor.analysis.reports.page import to_html
from floor.basics.times import format_moment
from floor.exchange.language.seals import as_read_back
from floor.teaching.grading.all_files import grade_files
from floor.teaching.grading.attempts import Counting, parents
from floor.teaching.grading.class_report import CLASS, class_report, grades
from floor.teaching.grading.handed_in import files_handed_in
from floor.teaching.grading.one_file import Grading
from floor.teaching.grading.pages import ROOM_FOR_FULL_REPORTS, PagePlan
from floor.teaching.grading.results import FileResult, PersonResult
from floor.teaching.grading.trainees import TRAINEES, name_of, not_graded_table, trainees_report


def all_reports(
    results: Sequence[FileResult], grading: Grading, counting: Counting = "last", *, as_summary: bool = False
) -> list[FileReports]:
    """Every report, in order. A summary adds each person's worst moments, and has the files' own only if all fit."""
    drill, only = grading.drill, grading.only
    shared: list[Report] = []
    people = _in_every_last_journal(results)
    if drill and only in (None, CLASS):
        found = grades(results, counting)
        shared.append(class_report(found, results, drill, counting, grading.keys))
        people = [(grade.name, grade.result) for grade in found if grade.result]
    if as_summary:
        shared.append(_worst_moments(people))
    is_a_class = len(results) > 1 or any(len(result.people) > 1 for result in results)
    if only == TRAINEES or (only is None and is_a_class):
        shared.insert(len(shared) if drill else 0, trainees_report(results, with_findings=not (drill and only is None)))
    if unread := [result for result in results if not (drill or only or result.was_replayed)]:
        shared.append(Report("not_graded", "Not graded", tables=[not_graded_table(unread)]))

    own = [result.reports for result in results if result.reports]
    if as_summary and len(own) < sum(result.was_replayed for result in results):
        own = []
        shared[0] = replace(shared[0], notes=[*shared[0].notes, _where_the_rest_is(results)])
    return [FileReports(shared[0].title, None, shared), *own] if shared else own


def class_page(
    journals: Path, pages: Path, first: FileReports, keys: Mapping[str, str], names: Collection[str] | None = None
) -> str:
    """The HTML page for a folder of journals, headed by `first`. Each journal gets its own page in `pages`.

    The page must be saved beside `pages`. With `names`, only those people have rows in its tables.
    """
    files, grading = files_handed_in(sorted(map(str, journals.glob("*.floor")))), Grading(keys)
    results = grade_files(files, grading, PagePlan(pages, pages.name, ROOM_FOR_FULL_REPORTS // max(1, len(files))))
    if names is not None:
        wanted = set(map(as_read_back, names))
        results = [replace(one, people=[p for p in one.people if as_read_back(p.name) in wanted]) for one in results]
    return to_html([first, *all_reports(results, grading, as_summary=True)])


def _in_every_last_journal(results: Sequence[FileResult]) -> list[tuple[str, PersonResult]]:
    carried_on = {parent for child, parent in parents(results).items() if results[child].lineage.carried_on}
    people = []
    for place, result in enumerate(results):
        if result.was_replayed and not result.no_score and place not in carried_on:
            people += [(name_of(person, result), person) for person in result.people]
    return people


def _worst_moments(people: Sequence[tuple[str, PersonResult]]) -> Report:
    rows = []
    for name, person in people:
        who = [text(name), count(person.points)]
        for moment in person.moments:
            time = BLANK if moment.at is None else text(format_moment(moment.at, moment.at))
            rows.append([*who, time, text(moment.what), text(moment.better, "dim")])
            who = [BLANK, BLANK]
        if not person.moments:
            rows.append([*who, BLANK, text("Nothing went wrong.", "good"), BLANK])
    table = Table("Worst moments", ("Name", "Score", "Time", "What happened", "What would have been better"), rows)
    return Report("worst_moments", table.title, tables=[table])


def _where_the_rest_is(results: Sequence[FileResult]) -> str:
    if any(result.page for result in results):
        return "This page is a summary. Each file's name leads to its full report."
    return (
        "This page is a summary. For one full report, run `floor report FILE --format html`. For all of them, "
        "linked from here, add `--pages FOLDER`."
    )
