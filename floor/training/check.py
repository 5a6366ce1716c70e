"""Checking a demo or a drill as its author would want it checked."""

from collections.abc import Collection, Iterator
from typing import get_args

from floor.language import statements as s
from floor.language.narration import actions_named
from floor.language.script import Script
from floor.market.clauses import CLAUSES
from floor.market.errors import nearest, printable, quoted
from floor.market.events import ClockEnd
from floor.market.orders import Phase, Side
from floor.training.drill import FULL_MARKS, Attempt
from floor.training.runner import Run


def faults_in(script: Script, actions: Collection[str]) -> list[str]:
    """Every `expect` must hold, each solution pass cleanly, doing nothing fail, and narration name real actions."""
    solved = Run(script).finish()
    faults = [*_unknown_actions(script, actions)]
    if script.tasks and not script.is_journal:
        faults += _unknown_values(script, solved.session.floor.members if solved.session else ())
        faults += _task_faults(script, _attempts(solved), _attempts(Run(script, solve=False).finish()))
    return solved.failures + [printable(f"{script.name}:{line}: {fault}") for line, fault in faults]


def _tasks(script: Script) -> list[tuple[int, s.Task]]:
    return [(line, task) for line, task in script.lines if isinstance(task, s.Task)]


def _attempts(run: Run) -> list[Attempt]:
    return run.session.state.drill.attempts if run.session else []


def _task_faults(script: Script, solved: list[Attempt], idle: list[Attempt]) -> Iterator[tuple[int, str]]:
    for (line, task), by_solution, by_nothing in zip(_tasks(script), solved, idle, strict=True):
        if not task.solution:
            yield line, "the task has no solution. Write: solution MEMBER COMMAND"
        elif not by_solution.passed:
            yield line, f"the solution does not pass: {by_solution.verdict}"
        elif by_solution.violations:
            yield line, f"the solution earns a violation, so it would not score {FULL_MARKS}"
        if by_nothing.passed:
            yield line, "doing nothing passes this task"


def _unknown_values(script: Script, members: Collection[str]) -> Iterator[tuple[int, str]]:
    """A misspelt value matches nothing, so a `goal no` that holds one would never fail anybody."""
    sides = get_args(Side)
    known: dict[str, Collection[str]] = {
        "rule": CLAUSES, "outcome": get_args(ClockEnd), "phase": get_args(Phase), "side": sides, "taker": sides,
        "member": members, "buyer": members, "seller": members,
    }  # fmt: skip
    for line, task in _tasks(script):
        conditions = (one for goal in task.goals for pattern in goal.any_of for one in pattern.conditions)
        for field, value in ((one.field, value) for one in conditions for value in one.values):
            if known.get(field) and value not in ("-", *map(str.lower, known[field])):
                yield line, f"no {field} is called {quoted(value)}. Did you mean '{nearest(value, known[field])[0]}'?"


def _unknown_actions(script: Script, actions: Collection[str]) -> Iterator[tuple[int, str]]:
    for line, statement in script.lines:
        texts = [statement.text] if isinstance(statement, s.Say) else []
        if isinstance(statement, s.Task):
            texts = [statement.instruction, *(hint.text for hint in statement.hints)]
        for action in (name for text in texts for name in actions_named(text) if name not in actions):
            yield line, f"{{{action}}} is not an action. Did you mean {{{nearest(action, actions)[0]}}}?"
