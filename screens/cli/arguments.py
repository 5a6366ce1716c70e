"""Reading the command line, by the tables in `commands`."""

import argparse
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, Final, NoReturn

from floor.basics.errors import InputError, nearest, quoted
from screens.cli.commands import AUTOPILOT, COMMANDS, FLOOR_OPTIONS, Argument, File

_EXAMPLES: Final = """\
floor                                   sit as specialist in a live market
floor --venue ise --seat maker --seed 7
floor --days 5 --minutes 2              an expiry week
floor demos                             list the course
floor demo 1                            play its first lesson
floor run day.floor --json              run a script with no screen
floor rules amex-958A                   explain a rule
floor COMMAND --help                    more on one command"""
_COMPLETE_AS_A_FILE: Final = {"bash": "_shtab_compgen_files", "zsh": "_files", "tcsh": "f"}


class _Parser(argparse.ArgumentParser):
    """Raises InputError where argparse would print its usage and exit."""

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        # argparse has no public hook that is given a wrong choice together with the right ones.
        if action.choices is not None and value not in action.choices:
            (meant,) = nearest(value, action.choices)
            raise InputError(f"unknown choice {quoted(value)}", f"Did you mean '{meant}'?")

    def error(self, message: str) -> NoReturn:
        raise InputError(message[:300], f"See {self.prog} --help.")


class _Help(argparse.RawDescriptionHelpFormatter):
    """Keeps the examples' line breaks, and gives long flags room."""

    def __init__(self, prog: str) -> None:
        super().__init__(prog, max_help_position=30)


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="floor",
        usage="floor [OPTIONS] | floor COMMAND [OPTIONS]",
        description="A trading floor in the terminal. With no command, it opens a live market.",
        epilog=_examples(_EXAMPLES.splitlines()),
        formatter_class=_Help,
    )
    parser.set_defaults(handler="cli.interactive:live", file=None)
    parser.add_argument(
        "--version", dest="handler", action="store_const", const="cli.reference:version", help="show the version"
    )
    _add(parser, FLOOR_OPTIONS)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="floor")
    for name, (handler, summary, examples, shared, own) in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(
            name, help=summary, description=description, epilog=_examples(examples), formatter_class=_Help
        )
        command.set_defaults(handler=handler)
        _add(command, shared, default=argparse.SUPPRESS)  # so that `floor --theme light demo 1` keeps its theme
        _add(command, own)
    return parser


def _add(parser: argparse.ArgumentParser, arguments: Iterable[Argument], **options: Any) -> None:
    for argument in arguments:
        action = parser.add_argument(argument.name, help=argument.about, **argument.options, **options)
        if isinstance(argument, File):
            vars(action)["complete"] = _COMPLETE_AS_A_FILE  # where shtab looks
        if argument.abbreviation:
            parser.add_argument(
                argument.abbreviation, dest=action.dest, help=argparse.SUPPRESS, **argument.options, **options
            )


def _examples(lines: Iterable[str]) -> str:
    return "examples:\n" + "\n".join(f"  {line}" for line in lines)


def _with_the_skill_spelt_out(argv: Sequence[str]) -> list[str]:
    """Give a bare `--autopilot` its default before a command's name, which argparse would take for the skill."""
    words = list(argv)
    for place, (word, following) in enumerate(pairwise(argv)):
        if word.startswith(AUTOPILOT.abbreviation) and AUTOPILOT.name.startswith(word) and following in COMMANDS:
            words[place] = f"{word}={AUTOPILOT.options['const']}"
    return words


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    arguments = build_parser().parse_args(_with_the_skill_spelt_out(argv))
    arguments.is_bare = not argv  # plain `floor`, with no command, option or file
    return arguments
