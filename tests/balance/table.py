"""The balance table, and the target of each of its cells."""

from collections import defaultdict
from itertools import pairwise
from statistics import mean, median
from typing import NamedTuple

from floor.analysis.scoring.day_score import PASS_MARK
from floor.analysis.scoring.scale import SCORES_OF_RIVALS
from floor.exchange.language.statements import SKILL_NAMES

OPTIONS_VENUES = ("composite", "amex", "ise", "phlx", "ise-2024")
VENUES = (*OPTIONS_VENUES, "nasdaq", "amex-etf")
SEEDS = range(21, 41)
"""These have never been tuned on. Tune on others, from 101."""
ABOUT = 8
"""How many points a simulated player's median may be from its target."""
BEATS_ON_EACH_VENUE = 13 / 20
BEATS_OVER_ALL = 0.8


class Day(NamedTuple):
    venue: str
    role: str
    player: str
    seed: int


class Outcome(NamedTuple):
    points: int
    result: int
    """The result in money, before it is put on the scale."""
    profit: int = 0


def _cells(outcomes):
    cells = defaultdict(dict)
    for day, outcome in outcomes.items():
        cells[day.role, day.player, day.venue][day.seed] = outcome
    return cells


def _passes(cell):
    return sum(outcome.points >= PASS_MARK for outcome in cell.values())


def _median(cell):
    return median(outcome.points for outcome in cell.values())


def _wins(cell, other):
    return [outcome.result > other[seed].result for seed, outcome in cell.items()]


def _meets_target(player, target, cell, competent):
    """Whether one player's days on one venue meet a target, beside the competent player's on the same seeds."""
    share_passed, scores = _passes(cell) / len(cell), [outcome.points for outcome in cell.values()]
    match target:
        case "sets the scale":
            is_about_right = abs(_median(cell) - SCORES_OF_RIVALS[SKILL_NAMES.index(player)]) <= ABOUT
            return is_about_right and scores.count(100) <= len(cell) / 20
        case "above competent":
            return _median(cell) > _median(competent)
        case "below competent":
            return _median(cell) < _median(competent)
        case "never passes":
            return share_passed == 0 and _median(cell) <= 30
        case "1 in 20":
            return share_passed <= 1 / 20
        case "2 in 20":
            return share_passed <= 2 / 20
    raise ValueError(target)


def misses(outcomes, targets):
    """A sentence for each target that is missed. `targets` has each player's, by name."""
    cells, missed = _cells(outcomes), []
    for (role, player, venue), cell in cells.items():
        if not _meets_target(player, targets[player], cell, cells.get((role, "competent", venue))):
            scores = sorted(outcome.points for outcome in cell.values())
            missed.append(f"Missed: {player} as the {role} on {venue}, with {scores}.")
    for (role, better), by_venue in _contests(cells).items():
        for venue, wins in by_venue.items():
            if mean(wins) < BEATS_ON_EACH_VENUE:
                missed.append(f"Missed: {better} as the {role} on {venue} beat the one below {sum(wins)} times.")
        if (share := mean(win for wins in by_venue.values() for win in wins)) < BEATS_OVER_ALL:
            missed.append(f"Missed: {better} as the {role} beat the one below on {share:.0%} of all days.")
    return missed


def _contests(cells):
    """For each seat and simulated player, and each venue, whether their result beat the one below on each seed."""
    below, contests = {better: worse for worse, better in pairwise(SKILL_NAMES)}, defaultdict(dict)
    for (role, player, venue), cell in cells.items():
        if player in below:
            contests[role, player][venue] = _wins(cell, cells[role, below[player], venue])
    return contests


def table(outcomes):
    """In Markdown. A cell has the days passed, the median, and a simulated player's wins over the one below."""
    cells = _cells(outcomes)
    contests, venues = _contests(cells), list(dict.fromkeys(venue for _, _, venue in cells))
    lines = [f"| seat | player | {' | '.join(venues)} |", "|---|---|" + "---|" * len(venues)]

    def shown(role, player, venue):
        if (cell := cells.get((role, player, venue))) is None:
            return ""
        wins = contests.get((role, player), {}).get(venue)
        return f"{_passes(cell)} · {_median(cell):g}" + (f" · {sum(wins)}" if wins else "")

    for role, player in dict.fromkeys((role, player) for role, player, _ in cells):
        lines.append(f"| {role} | {player} | {' | '.join(shown(role, player, venue) for venue in venues)} |")
    return "\n".join(lines)
