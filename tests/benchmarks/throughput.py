"""The engine and `floor run`, against peers."""

import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from tests.benchmarks.engines import DRIVERS, floor_trades, liquibook_trades
from tests.benchmarks.flow import as_script, standard_flow
from tests.benchmarks.measure import best_times, figure, ratio

STEPS = 200_000
PYTHON_PEERS = ("pyorderbook", "lightmatchingengine")


def engine():
    """Engine API on plain: 200,000 limit orders and cancels."""
    worse = dict.fromkeys(DRIVERS, float("inf"))
    for price, moving in (("moving", True), ("still", False)):
        steps = standard_flow(STEPS, moving=moving)
        trades = floor_trades(steps)
        figure(f"{price} price: the same {len(trades):,} trades as liquibook", trades == liquibook_trades(steps))
        figure(
            f"{price} price: the same volume in every engine", len({make(steps)() for make in DRIVERS.values()}) == 1
        )
        for name, seconds in best_times(
            {name: partial(make, steps) for name, make in DRIVERS.items()}, rounds=3
        ).items():
            worse[name] = min(worse[name], STEPS / seconds)
            figure(f"{price} price: {name}", f"{STEPS / seconds:,.0f} a second")
    ratio(
        "Floor against the better Python peer, worse figures",
        worse["Floor"] / max(map(worse.get, PYTHON_PEERS)),
        at_least=1.5,
    )
    ratio("Floor against liquibook's binding, worse figures", worse["Floor"] / worse["liquibook"], at_least=1)


def process():
    """floor run --json on that flow, as a whole process."""
    for price, moving in (("moving", True), ("still", False)):
        with tempfile.TemporaryDirectory() as folder:
            script = Path(folder, "flow.floor")
            script.write_text(as_script(standard_flow(STEPS, moving=moving)))
            commands = {
                "Floor": [Path(sys.executable).with_name("floor"), "run", script, "--json"],
                "pyorderbook driver": [sys.executable, Path(__file__).with_name("peer_driver.py"), script],
            }
            jobs = {name: partial(_writing, command, Path(folder, name)) for name, command in commands.items()}
            times = best_times(jobs, clock=time.perf_counter)
            for name, seconds in times.items():
                figure(
                    f"{price} price: {name}",
                    f"{seconds:.2f} s for {Path(folder, name).read_bytes().count(10):,} events",
                )
            ratio(
                f"{price} price: Floor's speed against the driver's",
                times["pyorderbook driver"] / times["Floor"],
                at_least=1,
            )


def _writing(command, path):
    def run():
        with path.open("wb") as output:
            subprocess.run(command, stdout=output, check=True)

    return run
