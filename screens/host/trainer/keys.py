"""The trainer's keys, and the page that lists them with the commands."""

from typing import Final

from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import Person
from floor.hosting.classroom.trainer_commands import CLASS_SPEEDS, TRAINER_COMMANDS
from screens.host.trainer.page import TrainerPage
from screens.text import Line


def line_sent_by(key: str, classroom: Classroom) -> str | None:
    """The command that a key sends at once, with no need for Enter, if it has one."""
    floors, is_running = classroom.floors, classroom.stage == "running"
    views = [class_floor.overview for class_floor in floors.values()]
    faster = min((speed for speed in CLASS_SPEEDS if speed > floors.speed), default=CLASS_SPEEDS[-1])
    slower = max((speed for speed in CLASS_SPEEDS if speed < floors.speed), default=CLASS_SPEEDS[0])
    return {
        **dict.fromkeys(("space", "p"), "pause" if is_running else "open"),
        ">": f"speed {faster:g}",
        "<": f"speed {slower:g}",
        "h": "open" if is_running and all(view.phase != "trading" for view in views) else "halt",
        "f": "fast off" if any(view.exchange.fast for view in views) else "fast on",
        "a": "api off" if classroom.record.api_on else "api on",
        "N": "next",
    }.get(key)


def line_begun_by(key: str, selected: Person | None) -> str | None:
    """The start of a command that a key types, if it has one. The trainer finishes it, and confirms with Enter."""
    whom = f"{selected.member} " if selected else ""
    return {
        "x": "stock ",
        "v": "volatility ",
        "n": "news ",
        "m": f"tell {whom or 'all '}",
        "M": "tell all ",
        "o": f"move {whom}",
        "delete": f"remove {whom}",
        "E": "end",
        "q": "quit",
        "ctrl+c": "quit",
        ":": "",
    }.get(key)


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
