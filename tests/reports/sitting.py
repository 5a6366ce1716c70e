"""Trainees who sit a drill by keys, as the command line would start them, and the grades that they get."""

import contextlib
import io
import json
from pathlib import Path

from floor.exchange.language.script import read_script
from floor.teaching.course.lessons import find_script
from keymaps.loader import load_keymap
from screens.cli.arguments import parse_arguments
from screens.cli.launcher import Launcher
from screens.cli.main import main
from screens.cli.preferences import preferences
from screens.workspace.state import ScreenState
from screens.workspace.workspace import Workspace
from tests.reports.days import OPEN
from tests.seating import market_of

QUIET = f"""\
title "Show it"
venue amex
{OPEN}
seat SPEC
say "Two orders are coming."
ACME buy 10 50C @ 1.10 id=c1
expect held order=c1  # so display it
task "Press {{display}}."
  goal clock order=c1 outcome=displayed
  within 40s
  hint "It is in the inbox."
  solution SPEC display c1
wait 2s
wait 3s
ACME sell 10 50C @ 1.15 id=c2
task "And this one."
  goal displayed order=c2
  goal no violation member=SPEC
  hint "So is this."
  solution SPEC display c2
"""

CROWDED = f"""\
{OPEN}
seat SPEC
underlying XYZ 50.00 / 50.05
crowd busy seed=5
auto-quote on
task "Trade."
  goal trade count=2
  within 8s
  hint "Wait."
  solution auto
wait 2s
SPEC quote 50C 30 @ 1.00 / 30 @ 1.25
move stock=+0.20
crowd fast seed=6
task "Last out."
  goal no violation member=SPEC
  for 5s
  solution auto
wait 1s
BOLT buy 1 50C @ 0.05 id=z1
task "Bid."
  goal accepted member=SPEC
  within 4s
  solution SPEC buy 1 50C @ 0.10
"""


class Trainee:
    """One person at the real workspace."""

    def __init__(self, drill, journal, name="", *options):
        self._options = ["--journal", str(journal), *(["--name", name] if name else []), *options]
        self._journal, self._resumes = Path(journal), 0
        path = find_script(str(drill))
        self._sit(["demo", *self._options], lambda launcher: launcher.script(read_script(path), str(path)))

    def _sit(self, command_line, start):
        arguments = parse_arguments(command_line)
        preferred = preferences(arguments)
        launcher = Launcher(arguments, preferred)
        self.state = ScreenState(start(launcher), load_keymap(preferred.keymap), launcher, preferred.theme)
        self.workspace = Workspace(self.state)

    @property
    def seat(self):
        return self.state.seat

    def do(self, action):
        self.state.dialogs.clear()
        self.workspace.press(self.state.keymap.keys[action][0])
        return self

    def type(self, line):
        self.do("command").workspace.paste(line)
        self.workspace.press("enter")
        self.state.dialogs.clear()
        return self

    def wait(self, millis, frame=97):
        self.state.dialogs.clear()
        for _ in range(max(1, millis // frame)):
            self.workspace.tick(frame)
        return self

    def to_next_task(self):
        while self.state.playback.watching:
            self.seat.step()
        self.seat.set_paused(False)
        self.seat.tick(0)
        if playback := market_of(self.seat).playback:
            playback.after_input(task_was_open=False)  # he has read it
        return self

    def restart(self):
        self.state.move_to(self.state.launcher.same_script_again(self.state.seat))
        return self

    def quit(self):
        self.seat.close_market()
        return self.seat.journal_path

    def resume(self, path=None, name=None, *, killed=False):
        """With no `--exam`, which `floor resume` does not take."""
        path = path or (self.seat.journal_path if killed else self.quit())
        self._resumes += 1
        journal = self._journal.with_stem(f"{self._journal.stem}-resumed-{self._resumes}")
        options = [option for option in self._options[2:] if option != "--exam"] + (["--name", name] if name else [])
        self._sit(
            ["resume", "--journal", str(journal), *options],
            lambda launcher: launcher.resumed(read_script(path), path)[0],
        )
        return self

    def pass_quiet_drill(self, after=1_000):
        for order in ("c1", "c2"):
            self.to_next_task().wait(after).type(f"display {order}")
        return self.quit()


def printed(*arguments, status=0):
    out = io.TextIOWrapper(io.BytesIO(), encoding="utf-8")
    with contextlib.redirect_stdout(out):
        assert main(list(map(str, arguments))) == status
    return out.buffer.getvalue().decode()


def reported(*arguments, status=0):
    return json.loads(printed("report", *arguments, "--format", "json", status=status))


def class_tables(folder, drill, *options, status=0):
    return reported(folder, "--drill", drill, "--only", "class", *options, status=status)["class"]["tables"]


def class_rows(folder, drill, *options):
    return {row["name"]: row for row in class_tables(folder, drill, *options)["class"]}
