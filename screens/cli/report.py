"""The trainer's commands: `floor report`, `floor compare` and `floor handout`."""

import os
import shutil
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Final

from floor.analysis.reports import comparison
from floor.analysis.reports.exports import to_csv, to_json
from floor.analysis.reports.model import FileReports
from floor.analysis.reports.page import to_html
from floor.basics.commands import Venue
from floor.basics.errors import InputError, printable
from floor.exchange.language.script import Script
from floor.exchange.language.statements import Exam, TakeSeat
from floor.exchange.venues.loader import load_venue
from floor.teaching.course.lessons import find_script
from floor.teaching.grading.all_files import grade_files
from floor.teaching.grading.class_report import CLASS
from floor.teaching.grading.handed_in import HandedIn, files_handed_in
from floor.teaching.grading.handout import handout
from floor.teaching.grading.one_file import Grading
from floor.teaching.grading.overview import all_reports
from floor.teaching.grading.pages import ROOM_FOR_FULL_REPORTS, PagePlan
from floor.teaching.grading.results import FileResult
from floor.teaching.grading.trainees import TRAINEES
from floor.teaching.playback.recording import commands_of
from keymaps.loader import default_labels
from screens.cli.run import load
from screens.cli.terminal import BAD_INPUT, OK, Colourer, ProgressMeter, warn
from screens.report_text import Line, comparison_lines, file_report_lines

PIPE_WIDTH: Final = 80
WIDEST: Final = 140
_WRITERS: Final[dict[str, Callable[[Sequence[FileReports]], str]]] = {"csv": to_csv, "json": to_json, "html": to_html}
_COLOURS: Final = {"title": "bold", "heading": "bold", "dim": "dim", "good": "green", "bad": "red", "bar": "cyan"}


def report(arguments: Namespace) -> int:
    grading = _grading(arguments)
    with ProgressMeter("replaying") as meter:
        files = _without_the_drill(files_handed_in(arguments.files), grading.drill)
        as_summary = arguments.format == "html" and not arguments.only and (len(files) > 1 or bool(grading.drill))
        pages = Path(arguments.pages) if arguments.pages else None
        room = ROOM_FOR_FULL_REPORTS // len(files) if as_summary else None
        results = grade_files(files, grading, PagePlan(pages, pages.as_posix() if pages else "", room), meter.reach)
    _pass_on_notices(results, grading)
    status = BAD_INPUT if any(result.is_unreadable for result in results) else OK
    with ProgressMeter("writing", prints_as_it_goes=arguments.format == "text"):
        written = all_reports(results, grading, arguments.attempt or "last", as_summary=as_summary)
        if arguments.format == "text":
            _print(line for file_reports in written for line in file_report_lines(file_reports, _width()))
            return status
        document = _WRITERS[arguments.format](written).encode()
    if arguments.format == "csv":
        _warn_of_findings_about_trainees(written)
    sys.stdout.buffer.write(document)
    return status


def _grading(arguments: Namespace) -> Grading:
    drill = load_drill(arguments.drill) if arguments.drill is not None else None
    needs_a_drill = {"--only class": arguments.only == CLASS, "--attempt": arguments.attempt, "--exam": arguments.exam}
    for option, is_given in needs_a_drill.items():
        if is_given and drill is None:
            raise InputError(f"{option} needs the drill that the class played", "Name it with --drill.")
    if arguments.pages and arguments.only:
        raise InputError("--pages writes every report", "Leave out --only.")
    exam_only = arguments.exam or bool(drill and Exam() in drill.directives)
    return Grading(dict(default_labels()), arguments.only, drill, exam_only=exam_only)


def _without_the_drill(files: list[HandedIn], drill: Script | None) -> list[HandedIn]:
    """The files, with the trainer's own drill marked as nobody's work if it lies among the journals."""
    if drill is None:
        return files
    own = os.path.realpath(drill.name)
    why = "it is the drill that the class is graded against"
    return [
        replace(file, fault=why, is_the_drill=True) if file.within and os.path.realpath(file.path) == own else file
        for file in files
    ]


def _pass_on_notices(results: Sequence[FileResult], grading: Grading) -> None:
    """Warn of the files that could not be read or will not be listed. Raise an error if there is nothing to report."""
    nothing_to_report = not (grading.drill or any(result.was_replayed for result in results))
    is_listed = grading.only in (None, CLASS) and not nothing_to_report
    for result in results:
        for notice in result.notices:
            warn(notice)
        if result.is_unreadable or not (result.was_replayed or is_listed):
            warn(f"{result.file.name}: not graded: {result.no_score}")
    if nothing_to_report or not (is_listed or grading.only == TRAINEES or any(one.reports for one in results)):
        raise InputError("there is no .floor file here that can be read", "Name a journal, or a folder or zip of them.")


def _warn_of_findings_about_trainees(written: Sequence[FileReports]) -> None:
    """Print the trainees report's findings as warnings, because its CSV is one table with no place for them."""
    for file_reports in written:
        for one in file_reports.reports:
            if one.name == TRAINEES:
                for finding in one.findings:
                    warn(finding.shown)


def compare(arguments: Namespace) -> int:
    venues = _venues(arguments.venues)
    with ProgressMeter("comparing") as meter:
        script = load(arguments.file)
        result = comparison.compare(commands_of(script, meter.reach), venues)
    _print(comparison_lines(result, _width()))
    return OK


def _venues(listed: str) -> dict[str, Venue]:
    """The venues in a comma-separated list, by name. Two files with the same name are told apart by their paths."""
    loaded = {word: load_venue(word) for word in map(str.strip, listed.split(",")) if word}
    venues: dict[str, Venue] = {}
    for word, venue in loaded.items():
        if venues.get(venue.name) != venue:
            venues[printable(word) if venue.name in venues else venue.name] = venue
    if len(venues) < 2:
        raise InputError("a comparison needs two different venues or more", "Write them as --venues amex,ise.")
    return venues


def _width() -> int:
    return min(shutil.get_terminal_size().columns, WIDEST) if sys.stdout.isatty() else PIPE_WIDTH


def _print(lines: Iterable[Line]) -> None:
    colour = Colourer(sys.stdout)
    for line in lines:
        pieces = [colour(words, _COLOURS.get(role, "")) for words, role in line]
        sys.stdout.write("".join(pieces) + "\n")


def load_drill(name: str) -> Script:
    """Read the trainer's drill, from a file or by a lesson's name."""
    drill = load(find_script(name))
    if drill.is_journal:
        raise InputError("this is a journal, not a drill", "Name the file that the class plays.", file=drill.name)
    if not any(isinstance(line, TakeSeat) for line in drill.directives):
        raise InputError("it has no seat for a trainee", "Name a drill, or add a line: seat SPEC", file=drill.name)
    return drill


def print_handout(arguments: Namespace) -> int:
    sys.stdout.buffer.write(handout(load_drill(arguments.file), exam=arguments.exam).encode())
    return OK
