"""The trader's score, which is all for their result."""

from typing import Final

from floor.analysis.scoring.day_score import ScorePart, Totals
from floor.analysis.scoring.instructions import InstructionBook
from floor.analysis.scoring.role_score import RoleScore


class TraderScore(RoleScore):
    """Scores a trader on their views. Resting an order saves them the spread, but earning it is a maker's job."""

    earns_the_spread = False
    views_par = 0.3

    def duties(self, totals: Totals, instructions: InstructionBook) -> tuple[ScorePart, ...]:
        return ()


SCORE: Final = TraderScore
