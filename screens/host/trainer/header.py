"""The top of the trainer's screen: the round, its clock, the market, and how to join."""

from typing import Final

from floor.basics.prices import PENNY, format_price
from floor.basics.times import format_clock
from floor.hosting.classroom.class_floor import ClassFloor
from floor.hosting.classroom.classroom import Classroom
from floor.simulation.seats.view import SeatView
from screens.host.addresses import Invitation
from screens.host.class_line import minutes_and_seconds, round_name
from screens.text import Line, fit, joined, spread

_CHARACTERS: Final = "0123456789:"
_ROWS: Final = (
    "█▀█|▀█ |▀▀█|▀▀█|█ █|█▀▀|█▀▀|▀▀█|█▀█|█▀█|▄",
    "█ █| █ |█▀▀| ▀█|▀▀█|▀▀█|█▀█|  █|█▀█|▀▀█|▄",
    "▀▀▀|▀▀▀|▀▀▀|▀▀▀|  ▀|▀▀▀|▀▀▀|  ▀|▀▀▀|▀▀▀| ",
)


def large(time: str) -> list[str]:
    """A time in digits three rows tall."""
    rows = [dict(zip(_CHARACTERS, row.split("|"), strict=True)) for row in _ROWS]
    return [" ".join(row[character] for character in time) for row in rows]


_GAP: Final = ("   ", "")
_STAGES: Final = {"waiting": "NOT OPEN YET", "paused": "PAUSED", "over": "ROUND OVER"}


def header_lines(classroom: Classroom, invitation: Invitation, width: int) -> list[Line]:
    # Floors that began late have more time left, and the round lasts until the last of them closes.
    leading = max(
        classroom.floors.values(),
        key=lambda one: (not one.over, -one.overview.days.played_by(one.overview.now)),
        default=None,
    )
    left = leading.millis_left if leading and classroom.stage != "over" else None
    clock = ["", "", ""] if left is None else large(minutes_and_seconds(left))
    room = width - len(clock[0]) - 3
    lines: list[Line] = [
        [(f"{round_name(classroom)}  ", "heading"), (classroom.record.round.title, "strong")],
        joined(_market(classroom, leading), _GAP, room),
        joined(_ways_in(classroom, invitation), _GAP, room),
    ]
    lines = [spread([(" ", ""), *line], [(f"{row} ", "accent")], width) for line, row in zip(lines, clock, strict=True)]
    return [*lines, fit(_latest_news(leading.overview) if leading else [], width)]


def _market(classroom: Classroom, leading: ClassFloor | None) -> list[Line]:
    here = sum(classroom.attendance[person].here for person in classroom.people)
    parts: list[Line] = [_stage(classroom, leading), [(f"{here} of {len(classroom.people)} here", "strong")]]
    if not classroom.record.api_on:
        parts.append([("API off", "warn")])
    if leading:
        speed: Line = [] if classroom.floors.speed == 1 else [(f" {classroom.floors.speed:g}×", "accent")]
        if (days := leading.overview.days).are_several:
            parts.append([(f"day {days.number} of {days.planned or days.number}", "strong")])
        parts += [[(format_clock(leading.overview.now), ""), *speed], *_stock(leading.overview)]
    if len(classroom.floors) > 1:
        parts.append([(f"{len(classroom.floors)} floors", "dim")])
    return parts


def _stage(classroom: Classroom, leading: ClassFloor | None) -> Line:
    if classroom.stage != "running":
        return [(f" {_STAGES[classroom.stage]} ", "badge")]
    if leading and leading.overview.phase != "trading":
        return [(f" {leading.overview.phase.upper()} ", "badge")]
    return [(" FAST MARKET ", "badge")] if leading and leading.overview.exchange.fast else [("TRADING", "good strong")]


def _stock(view: SeatView) -> list[Line]:
    listed = view.books.listed()
    symbol = listed[0].underlying if listed else ""
    prices = view.world.recent_prices(symbol)
    if not prices:
        return []
    now, opening = (price // PENNY * PENNY for price in (prices[-1], view.world.opening_price(symbol) or prices[-1]))
    line: Line = [(f"{symbol} {format_price(now)}", "strong")]
    if change := now - opening:
        line.append((f" {'▲' if change > 0 else '▼'}{format_price(abs(change))}", "bid" if change > 0 else "ask"))
    return [line]


def _ways_in(classroom: Classroom, invitation: Invitation) -> list[Line]:
    ways: list[Line] = [[(invitation.url, "accent")], [(invitation.ssh_command, "dim")]]
    if code := classroom.record.code:
        ways.insert(1, [("code ", "dim"), (code, "accent")])
    return ways


def _latest_news(view: SeatView) -> Line:
    if not view.world.news:
        return []
    latest = view.world.news[-1]
    return [(f" {format_clock(latest.at)} ", "dim"), (latest.headline, "warn")]
