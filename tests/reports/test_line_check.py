"""The check of a journal from another release takes every honest journal, and refuses another drill's."""

import re
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, given, settings

from floor.exchange.language.script import parse_script, read_script
from floor.teaching.grading.earlier_release import check_line_by_line
from floor.teaching.grading.lockstep import DoesNotFollow
from tests.reports.sitting import CROWDED, QUIET, Trainee
from tests.reports.test_honest_journals import FIXTURES, ROUNDS, make_move

NO_TASKS = CROWDED.partition("task")[0] + "closes-at 09:30:04\n"


def fault(journal, drill):
    try:
        check_line_by_line(parse_script(journal), parse_script(drill), lambda share: None)
    except DoesNotFollow as error:
        return str(error)
    return None


def sat(text, folder):
    (folder.parent / "played.floor").write_text(text)
    return Trainee(folder.parent / "played.floor", folder / "ann.floor", "Ann").to_next_task()


@settings(max_examples=10, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(ROUNDS)
def test_any_way_of_playing_passes(rounds):
    with tempfile.TemporaryDirectory() as scratch:
        trainee = sat(CROWDED, Path(scratch, "class"))
        for moves, millis in rounds:
            trainee.to_next_task().wait(millis, 241)
            for move in moves:
                make_move(trainee, *move)
        assert fault(trainee.quit().read_text(), CROWDED) is None


def test_a_crash_between_a_command_and_its_sent_line_passes(folder):
    trainee = sat(QUIET, folder).type("buy 1 50C @ 0.10")
    journal = trainee.quit()
    journal.write_text(journal.read_text().partition("sent ")[0])
    assert fault(journal.read_text(), QUIET) is None
    assert fault(trainee.resume(journal).type("display c1").quit().read_text(), QUIET) is None


def test_a_resume_that_gave_up_the_other_tasks_passes(folder):
    trainee = sat(QUIET, folder).type("display c1")
    (folder.parent / "played.floor").unlink()
    assert fault(trainee.resume().quit().read_text(), QUIET) is None


def test_a_day_with_no_tasks_passes_with_its_closing_bell(folder):
    journal = sat(NO_TASKS, folder).wait(1_000).type("buy 1 50C").wait(4_000).quit().read_text()
    assert "\nclose\n" in journal
    assert fault(journal, NO_TASKS) is None


def test_a_journal_of_the_first_release_passes_resumed_or_not(folder):
    drill, journal = FIXTURES / "format-1-drill.floor", FIXTURES / "format-1-journal.floor"
    resumed = Trainee(drill, folder / "ann.floor", "Ann").resume(Path(shutil.copy(journal, folder))).quit()
    for path in (journal, resumed):
        check_line_by_line(read_script(path), read_script(drill), lambda share: None)
    assert "is neither" in fault(journal.read_text().replace("begin 1\n", "begin 1\nhalt\n"), drill.read_text())


@pytest.mark.parametrize(
    ("drill", "line", "where", "is_allowed"),
    [
        (QUIET, "SPEC quote 50C - / -", "begin 1", True),  # as a host sends when a link drops
        (QUIET, "SPEC display c1", "begin 1", False),
        (QUIET, "ACME cancel c1", "begin 1", False),
        (QUIET, "close", "begin 1", False),
        (QUIET, "SPEC display c1\nsent seat=SPEC", "seat SPEC", False),
        (CROWDED, "ACME buy 1 50C", "begin 1", True),
        (CROWDED, "SPEC quote 50C 1 @ 1.00 / 1 @ 1.50", "begin 1", True),
        (CROWDED, "SPEC buy 1 50C", "begin 1", False),
        (CROWDED, "ACME buy 1 50C\nsent seat=SPEC", "begin 1", False),
        (CROWDED, "close\nsent seat=SPEC", "begin 1", False),
        (CROWDED, "auto-quote off\nSPEC quote 50C 1 @ 1.00 / 1 @ 1.50", "begin 1", False),
    ],
    ids=lambda value: {QUIET: "quiet", CROWDED: "crowded"}.get(value, str(value).replace("\n", " + ")),
)
def test_a_line_that_was_put_in(drill, line, where, is_allowed, folder):
    journal = sat(drill, folder).wait(500).quit().read_text()
    found = fault(journal.replace(f"\n{where}\n", f"\n{where}\n{line}\n"), drill)
    assert (found is None) == is_allowed, found


def test_the_fault_names_the_line_and_what_the_drill_has(folder):
    journal = sat(QUIET.replace("buy 10", "buy 1"), folder).quit().read_text()
    number = next(number for number, line in enumerate(journal.splitlines(), 1) if line.startswith("ACME buy"))
    assert re.fullmatch(
        f"its line {number}, 'ACME buy 1 .*; the drill's next line is 'ACME buy 10.*", fault(journal, QUIET)
    )
    assert fault(journal, QUIET.replace("venue amex", "venue composite")) == "its venue has other rules"
