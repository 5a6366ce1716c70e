"""`floor run`, and finding and reading scripts."""

import os
import re
import sys
from argparse import Namespace
from itertools import islice
from pathlib import Path
from typing import Final

from floor.basics.errors import InputError
from floor.exchange.language import statements as s
from floor.exchange.language.narration import plain_narration
from floor.exchange.language.records import json_lines, to_record
from floor.exchange.language.script import Script, read_script
from floor.teaching.playback.runner import PlayedLine, Run
from screens.cli.terminal import FAILED, OK, Colourer, ProgressMeter, warn
from screens.event_lines import event_line

_LINES_AT_A_TIME: Final = 500


def load(path: str | Path) -> Script:
    """Read a script, and pass on whatever its reader had to say."""
    script = read_script(path)
    for notice in script.notices:
        warn(notice)
    return script


def run(arguments: Namespace) -> int:
    script = load(arguments.file)
    running = Run(script)
    write = _write_json if arguments.json else _write_account
    steps = iter(running)
    with ProgressMeter("running", prints_as_it_goes=True) as meter:
        while batch := list(islice(steps, 1 if script.acts_by_itself else _LINES_AT_A_TIME)):
            write(batch)
            meter.reach(running.share_done(batch[-1][0]))
    sys.stdout.flush()
    if running.difference:
        warn(str(running.difference))
    for failure in running.failures:
        warn(failure)
    return FAILED if running.failures else OK


def _write_json(steps: list[PlayedLine]) -> None:
    sys.stdout.buffer.write(json_lines([to_record(event, line) for line, _, events in steps for event in events]))


def _write_account(steps: list[PlayedLine]) -> None:
    colour = Colourer(sys.stdout)
    for _, statement, events in steps:
        match statement:
            case s.Title(text) | s.Say(text) | s.Task(text):
                from keymaps.loader import default_labels  # only narration needs it

                sys.stdout.write(colour(plain_narration(text, default_labels()), "bold") + "\n")
        sys.stdout.writelines(event_line(event, colour) + "\n" for event in events)


def scripts_in(path: Path) -> list[Path | str]:
    """A file, or the scripts in a folder, with `ann` before `ann-2` and that before `ann-10`."""
    if not os.path.isdir(path):
        return [str(path)]
    found = sorted(path.rglob("*.floor"), key=_in_counting_order)
    if not found:
        raise InputError(
            "there is no .floor file in this folder", "Name a script, or a folder of them.", file=str(path)
        )
    return [*found]


def _in_counting_order(path: Path) -> str:
    return re.sub("[0-9]+", lambda number: number[0].zfill(20), str(path.with_suffix("")))
