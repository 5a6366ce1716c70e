"""A class that is stopped with no warning carries on as if it had not been."""

import json
import os
import shutil

import pytest

from floor.basics.errors import InputError
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.record import ClassFolder
from floor.hosting.classroom.trainer_commands import carry_out
from screens.cli.main import main
from tests.host.classes import arrive, new_class, resumed, run_for, run_until_a_task_is_set, send
from tests.host.hosting import ROSTER


def a_class_in_full_swing(folder, *options):
    classroom = new_class(folder, *options, "--seed", 11, roster=ROSTER)
    ann, bob = arrive(classroom, "Ann", "Bob")
    classroom.open()
    send(classroom, ann, "auto-quote on")
    run_for(classroom, 20)
    send(classroom, bob, "buy 5")
    send(classroom, bob, "buy 2 @ 0.05")
    carry_out(classroom, "news A rumour volatility=+2")
    arrive(classroom, "Cy", "Dee")
    run_for(classroom, 25)
    return classroom


def as_a_kill_leaves_it(classroom, folder):
    """A copy of its files, with nothing closed or flushed first."""
    shutil.copytree(classroom.folder.path, folder)
    return Classroom(classroom.record, ClassFolder(folder))


def all_that_people_have(classroom):
    views = [classroom.floors.seat_of(person).view for person in classroom.people]
    return [
        (
            view.own.account,
            view.own.score,
            [(order.id, order.open) for order in view.orders.own()],
            view.work.instructions,
        )
        for view in views
    ]


def world(classroom):
    view = classroom.floors[1].overview
    return view.world.recent_prices("XYZ"), list(view.world.news)


@pytest.mark.parametrize("options", [(), ("--per-floor", 2), ("--per-floor", 1), ("fast-market",)])
def test_everything_comes_back_and_the_same_day_goes_on(tmp_path, options):
    original = a_class_in_full_swing(tmp_path / "class", *options)
    again, notices = resumed(as_a_kill_leaves_it(original, tmp_path / "copy"))
    assert (notices, again.stage, again.floors.keys()) == ([], "paused", original.floors.keys())
    assert all_that_people_have(again) == all_that_people_have(original)
    assert again.enrolment.holder_of(original.enrolment.person_named("Dee").key).name == "Dee"

    arrive(again, "Ann", "Bob", "Cy", "Dee")
    again.open()
    for number, class_floor in again.floors.items():  # the journal leaves out a last moment in which nothing happened
        assert 0 <= original.floors[number].overview.now - class_floor.overview.now < 1_000
        class_floor.run_until(original.floors[number].overview.now)
    for classroom in (original, again):
        run_for(classroom, 60)
    assert world(again) == world(original)
    assert all_that_people_have(again) == all_that_people_have(original)

    twice, notices = resumed(as_a_kill_leaves_it(again, tmp_path / "second-copy"))
    assert (notices, all_that_people_have(twice)) == ([], all_that_people_have(original))


def test_a_drill_carries_on_in_its_task(tmp_path):
    original = new_class(tmp_path / "class", "exam-maker")
    (ann,) = arrive(original, "Ann")
    original.open()
    run_until_a_task_is_set(original)
    send(original, ann, "quote 50C 10 @ 2.00 / 10 @ 2.20")
    run_for(original, 40)
    again, notices = resumed(as_a_kill_leaves_it(original, tmp_path / "copy"))
    before, after = (one.floors.seat_of(one.people[0]).view.playback for one in (original, again))
    assert (notices, after.tasks_set(), after.drill_points) == ([], before.tasks_set(), before.drill_points)
    assert after.open_task.number == 2


def test_lines_that_the_kill_cut_short_are_dropped(tmp_path):
    original = a_class_in_full_swing(tmp_path / "class")
    copy = as_a_kill_leaves_it(original, tmp_path / "copy")
    for path, torn in zip(copy.folder.files_of(0, 1), (b"BOB buy 10", b'{"at":3'), strict=True):
        path.write_bytes(path.read_bytes() + torn)
    again, notices = resumed(copy)
    assert (notices, all_that_people_have(again)) == ([], all_that_people_have(original))


@pytest.mark.parametrize("damage", [lambda text: "nonsense\n", lambda text: text.replace("seed=11", "seed=12")])
def test_if_the_inputs_do_not_lead_to_the_journal_the_journal_wins(tmp_path, damage):
    original = a_class_in_full_swing(tmp_path / "class")
    copy = as_a_kill_leaves_it(original, tmp_path / "copy")
    inputs = copy.folder.files_of(0, 1).inputs
    inputs.write_text(damage(inputs.read_text()))
    again, (notice,) = resumed(copy)
    assert "afresh" in notice
    assert all_that_people_have(again) == all_that_people_have(original)

    again.open()
    run_for(again, 5)
    twice, notices = resumed(as_a_kill_leaves_it(again, tmp_path / "second-copy"))
    assert (notices, all_that_people_have(twice)) == ([], all_that_people_have(again))


def test_finished_rounds_are_kept(tmp_path):
    original = a_class_in_full_swing(tmp_path / "class", "--rounds", 2)
    original.end_round()
    again, _ = resumed(as_a_kill_leaves_it(original, tmp_path / "copy"))
    assert (again.stage, again.record.results) == ("over", original.record.results)
    again.next_round()
    assert resumed(again)[0].stage == "waiting"


def test_with_a_full_disk_no_more_is_taken_until_it_can_be_written(tmp_path, monkeypatch):
    classroom = a_class_in_full_swing(tmp_path / "class")
    bob = classroom.enrolment.person_named("Bob")

    def full(*_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patched:
        patched.setattr(os, "write", full)
        run_for(classroom, 1)
        with pytest.raises(InputError, match="cannot keep its journal") as refusal:
            send(classroom, bob, "buy 9 @ 0.05")
        assert str(tmp_path) not in str(refusal.value)
        with pytest.raises(InputError, match="no space left"):
            classroom.open()
    classroom.open()
    send(classroom, bob, "buy 9 @ 0.05")
    assert "BOB buy 9" in classroom.folder.files_of(0, 1).journal.read_text()


@pytest.mark.parametrize("options", [(), ("--per-floor", 1)])
def test_floor_report_gives_a_resumed_class_the_scores_that_it_had_live(tmp_path, capsys, options):
    again, _ = resumed(as_a_kill_leaves_it(a_class_in_full_swing(tmp_path / "class", *options), tmp_path / "copy"))
    again.open()
    run_for(again, 5)
    again.end_round()
    assert main(["report", str(again.folder.journals), "--only", "trainees", "--format", "json"]) == 0
    rows = json.loads(capsys.readouterr().out)["trainees"]["tables"]["trainees"]
    assert {row["seat"]: row["score"] for row in rows} == {
        member: result.score for member, result in again.record.results[0].items()
    }
