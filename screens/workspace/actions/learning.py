"""Actions that move time, ask for an explanation, or open a dialog."""

from collections.abc import Callable
from functools import partial
from typing import Final

from floor.basics.errors import InputError
from screens.workspace.actions.explaining import why
from screens.workspace.alerts import advice_shown
from screens.workspace.dialogs.command_bar import CommandBar
from screens.workspace.dialogs.course import Course, NewDay, next_lesson, play_lesson
from screens.workspace.dialogs.dialog import Dialog
from screens.workspace.dialogs.help import GlossaryMenu, Help
from screens.workspace.dialogs.menu import confirm
from screens.workspace.dialogs.palette import CommandPalette
from screens.workspace.dialogs.reader import Reports
from screens.workspace.dialogs.rewind import Rewind
from screens.workspace.panels.panel_set import Handlers, PanelSet
from screens.workspace.state import ScreenState


def pause(state: ScreenState, panels: PanelSet) -> None:
    if state.playback.script_has_ended:
        take_controls(state, panels)
    else:
        state.seat.toggle_pause()


def step(state: ScreenState, panels: PanelSet) -> None:
    if not state.playback.paused:
        state.seat.toggle_pause()
    state.seat.step()


def go_on(state: ScreenState, panels: PanelSet) -> None:
    """Handle the select key when no panel uses it: step a demo, start the next lesson, or go to the advice."""
    if state.playback.watching:
        state.seat.step()
    elif state.playback.script_has_ended and (lesson := next_lesson(state)):
        play_lesson(state, lesson)
    elif advice := advice_shown(state):
        panels.advice_keys.go_to(advice)


def restart(state: ScreenState, panels: PanelSet) -> None:
    """Start a script again as a new attempt, or take a live day back to its opening with the same seed."""
    playback, launcher = state.playback, state.launcher

    def start_again() -> None:
        if playback.has_script:
            state.move_to(launcher.same_script_again(state.seat))
        else:
            state.rewind(state.view.history.start)

    nothing_to_lose = playback.over or (playback.has_script and not playback.tasks_set())
    if nothing_to_lose:
        start_again()
    else:
        confirm(state, "Start again?", "Yes, from the start", start_again)


def hint(state: ScreenState, panels: PanelSet) -> None:
    if state.seat.hint() is None:
        raise InputError("there is no hint for this task" if state.playback.open_task else "no task is open")


def give_up(state: ScreenState, panels: PanelSet) -> None:
    if state.playback.open_task is None:
        raise InputError("no task is open")
    state.seat.give_up()


def retry(state: ScreenState, panels: PanelSet) -> None:
    """Try the open task again, or else the last one that was set."""
    tasks = state.playback.tasks_set()
    if not tasks or tasks[-1].passed or not state.playback.has_script:
        raise InputError("there is no task to try again")
    state.retry(tasks[-1].number)


def take_controls(state: ScreenState, panels: PanelSet) -> None:
    if state.playback.graded:
        raise InputError("in a drill you act during its tasks")
    state.seat.take_controls()
    state.seat.set_paused(False)
    state.tell(
        "You have the controls.", "good", "{restart} plays the script again." if state.playback.has_script else ""
    )


def leave(state: ScreenState, panels: PanelSet) -> None:
    state.quitting = True


def repaint(state: ScreenState, panels: PanelSet) -> None:
    state.repaint_wanted = True


def _open(dialog: Callable[[ScreenState], Dialog], state: ScreenState, panels: PanelSet) -> None:
    state.open(dialog(state))


LEARNING: Final[Handlers] = {
    "why": why,
    "pause": pause,
    "step": step,
    "select": go_on,
    "faster": lambda state, _: state.seat.change_speed(1),
    "slower": lambda state, _: state.seat.change_speed(-1),
    "restart": restart,
    "hint": hint,
    "give-up": give_up,
    "retry": retry,
    "glossary": partial(_open, GlossaryMenu),
    "take-controls": take_controls,
    "reports": partial(_open, Reports),
    "quit": leave,
    "repaint": repaint,
    "rewind": partial(_open, Rewind),
    "demos": partial(_open, Course),
    "command": partial(_open, CommandBar),
    "palette": partial(_open, CommandPalette),
    "new-day": partial(_open, NewDay),
    "help": partial(_open, Help),
}
