"""Where `floor host` starts. Nothing here imports the class's libraries until they are known to be there."""

import sys
from argparse import Namespace
from contextlib import ExitStack
from importlib.util import find_spec
from typing import Final

from floor.basics.errors import InputError
from floor.basics.files.locks import locked
from floor.basics.files.open_files import raise_open_file_limit
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.record import ClassFolder
from floor.hosting.classroom.resuming import restore_floors
from keymaps.loader import load_keymap
from screens.cli.preferences import preferences
from screens.cli.terminal import OK, ProgressMeter
from screens.host.seat_screen import Look
from screens.host.set_up import class_folder, new_record, resumed_record

_LIBRARIES: Final = ("aiohttp", "asyncssh", "ifaddr", "textual_serve")


def check_for_the_libraries(wanted_for: str) -> None:
    if not all(map(find_spec, _LIBRARIES)):
        advice = "In Floor's folder, run `make host`, or: pip install '.[class]'"
        raise InputError(f"{wanted_for} needs the extra floor[class]", advice)


def host(arguments: Namespace) -> int:
    check_for_the_libraries("hosting a class")
    from screens.host.addresses import listen
    from screens.host.serving import serve
    from screens.host.ssh import host_key

    raise_open_file_limit()
    preferred = preferences(arguments)
    look = Look(load_keymap(preferred.keymap), preferred.theme)
    folder = class_folder(arguments)
    record = resumed_record(arguments, folder) if arguments.resume else new_record(arguments)
    if not arguments.resume:
        Classroom.check(record, folder)
    listeners = listen(record.listening)
    with ExitStack() as held:
        held.enter_context(listeners.web)
        held.enter_context(listeners.ssh)
        if not (arguments.headless or (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty())):
            raise InputError("there is no terminal for the trainer's screen", "Add --headless to run without one.")
        key = host_key()
        _lock(folder, held)
        classroom = Classroom(record, folder) if arguments.resume else Classroom.begin(record, folder)
        held.callback(classroom.close)
        with ProgressMeter("resuming") as meter:
            notices = restore_floors(classroom, meter.reach)
        serve(classroom, look, listeners, key, [*arguments.file_warnings, *notices], headless=arguments.headless)
    return OK


def _lock(folder: ClassFolder, held: ExitStack) -> None:
    try:
        held.enter_context(locked(folder.record))
    except TimeoutError:
        raise InputError("this class is being hosted already", "Stop that host first.", file=str(folder.path)) from None
