"""The host goes on through a full disk, a low limit on open files, and a machine that sleeps."""

import asyncio
import csv
import errno
import os
import signal
import time

import aiohttp
import pytest

from floor.basics.errors import InputError
from floor.hosting.classroom.limits import MOST_PEOPLE
from floor.hosting.classroom.trainer_commands import carry_out
from screens.host import results_writer
from tests.host.classes import arrive, host_of, new_class, resumed, run_for, send
from tests.host.hosting import ROSTER, HeadlessHost, roster_in
from tests.host.test_limits import until
from tests.terminal.harness import PATIENCE, wait_until

SHORT_DAY = "venue amex\nlist XYZ041015C50\nmember SPEC specialist\nopen\ncrowd calm\ncloses-at 09:30:02\n"


class Disk:
    """Fails every write while it is `broken`, as a full disk or a read-only one does."""

    def __init__(self, monkeypatch, number):
        self.broken = False
        for name in ("write", "fsync", *(["open"] if number == errno.EROFS else [])):
            monkeypatch.setattr(os, name, self._failing(getattr(os, name), number))

    def _failing(self, call, number):
        def checked(*arguments, **options):
            if self.broken:
                raise OSError(number, os.strerror(number))
            return call(*arguments, **options)

        return checked


@pytest.fixture(params=[errno.ENOSPC, errno.EROFS], ids=["full", "read-only"])
def disk(request, monkeypatch):
    monkeypatch.setattr(results_writer, "RETRY_SECONDS", 0)
    return Disk(monkeypatch, request.param)


def with_the_clock_running(classroom, scene):
    """Play `scene(host, said)`, where `said` is all that the trainer has been told."""
    host, said = host_of(classroom), []
    host.report = said.append

    async def run():
        async with asyncio.timeout(2 * PATIENCE):
            await host.run_while(scene(host, said))

    asyncio.run(run())


def names_graded(classroom):
    return {row["name"] for row in csv.DictReader(classroom.folder.grades.read_text().splitlines())}


def test_a_close_that_cannot_be_written_is_said_and_written_later(tmp_path, disk):
    classroom = new_class(tmp_path / "class", "--minutes", 1, "--rounds", 2, roster=ROSTER)
    arrive(classroom, "Ann")
    classroom.open()

    async def scene(host, said):
        disk.broken = True
        run_for(classroom, 61)
        await until(lambda: said)
        assert (classroom.stage, "cannot be written" in said[0]) == ("over", True)
        with pytest.raises(InputError, match="cannot be written"):
            carry_out(classroom, "next")
        disk.broken = False
        await until(lambda: "class's page are in" in said[-1])

    with_the_clock_running(classroom, scene)
    assert names_graded(classroom) == {"Ann", "Bob", "Cy"}
    assert "to 09:31:00" in (classroom.folder.debriefs / "round-1.txt").read_text()
    assert "\nclose\n" in classroom.folder.files_of(0, 1).journal.read_text()
    assert classroom.folder.load().results == classroom.record.results


@pytest.mark.parametrize("line", ["add Dee", "remove Ann", "move Ann floor 2", "api off", "end"])
def test_whatever_the_trainer_does_meanwhile_is_written_later(tmp_path, disk, line):
    classroom = new_class(tmp_path / "class", roster=ROSTER)
    arrive(classroom, "Ann")
    classroom.open()
    disk.broken = True
    carry_out(classroom, line)
    arrive(classroom, *(person.name for person in classroom.people))
    assert "cannot be written" in classroom.trouble
    disk.broken = False
    classroom.catch_up_files()
    again, notices = resumed(classroom)
    assert (classroom.trouble, notices, again.stage == "over") == (None, [], line == "end")
    assert (again.record.places, again.record.api_on) == (classroom.record.places, classroom.record.api_on)
    assert (len(again.people), again.floors.keys()) == (len(classroom.people), classroom.floors.keys())


def test_a_floor_that_begins_on_a_broken_disk_pauses_the_class_and_loses_nothing(tmp_path, disk):
    classroom = new_class(tmp_path / "class", "--per-floor", 1)
    classroom.open()

    async def scene(host, said):
        disk.broken = True
        (ann,) = arrive(classroom, "Ann")
        await until(lambda: classroom.stage == "paused")
        assert "The class is paused" in said[-1]
        disk.broken = False
        await until(lambda: "Everything has now been written" in said[-1])
        classroom.open()
        send(classroom, ann, "buy 2 @ 0.05")

    with_the_clock_running(classroom, scene)
    assert "ANN buy 2" in classroom.folder.files_of(0, 1).journal.read_text()


def test_a_new_class_does_not_begin_on_a_broken_disk(tmp_path, disk):
    disk.broken = True
    with pytest.raises(InputError, match=r"class\.json cannot be written"):
        new_class(tmp_path / "class")


def test_a_host_that_is_stopped_before_it_could_write_fails_and_names_resume(tmp_path):
    (tmp_path / "short.floor").write_text(SHORT_DAY)
    full_at_the_close = """
import os
from floor.hosting.classroom.classroom import Classroom
def full(descriptor): raise OSError(28, "No space left on device")
def end_round(classroom, usual=Classroom.end_round):
    os.fsync = full
    usual(classroom)
Classroom.end_round = end_round
"""
    arguments = (tmp_path / "short.floor", "--roster", roster_in(tmp_path))
    with HeadlessHost(tmp_path / "class", *arguments, prelude=full_at_the_close) as host:
        host.wait_for("no space left on device")
        assert host.stop() == 2
        assert f"floor host --resume {host.folder}" in host.said.splitlines()[-1]
    with HeadlessHost(tmp_path / "class", resume=True) as host:
        host.wait_for("class's page are in")
        assert (host.stop(), len(host.table("grades.csv"))) == (0, 3)


