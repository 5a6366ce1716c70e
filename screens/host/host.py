"""The running host: it moves the class's clock, and refreshes every screen."""

import asyncio
import contextlib
import time
from collections import defaultdict
from collections.abc import Callable, Coroutine, Iterator
from typing import Final

from floor.basics.errors import InputError
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.limits import Allowance
from floor.hosting.classroom.people import Person
from floor.simulation.market.controls import LONGEST_TICK
from screens.console.signals import handling_stop_signals
from screens.host.connections import Connections
from screens.host.gate import Admitted, Gate
from screens.host.link import Link
from screens.host.results_writer import RETRY_SECONDS, ResultsWriter
from screens.host.seat_screen import Look, SeatScreen, Terminal
from screens.wall_clock import WallClock
from screens.workspace.workspace import LONGEST_STRIDE

TICK_SECONDS: Final = 0.05
FRAME_SECONDS: Final = 0.1
SHARE_OF_A_CORE: Final = 0.6
"""The share of a core for the market, keys and frames. Frames get what is left, so keys stay quick."""
LONGEST_REST: Final = 3
"""The longest rest after a frame, as a multiple of the time that it took. Screens move however busy the host is."""
SLOWEST_WORK: Final = 10
"""On a busy machine, work can take this many times its own length. A longer gap between ticks was a sleep."""
SCREENS_OPENED_A_SECOND: Final = 1
SCREENS_OPENED_AT_ONCE: Final = 10


class Host:
    """What the servers share: the classroom, the gate, the connections, and each person's one screen."""

    def __init__(self, classroom: Classroom, look: Look, report: Callable[[str], None]) -> None:
        self.classroom = classroom
        self.look = look
        self.report = report
        """Tells the trainer something."""
        self.gate = Gate(classroom)
        self.connections = Connections()
        self.screens: dict[Person, SeatScreen] = {}
        self.results = ResultsWriter(classroom, self._tell)
        self.stopping = asyncio.Event()
        self.pauses_after_sleep = True
        self._openings: defaultdict[Person, Allowance] = defaultdict(
            lambda: Allowance(SCREENS_OPENED_A_SECOND, SCREENS_OPENED_AT_ONCE)
        )

    def _tell(self, message: str) -> None:
        """Pass a message to the current `report`, which changes when the trainer's screen opens."""
        self.report(message)

    def open_screen(self, admitted: Admitted, link: Link, terminal: Terminal) -> SeatScreen:
        """Open a person's screen in place of any that they have, which is most often on a link that died unnoticed."""
        person = admitted.person
        if not self._openings[person].take():
            raise InputError("you are connecting too often", "Wait a moment.")
        screen = SeatScreen(self.classroom, person, link, terminal, self.look, self._tell)
        screen.shows_key = admitted.is_new
        if earlier := self.screens.get(person):
            earlier.close("You have connected from somewhere else.")
        self.screens[person] = screen
        screen.refresh()
        return screen

    @contextlib.contextmanager
    def stopping_on_signals(self) -> Iterator[None]:
        """Make Ctrl+C and the like set `stopping`. The loop's own signal handlers do not work on Windows."""
        loop = asyncio.get_running_loop()
        with handling_stop_signals(lambda *_: loop.call_soon_threadsafe(self.stopping.set), may_be_ignored=["SIGHUP"]):
            yield

    async def run_while(self, *directors: Coroutine[None, None, object]) -> None:
        """Keep the class going until one of the `directors` ends, the host is stopped, or a job fails."""
        jobs = (self.stopping.wait(), self.run_the_clock(), self.refresh_screens(), self.sweep_connections())
        tasks = [asyncio.create_task(job) for job in (*jobs, *directors)]
        ended, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
        for task in ended:
            task.result()  # which raises what made it fail

    async def run_the_clock(self) -> None:
        classroom, clock, worked_until = self.classroom, WallClock(), time.thread_time()
        while True:
            was_running = classroom.stage == "running"
            await asyncio.sleep(TICK_SECONDS)
            wall_millis, work_began, worked_until = clock.take(), worked_until, time.thread_time()
            has_slept = wall_millis > LONGEST_TICK + SLOWEST_WORK * 1_000 * (worked_until - work_began)
            if has_slept and self.pauses_after_sleep and was_running and classroom.stage == "running":
                classroom.pause()
                self.report("The class is paused, because this machine was asleep or the host was suspended.")
            for class_floor in list(classroom.floors.values()):
                if classroom.stage == "running":
                    class_floor.tick(min(wall_millis, LONGEST_STRIDE))
                    await asyncio.sleep(0)  # keys are answered between floors
            if classroom.stage == "running" and classroom.floors.all_over:
                classroom.end_round()
            trouble = classroom.trouble
            self.results.catch_up()
            if classroom.stage == "running" and trouble:
                classroom.pause()
                self.report(f"The class is paused, and can go on when its files can be written. {trouble}")

    async def open_when_possible(self) -> None:
        """Start the clock with no trainer to do it, as soon as the class's files can be written."""
        while self.classroom.stage in ("waiting", "paused"):
            try:
                self.classroom.open()
            except InputError:
                await asyncio.sleep(RETRY_SECONDS)

    async def refresh_screens(self) -> None:
        """Keep every screen fresh. Each turn of the loop draws one, so that a key never waits behind more than one."""
        budget = Allowance(SHARE_OF_A_CORE, SHARE_OF_A_CORE * FRAME_SECONDS)
        charged_until = time.thread_time()
        while True:
            began = time.monotonic()
            self.screens = {person: screen for person, screen in self.screens.items() if not screen.closed}
            for screen in list(self.screens.values()):
                before = time.perf_counter()
                screen.refresh()
                took, worked_until = time.perf_counter() - before, time.thread_time()
                if budget.wait_for(0) < FRAME_SECONDS:  # a long spell of other work is not held against the frames
                    # On a busy machine a frame takes longer than it works, and keys wait for all of that.
                    budget.spend(max(took, worked_until - charged_until))
                charged_until = worked_until
                await asyncio.sleep(min(budget.wait_for(0), LONGEST_REST * took))
            await asyncio.sleep(max(0, began + FRAME_SECONDS - time.monotonic()))

    async def sweep_connections(self) -> None:
        while True:
            await asyncio.sleep(1)
            self.connections.sweep()

    def close_screens(self) -> None:
        for screen in self.screens.values():
            if not screen.closed:
                screen.close(screen.farewell("The trainer has stopped the class."))
