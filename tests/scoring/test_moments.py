"""Which losses the debrief tells of."""

import pytest

from floor.analysis.scoring.moments import CostlyMoments, DeltaLoss
from floor.basics.prices import DOLLAR
from floor.basics.times import SECOND
from tests.scoring.floors import ScoredFloor


def moments(*losses):
    """Each loss is its cause, its time in seconds, its dollars and perhaps the stock to name."""
    kept = CostlyMoments()
    for cause, at, dollars, *detail in losses:
        kept.add(cause, at * SECOND, dollars * DOLLAR, DeltaLoss(*detail or ["A"], 500, has_options=True))
    return kept


def told(kept):
    return [(one.cause, one.at // SECOND, one.rewind_to // SECOND, one.cost / DOLLAR) for one in kept.costliest()]


def test_losses_of_one_kind_within_20_seconds_are_one_moment_at_the_time_of_the_largest():
    kept = moments(("delta", 100, 30, "A"), ("delta", 110, 50, "B"), ("delta", 120, 50), ("delta", 121, 40))
    assert told(kept) == [("delta", 110, 90, 130), ("delta", 121, 101, 40)]
    assert kept.costliest()[0].what == "B fell while your delta was +500 shares, which cost you $130."
    assert kept.costliest()[0].better == "Selling 500 B beforehand would have hedged it."


def test_a_gain_offsets_a_loss_that_has_begun_but_begins_nothing():
    assert told(moments(("vega", 100, 90), ("vega", 105, -30))) == [("vega", 100, 80, 60)]
    assert told(moments(("vega", 100, -30), ("vega", 105, 90))) == [("vega", 105, 85, 90)]
    assert told(moments(("vega", 100, 0), ("vega", 115, 30), ("vega", 130, 20))) == [("vega", 115, 95, 50)]


def test_only_the_three_costliest_are_told_and_none_under_25_dollars():
    many = moments(*(("delta", 100 * turn, dollars) for turn, dollars in enumerate((30, 90, 40, 70, 50), 1)))
    assert [cost for *_, cost in told(many)] == [90, 70, 50]
    assert told(moments(("delta", 100, 24), ("vega", 100, 25))) == [("vega", 100, 80, 25)]


def test_a_violation_ranks_as_if_it_had_cost_1000_dollars_more_than_its_fine():
    kept = moments(("delta", 100, 1_101), ("vega", 100, 1_099))
    kept.add_whole("violation", 50 * SECOND, 40 * SECOND, 100 * DOLLAR, "You broke a rule.", "Do not.")
    assert told(kept) == [("delta", 100, 80, 1_101), ("violation", 50, 40, 100), ("vega", 100, 80, 1_099)]
    assert (kept.costliest()[1].what, kept.costliest()[1].better) == ("You broke a rule.", "Do not.")


@pytest.mark.parametrize(
    ("seconds", "held", "tip"),
    [
        (4, 0, "Most of that came from fills in the last 5 s, too late to hedge."),
        (4, 2_000, "Selling 2,000 XYZ beforehand would have hedged all but your latest fills."),
        (5, 0, "Selling 1,04"),
    ],
)
def test_a_tip_to_hedge_names_only_delta_that_there_was_time_to_hedge(seconds, held, tip):
    floor = ScoredFloor("MM1", f"MM1 buy {held} XYZ\n" if held else "")
    floor.then("MM1 quote 50C 20 @ 2.05 / 20 @ 2.20\nACME sell 20 50C").run_for(seconds)
    assert floor.then("underlying XYZ 49.80 / 49.82").day.moments[0].better.startswith(tip)


@pytest.mark.parametrize(("error", "causes"), [(5, []), (0.1, ["picked off"]), (-5, ["picked off"])])
def test_being_picked_off_is_no_mistake_if_the_view_gained_more(error, causes):
    floor = ScoredFloor("MM1").then("MM1 quote 50C 20 @ 2.15 / 20 @ 2.30\nACME sell 20 50C").run_for(1)
    floor.then(f"close\ntruth 09:30:00 volatility={error}")
    assert [moment.cause for moment in floor.day.moments] == causes


@pytest.mark.parametrize(("to_come", "tip"), [("0.10", "The headline's odds were on your side"), ("-0.10", "Selling")])
def test_a_right_view_that_lost_is_called_bad_luck(to_come, tip):
    floor = ScoredFloor("MM1").then("MM1 buy 1000 XYZ").run_for(5).then("underlying XYZ 49.50 / 49.52\nclose")
    floor.then(f"truth 09:30:00 volatility=0 stock={to_come} symbol=XYZ\ntruth 09:30:05 volatility=0")
    assert floor.day.moments[0].better.startswith(tip)
