"""The `class` report: a row for each person, graded against the trainer's drill."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from statistics import median
from typing import Final

from floor.analysis.reports.model import BLANK, Cell, Report, Table, count, counted, percent, text
from floor.exchange.language.narration import plain_narration
from floor.exchange.language.script import Script
from floor.simulation.seats.debrief import TaskResult
from floor.teaching.grading.attempts import Chain, Counting, chains, owners
from floor.teaching.grading.copies import copy_flags
from floor.teaching.grading.results import FileResult, PersonResult
from floor.teaching.grading.trainees import file_cell, not_graded_table

CLASS: Final = "class"
REASONS_GIVEN: Final = 3


@dataclass
class Grade:
    """One person's row. The class report and the class's page read it."""

    name: str
    attempts: int = 0
    counted: FileResult | None = None
    """The journal whose score is his."""
    flags: list[str] = field(default_factory=list)
    other_files: list[FileResult] = field(default_factory=list)
    """The rest of what was handed in under this name."""

    @property
    def result(self) -> PersonResult | None:
        return self.counted.people[0] if self.counted else None


def grades(results: Sequence[FileResult], counting: Counting) -> list[Grade]:
    """In order of name."""
    places_of: dict[str, list[int]] = {}
    names: dict[str, str] = {}
    for place, (result, owner) in enumerate(zip(results, owners(results), strict=True)):
        for person in result.people:
            name = owner if len(result.people) == 1 else person.name
            names.setdefault(name.casefold(), name)
            places_of.setdefault(name.casefold(), []).append(place)
    alike = copy_flags(results)
    found = [_grade(names[key], results, places_of[key], alike, counting) for key in sorted(names)]
    if any(grade.counted and grade.counted.is_exam for grade in found):
        for grade in found:
            if grade.counted and not grade.counted.is_exam:
                grade.flags.append("not sat as an exam")
    return found


def _grade(
    name: str, results: Sequence[FileResult], places: list[int], alike: Mapping[int, list[str]], counting: Counting
) -> Grade:
    attempts = chains(results, [place for place in places if not results[place].no_score])
    grade = Grade(name, len(attempts))
    prefix = "another file was not graded: " if attempts else ""
    reasons = dict.fromkeys(prefix + results[place].no_score for place in places if results[place].no_score)
    flags = list(reasons)[:REASONS_GIVEN]
    if attempts:
        chosen = _choose(attempts, results, counting)
        grade.counted = results[chosen.last]
        flags += _doubts(chosen, grade.counted, results[attempts[0].first])
    flags += [flag for place in places for flag in alike.get(place, ())]
    grade.other_files = [results[place] for place in places if results[place] is not grade.counted]
    grade.flags = list(dict.fromkeys(flags))
    return grade


def _choose(attempts: list[Chain], results: Sequence[FileResult], counting: Counting) -> Chain:
    if counting == "best":
        return max(attempts, key=lambda attempt: results[attempt.last].people[0].points or 0)
    return attempts[0 if counting == "first" else -1]


def _doubts(attempt: Chain, counted_journal: FileResult, earliest: FileResult) -> Iterator[str]:
    if earliest.lineage.parent and not earliest.lineage.carried_on:
        yield "an earlier attempt is missing"
    if attempt.forked:
        yield "the same journal was resumed more than once"
    if counted_journal.is_exam and counted_journal.lineage.resumes:
        yield "left the exam and resumed it"
    if counted_journal.differs:
        yield "its replay differs from what the trainee saw"
    if counted_journal.unchecked:
        yield counted_journal.unchecked
    if (person := counted_journal.people[0]).points_today is not None:
        yield person.score_note


def class_report(
    found: Sequence[Grade], results: Sequence[FileResult], drill: Script, counting: Counting, keys: Mapping[str, str]
) -> Report:
    graded = [grade.result for grade in found if grade.result]
    scores = [result.points for result in graded if result.points is not None]
    not_graded = not_graded_table(results)
    middle = Decimal(f"{median(scores):g}") if scores else None
    figures = {
        "Drill": text(drill.title),
        "People": count(len(found)),
        "Graded": count(len(graded)),
        "Flagged": count(sum(bool(grade.flags) for grade in found)),
        "Median score": BLANK if middle is None else Cell(middle, str(middle), is_number=True),
        "Attempt that counts": text(counting),
    }
    findings = []
    if not drill.tasks and graded and not scores:
        findings.append(text("This file sets no task, so there is nothing to score. Is it the right one?", "bad"))
    if not_graded.rows:
        findings.append(
            text(f"{counted(len(not_graded.rows), 'file')} could not be graded. Each is listed below.", "bad")
        )
    tables = [_class_table(found, drill), _hardest_tasks(graded, drill, keys), _hardest_rules(graded), not_graded]
    note = (
        f"Each person's {counting} attempt counts; --attempt chooses first, best or last. A rewind or a resume carries "
        "on an attempt, and a new start is another. A flag is a reason to look, and takes no points."
    )
    unrecorded = dict.fromkeys(one.score_note for one in graded if one.score_note and one.points_today is None)
    return Report(CLASS, "Class", findings, figures, tables=tables, notes=[note, *unrecorded])


def _class_table(found: Sequence[Grade], drill: Script) -> Table:
    tasks = [f"Task {number}" for number in range(1, len(drill.tasks) + 1)]
    spare = ("Violations", "Hints", "Rewinds", "Exam", "File")
    headings = ("Name", "Score", "Attempts", "Flags", *tasks, *spare, "Other files")
    rows = []
    for grade in found:
        result = grade.result
        flags = text("; ".join(grade.flags), "bad")
        row = [text(grade.name), count(result.points if result else None), count(grade.attempts), flags]
        if result and grade.counted:
            row += list(map(_task_cell, result.tasks)) or [BLANK] * len(tasks)
            row += [count(len(result.rules_broken)), count(result.hints), count(result.rewinds)]
            row += [text("yes" if grade.counted.is_exam else "no"), file_cell(grade.counted)]
        rows.append([*row, *[BLANK] * (len(headings) - len(row) - 1), _files_cell(grade.other_files)])
    return Table("Class", headings, rows, spare=spare, asides=("Flags", "Other files"))


def _files_cell(results: Sequence[FileResult]) -> Cell:
    cells = list(map(file_cell, results))
    if not cells:
        return BLANK
    return Cell("; ".join(str(cell.value) for cell in cells), "; ".join(cell.shown for cell in cells), tone="dim")


def _task_cell(task: TaskResult) -> Cell:
    if task.passed is None:
        return Cell(task.verdict, "–", tone="dim")
    return Cell("passed", "pass", tone="good") if task.passed else Cell("failed", "fail", tone="bad")


def _hardest_tasks(graded: Sequence[PersonResult], drill: Script, keys: Mapping[str, str]) -> Table:
    graded = [result for result in graded if result.tasks]
    passes = Counter(task.number for result in graded for task in result.tasks if task.passed)
    numbers = range(1, len(drill.tasks) + 1) if graded else ()
    rows = [
        [
            count(number),
            count(passes[number]),
            count(len(graded) - passes[number]),
            percent(Fraction(100 * passes[number], len(graded))),
            text(plain_narration(drill.tasks[number - 1].instruction, keys)),
        ]
        for number in sorted(numbers, key=passes.__getitem__)
    ]
    return Table("Hardest tasks", ("Task", "Passed", "Missed", "Pass rate", "Instruction"), rows)


def _hardest_rules(graded: Sequence[PersonResult]) -> Table:
    people = Counter(rule for result in graded for rule in set(result.rules_broken))
    violations = Counter(rule for result in graded for rule in result.rules_broken)
    worst_first = sorted(people, key=lambda rule: (-people[rule], -violations[rule], rule))
    rows = [[text(rule), count(people[rule]), count(violations[rule])] for rule in worst_first]
    return Table("Hardest rules", ("Rule", "People", "Violations"), rows)
