import pytest

from floor.basics.errors import InputError
from floor.teaching.playback.runner import replay
from tests.seating import market_of
from tests.training.post import (
    TWO_TASKS,
    at_task,
    enter,
    let_pass,
    logged,
    outcomes,
    playing,
    replayed,
    script,
    to_next_task,
)

HELD = "ACME buy 10 50C @ 2.05 id=c1\nACME sell 10 50C @ 2.15 id=c2\n"


def attempt(task, steps):
    solution = "".join(f"solution {step if step.startswith('wait') else 'SPEC ' + step}\n" for step in steps)
    return replay(script(f'{HELD}task "Do it."\n{task}\n{solution}')).state.seating.first.drill.attempts[0]


@pytest.mark.parametrize(
    ("task", "steps", "passed"),
    [
        ("goal clock order=c1 outcome=displayed|shipped", ["ship c1"], True),
        ("goal clock order=c1 outcome=displayed|shipped", ["execute c1 @ 2.05"], False),
        ("goal displayed order=c1 or shipped order=c2", ["ship c2"], True),
        ("goal displayed order=c1\ngoal displayed order=c2", ["display c2"], False),
        ("goal displayed order=c1\ngoal displayed order=c2", ["display c2", "display c1"], True),
        ("goal displayed count=2", ["display c1"], False),
        ("goal displayed count=2", ["display c1", "display c2"], True),
        ("goal trade order=c1 qty=10", ["execute c1 4 @ 2.05"], False),
        ("goal trade order=c1 qty=10", ["execute c1 4 @ 2.05", "execute c1 6 @ 2.05"], True),
        ("goal trade member=SPEC price<2.05", ["execute c1 @ 2.05"], False),
        ("goal trade member=SPEC price<2.05", ["execute c1 @ 2.00"], True),
        ("goal held order=c1", [], False),  # it was held before the task began
        ("goal displayed\nwithin 10s", ["wait 10s", "display c1"], True),
        ("goal displayed\nwithin 10s", ["wait 10.001s", "display c1"], False),
        ("goal displayed\ngoal no shipped", ["ship c2", "display c1"], False),
        ("goal displayed\ngoal no shipped", ["display c1", "ship c2"], True),
        ("goal displayed\ngoal no shipped\nfor 10s", ["display c1", "ship c2"], False),
        ("goal displayed\ngoal no clock", ["display c1"], False),  # both at one instant
        ("goal no violation\nfor 29s", [], True),
        ("goal no violation\nfor 30s", [], False),
        ("goal no violation\nfor 29s", ["wait 5m"], True),  # the fines fall after the task
        ("goal no violation count=2\nfor 1m", ["display c1"], True),
        ("goal no violation count=2\nfor 1m", [], False),
        ("goal bbo bid=2.05\ngoal shipped order=c1", ["display c1", "ship c1"], False),
        ("goal bbo bid=2.05\ngoal shipped order=c2", ["display c1", "ship c2"], True),
    ],
)
def test_goals(task, steps, passed):
    assert attempt(task, steps).passed is passed


@pytest.mark.parametrize(
    ("task", "steps", "verdict"),
    [
        ("goal displayed", ["display c1"], "done"),
        ("goal displayed\nwithin 5s", [], "the time ran out"),
        ("goal displayed", [], "given up"),
        (
            "goal displayed\ngoal no trade or shipped order=c1",
            ["ship c1"],
            "this should not have happened: shipped ACME c1",
        ),
    ],
)
def test_the_verdict_says_how_it_ended(task, steps, verdict):
    assert attempt(task, steps).verdict == verdict


def test_a_score_shows_its_working_and_a_replay_agrees():
    seat = at_task(TWO_TASKS)
    assert [seat.hint(), seat.hint(), seat.hint()] == ["one", "two", "two"]
    seat.toggle_pause()
    seat.toggle_pause()
    let_pass(seat, 31)
    enter(seat, "display c1")
    to_next_task(seat).give_up()

    score = market_of(seat).state.seating.first.drill.score()
    assert score.working == [
        ("1 of 2 tasks done", 50), ("1 violation", -10), ("2 hints", -10), ("0 rewinds", 0), ("1 pause", 0),
    ]  # fmt: skip
    assert score.points == 30
    assert replayed(seat).state.seating.first.drill.score() == score


def test_a_score_is_never_below_zero():
    drill = replay(script(f'{HELD}task "Do it."\ngoal displayed\n')).state.seating.first.drill
    assert (drill.attempts[0].violations, drill.score().points) == (2, 0)


def test_another_members_violation_costs_nothing():
    lines = f'seat MM1\n{HELD}task "Wait."\ngoal violation member=SPEC\n'
    assert replay(script(lines)).state.seating.first.drill.score().points == 100


def test_a_violation_that_the_script_staged_is_not_charged():
    market = replay(script(f'SPEC sign-off\n{HELD}task "Do it."\ngoal displayed\n'))
    assert [market.state.seating.first.drill.charged(event) for event in logged(market, "violation")] == [
        False,
        True,
        True,
    ]


def test_an_unfinished_drill_is_graded_out_of_all_its_tasks():
    seat = at_task(TWO_TASKS)
    enter(seat, "display c1")
    assert replayed(seat).state.seating.first.drill.score().points == 50


def test_a_missed_deadline_is_missed_on_replay_too():
    seat = at_task('task "Quote."\ngoal quoted\nwithin 2.5s\n')
    let_pass(seat, 3)
    assert outcomes(replayed(seat)) == outcomes(market_of(seat)) == [False]


def test_a_journal_does_not_give_the_solution_away():
    assert "display c1" not in at_task(TWO_TASKS)._market.journal.text


@pytest.mark.parametrize(
    "line",
    ["set display-limit 5m", "fast on", "halt", "wait 1s", "ACME cancel c1", "seat ACME", "crowd off", "begin 2"],
)
def test_a_graded_drill_takes_only_the_seats_own_commands(line):
    seat = at_task(TWO_TASKS)
    before = market_of(seat).journal.text
    with pytest.raises(InputError, match=r"graded|belongs in a script"):
        enter(seat, line)
    assert market_of(seat).journal.text == before


def test_a_graded_drill_cannot_be_taken_over_or_started_early():
    seat = playing(TWO_TASKS)
    seat.take_controls()
    with pytest.raises(InputError, match="no task is open"):
        enter(seat, "quote 50C 1 @ 2.00 / 1 @ 2.10")
    assert seat.view.playback.scripted


def test_the_floor_is_free_once_the_drill_is_over():
    seat = at_task(TWO_TASKS)
    enter(seat, "display c1")
    enter(to_next_task(seat), "display c2")
    enter(to_next_task(seat), "fast on")  # once its last words have been said
    assert seat.view.playback.over
    assert market_of(seat).log[-1].subject == "fast"
    assert market_of(seat).state.seating.first.drill.score().points == 100
