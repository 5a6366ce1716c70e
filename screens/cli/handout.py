"""`floor handout`, and reading the trainer's own drill."""

import sys
from argparse import Namespace

from floor.basics.errors import InputError
from floor.exchange.language import statements as s
from floor.exchange.language.script import Script
from floor.teaching.course.lessons import find_script
from floor.teaching.grading.handout import handout
from screens.cli.run import load
from screens.cli.terminal import OK


def load_drill(name: str) -> Script:
    """A file, or a lesson by its name."""
    drill = load(find_script(name))
    if drill.is_journal:
        raise InputError("this is a journal, not a drill", "Name the file that the class plays.", file=drill.name)
    if not any(isinstance(line, s.TakeSeat) for line in drill.directives):
        raise InputError("it has no seat for a trainee", "Name a drill, or add a line: seat SPEC", file=drill.name)
    return drill


def print_handout(arguments: Namespace) -> int:
    sys.stdout.buffer.write(handout(load_drill(arguments.file), exam=arguments.exam).encode())
    return OK
