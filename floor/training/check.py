"""Checking a demo or a drill as its author would want it checked."""

from collections.abc import Collection, Iterator

from floor.language import statements as s
from floor.language.narration import actions_named
from floor.language.script import Script
from floor.market.errors import nearest, printable
from floor.training.drill import FULL_MARKS, Attempt
from floor.training.runner import Run


def faults_in(script: Script, actions: Collection[str]) -> list[str]:
    """Every `expect` must hold, each solution pass cleanly, doing nothing fail, and narration name real actions."""
    solved = Run(script).finish()
    faults = [*_unknown_actions(script, actions)]
    if script.tasks and not script.is_journal:
        faults += _task_faults(script, _attempts(solved), _attempts(Run(script, solve=False).finish()))
    return solved.failures + [printable(f"{script.name}:{line}: {fault}") for line, fault in faults]


def _attempts(run: Run) -> list[Attempt]:
    return run.session.state.drill.attempts if run.session else []


def _task_faults(script: Script, solved: list[Attempt], idle: list[Attempt]) -> Iterator[tuple[int, str]]:
    tasks = [(line, task) for line, task in script.lines if isinstance(task, s.Task)]
    for (line, task), by_solution, by_nothing in zip(tasks, solved, idle, strict=True):
        if not task.solution:
            yield line, "the task has no solution"
        elif not by_solution.passed:
            yield line, f"the solution does not pass: {by_solution.verdict}"
        elif by_solution.violations:
            yield line, f"the solution earns a violation, so it would not score {FULL_MARKS}"
        if by_nothing.passed:
            yield line, "doing nothing passes this task"


def _unknown_actions(script: Script, actions: Collection[str]) -> Iterator[tuple[int, str]]:
    for line, statement in script.lines:
        texts = [statement.text] if isinstance(statement, s.Say) else []
        if isinstance(statement, s.Task):
            texts = [statement.instruction, *(hint.text for hint in statement.hints)]
        for action in (name for text in texts for name in actions_named(text) if name not in actions):
            yield line, f"{{{action}}} is not an action. Did you mean {{{nearest(action, actions)[0]}}}?"
