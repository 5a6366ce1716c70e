"""Choosing how a journal is checked against the trainer's drill, and which market gives its score."""

from collections.abc import Callable
from pathlib import Path
from typing import Final, NamedTuple

from floor.exchange.language import statements as s
from floor.exchange.language.script import Script, read_script
from floor.simulation.market.journal import THIS_RELEASE
from floor.simulation.market.market import Market
from floor.teaching.course.lessons import course_files, earlier_versions, lesson_name
from floor.teaching.grading.earlier_release import check_line_by_line
from floor.teaching.grading.lockstep import DoesNotFollow, began_in_format_1, task_difference
from floor.teaching.grading.regrade import regrade
from floor.teaching.playback.earlier_verdicts import depends_on_the_method
from floor.teaching.playback.runner import Run

CROWD_UNCHECKED: Final = "its crowd is from another release of Floor, and could not be checked"
EARLIER_LESSON: Final = "it is of the first release's version of this lesson, which had other tasks"
TIMES_UNCHECKED: Final = "it is from another release of Floor, so the times of the drill's lines could not be checked"


class Graded(NamedTuple):
    """The market that a journal's score is read from, and what could not be checked."""

    market: Market
    flag: str = ""
    has_other_tasks: bool = False


def grade_against(drill: Script, replay: Run, on_progress: Callable[[float], None]) -> Graded:
    """Check a journal against a drill, or raise DoesNotFollow. `replay` is the journal's own, played to its end."""
    journal = replay.script
    difference = task_difference(journal, drill)
    if difference is None:
        return _grade(drill, replay, on_progress)
    path = Path(drill.name)
    is_a_lesson = path in course_files() and began_in_format_1(journal)
    for earlier in map(read_script, earlier_versions(lesson_name(path)) if is_a_lesson else ()):
        if task_difference(journal, earlier) is None:
            graded = _grade(earlier, replay, on_progress)
            return Graded(graded.market, "; ".join(filter(None, (EARLIER_LESSON, graded.flag))), has_other_tasks=True)
    raise DoesNotFollow(difference)


def _grade(drill: Script, replay: Run, on_progress: Callable[[float], None]) -> Graded:
    journal = replay.script
    others = journal.releases - {THIS_RELEASE}
    has_a_crowd = any(isinstance(line, s.SetCrowd) and line.difficulty for line in drill.directives)
    if has_a_crowd and any(release.crowd != THIS_RELEASE.crowd for release in others):
        check_line_by_line(journal, drill, on_progress)
        return Graded(replay.market, CROWD_UNCHECKED)
    try:
        played_again = regrade(journal, drill, on_progress)
    except DoesNotFollow:
        if not (others and _tasks_may_end_otherwise(replay)):
            raise
        check_line_by_line(journal, drill, on_progress)
        return Graded(replay.market, TIMES_UNCHECKED)
    # Under the release that wrote it, only an edit can make a replay differ. Its recorded results then do not count.
    was_edited = replay.difference is not None and not others
    seat = replay.market.state.seating.first
    has_results = seat.recorded_score is not None or any(attempt.is_overruled for attempt in seat.drill.attempts)
    return Graded(replay.market if has_results and not was_edited else played_again)


def _tasks_may_end_otherwise(replay: Run) -> bool:
    """Whether a change in Floor could make a task end at another moment than it did, which moves all that follows."""
    journal = replay.script
    has_other_method = any(release.scoring != THIS_RELEASE.scoring for release in journal.releases)
    has_a_goal_on_it = any(depends_on_the_method(goal) for task in journal.tasks for goal in task.goals)
    return replay.difference is not None or (has_other_method and has_a_goal_on_it)
