"""What the trainer can tell a class to do, as typed lines. The trainer's keys type these too."""

import re
from collections.abc import Callable
from typing import Final, NamedTuple

from floor.basics.commands import Bell
from floor.basics.errors import InputError, unknown
from floor.basics.events import Rejected
from floor.basics.roles import ROLES, book_keeping_role
from floor.exchange.language import statements as s
from floor.exchange.language.parser import parse_line
from floor.exchange.language.words import one_of, tidy_text
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import Person
from floor.simulation.market.rights import PROGRAM

CLASS_SPEEDS: Final = (0.25, 0.5, 1, 2, 5, 10)
LONGEST_MESSAGE: Final = 200
_MOVES_AT_THE_END = re.compile(r"(?:\s+(?:stock|volatility|skew)=\S+)+$", re.IGNORECASE)


class TrainerCommand(NamedTuple):
    usage: str
    does: str
    run: Callable[[Classroom, str], str]
    """The function that takes the rest of the line, and returns what to tell the trainer."""


class Misshapen(Exception):
    """The words after a trainer's command do not fit its usage."""


def carry_out(classroom: Classroom, line: str) -> str:
    """Do what a line says, and say how it went. Raises InputError."""
    word, _, rest = line.strip().partition(" ")
    command = TRAINER_COMMANDS[one_of(word, TRAINER_COMMANDS, "command")]
    try:
        if rest.strip() and " " not in command.usage:
            raise Misshapen
        return command.run(classroom, rest.strip())
    except Misshapen:
        raise InputError(f"write it as: {command.usage}") from None


# The clock and the rounds


def _open(classroom: Classroom, rest: str) -> str:
    """Start the clock, or end a halt if the clock is running."""
    if classroom.stage == "running":
        _send_to_every_floor(classroom, Bell("open"))
        return "Trading is open."
    classroom.open()
    return "The clock is running."


def _pause(classroom: Classroom, rest: str) -> str:
    classroom.pause()
    return "Paused. Nobody can send anything."


def _speed(classroom: Classroom, rest: str) -> str:
    speeds = {f"{speed:g}": speed for speed in CLASS_SPEEDS}
    if rest not in speeds:
        raise Misshapen
    classroom.floors.set_clocks(speed=speeds[rest])
    return f"The speed is {rest}×."


def _end(classroom: Classroom, rest: str) -> str:
    classroom.end_round()
    return "The round is over, and everyone has his debrief."


def _next(classroom: Classroom, rest: str) -> str:
    classroom.next_round()
    return f"Everyone is seated for: {classroom.record.round.title}"


# The market


def _send_to_every_floor(classroom: Classroom, *statements: s.Statement | None) -> None:
    trading = [class_floor.market for class_floor in classroom.floors.values() if not class_floor.over]
    if classroom.stage == "waiting":
        raise InputError("no floor is trading", "Open the round first.")
    if not trading:
        why = "The round is over." if classroom.floors else "A floor starts when its first person comes."
        raise InputError("no floor is trading", why)
    events = [event for market in trading for one in statements if one for event in market.submit(one, PROGRAM)]
    for event in events:
        if isinstance(event, Rejected) and event.member is None:
            raise InputError(event.reason.removesuffix("."))


def _officials(keyword: str) -> Callable[[Classroom, str], str]:
    """Make a command that sends one of the language's own lines for officials to every floor."""

    def send(classroom: Classroom, rest: str) -> str:
        line = f"{keyword} {rest}".strip()
        _send_to_every_floor(classroom, parse_line(line))
        return f"Sent to every floor: {line}"

    return send


def _stock(classroom: Classroom, rest: str) -> str:
    *symbol, change = rest.split() or [""]
    if not change or len(symbol) > 1:
        raise Misshapen
    _send_to_every_floor(classroom, parse_line(" ".join(["move", *symbol, f"stock={change}"])))
    return "The stock is moving."  # the room can read this, so it does not say which way


def _volatility(classroom: Classroom, rest: str) -> str:
    if len(rest.split()) != 1:
        raise Misshapen
    _send_to_every_floor(classroom, parse_line(f"move volatility={rest}"))
    return "Volatility is moving."


def _news(classroom: Classroom, rest: str) -> str:
    moves = _MOVES_AT_THE_END.search(rest)
    headline = _message(rest[: moves.start()] if moves else rest)
    _send_to_every_floor(classroom, s.News(headline), parse_line(f"move {moves[0]}") if moves else None)
    return "The news is out."


