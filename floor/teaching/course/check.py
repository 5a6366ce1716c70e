"""Checking a demo or a drill as its author would want it checked."""

from collections.abc import Collection, Iterator
from typing import NamedTuple, get_args

from floor.analysis.scoring.drill import FULL_MARKS, Attempt
from floor.basics.clauses import CLAUSES
from floor.basics.commands import Command
from floor.basics.errors import nearest, printable, quoted
from floor.basics.events import Accepted, ClockEnd, Rejected
from floor.basics.orders import Phase, Side
from floor.exchange.engine.listing import Listing
from floor.exchange.engine.refusals import Refusal
from floor.exchange.language import statements as s
from floor.exchange.language.narration import actions_named
from floor.exchange.language.script import Script
from floor.teaching.playback.runner import Run


class Findings(NamedTuple):
    """What checking a file found, each finding with its file and line."""

    faults: list[str]
    doubts: list[str]
    """What is probably a mistake, but may be meant."""


def examine(script: Script, actions: Collection[str]) -> Findings:
    """Every `expect` must hold, each solution pass cleanly, doing nothing fail, and narration name real actions."""
    solved = Run(script)
    refusals: dict[int, str] = {}
    ids = {line.order.id for line in script.directives if isinstance(line, s.Instruct)}
    for line, _, events in solved:
        ids.update(event.order for event in events if isinstance(event, Accepted))
        for event in events:
            if isinstance(event, Rejected):
                refusals.setdefault(line, event.reason)

    faults = list(_unknown_actions(script, actions))
    doubts: list[tuple[int, str]] = []
    if script.tasks and not script.is_journal:
        faults += _unknown_values(script, solved.market.exchange.members)
        faults += _task_faults(script, _attempts(solved), _attempts(Run(script, solve=False).finish()), refusals)
        register = solved.market.state.register
        ever_listed = Listing([*register.expired.values(), *register.series.values()])
        doubts += _unknown_references(script, ever_listed, ids)
    if not script.is_journal:
        doubts += _unexpected(script, refusals)
    return Findings(solved.failures + _placed(script, faults), _placed(script, doubts))


def _placed(script: Script, remarks: list[tuple[int, str]]) -> list[str]:
    return [printable(f"{script.name}:{line}: {remark}") for line, remark in remarks]


def _tasks(script: Script) -> list[tuple[int, s.Task]]:
    return [(line, task) for line, task in script.lines if isinstance(task, s.Task)]


def _attempts(run: Run) -> list[Attempt]:
    return run.market.state.seating.first.drill.attempts


def _task_faults(
    script: Script, solved: list[Attempt], idle: list[Attempt], refusals: dict[int, str]
) -> Iterator[tuple[int, str]]:
    for (line, task), by_solution, by_nothing in zip(_tasks(script), solved, idle, strict=True):
        if not task.solution:
            yield line, "the task has no solution. Write: solution MEMBER COMMAND"
        elif not by_solution.passed:
            cause = f". One of its steps was rejected: {refusals[line]}" if line in refusals else ""
            yield line, f"the solution does not pass: {by_solution.verdict}{cause}"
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
    seats = [(line, "member", seat.member.lower()) for line, seat in script.lines if isinstance(seat, s.TakeSeat)]
    for line, field, value in (*seats, *_goal_values(script)):
        if known.get(field) and value not in map(str.lower, known[field]):
            yield line, f"no {field} is called {quoted(value)}. Did you mean '{nearest(value, known[field])[0]}'?"


def _goal_values(script: Script) -> Iterator[tuple[int, str, str]]:
    """Each line, field and value that a goal or a foreseen mistake names."""
    for line, task in _tasks(script):
        patterns = [pattern for goal in task.goals for pattern in goal.any_of]
        patterns += [pattern for mistake in task.mistakes for pattern in mistake.any_of]
        for condition in (one for pattern in patterns for one in pattern.conditions):
            yield from ((line, condition.field, value) for value in condition.values if value != "-")


def _unknown_references(script: Script, listing: Listing, ids: Collection[str | None]) -> Iterator[tuple[int, str]]:
    """Series and orders that goals and pointers name, but that the solved drill never has."""
    pointers = [(line, point.target, point.name) for line, point in script.lines if isinstance(point, s.Point)]
    for line, field, value in sorted([*pointers, *_goal_values(script)]):
        if field in ("order", "buy", "sell") and value not in ids:
            yield line, f"no order called {quoted(value)} is ever accepted"
        elif field == "series" and value.upper() not in listing.underlyings:
            try:
                listing.find(value.upper())
            except Refusal as refusal:
                yield line, refusal.why.sentence


def _unexpected(script: Script, refusals: dict[int, str]) -> Iterator[tuple[int, str]]:
    """Commands that are rejected with no `expect rejected` under them."""
    unexplained, command = {}, 0
    for line, statement in script.lines:
        if isinstance(statement, Command):
            command = line
            if line in refusals:
                unexplained[line] = refusals[line]
        elif isinstance(statement, s.Expect) and statement.pattern.kind == "rejected":
            unexplained.pop(command, None)
    return (
        (line, f"this is rejected: {reason} If that is meant, add: expect rejected")
        for line, reason in unexplained.items()
    )


def _unknown_actions(script: Script, actions: Collection[str]) -> Iterator[tuple[int, str]]:
    for line, statement in script.lines:
        texts = [statement.text] if isinstance(statement, s.Say) else []
        if isinstance(statement, s.Task):
            texts = [statement.instruction, *(hint.text for hint in statement.hints)]
            texts += [mistake.text for mistake in statement.mistakes]
        for action in (name for text in texts for name in actions_named(text) if name not in actions):
            yield line, f"{{{action}}} is not an action. Did you mean {{{nearest(action, actions)[0]}}}?"
