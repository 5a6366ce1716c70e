"""Measuring the real time by which a live day must move on."""

import contextlib
import time
from collections.abc import Iterator

from floor.simulation.market.controls import LONGEST_TICK


class WallClock:
    """A stopwatch that starts again each time it is read."""

    def __init__(self) -> None:
        self._steady, self._calendar = time.monotonic(), time.time()

    def take(self, least_seconds: float = 0) -> float:
        """The milliseconds since the last reading, or 0 until `least_seconds` have passed."""
        steady, calendar = time.monotonic() - self._steady, time.time() - self._calendar
        if steady < least_seconds:
            return 0
        self._steady, self._calendar = time.monotonic(), time.time()
        # On some systems only the calendar notices that the machine slept.
        return 1_000 * (calendar if 1_000 * calendar > LONGEST_TICK else steady)

    @contextlib.contextmanager
    def stopped(self) -> Iterator[None]:
        """Stop the clock while a command runs, so that its running time does not pass in the market."""
        began = time.monotonic()
        try:
            yield
        finally:
            self._steady += time.monotonic() - began
            self._calendar += time.monotonic() - began
