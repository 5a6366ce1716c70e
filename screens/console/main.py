"""`floor console`: where it starts, and what it says however it ends."""

import contextlib
import os
import sys
from argparse import Namespace
from typing import Final

from floor.training.sitting import Sitting
from screens.cli.preferences import Preferences, preferences
from screens.cli.sittings import Sittings
from screens.cli.terminal import Ink, warn
from screens.console.desk import Desk
from screens.console.plain import run_plain
from screens.console.signals import StopSignals

_ONLY_WHEN_LIVE: Final = ("seat", "difficulty", "seed", "minutes")


def console(arguments: Namespace) -> int:
    preferred = preferences(arguments)
    sittings = Sittings(arguments, preferred)
    if not arguments.live:
        for option in _ONLY_WHEN_LIVE:
            if getattr(arguments, option) is not None:
                warn(f"--{option} has no effect without --live")
    with StopSignals() as stop:
        sitting = sittings.live() if arguments.live else sittings.empty()
        at_a_terminal = sys.stdin is not None and sys.stdin.isatty()
        desk = Desk(sitting, Ink(sys.stdout), live=arguments.live, attended=at_a_terminal)
        try:
            _converse(desk, preferred, stop)
            if desk.live and not stop.status:
                _debrief(sitting)
        finally:
            _put_away(desk, wanted=desk.live or desk.used or arguments.journal is not None)
    return stop.status


def _converse(desk: Desk, preferred: Preferences, stop: StopSignals) -> None:
    if desk.attended and sys.stdout.isatty() and os.environ.get("TERM") not in ("dumb", "unknown"):
        from screens.console.prompt import Prompt  # a pipe never pays for prompt_toolkit

        Prompt(desk, stop, vi=preferred.editing == "vi").run()
    else:
        run_plain(desk, stop)


def _debrief(sitting: Sitting) -> None:
    from floor.training.debrief import debrief  # only a live day needs the reports

    print("", *debrief(sitting.session).summary(), sep="\n", flush=True)


def _put_away(desk: Desk, *, wanted: bool) -> None:
    """Close the journal and say where it is. An empty one is removed, or `floor resume` would take it as the latest."""
    desk.session.close()
    journal = desk.journal
    with contextlib.suppress(OSError):  # the terminal may be gone
        for reply in desk.journal_news():
            warn(reply.text)
        if journal.path and wanted:
            caveat = ", as far as it could be written," if journal.trouble else ""
            warn(f"the journal{caveat} is in {journal.path}")
        elif journal.path:
            journal.path.unlink()