# People


def _api(classroom: Classroom, rest: str) -> str:
    if rest.lower() not in ("on", "off"):
        raise Misshapen
    is_on = classroom.record.api_on = rest.lower() == "on"
    classroom.folder.save(classroom.record)
    return "Programs may trade." if is_on else "The API is off. Orders that programs sent still stand."


def _person(classroom: Classroom, name: str) -> Person:
    if not name:
        raise Misshapen
    person = classroom.enrolment.person_named(name)
    if person is None or person.removed:
        raise unknown("person", name, [one.member for one in classroom.people])
    return person


def _message(text: str) -> str:
    if len(text) > LONGEST_MESSAGE:
        raise InputError("that is too long", f"The limit is {LONGEST_MESSAGE} characters.")
    if not (message := tidy_text(text.strip('"'))):
        raise Misshapen
    return message


def _tell(classroom: Classroom, rest: str) -> str:
    name, _, text = rest.partition(" ")
    everyone = name.lower() == "all"
    people = classroom.people if everyone else [_person(classroom, name)]
    message = _message(text)
    for person in people:
        classroom.attendance[person].tell(message)
    return f"Told {'everyone' if everyone else people[0].name}."


def _move(classroom: Classroom, rest: str) -> str:
    name, *words = rest.lower().split() or [""]
    person = _person(classroom, name)
    numbers = [int(word) for word in words if re.fullmatch("[1-9][0-9]{0,3}", word)]
    roles = [one_of(word, ROLES, "role") for word in words if word != "floor" and not word.isdecimal()]
    if not (numbers or roles) or len(numbers) > 1 or len(roles) > 1:
        raise Misshapen
    if not classroom.enrolment.move(person, numbers[0] if numbers else None, roles[0] if roles else None):
        why = f"A role, and a {book_keeping_role()}'s floor, are fixed once one has opened."
        return f"{person.name} moves in the next round. {why}"
    place = classroom.record.places[person.member]
    return f"{person.name} is a {place.role} on floor {place.floor_number}."


def _remove(classroom: Classroom, rest: str) -> str:
    person = _person(classroom, rest)
    classroom.enrolment.remove(person)
    return f"{person.name} is out, and his orders are cancelled. To undo it: add {person.member}"


def _add(classroom: Classroom, rest: str) -> str:
    person = classroom.enrolment.person_named(rest)
    if person and person.removed:
        classroom.enrolment.readmit(person)
        return f"{person.name} can come back, with the same key."
    person = classroom.enrolment.enrol(rest)
    return f"{person.name} is in the class. His key is in keys.csv, or type: key {person.member}"


def _key(classroom: Classroom, rest: str) -> str:
    person = _person(classroom, rest)
    return f"The key of {person.name}: {person.key}"


TRAINER_COMMANDS: Final = {
    "open": TrainerCommand("open", "start the clock, or end a halt", _open),
    "pause": TrainerCommand("pause", "stop the clock", _pause),
    "speed": TrainerCommand("speed 0.25|0.5|1|2|5|10", "change the speed", _speed),
    "halt": TrainerCommand("halt", "halt trading", _officials("halt")),
    "rotation": TrainerCommand("rotation", "begin a reopening", _officials("rotation")),
    "fast": TrainerCommand("fast on|off", "declare or end a fast market", _officials("fast")),
    "stock": TrainerCommand("stock [SYMBOL] +0.50", "move the stock", _stock),
    "volatility": TrainerCommand("volatility +3", "move volatility", _volatility),
    "news": TrainerCommand("news TEXT [stock=+0.50] [volatility=+3]", "send a headline, with its effect", _news),
    "set": TrainerCommand("set SETTING VALUE", "change a setting", _officials("set")),
    "tell": TrainerCommand("tell NAME|all TEXT", "send a message", _tell),
    "move": TrainerCommand("move NAME [floor N] [ROLE]", "move a person", _move),
    "remove": TrainerCommand("remove NAME", "put a person out", _remove),
    "add": TrainerCommand("add NAME", "add a person, or let him back", _add),
    "key": TrainerCommand("key NAME", "show a lost key, on this screen", _key),
    "api": TrainerCommand("api on|off", "let programs trade, or stop them", _api),
    "end": TrainerCommand("end", "end the round now", _end),
    "next": TrainerCommand("next", "go on to the next round", _next),
}
