"""All that a seat should do now, in order."""

from floor.simulation.seats.advice import broking, market_making, specialist
from floor.simulation.seats.advice.situation import Advice, Situation


def advise(situation: Situation) -> tuple[Advice, ...]:
    """The most pressing is first. The last is always what to do when there is nothing to do."""
    if situation.role == "broker":
        pieces = [*broking.advice(situation), Advice("wait", "Nothing to send now. Watch your working orders.")]
    else:
        pieces = [*market_making.advice(situation), *specialist.advice(situation)]
        pieces.sort(key=lambda piece: (not piece.last_chance, not piece.urgent))
        pieces.append(market_making.while_all_is_well(situation))
    return tuple(pieces)
