"""One run of `floor bot`: the API, the clock and the person's own screen, in one event loop."""

import asyncio
import contextlib
import logging
import math
import socket
import sys

from floor.basics.errors import InputError, printable
from floor.hosting.bots.calls import BASE_PATH
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import Person
from floor.simulation.seats.seat import Seat
from screens.cli.terminal import OK
from screens.day_words import wait_for_rivals
from screens.host.host import Host
from screens.host.seat_screen import Look
from screens.host.set_up import resume_command
from screens.host.web import serve_web
from screens.workspace.state import ScreenState


class SoloHostSeat(Seat):
    """The person's own seat. The app pauses a solo day when it is suspended, but this clock is the host's."""

    def set_paused(self, paused: bool) -> None:
        """Do nothing, since the host's clock skips a suspension by itself."""


class SoloHost:
    """A host with one person, who watches on this terminal. With no terminal, as in an editor, it only serves."""

    def __init__(self, classroom: Classroom, person: Person, look: Look, listener: socket.socket) -> None:
        self._host = Host(classroom, look, _say)
        self._host.pauses_after_sleep = False  # there is no trainer to start the clock again
        self._person = person
        self._listener = listener
        self._address = f"http://127.0.0.1:{listener.getsockname()[1]}"

    def run(self, *, mouse: bool) -> int:
        logging.disable()  # the web server would log a bad request, with its key, across the screen
        with contextlib.suppress(KeyboardInterrupt):
            asyncio.run(self._serve(mouse))
        classroom = self._host.classroom
        seat = classroom.floors.seat_of(self._person)
        wait_for_rivals(seat)
        for line in seat.debrief().summary():
            _say(line)
        classroom.close()
        classroom.folder.catch_up()
        if trouble := classroom.trouble:
            raise InputError(
                trouble.removesuffix("."), f"What was saved can be opened with: {resume_command(classroom.folder)}"
            )
        _say(f"The journal is {classroom.floors.of(self._person).market.journal.path}")
        return OK

    async def _serve(self, mouse: bool) -> None:
        host = self._host
        with host.stopping_on_signals():
            server = await serve_web(host, self._listener)
            host.classroom.arrive(self._person)
            host.classroom.open()
            _say(f"API:  {self._address}{BASE_PATH}")
            _say(f"Key:  {self._person.key}")
            try:
                await host.run_while(self._watch(mouse), self._go_on_after_a_full_disk())
            finally:
                server.close()
                host.connections.close()

    async def _go_on_after_a_full_disk(self) -> None:
        while True:
            await asyncio.sleep(1)
            await self._host.open_when_possible()

    async def _watch(self, mouse: bool) -> None:
        if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
            _say(f"To watch, open {self._address} as {self._person.name}, with that key. Ctrl+C stops the day.")
            await asyncio.Future()
        from screens.app.app import FloorApp

        host = self._host
        member = host.classroom.floors.seat_of(self._person).view.sender
        seat = SoloHostSeat.in_class(host.classroom.floors.of(self._person).market, member)
        state = ScreenState(seat, host.look.keymap, theme=host.look.theme)
        state.tell(f"Start your program. API: {self._address}{BASE_PATH}  Key: {self._person.key}", "good")
        if state.message:
            state.message.millis_left = math.inf  # it stays until a key is pressed
        host.report = state.tell
        app = FloorApp(state)
        await app.run_async(mouse=mouse)
        if app.failure:
            raise app.failure


def _say(line: str) -> None:
    print(printable(line), flush=True)
