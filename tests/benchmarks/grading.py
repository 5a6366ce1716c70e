"""Grading a class: one core against all of them."""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from floor.basics.times import MINUTE, START_OF_DAY
from floor.exchange.venues.loader import DEFAULT_VENUE, load_venue
from floor.simulation.crowd.day import opening_statements
from floor.simulation.market.controls import StandIn
from floor.simulation.market.journal import Journal
from floor.teaching.playback.starting import start_day
from tests.benchmarks.measure import figure, ratio

PEOPLE = 25
MINUTES = 40
ROUNDS = 2


def grading():
    """`floor report FOLDER --format html` on 25 forty-minute days, as a process, on one core and on two."""
    cores = sorted(os.sched_getaffinity(0))
    if len(cores) < 2:
        figure("not measured", "it needs two cores")
        return
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["FLOOR_DATA_DIR"] = scratch
        folder = Path(scratch, "class")
        with ProcessPoolExecutor(2) as pool:
            list(pool.map(play_day, [folder] * PEOPLE, range(1, PEOPLE + 1)))
        figure("the journals", f"{sum(path.stat().st_size for path in folder.iterdir()) / 1e6:.0f} MB")
        best = {1: float("inf"), 2: float("inf")}
        for count in [*best] * ROUNDS:
            seconds, page = _report(folder, cores[:count])
            best[count] = min(best[count], seconds)
    figure("one core, and two", f"{best[1]:.1f} s, {best[2]:.1f} s")
    ratio("two cores against one", best[1] / best[2], at_least=1.6)
    figure("the class's page", f"{len(page) / 1e3:.0f} kB  (under 2 MB: {'holds' if len(page) < 2e6 else 'MISSED'})")


def play_day(folder, seed):
    opening = opening_statements(load_venue(DEFAULT_VENUE), "specialist", "normal", seed, minutes=MINUTES)
    market = start_day(opening, Journal(f"Trainee {seed}").keep_at(folder / f"trainee-{seed}.floor"))
    market.submit(StandIn(True))
    market.advance_to(START_OF_DAY + MINUTES * MINUTE)
    market.close()


def _report(folder, cores):
    started = time.perf_counter()
    finished = subprocess.run(
        [sys.executable, "-m", "floor", "report", str(folder), "--format", "html"],
        preexec_fn=lambda: os.sched_setaffinity(0, cores),
        stdout=subprocess.PIPE,
        check=True,
    )
    return time.perf_counter() - started, finished.stdout
