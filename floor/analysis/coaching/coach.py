"""What to tell a trainee about a task: what they did, what it caused, and what was needed."""

from collections.abc import Callable, Collection
from typing import Final

from msgspec import Struct

from floor.analysis.coaching.faults import Fault, MoveComparison, distance
from floor.analysis.coaching.goal_words import GoalWording, figure_name
from floor.analysis.coaching.move_words import violation_words, what_it_caused, what_was_done
from floor.analysis.scoring.drill import GIVEN_UP, Attempt, HandMove
from floor.basics.commands import Cancel, NewOrder
from floor.basics.events import Rejected, Violation
from floor.basics.times import format_duration
from floor.exchange.engine.exchange import Exchange
from floor.exchange.language.patterns import matches
from floor.exchange.language.statements import SEAT, Goal, Pattern, Statement

_RULED_OUT: Final = {
    "trade": "that trade",
    "accepted": "that order",
    "quoted": "that quote",
    "exercise-notice": "that notice",
    "violation": "a violation",
}


class Coaching(Struct, frozen=True):
    """One mistake explained, in parts that a front end lays out. Any part may be empty."""

    fault: Fault
    did: str
    caused: str
    needed: str
    advice: str = ""
    """The drill's own line for this mistake, or a word on a flag. It may name actions in braces."""

    def __str__(self) -> str:
        return " ".join(filter(None, (f"{self.fault}.", self.did, self.caused, self.needed, self.advice)))


