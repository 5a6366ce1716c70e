"""A whole `.floor` file, read and checked before any of it runs."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from msgspec import structs

from floor.basics import commands as c
from floor.basics.errors import InputError, quoted
from floor.basics.files.text import STANDARD_INPUT, decode, display_name, read_text
from floor.basics.times import START_OF_DAY, format_time, time_of_day
from floor.exchange.language import statements as s
from floor.exchange.language.parser import parse_line
from floor.exchange.language.timetable import Timetable


@dataclass
class Script:
    """The statements of one file, and what was learnt in reading it. Playback, grading and `floor check` take one."""

    name: str
    lines: list[tuple[int, s.Statement]] = field(default_factory=list)
    """Each statement with its line number. A task's lines are gathered into one statement."""
    directives: list[s.Directive] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    """What a user should be told about the reading, though it succeeded."""
    ends_at: int = START_OF_DAY
    """The time at the end of the script, if no task takes any time."""
    digest: str = ""
    """A journal's `digest` lines joined together, with `DIGEST_WIDTH` digits for each command."""
    sent_from: dict[int, s.Sent] = field(default_factory=dict)
    """By line number, the seat from which a person sent that line of a journal."""
    seals: dict[int, int] = field(default_factory=dict)
    """By line number, the seal under that line of a journal."""

    @property
    def is_journal(self) -> bool:
        return self.journal_format is not None

    @property
    def journal_format(self) -> int | None:
        first = self.lines[0][1] if self.lines else None
        return first.version if isinstance(first, s.JournalMark) else None

    @property
    def release(self) -> s.Release | None:
        """The release that wrote this journal. None for a script."""
        named = (directive for directive in self.directives if isinstance(directive, s.Release))
        return s.RELEASE_OF_FORMAT.get(self.journal_format or 0) or next(named, None)

    @property
    def releases(self) -> set[s.Release]:
        """Every release under which some of this journal was played. A resumed journal can have several."""
        resumes = (directive for directive in self.directives if isinstance(directive, s.Resumed))
        earlier = (resume.release or s.RELEASE_OF_FORMAT.get(resume.journal_format) for resume in resumes)
        return set(filter(None, (self.release, *earlier)))

    @property
    def senders_known_from(self) -> int | None:
        """The first line whose sender is recorded. Format 1 did not say who sent a line."""
        if self.journal_format in (None, 1):
            return None
        from_format_1 = (line for line, said in self.lines if isinstance(said, s.Resumed) and said.journal_format == 1)
        return max(from_format_1, default=1)

    def sent_by(self, member: str) -> list[tuple[int, s.Statement]]:
        """The lines that the person seated as `member` sent, without the script's, the crowd's or the auto-quoter's."""
        own = s.Sent(seat=member)
        return [(line, statement) for line, statement in self.lines if self.sent_from.get(line) == own]

    @property
    def acts_by_itself(self) -> bool:
        """Whether a crowd, a task or a closing bell will send commands that are not among the script's lines."""
        return not self.is_journal and any(
            isinstance(line, s.Task | s.SetCrowd | s.ClosesAt | s.Days) for line in self.directives
        )

    def timed(self) -> Iterator[tuple[int, int, s.Statement]]:
        """Each statement with its line number and its time, if no task takes any. A wait has the time of its end."""
        timetable, time = Timetable(), START_OF_DAY
        for line, statement in self.lines:
            before, time = time, self.time_after(statement, time, timetable)
            yield line, before if isinstance(statement, c.NextDay) else time, statement

    def time_after(self, statement: s.Statement, time: int, timetable: Timetable) -> int:
        if isinstance(statement, s.Days) and self.is_journal:  # which has its own line for each night
            return time
        return timetable.time_after(statement, time)

    @property
    def tasks(self) -> list[s.Task]:
        return [directive for directive in self.directives if isinstance(directive, s.Task)]

    def text_of(
        self, kind: type[s.Title | s.About | s.Trainee | s.Source | s.PlaybackOf | s.Parent | s.Started]
    ) -> str:
        return next((directive.text for directive in self.directives if isinstance(directive, kind)), "")

    @property
    def title(self) -> str:
        return self.text_of(s.Title) or Path(self.name).stem


def read_script(path: str | Path) -> Script:
    """Read a file, or standard input for `-`."""
    folder = Path() if path == STANDARD_INPUT else Path(path).parent
    return _Reader(display_name(path), folder).read(read_text(path))


def parse_script(text: str, name: str = "script") -> Script:
    try:
        return _Reader(name, Path()).read(decode(text.encode(errors="replace")))
    except InputError as error:
        raise error.within(name) from None


