"""The trainer's keys, and the page that lists them with his commands."""

from collections.abc import Callable
from typing import Final, NamedTuple

from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.trainer_commands import CLASS_SPEEDS, TRAINER_COMMANDS
from screens.host.trainer.page import TrainerPage
from screens.text import Line


class Shortcut(NamedTuple):
    """A key that types a command."""

    line: Callable[[Classroom, Person | None], str]
    sends: bool = False
    """It needs no Enter. What cannot be undone always does."""


def _open_or_pause(classroom: Classroom, selected: Person | None) -> str:
    return "pause" if classroom.stage == "running" else "open"


def _halt_or_reopen(classroom: Classroom, selected: Person | None) -> str:
    trading = any(one.overview.phase == "trading" for one in classroom.floors.values())
    return "halt" if trading or classroom.stage != "running" else "open"


def _fast_on_or_off(classroom: Classroom, selected: Person | None) -> str:
    return "fast off" if any(one.overview.exchange.fast for one in classroom.floors.values()) else "fast on"


def _api_on_or_off(classroom: Classroom, selected: Person | None) -> str:
    return "api off" if classroom.record.api_on else "api on"


def _speed_step(step: int) -> Shortcut:
    def line(classroom: Classroom, selected: Person | None) -> str:
        index = CLASS_SPEEDS.index(classroom.floors.speed) + step
        return f"speed {CLASS_SPEEDS[max(0, min(len(CLASS_SPEEDS) - 1, index))]:g}"

    return Shortcut(line, sends=True)


def _begins(words: str) -> Shortcut:
    return Shortcut(lambda classroom, selected: words)


def _about_a_person(command: str, otherwise: str = "") -> Shortcut:
    return Shortcut(lambda classroom, selected: f"{command} {f'{selected.member} ' if selected else otherwise}")


SHORTCUTS: Final = {
    "space": Shortcut(_open_or_pause, sends=True),
    "p": Shortcut(_open_or_pause, sends=True),
    ">": _speed_step(1),
    "<": _speed_step(-1),
    "h": Shortcut(_halt_or_reopen, sends=True),
    "f": Shortcut(_fast_on_or_off, sends=True),
    "a": Shortcut(_api_on_or_off, sends=True),
    "x": _begins("stock "),
    "v": _begins("volatility "),
    "n": _begins("news "),
    "m": _about_a_person("tell", "all "),
    "M": _begins("tell all "),
    "o": _about_a_person("move"),
    "delete": _about_a_person("remove"),
    "E": _begins("end"),
    "N": Shortcut(lambda classroom, selected: "next", sends=True),
    "q": _begins("quit"),
    "ctrl+c": _begins("quit"),
    ":": _begins(""),
}
_KEY_OF_COMMAND: Final = {
    "open": "Space", "pause": "Space", "speed": "< >", "halt": "h", "fast": "f", "stock": "x", "volatility": "v",
    "news": "n", "tell": "m M", "move": "o", "remove": "Del", "api": "a", "end": "E", "next": "N",
}  # fmt: skip


class TrainerHelpPage(TrainerPage):
    keys = (
        ("Esc", "back"),
        (":", "command"),
        ("b", "board"),
        ("s", "standings"),
        ("e", "events"),
        ("j", "how to join"),
    )

    def lines(self, width: int, height: int) -> list[Line]:
        rows = [(_KEY_OF_COMMAND.get(name, ""), one.usage, one.does) for name, one in TRAINER_COMMANDS.items()]
        rows.append(("q", "quit", "stop; --resume carries on"))
        return [[(f" {key:>5}  ", "key"), (f"{usage:<40}", ""), (does, "dim")] for key, usage, does in rows]
