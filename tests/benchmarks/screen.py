"""The app in a pseudo-terminal, against DataTable ladders. It reads /proc, so it needs Linux."""

import compileall
import fcntl
import os
import random
import select
import struct
import subprocess
import sys
import tempfile
import termios
import time
from pathlib import Path
from statistics import median

import floor
import screens
from floor.analysis.valuation import pricing
from tests.benchmarks.measure import figure, percentile, ratio

COLUMNS, ROWS = 160, 45
KEY_PRESSES = 100
STARTS = 7
CPU_SECONDS = 10
FLOOR = [Path(sys.executable).with_name("floor"), "--seed", "7", "--difficulty", "busy"]
TABLES = [sys.executable, Path(__file__).with_name("table_app.py")]


class Running:
    """It watches the raw bytes, since emulating a terminal would cost more than what is measured."""

    def __init__(self, command, folder):
        self.master, slave = os.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", ROWS, COLUMNS, 0, 0))
        env = os.environ | {
            "TERM": "xterm-256color",
            "COLORTERM": "truecolor",
            "FLOOR_DATA_DIR": folder,
            "FLOOR_CONFIG_DIR": folder,
        }
        started = time.perf_counter()
        self.process = subprocess.Popen(
            command, stdin=slave, stdout=slave, stderr=slave, env=env, start_new_session=True
        )
        os.close(slave)
        self.wait_for(b"price")
        self.first_paint = time.perf_counter() - started

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.master)

    def wait_for(self, text):
        seen = b""
        while text not in seen:
            if not select.select([self.master], [], [], 30)[0]:
                raise TimeoutError(text)
            seen = seen[-100:] + os.read(self.master, 1 << 16)

    def idle(self, seconds):
        until = time.perf_counter() + seconds
        while (left := until - time.perf_counter()) > 0:
            if select.select([self.master], [], [], left)[0]:
                os.read(self.master, 1 << 16)

    def key_to_paint(self):
        """The 95th percentile, for a key that changes the size shown on the ladder."""
        chance, delays = random.Random(1), []
        for press in range(KEY_PRESSES):
            self.idle(chance.uniform(0.05, 0.15))
            started = time.perf_counter()
            os.write(self.master, b"[" if press % 2 else b"]")
            self.wait_for(b"size 10" if press % 2 else b"size 20")
            delays.append(time.perf_counter() - started)
        return percentile(delays, 0.95)

    def cpu(self):
        """The share of one core."""
        before = self._cpu_seconds()
        self.idle(CPU_SECONDS)
        return (self._cpu_seconds() - before) / CPU_SECONDS

    def _cpu_seconds(self):
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def screen():
    """The app at 160×45 with a busy market."""
    # pip compiles what it installs, Textual included. A checkout is not compiled where PYTHONDONTWRITEBYTECODE is set.
    for package in (floor, screens):
        compileall.compile_dir(package.__path__[0], quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        chain = Path(folder, "chain.csv")
        chain.write_text(_chain())
        with_chain = [*FLOOR, "--chain", chain, "--date", "2025-09-25", "--underlying", "658"]
        commands = {"DataTable": TABLES, "Floor": FLOOR, "Floor with 3,716 series": with_chain}
        starts, keys, cpu = {name: [] for name in commands}, {}, {}
        for _ in range(STARTS):
            for name, command in commands.items():
                with Running(command, folder) as program:
                    starts[name].append(program.first_paint)
        for name, command in commands.items():
            with Running(command, folder) as program:
                program.idle(2)
                cpu[name], keys[name] = program.cpu(), program.key_to_paint()
                start = f"first paint {median(starts[name]) * 1e3:.0f} ms"
                figure(name, f"{start}, key to paint {keys[name] * 1e3:.1f} ms, CPU {cpu[name]:.1%}")
                if name == "Floor":
                    os.write(program.master, b"p")
                    program.idle(1)
                    figure("Floor, paused", f"CPU {program.cpu():.1%}")
    first = {name: median(times) for name, times in starts.items()}
    ratio("key to paint, 95th percentile", keys["Floor"] / keys["DataTable"], at_most=0.2)
    ratio("CPU", cpu["Floor"] / cpu["DataTable"], at_most=0.25)
    ratio("start to first paint", first["Floor"] / first["DataTable"], at_most=1.5)
    ratio(
        "start with 3,716 series, against Floor's usual", first["Floor with 3,716 series"] / first["Floor"], at_most=2
    )


def _chain():
    """3,716 series priced by the model."""
    rows = ["symbol,bid,ask"]
    for index in range(1_858):
        day, strike = 1 + index // 170, 570 + index % 170
        for right in "CP":
            value = pricing.value(right, 658, strike, (day + 5) / 365, 0.18)
            rows.append(f"SPY2510{day:02}{right}{strike * 1000:08},{max(0, value - 0.02):.2f},{value + 0.03:.2f}")
    return "\n".join(rows)