def test_a_page_that_could_not_be_written_is_tried_again_on_quitting(tmp_path):
    (tmp_path / "short.floor").write_text(SHORT_DAY)
    with HeadlessHost(tmp_path / "class", tmp_path / "short.floor") as host:
        (host.folder / "class.html").mkdir()
        host.wait_for("class.html cannot be written")
        (host.folder / "class.html").rmdir()
        assert host.stop() == 0
    assert (host.folder / "class.html").is_file()


@pytest.mark.parametrize("then", [(), ("next",)])
def test_someone_who_is_removed_after_the_close_is_not_graded(tmp_path, then):
    classroom = new_class(tmp_path / "class", "--rounds", 2, roster=ROSTER)
    arrive(classroom, "Ann", "Bob")
    classroom.open()

    async def scene(host, said):
        carry_out(classroom, "end")
        await until(classroom.folder.grades.exists)
        assert "Bob" in names_graded(classroom)
        for line in (*then, "remove Bob"):
            carry_out(classroom, line)
        given_up = asyncio.Event()
        given_up.set()
        await host.results.finish(given_up)

    with_the_clock_running(classroom, scene)
    debriefs = (classroom.folder.debriefs / "round-1.txt").read_text()
    assert (names_graded(classroom), "Ann" in debriefs, "Bob" in debriefs) == ({"Ann", "Cy"}, True, False)


# Sleep


@pytest.mark.parametrize("clocks", [["time"], ["time", "monotonic"]], ids=["only the calendar knows", "both know"])
def test_after_a_sleep_the_class_is_paused(tmp_path, monkeypatch, clocks):
    classroom = new_class(tmp_path / "class")
    classroom.open()

    class AnHourLater:
        def __getattr__(self, name):
            return lambda: getattr(time, name)() + 3_600 * (name in clocks)

    async def scene(host, said):
        await asyncio.sleep(0)
        before = classroom.floors[1].overview.now
        monkeypatch.setattr("screens.wall_clock.time", AnHourLater())
        await until(lambda: said)
        assert (classroom.stage, classroom.floors[1].overview.now, "asleep" in said[0]) == ("paused", before, True)
        classroom.open()
        await until(lambda: classroom.floors[1].overview.now > before)

    with_the_clock_running(classroom, scene)


def test_a_headless_class_goes_on_by_itself_after_a_sleep(tmp_path):
    soon = "from screens.host import serving, host; serving.BREAK_SECONDS = host.SLOWEST_WORK = 0"
    with HeadlessHost(tmp_path / "class", prelude=soon) as host:
        opening = host.journal()
        wait_until(lambda: host.journal() != opening)
        host.process.send_signal(signal.SIGSTOP)
        time.sleep(2.5)
        host.process.send_signal(signal.SIGCONT)
        host.wait_for("It goes on in")
        paused = host.journal()
        wait_until(lambda: host.journal() != paused)


# Open files


def limited_to(soft, hard):
    return f"import resource; resource.setrlimit(resource.RLIMIT_NOFILE, ({soft}, {hard}))"


def test_a_full_class_sits_an_exam_with_256_open_files_and_no_way_to_get_more(tmp_path):
    roster = roster_in(tmp_path, "name,key\n" + "".join(f"P{n},secret-{n}\n" for n in range(MOST_PEOPLE)))

    async def everyone_comes(url):
        async with aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=0, force_close=True)) as browser:
            sockets = []
            for number in range(MOST_PEOPLE):
                cookie = {"Cookie": f"floor-key=secret-{number}"}
                sockets.append(await browser.ws_connect(f"{url}/socket?width=20&height=5", headers=cookie))
                assert (await sockets[-1].receive()).type == aiohttp.WSMsgType.BINARY
                listening.append(asyncio.create_task(listen_to(sockets[-1])))
            async with browser.get(f"{url}/static/seat.js") as script:
                assert (script.status, "javascript" in script.content_type) == (200, True)
            async with browser.get(f"{url}/static/nothing.js") as missing:
                assert missing.status == 404
            assert not any(task.done() for task in listening)

    async def listen_to(socket):
        async for _ in socket:
            pass

    listening = []
    with HeadlessHost(tmp_path / "class", "exam-maker", "--roster", roster, prelude=limited_to(256, 256)) as host:
        asyncio.run(everyone_comes(host.url))
        host.process.terminate()
        host.wait_for("Writing the class's page")
        assert host.stop() == 0  # a second signal leaves the page out
    assert [row["rounds_played"] for row in host.table("grades.csv")] == ["1"] * MOST_PEOPLE
    assert "error" not in host.said
    assert "cannot be written" not in host.said


def test_the_limit_on_open_files_is_raised_where_it_can_be(tmp_path):
    with HeadlessHost(tmp_path / "class", prelude=limited_to(64, 1024)) as host:
        assert "can connect at once" not in host.said


def test_with_too_few_open_files_the_trainer_is_told_and_extra_people_are_turned_away(tmp_path):
    async def a_crowd_comes(port):
        links = await asyncio.gather(*(asyncio.open_connection("127.0.0.1", port) for _ in range(90)))
        refusal = await asyncio.wait_for(links[0][0].read(), PATIENCE)
        for _, writer in links:
            writer.close()
        return refusal

    with HeadlessHost(tmp_path / "class", prelude=limited_to(64, 64)) as host:
        assert "Only 20 people can connect at once, because this system allows 64 open files" in host.said
        assert b"as many connections as it can take" in asyncio.run(a_crowd_comes(host.port))
        assert host.stop() == 0
        assert "cannot be written" not in host.said
