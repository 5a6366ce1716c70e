"""Tasks whose goals are the seat's own figures, and what a drill's aids cost."""

from collections import Counter

import pytest

from floor.analysis.scoring.drill import Attempt, Drill
from floor.teaching.playback.runner import replay
from tests.training.post import script

TWO_STOCKS = "underlying ABC 20.00 / 20.02\nmarks 30\n"
FLAT = "goal seat delta>=-200 delta<=200"


def attempt(before, goals, *steps):
    solution = "".join(f"solution {step}\n" for step in steps)
    played = replay(script(f'{TWO_STOCKS}{before}\ntask "Do it."\n{goals}\n{solution}'))
    return played.state.seating.first.drill.attempts[0]


@pytest.mark.parametrize(
    ("steps", "passed"),
    [
        pytest.param(["SPEC sell 800 XYZ"], True, id="within the band"),
        pytest.param(["SPEC sell 799 XYZ"], False, id="just outside it"),
        pytest.param(["SPEC sell 1000 XYZ"], True, id="with no position left"),
        pytest.param(["SPEC sell 1000 ABC"], False, id="another stock is no hedge"),
    ],
)
def test_a_goal_to_be_flat(steps, passed):
    assert attempt("SPEC buy 1000 XYZ", FLAT, *steps).passed is passed


@pytest.mark.parametrize(
    ("goal", "passed"),
    [
        ("vega>=-70 vega<=-68", True),  # short 10 calls, at 6.9 cents a share
        ("vega>=0", False),
        ("volatility=30", True),
        ("volatility>30", False),
        ("score=0", True),
        ("score>0", False),
    ],
)
def test_a_goal_on_vega_volatility_or_the_score(goal, passed):
    assert attempt("ACME buy 10 50C", f"goal seat {goal}", "SPEC buy 1 XYZ").passed is passed


def test_a_figure_that_is_ruled_out_ends_the_task_and_is_named():
    ended = attempt("", "goal no seat delta>500\nfor 10s", "SPEC buy 501 ABC")
    assert (ended.passed, ended.verdict) == (False, "this should not have happened: seat delta>500")


@pytest.mark.parametrize(("shares", "passed"), [(100, True), (300, False)])
def test_a_goal_that_must_last_is_judged_when_its_time_is_up(shares, passed):
    assert attempt("", f"{FLAT}\nfor 10s", "SPEC buy 1 XYZ", f"SPEC buy {shares} XYZ").passed is passed


@pytest.mark.parametrize(("tasks", "passed", "answers", "points"), [(3, 2, 0, 66), (1, 1, 1, 50), (4, 4, 2, 75)])
def test_tasks_share_the_points_and_one_retried_with_its_answer_is_worth_half(tasks, passed, answers, points):
    task = attempt("", FLAT).task
    attempts = [Attempt(task, number, 0, passed=number <= passed) for number in range(1, tasks + 1)]
    assert Drill([task] * tasks, attempts, Counter(answer=answers)).score().points == points


@pytest.mark.parametrize(("goal", "passed"), [("delta=0", True), ("score>=0", False), ("volatility>=0", False)])
def test_a_day_without_marks_has_a_delta_but_no_score_or_volatility(goal, passed):
    played = replay(script(f'task "Do it."\ngoal seat {goal}\nsolution SPEC buy 1 50C @ 1.00\n'))
    assert played.state.seating.first.drill.attempts[0].passed is passed
