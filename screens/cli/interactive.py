"""The commands that open the app: `floor`, `floor demo` and `floor resume`."""

import contextlib
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from pathlib import Path

from floor.basics.errors import InputError, printable
from floor.exchange.language.statements import Trainee
from floor.exchange.venues.loader import load_venue
from floor.simulation.crowd.day import USUAL_MINUTES
from floor.simulation.market.journal import latest_journal
from floor.simulation.seats.seat import Seat
from floor.teaching.course.lessons import course_files, find_script, lesson_name
from floor.teaching.course.progress import Progress
from floor.teaching.playback.differences import first_difference
from keymaps.loader import load_keymap
from screens.cli.launcher import Launcher
from screens.cli.preferences import preferences
from screens.cli.run import load
from screens.cli.terminal import INTERNAL_ERROR, KILLED_BY, OK, ProgressMeter, report_internal_error, warn
from screens.day_words import last_words, wait_for_rivals


def live(arguments: Namespace) -> int:
    return _open_app(arguments, Launcher.live)


def demo(arguments: Namespace) -> int:
    path = find_script(arguments.file) if arguments.file else course_files()[0]
    with ProgressMeter("reading"):
        script = load(path)
        difference = first_difference(script)
    if arguments.exam and script.is_journal:
        raise InputError("a journal cannot be sat as an exam", "Name the drill itself.", file=str(path))
    source = lesson_name(path) if path in course_files() else str(path.resolve())
    notices = [str(difference)] if difference else []
    return _open_app(arguments, lambda launcher: launcher.script(script, source), notices, script.notices)


def resume(arguments: Namespace) -> int:
    path = Path(arguments.file) if arguments.file else latest_journal()
    with ProgressMeter("reading"):
        script = load(path)
    if not script.is_journal:
        raise InputError("this is not a journal", f"Play a script with: floor demo {path}", file=str(path))
    arguments.name = arguments.name or script.text_of(Trainee)

    notices: list[str] = []

    def start(launcher: Launcher) -> Seat:
        with ProgressMeter("resuming") as meter:
            seat, from_the_replay = launcher.resumed(script, path, meter.reach)
        notices.extend(from_the_replay)
        if arguments.advice and seat.view.has_advice:
            seat.set_advice(arguments.advice)
        return seat

    return _open_app(arguments, start, notices, [*script.notices, f"Resumed from {path.name}, and paused."])


def _open_app(
    arguments: Namespace, start: Callable[[Launcher], Seat], notices: Sequence[str] = (), remarks: Sequence[str] = ()
) -> int:
    """Run the app. `notices` are shown in a box that must be closed, and `remarks` on the message line."""
    preferred = preferences(arguments)
    keymap = load_keymap(preferred.keymap)
    launcher = Launcher(arguments, preferred, USUAL_MINUTES)
    load_venue(preferred.venue)  # a fault in it is the better thing to report, even with no terminal
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise InputError(
            "there is no terminal to draw on", "Run a script with `floor run FILE`, or pipe lines to `floor console`."
        )
    is_welcomed = arguments.is_bare and is_first_run()
    seat = start(launcher)

    from screens.app.app import FloorApp  # bad input is reported without waiting for Textual
    from screens.workspace.dialogs.course import Welcome
    from screens.workspace.dialogs.reader import Notices
    from screens.workspace.state import ScreenState

    state = ScreenState(seat, keymap, launcher, preferred.theme)
    if is_welcomed:
        state.open(Welcome(state))
    if notices:
        state.open(Notices(state, notices))
    if remarks := [*arguments.file_warnings, *remarks]:
        state.tell(" ".join(remarks), "warn", "{pause} plays on." if state.playback.paused else "")
    try:
        app = FloorApp(state)
        app.run(mouse=preferred.mouse)
        if not (app.failure or app.stopped_by):
            wait_for_rivals(state.seat)
    finally:
        state.seat.close_market()
    with contextlib.suppress(OSError):  # the terminal may be gone
        _say_goodbye(state.seat, app.failure, best_is_kept=bool(state.best_score.words))
    if app.failure:
        return INTERNAL_ERROR
    return KILLED_BY + app.stopped_by if app.stopped_by else OK


def _say_goodbye(seat: Seat, failure: BaseException | None, *, best_is_kept: bool) -> None:
    if failure:
        report_internal_error(failure)
    elif seat.view.seated_as and (seat.view.world.difficulty or seat.view.playback.task_count):
        print(*last_words(seat, best_is_kept=best_is_kept), sep="\n")
    if seat.journal_trouble:
        warn(seat.journal_trouble)
    elif seat.journal_path:
        print(printable(f"The journal is {seat.journal_path}"))
        print("`floor resume` carries on from it, and `floor report JOURNAL` reports on it.", flush=True)


def is_first_run() -> bool:
    """Whether this person has never begun a day or a lesson: there is no journal, and no progress file."""
    try:
        latest_journal()
    except InputError:
        return not os.path.exists(Progress().path)
    return False
