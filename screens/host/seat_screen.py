"""One person's screen at the far end of a link."""

import asyncio
import time
from collections.abc import Callable
from typing import Final, NamedTuple

from floor.basics.errors import InputError, as_sentence
from floor.basics.events import Event
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.limits import Allowance
from floor.hosting.classroom.people import Person
from keymaps.loader import Keymap
from screens.host.class_line import class_lines
from screens.host.link import FLOODED, LARGEST_WINDOW, InputQueue, Link
from screens.host.painter import RESTORE_TERMINAL, TAKE_TERMINAL, ColourDepth, Layer, Painter, style_codes
from screens.host.seat_canvas import SeatCanvas
from screens.wall_clock import WallClock
from screens.workspace.bursts import WorkspaceJudge
from screens.workspace.dialogs.why import WhyReader
from screens.workspace.state import ScreenState
from screens.workspace.widgets.drawable import Box
from screens.workspace.workspace import Workspace

LONGEST_TURN_SECONDS: Final = 0.002
"""How long one person's keys are handled for, before everyone else has a turn."""
SHARE_FOR_ONE_SEAT: Final = 0.1
"""One seat's share of the host's time. Keys that cost more, such as asking for many reports, are made to wait."""
SECONDS_IN_HAND: Final = 0.5


class Look(NamedTuple):
    """How every screen of a class starts out."""

    keymap: Keymap
    theme: str


class Terminal(NamedTuple):
    """The size and colours that a client says its terminal has."""

    width: int
    height: int
    depth: ColourDepth


