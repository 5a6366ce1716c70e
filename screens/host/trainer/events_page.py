"""The floor's latest decisions, from which the trainer picks one to explain on every screen."""

from typing import Final

from floor.basics.events import Event, Violation
from floor.basics.times import format_moment
from floor.exchange.language.descriptions import describe
from floor.exchange.language.explanations import explain
from floor.hosting.classroom.classroom import Classroom
from floor.hosting.classroom.people import Person
from screens.host.trainer.page import TrainerPage
from screens.text import Line, fit, tinted, wrap

MOST_LISTED: Final = 200
_ROWS_LISTED: Final = 6


class EventsPage(TrainerPage):
    """Lists decisions as the people concerned saw them. The list stands still while the trainer reads it."""

    keys = (("↑↓", "choose"), ("Enter", "show on every screen"), ("Esc", "back"))

    def __init__(self, classroom: Classroom, only: Person | None) -> None:
        super().__init__(classroom)
        self._title = f"Events of {only.name}" if only else "Events"
        self._events = _latest_decisions(classroom, [only] if only else classroom.people)
        self._index = 0

    def press(self, key: str) -> bool:
        steps = {"up": -1, "down": 1, "pageup": -_ROWS_LISTED, "pagedown": _ROWS_LISTED}
        if key in steps:
            self._index = max(0, min(len(self._events) - 1, self._index + steps[key]))
        elif key == "enter" and self._events:
            _, event = self._events[self._index]
            self.classroom.on_show = None if self.classroom.on_show is event else event
        return key in steps or key == "enter"

    def lines(self, width: int, height: int) -> list[Line]:
        if not self._events:
            return [[(" Nothing has been decided for anyone yet.", "dim")]]
        listed = min(_ROWS_LISTED, height // 4)
        top = max(0, self._index - listed + 1)
        lines = [tinted(fit([(f" {self._title}", "heading"), ("  violations first", "dim")], width), "strip")]
        for index, (person, event) in list(enumerate(self._events))[top : top + listed]:
            row = fit(_row(person, event), width - 1)
            lines.append([("▸", "accent"), *tinted(row, "selected")] if index == self._index else [(" ", ""), *row])
        return [*lines, [], *self._explanation(self._events[self._index][1], width - 2)]

    def _explanation(self, event: Event, width: int) -> list[Line]:
        explanation = explain(event)
        on_show: Line = [(" ON EVERY SCREEN ", "badge"), (" Enter takes it off.", "dim")]
        lines: list[Line] = [
            [(f" {explanation.title}  ", "heading"), *(on_show if self.classroom.on_show is event else [])]
        ]
        for heading, paragraphs in explanation.sections():
            lines.append([(f" {heading}", "accent")])
            for paragraph in paragraphs:
                lines += wrap(paragraph, width, indent=3)
        return lines


def _latest_decisions(classroom: Classroom, people: list[Person]) -> list[tuple[Person, Event]]:
    found: list[tuple[Person, Event]] = []
    for person in people:
        if seat := classroom.floors.seat_if_taken(person):
            events, member = seat.view.events, seat.view.member
            others = [event for event in events.decisions[-MOST_LISTED:] if not isinstance(event, Violation)]
            found += [(person, event) for event in (*events.violations, *others) if member in _members_in(event)]
    found.sort(key=lambda pair: (not isinstance(pair[1], Violation), -pair[1].at))
    return found[:MOST_LISTED]


def _members_in(event: Event) -> list[object]:
    return [getattr(event, field, None) for field in ("member", "buyer", "seller")]


def _row(person: Person, event: Event) -> Line:
    kind = (f"{event.kind} ", "bad" if isinstance(event, Violation) else "accent")
    words = describe(event).removeprefix(person.member).lstrip(":, ")
    return [(f"{format_moment(event.at, event.at)} ", "dim"), (f"{person.name}  ", "strong"), kind, (words, "")]
