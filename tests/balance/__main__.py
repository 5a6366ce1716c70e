"""`make balance`: play every player through many days, and say whether skill pays."""

import argparse
import multiprocessing
import sys
from statistics import mean

from floor.basics.prices import DOLLAR
from floor.basics.roles import ROLES
from floor.exchange.language.statements import DIFFICULTIES
from floor.exchange.venues.loader import BUILT_IN
from tests.balance.market import MARKET_HEADINGS, hedged_straddle, market_misses, watch_a_day
from tests.balance.players import PLAYERS, TARGETS, play_seed
from tests.balance.table import OPTIONS_VENUES, SEEDS, VENUES, misses, table


def _names(choices):
    def read(text):
        names = text.split(",")
        for name in names:
            if name not in choices:
                raise argparse.ArgumentTypeError(f"{name!r} is not one of {', '.join(choices)}")
        return names

    return read


def _seeds(text):
    first, _, last = text.partition("-")
    seeds = range(int(first), int(last or first) + 1)
    if not seeds:
        raise argparse.ArgumentTypeError("give the lower seed first, as in 1-20")
    return seeds


def _play(job):
    return play_seed(*job)


def _measure_the_market(pool, venues, seeds, outcomes):
    """The table of the market's own measures, and the targets that it misses."""
    lines, missed = [MARKET_HEADINGS], []
    for venue in venues:
        jobs = [(venue, seed) for seed in seeds]
        profits = [one.profit for day, one in outcomes.items() if day[:3] == (venue, "maker", "competent")]
        days, straddles = pool.starmap(watch_a_day, jobs), pool.starmap(hedged_straddle, jobs)
        row, more = market_misses(venue, days, straddles, mean(profits) / DOLLAR)
        lines, missed = [*lines, row], missed + more
    return "\n".join(lines), missed


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.balance", description=__doc__)
    parser.add_argument("--venue", type=_names(BUILT_IN), default=VENUES, metavar="NAME,…")
    parser.add_argument("--seat", type=_names(ROLES), default=ROLES, metavar="NAME,…")
    parser.add_argument(
        "--player",
        type=_names([*PLAYERS, "market"]),
        default=[*PLAYERS, "market"],
        metavar="NAME,…",
        help="the three simulated players always play. `market` measures the market itself, with the maker's seat",
    )
    parser.add_argument("--seeds", type=_seeds, default=SEEDS, metavar="FIRST-LAST")
    parser.add_argument("--difficulty", choices=DIFFICULTIES, default="normal")
    asked = parser.parse_args()
    players = [name for name in asked.player if name in PLAYERS]
    jobs = [
        (venue, role, seed, players, asked.difficulty)
        for role in asked.seat
        for venue in asked.venue
        for seed in asked.seeds
    ]
    outcomes = {}
    with multiprocessing.Pool() as pool:
        for done, more in enumerate(pool.imap(_play, jobs), 1):
            outcomes |= more
            print(f"\r{done} of {len(jobs)} seeds", end="", file=sys.stderr, flush=True)
        print(file=sys.stderr)
        print(table(outcomes), end="\n\n", flush=True)
        missed = misses(outcomes, TARGETS)
        if "market" in asked.player and "maker" in asked.seat:
            venues = [venue for venue in asked.venue if venue in OPTIONS_VENUES]
            measures, more = _measure_the_market(pool, venues, asked.seeds, outcomes)
            print(measures, end="\n\n")
            missed += more
    print(*(missed or ["Every target is met."]), sep="\n")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
