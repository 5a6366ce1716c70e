"""Advice for a market maker, whose only duty is to quote."""

from floor.simulation.seats.quoting_advice import advise_on_quoting

advise = advise_on_quoting
