"""Ten times the work, against itself."""

import random
import tracemalloc
from functools import partial

from floor.api import Cancel, Floor, NewOrder, Quote
from tests.benchmarks.engines import DRIVERS, floor_driver, floor_for, to_command
from tests.benchmarks.flow import MIDDLE, Step, standard_flow
from tests.benchmarks.measure import best_times, figure, ratio

STRIKES = range(1, 101)


def scaling():
    """Ten times the orders, the depth and the series."""
    workloads = {
        "orders: 20,000 and 200,000": (lambda count: partial(floor_driver, standard_flow(count, moving=False)), 20_000),
        "depth: one flow, over 5,000 and 50,000 resting orders": (lambda count: partial(_flow_over, count), 5_000),
        "depth: building and emptying those books": (lambda count: partial(floor_driver, _deep(count)), 5_000),
        "series: 400 and 4,000 on composite": (lambda count: partial(_many_series, count), 400),
    }
    for name, (job, size) in workloads.items():
        times = best_times({1: job(size), 10: job(10 * size)})
        ratio(name, times[10] / times[1], at_most=12)
    for peer in ("pyorderbook", "liquibook"):
        times = best_times({count: partial(DRIVERS[peer], _deep(count)) for count in (5_000, 50_000)})
        figure(f"building and emptying those books in {peer}", f"{times[50_000] / times[5_000]:.2f}×")
    for count in (20_000, 200_000):
        figure(f"memory after {count:,} orders, 1,000 of them live", f"{_memory_after(count) / 1e6:.2f} MB")


def _deep(count):
    """Fill a book five orders to a price, cancel half at random, and sweep the rest."""
    chance = random.Random(1)
    resting = [Step(number, "sell", 10, MIDDLE + chance.randrange(count // 5)) for number in range(count)]
    cancels = [Step(step.id) for step in chance.sample(resting, count // 2)]
    return resting + cancels + [Step(count + number, "buy", 50, MIDDLE + count) for number in range(count // 10)]


def _flow_over(depth):
    """The same 20,000 orders and cancels, in a book that already holds so many, five to a price on each side."""
    steps = standard_flow(20_000, moving=False)
    floor = floor_for(steps)
    for number in range(depth):
        side, behind = ("buy", -1) if number % 2 else ("sell", 1)
        floor.send(to_command(Step(-1 - number, side, 10, MIDDLE + behind * (30 + number // 10))))
    commands = list(map(to_command, steps))

    def run():
        for command in commands:
            floor.send(command)

    return run


def _many_series(count):
    """List and quote each series; then trade in each, rest a spread on it, and move its quote."""
    names = [f"XYZ{year:02}1015C{strike}" for year in range(5, 5 + count // len(STRIKES)) for strike in STRIKES]
    spreads = [
        f"A buy 1 {one} and sell 1 {other} @ 0.50 credit" for one, other in zip(names[::2], names[1::2], strict=True)
    ]

    def run():
        floor = Floor("composite")
        floor.send(f"set disengage-size 999999\nlist {' '.join(names)}\nmember S specialist\nmember A broker\nopen")
        for name in names:
            floor.send(Quote("S", name, 10_000, 20, 12_000, 20))
        for spread in spreads:
            floor.send(spread)
        for name in names:
            floor.send(NewOrder("A", "buy", 1, name))
            floor.send(Quote("S", name, 10_500, 20, 12_500, 20))

    return run


def _memory_after(count):
    floor = floor_for([Step(0)])
    tracemalloc.start()
    for number in range(count):
        floor.send(NewOrder("A", "buy", 1, "XYZ", (MIDDLE + number % 500) * 100, str(number)))
        if number >= 1_000:
            floor.send(Cancel("A", str(number - 1_000)))
    size = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    return size
