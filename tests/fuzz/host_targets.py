"""What a host is sent: a program's requests, a terminal's input, and a roster. No socket is used."""

import atexit
import tempfile
from functools import cache
from pathlib import Path
from urllib.parse import parse_qsl

from msgspec import json

from floor.exchange.language.words import member_name
from floor.hosting.bots.bot_seat import BotSeats
from floor.hosting.bots.calls import CALLS
from floor.hosting.classroom import limits
from floor.hosting.classroom.people import member_for
from floor.hosting.classroom.roster import read_roster
from screens.host.link import LARGEST_WINDOW
from screens.keyboard.reader import KeyboardReader
from tests.host.classes import arrive, connect, host_of, new_class, run_for

INPUTS_TO_A_CLASS = 500
"""Then another begins, so that the limits on a seat do not refuse all the rest."""
MOST_GESTURES = 40

REQUESTS = [
    "POST /orders?ticker=RTM50C&type=LIMIT&quantity=10.0&action=BUY&price=0.9799999999999999",
    "POST /orders?ticker=RTM&type=MARKET&quantity=100&action=SELL&dry_run=1",
    "POST /commands/cancel?all=0&ids=1,2&ticker=RTM50C",
    "DELETE /orders/{id}?id=1",
    "POST /floor/commands?line=buy 1 50C @ 1.00 id=a ioc",
    "POST /floor/quotes?ticker=RTM50C&bid=1&bid_size=5&ask=1.2&ask_size=5",
    "POST /floor/complex-orders?legs=RTM48C:5,RTM50C:-5&price=1.2",
    "GET /floor/events?after=1.1.3&wait=1&until=09:30:01",
    *(f"GET {call.path}?ticker=RTM&series=50C&id=1&limit=2&after=1&period=1" for call in CALLS if call.method == "GET"),
]
ROSTERS = [
    "name,seat,floor,key\nAnn Lee,specialist,1,\nBob,broker,1,secret\n",
    'Class list\nName;Seat;Floor\n"O\'Neil; Zoë";maker;A\n',
]
TYPED = [
    "b\x1b[A\x1b[Bk",
    ":buy 1 @ 1.00\r",
    "\x1b[200~sell 2 50C\x1b[201~\r",
    "\x1b[<0;30;9M\x1b[<64;5;5M",
    "?\x1bv\tw",
]


@cache
def _folder():
    folder = tempfile.TemporaryDirectory()
    atexit.register(folder.cleanup)
    return Path(folder.name)


def _classes():
    while True:
        with tempfile.TemporaryDirectory(dir=_folder()) as folder:
            classroom = new_class(Path(folder, "class"), "option-bots", "--seed", 1)
            (ann,) = arrive(classroom, "Ann")
            classroom.open()
            run_for(classroom, 3)
            classroom.floors.seat_of(ann).rate = limits.Allowance(10**9, 10**9)
            bots = BotSeats(classroom)
            for _ in range(INPUTS_TO_A_CLASS):
                yield classroom, ann, bots
            classroom.close()


_CLASSES = _classes()


def request(data):
    target, _, query = data.decode(errors="replace").partition("?")
    call = next((call for call in CALLS if target == f"{call.method} {call.path}"), CALLS[len(target) % len(CALLS)])
    _, ann, bots = next(_CLASSES)
    steps = call.steps(bots.of(ann), dict(parse_qsl(query, keep_blank_values=True)))
    try:
        while not next(steps):  # one that wants to sleep is left there
            pass
    except StopIteration as finished:
        json.decode(json.encode(finished.value), type=call.reply)


def roster(data):
    path = _folder() / "roster.csv"
    path.write_bytes(data)
    for person in read_roster(path):
        member = member_for(person.name, ())
        assert member_name(member) == member


def terminal(data):
    """However the link cuts it up, it is the same gestures, and none of them breaks a screen."""
    text = data.decode(errors="replace")
    gestures, reader = KeyboardReader().feed(text), KeyboardReader()
    assert [gesture for character in text for gesture in reader.feed(character)] == gestures
    classroom, ann, _ = next(_CLASSES)
    screen, _ = connect(host_of(classroom), ann, (min(80 + len(text), LARGEST_WINDOW[0]), 25))
    for gesture in gestures[:MOST_GESTURES]:
        screen.canvas.handle(gesture)
    screen.refresh()
    screen.close()