class SeatScreen:
    """Joins a link to a person's seat: keys come in, and frames go out. The host refreshes each one in turn."""

    def __init__(
        self,
        classroom: Classroom,
        person: Person,
        link: Link,
        terminal: Terminal,
        look: Look,
        report: Callable[[str], None],
    ) -> None:
        self.person = person
        self.shows_key = False
        """Whether to show the person their key, which they have only just been given."""
        self.closed = False
        self._classroom = classroom
        self._link = link
        self._look = look
        self._report = report
        self._depth = terminal.depth
        self._painter = Painter(style_codes(look.theme, terminal.depth))
        self._input = InputQueue(self._on_input)
        self._turn: asyncio.Handle | None = None
        self._time_allowed = Allowance(SHARE_FOR_ONE_SEAT, SECONDS_IN_HAND)
        self._frames_allowed = Allowance(SHARE_FOR_ONE_SEAT, SECONDS_IN_HAND)
        self._clock = WallClock()
        self._on_show: Event | None = None
        self.canvas = self._new_canvas()
        self._set_size(terminal.width, terminal.height)
        classroom.arrive(person)
        link.send(TAKE_TERMINAL)

    def _new_canvas(self) -> SeatCanvas:
        state = ScreenState(self._classroom.floors.seat_of(self.person), self._look.keymap, theme=self._look.theme)
        self._input.judge_bursts_by(WorkspaceJudge(state))
        return SeatCanvas(Workspace(state))

    # What the link tells it

    def receive(self, characters: str) -> None:
        if not self.closed and not self._input.feed(characters):
            self.close(FLOODED)

    def resize(self, width: int, height: int) -> None:
        self._set_size(width, height)
        self.receive("")

    def _set_size(self, width: int, height: int) -> None:
        widest, tallest = LARGEST_WINDOW
        self._screen = Box(0, 0, max(2, min(width, widest)), max(2, min(height, tallest)))
        if width > widest or height > tallest:
            self.canvas.workspace.state.tell(f"A class's screen is at most {widest}×{tallest}.", "warn")

    def close(self, farewell: str = "") -> None:
        """End the link, or take note that it has ended. The person's seat is kept."""
        if self.closed:
            return
        self.closed = True
        self._classroom.depart(self.person)
        key = [f"Your key, to come back with: {self.person.key}"] if self.shows_key and not self.person.removed else []
        self._link.send(RESTORE_TERMINAL)
        self._link.hang_up("\n".join([farewell, *key]))

    # Keys

    def _on_input(self) -> None:
        """Answer input at once, unless the seat has had its share or a key may be the start of a paste."""
        if self.closed:
            return
        if self._turn:
            self._turn.cancel()
        if self._wait_seconds:
            self._plan_a_turn()
        else:
            self._take_a_turn()

    @property
    def _wait_seconds(self) -> float:
        return max(self._input.wait_seconds, self._time_allowed.wait_for(0))

    def _plan_a_turn(self) -> None:
        self._turn = asyncio.get_running_loop().call_later(self._wait_seconds, self._take_a_turn)

    def _take_a_turn(self) -> None:
        self._turn = None
        began = time.thread_time()
        self._guarded(self._answer_keys)
        self._time_allowed.spend(time.thread_time() - began)
        if self._input and not self.closed:
            self._plan_a_turn()

    def _answer_keys(self) -> None:
        self._follow_the_class()
        until = time.monotonic() + LONGEST_TURN_SECONDS
        while gesture := self._input.take():
            self._classroom.attendance[self.person].note_activity()
            self.canvas.handle(gesture)
            if self.canvas.workspace.state.quitting:
                self.close(self.farewell("You have left the floor. Your seat is kept."))
                return
            if time.monotonic() > until:
                break
        self._paint(after_a_key=True)

    def farewell(self, reason: str) -> str:
        """The text to leave on the person's terminal: the reason, after their debrief if the round is over."""
        seat = self.canvas.workspace.state.seat
        return "\n".join([*seat.debrief().summary(), reason]) if seat.view.playback.over else reason

    # Frames

    def refresh(self) -> None:
        """Show what the market has done since the last frame."""
        if self._frames_allowed.wait_for(0):
            return  # a screen that has become costly to draw gets fewer frames, and the others no fewer
        began = time.thread_time()
        self._guarded(self._refresh)
        self._frames_allowed.spend(time.thread_time() - began)

    def _refresh(self) -> None:
        self._follow_the_class()
        self.canvas.workspace.tick(self._clock.take())
        self._paint(after_a_key=False)

    def _follow_the_class(self) -> None:
        classroom = self._classroom
        if classroom.floors.seat_of(self.person) is not self.canvas.workspace.state.seat:
            self._look = self._look._replace(theme=self.canvas.workspace.state.theme)
            self.canvas = self._new_canvas()
            self._paint(after_a_key=False)  # a key acts on what has been drawn
        if classroom.on_show is not self._on_show:
            self._show(classroom.on_show)

    def _show(self, event: Event | None) -> None:
        state = self.canvas.workspace.state
        for dialog in list(state.dialogs):
            if isinstance(dialog, WhyReader) and dialog.about is self._on_show:
                dialog.close()
        self._on_show = event
        if event:
            state.open(WhyReader(state, event))

    def _paint(self, *, after_a_key: bool) -> None:
        """Send a frame. A link that is backed up misses frames, and later gets one that makes up for them all."""
        if self._link.is_backed_up:
            return
        screen, workspace = self._screen, self.canvas.workspace
        last_lines = class_lines(self._classroom, self.person, screen.width, shows_key=self.shows_key)
        last_lines = last_lines[-(screen.height - 1) :]
        room = screen.height - len(last_lines)
        workspace.screen = screen._replace(height=room)
        layers = self.canvas.layers(after_a_key=after_a_key)
        layers["class"] = Layer(Box(0, room, screen.width, len(last_lines)), last_lines)
        codes = style_codes(workspace.state.theme, self._depth)
        if codes is not self._painter.codes or workspace.state.repaint_wanted:
            workspace.state.repaint_wanted = False
            self._painter = Painter(codes)
        if frame := self._painter.frame(screen, layers):
            self._link.send(frame)

    def _guarded(self, work: Callable[[], None]) -> None:
        """Do some of this screen's work. A fault in it ends this link, and no other."""
        if self.closed:
            return
        try:
            work()
        except InputError as error:
            self.close(as_sentence(error.cause))
        except Exception as error:
            self.close("Something went wrong with your screen. Your seat is kept, so connect again.")
            self._report(f"A screen was closed by an internal error: {error!r}.")
