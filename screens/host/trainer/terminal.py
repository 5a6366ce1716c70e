"""The trainer's screen on the terminal that started the host.

prompt_toolkit does the parts that differ between Unix and Windows: raw mode, waiting for keys, and writing.
"""

import asyncio
import contextlib
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Final

from prompt_toolkit.input import create_input
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys
from prompt_toolkit.output import create_output

from floor.hosting.classroom.leaderboard import entrant
from screens.cli.terminal import wants_colour
from screens.host.host import Host
from screens.host.link import InputQueue
from screens.host.painter import RESTORE_TERMINAL, TAKE_TERMINAL, Painter, colour_depth, style_codes
from screens.host.trainer.screen import TrainerScreen
from screens.workspace.widgets.drawable import Box

FRAME_SECONDS: Final = 0.25
ENTRANTS_IN_A_FRAME: Final = 16


class TrainerTerminal:
    """Reads the trainer's keys and paints their screen. A thread does the writing, so the class never waits on it."""

    def __init__(self, host: Host, screen: TrainerScreen) -> None:
        self._host = host
        self._screen = screen
        depth = colour_depth(os.environ.get("TERM", ""), os.environ.get("COLORTERM", ""))
        if sys.platform == "win32":  # whose terminals have every colour, and do not set TERM
            depth = "true"
        self._painter = Painter(style_codes(host.look.theme, depth if wants_colour(sys.stdout) else "basic"))
        self._frame_wanted = asyncio.Event()
        self._input = InputQueue(self._frame_wanted.set)
        self._input.judge_bursts_by(screen)
        self._keyboard = create_input(sys.stdin)
        self._display = create_output(sys.stdout)
        self._writer = ThreadPoolExecutor(1)
        self._next_entrant = 0

    async def run(self) -> None:
        with self._taken_over():
            writing = self._writer.submit(self._write, TAKE_TERMINAL)
            while True:
                self._frame_wanted.clear()
                while gesture := self._input.take():
                    self._screen.handle(gesture)
                await self._update_some_entrants()
                if is_ready := writing.done():
                    screen = Box(0, 0, *self._size())
                    writing = self._writer.submit(self._write, self._painter.frame(screen, self._screen.layers(screen)))
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(FRAME_SECONDS if is_ready and not self._input else 0.01):
                        await self._frame_wanted.wait()

    async def _update_some_entrants(self) -> None:
        classroom = self._host.classroom
        for _ in range(min(ENTRANTS_IN_A_FRAME, len(classroom.people))):
            people = classroom.people
            self._next_entrant = (self._next_entrant + 1) % len(people)
            person = people[self._next_entrant]
            self._screen.board.entrants[person] = entrant(classroom, person)
            await asyncio.sleep(0)

    def _size(self) -> tuple[int, int]:
        try:
            columns, rows = os.get_terminal_size(sys.stdout.fileno())
        except OSError:
            columns, rows = 0, 0
        return columns or 80, rows or 24

    @contextlib.contextmanager
    def _taken_over(self) -> Iterator[None]:
        with self._keyboard.raw_mode(), self._keyboard.attach(self._read):
            try:
                yield
            finally:
                self._writer.shutdown()
                self._write(RESTORE_TERMINAL)

    def _read(self) -> None:
        """Pass on the characters as they came, since Floor decodes keys in its own way."""
        typed = "".join(map(_as_sent, [*self._keyboard.read_keys(), *self._keyboard.flush_keys()]))
        if typed:
            # Windows sends some characters in two halves, and a byte that is not UTF-8 comes as half of one.
            self._input.feed(typed.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))
        elif self._keyboard.closed:
            self._host.stopping.set()

    def _write(self, text: str) -> None:
        with contextlib.suppress(OSError):  # the terminal may be gone
            self._display.write_raw(text)
            self._display.flush()


def _as_sent(press: KeyPress) -> str:
    return f"\x1b[200~{press.data}\x1b[201~" if press.key == Keys.BracketedPaste else press.data
