"""`make balance`: play every player through many days, and say whether skill pays."""

import argparse
import multiprocessing
import sys

from floor.basics.roles import ROLES
from floor.exchange.language.statements import DIFFICULTIES
from floor.exchange.venues.loader import BUILT_IN
from tests.balance.players import PLAYERS, play_day
from tests.balance.table import SEEDS, VENUES, Day, misses, table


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


def _points(day):
    return day, play_day(*day).view.own.score.points


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.balance", description=__doc__)
    parser.add_argument("--venue", type=_names(BUILT_IN), default=VENUES, metavar="NAME,…")
    parser.add_argument("--seat", type=_names(ROLES), default=ROLES, metavar="NAME,…")
    parser.add_argument("--player", type=_names(PLAYERS), default=list(PLAYERS), metavar="NAME,…")
    parser.add_argument("--seeds", type=_seeds, default=SEEDS, metavar="FIRST-LAST")
    parser.add_argument("--difficulty", choices=DIFFICULTIES, default="normal")
    asked = parser.parse_args()
    days = [
        Day(venue, role, player, seed, asked.difficulty)
        for role in asked.seat
        for player in asked.player
        if role in PLAYERS[player].seats
        for venue in asked.venue
        if venue in PLAYERS[player].venues
        for seed in asked.seeds
    ]
    results = {}
    with multiprocessing.Pool() as pool:
        for day, points in pool.imap(_points, days):
            results[day] = points
            print(f"\r{len(results)} of {len(days)} days", end="", file=sys.stderr, flush=True)
    print(file=sys.stderr)
    missed = misses(results)
    print(table(results), "", *(missed or ["Every cell meets its target."]), sep="\n")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
