"""A few cells of `make balance`, on one seed each."""

import pytest

from tests.balance.players import PLAYERS, play_day
from tests.balance.table import Day, meets_target, misses, table

CELLS = [
    ("composite", "specialist", "autopilot"),
    ("phlx", "maker", "autopilot"),
    ("amex", "broker", "autopilot"),
    ("nasdaq", "maker", "autopilot"),
    ("amex-etf", "specialist", "autopilot"),
    ("amex-etf", "maker", "nothing"),
    ("ise-2024", "maker", "autopilot"),
    ("ise-2024", "broker", "taps-auction"),
    ("ise", "specialist", "nothing"),
    ("amex", "specialist", "taps-execute"),
    ("ise", "broker", "taps-execute"),
    ("phlx", "maker", "widest"),
    ("ise", "maker", "tightest"),
    ("composite", "maker", "one-bet"),
]


@pytest.mark.parametrize(("venue", "role", "player"), CELLS)
def test_skill_pays(venue, role, player):
    assert role in PLAYERS[player].seats
    score = play_day(venue, role, player, seed=104).view.own.score
    assert meets_target(player, [score.points]), score


def test_a_cell_that_misses_is_named():
    results = {Day("ise", "maker", "nothing", seed): points for seed, points in enumerate((10, 20, 70))}
    assert misses(results) == ["Missed: nothing as the maker on ise, with [10, 20, 70]."]
    assert table(results).endswith("| maker | nothing | 1 · 20 · 70 |")
