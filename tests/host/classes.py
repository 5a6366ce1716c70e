"""A class with no servers, and screens on links that lead nowhere."""

from floor.exchange.language.parser import parse_line
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.limits import Allowance
from floor.hosting.classroom.resuming import restore_floors
from keymaps.loader import load_keymap
from screens.cli.arguments import parse_arguments
from screens.host.gate import Admitted
from screens.host.host import Host
from screens.host.seat_screen import Look, Terminal
from screens.host.set_up import class_folder, new_record


def new_class(folder, *options, roster=None):
    """What `floor host` would begin with these options."""
    if roster:
        path = folder.with_name(f"{folder.name}.csv")
        path.write_text(roster, encoding="utf-8")
        options = (*options, "--roster", path)
    arguments = parse_arguments(["host", "--out", str(folder), *map(str, options)])
    return Classroom.begin(new_record(arguments), class_folder(arguments))


def resumed(classroom):
    """From its files alone, which is all that a killed host leaves."""
    again = Classroom(classroom.folder.load(), classroom.folder)
    return again, restore_floors(again)


def arrive(classroom, *names):
    people = [classroom.enrolment.person_named(name) or classroom.enrolment.enrol(name) for name in names]
    for person in people:
        classroom.arrive(person)
    return people


def run_for(classroom, seconds):
    for class_floor in classroom.floors.values():
        for _ in range(seconds):
            class_floor.tick(1_000)


def run_until_a_task_is_set(classroom):
    while not all(class_floor.overview.playback.open_task for class_floor in classroom.floors.values()):
        run_for(classroom, 1)


def send(classroom, person, line):
    seat = classroom.floors.seat_of(person)
    return seat.submit(parse_line(line, seat=seat.view.member, focus=seat.view.books.nearest_the_money()))


class KeptLink:
    """It keeps what it is sent."""

    def __init__(self):
        self.sent = []
        self.is_backed_up = False
        self.farewell = None

    def send(self, text):
        self.sent.append(text)

    def hang_up(self, farewell):
        self.farewell = farewell


def host_of(classroom):
    def fail(message):
        assert "error" not in message, message

    return Host(classroom, Look(load_keymap("default"), "dark"), fail)


def connect(host, person, size=(120, 36)):
    link = KeptLink()
    screen = host.open_screen(Admitted(person, is_new=False), link, Terminal(*size, "true"))
    screen._frames_allowed = Allowance(1, float("inf"))  # a test draws frames as fast as it can
    return screen, link
