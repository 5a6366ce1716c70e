"""Which of a market's events the console prints, and the reasons that it can give for them."""

import shutil
import textwrap
from collections.abc import Iterable, Iterator
from typing import Final

from floor.analysis.coaching.glossary import glossary, look_up_term_or_rule
from floor.basics import events as e
from floor.basics.clauses import CLAUSES
from floor.basics.errors import InputError, unknown
from floor.exchange.language import rulebook
from floor.exchange.language.explanations import explain
from floor.simulation.seats.view import SeatView
from screens.cli.terminal import Colourer
from screens.event_lines import event_line


def worth_telling(events: list[e.Event], view: SeatView) -> list[e.Event]:
    """The events that concern the seat or change the floor, and everybody's violations."""
    handed_over = {event.order for event in events if isinstance(event, e.Held | e.Routed) and concerns(event, view)}
    return [
        event
        for event in events
        if concerns(event, view)
        or isinstance(event, e.Violation | e.PhaseChanged | e.DayBegun)
        or (isinstance(event, e.Notice) and event.member is None)
        or (isinstance(event, e.Accepted) and event.order in handed_over)
    ]


def concerns(event: e.Event, view: SeatView) -> bool:
    """Whether the person in the seat took part in an event, or has to act on it."""
    member = view.seated_as
    if member is None or isinstance(event, e.Bbo | e.Quoted):
        return False
    if isinstance(event, e.Trade):
        return member in (event.buyer, event.seller)
    if view.rights.keeps_the_book and isinstance(event, e.Held | e.Routed | e.Displayed):
        return True
    return getattr(event, "member", None) == member


MOST_EVENTS_RECALLED: Final = 8


def why(subject: str, view: SeatView, colour: Colourer) -> Iterator[str]:
    """Explain an order, a rule or a term. With no subject, explain the latest decision."""
    subject, log = subject.lower(), list(view.events.all)
    if not subject:
        own = [event for event in log if event.rule and concerns(event, view)] if view.world.crowd_is_live else []
        return _decision(own or log, colour)
    if story := _story_of(subject, log):
        return _order(story, colour)
    if decided := [event for event in log if (event.rule or "").lower() == subject]:
        return _decision(decided, colour)
    return _rule(subject, view, colour)


def _story_of(order: str, log: list[e.Event]) -> list[e.Event]:
    """The events of the latest order to have this id."""
    events = [event for event in log if order in (getattr(event, name, None) for name in ("order", "buy", "sell"))]
    return events[max((index for index, event in enumerate(events) if isinstance(event, e.Accepted)), default=0) :]


def _order(story: list[e.Event], colour: Colourer) -> Iterator[str]:
    yield from (event_line(event, colour) for event in story[-MOST_EVENTS_RECALLED:])
    if any(event.rule for event in story):
        yield from _decision(story, colour)
    else:
        yield "No rule has had to decide anything about this order."


def _decision(events: list[e.Event], colour: Colourer) -> Iterator[str]:
    """Explain the last decision among `events`. A violation is preferred to the stopped clock that goes with it."""
    decisions = [event for event in reversed(events) if event.rule]
    if not decisions:
        raise InputError("nothing has been decided yet", "To read a rule, name it: why amex-958A")
    chosen = decisions[0]
    beneath = next((event for event in decisions if not event.record_only), None)
    if isinstance(beneath, e.Violation) and beneath.at == chosen.at:
        chosen = beneath
    explanation = explain(chosen)
    return _set_out(f"{explanation.title} [{chosen.rule}]", explanation.sections(), colour)


def _rule(word: str, view: SeatView, colour: Colourer) -> Iterator[str]:
    try:
        term, clauses = look_up_term_or_rule(word)
    except InputError:
        terms = (term.name for term in glossary())
        raise unknown("order or rule", word, [*view.orders.ids(), *CLAUSES, *terms]) from None
    if term:
        yield from _set_out(term.name, [("What it means", [term.means])], colour)
    for clause in clauses:
        yield from _set_out(f"{clause.title} [{clause.id}]", rulebook.entry(clause), colour)


def _set_out(title: str, sections: Iterable[tuple[str, list[str]]], colour: Colourer) -> Iterator[str]:
    width = max(40, min(100, shutil.get_terminal_size().columns - 1))
    yield colour(title, "bold")
    for heading, paragraphs in sections:
        yield f"  {colour(heading, 'yellow')}"
        for paragraph in paragraphs:
            yield textwrap.indent(textwrap.fill(paragraph, width - 4, break_on_hyphens=False), "    ")
