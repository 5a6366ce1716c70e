import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from floor.basics.files import locks
from floor.teaching.course.progress import Progress

STORED = Path(__file__).parent / "fixtures" / "progress-1.json"


def saved(data):
    path = Progress().path
    path.parent.mkdir(parents=True)
    path.write_bytes(data)
    return path


def test_the_best_score_is_kept():
    for score in (40, 90, 0):
        Progress().record("drill", score)
    Progress().record("demo", None)
    assert [Progress().standing(name) for name in ("drill", "demo", "new")] == ["✓ best 90", "✓ watched", ""]


def test_two_floors_do_not_lose_each_others_results():
    one, other = Progress(), Progress()
    one.record("first", 10)
    other.record("second", 20)
    assert set(Progress().lessons) == {"first", "second"}


FINISH_MANY_LESSONS = f"""
import sys
from {Progress.__module__} import {Progress.__name__} as Progress

print("ready", flush=True)
sys.stdin.read()
for number in range(20):
    Progress().record(f"{{sys.argv[1]}}-{{number}}", 80)
    Progress().record("shared", 80)
"""


def test_floors_that_finish_lessons_together_all_keep_their_progress():
    exchanges = []
    for name in ("ann", "bob", "cy"):
        command = [sys.executable, "-c", FINISH_MANY_LESSONS, name]
        exchanges.append(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
    for exchange in exchanges:
        exchange.stdout.readline()
    for exchange in exchanges:
        exchange.stdin.close()  # which starts it
    for exchange in exchanges:
        with exchange:
            assert exchange.wait() == 0

    lessons = Progress().lessons
    assert lessons.pop("shared").finished == 60
    assert len(lessons) == 60


def test_a_floor_that_keeps_the_lock_is_reported_and_the_save_is_made_up_later(monkeypatch):
    monkeypatch.setattr(locks, "LONGEST_WAIT_SECONDS", 0)
    path, progress = saved(STORED.read_bytes()), Progress()
    with locks.locked(path):
        progress.record("ratios", 100)
        assert Progress().standing("exemptions") == "✓ best 85"
    assert "another floor is holding it" in progress.trouble
    assert path.read_bytes() == STORED.read_bytes()

    progress.record("exposure", 50)
    assert (Progress().standing("ratios"), progress.trouble) == ("✓ best 100", None)


def test_a_drive_without_locks_still_saves(monkeypatch):
    def unsupported(descriptor, held):
        raise OSError(errno.ENOLCK, os.strerror(errno.ENOLCK))

    monkeypatch.setattr(locks, "_set_lock", unsupported)
    Progress().record("ratios", 100)
    assert Progress().standing("ratios") == "✓ best 100"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot sync a folder")
def test_the_folder_is_synced_after_the_file_is_in_place(monkeypatch):
    progress = Progress()
    synced = []
    monkeypatch.setattr(os, "fsync", lambda file: synced.append((os.fstat(file).st_ino, progress.path.exists())))

    progress.record("ratios", 100)

    assert synced == [(progress.path.stat().st_ino, False), (progress.path.parent.stat().st_ino, True)]


def test_the_stored_format_1_file_still_opens():
    saved(STORED.read_bytes())
    progress = Progress()
    assert (progress.standing("exemptions"), progress.standing("the-opening")) == ("✓ best 85", "✓ watched")
    assert progress.trouble is None


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_that_an_editor_saved_again_still_opens(encoding):
    saved('{"version": 1,\r\n"lessons": {"Zoë’s – drill": {"finished": 1, "best": 85}}}'.encode(encoding))
    progress = Progress()
    assert (progress.standing("Zoë’s – drill"), progress.trouble) == ("✓ best 85", None)


@pytest.mark.parametrize("best", [b"85.0", b'"85"'])
def test_a_score_that_another_program_wrote_back_still_opens(best):
    saved(b'{"version": 1, "lessons": {"ratios": {"finished": 1, "best": %b}}}' % best)
    assert Progress().standing("ratios") == "✓ best 85"


def test_a_save_that_fails_leaves_the_old_file_whole_and_is_made_up_later(monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path, progress = saved(STORED.read_bytes()), Progress()
    with monkeypatch.context() as disk:
        disk.setattr(os, "fsync", full)
        progress.record("ratios", 100)
    assert "could not be saved" in progress.trouble
    assert path.read_bytes() == STORED.read_bytes()
    assert {file.name for file in path.parent.iterdir()} == {"progress.json", ".progress.json.lock"}

    progress.record("exposure", 50)
    assert (Progress().standing("ratios"), progress.trouble) == ("✓ best 100", None)


@pytest.mark.parametrize("data", [b"", b'{"version": 1, "less', b"\xff\xfe", b"[]", b'{"version": 1, "lessons": 3}'])
def test_a_damaged_file_is_set_aside(data):
    path = saved(data)
    progress = Progress()
    progress.record("ratios", 100)
    assert "progress-damaged.json" in progress.trouble
    assert path.with_name("progress-damaged.json").read_bytes() == data
    assert Progress().standing("ratios") == "✓ best 100"


def test_a_newer_floors_file_is_left_as_it_is():
    path, progress = saved(b'{"version": 2}'), Progress()
    progress.record("ratios", 100)
    assert "newer Floor" in progress.trouble
    assert path.read_bytes() == b'{"version": 2}'
