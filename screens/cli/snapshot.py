"""`floor snapshot`: the screen as a script leaves it."""

import asyncio
from argparse import Namespace
from pathlib import Path

from floor.language.script import Script
from floor.training.course import find_script
from floor.training.runner import Run
from floor.training.session import Session
from floor.training.sitting import Sitting
from keymaps.loader import load_keymap
from screens.app.desk import Desk
from screens.app.view import Box
from screens.app.workspace import Workspace
from screens.cli.preferences import preferences
from screens.cli.run import load
from screens.cli.sittings import Sittings
from screens.cli.status import FAILED, OK
from screens.cli.terminal import warn


def snapshot(arguments: Namespace) -> int:
    desk, failures = desk_after(
        load(arguments.file if arguments.file == "-" else find_script(arguments.file)), arguments
    )
    workspace = Workspace(desk)
    workspace.screen = Box(0, 0, *arguments.size)
    text = workspace.text()
    if arguments.svg:
        Path(arguments.svg).write_text(asyncio.run(picture(desk, arguments.size)), encoding="utf-8")
    print(text)
    for failure in failures:
        warn(failure)
    return FAILED if failures else OK


def desk_after(script: Script, arguments: Namespace) -> tuple[Desk, list[str]]:
    """A desk at the end of a script, and the expectations that failed on the way."""
    preferred, session = preferences(arguments), Session(live=not script.is_journal)
    keymap = load_keymap(preferred.keymap)
    failures = Run(script, session=session).finish().failures
    return Desk(Sitting(session), keymap, Sittings(arguments, preferred), preferred.theme), failures


async def picture(desk: Desk, size: tuple[int, int]) -> str:
    from screens.app.app import FloorApp  # text alone needs no Textual

    app = FloorApp(desk, still=True)
    async with app.run_test(size=size) as pilot:
        await pilot.pause()
        return app.export_screenshot(simplify=True)
