"""`floor bot`: a class of one on loopback, so that a program meets the same seat as it will in class."""

import contextlib
from argparse import Namespace
from typing import Final

from floor.basics.errors import InputError
from floor.basics.files.folders import data_folder, write_atomically
from floor.basics.files.text import read_text
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import LONGEST_KEY, Person, new_key, personal_name
from floor.hosting.classroom.record import ClassRecord
from floor.hosting.classroom.rounds import DEFAULT_ROLE
from keymaps.loader import load_keymap
from screens.cli.preferences import preferences
from screens.host.main import check_for_the_libraries
from screens.host.seat_screen import Look
from screens.host.set_up import class_folder, new_record

_AS_A_CLASS: Final = {
    "roster": None, "code": None, "per_floor": 1, "rounds": None, "listen": None, "ssh_port": None, "out": None,
    "resume": None,
}  # fmt: skip
"""The options of `floor host` that are not asked for here."""


def run_bot(arguments: Namespace) -> int:
    check_for_the_libraries("the API")
    from screens.cli.bot_host import SoloHost
    from screens.host.addresses import bind

    preferred = preferences(arguments)
    look = Look(load_keymap(preferred.keymap), preferred.theme)
    drills = [arguments.drill] if arguments.drill else []
    as_a_class = Namespace(**{**vars(arguments), **_AS_A_CLASS, "drills": drills, "advice": preferred.advice})
    record = new_record(as_a_class)
    with bind(record.listening.address, record.listening.port, "--port") as listener:
        person = _seat_alone(record, preferred.name, arguments)
        with contextlib.closing(Classroom.begin(record, class_folder(as_a_class))) as classroom:
            return SoloHost(classroom, person, look, listener).run(mouse=preferred.mouse)


def _seat_alone(record: ClassRecord, name: str, arguments: Namespace) -> Person:
    dealt = record.rounds[0].roles
    role = arguments.seat or (DEFAULT_ROLE if DEFAULT_ROLE in dealt else dealt[0])
    person = Person(personal_name(name or "Bot"), _key(arguments.key), role=role)
    record.people, record.code = [person], None
    return person


def _key(given: str | None) -> str:
    """The bot's key. It is kept from run to run, so that it has to be pasted into a program only once."""
    path = data_folder() / "bot-key.txt"
    if given is None:
        with contextlib.suppress(InputError):  # a key that is lost or damaged is simply replaced
            return _checked(read_text(path))
    key = new_key() if given is None else _checked(given)
    write_atomically(path, f"{key}\n".encode())
    return key


def _checked(text: str) -> str:
    key = text.strip()
    if not (key and key.isascii() and key.isprintable() and len(key) <= LONGEST_KEY):
        raise InputError("that key cannot be sent in a header", f"Use up to {LONGEST_KEY} ASCII letters and digits.")
    return key
