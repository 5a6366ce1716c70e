"""The Textual app: it passes keys, clicks and time to the workspace, and paints what the workspace places."""

import asyncio
import contextlib
import os
import signal
import threading
import time
from typing import Final

from rich.console import RenderableType
from textual import events
from textual.app import App, ComposeResult
from textual.timer import Timer

from screens.app.keyboard import TerminalInput, adapt_the_driver, key_name
from screens.app.pane import Pane
from screens.app.svg import on_the_grid
from screens.keyboard.gestures import Gesture, KeyPressed, pasted
from screens.keyboard.key_queue import KeyQueue
from screens.wall_clock import WallClock
from screens.workspace.bursts import WorkspaceJudge
from screens.workspace.state import ScreenState
from screens.workspace.themes import Palette
from screens.workspace.widgets.drawable import Box
from screens.workspace.workspace import Workspace

FRAMES_PER_SECOND: Final = 15

SECONDS_TO_STOP: Final = 8


def _end_even_if_stuck(number: int, _frame: object) -> None:
    """End the program soon after a signal. Writing to a terminal that has gone can block the event loop for ever."""
    timer = threading.Timer(SECONDS_TO_STOP, os._exit, (128 + number,))
    timer.daemon = True
    timer.start()


class FloorApp(App[None], inherit_bindings=False):
    """The full screen on the local terminal. With `still`, time stands still, so the same keys give the same screen."""

    TITLE = "Floor"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    AUTO_FOCUS = None

    def __init__(self, state: ScreenState, *, still: bool = False) -> None:
        super().__init__(ansi_color=True)
        adapt_the_driver()
        self.workspace = Workspace(state)
        self.failure: BaseException | None = None
        self.stopped_by: int | None = None
        """The number of the signal that ended the app, if one did."""
        self._still = still
        self._panes = {name: Pane(name) for name in (*self.workspace.panels.by_name, "dialog", "above")}
        self._colours = ("", Palette("dark"))
        self._drawn: object = None
        self._frames: Timer | None = None
        self._keys = KeyQueue()
        self._keys_due: asyncio.TimerHandle | None = None

    def compose(self) -> ComposeResult:
        yield from self._panes.values()

    def on_mount(self) -> None:
        self.workspace.screen = Box(0, 0, *self.size)
        if not self.is_headless:
            for name in ("SIGTERM", "SIGHUP", "SIGINT"):
                # Windows has neither all the signals nor this call.
                with contextlib.suppress(AttributeError, NotImplementedError):
                    number = getattr(signal, name)
                    asyncio.get_running_loop().add_signal_handler(number, self._stop, number)
                    signal.signal(number, _end_even_if_stuck)  # the loop is still told, through its wake-up pipe
        self.app_resume_signal.subscribe(self, lambda _: self._resumed())
        self.paint()

    def _stop(self, signal_number: int) -> None:
        self.stopped_by = signal_number
        self.exit()

    def on_resize(self, event: events.Resize) -> None:
        self.workspace.screen = Box(0, 0, *event.size)
        self.paint()

    async def on_event(self, event: events.Event) -> None:
        """Pass keys straight to the workspace, so that none is lost to a change of focus."""
        if isinstance(event, events.Key):
            self._receive([KeyPressed(key_name(event), is_certain=True)])
        elif isinstance(event, events.Paste):
            self._receive([pasted(event.text)])
        else:
            await super().on_event(event)

    def on_terminal_input(self, message: TerminalInput) -> None:
        self._receive(message.gestures)

    def on_pane_pointed(self, event: Pane.Pointed) -> None:
        if event.scroll:
            self.workspace.scroll(event.panel, event.scroll)
        else:
            self.workspace.click(event.panel, event.x, event.y)
        self.paint()

    def _receive(self, gestures: list[Gesture]) -> None:
        """Act on all that is ready, and come back for any key that is waiting to see whether it begins a paste."""
        keys = self._keys
        keys.judge = WorkspaceJudge(self.workspace.state)
        keys.add(gestures, time.monotonic())
        while not self.workspace.state.quitting and (gesture := keys.take(time.monotonic())):
            self._handle(gesture)
        if self._keys_due:
            self._keys_due.cancel()
        if keys and not self.workspace.state.quitting:
            wait = keys.wait_seconds(time.monotonic())
            self._keys_due = asyncio.get_running_loop().call_later(wait, self.post_message, TerminalInput([]))

    def _handle(self, gesture: Gesture) -> None:
        if isinstance(gesture, KeyPressed) and gesture.name == "ctrl+z":
            self.workspace.state.seat.set_paused(True)
            self.action_suspend_process()
        else:
            self.workspace.handle(gesture)
        self.paint()

    def _resumed(self) -> None:
        self.workspace.state.seat.set_paused(True)
        self.workspace.state.repaint_wanted = True  # the terminal has shown other things since
        self.paint()

    def paint(self, *, only_ticking: bool = False) -> None:
        workspace = self.workspace
        if workspace.state.quitting:
            self.exit()
            return
        placed, palette = workspace.placed(), self._palette()
        for name, pane in self._panes.items():
            if name not in placed:
                pane.hide()
            elif not only_ticking or pane.was_ticking or placed[name].box != pane.box:
                pane.show(*placed[name], palette)
        if workspace.state.repaint_wanted:
            workspace.state.repaint_wanted = False
            self.screen.refresh(layout=True)
        self._time_the_frames()

    def _time_the_frames(self) -> None:
        """Run the frame timer only while something is moving, so that a paused floor costs nothing."""
        moving = self.workspace.needs_frames and not self._still
        if moving and self._frames is None:
            clock = WallClock()
            self._frames = self.set_interval(1 / FRAMES_PER_SECOND, lambda: self.advance(clock.take()))
        elif self._frames and not moving:
            self._frames.stop()
            self._frames = None

    def advance(self, wall_millis: float) -> None:
        """Play one frame. If only the time has changed, draw only the panels that show it."""
        self.workspace.tick(wall_millis)
        view = self.workspace.state.view
        before, self._drawn = self._drawn, (view, view.changes, self.workspace.running)
        self.paint(only_ticking=before == self._drawn)

    def export_screenshot(self, *, title: str | None = None, simplify: bool = False) -> str:
        return on_the_grid(super().export_screenshot(title=title, simplify=simplify))

    def _palette(self) -> Palette:
        theme = self.workspace.state.theme
        if theme != self._colours[0]:
            few_colours = not self.is_headless and self.console.color_system not in ("truecolor", "256")
            self._colours = theme, Palette(theme, basic=self.no_color or few_colours)
            self.screen.styles.background = self._colours[1].ground
        return self._colours[1]

    # Textual would print a traceback, and has no public way to keep the error instead.

    def _handle_exception(self, error: Exception) -> None:
        self.failure = error
        super()._handle_exception(error)

    def panic(self, *renderables: RenderableType) -> None:
        """Leave quietly. The command line says what went wrong, and where the journal is."""
        self.failure = self.failure or OSError("the terminal's input could not be read")
        super().panic(*renderables if os.environ.get("FLOOR_DEBUG") else ())

    def _fatal_error(self) -> None:
        self.panic()
