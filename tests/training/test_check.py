import pytest

from floor.basics.errors import InputError
from floor.exchange.language.script import parse_script
from floor.teaching.course.check import examine
from keymaps.actions import ACTIONS
from tests.training.post import TWO_TASKS, script

TASK = 'ACME buy 10 50C @ 2.05 id=c1\ntask "Do it."\n'


def test_a_sound_drill_has_no_faults():
    assert examine(script(TWO_TASKS), ACTIONS) == ([], [])


@pytest.mark.parametrize(
    ("lines", "fault"),
    [
        (TASK + "goal displayed", "12: the task has no solution"),
        (TASK + "goal displayed\nwithin 5s\nsolution SPEC ship c1", "12: the solution does not pass: the time ran out"),
        (TASK + "goal displayed\nsolution wait 31s\nsolution SPEC display c1", "12: the solution earns a violation"),
        (TASK + "goal no trade\nfor 5s\nsolution SPEC display c1", "12: doing nothing passes this task"),
        (TASK + "goal cancelled\nsolution ACME cancel c1", "12: the solution acts for ACME, but the seat is SPEC"),
        (TASK + "goal displayed\nsolution SPEC display c1\nexpect trade", "15: expected trade, but got displayed"),
        (
            TASK + "goal clock outcome=shipped|displayd",
            "12: no outcome is called 'displayd'. Did you mean 'displayed'?",
        ),
        (
            TASK + "goal no violation rule=amex-958\nfor 1s",
            "12: no rule is called 'amex-958'. Did you mean 'amex-958A'?",
        ),
        (TASK + "goal no trade buyer=SPEK\nfor 1s", "12: no buyer is called 'spek'. Did you mean 'SPEC'?"),
        ('say "Press {dispaly}."', "11: {dispaly} is not an action. Did you mean {display}?"),
    ],
)
def test_each_fault_is_named_with_its_line(lines, fault):
    assert examine(script(lines), ACTIONS).faults[0].startswith(f"script:{fault}")


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (TASK, "the task has no goal"),
        (TASK + "goal no trade", "the task could never end"),
        (TASK + "goal trade\nwithin 5s\nfor 5s", "already has a time"),
        (TASK + "goal trde", "Did you mean 'trade'"),
        (TASK + "goal trade prise=1", "Did you mean 'price'"),
        (TASK + "goal trade buyer>SPEC", "not a number"),
        (TASK + "goal trade count=0", "at least 1"),
        (TASK + "goal trade count<3", "at least"),
        (TASK + "goal trade\nsolution fast on", "the seat's own commands"),
        ("goal trade", "belongs to a task"),
    ],
)
def test_a_misshapen_task_is_refused_with_the_cause(lines, cause):
    with pytest.raises(InputError, match=cause):
        script(lines)


def test_a_task_needs_a_seat():
    with pytest.raises(InputError, match="needs a seat"):
        parse_script('task "Do it."\ngoal trade')


def test_a_failed_solution_says_which_step_was_rejected():
    (fault,) = examine(script(TASK + "goal displayed\nsolution SPEC display c2"), ACTIONS).faults
    assert fault.endswith("One of its steps was rejected: There is no live order c2.")


def test_a_seat_must_be_a_member():
    assert (
        "script:11: no member is called 'speck'. Did you mean 'SPEC'?"
        in examine(script(f"seat SPECK\n{TWO_TASKS}"), ACTIONS).faults
    )


@pytest.mark.parametrize(
    ("line", "doubt"),
    [
        ("SPEC quote 50C 20 @ 2.00 / 20 @ 2.22", "this is rejected: "),
        ("point order c7", "no order called 'c7' is ever accepted"),
        ("point series 55P", "55P is not listed"),
    ],
)
def test_a_likely_mistake_is_a_doubt_and_no_fault(line, doubt):
    findings = examine(script(f"{line}\n{TWO_TASKS}"), ACTIONS)
    assert findings.faults == []
    assert [said.startswith(f"script:11: {doubt}") for said in findings.doubts] == [True]


def test_a_rejection_that_is_expected_raises_no_doubt():
    assert examine(script("ACME buy 0 50C\nexpect rejected"), ACTIONS) == ([], [])
