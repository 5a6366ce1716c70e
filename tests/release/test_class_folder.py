"""A class that release 0.2 left, with one round finished and the next stopped halfway, resumes whole.

The crowd, the rules and the score may all change. So these tests compare only with what the folder itself records.
"""

import csv
import json
import shutil
from types import SimpleNamespace

import pytest

from floor.basics.commands import MemberCommand
from floor.exchange.language.script import read_script
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.leaderboard import entrant
from floor.hosting.classroom.record import ClassFolder
from floor.hosting.classroom.results import write_results
from floor.hosting.classroom.resuming import restore_floors
from floor.simulation.seats.debrief import Debrief
from floor.simulation.seats.own_view import OwnView
from screens.host.class_line import class_lines
from tests.host.classes import arrive, run_for, send
from tests.host.hosting import HeadlessHost
from tests.release import FIXTURES

STORED = ClassFolder(FIXTURES / "0.2" / "class")


@pytest.fixture
def folder(tmp_path):
    return ClassFolder(shutil.copytree(STORED.path, tmp_path / "class"))


def resume(folder):
    classroom = Classroom(folder.load(), folder)
    return classroom, restore_floors(classroom)


def first_round(folder):
    """Everything that was written about it: each person's grades, the debriefs, and the floor's two files."""
    rows = csv.DictReader(folder.grades.read_text(encoding="utf-8").splitlines())
    grades = {row["name"]: {name: row[name] for name in row if name.startswith("round_1")} for row in rows}
    return grades, [path.read_bytes() for path in (folder.debriefs / "round-1.txt", *folder.files_of(0, 1))]


def commands_in(journal):
    return [statement for _, statement in read_script(journal).lines if isinstance(statement, MemberCommand)]


def change_the_method(monkeypatch):
    """From now on everyone scores 99, and every debrief has other words."""
    monkeypatch.setattr(OwnView, "score", SimpleNamespace(points=99, parts=()))
    monkeypatch.setattr(OwnView, "early_score", None)
    monkeypatch.setattr(Debrief, "summary", lambda debrief: ["Score 99."])


def test_the_stopped_round_goes_on_from_where_it_was(folder):
    classroom, notices = resume(folder)
    assert (classroom.stage, classroom.record.round_index) == ("paused", 1)
    assert [classroom.enrolment.holder_of(f"{name}-secret").name for name in ("ann", "bob", "cy")] == [
        "Ann",
        "Bob",
        "Cy",
    ]
    assert not any(word in notice for notice in notices for word in ("damaged", "lost"))
    stored = STORED.files_of(1, 1)
    assert classroom.floors[1].overview.now == read_script(stored.journal).ends_at
    assert commands_in(folder.files_of(1, 1).journal) == commands_in(stored.journal)
    kept = [path.read_bytes() for path in folder.path.rglob("round-2-floor-1*")]
    assert all(any(data.startswith(path.read_bytes()) for data in kept) for path in stored)

    ann, bob, _ = arrive(classroom, "Ann", "Bob", "Cy")
    assert "ann:1" in [order.id for order in classroom.floors.seat_of(ann).view.orders.own()]
    assert classroom.floors.seat_of(bob).view.role == "specialist"
    classroom.open()
    send(classroom, ann, "cancel ann:1")
    run_for(classroom, 40)
    assert classroom.floors.all_over
    classroom.end_round()
    write_results(classroom)
    assert classroom.record.results[1].keys() == {"ANN", "BOB", "CY"}
    assert (folder.debriefs / "round-2.txt").read_text().count("to 09:31:00") == 3
    assert first_round(folder) == first_round(STORED)


def test_floor_host_resumes_it_and_leaves_the_finished_round_as_it_was(folder):
    with HeadlessHost(folder.path, resume=True) as host:
        assert host.stop() == 0
        assert "class's page are in" in host.said
    assert first_round(folder) == first_round(STORED)


def stopped_at_the_first_close(folder):
    """The folder as it was in the break after round 1."""
    record = json.loads(folder.record.read_text())
    places = {name: {key: one[key] for key in ("floor_number", "role")} for name, one in record["results"][0].items()}
    folder.record.write_text(json.dumps(record | {"round_index": 0, "places": places}))
    for path in folder.files_of(1, 1):
        path.unlink()


def test_a_round_that_had_just_finished_keeps_its_grades_under_a_new_method(folder, monkeypatch):
    stopped_at_the_first_close(folder)
    change_the_method(monkeypatch)
    classroom, notices = resume(folder)
    write_results(classroom)
    classroom.close()
    assert first_round(folder) == first_round(STORED)
    assert [entrant(classroom, person).result.score for person in classroom.people] == [11, 20, 0]
    assert ["Round 1 keeps the grades that it was given" in notice for notice in notices] == [True]
    on_anns_screen = class_lines(classroom, classroom.people[0], 200, shows_key=False)
    assert "Your grade for this round stays at 11" in "".join(text for text, _ in on_anns_screen[0])


def test_a_round_that_this_release_finished_keeps_its_debriefs_in_the_record(folder, monkeypatch):
    classroom, _ = resume(folder)
    classroom.end_round()
    write_results(classroom)
    classroom.close()
    board = [entrant(classroom, person).merit for person in classroom.people]
    written = {path: path.read_bytes() for path in (folder.grades, folder.debriefs / "round-2.txt")}
    for path in written:
        path.unlink()
    change_the_method(monkeypatch)
    again, _ = resume(folder)
    write_results(again)
    assert {path: path.read_bytes() for path in written} == written
    assert [entrant(again, person).merit for person in again.people] == board
