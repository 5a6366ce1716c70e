"""Advice for a trader: bet on headlines and on volatility, take mispriced spreads, and hedge whatever is left."""

from collections.abc import Iterator
from typing import Final

from floor.basics.commands import NewComplex
from floor.basics.orders import Leg
from floor.basics.prices import format_whole_dollars, net_in_words
from floor.simulation.seats.risk_advice import AT_ONCE, about_delta, about_positions
from floor.simulation.seats.skills import Skill
from floor.simulation.seats.snapshots import Advice
from floor.simulation.seats.vega_advice import about_vega
from floor.simulation.seats.view import SeatView

LEAST_SPREAD_EDGE: Final = 0.7
"""The increments by which a resting spread must be mispriced to be worth taking."""


def advise(view: SeatView, skill: Skill) -> list[Advice]:
    risk = view.own.risk
    if view.phase != "trading" or risk is None:
        return []
    pieces = [
        *about_delta(view, skill, risk),
        *about_positions(view, skill, risk),
        *_about_spreads(view),
        *about_vega(view, skill, risk),
    ]
    why = "Every trade has a cost, so trade only when you have a reason."
    wait = Advice("wait", "Nothing looks mispriced. Watch the news and realised volatility.", why=why)
    return [*sorted(pieces, key=lambda piece: not piece.urgent), wait]


def _about_spreads(view: SeatView) -> Iterator[Advice]:
    """Take the other side of a customer's spread that pays well over its value."""
    for resting in view.orders.complex_book():
        if resting.member == view.member or any(leg.series.right is None for leg in resting.legs):
            continue
        marks = [view.world.mark(leg.series.name) for leg in resting.legs]
        edge = resting.net - sum(leg.qty * mark.price for leg, mark in zip(resting.legs, marks, strict=True))
        if edge >= LEAST_SPREAD_EDGE * marks[0].increment:
            legs = (Leg("sell" if qty > 0 else "buy", abs(qty) * resting.open, one.name) for one, qty in resting.legs)
            order = NewComplex(view.sender, tuple(legs), -resting.net, terms=AT_ONCE)
            gain = format_whole_dollars(edge * resting.open * resting.legs[0].series.multiplier)
            text = f"A spread is mispriced. Press {{take-spread}} to take its other side at {net_in_words(order.net)}."
            why = f"At the marks, that price gains you {gain}."
            yield Advice(f"spread {resting.sequence}", text, (order,), why=why)
