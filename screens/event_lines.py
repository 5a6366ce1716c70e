"""An event as one line of the readable account that `floor run` and the console print."""

from typing import Final

from floor.basics.events import Event
from floor.basics.times import format_time
from floor.exchange.language.descriptions import describe
from screens.cli.terminal import Colourer

_COLOURS: Final = {
    "trade": "green", "package": "green", "violation": "red", "rejected": "red", "routed": "yellow", "held": "yellow",
    "blocked": "yellow", "displayed": "cyan", "elected": "cyan", "shipped": "cyan", "phase": "magenta",
    "day": "magenta", "exercised": "cyan", "assigned": "yellow",
}  # fmt: skip
_BACKGROUND: Final = ("bbo", "quoted", "notice", "clock")


def event_line(event: Event, colour: Colourer) -> str:
    if event.kind in _BACKGROUND:
        return colour(f"{format_time(event.at)}  {event.kind:<9}  {describe(event)}", "dim")
    rule = colour(f"  [{event.rule}]", "dim") if event.rule else ""
    kind = colour(f"{event.kind:<9}", _COLOURS.get(event.kind, ""))
    return f"{colour(format_time(event.at), 'dim')}  {kind}  {describe(event)}{rule}"
