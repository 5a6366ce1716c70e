"""The command palette: what has no key of its own, and every action by name."""

from collections.abc import Iterator
from functools import partial

from floor.basics import commands as c
from floor.exchange.language.printer import to_line
from keymaps.actions import ACTIONS
from screens.text import label_cell
from screens.workspace.dialogs.menu import Menu, Option
from screens.workspace.state import ScreenState, is_on_venue
from screens.workspace.themes import THEMES


class CommandPalette(Menu):
    stops_the_clock = False

    def __init__(self, state: ScreenState) -> None:
        offered: list[tuple[str, str, c.Command]] = [*state.view.work.suggestions(state.active_series)]
        if state.view.runs_the_market and not state.playback.graded:
            offered += _for_the_official(state)
        commands = [
            Option([(label_cell(name, 16), ""), (does, "dim")], partial(state.send, command), detail=to_line(command))
            for name, does, command in offered
        ]
        themes = [Option([(f"theme {name}", "")], partial(setattr, state, "theme", name)) for name in THEMES]
        actions = [
            Option(
                [(label_cell(name, 16), ""), (action.does, "dim")],
                partial(state.perform, name),
                [(state.keymap.label(name), "key")],
            )
            for name, action in ACTIONS.items()
            if action.scope == "floor" and action.group != "Moving" and name != "palette"
            if state.offers(name) and is_on_venue(state.view, name)
        ]
        super().__init__(state, "Commands", commands + themes + actions)


def _for_the_official(state: ScreenState) -> Iterator[tuple[str, str, c.Command]]:
    view = state.view
    if view.exchange.fast:
        yield "fast off", "end the fast market", c.Fast(False)
    else:
        yield "fast on", "declare a fast market", c.Fast(True)
    switches = (
        ("auto-ex on", "resume automatic execution", c.SwitchAutoEx("on")),
        ("auto-ex off", "stop automatic execution", c.SwitchAutoEx("off")),
        ("auto-ex pause", "pause the book", c.SwitchAutoEx("pause")),
    )
    yield from (switch for switch in switches if switch[2].mode != view.exchange.auto_ex)
    yield "halt", "halt trading", c.Bell("halt")
    yield "rotation", "begin a rotation", c.Bell("rotation")
    yield "open", "end the rotation and trade", c.Bell("open")
    yield "close", "end the day", c.Bell("close")
    yield "next-day", "clear the day, and go on to the next", c.NextDay()
