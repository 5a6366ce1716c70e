"""A drill as trainees are given it."""

from floor.exchange.language import statements as s
from floor.exchange.language.printer import to_line
from floor.exchange.language.script import Script


def handout(drill: Script, *, exam: bool = False) -> str:
    """A drill as one file for trainees, without the solutions, comments and expectations that give answers away."""
    exam = exam or s.Exam() in drill.directives
    lines = ['# A handout. Play it with: floor demo FILE --name "Your Name"']
    if exam:
        lines.append(to_line(s.Exam()))
    for _, statement in drill.lines:
        if isinstance(statement, s.Task):
            hints = () if exam else statement.hints
            lines.append(to_line(s.Task(statement.instruction, statement.goals, statement.deadline, hints)))
        elif not isinstance(statement, s.Expect | s.Exam):
            lines.append(to_line(statement))
    return "".join(f"{line}\n" for line in lines)
