"""Describing an event in one line of plain words."""

from collections.abc import Callable

from floor.basics import events as e
from floor.basics.clauses import CLAUSES
from floor.basics.prices import format_price, net_in_words
from floor.basics.settings import SETTINGS
from floor.exchange.language.printer import flag_words, quote_side


def describe(event: e.Event, name: Callable[[str], str] = str) -> str:
    """What happened, without the time or the kind of event. `name` may shorten the series."""
    match event:
        case e.Trade():
            return f"{event.qty} {name(event.series)} @ {format_price(event.price)}{_parties(event)}"
        case e.Accepted():
            return f"{event.member} {event.order}: {order_terms(event, name)}"
        case e.Bbo():
            return f"{name(event.series)} {_market(event)}"
        case e.Quoted():
            return f"{event.member} {name(event.series)} {_market(event)}"
        case e.Rejected():
            return f"{event.member}: {event.reason}" if event.member else event.reason
        case e.Violation():
            return event.member + (f", fined ${event.fine:,}" if event.fine else "") + f": {event.reason}"
        case e.Package():
            return f"{event.member} {event.order}: {event.units} × {net_in_words(event.net)}"
        case e.Routed():
            return f"{event.member} {event.order}: {event.qty} to the specialist ({title(event)})"
        case e.Cancelled():
            return f"{event.member} {event.order or 'quote'}: {event.qty} not traded"
        case e.Replaced():
            return f"{event.member} {event.order}: {event.qty} open"
        case e.Held() | e.Blocked() if event.why:
            return f"{event.member} {event.order}: {event.why.sentence}"
        case e.PhaseChanged():
            return event.phase
        case e.Notice(subject="sign-on"):
            return f"{event.member} signed {event.value}"
        case e.Notice() if event.subject in SETTINGS:
            return f"{event.subject} set to {event.value}"
        case e.Notice():
            return " ".join(filter(None, (event.member, event.subject, event.value)))
    return event.in_words(name)


def order_terms(event: e.Accepted, name: Callable[[str], str] = str) -> str:
    if event.series is None:
        legs = " and ".join(f"{leg.side} {leg.qty} {name(leg.series)}" for leg in event.legs)
        terms = f"{legs} @ {net_in_words(event.price or 0)}"
    else:
        price = "at market" if event.price is None else f"@ {format_price(event.price)}"
        terms = f"{event.side} {event.qty} {name(event.series)} {price}"
    return " ".join([terms, *flag_words(event.terms)])


def title(event: e.Event) -> str:
    """The short name of the rule that decided an event."""
    return CLAUSES[event.rule].title if event.rule else ""


def _parties(trade: e.Trade) -> str:
    """Who traded, leaving out a side that is anonymous."""
    buyer = f"{trade.buyer} {trade.buy}" if trade.buy else trade.buyer
    seller = f"{trade.seller} {trade.sell}" if trade.sell else trade.seller
    if trade.buyer and trade.seller:
        return f", {buyer} from {seller}"
    if trade.buyer:
        return f", bought by {buyer}"
    if trade.seller:
        return f", sold by {seller}"
    return ""


def _market(event: e.Bbo | e.Quoted) -> str:
    return f"{quote_side(event.bid, event.bid_size)} / {quote_side(event.ask, event.ask_size)}"
