"""Sharing the host's time among programs, so that none is refused and no person waits for them."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Final

from floor.hosting.classroom.limits import Allowance

SHARE_FOR_PROGRAMS: Final = 0.3
"""The share of one core that all programs together may take."""
FEWEST_SHARERS: Final = 2
"""A program that is alone is charged as if there were this many, which leaves a newcomer room at once."""
SECONDS_IN_HAND: Final = 0.005


class TurnTaker:
    """One caller's place in `Turns`. However many requests they have open, only one at a time is in the queue."""

    def __init__(self) -> None:
        self.lock = asyncio.Lock()
        self.time_allowed = Allowance(SHARE_FOR_PROGRAMS, SECONDS_IN_HAND * FEWEST_SHARERS)


class Turns:
    """The queue of programs. Each gets the same time, so one that asks for more in a request gets fewer requests."""

    def __init__(self) -> None:
        self._queue = asyncio.Lock()  # which is first come, first served
        self._time_allowed = Allowance(SHARE_FOR_PROGRAMS, SECONDS_IN_HAND)
        self._sharers = 0

    @asynccontextmanager
    async def turn(self, taker: TurnTaker, seconds_used_already: float = 0) -> AsyncIterator[None]:
        """Wait for a turn, and charge for the time that it takes. The work in it must be brief, and must not await."""
        async with taker.lock:
            self._sharers += 1
            try:
                if wait := taker.time_allowed.wait_for(0):
                    await asyncio.sleep(wait)
                async with self._queue:
                    await asyncio.sleep(self._time_allowed.wait_for(0))  # even with no wait, people's keys go first
                    began = time.thread_time()
                    try:
                        yield
                    finally:
                        self._charge(taker, time.thread_time() - began + seconds_used_already)
            finally:
                self._sharers -= 1

    def _charge(self, taker: TurnTaker, seconds: float) -> None:
        self._time_allowed.spend(seconds)
        taker.time_allowed.spend(seconds * max(self._sharers, FEWEST_SHARERS))
