"""A class from its first connection to its last: the servers, the host's tasks, and stopping them."""

import asyncio
import contextlib
import gc
import logging
from typing import Final

from floor.basics.errors import InputError, printable
from floor.hosting.classroom.classroom import Classroom
from screens.host.addresses import Listeners
from screens.host.class_line import round_name
from screens.host.host import TICK_SECONDS, Host
from screens.host.seat_screen import Look
from screens.host.set_up import resume_command
from screens.host.ssh import HostKey, serve_ssh
from screens.host.trainer.screen import TrainerScreen
from screens.host.trainer.terminal import TrainerTerminal
from screens.host.web import serve_web

BREAK_SECONDS: Final = 30
LAST_WORDS_SECONDS: Final = 0.2


def serve(
    classroom: Classroom, look: Look, listeners: Listeners, key: HostKey, notices: list[str], *, headless: bool
) -> None:
    # The libraries would log what a stranger sent, which may hold a key, across the trainer's screen.
    logging.disable()
    gc.freeze()
    asyncio.run(_serve(Host(classroom, look, _say), listeners, key, notices, headless))


async def _serve(host: Host, listeners: Listeners, key: HostKey, notices: list[str], headless: bool) -> None:
    with host.stopping_on_signals():
        await _run_the_class(host, listeners, key, notices, headless)
        host.stopping.clear()
        await host.results.finish(given_up=host.stopping)
    if trouble := host.results.trouble:
        advice = f"When it can be, carry on and write the results with: {resume_command(host.classroom.folder)}"
        raise InputError(trouble.removesuffix("."), advice)


async def _run_the_class(host: Host, listeners: Listeners, key: HostKey, notices: list[str], headless: bool) -> None:
    classroom = host.classroom
    web_server = await serve_web(host, listeners.web)
    ssh_server = await serve_ssh(host, listeners.ssh, key)
    notices = [*notices, *filter(None, [host.connections.shortage])]
    if headless:
        with contextlib.suppress(InputError):  # the round is over, or the clock will say what is wrong
            classroom.open()
    for line in (*notices, *_handout(classroom, listeners, key)):
        _say(line)
    director = _play_every_round(host) if headless else _trainers_screen(host, listeners, notices)
    try:
        await host.run_while(director)
    finally:
        host.report = _say
        web_server.close()
        ssh_server.close()
        classroom.close()  # before the links, so that the class is kept as it stood with its people here
        host.close_screens()
        await asyncio.sleep(LAST_WORDS_SECONDS)
        host.connections.close()
        if not (classroom.stage == "over" and classroom.record.is_last_round):
            _say(f"To carry on: {resume_command(classroom.folder)}")


async def _trainers_screen(host: Host, listeners: Listeners, notices: list[str]) -> None:
    screen = TrainerScreen(host, listeners.invitation())
    host.report = screen.tell
    if host.classroom.stage == "paused":
        notices = [*notices, "Resumed, and paused. Space goes on, once people are back."]
    if notices:
        screen.tell(" ".join(notices))
    await TrainerTerminal(host, screen).run()


async def _play_every_round(host: Host) -> None:
    """Play the rounds with no trainer, with a break between them. After the last, wait so that people can read."""
    classroom = host.classroom
    while True:
        await host.open_when_possible()
        while classroom.stage == "running":
            await asyncio.sleep(TICK_SECONDS)
        if classroom.stage == "paused":
            if not classroom.trouble:  # the machine slept, and people need time to connect again
                host.report(f"It goes on in {BREAK_SECONDS} seconds.")
                await asyncio.sleep(BREAK_SECONDS)
            continue
        if classroom.record.is_last_round:
            host.report("The last round is over. Ctrl+C stops the host.")
            await asyncio.Future()
        host.report(f"{round_name(classroom)} is over. The next opens in {BREAK_SECONDS} seconds.")
        await asyncio.sleep(BREAK_SECONDS)
        while classroom.stage == "over":
            try:
                classroom.next_round()
            except InputError:
                if not classroom.trouble:
                    raise
                await asyncio.sleep(1)


def _handout(classroom: Classroom, listeners: Listeners, key: HostKey) -> list[str]:
    invitation, folder, code = listeners.invitation(), classroom.folder, classroom.record.code
    lines = [
        f"In a browser:  {invitation.url}",
        f"Over ssh:      {invitation.ssh_command}",
        f"Class code:    {code}" if code else f"Keys:          {folder.keys}",
        f"Host key:      {key.get_fingerprint()}",
        f"Folder:        {folder.path}",
    ]
    if invitation.only_this_machine:
        lines.append("Only this machine can join. To open the class to the room, add: --listen 0.0.0.0")
    return lines


def _say(line: str) -> None:
    with contextlib.suppress(OSError):  # the class goes on though nobody reads this
        print(printable(line), flush=True)
