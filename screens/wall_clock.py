"""The real time that a live day is owed."""

import contextlib
import time
from collections.abc import Iterator

from floor.simulation.market.controls import LONGEST_TICK


class WallClock:
    def __init__(self) -> None:
        self._steady, self._calendar = time.monotonic(), time.time()

    def take(self, least_seconds: float = 0) -> float:
        """The milliseconds since they were last taken, or none until `least_seconds` have passed."""
        steady, calendar = time.monotonic() - self._steady, time.time() - self._calendar
        if steady < least_seconds:
            return 0
        self._steady, self._calendar = time.monotonic(), time.time()
        # On some systems only the calendar notices that the machine slept.
        return 1_000 * (calendar if 1_000 * calendar > LONGEST_TICK else steady)

    @contextlib.contextmanager
    def stopped(self) -> Iterator[None]:
        """The time that a command takes to run is not the market's."""
        began = time.monotonic()
        try:
            yield
        finally:
            self._steady += time.monotonic() - began
            self._calendar += time.monotonic() - began
