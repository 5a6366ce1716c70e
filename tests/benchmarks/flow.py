"""A seeded flow of limit orders and cancels, the same for every engine."""

import random
from typing import NamedTuple

MIDDLE = 10_000  # cents


class Step(NamedTuple):
    """A limit order, or with no side a cancel."""

    id: int
    side: str | None = None
    qty: int = 0
    cents: int = 0
    symbol: str = "XYZ"


def flow(count, *, moving, seed=1, symbols=("XYZ",)):
    """Orders and cancels. Orders fall within 25 cents of the price, and about a fifth reach across it.

    A cancel names a random order that has not been cancelled, though it may have traded.
    """
    chance, middle, uncancelled, steps = random.Random(seed), MIDDLE, [], []
    for number in range(1, count + 1):
        if uncancelled and chance.random() < 0.3:
            index = chance.randrange(max(0, len(uncancelled) - 1_000), len(uncancelled))
            steps.append(Step(uncancelled.pop(index)))
            continue
        if moving:
            middle = max(1_000, middle + chance.choice((-1, 0, 1)))
        side = chance.choice(("buy", "sell"))
        behind = chance.randint(-6, 25)
        cents = middle - behind if side == "buy" else middle + behind
        steps.append(Step(number, side, chance.randint(1, 100), cents, chance.choice(symbols)))
        uncancelled.append(number)
    return steps


def live_only(steps):
    """The flow without its cancels of orders that had already traded, which some peers cannot take."""
    from floor.api import Rejected
    from tests.benchmarks.engines import floor_for, to_command

    floor = floor_for(steps)
    return [step for step in steps if not isinstance(floor.send(to_command(step))[0], Rejected)]


def standard_flow(count, **options):
    """Exactly `count` steps, every one of which can be carried out."""
    return live_only(flow(count * 5 // 4, **options))[:count]


def as_script(steps):
    lines = ["venue plain", "list XYZ", "member A broker", "open"]
    lines += [
        f"A {step.side} {step.qty} XYZ @ {step.cents // 100}.{step.cents % 100:02} id=o{step.id}"
        if step.side
        else f"A cancel o{step.id}"
        for step in steps
    ]
    return "\n".join(lines) + "\n"
