"""A floor comes back from whichever of its two files is whole, and neither file is ever lost."""

import shutil

import pytest

from floor.basics.commands import Bell
from floor.exchange.language.script import read_script
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.record import ClassFolder
from floor.hosting.classroom.trainer_commands import carry_out
from floor.teaching.playback.differences import first_difference
from tests.host.classes import arrive, new_class, resumed, run_for, run_until_a_task_is_set, send
from tests.host.test_resume import a_class_in_full_swing, all_that_people_have, as_a_kill_leaves_it, world


def with_a_bad_line(data):
    lines = data.split(b"\n")
    lines[len(lines) * 2 // 3] = b"\xff\xfe what is this"
    return b"\n".join(lines)


DAMAGE = {
    "missing": lambda data: None,
    "empty": lambda data: b"",
    "only NULs": lambda data: bytes(len(data)),
    "NULs after its end": lambda data: data + bytes(4096),
    "NULs for its end": lambda data: data[:-700] + bytes(700),
    "NULs in the middle": lambda data: data[: len(data) // 2] + bytes(512) + data[len(data) // 2 + 512 :],
    "cut short": lambda data: data[: len(data) * 2 // 3],
    "a bad line": with_a_bad_line,
}


def damage(path, kind):
    data = DAMAGE[kind](path.read_bytes())
    path.unlink()
    if data is not None:
        path.write_bytes(data)


def contents(classroom):
    return [path.read_bytes() for path in classroom.folder.path.rglob("round-*") if path.is_file()]


def assert_nothing_is_lost(before, classroom):
    after = contents(classroom)
    assert all(any(kept.startswith(data) for kept in after) for data in before)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    classroom = a_class_in_full_swing(tmp_path_factory.mktemp("original") / "class")
    classroom.close()
    return classroom


@pytest.mark.filterwarnings("ignore:.*not UTF-8")
@pytest.mark.parametrize("kind", DAMAGE)
@pytest.mark.parametrize("file", ["journal", "inputs"])
def test_with_one_file_damaged_everything_comes_back_from_the_other(original, tmp_path, file, kind):
    copy = as_a_kill_leaves_it(original, tmp_path / "copy")
    damage(getattr(copy.folder.files_of(0, 1), file), kind)
    before = contents(copy)
    again, notices = resumed(copy)
    assert all_that_people_have(again) == all_that_people_have(original)
    assert world(again) == world(original)
    assert_nothing_is_lost(before, again)
    assert first_difference(read_script(again.folder.files_of(0, 1).journal)) is None
    if file == "journal" and kind != "cut short":  # which looks like any journal whose host was killed
        assert ["has been rebuilt" in notice for notice in notices] == [True]
    again.close()
    assert resumed(again)[1] == []


@pytest.mark.parametrize("to_the_journal", ["NULs for its end", "NULs in the middle", "missing"])
def test_a_power_cut_in_both_files_loses_only_their_ends(original, tmp_path, to_the_journal):
    copy = as_a_kill_leaves_it(original, tmp_path / "copy")
    for path, kind in zip(copy.folder.files_of(0, 1), (to_the_journal, "NULs for its end"), strict=True):
        damage(path, kind)
    before = contents(copy)
    again, notices = resumed(copy)
    assert "only the trading before the damage" in " ".join(notices)
    assert "BOB buy 5" in again.folder.files_of(0, 1).journal.read_text()
    assert_nothing_is_lost(before, again)


def test_with_neither_file_of_use_the_floor_starts_again_and_both_are_kept(original, tmp_path):
    copy = as_a_kill_leaves_it(original, tmp_path / "copy")
    for path in copy.folder.files_of(0, 1):
        path.write_bytes(b"\0" + path.read_bytes())
    before = contents(copy)
    again, (notice,) = resumed(copy)
    again.open()
    assert "Round 1, floor 1: neither" in notice
    assert_nothing_is_lost(before, again)


def test_a_specialist_whose_floor_is_replayed_takes_over_from_the_stand_in(tmp_path):
    original = a_class_in_full_swing(tmp_path / "class")
    original.depart(original.enrolment.person_named("Cy"))
    copy = as_a_kill_leaves_it(original, tmp_path / "copy")
    damage(copy.folder.files_of(0, 1).inputs, "missing")
    again, _ = resumed(copy)
    arrive(again, "Cy")
    assert again.floors[1].market.state.occupied["CY"].operator == "person"


@pytest.mark.parametrize("file", ["journal", "inputs"])
@pytest.mark.parametrize("seconds", [0, 1, 40, 1_000])
def test_an_exam_goes_on_from_where_it_was_with_either_file(tmp_path, file, seconds):
    original = new_class(tmp_path / "class", "exam-maker")
    (ann,) = arrive(original, "Ann")
    original.open()
    if seconds:
        run_until_a_task_is_set(original)
        send(original, ann, "quote 50C 10 @ 2.00 / 10 @ 2.20")
        run_for(original, seconds)
    copy = as_a_kill_leaves_it(original, tmp_path / "copy")
    damage(getattr(copy.folder.files_of(0, 1), file), "missing")
    again, _ = resumed(copy)
    arrive(again, "Ann")
    if again.stage != "over":
        again.open()
    for classroom in (original, again):
        run_for(classroom, 1_000)
        assert classroom.floors.all_over
    assert again.result_so_far(again.people[0]).score == original.result_so_far(ann).score
    journal = again.folder.files_of(0, 1).journal.read_text()
    assert (journal.count("\nlist "), journal.count("\nbegin 1\n"), journal.count('trainee "Ann"')) == (1, 1, 1)


@pytest.mark.parametrize("kind", ["missing", "NULs for its end"])
def test_the_journal_of_an_earlier_round_is_mended_too(tmp_path, kind):
    original = a_class_in_full_swing(tmp_path / "class", "--rounds", 2, "--minutes", 1)
    run_for(original, 20)
    carry_out(original, "end")
    carry_out(original, "next")
    shutil.copytree(original.folder.path, tmp_path / "copy")
    copy = Classroom(original.record, ClassFolder(tmp_path / "copy"))
    damage(copy.folder.files_of(0, 1).journal, kind)
    again, (notice,) = resumed(copy)
    assert "Round 1, floor 1: the journal was missing or damaged" in notice
    mended, whole = (read_script(one.folder.files_of(0, 1).journal) for one in (again, original))
    assert (mended.ends_at, again.stage) == (whole.ends_at, "waiting")
    assert Bell("close") in [statement for _, statement in mended.lines]
