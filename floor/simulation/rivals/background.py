"""Playing the rivals' days in another process, so that no key waits for them. This module is also that process."""

import atexit
import contextlib
import os
import subprocess
import sys
import threading
import time
from typing import Final

import msgspec

from floor.exchange.language.statements import SKILL_NAMES, Statement
from floor.simulation.rivals import cache
from floor.simulation.rivals.opening import as_text
from floor.simulation.rivals.playing import RivalDay

LONGEST_SECONDS: Final = 300
START_AFTER: Final = 1.0
"""The seconds that the process waits, so that it does not slow the first screen."""
NICENESS: Final = 10
_ON_WINDOWS: Final = ("BELOW_NORMAL_PRIORITY_CLASS", "CREATE_NO_WINDOW")
_one_at_a_time: Final = threading.Lock()
"""The floors of a class take turns, so that those with the same day find it in the cache."""


class BackgroundDays:
    """The three rivals' days, under way from the moment that this is made. A thread waits for the process."""

    def __init__(self, opening: list[Statement]) -> None:
        self._days: tuple[RivalDay, ...] = ()
        self._process: subprocess.Popen[bytes] | None = None
        self._is_wanted = True
        self._starting = threading.Lock()
        self._thread = threading.Thread(target=self._fetch, args=(opening,), daemon=True)
        atexit.register(self.stop)
        self._thread.start()

    def days(self, *, wait: bool) -> tuple[RivalDay, ...] | None:
        """The days, or None while they are being played. There are none if that has failed."""
        while wait and self._thread.is_alive():
            self._thread.join(0.1)  # Windows cannot interrupt a wait that has no end
        return None if self._thread.is_alive() else self._days

    def stop(self) -> None:
        atexit.unregister(self.stop)
        with self._starting:
            self._is_wanted = False
            if self._process:
                self._process.kill()
                self._process.wait()

    def _fetch(self, opening: list[Statement]) -> None:
        with _one_at_a_time, contextlib.suppress(OSError, ValueError, subprocess.SubprocessError):
            text = as_text(opening)
            days = tuple(filter(None, (cache.kept(text, skill) for skill in SKILL_NAMES)))
            self._days = days if len(days) == len(SKILL_NAMES) else self._play(text)

    def _play(self, opening: str) -> tuple[RivalDay, ...]:
        time.sleep(START_AFTER)
        with self._starting:
            if not self._is_wanted:
                return ()
            process = self._process = _start_the_process()
        with process:
            try:
                output, _ = process.communicate(opening.encode(), LONGEST_SECONDS)
            finally:
                process.kill()
        days = msgspec.json.decode(output, type=tuple[RivalDay, ...])
        for day in days:
            cache.remember(opening, day)
        return days


def _start_the_process() -> "subprocess.Popen[bytes]":
    """Start it at a low priority, and apart from the terminal, so that Ctrl+C does not reach it."""
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(os.getpid())],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},  # so that it runs this copy of Floor
        start_new_session=True,
        creationflags=sum(getattr(subprocess, flag, 0) for flag in _ON_WINDOWS),
    )
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process.pid, NICENESS)
    return process


def _stop_if_orphaned(parent: int) -> None:
    """End this process if Floor is killed. Windows cannot tell that, so there it ends when its time is up."""
    for _ in range(LONGEST_SECONDS):
        time.sleep(1)
        if sys.platform != "win32" and os.getppid() != parent:
            break
    os._exit(1)


def _answer() -> None:
    """Read an opening from standard input, and write the three days as JSON."""
    threading.Thread(target=_stop_if_orphaned, args=(int(sys.argv[1]),), daemon=True).start()
    opening = sys.stdin.buffer.read().decode()
    sys.stdout.buffer.write(msgspec.json.encode([cache.kept_or_played(opening, skill) for skill in SKILL_NAMES]))


if __name__ == "__main__":
    _answer()
