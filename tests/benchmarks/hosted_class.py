"""A class over ssh on loopback, and its host's memory over an hour. It reads /proc, so it needs Linux."""

import asyncio
import multiprocessing
import os
import random
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from floor.basics.errors import InputError
from tests.benchmarks.measure import figure, percentile, ratio
from tests.benchmarks.screen import COLUMNS, ROWS, TABLES, Running
from tests.host.classes import connect, host_of, new_class, run_for, send
from tests.host.hosting import HeadlessHost, roster_in

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    import asyncssh

SECONDS = 30
RUNS = (("60 seats", 60, False), ("120 seats", 120, False), ("60, one flooding and one stalled", 60, True))
BUSY_DAY = ("--difficulty", "busy", "--seed", "7")
# Each key, with what shows that it has been painted. The others move the cursor, buy and cancel.
KEYS = (
    ("]", b"size 20"), ("\x1b[B", None), ("[", b"size 10"), ("b", None),
    ("]", b"size 20"), ("k", None), ("[", b"size 10"), ("\x1b[A", None),
)  # fmt: skip


def roster(seats):
    """One specialist, and two makers to each broker."""
    roles = ["specialist", *islice(cycle(["maker", "maker", "broker"]), seats - 1)]
    return "name,seat,key\n" + "".join(f"p{number},{role},key-{number}\n" for number, role in enumerate(roles))


class Student(asyncssh.SSHClientSession):
    """It watches the raw bytes, since emulating a terminal would cost more than what is measured."""

    def __init__(self):
        self.bytes_received = self.frames = 0
        self._wanted, self._seen, self._tail = None, None, b""

    def connection_made(self, channel):
        self._channel = channel

    def data_received(self, data, datatype):
        self.bytes_received += len(data)
        self.frames += 1
        if self._wanted and self._wanted in self._tail + data:
            self._wanted = None
            self._seen.set_result(time.perf_counter())
        self._tail = data[-20:]

    async def press(self, key, wanted=None):
        """The seconds until `wanted` is painted."""
        self._wanted, self._seen, self._tail = wanted, asyncio.get_running_loop().create_future(), b""
        started = time.perf_counter()
        self._channel.write(key.encode())
        return await asyncio.wait_for(self._seen, 30) - started if wanted else None

    async def press_a_key_a_second(self, offset):
        delays, began = [], time.perf_counter() + offset
        for second, (key, wanted) in enumerate(islice(cycle(KEYS), SECONDS)):
            await asyncio.sleep(began + second - time.perf_counter())
            if delay := await self.press(key, wanted):
                delays.append(delay)
        return delays

    async def flood(self):
        """Orders and reports, at just under the rate that would close the link."""
        for _ in range(SECONDS * 4):
            self._channel.write(b"bbbbv\x1b[C\x1b[Cv")
            await asyncio.sleep(0.25)
        return []

    async def stall(self):
        """It reads nothing, and keeps asking for the whole screen."""
        self._channel.pause_reading()
        for turn in range(SECONDS * 4):
            self._channel.change_terminal_size(COLUMNS + turn % 2, ROWS)
            await asyncio.sleep(0.25)
        return []


async def take_a_seat(port, number):
    connection = await asyncssh.connect(
        "127.0.0.1", port, username=f"p{number}", password=f"key-{number}",
        known_hosts=None, client_keys=None, agent_path=None, config=None,
    )  # fmt: skip
    _, student = await connection.create_session(
        Student, term_type="xterm-256color", term_size=(COLUMNS, ROWS), encoding=None
    )
    if number % 3 or number == 0:
        await student.press("A")  # those who quote turn auto-quoting on
    return connection, student


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def megabytes(pid):
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


async def press_keys(host, seats, label, *, misbehaving):
    """Key to paint at the 95th percentile, and the host's share of one core."""
    seated = [await take_a_seat(host.ssh_port, number) for number in range(seats)]
    students, chance, pid = [student for _, student in seated], random.Random(1), host.process.pid
    await asyncio.sleep(3)
    jobs = [students.pop().flood(), students.pop().stall()] if misbehaving else []
    for student in students:
        student.bytes_received = student.frames = 0
        jobs.append(student.press_a_key_a_second(chance.random()))
    cpu_before, began = cpu_seconds(pid), time.perf_counter()
    delays = [delay for own in await asyncio.gather(*jobs) for delay in own]
    seconds = time.perf_counter() - began
    cpu, slow = (cpu_seconds(pid) - cpu_before) / seconds, percentile(delays, 0.95)
    frames = median(student.frames for student in students) / seconds
    kilobytes = median(student.bytes_received for student in students) / seconds / 1e3
    figure(f"{label}: key to paint", f"median {median(delays) * 1e3:.1f} ms, p95 {slow * 1e3:.1f} ms")
    figure(f"{label}: the host", f"CPU {cpu:.1%}, {megabytes(pid):.0f} MB")
    figure(f"{label}: to each", f"{frames:.1f} frames and {kilobytes:.1f} kB a second")
    for connection, _ in seated:
        connection.close()
    return slow, cpu


def an_hour(folder):
    """The same class with no network, as fast as it will go. Each seat trades every 20 seconds."""
    classroom = new_class(Path(folder, "hour"), *BUSY_DAY, roster=roster(60))
    host, chance = host_of(classroom), random.Random(1)
    traders = classroom.people[1:]  # the specialist stays away, so that a stand-in clears his inbox
    screens = [connect(host, person, (COLUMNS, ROWS)) for person in traders]
    classroom.open()
    for person in traders:
        if classroom.floors.seat_of(person).view.role != "broker":
            send(classroom, person, "auto-quote on")
    sizes = [megabytes(os.getpid())]
    for second in range(1, 3_601):
        run_for(classroom, 1)
        for screen, link in screens[second % 20 :: 20]:
            with suppress(InputError):
                send(classroom, screen.person, f"{chance.choice(['buy', 'sell'])} 1")
            screen.canvas.workspace.tick(0)
            if second % 60 < 20:  # drawing keeps nothing but the last frame, and is most of the work
                screen.refresh()
                link.sent.clear()
        if second % 1_800 == 0:
            sizes.append(megabytes(os.getpid()))
    return sizes


@contextmanager
def folder_and_baseline():
    """A scratch folder for the host, and the stock DataTable's key to paint at the 95th percentile."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FLOOR_DATA_DIR"] = os.environ["FLOOR_CONFIG_DIR"] = folder
        with Running(TABLES, folder) as tables:
            tables.idle(2)
            baseline = tables.key_to_paint()
        figure("DataTable, key to paint", f"p95 {baseline * 1e3:.1f} ms")
        yield folder, baseline


def hosted_class():
    """A class on one busy floor at 160×45, over ssh, each seat pressing a key a second."""
    with folder_and_baseline() as (folder, baseline):
        for label, seats, misbehaving in RUNS:
            people = roster_in(Path(folder), roster(seats))
            with HeadlessHost(Path(folder, label), "--roster", people, *BUSY_DAY) as host:
                slow, cpu = asyncio.run(press_keys(host, seats, label, misbehaving=misbehaving))
            if seats == 60 and not misbehaving:
                ratio("60 seats: key to paint against DataTable", slow / baseline, at_most=0.1)
                ratio("60 seats: CPU against one core", cpu, at_most=0.7)
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            sizes = fresh.submit(an_hour, folder).result()
        figure("60 seats, memory at 0, 30 and 60 minutes", ", ".join(f"{size:.0f} MB" for size in sizes))