class _Reader:
    """Builds a `Script` line by line, and refuses a line that is out of place."""

    def __init__(self, name: str, folder: Path) -> None:
        self.script = Script(name)
        self.folder = folder
        self.venue_used = self.seated = self.commanded = False
        self.task_line = 0  # of the task that is still being read
        self.digests: list[str] = []
        self.timetable = Timetable()

    def read(self, text: str) -> Script:
        script = self.script
        lines = text.split("\n")
        last = len(lines)
        # Looked up once, since a journal can have hundreds of thousands of lines.
        append = script.lines.append
        folder = self.folder
        number = 0
        try:
            for number, line in enumerate(lines, 1):
                if number == last and line.strip() and script.is_journal:
                    # A journal ends every line. What is here may be the first part of a larger order.
                    script.notices.append(
                        f"{script.name}:{number}: dropped the last line, which was cut short: {quoted(line)}"
                    )
                    break
                statement = parse_line(line, folder=folder)
                if isinstance(statement, c.MemberCommand) and self.commanded and not self.task_line:
                    append((number, statement))  # the commonest line, and none of `_take` applies to it
                elif isinstance(statement, s.Digest):
                    self.digests.append(statement.digits)
                elif isinstance(statement, s.Seal):
                    script.seals[script.lines[-1][0] if script.lines else 0] = statement.value
                elif statement is not None:
                    self._take(number, statement)
            self._end_task()
        except InputError as error:
            raise error.within(script.name, number) from None
        script.digest = "".join(self.digests)
        self._drop_unfinished_result()
        return script

    def _drop_unfinished_result(self) -> None:
        """Drop a last result that has no seal under it, as after a crash. A result counts only once it is sealed."""
        script = self.script
        if script.lines and isinstance(script.lines[-1][1], s.Result) and script.lines[-1][0] not in script.seals:
            script.lines.pop()
            script.directives.pop()

    def _take(self, number: int, statement: s.Statement) -> None:
        if isinstance(statement, s.Goal | s.Hint | s.Deadline | s.Mistake | s.Solution):
            self._extend_task(statement)
            return
        self._end_task()
        self._check(statement)
        if isinstance(statement, s.Sent) and self.script.lines:
            line_above, _ = self.script.lines[-1]
            self.script.sent_from[line_above] = statement
        self.script.lines.append((number, statement))
        if isinstance(statement, s.Directive):
            self.script.directives.append(statement)
        if isinstance(statement, s.Task):
            self.task_line = number

    def _check(self, statement: s.Statement) -> None:
        match statement:
            case c.Venue() if self.venue_used and not self.script.is_journal:  # a journal holds rejected commands too
                raise InputError("the venue comes too late", "Put it before the first list or set.")
            case c.ListSeries() | c.Set():
                self.venue_used = True
            case c.Wait():
                now = self.script.ends_at
                if self.timetable.end_of(statement, now) >= self.timetable.last_midnight(now):
                    raise InputError("this wait runs past midnight", "To go on to the next morning, write: next-day")
            case c.WaitUntil(time) if time < time_of_day(self.script.ends_at):
                raise InputError(f"it is already {format_time(self.script.ends_at)}", "Time only moves forward.")
            case s.TakeSeat():
                self.seated = True
            case s.Task() if not (self.seated or self.script.is_journal):
                raise InputError("a task needs a seat", "Before it, say whom the trainee plays: seat SPEC")
            case s.Expect() if not self.commanded:
                raise InputError(
                    "there is no command above this expectation", "Put it after the command that it checks."
                )
            case s.JournalMark() if self.script.lines:
                raise InputError("the journal mark belongs on the first line", "Remove it, or move it there.")
            case s.Begin(task) if not (self.script.is_journal and 1 <= task <= len(self.script.tasks)):
                raise InputError(
                    f"there is no task {task} to begin", "Only a journal has begin lines, after its tasks."
                )
            case _ if isinstance(statement, s.Release | s.Result) and not self.script.is_journal:
                raise InputError("this line belongs in a journal", "Floor writes it there by itself. Remove it.")
        self.script.ends_at = self.script.time_after(statement, self.script.ends_at, self.timetable)
        self.commanded = self.commanded or isinstance(statement, c.Command)

    def _extend_task(self, part: s.Goal | s.Hint | s.Deadline | s.Mistake | s.Solution) -> None:
        task = self.script.directives[-1] if self.task_line else None
        if not isinstance(task, s.Task):
            raise InputError("this line belongs to a task", 'Put it straight after task "TEXT".')
        match part:
            case s.Goal():
                task = structs.replace(task, goals=(*task.goals, part))
            case s.Hint():
                task = structs.replace(task, hints=(*task.hints, part))
            case s.Mistake():
                task = structs.replace(task, mistakes=(*task.mistakes, part))
            case s.Solution():
                task = structs.replace(task, solution=(*task.solution, part))
            case s.Deadline():
                if task.deadline:
                    raise InputError("the task already has a time", "Keep one within or for line.")
                task = structs.replace(task, deadline=part)
        self.script.directives[-1] = task
        self.script.lines[-1] = (self.task_line, task)

    def _end_task(self) -> None:
        line = self.task_line
        self.task_line = 0
        task = self.script.directives[-1] if line else None
        if not isinstance(task, s.Task) or self.script.is_journal:
            return
        if not task.goals:
            raise InputError("the task has no goal", "Add one, such as: goal displayed order=c1", line=line)
        if not task.deadline and all(goal.absent for goal in task.goals):
            raise InputError("the task could never end", "Give it a time, such as: for 1m", line=line)
