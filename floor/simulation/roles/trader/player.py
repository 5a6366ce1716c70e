"""Only people play the trader, so the crowd has none."""

from typing import Final

from floor.simulation.crowd.players import Player

PLAYER: Final = Player()
