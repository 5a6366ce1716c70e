"""The balance table, and the target of each of its cells."""

from collections import defaultdict
from statistics import median
from typing import NamedTuple

from floor.analysis.scoring.day_score import PASS_MARK

OPTIONS_VENUES = ("composite", "amex", "ise", "phlx", "ise-2024")
VENUES = (*OPTIONS_VENUES, "nasdaq", "amex-etf")
SEEDS = range(1, 21)
"""Tune on others, from 101."""


class Day(NamedTuple):
    venue: str
    role: str
    player: str
    seed: int
    difficulty: str = "normal"


def _cells(results):
    cells = defaultdict(list)
    for day, points in results.items():
        cells[day.role, day.player, day.venue].append(points)
    return cells


def _passes(scores):
    return sum(points >= PASS_MARK for points in scores)


def meets_target(player, scores):
    share_passed = _passes(scores) / len(scores)
    if player == "autopilot":
        return share_passed >= 16 / 20 and median(scores) >= 85
    if player == "nothing":
        return share_passed == 0 and median(scores) <= 30
    return share_passed <= 1 / 20


def misses(results):
    return [
        f"Missed: {player} as the {role} on {venue}, with {sorted(scores)}."
        for (role, player, venue), scores in _cells(results).items()
        if not meets_target(player, scores)
    ]


def table(results):
    """In Markdown. A cell has the days passed, the median and the best."""
    cells = _cells(results)
    venues = list(dict.fromkeys(venue for _, _, venue in cells))
    lines = [f"| seat | player | {' | '.join(venues)} |", "|---|---|" + "---|" * len(venues)]
    for role, player in dict.fromkeys((role, player) for role, player, _ in cells):
        row = [cells.get((role, player, venue)) for venue in venues]
        shown = [f"{_passes(scores)} · {median(scores):g} · {max(scores)}" if scores else "" for scores in row]
        lines.append(f"| {role} | {player} | {' | '.join(shown)} |")
    return "\n".join(lines)
