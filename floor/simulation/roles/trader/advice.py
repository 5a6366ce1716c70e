"""Advice for a trader."""

from floor.simulation.seats.snapshots import Advice
from floor.simulation.seats.view import SeatView


def advise(view: SeatView) -> list[Advice]:
    return []
