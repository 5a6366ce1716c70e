"""A small floor to type at, and the console's entry points without a terminal."""

import json
import sys

from floor.basics.files.folders import data_folder
from screens.cli.arguments import parse_arguments
from screens.cli.launcher import Launcher
from screens.cli.main import main
from screens.cli.preferences import preferences
from screens.cli.terminal import Colourer
from screens.console.console import Console

SET_UP = """\
venue amex
list XYZ041015C50 XYZ041015C55
member SPEC specialist
member ACME broker
SPEC quote 50C 20 @ 1.00 / 20 @ 1.20
open
"""
HELD_ORDER = "ACME buy 10 50C @ 1.10 id=c1\n"


def launcher(*options):
    arguments = parse_arguments(["console", *map(str, options)])
    return Launcher(arguments, preferences(arguments))


def empty_console(*options):
    return Console(launcher(*options).empty(), Colourer(sys.stdout), live=False, attended=True)


def live_console(*options):
    return Console(launcher("--seed", 7, *options).live(), Colourer(sys.stdout), live=True, attended=True)


def type_in(console, lines):
    """What the console answers, line by line."""
    replies = [reply.text for line in lines.splitlines() for reply in console.enter(line.encode())]
    return "\n".join(filter(None, replies)).splitlines()


def journals():
    return sorted((data_folder() / "journals").glob("*.floor"))


def floor_run(capfd, path, *options):
    """The lines that `floor run` prints for a file that must run."""
    capfd.readouterr()
    assert main(["run", str(path), *options]) == 0
    return capfd.readouterr().out.splitlines()


def events_in(capfd, path):
    return [json.loads(line) | {"line": None} for line in floor_run(capfd, path, "--json")]
