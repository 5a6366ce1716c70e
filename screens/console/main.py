"""`floor console`: where it starts, and what it says however it ends."""

import contextlib
import os
import sys
from argparse import Namespace
from typing import Final

from screens.cli.launcher import Launcher
from screens.cli.preferences import Preferences, preferences
from screens.cli.terminal import Colourer, warn
from screens.console.console import Console
from screens.console.plain import run_plain
from screens.console.signals import StopSignals
from screens.day_words import last_words, wait_for_rivals

_ONLY_WHEN_LIVE: Final = ("seat", "difficulty", "advice", "seed", "minutes", "days")


def run_console(arguments: Namespace) -> int:
    preferred = preferences(arguments)
    launcher = Launcher(arguments, preferred)
    if not arguments.live:
        for option in _ONLY_WHEN_LIVE:
            if getattr(arguments, option) is not None:
                warn(f"--{option} has no effect without --live")
        if arguments.autopilot:
            warn("--autopilot has no effect without --live")
    with StopSignals() as stop:
        seat = launcher.live() if arguments.live else launcher.empty()
        at_a_terminal = sys.stdin is not None and sys.stdin.isatty()
        console = Console(seat, Colourer(sys.stdout), live=arguments.live, attended=at_a_terminal)
        try:
            _read_and_answer(console, preferred, stop)
            if console.live and not stop.status:
                wait_for_rivals(seat)
                print("", *last_words(seat), sep="\n", flush=True)
        finally:
            _close_journal(console, wanted=console.live or console.used or arguments.journal is not None)
    return stop.status


def _read_and_answer(console: Console, preferred: Preferences, stop: StopSignals) -> None:
    if console.attended and sys.stdout.isatty() and os.environ.get("TERM") not in ("dumb", "unknown"):
        from screens.console.prompt import Prompt  # a pipe never pays for prompt_toolkit

        Prompt(console, stop, vi=preferred.editing == "vi").run()
    else:
        run_plain(console, stop)


def _close_journal(console: Console, *, wanted: bool) -> None:
    """Close the journal and say where it is. An empty one is removed, or `floor resume` would take it as the latest."""
    console.seat.close_market()
    path = console.seat.journal_path
    with contextlib.suppress(OSError):  # the terminal may be gone
        for reply in console.journal_news():
            warn(reply.text)
        if path and wanted:
            caveat = ", as far as it could be written," if console.seat.journal_trouble else ""
            warn(f"the journal{caveat} is in {path}")
        elif path:
            path.unlink()
