"""`floor check`."""

import os
import signal
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from floor.basics.errors import printable
from floor.basics.files.toml import Document
from floor.exchange.language.script import Script
from floor.exchange.venues.loader import venue_from
from floor.teaching.course.check import Findings, examine
from floor.teaching.course.lessons import course_files, find_script
from floor.teaching.course.progress import PASS_MARK
from keymaps.actions import ACTIONS
from keymaps.loader import BUILT_IN, keymap_from
from screens.bluffers import BLUFFERS, Bluff, bluff
from screens.cli.run import load, scripts_in
from screens.cli.terminal import FAILED, OK, Colourer, ProgressMeter, warn


def check(arguments: Namespace) -> int:
    toml_files = list(filter(_is_toml_file, arguments.paths))
    files: list[Path | str] = [] if arguments.paths else [*course_files()]
    for path in arguments.paths:
        if path not in toml_files:
            files += _scripts_named(path)
    scripts = [load(file) for file in files]
    colour = Colourer(sys.stdout)
    failed = 0
    for path in toml_files:
        _check_toml_file(path, colour)
    with ProgressMeter("checking") as meter:
        for script, bluffs in zip(scripts, _bluffs_of_each(scripts, meter.reach), strict=True):
            name = script.name if arguments.paths else Path(script.name).name
            findings = examine(script, ACTIONS)
            with ProgressMeter.set_aside():
                failed += not _report(name, findings, bluffs, colour, strict=arguments.strict)
    checked = len(scripts) + len(toml_files)
    print(f"{checked - failed} of {checked} hold")
    return FAILED if failed else OK


def _report(name: str, findings: Findings, bluffs: list[Bluff], colour: Colourer, *, strict: bool) -> bool:
    """Print what was found in one script, and say whether it holds."""
    best_first = sorted(bluffs, key=lambda one: -one.points)
    passing = [one for one in best_first if one.points >= PASS_MARK]
    holds = not findings.faults and not (strict and passing)
    print(colour("ok  ", "green") if holds else colour("FAIL", "red"), printable(name), flush=True)
    for remark in findings.faults + findings.doubts:
        warn(remark)
    for one in passing:
        warn(f"{name}: a bluffer who {one.bluffer.does} passes, with {one.points}")
    if strict and best_first and not passing:
        best = best_first[0]
        print(colour(f"     the best bluffer {best.bluffer.does}, and scores {best.points}", "dim"))
    return holds


def _scripts_named(name: str) -> list[Path | str]:
    """A file, a folder's scripts, or a lesson by its exact name or number."""
    if not Path(name).exists() and any(name in _names_of(lesson) for lesson in course_files()):
        return [find_script(name)]
    return scripts_in(Path(name))


def _names_of(lesson: Path) -> tuple[str, ...]:
    number, _, name = lesson.stem.partition("-")
    return number, number.lstrip("0"), name, lesson.stem


def _bluffs_of_each(scripts: list[Script], on_progress: Callable[[float], None]) -> Iterator[list[Bluff]]:
    """Play every drill as every bluffer, on all the cores, and yield each drill's results as soon as they are in."""
    pool = ProcessPoolExecutor(initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))
    try:
        jobs = [
            [pool.submit(bluff, script, one) for one in BLUFFERS if script.tasks and not script.is_journal]
            for script in scripts
        ]
        total, done = sum(map(len, jobs)), 0
        for of_one_script in jobs:
            bluffs = []
            for job in of_one_script:
                bluffs.append(job.result())
                on_progress((done + len(bluffs)) / total)
            done += len(bluffs)
            yield bluffs
    finally:
        pool.shutdown(cancel_futures=True)


def _is_toml_file(path: str) -> bool:
    return Path(path).suffix.lower() == ".toml" and not os.path.isdir(path)


def _check_toml_file(path: str, colour: Colourer) -> None:
    """Check a keymap or a venue file, and print which it is. A faulty one raises the error that using it would."""
    document = Document.read(path)
    if _is_keymap(document):
        keymap_from(document)
        read_as = "a keymap"
    else:
        venue_from(document)
        read_as = "a venue"
    print(colour("ok  ", "green"), printable(f"{path} ({read_as})"), flush=True)


def _is_keymap(document: Document) -> bool:
    table = document.table
    if "keys" in table or str(table.get("extends", "")).lower() in BUILT_IN:
        return True
    has_venue_key = any(key in table for key in ("extends", "about", "trades", "rules", "settings"))
    return not has_venue_key and any(key in ACTIONS for key in table)
