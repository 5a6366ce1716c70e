"""`floor snapshot`: the screen as a script leaves it."""

import asyncio
from argparse import Namespace
from pathlib import Path

from floor.basics.files.text import STANDARD_INPUT
from floor.exchange.language.script import Script
from floor.simulation.market.market import Market
from floor.simulation.seats.seat import Seat
from floor.teaching.course.lessons import find_script
from floor.teaching.playback.runner import Run
from keymaps.loader import load_keymap
from screens.cli.launcher import Launcher
from screens.cli.preferences import preferences
from screens.cli.run import load
from screens.cli.terminal import FAILED, OK, warn
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box
from screens.workspace.workspace import Workspace


def snapshot(arguments: Namespace) -> int:
    path = arguments.file if arguments.file == STANDARD_INPUT else find_script(arguments.file)
    state, failures = state_after(load(path), arguments)
    workspace = Workspace(state)
    workspace.screen = Box(0, 0, *arguments.size)
    text = workspace.text()
    if arguments.svg:
        Path(arguments.svg).write_text(asyncio.run(picture(state, arguments.size)), encoding="utf-8")
    print(text)
    for failure in failures:
        warn(failure)
    return FAILED if failures else OK


def state_after(script: Script, arguments: Namespace) -> tuple[ScreenState, list[str]]:
    """The screen's state at the end of a script, and the expectations that failed on the way."""
    preferred = preferences(arguments)
    market = Market(live=not script.is_journal)
    keymap = load_keymap(preferred.keymap)
    failures = Run(script, market=market).finish().failures
    seat = Seat.solo(market, preferred.view)
    state = ScreenState(seat, keymap, Launcher(arguments, preferred), preferred.theme)
    return state, failures


async def picture(state: ScreenState, size: tuple[int, int]) -> str:
    from screens.app.app import FloorApp  # text alone needs no Textual

    app = FloorApp(state, still=True)
    async with app.run_test(size=size) as pilot:
        await pilot.pause()
        return app.export_screenshot(simplify=True)