class Coach:
    """Explains one attempt at a task, from its events and its goals alone. A seat's view makes one when asked."""

    def __init__(
        self,
        attempt: Attempt,
        member: str,
        exchange: Exchange,
        name: Callable[[str], str],
        model_steps: Collection[Statement | None] = (),
    ) -> None:
        """Prepare to coach `member`. A move among `model_steps` is never faulted, and those steps are never shown."""
        self._attempt = attempt
        self._exchange = exchange
        self._name = name
        self._wording = GoalWording(member, name)
        self._model_steps = model_steps

    def coaching(self) -> Coaching | None:
        """What to say about a failed task, or about the last move of an open task if that move was wrong."""
        attempt = self._attempt
        if attempt.passed is None:
            return self._about(attempt.moves[-1]) if attempt.moves else None
        return None if attempt.passed else self._failure()

    def _failure(self) -> Coaching:
        attempt = self._attempt
        if attempt.broken:
            return self._what_broke(attempt.broken)
        wrong_moves = (self._about(move) for move in reversed(attempt.moves))
        if coaching := next(filter(None, wrong_moves), None):
            return coaching
        advice = self._foreseen()
        if attempt.verdict == GIVEN_UP or attempt.task.deadline is None:
            return Coaching("Not done", "You gave the task up.", self._standing(), self._needed(attempt.unmet), advice)
        time = format_duration(attempt.task.deadline.millis)
        if attempt.task.deadline.lasts or (attempt.figures and attempt.moves):
            return Coaching("Not done", f"Its {time} are up.", self._standing(), self._needed(attempt.unmet), advice)
        did = f"Its {time} ran out{'' if attempt.moves else ' before you acted'}."
        caused = violation_words(attempt.breaches[-1]) if attempt.breaches else self._standing()
        return Coaching("Too late", did, caused, self._needed(attempt.unmet), advice)

    def _what_broke(self, broken: Pattern) -> Coaching:
        attempt = self._attempt
        event = attempt.last.get(broken)
        if attempt.moves and (event is None or any(one is event for one in attempt.moves[-1].events)):
            return self._move_that_broke(attempt.moves[-1], broken)
        caused = violation_words(event) if isinstance(event, Violation) else self._standing()
        ruled_out = "any violation" if isinstance(event, Violation) else self._wording.pattern(broken)
        needed = f"{self._needed(attempt.unmet)} It ruled out {ruled_out}.".strip()
        return Coaching("Too late", "You had not dealt with it in time.", caused, needed, self._foreseen())

    def _move_that_broke(self, move: HandMove, broken: Pattern) -> Coaching:
        comparison = MoveComparison(move, self._exchange, self._wording)
        wanted = self._open_before(move)
        spreads = [goal for goal in wanted if goal.any_of[0].kind == "package"]
        sent_one_leg = isinstance(move.command, NewOrder) and broken.kind == "accepted"
        goal, faults = self._nearest(comparison, spreads if spreads and sent_one_leg else wanted)
        fault, advice = comparison.fault_in(broken), ""
        flag = comparison.flag_fault(_patterns(wanted), broken)
        if faults and faults[0] not in ("Wrong size", "Too early", "Too late") and fault != "Too early":
            fault = faults[0]
        elif flag:
            fault, advice = flag
        elif faults and fault == "Wrong action":
            fault = faults[0]
        needed = self._needed([goal] if goal and faults else wanted)
        if not (faults or flag):  # nothing that was asked for shows why it was wrong
            needed = f"{needed} It ruled out {_RULED_OUT.get(broken.kind) or self._wording.pattern(broken)}.".strip()
        return self._told(fault, move, needed, self._foreseen(move) or advice)

    def _about(self, move: HandMove) -> Coaching | None:
        """Coaching on a move that broke no goal. None if it was a step towards a goal, or may have been."""
        attempt, advice = self._attempt, self._foreseen(move)
        wanted = self._open_before(move)
        comparison = MoveComparison(move, self._exchange, self._wording)
        goal, faults = self._nearest(comparison, wanted)
        if advice:
            return self._told(faults[0] if faults else "Wrong action", move, self._needed(attempt.unmet[:1]), advice)
        if goal is None or not attempt.unmet or self._is_beyond_reproach(move):
            return None
        still_wanted = [one for one in wanted if one in attempt.unmet]
        flag = comparison.flag_fault(_patterns(still_wanted), None)
        if flag and distance(faults[:1]) <= 1:
            return self._told(flag[0], move, self._needed(still_wanted[:1]), flag[1])
        if len(still_wanted) < len(wanted):  # it met a goal, so only another that it just missed is worth a word
            goal, faults = self._nearest(comparison, still_wanted)
            if goal is None:
                return None
            falls_short = _names_a_figure(goal) and not faults
            just_missed = distance(faults) == 1 and _is_one_job(goal, wanted)
            if not (falls_short or just_missed):
                return None
        if faults:
            return self._told(faults[0], move, self._needed([goal]))
        if _names_a_figure(goal):
            return self._told("Not there yet", move, self._needed([goal]))
        return None

    def _is_beyond_reproach(self, move: HandMove) -> bool:
        """Whether a move goes uncriticised: a refused one, a cancel, a model step, or other business in a long task."""
        attempt = self._attempt
        is_refused = any(isinstance(event, Rejected) for event in move.events)  # which has a message of its own
        is_long = bool(attempt.task.deadline and attempt.task.deadline.lasts)
        tidies_up = isinstance(move.command, Cancel) and move is not attempt.moves[0]
        is_free_play = (is_long and len(attempt.moves) > 1) or "score" in attempt.figures
        return (is_refused and attempt.passed is None) or is_free_play or tidies_up or move.command in self._model_steps

    def _open_before(self, move: HandMove) -> list[Goal]:
        return [goal for goal in self._attempt.task.goals if not goal.absent and goal not in move.met_before]

    def _nearest(self, comparison: MoveComparison, goals: list[Goal]) -> tuple[Goal | None, list[Fault]]:
        tries = [(goal, comparison.faults(pattern)) for goal in goals for pattern in goal.any_of]
        return min(tries, key=lambda one: distance(one[1])) if tries else (None, [])

    def _foreseen(self, move: HandMove | None = None) -> str:
        """The drill's own line for what a move caused, or with no move, for anything that has happened."""
        attempt = self._attempt
        for mistake in attempt.task.mistakes:
            for pattern in mistake.any_of:
                by_the_move = move is None or any(matches(pattern, event, self._exchange) for event in move.events)
                if by_the_move and attempt.happened(pattern, self._exchange):
                    return mistake.text
        return ""

    def _told(self, fault: Fault, move: HandMove, needed: str, advice: str = "") -> Coaching:
        caused = f"{what_it_caused(move)} {self._standing()}".strip()
        return Coaching(fault, what_was_done(move, self._name), caused, needed, advice)

    def _standing(self) -> str:
        figures = self._attempt.figures.items()
        known = ((figure_name(name), figure) for name, figure in figures if figure is not None)
        return " ".join(f"Your {name} stood at {figure:,}." for name, figure in known)

    def _needed(self, goals: list[Goal]) -> str:
        return f"The task needed {'; and '.join(map(self._wording.goal, goals))}." if goals else ""


def _patterns(goals: list[Goal]) -> list[Pattern]:
    return [pattern for goal in goals for pattern in goal.any_of]


def _names_a_figure(goal: Goal) -> bool:
    return any(pattern.kind == SEAT for pattern in goal.any_of)


def _is_one_job(missed: Goal, wanted: list[Goal]) -> bool:
    """Whether one command was meant to meet all the goals, as with a spread's legs."""
    kind = missed.any_of[0].kind
    return kind == "bbo" or (kind == "trade" and any(pattern.kind == "package" for pattern in _patterns(wanted)))
