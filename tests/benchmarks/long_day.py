"""A whole busy day on composite."""

import multiprocessing
import os
import re
import tempfile
import time
from pathlib import Path
from statistics import median

from floor.basics.times import CLOSING_TIME, MINUTE, START_OF_DAY
from floor.simulation.market.controls import StandIn
from tests.benchmarks.measure import figure
from tests.screens.driver import Screen, live_state
from tests.seating import market_of

FRAMES = 600
REWINDS = 9


def day():
    """A 6½-hour busy day on composite, with its journal and checkpoints."""
    process = multiprocessing.get_context("spawn").Process(target=_in_a_process_of_its_own)  # for an honest peak
    process.start()
    process.join()


def _in_a_process_of_its_own():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FLOOR_DATA_DIR"] = os.environ["FLOOR_CONFIG_DIR"] = folder
        screen = Screen(live_state("--difficulty", "busy"), (160, 45))
        market = screen.market
        market.submit(StandIn(True))
        headless = 0
        for name, until in (
            ("09:45", START_OF_DAY + 15 * MINUTE),
            ("15:55", CLOSING_TIME - 5 * MINUTE),
            ("", CLOSING_TIME),
        ):
            started = time.process_time()
            while market.exchange.now < until:
                market.advance_to(min(until, market.exchange.now + MINUTE))
            headless += time.process_time() - started
            if name:
                figure(
                    f"at {name}",
                    f"a frame takes {_frame(screen):.1f} ms; going back a minute, {_rewind(screen):.0f} ms",
                )
        size = market.journal.path.stat().st_size / 1e6
        peak = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1e3
        figure("the day, headless", f"{headless:.1f} s, peak memory {peak:.0f} MB, journal {size:.1f} MB")


def _frame(screen):
    """The median cost of moving the market on and drawing every panel."""
    costs = []
    for _ in range(FRAMES):
        started = time.perf_counter()
        screen.tick(1_000 / 15)
        for view, box in screen.placed().values():
            view.draw(box.width, box.height)
        costs.append(time.perf_counter() - started)
    return median(costs) * 1e3


def _rewind(screen):
    """The median cost, up to the next screen, from several places between two checkpoints."""
    state, costs = screen.state, []
    for _ in range(REWINDS):
        market_of(state.seat).advance_to(state.view.now + 73_000)
        started = time.perf_counter()
        state.rewind(market_of(state.seat).history.moment_at(state.view.now - MINUTE))
        screen.text()
        costs.append(time.perf_counter() - started)
    state.seat.set_paused(False)
    return median(costs) * 1e3
