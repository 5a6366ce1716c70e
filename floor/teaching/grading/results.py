"""What grading keeps of each file. It is plain data, which passes between processes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from floor.analysis.reports.model import FileReports
from floor.analysis.reports.violations import commonest, total_fines
from floor.basics.advice_levels import AdviceLevel
from floor.exchange.language.statements import SkillName
from floor.simulation.seats.debrief import Debrief, TaskResult
from floor.teaching.grading.handed_in import HandedIn
from floor.teaching.grading.provenance import Lineage, OwnCommand
from floor.teaching.playback.stored_score import StoredScore

FAULTS_NAMED: Final = 3
MOMENTS_SHOWN: Final = 3
LONGEST_NAME: Final = 100
LONGEST_REMARK: Final = 300


class WorstMoment(NamedTuple):
    at: int | None
    what: str
    better: str = ""


@dataclass(frozen=True)
class PersonResult:
    """How one person did in one file. A hosted floor's journal has several."""

    name: str
    """Empty if the file gives none."""
    seat: str | None = None
    points: int | None = None
    tasks: Sequence[TaskResult] = ()
    rules_broken: Sequence[str] = ()
    """The rule of each violation."""
    fines: int = 0
    hints: int = 0
    pauses: int = 0
    rewinds: int = 0
    faults: str = ""
    moments: Sequence[WorstMoment] = ()
    by_autopilot: bool = False
    points_today: int | None = None
    """What today's rules and method give, if that is not `points`."""
    score_note: str = ""
    autopilot_skill: SkillName | None = None
    advice: AdviceLevel | None = None
    """The most help that they used on a live day. A drill has none."""


@dataclass(frozen=True)
class FileResult:
    """All that the reports on a class need of one file."""

    file: HandedIn
    people: Sequence[PersonResult] = ()
    no_score: str = ""
    """Why nobody in it has a score."""
    played: str = ""
    """The title of its drill or day."""
    reports: FileReports | None = None
    """None if it could not be replayed, or if they were not wanted."""
    was_replayed: bool = False
    is_exam: bool = False
    lineage: Lineage = field(default_factory=Lineage)
    commands: Sequence[OwnCommand] = ()
    differs: bool = False
    """Its replay is not what the trainee saw."""
    unchecked: str = ""
    """What could not be checked against the drill."""
    is_unreadable: bool = False
    """Whether it should have been a journal or a script, and could not be read as one."""
    checksum: bytes = b""
    """The same for two files whose words are the same."""
    notices: Sequence[str] = ()
    page: str = ""
    """The address of its own page, if one was written."""


def clipped(words: str, longest: int = LONGEST_REMARK) -> str:
    """So that no one file can swell the class's page."""
    return words if len(words) <= longest else f"{words[:longest]}…"


def person_result(name: str, debrief: Debrief, score: StoredScore) -> PersonResult:
    failed = [f"task {task.number}: {task.verdict}" for task in debrief.tasks if not task.passed]
    faults = [commonest(debrief.violations, FAULTS_NAMED), *failed[:FAULTS_NAMED]]
    return PersonResult(
        name=clipped(name, LONGEST_NAME),
        seat=debrief.seat,
        points=score.points,
        tasks=debrief.tasks,
        rules_broken=[violation.rule or "" for violation in debrief.violations],
        fines=total_fines(debrief.violations),
        hints=debrief.hints,
        pauses=debrief.pauses,
        rewinds=debrief.rewinds,
        faults="; ".join(filter(None, faults)),
        moments=_worst_moments(debrief)[:MOMENTS_SHOWN],
        by_autopilot=bool(debrief.day and debrief.day.score.by_autopilot),
        autopilot_skill=debrief.day.autopilot_skill if debrief.day else None,
        points_today=score.today,
        score_note=score.remark,
        advice=debrief.day.advice if debrief.day and not debrief.tasks else None,
    )


def _worst_moments(debrief: Debrief) -> list[WorstMoment]:
    if debrief.day and not debrief.tasks:
        return [WorstMoment(moment.at, moment.what, moment.better) for moment in debrief.day.moments]
    costliest = sorted(debrief.violations, key=lambda violation: -(violation.fine or 0))
    violations = [WorstMoment(violation.at, f"{violation.reason} [{violation.rule}]") for violation in costliest]
    failed = [
        WorstMoment(None, clipped(f"Task {task.number}: {task.verdict}.")) for task in debrief.tasks if not task.passed
    ]
    return [*violations[: MOMENTS_SHOWN - bool(failed)], *failed]
