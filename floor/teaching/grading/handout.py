"""A drill as trainees are given it."""

from collections.abc import Iterator

from floor.exchange.language import statements as s
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import Script


def handout(drill: Script, *, exam: bool = False) -> str:
    """It needs no other file. Comments and expectations go with the solutions, since they give answers away too."""
    return "".join(f"{line}\n" for line in _lines(drill, exam))


def _lines(drill: Script, exam: bool) -> Iterator[str]:
    exam = exam or s.Exam() in drill.directives
    yield '# A handout. Play it with: floor demo FILE --name "Your Name"'
    if exam:
        yield to_line(s.Exam())
    for _, statement in drill.lines:
        if isinstance(statement, s.Task):
            hints = () if exam else statement.hints
            yield to_line(s.Task(statement.instruction, statement.goals, statement.deadline, hints))
        elif not isinstance(statement, s.Expect | s.Exam):
            yield to_line(statement)
