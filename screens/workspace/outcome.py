"""One line on what came of something that the person sent."""

import re
from collections import Counter
from collections.abc import Callable
from typing import Final

from floor.basics import events as e
from floor.basics.commands import MemberCommand, OrderCommand
from floor.basics.prices import format_price
from floor.basics.volatility import format_points
from floor.exchange.language.descriptions import describe, order_terms, title
from floor.exchange.language.statements import SetVolatility, Statement

MOST_SENTENCES: Final = 4
MOST_FILLS: Final = 4
_WORD: Final = re.compile(r"\w+(?:\.\w+)*")


def outcome(sent: Statement, events: list[e.Event], seat: str | None, name: Callable[[str], str]) -> str:
    """A few sentences on what a statement did, without its effects on other members. `name` shortens a series."""
    if isinstance(sent, SetVolatility):
        level, skew = format_points(sent.volatility.level), format_points(sent.volatility.skew)
        return f"Your volatility{f' for {sent.expiry}' if sent.expiry else ''} is {level}%, with a skew of {skew}."
    sender = sent.member if isinstance(sent, MemberCommand) else seat
    handled = sent.order if isinstance(sent, OrderCommand) else None
    events = [event for event in events if _concerns(event, sender, handled)]
    sentences = [sentence for event in events if (sentence := _sentence(event, len(events), name))]
    if fills := _fills(events, name):
        sent_first = isinstance(events[0], e.Accepted | e.Quoted | e.Replaced)
        sentences.insert(1 if sent_first else 0, fills)
    return " ".join(sentences[:MOST_SENTENCES])


def _concerns(event: e.Event, sender: str | None, handled: str | None) -> bool:
    """Whether an event concerns the sender, or the order that they acted on."""
    if isinstance(event, e.Trade):
        is_of_the_order = handled is not None and handled in (event.buy, event.sell)
        return is_of_the_order or sender in (event.buyer, event.seller)
    if isinstance(event, e.Quoted):
        return event.member == sender
    if isinstance(event, e.OrderEvent | e.Accepted):
        return event.member == sender or event.order == handled
    return True


def _sentence(event: e.Event, event_count: int, name: Callable[[str], str]) -> str:
    match event:
        case e.Accepted():
            return f"Sent {event.order}: {order_terms(event, name)}."
        case e.Quoted():
            return f"Quoted {describe(event, name).removeprefix(f'{event.member} ')}."
        case e.Notice() | e.PhaseChanged():
            return f"Now: {describe(event)}."
        case e.Routed():
            return f"{event.qty} went to the specialist: {title(event)}.{_reason(event, name)}"
        case e.Held():
            return "It is held until it is displayed."
        case e.Replaced() if event_count > 2:
            return ""  # it arrived as a new order, which says more
        case e.OrderEvent():
            reason = _reason(event, name) if isinstance(event, e.Cancelled | e.Blocked) else ""
            return f"{event.kind.capitalize()} {event.order or 'a side of your quote'}.{reason}"
    return ""


def _reason(event: e.Event, name: Callable[[str], str]) -> str:
    """Why a rule decided an event, to follow another sentence. It is empty if no rule did."""
    return " " + _WORD.sub(lambda word: name(word[0]), event.why.tell()) if event.why else ""


def fell_short(events: list[e.Event], seat: str | None) -> bool:
    """Whether a rule cancelled some of what the seat sent."""
    return any(isinstance(event, e.Cancelled) and event.member == seat and event.why for event in events)


def _fills(events: list[e.Event], name: Callable[[str], str]) -> str:
    sizes: Counter[tuple[str, int]] = Counter()
    for event in events:
        if isinstance(event, e.Trade):
            sizes[event.series, event.price] += event.qty
    if not sizes:
        return ""
    fills = [f"{qty} {name(series)} @ {format_price(price)}" for (series, price), qty in sizes.most_common(MOST_FILLS)]
    ending = "…" if len(sizes) > MOST_FILLS else "."
    return f"Traded {', '.join(fills)}{ending}"
