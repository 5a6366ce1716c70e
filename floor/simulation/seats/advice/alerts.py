"""Advice on what the venue keeps in front of someone who quotes: a purge to come back from, an auction to answer."""

from collections.abc import Iterator
from typing import Final

from floor.basics.orders import SIGN
from floor.basics.prices import format_price
from floor.exchange.rules.ise_2024_pim import AuctionAlert, Respond
from floor.simulation.seats.advice.situation import Advice, Situation

LEAST_EDGE: Final = 0.7
"""In increments from the mark. A response stands for the whole auction, so it must pay for the wait."""


def about_warnings(situation: Situation) -> Iterator[Advice]:
    for alert in situation.alerts:
        if alert.is_warning and alert.answer:
            text = f"{alert.why.sentence} Come back with {{re-enter}}."
            yield Advice("re-enter", text, (alert.answer.command,), urgent=True)


def about_auctions(situation: Situation) -> Iterator[Advice]:
    """Only a first response. Bettering it is left to him, since he cannot see whether he needs to."""
    for alert in situation.alerts:
        if not isinstance(alert, AuctionAlert) or alert.is_answered or not (alert.answer and alert.series):
            continue
        response = alert.answer.command
        assert isinstance(response, Respond)
        mark = situation.mark(alert.series)
        edge = (mark.price - response.price) * SIGN[alert.side]
        if edge >= LEAST_EDGE * mark.increment:
            worth = f"{situation.books.short_name(alert.series)} is worth {format_price(round(mark.price, -2))}"
            text = f"An auction, and {worth}. Press {{respond}} to {alert.answer.does}."
            yield Advice(f"respond {response.order}", text, (response,), series=alert.series)
